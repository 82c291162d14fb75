"""Reads any ``Document`` from TOML or a workbook, and the CSV tables that it names."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from genkai.common.errors import CellError, InputError, Location, refusal
from genkai.common.files.decode import MAX_ROWS, ZIP_MARK, parse_toml, read_bytes
from genkai.common.files.delimited import parse_csv
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import TEXT, Context, Unreadable
from genkai.common.files.lenience import read_leniently
from genkai.common.files.marks import Reading
from genkai.common.files.records import build_record, build_row, join_spread, note_remark
from genkai.common.files.rows import Headings, Log, Place, RawRecord, heading_unit_fits, read_rows
from genkai.common.files.schema import Column, Document, Origin, Sheet, columns_of
from genkai.common.files.sheet_names import find_sheets, settings_sheet
from genkai.common.files.spelling import fold, narrow, spellings, suggestion
from genkai.common.files.strays import is_data
from genkai.common.files.unit_rows import unit_in
from genkai.common.text import Label

if TYPE_CHECKING:
    from genkai.common.files.xlsx import Workbook

_D = TypeVar("_D", bound=Document)

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
ITEM_HEADING = Label("項目", "Item")
VALUE_HEADING = Label("値", "Value")


@dataclass
class _Content:
    """A file's raw values. The settings of the top level are under the name ""."""

    settings: dict[str, RawRecord]
    tables: dict[str, list[RawRecord]] = field(default_factory=dict)
    places: dict[tuple[str | int, ...], Place] = field(default_factory=dict)


def read_document(model: type[_D], path: str | Path, use: Callable[[_D], object] | None = None) -> _D:
    """The checked document. Raises one InputError with every problem in the file.

    What ``use`` refuses counts as a problem too, so that a struck value which it needs is kept.
    """
    path = Path(path)
    data = read_bytes(path)
    if path.suffix.lower() in WORKBOOK_SUFFIXES or (data.startswith(ZIP_MARK) and path.suffix.lower() == ".xls"):
        from genkai.common.files.xlsx import Workbook

        book = Workbook(data, str(path))
        return read_leniently(lambda log: _build(model, _from_workbook(model, book, log), path, data, log), use)
    if path.suffix.lower() == ".toml":
        tree = parse_toml(data, str(path))
        return read_leniently(lambda log: _build(model, _from_toml(model, tree, str(path), log), path, data, log), use)
    raise refusal(Location(str(path)), "input.old_workbook" if path.suffix.lower() == ".xls" else "input.suffix")


def _build(model: type[_D], content: _Content, path: Path, data: bytes, log: Log) -> _D:
    top = content.settings[""]
    _refuse_newer(model, top)
    context = model.reading_context(top.values)
    included = _read_included(model, content, path, log)
    if log.left_out:
        _refuse_if_named(model, content, log)

    values: dict[str, Any] = {}
    places = {(): top.place, **content.places}
    for name, section in model.sections().items():
        values[name] = build_record(section.model, content.settings[name], context, log)
        places[name,] = content.settings[name].place
    for name, sheet in model.sheets().items():
        raws = content.tables.get(name, [])
        if sheet.spread:
            in_grids = [raw for raw in raws if raw.place.grid]
            raws = [raw for raw in raws if not raw.place.grid] + join_spread(sheet, in_grids, context, log)
        if len(raws) > MAX_ROWS:
            raise refusal(Location(str(path), key=name), "input.too_many_rows", limit=MAX_ROWS)
        values[name] = tuple(build_row(sheet, raw, context, log) for raw in raws)
        places |= {(name, index): raw.place for index, raw in enumerate(raws)}
    values |= _read_top(model, top, context, log)

    return assemble(model, values, {str(path): data, **included}, places, log)


def _refuse_if_named(model: type[Document], content: _Content, log: Log) -> None:
    """A curve that was left out is missed only in the calculation, too late for ``read_leniently`` to keep it."""
    catalogues = {name for name, sheet in model.sheets().items() if sheet.is_catalogue}
    sheets = {content.places[name,].base.sheet for name in catalogues if (name,) in content.places}
    named: dict[bool, set[str]] = {True: set(), False: set()}
    for table, raws in content.tables.items():
        for key, raw in (item for record in raws for item in record.values.items()):
            if key != "memo":
                named[table in catalogues and key in ("id", "name")].update(map(fold, str(raw).split(";")))
    for where, name in log.left_out.items():
        if where.sheet in sheets and fold(str(name)) in named[False] - named[True]:
            log.refuse(where, "input.left_out_but_named", name=str(name))


def assemble(
    model: type[_D],
    values: dict[str, Any],
    files: dict[str, bytes],
    places: dict[tuple[str | int, ...], Place],
    log: Log,
) -> _D:
    """The document of records that have been read from ``files``, or an InputError with every problem."""
    document = model.model_construct(**values)
    digest = hashlib.sha256(b"".join(files.values())).hexdigest()
    file = next(iter(files))
    document._origin = Origin(file, tuple(files), digest, tuple(log.notes), places, str(Path(file).parent.resolve()))
    if problems := [*log.problems, *map(document.locate, document.flaws())]:
        raise InputError(problems, partial=document)
    return document


@cache
def setting_columns(model: type[Document]) -> dict[str, Column]:
    """Every row of the settings sheet, by its dotted key."""
    columns = dict(columns_of(model))
    for name, section in model.sections().items():
        columns |= {f"{name}.{key}": column for key, column in section.model.columns().items()}
    for name, sheet in model.sheets().items():
        columns[f"csv.{name}"] = Column(
            TEXT,
            f"{sheet.ja}のCSV",
            f"{sheet.en} CSV",
            "同じフォルダーのCSVから行を追加するときのファイル名（複数は ; 区切り）",
            "A CSV file in the same folder whose rows are added (several: separate with ;)",
            aliases=tuple(f"{former}のCSV" for former in sheet.former),
        )
    return columns


@cache
def _sheet_headings(sheet: Sheet) -> Headings:
    return Headings(sheet.columns)


def _refuse_newer(model: type[Document], top: RawRecord) -> None:
    """Before anything else, since a newer file's other problems are none of its own."""
    try:
        version = columns_of(model)["format"].kind.read(top.values.get("format", 1))
    except CellError:
        return
    if version > model.FORMAT:
        raise refusal(top.place.where("format"), "input.newer_format", found=version, known=model.FORMAT)


def _read_top(model: type[Document], top: RawRecord, context: Context, log: Log) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, column in columns_of(model).items():
        try:
            if key in top.values:
                values[key] = column.kind.read(top.values[key], context)
                if column.kind.was_date(top.values[key]):
                    log.note(top.place.where(key), "was_date", value=column.kind.to_cell(values[key], "en"))
                note_remark(top, key, column, values[key], log)
            elif model.model_fields[key].is_required():
                raise CellError("input.required", name=column.label)
        except CellError as error:
            log.refuse(top.place.where(key), error.message.key, **error.message.values)
            values[key] = None
    return values


def _read_included(model: type[Document], content: _Content, path: Path, log: Log) -> dict[str, bytes]:
    included = {}
    request = content.settings["csv"]
    for name, given in request.values.items():
        where = request.place.where(name)
        if name not in model.sheets():
            log.refuse(where, "input.unknown_key", name=name, hint=suggestion(name, spellings(*model.sheets())))
            continue
        for file in given if isinstance(given, list) else str(getattr(given, "value", given)).split(";"):
            relative = Path(str(file).strip().replace("\\", "/"))
            if relative.anchor or ".." in relative.parts or "\x00" in str(relative):
                log.refuse(where, "input.csv_outside", name=str(file))
                continue
            try:
                source = path.parent / relative
                included[str(source)] = b""  # an input even while it cannot be read
                included[str(source)] = data = read_bytes(source)
                sheet = model.sheets()[name]
                known = _sheet_headings(sheet)
                rows = read_rows(parse_csv(data, str(source), known.knows), known, log, is_catalogue=sheet.is_catalogue)
                content.tables.setdefault(name, []).extend(rows)
            except InputError as error:
                log.problems += error.problems
    return included


def _from_toml(model: type[Document], tree: dict[str, Any], file: str, log: Log) -> _Content:
    def record(values: dict[str, Any], key: str) -> RawRecord:
        # An empty string is an empty cell.
        filled = {name: raw for name, raw in values.items() if type(raw) is not str or raw.strip()}
        return RawRecord(filled, Place(Location(file, key=key)))

    content = _Content({name: record({}, name) for name in ("", "csv", *model.sections())})
    for key, value in tree.items():
        where = Location(file, key=key)
        if key in columns_of(model):
            content.settings[""].values |= record({key: value}, "").values
        elif key and key in content.settings:
            if isinstance(value, dict):
                content.settings[key].values |= record(value, key).values
            else:
                log.refuse(where, "input.not_a_section", name=key)
        elif key not in model.sheets():
            inner = [f"{name}.{item}" for name, part in model.sections().items() for item in part.model.columns()]
            hint = suggestion(key, spellings(*model.model_fields, "csv", *inner))
            log.refuse(where, "input.unknown_key", name=key, hint=hint)
        elif isinstance(value, str):
            content.settings["csv"].values[key] = value
        elif isinstance(value, list) and all(isinstance(row, dict) for row in value):
            content.tables[key] = [
                record(row, f"{key}[{number}]" + (f"({str(row['id'])[:40]})" if "id" in row else ""))
                for number, row in enumerate(value, start=1)
            ]
        else:
            log.refuse(where, "input.not_a_table", name=key)
    return content


def _from_workbook(model: type[Document], book: "Workbook", log: Log) -> _Content:
    content = _Content(_read_settings(model, book.grid(settings_sheet(book)), log))
    stated = {(name, key) for name, part in content.settings.items() for key in part.values}
    for key, title in find_sheets(model, book, stated, _sheet_headings, log).items():
        grid, sheet = book.grid(title), model.sheets()[key]
        content.tables[key] = read_rows(grid, _sheet_headings(sheet), log, is_catalogue=sheet.is_catalogue)
        content.places[key,] = Place(grid.where(), grid)
        if title in book.hidden_sheets and content.tables[key]:
            log.note(grid.where(), "hidden_sheet")
    return content


def _read_settings(model: type[Document], grid: Grid, log: Log) -> dict[str, RawRecord]:
    """The settings sheet: one row for each value, under the headings 項目 and 値."""
    columns = setting_columns(model)
    known, reading = Headings(columns), Reading(grid, log)
    grid = reading.grid
    cells: dict[str, dict[str, tuple[int | None, int, str]]] = {name: {} for name in ("", "csv", *model.sections())}
    settings = {name: RawRecord({}, Place(grid.where(), grid, cells[name])) for name in cells}
    top, item_at, value_at = _find_settings_header(grid)
    for row, values in grid.rows.items():
        label, raw = values.get(item_at), values.get(value_at)
        is_struck = row > top and raw is not None and grid.mark(row, item_at).is_struck
        if is_struck and reading.leaves_out(row, item_at, "struck_rows"):
            continue
        match = known.match(label) if row > top else None
        if match is None:
            is_title = isinstance(raw, Unreadable) and raw.key == "input.merged_across"
            if row > top and raw is not None and not is_title:
                hint = known.suggestion(str(label or ""))
                log.refuse(grid.where(row, item_at), "input.unknown_key", name=str(label or "")[:60], hint=hint)
            continue
        section, _, key = match[0].rpartition(".")
        kind = columns[match[0]].kind
        beside = [index for index, value in values.items() if raw is None and index > item_at and is_data(value, kind)]
        raw = reading.text(row, value_at)
        if beside:
            log.refuse(grid.where(row, beside[0]), "input.beside_value", name=VALUE_HEADING)
        elif raw is not None and key in settings[section].values:
            log.refuse(grid.where(row, item_at), "input.duplicate_heading", name=label)
        elif not heading_unit_fits(match[2], kind):
            log.refuse(grid.where(row, item_at), "input.heading_unit", name=label, unit=kind.unit)
        elif key not in settings[section].values:
            cells[section][key] = (row, value_at, narrow(str(label)))
            if raw is not None:
                headed = match[2] if kind.unit else ""
                unit = next(filter(None, (unit_in(values.get(at)) for at in (value_at + 1, value_at - 1))), "")
                settings[section].values[key] = reading.value(row, value_at, raw, kind, headed, unit)
                if row in grid.hidden_rows:
                    log.note(grid.where(), "hidden_rows", count=1, rows=[row])
    reading.close()
    return settings


def _find_settings_header(grid: Grid) -> tuple[int, int, int]:
    for row, values in grid.rows.items():
        at = {fold(value): index for index, value in values.items() if isinstance(value, str)}
        for lang in ("ja", "en"):
            item, value = (fold(getattr(label, lang)) for label in (ITEM_HEADING, VALUE_HEADING))
            if item in at and value in at:
                return row, at[item], at[value]
    raise refusal(grid.where(), "input.no_header", names=[ITEM_HEADING, VALUE_HEADING])

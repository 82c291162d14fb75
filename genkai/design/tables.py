"""The shipped design tables, with the user's rows laid over them."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from genkai.common.errors import CellError, InputError, Location, Problem, refusal
from genkai.common.files.decode import read_bytes
from genkai.common.files.delimited import csv_bytes, parse_csv
from genkai.common.files.kinds import TEXT, Choice
from genkai.common.files.numbers import unit_key
from genkai.common.files.records import note_remark
from genkai.common.files.rows import Headings, Log, RawRecord, read_rows
from genkai.common.files.saving import check_target, write_file
from genkai.common.files.schema import MEMO, Column
from genkai.common.files.spelling import fold, spellings, suggestion
from genkai.common.findings import Finding
from genkai.common.resources import TABLES_DIR
from genkai.common.text import Label
from genkai.design.specs import table_specs
from genkai.design.table import Grade, Table, TableRow, TableSpec

GRADE = Choice(
    {"published": ("公表値",), "secondary": ("二次資料",), "estimated": ("推定値",), "user": ("設計者指定", "利用者")}
)
_FIXED = ("unit", "min", "max")  # the calculation relies on these, so a user's row cannot change them


class Tables:
    """``tables["timber"]["すぎ"]["e_kn_mm2"]``. A shipped table is read when it is first used."""

    def __init__(
        self,
        overridden: Mapping[str, Table] | None = None,
        sources: Mapping[str, bytes] | None = None,
        notes: tuple[Finding, ...] = (),
    ) -> None:
        self._overridden = dict(overridden or {})
        self._sources = dict(sources or {})
        self.notes = notes

    def __getitem__(self, name: str) -> Table:
        return self._overridden.get(name) or _shipped(name)

    def __iter__(self) -> Iterator[Table]:
        return (self[name] for name in table_specs())

    def replacing(self, table: Table) -> "Tables":
        return Tables(self._overridden | {table.spec.name: table}, self._sources, self.notes)

    @property
    def files(self) -> tuple[str, ...]:
        """The user's files."""
        return tuple(self._sources)

    @cached_property
    def sha256(self) -> str:
        """Of the shipped files and then the user's, each in order of name."""
        shipped = [path.read_bytes() for path in _shipped_files()]
        return hashlib.sha256(b"".join([*shipped, *self._sources.values()])).hexdigest()


_SHIPPED = Tables()


def load_tables(folder: str | Path | None = None) -> Tables:
    """Our design tables. Rows in the CSV files of ``folder`` replace ours, or add to them."""
    if folder is None:
        return _SHIPPED
    folder = Path(folder)
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~$")))
    except OSError:
        raise refusal(Location(str(folder)), "input.no_folder") from None
    names = spellings(*table_specs())
    log = Log()
    overridden: dict[str, Table] = {}
    sources = {}
    for path in paths:
        name = names.get(fold(path.name.split(".")[0] if path.stem.lower().endswith(".csv") else path.stem))
        if path.suffix.lower() not in (".csv", ".tsv", ".txt", ".xlsx", ".xls"):
            continue
        if name is None:
            if path.suffix.lower() == ".csv":
                log.refuse(Location(str(path)), "input.unknown_table", hint=suggestion(path.stem, names))
        elif path.suffix.lower().startswith(".xls"):
            log.refuse(Location(str(path)), "input.table_as_workbook")
        elif name in overridden:
            log.refuse(Location(str(path)), "input.duplicate_heading", name=name)
        else:
            try:
                sources[str(path)] = data = read_bytes(path)
                overridden[name] = _read_table(table_specs()[name], data, path, _shipped(name), log)
            except InputError as error:
                log.problems += error.problems
    if log.problems:
        raise InputError(log.problems)
    if not overridden:
        raise refusal(Location(str(folder)), "input.no_tables")
    return Tables(overridden, sources, tuple(log.notes))


def as_tables(tables: Tables | str | Path | None) -> Tables:
    """What a public function takes for its ``tables``: loaded tables, the user's folder, or nothing for ours."""
    return tables if isinstance(tables, Tables) else load_tables(tables)


def export_tables(folder: Path, tables: Tables, *, overwrite: bool = False) -> list[Path]:
    """Writes the tables for editing, the user's rows included. If any target may not be written, none is."""
    targets = {folder / f"{table.spec.name}.csv": table for table in tables}
    for target in targets:
        check_target(target, [*_shipped_files(), *tables.files], overwrite=overwrite)
    for target, table in targets.items():
        is_ours = table is _shipped(table.spec.name)
        write_file(target, (TABLES_DIR / target.name).read_bytes() if is_ours else _table_bytes(table))
    return list(targets)


def _table_bytes(table: Table) -> bytes:
    columns = _columns(table.spec)
    lines = [list(columns)]
    for row in table:
        cells = {key: column.kind.to_cell(row[key], "en") for key, column in columns.items() if key in row.cells}
        cells |= {"grade": "", "source": ""}
        for column, (grade, source) in row.provenance.items():
            cells |= {f"grade: {column}": grade, f"source: {column}": source.ja}
        lines.append([cells.get(key, "") for key in columns])
    return csv_bytes(lines)


def _shipped_files() -> list[Path]:
    return sorted(TABLES_DIR / f"{name}.csv" for name in table_specs())


@cache
def _shipped(name: str) -> Table:
    path = TABLES_DIR / f"{name}.csv"
    log = Log()
    table = _read_table(table_specs()[name], read_bytes(path), path, None, log)
    if log.problems:
        raise InputError(log.problems)
    return table


def _columns(spec: TableSpec) -> dict[str, Column]:
    """``grade`` and ``source`` speak for the row; ``grade: X`` and ``source: X`` for its value X alone."""
    columns = {**spec.columns, "memo": MEMO}
    for suffix in ("", *(f": {column}" for column in spec.values)):
        columns[f"grade{suffix}"] = Column(GRADE, f"区分{suffix}", f"grade{suffix}")
        columns[f"source{suffix}"] = Column(TEXT, f"出典{suffix}", f"source{suffix}")
    return columns


def _read_table(spec: TableSpec, data: bytes, path: Path, ours: Table | None, log: Log) -> Table:
    known = Headings(_columns(spec))
    rows = {row.key: row for row in ours or ()}
    seen = set()
    for raw in read_rows(parse_csv(data, str(path), known.knows), known, log, is_catalogue=True):
        cells = _read_cells(spec, raw, known.columns, log)
        if cells is None:
            continue
        if ours and spec.keys == ("id",) and (same := ours.find(cells["id"])):
            cells["id"] = same["id"]
        key = tuple(cells[column] for column in spec.keys)
        if key in seen:
            log.refuse(raw.place.where(spec.keys[0]), "input.duplicate", name=list(key))
        seen.add(key)
        old = rows.get(key)
        if ours and not old and spec.is_closed:
            log.problems.append(Problem(ours.unknown((), cells["id"]).message, raw.place.where("id")))
            continue
        unit = next((row.get("unit") for row in ([old] if old else ours or ())), None)
        if unit and not _is_same_unit(cells.get("unit", unit), unit):
            log.refuse(raw.place.where("unit"), "input.table_unit", given=cells["unit"], unit=unit)
            continue
        if old:
            # Names and the like carry over, and so do values whose column the file does not have.
            kept = [name for name in old.cells if name not in spec.values or name not in raw.place.cells]
            fixed = {name: old[name] for name in _FIXED if name in old.cells}
            cells = {name: old[name] for name in kept if name in spec.columns} | cells | fixed
        if absent := [column for column in spec.required if column not in cells]:
            log.refuse(raw.place.where(absent[0]), "input.required", name=absent[0])
            continue
        log.problems += [Problem(found.message, raw.place.where(str(found.path[0]))) for found in spec.flaws(cells)]
        row = TableRow(spec, cells, {}, raw.place.where())
        provenance = {
            column: _stated(cells, column) if ours is None else _users(row, column, old, raw, path)
            for column in spec.values
            if column in cells
        }
        rows[key] = replace(row, provenance=provenance)
    return Table(spec, tuple(rows.values()))


def _is_same_unit(given: str, ours: str) -> bool:
    """Saved as Shift_JIS, our own ² and · may have become question marks."""
    return unit_key(given) == unit_key(ours) or given == ours.encode("cp932", "replace").decode("cp932")


def _read_cells(spec: TableSpec, raw: RawRecord, columns: Mapping[str, Column], log: Log) -> dict[str, Any] | None:
    before = len(log.problems)
    cells = {}
    for key in dict.fromkeys((*spec.keys, *raw.values)):
        kind = columns[key].kind
        try:
            if key not in raw.values:
                raise CellError("input.required", name=key)
            cells[key] = kind.read(raw.values[key])
            note_remark(raw, key, columns[key], cells[key], log)
            if kind.was_date(raw.values[key]):
                log.note(raw.place.where(key), "was_date", value=kind.to_cell(cells[key], "en"))
        except CellError as error:
            log.problems.append(Problem(error.message, raw.place.where(key)))
    return cells if len(log.problems) == before else None


def _stated(cells: Mapping[str, Any], column: str) -> tuple[Grade, Label]:
    source = cells.get(f"source: {column}") or cells["source"]
    cited = _shipped("sources").find(source)
    return cells.get(f"grade: {column}") or cells["grade"], cited.label if cited else Label(source, source)


def _users(row: TableRow, column: str, old: TableRow | None, raw: RawRecord, path: Path) -> tuple[Grade, Label]:
    """A value that was exported and left alone keeps our grade: exporting must not hide that it is an estimate."""
    grades = (row.get("grade"), row.get(f"grade: {column}"))
    is_claimed = column in raw.values and ("user" in grades or not any(grades))
    if old and old.get(column) == row[column] and not is_claimed:
        return old.provenance[column]
    cited = (row.get(f"source: {column}"), row.get("source"))
    source = next((text for text in cited if text and not (old and text in old.cells.values())), path.name)
    return "user", Label(source, source)

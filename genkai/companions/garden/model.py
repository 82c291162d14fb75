"""A survey, from a workbook, TOML, or one CSV table whose rows each say what they are."""

from collections.abc import Iterator
from pathlib import Path

from genkai.common.errors import CellError, InputError, Location, Problem, refusal
from genkai.common.files.decode import read_bytes
from genkai.common.files.delimited import parse_csv
from genkai.common.files.kinds import Choice
from genkai.common.files.reader import WORKBOOK_SUFFIXES, assemble, read_document
from genkai.common.files.records import build_row
from genkai.common.files.rows import Headings, Log, Place, RawRecord, read_rows
from genkai.common.files.schema import Column, Flaw, Row
from genkai.companions.garden.schema import SurveyTables

_TYPE = Column(
    Choice(
        {
            "roof": ("屋上", "roofs"),
            "grid": ("グリッド", "grids"),
            "area": ("緑化・仕上げ", "緑化", "仕上げ", "areas"),
            "item": ("積載物", "items"),
        }
    ),
    "種別",
    "Type",
    aliases=("種類", "kind"),
)


class Survey(SurveyTables):
    """Each roof has its own plan coordinates."""

    def references(self) -> Iterator[Flaw]:
        from genkai.companions.garden.plan import plan_flaws  # shapely is slow to load

        return plan_flaws(self)


def load_survey(path: str | Path) -> Survey:
    """Reads a survey from ``.xlsx``, ``.toml`` or ``.csv``. Raises InputError with every problem in the file."""
    path = Path(path)
    if path.suffix.lower() in (".csv", ".tsv", ".txt"):
        return _read_csv(path)
    if path.suffix.lower() not in (*WORKBOOK_SUFFIXES, ".xls", ".toml"):
        raise refusal(Location(str(path)), "garden.suffix")
    return read_document(Survey, path)


def _read_csv(path: Path) -> Survey:
    data, log, sheets = read_bytes(path), Log(), Survey.sheets()
    known = Headings({"type": _TYPE} | {key: item for sheet in sheets.values() for key, item in sheet.columns.items()})
    raws = read_rows(parse_csv(data, str(path), known.knows), known, log)
    if raws and "type" not in raws[0].place.cells:
        log.refuse(Location(str(path)), "garden.csv_needs_type")
        raise InputError(log.problems)

    rows: dict[str, list[Row]] = {name: [] for name in sheets}
    places: dict[tuple[str | int, ...], Place] = {(): Place(Location(str(path)))}
    for raw in raws:
        if (table := _table_of(raw, log)) is not None:
            places[table, len(rows[table])] = raw.place
            rows[table].append(build_row(sheets[table], _own_cells(table, raw, log), {}, log))
    return assemble(Survey, {name: tuple(found) for name, found in rows.items()}, {str(path): data}, places, log)


def _table_of(raw: RawRecord, log: Log) -> str | None:
    try:
        if "type" not in raw.values:
            raise CellError("input.required", name=_TYPE.label)
        return f"{_TYPE.kind.read(raw.values['type'])}s"
    except CellError as error:
        log.problems.append(Problem(error.message, raw.place.where("type")))
        return None


def _own_cells(table: str, raw: RawRecord, log: Log) -> RawRecord:
    values, cells = dict(raw.values), dict(raw.place.cells)
    kind = values.pop("type")
    if table == "roofs" and "roof" in values and values.setdefault("id", values["roof"]) == values["roof"]:
        cells["id"] = cells["roof"]  # so one column can name the roof on every row
        del values["roof"]
    for key in [key for key in values if key not in Survey.sheets()[table].columns]:
        log.refuse(raw.place.where(key), "input.not_for_type", type=str(kind))
        del values[key]
    return RawRecord(values, Place(raw.place.base, raw.place.grid, cells))

"""A series given as a table of characteristic values, one specimen a row, as a test report prints it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import Any

from genkai.common.errors import CellError, InputError, Problem, refusal
from genkai.common.files.decode import MAX_ROWS
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.kinds import TEXT, Number
from genkai.common.files.numbers import conversion
from genkai.common.files.rows import Headings, Log, RawRecord, read_rows
from genkai.common.files.schema import MEMO, Column
from genkai.common.files.spelling import fold
from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.companions.specimen.bilinear import structural_factor
from genkai.companions.specimen.characteristics import Source, Specimen, Values
from genkai.companions.specimen.listing import Listing
from genkai.companions.specimen.procedure import JOINT, WALL, Procedure, Rules, finding
from genkai.companions.specimen.screening import LOAD_RANGE, MOST_WITHOUT_UNIT

_SUMMARY = re.compile(
    r"平均|標準偏差|変動係数|ばらつき|k値|短期|壁倍率|合計|最[大小]|(\d+%)?下限|分散|試験体数|基準|低減係数"
    r"|mean|average|standarddev|stdev|total|lowerlimit|(av|ave|sd|std|s\.d|cv|c\.v|cov|k)\.?(\(.*\))?$"
)
_SPEC_COLUMNS = {"at_spec": None, "at_120": 1 / 120, "at_150": 1 / 150}
_ROUNDING = 0.02
"""How far a printed value may be from the one that its neighbours give."""


@cache
def _headings(symbol: str) -> Headings:
    procedure = JOINT if symbol == "M" else WALL
    load = Number(procedure.load_unit, *LOAD_RANGE)

    def column(key: str, *names: str) -> Column:
        first, *others = (name.replace("P", symbol) for name in names)
        return Column(load, first, first, aliases=(*others, procedure.keys.get(key, first)))

    names = ("id", "specimen", "試験体", "試験体記号", "名称", "記号")
    return Headings(
        {
            "name": Column(TEXT, "試験体名", "Name", aliases=names),
            "peak": column("peak", "Pmax", "最大荷重" if procedure is WALL else "最大モーメント"),
            "two_thirds": column("", "2/3Pmax", "Pmax*2/3", "Pmax×2/3", "2/3*Pmax", "2/3×Pmax"),
            "yield_load": column("yield_load", "Py", "降伏耐力" if procedure is WALL else "降伏モーメント"),
            "at_spec": column("at_spec", "Pspec"),
            "at_120": column("", "P120", "P1/120"),
            "at_150": column("", "P150", "P1/150"),
            "ultimate_load": column("ultimate_load", "Pu", "終局耐力" if procedure is WALL else "終局モーメント"),
            "ductile": column(
                "ductile", "0.2Pu/Ds", "0.2*Pu/Ds", "Pu*(0.2/Ds)", "Pu×(0.2/Ds)", "Pu(0.2/Ds)", "Pu*0.2/Ds"
            ),
            "ductility": Column(Number("", 1, 200), "μ", "mu", aliases=("塑性率",)),
            "ds": Column(Number("", 0.05, 1), "Ds", "Ds", aliases=("構造特性係数",)),
            "memo": MEMO,
        }
    )


def table_symbol(listing: Listing) -> str | None:
    """P or M if this is a table of values, which a Pmax or Mmax beside another of its headings gives away."""
    for _, cells in listing.head[:HEADER_ROWS]:
        for symbol in "PM":
            keys = {match[0] for cell in cells if (match := _headings(symbol).match(cell))}
            if keys & {"peak", "two_thirds"} and len(keys - {"name", "memo", "ds", "ductility"}) > 1:
                return symbol
    return None


def read_table(
    listing: Listing, procedure: Procedure, unit: str | None, rules: Rules
) -> tuple[list[Specimen], float | None, list[Finding]]:
    """The specimens, and the specified drift if a heading such as P120 names it."""
    known, log = _headings(procedure.symbol), Log()
    if unit is not None and conversion(unit, procedure.load_unit) is None:
        raise refusal(listing.where(), "input.heading_unit", name=unit, unit=procedure.load_unit)
    rows, widths = {}, {}
    for number, cells in islice(listing.rows, MAX_ROWS + HEADER_ROWS):
        stored = listing.grid.rows.get(number, {}) if number in listing.grid.marks else dict(enumerate(cells))
        rows[number] = {index: _in_unit(cell, unit, known) for index, cell in stored.items() if str(cell).strip()}
        widths[number] = 0 if listing.grid.sheet else len(cells)
    raws = read_rows(replace(listing.grid, rows=rows, widths=widths), known, log)
    summaries = [raw.place.base.line for raw in raws if _SUMMARY.match(fold(str(raw.values.get("name", ""))))]
    # A test report always has them, so here they earn only a note.
    totals = [note for note in log.notes if note.code == "total_rows"]
    summaries = sorted([*summaries, *(int(row) for note in totals for row in note.values["rows"] if row.isdigit())])
    raws = [raw for raw in raws if raw.place.base.line not in summaries]
    if not raws:
        raise InputError(log.problems) if log.problems else refusal(listing.where(), "specimen.no_specimens")
    present = set(raws[0].place.cells)
    if not log.problems and (absent := [known.columns[key].label for key in _absent(present, procedure)]):
        log.refuse(listing.where(), "specimen.columns_absent", names=absent)
    spec_keys = [key for key in _SPEC_COLUMNS if key in present]
    if spec_keys[1:]:
        log.refuse(listing.where(), "input.duplicate_heading", name=[known.columns[key].label for key in spec_keys])
    specimens = []
    for index, raw in enumerate(raws, start=1):
        line = raw.place.base.line
        if listing.is_spaced and widths[line] < len(present):  # between blanks, a gap shifts the columns
            log.refuse(listing.where(line), "specimen.ragged_row", found=widths[line], expected=len(present))
        elif "name" in present and "name" not in raw.values:  # it may be a row of means
            log.refuse(raw.place.where("name"), "input.missing")
        elif (values := _read_values(raw, known, rules, log)) is not None:
            if values.peak > MOST_WITHOUT_UNIT and not _states_unit(raw, known):
                log.refuse(listing.where(line), "specimen.load_needs_unit", value=values.peak, unit=procedure.load_unit)
            reading = Message("specimen.read_table", {"row": line})
            name = str(raw.values.get("name", index)).strip()[:100]
            specimens.append(Specimen(name, Source(listing.grid.file, listing.sha256, reading), procedure, values))
    if log.problems:
        raise InputError(log.problems)
    found = [*listing.notes, *(note for note in log.notes if note not in totals)]
    if summaries:
        found.append(finding("summary_rows", "note", where=listing.where(), rows=summaries))
    return specimens, _SPEC_COLUMNS[spec_keys[0]] if spec_keys else None, found


def _in_unit(cell: object, unit: str | None, known: Headings) -> object:
    """A heading that states no unit takes that of --load-unit."""
    match = known.match(cell) if unit else None
    is_bare = match and known.columns[match[0]].kind.unit and not _has_unit(str(cell), known)
    return f"{cell} ({unit})" if is_bare else cell


def _has_unit(heading: str, known: Headings) -> bool:
    match = known.match(heading)
    return bool(match and match[2]) or heading.endswith(("_kn", "_knm"))


def _states_unit(raw: RawRecord, known: Headings) -> bool:
    return any(_has_unit(heading, known) for _, _, heading in raw.place.cells.values())


def _absent(present: set[str], procedure: Procedure) -> Iterator[str]:
    if "yield_load" not in present:
        yield "yield_load"
    if procedure.has_angle and not present & set(_SPEC_COLUMNS):
        yield "at_spec"
    if procedure.has_angle and not (
        "ductile" in present or ("ultimate_load" in present and present & {"ds", "ductility"})
    ):
        yield "ductile"


def _read_values(raw: RawRecord, known: Headings, rules: Rules, log: Log) -> Values | None:
    before = len(log.problems)
    cells: dict[str, float] = {}
    for key, cell in raw.values.items():
        try:
            if key not in ("name", "memo"):
                cells[key] = known.columns[key].kind.read(cell)
        except CellError as error:
            log.problems.append(Problem(error.message, raw.place.where(key)))

    def derive(key: str, value: float) -> None:
        if abs(cells.setdefault(key, value) / value - 1) > _ROUNDING + (0.005 / value if key == "ds" else 0):
            log.refuse(raw.place.where(key), "specimen.values_disagree", given=cells[key], derived=value)

    if "ductility" in cells:
        derive("ds", structural_factor(cells["ductility"]))
    if "ultimate_load" in cells and "ds" in cells:
        derive("ductile", rules.ductile_factor * cells["ultimate_load"] / cells["ds"])
    if "two_thirds" in cells:
        derive("peak", cells.pop("two_thirds") * 1.5)
    if len(log.problems) > before:
        return None
    if "peak" not in cells:
        log.refuse(raw.place.where("peak"), "input.missing")
        return None
    # Pu of a brittle specimen can lie a little above Pmax, but not at twice it.
    for key, most in (dict.fromkeys(("yield_load", *_SPEC_COLUMNS), 1) | {"ultimate_load": 2}).items():
        if cells.get(key, 0) > most * cells["peak"]:
            log.refuse(raw.place.where(key), "specimen.above_peak", given=cells[key], peak=cells["peak"])
    named: dict[str, Any] = {"at_spec" if key in _SPEC_COLUMNS else key: value for key, value in cells.items()}
    return Values(rated_peak=cells["peak"], **named)

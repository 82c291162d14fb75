"""Units that stand in cells of their own: above or below the headings, in a caption, or beside each value."""

import re
from collections.abc import Iterator, Mapping
from itertools import takewhile
from typing import Any

from genkai.common.errors import Location
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import Kind, Unreadable
from genkai.common.files.numbers import conversion, is_unit
from genkai.common.files.spelling import OPENING, narrow

_LABEL = r"(?i:単位|units?)"
_WRAPPED = re.compile(rf"[{OPENING}※\s]*(?:{_LABEL}\s*[:=は]?\s*)?(.*?)[\])】〕〉》>}}\s]*", re.DOTALL)
_CAPTION = re.compile(rf"{_LABEL}\s*[:=は]?\s*[{OPENING}]?([^\s()\[\]【】。]+(?:\s*[,、]\s*[^\s()\[\]【】。]+)*)")
_FILLERS = ("", "-", "−", "―", "—", "ー")


def unit_in(raw: Any) -> str | None:
    """The unit, if a cell holds nothing else: 坪, (坪) or 単位: 坪. A dash or the word 単位 is ""."""
    match = _WRAPPED.fullmatch(narrow(raw)) if isinstance(raw, str) and len(raw) < 30 else None
    if match is None or match[1] in _FILLERS:
        return match and ""
    return match[1] if is_unit(match[1]) else None


def is_unit_heading(raw: Any) -> bool:
    return isinstance(raw, str) and re.fullmatch(_LABEL, narrow(raw)) is not None


def units_of_columns(grid: Grid, top: int, kinds: Mapping[int, Kind]) -> tuple[dict[int, str], int | None]:
    """The unit that stands over or under each heading, and the row of units below if there is one."""
    units: dict[int, str] = {}
    for row in [row for row in grid.rows if row < top][-2:]:  # the form has a line of help in between
        units |= {at: unit for at, unit in _units(grid, row).items() if unit and _is_over(grid, row, at, kinds)}
    below = next((row for row in grid.rows if row > top), None)
    found = {} if below is None else _units(grid, below)
    if below is None or not any(unit and at in kinds and kinds[at].takes_unit(unit) for at, unit in found.items()):
        return units, None  # a zone may be called P
    others = {at: raw for at, raw in grid.rows[below].items() if found[at] is None and raw != grid.rows[top].get(at)}
    # Beside a known unit, any word in brackets is one too.
    if not all(isinstance(raw, str) and re.match(f"[{OPENING}]", narrow(raw)) for raw in others.values()):
        return units, None
    units |= {at: narrow(raw)[1:-1] for at, raw in others.items() if at in kinds and kinds[at].unit}
    return units | {at: unit for at, unit in found.items() if unit}, below


def captions(grid: Grid, top: int, kinds: Mapping[int, Kind]) -> Iterator[tuple[Location, str, list[int]]]:
    """Each unit that a title gives the whole table, as in 単位: cm, with the columns that it could be meant for."""
    for row, cells in takewhile(lambda item: item[0] < top, grid.rows.items()):
        for at, raw in cells.items():
            caption = _CAPTION.search(narrow(raw)) if isinstance(raw, str) else None
            if caption and not _is_over(grid, row, at, kinds) and not grid.mark(row, at).is_struck:
                for unit in re.split(r"\s*[,、]\s*", re.sub("(とする|です)$", "", caption[1])):
                    yield grid.where(row, at), unit, [index for index, kind in kinds.items() if _measures(unit, kind)]


def _measures(unit: str, kind: Kind) -> bool:
    is_old = kind.unit == "mm" and unit in ("間", "尺", "寸", "P")
    return is_old or (bool(kind.unit) and conversion(unit, kind.unit) is not None)


def _is_over(grid: Grid, row: int, at: int, kinds: Mapping[int, Kind]) -> bool:
    """Whether a unit is that of the column under it. A caption may happen to stand over another quantity."""
    raw = grid.rows[row][at]
    return at in kinds and (not _CAPTION.search(narrow(str(raw))) or _measures(unit_in(raw) or "?", kinds[at]))


def _units(grid: Grid, row: int) -> dict[int, str | None]:
    units: dict[int, str | None] = {}
    for at, raw in sorted(grid.rows[row].items()):
        is_covered = isinstance(raw, Unreadable) and raw.key == "input.merged_across"
        units[at] = "" if grid.mark(row, at).is_struck else units.get(at - 1) if is_covered else unit_in(raw)
    return units

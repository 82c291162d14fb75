"""Cells as their author sees them: without what is struck out, and with the unit that stands in or near them."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from genkai.common.errors import CellError, Location
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import Kind, Unreadable
from genkai.common.files.lists import COORDINATE, Point
from genkai.common.files.log import Log
from genkai.common.files.numbers import shown, split_number, unit_key
from genkai.common.findings import first_few

_ANY_HOUSE = {"module_mm": 910.0}
"""Enough to tell whether 2P can be read."""
_NOTHING = object()


def as_shown(grid: Grid, log: Log) -> Grid:
    """The grid without the characters that are struck or raised. Whoever reads a cell tells of them."""
    if log.is_literal:
        return replace(grid, marks={})
    if grid.unknown_rules:
        log.warn(grid.where(), "strike_rule", ranges=first_few(grid.unknown_rules, 10))
    texts = {
        row: grid.rows[row] | changed
        for row, marks in grid.marks.items()
        if (changed := {at: mark.text for at, mark in marks.items() if mark.text}) and row in grid.rows
    }
    return replace(grid, rows=grid.rows | texts) if texts else grid


def is_struck_row(grid: Grid, row: int, columns: Collection[int], name_at: int | None) -> bool:
    """Its name is struck, or two thirds of its values are."""
    if row not in grid.marks:
        return False
    own = [at for at in columns if at in grid.rows[row] and (row, at) not in grid.merged]
    struck = [at for at in own if grid.mark(row, at).is_struck]
    return bool(struck) and (name_at in struck or 3 * len(struck) >= 2 * len(own))


class Reading:
    """Reads the cells of one grid, and tells what made a difference. A unit is told once for each column."""

    def __init__(self, stored: Grid, log: Log) -> None:
        self.stored, self.log = stored, log
        self.grid = as_shown(stored, log)
        self._told: set[tuple[str, int, str]] = set()
        self._rows: dict[str, list[tuple[int, int]]] = {}

    def leaves_out(self, row: int, column: int, code: str, name: Any = None) -> bool:
        """Whether a row that is struck or a total may be left out. ``close`` tells of it either way."""
        if self.log.is_literal:
            return False
        if self.grid.where(row) in self.log.kept:
            self._rows.setdefault("rows_kept", []).append((row, column))
            return False
        self._rows.setdefault(code, []).append((row, column))
        self.log.left_out[self.grid.where(row)] = name
        self.log.changed.append(self.grid.where(row, column))
        return True

    def close(self) -> None:
        for code, cells in self._rows.items():
            rows = first_few([str(row) for row in dict.fromkeys(row for row, _ in cells)], 30)
            self.log.warn(self.grid.where(*cells[0]), code, rows=rows)

    def text(self, row: int, column: int) -> Any:
        """A cell without what is struck, which may be all of it."""
        raw, mark = self.grid.rows[row].get(column), self.grid.mark(row, column)
        if raw is None or not (mark.is_struck or mark.cause):
            return raw
        where = self.grid.where(row, column)
        if mark.is_struck and self.grid.where(row) in self.log.kept:
            self._rows.setdefault("rows_kept", []).append((row, column))
            return raw
        self.log.changed.append(where)
        if mark.is_struck:
            self.log.warn(where, "struck_cell", typed=shown(getattr(raw, "value", raw)))
            return None
        self.log.warn(where, mark.cause, typed=shown(self.stored.rows[row][column]), value=shown(raw))
        return raw

    def value(self, row: int, column: int, raw: Any, kind: Kind, headed: str, beside: str = "") -> Any:
        """``raw`` in the unit of its number format, or else of the cell ``beside`` it or its heading."""
        value = with_unit(raw, headed, kind)
        if beside and not self.log.is_literal:
            value = self._prefer(row, column, with_unit(raw, beside, kind), value, kind, headed, "unit_beside")
        seen = self.grid.mark(row, column).shown
        if seen is None or isinstance(raw, Unreadable) or (isinstance(seen, str) and not kind.reads_format):
            return value
        cause = "unit_in_format" if isinstance(seen, str) else ""
        if cause and _unit_of(seen) == "":  # words before the number leave its unit as it is
            seen = with_unit(seen, beside or headed, kind)
        return self._prefer(row, column, seen, value, kind, beside or headed, cause)

    def _prefer(self, row: int, column: int, seen: Any, plain: Any, kind: Kind, stated: str, cause: str) -> Any:
        """What is seen, unless only the plain value can be read: a file that opened once must still open."""
        as_seen, as_plain = _tried(seen, kind), _tried(plain, kind)
        if as_seen is not _NOTHING and as_seen == as_plain:
            return plain
        where, unit = self.grid.where(row, column), _unit_of(seen)
        if as_seen is _NOTHING and as_plain is not _NOTHING:
            self._tell(where, "shown_not_read", column, unit, True, typed=shown(seen), value=shown(plain))
            return plain
        self.log.changed.append(where)
        if cause and stated and unit and unit_key(unit) != unit_key(stated):
            self._tell(where, "unit_over_heading", column, unit, True, value=shown(seen), unit=stated)
        elif cause:
            self._tell(where, cause, column, unit, not unit and as_plain is not _NOTHING, value=shown(seen))
        return seen

    def _tell(self, where: Location, code: str, column: int, like: str | None, warns: bool, **values: Any) -> None:
        if (code, column, str(like)) not in self._told:
            self._told.add((code, column, str(like)))
            (self.log.warn if warns else self.log.note)(where, code, **values)


def with_unit(raw: Any, unit: str, kind: Kind) -> Any:
    """A bare number under a heading such as 壁長 (m) is in that unit, whatever ours is."""
    if not unit or unit_key(unit) == unit_key(kind.unit) or not kind.takes_unit(unit):
        return raw
    if unit == "%" and not kind.is_text and isinstance(raw, float) and 0 < raw < 1:
        return Unreadable("input.percent_twice", str(raw))  # a cell that shows 80% holds 0.8
    return kind.in_unit(raw, unit)


def _unit_of(raw: Any) -> str | None:
    try:
        return split_number(raw)[1]
    except CellError:
        return None


def _tried(raw: Any, kind: Kind) -> Any:
    try:
        return (COORDINATE if isinstance(kind, Point) else kind).read(raw, _ANY_HOUSE)
    except CellError:
        return _NOTHING

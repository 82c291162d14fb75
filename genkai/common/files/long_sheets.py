"""Long sheets of numbers. The ordinary parser reads the top; plain numbers below it are taken straight from the XML."""

import io
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

from genkai.common.errors import Location, refusal
from genkai.common.files.decode import MAX_COLUMNS
from genkai.common.files.grid import Grid, column_letters
from genkai.common.files.xlsx import Workbook

_Rows = Iterator[tuple[int, list[Any]]]

_ROW = re.compile(rb"<row ")
_NUMBER_CELL = re.compile(
    rb'<c r="([A-H]?[A-Z])(\d{1,7})"(?: s="\d+")?(?: t="n")?>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?'
    rb"<v>(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)</v></c>"
)
_STYLED_CELL = re.compile(rb'<c r="([A-Z]+)\d+"(?: s="(\d+)")?')
_COLUMNS = {column_letters(index).encode(): index for index in range(MAX_COLUMNS)}


class LongWorkbook(Workbook):
    def rows(self, name: str, head_rows: int, max_rows: int) -> tuple[Grid, _Rows]:
        """A sheet's top as a grid, and all its rows."""
        with self._guarded():
            with self._package.open(self._parts[name]) as stream:
                xml = stream.read()
            cut = next((match.start() for match in islice(_ROW.finditer(xml), head_rows, None)), None)
            end = xml.rfind(b"</sheetData>")
            if cut is None or not self._is_plain(xml, cut, end):
                del xml
                grid = self.grid(name, max_rows)
                return grid, _grid_rows(grid)
            if xml.count(b"</row>", cut) > max_rows:
                raise refusal(Location(self.file, name), "input.too_many_rows", limit=max_rows)
            grid = self._grid(name, io.BytesIO(xml[:cut] + xml[end:]), max_rows)
        return grid, chain(_grid_rows(grid), _number_rows(xml, cut, end))

    def _is_plain(self, xml: bytes, start: int, end: int) -> bool:
        """Whether every cell here that holds anything holds a calculated number, shown as the one above it is."""
        telling = self._styles.telling
        styles = self._styles.dates | {number for number, style in telling.items() if style.is_struck or style.rescales}
        odd = [b'hidden="1"', b'hidden="true"', b"<mergeCell ", b"<strike", *[b"<f"] * self._never_calculated]
        odd += [b' s="%d"' % style for style in styles] + [b"<cfRule"] * bool(self._styles.striking)
        if any(xml.find(mark, start) > 0 for mark in odd):
            return False
        above = xml.rfind(b"<row ", 0, start)
        if any(xml.find(b' s="%d"' % style, above) > 0 for style in telling):
            used = {cell.groups() for cell in _STYLED_CELL.finditer(xml, above, end)}
            if len(used) > len({column for column, _ in used}):
                return False
        return sum(1 for _ in _NUMBER_CELL.finditer(xml, start, end)) == xml.count(b"</c>", start, end)


def _grid_rows(grid: Grid) -> _Rows:
    for number, cells in grid.rows.items():
        yield number, [cells.get(index, "") for index in range(min(max(cells) + 1, MAX_COLUMNS))]


def _number_rows(xml: bytes, start: int, end: int) -> _Rows:
    current = b""
    cells: list[Any] = []
    for cell in _NUMBER_CELL.finditer(xml, start, end):
        letters, row, value = cell.groups()
        if row != current:
            if cells:
                yield int(current), cells
            current, cells = row, []
        if gap := _COLUMNS[letters] - len(cells):
            cells += [""] * gap
        cells.append(float(value))
    if cells:
        yield int(current), cells

"""Places on the grid, from how people type them to millimetres and back."""

import re
from bisect import bisect_right
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias

from genkai.common.errors import CellError
from genkai.common.files.lists import COORDINATE
from genkai.common.files.spelling import fold, spellings, suggestion
from genkai.house.framing import Point
from genkai.house.grid import SHORTEST_BAY_MM, Building

Axis: TypeAlias = int
"""0 for the lines X1, X2, …, which give an x; 1 for those that give a y."""

_SNAP_MM = 5.0  # 6 尺 is 1818 mm, and means the line at 1820
_LEAST_OFFSET_MM = 10.0  # a smaller one was typed in metres
_SIGNS = str.maketrans("−‐‑–—―", "------")
_NUMBER_START = re.compile(r"\s*[-+]?[\d.]")
_BETWEEN = re.compile(r"\s*[-,、/・のー×]\s*|\s+|")


class Grid:
    def __init__(self, building: Building, module_mm: float) -> None:
        self.lines: tuple[dict[str, float], ...] = tuple(
            dict(zip(building.names(axis), getattr(building, f"{axis}_mm"), strict=True)) for axis in "xy"
        )
        """For each axis, the position of each name, in the file's order."""
        self._context = {"module_mm": module_mm}
        self._known = {_key(name): (axis, at) for axis in (0, 1) for name, at in self.lines[axis].items()}
        self._names = [{at: name for name, at in lines.items()} for lines in self.lines]
        self._found: dict[str, tuple[Axis | None, float] | None] = {}
        self.senses = tuple(1 if list(names) == sorted(names) else -1 for names in self._names)
        """For each axis, -1 where its names run against the coordinate."""

    def line(self, text: str) -> tuple[Axis | None, float]:
        """A bare position has no axis. Raises CellError."""
        if (found := self._find(text)) is None:
            raise CellError("building.diagonal", name=text) if self._points(text) else self._unknown(text)
        return found

    def position(self, text: str, axis: Axis) -> float:
        """Raises CellError."""
        own, at = self.line(text)
        if own not in (None, axis):
            raise CellError("building.wrong_axis", name=text, names=list(self.lines[axis])[:12])
        return at if own is not None else self._snapped(axis, at)

    def point(self, text: str) -> Point:
        """Raises CellError."""
        points = self._points(text)
        if len(points) != 1:
            example = self.point_name((next(iter(self._names[0])), next(iter(self._names[1]))))
            names = [f"{first}…{last}" for first, *_, last in self.lines]
            raise CellError("building.not_a_point", name=text, example=example, x=names[0], y=names[1])
        return points.pop()

    def name(self, axis: Axis, at: float) -> str:
        """Off the grid, from the line before it, so that two ways of typing one place give one id."""
        names = self._names[axis]
        if at not in names:
            lines = sorted(names)
            nearest = lines[max(0, bisect_right(lines, at) - 1)]
            return f"{names[nearest]}{round(at - nearest, 1):+.10g}"
        return names[at]

    def point_name(self, point: Point) -> str:
        return f"{self.name(0, point[0])}-{self.name(1, point[1])}"

    def text(self, axis: Axis, at: float) -> str:
        """A place as it can be typed: an offset of a few millimetres is not read, but a position is."""
        with suppress(CellError):
            if self.position(name := self.name(axis, at), axis) == at:
                return name
        return f"{at:.10g}"

    def point_text(self, point: Point) -> str:
        return f"{self.text(0, point[0])}-{self.text(1, point[1])}"

    def span_name(self, bounds: tuple[float, ...]) -> str:
        """A rectangle, by two corners."""
        return f"{self.point_name((bounds[0], bounds[1]))}~{self.point_name((bounds[2], bounds[3]))}"

    def _find(self, text: str) -> tuple[Axis | None, float] | None:
        if text not in self._found:  # each name is typed many times
            self._found[text] = self._read(text)
        return self._found[text]

    def _read(self, text: str) -> tuple[Axis | None, float] | None:
        text = text.translate(_SIGNS).strip()
        if found := self._named(text):
            return found
        for sign in re.finditer("[+-]", text):
            if (found := self._named(text[: sign.start()])) and (offset := self._length(text[sign.end() :])):
                at = found[1] + (offset if sign[0] == "+" else -offset)
                return (found[0], self._snapped(found[0], at)) if offset >= _LEAST_OFFSET_MM else None
        length = self._length(text)
        return None if length is None or 0 < abs(length) < SHORTEST_BAY_MM else (None, length)

    def _named(self, text: str) -> tuple[Axis, float] | None:
        """又は lies halfway from は to the next line."""
        key = _key(text)
        if key in self._known or key.strip("又") not in self._known:
            return self._known.get(key)
        axis, at = self._known[key.strip("又")]
        lines = list(self._names[axis])
        return (axis, (at + lines[lines.index(at) + 1]) / 2) if at != lines[-1] else None

    def _length(self, text: str) -> float | None:
        with suppress(CellError):
            return float(COORDINATE.read(text, self._context)) if _NUMBER_START.match(text) else None
        return None

    def _snapped(self, axis: Axis, at: float) -> float:
        nearest = min(self._names[axis], key=lambda line: abs(line - at))
        return nearest if abs(nearest - at) <= _SNAP_MM else round(at, 1)

    def _points(self, text: str) -> set[Point]:
        """Every way of reading it as two lines that cross."""
        text, points = text.translate(_SIGNS).strip("()[] ")[:80], set()
        for gap in _BETWEEN.finditer(text):
            first = self._find(text[: gap.start()]) if gap.start() else None
            second = first and self._find(text[gap.end() :])
            # With nothing between them both must be names, or X1200 would be X1 at y = 200.
            if first and second and ({first[0], second[0]} == {0, 1} or (gap[0] and None in (first[0], second[0]))):
                x, y = (second, first) if first[0] == 1 or second[0] == 0 else (first, second)
                points.add((self._snapped(0, x[1]), self._snapped(1, y[1])))
        return points

    def _unknown(self, text: str) -> CellError:
        names = [name for lines in self.lines for name in lines]
        return CellError("building.unknown_line", name=text, hint=suggestion("", spellings(*names)))


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    """``fold`` drops hyphens, and X1-2 is not X12."""
    return "-".join(map(fold, name.strip().removesuffix("通り").split("-")))

"""A drawing in the making. Labels wait until all else is drawn, and then each takes the nearest free place."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, Literal, TypeAlias

import shapely

from genkai.common.text import Lang, say
from genkai.drawing.shapes import Box, Line, Point, Polygon, Shape, Text, around, hull, middle, text_box, text_width
from genkai.drawing.styles import STYLES

Sample: TypeAlias = Callable[[Box], Iterable[Shape]]
"""Draws a symbol of the legend in a box."""
Place: TypeAlias = Literal["corner", "side", "inside"]

_CELL = 12.0
_GAP = 0.45
_OVERHANG = 1.0
_LEADING = 1.12
_CORNERS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0))


@dataclass(frozen=True)
class Tag:
    """A label for what fills ``box``. Its text may have several lines."""

    text: str
    style: str
    box: Box
    place: Place
    part: str | None = None
    angle: float = 0.0
    is_needed: bool = False
    """It goes first, and where there is no room it stands off on a leader. Others are then left out."""


class Taken:
    """The boxes that a label must keep out of."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Box]] = {}

    def add(self, box: Box) -> None:
        for cell in _cells(box):
            self._cells.setdefault(cell, []).append(box)

    def add_line(self, points: Sequence[Point], half: float = 0.0) -> None:
        for (x0, y0), (x1, y1) in pairwise(points):
            steps = 1 + int(min(abs(x1 - x0), abs(y1 - y0)) / 2)
            stops = [(x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps) for step in range(steps + 1)]
            for (a, b), (c, d) in pairwise(stops):
                self.add((min(a, c) - half, min(b, d) - half, max(a, c) + half, max(b, d) + half))

    def meets(self, box: Box) -> bool:
        x0, y0, x1, y1 = box
        for cell in _cells(box):
            for a, b, c, d in self._cells.get(cell, ()):
                if a < x1 and x0 < c and b < y1 and y0 < d:
                    return True
        return False


class Canvas:
    def __init__(self, scale: float, lang: Lang) -> None:
        self.scale, self.lang = scale, lang
        self.shapes: list[Shape] = []
        self.solid, self.lines = Taken(), Taken()
        """A label never covers what is solid, and covers a thin line only for want of a better place."""
        self.tags: list[Tag] = []
        self.legend: dict[str, Sample] = {}
        self.notes: list[str] = []
        self.alarms: list[str] = []
        """Notes in red."""

    def word(self, key: str, /, **values: Any) -> str:
        return say(f"drawing.{key}", self.lang, **values)

    def at(self, point_mm: Sequence[float]) -> Point:
        return point_mm[0] / self.scale, point_mm[1] / self.scale

    def box(self, box_mm: Sequence[float]) -> Box:
        return (*self.at(box_mm[:2]), *self.at(box_mm[2:]))

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def line(self, style: str, points: Iterable[Point], part: str | None = None) -> None:
        """One that labels avoid if they can."""
        line = Line(style, tuple(points), part)
        self.shapes.append(line)
        self.lines.add_line(line.points)

    def write(self, text: Text) -> None:
        """Just where it says."""
        self.shapes.append(text)
        self.solid.add(text_box(text))

    def area(self, style: str, geometry_mm: Any, part: str | None = None) -> None:
        """Any shapely geometry. What of it has no area is left out."""
        pieces = [geometry_mm] if geometry_mm.geom_type == "Polygon" else shapely.get_parts(geometry_mm)
        for piece in (shapely.orient_polygons(piece) for piece in pieces if piece.area):
            rings = [shapely.get_coordinates(ring)[:-1].tolist() for ring in (piece.exterior, *piece.interiors)]
            outer, *holes = (tuple(map(self.at, ring)) for ring in rings)
            self.shapes.append(Polygon(style, outer, part, tuple(holes)))
            self.lines.add_line((*outer, outer[0]))

    def explain(self, key: str, sample: Sample, /, **values: Any) -> None:
        self.legend.setdefault(self.word(key, **values), sample)

    def place_tags(self) -> None:
        placed = [self._place(tag) for tag in sorted(self.tags, key=lambda tag: not tag.is_needed)]
        self.tags = []
        if not all(placed):
            self.notes.append(self.word("left_out", count=placed.count(False)))

    def _place(self, tag: Tag) -> bool:
        """As it is, or else a word to a line, or else on a leader."""
        rows = tag.text.split("\n")
        return (
            self._try(tag, rows)
            or (" " in tag.text and self._try(tag, tag.text.split()))
            or (tag.is_needed and self._try(tag, rows, may_stand_off=True))
        )

    def _try(self, tag: Tag, rows: list[str], *, may_stand_off: bool = False) -> bool:
        pitch = _LEADING * STYLES[tag.style].size
        long, high = max(text_width(row, tag.style) for row in rows), pitch * len(rows)
        cos, sin = math.cos(math.radians(tag.angle)), math.sin(math.radians(tag.angle))
        size = long * abs(cos) + high * abs(sin), long * abs(sin) + high * abs(cos)
        found = None
        for box in (around(spot, *size) for spot in _spots(tag, size)):
            if not self.solid.meets(box):
                if not self.lines.meets(box):
                    found = box
                    break
                found = found or box
        if found is None and may_stand_off:
            found = self._stand_off(tag, size)
        if found is None:
            return False
        self.solid.add(found)
        x, y = middle(found)
        for index, row in enumerate(rows):
            up = pitch * ((len(rows) - 1) / 2 - index)
            self.shapes.append(Text(tag.style, (x - up * sin, y + up * cos), row, tag.part, angle=tag.angle))
        return True

    def _stand_off(self, tag: Tag, size: Point) -> Box | None:
        for gap, side in product((2.0, 3.5, 5.5, 8.0), (*_CORNERS, *_SIDES)):
            box = around(_beside(tag.box, size, side, gap), *size)
            if not self.solid.meets(box):
                leader = _beside(tag.box, (0, 0), side, 0), _beside(tag.box, (0, 0), side, gap)
                self.shapes.append(Line("thin", leader, tag.part))
                self.solid.add(hull(leader))
                return box
        return None


def _spots(tag: Tag, size: Point) -> Iterator[Point]:
    """Where its middle may be, the best first."""
    box = tag.box
    if tag.place == "corner":
        yield from (_beside(box, size, side, _GAP / 2) for side in _CORNERS)
        yield from (_beside(box, size, side, _GAP) for side in _SIDES)
        yield from (_beside(box, size, side, 2.5 * _GAP) for side in _CORNERS)
        return
    (x, y), slack = middle(box), ((box[2] - box[0] - size[0]) / 2, (box[3] - box[1] - size[1]) / 2)
    shifts = (0, 0.4, -0.4, 0.9, -0.9)
    if tag.place == "inside":
        if min(slack) >= 0:
            yield from ((x + across * slack[0], y + up * slack[1]) for across, up in product(shifts, repeat=2))
        return
    is_upright = box[3] - box[1] > box[2] - box[0]
    if slack[is_upright] < -_OVERHANG and not tag.is_needed:  # it would seem to be its neighbour's too
        return
    for shift, side in product(shifts, _SIDES[:1:-1] if is_upright else _SIDES[:2]):
        x, y = _beside(box, size, side, _GAP)
        yield (x, y + shift * max(slack[1], 0)) if is_upright else (x + shift * max(slack[0], 0), y)


def _beside(box: Box, size: Point, side: tuple[int, int], gap: float) -> Point:
    x, y = middle(box)
    return x + side[0] * ((box[2] - box[0] + size[0]) / 2 + gap), y + side[1] * ((box[3] - box[1] + size[1]) / 2 + gap)


def _cells(box: Box) -> Iterable[tuple[int, int]]:
    x0, y0, x1, y1 = box
    return product(range(int(x0 // _CELL), int(x1 // _CELL) + 1), range(int(y0 // _CELL), int(y1 // _CELL) + 1))

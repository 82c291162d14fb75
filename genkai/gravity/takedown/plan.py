"""The members in plan, drawn onto common lines, and where they touch."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import shapely

from genkai.gravity.takedown.line import IN_LINE_MM, NEAR_MM, gather
from genkai.house.framing import Member, Point

_OUT_OF_SQUARE = 0.035
"""About 2°. An old house is surveyed out of square, and that makes no wall a diagonal one."""


@dataclass(eq=False, slots=True)
class Bar:
    """A member's centre line. A station on it is the distance from its start."""

    index: int
    id: str
    kind: str
    storey: int
    start: Point
    end: Point
    length: float = field(init=False)

    def __post_init__(self) -> None:
        self.length = math.dist(self.start, self.end)

    @property
    def middle(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    def point(self, station: float) -> Point:
        (x0, y0), (x1, y1), share = self.start, self.end, self.length and station / self.length
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def runs_along(self, axis: int) -> bool:
        """Whether it is parallel to x (0) or y (1)."""
        offset = abs(self.start[1 - axis] - self.end[1 - axis])
        return self.length > 0 and offset <= max(
            NEAR_MM, min(IN_LINE_MM, self.length / 10), _OUT_OF_SQUARE * self.length
        )

    def locate(self, point: Point) -> tuple[float, float]:
        """How far along the line, and how far to its left, a point lies."""
        dx, dy = self.end[0] - self.start[0], self.end[1] - self.start[1]
        x, y = point[0] - self.start[0], point[1] - self.start[1]
        return (x * dx + y * dy) / self.length, (y * dx - x * dy) / self.length

    def station(self, distance: float) -> float:
        """A distance that is near an end, or beyond it, is that end."""
        return 0.0 if distance <= NEAR_MM else self.length if distance >= self.length - NEAR_MM else distance


class Contact(NamedTuple):
    """Where a member touches another: the stations on itself, and on the other."""

    other: Bar
    lo: float
    hi: float
    other_lo: float
    other_hi: float
    is_parallel: bool

    @property
    def is_overlap(self) -> bool:
        return self.hi > self.lo

    @property
    def is_at_other_end(self) -> bool:
        return self.other_lo == self.other_hi and self.other_lo in (0, self.other.length)


class Plan:
    def __init__(self, members: Sequence[Member]) -> None:
        ends = [(member.start_mm, member.end_mm or member.start_mm) for member in members]
        xs, ys = (gather(point[axis] for pair in ends for point in pair) for axis in (0, 1))
        self.bars = [
            Bar(index, member.id, member.kind, member.storey, (xs[a[0]], ys[a[1]]), (xs[b[0]], ys[b[1]]))
            for index, (member, (a, b)) in enumerate(zip(members, ends, strict=True))
        ]
        self._near: list[list[Bar]] = [[] for _ in self.bars]
        self.shapes = _shapes([(bar.start, bar.end) for bar in self.bars])
        self._tree = shapely.STRtree(self.shapes)
        # A member that only points at a region from outside is not in it.
        self._cores = _shapes([_shortened(bar) for bar in self.bars])
        if self.bars:
            for one, other in self._tree.query(self.shapes, "dwithin", NEAR_MM).T.tolist():
                if one != other:
                    self._near[one].append(self.bars[other])

    def contacts(self, bar: Bar, kinds: Collection[str], storey: int) -> list[Contact]:
        return [
            _contact(bar, other) for other in self._near[bar.index] if other.storey == storey and other.kind in kinds
        ]

    def near_misses(self, reach_mm: float) -> Iterator[tuple[Bar, Bar]]:
        """Each column that touches no beam over it, with one that passes within reach."""
        for bar in self.bars:
            if bar.kind == "column" and not self.contacts(bar, ("beam",), bar.storey + 1):
                near = (self.bars[at] for at in sorted(self._tree.query(self.shapes[bar.index], "dwithin", reach_mm)))
                if beam := next((one for one in near if (one.kind, one.storey) == ("beam", bar.storey + 1)), None):
                    yield bar, beam

    def within(self, outline: Any, kinds: Collection[tuple[str, int]]) -> list[Bar]:
        """The members of these kinds and storeys that lie in a region, or along its edge."""
        near = sorted(self._tree.query(outline, "dwithin", IN_LINE_MM).tolist())
        bars = [bar for index in near if ((bar := self.bars[index]).kind, bar.storey) in kinds]
        inside = shapely.dwithin(outline, [self._cores[bar.index] for bar in bars], IN_LINE_MM) if bars else ()
        return [bar for bar, is_inside in zip(bars, inside, strict=True) if is_inside]


def _shapes(ends: Sequence[tuple[Point, Point]]) -> list[Any]:
    if not ends:
        return []
    points, lines = shapely.points([a for a, _ in ends]), shapely.linestrings(ends)
    return [point if a == b else line for (a, b), point, line in zip(ends, points, lines, strict=True)]


def _shortened(bar: Bar) -> tuple[Point, Point]:
    if bar.length <= 4 * IN_LINE_MM:
        return bar.middle, bar.middle
    (x0, y0), (x1, y1), cut = bar.start, bar.end, 2 * IN_LINE_MM / bar.length
    return (x0 + cut * (x1 - x0), y0 + cut * (y1 - y0)), (x1 - cut * (x1 - x0), y1 - cut * (y1 - y0))


def _contact(bar: Bar, other: Bar) -> Contact:
    if bar.length and other.length:
        short, long = (bar, other) if bar.length < other.length else (other, bar)
        if all(abs(long.locate(point)[1]) <= NEAR_MM for point in (short.start, short.end)):
            return Contact(other, *_stretch(bar, other), *_stretch(other, bar), is_parallel=True)
    here, there = _meeting(bar, other), _meeting(other, bar)
    return Contact(other, here, here, there, there, is_parallel=False)


def _stretch(bar: Bar, other: Bar) -> tuple[float, float]:
    first, second = (bar.station(bar.locate(point)[0]) for point in (other.start, other.end))
    return min(first, second), max(first, second)


def _meeting(bar: Bar, other: Bar) -> float:
    """The station of ``bar`` where a post, or a member at an angle, touches it."""
    if not bar.length:
        return 0.0
    (a, left_a), (b, left_b) = bar.locate(other.start), bar.locate(other.end)
    if min(abs(left_a), abs(left_b)) <= NEAR_MM or left_a * left_b > 0:
        return bar.station(a if abs(left_a) < abs(left_b) else b)
    return bar.station(a + (b - a) * left_a / (left_a - left_b))

"""Loads between or beyond a building's columns, shared by the lever rule so that they keep their moment."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations, pairwise, product

import shapely

from genkai.building.plan import Column, Shape
from genkai.gravity.takedown.lever import lever
from genkai.house.framing import Point


class Bays:
    """The rectangles that have a column of one storey at each corner."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.ids = {column.at_mm: column.id for column in columns}
        self._ys: dict[float, set[float]] = defaultdict(set)
        for x, y in self.ids:
            self._ys[x].add(y)

    def at(self, point: Point) -> dict[str, float]:
        """Empty if no rectangle holds the point, and it is on no overhang."""
        return self._within(point) or self._beyond(point)

    def _within(self, point: Point) -> dict[str, float]:
        """By the smallest rectangle round the point, which may be a line."""
        (x, y), found = point, []
        for left, right in product((at for at in self._ys if at <= x), (at for at in self._ys if at >= x)):
            ys = self._ys[left] & self._ys[right]
            if ys and min(ys) <= y <= max(ys):
                low, high = max(at for at in ys if at <= y), min(at for at in ys if at >= y)
                found.append((right - left + high - low, sorted({left, right}), sorted({low, high})))
        least = min((size for size, *_ in found), default=0)
        best = [(xs, ys) for size, xs, ys in found if size == least]
        return _added((self._corners(xs, ys, point), 1 / len(best)) for xs, ys in best)

    def _beyond(self, point: Point) -> dict[str, float]:
        """A load outside all columns rests on the nearest rectangle's edge. Its moment lifts the far side."""
        if not self._rectangles or shapely.intersects_xy(self._hull, *point):
            return {}
        found = []
        for xs, ys in self._rectangles:
            root = min(max(point[0], xs[0]), xs[1]), min(max(point[1], ys[0]), ys[1])
            found.append((math.dist(point, root), xs[1] - xs[0] + ys[1] - ys[0], root, xs, ys))
        *_, root, xs, ys = min(found)
        return _added([(self._within(root), 1), (self._corners(xs, ys, point), 1), (self._corners(xs, ys, root), -1)])

    def _corners(self, xs: Sequence[float], ys: Sequence[float], point: Point) -> dict[str, float]:
        shares = product(lever(xs, point[0]), lever(ys, point[1]))
        return {self.ids[xs[across], ys[up]]: first * second for (across, first), (up, second) in shares}

    @cached_property
    def _rectangles(self) -> list[tuple[Point, Point]]:
        sides = combinations(sorted(self._ys), 2)
        return [(xs, ys) for xs in sides for ys in pairwise(sorted(self._ys[xs[0]] & self._ys[xs[1]]))]

    @cached_property
    def _hull(self) -> Shape:
        return shapely.multipoints(list(self.ids)).convex_hull

    def over(self, shape: Shape) -> dict[str, float]:
        """Of an even load. Empty if ``at`` is for any part of it."""
        x0, y0, x1, y1 = shape.bounds
        xs, ys = (
            sorted({low, high, *(at[axis] for at in self.ids if low < at[axis] < high)})
            for axis, low, high in ((0, x0, x1), (1, y0, y1))
        )
        boxes = [shapely.box(a, c, b, d) for (a, b), (c, d) in product(pairwise(xs), pairwise(ys))]
        cells = (cell for cell in shapely.intersection(boxes, shape) if cell.area)
        parts = [(self.at(cell.centroid.coords[0]), cell.area / shape.area) for cell in cells]
        return _added(parts) if all(shares for shares, _ in parts) else {}


def _added(parts: Iterable[tuple[Mapping[str, float], float]]) -> dict[str, float]:
    """Sets of shares, each times its factor."""
    total: dict[str, float] = defaultdict(float)
    for shares, factor in parts:
        for name, share in shares.items():
            total[name] += share * factor
    return {name: share for name, share in total.items() if abs(share) > 1e-12}

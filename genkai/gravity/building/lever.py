"""Loads that lie between a building's columns, shared by the lever rule so that they keep their moment."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, product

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
        """By the smallest rectangle round the point, which may be a line. Empty if there is none."""
        (x, y), found = point, []
        for left, right in product((at for at in self._ys if at <= x), (at for at in self._ys if at >= x)):
            ys = self._ys[left] & self._ys[right]
            if ys and min(ys) <= y <= max(ys):
                low, high = max(at for at in ys if at <= y), min(at for at in ys if at >= y)
                found.append((right - left + high - low, sorted({left, right}), sorted({low, high})))
        least = min((size for size, *_ in found), default=0)
        best = [(xs, ys) for size, xs, ys in found if size == least]
        shares: dict[str, float] = defaultdict(float)
        for xs, sides in best:
            for (across, first), (up, second) in product(lever(xs, x), lever(sides, y)):
                shares[self.ids[xs[across], sides[up]]] += first * second / len(best)
        return dict(shares)

    def over(self, shape: Shape) -> dict[str, float]:
        """Of an even load. Empty if any of it lies outside the rectangles."""
        x0, y0, x1, y1 = shape.bounds
        xs, ys = (
            sorted({low, high, *(at[axis] for at in self.ids if low < at[axis] < high)})
            for axis, low, high in ((0, x0, x1), (1, y0, y1))
        )
        boxes = [shapely.box(a, c, b, d) for (a, b), (c, d) in product(pairwise(xs), pairwise(ys))]
        shares: dict[str, float] = defaultdict(float)
        for cell in (cell for cell in shapely.intersection(boxes, shape) if cell.area):
            if not (taken := self.at(cell.centroid.coords[0])):
                return {}
            for name, share in taken.items():
                shares[name] += share * cell.area / shape.area
        return dict(shares)

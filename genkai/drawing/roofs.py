"""A roof's form, in mm. The file gives a shape and a slope; where a 入母屋's gables stand is only drawn as is usual."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import shapely

from genkai.building.plan import ALONG, Plan, Roof, Shape
from genkai.drawing.dimensions import oriented
from genkai.drawing.shapes import Point

_HIPPED = {"hip": 1.0, "hip_gable": 0.5}
"""How far up the hips go."""


@dataclass(frozen=True)
class Form:
    """Places are along the ridge and across it. Heights are above the low wall."""

    roof: Roof
    along: int
    ends: tuple[float, float]
    hipped: float
    run: float
    """Of a whole hip, from the end wall to the ridge."""

    @classmethod
    def of(cls, roof: Roof) -> "Form":
        along, (low, high) = ALONG[roof.ridge], roof.span_mm
        first, last = roof.corners.bounds[along::2]
        return cls(roof, along, (first, last), _HIPPED.get(roof.row.shape, 0), min(high - low, last - first) / 2)

    @property
    def is_one_slope(self) -> bool:
        return self.roof.row.shape in ("shed", "pent")

    @property
    def ridge_ends(self) -> tuple[float, float]:
        if not self.hipped:
            first, last = self.roof.outline.bounds[self.along :: 2]
            return first, last
        return self.ends[0] + self.hipped * self.run, self.ends[1] - self.hipped * self.run

    def height(self, point: Point) -> float:
        roof, along, across = self.roof, point[self.along], point[1 - self.along]
        if roof.top_mm is None:
            return 0.0
        low, high = roof.span_mm
        fall = {low: across - low, high: high - across}.get(roof.top_mm, abs(across - roof.top_mm))
        height = roof.rise_mm - (roof.row.slope or 0) * fall
        inset = min(along - self.ends[0], self.ends[1] - along)
        is_on_hip = self.hipped and inset < self.hipped * self.run
        return min(height, roof.rise_mm * inset / self.run) if is_on_hip else height

    def creases(self) -> Iterator[tuple[Point, ...]]:
        """Its ridge, hips and the feet of a 入母屋's gables, as far as other roofs leave them."""
        roof, (low, high) = self.roof, self.roof.span_mm
        if roof.top_mm is None or self.is_one_slope:
            return
        lines = [[(at, roof.top_mm) for at in self.ridge_ends]]
        for end, top in zip(self.ends, self.ridge_ends, strict=True) if self.hipped else ():
            tops = [side + self.hipped * (roof.top_mm - side) for side in (low, high)]
            for side, inner in zip((low, high), tops, strict=True):
                lines.append([(top, inner), (end + 50 * (end - top), side + 50 * (side - inner))])
            lines.append([(top, inner) for inner in tops])
        whole = shapely.linestrings([[oriented(self.along, *point) for point in line] for line in lines])
        for piece in shapely.get_parts(shapely.intersection(whole, roof.outline)):
            if piece.length:
                yield tuple(piece.coords)

    def section(self, axis: int, position: float, walls: Shape) -> Iterator[list[Point]]:
        """Where a line along ``axis`` cuts it, apart from ``walls``: places on the line, with their heights."""
        roof = self.roof
        line = shapely.LineString([oriented(axis, at, position) for at in roof.outline.bounds[axis::2]])
        folds = [point[axis] for crease in self.creases() for point in _crossing(crease, axis, position)]
        if axis == self.along and self.hipped:
            folds += [at + step for at, step in product(self.ridge_ends, (-0.01, 0.01))]
        grazed = shapely.difference(roof.outline.boundary, roof.corners)  # where its eaves end against another roof
        cut = shapely.difference(shapely.intersection(line, roof.outline), shapely.union_all([grazed, walls]))
        for piece in shapely.get_parts(shapely.line_merge(cut)):
            if piece.length:
                low, high = piece.bounds[axis::2]
                stops = sorted({low, high, *(at for at in folds if low < at < high)})
                yield [(at, self.height(oriented(axis, at, position))) for at in stops]

    def skyline(self, axis: int) -> list[Point]:
        """Its outline as seen across ``axis``, from eaves to eaves. A single slope has none beyond its section."""
        roof, (first, last) = self.roof, self.roof.outline.bounds[axis::2]
        if roof.top_mm is None or self.is_one_slope:
            return []
        if axis != self.along:
            stops = sorted({first, min(max(roof.top_mm, first), last), last})
            return [(at, self.height(oriented(axis, at, sum(self.ends) / 2))) for at in stops]
        steps = (min(max(at + step, first), last) for at, step in product(self.ridge_ends, (-0.01, 0.01)))
        return [(at, self.height(oriented(axis, at, roof.top_mm))) for at in sorted({first, last, *steps})]


def seat_mm(plan: Plan, roof: Roof) -> float:
    """The level of its low wall: the top of the columns there. A pent hangs from the top of those at its high edge."""
    across, is_pent = 1 - ALONG[roof.ridge], roof.row.shape == "pent"
    edges = [at for at in roof.span_mm if (at == roof.top_mm) == is_pent]
    first, last = roof.corners.bounds[1 - across :: 2]
    heights = [
        plan.column_height_mm(column)
        for column in plan.columns_of(roof.storey)
        if column.at_mm[across] in edges and first <= column.at_mm[1 - across] <= last
    ]
    top = sum(plan.heights_mm[: roof.storey - 1]) + max(heights, default=plan.heights_mm[roof.storey - 1])
    return top - roof.rise_mm * is_pent


def _crossing(line: tuple[Point, ...], axis: int, position: float) -> list[Point]:
    start, end = line[0], line[-1]
    before, after = start[1 - axis] - position, end[1 - axis] - position
    if before * after > 0 or before == after:
        return []
    share = before / (before - after)
    return [(start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))]

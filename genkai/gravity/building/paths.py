"""Which columns take each piece of a building, and which take each column of an upper storey."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

import shapely

from genkai.building.loads import Piece
from genkai.building.plan import ALONG, Bay, Column, Floor, Plan, Roof, Shape, finding
from genkai.common.findings import Finding
from genkai.gravity.building.lever import Bays
from genkai.house.framing import Point

Shares: TypeAlias = dict[str, float]
"""By column id. They add up to 1, and are negative behind an overhang."""

_NEAR_MM = 1.0


class Paths:
    def __init__(self, plan: Plan, *, by_lever: bool = True) -> None:
        self.plan = plan
        self.findings: list[Finding] = []
        self.areas: dict[Piece, dict[str, Shape]] = {}
        """Each column's part of a floor or a roof (負担領域)."""
        self._columns = {storey: plan.columns_of(storey) for storey in plan.storeys}
        self._bays = {storey: Bays(columns if by_lever else []) for storey, columns in self._columns.items()}
        self._holders: dict[str, tuple[list[Column], Shape]] = {}
        self.below: dict[str, Shares] = dict(self._stacked())

    def landing(self, piece: Piece) -> Shares:
        part, columns, bays = piece.part, self._columns[piece.storey], self._bays[piece.storey]
        if isinstance(part, Bay):
            return dict.fromkeys(part.columns, 0.5)
        if isinstance(part, Column):
            return {part.id: 1.0}
        if not isinstance(part, Floor | Roof):
            return (bays.at(at) or _nearest(columns, at)) if (at := piece.centre_mm) else _evenly(columns)
        holders, cells = self._held(part, piece.storey)
        if isinstance(part, Roof) and not piece.shape.area:
            return _under_gable(part, piece, holders)
        shapes = shapely.intersection(cells, piece.shape)
        sizes = shapely.area(shapes).tolist()
        self.areas[piece] = {it.id: shape for it, shape, size in zip(holders, shapes, sizes, strict=True) if size}
        is_part_floor = isinstance(part, Floor) and any(at not in bays.ids for at in part.shape.exterior.coords)
        if is_part_floor and (shares := bays.over(piece.shape)):
            return shares
        whole = math.fsum(sizes)
        return {column.id: size / whole for column, size in zip(holders, sizes, strict=True) if size}

    def _held(self, part: Floor | Roof, storey: int) -> tuple[list[Column], Shape]:
        """The columns under it, each with all that is nearer to it than to the others."""
        if part.id not in self._holders:
            columns, shape = self._columns[storey], part.shape if isinstance(part, Floor) else part.corners
            is_under = shapely.dwithin(shape, shapely.points([column.at_mm for column in columns]), _NEAR_MM)
            holders = [column for column, is_in in zip(columns, is_under.tolist(), strict=True) if is_in]
            if not holders:
                self.findings.append(finding("no_column_under", "warning", part.id, storey=storey))
            holders = holders or columns
            whole = shapely.buffer(
                part.shape if isinstance(part, Floor) else part.outline, _NEAR_MM, join_style="mitre"
            )
            self._holders[part.id] = holders, _cells([column.at_mm for column in holders], whole.envelope)
        return self._holders[part.id]

    def _stacked(self) -> Iterator[tuple[str, Shares]]:
        for storey in self.plan.storeys[1:]:
            lower = self._columns[storey - 1]
            at = {column.at_mm: column.id for column in lower}
            for column in self._columns[storey]:
                yield column.id, {at[column.at_mm]: 1.0} if column.at_mm in at else self._beside(column, lower)

    def _beside(self, column: Column, lower: Sequence[Column]) -> Shares:
        """By the lever rule on its own line; of two such lines on the shorter span, or on both alike."""
        spans = []
        for direction, along in ALONG.items():
            here = column.at_mm[along]
            on_line = sorted((it.at_mm[along], it.id) for it in lower if it.at_mm[1 - along] == column.at_mm[1 - along])
            for (low, first), (high, second) in pairwise(on_line):
                if low < here < high:
                    rank = not self.plan.bays_at(column.id, direction), high - low
                    spans.append((rank, {first: (high - here) / (high - low), second: (here - low) / (high - low)}))
        best = [shares for rank, shares in spans if rank == min(rank for rank, _ in spans)]
        return {name: it / len(best) for shares in best for name, it in shares.items()} or _nearest(lower, column.at_mm)


def _cells(points: Sequence[Point], box: Shape) -> Shape:
    if not points[1:]:
        return [box]
    return shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), extend_to=box, ordered=True))


def _evenly(columns: Sequence[Column]) -> Shares:
    return dict.fromkeys((column.id for column in columns), 1 / len(columns))


def _nearest(columns: Sequence[Column], point: Point) -> Shares:
    least = min(math.dist(column.at_mm, point) for column in columns)
    return _evenly([column for column in columns if math.dist(column.at_mm, point) < least + _NEAR_MM])


def _under_gable(roof: Roof, piece: Piece, holders: Sequence[Column]) -> Shares:
    """The columns nearest its line each take the strip of the triangle above them."""
    along, (low, high) = ALONG[roof.ridge], roof.span_mm
    end = piece.shape.bounds[along]
    least = min(abs(column.at_mm[along] - end) for column in holders)
    row = sorted((it.at_mm[1 - along], it.id) for it in holders if abs(it.at_mm[along] - end) < least + _NEAR_MM)
    top = (low + high) / 2 if roof.top_mm is None else roof.top_mm

    def area_up_to(at: float) -> float:
        at = min(max(at, low), high)
        if at < top or top == high:
            return (at - low) ** 2 / ((top - low) * (high - low))
        return 1 - (high - at) ** 2 / ((high - top) * (high - low))

    edges = [0.0, *(area_up_to((first + second) / 2) for (first, _), (second, _) in pairwise(row)), 1.0]
    return {name: after - before for (_, name), (before, after) in zip(row, pairwise(edges), strict=True)}

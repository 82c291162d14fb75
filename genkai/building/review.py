"""Signs that a building is not all there. One that is too light passes when it should not."""

from collections.abc import Iterator
from itertools import combinations

import shapely

from genkai.building.plan import Plan, finding
from genkai.common.findings import Finding
from genkai.house.grid import SHORTEST_BAY_MM

_MANY_LINTELS = 3


def plan_findings(plan: Plan) -> Iterator[Finding]:
    for storey in plan.storeys:
        yield from _uncovered(plan, storey)
        if storey > 1 and all(floor.storey != storey for floor in plan.floors):
            yield finding("storey_without_floor", "warning", storey=storey)
    for one, other in combinations(plan.floors, 2):
        if one.storey == other.storey and shapely.intersection(one.shape, other.shape).area:
            yield finding("floors_overlap", "note", other.id, other=one.id)
    for column in plan.columns.values():
        if column.decay == "severe":
            yield finding("column_decayed", "warning", column.id, storey=column.storey)
        lintels = sum(bool(bay.infill.lintel) for bay in plan.bays_at(column.id))
        if lintels >= _MANY_LINTELS and column.net_section is None:
            yield finding("many_lintels", "warning", column.id, storey=column.storey, count=lintels)


def _uncovered(plan: Plan, storey: int) -> Iterator[Finding]:
    """What the bays surround, and then the columns that stand apart from that."""
    cover = plan.cover(storey)
    bare = shapely.difference(plan.enclosed(storey), cover)
    for part in shapely.get_parts(bare):
        if not shapely.buffer(part, -SHORTEST_BAY_MM / 2).is_empty:
            name = f"{storey}F/{plan.grid.span_name(part.bounds)}"
            yield finding("not_covered", "warning", name, storey=storey, area=part.area / 1e6)
    columns = plan.columns_of(storey)
    is_near = shapely.dwithin(
        shapely.union_all([cover, bare]), shapely.points([it.at_mm for it in columns]), SHORTEST_BAY_MM
    )
    for column in (column for column, is_covered in zip(columns, is_near, strict=True) if not is_covered):
        yield finding("column_not_covered", "warning", column.id, storey=storey)

"""Signs that a building is not all there, or cannot be as it was entered. Either may pass when it should not."""

from collections.abc import Iterator
from itertools import combinations

import shapely

from genkai.building.plan import Part, Plan, finding
from genkai.common.findings import Finding
from genkai.design.tables import Tables
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.model import House

_MANY_LINTELS = 3


def plan_findings(plan: Plan, house: House, tables: Tables) -> Iterator[Finding]:
    yield from _doubts(plan, tables["rules"].number("least_frame_height"))
    for row in house.storeys:
        if row.centre_mm is not None:
            yield finding("centre_overridden", "warning", storey=row.level)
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


def _doubts(plan: Plan, least_height: float) -> Iterator[Finding]:
    """What would be warned of in a typed row. A column that takes its bays' height is not told again."""
    heights: list[tuple[Part, float | None]] = [(bay, bay.infill.frame_height_mm) for bay in plan.bays]
    heights += [(column, column.height_mm) for column in plan.columns.values() if "height_mm" in column.cells]
    for part, height in heights:
        storey = plan.heights_mm[part.storey - 1]
        if height and not least_height <= height / storey <= 1 / least_height:
            yield Finding("frame_height_doubtful", "warning", {"height": height, "of_storey": storey}, part.id)
    for bay in (bay for bay in plan.bays if bay.wall == "mud" or bay.small_walls_mm):
        column = min(plan.columns[name].sides_mm(bay.direction)[1] for name in bay.columns)
        if (thickness := bay.infill.mud_mm or 0) > column:
            yield Finding("mud_thicker_than_columns", "warning", {"thickness": thickness, "column": column}, bay.id)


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

"""Floor areas (床面積) from the plan."""

import shapely

from genkai.building.plan import Plan, Shape


def floor_shape(plan: Plan, storey: int) -> Shape:
    """What its bays surround, or its outline where they do not close. Upstairs, a void (吹抜け) is left out."""
    shape = plan.enclosed(storey)
    if not shape.covers(shapely.multipoints([column.at_mm for column in plan.columns_of(storey)])):
        shape = plan.outline(storey)
    floors = shapely.union_all([floor.shape for floor in plan.floors if floor.storey == storey > 1])
    floored = shapely.intersection(shape, floors)
    return floored if floored.area else shape

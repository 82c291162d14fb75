"""A new building: its grid and storeys, with nothing standing on them yet."""

from collections.abc import Sequence

from genkai.building.editing.rows import Keys, changed, read_row, set_row, set_settings
from genkai.building.editing.storeys import set_surfaces
from genkai.building.plan import Floor, Plan, Roof
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.model import House


def start_building(
    house: House, size_mm: Sequence[float], pitch_mm: float, heights_mm: Sequence[float], floor: Keys, roof: Keys
) -> House:
    """Each upper storey gets a ``floor`` over the whole grid, and the top one a ``roof``, unless that is empty."""
    xs, ys = (_lines(length, pitch_mm) for length in size_mm)
    house = set_settings(house, "building", {"x_mm": xs, "y_mm": ys})
    rows = [{"level": level, "height_mm": height} for level, height in enumerate(heights_mm, start=1)]
    house = changed(house, storeys=tuple(read_row(house, "storeys", row) for row in rows))
    whole = {"corners": ["X1-Y1", f"X{len(xs)}-Y{len(ys)}"]}
    for storey in range(2, len(rows) + 1):
        house = set_row(house, "floors", None, {**floor, **whole, "storey": storey})
    return set_row(house, "roofs", None, {**roof, **whole, "storey": len(rows)}) if roof else house


def overhanging(plan: Plan, storey: int) -> list[Floor | Roof]:
    """Its floor and roof, where they still cover the whole grid and its bays have come to enclose less."""
    xs, ys = (lines.values() for lines in plan.grid.lines)
    whole, enclosed = (min(xs), min(ys), max(xs), max(ys)), plan.enclosed(storey)
    if enclosed.is_empty or enclosed.bounds == whole:
        return []
    floors = [floor for floor in plan.floors if floor.storey == storey and floor.shape.bounds == whole]
    return [*floors, *(roof for roof in plan.roofs if roof.storey == storey and roof.corners.bounds == whole)]


def fit_to_bays(house: House, plan: Plan, storey: int) -> House:
    """What is ``overhanging`` shrinks to the rectangle round the bays."""
    x0, y0, x1, y1 = plan.enclosed(storey).bounds
    corners = [plan.grid.point_text(point) for point in ((x0, y0), (x1, y1))]
    return set_surfaces(house, overhanging(plan, storey), {"corners": corners})


def _lines(length_mm: float, pitch_mm: float) -> list[float]:
    count = int((length_mm - SHORTEST_BAY_MM) // pitch_mm)
    return [*(round(step * pitch_mm, 1) for step in range(count + 1)), round(length_mm, 1)]

"""A new building: its grid and storeys, with nothing standing on them yet."""

from collections.abc import Sequence

from genkai.building.editing.rows import Keys, changed, read_row, set_row, set_settings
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


def _lines(length_mm: float, pitch_mm: float) -> list[float]:
    count = int((length_mm - SHORTEST_BAY_MM) // pitch_mm)
    return [*(round(step * pitch_mm, 1) for step in range(count + 1)), round(length_mm, 1)]

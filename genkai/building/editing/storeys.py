"""Whole storeys, and their floors and roofs."""

from collections.abc import Sequence
from typing import Any

import shapely

from genkai.building.editing.rows import Keys, changed, read_row, typed, without_storeys
from genkai.building.plan import Floor, Plan, Roof, Shape
from genkai.house.framing import Point
from genkai.house.model import House
from genkai.house.surfaces import SHAPES


def draw_surface(house: House, plan: Plan, table: str, storey: int, ends: tuple[Point, Point], keys: Keys) -> House:
    """A rectangle of "floors" or "roofs". It takes the place of one that it covers, or lies in. Pents stand apart."""
    box = shapely.envelope(shapely.multipoints(ends))
    if SHAPES.read(keys.get("shape") or "gable") == "pent":
        keys = {
            **keys,
            **dict.fromkeys(("eaves_mm", "verge_mm", "framing_n_m2")),
            "high": _wall_side(plan, storey, box),
        }
    row = read_row(house, table, {**keys, "storey": storey, "corners": [plan.grid.point_text(end) for end in ends]})

    def is_replaced(part: Floor | Roof) -> bool:
        shape = part.corners if isinstance(part, Roof) else part.shape
        is_alike = (vars(part.row).get("shape") == "pent") == (vars(row).get("shape") == "pent")
        return part.storey == storey and is_alike and bool(shape.covers(box) or box.covers(shape))

    house = set_surfaces(house, list(filter(is_replaced, getattr(plan, table))), None)
    return changed(house, **{table: (*getattr(house, table), row)})


def set_surfaces(house: House, parts: Sequence[Floor | Roof], changes: Keys | None) -> House:
    """With no changes they are removed."""
    tables: dict[str, list[Any]] = {"floors": [], "roofs": []}
    for table, rows in tables.items():
        for index, row in enumerate(getattr(house, table)):
            storeys = [part.storey for part in parts if part.cell() == (table, index)]
            rows += without_storeys(row, storeys)
            if changes is not None:
                rows += [read_row(house, table, {**typed(row), "storey": storey, **changes}) for storey in storeys]
    return changed(house, **{table: tuple(rows) for table, rows in tables.items()})


def copy_storey(house: House, source: int, target: int) -> House:
    """Its bays, columns and floors take the place of the target's. A new top storey lifts the main roofs.

    What the survey found of one storey is not said of another.
    """
    content: dict[str, Any] = {}
    if is_new := target > len(house.storeys):
        height = house.ordered_storeys[source - 1].counted_height_mm
        content["storeys"] = (*house.storeys, read_row(house, "storeys", {"level": target, "height_mm": height}))
        content["roofs"] = tuple(
            row.model_copy(update={"storey": target}) if row.storey == target - 1 and row.shape != "pent" else row
            for row in house.roofs
        )
    for table in ("bays", "columns", "floors"):
        old, dropped = getattr(house, table), dict.fromkeys(("through", "base", "decay", "damage"))
        copies = [
            read_row(house, table, typed(row) | dropped | {"storey": target}) for row in old if source in row.storey
        ]
        if table == "floors" and (not copies or (is_new and any(target in row.storey for row in old))):
            continue  # the target's floor is better than none, and an attic's is now the storey's
        content[table] = (*(left for row in old for left in without_storeys(row, [target])), *copies)
    return changed(house, **content)


def remove_top_storey(house: House) -> House:
    """With its bays, columns, floors and roofs. Typed rows that name it are refused, not dropped."""
    top = len(house.storeys)
    content = {
        table: tuple(left for row in getattr(house, table) for left in without_storeys(row, (top, top + 1)))
        for table in ("bays", "columns", "floors", "roofs", "measures", "underlays")
    }
    return changed(house, storeys=tuple(row for row in house.storeys if row.level != top), **content)


def _wall_side(plan: Plan, storey: int, box: Shape) -> str:
    """The line of the edge along which most bays stand: a pent hangs there."""
    bays = shapely.MultiLineString([(bay.start_mm, bay.end_mm) for bay in plan.bays if bay.storey == storey])
    x0, y0, x1, y1 = box.bounds
    edges = {(1, y): [(x0, y), (x1, y)] for y in (y1, y0)} | {(0, x): [(x, y0), (x, y1)] for x in (x1, x0)}
    return plan.grid.text(*max(edges, key=lambda edge: (shapely.LineString(edges[edge]) & bays).length))

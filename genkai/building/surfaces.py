"""Floors, roofs and zones as shapes in plan."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import shapely

from genkai.building.frame import noting
from genkai.building.grid import Grid
from genkai.building.plan import ALONG, Floor, Path, Roof, Shape
from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, Row, flaw
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.model import House
from genkai.house.surfaces import RoofRow

_MAX_CORNERS = 200


def read_floors(house: House, grid: Grid, flaws: list[Flaw]) -> Iterator[Floor]:
    taken: set[str] = set()
    for index, row in enumerate(house.floors):
        with noting(flaws, "floors", index, "corners"):
            shape = _shape(row.corners, grid)
            for storey in row.storey:
                name = _unused(f"{storey}F/floor/{grid.span_name(shape.bounds)}", taken)
                yield Floor(name, storey, _cells("floors", index, row), row, shape)


def read_roofs(house: House, grid: Grid, flaws: list[Flaw]) -> Iterator[Roof]:
    """A roof ends where it enters the corners of a higher one, or of an earlier one of its storey."""
    boxes = {}
    for index, row in enumerate(house.roofs):
        with noting(flaws, "roofs", index, "corners"):
            shape = _shape(row.corners, grid)
            if not shape.equals(shape.envelope):
                raise CellError("building.roof_not_rectangle")
            boxes[index] = shape.envelope
    taken: set[str] = set()
    for index, corners in boxes.items():
        row = house.roofs[index]
        # A pent hangs in the air, so what lies under it is still there.
        others = shapely.union_all(
            [
                box
                for at, box in boxes.items()
                if (house.roofs[at].storey, -at) > (row.storey, -index) and house.roofs[at].shape != "pent"
            ]
        )
        with noting(flaws, "roofs", index, "high"):
            ridge, top = _ridge(row, corners, others, grid)
            name = _unused(f"{row.storey}F/roof/{grid.span_name(corners.bounds)}", taken)
            outline, inside = (
                shapely.difference(shape, others) for shape in (_with_eaves(row, corners, ridge), corners)
            )
            if not inside.area:
                flaws.append(flaw(("roofs", index, "corners"), "building.roof_hidden", roof=name))
            yield Roof(name, row.storey, _cells("roofs", index, row), row, corners, outline, inside, ridge, top)


def read_zones(house: House, grid: Grid, flaws: list[Flaw]) -> dict[str, Shape]:
    zones = {}
    for index, zone in enumerate(house.zones):
        with noting(flaws, "zones", index, "corners"):
            if zone.corners:
                zones[zone.id] = _shape(zone.corners, grid)
            elif house.zones[1:]:
                raise CellError("input.required", name=zone.columns()["corners"].label)
    for (_, (first, one)), (index, (_, other)) in combinations(enumerate(zones.items()), 2):
        if shapely.intersection(one, other).area > 1:
            flaws.append(flaw(("zones", index, "corners"), "building.zones_overlap", other=first))
    return zones if house.zones[1:] else {}


def _shape(corners: Sequence[str], grid: Grid) -> Shape:
    """Raises CellError."""
    if not 2 <= len(corners) <= _MAX_CORNERS:
        raise CellError("building.corner_count", most=_MAX_CORNERS)
    points = [grid.point(text) for text in corners]
    shape = shapely.Polygon(points) if points[2:] else shapely.envelope(shapely.multipoints(points))
    if shape.convex_hull.area and not shape.is_valid:
        x, y = map(float, re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", shapely.is_valid_reason(shape).partition("[")[2]))
        raise CellError("building.outline_crosses", place=grid.point_name((x, y)))
    if shape.area < SHORTEST_BAY_MM**2:
        raise CellError("building.no_area", corners=corners[:4])
    return shape


def _ridge(row: RoofRow, corners: Shape, others: Shape, grid: Grid) -> tuple[str, float | None]:
    """Its direction and its position. Raises CellError."""
    bounds, ridge = corners.bounds, row.ridge
    if row.high is not None:
        axis = grid.line(row.high)[0]
        ridge = ridge or ("X" if axis is None else "YX"[axis])
        across = 1 - ALONG[ridge]
        if (top := grid.position(row.high, across)) not in bounds[across::2]:
            raise CellError(
                "building.high_not_edge", name=row.high, names=[grid.name(across, at) for at in bounds[across::2]]
            )
        return ridge, top
    ridge = ridge or ("X" if bounds[2] - bounds[0] >= bounds[3] - bounds[1] else "Y")
    across = 1 - ALONG[ridge]
    if row.shape != "shed":
        return ridge, sum(bounds[across::2]) / 2
    # A lean-to rises towards the roof that it leans on.
    edges = {at: [(at, end)[:: 1 - 2 * across] for end in bounds[1 - across :: 2]] for at in bounds[across::2]}
    leaning = [at for at, ends in edges.items() if shapely.intersection(shapely.LineString(ends), others).length]
    return ridge, leaning[0] if len(leaning) == 1 else None


def _with_eaves(row: RoofRow, corners: Shape, ridge: str) -> Shape:
    eaves = row.eaves_mm or (0.0,)
    verge = row.verge_mm or (eaves if len(eaves) == 1 else (max(eaves),))
    in_x, in_y = (verge, eaves) if ridge == "X" else (eaves, verge)
    x0, y0, x1, y1 = corners.bounds
    return shapely.box(x0 - in_x[0], y0 - in_y[0], x1 + in_x[-1], y1 + in_y[-1])


def _cells(table: str, index: int, row: Row) -> dict[str, Path]:
    return {key: (table, index, key) for key in row.columns()} | {"": (table, index)}


def _unused(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "'"
    taken.add(name)
    return name

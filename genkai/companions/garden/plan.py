"""The shapes of a survey in plan, and what can be wrong with them."""

from collections import defaultdict
from collections.abc import Iterator

import shapely
from shapely import Polygon

from genkai.common.files.schema import Flaw, flaw, unknown_name
from genkai.companions.garden.schema import Area, Grid, Item, Roof, SurveyTables

TOLERANCE_MM = 0.5
_POINT_MM = 2.0  # a point load on a mesh line is then shared by the cells on both sides
_SIDES_MM = {"roofs": (1000, 100_000), "grids": (600, 12_000), "areas": (50, 100_000)}
_MAX_TOTAL_M2 = 100_000  # the mesh of all roofs is kept in memory


def shape_of(row: Roof | Grid | Area) -> Polygon:
    """Empty if the row gives no shape."""
    if not isinstance(row, Grid) and row.outline_mm is not None:
        return Polygon(row.outline_mm if len(row.outline_mm) >= 3 else None)
    if row.start_mm is None or row.end_mm is None:
        return Polygon()
    (x0, x1), (y0, y1) = map(sorted, zip(row.start_mm, row.end_mm, strict=True))
    return shapely.box(x0, y0, x1, y1)


def footprint(item: Item) -> Polygon:
    x, y = item.position_mm
    dx, dy = (item.width_mm or _POINT_MM) / 2, (item.depth_mm or _POINT_MM) / 2
    return shapely.box(x - dx, y - dy, x + dx, y + dy)


def sides_mm(shape: Polygon) -> tuple[float, float]:
    x0, y0, x1, y1 = shape.bounds
    return x1 - x0, y1 - y0


def plan_flaws(survey: SurveyTables) -> Iterator[Flaw]:
    """A value that could not be read is None here, and its row is passed over."""
    if not survey.roofs:
        yield flaw("roofs", "garden.no_roofs")
        return
    shapes: dict[str, dict[int, Polygon]] = {table: {} for table in _SIDES_MM}
    for table in _SIDES_MM:
        yield from _shape_flaws(survey, table, shapes[table])
    if (total := sum(shape.envelope.area for shape in shapes["roofs"].values()) / 1e6) > _MAX_TOTAL_M2:
        yield flaw("roofs", "garden.survey_too_large", area=total, limit=_MAX_TOTAL_M2)

    known = dict.fromkeys(roof.id for roof in survey.roofs if roof.id is not None)
    roofs = {survey.roofs[at].id: shape.buffer(TOLERANCE_MM) for at, shape in shapes["roofs"].items()}
    for table in ("grids", "areas", "items"):
        for index, row in enumerate(getattr(survey, table)):
            if row.roof is not None and row.roof not in known:
                yield unknown_name((table, index, "roof"), row.roof, survey.sheets()["roofs"].label, list(known))
    for table in ("grids", "areas"):
        yield from _placing_flaws(survey, table, shapes[table], roofs)
    for index, item in enumerate(survey.items):
        if item.roof not in roofs or item.position_mm is None:
            continue
        path = ("items", index, "position_mm")
        if not roofs[item.roof].covers(shapely.Point(item.position_mm)):
            yield flaw(path, "garden.item_outside", x=item.position_mm[0], y=item.position_mm[1], roof=item.roof)
        elif item.width_mm and item.depth_mm and not roofs[item.roof].covers(footprint(item)):
            yield flaw(path, "garden.item_overhangs", roof=item.roof)


def _shape_key(row: Roof | Grid | Area) -> str:
    return "start_mm" if getattr(row, "outline_mm", None) is None else "outline_mm"


def _shape_flaws(survey: SurveyTables, table: str, sound: dict[int, Polygon]) -> Iterator[Flaw]:
    """Fills ``sound`` with the shapes that have none."""
    low, high = _SIDES_MM[table]
    for index, row in enumerate(getattr(survey, table)):
        shape, key = shape_of(row), _shape_key(row)
        if key == "outline_mm" and (shape.is_empty or not shape.is_valid):
            yield flaw((table, index, key), "garden.bad_outline")
        elif shape.is_empty:
            continue
        elif not all(low <= side <= high for side in sides_mm(shape)):
            width, depth = sides_mm(shape)
            yield flaw((table, index, key), "garden.bad_size", width=width, depth=depth, low=low, high=high)
        elif shape.buffer(-low / 4).is_empty:
            yield flaw((table, index, key), "garden.bad_outline")
        else:
            sound[index] = shape


def _placing_flaws(
    survey: SurveyTables, table: str, shapes: dict[int, Polygon], roofs: dict[str, Polygon]
) -> Iterator[Flaw]:
    rows = getattr(survey, table)
    by_roof: dict[str, list[int]] = defaultdict(list)
    for index, shape in shapes.items():
        if (roof := roofs.get(rows[index].roof)) is None:
            continue
        # A grid may take in a penthouse or a notch, which is no part of the roof.
        limit = roof.envelope if table == "grids" else roof
        if limit.covers(shape) and shape.buffer(-2 * TOLERANCE_MM).intersects(roof):
            by_roof[rows[index].roof].append(index)
        else:
            yield flaw((table, index, _shape_key(rows[index])), "garden.shape_outside", roof=rows[index].roof)
    for indices in by_roof.values():
        cores = [shapes[index].buffer(-TOLERANCE_MM) for index in indices]
        tree = shapely.STRtree(cores)
        for at, index in enumerate(indices):
            if (first := min(tree.query(cores[at], predicate="intersects"))) < at:
                other = survey.origin.where(table, indices[first])
                yield flaw((table, index, _shape_key(rows[index])), "garden.overlap", other=other)

"""What the board shows: a sheet of the drawing layer, and where its parts lie."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import shapely

from genkai.app.workspace import Outcome
from genkai.building.plan import Plan, Shape
from genkai.common.errors import CellError
from genkai.common.findings import Finding
from genkai.common.text import Lang
from genkai.drawing.elevation import screen_elevation
from genkai.drawing.overlay import Mark, Overlay, owner_of
from genkai.drawing.plan import extent_mm, screen_plan
from genkai.drawing.rows import rows_sheet
from genkai.drawing.run import overlay_of
from genkai.drawing.shapes import Box, Point, Sheet, Text, around, bounds_of, grown, hull

_ROOM = (112.0, 100.0)  # mm of paper for the grid. On a small screen, a sheet's least letters are then legible
_FIGURES = 9.0  # room for the lines' shears, which come only with a verdict
_LEAST_SCALE = 50.0
_BAY_MM = 70.0


@dataclass(frozen=True)
class Scene:
    sheet: Sheet
    bounds: Box
    """What to bring into view, in the building's mm."""
    name: str
    """While it stays the same, so do pan and zoom."""
    legend: Sheet | None = None
    targets: dict[str, Shape] = field(default_factory=dict)
    bubbles: dict[str, Point] = field(default_factory=dict)

    def around(self, part: str) -> Shape:
        """Clear of its symbol."""
        return self.targets[part].buffer(0.7 * self.sheet.scale, join_style="mitre")


def scene_of(shown: Outcome, storey: int, line: str | None, lang: Lang, marks: Iterable[Mark] = ()) -> Scene | None:
    plan, result = shown.plan, shown.diagnosis
    if plan is None:
        return _whole(rows_sheet(result, storey, lang), f"rows {storey}") if result else None
    overlay = overlay_of(result, lang, marks) if result else Overlay()
    if line is not None:
        sheet, legend = screen_elevation(plan, line, lang, overlay)
        return replace(_whole(sheet, f"line {line}"), legend=legend)
    xs, ys = (sorted(lines.values()) for lines in plan.grid.lines)
    scale = max(_LEAST_SCALE, (xs[-1] - xs[0]) / _ROOM[0], (ys[-1] - ys[0]) / _ROOM[1])
    sheet, legend = screen_plan(plan, storey, lang, overlay, scale)
    *_, x1, y1 = extent_mm(plan)
    names = {name for lines in plan.grid.lines for name in lines}
    texts = (shape for shape in sheet.shapes if isinstance(shape, Text) and shape.part is None)
    bubbles = {text.text: (text.at[0] * scale, text.at[1] * scale) for text in texts if text.text in names}
    drawn = [(sheet.bounds[at] * scale, sheet.bounds[at + 1] * scale) for at in (0, 2)]
    bounds = hull([*drawn, (x1 + _FIGURES * scale, y1 + _FIGURES * scale)])
    return Scene(sheet, bounds, f"plan {xs[0], xs[-1], ys[0], ys[-1]}", legend, dict(_targets(plan, storey)), bubbles)


def outline(shapes: Iterable[Shape]) -> str:
    """As a path of the board, whose y runs downwards."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(list(shapes) or [shapely.Polygon()])))
    return "".join("M" + "L".join(f"{x:.0f} {-y:.0f}" for x, y in ring.coords) + "Z" for ring in rings)


def kept_open(plan: Plan) -> list[str]:
    """The bays that could take a wall, and may not."""
    return [bay.id for bay in plan.bays if bay.infill.keep and not bay.has_strong_wall]


def place_of(finding: Finding, plan: Plan | None) -> tuple[int | None, list[str]]:
    """Its storey, and the parts that it concerns: those that it names, or else its line's or its direction's bays."""
    values, named = finding.values, re.match(r"(\d)F/", finding.subject or "")
    storey = values.get("storey") or (named and int(named[1]))
    if plan is None:
        return storey, []
    names = [finding.subject] if finding.subject else values.get("ids", ())
    if parts := [owner for name in names if (owner := owner_of(str(name), plan.parts))]:
        return plan.parts[parts[0]].storey, parts
    bays = [bay for bay in plan.bays if bay.storey == storey]
    lines = [bay.id for bay in bays if bay.line in (values.get("line"), *values.get("lines", ()))]
    return storey, lines or [bay.id for bay in bays if bay.direction == values.get("direction")]


def area_of(finding: Finding, plan: Plan, storey: int) -> list[Shape]:
    """A subject such as 1F/X1-Y1~X2-Y3 is a stretch of the plan, and no part."""
    if named := re.fullmatch(rf"{storey}F/([^/]+)~([^/]+)", finding.subject or ""):
        with suppress(CellError):
            return [shapely.box(*hull(map(plan.grid.point, named.groups())))]
    return []


def _whole(sheet: Sheet, name: str) -> Scene:
    shapes: dict[str, list[Box]] = {}
    for shape in sheet.shapes:
        if shape.part and not isinstance(shape, Text):
            shapes.setdefault(shape.part, []).append(bounds_of([shape]))

    def in_mm(boxes: list[Box]) -> Box:
        return hull((box[at] * sheet.scale, box[at + 1] * sheet.scale) for box in boxes for at in (0, 2))

    targets = {part: shapely.box(*in_mm(boxes)) for part, boxes in shapes.items()}
    return Scene(sheet, in_mm([grown(sheet.bounds, 4)]), name, targets=targets)


def _targets(plan: Plan, storey: int) -> Iterator[tuple[str, Shape]]:
    for column in plan.columns_of(storey):
        yield column.id, shapely.box(*around(column.at_mm, column.width_mm, column.depth_mm))
    for bay in plan.bays:
        if bay.storey == storey:
            sides = bay.length_mm - _BAY_MM, 2 * _BAY_MM
            yield bay.id, shapely.box(*around(bay.centre_mm, *sides[:: 1 if bay.direction == "X" else -1]))
    top = len(plan.heights_mm)
    yield from ((floor.id, floor.shape) for floor in plan.floors if min(floor.storey, top) == storey)
    for roof in plan.roofs:
        if roof.storey == storey:
            yield roof.id, roof.corners if roof.outline.is_empty else roof.outline

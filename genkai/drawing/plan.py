"""The plan of one storey of a building (伏図)."""

from collections.abc import Iterator
from functools import partial

import shapely

from genkai.building.plan import ALONG, Bay, Column, Floor, Plan, Roof
from genkai.building.plan import Shape as Geometry
from genkai.common.text import Lang
from genkai.drawing.canvas import Canvas, Place, Tag
from genkai.drawing.dimensions import draw_grid, name_room, oriented, spread
from genkai.drawing.overlay import Flags, Overlay, StoreyResult
from genkai.drawing.paper import apart, finish, fit
from genkai.drawing.roofs import Form
from genkai.drawing.shapes import Box, Line, Shape, Sheet, Text, around, grown, hull, middle, rectangle, shortened
from genkai.drawing.symbols import (
    Kinds,
    bay_symbol,
    column_symbol,
    draw_centres,
    line_sample,
    plan_sample,
    ring_radius,
)
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.surfaces import SHAPES

_MARGINS = (44.0, 40.0)
_WALL_MM = 100.0  # a symbol's width, not the wall's own
_LEAST_WALL = 1.2


def plan_sheet(plan: Plan, storey: int, lang: Lang, overlay: Overlay | None = None, *, below: bool = False) -> Sheet:
    """It needs no diagnosis, and no more of a building than its grid. ``below`` shows the storey under it faintly."""
    return StoreyPlan(plan, storey, lang, overlay or Overlay()).sheet(below=below)


def screen_plan(plan: Plan, storey: int, lang: Lang, overlay: Overlay, scale: float) -> tuple[Sheet, Sheet]:
    """At any scale and with no frame: the drawing, and apart from it its legend and notes."""
    drawing = StoreyPlan(plan, storey, lang, overlay, scale)
    return apart(drawing.canvas, drawing.sheet(below=True).title)


def extent_mm(plan: Plan) -> Box:
    """Of all storeys, so that their drawings can be laid on one another."""
    xs, ys = (lines.values() for lines in plan.grid.lines)
    shapes = [*(roof.outline for roof in plan.roofs), *(floor.shape for floor in plan.floors)]
    corners = [corner for shape in shapes if not shape.is_empty for corner in (shape.bounds[:2], shape.bounds[2:])]
    return hull([(min(xs), min(ys)), (max(xs), max(ys)), *corners, *(it.at_mm for it in plan.columns.values())])


def roof_name(canvas: Canvas, plan: Plan, roof: Roof) -> str:
    """A shed is a 下屋 under a higher storey, and a 片流れ on top."""
    names = SHAPES.label(roof.row.shape).text(canvas.lang).split("・")
    slope = f" {10 * roof.row.slope:.3g}/10" if roof.row.slope else ""
    return names[-1 if roof.storey < len(plan.heights_mm) else 0] + slope


class StoreyPlan:
    def __init__(self, plan: Plan, storey: int, lang: Lang, overlay: Overlay, scale: float | None = None) -> None:
        self.plan, self.storey, self.overlay = plan, storey, overlay
        extent = extent_mm(plan)
        across, up = (name_room(lines) for lines in plan.grid.lines[::-1])
        self.paper = fit(extent, (_MARGINS[0] + across, _MARGINS[1] + up))
        self.canvas = canvas = Canvas(scale or self.paper.scale, lang)
        self._reach = grown(canvas.box(extent), 3)
        self._kinds, self._flags = Kinds(canvas, plan, overlay), Flags(canvas, overlay, plan.parts)
        self.boxes: dict[str, Box] = {}
        """What each column's symbol takes."""

    def sheet(self, *, below: bool) -> Sheet:
        self.draw_frame()
        self.draw_floors()
        self.draw_roofs()
        if below:
            self.draw_below()
        self.draw_results()
        return self.finish(self.canvas.word("plan_title", storey=self.storey))

    def draw_frame(self) -> None:
        """The grid, the columns and the bays."""
        columns = self.plan.columns_of(self.storey)
        for axis, lines in enumerate(self.plan.grid.lines):
            reach = self._reach[1 - axis], self._reach[3 - axis]
            draw_grid(self.canvas, axis, lines, (column.at_mm[axis] for column in columns), reach)
        for column in columns:
            self._column(column)
        for bay in self.plan.bays:
            if bay.storey == self.storey:
                self._bay(bay)
        self._kinds.explain(plan_sample, is_plan=True)

    def draw_floors(self) -> None:
        canvas, plan = self.canvas, self.plan
        own = [floor for floor in plan.floors if floor.storey == self.storey]
        attics = [floor for floor in plan.floors if floor.storey - 1 == self.storey == len(plan.heights_mm)]
        for style, floors in (("floor", own), ("attic", attics)):
            for floor in floors:
                canvas.area(style, floor.shape, floor.id)
                canvas.explain(style, partial(_swatch, style))
                self._flag_surface(floor, floor.shape, self._room(floor.shape), "inside")
        # A ground floor weighs on nothing, and is often left out.
        if self.storey in plan.storeys and (own or self.storey > 1):
            bare = shapely.difference(plan.enclosed(self.storey), shapely.union_all([floor.shape for floor in own]))
            for piece in shapely.get_parts(bare):
                if piece.area > piece.length * SHORTEST_BAY_MM:
                    self._void(piece)
        for name, zone in plan.zones.items():
            canvas.area("zone", shapely.buffer(zone, -2.5 * canvas.scale, join_style="mitre"))
            canvas.tags.append(Tag(shortened(name, "aside", 24), "aside", self._room(zone), "inside"))
            canvas.explain("zone", line_sample("zone"))

    def draw_roofs(self) -> None:
        canvas = self.canvas
        for roof in (roof for roof in self.plan.roofs if roof.storey == self.storey):
            canvas.area("eaves", roof.outline, roof.id)
            canvas.explain("eaves", line_sample("eaves"))
            for crease in Form.of(roof).creases():
                canvas.line("ridge", map(canvas.at, crease), roof.id)
                canvas.explain("ridge", line_sample("ridge"))
            self._name_roof(roof)

    def draw_below(self) -> None:
        canvas, plan, storey = self.canvas, self.plan, self.storey - 1
        for roof in (roof for roof in plan.roofs if roof.storey == storey):
            canvas.area("below", roof.outline)
        for bay in (bay for bay in plan.bays if bay.storey == storey):
            ends = canvas.at(bay.start_mm), canvas.at(bay.end_mm)
            canvas.add(rectangle("below_wall", self._wall_box(bay)) if bay.wall else Line("below", ends))
        for column in plan.columns_of(storey):
            canvas.add(rectangle("below_wall", self._column_box(column)))
            canvas.explain("below", lambda box: [rectangle("below_wall", around(middle(box), 10, 1.4))], storey=storey)

    def draw_results(self) -> None:
        """The centres, and at the far end of each line its strength and its trouble."""
        canvas, result = self.canvas, self.overlay.storeys.get(self.storey, StoreyResult())
        draw_centres(canvas, result.weight_centre_mm, result.rigidity_centre_mm)
        for direction, along in ALONG.items():
            lines = sorted((it for it in result.lines if it.direction == direction), key=lambda it: it.position_mm)
            start, length = self._reach[along + 2], self._reach[3 - along] - self._reach[1 - along]
            lines = [line for line in lines if line.findings or 3 * len(lines) < length]
            for line, place in zip(lines, spread([it.position_mm / canvas.scale for it in lines], 3), strict=True):
                at = line.position_mm / canvas.scale
                if abs(place - at) > 0.5:  # a level leader would read as a minus sign
                    canvas.add(Line("slope", (oriented(along, start - 2, at), oriented(along, start, place))))
                words = f"{line.shear_kn:.1f} {self._flags.signs(line.findings)}".strip()
                style = "trouble_tag" if line.findings else "figure"
                canvas.write(Text(style, oriented(along, start + 0.8, place), words, anchor="start", angle=90 * along))
        canvas.notes += [canvas.word("line_shears")] * bool(result.lines) + list(result.notes)
        canvas.alarms += result.alarms

    def finish(self, title: str) -> Sheet:
        self._flags.explain()
        return finish(self.canvas, self.paper, title, self.overlay.name)

    def _column_box(self, column: Column) -> Box:
        return self.canvas.box(around(column.at_mm, column.width_mm, column.depth_mm))

    def _wall_box(self, bay: Bay) -> Box:
        axis, scale = ALONG[bay.direction], self.canvas.scale
        first, last = (self._column_box(self.plan.columns[name]) for name in bay.columns)
        across, half = bay.position_mm / scale, max(_LEAST_WALL, _WALL_MM / scale) / 2
        low, high = sorted((first[axis + 2], last[axis]))
        return (*oriented(axis, low, across - half), *oriented(axis, high, across + half))

    def _column(self, column: Column) -> None:
        canvas, box = self.canvas, self._column_box(column)
        canvas.add(*column_symbol(box, column.is_through, column.id))
        if column.is_through:
            box = around(middle(box), 2 * ring_radius(box), 2 * ring_radius(box))
        canvas.solid.add(box)
        self.boxes[column.id] = box
        if column.id in self._flags:
            self._flags.flag(column.id, box, "corner", is_filled=True)
            box = grown(box, 1)
        if label := self._kinds.column_label(column):
            canvas.tags.append(Tag(label, "tag", box, "corner", column.id, is_needed=column.decay != "none"))

    def _bay(self, bay: Bay) -> None:
        canvas, axis, box = self.canvas, ALONG[bay.direction], self._wall_box(bay)
        kinds = self._kinds.of_bay(bay)
        if set(kinds) <= {"lintel", "tie"}:
            kinds.append("open")
        for kind in kinds:
            canvas.add(*bay_symbol(kind, box, axis, bay.id))
        if "lintel" in kinds or "tie" in kinds:
            dx, dy = oriented(axis, 0, 0.9)
            box = box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy
        canvas.add(rectangle("target", box, bay.id))
        canvas.solid.add(box)
        if bay.id in self._flags:
            dx, dy = oriented(axis, min(1.3, (box[axis + 2] - box[axis]) / 2), 0)  # clear of its columns
            inner = box[0] + dx, box[1] + dy, box[2] - dx, box[3] - dy
            self._flags.flag(bay.id, inner, "side", is_filled=True)
            box = grown(inner, 1)
        signs, sizes = self._kinds.bay_labels(bay)
        if names := self.overlay.names.get(bay.id):
            canvas.tags.append(Tag(" ".join(names), "tag", box, "side", bay.id, 90 * axis, is_needed=True))
        if words := signs + sizes:
            canvas.tags.append(Tag(" ".join(words), "tag", box, "side", bay.id, 90 * axis, bool(signs)))

    def _void(self, piece: Geometry) -> None:
        canvas, box = self.canvas, self._room(piece)
        words = canvas.word("void" if self.storey > 1 else "no_floor")
        canvas.tags.append(Tag(words, "aside", box, "inside", angle=90 * (box[2] - box[0] < min(14, box[3] - box[1]))))
        if self.storey > 1:
            x0, y0, x1, y1 = piece.bounds
            cross = shapely.linestrings([[(x0, y0), (x1, y1)], [(x0, y1), (x1, y0)]])
            for line in shapely.get_parts(shapely.intersection(cross, piece)):
                if line.length:
                    canvas.line("void", map(canvas.at, line.coords))

    def _name_roof(self, roof: Roof) -> None:
        """Along its lowest eaves, with an arrow down the slope."""
        if roof.outline.is_empty:
            return
        canvas, along, box = self.canvas, ALONG[roof.ridge], self.canvas.box(roof.outline.bounds)
        (low, high), room = roof.span_mm, self._room(roof.outline)
        is_up = roof.top_mm == low or (roof.top_mm != high and box[1 - along] >= low / canvas.scale)
        edge = box[3 - along if is_up else 1 - along]
        arrow = "" if roof.top_mm is None or not roof.row.slope else ("↓↑", "↑↓")[along][is_up]
        strip = (*oriented(along, room[along], edge), *oriented(along, room[along + 2], edge))
        canvas.tags.append(
            Tag(f"{roof_name(canvas, self.plan, roof)} {arrow}".strip(), "aside", strip, "side", roof.id, 90 * along)
        )
        self._flag_surface(roof, roof.outline, grown(strip, 0.4), "side")

    def _flag_surface(self, part: Floor | Roof, shape: Geometry, box: Box, place: Place) -> None:
        def outline(style: str) -> list[Shape]:
            inset = (2.2 * isinstance(part, Floor) + 0.8 * (style != "new")) * self.canvas.scale
            inner = shapely.buffer(shape, -inset, join_style="mitre")
            self.canvas.area(style, shape if inner.is_empty else inner, part.id)
            return []

        if part.id in self._flags:
            self._flags.flag(part.id, box, place, outline)

    def _room(self, shape: Geometry) -> Box:
        """A box that lies within a shape, for its label."""
        x0, y0, x1, y1 = shape.bounds
        if shape.area < 0.99 * (x1 - x0) * (y1 - y0):
            radius = shapely.maximum_inscribed_circle(shape, SHORTEST_BAY_MM)
            x0, y0, x1, y1 = around(radius.coords[0], 2 * radius.length, 2 * radius.length)
        return self.canvas.box((x0, y0, x1, y1))


def _swatch(style: str, box: Box) -> Iterator[Shape]:
    yield rectangle(style, box)

"""The elevation of one line of a building (軸組図), seen with its coordinate rising to the right."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import accumulate

import shapely

from genkai.building.plan import ALONG, Bay, Column, Plan, Roof
from genkai.common.text import Lang, printable
from genkai.drawing.canvas import Canvas, Tag
from genkai.drawing.dimensions import draw_chain, draw_grid, oriented, spread
from genkai.drawing.overlay import Flags, Overlay
from genkai.drawing.paper import apart, finish, fit
from genkai.drawing.plan import extent_mm, roof_name
from genkai.drawing.roofs import Form, seat_mm
from genkai.drawing.shapes import (
    Box,
    Line,
    Point,
    Polygon,
    Shape,
    Sheet,
    Text,
    around,
    grown,
    hatch,
    hull,
    middle,
    rectangle,
)
from genkai.drawing.symbols import Kinds, line_sample, panel_pattern

_MARGINS = (45.0, 34.0)
# The file does not give these sizes, and the sheet says so.
_BEAM_MM, _SILL_MM, _TRIM_MM, _RAIL_MM, _ROOFING_MM, _FOOTING_MM = 180.0, 120.0, 60.0, 100.0, 130.0, 240.0
_DOOR_MM, _TIE_MM = 1900.0, 330.0


def lines_with_bays(plan: Plan) -> list[str]:
    """The X lines and then the Y lines, each in the order of their names."""
    places = {bay.line: (1 - ALONG[bay.direction], bay.position_mm) for bay in plan.bays}
    return sorted(places, key=lambda name: (places[name][0], plan.grid.senses[places[name][0]] * places[name][1]))


def elevation_sheet(plan: Plan, line: str, lang: Lang, overlay: Overlay | None = None) -> Sheet:
    """``line`` is one of ``lines_with_bays``. All lines have one scale."""
    drawing = _Elevation(plan, line, lang, overlay or Overlay())
    canvas = drawing.draw()
    return finish(canvas, drawing.paper, elevation_title(canvas, line), drawing.overlay.name)


def elevation_canvas(plan: Plan, line: str, lang: Lang, overlay: Overlay, scale: float | None = None) -> Canvas:
    """With its labels placed, and no sheet around it."""
    canvas = _Elevation(plan, line, lang, overlay, scale).draw()
    canvas.place_tags()
    return canvas


def elevation_title(canvas: Canvas, line: str) -> str:
    return canvas.word("elevation_title", line=printable(line).removesuffix("通り"))


def screen_elevation(plan: Plan, line: str, lang: Lang, overlay: Overlay) -> tuple[Sheet, Sheet]:
    """With no frame: the drawing, and apart from it its legend."""
    canvas = elevation_canvas(plan, line, lang, overlay)
    return apart(canvas, elevation_title(canvas, line))


class _Elevation:
    def __init__(self, plan: Plan, line: str, lang: Lang, overlay: Overlay, scale: float | None = None) -> None:
        if not (bays := [bay for bay in plan.bays if bay.line == line]):
            raise ValueError(f"no bay stands on the line {line!r}")
        self.plan, self.bays, self.overlay = plan, bays, overlay
        self.axis, self.position = ALONG[bays[0].direction], bays[0].position_mm
        self.columns = [it for it in plan.columns.values() if it.at_mm[1 - self.axis] == self.position]
        self.levels = [0.0, *accumulate(plan.heights_mm)]
        self.seats = {roof: seat_mm(plan, roof) for roof in plan.roofs}
        self.ground = -max(_FOOTING_MM if overlay.ground_mm is None else overlay.ground_mm, 0)
        top = max([self.levels[-1], *(seat + roof.rise_mm for roof, seat in self.seats.items())])
        extent = extent_mm(plan)
        papers = [fit((extent[axis], self.ground, extent[axis + 2], top + _ROOFING_MM), _MARGINS) for axis in (0, 1)]
        self.paper = replace(papers[self.axis], scale=scale or max(paper.scale for paper in papers))
        left, right = extent[self.axis :: 2]
        self.canvas = canvas = Canvas(self.paper.scale, lang)
        self.span = left / canvas.scale - 6, right / canvas.scale + 3
        self.kinds, self.flags = Kinds(canvas, plan, overlay), Flags(canvas, overlay, plan.parts)

    def draw(self) -> Canvas:
        canvas = self.canvas
        for column in self.columns:
            self._column(column)
        for bay in self.bays:
            self._bay(bay)
        self._beams()
        self.kinds.explain(_sample, is_plan=False)
        self._base()
        ridge = max((top for roof in self.plan.roofs for top in self._roof(roof)), default=(0, ""))
        storeys = max(part.storey for part in (*self.bays, *self.columns))
        self._levels(storeys, *ridge)
        top = max(self.levels[storeys], ridge[0]) + _ROOFING_MM
        reach = min(self.ground, -_FOOTING_MM) / canvas.scale - 2, top / canvas.scale + 2
        draw_grid(canvas, 0, self.plan.grid.lines[self.axis], (it.at_mm[self.axis] for it in self.columns), reach)
        self.flags.explain()
        canvas.notes.append(canvas.word("schematic"))
        return canvas

    def _faces(self, column: Column) -> tuple[float, float]:
        half = column.sides_mm(self.bays[0].direction)[0] / 2
        return column.at_mm[self.axis] - half, column.at_mm[self.axis] + half

    def _column(self, column: Column) -> None:
        canvas, (left, right), base = self.canvas, self._faces(column), self.levels[column.storey - 1]
        top = self.levels[column.storey] if column.above else base + self.plan.column_height_mm(column)
        box = canvas.box((left, base, right, top))
        canvas.add(rectangle("through_post" if column.is_through else "post", box, column.id))
        canvas.solid.add(box)
        if not column.is_through:
            for level in {
                base + self.plan.frame_height_mm(bay) for bay in self.plan.bays_at(column.id, "YX"[self.axis])
            }:
                end = canvas.box(around((column.at_mm[self.axis], level), right - left, _BEAM_MM))
                cross = (end[:2], end[2:], (end[0], end[3]), (end[2], end[1]))
                canvas.add(rectangle("beam_end", end), Line("thin", cross))
        if column.id in self.flags:
            inset, third = min(1.4, (box[3] - box[1]) / 4), (box[3] - box[1]) / 3
            frame = (box[0] - 0.8, box[1] + inset, box[2] + 0.8, box[3] - inset)
            canvas.solid.add(grown(frame, 0.6))
            foot = grown((*frame[:3], frame[1] + third), 0.6)  # the middle is for the labels of its bays
            self.flags.flag(column.id, foot, "side", partial(_framed, frame, column.id))
            box = grown(box, 1.4)
        if label := self.kinds.column_label(column):
            canvas.tags.append(Tag(label, "tag", box, "side", column.id, 90, column.decay != "none"))

    def _bay(self, bay: Bay) -> None:
        canvas, infill, base = self.canvas, bay.infill, self.levels[bay.storey - 1]
        first, last = (self._faces(self.plan.columns[name]) for name in bay.columns)
        (left, right), height = sorted((first[1], last[0])), self.plan.frame_height_mm(bay)

        def between(low: float, high: float) -> Box:
            return canvas.box((left, base + low, right, base + high))

        def member(style: str, level: float, depth: float) -> None:
            box = between(level - depth / 2, level + depth / 2)
            canvas.add(rectangle(style, box, bay.id))
            canvas.solid.add(box)

        whole, sill, head = between(0, height), infill.waist_mm or 0, height - (infill.hanging_mm or 0)
        faces = {"hanging": between(head, height), "transom": between(head, height), "waist": between(0, sill)}
        canvas.add(rectangle("target", whole, bay.id))
        for kind in self.kinds.of_bay(bay):
            if kind == "rails":
                for index in range(1, infill.rails + 1):
                    member("timber", sill + (head - sill) * index / (infill.rails + 1), _RAIL_MM)
            elif kind == "lintel":
                member("joint_beam", head if infill.hanging_mm else min(_DOOR_MM, 0.75 * height), infill.lintel_mm or 0)
            elif kind == "tie":
                member("joint_beam", _TIE_MM, infill.tie_mm or 0)
            elif kind != "open":
                canvas.add(*_face(kind, faces.get(kind, whole), bay.id))
            if kind in faces:
                member("timber", sill if kind == "waist" else head, _TRIM_MM)
                if infill.post:
                    post = around(middle(faces[kind]), _RAIL_MM / canvas.scale, faces[kind][3] - faces[kind][1])
                    canvas.add(rectangle("timber", post, bay.id))
                    canvas.solid.add(post)
        inside = between(_BEAM_MM / 2, height - _BEAM_MM / 2)
        if bay.id in self.flags:
            self.flags.flag(bay.id, inside, "inside")
        for words, is_needed in zip(self.kinds.bay_labels(bay), (True, False), strict=True):
            if words:
                is_narrow = inside[2] - inside[0] < 9
                text = (" " if is_narrow else "\n").join(words)
                canvas.tags.append(Tag(text, "tag", inside, "inside", bay.id, 90 * is_narrow, is_needed))

    def _beams(self) -> None:
        """Over every bay, and under it the sill or the floor's beam. Those that meet are one timber."""
        beams = []
        for bay in self.bays:
            columns = [self.plan.columns[name] for name in bay.columns]
            left, right, base = self._faces(columns[0])[0], self._faces(columns[1])[1], self.levels[bay.storey - 1]
            members = [(base + self.plan.frame_height_mm(bay), _BEAM_MM)]
            if all(column.base != "stone" for column in columns):
                members.append((base, _BEAM_MM if bay.storey > 1 else _SILL_MM))
            beams += [shapely.box(left, level - depth / 2, right, level + depth / 2) for level, depth in members]
        self.canvas.area("beam", shapely.union_all(beams))
        for beam in beams:
            self.canvas.solid.add(self.canvas.box(beam.bounds))

    def _base(self) -> None:
        canvas, low = self.canvas, min(self.ground, -_SILL_MM)
        feet = {column.id: column for column in self.columns if column.storey == 1}
        on_sill = [[it.id] for it in feet.values() if it.base != "stone"]
        on_sill += [[*bay.columns] for bay in self.bays if all([name] in on_sill for name in bay.columns)]
        strips = [(self._faces(feet[it[0]])[0] - 40, self._faces(feet[it[-1]])[1] + 40) for it in on_sill]
        if strips:
            canvas.area("footing", shapely.union_all([shapely.box(left, low, right, 0) for left, right in strips]))
            canvas.explain("sill", _sill)
        for column in (column for column in feet.values() if column.base == "stone"):
            left, right = self._faces(column)
            canvas.add(*_stone(canvas.box((left - 150, low, right + 150, 0)), column.id))
            canvas.explain("stone", lambda box: _stone(around(middle(box), 5, 2.4)))
        if feet:
            canvas.add(Line("ground", tuple((at, self.ground / canvas.scale) for at in self.span)))

    def _roof(self, roof: Roof) -> Iterator[tuple[float, str]]:
        """Draws its section, its gable and what rises beyond. Yields the level of its top, and the name of that."""
        canvas, form, seat = self.canvas, Form.of(roof), self.seats[roof]
        # Where it only abuts the wall of a higher storey, the wall is what the line cuts.
        walls = shapely.MultiLineString([(bay.start_mm, bay.end_mm) for bay in self.bays if bay.storey > roof.storey])
        if roof.outline.is_empty or not (sections := list(form.section(self.axis, self.position, walls))):
            return
        depth, is_along = max(_ROOFING_MM, roof.row.thickness_mm or 0), form.along == self.axis

        def raised(points: list[Point], by: float) -> list[Point]:
            return [canvas.at((at, seat + _BEAM_MM / 2 + height + by)) for at, height in points]

        bands = [(*raised(section, 0), *raised(section, depth)[::-1]) for section in sections]
        for band in bands:
            canvas.add(Polygon("roof", band, roof.id))
            canvas.solid.add_line(band, 0.2)
        canvas.explain("roof_section", lambda box: [rectangle("roof", around(middle(box), 10, 1.3))])
        cut, skyline = max(height for section in sections for _, height in section), form.skyline(self.axis)
        if any(height > cut + 1 for _, height in skyline):
            ends = [(skyline[0][0], sections[0][0][1]), *skyline, (skyline[-1][0], sections[-1][-1][1])]
            canvas.line("eaves", raised(ends if is_along else skyline, depth), roof.id)
            canvas.explain("roof_beyond", line_sample("eaves"))
        if not shapely.intersection(walls, roof.corners).length:
            self._gables(form, seat)
        left, _, right, top = hull(point for band in bands for point in band)
        spot = around(((left + right) / 2, top), min(max(right - left, 16), 36), 0.6)
        canvas.tags.append(Tag(roof_name(canvas, self.plan, roof), "aside", spot, "side", roof.id))
        if roof.id in self.flags:
            self.flags.flag(roof.id, spot, "side", lambda style: [Polygon(style, band, roof.id) for band in bands])
        if skyline:
            yield seat + roof.rise_mm, "level_ridge"
        elif roof.row.shape == "shed" and not is_along:
            yield seat + min(cut, roof.rise_mm), "level_high"

    def _gables(self, form: Form, seat: float) -> None:
        """One in full where it stands on the line, or both in section."""
        roof, canvas, base = form.roof, self.canvas, seat + _BEAM_MM / 2
        if form.hipped or roof.top_mm is None or roof.row.shape == "pent" or roof.row.gable_specs == ():
            return
        (low, high), style = roof.span_mm, "mud_face" if roof.row.gable_specs is None else "light"
        shapes = []
        if form.along == self.axis:
            if (
                height := form.height(oriented(self.axis, form.ends[0], self.position))
            ) > 1 and low <= self.position <= high:
                boxes = [(end - _TRIM_MM, base, end + _TRIM_MM, base + height) for end in form.ends]
                shapes = [rectangle(style, canvas.box(box), roof.id) for box in boxes]
        elif self.position in form.ends and roof.rise_mm:
            corners = ((low, base), (high, base), (roof.top_mm, base + roof.rise_mm))
            shapes = [Polygon(style, tuple(map(canvas.at, corners)), roof.id)]
        if shapes:
            canvas.add(*shapes)
            canvas.explain("gable", lambda box: [Polygon(style, (box[:2], (box[2], box[1]), (middle(box)[0], box[3])))])

    def _levels(self, storeys: int, ridge: float, key: str) -> None:
        canvas, (left, right) = self.canvas, self.span
        levels = {self.ground: "GL"} if self.overlay.ground_mm else {}
        levels[0.0] = canvas.word("level_base")
        for storey in range(1, storeys + 1):
            levels[self.levels[storey]] = canvas.word("level_top", storey=storey)
        if ridge > self.levels[storeys] + 1:
            levels[round(ridge)] = canvas.word(key)
        places = spread([level / canvas.scale for level in levels], 5.4)
        for (level, name), place in zip(levels.items(), places, strict=True):
            at = level / canvas.scale
            canvas.line("grid", ((left - 9, at), (right, at)))
            canvas.add(Line("thin", ((left - 9, at), (left - 12, place), (left - 28, place))))
            canvas.write(Text("figure", (left - 28, place + 1.5), f"▽{name}", anchor="start"))
            if level > 0:
                canvas.write(Text("note", (left - 25.7, place - 1.4), f"{level:+,.0f}", anchor="start"))
        draw_chain(canvas, 1, list(levels), left - 3)
        if len(levels) > 2:
            draw_chain(canvas, 1, [min(levels), max(levels)], left - 8)


def _framed(box: Box, part: str, style: str) -> list[Shape]:
    """A measure's frame goes outside that of trouble."""
    return [rectangle(style, grown(box, 0.6 * (style == "new")), part)]


def _face(kind: str, box: Box, part: str | None = None) -> Iterator[Shape]:
    if kind.startswith("panel"):
        yield rectangle("panel", box, part)
        yield from panel_pattern(kind, "face_pattern", box, 1.6, part)
    elif kind == "light":
        yield rectangle("light", box, part)
        yield from hatch("face_pattern", box, 0, 1.6, part)
    else:
        yield rectangle("mud_face", box, part)
    if kind == "transom":
        opening = around(middle(box), 0.8 * (box[2] - box[0]), 0.5 * (box[3] - box[1]))
        yield rectangle("light", opening, part)
        yield from hatch("pattern", opening, 90, 0.8, part)


def _sample(kind: str, box: Box) -> Iterator[Shape]:
    (left, bottom, right, top), (_, y) = box, middle(box)
    if kind in ("column", "through"):
        yield rectangle("post" if kind == "column" else "through_post", around(middle(box), 1.4, top - bottom))
    elif kind in ("mud", "light", "transom") or kind.startswith("panel"):
        yield from _face(kind, box)
    else:
        yield rectangle("pattern", box)
        bands = {"hanging": (y, top), "waist": (bottom, y), "lintel": (y, y + 1), "tie": (bottom + 0.4, y - 0.3)}
        low, high = bands.get(kind, (y - 0.4, y + 0.4))
        style = "timber" if kind == "rails" else "joint_beam" if kind in ("lintel", "tie") else "mud_face"
        yield rectangle(style, (left, low, right, high))


def _stone(box: Box, part: str | None = None) -> Iterator[Shape]:
    left, bottom, right, top = box
    cut, shoulder = (right - left) / 6, (bottom + top) / 2
    points = ((left, bottom), (right, bottom), (right - cut / 3, shoulder), (right - cut, top), (left + cut, top))
    yield Polygon("footing", (*points, (left + cut / 3, shoulder)), part)


def _sill(box: Box) -> Iterator[Shape]:
    yield rectangle("footing", (*box[:3], middle(box)[1]))
    yield rectangle("beam", (box[0], middle(box)[1], box[2], box[3] - 0.4))

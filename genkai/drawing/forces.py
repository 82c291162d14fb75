"""The take-down on a plan: tributary areas (負担領域) in colours, and each member's force."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import shapely

from genkai.building.plan import Plan
from genkai.common.text import Lang, printable, say
from genkai.drawing.canvas import Canvas, Tag
from genkai.drawing.dimensions import oriented
from genkai.drawing.overlay import Overlay
from genkai.drawing.paper import finish, fit
from genkai.drawing.plan import StoreyPlan
from genkai.drawing.shapes import Box, Circle, Line, Shape, Sheet, Text, around, grown, hull, middle, rectangle
from genkai.drawing.styles import AREAS, STYLES
from genkai.drawing.symbols import line_sample
from genkai.gravity.takedown.result import MemberForce, RegionAreas, TakeDown
from genkai.house.framing import MEMBER_KINDS, POSTS, REGION_KINDS

_LINES = {
    "wall": "bearing_wall",
    "beam": "girder",
    "lintel": "header",
    "gable": "gable_wall",
    "inner_wall": "inner_wall",
    "outer_wall": "outer_wall",
    "hanging_wall": "hanging_wall",
}
_UPRIGHT = ("wall", "column", "floor_post")
_LABELS_ON_A4 = 100
_MOST_LABELS = 600
"""More than this cannot be read on one sheet."""
_LEAST_SCALE_FOR_AREAS = 120


def levels_of(result: TakeDown) -> list[int]:
    """From the top down. Level n is the floor of storey n with what carries it; level 1 is the sill."""
    return sorted({one.region.storey for one in result.regions} | set(map(_level, result.members)) | {1}, reverse=True)


def forces_sheet(result: TakeDown, level: int, lang: Lang) -> Sheet:
    regions = [one for one in result.regions if one.region.storey == level]
    members = [one for one in result.members if _level(one) == level or (level == 1 and one.is_on_ground)]
    title = say("takedown.plan_sill" if level == 1 else "takedown.plan_level", lang, below=level - 1)
    if result.plan:
        overlay = Overlay(result.house.name or "", result.findings)
        return _of_building(result.plan, max(1, level - 1), lang, overlay, regions, members).finish(title)
    points = [corner for one in result.regions for corner in one.region.outline_mm]
    extent = hull(
        [*points, *(end for one in result.members for end in (one.member.start_mm, one.member.end_mm) if end)]
    )
    labelled = [one for one in members if one.member.kind in ("wall", "beam", "lintel", *POSTS)]
    is_crowded = len(labelled) > _MOST_LABELS
    paper = fit(extent, (24, 18), 1.3 * math.sqrt(max(1, min(len(labelled), _MOST_LABELS) / _LABELS_ON_A4)))
    canvas = Canvas(paper.scale, lang)
    _fill_areas(canvas, regions)
    _draw_members(canvas, members)
    for one in regions:
        style = "own_region" if one.region.kind == "user" else "region"
        canvas.area(style, shapely.Polygon(one.region.corners_mm), one.region.id)
        canvas.legend[REGION_KINDS.label(one.region.kind).text(lang)] = line_sample(style)
    _rulers(canvas, grown(canvas.box(extent), 6))
    if not is_crowded:
        canvas.tags += [_tag(canvas, it) for it in sorted(labelled, key=lambda it: it.member.kind not in _UPRIGHT)]
    canvas.notes.append(say("takedown.plan_crowded" if is_crowded else "takedown.plan_note", lang))
    return finish(canvas, paper, title, result.house.name or "")


def _of_building(
    plan: Plan,
    storey: int,
    lang: Lang,
    overlay: Overlay,
    regions: Sequence[RegionAreas],
    members: Sequence[MemberForce],
) -> StoreyPlan:
    drawing = StoreyPlan(plan, storey, lang, overlay)
    drawing.draw_frame()
    canvas, areas = drawing.canvas, _fill_areas(drawing.canvas, regions)
    has_room = canvas.scale <= _LEAST_SCALE_FOR_AREAS
    for one in members:
        area = f"\n({areas[one.id]:.2f})" if has_room and one.id in areas else ""
        canvas.tags.append(Tag(f"{one.axial_kn:z.1f}{area}", "tag", drawing.boxes[one.id], "corner", one.id, 0, True))
    canvas.notes += [canvas.word("forces"), *[canvas.word("areas")] * (has_room and bool(areas))]
    return drawing


def _level(one: MemberForce) -> int:
    """A plan looks down on a floor, and shows the walls and columns under it."""
    is_in_floor = one.member.kind in ("beam", "strut", "gable", "floor_post")
    return one.member.storey + (not is_in_floor)


def _fill_areas(canvas: Canvas, regions: Sequence[RegionAreas]) -> dict[str, float]:
    """Neighbours differ in colour. Returns each member's area in m²."""
    parts: dict[str, list[Any]] = {}
    for one in [one for one in regions if one.region.kind != "user"] or regions:
        for area in one.areas:
            parts.setdefault(area.member.id, []).extend(area.shapes)
    shapes = {name: shapely.union_all(pieces) for name, pieces in parts.items()}
    tree = shapely.STRtree(list(shapes.values()))
    styles: list[str] = []
    for index, (name, shape) in enumerate(shapes.items()):
        used = [styles[other] for other in tree.query(shape, "dwithin", 1).tolist() if other < index]
        styles.append(min(AREAS, key=used.count))
        canvas.area(styles[-1], shape, name)
    return {name: shape.area / 1e6 for name, shape in shapes.items()}


def _draw_members(canvas: Canvas, members: Sequence[MemberForce]) -> None:
    for kind in (*_LINES, *POSTS):
        rows = [one.member for one in members if one.member.kind == kind]
        for row in rows:
            ends = canvas.at(row.start_mm), canvas.at(row.end_mm or row.start_mm)
            if kind in POSTS:
                canvas.add(*_post(kind, hull(ends), row.id))
            else:
                canvas.add(Line(_LINES[kind], ends, row.id))
            canvas.solid.add_line(ends, 1 if kind in POSTS else STYLES[_LINES[kind]].width / 2)
        if rows:
            sample = partial(_post, kind) if kind in POSTS else line_sample(_LINES[kind])
            canvas.legend[MEMBER_KINDS.label(kind).text(canvas.lang)] = sample


def _post(kind: str, box: Box, part: str | None = None) -> Iterator[Shape]:
    if kind == "column":
        yield rectangle("column", around(middle(box), 2, 2), part)
    else:
        yield Circle("strut" if kind == "strut" else "column", middle(box), 0.6 if kind == "strut" else 0.8, part)


def _tag(canvas: Canvas, one: MemberForce) -> Tag:
    member = one.member
    style = "trouble_tag" if one.axial_kn < 0 else "tag" if member.kind in _UPRIGHT else "beam_tag"
    name, force = printable(member.id)[:16], f"{one.axial_kn:z.1f}"
    (x0, y0), (x1, y1) = ends = canvas.at(member.start_mm), canvas.at(member.end_mm or member.start_mm)
    if member.kind in POSTS:
        return Tag(f"{name}\n{force}", style, grown(hull(ends), 1), "corner", member.id, is_needed=True)
    if min(abs(x1 - x0), abs(y1 - y0)) > 1:  # it runs askew
        return Tag(f"{name}: {force}", style, around(middle(hull(ends)), 1, 1), "corner", member.id, is_needed=True)
    angle = 90 * (abs(y1 - y0) > abs(x1 - x0))
    return Tag(f"{name}: {force}", style, grown(hull(ends), 0.6), "side", member.id, angle, True)


def _rulers(canvas: Canvas, box: Box) -> None:
    """Members have coordinates, and no grid."""
    step = min(size * 10**power for size in (1, 2, 5) for power in range(2, 9) if size * 10**power > 16 * canvas.scale)
    for axis in (0, 1):
        low, high, edge = box[axis], box[axis + 2], box[1 - axis]
        canvas.add(Line("thin", (oriented(axis, low, edge), oriented(axis, high, edge))))
        canvas.write(Text("figure", oriented(axis, (low + high) / 2, edge - 6), f"{'xy'[axis]} (mm)", angle=90 * axis))
        for index in range(math.ceil(low * canvas.scale / step), math.floor(high * canvas.scale / step) + 1):
            at = index * step / canvas.scale
            canvas.add(Line("thin", (oriented(axis, at, edge), oriented(axis, at, edge - 1))))
            canvas.write(Text("figure", oriented(axis, at, edge - 2.7), f"{index * step:,}", angle=90 * axis))

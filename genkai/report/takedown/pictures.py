"""A plan of each level, with its tributary areas coloured and its forces written."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path

from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, printable, say
from genkai.gravity.takedown.line import NEAR_MM
from genkai.gravity.takedown.result import MemberForce, RegionAreas, TakeDown
from genkai.house.framing import MEMBER_KINDS, POSTS, REGION_KINDS, Member, Point

_LINES: dict[str, dict[str, Any]] = {
    "wall": {"color": "#222222", "linewidth": 4.0},
    "beam": {"color": "#7A4A12", "linewidth": 1.6},
    "lintel": {"color": "#7A4A12", "linewidth": 1.6, "linestyle": "--"},
    "gable": {"color": "#222222", "linewidth": 2.6, "linestyle": ":"},
    "inner_wall": {"color": "#777777", "linewidth": 3.0},
    "outer_wall": {"color": "#555555", "linewidth": 4.0},
    "hanging_wall": {"color": "#777777", "linewidth": 3.0, "linestyle": ":"},
}
_MARKS: dict[str, dict[str, Any]] = {
    "column": {"marker": "s", "markersize": 7, "color": "#222222"},
    "strut": {"marker": "o", "markersize": 4, "color": "#7A4A12", "markerfacecolor": "white"},
    "floor_post": {"marker": "o", "markersize": 5, "color": "#222222"},
}
_MOST_LABELS = 600
"""More than this cannot be read on one sheet."""


def drawings(result: TakeDown, lang: Lang) -> dict[str, Drawing]:
    """From the top down. Level n is the floor of storey n with what carries it; level 1 is the sill."""
    levels = {one.region.storey for one in result.regions} | {_level(one) for one in result.members} | {1}
    return {f"level_{level}": partial(_draw, result, level, lang) for level in sorted(levels, reverse=True)}


def _level(one: MemberForce) -> int:
    """A plan looks down on a floor, and shows the walls and columns under it."""
    is_in_floor = one.member.kind in ("beam", "strut", "gable", "floor_post")
    return one.member.storey + (not is_in_floor)


def _draw(result: TakeDown, level: int, lang: Lang, figure: Figure) -> None:
    regions = [one for one in result.regions if one.region.storey == level]
    members = [one for one in result.members if _level(one) == level or (level == 1 and one.is_on_ground)]
    points = [corner for one in result.regions for corner in one.region.outline_mm]
    points += [end for one in result.members for end in (one.member.start_mm, one.member.end_mm) if end]
    low, high = np.min(points, axis=0) - 700, np.max(points, axis=0) + 700
    width, depth = (high - low).tolist()
    figure.set_size_inches(11, min(14, max(5, 1.5 + 10.2 * depth / width)))
    axes = figure.subplots()
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal", xlabel="x (mm)", ylabel="y (mm)")
    key = "takedown.plan_sill" if level == 1 else "takedown.plan_level"
    axes.set_title(say(key, lang, below=level - 1))
    _fill_areas(axes, regions)
    handles = _draw_members(axes, members, lang)
    for one in regions:
        is_user = one.region.kind == "user"
        look: dict[str, Any] = {"linestyle": "-." if is_user else "-", "color": TROUBLE if is_user else "#444444"}
        axes.add_patch(Polygon(one.region.corners_mm, fill=False, linewidth=0.9, **look))
        handles[one.region.kind] = Line2D(
            [], [], linewidth=0.9, label=REGION_KINDS.label(one.region.kind).text(lang), **look
        )
    labelled = [one for one in members if one.member.kind in ("wall", "beam", "lintel", *POSTS)]
    if len(labelled) <= _MOST_LABELS:
        joints = shapely.points([end for one in members for end in (one.member.start_mm, one.member.end_mm) if end])
        size = max(4.0, min(8.0, 75 / math.sqrt(len(labelled) or 1)))
        for member in labelled:
            _label(axes, member, joints, size)
    note = say("takedown.plan_note" if len(labelled) <= _MOST_LABELS else "takedown.plan_crowded", lang)
    figure.legend(handles=list(handles.values()), loc="outside lower center", ncols=8, title=note)


def _fill_areas(axes: Axes, regions: Sequence[RegionAreas]) -> None:
    parts: dict[str, list[Any]] = {}
    for one in [one for one in regions if one.region.kind != "user"] or regions:
        for area in one.areas:
            parts.setdefault(area.member.id, []).extend(area.shapes)
    shapes = [shapely.union_all(pieces) for pieces in parts.values()]
    tree = shapely.STRtree(shapes)
    colours: list[int] = []
    patches = []
    for index, shape in enumerate(shapes):
        used = [colours[other] for other in tree.query(shape, "dwithin", 1).tolist() if other < index]
        colours.append(min(range(len(COLOURS)), key=used.count))
        rings = shapely.get_rings(shapely.orient_polygons(shapely.get_parts(shape)))
        patches.append(PathPatch(Path.make_compound_path(*(Path(ring.coords, closed=True) for ring in rings))))
    faces = [to_rgba(COLOURS[colour], 0.33) for colour in colours]
    axes.add_collection(PatchCollection(patches, facecolors=faces, edgecolors="white", linewidths=0.8))


def _draw_members(axes: Axes, members: Sequence[MemberForce], lang: Lang) -> dict[str, Line2D]:
    """Returns the legend's entries."""
    handles = {}
    for kind, look in (_LINES | _MARKS).items():
        rows = [one.member for one in members if one.member.kind == kind]
        label = MEMBER_KINDS.label(kind).text(lang)
        if rows and kind in _MARKS:
            xs, ys = zip(*(row.start_mm for row in rows), strict=True)
            (handles[kind],) = axes.plot(xs, ys, linestyle="none", label=label, zorder=4, **look)
        elif rows:
            ends = [(row.start_mm, row.end_mm or row.start_mm) for row in rows]
            axes.add_collection(LineCollection(ends, zorder=3 if kind in ("beam", "lintel") else 2, **look))
            handles[kind] = Line2D([], [], label=label, **look)
    return handles


def _label(axes: Axes, one: MemberForce, joints: Any, size: float) -> None:
    """Each kind has its own side, since a column, a beam and a strut often share one point."""
    member = one.member
    (x0, y0), (x1, y1) = member.start_mm, member.end_mm or member.start_mm
    is_upright = member.kind in ("wall", "column", "floor_post")
    colour = TROUBLE if one.axial_kn < 0 else "black" if is_upright else _LINES["beam"]["color"]
    look: dict[str, Any] = {"fontsize": size if is_upright else size * 0.85, "color": colour, "zorder": 5}
    name, force = printable(member.id)[:16], f"{one.axial_kn:z.1f}"
    if member.kind in POSTS:
        side = 1 if is_upright else -1
        look |= {"ha": "left" if is_upright else "right", "va": "bottom" if is_upright else "top"}
        text, at, offset = f"{name}\n{force}", (x0, y0), (4.0 * side, 4.0 * side)
    else:
        angle = 90 - (90 - math.degrees(math.atan2(y1 - y0, x1 - x0))) % 180
        side = 1 if is_upright else -1
        look |= {"ha": "center", "va": "bottom" if is_upright else "top", "rotation": angle, "rotation_mode": "anchor"}
        offset = (-4 * side * math.sin(math.radians(angle)), 4 * side * math.cos(math.radians(angle)))
        text, at = f"{name}: {force}", _clear_place(member, joints)
    axes.annotate(text, at, offset, textcoords="offset points", **look).set_in_layout(False)


def _clear_place(member: Member, joints: Any) -> Point:
    """The middle of the longest stretch of a member with no joint on it."""
    line = shapely.LineString([member.start_mm, member.end_mm])
    stations = np.sort(shapely.line_locate_point(line, joints[shapely.dwithin(line, joints, NEAR_MM)]))
    longest = np.diff(stations).round().argmax()
    point = line.interpolate(stations[longest : longest + 2].mean())
    return point.x, point.y

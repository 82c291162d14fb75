"""What a click or a drag on the drawing does."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import shapely

from genkai.app.editor import Editor
from genkai.app.tools import TOOLS
from genkai.building.editing.bays import draw_bays, remove_bays, remove_column, set_bays, set_columns
from genkai.building.editing.lines import add_line, move_line, remove_line
from genkai.building.editing.storeys import draw_surface, set_surfaces
from genkai.building.plan import Bay, Column, Floor, Part, Plan, Roof, Shape
from genkai.building.run import sketch
from genkai.drawing.elevation import lines_with_bays
from genkai.drawing.shapes import Point
from genkai.house.model import House


@dataclass(frozen=True)
class Gesture:
    """In mm. For a drawing tool the ends are snapped already, as its preview showed them."""

    start: Point
    end: Point
    reach: float = 50.0
    """What a few pixels come to."""
    shift: bool = False
    line: tuple[int, float] | None = None
    """The axis and position of the grid line that was taken hold of."""


def perform(editor: Editor, gesture: Gesture, targets: Mapping[str, Shape], bubbles: Mapping[str, Point]) -> None:
    """``targets`` holds where each part is drawn, and ``bubbles`` each line's name. Raises InputError."""
    view, tool, plan, house = editor.view, TOOLS[editor.view.tool], editor.plan, editor.house
    keys, start, end = view.presets[view.tool], gesture.start, gesture.end
    if tool.gesture == "select":
        _choose(editor, gesture, targets, bubbles)
    elif tool.gesture == "grid":
        _grid(editor, gesture)
    elif tool.gesture == "point":
        editor.edit(set_columns(house, plan.grid, [(view.storey, end)], keys))
    elif tool.gesture == "line":
        corners = (start, (end[0], start[1]), end, (start[0], end[1]))
        for side in dict.fromkeys(tuple(sorted((corners[at - 1], corners[at]))) for at in range(4)):
            if side[0] != side[1]:
                now = plan if house is editor.house else sketch(house)
                house = draw_bays(house, now, view.storey, side[0], side[1], keys, is_one=gesture.shift)
        editor.edit(house)
    elif start[0] != end[0] and start[1] != end[1]:
        editor.edit(draw_surface(house, plan, tool.table, view.storey, (start, end), keys))
        cell = tool.table, len(getattr(editor.house, tool.table)) - 1
        editor.pick_tool("select")  # so that the form is now that of what was drawn
        editor.select(part.id for part in getattr(editor.plan, tool.table) if part.cell() == cell)


def delete(editor: Editor) -> None:
    """The selected grid line, or the selection."""
    if editor.view.grid_line:
        editor.edit(remove_line(editor.house, *editor.view.grid_line))
    elif parts := editor.selected:
        editor.select(())
        editor.edit(without(editor.house, editor.plan, parts))


def without(house: House, plan: Plan, parts: Sequence[Part]) -> House:
    """Among bays, a column that still holds another bay stays: a box drawn round a wall takes its columns in too."""
    bays = [part for part in parts if isinstance(part, Bay)]
    house = set_surfaces(house, [part for part in parts if isinstance(part, Floor | Roof)], None)
    house = remove_bays(house, plan, bays)
    plan = sketch(house)
    for name in (part.id for part in parts if isinstance(part, Column)):
        if name in plan.columns and not (bays and plan.bays_at(name)):
            house = remove_column(house, plan, plan.columns[name])
            plan = sketch(house)
    return house


def _choose(editor: Editor, gesture: Gesture, targets: Mapping[str, Shape], bubbles: Mapping[str, Point]) -> None:
    view, parts = editor.view, editor.plan.parts
    if gesture.start != gesture.end:
        box = shapely.envelope(shapely.multipoints([gesture.start, gesture.end])).buffer(gesture.reach / 2)
        names = [name for name, shape in targets.items() if box.covers(shape)]
    else:
        names = _under(gesture, targets, parts, view.selection if view.tool == "select" else ())
        line = next((name for name, at in bubbles.items() if math.dist(at, gesture.end) < 2.5 * gesture.reach), None)
        if view.tool == "select" and line in lines_with_bays(editor.plan):
            editor.show_line(line or "")
            return
    if view.tool == "erase":
        is_frame = gesture.start == gesture.end  # a click that misses a wall must not take the roof
        found = [parts[name] for name in names if isinstance(parts[name], Bay | Column) or not is_frame]
        editor.edit(without(editor.house, editor.plan, found))
    elif view.tool == "keep":
        bays = [part for name in names if isinstance(part := parts[name], Bay) and not part.has_strong_wall]
        keep = None if all(bay.infill.keep for bay in bays) else True
        editor.edit(set_bays(editor.house, editor.plan, bays, {"keep": keep}))
    elif not gesture.shift:
        editor.select(names)
    elif set(names) <= set(view.selection):
        editor.select(name for name in view.selection if name not in names)
    else:
        editor.select((*view.selection, *names))


def _under(gesture: Gesture, targets: Mapping[str, Shape], parts: Mapping[str, Part], old: Iterable[str]) -> list[str]:
    """A column before a bay. Each further click takes the next of the floors and roofs that lie there."""
    point = shapely.Point(gesture.end)
    gaps = {name: gap for name, shape in targets.items() if (gap := shape.distance(point)) <= gesture.reach}
    for kind in (Column, Bay):
        if near := [name for name in gaps if isinstance(parts[name], kind)]:
            return [min(near, key=gaps.__getitem__)]
    layers = sorted(gaps, key=lambda name: targets[name].area)
    last = next((layers.index(name) for name in old if name in layers), -1)
    return [layers[(last + 1) % len(layers)]] if layers else []


def _grid(editor: Editor, gesture: Gesture) -> None:
    axis, at = gesture.line or (editor.view.new_axis, None)
    to, lines = gesture.end[axis], editor.plan.grid.lines[axis]
    if (name := next((name for name, position in lines.items() if position == at), None)) is None:
        editor.edit(add_line(editor.house, axis, to))
    elif to != at:
        editor.edit(move_line(editor.house, axis, name, to))
    editor.view.grid_line = next(((axis, name) for name, at in editor.plan.grid.lines[axis].items() if at == to), None)

"""The left panel: the tools, and the form of the tool or of the selection."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any

from nicegui import ui

from genkai.app.forms import MIXED, Form, asked, defaults
from genkai.app.gestures import delete
from genkai.app.screen import Screen, box, text
from genkai.app.sheets import show_sheets
from genkai.app.tools import TOOLS
from genkai.app.tracing import Tracing
from genkai.building.editing.bays import bay_keys, column_keys, set_bays, set_columns
from genkai.building.editing.lines import add_line, move_line, rename_line
from genkai.building.editing.rows import Keys, read_record, read_row, typed
from genkai.building.editing.starting import fit_to_bays, overhanging
from genkai.building.editing.storeys import set_surfaces
from genkai.building.plan import Bay, Floor, Part, Roof
from genkai.common.files.kinds import NAME
from genkai.common.files.lists import COORDINATE
from genkai.common.files.schema import Record
from genkai.house.model import House
from genkai.house.surfaces import SHAPES

_PLACING = ("storey", "line", "stops", "fills", "at")
_ANYWHERE: dict[str, Keys] = {"bays": {"line": "0", "stops": ["0", "1"]}, "columns": {"at": ["0"]}}
_FIRST = {
    "bays": ("wall", "hanging_mm", "waist_mm", "rails", "mud_mm", "transom", "keep", "decay"),
    "columns": ("width_mm", "depth_mm", "species", "tenon", "decay", "through"),
    "floors": ("specs", "unit_weight_n_m2", "storey", "corners"),
    "roofs": (*TOOLS["roof"].first, "corners"),
}


class _Line(Record):
    name: Annotated[str | None, asked(NAME, "line_name")] = None
    at_mm: Annotated[float, asked(COORDINATE, "line_position")]


def show_tools(screen: Screen) -> None:
    editor, buttons = screen.editor, {}
    with box("tools") as palette:
        for name, tool in TOOLS.items():
            if tool.key:
                with box("tool", screen.action(editor.pick_tool, name)) as buttons[name]:
                    buttons[name].props.update(
                        {"data-tool": name, "title": f"{screen.say(f'tool_{name}')} ({tool.key})"}
                    )
                    icon = (
                        f'<svg viewBox="0 0 24 24"><path class="face" d="{tool.faces}"/><path d="{tool.lines}"/></svg>'
                    )
                    ui.html(icon, sanitize=False)
                    text(screen.say(f"tool_{name}"))

    def update() -> None:
        palette.set_visibility(editor.can_draw)
        for name, button in buttons.items():
            button.classes(**{"add" if name == editor.view.tool else "remove": "is-on"})

    screen.follow(palette, update)


def show_advice(screen: Screen) -> None:
    editor, view = screen.editor, screen.editor.view

    def is_due() -> bool:
        return view.is_new and editor.can_draw and bool(overhanging(editor.plan, view.storey))

    def fit() -> None:
        editor.edit(fit_to_bays(editor.house, editor.plan, view.storey))

    def build() -> None:
        if is_due():
            text(screen.say("overhanging"))
            with box("bar"):
                screen.button("fit_to_bays", screen.action(fit), look="unelevated").classes("grow")
                screen.button("leave", screen.action(setattr, view, "is_new", False), look="flat")

    screen.panel("advice", is_due, build)


def show_inspector(screen: Screen, tracing: Tracing) -> None:
    editor = screen.editor

    def key() -> object:
        view = editor.view
        if not editor.can_draw:
            return _counts(editor.house)
        surfaces = _surfaces(screen) if view.tool == "select" and not view.selection else ()
        return view.tool, view.selection, view.grid_line, view.new_axis, view.preview, surfaces

    def build() -> None:
        view = editor.view
        if not editor.can_draw:
            text(screen.say("rows_only"), "help")
            for name, count in _counts(editor.house).items():
                with box("entry", screen.action(show_sheets, screen, name)):
                    text(House.sheets()[name].label.text(editor.lang))
                    text(str(count), "count")
        elif view.preview is not None:
            return
        elif view.tool == "trace":
            tracing.show_panel()
        elif view.tool == "grid":
            _grid_form(screen)
        elif TOOLS[view.tool].table:
            _tool_form(screen, view.tool)
        elif view.selection:
            _selection_forms(screen)
        elif view.tool == "select":
            for part in _surfaces(screen):
                with box("entry", screen.action(editor.select, [part.id])) as entry:
                    entry.props["data-part"] = part.id
                    name = House.sheets()[_table_of(part)].label.text(editor.lang)
                    text(
                        f"{name}: {SHAPES.label(part.row.shape).text(editor.lang)}" if isinstance(part, Roof) else name
                    )
                    text(part.id.rpartition("/")[2], "count")

    screen.panel("inspector", key, build)


def _counts(house: House) -> dict[str, int]:
    return {name: count for name in House.sheets() if (count := len(getattr(house, name)))}


def _surfaces(screen: Screen) -> list[Part]:
    editor = screen.editor
    parts = (*editor.plan.roofs, *editor.plan.floors) if editor.can_draw and not editor.view.line else ()
    return [part for part in parts if min(part.storey, len(editor.house.storeys)) == editor.view.storey]


def _table_of(part: Part) -> str:
    return f"{type(part).__name__.lower()}s"


def _form(
    screen: Screen, table: str, values: Callable[[], Keys], commit: Callable[[Keys], object], first: Sequence[str]
) -> None:
    sheet, house = House.sheets()[table], screen.editor.house
    hidden = [key for key in (*_PLACING, "corners") if key not in first]
    building = {key: value for key, value in vars(house.building).items() if value is not None}
    usual = defaults(sheet.model) | building | {"width_mm": house.building.column_mm, "base": house.base}
    Form(screen, {key: it for key, it in sheet.columns.items() if key not in hidden}, values, commit, usual, first)


def _tool_form(screen: Screen, name: str) -> None:
    editor, tool = screen.editor, TOOLS[name]
    preset = editor.view.presets[name]

    def commit(changes: Keys) -> None:
        if place := _ANYWHERE.get(tool.table):  # a floor's or a roof's keys depend on where it is drawn
            read_row(editor.house, tool.table, {**preset, **changes, **place, "storey": 1})
        preset.update(changes)

    text(screen.say("next_drawn", tool=screen.say(f"tool_{name}")), "caption")
    _form(screen, tool.table, lambda: preset, commit, tuple(tool.first))


def _selection_forms(screen: Screen) -> None:
    editor = screen.editor

    def parts(table: str) -> list[Any]:
        return [part for part in editor.selected if _table_of(part) == table]

    def values(table: str) -> Keys:
        each = [_keys(editor.house, editor.plan, part) for part in parts(table)]
        names = {key for keys in each for key in keys}
        return {
            key: each[0].get(key) if all(it.get(key) == each[0].get(key) for it in each) else MIXED for key in names
        }

    def commit(table: str, changes: Keys) -> None:
        house, plan, own = editor.house, editor.plan, parts(table)
        if table == "bays":
            editor.edit(set_bays(house, plan, own, changes))
        elif table == "columns":
            editor.edit(set_columns(house, plan.grid, [(part.storey, part.at_mm) for part in own], changes))
        else:
            editor.edit(set_surfaces(house, own, changes))

    with box("bar"):
        only = editor.selected[0] if len(editor.selected) == 1 else None
        text(only.id if only else screen.say("selected", count=len(editor.selected)), "caption grow")
        if isinstance(only, Bay) and editor.view.line is None:
            screen.button("elevation", screen.action(editor.show_line, only.line), "door_sliding", "icon")
        screen.button("delete", screen.action(delete, editor), "delete", "icon").classes("danger")
    for table, first in _FIRST.items():
        if own := parts(table):
            with box().props(f"data-form={table}"):
                if not only:
                    text(f"{House.sheets()[table].label.text(editor.lang)} × {len(own)}", "subcaption")
                shown = [key for key in first if only or key != "corners"]
                _form(screen, table, partial(values, table), partial(commit, table), shown)


def _keys(house: House, plan: Any, part: Any) -> Keys:
    if isinstance(part, Floor | Roof):
        return typed(part.row) | {"storey": part.storey}
    if isinstance(part, Bay):
        return bay_keys(part)
    # What its line's row or the rest of its timber says is shown too, or the grey default would mislead.
    cells = {key: cell for key, cell in part.cells.items() if key and cell[0] == "columns"}
    inherited = {key: typed(house.columns[cell[1]]).get(key) for key, cell in cells.items()}
    return inherited | {"through": part.is_through} | column_keys(house, plan.grid, (part.storey, part.at_mm))


def _grid_form(screen: Screen) -> None:
    editor, view = screen.editor, screen.editor.view

    def add(changes: Keys) -> None:
        if changes.get("at_mm") is not None:
            at_mm = read_record(editor.house, _Line, changes).at_mm
            editor.edit(add_line(editor.house, view.new_axis, at_mm))

    text(screen.say("new_line"), "caption")
    with box("segments"):
        for axis, letter in enumerate("XY"):
            with box("segment" + " is-on" * (axis == view.new_axis), screen.action(setattr, view, "new_axis", axis)):
                text(screen.say(f"new_line_{letter.lower()}"))
    with box().props("data-form=new_line"):
        Form(screen, {"at_mm": asked(COORDINATE, "new_line_position")}, dict, add)
    if view.grid_line is None:
        return
    own, name = view.grid_line

    def values() -> Keys:
        return {"name": name, "at_mm": editor.plan.grid.lines[own].get(name)}

    def change(changes: Keys) -> None:
        line = read_record(editor.house, _Line, {**values(), **changes})
        house = move_line(editor.house, own, name, line.at_mm)
        editor.edit(house if line.name in (None, name) else rename_line(house, own, name, line.name or name))
        view.grid_line = own, line.name or name

    with box("bar"):
        text(screen.say("line_named", name=name), "caption grow")
        screen.button("delete", screen.action(delete, editor), "delete", "icon").classes("danger")
    with box().props("data-form=line"):
        Form(screen, _Line.columns(), values, change)

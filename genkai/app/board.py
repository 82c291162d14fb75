"""The middle of the page: the storeys' tabs, the drawing, and the lines' elevations."""

from bisect import bisect
from collections.abc import Callable
from functools import partial
from typing import Any

from nicegui import events, ui

from genkai.app.gestures import Gesture, delete, perform
from genkai.app.scene import Scene, area_of, kept_open, outline, place_of, scene_of
from genkai.app.screen import Screen, box, text
from genkai.app.sheets import edit_row
from genkai.app.tools import TOOLS
from genkai.app.tracing import Tracing
from genkai.building.editing.storeys import copy_storey, remove_top_storey
from genkai.building.plan import ALONG, Plan
from genkai.common.text import say
from genkai.drawing.elevation import lines_with_bays
from genkai.drawing.svg import svg_shapes, svg_text
from genkai.house.columns import MAX_STOREYS
from genkai.house.grid import SHORTEST_BAY_MM

_BEYOND = 16  # half modules past the grid at which the pointer still stops


class Canvas(ui.element, component="static/board.js"):
    pass


class Board:
    def __init__(self, screen: Screen, tracing: Tracing, legend: ui.html, save: Callable[[], None]) -> None:
        self._screen, self._editor, self._tracing, self._legend = screen, screen.editor, tracing, legend
        editor, view = screen.editor, screen.editor.view
        self._scene: Scene | None = None
        self._key: object = None
        self._edits = 0
        self._shortcuts: dict[str, Callable[[], object]] = {
            **{tool.key: partial(editor.pick_tool, name) for name, tool in TOOLS.items() if tool.key},
            **{str(storey): partial(editor.show_storey, storey) for storey in range(1, MAX_STOREYS + 1)},
            **dict.fromkeys(("Delete", "Backspace"), partial(delete, editor)),
            **dict.fromkeys(("Ctrl+Y", "Ctrl+Shift+Z"), partial(editor.step, back=False)),
            "Ctrl+Z": partial(editor.step, back=True),
            "Ctrl+A": self._select_all,
            "Ctrl+S": save,
            "Escape": self._escape,
        }
        with box("strip"):
            screen.panel(
                "tabs grow", lambda: (view.storey, view.line, len(editor.house.storeys), editor.can_draw), self._tabs
            )
            self._switches()
        with box("paper"):
            self._canvas = Canvas().on("gesture", self._gesture).on("shortcut", self._shortcut)
            self._canvas.props["keys"] = list(self._shortcuts)
            self._hint = text("", "hint")
            with box("zoom"):
                for key, icon, call in (
                    ("zoom_in", "add", "zoom(1.4)"),
                    ("zoom_out", "remove", "zoom(1 / 1.4)"),
                    ("fit", "fit_screen", "fit()"),
                ):
                    button = screen.button(key, lambda: None, icon, "icon")
                    button.on("click", js_handler=f"() => getElement({self._canvas.id}).{call}")
        screen.panel("strip is-foot", lambda: (view.line, self._lines()), self._elevations)
        screen.follow(self._canvas, self._update)

    def _lines(self) -> list[str]:
        return lines_with_bays(self._editor.plan) if self._editor.can_draw else []

    def _tabs(self) -> None:
        screen, editor, view = self._screen, self._editor, self._editor.view
        top = len(editor.house.storeys)
        for storey in range(1, top + 1):
            is_on = storey == view.storey and view.line is None
            with box("tab" + " is-on" * is_on, screen.action(editor.show_storey, storey)).props(
                f"data-storey={storey}"
            ):
                text(say("common.storey", editor.lang, level=storey))
        if view.line is not None:
            with box("tab is-on", screen.action(editor.show_storey, view.storey)):
                text(say("drawing.elevation_title", editor.lang, line=view.line.removesuffix("通り")) + "  ✕")
        if not editor.can_draw or view.line is not None:
            return

        def change_height() -> None:
            edit_row(screen, "storeys", [row.level for row in editor.house.storeys].index(view.storey))

        def copy(target: int) -> None:
            editor.edit(copy_storey(editor.house, view.storey, target))
            editor.show_storey(target)

        with screen.button("storey_menu", lambda: None, "layers", "flat"), ui.menu():
            ui.menu_item(screen.say("storey_height", storey=view.storey), screen.action(change_height))
            for target in range(1, min(top + 1, MAX_STOREYS) + 1):
                if target != view.storey:
                    words = screen.say("copy_to" if target <= top else "copy_to_new", source=view.storey, target=target)
                    ui.menu_item(words, screen.action(copy, target))
            if top > 1:
                remove = screen.action(lambda: editor.edit(remove_top_storey(editor.house)))
                ui.menu_item(screen.say("remove_storey", storey=top), remove)

    def _switches(self) -> None:
        screen, editor, view = self._screen, self._editor, self._editor.view
        fine = screen.button(
            "fine", screen.action(lambda: setattr(view, "is_fine", not view.is_fine)), "grid_4x4", "flat"
        )
        fine.props["title"] = screen.say("fine_help")
        trace = screen.button("tool_trace", screen.action(editor.pick_tool, "trace"), "image", "flat")

        def update() -> None:
            for button, is_on in ((fine, view.is_fine), (trace, view.tool == "trace")):
                button.set_visibility(editor.can_draw)
                button.classes(**{"add" if is_on else "remove": "is-on"})

        screen.follow(fine, update)

    def _elevations(self) -> None:
        screen, editor = self._screen, self._editor
        if lines := self._lines():
            text(screen.say("elevation"), "help")
        for line in lines:
            is_on = line == editor.view.line
            go = (
                screen.action(editor.show_storey, editor.view.storey)
                if is_on
                else screen.action(editor.show_line, line)
            )
            with box("chip" + " is-on" * is_on, go) as chip:
                chip.props["data-line"] = line
                text(line)

    def _update(self) -> None:
        editor, view, preview = self._editor, self._editor.view, self._editor.previewed
        if (key := (editor.work.outcome, preview, view.storey, view.line)) != self._key:
            self._key, marks = key, []
            if preview:
                from genkai.studies.retrofit.pictures import marks_of

                marks = marks_of(preview, editor.lang)
            self._scene = None
            self._canvas.props["drawing"] = ""  # whatever happens next, the last house's drawing must not stay
            self._scene = scene = scene_of(editor.shown, view.storey, view.line, editor.lang, marks)
            self._canvas.props["drawing"] = svg_shapes(scene.sheet) if scene else ""
            self._legend.content = svg_text(scene.legend) if scene and scene.legend else ""
        self._legend.set_visibility(not (view.selection or view.tool in ("trace", "grid")))
        self._canvas.props["scene"] = self._scene_props()
        step = None if view.clicks is None else f"place_{len(view.clicks) + 1}"
        hint = "hint_view" if self._kind() == "none" else "hint_elevation" if view.line else f"hint_{view.tool}"
        is_alike = TOOLS[view.tool].gesture in ("line", "box")
        self._hint.text = editor.say(step or (f"hint_{TOOLS[view.tool].gesture}" if is_alike else hint))

    def _kind(self) -> str:
        editor = self._editor
        if not editor.can_draw or editor.previewed:
            return "none"
        return self._tracing.gesture if editor.view.tool == "trace" else TOOLS[editor.view.tool].gesture

    def _scene_props(self) -> dict[str, Any]:
        editor, view, scene = self._editor, self._editor.view, self._scene
        props: dict[str, Any] = {"edits": self._edits, "gesture": "none", "bounds": [0, 0, 1, 1], "scale": 1}
        if scene is None:
            return props
        props |= {"name": scene.name, "bounds": list(scene.bounds), "scale": scene.sheet.scale, "gesture": self._kind()}
        if (plan := editor.shown.plan) is None:
            return props
        named = {
            "kept": kept_open(plan) if view.tab == "retrofit" and not editor.previewed else [],
            "spotted": [name for item in view.spotted for name in place_of(item, plan)[1]],
            "selected": view.selection,
        }
        outlines = {
            key: outline(scene.around(it) for it in names if it in scene.targets) for key, names in named.items()
        }
        if view.line is None:
            outlines["spotted"] += outline(area for item in view.spotted for area in area_of(item, plan, view.storey))
        if view.grid_line:
            (axis, name), (left, bottom, right, top) = view.grid_line, scene.bounds
            at = plan.grid.lines[axis][name]
            outlines["selected"] = f"M{left} {-at}H{right}" if axis else f"M{at} {-bottom}V{-top}"
        props["outlines"] = outlines | {"picked": self._tracing.picked()}
        props["underlay"] = None if view.line else self._tracing.image()
        return props | {"fine": view.is_fine, "axis": view.new_axis} | _stops(plan, view.storey, editor.house.module_mm)

    def _gesture(self, event: events.GenericEventArguments) -> None:
        self._edits += 1
        given, scene = event.args, self._scene
        (x0, y0), (x1, y1), line = given["start"], given["end"], given.get("line")
        gesture = Gesture((x0, y0), (x1, y1), given["reach"], given["shift"], line and (line[0], line[1]))
        if scene is None or self._kind() == "none":
            self._screen.refresh()
        elif self._editor.view.tool == "trace":
            self._screen.action(self._tracing.click, gesture)()
        else:
            self._screen.action(perform, self._editor, gesture, scene.targets, scene.bubbles)()

    def _shortcut(self, event: events.GenericEventArguments) -> None:
        self._edits += 1
        self._screen.action(self._shortcuts[event.args])()

    def _select_all(self) -> None:
        self._editor.pick_tool("select")
        self._editor.select(self._scene.targets if self._scene else ())

    def _escape(self) -> None:
        editor = self._editor
        if editor.view.line and not editor.view.selection:
            editor.show_storey(editor.view.storey)
        editor.pick_tool("select")
        editor.select(())


def _stops(plan: Plan, storey: int, module_mm: float) -> dict[str, Any]:
    """Where the pointer stops on each axis: the lines, and the columns of this storey and the one below."""
    lines = [sorted(own.values()) for own in plan.grid.lines]
    columns = [column.at_mm for column in plan.columns.values() if column.storey in (storey, storey - 1)]
    stops = [sorted({*lines[axis], *(at[axis] for at in columns)}) for axis in (0, 1)]
    fine, step = [], module_mm / 2
    for own, (first, *_, last) in zip(stops, lines, strict=True):
        places = (round(first + n * step, 1) for n in range(-_BEYOND, int((last - first) / step) + _BEYOND + 1))
        near = {at: own[max(0, bisect(own, at) - 1) :][:2] for at in places}
        fine.append(sorted([*own, *(at for at in near if min(abs(at - it) for it in near[at]) >= SHORTEST_BAY_MM)]))
    bays = [
        [1 - (along := ALONG[bay.direction]), bay.position_mm, bay.start_mm[along], bay.end_mm[along]]
        for bay in plan.bays
        if bay.storey == storey
    ]
    return {"lines": lines, "stops": stops, "fine_stops": fine, "bays": bays}

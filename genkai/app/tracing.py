"""The underlay (下絵) of a storey: choosing it, placing it by two points, and showing it."""

import asyncio
from pathlib import PureWindowsPath
from typing import Any

from nicegui import background_tasks, events, ui

from genkai.app.forms import Form
from genkai.app.gestures import Gesture
from genkai.app.keeping import free_name
from genkai.app.screen import Screen, box, problems_text, text
from genkai.app.underlays import MAX_MB, SUFFIXES, Picture, placement
from genkai.building.editing.rows import Keys, remove_row, set_row, typed
from genkai.common.errors import InputError, Location, refusal
from genkai.drawing.plan import extent_mm
from genkai.house.underlays import Underlay

_STEPS = 4  # a point of the drawing, then where it lies, twice


class Tracing:
    def __init__(self, screen: Screen) -> None:
        self._screen, self._editor = screen, screen.editor
        self._keys: dict[tuple[str, int], str | InputError | None] = {}
        """By file and page: its picture's key, its refusal, or None while it is read."""
        self._is_reading = False

    @property
    def row(self) -> Underlay | None:
        return next((row for row in self._editor.house.underlays if row.storey == self._editor.view.storey), None)

    @property
    def gesture(self) -> str:
        clicks = self._editor.view.clicks
        return "none" if clicks is None else "point" if len(clicks) % 2 else "free"

    def image(self) -> dict[str, Any] | None:
        """The attributes of the board's image."""
        if (row := self.row) is None or (picture := self._picture()) is None or not self._editor.view.opacity:
            return None
        (factor, shift), (left, bottom, right, top) = placement(row), picture.bounds
        across, down, corner = (
            factor * (right - left),
            factor * (bottom - top) * 1j,
            factor * complex(left, top) + shift,
        )
        matrix = " ".join(f"{part:.9g}" for it in (across / 1000, down / 1000, corner) for part in (it.real, -it.imag))
        return {
            "href": f"/underlay/{self._keys[row.file, row.page]}",
            "transform": f"matrix({matrix})",
            "width": 1000,
            "height": 1000,
            "opacity": self._editor.view.opacity,
        }

    def click(self, gesture: Gesture) -> None:
        view, row, picture = self._editor.view, self.row, self._picture()
        if view.clicks is None or row is None or picture is None:
            return
        point, (factor, shift) = gesture.end, placement(row)
        if len(view.clicks) % 2 == 0:
            own = (complex(*point) - shift) / factor
            point = picture.snapped((own.real, own.imag), gesture.reach / abs(factor))
        if point in view.clicks[len(view.clicks) % 2 :: 2]:
            raise refusal(Location(), "app.same_point")
        view.clicks.append(point)
        if len(view.clicks) == _STEPS:
            (a, c, b, d), view.clicks = view.clicks, None
            self._set({"points": [round(part, 4) for part in (*a, *b)], "at_mm": [*c, *d]})

    def picked(self) -> str:
        """The points that have been clicked so far, as a path of the board."""
        if (row := self.row) is None:
            return ""
        factor, shift = placement(row)
        clicks = [complex(*point) for point in self._editor.view.clicks or ()]
        points = [at if step % 2 else factor * at + shift for step, at in enumerate(clicks)]
        return "".join(f"{'L' if step % 2 else 'M'}{at.real:.1f} {-at.imag:.1f}h0.1" for step, at in enumerate(points))

    def show_panel(self) -> None:
        screen, view = self._screen, self._editor.view
        text(screen.say("tool_trace"), "caption")
        too_large = refusal(Location(), "app.drawing_refused", limit=MAX_MB, suffixes=SUFFIXES)
        upload = ui.upload(
            on_upload=self._take,
            on_rejected=lambda: screen.refuse(too_large),
            auto_upload=True,
            max_file_size=MAX_MB * 2**20,
        )
        upload.props["accept"] = ",".join(SUFFIXES)
        upload.style("display: none").on("finish", upload.reset, args=[])
        choose = screen.button("choose_drawing", lambda: None, "upload_file").classes("full")
        choose.on("click", js_handler=f"() => getElement({upload.id}).$refs.qRef.pickFiles()")
        text(screen.say("drawing_kinds", limit=MAX_MB), "help")

        def key() -> object:
            steps = None if view.clicks is None else len(view.clicks)
            return self.row, self._state(), steps, self._is_reading

        screen.panel("stack", key, self._show_state)

    def _show_state(self) -> None:
        screen, editor, view, state = self._screen, self._editor, self._editor.view, self._state()
        if self._is_reading or (self.row and state is None):
            ui.linear_progress(show_value=False).props("indeterminate")
        if (row := self.row) is None:
            return
        with box("bar"):
            text(row.file, "caption grow")
            remove = screen.action(lambda: editor.edit(remove_row(editor.house, "underlays", self._index())))
            screen.button("delete", remove, "delete", "icon").classes("danger")
        if isinstance(state, InputError):
            text(problems_text(state.problems, editor.lang), "error")
        picture = self._picture()
        if row.page > 1 or (picture and picture.pages > 1):
            Form(screen, {"page": Underlay.columns()["page"]}, lambda: typed(row), self._set, {"page": 1})
        if picture is None:
            return
        if view.clicks is None:
            screen.button("place", screen.action(setattr, view, "clicks", []), "straighten").classes("full")
        for step in range(_STEPS) if view.clicks is not None else ():
            done = len(view.clicks or ())
            text(screen.say(f"place_{step + 1}"), "step" + (" is-on" if step == done else " is-done" * (step < done)))
        text(screen.say("opacity"), "help")
        slider = ui.slider(min=0, max=1, step=0.05, value=view.opacity).props("dense")
        slider.on_value_change(lambda event: screen.action(setattr, view, "opacity", event.value)())

    def _index(self) -> Any:
        return None if self.row is None else self._editor.house.underlays.index(self.row)

    def _set(self, keys: Keys) -> None:
        self._editor.edit(set_row(self._editor.house, "underlays", self._index(), keys))

    def _state(self) -> str | InputError | None:
        if (row := self.row) is None:
            return None
        if (row.file, row.page) not in self._keys:
            self._keys[row.file, row.page] = None
            background_tasks.create(self._load(row))
        return self._keys[row.file, row.page]

    def _picture(self) -> Picture | None:
        return self._editor.pictures.by_key(key) if isinstance(key := self._state(), str) else None

    async def _load(self, row: Underlay) -> None:
        try:
            if (content := self._editor.work.drawing(row.file)) is None:
                raise refusal(Location(row.file), "app.drawing_missing")
            key = await asyncio.to_thread(self._editor.pictures.read, row.file, content, row.page)
            self._keys[row.file, row.page] = key
        except InputError as error:
            self._keys[row.file, row.page] = error
            self._screen.refuse(error)
        self._screen.refresh()

    async def _take(self, event: events.UploadEventArguments) -> None:
        editor, work, content = self._editor, self._editor.work, await event.file.read()
        name = free_name(PureWindowsPath(event.file.name).name.strip(), content, work.drawing)
        self._is_reading = True
        self._screen.refresh()
        try:
            key = await asyncio.to_thread(editor.pictures.read, name, content, 1)
            self._keys = {place: state for place, state in self._keys.items() if place[0] != name} | {(name, 1): key}
            if editor.work is work and (picture := editor.pictures.by_key(key)):
                work.drawings[name] = content
                self._lay(name, picture)
        except InputError as error:
            self._screen.refuse(error)
        self._is_reading = False
        self._screen.refresh()

    def _lay(self, name: str, picture: Picture) -> None:
        """A drawing that had gone missing keeps its place. Another lies over the grid until it is placed."""
        if self.row and self.row.file == name:
            return
        (left, bottom, right, top), (x0, y0, x1, y1) = picture.bounds, extent_mm(self._editor.plan)
        factor = 1.2 * max(x1 - x0, y1 - y0) / max(right - left, top - bottom)
        (x, y), (dx, dy) = ((x0 + x1) / 2, (y0 + y1) / 2), (factor * (right - left) / 2, factor * (top - bottom) / 2)
        at_mm = [round(part) for part in (x - dx, y - dy, x + dx, y + dy)]
        self._set(
            {"storey": self._editor.view.storey, "file": name, "page": None, "points": picture.bounds, "at_mm": at_mm}
        )
        self._editor.view.clicks, self._editor.view.opacity = [], self._editor.view.opacity or 0.5

"""One page in the browser: panels that follow the editor, and the widgets that they share."""

import logging
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from nicegui import ui

from genkai.app.editor import Editor
from genkai.common.errors import InputError, Location, Problem, refusal
from genkai.common.files.reader import setting_columns
from genkai.common.text import Lang, Message, catalogue, printable, say
from genkai.house.model import House

_ROW = re.compile(r"(\w+)\[(\d+)\]\.?(\w*)")
_MOST_PROBLEMS = 8


class Screen:
    def __init__(self, editor: Editor) -> None:
        self.editor, self.say = editor, editor.say
        self.root = box("screen")
        self._followers: list[tuple[ui.element, Callable[[], None]]] = []

    def follow(self, owner: ui.element, update: Callable[[], None]) -> None:
        """``update`` runs now, and after every action for as long as ``owner`` is on the page."""
        self._followers.append((owner, update))
        with self._telling():
            update()

    def panel(self, classes: str, key: Callable[[], object], build: Callable[[], object]) -> ui.element:
        """A box that is built anew whenever its key changes."""
        element, built = box(classes), [object()]

        def update() -> None:
            if (now := key()) != built[0]:
                built[0] = now
                with element.clear():
                    build()

        self.follow(element, update)
        return element

    def refresh(self) -> None:
        for owner, update in list(self._followers):
            if not owner.is_deleted:
                with self._telling():  # one panel's trouble must not leave an old verdict in the next
                    update()
        self._followers = [(owner, update) for owner, update in self._followers if not owner.is_deleted]

    def action(self, function: Callable[..., object], *given: Any, **named: Any) -> Callable[[], None]:
        """A handler that tells a refusal, and brings the page up to date."""

        def handle() -> None:
            with self.root, self._telling():
                function(*given, **named)
            self.refresh()

        return handle

    def actions(self, *steps: Callable[[], object]) -> Callable[[], None]:
        return self.action(lambda: [step() for step in steps])

    def refuse(self, error: InputError) -> None:
        with self.root:
            words = problems_text(error.problems, self.editor.lang)
            ui.notify(words, type="negative", close_button="✕", timeout=12_000, classes="lines")

    def tell(self, key: str, /, **values: Any) -> None:
        with self.root:
            ui.notify(printable(self.say(key, **values)), position="top", timeout=3000)

    def button(
        self, key: str, handler: Callable[..., Any], icon: str | None = None, look: str = "outline"
    ) -> ui.button:
        """``look`` is outline, unelevated, flat, or "icon" for one whose words are a tooltip."""
        words = self.say(key)
        button = ui.button("" if look == "icon" else words, on_click=handler, icon=icon)
        button.props("no-caps no-wrap " + ("flat dense" if look == "icon" else look))
        button.props["data-do"] = key
        if look == "icon":
            button.props.update({"title": words, "aria-label": words})
        return button

    @contextmanager
    def _telling(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.refuse(error)
        except Exception:
            logging.exception("genkai")
            self.refuse(refusal(Location(), "app.internal_error"))

    @contextmanager
    def dialog(self, title: str, classes: str = "") -> Iterator[ui.dialog]:
        with self.root, ui.dialog(value=True) as dialog, box(f"sheet {classes}"):
            dialog.props("transition-duration=80").on("hide", dialog.delete)
            with box("sheet-head"):
                text(title, "heading")
                self.button("close", dialog.close, "close", "icon")
            yield dialog


def box(classes: str = "", on_click: Callable[..., Any] | None = None) -> ui.element:
    """One that takes clicks is a real button, for the keyboard's sake."""
    element = ui.element("button" if on_click else "div").classes(classes)
    return element.on("click", on_click, args=[]) if on_click else element


def text(words: str, classes: str = "") -> ui.label:
    """A label is never read as markup."""
    return ui.label(words).classes(classes)


def row_of(problem: Problem) -> tuple[str, int | None, str]:
    """The table or section, the row and the key that a problem of the open house names."""
    if match := _ROW.fullmatch(problem.where.key):
        return match[1], int(match[2]) - 1, match[3]
    name, _, key = problem.where.key.partition(".")
    return (name, None, key) if key or name in House.sheets() else ("", None, name)


def problem_text(problem: Problem, lang: Lang) -> str:
    """In the app's own words where the commands' would send the user to a sheet."""
    if f"need_{problem.code}" in catalogue("app"):
        return Message(f"app.need_{problem.code}", problem.message.values).text(lang)
    (table, index, key), where = row_of(problem), problem.where
    if index is not None and (sheet := House.sheets().get(table)):
        column = sheet.columns[key].label if key in sheet.columns else ""
        where = Location(key=say("app.at_row", lang, table=sheet.label, row=index + 1, column=column).strip())
    elif where.key in setting_columns(House) and not where.sheet:
        where = Location(key="" if problem.code == "required" else setting_columns(House)[where.key].label.text(lang))
    return replace(problem, where=where).text(lang)


def problems_text(problems: Iterable[Problem], lang: Lang) -> str:
    lines = [problem.text(lang) for problem in problems]
    more = [say("common.more_problems", lang, count=len(lines) - _MOST_PROBLEMS)] * (len(lines) > _MOST_PROBLEMS)
    return "\n".join([*lines[:_MOST_PROBLEMS], *more])

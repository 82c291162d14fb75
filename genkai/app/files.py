"""Opening and saving. A browser never tells a file's folder, so the server lists folders itself."""

import string
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from nicegui import ui

from genkai.app.reading import file_stem
from genkai.app.screen import Screen, box, problems_text, text
from genkai.app.workspace import open_file
from genkai.common.errors import InputError
from genkai.common.files.reader import WORKBOOK_SUFFIXES
from genkai.common.files.writer import DOCUMENT_SUFFIXES
from genkai.common.text import printable

_MOST_ENTRIES = 500


def open_house(screen: Screen) -> None:
    editor = screen.editor
    _choose(screen, "open", "", lambda path: editor.open(open_file(path, editor.tables)))


def save(screen: Screen) -> None:
    path = screen.editor.work.path
    if path is None or path.suffix.lower() not in DOCUMENT_SUFFIXES:
        save_as(screen)
    elif screen.editor.work.is_dirty or not path.exists():
        _save_to(screen, path)
    else:
        screen.tell("nothing_to_save")


def save_as(screen: Screen) -> None:
    def accept(path: Path) -> None:
        is_named = path.suffix.lower() in (*DOCUMENT_SUFFIXES, *WORKBOOK_SUFFIXES, ".xls")
        _save_to(screen, path if is_named else path.with_name(f"{path.name}.xlsx"))

    _choose(screen, "save", f"{file_stem(screen.editor.work.title) or 'house'}.xlsx", accept)


def _save_to(screen: Screen, path: Path) -> None:
    editor = screen.editor

    def write() -> None:
        copy = editor.work.save(path, editor.lang)
        editor.settle()
        screen.tell("saved" if copy is None else "saved_with_copy", path=str(path), copy=copy and copy.name)

    if not (losses := editor.work.losses(path)):
        write()
        return
    with screen.dialog(screen.say("before_saving", name=path.name)) as dialog:
        with box("sheet-body"):
            for loss in losses:
                text(printable(loss.text(editor.lang)), "loss")
            text(screen.say("copy_promised"))
        with box("sheet-foot"):
            screen.button("cancel", dialog.close, look="flat")
            screen.button("save_as", screen.actions(dialog.close, lambda: save_as(screen)))
            screen.button("copy_and_save", screen.actions(dialog.close, write), look="unelevated")


def _choose(screen: Screen, verb: str, first_name: str, accept: Callable[[Path], None]) -> None:
    opened = screen.editor.work.path
    folder = [opened.parent if opened else Path.cwd()]

    def enter(path: Path) -> None:
        try:
            if path.is_dir():
                folder[0], error.text = path.resolve(), ""
            elif path.name:
                accept(path.resolve())
                dialog.close()
        except InputError as refused:
            error.text = problems_text(refused.problems, screen.editor.lang)
        except (OSError, ValueError):
            error.text = screen.say("bad_path")

    def enter_typed() -> None:
        typed = name.value.strip().strip('"')  # as Explorer copies a path
        with suppress(RuntimeError):
            enter(folder[0] / Path(typed).expanduser())

    def click(path: Path) -> None:
        if verb == "open" or _is_folder(path):
            enter(path)
        else:
            name.value = path.name

    def listing() -> None:
        with box("bar"):
            screen.button("up", screen.action(enter, folder[0].parent), "arrow_upward", "icon")
            text(printable(str(folder[0])), "grow path")
        with box("listing"):
            for path in _entries(folder[0]):
                with box("entry", screen.action(click, path)):
                    ui.icon("folder" if _is_folder(path) else "description")
                    text(printable(path.name), "grow")

    with screen.dialog(screen.say(verb)) as dialog:
        with box("sheet-body"):
            with box("bar wrap"):
                for place in _places():
                    with box("chip", screen.action(enter, place)):
                        text(printable(place.name or str(place)))
            screen.panel("stack", lambda: folder[0], listing)
            name = ui.input(screen.say("file_name"), value=first_name).props("dense outlined stack-label autofocus")
            name.on("keydown.enter", screen.action(enter_typed), js_handler="(event) => event.isComposing || emit()")
            error = text("", "error lines")
        with box("sheet-foot"):
            screen.button("cancel", dialog.close, look="flat")
            screen.button(verb, screen.action(enter_typed), look="unelevated")


def _places() -> list[Path]:
    home = Path.home()
    drives = [Path(f"{letter}:/") for letter in string.ascii_uppercase] if sys.platform == "win32" else []
    places = (home, *(home / name for name in ("Desktop", "Documents", "Downloads", "OneDrive")), Path.cwd(), *drives)
    return [place for place in dict.fromkeys(places) if _is_folder(place)]


def _entries(folder: Path) -> list[Path]:
    """Folders first."""
    paths: list[Path] = []
    with suppress(OSError):
        paths = [path for path in folder.iterdir() if not path.name.startswith((".", "~$"))]
    houses = [path for path in paths if path.suffix.lower() in (*DOCUMENT_SUFFIXES, *WORKBOOK_SUFFIXES)]
    return [*sorted(filter(_is_folder, paths))[:_MOST_ENTRIES], *sorted(houses)[:_MOST_ENTRIES]]


def _is_folder(path: Path) -> bool:
    with suppress(OSError):
        return path.is_dir()
    return False

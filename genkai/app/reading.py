"""Any result as its command shows it: the same words and tables, its pictures, and its report to download."""

import asyncio
import base64
import re
import tempfile
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from nicegui import background_tasks, ui
from rich.text import Text

from genkai.app.screen import Screen, box, text
from genkai.common.errors import InputError
from genkai.common.output.console import STYLES, Terminal
from genkai.common.text import printable

_INKS = {STYLES[name]: f"ink-{name}" for name in ("pass", "review", "fail")}
_INKS |= {STYLES["warning"]: "ink-review", "dim": "help", "bold": "strong"}
_DRAWING = threading.Lock()  # matplotlib's settings are global


class PageTerminal(Terminal):
    def line(self, *parts: str | Text, indent: int = 0) -> None:
        is_on_flags = any(re.search(r"(?<!\S)--\w", str(part)) and _ink(part) == "help" for part in parts)
        if parts and not is_on_flags:
            with box("line").style(f"padding-left: {indent / 2}em"):
                for part in parts:
                    text(printable(str(part)), _ink(part))

    def heading(self, words: str) -> None:
        text(words, "caption")

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[str | Text]], align: str = "") -> None:
        sides = (align or "l").ljust(len(headers), "r")
        with box("table").style(f"grid-template-columns: repeat({len(headers)}, auto)"):
            for number, row in enumerate((headers, *rows)):
                for cell, side in zip((*row, *[""] * len(headers)), sides, strict=False):
                    text(printable(str(cell)), f"is-{side} {_ink(cell) if number else 'is-head'}")


def show_result(screen: Screen, title: str, result: Any, home: str, *choices: Any) -> None:
    """With the modules of the package ``home``, as ``Run.show`` does."""
    lang = screen.editor.lang

    def pictures() -> list[bytes]:
        from genkai.common.output.pictures import png_bytes

        drawings = import_module(f"{home}.pictures").drawings(result, lang, *choices)
        with _DRAWING:  # the board shows plans and elevations
            return [png_bytes(draw) for name, draw in drawings.items() if not re.search("plan_|elevation_", name)]

    async def add_pictures() -> None:
        found = await asyncio.to_thread(pictures)
        if not gallery.is_deleted:
            with gallery.clear():
                for content in found:
                    ui.element("img").props["src"] = f"data:image/png;base64,{base64.b64encode(content).decode()}"

    with screen.dialog(title, "is-large"):
        with box("sheet-body reading"):
            import_module(f"{home}.terminal").show(result, PageTerminal(lang), *choices)
            with box("gallery") as gallery:
                ui.spinner()
        with box("sheet-foot"):
            screen.button("report", partial(download_report, screen, title, lambda: result, home, *choices), "download")
            if find_spec(f"{home}.owner"):
                screen.button("owner", partial(download_sheet, screen, lambda: result, home, *choices), "download")
    background_tasks.create(add_pictures())


async def download_report(screen: Screen, title: str, result: Callable[[], Any], home: str, *choices: Any) -> None:
    def write(path: Path) -> None:
        import_module(f"{home}.workbook").write_report(result(), path, screen.editor.lang, *choices)

    await download(screen, f"{title}.xlsx", write)


async def download_sheet(screen: Screen, result: Callable[[], Any], home: str, *choices: Any) -> None:
    def write(path: Path) -> None:
        import_module(f"{home}.owner").write_sheet(result(), path, screen.editor.lang, *choices)

    await download(screen, f"{screen.say('owner')}.pdf", write)


async def download(screen: Screen, name: str, write: Callable[[Path], object]) -> None:
    """It goes over the socket, so it has no address of its own."""

    def content() -> bytes:
        with tempfile.TemporaryDirectory() as folder, _DRAWING:
            write(path := Path(folder) / f"download{Path(name).suffix}")
            return path.read_bytes()

    screen.tell("writing")
    try:
        data = await asyncio.to_thread(content)
    except InputError as error:
        screen.refuse(error)
        return
    with screen.root:
        ui.download.content(data, "_".join(filter(None, (file_stem(screen.editor.work.title), name))))


def file_stem(name: str) -> str:
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name).strip(". ")[:60]


def _ink(part: str | Text) -> str:
    return _INKS.get(str(part.style), "") if isinstance(part, Text) else ""

"""The whole page: its header, and the start or the three columns of the editor."""

from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from genkai.app import files
from genkai.app.board import Board
from genkai.app.editor import Editor
from genkai.app.inspector import show_advice, show_inspector, show_tools
from genkai.app.reading import download_report, download_sheet
from genkai.app.results import show_results, show_verdict
from genkai.app.screen import Screen, box, problems_text, text
from genkai.app.sheets import show_sheets
from genkai.app.start import show_start
from genkai.app.studies import show_others, show_retrofit
from genkai.app.tracing import Tracing
from genkai.app.workspace import open_unsaved
from genkai.common.text import printable
from genkai.diagnosis.run import check
from genkai.house.model import House

ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="5" fill="#24466B"/>'
    '<path d="M3 11L12 4L21 11M7 10V20M17 10V20M5 14H19" fill="none" stroke="#FFF" stroke-width="2"/></svg>'
)
_TABS = {"results": show_results, "retrofit": show_retrofit, "studies": show_others}
_WATCH_S = 2.0


def show_page(editor: Editor) -> None:
    ui.add_head_html(f"<style>{(Path(__file__).parent / 'static' / 'style.css').read_text(encoding='utf-8')}</style>")
    ui.colors(primary="#24466B", negative="#B3261E")
    screen = Screen(editor)

    def build() -> None:
        if editor.work.is_blank:
            show_start(screen)
            _language(screen).classes("corner")
        else:
            _show_editor(screen)

    def retire() -> None:
        """Two pages on one house would each show a verdict that the other had made stale."""
        if not screen.root.is_deleted:
            with screen.root.clear(), box("notice"):
                text(screen.say("moved"))
                screen.button("use_here", ui.navigate.reload, look="unelevated")

    with screen.root:
        screen.panel("page", lambda: (editor.work, editor.lang, editor.work.is_blank), build)

    def take_over() -> None:
        if editor.retire is not retire:
            if editor.retire:
                editor.retire()
            editor.retire = retire
            screen.refresh()

    ui.context.client.on_connect(take_over)  # not before: a page that is only fetched takes nothing


def _show_editor(screen: Screen) -> None:
    view, tracing = screen.editor.view, Tracing(screen)
    _header(screen)
    _banner(screen)
    with box("columns"):
        with box("left"):
            show_tools(screen)
            show_advice(screen)
            with box("scroll"):
                show_inspector(screen, tracing)
                legend = ui.html(sanitize=False).classes("legend")
        with box("middle"):
            Board(screen, tracing, legend, partial(files.save, screen))
        with box("right"):
            show_verdict(screen)
            screen.panel("tabs", lambda: view.tab, partial(_tabs, screen))
            screen.panel("scroll stack", lambda: view.tab, lambda: _TABS[view.tab](screen))


def _tabs(screen: Screen) -> None:
    view = screen.editor.view

    def show(name: str) -> None:
        view.tab = name
        if view.tool == "keep":
            screen.editor.pick_tool("select")

    for name in _TABS:
        with box("tab grow" + " is-on" * (name == view.tab), screen.action(show, name)).props(f"data-tab={name}"):
            text(screen.say(f"tab_{name}"))


def _language(screen: Screen) -> ui.button:
    other = "en" if screen.editor.lang == "ja" else "ja"
    return screen.button("other_language", screen.action(setattr, screen.editor, "lang", other), "translate", "flat")


def _header(screen: Screen) -> None:
    editor, work = screen.editor, screen.editor.work

    def on_show() -> tuple[Any, ...]:
        """What gives the result, its package and its choices. A house is checked again, to name its file's cells."""
        if (job := editor.job("retrofit")) and (index := editor.view.preview) is not None:
            return lambda: job.result, "genkai.studies.retrofit", index + 1
        return partial(check, work.house, editor.tables), "genkai.report"

    async def report() -> None:
        await download_report(screen, screen.say("retrofit" if editor.previewed else "report"), *on_show())

    async def owner() -> None:
        await download_sheet(screen, *on_show())

    with box("header") as header:
        ui.html(ICON, sanitize=False).classes("logo")
        with screen.button("file", lambda: None, look="flat").props("icon-right=expand_more"), ui.menu():
            ui.menu_item(screen.say("new"), screen.action(lambda: editor.open(open_unsaved(House(), editor.tables))))
            ui.menu_item(screen.say("open"), screen.action(files.open_house, screen))
            ui.menu_item(screen.say("save_as"), screen.action(files.save_as, screen))
        screen.button("sheets", screen.action(show_sheets, screen), "tune", "flat")
        undo = screen.button("undo", screen.action(editor.step, back=True), "undo", "icon")
        redo = screen.button("redo", screen.action(editor.step, back=False), "redo", "icon")
        with box("name grow"):
            title, state = text("", "strong"), text("", "state")
        _language(screen)
        downloads = [
            screen.button(key, write, "download", "flat") for key, write in (("owner", owner), ("report", report))
        ]
        screen.button("save", screen.action(files.save, screen), "save", "unelevated").classes("save")

    def update() -> None:
        undo.set_enabled(bool(work.past))
        redo.set_enabled(bool(work.future))
        for download in downloads:
            download.set_enabled(work.outcome.diagnosis is not None)
        title.text = printable(work.title) or screen.say("untitled")
        words = [
            printable(work.path.name) if work.path else "",
            screen.say("unsaved") * (work.is_dirty or not work.path),
        ]
        state.text = " · ".join(filter(None, words))

    screen.follow(header, update)


def _banner(screen: Screen) -> None:
    editor, work = screen.editor, screen.editor.work
    is_changed = [False]

    def key() -> object:
        is_changed[0] = work.has_changed_outside()
        return is_changed[0], work.is_restored and work.is_dirty, str(work.draft_error or "")

    def build() -> None:
        if work.draft_error:
            text(f"{screen.say('no_draft')} {problems_text(work.draft_error.problems, editor.lang)}")
        elif is_changed[0]:
            text(screen.say("changed_outside"))
            screen.button(
                "reload", screen.actions(work.reload, editor.settle, partial(screen.tell, "reloaded")), look="flat"
            )
        elif work.is_restored and work.is_dirty:
            text(screen.say("restored_over_file" if work.past else "restored"))
            screen.button("close", screen.action(setattr, work, "is_restored", False), look="flat")

    screen.panel("banner", key, build)
    ui.timer(_WATCH_S, lambda: screen.refresh() if work.has_changed_outside() != is_changed[0] else None)

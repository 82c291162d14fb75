"""One run of a command: how it reads, shows and ends."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.saving import check_target, holds_input
from genkai.common.output.console import Terminal, print_json, styled
from genkai.common.text import Lang, say

if TYPE_CHECKING:
    from genkai.common.files.schema import Document
    from genkai.design.tables import Tables
    from genkai.house.model import House

_D = TypeVar("_D", bound="Document")

EXIT_NOT_PASSED = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
_MAX_PROBLEMS = 200
_PATIENCE_S = 2.0


@dataclass
class Run:
    lang: Lang
    tables_folder: Path | None = None
    force: bool = False
    json: bool = False
    report: Path | None = None
    plot: Path | None = None
    strict: bool = False
    owner: Path | None = None
    status: int = 0
    inputs: list[str | Path] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic, init=False)

    @cached_property
    def tables(self) -> "Tables":
        from genkai.design.tables import load_tables

        return load_tables(self.tables_folder)

    def read(self, document: _D) -> _D:
        self.protect([*document.origin.files, *self.tables.files])
        return document

    def read_house(self, path: Path, *, with_photos: bool = False) -> "House":
        """``with_photos``: its report shows them, so a bad one is told before the calculation."""
        from genkai.diagnosis.run import load_for_check

        house = self.read(load_for_check(path, self.tables))
        self.protect([*house.traced_files, *(house.photo_files if self.report or self.plot else ())])
        if self.report and with_photos:
            from genkai.report.photographs import read_photographs

            read_photographs(house)
        return house

    def protect(self, inputs: Iterable[str | Path]) -> None:
        """Refuses a report or a sheet that would replace an input. Call it before a long calculation."""
        self.inputs += inputs
        if self.owner is not None:
            check_target(self.owner, self.inputs, suffixes=(".pdf",))
        if self.report is not None:
            check_target(self.report, self.inputs, suffixes=(".xlsx",))
            if holds_input(self.report):
                raise refusal(Location(str(self.report)), "input.target_holds_input")

    def check_target(self, path: Path | None, suffixes: tuple[str, ...]) -> None:
        """For a file of the command's own, which only --force replaces."""
        if path is not None:
            check_target(path, self.inputs, overwrite=self.force, suffixes=suffixes)

    @contextmanager
    def progress(self, key: str, total: int | None, *, late: bool = False) -> Iterator[Callable[[int], None]]:
        """Gives a function to call with the number done. A ``late`` bar shows only once the run has taken 2 s."""
        console = Terminal(self.lang, stderr=True).console
        if not console.is_terminal:  # an older rich prints a blank line even for a disabled bar
            yield lambda _: None
            return
        from threading import Timer

        from rich.progress import Progress

        bar = Progress(console=console, transient=True)
        task = bar.add_task(say(key, self.lang), total=total)
        timer = Timer(wait := self.started + _PATIENCE_S - time.monotonic(), bar.start)
        (timer if late and wait > 0 else bar).start()
        try:
            yield lambda done: bar.update(task, completed=done)
        finally:
            timer.cancel()
            if timer.is_alive():
                timer.join()
            if bar.live.is_started:
                bar.stop()

    def show(self, result: Any, home: str, *choices: Any, **on_terminal: Any) -> None:
        """Prints a result, and writes its report and pictures, with the modules of the package ``home``."""
        if self.json:
            print_json(result.to_dict(self.lang))
        else:
            import_module(f"{home}.terminal").show(result, Terminal(self.lang), *choices, **on_terminal)
        if self.report is not None:
            with self.progress("cli.writing_report", None, late=True):
                import_module(f"{home}.workbook").write_report(result, self.report, self.lang, *choices)
            self.announce([self.report])
        if self.owner is not None:
            import_module(f"{home}.owner").write_sheet(result, self.owner, self.lang, *choices)
            self.announce([self.owner])
        if self.plot is not None:
            from genkai.common.output.pictures import save_pictures

            drawings = import_module(f"{home}.pictures").drawings(result, self.lang, *choices)
            with self.progress("cli.drawing", len(drawings), late=True) as done:
                written = save_pictures(self.plot, drawings, done, self.inputs)
            self.announce(written)

    def judge(self, passes: bool, *, interrupted: bool = False) -> None:
        self.status = EXIT_INTERRUPTED if interrupted else EXIT_NOT_PASSED if self.strict and not passes else 0

    def tell(self, key: str, /, **values: Any) -> None:
        """On standard error, so that --json stays alone on standard output."""
        Terminal(self.lang, stderr=True).line(say(key, self.lang, **values))

    def announce(self, paths: Iterable[str | Path]) -> None:
        for path in paths:
            self.tell("common.wrote", path=str(path))

    def show_problems(self, error: InputError, headline: str = "common.input_error") -> None:
        terminal, problems = Terminal(self.lang, stderr=True), error.problems
        if all(item.code.startswith("target_") or item.code == "cannot_write" for item in problems):
            headline = "common.write_error"
        terminal.line(styled(say(headline, self.lang, count=len(problems)), "fail"))
        for item in problems[:_MAX_PROBLEMS]:
            terminal.line(f"- {item.text(self.lang)}")
        if rest := problems[_MAX_PROBLEMS:]:
            self.tell("common.more_problems", count=len(rest))

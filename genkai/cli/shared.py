"""The options and the error handling that all commands share."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.saving import check_target, holds_input
from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, default_lang, say

EXIT_NOT_PASSED = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130
_MAX_PROBLEMS = 200


class Language(StrEnum):
    ja = "ja"
    en = "en"


def help_text(key: str) -> str:
    """Help is put together before the options are parsed, so it looks for --lang itself."""
    asked = re.search(r"--lang[ =](ja|en)\b", " ".join(sys.argv).lower())
    return say(key, default_lang() if asked is None else "en" if asked[1] == "en" else "ja")


HouseArgument = Annotated[Path, typer.Argument(metavar="HOUSE", help=help_text("common.help_house"))]
JsonOption = Annotated[bool, typer.Option("--json", help=help_text("common.help_json"))]
ReportOption = Annotated[
    Path | None, typer.Option("--report", metavar="FILE.xlsx", help=help_text("common.help_report"))
]
PlotOption = Annotated[Path | None, typer.Option("--plot", metavar="DIR", help=help_text("common.help_plot"))]
TablesOption = Annotated[Path | None, typer.Option("--tables", metavar="DIR", help=help_text("common.help_tables"))]
LangOption = Annotated[
    Language | None, typer.Option("--lang", case_sensitive=False, help=help_text("common.help_lang"))
]
StrictOption = Annotated[bool, typer.Option("--strict", help=help_text("common.help_strict"))]
ForceOption = Annotated[bool, typer.Option("--force", help=help_text("common.help_force"))]


@contextmanager
def running(language: Language | None) -> Iterator[Lang]:
    """The body of a command: gives the language, and turns bad input into messages and exit status 2."""
    lang: Lang = default_lang() if language is None else "en" if language is Language.en else "ja"
    try:
        yield lang
    except InputError as error:
        show_problems(error, lang)
        raise typer.Exit(EXIT_BAD_INPUT) from None
    except KeyboardInterrupt:
        Terminal(lang, stderr=True).line(say("common.interrupted", lang))
        raise typer.Exit(EXIT_INTERRUPTED) from None


def show_problems(error: InputError, lang: Lang, headline: str = "common.input_error") -> None:
    terminal = Terminal(lang, stderr=True)
    is_output = all(item.code.startswith("target_") or item.code == "cannot_write" for item in error.problems)
    terminal.line(styled(say("common.write_error" if is_output else headline, lang, count=len(error.problems)), "fail"))
    for item in error.problems[:_MAX_PROBLEMS]:
        terminal.line(f"- {item.text(lang)}")
    if rest := error.problems[_MAX_PROBLEMS:]:
        terminal.line(say("common.more_problems", lang, count=len(rest)))


def check_report_target(report: Path | None, inputs: Iterable[str | Path]) -> None:
    """Call it before a long calculation, with every file that was read."""
    if report is not None:
        check_target(report, inputs, suffixes=(".xlsx",))
        if holds_input(report):
            raise refusal(Location(str(report)), "input.target_holds_input")


def announce(paths: Iterable[str | Path], lang: Lang) -> None:
    """Names the files that were written, on standard error so that --json stays alone on standard output."""
    terminal = Terminal(lang, stderr=True)
    for path in paths:
        terminal.line(say("common.wrote", lang, path=str(path)))

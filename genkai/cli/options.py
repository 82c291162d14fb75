"""The options that commands share, and how a function becomes a command."""

import inspect
import re
import sys
from collections.abc import Callable
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from genkai.cli.running import EXIT_BAD_INPUT, EXIT_INTERRUPTED, Run
from genkai.common.errors import InputError
from genkai.common.text import default_lang, say


class Language(StrEnum):
    ja = "ja"
    en = "en"


def help_text(key: str) -> str:
    """Help is put together before the options are parsed, so it looks for --lang itself."""
    asked = re.search(r"--lang[ =](ja|en)\b", " ".join(sys.argv).lower())
    return say(key, default_lang() if asked is None else "en" if asked[1] == "en" else "ja")


def option(flag: str, key: str, metavar: str | None = None, *aliases: str) -> Any:
    return typer.Option(flag, *aliases, metavar=metavar, help=help_text(key))


def argument(metavar: str, key: str) -> Any:
    return typer.Argument(metavar=metavar, help=help_text(key))


HouseArgument = Annotated[Path, argument("HOUSE", "common.help_house")]
SHOWING = ("json", "report", "plot")

_SHARED = {
    "force": (bool, None),
    "json": (bool, None),
    "report": (Path | None, "FILE.xlsx"),
    "plot": (Path | None, "DIR"),
    "owner": (Path | None, "FILE.pdf"),
    "strict": (bool, None),
    "tables": (Path | None, "DIR"),
    "lang": (Language | None, None),
}


def command(app: typer.Typer, name: str, body: Callable[..., None], *shared: str, key: str = "", **helps: str) -> None:
    """``body`` takes a ``Run`` and its own options. Every command has --tables and --lang beside ``shared``.

    ``helps`` gives a shared option other words. Bad input becomes messages and exit status 2.
    """
    names = [flag for flag in _SHARED if flag in (*shared, "tables", "lang")]

    def run_body(**values: Any) -> None:
        given = {flag: values.pop(flag) for flag in names}
        language, folder = given.pop("lang"), given.pop("tables")
        run = Run(language.value if language else default_lang(), folder, **given)
        try:
            body(run, **values)
        except InputError as error:
            run.show_problems(error)
            run.status = EXIT_BAD_INPUT
        except KeyboardInterrupt:
            run.tell("common.interrupted")
            run.status = EXIT_INTERRUPTED
        raise typer.Exit(run.status)

    parameters = list(inspect.signature(body).parameters.values())[1:]
    for flag in names:
        kind, metavar = _SHARED[flag]
        words = help_text(helps.get(flag, f"common.help_{flag}"))
        marked = Annotated[kind, typer.Option(f"--{flag}", metavar=metavar, case_sensitive=False, help=words)]  # type: ignore[valid-type]
        default = False if kind is bool else None
        parameters.append(inspect.Parameter(flag, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=marked))
    vars(run_body)["__signature__"] = inspect.Signature(parameters)
    run_body.__annotations__ = {item.name: item.annotation for item in parameters}
    app.command(name, help=help_text(key or f"common.help_{name}"))(run_body)

"""The command line. Each command has a module here, which imports its calculation only when it runs."""

import atexit
import gc
import glob
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from genkai.cli.options import help_text
from genkai.common.output.console import harden_streams
from genkai.common.version import __version__

COMMANDS = (
    "app",
    "new",
    "convert",
    "expand",
    "check",
    "tables",
    "retrofit",
    "sensitivity",
    "history",
    "specimen",
    "takedown",
    "garden",
    "foundation",
)


def build_app(only: str | None = None) -> typer.Typer:
    app = typer.Typer(
        help=help_text("common.help_app"),
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    for name in (only,) if only in COMMANDS else COMMANDS:
        import_module(f"{__name__}.{name}").register(app)
    return app


def main() -> None:
    # Our matrices are small, so more threads only spin. This must come before numpy is loaded.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Sweeping the libraries' objects, as they load and again on exit, takes a quarter of a short run and frees little.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    harden_streams()
    arguments = expand_arguments(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    build_app(arguments[0] if arguments else None)(arguments, prog_name="genkai", windows_expand_args=False)


def expand_arguments(arguments: list[str]) -> list[str]:
    """What Windows shells leave to the program. Only * and ? are patterns: click would take h[1].xlsx for h1.xlsx."""
    expanded = []
    for given in arguments:
        word = given if os.path.exists(given) else os.path.expandvars(os.path.expanduser(given))
        matches = glob.glob(word.replace("[", "[[]"), recursive=True) if "*" in word or "?" in word else []
        expanded += sorted(matches) or [word]
    return expanded


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"genkai {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help=help_text("common.help_version"))
    ] = False,
) -> None:
    pass

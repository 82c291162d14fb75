"""genkai app."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import argument, command, option
from genkai.cli.running import Run


def register(app: typer.Typer) -> None:
    command(app, "app", edit, key="cli.help_editor")


def edit(
    run: Run,
    house: Annotated[Path | None, argument("[HOUSE]", "common.help_house")] = None,
    port: Annotated[int, option("--port", "cli.help_port", "N")] = 0,
    no_browser: Annotated[bool, option("--no-browser", "cli.help_no_browser")] = False,
) -> None:
    from genkai.app.server import serve

    serve(house, run.tables, run.lang, port, opens_browser=not no_browser)

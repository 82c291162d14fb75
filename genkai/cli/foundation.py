"""genkai foundation."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import SHOWING, argument, command
from genkai.cli.running import Run


def register(app: typer.Typer) -> None:
    command(app, "foundation", foundation, *SHOWING, "strict")


def foundation(run: Run, file: Annotated[Path, argument("FILE", "foundation.help_file")]) -> None:
    from genkai.companions.foundation.model import load_foundation
    from genkai.companions.foundation.run import check_foundation

    result = check_foundation(run.read(load_foundation(file)), run.tables)
    run.show(result, "genkai.companions.foundation")
    run.judge(result.verdict == "pass")

"""genkai convert."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import argument, command
from genkai.cli.running import Run
from genkai.common.output.console import Terminal


def register(app: typer.Typer) -> None:
    command(app, "convert", convert, "force")


def convert(
    run: Run,
    source: Annotated[Path, argument("FROM", "cli.convert_from")],
    target: Annotated[Path, argument("TO", "cli.new_file")],
) -> None:
    from genkai.cli.forms import read_any, write_any

    document = read_any(source)
    write_any(document, target, run.lang, overwrite=run.force, tables=run.tables_folder)
    Terminal(run.lang, stderr=True).findings(document.origin.notes)
    run.announce([target])

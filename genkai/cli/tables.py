"""genkai tables."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import command, option
from genkai.cli.running import Run
from genkai.common.output.console import Terminal, print_json


def register(app: typer.Typer) -> None:
    command(app, "tables", tables, "force", "json", key="common.help_tables_command")


def tables(run: Run, export: Annotated[Path | None, option("--export", "cli.tables_export", "DIR")] = None) -> None:
    from genkai.design.tables import export_tables
    from genkai.design.terminal import as_json, show

    if export is not None:
        run.announce(export_tables(export, run.tables, overwrite=run.force))
    if run.json:
        print_json(as_json(run.tables, run.lang))
    elif export is None:
        show(run.tables, Terminal(run.lang))

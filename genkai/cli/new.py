"""genkai new."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import argument, command, option
from genkai.cli.running import Run


def register(app: typer.Typer) -> None:
    command(app, "new", new, "force")


def new(
    run: Run,
    file: Annotated[Path, argument("FILE", "cli.new_file")],
    example: Annotated[str | None, option("--example", "cli.new_example", "NAME")] = None,
    kind: Annotated[str, option("--kind", "cli.new_kind", "KIND")] = "house",
) -> None:
    from genkai.cli.forms import write_blank, write_example

    write, name = (write_blank, kind) if example is None else (write_example, example)
    write(name, file, run.lang, overwrite=run.force, tables=run.tables_folder)
    run.announce([file])

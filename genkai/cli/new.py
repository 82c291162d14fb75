"""genkai new."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import ForceOption, LangOption, TablesOption, announce, help_text, running


def register(app: typer.Typer) -> None:
    app.command("new", help=help_text("common.help_new"))(new)


def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=help_text("cli.new_file"))],
    example: Annotated[str | None, typer.Option("--example", metavar="NAME", help=help_text("cli.new_example"))] = None,
    kind: Annotated[str, typer.Option("--kind", metavar="KIND", help=help_text("cli.new_kind"))] = "house",
    force: ForceOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.cli.forms import write_blank, write_example

    with running(language) as lang:
        if example is None:
            write_blank(kind, file, lang, overwrite=force, tables=tables)
        else:
            write_example(example, file, lang, overwrite=force, tables=tables)
        announce([file], lang)

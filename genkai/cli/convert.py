"""genkai convert."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import ForceOption, LangOption, TablesOption, announce, help_text, running
from genkai.common.output.console import Terminal


def register(app: typer.Typer) -> None:
    app.command("convert", help=help_text("common.help_convert"))(convert)


def convert(
    source: Annotated[Path, typer.Argument(metavar="FROM", help=help_text("cli.convert_from"))],
    target: Annotated[Path, typer.Argument(metavar="TO", help=help_text("cli.new_file"))],
    force: ForceOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.cli.forms import read_any, write_any

    with running(language) as lang:
        document = read_any(source)
        write_any(document, target, lang, overwrite=force, tables=tables)
        Terminal(lang, stderr=True).findings(document.origin.notes)
        announce([target], lang)

"""genkai foundation."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import (
    EXIT_NOT_PASSED,
    JsonOption,
    LangOption,
    PlotOption,
    ReportOption,
    StrictOption,
    TablesOption,
    announce,
    check_report_target,
    help_text,
    running,
)
from genkai.common.output.console import print_json


def register(app: typer.Typer) -> None:
    app.command("foundation", help=help_text("common.help_foundation"))(foundation)


def foundation(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=help_text("foundation.help_file"))],
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    strict: StrictOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.companions.foundation.model import load_foundation
    from genkai.companions.foundation.run import check_foundation
    from genkai.companions.foundation.terminal import show_result
    from genkai.design.tables import load_tables

    with running(language) as lang:
        beams, data = load_foundation(file), load_tables(tables)
        check_report_target(report, [*beams.origin.files, *data.files])
        result = check_foundation(beams, data)
        if report is not None:
            from genkai.companions.foundation.workbook import write_report

            write_report(result, report, lang)
            announce([report], lang)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.companions.foundation.pictures import drawings

            announce(save_pictures(plot, drawings(result, lang)), lang)
        if as_json:
            print_json(result.to_dict(lang))
        else:
            show_result(result, lang)
    if strict and result.verdict != "pass":
        raise typer.Exit(EXIT_NOT_PASSED)

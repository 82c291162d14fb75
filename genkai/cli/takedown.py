"""genkai takedown."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import (
    ForceOption,
    HouseArgument,
    JsonOption,
    LangOption,
    PlotOption,
    ReportOption,
    TablesOption,
    announce,
    check_report_target,
    help_text,
    running,
)
from genkai.common.errors import Location, refusal
from genkai.common.files.saving import check_target, write_file
from genkai.common.files.spelling import narrow, spellings, suggestion
from genkai.common.output.console import Terminal, print_json
from genkai.common.text import Message


def register(app: typer.Typer) -> None:
    app.command("takedown", help=help_text("common.help_takedown"))(takedown)


def takedown(
    path: HouseArgument,
    traced: Annotated[
        list[str] | None, typer.Option("--member", metavar="ID", help=help_text("takedown.help_member"))
    ] = None,
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    export: Annotated[
        Path | None, typer.Option("--export", metavar="FILE.csv", help=help_text("takedown.help_export"))
    ] = None,
    force: ForceOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.common.files.delimited import csv_bytes
    from genkai.design.tables import load_tables
    from genkai.gravity.takedown.result import SILL_HEADINGS
    from genkai.gravity.takedown.run import take_down
    from genkai.house.model import load_house
    from genkai.report.takedown.terminal import show_takedown, show_traces

    with running(language) as lang:
        data, house = load_tables(tables), load_house(path)
        inputs = [*house.origin.files, *data.files]
        check_report_target(report, inputs)
        if export is not None:
            check_target(export, inputs, overwrite=force, suffixes=(".csv",))
        result = take_down(house, data)
        names, ids = [narrow(name) for name in traced or ()], [member.id for member in house.members]
        for name in (name for name in names if name not in ids):
            values = {"what": Message("takedown.member"), "name": name, "hint": suggestion(name, spellings(*ids))}
            raise refusal(Location(key="--member"), "input.unknown_reference", **values)

        if as_json:
            print_json(result.to_dict(lang))
        elif names:
            show_traces(result, [result[name] for name in names], Terminal(lang))
        else:
            show_takedown(result, Terminal(lang))
        if export is not None:
            write_file(export, csv_bytes([SILL_HEADINGS, *result.sill_rows()]))
            announce([export], lang)
        if report is not None:
            from genkai.report.takedown.workbook import write_report

            write_report(result, report, lang)
            announce([report], lang)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.report.takedown.pictures import drawings

            announce(save_pictures(plot, drawings(result, lang)), lang)

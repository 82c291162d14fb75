"""genkai retrofit."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.shared import (
    EXIT_INTERRUPTED,
    EXIT_NOT_PASSED,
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
from genkai.common.files.saving import check_target
from genkai.common.output.console import Terminal, print_json
from genkai.common.text import say


def register(app: typer.Typer) -> None:
    app.command("retrofit", help=help_text("common.help_retrofit"))(retrofit)


def retrofit(
    house: HouseArgument,
    margin: Annotated[float, typer.Option("--margin", help=help_text("retrofit.help_margin"))] = 1.0,
    plans: Annotated[int, typer.Option("--plans", metavar="N", help=help_text("retrofit.help_plans"))] = 5,
    choose: Annotated[int, typer.Option("--choose", metavar="N", help=help_text("retrofit.help_choose"))] = 1,
    time_limit: Annotated[
        float, typer.Option("--time-limit", metavar="SECONDS", help=help_text("retrofit.help_time_limit"))
    ] = 30.0,
    apply: Annotated[
        Path | None, typer.Option("--apply", metavar="FILE", help=help_text("retrofit.help_apply"))
    ] = None,
    force: ForceOption = False,
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    strict: Annotated[bool, typer.Option("--strict", help=help_text("retrofit.help_strict"))] = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.common.files.writer import DOCUMENT_SUFFIXES
    from genkai.design.saving import save_house
    from genkai.design.tables import load_tables
    from genkai.diagnosis.run import load_for_check
    from genkai.studies.retrofit.run import plan_retrofit
    from genkai.studies.retrofit.terminal import show, showing_progress
    from genkai.studies.retrofit.wording import shown_plan

    with running(language) as lang:
        data = load_tables(tables)
        document = load_for_check(house, data)
        inputs = (*document.origin.files, *data.files)
        check_report_target(report, inputs)
        if apply is not None:
            check_target(apply, inputs, overwrite=force, suffixes=DOCUMENT_SUFFIXES)
            if report is not None and report.resolve() == apply.resolve():
                raise refusal(Location(str(apply)), "retrofit.same_target")
        _check_choice(choose, plans)
        with showing_progress(lang) as show:
            result = plan_retrofit(document, data, margin=margin, plans=plans, time_limit_s=time_limit, progress=show)
        _check_choice(choose, len(result.plans))
        plan, _ = shown_plan(result, choose, lang)

        if as_json:
            print_json(result.to_dict(lang))
        else:
            show(result, Terminal(lang), choose)
        if apply is not None and result.plans:
            save_house(plan.house, apply, lang=lang, overwrite=force, tables=data)
            announce([apply], lang)
        elif apply is not None:
            Terminal(lang, stderr=True).line(say("retrofit.not_applied", lang, path=str(apply)))
        if report is not None:
            from genkai.studies.retrofit.workbook import write_report

            write_report(result, report, lang, choose)
            announce([report], lang)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.studies.retrofit.pictures import drawings

            announce(save_pictures(plot, drawings(result, plan, lang)), lang)
    if result.stopped == "interrupted":
        raise typer.Exit(EXIT_INTERRUPTED)
    if strict and (plan.obstacles or plan.diagnosis.verdict != "pass"):
        raise typer.Exit(EXIT_NOT_PASSED)


def _check_choice(number: int, count: int) -> None:
    if count > 0 and not 1 <= number <= count:
        raise refusal(Location(key="--choose"), "retrofit.no_such_plan", count=count)

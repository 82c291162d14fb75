"""genkai sensitivity."""

from typing import Annotated

import typer

from genkai.cli.shared import (
    EXIT_INTERRUPTED,
    EXIT_NOT_PASSED,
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
from genkai.common.errors import InputError
from genkai.common.output.console import Terminal, print_json
from genkai.common.text import say
from genkai.studies.sensitivity import DEFAULT_SAMPLES, DEFAULT_SEED


def register(app: typer.Typer) -> None:
    app.command("sensitivity", help=help_text("common.help_sensitivity"))(sensitivity)


def sensitivity(
    path: HouseArgument,
    samples: Annotated[
        int, typer.Option("--samples", metavar="N", help=help_text("sensitivity.help_samples"))
    ] = DEFAULT_SAMPLES,
    seed: Annotated[int, typer.Option("--seed", metavar="S", help=help_text("sensitivity.help_seed"))] = DEFAULT_SEED,
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    strict: Annotated[bool, typer.Option("--strict", help=help_text("sensitivity.help_strict"))] = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    with running(language) as lang:
        from rich.progress import Progress

        from genkai.design.tables import load_tables
        from genkai.diagnosis.run import load_for_check
        from genkai.studies.sensitivity.run import argument_problems, assess_sensitivity
        from genkai.studies.sensitivity.terminal import show

        if problems := argument_problems(samples, seed, prefix="--"):
            raise InputError(problems)
        data = load_tables(tables)
        house = load_for_check(path, data)
        check_report_target(report, [path, *house.origin.files])
        console = Terminal(lang, stderr=True).console
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task(say("sensitivity.progress", lang), total=samples)
            result = assess_sensitivity(house, data, samples, seed, progress=lambda n: bar.update(task, completed=n))
        if as_json:
            print_json(result.to_dict(lang))
        else:
            show(result, Terminal(lang))
        if report is not None:
            from genkai.studies.sensitivity.workbook import write_report

            write_report(result, report, lang)
            announce([report], lang)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.studies.sensitivity.pictures import drawings

            announce(save_pictures(plot, drawings(result, lang)), lang)
        if result.interrupted:
            raise typer.Exit(EXIT_INTERRUPTED)
        if strict and (result.verdict != "pass" or result.overturning):
            raise typer.Exit(EXIT_NOT_PASSED)

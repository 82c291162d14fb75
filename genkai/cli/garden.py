"""genkai garden limits and genkai garden survey."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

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
from genkai.common.errors import InputError, Location, Problem, problem
from genkai.common.files.spelling import narrow
from genkai.common.output.console import print_json

_FLAGS = {
    "shares": "--share",
    "areas_m2": "--area",
    "roof_area_m2": "--roof-area",
    "use": "--use",
    "floor_allowance_n_m2": "--floor-allowance",
    "frame_allowance_n_m2": "--frame-allowance",
    "seismic_allowance_n_m2": "--seismic-allowance",
    "soil_depth_mm": "--soil-depth",
    "soil_specific_gravity": "--soil-gravity",
}


def register(app: typer.Typer) -> None:
    garden = typer.Typer(help=help_text("common.help_garden"), no_args_is_help=True, rich_markup_mode=None)
    garden.command("limits", help=help_text("garden.help_limits"))(limits)
    garden.command("survey", help=help_text("garden.help_survey"))(survey)
    app.add_typer(garden, name="garden")


def _option(argument: str, metavar: str, *aliases: str) -> Any:
    return typer.Option(_FLAGS[argument], *aliases, metavar=metavar, help=help_text(f"garden.help_{argument}"))


def limits(
    share: Annotated[list[str] | None, _option("shares", "NAME=SHARE")] = None,
    area: Annotated[list[str] | None, _option("areas_m2", "NAME=M2")] = None,
    roof_area: Annotated[str | None, _option("roof_area_m2", "M2")] = None,
    use: Annotated[str, _option("use", "NAME")] = "dwelling",
    floor: Annotated[str | None, _option("floor_allowance_n_m2", "N/M2")] = None,
    frame: Annotated[str | None, _option("frame_allowance_n_m2", "N/M2")] = None,
    seismic: Annotated[str | None, _option("seismic_allowance_n_m2", "N/M2", "--allowance")] = None,
    soil_depth: Annotated[list[str] | None, _option("soil_depth_mm", "[NAME=]MM")] = None,
    soil_gravity: Annotated[list[str] | None, _option("soil_specific_gravity", "[NAME=]G")] = None,
    as_json: JsonOption = False,
    report: ReportOption = None,
    strict: StrictOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.companions.garden.limits.run import garden_limits
    from genkai.companions.garden.limits.terminal import show_limits
    from genkai.design.tables import load_tables

    with running(language) as lang:
        data = load_tables(tables)
        check_report_target(report, data.files)
        problems: list[Problem] = []
        arguments: dict[str, Any] = {  # as typed: they are read like cells, units and all
            "shares": _by_name(share, "shares", problems),
            "areas_m2": _by_name(area, "areas_m2", problems),
            "roof_area_m2": roof_area,
            "floor_allowance_n_m2": floor,
            "frame_allowance_n_m2": frame,
            "seismic_allowance_n_m2": seismic,
            "soil_depth_mm": _by_name(soil_depth, "soil_depth_mm", problems),
            "soil_specific_gravity": _by_name(soil_gravity, "soil_specific_gravity", problems),
        }
        if strict and not (share or area):
            problems.append(problem(Location(key="--strict"), "garden.strict_needs_mix"))
        try:
            result = garden_limits(use=use, tables=data, **arguments)
        except InputError as error:
            problems += error.problems
        if problems:
            flagged = (
                replace(item, where=Location(key=_FLAGS.get(item.where.key, item.where.key))) for item in problems
            )
            raise InputError(flagged)
        if report is not None:
            from genkai.companions.garden.limits.workbook import write_report

            write_report(result, report, lang)
        if as_json:
            print_json(result.to_dict(lang))
        else:
            show_limits(result, lang)
        announce([report] if report else [], lang)
    if strict and result.mix is not None and result.mix.verdict != "pass":
        raise typer.Exit(EXIT_NOT_PASSED)


def _by_name(given: list[str] | None, argument: str, problems: list[Problem]) -> str | dict[str, str] | None:
    """NAME=VALUE pairs. A single soil value may go without a name."""
    if not given:
        return None
    if argument.startswith("soil") and len(given) == 1 and "=" not in narrow(given[0]):
        return given[0]
    values: dict[str, str] = {}
    for text in given:
        name, equals, value = narrow(text).partition("=")
        if not equals:
            problems.append(problem(Location(key=argument), "garden.name_and_value", value=text))
        elif name in values:
            problems.append(problem(Location(key=argument), "input.duplicate", name=name))
        else:
            values[name] = value
    return values


def survey(
    file: Annotated[Path, typer.Argument(metavar="FILE", help=help_text("garden.help_file"))],
    as_json: JsonOption = False,
    report: ReportOption = None,
    plot: PlotOption = None,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.companions.garden.run import analyse_survey
    from genkai.companions.garden.terminal import show_survey
    from genkai.design.tables import load_tables

    with running(language) as lang:
        data = load_tables(tables)
        result = analyse_survey(file, tables=data)
        check_report_target(report, [*result.survey.origin.files, *data.files])
        written = []
        if report is not None:
            from genkai.companions.garden.workbook import write_report

            write_report(result, report, lang)
            written.append(report)
        if plot is not None:
            from genkai.common.output.pictures import save_pictures
            from genkai.companions.garden.pictures import drawings

            save_pictures(plot, drawings(result, lang))
            written.append(plot)
        if as_json:
            print_json(result.to_dict(lang))
        else:
            show_survey(result, lang)
        announce(written, lang)

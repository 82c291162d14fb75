"""genkai garden limits and genkai garden survey."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from genkai.cli.options import SHOWING, argument, command, help_text, option
from genkai.cli.running import Run
from genkai.common.errors import InputError, Location, Problem, problem
from genkai.common.files.spelling import narrow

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
    command(garden, "limits", limits, "json", "report", "strict", key="garden.help_limits")
    command(garden, "survey", survey, *SHOWING, key="garden.help_survey")
    app.add_typer(garden, name="garden")


def _option(name: str, metavar: str, *aliases: str) -> Any:
    return option(_FLAGS[name], f"garden.help_{name}", metavar, *aliases)


def limits(
    run: Run,
    share: Annotated[list[str] | None, _option("shares", "NAME=SHARE")] = None,
    area: Annotated[list[str] | None, _option("areas_m2", "NAME=M2")] = None,
    roof_area: Annotated[str | None, _option("roof_area_m2", "M2")] = None,
    use: Annotated[str, _option("use", "NAME")] = "dwelling",
    floor: Annotated[str | None, _option("floor_allowance_n_m2", "N/M2")] = None,
    frame: Annotated[str | None, _option("frame_allowance_n_m2", "N/M2")] = None,
    seismic: Annotated[str | None, _option("seismic_allowance_n_m2", "N/M2", "--allowance")] = None,
    soil_depth: Annotated[list[str] | None, _option("soil_depth_mm", "[NAME=]MM")] = None,
    soil_gravity: Annotated[list[str] | None, _option("soil_specific_gravity", "[NAME=]G")] = None,
) -> None:
    from genkai.companions.garden.limits.run import garden_limits

    run.protect(run.tables.files)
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
    if run.strict and not (share or area):
        problems.append(problem(Location(key="--strict"), "garden.strict_needs_mix"))
    try:
        result = garden_limits(use=use, tables=run.tables, **arguments)
    except InputError as error:
        problems += error.problems
    if problems:
        flagged = (replace(item, where=Location(key=_FLAGS.get(item.where.key, item.where.key))) for item in problems)
        raise InputError(flagged)
    run.show(result, "genkai.companions.garden.limits")
    run.judge(result.mix is None or result.mix.verdict == "pass")


def _by_name(given: list[str] | None, key: str, problems: list[Problem]) -> str | dict[str, str] | None:
    """NAME=VALUE pairs. A single soil value may go without a name."""
    if not given:
        return None
    if key.startswith("soil") and len(given) == 1 and "=" not in narrow(given[0]):
        return given[0]
    values: dict[str, str] = {}
    for text in given:
        name, equals, value = narrow(text).partition("=")
        if not equals:
            problems.append(problem(Location(key=key), "garden.name_and_value", value=text))
        elif name in values:
            problems.append(problem(Location(key=key), "input.duplicate", name=name))
        else:
            values[name] = value
    return values


def survey(run: Run, file: Annotated[Path, argument("FILE", "garden.help_file")]) -> None:
    from genkai.companions.garden.run import analyse_survey

    result = analyse_survey(file, tables=run.tables)
    run.read(result.survey)
    run.show(result, "genkai.companions.garden")

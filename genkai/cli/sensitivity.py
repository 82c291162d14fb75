"""genkai sensitivity."""

from typing import Annotated

import typer

from genkai.cli.options import SHOWING, HouseArgument, command, option
from genkai.cli.running import Run
from genkai.common.errors import InputError
from genkai.studies.sensitivity import DEFAULT_SAMPLES, DEFAULT_SEED


def register(app: typer.Typer) -> None:
    command(app, "sensitivity", sensitivity, *SHOWING, "strict", strict="sensitivity.help_strict")


def sensitivity(
    run: Run,
    path: HouseArgument,
    samples: Annotated[int, option("--samples", "sensitivity.help_samples", "N")] = DEFAULT_SAMPLES,
    seed: Annotated[int, option("--seed", "sensitivity.help_seed", "S")] = DEFAULT_SEED,
) -> None:
    from genkai.studies.sensitivity.run import argument_problems, assess_sensitivity

    if problems := argument_problems(samples, seed, prefix="--"):
        raise InputError(problems)
    house = run.read_house(path)
    with run.progress("sensitivity.progress", samples) as done:
        result = assess_sensitivity(house, run.tables, samples, seed, progress=done)
    run.show(result, "genkai.studies.sensitivity")
    run.judge(result.verdict == "pass" and not result.overturning, interrupted=result.interrupted)

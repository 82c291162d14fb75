"""genkai history."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import SHOWING, HouseArgument, command, option
from genkai.cli.running import Run
from genkai.common.errors import InputError
from genkai.studies.history import DEFAULT_SEED, PROGRESS_TOTAL


def register(app: typer.Typer) -> None:
    command(app, "history", history, *SHOWING, "strict", key="history.help", strict="history.help_strict")


def history(
    run: Run,
    path: HouseArgument,
    waves: Annotated[int | None, option("--waves", "history.help_waves", "N")] = None,
    seed: Annotated[int, option("--seed", "history.help_seed", "S")] = DEFAULT_SEED,
    records: Annotated[list[Path] | None, option("--record", "history.help_record", "FILE")] = None,
    scale: Annotated[float | None, option("--scale", "history.help_scale", "X")] = None,
    pgv: Annotated[float | None, option("--pgv", "history.help_pgv", "CM_S")] = None,
) -> None:
    from genkai.studies.history.run import argument_problems, run_history

    records = records or []
    if problems := argument_problems(waves, seed, len(records), scale, pgv, prefix="--"):
        raise InputError(problems)
    run.protect(records)
    house = run.read_house(path)
    with run.progress("history.progress", PROGRESS_TOTAL) as done:
        result = run_history(house, run.tables, waves, seed, records, scale, pgv, progress=done)
    run.show(result, "genkai.studies.history")
    run.judge(result.verdict == "pass")

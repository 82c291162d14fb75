"""genkai check."""

import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import SHOWING, argument, command, option
from genkai.cli.running import EXIT_BAD_INPUT, Run
from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.watching import stamps, wait_for_save
from genkai.common.output.console import Terminal, styled
from genkai.common.text import say


def register(app: typer.Typer) -> None:
    command(app, "check", check, *SHOWING, "owner", "strict")


def check(
    run: Run,
    houses: Annotated[list[Path], argument("HOUSE", "cli.check_houses")],
    watch: Annotated[bool, option("--watch", "cli.check_watch")] = False,
) -> None:
    # *.xlsx also matches the lock file of a workbook that is open in Excel.
    paths = [path for path in houses if not path.name.startswith("~$")] or houses
    run.protect(houses)
    if run.plot is not None and paths[1:]:
        raise refusal(Location(key="--plot"), "cli.plot_one_house")
    if run.owner is not None and paths[1:]:
        raise refusal(Location(key="--owner"), "owner.one_house")
    if watch:
        _watch(run, paths)
    else:
        _check(run, paths)


def _watch(first: Run, paths: list[Path]) -> None:
    """Runs again after every save, until Ctrl-C. The exit status is the last run's."""
    terminal, included = Terminal(first.lang, stderr=True), list[Path]()
    with suppress(KeyboardInterrupt):
        while True:
            run, folder = replace(first, inputs=[]), first.tables_folder
            seen = stamps([*paths, *included, *(folder.glob("*.csv") if folder else ())])
            terminal.console.clear()
            try:
                _check(run, paths)
            except InputError as error:
                run.show_problems(error)
                run.status = EXIT_BAD_INPUT
                run.inputs += included if error.partial is None else error.partial.origin.files
            first.status, included = run.status, list(map(Path, run.inputs))
            terminal.line(styled(say("cli.watching", run.lang, time=time.strftime("%H:%M:%S")), "dim"))
            wait_for_save(stamps(included) | seen)


def _check(run: Run, paths: list[Path]) -> None:
    from genkai.diagnosis.run import check

    if paths[1:]:
        _compare(run, paths)
    else:
        result = check(run.read_house(paths[0], with_photos=True), run.tables)
        run.show(result, "genkai.report")
        run.judge(result.verdict == "pass")


def _compare(run: Run, paths: list[Path]) -> None:
    from genkai.report.comparison.run import Comparison, outcomes

    houses = Comparison()
    with run.progress("cli.checking", len(paths)) as done:
        for house in outcomes(paths, run.tables_folder):
            houses.append(house)
            done(len(houses))
    run.show(houses, "genkai.report.comparison")
    run.judge(all(house.verdict == "pass" for house in houses))
    if problems := [item for house in houses for item in house.problems]:
        run.show_problems(InputError(problems), "cli.some_bad_files")
        run.status = EXIT_BAD_INPUT

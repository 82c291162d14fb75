"""genkai retrofit."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import SHOWING, HouseArgument, command, option
from genkai.cli.running import Run
from genkai.common.errors import Location, refusal


def register(app: typer.Typer) -> None:
    command(app, "retrofit", retrofit, *SHOWING, "owner", "force", "strict", strict="retrofit.help_strict")


def retrofit(
    run: Run,
    house: HouseArgument,
    margin: Annotated[float, option("--margin", "retrofit.help_margin")] = 1.0,
    plans: Annotated[int, option("--plans", "retrofit.help_plans", "N")] = 5,
    choose: Annotated[int, option("--choose", "retrofit.help_choose", "N")] = 1,
    time_limit: Annotated[float, option("--time-limit", "retrofit.help_time_limit", "SECONDS")] = 30.0,
    apply: Annotated[Path | None, option("--apply", "retrofit.help_apply", "FILE")] = None,
) -> None:
    from genkai.common.files.writer import DOCUMENT_SUFFIXES
    from genkai.design.saving import save_house
    from genkai.studies.retrofit.run import plan_retrofit
    from genkai.studies.retrofit.terminal import showing_progress
    from genkai.studies.retrofit.wording import shown_plan

    document = run.read_house(house, with_photos=True)
    run.check_target(apply, DOCUMENT_SUFFIXES)
    if apply and run.report and run.report.resolve() == apply.resolve():
        raise refusal(Location(str(apply)), "retrofit.same_target")
    _check_choice(choose, plans + 1)  # the cheapest pass may come on top
    with showing_progress(run.lang, in_yen=bool(document.measures)) as show:
        result = plan_retrofit(document, run.tables, margin=margin, plans=plans, time_limit_s=time_limit, progress=show)
    _check_choice(choose, len(result.offered))
    plan, _ = shown_plan(result, choose, run.lang)
    try:
        run.show(result, "genkai.studies.retrofit", choose)
    finally:  # a report that is open in Excel must not cost the plan
        if apply is not None and result.plans:
            save_house(plan.house, apply, lang=run.lang, overwrite=run.force, tables=run.tables)
            run.announce([apply])
        elif apply is not None:
            run.tell("retrofit.not_applied", path=str(apply))
    run.judge(not plan.obstacles and plan.diagnosis.verdict == "pass", interrupted=result.stopped == "interrupted")


def _check_choice(number: int, count: int) -> None:
    if count > 0 and not 1 <= number <= count:
        raise refusal(Location(key="--choose"), "retrofit.no_such_plan", count=count)

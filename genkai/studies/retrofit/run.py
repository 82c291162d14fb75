"""Planning a retrofit."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from genkai.common.errors import InputError, Location, problem
from genkai.design.tables import Tables, as_tables
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check, diagnose
from genkai.house.model import House
from genkai.studies.retrofit.answers import kept_answers
from genkai.studies.retrofit.applying import retrofitted
from genkai.studies.retrofit.effects import linearise
from genkai.studies.retrofit.fixings import needed_fixings
from genkai.studies.retrofit.judge import Judge
from genkai.studies.retrofit.ledger import Ledger
from genkai.studies.retrofit.measures import Brief, paid_once, read_brief
from genkai.studies.retrofit.passing import PassSearch, StrictJudge, lasting_warnings
from genkai.studies.retrofit.result import Plan, Retrofit, Status, Step
from genkai.studies.retrofit.review import candidate_findings, measure_findings, obstacles
from genkai.studies.retrofit.search import Progress, Search, Stop
from genkai.studies.retrofit.shortfall import shortfalls
from genkai.studies.retrofit.terms import Rows

RANGES = {"--margin": (1, 10), "--plans": (1, 50), "--time-limit": (0.1, 86_400)}


def plan_retrofit(
    house: House,
    tables: Tables | str | Path | None = None,
    *,
    margin: float = 1.0,
    plans: int = 5,
    time_limit_s: float = 30.0,
    progress: Callable[[Progress], None] | None = None,
) -> Retrofit:
    """The cheapest sets of the house's candidates that give it ``margin``, up to ``plans`` of them. Raises InputError.

    ``progress`` is called many times a second. Ctrl-C during the search gives the best plans so far.
    """
    started = time.monotonic()
    _refuse_options(margin, plans, time_limit_s)
    brief = read_brief(house, as_tables(tables))
    before = diagnose(brief.prepared)
    shortfall = shortfalls(before, margin)

    def confirm(row: Rows) -> Plan | None:
        try:
            plan = _plan(brief, row, before, margin)
        except InputError:  # it leaves a storey with no weight, or the house with no elements
            return None
        return None if plan.obstacles else plan

    effects = linearise(brief)
    ledger = Ledger(effects, plans, confirm)
    search = Search(Judge(effects, brief.prepared, margin), ledger, started, time_limit_s, progress)
    search.run()

    found = tuple(entry.plan for entry in ledger.entries)
    attempt = None if found else _plan(brief, search.breeder.nearest.rows[0], before, margin)
    passing, is_settled, stopped = _cheapest_pass(brief, before, search, confirm)
    is_exact = not brief.entangled or bool(found and not found[0].measures)
    status = _status(found, search, is_exact)
    return Retrofit(
        status,
        margin,
        before,
        brief.measures,
        found,
        attempt,
        shortfall,
        () if attempt is None else shortfalls(attempt.diagnosis, margin) if attempt.measures else shortfall,
        _steps(brief, search),
        None if status in ("none_exists", "no_candidates") else search.none_cheaper_than * is_exact,
        bool(found) and search.proof.is_done and is_exact,
        stopped,
        (*house.origin.notes, *brief.prepared.tables.notes, *candidate_findings(brief)),
        passing,
        is_settled and is_exact,
        tuple(dict.fromkeys(lasting_warnings(brief, before))),
    )


def _cheapest_pass(
    brief: Brief, before: Diagnosis, first: Search, confirm: Callable[[Rows], Plan | None]
) -> tuple[Plan | None, bool, Stop | None]:
    """The plan; whether it is proved that none is cheaper, or that there is none; and what stopped either search."""
    plans: list[Plan] = [entry.plan for entry in first.ledger.entries]
    listed = next((plan for plan in plans if plan.diagnosis.verdict == "pass"), None)
    if not plans or (listed and listed.cost == plans[0].cost):
        return listed, first.proof.has_cheapest, first.stopped
    if any(lasting_warnings(brief, before)) or not brief.measures:
        return None, True, first.stopped
    if first.stopped == "interrupted":
        return listed, False, first.stopped
    search = PassSearch(first, StrictJudge(first.judge, brief, before), confirm)
    search.run()
    best = next((entry.plan for entry in search.ledger.entries), listed)
    best = listed if listed and best and listed.cost <= best.cost else best
    return best, search.is_proved, "interrupted" if search.stopped == "interrupted" else first.stopped


def _refuse_options(*values: float) -> None:
    problems = [
        problem(Location(key=option), "retrofit.bad_option", value=value, low=low, high=high)
        for (option, (low, high)), value in zip(RANGES.items(), values, strict=True)
        if not low <= value <= high
    ]
    if problems:
        raise InputError(problems)


def _plan(brief: Brief, row: Rows, before: Diagnosis, margin: float) -> Plan:
    chosen = tuple((measure, count) for measure, count in zip(brief.measures, row.tolist(), strict=True) if count)
    house = retrofitted(brief, chosen)
    after = check(house, brief.prepared.tables)
    if chosen and house.answers:
        house = house.model_copy(update={"answers": kept_answers(before, after)})
        after = check(house, brief.prepared.tables)
    fixings = needed_fixings(before, after, margin) if chosen else ()
    if fixings:
        from genkai.studies.retrofit.rebuilding import with_fixings  # it needs shapely, which is slow to load

        house = with_fixings(house, after.house, {one.lift.post.id: one.needed.id for one in fixings if one.needed})
        after = check(house, brief.prepared.tables)
    if chosen and house.has_building:  # its rows have moved, so their places would mislead in the user's own file
        after = replace(after, findings=tuple(replace(item, cells=()) for item in after.findings))
    once = paid_once(measure for measure, _ in chosen)
    cost = round(math.fsum([*(measure.candidate.cost * count for measure, count in chosen), *once.values()]), 9)
    cautions = tuple(measure_findings(brief, chosen, before, after))
    return Plan(cost, chosen, house, after, obstacles(after, margin), cautions, fixings)


def _status(found: tuple[Plan, ...], search: Search, is_exact: bool) -> Status:
    is_proved = search.proof.has_cheapest and is_exact
    if found:
        return "already_good" if not found[0].measures else "optimal" if is_proved else "unproved"
    if not search.judge.options.most.any():
        return "no_candidates"
    return "none_exists" if is_proved else "none_found"


def _steps(brief: Brief, search: Search) -> tuple[Step, ...]:
    front, names = search.frontier, [measure.candidate.id for measure in brief.measures]
    costs = map(search.judge.options.amount, front.costs.tolist())
    is_good = front.is_good & (front.costs >= search.ledger.best)  # a cheaper one was turned down by the diagnosis
    return tuple(
        Step(cost, margin, good, {name: count for name, count in zip(names, row, strict=True) if count})
        for cost, margin, good, row in zip(
            costs, front.margins.tolist(), is_good.tolist(), front.rows.tolist(), strict=True
        )
    )

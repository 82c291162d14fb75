"""What a retrofit tells the owner's sheet."""

from pathlib import Path

from genkai.common.text import Lang, Message, say
from genkai.report.owner import sheet
from genkai.report.owner.content import Proposal, Work
from genkai.studies.retrofit import wording
from genkai.studies.retrofit.measures import Measure
from genkai.studies.retrofit.result import Plan, Retrofit


def write_sheet(result: Retrofit, path: str | Path, lang: Lang, number: int = 1) -> None:
    """With no work to tell of, it is the sheet of the house as it stands."""
    plan, _ = wording.shown_plan(result, number, lang)
    other = result.cheapest_pass if plan.diagnosis.verdict != "pass" else None
    proposal = Proposal(
        plan.diagnosis,
        tuple(_work(plan, name, label, lang) for name, label in wording.labels_of(plan).items()),
        wording.is_yen(result),
        not plan.obstacles,
        (*plan.cautions, *plan.obstacles),
        len(plan.fixings),
        other.cost if other else None,
    )
    sheet.write_sheet(result.before, path, lang, proposal if plan.measures else None)


def _work(plan: Plan, name: str, label: str, lang: Lang) -> Work:
    own = [(measure, count) for measure, count in plan.measures if wording.name_of(measure) == name]
    first = own[0][0]
    what = first.work.what.text(lang) if first.work else first.candidate.memo or wording.added(first, lang)
    storeys = [Message("owner.storey", {"storey": at}) for at in sorted({one.candidate.storey for one, _ in own})]
    where = say("owner.places", lang, storeys=storeys, count=sum(count for _, count in own))
    cost = sum(count * measure.candidate.cost for measure, count in own) + plan.costs_once.get(name, 0)
    return Work(label, what, where, cost, tuple(filter(None, (_made(measure) for measure, _ in own))))


def _made(measure: Measure) -> str | None:
    return measure.work.after.id if measure.work else measure.element.id if measure.element else None

"""What a retrofit tells the owner's sheet."""

from pathlib import Path

from genkai.common.text import Lang, Message
from genkai.report.owner import sheet
from genkai.report.owner.content import Proposal, Work
from genkai.studies.retrofit import wording
from genkai.studies.retrofit.result import Plan, Retrofit


def write_sheet(result: Retrofit, path: str | Path, lang: Lang, number: int = 1) -> None:
    """With no work to tell of, it is the sheet of the house as it stands."""
    plan, _ = wording.shown_plan(result, number, lang)
    other = result.cheapest_pass if plan.diagnosis.verdict != "pass" else None
    proposal = Proposal(
        plan.diagnosis,
        tuple(kinds_of(plan, lang)),
        wording.is_yen(result),
        not plan.obstacles,
        (*plan.cautions, *plan.obstacles),
        len(plan.fixings),
        other.cost if other else None,
    )
    sheet.write_sheet(result.before, path, lang, proposal if plan.measures else None)


def kinds_of(plan: Plan, lang: Lang) -> list[Work]:
    """Each measure once, with all its places and what is paid once. A candidate is told by its memo."""
    found = []
    for name, label in wording.labels_of(plan).items():
        own = [(measure, count) for measure, count in plan.measures if wording.name_of(measure) == name]
        first, measures = own[0][0], [measure for measure, _ in own]
        what = first.work.what.text(lang) if first.work else first.candidate.memo or wording.added(first, lang)
        storeys = [Message("common.storey", {"level": at}) for at in sorted({it.candidate.storey for it in measures})]
        where = wording.word(lang, "places", storeys=storeys, count=sum(count for _, count in own))
        cost = sum(count * measure.candidate.cost for measure, count in own) + plan.costs_once.get(name, 0)
        made = (measure.work.after if measure.work else measure.element for measure in measures)
        found.append(Work(label, what, where, cost, tuple(one.id for one in made if one)))
    return found

"""What the verdict rests on and what it leaves out, for the summary."""

from collections.abc import Iterator, Sequence

from genkai.building.plan import plan_of
from genkai.common.findings import first_few
from genkai.common.output.book import Cell
from genkai.common.text import Message
from genkai.house.elements import JOINTS, TYPES
from genkai.report.sheets.base import Report, Sheet

_LEAD = 3
_MOST_NAMED = 4


def write_reliance(page: Sheet, unjudged: Sequence[str]) -> None:
    """``unjudged`` are the checks that were not made, or gave no answer."""
    report = page.report
    left = [Message(f"check.left_{code}") for code in report.result.not_covered]
    rows = {
        "needs_p": _needs_p(report),
        "counted_as_zero": "\n".join(_zeros(report)) or report.word("none"),
        "unjudged": report.common("listed", names=unjudged) or report.word("none"),
        "scope": report.word("left_out", items=left),
    }
    page.heading(report.word("reliance"))
    for key, words in rows.items():
        page.line([Cell(report.word(key), "band", span=_LEAD), Cell(words, span=len(page.widths) - _LEAD)])


def _needs_p(report: Report) -> str:
    if not report.result.settings.use_pq:
        return report.word("p_unused")
    levels = [(part, one, level) for part in report.parts for one in part.directions.values() for level in one.levels]
    needy = [
        report.word("p_at", place=report.place(part, one.name), level=report.level(it.name), margin=it.margin_without_p)
        for part, one, it in levels
        if it.margin >= 1 > it.margin_without_p
    ]
    if needy:
        return report.word("p_needed", places=needy)
    return report.word("p_not_needed" if any(level.margin >= 1 for *_, level in levels) else "p_no_pass")


def _zeros(report: Report) -> Iterator[str]:
    """The members that give no strength, by what they are."""
    found: dict[str, list[str]] = {}
    for item in (item for item in report.result.elements if not item.counts):
        element = item.element
        label = JOINTS.label(joint) if (joint := element.get("joint")) else TYPES.label(element.type)
        found.setdefault(label.text(report.lang), []).append(report.owner(element.id))
    for bay in plan.bays if (plan := plan_of(report.result.house)) else ():
        if bay.wall == "light" or (bay.infill.transom and bay.infill.hanging_mm):
            found.setdefault(report.word("light_wall" if bay.wall else "transom"), []).append(bay.id)
    for name, places in found.items():
        named = first_few(list(dict.fromkeys(places)), _MOST_NAMED)
        yield report.word("zero_members", name=name, count=len(places), places=named)

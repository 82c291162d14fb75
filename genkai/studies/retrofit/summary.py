"""The first page of the retrofit's report: the verdict after the work, and all that it rests on."""

from collections.abc import Iterator
from pathlib import Path

from genkai.common.output.book import Cell
from genkai.common.text import Lang, Message, margin_text, say, sentences
from genkai.common.version import __version__
from genkai.diagnosis.result import Diagnosis
from genkai.report.owner.content import listed
from genkai.report.sheets.base import Sheet
from genkai.report.sheets.reliance import write_reliance
from genkai.report.sheets.summary import write_signatures
from genkai.report.terminal import other_failures, verdict_reason
from genkai.studies.retrofit import wording
from genkai.studies.retrofit.owner import kinds_of
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.wording import word

WIDTHS = (6, 10, 10, *[12.5] * 6)
_LEAST_SCALE = 0.75  # a summary that would print smaller runs on to a second page


def write_summary(page: Sheet, result: Retrofit, plan: Plan, name: str) -> None:
    lang, house = page.book.lang, result.before.house
    page.title(word(lang, "title"))
    if house.name:
        page.paragraph(house.name, "heading", size=11)
    _verdicts(page, result, plan)
    if plan.measures:
        _kinds(page, result, plan, name)
    _responses(page, result, plan)
    write_reliance(page, list(_unjudged(plan.diagnosis, lang)))
    if plan.measures:
        page.paragraph(sentences([word(lang, "of_after"), wording.left_to_engineer(plan, lang)], lang), "small", size=8)
    if plan.obstacles:
        page.heading(word(lang, "still_governs"))
        page.findings(plan.obstacles, (2, 2, 5))
    told = [item for item in (*plan.findings, *result.findings) if item.severity != "note"]
    if others := [item for at, item in enumerate(told) if item not in (*plan.obstacles, *told[:at])]:
        page.heading(word(lang, "warnings_after" if plan.measures else "warnings_now"))
        page.findings(others, (2, 2, 5))
    page.advance(8)
    origin = house.origin
    page.paragraph(word(lang, "confirmed" if plan.measures else "see_calculation"), "small", size=8)
    source = word(lang, "source", file=Path(origin.file).name, sha=origin.sha256[:16], version=__version__)
    page.paragraph(source, "small", size=8)
    write_signatures(page)
    page.is_one_page = _LEAST_SCALE * page.used_pt <= page.room_pt


def _verdicts(page: Sheet, result: Retrofit, plan: Plan) -> None:
    lang = page.book.lang
    for side, one in wording.sides(result, plan).items():
        reasons = [verdict_reason(one, lang), *other_failures(one, lang)]
        if broken := one.broken_columns:
            reasons.append(say("check.columns_break", lang, count=len(broken)))
        if count := sum(item.is_open for item in (plan if side == "after" else one).findings):
            reasons.append(say("check.open_warnings", lang, count=count))
        verdict = Cell(say(f"common.{one.verdict}", lang), f"title centre {one.verdict}", span=2)
        page.line(
            [Cell(word(lang, side), "centre", span=2), verdict, Cell("\n".join(reasons), span=5)], style="cell total"
        )
        page.fit_last(30)
    if plan.obstacles or not plan.measures:
        page.paragraph(*wording.headline(result, lang), size=10)
    if plan.obstacles and plan.measures:
        page.paragraph(word(lang, "attempt_means"), "fail", size=10)
    page.paragraph(sentences(wording.criteria(result, lang), lang), "small", size=8)


def _kinds(page: Sheet, result: Retrofit, plan: Plan, name: str) -> None:
    lang = page.book.lang
    shown, rest = listed(kinds_of(plan, lang))
    page.heading(word(lang, "measures_of", plan=name))
    rows = [(kind.label, kind.what, kind.where, kind.cost) for kind in shown]
    if rest:
        rows.append(("", word(lang, "more_kinds", count=len(rest)), "", sum(kind.cost for kind in rest)))
    headers = [
        Cell(word(lang, key), span=span) for key, span in (("number", 1), ("what", 5), ("count", 2), ("cost", 1))
    ]
    page.table(headers, ())
    for label, what, where, cost in rows:
        price = Cell(wording.price_text(result, cost, lang), "right")
        page.line([Cell(label, "centre"), Cell(what, span=5), Cell(where, span=2), price])
    total = Cell(wording.price_text(result, plan.cost, lang), "right")
    page.line([Cell(word(lang, "total"), span=8), total], style="cell total")
    if plan.fixings:
        page.paragraph(word(lang, "needs_fixings", count=len(plan.fixings)), "review")
    page.paragraph(wording.cost_note(result, lang), "small", size=8)


def _responses(page: Sheet, result: Retrofit, plan: Plan) -> None:
    """The shares are those after the work."""
    report, lang, sides = page.report, page.book.lang, wording.sides(result, plan)
    page.heading(report.word("drifts_and_margins"))
    span = 2 // len(sides)
    headers = [
        Cell(word(lang, key, side=Message(f"retrofit.{side}")), span=span)
        for key in ("drift_of", "margin_of")
        for side in sides
    ]
    shares = [word(lang, key, side=Message(f"retrofit.{[*sides][-1]}")) for key in ("estimated_of", "secondary_of")]
    page.table([Cell(report.word("level"), span=3), *headers, *shares], ())
    for parts in zip(*(one.parts for one in sides.values()), strict=True):
        if result.before.zones:
            page.band(report.place(parts[-1]))
        for direction in parts[0].directions:
            for levels in zip(*(part.directions[direction].levels for part in parts), strict=True):
                last = levels[-1]
                case = word(lang, "case", direction=direction, level=report.level(last.name), limit=last.limit)
                drifts = [
                    Cell(
                        wording.drifts_text(one, lang),
                        "fail" * (not one.response or max(one.reached_drifts) > one.limit),
                        span=span,
                    )
                    for one in levels
                ]
                margins = [
                    Cell(margin_text(one.margin), "pass" if one.margin >= result.required_margin else "fail", span=span)
                    for one in levels
                ]
                parts_of = (
                    ", ".join(f"{share:.0%}" for share in own) for own in (last.estimated_shares, last.secondary_shares)
                )
                page.line([Cell(case, span=3), *drifts, *margins, *parts_of], style="cell centre")
    notes = [word(lang, "storey_order"), report.word("margin_note")]
    page.paragraph(sentences(notes, lang), "small", size=8)


def _unjudged(result: Diagnosis, lang: Lang) -> Iterator[str]:
    """The checks beside the drift that were not made, or had no response to be made at."""
    can_judge = all(direction.can_judge for part in result.parts for direction in part.directions.values())
    lacking = {
        "column_check": not can_judge and any(part.columns for part in result.parts),
        "twist_check": not can_judge or not all(check.elastic for check in result.twists),
        "sliding_check": not can_judge if result.sliding else result.house.base != "sill",
        "brittle_check": not can_judge,
    }
    return (say(f"report.{key}", lang) for key in lacking if lacking[key])

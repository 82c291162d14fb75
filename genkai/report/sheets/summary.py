"""The summary, on one page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from genkai.common.findings import group_findings, tell_once
from genkai.common.output.book import FINDING_STYLES, Cell, Formula
from genkai.common.text import say
from genkai.diagnosis.assessment import DirectionResult, LevelResult
from genkai.report.sheets.base import CHECK, ONE_OVER, RATIO, Report, Sheet, drift_cell, margin_cell
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.reliance import write_reliance
from genkai.report.sheets.response import ResponseCells, Responses
from genkai.report.terminal import other_failures, verdict_reason

_GRADES = ("estimated", "secondary")
_NUMBERS = {"twist_check": (RATIO, CHECK), "brittle_check": ("0%", "0%")}
_WIDTH = 112
_CHART_PIXELS = 210
_CLOSING_PT = 70
_MOST_FINDINGS = 8
_MOST_NAMED = 8
_LONGEST_ANSWER = 150


@dataclass(frozen=True)
class Checks:
    """The worst figure of each check beside the drift. None where there is none."""

    columns: Formula | None
    columns_at_damage: Formula | None
    twist: Formula | None
    sliding: Formula | None
    brittle: Formula | None
    wind: Formula | None
    buckling: Formula | None
    uplift: Formula | None


def summary_sheet(report: Report) -> Sheet:
    count = 4 + 3 * len(report.result.weights.heights_mm)
    page = Sheet(report, "tab_summary", (8.5, 8.5, *[(_WIDTH - 17 - 0.7 * count) / count] * count))
    page.is_one_page = True
    return page


def write_summary(
    page: Sheet, is_stale: str, conditions: Conditions, responses: Responses, checks: Checks, charts: Charts
) -> None:
    report, result = page.report, page.report.result
    page.title(report.word("title"), report.word("summary_title"))
    if result.house.name:
        page.paragraph(result.house.name, "heading", size=11)
    _banner(page, is_stale)
    verdict = Cell(report.common(result.verdict), f"title centre {result.verdict}", span=2)
    page.line([verdict, Cell("\n".join(_reasons(report)), span=len(page.widths) - 2)], style="cell total")
    page.fit_last(34)
    page.heading(report.word("drifts_and_margins"))
    _responses(page, conditions, responses)
    page.heading(report.word("other_checks"))
    unjudged = _checks(page, checks, conditions)
    write_reliance(page, unjudged)
    page.heading(report.word("failures_and_warnings"))
    _findings(page)
    if page.used_pt + 0.75 * _CHART_PIXELS + _CLOSING_PT <= 1.15 * page.room_pt:
        charts.both_responses(page, _CHART_PIXELS)
    write_signatures(page)


def _banner(page: Sheet, is_stale: str) -> None:
    fresh, stale = page.report.words("fresh", "stale")
    row = page.row
    page.paragraph(Formula(f'IF({is_stale},"{stale}","{fresh}")', fresh), "small")
    page.fit_last(28)
    look = page.book.workbook.add_format({"bold": True, "font_color": "#FFFFFF", "bg_color": "#C00000"})
    rule = {"type": "formula", "criteria": f'={page.ref(row, 0, sheet=False)}<>"{fresh}"', "format": look}
    page.sheet.conditional_format(row, 0, row, len(page.widths) - 1, rule)


def _reasons(report: Report) -> Iterator[str]:
    result, lang = report.result, report.lang
    yield verdict_reason(result, lang)
    if broken := result.broken_columns:
        yield say("check.columns_break", lang, count=len(broken))
    yield from other_failures(result, lang)
    answered = sum(item.answer is not None for item in result.findings)
    yield report.word("warning_counts", open=sum(item.is_open for item in result.findings), answered=answered)


def _responses(page: Sheet, conditions: Conditions, responses: Responses) -> None:
    report = page.report
    storeys = range(1, len(report.result.weights.heights_mm) + 1)
    headers = [
        *report.words("direction", "level"),
        *(report.word("response_of", storey=storey) for storey in storeys),
        *report.words("limit", "margin", "without_pq"),
        *(report.word(f"{grade}_of", storey=storey) for grade in _GRADES for storey in storeys),
        report.word("result"),
    ]
    page.table([Cell(words, "small") for words in headers], ())
    for part in report.parts:
        if report.result.zones:
            verdict = "" if part.zone is None else f": {report.common(part.verdict)}"
            page.band(report.place(part) + verdict)
        for direction in part.directions.values():
            for level in direction.levels:
                page.line(
                    _level(page, direction, level, storeys, conditions, responses[direction]), style="cell centre"
                )
    page.note("margin_note")


def _level(
    page: Sheet,
    direction: DirectionResult,
    level: LevelResult,
    storeys: Sequence[int],
    conditions: Conditions,
    cells: ResponseCells,
) -> list[Any]:
    """Drifts and margins are rounded to the unsafe side, so that one just past its limit never reads as on it."""
    report, own = page.report, len(direction.storeys)
    drifts: list[Any] = [Cell(say("check.no_response", report.lang), "fail")] * own
    for index, drift in enumerate(level.response.drifts if level.response else ()):
        drifts[index] = drift_cell(cells.drifts[level.name, index + 1].drift, drift, "fail" * (drift > level.limit))
    margin = cells.ratios.get((level.name, "at_margin"))
    plain = cells.ratios.get((level.name, "at_margin_without_pq"), margin)
    margins = [
        margin_cell(address, value, look) if address else Cell(value, look, "0.00")
        for address, value, look in ((margin, level.margin, level.verdict), (plain, level.margin_without_pq, ""))
    ]
    lacking, shares = ["-"] * (len(storeys) - own), list[Any]()
    for grade in _GRADES:
        for storey, share in enumerate(getattr(level, f"{grade}_shares"), start=1):
            shares.append(Cell(Formula(cells.shares[grade, level.name, storey], share), number="0%") if margin else "-")
        shares += lacking
    return [
        direction.name,
        report.level(level.name).text(report.lang),
        *drifts,
        *lacking,
        Cell(Formula(conditions[f"{level.name}_drift"], 1 / level.limit), number=ONE_OVER),
        *margins,
        *shares,
        page.judged(f"{margin or 0}>=1", level.verdict == "pass", "fail"),
    ]


def _checks(page: Sheet, checks: Checks, conditions: Conditions) -> list[str]:
    """Returns the names of those that could not be judged, or not wholly."""
    report, result, unjudged = page.report, page.report.result, []
    settings, span = result.settings, len(page.widths) - 4
    headers = [
        Cell(report.common("item"), span=span),
        *report.words("largest", "allowed"),
        Cell(report.word("result"), span=2),
    ]
    page.table(headers, ())
    limits = {key: Formula(conditions[key], getattr(settings, key)) for key in ("eccentricity_limit", "brittle_loss")}
    stands = all(direction.path for part in report.parts for direction in part.directions.values())
    can_judge = all(direction.can_judge for part in report.parts for direction in part.directions.values())
    twists_badly = any(item.severity == "failure" for check in result.twists for item in check.findings)
    nothing_lost = "none_lost" if can_judge else "cannot_judge" if stands else "not_made"
    is_twist_whole = all(check.elastic and check.elastic.ratio is not None for check in result.twists)
    rows: list[tuple[str, Formula | None, Formula | float, str, str]] = [
        ("column_check", checks.columns, 1.0, "fail", "not_applicable"),
        ("column_damage_check", checks.columns_at_damage, 1.0, "warning", "not_applicable"),
        ("twist_check", checks.twist, limits["eccentricity_limit"], "warning", "not_made"),
        (
            "sliding_check",
            checks.sliding,
            1.0,
            "warning",
            "not_applicable" if result.house.base == "sill" and not result.sliding else "not_made",
        ),
        ("brittle_check", checks.brittle, limits["brittle_loss"], "warning", nothing_lost),
    ]
    if result.house.derived:
        rows += [
            ("uplift_check", checks.uplift, 0.0, "warning", "not_made"),
            ("buckling_check", checks.buckling, 1.0, "fail", "not_made"),
            ("wind_check", checks.wind, 1.0, "fail", "not_made"),
        ]
    for key, worst, limit, effect, absent in rows:
        is_static = key in ("buckling_check", "wind_check")  # they need no response
        if key == "twist_check" and twists_badly:
            outcome = Cell(report.common("fail"), "centre fail", span=2)
        elif worst is None:
            look = "centre review" if absent in ("not_made", "cannot_judge") else "centre"
            outcome = Cell(report.word(absent), look, span=2)
        else:
            holds = float(worst.value) <= float(limit.value if isinstance(limit, Formula) else limit)
            outcome = page.judged(
                f"{page.here(span)}<={page.here(span + 1)}", holds, effect, 2, can_judge=can_judge or is_static
            )
            if holds and not is_static and not (stands and (is_twist_whole or key != "twist_check")):
                outcome = Cell(report.word("partly_made"), "centre review", span=2)
        cells = [Cell(report.word(key), "left", span=span), worst or "-", limit, outcome]
        page.line(cells, ["", *_NUMBERS.get(key, (CHECK, CHECK))], "cell centre")
        shown = outcome.value.value if isinstance(outcome.value, Formula) else outcome.value
        if shown in report.words("not_made", "cannot_judge", "partly_made"):
            unjudged.append(report.word("remarked", words=re.split("（| [(]", report.word(key))[0], remarks=shown))
    return unjudged


def _findings(page: Sheet) -> None:
    """Each kind once. The sheet of findings has them all."""
    report, lang = page.report, page.report.lang
    groups = [group for group in group_findings(report.result.findings) if group[0].severity != "note"]
    if not groups:
        page.paragraph(report.word("no_warnings"))
    for group in groups[:_MOST_FINDINGS]:
        told, lines = next(tell_once(group, lang, _MOST_NAMED))
        first = told[0]
        kind, text = first.kind, "\n".join(lines)
        if untold := len(group) - len(told):
            text += report.word("more_alike", count=untold)
        if answer := first.answer:
            text += "\n" + report.common(
                "answer", reason=answer[:_LONGEST_ANSWER] + "…" * (len(answer) > _LONGEST_ANSWER)
            )
        look = FINDING_STYLES.get(kind, "")
        page.line([Cell(report.common(kind), f"centre {look}"), Cell(text, span=len(page.widths) - 1)])
    unlisted = sum(map(len, groups[_MOST_FINDINGS:]))
    if unlisted:
        page.paragraph(report.word("more_findings", count=unlisted), "review")
    if report.result.findings:
        page.note("all_findings", count=len(report.result.findings), sheet=report.word("tab_findings"))


def write_signatures(page: Sheet) -> None:
    half = len(page.widths) // 2
    page.advance(8)
    signer = page.report.result.house.signer.name
    boxes = [f"{page.report.word('prepared_by')}　{signer or ''}".strip(), page.report.word("reviewed_by")]
    spans = half, len(page.widths) - half
    page.line([Cell(words, "small", span=span) for words, span in zip(boxes, spans, strict=True)])
    page.fit_last(34)

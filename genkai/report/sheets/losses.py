"""Sliding on stones, and elements that have lost strength."""

from collections.abc import Iterator

from genkai.common.output.book import Cell, Formula
from genkai.common.units import DRIFTS
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.checks.brittle import strength_lost
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import value_at
from genkai.house.elements import TYPES
from genkai.report.sheets.base import KN, ONE_OVER, RATIO, Report, Sheet, between, one_over
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.elements import in_order
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.response import Responses
from genkai.report.sheets.shears import Shears
from genkai.report.sheets.storeys import Curves

_LEAST_LOSS = 1e-9


def losses_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_losses", (16, 18, *[13] * 5))


def write_sliding(
    page: Sheet, conditions: Conditions, masses: list[Masses], curves: Curves, responses: Responses
) -> Formula | None:
    """Returns the largest ratio of base shear to friction."""
    report = page.report
    page.title(report.word("losses_title"))
    page.heading(report.word("sliding"))
    if not any(part.sliding for part in report.parts):
        page.paragraph(report.word("on_sill" if report.result.house.base == "sill" else "sliding_not_made"))
        return None
    page.note("sliding_note")
    headers = report.words("base_shear", "total_weight", "friction", "sliding_ratio", "result")
    first, ratios = page.table([Cell(report.word("direction"), span=2), *headers], ()), []
    for part, own in zip(report.parts, masses, strict=True):
        for check in part.sliding:
            direction = part.directions[check.direction]
            final, curve = responses[direction].drifts["safety", 1], curves[direction.storeys[0]]
            at_limit = f"MAX(0,{between(final.drift, final.segment, curve.drifts, curve.net)})"
            shear = responses[direction].base_shears.get(("safety", "at_response"), at_limit)
            ratios.append(check.base_shear_kn / check.resistance_kn)
            cells = [
                Cell(report.place(part, check.direction), span=2),
                Formula(shear, check.base_shear_kn),
                Formula(own.total, check.total_weight_kn),
                Formula(f"{conditions['friction']}*{page.here(3)}", check.resistance_kn),
                Formula(f"{page.here(2)}/{page.here(4)}", ratios[-1]),
                page.judged(f"{page.here(5)}<=1", not check.slides, "warning", can_judge=direction.can_judge),
            ]
            page.line(cells, ["", KN, KN, KN, RATIO])
    return Formula(f"MAX({page.down(first, page.row - 1, 5)})", max(ratios))


def write_brittle(page: Sheet, conditions: Conditions, shears: Shears, responses: Responses) -> Formula | None:
    """Returns the largest loss."""
    report = page.report
    page.heading(report.word("brittle"))
    weakened = [(part, *found) for part in report.parts for found in _weakened(part)]
    if not weakened:
        page.paragraph(report.word("nothing_lost"))
        return None
    page.note("brittle_note")
    first = page.table(
        ["ID", *report.words("type", "reached", "peak", "shear_left", "lost", "result")], (), repeat=True
    )
    place = ""
    for part, item, drift, lost in weakened:
        element = item.element
        if place != (place := report.place(part, element.direction, element.storey)):
            page.band(place)
        reached = responses[part.directions[element.direction]].drifts["reached", element.storey]
        own = shears.rows[part.zone, element.id][0]
        segment = f"MAX({reached.segment}-1,1)"  # these cells do not start at the origin
        cells = [
            element.id,
            TYPES.label(element.type).text(report.lang),
            Formula(reached.inverse, one_over(drift)),
            Formula(f"MAX({own[0]}:INDEX({own},{segment}))", item.shear_kn[drift >= DRIFTS].max()),
            Formula(between(reached.drift, segment, shears.drifts, own), value_at(item.shear_kn, drift)),
            Formula(f"IF({page.here(3)}>0,MAX(0,1-{page.here(4)}/{page.here(3)}),0)", lost),
            page.judged(
                f"{page.here(5)}<={conditions['brittle_loss']}",
                lost <= report.result.settings.brittle_loss,
                "warning",
                can_judge=part.directions[element.direction].can_judge,
            ),
        ]
        page.line(cells, ["", "", ONE_OVER, KN, KN, "0.0%"])
    return Formula(f"MAX({page.down(first, page.row - 1, 5)})", max(lost for *_, lost in weakened))


def _weakened(part: Assessment) -> Iterator[tuple[ElementCurve, float, float]]:
    """Each element that is past its peak, with the drift reached and its loss."""
    for item in in_order(part):
        drift = part.directions[item.element.direction].safety.reached_drifts[item.element.storey - 1]
        if (lost := strength_lost(item.shear_kn, drift)) > _LEAST_LOSS:
            yield item, drift, lost

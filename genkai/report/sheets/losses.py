"""Sliding on stones, and elements that have lost strength. They follow the eccentricity on its sheet."""

from collections.abc import Iterator

from genkai.common.output.book import Cell, Formula
from genkai.common.units import DRIFTS
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.checks.brittle import strength_lost
from genkai.diagnosis.storeys import value_at
from genkai.report.kinds import Kind, in_order
from genkai.report.sheets.base import CHECK, KN, Report, Sheet, between, drift_cell, largest, rounded_up
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.response import Responses
from genkai.report.sheets.storeys import Curves
from genkai.report.sheets.units import Units

_LEAST_LOSS = 1e-9
_LEAD = 5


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
    first, ratios = page.table([Cell(report.word("direction"), span=_LEAD), *headers], ()), []
    for part, own in zip(report.parts, masses, strict=True):
        for check in part.sliding:
            direction = part.directions[check.direction]
            final, curve = responses[direction].drifts["safety", 1], curves[direction.storeys[0]]
            at_limit = f"MAX(0,{between(final.drift, final.segment, curve.drifts, curve.net)})"
            shear = responses[direction].base_shears.get(("safety", "at_response"), at_limit)
            ratios.append(check.base_shear_kn / check.resistance_kn)
            cells = [
                Cell(report.place(part, check.direction), span=_LEAD),
                Formula(shear, check.base_shear_kn),
                Formula(own.total, check.total_weight_kn),
                Formula(f"{conditions['friction']}*{page.here(_LEAD + 1)}", check.resistance_kn),
                rounded_up(f"{page.here(_LEAD)}/{page.here(_LEAD + 2)}", ratios[-1]),
                page.judged(f"{page.here(_LEAD + 3)}<=1", not check.slides, "warning", can_judge=direction.can_judge),
            ]
            page.line(cells, ["", KN, KN, KN, CHECK])
    return largest(page.down(first, page.row - 1, _LEAD + 3), ratios)


def write_brittle(page: Sheet, conditions: Conditions, units: Units, responses: Responses) -> Formula | None:
    """Returns the largest loss."""
    report = page.report
    page.heading(report.word("brittle"))
    weakened = [(part, *found) for part in report.parts for found in _weakened(report, part)]
    losses = []
    if not weakened:
        page.paragraph(report.word("nothing_lost"))
        return None
    page.note("brittle_note")
    names = [Cell(report.word("places"), span=_LEAD - 1), *report.words("reached", "peak", "shear_left", "lost")]
    first, place = page.table([report.word("mark"), *names, report.word("result")], ()), ""
    for part, direction, kind, ids in weakened:
        unit, storey, own = kind.first.unit, kind.first.element.storey, units.shears[kind]
        if place != (place := report.place(part, direction.name, storey)):
            page.band(place)
        drift, reached = direction.safety.reached_drifts[storey - 1], responses[direction].drifts["reached", storey]
        segment = f"MAX({reached.segment}-1,1)"  # these cells do not start at the origin
        peak, left, loss = (page.here(_LEAD + index) for index in (1, 2, 3))
        losses.append(strength_lost(unit.shear_kn, drift))
        holds = losses[-1] <= report.result.settings.brittle_loss
        cells = [
            kind.mark,
            Cell(report.places(ids), "small", span=_LEAD - 1),
            drift_cell(reached.drift, drift),
            Formula(f"MAX({own[0]}:INDEX({own},{segment}))", unit.shear_kn[drift >= DRIFTS].max()),
            Formula(between(reached.drift, segment, units.drifts, own), value_at(unit.shear_kn, drift)),
            Formula(f"IF({peak}>0,MAX(0,1-{left}/{peak}),0)", losses[-1]),
            page.judged(f"{loss}<={conditions['brittle_loss']}", holds, "warning", can_judge=direction.can_judge),
        ]
        page.line(cells, ["", "", "", KN, KN, "0%"])
    return Formula(f"MAX({page.down(first, page.row - 1, _LEAD + 3)})", max(losses))


def _weakened(report: Report, part: Assessment) -> Iterator[tuple[DirectionResult, Kind, list[str]]]:
    """Each kind that is past its peak in a direction, with its elements."""
    found: dict[tuple[DirectionResult, Kind], list[str]] = {}
    for item in in_order(part):
        element, direction = item.element, part.directions[item.element.direction]
        if strength_lost(item.shear_kn, direction.safety.reached_drifts[element.storey - 1]) > _LEAST_LOSS:
            found.setdefault((direction, report.kinds[part.zone, element.id]), []).append(element.id)
    return ((*key, ids) for key, ids in found.items())

"""What stands between a diagnosis and a good plan, and what the engineer should know of a plan's measures."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from genkai.common.findings import Finding, topic_finding
from genkai.common.text import Message
from genkai.diagnosis.checks.brittle import strength_lost
from genkai.diagnosis.result import Diagnosis
from genkai.studies.retrofit.applying import Chosen, axial_losses, replaces_framing
from genkai.studies.retrofit.measures import Brief, Measure

_LEAST_POSITION_MM = 30  # a new line nearer the origin than this was likely typed in metres
_WIDEST_COST_RATIO = 500  # beyond it, 円 and 万円 are likely mixed

_finding = partial(topic_finding, "retrofit")


def obstacles(result: Diagnosis, margin: float) -> tuple[Finding, ...]:
    """Empty for a good plan. An answer excuses no eccentricity: it was given for the house as it stood."""
    found = [
        replace(item, answer=None)
        for item in result.findings
        if item.severity == "failure" or item.code == "eccentricity"
    ]
    for part in result.parts:
        for direction in part.directions.values():
            for level in direction.levels:
                if 1 <= level.margin < margin:
                    values = {"direction": direction.name, "storey": level.governing_storey, "margin": level.margin}
                    values |= {"level": Message(f"check.{level.name}"), "wanted": margin}
                    found.append(Finding("margin_short", "failure", values, topic="retrofit", zone=part.zone))
    return tuple(found)


def measure_findings(brief: Brief, chosen: Chosen, before: Diagnosis, after: Diagnosis) -> Iterator[Finding]:
    settings, lines = after.settings, {element.position_mm for element in brief.house.elements}
    for measure, _ in chosen:
        name, element, curve = measure.candidate.id, measure.element, measure.curves[0]
        if element and curve:
            if (lost := strength_lost(curve.shear_kn, settings.safety_drift)) > settings.brittle_loss:
                yield _finding("measure_brittle", "warning", name, lost=lost, limit=settings.safety_drift)
            if 0 < abs(position := element.position_mm or 0) < _LEAST_POSITION_MM and position not in lines:
                yield _finding("position_in_metres", "warning", name, value=position)
            if element.position_mm is None and any(before.twist(element.storey, axis).elastic for axis in "XY"):
                yield _finding("measure_unplaced", "warning", name, storey=element.storey)
        had_snow, has_snow = (any(item.is_snow for item in items) for items in (measure.old_items, measure.new_items))
        if had_snow and not has_snow:
            yield _finding("snow_dropped", "warning", name)
        if (measure.old_loads or measure.work) and any(before.weights.is_given):
            yield _finding("typed_weight_changed", "note", name)
    if weightless := [measure.candidate.id for measure, _ in chosen if _lacks_weight(measure)]:
        yield _finding("no_added_weight", "note", ids=weightless)
    kept = {item.identity for item in after.findings if not item.is_open}
    answered = {item.identity for item in before.findings if item.answer is not None}
    if lapsed := [item.code for item in after.findings if item.identity in answered - kept]:
        yield _finding("answer_lapsed", "note", codes=list(dict.fromkeys(lapsed)))
    yield from _axial_findings(brief, chosen, after)
    if replaces_framing(brief.house, chosen):
        yield _finding("framing_written_out", "note")


def candidate_findings(brief: Brief) -> Iterator[Finding]:
    priced = sorted((item.candidate.cost, item.candidate.id) for item in brief.measures if item.candidate.cost)
    if priced and priced[-1][0] > _WIDEST_COST_RATIO * priced[0][0]:
        yield _finding(
            "costs_far_apart", "warning", priced[0][1], other=priced[-1][1], ratio=priced[-1][0] / priced[0][0]
        )
    if entangled := brief.entangled:
        yield _finding("search_not_exact", "note", ids=entangled)
    for row in brief.house.measures:
        own = [measure.curves[0] for measure in brief.measures if measure.work and measure.work.row is row]
        if not own:
            kind = "wall" if row.wall else "roof" if row.roof_specs else "column"
            yield _finding("measure_without_place", "note", row.id, why=Message(f"retrofit.no_place_{kind}"))
        elif row.wall and not any(curve and curve.counts for curve in own):
            yield _finding("candidate_gives_nothing", "note", row.id)
    for measure in (measure for measure in brief.measures if not measure.work):
        curve = measure.curves[0]
        if curve and not curve.shear_kn.any() and not measure.candidate.replaces:
            yield _finding("candidate_gives_nothing", "note", measure.candidate.id)
            yield from curve.unit.findings


def _lacks_weight(measure: Measure) -> bool:
    element = measure.element
    is_wall = element and element.get("length_mm") and not measure.work
    return bool(is_wall) and vars(measure.candidate)["added_weight_kn"] is None and not measure.old_elements


def _axial_findings(brief: Brief, chosen: Chosen, after: Diagnosis) -> Iterator[Finding]:
    """A rocking column's force is lowered with its load. Other forces stay, which flatters a column under more."""
    changes = [measure.weight_change_kn for measure, _ in chosen if measure.old_loads or not measure.element]
    rocking = {item.storey for item in after.house.elements if item.ROCKS and not brief.follows_weights(item)}
    for storey, lost in enumerate(axial_losses(brief, chosen).tolist(), start=1):
        if lost and storey in rocking:
            yield _finding("axial_now_less", "warning", storey=storey, lost=lost)
    stated = [check for check in after.columns if check.wall and not brief.follows_weights(check.wall)]
    if stated and max(changes, default=0) > 0:
        yield _finding("axial_now_more", "warning")

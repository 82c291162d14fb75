"""The findings: what fails, what the engineer must look at, and what was assumed."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from genkai.common.findings import Finding, Severity, first_few, topic_finding
from genkai.common.text import Message
from genkai.companions.foundation.checks import NO_FORCE, Place, worst_place
from genkai.companions.foundation.earthquake import assumed_corners
from genkai.companions.foundation.load_rows import SillForce
from genkai.companions.foundation.model import Foundation
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.section import FACES, needed_area_mm2
from genkai.companions.foundation.sill import DEAD, LIVE, SNOW, Stray
from genkai.companions.foundation.values import Values
from genkai.companions.foundation.vertical import has_odd_equivalents

_NAMES_SHOWN = 40

finding = partial(topic_finding, "foundation")


def file_findings(
    file: Foundation, lines: Sequence[LineResult], strays: Sequence[Stray], values: Values
) -> Iterator[Finding]:
    places = [(line.label(place), place) for line in lines for place in line.places]
    for line in lines:
        yield from _failures(line)
        yield from _spring_findings(line, "failure" if file.subgrade_modulus_kn_m3 else "warning")
        yield from _model_findings(line)
    yield from _export_findings(file.sill_forces)
    if strays:
        code = "stands_elsewhere" if file.members_elsewhere else "not_on_a_beam"
        total = sum(item.force_kn for item in strays)
        yield from _listed(code, "note" if file.members_elsewhere else "warning", [s.id for s in strays], total=total)
    if any(place.checks for _, place in places):
        yield from _listed("not_reinforced", "warning", [name for name, place in places if not place.checks])
        yield from _section_notes([(name, place) for name, place in places if place.checks], values)
        calm = [line.name for line in lines if not line.uplifts]
        # A house has something that braces it, whether or not the export could tell what.
        is_missing = len(calm) == len(lines) and any(row.kind for row in file.sill_forces)
        yield from (
            [finding("house_without_earthquake", "warning")] if is_missing else _listed("no_earthquake", "note", calm)
        )
        held = [line.name for line in lines if line.uplifts and not line.lifts]
        yield from _listed("wholly_offset", "note", held)
    else:
        yield finding("forces_only", "note")
    corners = [line.plan.label(line.plan.node_names[at]) for line in lines for at in assumed_corners(line.plan)]
    yield from _listed("corner_assumed", "note", corners)
    yield from _listed("between_supports", "note", [name for line in lines for name, *_ in line.standing.between])
    implied = [line.name for line in lines if line.springs.from_reactions]
    yield from _listed("columns_from_pressure", "note", implied)
    if file.method == "exact" and "cycles" in file.model_fields_set:
        yield finding("cycles_unused", "note")


def distribution_findings(lines: Sequence[LineResult], exact: Sequence[LineResult], cycles: int) -> Iterator[Finding]:
    """A table that was cut short must not pass what the exact solution fails."""
    gap, hidden = 0.0, []
    for line, other in zip(lines, exact, strict=True):
        for case, converged in zip(line.cases, other.cases, strict=True):
            ours, theirs = (item.diagram.forces(line.beam.nodes)[0] for item in (case, converged))
            gap = max(gap, float(np.abs(ours - theirs).max()))
        pairs = zip(line.places, other.places, strict=True)
        hidden += [line.label(place) for place, converged in pairs if converged.fails and not place.fails]
    yield finding("distribution_gap", "note", cycles=cycles, gap=gap)
    yield from _listed("fails_when_exact", "warning", hidden)


def _listed(code: str, severity: Severity, names: Sequence[str], **values: Any) -> Iterator[Finding]:
    if names := list(dict.fromkeys(names)):
        yield finding(code, severity, names=first_few(names, _NAMES_SHOWN), count=len(names), **values)


def _failures(line: LineResult) -> Iterator[Finding]:
    for sense in line.lifts_off:
        nodes = [name for name, node in zip(line.plan.node_names, line.uplifts[sense], strict=True) if node.lifts]
        yield finding("lifts_off", "failure", line.name, case=Message(f"foundation.{sense}"), nodes=nodes)
    for place in line.places:
        for kind in ("top", "bottom", "shear"):
            failed = [check for check in place.checks if check.kind == kind and check.ratio > 1]
            if check := max(failed, key=lambda check: (check.ratio, check.demand), default=None):
                words = {"kind": Message(f"foundation.{kind}"), "case": Message(f"foundation.{check.forces.case}")}
                code = "shear_exceeded" if kind == "shear" else "moment_exceeded" if check.capacity else "no_bars"
                yield finding(code, "failure", line.label(place), demand=check.demand, allowed=check.capacity, **words)


def _spring_findings(line: LineResult, severity: Severity) -> Iterator[Finding]:
    """One of each kind for a line, so that it is answered by the line's name."""
    if tips := line.springs.tips:
        yield finding("tips_on_springs", severity, line.name, cases=[Message(f"foundation.{name}") for name in tips])
    if unsettled := [Message(f"foundation.{name}") for name in line.springs.unsettled]:
        yield finding("unsettled_on_springs", "warning", line.name, cases=unsettled)
    if (place := worst_place(line.springs.places)) and place.fails and (check := place.worst):
        names = [place.name for place in line.springs.places if place.fails]
        words = {"kind": Message(f"foundation.{check.kind}"), "case": Message(f"foundation.{check.forces.case}")}
        figures = {"demand": check.demand, "allowed": check.capacity, "unit": "kN" if check.kind == "shear" else "kN·m"}
        where = {"names": first_few(names, _NAMES_SHOWN), "place": place.name, "modulus": check.forces.modulus_kn_m3}
        yield finding("fails_on_springs", severity, line.name, **words, **figures, **where)


def _export_findings(rows: Sequence[SillForce]) -> Iterator[Finding]:
    """What the take-down could not place."""
    left_out = [row for row in rows if row.doubt == "left_out"]
    yield from _listed("loads_left_out", "warning", [row.id for row in left_out if row.kind != "bracing_wall"])
    yield from _listed("bracing_left_out", "warning", [row.id for row in left_out if row.kind == "bracing_wall"])
    yield from _listed("bracing_assumed", "warning", [row.id for row in rows if row.doubt == "assumed"])


def _model_findings(line: LineResult) -> Iterator[Finding]:
    """Where the model leans on something that may not be there."""
    plan, standing = line.plan, line.standing
    for name, span in zip(plan.span_names, plan.spans, strict=True):
        if has_odd_equivalents(span):
            yield finding("odd_equivalents", "warning", plan.label(name))
    if not plan.has_given_pressure:
        for at in (at for at in line.beam.held if not standing.axial[at].any() and not standing.members[at]):
            yield finding("no_column", "warning", plan.label(plan.node_names[at]))
    elif standing.carried[:, SNOW].any() and all(span.snow_kn_m is None for span in plan.spans):
        yield finding("snow_not_applied", "warning", line.name)
    pressure = line.long_term.vertical.loading.pressure_within(0, line.beam.nodes[-1]).total
    columns = float(standing.carried[:, [DEAD, LIVE]].sum())
    if plan.has_given_pressure and pressure < columns - NO_FORCE:
        yield finding("pressure_below_columns", "note", line.name, pressure=pressure, columns=columns)
    for case in line.cases:
        if case.horizontal is not None and case.name in ("forward", "backward"):
            for name, node, force in zip(
                plan.node_names, line.uplifts[case.name], case.horizontal.reactions, strict=True
            ):
                if force > max(node.reserve_kn, 0) + NO_FORCE:
                    amounts = {"force": float(force), "reserve": max(node.reserve_kn, 0.0)}
                    label = Message(f"foundation.{case.name}")
                    yield finding("not_held_down", "warning", plan.label(name), case=label, **amounts)


def _section_notes(places: Sequence[tuple[str, Place]], values: Values) -> Iterator[Finding]:
    uncounted, light = [], []
    for name, place in places:
        section = place.section
        assert section is not None
        if section.stirrups and not section.stirrup_ratio:
            uncounted.append(name)
        for face in FACES:
            steel, moment = section.steel(face), getattr(place.forces[0], f"{face}_knm")
            needed = needed_area_mm2(section, face, moment, values.allowables["long"])
            by_ratio = values.rule("least_tension_ratio") * section.width_mm * steel.effective_depth_mm
            if 0 < needed <= steel.area_mm2 < min(by_ratio, values.rule("least_tension_excess") * needed):
                light.append(name)
    limits = (
        {"least": values.rule("stirrup_ratio_min"), "pitch": values.rule("stirrup_pitch_ratio")} if uncounted else {}
    )
    yield from _listed("stirrups_not_counted", "note", uncounted, **limits)
    least = {"least": values.rule("least_tension_ratio"), "excess": values.rule("least_tension_excess")}
    yield from _listed("below_least_bars", "note", light, **least)
    for item in values.used:
        if item.row in ("top_offset_mm", "bottom_offset_mm"):
            yield finding("offset_assumed", "note", what=item.label, offset=item.value, key=item.row)

"""The result as plain data, for JSON and data frames."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from genkai.common.units import Array
from genkai.companions.foundation.bars import bars_text
from genkai.companions.foundation.beam import Solution
from genkai.companions.foundation.cases import Case
from genkai.companions.foundation.checks import Check, Forces, Place
from genkai.companions.foundation.diagram import Diagram
from genkai.companions.foundation.parts import CrossingResult, LineResult
from genkai.companions.foundation.section import FACES, Section

_NOISE = 1e-11


def beams(lines: Sequence[LineResult], crossings: Sequence[CrossingResult]) -> dict[str, Any]:
    described = [_line(line) for line in lines]
    keys = ("support_moments_knm", "shears_kn", "reactions_kn")
    return {
        "long_term": {
            "nodes": [line.plan.label(name) for line in lines for name in line.plan.node_names],
            **{key: [value for line in described for value in line["long_term"][key]] for key in keys},
        },
        "lines": described,
        "crossings": [
            {
                "id": item.name,
                "lines": list(item.lines),
                "force_kn": _plain(item.force_kn),
                "shares_kn": _plain(item.shares_kn),
                "long_term_kn": _plain(item.long_term_kn),
            }
            for item in crossings
        ],
    }


def force_rows(lines: Sequence[LineResult], springs: bool) -> list[dict[str, Any]]:
    places = ((line, place) for line in lines for place in line.places_on(springs))
    return [_where(line, place) | _forces(forces) for line, place in places for forces in place.forces]


def check_rows(lines: Sequence[LineResult], springs: bool) -> list[dict[str, Any]]:
    """In a data frame, a face without bars keeps its infinite ratio."""
    places = ((line, place) for line in lines for place in line.places_on(springs))
    return [_where(line, it) | _check(check) | {"ratio": check.ratio} for line, it in places for check in it.checks]


def _where(line: LineResult, place: Place) -> dict[str, Any]:
    opening = place.name if place.opening else None
    return {"line": line.plan.name, "span": line.plan.span_names[place.span], "opening": opening}


def _line(line: LineResult) -> dict[str, Any]:
    plan = line.plan
    content: dict[str, Any] = {
        "id": plan.name,
        "nodes": [
            {"id": name, "position_mm": x, "support": support, "members": members}
            for name, x, support, members in zip(
                plan.node_names, plan.positions_mm, plan.supports, line.standing.members, strict=True
            )
        ],
        **dict.fromkeys(("long_term", "snow", "forward", "backward")),
        **{case.name: _case(line, case) for case in line.cases},
        "wall_ends": [
            {
                "wall": end.wall,
                "node": plan.node_names[end.node],
                "lifts_in": end.lifts_in,
                "inflection": end.inflection,
                "force_kn": end.force_kn,
            }
            for end in line.wall_ends
        ],
        "uplifts": {
            sense: [vars(node) | {"net_kn": node.net_kn, "lifts": node.lifts} for node in nodes]
            for sense, nodes in line.uplifts.items()
        },
        **_places(line, line.places),
        "springs": _springs(line),
    }
    keys = ("load_kn_m", "midspan_load_kn_m", "fixed_end_load_kn_m")
    for span, terms in zip(content["spans"], line.span_terms, strict=True):
        span |= dict(zip(keys, _plain(terms.equivalents), strict=True))
    return content


def _springs(line: LineResult) -> dict[str, Any]:
    springs = line.springs
    return {
        "footing_widths_mm": list(springs.widths_mm),
        "columns_kn": {name: _plain(forces) for name, forces in springs.columns_kn.items()},
        "cases": [
            {
                "case": case.name,
                "modulus_kn_m3": case.modulus_kn_m3,
                **_at_nodes(case.diagram, line.beam.nodes),
                "greatest_pressure_kn_m2": float(case.pressures_kn_m2.max()),
                "contact_ratio": case.contact_ratio,
            }
            for case in springs.cases
        ],
        "tips": list(springs.tips),
        "unsettled": list(springs.unsettled),
        **_places(line, springs.places),
    }


def _places(line: LineResult, places: Sequence[Place]) -> dict[str, list[dict[str, Any]]]:
    plan = line.plan
    content: dict[str, list[dict[str, Any]]] = {"spans": [], "openings": []}
    for place in places:
        if place.opening:
            where = {"span": plan.span_names[place.span], "start_mm": place.start_mm, "end_mm": place.end_mm}
            safe = None if place.safe_centres_mm is None else _plain(place.safe_centres_mm)
            content["openings"].append({"id": place.name, **where, **_place(place), "safe_centres_mm": safe})
        else:
            content["spans"].append({"id": place.name, "length_mm": place.end_mm, **_place(place)})
    return content


def _case(line: LineResult, case: Case) -> dict[str, Any]:
    if case.horizontal is None:
        return _solution(line, case.vertical)
    parts = {"vertical": _solution(line, case.vertical), "horizontal": _solution(line, case.horizontal)}
    return _at_nodes(case.diagram, line.beam.nodes) | parts | {"shear_factor": case.shear_factor}


def _solution(line: LineResult, solution: Solution) -> dict[str, Any]:
    table = solution.distribution
    return _at_nodes(solution.diagram, solution.beam.nodes) | {
        "reactions_kn": _plain(solution.reactions),
        "load_kn": _plain(solution.loading.total),
        "distribution": table
        and {
            "members": [line.plan.between(*ends) for ends in solution.beam.members],
            "factors": _plain(table.factors),
            "carry_over": _plain(table.carry_over),
            "steps": [{"step": name, "moments_knm": _plain(moments)} for name, moments in table.steps],
            "totals_knm": _plain(table.totals),
        },
    }


def _at_nodes(diagram: Diagram, nodes: Array) -> dict[str, Any]:
    return {"support_moments_knm": _plain(diagram.forces(nodes)[0]), "shears_kn": _plain(diagram.end_shears(nodes))}


def _place(place: Place) -> dict[str, Any]:
    needs = {
        kind: {
            "possible": need.is_possible,
            "stirrup_ratio" if kind == "shear" else "area_mm2": finite(need.amount),
            "steel": need.steel and str(need.steel),
        }
        | ({"pitch_mm": getattr(need.steel, "pitch_mm", None)} if kind == "shear" else {})
        for kind, need in place.needs
    }
    return {
        "verdict": ("fail" if place.fails else "pass") if place.checks else None,
        "ratio": finite(place.ratio),
        "forces": [_forces(forces) for forces in place.forces],
        "section": place.section and _section(place.section),
        "checks": [_check(check) for check in place.checks],
        "needed": needs or None,
    }


def _forces(forces: Forces) -> dict[str, Any]:
    return {key: value for key, value in vars(forces).items() if value is not None}


def _section(section: Section) -> dict[str, Any]:
    return {
        "width_mm": section.width_mm,
        "depth_mm": section.depth_mm,
        **{face: vars(section.steel(face)) | {"bars": bars_text(section.steel(face).bars) or None} for face in FACES},
        "stirrups": section.stirrups and str(section.stirrups),
        "stirrup_ratio": section.stirrup_ratio,
    }


def _check(check: Check) -> dict[str, Any]:
    forces = {"moment_knm": check.demand, "allowable_knm": check.capacity}
    if check.kind == "shear":
        forces = {"shear_kn": check.demand, "allowable_kn": check.capacity, "alpha": check.alpha or 1}
    what = {"term": check.forces.term, "kind": check.kind, "case": check.forces.case}
    forces |= {"modulus_kn_m3": check.forces.modulus_kn_m3} if check.forces.modulus_kn_m3 else {}
    return what | forces | {"ratio": finite(check.ratio), "passes": check.ratio <= 1}


def _plain(numbers: ArrayLike) -> Any:
    """As lists, with the rounding noise at a pinned end shown as the zero that it is."""
    array = np.asarray(numbers, dtype=float)
    return np.where(np.abs(array) < _NOISE, 0.0, array).tolist()


def finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None

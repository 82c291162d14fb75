"""The diagnosis itself."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np

from genkai.common.errors import InputError
from genkai.common.findings import SEVERITIES, Finding, verdict_of
from genkai.design.tables import Tables, as_tables
from genkai.diagnosis.assessment import Assessment, DirectionResult, LevelResult
from genkai.diagnosis.checks.answers import apply_answers
from genkai.diagnosis.checks.brittle import brittle_findings
from genkai.diagnosis.checks.columns import ColumnCheck, check_column
from genkai.diagnosis.checks.sliding import SlidingCheck
from genkai.diagnosis.checks.twist import TwistCheck, check_twist
from genkai.diagnosis.inputs import Prepared, further_problems, prepare
from genkai.diagnosis.response import LEVELS, Buildings, LevelSolution, Solution, solve
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.settings import Settings
from genkai.diagnosis.storeys import DIRECTIONS, StoreyCurve, Structure, combine, value_at
from genkai.house.model import House, load_house

# Each direction is solved three times, in one batch.
_VARIANTS = _AS_GIVEN, _WITHOUT_PQ, _LOWER_ESTIMATES = (0, 1, 2)


def check(house: House, tables: Tables | str | Path | None = None) -> Diagnosis:
    """Whether the house holds in each direction at both earthquake levels. Raises InputError.

    ``tables`` is a folder of the user's own design tables, or what ``load_tables`` returned.
    """
    return diagnose(prepare(house, as_tables(tables)))


def diagnose(prepared: Prepared) -> Diagnosis:
    parts, weaknesses = zip(*(_assess(structure, prepared) for structure in prepared.structures), strict=True)
    whole, *zones = parts
    twists = _twists(whole, prepared.settings)

    findings = [*whole.findings, *(item for twist in twists for item in twist.findings), *prepared.findings]
    told = {(item.code, item.subject) for curve in whole.elements for item in curve.unit.findings}
    told |= {(item.code, item.subject) for item in findings if item.severity == "note"}
    for zone in zones:
        findings += [replace(item, zone=zone.zone) for item in zone.findings if (item.code, item.subject) not in told]
    if verdict_of(findings) != "fail":
        findings += [item for found in weaknesses for item in found]
    findings = sorted(apply_answers(findings, prepared.house.answers), key=lambda item: SEVERITIES.index(item.severity))

    return Diagnosis(
        **(vars(whole) | {"findings": tuple(findings)}),
        house=prepared.house,
        tables=prepared.tables,
        settings=prepared.settings,
        spectrum=prepared.spectrum,
        twists=twists,
        framing=prepared.gravity.framing,
        zones=tuple(
            replace(zone, findings=tuple(item for item in findings if item.zone == zone.zone)) for zone in zones
        ),
    )


def load_for_check(path: str | Path, tables: Tables) -> House:
    """``load_house``, but a file with problems is also held against the tables, so that all are told at once."""
    try:
        return load_house(path)
    except InputError as error:
        if not isinstance(error.partial, House):
            raise
        raise InputError([*error.problems, *further_problems(error.partial, tables)], error.partial) from None


def _assess(structure: Structure, prepared: Prepared) -> tuple[Assessment, Iterator[Finding]]:
    """The assessment, and the warnings that it would fail with lower estimates, which only a holding house needs."""
    settings, weights = prepared.settings, structure.weights
    solution = solve(_variants(structure, settings), prepared.spectrum, settings.limits, keep_paths=True)
    directions, sliding = {}, []
    findings: list[Finding] = []
    weaknesses: list[Iterator[Finding]] = []
    columns: list[ColumnCheck] = []
    for index, name in enumerate(DIRECTIONS):
        first, curves = index * len(_VARIANTS), structure.curves[name]
        damage, safety = (
            _level(level, limit, solution, first, curves) for level, limit in zip(LEVELS, settings.limits, strict=True)
        )
        directions[name] = direction = DirectionResult(
            name, curves, damage, safety, solution.paths[first] if solution.stands[first] else None
        )
        findings += _response_findings(direction)
        columns += _columns(curves, safety.reached_drifts, settings)
        for curve, drift in zip(curves, safety.reached_drifts, strict=True):
            findings += [
                found for item in curve.elements for found in brittle_findings(item, drift, settings.brittle_loss)
            ]
        if prepared.house.base == "stone" and (state := safety.response or safety.at_margin):
            sliding.append(SlidingCheck(name, state.base_shear_kn, weights.total_kn, settings.friction))
        reached = solution.safety.reached[:, first + _LOWER_ESTIMATES].tolist()
        weaknesses.append(_estimate_findings(direction, reached, settings, structure.zone))
    findings += [item for check in columns for item in check.findings()]
    findings += [item for check in sliding for item in check.findings()]
    findings += [item for curve in structure.elements for item in curve.unit.findings]
    assessment = Assessment(
        structure.zone, weights, structure.elements, directions, tuple(columns), tuple(sliding), tuple(findings)
    )
    return assessment, chain(*weaknesses)


def _variants(structure: Structure, settings: Settings) -> Buildings:
    shears, dampings = [], []
    for name in DIRECTIONS:
        curves = structure.curves[name]
        lowered = [
            combine(
                curve.elements,
                np.array([1 - settings.estimated_reduction * item.unit.is_estimated for item in curve.elements]),
            )
            for curve in curves
        ]
        shears += [[curve.shear_kn for curve in curves]] * 2 + [[shear for shear, _ in lowered]]
        dampings += [[curve.damping for curve in curves]] * 2 + [[damping for _, damping in lowered]]
    use_pq = np.array([settings.use_pq and variant != _WITHOUT_PQ for variant in _VARIANTS] * len(DIRECTIONS))
    weights = structure.weights
    return Buildings(
        np.array(weights.lumped_kn),
        np.array(weights.heights_mm),
        np.array(shears),
        np.array(dampings),
        settings.p_delta,
        use_pq,
    )


def _level(name: str, limit: float, solution: Solution, first: int, curves: Sequence[StoreyCurve]) -> LevelResult:
    solved: LevelSolution = getattr(solution, name)
    margin, without_pq, lowered = solved.margin[first : first + len(_VARIANTS)].tolist()
    if not solution.stands[first]:
        weakest, zeros = min(curves, key=lambda curve: curve.net_shear_kn[0]), (0.0,) * len(curves)
        return LevelResult(name, limit, 0.0, 0.0, 0.0, None, None, None, zeros, weakest.level, zeros)
    at_margin, final = solved.at_margin.one(first), solved.response.one(first)
    shares = tuple(
        value_at(curve.estimated_kn, drift) / (value_at(curve.shear_kn, drift) or 1)
        for curve, drift in zip(curves, final.drifts, strict=True)
    )
    response = final if solved.responds[first] else None
    reached, governing = tuple(solved.reached[:, first].tolist()), int(np.argmax(at_margin.drifts)) + 1
    return LevelResult(name, limit, margin, without_pq, lowered, response, at_margin, final, reached, governing, shares)


def _columns(curves: Sequence[StoreyCurve], drifts: Sequence[float], settings: Settings) -> list[ColumnCheck]:
    checks = (
        check_column(item, drifts[curve.level - 1], settings.section_factor)
        for curve in curves
        for item in curve.elements
    )
    return [check for check in checks if check]


def _twists(whole: Assessment, settings: Settings) -> tuple[TwistCheck, ...]:
    checks = []
    for index, centre in enumerate(whole.weights.centres_mm):
        curves = {name: direction.storeys[index] for name, direction in whole.directions.items()}
        drifts = {
            name: (one.damage.final.drifts[index], one.safety.final.drifts[index])
            if one.damage.final and one.safety.final
            else None
            for name, one in whole.directions.items()
        }
        checks += check_twist(curves, centre, drifts, settings)
    return tuple(checks)


def _response_findings(direction: DirectionResult) -> Iterator[Finding]:
    if direction.path is None:
        for curve in direction.storeys:
            if curve.net_shear_kn[0] <= 0 or curve.level == direction.safety.governing_storey:
                code = "no_stiffness" if curve.shear_kn.any() else "no_strength"
                yield Finding(code, "failure", {"direction": direction.name, "storey": curve.level})
        return
    for level in direction.levels:
        values = {
            "direction": direction.name,
            "storey": level.governing_storey,
            "margin": level.margin,
            "limit": level.limit,
        }
        if level.verdict == "fail":
            yield Finding(f"{level.name}_limit_exceeded", "failure", values)
        if level.name == "safety" and level.governing_storey > 1:
            yield Finding("upper_storey_governs", "warning", values)


def _estimate_findings(
    direction: DirectionResult, reached: Sequence[float], settings: Settings, zone: str | None
) -> Iterator[Finding]:
    values = {"direction": direction.name, "reduction": settings.estimated_reduction}
    if (margin := min(level.margin_with_lower_estimates for level in direction.levels)) < 1:
        share = max(direction.safety.estimated_shares)
        yield Finding("rests_on_estimates", "warning", values | {"margin": margin, "share": share}, zone=zone)
    elif broken := [check.wall.id for check in _columns(direction.storeys, reached, settings) if check.breaks]:
        yield Finding("columns_rest_on_estimates", "warning", values | {"ids": broken[:8]}, zone=zone)

"""The diagnosis itself."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, zip_longest
from pathlib import Path

import numpy as np

from genkai.common.answers import apply_answers
from genkai.common.errors import InputError
from genkai.common.files.reader import read_document
from genkai.common.findings import SEVERITIES, Finding, verdict_of
from genkai.design.tables import Tables, as_tables
from genkai.diagnosis.assessment import Assessment, DirectionResult, LevelResult
from genkai.diagnosis.checks.brittle import brittle_findings
from genkai.diagnosis.checks.buckling import Buckling, BucklingCheck
from genkai.diagnosis.checks.columns import ColumnCheck, check_columns, column_findings
from genkai.diagnosis.checks.sliding import SlidingCheck
from genkai.diagnosis.checks.twist import TwistCheck, check_twist
from genkai.diagnosis.checks.uplift import UpliftCheck, check_uplift
from genkai.diagnosis.checks.wind import Wind, check_wind
from genkai.diagnosis.inputs import Prepared, further_problems, prepare
from genkai.diagnosis.reliance import reliance_findings
from genkai.diagnosis.response import LEVELS, LevelSolution
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS, Structure, value_at
from genkai.diagnosis.variants import AS_GIVEN, LOWER_ESTIMATES, WITHOUT_P, WITHOUT_PQ, Variants, solve_variants
from genkai.house.model import House, load_house


def check(house: House, tables: Tables | str | Path | None = None) -> Diagnosis:
    """Whether the house holds in each direction at both earthquake levels. Raises InputError.

    ``tables`` is a folder of the user's own design tables, or what ``load_tables`` returned.
    """
    return diagnose(prepare(house, as_tables(tables)))


def diagnose(prepared: Prepared) -> Diagnosis:
    return next(diagnose_all([prepared]))


def diagnose_all(houses: Sequence[Prepared]) -> Iterator[Diagnosis]:
    """Quicker than one by one, since they are solved together."""
    variants = [[Variants(structure, one.spectrum) for structure in one.structures] for one in houses]
    solve_variants(list(chain.from_iterable(variants)))
    return map(_diagnosis, houses, variants)


def _diagnosis(prepared: Prepared, solved: Sequence[Variants]) -> Diagnosis:
    parts, weaknesses = zip(*(_assess(variants, prepared) for variants in solved), strict=True)
    whole, *zones = parts
    twists = _twists(whole, prepared.structures[0])

    findings = [*whole.findings, *(item for twist in twists for item in twist.findings), *prepared.findings]
    told = {(item.code, item.subject) for curve in whole.elements for item in curve.unit.findings}
    told |= {(item.code, item.subject) for item in findings if item.severity == "note"}
    for zone in zones:
        findings += [replace(item, zone=zone.zone) for item in zone.findings if (item.code, item.subject) not in told]
    wind, buckling, uplift, found = _of_building(prepared.structures[0], parts)
    findings += [item for item in found if (item.code, item.subject) not in told]
    if verdict_of(findings) != "fail":
        findings += [item for some in weaknesses for item in some]
    if derived := prepared.house.derived:
        findings = list(map(derived.located, findings))
    findings = sorted(apply_answers(findings, prepared.house.answers), key=lambda item: SEVERITIES.index(item.severity))

    return Diagnosis(
        **(vars(whole) | {"findings": tuple(findings)}),
        house=prepared.house,
        tables=prepared.tables,
        settings=prepared.settings,
        spectrum=prepared.spectrum,
        twists=twists,
        wind=wind,
        buckling=buckling,
        uplift=uplift,
        framing=prepared.gravity.framing,
        zones=tuple(
            replace(zone, findings=tuple(item for item in findings if item.zone == zone.zone)) for zone in zones
        ),
    )


def _of_building(
    whole: Structure, parts: Sequence[Assessment]
) -> tuple[Wind | None, tuple[BucklingCheck, ...], tuple[UpliftCheck, ...], list[Finding]]:
    """The checks that need a building's outline and columns, and their findings."""
    house = whole.setting.house
    if house.derived:
        from genkai.building.plan import Built  # it needs shapely, which is slow to load

        if isinstance(built := house.derived, Built):
            wind, columns = check_wind(whole, built, parts[0].columns), Buckling(whole.setting, built)
            drifts = {name: [part.directions[name].safety.reached_drifts for part in parts] for name in DIRECTIONS}
            reached = {name: list(map(max, zip_longest(*own, fillvalue=0.0))) for name, own in drifts.items()}
            buckling, uplift = columns.all(), check_uplift(whole, built, reached)
            found = [*(wind.findings if wind else ()), *columns.findings(buckling)]
            return wind, buckling, uplift, [*found, *(item for check in uplift for item in check.findings())]
    return None, (), (), [Finding("wind_needs_building", "warning")] if house.site.wind_speed_m_s else []


def load_for_check(path: str | Path, tables: Tables) -> House:
    """``load_house``, but a file with problems is also held against the tables, so that all are told at once."""
    try:
        house = load_house(path)
    except InputError as error:
        if not isinstance(error.partial, House):
            raise
        raise InputError([*error.problems, *further_problems(error.partial, tables)], error.partial) from None
    if any(note.code in ("struck_rows", "struck_cell", "struck_column", "total_rows") for note in house.origin.notes):
        with suppress(InputError):  # what was left out may be needed only by the calculation
            return read_document(House, path, lambda read: prepare(read, tables))
    return house


def _assess(variants: Variants, prepared: Prepared) -> tuple[Assessment, Iterator[Finding]]:
    """The assessment, and the findings on what its pass rests on, which only a holding house needs."""
    structure, solution = variants.structure, variants.solution
    settings, weights, house = prepared.settings, structure.weights, prepared.house
    is_on_stones = "stone" in (house.base, *(post.base for post in (house.derived.posts if house.derived else ())))
    directions, sliding = {}, []
    findings: list[Finding] = []
    columns: list[ColumnCheck] = []
    for index, name in enumerate(DIRECTIONS):
        damage, safety = (_level(level, name, variants) for level in LEVELS)
        curves, path = structure.curves[name], solution.paths[index] if solution.stands[index] else None
        directions[name] = direction = DirectionResult(name, curves, damage, safety, path)
        own = _columns(name, variants)
        columns += own
        findings += _response_findings(direction, any(check.breaks for check in own))
        for curve, drift in zip(curves, safety.reached_drifts, strict=True):
            findings += brittle_findings(curve, drift, settings.brittle_loss)
        if is_on_stones and safety.final:
            sliding.append(SlidingCheck(name, safety.final.base_shear_kn, weights.total_kn, settings.friction))
    findings += column_findings(columns, structure, prepared.structures[0])
    findings += [item for check in sliding for item in check.findings()]
    findings += [item for curve in structure.elements for item in curve.unit.findings]
    assessment = Assessment(
        structure.zone, weights, structure.elements, directions, tuple(columns), tuple(sliding), tuple(findings)
    )
    return assessment, chain.from_iterable(reliance_findings(variants, one) for one in directions.values())


def _level(name: str, direction: str, variants: Variants) -> LevelResult:
    curves, house = variants.structure.curves[direction], variants.house(AS_GIVEN, direction)
    solved: LevelSolution = getattr(variants.solution, name)
    limit = variants.structure.setting.settings.limits[LEVELS.index(name)]
    if not variants.solution.stands[house]:
        weakest, zeros = min(curves, key=lambda curve: curve.net_shear_kn[0]), (0.0,) * len(curves)
        return LevelResult(name, limit, 0.0, 0.0, 0.0, None, None, None, zeros, weakest.level, zeros, zeros, zeros[1:])
    margin, without_pq, lowered, without_p = (
        variants.margin(variant, direction, solved) for variant in (AS_GIVEN, WITHOUT_PQ, LOWER_ESTIMATES, WITHOUT_P)
    )
    at_margin, final = solved.at_margin.one(house), solved.response.one(house)
    estimated, secondary = (
        tuple(
            value_at(getattr(curve, part), drift) / (value_at(curve.shear_kn, drift) or 1)
            for curve, drift in zip(curves, final.drifts, strict=True)
        )
        for part in ("estimated_kn", "secondary_kn")
    )
    deformed, unbroken, breaking = solved.deformed[:, house].tolist(), float(solved.margin_without_columns[house]), None
    if margin < unbroken:
        breaking = max(variants.ratios(AS_GIVEN, direction, solved.deformed_at_end), key=lambda pair: pair[1])[0].id
    return LevelResult(
        name,
        limit,
        margin,
        without_pq,
        lowered,
        final if solved.responds[house] else None,
        at_margin,
        final,
        tuple(deformed[: len(curves)]),
        int(np.argmax(at_margin.drifts)) + 1,
        estimated,
        secondary,
        tuple(deformed[len(curves) :]),
        without_p,
        unbroken,
        breaking,
        solved.at_margin.one(variants.house(WITHOUT_PQ, direction)),
    )


def _columns(direction: str, variants: Variants) -> list[ColumnCheck]:
    real, house, solution = variants.real[direction], variants.house(AS_GIVEN, direction), variants.solution
    if not real:
        return []
    return check_columns(
        variants.columns[direction][:real],
        variants.stresses[direction].of_columns(np.arange(real)),
        variants.swings[direction][:1, :real],
        np.column_stack([solution.damage.deformed[:, house], solution.safety.deformed[:, house]]),
        variants.structure.setting.tables["rules"].number("short_term_divisor"),
    )


def _twists(whole: Assessment, structure: Structure) -> tuple[TwistCheck, ...]:
    checks = []
    for index in range(len(whole.weights.heights_mm)):
        drifts = {
            name: (one.damage.final.drifts[index], one.safety.final.drifts[index])
            if one.damage.final and one.safety.final
            else None
            for name, one in whole.directions.items()
        }
        checks += check_twist(structure, index + 1, drifts)
    return tuple(checks)


def _response_findings(direction: DirectionResult, is_broken: bool) -> Iterator[Finding]:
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
        # Where only a column keeps the margin under 1, its own finding says so.
        if level.margin_without_columns < 1 or (level.verdict == "fail" and not is_broken):
            yield Finding(f"{level.name}_limit_exceeded", "failure", values, size=-level.margin)
        if level.name == "safety" and level.governing_storey > 1:
            yield Finding("upper_storey_governs", "warning", values, size=-level.margin)

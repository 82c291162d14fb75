"""What a pass rests on. Only a house that holds is told of it."""

from collections.abc import Iterator

from genkai.common.findings import Finding, Severity, first_few
from genkai.diagnosis.assessment import DirectionResult
from genkai.diagnosis.variants import (
    CORE,
    LOWER_ESTIMATES,
    PAIRED,
    SECANT_DAMPING,
    WITH_P_DELTA,
    WITHOUT_P,
    Variants,
    has_own_damping,
)

_LISTED = 8


def reliance_findings(variants: Variants, direction: DirectionResult) -> Iterator[Finding]:
    name, safety, zone = direction.name, variants.solution.safety, variants.structure.zone

    def finding(code: str, margin: float, severity: Severity = "warning", **values: object) -> Finding:
        return Finding(code, severity, {"direction": name, "margin": margin, **values}, zone=zone, size=-margin)

    if (margin := variants.margin(LOWER_ESTIMATES, name)) < 1:
        reduction, house = (
            variants.structure.setting.settings.estimated_reduction,
            variants.house(LOWER_ESTIMATES, name),
        )
        if min(variants.solution.damage.margin[house], safety.margin_without_columns[house]) < 1:
            share = max(direction.safety.estimated_shares)
            yield finding("rests_on_estimates", margin, reduction=reduction, share=share)
        else:
            broken = [
                column.id for column, ratio in variants.ratios(LOWER_ESTIMATES, name, safety.deformed) if ratio > 1
            ]
            ids = first_few(list(dict.fromkeys(broken)), _LISTED)
            yield finding("columns_rest_on_estimates", margin, reduction=reduction, ids=ids)
    if (margin := variants.margin(WITHOUT_P, name, safety)) < 1:
        yield finding("rests_on_p", margin, "note" if direction.storeys[1:] else "warning")
    if (margin := variants.margin(WITH_P_DELTA, name)) < 1:
        yield finding("rests_on_no_p_delta", margin)
    if (margin := variants.margin(SECANT_DAMPING, name)) < 1:
        damped = (item for curve in direction.storeys for item in curve.elements if has_own_damping(item))
        yield finding(
            "rests_on_damping", margin, curves=list(dict.fromkeys(one.element.get("curve") for one in damped))
        )
    if (margin := variants.margin(CORE, name)) < 1:
        yield finding("rests_on_lean_to", margin)
    if (margin := variants.margin(PAIRED, name)) < 1:
        yield from _unpaired(variants, direction, margin)


def _unpaired(variants: Variants, direction: DirectionResult, margin: float) -> Iterator[Finding]:
    """The walls whose column would break between the two or, with none, those that would count for less."""
    name = direction.name
    supposed = variants.ratios(PAIRED, name, variants.solution.safety.deformed)[variants.real[name] :]
    others = {column.id: column.partner.id for column, ratio in supposed if ratio > 1 and column.partner}
    storeys = {item.element.id: curve.level for curve in direction.storeys for item in curve.elements}
    weaker = {wall: other for wall, (other, kept) in variants.if_paired.items() if kept < 1 and wall in storeys}
    for wall, other in (others or weaker).items():
        values = {"storey": storeys[wall], "direction": name, "other": other, "margin": margin}
        yield Finding("small_walls_unpaired", "warning", values, wall, zone=variants.structure.zone, size=-margin)

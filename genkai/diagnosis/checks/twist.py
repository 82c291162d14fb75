"""Eccentricity (偏心率) from secant stiffnesses, and each grid line's drift under a rigid floor."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from genkai.common.findings import Finding, first_few
from genkai.common.units import AT_1_120, STANDARD_DRIFTS, Array
from genkai.diagnosis.settings import Settings
from genkai.diagnosis.storeys import GridLine, StoreyCurve, value_at

ELASTIC_DRIFT = STANDARD_DRIFTS[AT_1_120]
_LEAST_RADIUS_MM = 1.0  # below this, what is left of KR is rounding


@dataclass(frozen=True, eq=False)
class Twist:
    """One storey and direction at one drift. Positions are across the direction: y for X, and x for Y."""

    drift: float
    lines: tuple[GridLine, ...]
    stiffnesses_kn_rad: tuple[float, ...]
    weight_centre_mm: float
    rigidity_centre_mm: float
    torsional_stiffness: float
    """KR, in kN·mm²/rad, with the other direction at 1/120."""
    ratio: float | None
    """Re; None where the storey has no torsional stiffness."""
    amplifications: tuple[float, ...]
    """Each line's drift over that of the centre of rigidity; empty with no torsional stiffness."""

    @property
    def eccentricity_mm(self) -> float:
        return abs(self.weight_centre_mm - self.rigidity_centre_mm)

    @property
    def line_drifts(self) -> tuple[float, ...]:
        return tuple(self.drift * factor for factor in self.amplifications)

    @property
    def weak_line(self) -> GridLine:
        """The outermost line on the side that swings most."""
        return self.lines[-1 if self.weight_centre_mm > self.rigidity_centre_mm else 0]


@dataclass(frozen=True, eq=False)
class TwistCheck:
    """Both twists are None where the check could not be made."""

    storey: int
    direction: str
    elastic: Twist | None = None
    at_response: Twist | None = None
    """At the safety response or, with none, at the drift limit."""
    findings: tuple[Finding, ...] = ()


def stiffness_moments(stiffness: Array, offsets_mm: Array) -> Array:
    """ΣK, ΣK·y and ΣK·y² over the last axis, stacked on a new first one. Moments of parts add up."""
    return np.stack([(stiffness * offsets_mm**power).sum(axis=-1) for power in range(3)])


def torsional_stiffness(own: Array, other: Array) -> Array:
    """KR about the centre of rigidity, from both directions' moments."""
    with np.errstate(divide="ignore", invalid="ignore"):
        parts: list[Array] = [
            np.where(total > 0, second - first**2 / total, 0) for total, first, second in (own, other)
        ]
    return np.maximum(parts[0] + parts[1], 0)


def eccentricity_ratio(own: Array, other: Array) -> Array:
    """Re = e / √(KR / ΣK), from moments about the centre of weight. Infinite with no torsional stiffness."""
    with np.errstate(divide="ignore", invalid="ignore"):
        radius = np.sqrt(torsional_stiffness(own, other) / own[0])
        return np.where((own[0] > 0) & (radius > _LEAST_RADIUS_MM), np.abs(own[1] / own[0]) / radius, np.inf)


def check_twist(
    curves: Mapping[str, StoreyCurve],
    centre_mm: tuple[float, float] | None,
    drifts: Mapping[str, tuple[float, float] | None],
    settings: Settings,
) -> list[TwistCheck]:
    """One storey in both directions. ``drifts`` holds its damage and safety drift in each, if the house stands."""
    level = curves["X"].level
    unplaced = [
        item.element.id
        for curve in curves.values()
        for item in curve.elements
        if item.element.position_mm is None and item.shear_kn.any()
    ]
    if centre_mm is None or unplaced:
        findings = [] if centre_mm else [Finding("centre_missing", "warning", {"storey": level})]
        if unplaced:
            values = {"storey": level, "count": len(unplaced), "ids": first_few(unplaced, 8)}
            findings.append(Finding("positions_missing", "warning", values))
        return [TwistCheck(level, "X", findings=tuple(findings)), TwistCheck(level, "Y")]
    across = {"X": centre_mm[1], "Y": centre_mm[0]}
    checks = []
    for direction, other in ("XY", "YX"):
        other_moments = _moments(curves[other], across[other], ELASTIC_DRIFT)[2]
        elastic = _twist(curves[direction], across[direction], ELASTIC_DRIFT, other_moments)
        damage, safety = drifts[direction] or (None, None)
        at_response = _twist(curves[direction], across[direction], safety, other_moments) if safety else None
        where = {"storey": level, "direction": direction}
        found = [*_ratio_findings(elastic, at_response, where, settings), *_line_positions(curves[direction], where)]
        if elastic and damage:
            found += _line_findings("line_passes_damage_limit", elastic, damage, settings.damage_drift, where)
        if at_response:
            found += _line_findings("line_passes_limit", at_response, at_response.drift, settings.safety_drift, where)
        if curves[direction].shear_kn.any() and not elastic:
            found.append(Finding("twist_not_checked", "warning", where))
        checks.append(TwistCheck(level, direction, elastic, at_response, tuple(found)))
    return checks


def _moments(curve: StoreyCurve, centre_mm: float, drift: float) -> tuple[tuple[GridLine, ...], Array, Array]:
    lines = tuple(line for line in curve.lines if line.position_mm is not None)
    stiffness = np.array([value_at(line.shear_kn, drift) / drift for line in lines])
    return lines, stiffness, stiffness_moments(stiffness, _positions(lines) - centre_mm)


def _positions(lines: Sequence[GridLine]) -> Array:
    return np.array([line.position_mm for line in lines], dtype=float)


def _twist(curve: StoreyCurve, centre_mm: float, drift: float, other: Array) -> Twist | None:
    lines, stiffness, own = _moments(curve, centre_mm, drift)
    if own[0] <= 0:
        return None
    rigidity_centre = float(centre_mm + own[1] / own[0])
    torsion, ratio = float(torsional_stiffness(own, other)), float(eccentricity_ratio(own, other))
    has_torsion = np.isfinite(ratio)
    # The storey's shear acts at the centre of weight, and turns the floor about the centre of rigidity.
    factors = (1 - own[1] * (_positions(lines) - rigidity_centre) / torsion).tolist() if has_torsion else ()
    return Twist(
        drift,
        lines,
        tuple(stiffness.tolist()),
        centre_mm,
        rigidity_centre,
        torsion,
        ratio if has_torsion else None,
        tuple(factors),
    )


def _ratio_findings(
    elastic: Twist | None, at_response: Twist | None, where: Mapping[str, object], settings: Settings
) -> Iterator[Finding]:
    twists = [twist for twist in (elastic, at_response) if twist]
    if any(twist.ratio is None for twist in twists):
        yield Finding("no_torsional_stiffness", "warning", where)
    elif (
        twists and ((worst := max(twists, key=lambda twist: twist.ratio or 0)).ratio or 0) > settings.eccentricity_limit
    ):
        values = {
            "ratio": worst.ratio,
            "drift": worst.drift,
            "limit": settings.eccentricity_limit,
            "distance": worst.eccentricity_mm,
            "line": worst.weak_line.label,
        }
        yield Finding("eccentricity", "warning", {**where, **values})


def _line_findings(
    code: str, twist: Twist, drift: float, limit: float, where: Mapping[str, object]
) -> Iterator[Finding]:
    """Where the storey itself is at or past the limit, that is the finding, and its lines add nothing."""
    over = [(abs(factor) * drift, line) for factor, line in zip(twist.amplifications, twist.lines, strict=False)]
    over = [(line_drift, line) for line_drift, line in over if line_drift > limit > drift * (1 + 1e-9)]
    if over:
        values = {"lines": [line.label for _, line in over], "drift": max(item[0] for item in over), "limit": limit}
        yield Finding(code, "warning", {**where, **values})


def _line_positions(curve: StoreyCurve, where: Mapping[str, object]) -> Iterator[Finding]:
    """One line's name at two positions is most often a slip of the finger."""
    positions: dict[str, list[float]] = {}
    for line in curve.lines:
        if line.name is not None and line.position_mm is not None:
            positions.setdefault(line.name, []).append(line.position_mm)
    for name, found in positions.items():
        if found[1:]:
            yield Finding("line_positions_differ", "note", {**where, "line": name, "positions": found[:6]})

"""Eccentricity (偏心率) from secant stiffnesses, and each grid line's drift under a rigid floor."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from genkai.common.findings import Finding, first_few
from genkai.common.text import Message
from genkai.common.units import AT_1_120, STANDARD_DRIFTS, Array
from genkai.diagnosis.extent import edges_mm
from genkai.diagnosis.storeys import GridLine, StoreyCurve, Structure, value_at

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
    edges: tuple[tuple[float, float], ...] = ()
    """The position and amplification of each edge of the plan that lies beyond the lines."""

    @property
    def eccentricity_mm(self) -> float:
        return abs(self.weight_centre_mm - self.rigidity_centre_mm)

    @property
    def line_drifts(self) -> tuple[float, ...]:
        return tuple(self.drift * factor for factor in self.amplifications)

    @property
    def radius_mm(self) -> float:
        """弾力半径."""
        return math.sqrt(self.torsional_stiffness / sum(self.stiffnesses_kn_rad))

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
    return np.array([(stiffness * offsets_mm**power).sum(axis=-1) for power in range(3)])


def recentred(moments: Array, shift_mm: Array) -> Array:
    """The same moments about a point this much further on."""
    total, first, second = moments
    return np.stack([total, first - shift_mm * total, second - shift_mm * (2 * first - shift_mm * total)])


def torsional_stiffness(own: Array, other: Array) -> Array:
    """KR about the centre of rigidity, from both directions' moments."""
    with np.errstate(divide="ignore", invalid="ignore"):
        parts: list[Array] = [
            np.where(total > 0, second - first**2 / total, 0) for total, first, second in (own, other)
        ]
    return np.maximum(parts[0] + parts[1], 0)


def eccentricity_ratio(own: Array, other: Array) -> Array:
    """Re = e / √(KR / ΣK), from moments about the centre of weight. Infinite with no torsional stiffness."""
    return _ratio(own, torsional_stiffness(own, other))


def _ratio(own: Array, torsion: Array) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        radius = np.sqrt(torsion / own[0])
        return np.where((own[0] > 0) & (radius > _LEAST_RADIUS_MM), np.abs(own[1] / own[0]) / radius, np.inf)


def amplifications(own: Array, other: Array, offsets_mm: Array) -> Array:
    """A place's drift over that of the centre of rigidity, or 1 with no torsional stiffness.

    The storey's shear acts at the centre of weight, from which the offsets are taken, and turns a rigid floor.
    """
    torsion = torsional_stiffness(own, other)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.isfinite(_ratio(own, torsion)), _amplified(own, torsion, offsets_mm), 1)


def _amplified(own: Array, torsion: Array, offsets_mm: Array) -> Array:
    return np.asarray(1 - own[1] * (offsets_mm - own[1] / own[0]) / torsion)


def check_twist(whole: Structure, level: int, drifts: Mapping[str, tuple[float, float] | None]) -> list[TwistCheck]:
    """One storey in both directions. ``drifts`` holds its damage and safety drift in each, if the house stands."""
    curves = {name: storeys[level - 1] for name, storeys in whole.curves.items()}
    centre_mm, settings = whole.weights.centres_mm[level - 1], whole.setting.settings
    unplaced = [item.element.id for curve in curves.values() for item in curve.elements if item.lacks_position]
    x, y = centre_mm or (0.0, 0.0)
    across = {"X": y, "Y": x}
    elastic_moments = {name: _moments(curve, across[name], ELASTIC_DRIFT)[2] for name, curve in curves.items()}
    if centre_mm is None or unplaced:
        findings = [] if centre_mm else [Finding("centre_missing", "warning", {"storey": level})]
        if unplaced:
            values = {"storey": level, "count": len(unplaced), "ids": first_few(unplaced, 8)}
            findings.append(Finding("positions_missing", "warning", values))
        else:  # a floor that turns freely does so wherever its weight is
            findings += [
                Finding("no_torsional_stiffness", "failure", {"storey": level, "direction": one})
                for one, other in ("XY", "YX")
                if elastic_moments[one][0] > 0
                and np.isinf(eccentricity_ratio(*map(elastic_moments.__getitem__, one + other)))
            ]
        return [TwistCheck(level, "X", findings=tuple(findings)), TwistCheck(level, "Y")]
    checks = []
    for direction, other in ("XY", "YX"):
        known = curves[direction], across[direction], elastic_moments[other], edges_mm(whole, level, direction) or ()
        damage, safety = drifts[direction] or (None, None)
        elastic, at_response = _twist(*known, ELASTIC_DRIFT), _twist(*known, safety) if safety else None
        where = {"storey": level, "direction": direction}
        found = [*_ratio_findings(elastic, at_response, where, whole), *_line_positions(curves[direction], where)]
        if elastic and damage:
            found += _line_findings("line_passes_damage_limit", elastic, damage, settings.damage_drift, where)
        if at_response:
            found += _safety_findings(elastic, at_response, where, whole)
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


def _twist(curve: StoreyCurve, centre_mm: float, other: Array, edges: Sequence[float], drift: float) -> Twist | None:
    lines, stiffness, own = _moments(curve, centre_mm, drift)
    if own[0] <= 0:
        return None
    positions = _positions(lines).tolist()
    beyond = [edge for edge in edges if not positions[0] - 1 <= edge <= positions[-1] + 1]
    stiff = torsional_stiffness(own, other)
    ratio, torsion = float(_ratio(own, stiff)), float(stiff)
    known = drift, lines, tuple(stiffness.tolist()), centre_mm, float(centre_mm + own[1] / own[0])
    if math.isinf(ratio):
        return Twist(*known, torsion, None, ())
    factors = _amplified(own, stiff, np.array(positions + beyond) - centre_mm).tolist()
    at_edges = tuple(zip(beyond, factors[len(lines) :], strict=True))
    return Twist(*known, torsion, ratio, tuple(factors[: len(lines)]), at_edges)


def _ratio_findings(
    elastic: Twist | None, at_response: Twist | None, where: Mapping[str, object], whole: Structure
) -> Iterator[Finding]:
    twists, settings = [twist for twist in (elastic, at_response) if twist], whole.setting.settings
    if not twists:
        return
    worst = max(twists, key=lambda twist: twist.ratio or 0)
    least_mm = whole.setting.tables["rules"].number("least_radius_p") * settings.module_mm
    if any(twist.ratio is None for twist in twists):
        yield Finding("no_torsional_stiffness", "failure", where)
    elif (worst.ratio or 0) > settings.eccentricity_limit:
        values = {
            "ratio": worst.ratio,
            "drift": worst.drift,
            "limit": settings.eccentricity_limit,
            "distance": worst.eccentricity_mm,
            "line": worst.weak_line.label,
        }
        yield Finding("eccentricity", "warning", {**where, **values}, size=worst.ratio)
    elif (radius := twists[0].radius_mm) < least_mm:  # Re is small only while the centre is exactly where it was typed
        yield Finding("little_torsional_stiffness", "warning", {**where, "radius": radius}, size=-radius)


def _past_limit(twist: Twist, drift: float, limit: float) -> dict[str, Any]:
    """The lines and edges that twist takes past a limit, for a finding; empty with none."""
    places: list[tuple[object, float]] = [
        (line.label, factor) for line, factor in zip(twist.lines, twist.amplifications, strict=False)
    ]
    places += [(Message("finding.plan_edge", {"position": at}), factor) for at, factor in twist.edges]
    over = [(name, abs(factor) * drift) for name, factor in places if abs(factor) * drift > limit * (1 + 1e-9)]
    return {"lines": [name for name, _ in over], "drift": max(at for _, at in over), "limit": limit} if over else {}


def _line_findings(
    code: str, twist: Twist, drift: float, limit: float, where: Mapping[str, object]
) -> Iterator[Finding]:
    """Where the storey itself is at or past the limit, that is the finding, and its lines add nothing."""
    if limit > drift * (1 + 1e-9) and (values := _past_limit(twist, drift, limit)):
        yield Finding(code, "warning", {**where, **values}, size=values["drift"])


def _safety_findings(
    elastic: Twist | None, at_response: Twist, where: Mapping[str, object], whole: Structure
) -> Iterator[Finding]:
    limit, most = whole.setting.settings.safety_drift, whole.setting.tables["rules"].number("twist_failure_ratio")
    ratio = max(twist.ratio or 0 for twist in (elastic, at_response) if twist)
    if ratio > most and (values := _past_limit(at_response, at_response.drift, limit)):
        values |= {"ratio": ratio, "most": most}
        yield Finding("twist_exceeds_limit", "failure", {**where, **values}, size=values["drift"])
    else:
        yield from _line_findings("line_passes_limit", at_response, at_response.drift, limit, where)


def _line_positions(curve: StoreyCurve, where: Mapping[str, object]) -> Iterator[Finding]:
    """One line's name at two positions is most often a slip of the finger."""
    positions: dict[str, list[float]] = {}
    for line in curve.lines:
        if line.name is not None and line.position_mm is not None:
            positions.setdefault(line.name, []).append(line.position_mm)
    for name, found in positions.items():
        if found[1:]:
            yield Finding("line_positions_differ", "note", {**where, "line": name, "positions": found[:6]})

"""The yield point by three lines, and the elastic–perfectly plastic model (完全弾塑性モデル) of equal area."""

import math
from dataclasses import dataclass
from itertools import product

from genkai.companions.specimen.envelope import Envelope
from genkai.companions.specimen.procedure import Rules


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float

    def at(self, drift: float) -> float:
        return self.intercept + self.slope * drift


@dataclass(frozen=True)
class ThreeLines:
    """I through 0.1 and 0.4 Pmax, II through 0.4 and 0.9 Pmax, and III parallel to II and touching the envelope."""

    points: tuple[tuple[float, float], ...]
    """Drift and load of those three points, and then of the point that line III touches."""
    first: Line
    second: Line
    third: Line


@dataclass(frozen=True)
class YieldPoint:
    load: float
    is_knee: bool
    """The lines did not meet, and it is the knee of the envelope."""


def three_lines(envelope: Envelope, rules: Rules, errors: tuple[float, ...] = (0, 0, 0)) -> ThreeLines:
    """``errors`` misread the envelope at the three loads, by shares of its peak."""
    loads = [share * envelope.peak for share in (rules.line_low, rules.line_middle, rules.line_high)]
    low, middle, high = (
        (envelope.rises_to(min(max(load + error * envelope.peak, load / 2), envelope.peak)), load)
        for load, error in zip(loads, errors, strict=True)
    )
    second = _through(middle, high)
    heights = envelope.loads - second.slope * envelope.drifts
    touch = int(heights.argmax())
    points = (low, middle, high, (float(envelope.drifts[touch]), float(envelope.loads[touch])))
    return ThreeLines(points, _through(low, middle), second, Line(second.slope, float(heights[touch])))


def yield_point(envelope: Envelope, lines: ThreeLines, ultimate_drift: float, rules: Rules) -> YieldPoint | None:
    """Where I and III meet, or else the knee. None if the curve does not bend over."""
    first, third = lines.first, lines.third
    if third.slope <= rules.parallel_slope * first.slope:
        load = first.at((third.intercept - first.intercept) / (first.slope - third.slope))
        if load <= envelope.peak and envelope.rises_to(load) < ultimate_drift:
            return YieldPoint(load, is_knee=False)
    used = envelope.up_to(ultimate_drift)
    heights = used.loads - used.drifts * used.loads[-1] / used.end
    if heights.max() < rules.least_knee * used.peak:
        return None
    return YieldPoint(float(used.loads[heights.argmax()]), is_knee=True)


def misread_yields(envelope: Envelope, ultimate_drift: float, error: float, rules: Rules) -> list[float]:
    """With each of the three points read high or low by that share of the peak."""
    lines = (three_lines(envelope, rules, errors) for errors in product((-error, error), repeat=3))
    return [point.load for one in lines if (point := yield_point(envelope, one, ultimate_drift, rules))]


def plastic_load(stiffness: float, ultimate_drift: float, area: float) -> float | None:
    """Pu from Pu·δu − Pu²/2K = S. None if even a line that stays elastic holds less than S."""
    discriminant = ultimate_drift**2 - 2 * area / stiffness
    return stiffness * (ultimate_drift - math.sqrt(discriminant)) if discriminant >= 0 and area > 0 else None


def structural_factor(ductility: float) -> float:
    """Ds (構造特性係数)."""
    return 1 / math.sqrt(2 * ductility - 1)


def _through(start: tuple[float, float], end: tuple[float, float]) -> Line:
    slope = (end[1] - start[1]) / (end[0] - start[0])
    return Line(slope, start[1] - slope * start[0])

"""The yield point by three lines, and the elastic–perfectly plastic model (完全弾塑性モデル) of equal area."""

import math
from dataclasses import dataclass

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


def three_lines(envelope: Envelope, rules: Rules) -> ThreeLines:
    loads = [share * envelope.peak for share in (rules.line_low, rules.line_middle, rules.line_high)]
    low, middle, high = ((envelope.rises_to(load), load) for load in loads)
    second = _through(middle, high)
    heights = envelope.loads - second.slope * envelope.drifts
    touch = int(heights.argmax())
    points = (low, middle, high, (float(envelope.drifts[touch]), float(envelope.loads[touch])))
    return ThreeLines(points, _through(low, middle), second, Line(second.slope, float(heights[touch])))


def yield_load(lines: ThreeLines, peak: float, rules: Rules) -> float | None:
    """Py, where I and III meet. None if the curve does not bend over, so that they meet anywhere or nowhere."""
    first, third = lines.first, lines.third
    if third.slope > rules.parallel_slope * first.slope:
        return None
    load = first.at((third.intercept - first.intercept) / (first.slope - third.slope))
    return load if load <= peak else None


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

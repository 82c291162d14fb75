"""The withdrawal strength of a lag screw, and the tension that a joint's moment puts in its bolts."""

from collections.abc import Sequence
from dataclasses import dataclass

from genkai.common.units import GRAVITY
from genkai.companions.specimen.procedure import Rules


@dataclass(frozen=True)
class LagScrew:
    diameter_mm: float
    specific_gravity: float
    end_grain: bool
    embedment_mm: float | None
    allowable_n_cm: float
    allowable_kn: float | None


def lag_screw(
    diameter_mm: float, specific_gravity: float, end_grain: bool, embedment_mm: float | None, rules: Rules
) -> LagScrew:
    """sPw = 2 × 60 ρ^0.8 d in kgf per cm of thread, d in cm (木質構造設計規準 1995); ¾ of that in end grain."""
    kgf_cm = (
        rules.screw_short_term * rules.screw_coefficient * specific_gravity**rules.screw_exponent * diameter_mm / 10
    )
    n_cm = kgf_cm * GRAVITY * (rules.screw_end_grain if end_grain else 1)
    total_kn = None if embedment_mm is None else n_cm * embedment_mm / 10_000
    return LagScrew(diameter_mm, specific_gravity, end_grain, embedment_mm, n_cm, total_kn)


def bolt_tensions_kn(moment_knm: float, distances_mm: Sequence[float]) -> tuple[float, ...]:
    """Each bolt pulls in proportion to its distance from the pivot: T = M·L / ΣL²."""
    squares = sum(distance**2 for distance in distances_mm)
    return tuple(1000 * moment_knm * distance / squares for distance in distances_mm)

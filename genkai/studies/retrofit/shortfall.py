"""How much strength each storey lacks, counted in dry mud panels (荒壁パネル)."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.checks.breaking import stresses_of
from genkai.diagnosis.checks.posts import Columns
from genkai.diagnosis.checks.wind import wind_ratios
from genkai.diagnosis.elements import ElementCurve, Setting, element_curve
from genkai.diagnosis.response import Buildings, solve
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import mean_damping, value_at
from genkai.house.elements import CurveElement
from genkai.house.model import House

PANEL = "mud_panel"
MOST_PANELS = 1024
_GRID = 5  # points along each storey
_ZOOMS = 9


@dataclass(frozen=True)
class Shortfall:
    """One storey in one direction. Both amounts are None where no number of panels would do."""

    zone: str | None
    direction: str
    storey: int
    shear_kn: float | None
    """The least strength to add, with the panel's curve."""
    panels: int | None


def standard_panel(result: Diagnosis) -> ElementCurve:
    """That of the design tables, whatever curves the house has of its own."""
    panel = CurveElement(id=PANEL, storey=1, direction="X", curve=PANEL)
    return element_curve(panel, Setting(House(), result.tables, result.settings, result.weights.heights_mm))


def panel_strength_kn(result: Diagnosis) -> float:
    """Its largest shear up to the safety limit."""
    shear, limit = standard_panel(result).shear_kn, result.settings.safety_drift
    return max(value_at(shear, limit), float(shear[limit >= DRIFTS].max(initial=0)))


def shortfalls(result: Diagnosis, margin: float) -> tuple[Shortfall, ...]:
    """For the margins and the wind alone, without twist, since the panels have no place yet.

    The storeys are sized together, since a stronger one loads the others more."""
    return tuple(
        item
        for part in result.parts
        for direction in part.directions.values()
        for item in _direction(result, part, direction, margin)
    )


def _direction(result: Diagnosis, part: Assessment, direction: DirectionResult, margin: float) -> Iterator[Shortfall]:
    settings, storeys, panel = result.settings, len(direction.storeys), standard_panel(result)
    shear = np.array([curve.shear_kn for curve in direction.storeys])
    damped = shear * np.array([curve.damping for curve in direction.storeys])

    setting = Setting(result.house, result.tables, settings, part.weights.heights_mm)
    columns = Columns(setting).all(part.elements, part.zone is not None)
    stresses = stresses_of([column for column in columns if column.direction == direction.name], setting.heights_mm)

    demands = result.wind.load.demands_kn(direction.name) if result.wind and part.zone is None else None
    p_delta = np.array([curve.p_delta_kn for curve in direction.storeys])

    def least(*axes: Array) -> Array | None:
        """Of a grid of amounts, those that hold with the fewest panels."""
        amounts = np.array(list(itertools.product(*map(np.unique, axes))))
        total = shear + amounts[..., None] * panel.shear_kn
        damping = mean_damping(damped + amounts[..., None] * panel.shear_kn * panel.damping, total)
        weights, heights = np.array(part.weights.lumped_kn), np.array(part.weights.heights_mm)
        buildings = Buildings(weights, heights, total, damping, settings.p_delta, settings.use_pq)
        strain = stresses.strain(np.ones((len(amounts), len(stresses))))
        solution = solve(buildings, result.spectrum, settings.limits, stop_at_limit=True, strain=strain)
        margins = np.minimum(solution.damage.margin, solution.safety.margin)
        if demands is not None:
            margins *= wind_ratios(total - p_delta, demands, settings.limits).min(axis=1) >= 1
        best = np.lexsort((-margins, np.round(amounts.sum(axis=1), 9), margins < margin))[0]
        return np.asarray(amounts[best]) if margins[best] >= margin else None

    amounts: Array | None = np.zeros(storeys)
    panels = amounts
    may_lack = demands is not None or min(level.margin for level in direction.levels) < margin
    if may_lack and least(*[np.zeros(1)] * storeys) is None:
        reach, amounts = 1.0, None
        while amounts is None and reach < MOST_PANELS:
            reach *= 2
            amounts = least(*[np.linspace(0, reach, _GRID)] * storeys)
        panels = None
        if amounts is not None:
            for zoom in range(1, _ZOOMS + 1):
                steps = np.linspace(-1, 1, _GRID) * reach / 2**zoom
                closer = least(*(np.maximum(amount + steps, 0) for amount in amounts))
                amounts = amounts if closer is None else closer
            panels = least(*(np.maximum(np.ceil(amount) + np.arange(-3, 4), 0) for amount in amounts))
    strength = panel_strength_kn(result)
    for index in range(storeys):
        lack = None if amounts is None else float(amounts[index] * strength)
        yield Shortfall(part.zone, direction.name, index + 1, lack, None if panels is None else int(panels[index]))

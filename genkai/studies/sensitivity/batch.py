"""The margins of many sampled houses at once. They are those that ``check`` gives each house alone."""

from collections.abc import Sequence

import numpy as np

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.elements import Setting, element_curve
from genkai.diagnosis.response import LEVELS, Buildings, solve
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS, mean_damping
from genkai.house.elements import ELEMENT_TYPES, Element
from genkai.house.model import House
from genkai.studies.sensitivity.changes import axial_factors, with_heights
from genkai.studies.sensitivity.draws import HEIGHT_GRID, TYPES, Draws

_ROCKING = [model.ROCKS for model in ELEMENT_TYPES.values()]
_NOT_IN_A_UNIT = {"id", "direction", "line", "position_mm", "count", "factor", "zone", "member", "memo"}


class Batch:
    def __init__(self, base: Diagnosis, height_sd_mm: float) -> None:
        self.base, self.parts = base, base.parts
        house, storeys = base.house, len(base.weights.heights_mm)
        changes, places = np.unique(HEIGHT_GRID * height_sd_mm, return_inverse=True)
        houses = {change: with_heights(house, [change] * storeys) for change in changes.tolist()}
        self.sums = [self._sums(part, houses)[:, places] for part in self.parts]

    def margins(self, draws: Draws) -> Array:
        """The axes are sample, part (the whole house, then each zone), direction and level."""
        factors = draws.strength_factors.copy()
        factors[..., _ROCKING] *= axial_factors(self.base.weights, draws.weight_factors)[..., None]
        parts = zip(self.parts, self.sums, strict=True)
        return np.stack([self._solve(part, sums, draws, factors) for part, sums in parts], axis=1)

    def _solve(self, part: Assessment, sums: Array, draws: Draws, factors: Array) -> Array:
        settings, storeys = self.base.settings, len(sums)
        totals = np.stack(
            [np.einsum("nt,ntdkr->kdnr", factors[:, i], sums[i, draws.height_steps[:, i]]) for i in range(storeys)],
            axis=-2,
        )
        shear, damped = totals.reshape(2, -1, storeys, len(DRIFTS))
        buildings = Buildings(
            np.tile(draws.weight_factors[:, :storeys] * part.weights.lumped_kn, (len(DIRECTIONS), 1)),
            np.tile(draws.height_changes_mm[:, :storeys] + part.weights.heights_mm, (len(DIRECTIONS), 1)),
            shear,
            mean_damping(damped, shear),
            settings.p_delta,
            settings.use_pq,
        )
        solution = solve(buildings, self.base.spectrum, settings.limits, stop_at_limit=True)
        margins = np.array([getattr(solution, level).margin for level in LEVELS])
        return margins.reshape(len(LEVELS), len(DIRECTIONS), -1).T

    def _sums(self, part: Assessment, houses: dict[float, House]) -> Array:
        """Shear and heq × shear, summed. The axes are storey, change of height, type, direction, the two, and drift."""
        base, heights = self.base, part.weights.heights_mm
        sums = np.zeros((len(heights), len(houses), len(TYPES), len(DIRECTIONS), 2, len(DRIFTS)))
        alike = _alike(part, base.house.elements)
        for step, (change, house) in enumerate(houses.items()):
            setting = Setting(house, base.tables, base.settings, tuple(height + change for height in heights))
            for index, amounts in alike.items():
                element = house.elements[index]
                curve = element_curve(element, setting)
                unit = np.array([curve.unit.shear_kn, curve.unit.shear_kn * curve.damping])
                sums[element.storey - 1, step, TYPES.index(element.type)] += amounts[:, None, None] * unit
        return sums


def _alike(part: Assessment, elements: Sequence[Element]) -> dict[int, Array]:
    """For one of each set of like elements, by its place in the house: how many units act in each direction."""
    places = {element.id: index for index, element in enumerate(elements)}
    firsts: dict[object, int] = {}
    amounts: dict[int, Array] = {}
    for curve in part.elements:
        element = curve.element
        if amount := element.count * element.factor * curve.share:
            zones = tuple(name for name, share in element.zone or () if share)  # the lowest can shrink a small wall
            key = (zones, *(item for item in vars(element).items() if item[0] not in _NOT_IN_A_UNIT))
            first = firsts.setdefault(key, places[element.id])
            amounts.setdefault(first, np.zeros(len(DIRECTIONS)))[DIRECTIONS.index(element.direction)] += amount
    return amounts

"""The margins of many sampled houses at once. They are those that ``check`` gives each house alone."""

from dataclasses import replace

import numpy as np

from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.checks.breaking import Stresses, stresses_of
from genkai.diagnosis.checks.posts import Column, Columns
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT, recentred
from genkai.diagnosis.elements import ElementCurve, Setting, element_curves
from genkai.diagnosis.extent import ACROSS
from genkai.diagnosis.response import LEVELS, Buildings, solve
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS, mean_damping
from genkai.house.elements import ELEMENT_TYPES
from genkai.house.model import House
from genkai.studies.sensitivity.changes import axial_factors, with_heights
from genkai.studies.sensitivity.draws import HEIGHT_GRID, TYPES, Draws

_ROCKING = [model.ROCKS for model in ELEMENT_TYPES.values()]
_SHEAR, _DAMPED, _MOMENTS = slice(len(DRIFTS)), slice(len(DRIFTS), 2 * len(DRIFTS)), slice(2 * len(DRIFTS), None)


class Batch:
    def __init__(self, base: Diagnosis, height_sd_mm: float) -> None:
        self.base, storeys = base, len(base.weights.heights_mm)
        changes, self.places = np.unique(HEIGHT_GRID * height_sd_mm, return_inverse=True)
        houses = {change: with_heights(base.house, [change] * storeys) for change in changes.tolist()}
        self.parts = [_Part(base, part, houses) for part in base.parts]

    def margins(self, draws: Draws) -> Array:
        """The axes are sample, part (the whole house, then each zone), direction and level."""
        axial, factors = axial_factors(self.base.weights, draws.weight_factors), draws.strength_factors.copy()
        factors[..., _ROCKING] *= axial[..., None]
        draws = replace(draws, height_steps=self.places[draws.height_steps], strength_factors=factors)
        return np.stack([part.margins(draws, axial) for part in self.parts], axis=1)


class _Part:
    """The house or a zone at each change of height."""

    def __init__(self, base: Diagnosis, part: Assessment, houses: dict[float, House]) -> None:
        self.base, self.weights = base, part.weights
        self.heights = np.array(part.weights.heights_mm) + np.array(list(houses))[:, None]
        sums, columns = [], []
        for heights, house in zip(self.heights.tolist(), houses.values(), strict=True):
            setting = Setting(house, base.tables, base.settings, tuple(heights))
            elements = element_curves(setting, [], part.zone)
            sums.append(self._sums(elements))
            columns.append(Columns(setting).all(elements, part.zone is not None))
        self.sums = np.stack(sums, axis=1)
        """The axes are storey, change of height, type and direction; then the shears, heq × shears and moments."""
        self.stresses = {name: self._stresses(columns, name) for name in DIRECTIONS}
        unplaced = {item.element.storey - 1 for item in part.elements if item.lacks_position}
        centres = enumerate(part.weights.centres_mm)
        self.is_placed = np.array([centre is not None and index not in unplaced for index, centre in centres])

    def margins(self, draws: Draws, axial: Array) -> Array:
        settings, storeys = self.base.settings, len(self.sums)
        factors, steps = draws.strength_factors, draws.height_steps
        totals = np.stack(
            [np.einsum("nt,ntdk->dnk", factors[:, i], self.sums[i, steps[:, i]]) for i in range(storeys)], axis=-2
        )
        weights = draws.weight_factors[:, :storeys] * self.weights.lumped_kn
        heights = draws.height_changes_mm[:, :storeys] + self.weights.heights_mm
        centres = self._centres(weights)
        moments = [
            recentred(np.moveaxis(total[..., _MOMENTS], -1, 0), centres[ACROSS[name]])
            for total, name in zip(totals, DIRECTIONS, strict=True)
        ]
        margins = []
        for index, name in enumerate(DIRECTIONS):
            stresses = self._drawn(self.stresses[name], steps, axial, heights)
            swings = stresses.swings(moments[index], moments[1 - index], centres[ACROSS[name]], self.is_placed)
            shear, switches = totals[index, ..., _SHEAR], (settings.p_delta, settings.use_pq)
            buildings = Buildings(weights, heights, shear, mean_damping(totals[index, ..., _DAMPED], shear), *switches)
            strain = stresses.strain(swings)
            solution = solve(buildings, self.base.spectrum, settings.limits, stop_at_limit=True, strain=strain)
            margins.append([getattr(solution, level).margin for level in LEVELS])
        return np.moveaxis(np.array(margins), -1, 0)

    def _sums(self, elements: tuple[ElementCurve, ...]) -> Array:
        rows = [item.element for item in elements]
        shear = np.array([item.shear_kn for item in elements]).reshape(-1, len(DRIFTS))
        damped = shear * np.array([item.damping for item in elements]).reshape(shear.shape)
        powers = np.array([row.position_mm or 0.0 for row in rows])[:, None] ** np.arange(3)
        values = np.hstack([shear, damped, shear[:, [AT_1_120]] / ELASTIC_DRIFT * powers])
        sums = np.zeros((len(self.weights.heights_mm), len(TYPES), len(DIRECTIONS), values.shape[1]))
        places = [(row.storey - 1, TYPES.index(row.type), DIRECTIONS.index(row.direction)) for row in rows]
        np.add.at(sums, tuple(np.array(places, dtype=np.intp).reshape(-1, 3).T), values)
        return sums

    def _stresses(self, columns: list[list[Column]], direction: str) -> Stresses:
        """With a house for each change of height. Of columns that differ in nothing else, the most loaded is enough."""
        worst: dict[object, int] = {}
        for index in sorted(range(len(columns[0])), key=lambda index: columns[0][index].axial_kn or 0):
            if (one := columns[0][index]).direction == direction:
                bendings = tuple(some[index].bending for some in columns)
                worst[one.storey, one.position_mm, one.section, one.through, bendings] = index
        chosen = [[some[index] for index in worst.values()] for some in columns]
        knots = max((len(column.bending.drifts) for some in chosen for column in some), default=2)
        each = [stresses_of(some, tuple(at), knots) for some, at in zip(chosen, self.heights.tolist(), strict=True)]
        drifts, bending = (np.concatenate([getattr(one, key) for one in each]) for key in ("drifts", "bending"))
        through = each[0].through * (self.heights[0, 1:] + self.heights[0, :-1])  # for each mm of the two heights
        return replace(each[0], drifts=drifts, bending=bending, through=through)

    def _drawn(self, stresses: Stresses, steps: np.ndarray, axial: Array, heights: Array) -> Stresses:
        heaviest = replace(stresses, axial=stresses.axial * axial.max(axis=0)[stresses.storeys])
        stresses = stresses.of_columns(heaviest.may_break())
        own = steps[:, stresses.storeys], np.arange(len(stresses))
        return replace(
            stresses,
            drifts=stresses.drifts[own],
            bending=stresses.bending[own],
            axial=stresses.axial * axial[:, stresses.storeys],
            through=stresses.through / (heights[:, 1:] + heights[:, :-1])[:, None],
        )

    def _centres(self, lumped_kn: Array) -> Array:
        """(axis, sample, storey). A centre that the loads give moves when the storeys' weights grow unevenly."""
        known = np.array([centre or (0.0, 0.0) for centre in self.weights.centres_mm]).T
        centres = np.repeat(known[:, None], len(lumped_kn), axis=1)
        carried, storeys = self.weights.carried_kn, self.base.house.ordered_storeys
        for index in reversed(range(len(carried) - 1)):
            if storeys[index].centre_mm is None:
                own = known[:, index] * carried[index] - known[:, index + 1] * carried[index + 1]
                weight, above = lumped_kn[:, index], lumped_kn[:, index + 1 :].sum(axis=1)
                moment = own[:, None] * weight / self.weights.lumped_kn[index] + centres[..., index + 1] * above
                centres[..., index] = moment / (weight + above)
        return centres

"""A house as given and as it might be, solved in one batch: what would become of its pass without this or that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.diagnosis.checks.breaking import Mask, Stresses, in_turn, stresses_of
from genkai.diagnosis.checks.posts import Column, Columns
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT
from genkai.diagnosis.elements import ElementCurve, element_curve
from genkai.diagnosis.elements.base import likeness, secant_damping
from genkai.diagnosis.elements.bays import possible_pairs
from genkai.diagnosis.elements.working import bay_peaks_kn
from genkai.diagnosis.extent import ACROSS
from genkai.diagnosis.response import Buildings, LevelSolution, Solution, Spectrum
from genkai.diagnosis.response.together import Batch, solve_together
from genkai.diagnosis.storeys import DIRECTIONS, Structure, mean_damping

AS_GIVEN, WITHOUT_PQ, WITHOUT_P, LOWER_ESTIMATES = "as_given", "without_pq", "without_p", "lower_estimates"
WITH_P_DELTA, SECANT_DAMPING, PAIRED, CORE = "with_p_delta", "secant_damping", "paired", "core"


@dataclass(frozen=True, eq=False)
class _Variant:
    shear_kn: Array
    damping: Array
    """(element, drift)."""
    weights_kn: Array
    p_delta: bool
    use_pq: bool
    use_p: bool = True


class Variants:
    """Those that could not differ from the house as given are left out. ``solve_variants`` gives the solution."""

    solution: Solution

    def __init__(self, structure: Structure, spectrum: Spectrum) -> None:
        self.structure, settings, heights = structure, structure.setting.settings, structure.weights.heights_mm
        derived, lister = structure.setting.house.derived, Columns(structure.setting)
        self._core = derived.core if derived and structure.zone is None else None
        real = lister.all(structure.elements, structure.zone is not None)
        self.if_paired, supposed = self._supposed_pairs(lister)
        variants = dict(self._variants())
        self.names = list(variants)

        places = [DIRECTIONS.index(item.element.direction) * len(heights) for item in structure.elements]
        places = [place + item.element.storey - 1 for place, item in zip(places, structure.elements, strict=True)]
        summing = np.eye(len(DIRECTIONS) * len(heights))[:, places]
        shears = np.array([variant.shear_kn for variant in variants.values()])
        damped = shears * np.array([variant.damping for variant in variants.values()])
        shear, damped = ((summing @ one).reshape(-1, len(heights), len(DRIFTS)) for one in (shears, damped))

        self.columns: dict[str, list[Column]] = {}
        """For each direction, the real columns and then those between walls that may be a pair."""
        self.real: dict[str, int] = {}
        self.stresses: dict[str, Stresses] = {}
        self.swings: dict[str, Array] = {}
        self._is_there: dict[str, Mask] = {}
        moments, centres, is_placed = self._layout(summing, shears[..., AT_1_120] / ELASTIC_DRIFT)
        for index, name in enumerate(DIRECTIONS):
            own = [column for column in real if column.direction == name]
            self.real[name] = len(own)
            self.columns[name] = own = own + [column for column in supposed if column.direction == name]
            self.stresses[name] = stresses = stresses_of(own, heights)
            self.swings[name] = stresses.swings(moments[index], moments[1 - index], centres[ACROSS[name]], is_placed)
            self._is_there[name] = np.array([self._standing(variant, name) for variant in self.names], dtype=bool)

        weights, p_delta, use_pq, use_p = (
            np.repeat([getattr(variant, key) for variant in variants.values()], len(DIRECTIONS), axis=0)
            for key in ("weights_kn", "p_delta", "use_pq", "use_p")
        )
        buildings = Buildings(weights, np.array(heights), shear, mean_damping(damped, shear), p_delta, use_pq, use_p)
        strain = in_turn([self.stresses[name].strain(self.swings[name], self._is_there[name]) for name in DIRECTIONS])
        self.batch = Batch(buildings, spectrum, settings.limits, len(DIRECTIONS), strain)

    def house(self, variant: str, direction: str) -> int:
        """Its number in the solution."""
        return self._number(variant) * len(DIRECTIONS) + DIRECTIONS.index(direction)

    def margin(self, variant: str, direction: str, *levels: LevelSolution) -> float:
        """The least of these levels, by default both."""
        solved = levels or (self.solution.damage, self.solution.safety)
        return min(float(level.margin[self.house(variant, direction)]) for level in solved)

    def ratios(self, variant: str, direction: str, deformed: Array) -> list[tuple[Column, float]]:
        """Each column's stress ratio, under one of the solution's deformations."""
        number, house = self._number(variant), self.house(variant, direction)
        ratios = self.stresses[direction].ratios(deformed[:, [house]], self.swings[direction][[number]])[0]
        return list(zip(self.columns[direction], (ratios * self._is_there[direction][number]).tolist(), strict=True))

    def _number(self, variant: str) -> int:
        return self.names.index(variant) if variant in self.names else 0

    def _variants(self) -> Iterator[tuple[str, _Variant]]:
        elements, setting = self.structure.elements, self.structure.setting
        settings, weights = setting.settings, np.array(self.structure.weights.lumped_kn)

        def stacked(curves: list[Array]) -> Array:
            return np.array(curves).reshape(-1, len(DRIFTS))

        def times(factors: list[float]) -> Array:
            return np.asarray(given.shear_kn * np.array(factors)[:, None])

        shear, damping = stacked([item.shear_kn for item in elements]), stacked([item.damping for item in elements])
        yield AS_GIVEN, (given := _Variant(shear, damping, weights, settings.p_delta, settings.use_pq))
        if settings.use_pq:
            yield WITHOUT_PQ, replace(given, use_pq=False)
            yield WITHOUT_P, replace(given, use_p=False)
        if any(lowered := [settings.estimated_reduction * item.unit.is_estimated for item in elements]):
            yield LOWER_ESTIMATES, replace(given, shear_kn=times([1 - loss for loss in lowered]))
        if not settings.p_delta:
            other = replace(setting, settings=replace(settings, p_delta=True))
            curves = [element_curve(one.element, other, one.share) if one.element.ROCKS else one for one in elements]
            yield WITH_P_DELTA, replace(given, shear_kn=stacked([item.shear_kn for item in curves]), p_delta=True)
        if any(map(has_own_damping, elements)):
            plain = [secant_damping(one.unit.shear_kn) if has_own_damping(one) else one.damping for one in elements]
            yield SECANT_DAMPING, replace(given, damping=stacked(plain))
        if self.if_paired:
            kept = [self.if_paired[one.element.id][1] if one.element.id in self.if_paired else 1 for one in elements]
            yield PAIRED, replace(given, shear_kn=times(kept))
        if core := self._core:
            inside = times([item.element.id not in core.left_out for item in elements])
            yield CORE, replace(given, shear_kn=inside, weights_kn=weights * core.weight_shares)

    def _supposed_pairs(self, lister: Columns) -> tuple[dict[str, tuple[str, float]], list[Column]]:
        """For each typed small wall that may have a partner, the worst one's id and what it would leave."""
        setting = self.structure.setting
        walls = {item.element.id: item for item in self.structure.elements if item.unit.bending}
        unpaired = (one.element for name, one in walls.items() if name not in setting.partners)
        found: dict[str, tuple[str, float]] = {}
        columns: dict[object, Column] = {}
        scales: dict[object, float] = {}
        alike = {name: likeness(item.element) for name, item in walls.items() if name not in setting.derived_ids}
        for wall, other in possible_pairs(wall for wall in unpaired if wall.id in alike):
            item, key = walls[wall.id], (alike[wall.id], alike[other.id])
            if (wall.id, key) in columns or other.get("wall_height_mm") >= item.unit.working.clear_height_mm:
                continue
            if key not in scales:
                scales[key] = _kept_in_pair(item, walls[other.id])
            if wall.id not in found or scales[key] < found[wall.id][1]:
                found[wall.id] = other.id, scales[key]
            if column := lister.of_row(item, other):
                columns[wall.id, key] = column
        return found, list(columns.values())

    def _standing(self, variant: str, direction: str) -> list[bool]:
        columns, real = self.columns[direction], self.real[direction]
        if variant == CORE and self._core:
            outside = self._core.left_out
            bent = [[column.wall] if column.wall else column.joints for column in columns[:real]]
            inside = [not rows or any(row.element.id not in outside for row in rows) for rows in bent]
            return inside + [False] * (len(columns) - real)
        return [True] * real + [variant == PAIRED] * (len(columns) - real)

    def _layout(self, summing: Array, stiffness: Array) -> tuple[Array, Array, Mask]:
        """(direction, power, variant, storey): moments about the centres; those by axis; where twist is known."""
        structure = self.structure
        known = structure.weights.centres_mm
        centres = [centre or (0.0, 0.0) for centre in known]
        rows = [item.element for item in structure.elements]
        offsets = np.array([(row.position_mm or 0) - centres[row.storey - 1][ACROSS[row.direction]] for row in rows])
        moments = np.array([(stiffness * offsets**power) @ summing.T for power in range(3)])
        moments = moments.reshape(3, len(stiffness), len(DIRECTIONS), -1).transpose(2, 0, 1, 3)
        if CORE in self.names:  # its own centre is not known, so it twists as the whole house does
            moments[:, :, self.names.index(CORE)] = moments[:, :, 0]
        unplaced = {item.element.storey - 1 for item in structure.elements if item.lacks_position}
        is_placed = [centre is not None and index not in unplaced for index, centre in enumerate(known)]
        return moments, np.array(centres).T, np.array(is_placed)


def _kept_in_pair(wall: ElementCurve, other: ElementCurve) -> float:
    """The share of its strength that a small wall would keep, if the other stood in its bay."""
    own = wall.unit.working
    peak, solid = bay_peaks_kn([own, other.unit.working])
    return solid / peak / own.scale if own.scale and other.element.factor and 0 < solid < peak else 1.0


def has_own_damping(item: ElementCurve) -> bool:
    """Whether its damping is the user's word. That of a shipped damper is its maker's."""
    unit = item.unit
    if unit.own_damping is None or unit.points is None or not item.counts:
        return False
    return unit.row is None or unit.row.provenance["damping"][0] == "user"


def solve_variants(many: Sequence[Variants]) -> None:
    for variants, solution in zip(many, solve_together([one.batch for one in many]), strict=True):
        variants.solution = solution

"""The response and the margin at both earthquake levels.

A place on a path is one number: the arc's index plus the fraction of the way along it.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import STANDARD_DRIFTS, Array
from genkai.diagnosis.response.path import Buildings, Path, trace
from genkai.diagnosis.response.spectrum import Spectrum
from genkai.diagnosis.response.states import States, states_on

LEVELS = ("damage", "safety")

_SAMPLES = 4  # on each arc; peaks and crossings are then closed in on
_CHUNK = 512  # houses at a time, so that the arrays stay in the processor's cache
_ZOOM = np.linspace(-1, 1, 11)[:, None]
_ZOOMS = 8
_Index = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class LevelSolution:
    """One earthquake level. The last axis is the house."""

    margin: Array
    at_margin: States
    responds: NDArray[np.bool_]
    response: States
    """Where ``responds`` is false, the state at the drift limit, or at the path's end if that comes first."""
    reached: Array
    """(storey, house): the largest drift on the path up to that state."""


@dataclass(frozen=True, eq=False)
class Solution:
    damage: LevelSolution
    safety: LevelSolution
    stands: NDArray[np.bool_]
    """False where a storey has no stiffness to start with. The margins are then 0, and the states mean nothing."""
    paths: tuple[States, ...] = ()
    """For each house, if asked for: states along its whole path, every corner of it among them."""


def solve(
    buildings: Buildings,
    spectrum: Spectrum,
    limits: tuple[float, float],
    *,
    stop_at_limit: bool = False,
    keep_paths: bool = False,
) -> Solution:
    """``limits`` are the damage and safety drifts. ``stop_at_limit`` is faster, and finds no response beyond them."""
    until = max(limits) if stop_at_limit else STANDARD_DRIFTS[-1]
    parts = [
        _Search(trace(buildings.part(slice(start, start + _CHUNK)), limits, until), spectrum).run(limits, keep_paths)
        for start in range(0, len(buildings), _CHUNK)
    ]
    if len(parts) == 1:
        return parts[0]
    damage, safety = (_join([getattr(part, level) for part in parts]) for level in LEVELS)
    paths = tuple(path for part in parts for path in part.paths)
    return Solution(damage, safety, np.concatenate([part.stands for part in parts]), paths)


def _join(parts: list[LevelSolution]) -> LevelSolution:
    return LevelSolution(
        np.concatenate([part.margin for part in parts]),
        States.join([part.at_margin for part in parts]),
        np.concatenate([part.responds for part in parts]),
        States.join([part.response for part in parts]),
        np.concatenate([part.reached for part in parts], axis=-1),
    )


class _Search:
    """Both levels are searched at once: case i is house i at the damage level, and case count + i at safety."""

    def __init__(self, path: Path, spectrum: Spectrum) -> None:
        self.path, self.spectrum = path, spectrum
        self.count = len(path.stands)
        self.cases = np.arange(2 * self.count)

    def run(self, limits: tuple[float, float], keep_paths: bool) -> Solution:
        path, count, cases = self.path, self.count, self.cases
        fractions = np.arange(1, _SAMPLES + 1)[:, None] / _SAMPLES
        sampled = states_on(path, self.spectrum, path.arcs[:, :, :, None], fractions, slice(None))
        base_shear = sampled.shears_kn[0]
        ratios = np.concatenate([base_shear / sampled.damage_demand_kn, base_shear / sampled.safety_demand_kn], axis=-1)
        ratios = ratios.reshape(-1, len(cases))
        places = np.arange(1, len(ratios) + 1) / _SAMPLES
        drifts = np.tile(sampled.drifts.reshape(-1, len(places), count), 2)

        arc_ends = drifts[:, _SAMPLES - 1 :: _SAMPLES].max(axis=0)
        at_limit = arc_ends >= np.repeat(limits, count) * (1 - 1e-11)
        at_limit[-1] = True
        limit = at_limit.argmax(axis=0) + 1.0
        best = np.where(places[:, None] <= limit, ratios, -1).argmax(axis=0)
        peak, margin = self._climb(places[best], ratios[best, cases], limit)

        # The first sample that meets the demand, unless the peak does so earlier, between two samples.
        meets = ratios >= 1
        first = meets.argmax(axis=0)
        high, high_ratio = np.where(meets.any(axis=0), places[first], np.inf), ratios[first, cases]
        by_peak = (margin >= 1) & (peak < high)
        high, high_ratio = np.where(by_peak, peak, high), np.where(by_peak, margin, high_ratio)
        stands = np.tile(path.stands, 2)
        responds = np.isfinite(high) & stands
        found = cases[responds]
        before = np.ceil(high[found] * _SAMPLES).astype(np.intp) - 1
        low_ratio = np.where(before > 0, ratios[before - 1, found], 0)
        place = limit.copy()
        place[found] = self._cross(found, before / _SAMPLES, low_ratio - 1, high[found], high_ratio[found] - 1)

        at_margin, response = self._states(peak, cases), self._states(place, cases)
        reached = np.maximum(np.where(places[:, None] <= place, drifts, 0).max(axis=1), response.drifts) * stands
        damage, safety = (
            LevelSolution(
                (margin * stands)[part], at_margin.take(part), responds[part], response.take(part), reached[:, part]
            )
            for part in (slice(count), slice(count, None))
        )
        paths = tuple(self._whole_path(sampled, house) for house in range(count)) if keep_paths else ()
        return Solution(damage, safety, path.stands, paths)

    def _states(self, place: Array, cases: _Index) -> States:
        arc = np.maximum(np.ceil(place).astype(np.intp) - 1, 0)
        houses = cases % self.count
        return states_on(self.path, self.spectrum, self.path.arcs[:, :, arc, houses], place - arc, houses)

    def _ratio(self, place: Array, cases: _Index) -> Array:
        """Capacity over demand."""
        states = self._states(place, cases)
        ratio: Array = states.shears_kn[0] / np.where(
            cases < self.count, states.damage_demand_kn, states.safety_demand_kn
        )
        return ratio

    def _climb(self, place: Array, ratio: Array, limit: Array) -> tuple[Array, Array]:
        """From the best sample to the peak near it. Mostly the ratio is still rising at the limit, and that is all."""
        is_done = (place == limit) & (self._ratio(place - 1e-5, self.cases) < ratio)
        cases = self.cases[~is_done]
        reach = 1 / _SAMPLES
        for _ in range(_ZOOMS if cases.size else 0):
            trials = np.clip(place[cases] + reach * _ZOOM, 1e-9, limit[cases])
            ratios = self._ratio(trials, cases)
            best = ratios.argmax(axis=0), np.arange(len(cases))
            place[cases], ratio[cases] = trials[best], ratios[best]
            reach *= 2 / (len(_ZOOM) - 1)
        return place, ratio

    def _cross(self, cases: _Index, old: Array, old_excess: Array, new: Array, new_excess: Array) -> Array:
        """Where capacity meets demand between two places, by false position (Anderson–Björck)."""
        result = new.copy()
        rows: _Index = np.arange(len(cases))
        for _ in range(100):
            is_open = (np.abs(new_excess) > 1e-12) & (np.abs(new - old) > 1e-14)
            if not is_open.any():
                break
            rows = rows[is_open]
            old, old_excess, new, new_excess = (item[is_open] for item in (old, old_excess, new, new_excess))
            place = new - new_excess * (new - old) / (new_excess - old_excess)
            excess = self._ratio(place, cases[rows]) - 1
            is_same_side = excess * new_excess > 0
            shrink = 1 - excess / new_excess
            old_excess = np.where(is_same_side, old_excess * np.where(shrink > 0, shrink, 0.5), new_excess)
            old, new, new_excess = np.where(is_same_side, old, new), place, excess
            result[rows] = place
        return result

    def _whole_path(self, sampled: States, house: int) -> States:
        moves = np.flatnonzero(self.path.arcs[6:, :, :, house].any(axis=(0, 1)))
        return sampled.take(np.repeat(moves, _SAMPLES), np.tile(np.arange(_SAMPLES), len(moves)), house)

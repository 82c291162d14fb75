"""The response and the margin at both earthquake levels.

A place on a path is one number: the arc's index plus the fraction of the way along it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import STANDARD_DRIFTS, Array
from genkai.diagnosis.response.path import Buildings, Path, along, trace
from genkai.diagnosis.response.spectrum import Spectrum
from genkai.diagnosis.response.states import States, states_on

LEVELS = ("damage", "safety")

_SAMPLES = 4  # on each arc; peaks and crossings are then closed in on
_CHUNK = 512  # houses at a time, so that the arrays stay in the processor's cache
_ZOOM = np.linspace(-1, 1, 11)[:, None]
_ZOOMS = 8
_START = 1e-6  # the place of a column that its axial force alone breaks
_Index = NDArray[np.intp]

Strain: TypeAlias = Callable[[Array, _Index], Array]
"""From the deformations of some houses and their numbers, a figure for each that is above 1 once a column has broken.

A house's *deformations* are the largest so far of each storey's drift, and then of the difference between each two
neighbouring storeys' drifts. The figure must not fall as they grow.
"""


@dataclass(frozen=True, eq=False)
class LevelSolution:
    """One earthquake level. The last axis is the house."""

    margin: Array
    at_margin: States
    responds: NDArray[np.bool_]
    response: States
    """Where ``responds`` is false, the state at the drift limit, or at the path's end if that comes first."""
    deformed: Array
    """(deformation, house) up to that state."""
    deformed_at_end: Array
    """The same up to where the margin ends: at the drift limit, or where a column breaks."""
    margin_without_columns: Array

    @property
    def reached(self) -> Array:
        """(storey, house): the largest drift on the path up to the response."""
        return self.deformed[: len(self.response.drifts)]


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
    keep_paths: bool | Sequence[int] = False,
    strain: Strain | None = None,
) -> Solution:
    """``limits`` are the damage and safety drifts. ``stop_at_limit`` is faster, and finds no response beyond them.

    With ``strain``, the safety margin ends where a column breaks. ``keep_paths`` may name the houses.
    """
    kept = range(len(buildings) * keep_paths) if isinstance(keep_paths, bool) else keep_paths
    until = max(limits) if stop_at_limit else STANDARD_DRIFTS[-1]
    parts = [
        _Search(trace(buildings.part(slice(start, start + _CHUNK)), limits, until), spectrum, start).run(
            limits, kept, strain
        )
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
        np.concatenate([part.deformed for part in parts], axis=-1),
        np.concatenate([part.deformed_at_end for part in parts], axis=-1),
        np.concatenate([part.margin_without_columns for part in parts]),
    )


def _deformations(drifts: Array) -> Array:
    return np.concatenate([drifts, np.abs(np.diff(drifts, axis=0))])


class _Search:
    """Both levels are searched at once: case i is house i at the damage level, and case count + i at safety."""

    def __init__(self, path: Path, spectrum: Spectrum, first: int) -> None:
        self.path, self.spectrum, self.first = path, spectrum, first
        self.count = len(path.stands)
        self.cases = np.arange(2 * self.count)

    def run(self, limits: tuple[float, float], kept: Sequence[int], strain: Strain | None) -> Solution:
        path, count, cases = self.path, self.count, self.cases
        fractions = np.arange(1, _SAMPLES + 1)[:, None] / _SAMPLES
        sampled = states_on(path, self.spectrum, path.arcs[:, :, :, None], fractions, slice(None))
        base_shear = sampled.shears_kn[0]
        ratios = np.concatenate([base_shear / sampled.damage_demand_kn, base_shear / sampled.safety_demand_kn], axis=-1)
        ratios = ratios.reshape(-1, len(cases))
        places = np.arange(1, len(ratios) + 1) / _SAMPLES
        drifts = sampled.drifts.reshape(-1, len(places), count)
        self._passed = np.zeros((2 * len(drifts) - 1, len(places) + 1, count))
        np.maximum.accumulate(_deformations(drifts), axis=1, out=self._passed[:, 1:])

        arc_ends = np.tile(drifts[:, _SAMPLES - 1 :: _SAMPLES].max(axis=0), 2)
        at_limit = arc_ends >= np.repeat(limits, count) * (1 - 1e-11)
        at_limit[-1] = True
        limit = at_limit.argmax(axis=0) + 1.0
        best = np.where(places[:, None] <= limit, ratios, -1).argmax(axis=0)
        peak, margin = self._climb(cases, places[best], ratios[best, cases], limit)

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
        place[found] = _cross(self._ratio, found, before / _SAMPLES, low_ratio - 1, high[found], high_ratio[found] - 1)

        unbroken, at_end = margin.copy(), self._passed[:, (limit * _SAMPLES).astype(np.intp), cases % count]
        if strain is not None:
            broken = count + np.flatnonzero((strain(at_end[:, count:], self.first + cases[:count]) > 1) & path.stands)
            if broken.size:
                end = self._breaking_place(strain, broken, limit[broken])
                at_end[:, broken] = self._deformed(end, broken, self._states(end, broken).drifts)
                cut, end = broken[end < peak[broken]], end[end < peak[broken]]
                earlier = np.where(places[:, None] < end, ratios[:, cut], -1)
                best, last = earlier.max(axis=0), self._ratio(end, cut)
                start = np.where(last >= best, end, places[earlier.argmax(axis=0)])
                peak[cut], margin[cut] = self._climb(cut, start, np.maximum(last, best), end)

        at_margin, response = self._states(peak, cases), self._states(place, cases)
        deformed = self._deformed(place, cases, response.drifts) * stands
        damage, safety = (
            LevelSolution(
                (margin * stands)[part],
                at_margin.take(part),
                responds[part],
                response.take(part),
                deformed[:, part],
                (at_end * stands)[:, part],
                (unbroken * stands)[part],
            )
            for part in (slice(count), slice(count, None))
        )
        houses = [house - self.first for house in kept if 0 <= house - self.first < count]
        return Solution(damage, safety, path.stands, tuple(self._whole_path(sampled, house) for house in houses))

    def _deformed(self, place: Array, cases: _Index, drifts: Array) -> Array:
        """Up to a place, at which the drifts are these."""
        passed = self._passed[:, (place * _SAMPLES).astype(np.intp), cases % self.count]
        return np.maximum(passed, _deformations(drifts))

    def _breaking_place(self, strain: Strain, cases: _Index, limit: Array) -> Array:
        """Where the first column breaks, for cases in which one has by the limit."""
        houses = cases % self.count

        def at_sample(sample: _Index) -> Array:
            return strain(self._passed[:, sample, houses], self.first + houses) - 1

        def between(place: Array, some: _Index) -> Array:
            arc = np.maximum(np.ceil(place).astype(np.intp) - 1, 0)
            drifts = along(self.path.arcs[:, :, arc, some % self.count], place - arc)[0]
            return strain(self._deformed(place, some, drifts), self.first + some % self.count)

        low, high = np.zeros_like(cases), (limit * _SAMPLES).astype(np.intp)
        while (high - low > 1).any():
            middle = (low + high) // 2
            is_broken = at_sample(middle) > 0
            low, high = np.where(is_broken, low, middle), np.where(is_broken, middle, high)
        before, after, place = at_sample(low), at_sample(high), np.zeros(len(cases))
        rows = before <= 0
        place[rows] = _cross(
            between, cases[rows], low[rows] / _SAMPLES, before[rows], high[rows] / _SAMPLES, after[rows]
        )
        return np.maximum(place, _START)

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

    def _climb(self, cases: _Index, place: Array, ratio: Array, limit: Array) -> tuple[Array, Array]:
        """From the best sample to the peak near it. Mostly the ratio is still rising at the limit, and that is all."""
        is_done = (place == limit) & (self._ratio(np.maximum(place - 1e-5, place / 2), cases) < ratio)
        rows = np.flatnonzero(~is_done)
        reach = 1 / _SAMPLES
        for _ in range(_ZOOMS if rows.size else 0):
            trials = np.clip(place[rows] + reach * _ZOOM, 1e-9, limit[rows])
            ratios = self._ratio(trials, cases[rows])
            best = ratios.argmax(axis=0), np.arange(len(rows))
            place[rows], ratio[rows] = trials[best], ratios[best]
            reach *= 2 / (len(_ZOOM) - 1)
        return place, ratio

    def _whole_path(self, sampled: States, house: int) -> States:
        moves = np.flatnonzero(self.path.arcs[6:, :, :, house].any(axis=(0, 1)))
        return sampled.take(np.repeat(moves, _SAMPLES), np.tile(np.arange(_SAMPLES), len(moves)), house)


def _cross(
    ratio: Callable[[Array, _Index], Array], cases: _Index, old: Array, old_excess: Array, new: Array, new_excess: Array
) -> Array:
    """Where a ratio comes to 1 between two places, by false position (Anderson–Björck)."""
    result = new.copy()
    rows: _Index = np.arange(len(cases))
    for _ in range(100):
        is_open = (np.abs(new_excess) > 1e-12) & (np.abs(new - old) > 1e-14)
        if not is_open.any():
            break
        rows = rows[is_open]
        old, old_excess, new, new_excess = (item[is_open] for item in (old, old_excess, new, new_excess))
        place = new - new_excess * (new - old) / (new_excess - old_excess)
        excess = ratio(place, cases[rows]) - 1
        is_same_side = excess * new_excess > 0
        shrink = 1 - excess / new_excess
        old_excess = np.where(is_same_side, old_excess * np.where(shrink > 0, shrink, 0.5), new_excess)
        old, new, new_excess = np.where(is_same_side, old, new), place, excess
        result[rows] = place
    return result

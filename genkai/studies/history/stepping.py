"""The shear building, stepped through many motions at once by central differences. Units are kN, t, m and s."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genkai.common.units import DRIFTS, GRAVITY, Array
from genkai.diagnosis.result import Diagnosis
from genkai.studies.history.loops import Loops, backbones, steepest
from genkai.studies.history.motion import TAIL_S, Motion

COLLAPSE_DRIFT = 0.1

_LONGEST_STEP_S = 0.005
_BLOCK = 128  # steps that are held at a time


@dataclass(frozen=True, eq=False)
class Stick:
    """One direction of a house (串団子モデル). Arrays run from the ground up."""

    masses_t: Array
    heights_m: Array
    p_delta_kn: Array
    """The weight carried, or 0 with P-Δ off."""
    springs: Array

    @cached_property
    def stiffness_kn_m(self) -> Array:
        """k0, the largest secant."""
        stiffness: Array = (self.springs.sum(axis=1) / DRIFTS).max(axis=1) / self.heights_m
        return stiffness

    @property
    def stands(self) -> bool:
        return bool(self.stiffness_kn_m.all())

    @cached_property
    def omega(self) -> float:
        """The first circular frequency on k0, without P-Δ."""
        count = len(self.masses_t)
        to_storeys = (np.eye(count) - np.eye(count, k=-1)) / np.sqrt(self.masses_t)
        least = np.linalg.eigvalsh(to_storeys.T * self.stiffness_kn_m @ to_storeys)[0]
        return float(np.sqrt(max(least, 1e-12)))

    @property
    def period_s(self) -> float | None:
        return 2 * np.pi / self.omega if self.stands else None

    def dashpots(self, damping: float) -> Array:
        return 2 * damping * self.stiffness_kn_m / self.omega

    def step_s(self, damping: float, sample_step_s: float) -> float:
        """Short enough for the motion, and well inside the limit of stability."""
        elastic, slip, friction = self.springs.transpose(1, 0, 2)
        stiffest = (steepest(elastic) + steepest(slip) + friction.max(axis=1) / DRIFTS[0]) / self.heights_m
        step = _LONGEST_STEP_S
        while self.stands:
            storeys = step**2 * stiffest + 4 * step * self.dashpots(damping)
            if step <= 1.001 * sample_step_s and (storeys + np.append(storeys[1:], 0) <= self.masses_t).all():
                break
            step /= 2
        return step


def stick_of(base: Diagnosis, direction: str, friction_share: float) -> Stick:
    weights = base.weights
    return Stick(
        np.array(weights.lumped_kn) / GRAVITY,
        np.array(weights.heights_mm) / 1000,
        np.array(weights.carried_kn) * float(base.settings.p_delta),
        np.array([backbones(curve.elements, friction_share) for curve in base.directions[direction].storeys]),
    )


@dataclass(frozen=True, eq=False)
class Shaking:
    """What one run is given."""

    stick: Stick
    motion: Motion
    damping: float
    step_s: float

    @property
    def steps(self) -> int:
        return round((self.motion.duration_s + TAIL_S) / self.step_s) if self.stick.stands else 0

    def times_s(self, first: int, count: int) -> Array:
        return np.arange(first, first + count, dtype=np.float64) * self.step_s


@dataclass(frozen=True, eq=False)
class Trace:
    """One run, with a row for each step and a column for each storey."""

    times_s: Array
    drifts: Array
    shears_kn: Array
    """Of the springs, before P-Δ and without the dashpot."""


def peak_drifts(runs: Sequence[Shaking], slip_ratio: float, progress: Callable[[float], None] | None = None) -> Array:
    """A row for each run. A storey that collapses has ``COLLAPSE_DRIFT``. ``progress`` gets the share done."""
    peaks: Array = np.array([np.where(run.stick.stiffness_kn_m > 0, 0, COLLAPSE_DRIFT) for run in runs])
    batches = _batches(runs)
    done, total = 0, sum(max(runs[index].steps for index in batch) for batch in batches)
    for batch in batches:
        for drifts, _, _ in _blocks([runs[index] for index in batch], slip_ratio):
            peaks[batch] = np.maximum(peaks[batch], np.abs(drifts).max(axis=0).T)
            done += _BLOCK
            if progress:
                progress(min(done / total, 1))
    return peaks.clip(max=COLLAPSE_DRIFT)


def traces(runs: Sequence[Shaking], slip_ratio: float) -> list[Trace]:
    """As ``peak_drifts``, but every step is kept."""
    kept = [[np.zeros((2, 1, len(run.stick.masses_t)))] for run in runs]
    for batch in _batches(runs):
        for drifts, shears, lengths in _blocks([runs[index] for index in batch], slip_ratio):
            for column, (index, length) in enumerate(zip(batch, lengths, strict=True)):
                kept[index].append(np.array([drifts[:length, :, column], shears[:length, :, column]]))
    joined = (np.concatenate(parts, axis=1) for parts in kept)
    return [Trace(run.times_s(0, one.shape[1]), *one) for run, one in zip(runs, joined, strict=True)]


def _batches(runs: Sequence[Shaking]) -> list[list[int]]:
    """Runs of one step go together, so that none depends on what it is run with."""
    batches: dict[float, list[int]] = {}
    for index, run in enumerate(runs):
        if run.stick.stands:
            batches.setdefault(run.step_s, []).append(index)
    return list(batches.values())


def _blocks(runs: Sequence[Shaking], slip_ratio: float) -> Iterator[tuple[Array, Array, list[int]]]:
    """Drifts and shears by step, storey and run, and how many of those steps each run lasted. Later drifts are 0."""
    step, count, storeys = runs[0].step_s, len(runs), len(runs[0].stick.masses_t)
    sticks = {stick: index for index, stick in enumerate(dict.fromkeys(run.stick for run in runs))}
    kinds = [sticks[run.stick] * storeys + storey for storey in range(storeys) for run in runs]
    loops = Loops(np.concatenate([stick.springs for stick in sticks]), kinds, slip_ratio)
    # Flat arrays, a storey after a storey, are the quickest for numpy.
    rows = [
        (step / stick.masses_t, step / stick.heights_m, stick.p_delta_kn, stick.dashpots(run.damping))
        for run in runs
        for stick in (run.stick,)
    ]
    per_mass, per_height, weight, dashpot = np.array(rows).transpose(1, 2, 0).reshape(4, -1)
    left = np.array([run.steps for run in runs])
    forces = np.zeros((storeys + 1) * count)
    force, force_above = forces[:-count], forces[count:]
    floors = np.zeros_like(forces)  # Δv against still ground, so the lowest row is the ground's own
    ground, floor, floor_below = floors[:count], floors[count:], floors[:-count]
    drift, speed = np.zeros((2, storeys * count))
    numbers, kicks = np.arange(_BLOCK), _kicks(runs)
    while left.any():
        drifts, shears = np.empty((2, _BLOCK, storeys * count))
        for index, kick in enumerate(next(kicks)):
            ground[:] = kick
            np.multiply(force_above - force, per_mass, out=floor)
            gain = floor - floor_below
            speed += gain
            drift += speed * per_height
            drifts[index] = drift
            shears[index] = shear = loops.move_to(drift)
            np.add(shear - weight * drift, dashpot * (speed + 0.5 * gain), out=force)
        drifts, shears = drifts.reshape(_BLOCK, storeys, count), shears.reshape(_BLOCK, storeys, count)
        fallen = (np.abs(drifts) >= COLLAPSE_DRIFT).any(axis=1)
        has_fallen = fallen.any(axis=0)
        lengths = np.minimum(left, np.where(has_fallen, fallen.argmax(axis=0) + 1, _BLOCK))
        left = np.where(has_fallen, 0, left - lengths)
        if (lengths < _BLOCK).any():
            drifts *= numbers[:, None, None] < lengths
        ended = np.tile(left == 0, storeys)
        drift[ended] = speed[ended] = force[ended] = per_height[ended] = per_mass[ended] = 0
        yield drifts, shears, lengths.tolist()


def _kicks(runs: Sequence[Shaking]) -> Iterator[Array]:
    """Block after block, what the ground's velocity gains, by step and run."""
    motions = {motion: index for index, motion in enumerate(dict.fromkeys(run.motion for run in runs))}
    felt, length = np.array([motions[run.motion] for run in runs]), 8 * _BLOCK
    for first in itertools.count(0, length):
        times = runs[0].times_s(first, length)
        gains = runs[0].step_s * np.column_stack([motion.at(times) for motion in motions])
        yield from (block.take(felt, axis=1) for block in gains.reshape(-1, _BLOCK, len(motions)))

"""Which of many plans are good, by the diagnosis's own solver and rules."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from hashlib import blake2b

import numpy as np

from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.diagnosis.checks.breaking import Stresses
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT, eccentricity_ratio, recentred
from genkai.diagnosis.inputs import Prepared
from genkai.diagnosis.response import Buildings, Solution, Strain, solve
from genkai.diagnosis.storeys import DIRECTIONS, mean_damping
from genkai.studies.retrofit.effects import Effects, Frame, Mask, row_keys
from genkai.studies.retrofit.linear import kinds_of
from genkai.studies.retrofit.terms import Rows

OTHER = {"X": "Y", "Y": "X"}
SLACK = 1e-7
"""A batch rounds differently from one diagnosis. It gives a plan this benefit of the doubt, and ``check`` decides."""

_BATCH = 2048
_HEAD = 4  # a response's single figures, which its deformations follow
_REMEMBERED = 400_000  # responses in each direction
_SOLVES_PER_CALL = 200  # what a batch costs before its first house
_SOLVES_PER_CUT = 6  # what a building's many columns add to a response in which they are followed
ROWS_PER_SOLVE = 25  # judging a row whose response is known is about this much cheaper


@dataclass(frozen=True, eq=False)
class Response:
    """Plans in one direction. The plan is the first axis."""

    margins: Array
    """At both levels, in the whole house and in each zone."""
    drifts: Array
    """Of the whole house's storeys, at the safety response or else at the limit."""
    base_shears_kn: Array
    """There, in the whole house and in each zone."""
    is_upstairs: Mask
    """Likewise, whether an upper storey is known to govern."""
    faults: Array
    """In wind and buckling, and what else a stricter judge finds."""

    def holds(self, margin: float) -> Mask:
        return np.asarray((self.margins.min(axis=1) >= margin - SLACK) & (self.faults <= 0))


@dataclass(frozen=True, eq=False)
class Judged:
    rows: Rows
    costs: Array
    margins: Array
    """The least of all directions, levels and zones."""
    faults: Array
    """How far each plan is from good: zero if it is."""

    @property
    def is_good(self) -> Mask:
        return self.faults <= 0

    def take(self, index: Mask | slice | np.ndarray) -> "Judged":
        return Judged(self.rows[index], self.costs[index], self.margins[index], self.faults[index])

    def __add__(self, other: "Judged") -> "Judged":
        return Judged(*(np.concatenate(pair) for pair in zip(vars(self).values(), vars(other).values(), strict=True)))


class Judge:
    """``tick`` is called between batches, and may raise to stop a long run."""

    def __init__(self, effects: Effects, prepared: Prepared, margin: float, *, use_p: bool = True) -> None:
        self.effects, self.options, self.margin, self._use_p = effects, effects.options, margin, use_p
        self.settings, self.spectrum = prepared.settings, prepared.spectrum
        self.tick: Callable[[], None] = lambda: None
        self.solved = 0
        """How many responses were worked out."""
        self.work = 0.0
        """The effort so far, in responses. It stands in for time, so that a run can be repeated exactly."""
        self._known: dict[str, dict[bytes, bytes]] = {name: {} for name in DIRECTIONS}
        most = effects.terms(self.options.most[None])
        self._count_type = np.min_scalar_type(int(most.sum()))
        self._kinds, self._elastic = {}, {}
        for name, frames in effects.frames.items():
            curves = kinds_of(*(item for frame in frames for item in (frame.shear_kn, frame.damped_kn)))
            weights = kinds_of(*(frame.weights_kn for frame in frames))
            self._kinds[name] = np.concatenate(
                [curves, np.pad(weights, ((0, len(curves) - len(weights)), (0, 0)))], axis=1
            )
            self._elastic[name] = effects.layouts[name].moments.at_drift(AT_1_120, ELASTIC_DRIFT)

    def __call__(self, rows: Rows) -> Judged:
        faults, margins = np.zeros(len(rows)), np.full(len(rows), np.inf)
        elastic = {name: self.elastic_moments(rows, name) for name in DIRECTIONS}
        is_placed = self.is_placed(rows, "X") & self.is_placed(rows, "Y")
        for name in DIRECTIONS:
            response = self.response(rows, name, twisted=True)
            margins = np.minimum(margins, response.margins.min(axis=1))
            faults += np.maximum(1 - (response.margins + SLACK) / self.margin, 0).sum(axis=1)
            faults += response.faults
            for own in (elastic[name], self.moments(rows, name, response.drifts)):
                faults += (self.twist_excess(own, elastic[OTHER[name]]) * is_placed).sum(axis=1)
        return Judged(rows, self.options.cost(rows), margins, faults)

    def response(self, rows: Rows, direction: str, *, twisted: bool = False, screening: bool = False) -> Response:
        """Twist only adds to a column's drift, and it needs the other direction: without it the margins are bounds.

        Nor does it then count a building's axial forces above the least that any plan leaves.
        With ``screening``, a margin is right only in whether it is enough.
        """
        frames = self.effects.frames[direction]
        keys, values = self._responses(rows, direction)
        margins, shears, upstairs, at = [], [], [], 0
        for index, frame in enumerate(frames):
            size = 2 * len(frame.heights_mm) - 1
            own = values[:, at : at + _HEAD + 2 * size].T.copy()
            at += len(own)
            (damage, safety, shear, governing), deformed, at_limit = own[:_HEAD], own[_HEAD:-size], own[-size:]
            # Following the columns is dear, and a plan that fails without them needs no more screening.
            live = np.flatnonzero((np.minimum(damage, safety) >= self.margin - SLACK) | (not screening))
            kept = rows[live] if screening else rows
            is_there, each = frame.columns(kept) > 0, np.arange(len(live))
            swings = self._swings(kept, direction) if twisted and not index else np.ones(is_there.shape)
            stresses = replace(frame.stresses, axial=frame.axial(kept)) if twisted and frame.axial else frame.stresses
            if len(live) and (strain := stresses.strain(swings, is_there)):
                if screening:
                    is_cut = strain(deformed[:, live], each) <= 1 + SLACK
                    safety[live[~is_cut]] = 0
                    is_cut &= self.margin > 1 and strain(at_limit[:, live], each) > 1
                else:
                    is_cut = strain(at_limit, each) > 1
                some = np.flatnonzero(is_cut)
                names = [keys[row] + bytes([index]) for row in live[some].tolist()]
                standing = (swings * is_there)[some]
                cut = self._cut(frame, stresses.of_houses(some), direction, kept[some], names, standing)
                safety[live[some]], governing[live[some]] = cut.T
                if not twisted:  # with twist, a column may end the margin where another storey leads
                    governing[live[is_there.any(axis=1)]] = 0
            margins += [damage, safety]
            shears.append(shear)
            upstairs.append(governing > 0)
        figures = np.column_stack(margins), values[:, at:], np.column_stack(shears), np.column_stack(upstairs)
        return Response(*figures, np.zeros(len(rows)) if screening else self.beside(rows, direction))

    def beside(self, rows: Rows, direction: str) -> Array:
        """The faults in wind and buckling. They need no response, so a screening deals with them first, by itself."""
        effects = self.effects
        if effects.beside is None:
            return np.zeros(len(rows))
        shear, carried = effects.frames[direction][0].shear_kn, effects.layouts[direction].carried_kn
        return effects.beside.faults(rows, direction, shear, carried, SLACK)

    def _swings(self, rows: Rows, direction: str) -> Array:
        stresses = self.effects.frames[direction][0].stresses
        if not len(stresses):
            return np.ones((len(rows), 0))
        own, other = (self.elastic_moments(rows, name) for name in (direction, OTHER[direction]))
        is_placed = self.is_placed(rows, "X") & self.is_placed(rows, "Y")
        return stresses.swings(own, other, self.centres_mm(rows, direction), is_placed)

    def centres_mm(self, rows: Rows, direction: str) -> Array:
        """(plan, storey): the centre of weight, across the direction."""
        return np.asarray(self.effects.layouts[direction].origins_mm + self._shift(rows, direction))

    def elastic_moments(self, rows: Rows, direction: str) -> Array:
        """(power, plan, storey): the stiffness moments at 1/120, about each plan's own centre of weight."""
        return self._centred(self._elastic[direction](rows), rows, direction)

    def stiffest_moments(self, rows: Rows, direction: str) -> Array:
        """The same with all of that direction's weightless measures added, and nothing taken away for them."""
        added = self.effects.layouts[direction].added_moments[..., AT_1_120] / ELASTIC_DRIFT
        extra = np.tensordot(self.options.most * self.effects.sides[direction], added, 1)
        return self._centred(self._elastic[direction](rows) + extra, rows, direction)

    def moments(self, rows: Rows, direction: str, drifts: Array) -> Array:
        """The stiffness moments at each plan's own storey drifts."""
        at = np.maximum(drifts, DRIFTS[0])  # the secant stiffness is constant below the first drift
        mix = np.stack([np.interp(at, DRIFTS, unit) for unit in np.eye(len(DRIFTS))], axis=-1) / at[..., None]
        moments = np.einsum("npsd,nsd->nps", self.effects.layouts[direction].moments(rows), mix)
        return self._centred(moments, rows, direction)

    def is_placed(self, rows: Rows, direction: str) -> Mask:
        """(plan, storey): whether the positions that eccentricity needs are known."""
        return self.effects.layouts[direction].unplaced(rows) <= 0

    def twist_excess(self, own: Array, other: Array) -> Array:
        """By how much Re passes its limit, up to 1. A direction with no stiffness has no Re."""
        excess = eccentricity_ratio(own, other) - self.settings.eccentricity_limit - SLACK
        return np.where(own[0] > 0, np.clip(excess, 0, 1), 0)

    def _shift(self, rows: Rows, direction: str) -> Array:
        """(plan, storey): how far the centre of weight has moved."""
        layout = self.effects.layouts[direction]
        return np.asarray(layout.weight_moment(rows) / np.maximum(layout.carried_kn(rows), SLACK))

    def _centred(self, moments: Array, rows: Rows, direction: str) -> Array:
        return recentred(moments.swapaxes(0, 1), self._shift(rows, direction))

    def _responses(self, rows: Rows, direction: str) -> tuple[list[bytes], Array]:
        """As if no column broke. Plans with as many measures of each kind respond alike, wherever these stand."""
        frames = self.effects.frames[direction]

        def solved(index: list[int]) -> Array:
            solutions = [self._solve(frame, rows[index]) for frame in frames]
            parts = [
                np.vstack([one.damage.margin, *_safety(one), one.safety.deformed, one.safety.deformed_at_end])
                for one in solutions
            ]
            return np.concatenate([*parts, solutions[0].safety.response.drifts]).T

        self.work += len(rows) / ROWS_PER_SOLVE
        keys = row_keys((self.effects.terms(rows) @ self._kinds[direction]).astype(self._count_type))
        width = sum(_HEAD + 4 * len(frame.heights_mm) - 2 for frame in frames) + len(frames[0].heights_mm)
        return keys, self._remembered(direction, keys, solved, width)

    def _cut(
        self, frame: Frame, stresses: Stresses, direction: str, rows: Rows, keys: list[bytes], swings: Array
    ) -> Array:
        """The safety margin and its storey, where a column breaks within the limit. An absent one has no swing."""

        def solved(index: list[int]) -> Array:
            self.work += len(index) * _SOLVES_PER_CUT * (frame.axial is not None)
            strain = stresses.of_houses(np.array(index)).strain(np.maximum(swings[index], 1), swings[index] > 0)
            return np.column_stack(_safety(self._solve(frame, rows[index], strain))[::2])

        own_keys = row_keys(swings if frame.axial is None else np.hstack([swings, stresses.axial + 0 * swings]))
        keys = [key + blake2b(own, digest_size=16).digest() for key, own in zip(keys, own_keys, strict=True)]
        return self._remembered(direction, keys, solved, 2)

    def _remembered(self, direction: str, keys: list[bytes], solved: Callable[[list[int]], Array], width: int) -> Array:
        known = self._known[direction]
        if len(known) > _REMEMBERED:
            known.clear()
        new = list({key: index for index, key in enumerate(keys) if key not in known}.items())
        for start in range(0, len(new), _BATCH):
            self.tick()
            names, index = zip(*new[start : start + _BATCH], strict=True)
            known.update(zip(names, row_keys(solved(list(index))), strict=True))
        return np.frombuffer(b"".join(map(known.__getitem__, keys))).reshape(len(keys), width)

    def _solve(self, frame: Frame, rows: Rows, strain: Strain | None = None) -> Solution:
        self.solved += len(rows)
        self.work += len(rows) + _SOLVES_PER_CALL
        settings, shear = self.settings, frame.shear_kn(rows)
        weights, damping = np.maximum(frame.weights_kn(rows), SLACK), mean_damping(frame.damped_kn(rows), shear)
        buildings = Buildings(weights, frame.heights_mm, shear, damping, settings.p_delta, settings.use_pq, self._use_p)
        return solve(buildings, self.spectrum, settings.limits, stop_at_limit=True, strain=strain)


def _safety(solution: Solution) -> list[Array]:
    """The margin, the base shear at the response, and the governing storey from 0."""
    safety = solution.safety
    return [safety.margin, safety.response.shears_kn[0], safety.at_margin.drifts.argmax(axis=0).astype(float)]

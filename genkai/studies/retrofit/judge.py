"""Which of many plans are good, by the diagnosis's own solver and rules."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT, eccentricity_ratio
from genkai.diagnosis.inputs import Prepared
from genkai.diagnosis.response import Buildings, solve
from genkai.diagnosis.storeys import DIRECTIONS, mean_damping
from genkai.studies.retrofit.effects import Effects, Frame, Mask, Rows, kinds_of, row_keys

OTHER = {"X": "Y", "Y": "X"}
SLACK = 1e-7
"""A batch rounds differently from one diagnosis. It gives a plan this benefit of the doubt, and ``check`` decides."""

_BATCH = 2048
_REMEMBERED = 400_000  # responses in each direction
_SOLVES_PER_CALL = 200  # what a batch costs before its first house
ROWS_PER_SOLVE = 25  # judging a row whose response is known is about this much cheaper


@dataclass(frozen=True, eq=False)
class Response:
    """Plans in one direction. The plan is the first axis."""

    margins: Array
    """At both levels, in the whole house and in each zone."""
    column_excess: Array
    """The most by which a storey passes the drift that breaks one of its columns, as a share of its drift."""
    drifts: Array
    """Of the whole house's storeys, at the safety response or else at the limit."""

    def holds(self, margin: float) -> Mask:
        return np.asarray((self.margins.min(axis=1) >= margin - SLACK) & (self.column_excess <= SLACK))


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

    def __init__(self, effects: Effects, prepared: Prepared, margin: float) -> None:
        self.effects, self.options, self.margin = effects, effects.options, margin
        self.settings, self.spectrum = prepared.settings, prepared.spectrum
        self.tick: Callable[[], None] = lambda: None
        self.solved = 0
        """How many responses were worked out."""
        self.work = 0.0
        """The effort so far, in responses. It stands in for time, so that a run can be repeated exactly."""
        self._known: dict[str, dict[bytes, bytes]] = {name: {} for name in DIRECTIONS}
        self._count_type = np.min_scalar_type(int(self.options.most.sum()))
        self._kinds, self._elastic = {}, {}
        for name, frames in effects.frames.items():
            curves = kinds_of(*(item for frame in frames for item in (frame.shear_kn, frame.damped_kn)))
            self._kinds[name] = np.concatenate([curves, kinds_of(*(frame.weights_kn for frame in frames))], axis=1)
            self._elastic[name] = effects.layouts[name].moments.at_drift(AT_1_120, ELASTIC_DRIFT)

    def __call__(self, rows: Rows) -> Judged:
        faults, margins = np.zeros(len(rows)), np.full(len(rows), np.inf)
        elastic = {name: self.elastic_moments(rows, name) for name in DIRECTIONS}
        is_placed = self.is_placed(rows, "X") & self.is_placed(rows, "Y")
        for name in DIRECTIONS:
            response = self.response(rows, name)
            margins = np.minimum(margins, response.margins.min(axis=1))
            faults += np.maximum(1 - (response.margins + SLACK) / self.margin, 0).sum(axis=1)
            faults += np.maximum(response.column_excess - SLACK, 0) / 2
            for own in (elastic[name], self.moments(rows, name, response.drifts)):
                faults += (self.twist_excess(own, elastic[OTHER[name]]) * is_placed).sum(axis=1)
        return Judged(rows, self.options.cost(rows), margins, faults)

    def response(self, rows: Rows, direction: str) -> Response:
        frames = self.effects.frames[direction]
        values = self._responses(rows, direction)
        margins, excess, at = [], np.zeros(len(rows)), 0
        for frame in frames:
            margins.append(values[:, at : at + 2])
            reached = values[:, at + 2 + frame.column_storeys]
            over = np.maximum(reached - frame.breaking_drifts, 0) / np.maximum(reached, 1e-12)
            excess = np.maximum(excess, (over * (frame.columns(rows) > 0)).max(axis=1, initial=0))
            at += 2 + len(frame.heights_mm)
        return Response(np.concatenate(margins, axis=1), excess, values[:, at:])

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

    def _centred(self, moments: Array, rows: Rows, direction: str) -> Array:
        layout = self.effects.layouts[direction]
        shift = layout.weight_moment(rows) / np.maximum(layout.carried_kn(rows), SLACK)
        total, first, second = moments.swapaxes(0, 1)
        return np.stack([total, first - shift * total, second - shift * (2 * first - shift * total)])

    def _responses(self, rows: Rows, direction: str) -> Array:
        """Plans with as many measures of each kind respond alike, wherever these stand, so they are solved once."""
        frames, known = self.effects.frames[direction], self._known[direction]
        if len(known) > _REMEMBERED:
            known.clear()
        self.work += len(rows) / ROWS_PER_SOLVE
        keys = row_keys((rows.astype(float) @ self._kinds[direction]).astype(self._count_type))
        new = list({key: index for index, key in enumerate(keys) if key not in known}.items())
        for start in range(0, len(new), _BATCH):
            self.tick()
            names, index = zip(*new[start : start + _BATCH], strict=True)
            parts = [self._solve(frame, rows[list(index)]) for frame in frames]
            values = np.concatenate([*(part[0] for part in parts), parts[0][1]]).T
            known.update(zip(names, row_keys(values), strict=True))
            self.solved += len(names) * len(frames)
            self.work += (len(names) + _SOLVES_PER_CALL) * len(frames)
        width = sum(2 + len(frame.heights_mm) for frame in frames) + len(frames[0].heights_mm)
        return np.frombuffer(b"".join(map(known.__getitem__, keys))).reshape(len(rows), width)

    def _solve(self, frame: Frame, rows: Rows) -> tuple[Array, Array]:
        """Both margins above the drifts that were reached; and the final drifts."""
        settings, shear = self.settings, frame.shear_kn(rows)
        weights, damping = np.maximum(frame.weights_kn(rows), SLACK), mean_damping(frame.damped_kn(rows), shear)
        buildings = Buildings(weights, frame.heights_mm, shear, damping, settings.p_delta, settings.use_pq)
        solution = solve(buildings, self.spectrum, settings.limits, stop_at_limit=True)
        safety = solution.safety
        return np.vstack([solution.damage.margin, safety.margin, safety.reached]), safety.response.drifts

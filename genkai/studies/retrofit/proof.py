"""Every plan, cheapest first, in bands of cost.

A measure can lower the margin, so no plan is ruled out for what another plan does. Work is saved in three ways, each
exact. Once the weights are fixed, each direction's response depends on its own measures alone, so the two are solved
apart and only their survivors are paired. Twist, which ties them, only brings a column's break nearer: halves survive
without it, and each pair is judged with it. Eccentricity at 1/120, wind and buckling need no response, so they are
tried first. And a plan that holds all of a listed one could not be listed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.diagnosis.checks.twist import torsional_stiffness
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.studies.retrofit.effects import Options
from genkai.studies.retrofit.judge import OTHER, ROWS_PER_SOLVE, SLACK, Judge
from genkai.studies.retrofit.ledger import Ledger
from genkai.studies.retrofit.terms import Rows

_Index = NDArray[np.intp]
_LONGEST_SIDE = 2**16  # combinations of one direction's measures that are held at once
_CHUNK = 2**14
_PAIRS = 2**17
_PAIRS_PER_SOLVE = 1000
_FIRST_BAND = 512  # plans; each further band doubles the count
_BINS = 2048


@dataclass(frozen=True, eq=False)
class _Survivors:
    """Halves of plans that hold in one direction: by joint part, and then by cost."""

    joint: _Index
    own: _Index
    costs: Array
    """Of the direction's own measures."""
    needs: Array
    gives: Array
    """(storey, survivor): the KR that it needs of the other direction, and the KR that it gives to it."""


class Proof:
    """A plan is a joint part, which fixes the weights, and a weightless part in each direction."""

    def __init__(self, judge: Judge, ledger: Ledger[Any]) -> None:
        self.judge, self.ledger, self.options = judge, ledger, judge.options
        options = judge.options
        self.searched = -1.0
        """Every plan that costs up to this has been dealt with."""
        self.total = options.total
        self._sides: dict[str, Rows] = {}
        is_joint = options.most > 0
        for name in DIRECTIONS:
            own = np.flatnonzero(judge.effects.sides[name] & is_joint)
            own = own[np.argsort(options.costs[own], kind="stable")]
            own = own[np.log2(options.most[own] + 1.0).cumsum() <= math.log2(_LONGEST_SIDE) + SLACK]
            is_joint[own] = False
            rows = np.concatenate(list(combinations(options, own, -1, math.inf, _CHUNK)))
            self._sides[name] = rows[np.argsort(options.cost(rows), kind="stable")]
        self._costs = {name: options.cost(rows) for name, rows in self._sides.items()}
        self._joint = np.flatnonzero(is_joint)
        self._tally = _tally(options)
        nothing = np.zeros((1, len(is_joint)), dtype=np.int16)
        # The weaker direction rules out more.
        self._order = sorted(DIRECTIONS, key=lambda name: judge.response(nothing, name).margins.min())

    @property
    def has_cheapest(self) -> bool:
        """Whether no good plan is cheaper than the ledger's first; with none, whether none exists."""
        return self.searched >= min(self.ledger.best - 1, self.total)

    @property
    def is_done(self) -> bool:
        return self.searched >= min(self.ledger.bound, self.total)

    def plans_up_to(self, cost: float) -> float:
        """Roughly, with no regard to exclusions."""
        return float(np.interp(min(cost, self.total), *self._tally))

    def steps(self) -> Iterator[None]:
        """Pauses after each piece of work."""
        ledger = self.ledger
        while not self.is_done:
            wanted = max(_FIRST_BAND, 2 * self.plans_up_to(self.searched))
            costs, counts = self._tally
            edge = math.ceil(costs[min(int(np.searchsorted(counts, wanted)), len(costs) - 1)])
            high = min(max(edge, self.searched + 1), ledger.bound, self.total)
            high = min(high, ledger.best) if ledger.best > self.searched else high
            loosened = ledger.loosened
            yield from self._band(self.searched, high)
            if ledger.loosened == loosened:  # otherwise it passed over plans that could now get in
                self.searched = high

    def strongest(self) -> Iterator[Rows]:
        """For each joint part, the plan with each direction's largest margin without twist, whatever else it fails."""
        size = max(1, _CHUNK // max(map(len, self._sides.values())))
        for joint in combinations(self.options, self._joint, -1, math.inf, size):
            best = joint.copy()
            for name, side in (item for item in self._sides.items() if len(item[1]) > 1):
                rows = (joint[:, None] + side).reshape(-1, joint.shape[1])
                margins = np.full(len(rows), -1.0)
                is_fit = self.options.allows(rows)
                margins[is_fit] = self.judge.response(rows[is_fit], name).margins.min(axis=1)
                best += side[margins.reshape(len(joint), -1).argmax(axis=1)]
            yield best[self.options.allows(best)]

    def _band(self, low: float, high: float) -> Iterator[None]:
        first, second = self._order
        dearest = {name: costs[-1] for name, costs in self._costs.items()}
        longest = max(int(np.searchsorted(costs, high, "right")) for costs in self._costs.values())
        floor = low - sum(dearest.values())
        for joint in combinations(self.options, self._joint, floor, high, max(1, _CHUNK // longest)):
            self.judge.tick()
            costs = self.options.cost(joint)
            top = min(high, self.ledger.bound) - costs
            one = self._survivors(joint, first, low - costs - dearest[second], top)
            least, most = np.full(len(joint), np.inf), np.full(len(joint), -np.inf)
            np.minimum.at(least, one.joint, one.costs)
            np.maximum.at(most, one.joint, one.costs)
            two = self._survivors(joint, second, low - costs - most, top - least)
            for left, right in self._pairs(one, two, low - costs, top):
                rows = joint[one.joint[left]] + self._sides[first][one.own[left]] + self._sides[second][two.own[right]]
                self._offer(rows)
                yield
            yield

    def _survivors(self, joint: Rows, name: str, low: Array, high: Array) -> _Survivors:
        """Of each joint part with the direction's own measures that cost more than ``low``, up to ``high``."""
        judge, costs = self.judge, self._costs[name]
        part, own = _spans(np.searchsorted(costs, low, "right"), np.searchsorted(costs, high, "right"))
        rows = joint[part] + self._sides[name][own]
        judge.work += len(rows) / ROWS_PER_SOLVE
        keep = np.flatnonzero(self.options.allows(rows) & self.ledger.wants(rows, self.options.cost(rows)))
        rows, part, own = rows[keep], part[keep], own[keep]

        elastic, is_placed = judge.elastic_moments(rows, name), judge.is_placed(rows, name)
        needs = np.where(is_placed, self._needs(elastic), -np.inf)
        keep = np.flatnonzero((needs <= self._most_given(joint, OTHER[name])[part]).all(axis=1))
        keep = keep[judge.beside(rows[keep], name) <= 0]
        response = judge.response(rows[keep], name, screening=True)
        holds = response.holds(judge.margin)
        keep = keep[holds]
        later = self._needs(judge.moments(rows[keep], name, response.drifts[holds]))
        needs = np.where(is_placed[keep], np.maximum(needs[keep], later), -np.inf)
        gives = np.where(is_placed[keep], _own_torsion(elastic[:, keep]), np.inf)
        return _Survivors(part[keep], own[keep], costs[own[keep]], needs.T.copy(), gives.T.copy())

    def _needs(self, moments: Array) -> Array:
        """Re ≤ limit, solved for the other direction's part of KR. It only screens pairs: the judge decides."""
        limit = self.judge.settings.eccentricity_limit + 2 * SLACK
        swing = np.divide(moments[1] ** 2, moments[0], out=np.zeros_like(moments[0]), where=moments[0] > 0)
        return np.asarray(swing / limit**2 - _own_torsion(moments))

    def _most_given(self, joint: Rows, name: str) -> Array:
        """(joint part, storey). Unlike the margin, KR never falls when stiffness is added."""
        judge = self.judge
        may_lose_place = judge.effects.layouts[name].unplaced.effects[judge.effects.sides[name]].any(axis=0)
        given = _own_torsion(judge.stiffest_moments(joint, name)) * (1 + SLACK)
        return np.where(judge.is_placed(joint, name) & ~may_lose_place, given, np.inf)

    def _pairs(self, one: _Survivors, two: _Survivors, low: Array, high: Array) -> Iterator[tuple[_Index, _Index]]:
        """Those of one joint part that cost more than ``low``, up to ``high``, and that do not twist."""
        costs = self._costs[self._order[1]]
        places = two.joint * len(costs) + two.own
        starts, stops = (
            np.searchsorted(
                places, one.joint * len(costs) + np.searchsorted(costs, edge[one.joint] - one.costs, "right")
            )
            for edge in (low, high)
        )
        piece = np.maximum(stops - starts, 0).cumsum() // _PAIRS
        for some in np.split(np.arange(len(starts)), np.flatnonzero(np.diff(piece)) + 1):
            left, right = _spans(starts[some], stops[some])
            left = some[left]
            self.judge.tick()
            self.judge.work += len(left) / _PAIRS_PER_SOLVE
            for storey in range(len(one.needs)):
                fits = one.needs[storey][left] <= two.gives[storey][right]
                fits &= two.needs[storey][right] <= one.gives[storey][left]
                left, right = left[fits], right[fits]
            yield left, right

    def _offer(self, rows: Rows) -> None:
        self.judge.work += len(rows) / ROWS_PER_SOLVE
        rows = rows[self.options.allows(rows)]
        costs = self.options.cost(rows)
        order, size = np.argsort(costs, kind="stable"), 256
        while len(order := order[self.ledger.wants(rows[order], costs[order])]):
            self.ledger.offer(self.judge(rows[order[:size]]))
            order, size = order[size:], min(4 * size, _CHUNK)


def combinations(options: Options, candidates: _Index, low: float, high: float, size: int) -> Iterator[Rows]:
    """Every fit row of these candidates that costs more than ``low``, up to ``high``, at most ``size`` at a time."""
    candidates = candidates[np.argsort(-options.costs[candidates], kind="stable")]
    spend = options.costs[candidates] * options.most[candidates]
    still_to_come = spend.sum() - spend.cumsum() + options.once.sum()
    replaces = np.asarray(options.left.effects.any(axis=1))
    stack = [(0, np.zeros((1, len(options.most)), dtype=np.int16), np.zeros(1))]
    ready: list[Rows] = []
    while stack:
        depth, rows, costs = stack.pop()
        if depth == len(candidates):
            ready.append(rows[(costs > low) & (costs <= high)])
            if sum(map(len, ready)) >= size:
                *whole, rest = np.split(everything := np.concatenate(ready), range(size, len(everything) + 1, size))
                ready = [rest]
                yield from whole
            continue
        candidate = candidates[depth]
        totals = costs[:, None] + np.arange(options.most[candidate] + 1) * options.costs[candidate]
        for group in np.flatnonzero(options.groups[candidate]):
            totals[~rows[:, options.groups[:, group] > 0].any(axis=1), 1:] += options.once[group]
        rivals = options.clashes[:, ::-1][options.clashes == candidate]
        totals[rows[:, rivals].any(axis=1), 1:] = np.nan  # it is within no band
        parents, counts = np.nonzero((totals <= high) & (totals + still_to_come[depth] > low))
        rows, costs = rows[parents], totals[parents, counts]
        rows[:, candidate] = counts
        if replaces[candidate]:
            is_fit = options.allows(rows)
            rows, costs = rows[is_fit], costs[is_fit]
        step = max(1, _CHUNK // (int(options.most[candidates[depth + 1 :][:1]].sum()) + 1))
        stack += [(depth + 1, rows[at : at + step], costs[at : at + step]) for at in range(0, len(rows), step)][::-1]
    if sum(map(len, ready)):
        yield np.concatenate(ready)


def _spans(starts: _Index, stops: _Index) -> tuple[_Index, _Index]:
    """Every index from each start to before its stop, with the number of its span."""
    lengths = np.maximum(stops - starts, 0)
    spans = np.repeat(np.arange(len(lengths)), lengths)
    return spans, np.arange(len(spans)) + (starts + lengths - lengths.cumsum())[spans]


def _own_torsion(moments: Array) -> Array:
    return torsional_stiffness(moments, np.zeros_like(moments))


def _tally(options: Options) -> tuple[Array, Array]:
    """Costs, and about how many plans cost up to each."""
    total = options.total
    width = max(1.0, total / _BINS)
    counts = np.ones(1)
    for cost, most in zip(options.costs, options.most.tolist(), strict=True):
        counts = np.convolve(counts, np.bincount(np.round(np.arange(most + 1) * cost / width).astype(np.intp)))
        counts = np.minimum(counts, 1e200)
    return np.append(np.linspace(0, total, len(counts)), total), np.append(counts.cumsum(), counts.sum())

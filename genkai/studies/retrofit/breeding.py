"""Good plans where there are too many to try: a seeded evolutionary search. It proves nothing."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from genkai.common.units import Array
from genkai.studies.retrofit.effects import Mask, row_keys
from genkai.studies.retrofit.judge import Judge, Judged
from genkai.studies.retrofit.ledger import Ledger
from genkai.studies.retrofit.terms import Rows

_BROOD = 384
_PATIENCE = 12  # generations with no gain, after which a population is given up
_ELITE = 16  # kept at each price
_PRICES = (0.25, 0.5, 1, 2, 4, 16)
"""What a fault is taken to cost, as a share of the going rate. The low ones keep cheap near misses in the race."""
_FRONTIER_GENERATIONS = 14


class Breeder:
    def __init__(self, judge: Judge, ledger: Ledger[Any]) -> None:
        self.judge, self.ledger, self.options = judge, ledger, judge.options
        self._random = np.random.default_rng(0)
        self._standing = judge(np.zeros((1, len(self.options.most)), dtype=np.int16))
        self.nearest = self._standing
        """The plan that comes nearest to good."""
        self.population = self._standing
        self.rounds = 0

    @property
    def best(self) -> float:
        """The cost of its cheapest good plan, which is not yet confirmed."""
        return float(self.population.costs[self.population.is_good].min(initial=np.inf))

    def steps(self) -> Iterator[None]:
        """Never ends. Each round starts from random plans, and hands its best to the ledger."""
        while True:
            self.population, seen = self._standing, set[bytes]()
            brood, record, stale = self._strangers(), (np.inf, np.inf), 0
            while stale < _PATIENCE:
                self.judge.tick()
                self.population = self._select(self.population + self.meet(_unseen(brood, seen)))
                score = (float(self.population.faults.min()), self.best)
                record, stale = (score, 0) if score < record else (record, stale + 1)
                brood = self._children(self.population.rows)
                yield
            self.hand_over()
            self.rounds += 1

    def meet(self, rows: Rows) -> Judged:
        """Judges plans, and keeps the one nearest to good: by its margin, then by its other faults, then by cost."""
        judged = self.judge(rows)
        both = self.nearest + judged
        margins = np.round(np.minimum(both.margins, self.judge.margin), 7)
        self.nearest = both.take(np.lexsort((both.costs, np.round(both.faults, 7), -margins))[:1])
        return judged

    def hand_over(self) -> None:
        """Offers its good plans to the ledger, each without the measures that it can spare."""
        plans = self.population.take(self.population.is_good)
        plans = plans.take(np.argsort(plans.costs, kind="stable"))
        for index in range(len(plans.rows)):
            plan = plans.take(slice(index, index + 1))
            if self.ledger.wants(plan.rows, plan.costs)[0]:
                self.ledger.offer(self._trimmed(plan))

    def trim_nearest(self) -> None:
        """Improves the nearest plan one measure at a time."""
        ones = np.eye(len(self.options.most), dtype=np.int16)
        row = None
        while row is None or (row != self.nearest.rows).any():
            row = self.nearest.rows
            self.meet(self._fit(np.concatenate([row + ones, row - ones])))

    def frontier(self, seeds: Rows) -> Iterator[Judged]:
        """Ever better guesses at the cheapest plan for each margin: among the good plans, and among all."""
        self._random, seen = np.random.default_rng(1), set[bytes]()
        front = _front(self._standing + self.judge(seeds))
        yield front
        brood = self._strangers()
        for _ in range(_FRONTIER_GENERATIONS):
            front = _front(front + self.meet(_unseen(brood, seen)))
            yield front
            brood = self._children(front.rows)

    def _trimmed(self, plan: Judged) -> Judged:
        while True:
            row = plan.rows[0]
            less = self.judge(row - np.eye(len(row), dtype=np.int16)[row > 0])
            if not less.is_good.any():
                return plan
            plan = less.take(np.where(less.is_good, less.costs, np.inf).argsort(kind="stable")[:1])

    def _select(self, plans: Judged) -> Judged:
        """The nearest to good, and the cheapest at several prices for a fault."""
        spend = plans.costs[plans.is_good].min(initial=self.options.total)
        rate = max(spend, 1) / max(self._standing.faults[0], 0.05)
        orders = [np.lexsort((plans.costs, plans.faults))[: 2 * _ELITE]]
        orders += [np.argsort(plans.costs + price * rate * plans.faults, kind="stable")[:_ELITE] for price in _PRICES]
        return plans.take(np.unique(np.concatenate(orders)))

    def _strangers(self) -> Rows:
        """Random plans, from nearly bare to nearly everything."""
        density = np.linspace(0, 1, _BROOD)[:, None] ** 2
        return self._fit(self._random.binomial(self.options.most, density).astype(np.int16))

    def _children(self, parents: Rows) -> Rows:
        """Crosses some, and then takes a few measures from each and gives it a few others."""
        random, most = self._random, self.options.most
        rows, mates = parents[random.integers(len(parents), size=(2, _BROOD))]
        rows = np.where((random.random(rows.shape) < 0.5) & (random.random((_BROOD, 1)) < 0.4), mates, rows)
        each = np.arange(_BROOD)
        for sign, chance in ((-1, 0.75), (-1, 0.3), (1, 0.65), (1, 0.25)):
            which = self._any_of(rows > 0 if sign < 0 else rows < most)
            stride = np.maximum(1, most[which] * random.random(_BROOD) ** 4 / 4).astype(np.int16)
            rows[each, which] += sign * stride * (random.random(_BROOD) < chance)
        return self._fit(rows)

    def _fit(self, rows: Rows) -> Rows:
        """Takes measures that are in each other's way out at random, until each row is a plan."""
        options = self.options
        rows = np.clip(rows, 0, options.most)
        while len(unfit := np.flatnonzero(~options.allows(rows))):
            which = self._any_of(options.in_the_way(rows[unfit]))
            rows[unfit, which] //= 2
        return rows

    def _any_of(self, mask: Mask) -> np.ndarray:
        return np.asarray((self._random.random(mask.shape) * mask).argmax(axis=1))


def _unseen(rows: Rows, seen: set[bytes]) -> Rows:
    new = {key: index for index, key in enumerate(row_keys(rows)) if key not in seen}
    seen.update(new)
    return rows[list(new.values())]


def _front(plans: Judged) -> Judged:
    """In order of cost, those with a larger margin than any cheaper one, or than any cheaper good one."""
    plans = plans.take(np.lexsort((plans.faults, -plans.margins, plans.costs)))
    is_kept = _rises(plans.margins) | _rises(np.where(plans.is_good, plans.margins, -1))
    return plans.take(is_kept)


def _rises(margins: Array) -> Mask:
    return margins > np.maximum.accumulate(np.append(-1, margins[:-1])) + 1e-6

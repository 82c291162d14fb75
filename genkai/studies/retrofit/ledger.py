"""The cheapest good plans found so far, each confirmed by the ordinary diagnosis."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from genkai.common.units import Array
from genkai.studies.retrofit.effects import Effects, Mask
from genkai.studies.retrofit.judge import Judged
from genkai.studies.retrofit.linear import kinds_of
from genkai.studies.retrofit.terms import Rows

_P = TypeVar("_P")


@dataclass(frozen=True, eq=False)
class Entry(Generic[_P]):
    row: Rows
    rank: tuple[float, ...]
    """Cheapest first; then fewer measures, the larger margin, and the earlier candidates."""
    kinds: Array
    plan: _P

    @property
    def cost(self) -> float:
        return self.rank[0]


class Ledger(Generic[_P]):
    """Its plans really differ: none holds all the measures of another that costs no more.

    Like measures in one storey and direction count as the same, on whichever line they stand.
    ``confirm`` gives the plan of a row, or None if the diagnosis finds it wanting.
    """

    def __init__(self, effects: Effects, size: int, confirm: Callable[[Rows], _P | None]) -> None:
        self.size, self._confirm = size, confirm
        self.entries: list[Entry[_P]] = []
        self.loosened = 0
        """How often the bound has risen, because one plan put several out."""
        self._rejected: set[bytes] = set()
        frames = [frame for group in effects.frames.values() for frame in group]
        linears = [item for one in frames for item in (one.shear_kn, one.damped_kn, one.weights_kn)]
        kinds = kinds_of(effects.unlike, *linears)[: len(effects.options.most)]
        self._kinds = kinds[:, kinds.any(axis=0)]

    @property
    def best(self) -> float:
        return self.entries[0].cost if self.entries else math.inf

    @property
    def bound(self) -> float:
        """No dearer plan can get in."""
        return self.entries[-1].cost if len(self.entries) >= self.size else math.inf

    def wants(self, rows: Rows, costs: Array) -> Mask:
        """Whether each plan would get in if it were good. Nor would one that holds all of an unwanted one."""
        wanted = costs <= self.bound
        kinds = rows.astype(float) @ self._kinds
        for entry in self.entries:
            own = np.flatnonzero(entry.kinds)
            wanted &= ~((kinds[:, own] >= entry.kinds[own]).all(axis=1) & (costs >= entry.cost))
        return wanted

    def offer(self, judged: Judged) -> None:
        good = judged.take(judged.is_good)
        ranks = np.column_stack([good.costs, good.rows.sum(axis=1), -np.round(good.margins, 7), -good.rows])
        order = np.lexsort(ranks.T[::-1])
        while len(order := order[self.wants(good.rows[order], good.costs[order])]):
            row, rank, order = good.rows[order[0]], tuple(ranks[order[0]].tolist()), order[1:]
            if len(self.entries) >= self.size and rank > self.entries[-1].rank:
                return
            self._enter(row, rank)

    def _enter(self, row: Rows, rank: tuple[float, ...]) -> None:
        plan = None if row.tobytes() in self._rejected else self._confirm(row)
        if plan is None:
            self._rejected.add(row.tobytes())
            return
        new, bound = Entry(row, rank, row @ self._kinds, plan), self.bound
        kept = [old for old in self.entries if not (new.cost <= old.cost and (new.kinds <= old.kinds).all())]
        self.entries = sorted([*kept, new], key=lambda entry: entry.rank)[: self.size]
        self.loosened += self.bound > bound

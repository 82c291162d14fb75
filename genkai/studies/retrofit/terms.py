"""Polynomials in a plan's counts, for what depends on several picks at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array

Rows: TypeAlias = NDArray[np.int16]
Signal: TypeAlias = tuple[int, ...]
"""The sum of these candidates' counts. Of those that compete for one place, it is 1 if any is taken."""
Sum: TypeAlias = Mapping[tuple[Signal, ...], float]
"""The coefficient of each product of signals. The empty product is the constant."""

ONE: Sum = {(): 1.0}


def taken(*candidates: int) -> Sum:
    return {(candidates,): 1.0}


def not_taken(*candidates: int) -> Sum:
    return {(): 1.0, (candidates,): -1.0}


def plus(*sums: Sum) -> Sum:
    total: dict[tuple[Signal, ...], float] = defaultdict(float)
    for one in sums:
        for product, amount in one.items():
            total[product] += amount
    return {product: amount for product, amount in total.items() if amount}


def times(one: Sum, other: Sum) -> Sum:
    return plus(
        *({tuple(sorted((*left, *right))): a * b for right, b in other.items()} for left, a in one.items()),
    )


class Terms:
    """A plan's counts, followed by every product that these sums hold. Each sum is linear in those."""

    def __init__(self, candidates: int, sums: Iterable[Sum]) -> None:
        products = sorted({product for one in sums for product in one if product[1:]}, key=lambda it: (-len(it), it))
        signals = {signal: at for at, signal in enumerate(sorted({one for product in products for one in product}))}
        self._places = {product: candidates + at for at, product in enumerate(products)}
        self.size = candidates + len(products)
        self._signals = np.zeros((len(signals), candidates), dtype=np.float32)
        for signal, at in signals.items():
            self._signals[at, list(signal)] = 1
        self._factors = [
            [signals[product[depth]] for product in products if product[depth:]]
            for depth in range(len(products[0]) if products else 0)
        ]
        self._last: tuple[Rows, Array] | None = None

    def __call__(self, rows: Rows) -> Array:
        """A batch is asked for many quantities in turn, so the last is kept."""
        if self._last is None or self._last[0] is not rows:
            values, count = np.ones((self.size, len(rows))), rows.shape[1]
            values[:count] = rows.T
            signals = self._signals @ rows.T.astype(np.float32)
            for factors in self._factors:
                values[count : count + len(factors)] *= signals[factors]
            self._last = rows, values.T
        return self._last[1]

    def coefficients(self, sums: Sequence[Sum]) -> tuple[Array, Array]:
        """Each sum's constant, and (term, sum) the rest."""
        effects = np.zeros((self.size, len(sums)))
        for index, one in enumerate(sums):
            for product, amount in one.items():
                if product:
                    effects[self._places[product] if product[1:] else list(product[0]), index] += amount
        return np.array([one.get((), 0.0) for one in sums]), effects

"""Quantities that are linear in a plan's counts or, in a building, in its terms. Rows of counts are plans."""

from dataclasses import dataclass, field

import numpy as np

from genkai.common.units import Array
from genkai.studies.retrofit.relief import Relief
from genkai.studies.retrofit.terms import Rows, Terms


@dataclass(frozen=True, eq=False)
class Linear:
    """A quantity of the house as it stands, and what one of each candidate adds to it."""

    base: Array
    effects: Array
    """The candidate is the first axis. With ``terms``, their products follow."""
    terms: Terms | None = field(default=None, kw_only=True)

    def __call__(self, rows: Rows) -> Array:
        counts = self.terms(rows) if self.terms else rows.astype(float)
        return np.asarray(self.base + (counts @ self._flat).reshape(len(rows), *self.base.shape))

    @property
    def _flat(self) -> Array:
        return self.effects.reshape(len(self.effects), self.base.size)

    @property
    def flat_effects(self) -> Array:
        return self._flat

    def at_drift(self, index: int, divisor: float) -> "Linear":
        return Linear(self.base[..., index] / divisor, self.effects[..., index] / divisor, terms=self.terms)


@dataclass(frozen=True, eq=False)
class Relieved(Linear):
    """A sum over elements, less what its rocking columns lose under lighter loads. That alone is not linear."""

    rocking: Linear
    """Their part of the sum."""
    relief: Relief
    has_drifts: bool = True
    """Whether the axis of drifts follows that of storeys."""

    def __call__(self, rows: Rows) -> Array:
        part = self.rocking(rows)
        lost = self.relief(rows)[..., None] if self.has_drifts else self.relief(rows)
        lost = lost[:, : part.shape[-1 - self.has_drifts]]  # a zone may have fewer storeys
        return np.asarray(super().__call__(rows) - part * (lost if lost.ndim == part.ndim else lost[:, None]))

    @property
    def flat_effects(self) -> Array:
        shares = (self.relief.of_load, self.relief.of_column)
        return _side_by_side(self._flat, self.rocking.flat_effects, *shares)

    def at_drift(self, index: int, divisor: float) -> Linear:
        whole = super().at_drift(index, divisor)
        rocking = self.rocking.at_drift(index, divisor)
        return Relieved(whole.base, whole.effects, rocking, self.relief, False, terms=self.terms)


def kinds_of(*linears: Linear) -> Array:
    """(candidate or term, kind): 1 where it is of that kind. Those of one kind change these quantities alike."""
    effects = _side_by_side(*(linear.flat_effects for linear in linears))
    kinds, kind = np.unique(effects + 0.0, axis=0, return_inverse=True)  # adding zero turns −0 into 0
    return np.eye(len(kinds))[kind.ravel()][:, kinds.any(axis=1)]


def _side_by_side(*effects: Array) -> Array:
    """Those that know no terms are not changed by them."""
    size = max(map(len, effects))
    return np.concatenate([np.pad(one, ((0, size - len(one)), (0, 0))) for one in effects], axis=1)

"""The load cases of a line, combined as in 令82条."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Solution
from genkai.companions.foundation.diagram import SAME_PLACE, Diagram
from genkai.companions.foundation.values import Term

CaseName: TypeAlias = Literal["long_term", "snow", "forward", "backward"]


@dataclass(frozen=True, eq=False)
class Demands:
    """The worst forces of one case in each of some stretches, in kN and m."""

    bottom: Array
    top: Array
    shear: Array
    shear_span: Array
    """M/Q, for α."""


@dataclass(frozen=True, eq=False)
class Case:
    name: CaseName
    vertical: Solution
    horizontal: Solution | None = None
    shear_factor: float = 1
    """On the horizontal part, in the shear check."""

    @property
    def term(self) -> Term:
        return "long" if self.name == "long_term" else "short"

    @property
    def converged(self) -> "Case":
        return replace(self, vertical=self.vertical.converged, horizontal=self.horizontal and self.horizontal.converged)

    @cached_property
    def diagram(self) -> Diagram:
        return self.vertical.diagram if self._pulled is None else self.vertical.diagram + self._pulled

    def demands(self, starts: Array, ends: Array) -> Demands:
        """Each stretch lies within one span."""
        worst = self.diagram.extremes(starts, ends)
        shear = worst.shear
        if self._factored is not None:  # where the two parts oppose each other, the factor must not help
            shear = np.maximum(shear, self._factored.extremes(starts, ends).shear)
        # RC規準 takes M and Q of the whole member. Those of the stretch count when they give a lower α.
        edges, of_members = self._members
        member = np.searchsorted(edges[1:-1], starts + SAME_PLACE)
        return Demands(worst.bottom, worst.top, shear, np.maximum(_shear_span(*worst), of_members[member]))

    @cached_property
    def _factored(self) -> Diagram | None:
        return None if self._pulled is None else self.vertical.diagram + self._pulled * self.shear_factor

    @property
    def _pulled(self) -> Diagram | None:
        return self.horizontal.diagram if self.horizontal and self.horizontal.loading.points else None

    @cached_property
    def _members(self) -> tuple[Array, Array]:
        beam = (self.horizontal or self.vertical).beam
        edges = beam.nodes[[0, *(end for _, end in beam.members)]]
        return edges, _shear_span(*self.diagram.extremes(edges[:-1], edges[1:]))


def _shear_span(bottom: Array, top: Array, shear: Array) -> Array:
    spans: Array = np.maximum(bottom, top) / np.maximum(shear, 1e-6)
    return spans

"""The load cases of a line, combined as in 令82条."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Beam, Solution
from genkai.companions.foundation.diagram import SAME_PLACE, Diagram
from genkai.companions.foundation.values import Term

CaseName: TypeAlias = Literal["long_term", "snow", "forward", "backward"]


class Demands(NamedTuple):
    """The worst forces of one case in each of some stretches, in kN and m."""

    bottom: Array
    top: Array
    shear: Array
    shear_span: Array
    """M/Q, for α."""


class LoadCase(ABC):
    """What the checks ask of a case, by either method."""

    name: CaseName

    @property
    @abstractmethod
    def beam(self) -> Beam: ...

    @property
    @abstractmethod
    def diagram(self) -> Diagram: ...

    @property
    @abstractmethod
    def factored(self) -> Diagram | None:
        """With the shear factor on the horizontal part, where there is one."""

    @property
    def term(self) -> Term:
        return "long" if self.name == "long_term" else "short"

    def demands(self, starts: Array, ends: Array) -> Demands:
        """Each stretch lies within one span."""
        edges, count = self.beam.member_edges, len(starts)
        found = self.diagram.extremes(np.concatenate([starts, edges[:-1]]), np.concatenate([ends, edges[1:]]))
        shear, spans = found.shear[:count], np.maximum(found.bottom, found.top) / np.maximum(found.shear, 1e-6)
        if self.factored is not None:  # where the two parts oppose each other, the factor must not help
            shear = np.maximum(shear, self.factored.greatest_shears(starts, ends))
        # RC規準 takes M and Q of the whole member. Those of the stretch count when they give a lower α.
        member = count + edges[1:-1].searchsorted(starts + SAME_PLACE)
        return Demands(found.bottom[:count], found.top[:count], shear, np.maximum(spans[:count], spans[member]))


@dataclass(frozen=True, eq=False)
class Case(LoadCase):
    """On rigid supports."""

    name: CaseName
    vertical: Solution
    horizontal: Solution | None = None
    shear_factor: float = 1
    """On the horizontal part, in the shear check."""

    @property
    def beam(self) -> Beam:
        return (self.horizontal or self.vertical).beam

    @property
    def converged(self) -> "Case":
        return replace(self, vertical=self.vertical.converged, horizontal=self.horizontal and self.horizontal.converged)

    @cached_property
    def diagram(self) -> Diagram:
        return self.vertical.diagram if self._pulled is None else self.vertical.diagram + self._pulled

    @cached_property
    def factored(self) -> Diagram | None:
        return None if self._pulled is None else self.vertical.diagram + self._pulled * self.shear_factor

    @property
    def _pulled(self) -> Diagram | None:
        return self.horizontal.diagram if self.horizontal and self.horizontal.loading.points else None


@dataclass(frozen=True, eq=False)
class SpringCase(LoadCase):
    """On one ground. An earthquake's horizontal part is what it adds to the forces ``at_rest``."""

    name: CaseName
    supported: Beam
    """With its columns, between which α is taken."""
    solved: Diagram
    modulus_kn_m3: float
    pressures_kn_m2: Array
    """In equal cells along the line."""
    at_rest: Diagram | None = None
    shear_factor: float = 1

    @property
    def beam(self) -> Beam:
        return self.supported

    @property
    def diagram(self) -> Diagram:
        return self.solved

    @property
    def contact_ratio(self) -> float:
        """The share of its length that touches the ground."""
        return float(np.mean(self.pressures_kn_m2 > 0))

    @cached_property
    def factored(self) -> Diagram | None:
        return self.at_rest and self.diagram * self.shear_factor + self.at_rest * (1 - self.shear_factor)

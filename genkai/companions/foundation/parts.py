"""The result of each line, and of each crossing."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from genkai.companions.foundation.beam import Beam, SpanTerms, span_terms
from genkai.companions.foundation.cases import Case
from genkai.companions.foundation.checks import Place, worst_place
from genkai.companions.foundation.earthquake import NodeUplift, Sense, WallEnd
from genkai.companions.foundation.ground import OnSprings
from genkai.companions.foundation.plan import LinePlan
from genkai.companions.foundation.sill import Standing


@dataclass(frozen=True, eq=False)
class LineResult:
    plan: LinePlan
    beam: Beam
    standing: Standing
    wall_ends: tuple[WallEnd, ...]
    uplifts: Mapping[Sense, tuple[NodeUplift, ...]]
    cases: tuple[Case, ...]
    """The long-term one first. A sense in which the line lifts off has none."""
    places: tuple[Place, ...]
    springs: OnSprings

    @property
    def name(self) -> str:
        """The only line of a file may have none but its end nodes."""
        return self.plan.name or self.plan.between(0, -1)

    @property
    def long_term(self) -> Case:
        return self.cases[0]

    @property
    def lifts(self) -> bool:
        return any(node.lifts for nodes in self.uplifts.values() for node in nodes)

    @property
    def lifts_off(self) -> list[Sense]:
        return [sense for sense in self.uplifts if all(case.name != sense for case in self.cases)]

    @cached_property
    def span_terms(self) -> list[SpanTerms]:
        return span_terms(self.beam, self.long_term.vertical.loading)

    @property
    def worst(self) -> Place | None:
        return worst_place(self.places)

    def places_on(self, springs: bool) -> tuple[Place, ...]:
        return self.springs.places if springs else self.places

    def label(self, place: Place) -> str:
        """As "X6 CD", or for an opening "X6 CD H1"."""
        span = self.plan.label(self.plan.span_names[place.span])
        return f"{span} {place.name}" if place.opening else span


@dataclass(frozen=True)
class CrossingResult:
    """Upward forces in kN, on the first and the second line."""

    name: str
    lines: tuple[str, str]
    force_kn: float
    shares_kn: tuple[float, float]
    """Of that force alone."""
    long_term_kn: tuple[float, float]
    """With what the beams' own loads pass from one to the other."""

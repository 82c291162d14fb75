"""What the check of a foundation gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from genkai.design.table import DesignValue
from genkai.findings import Finding, Verdict, verdict_of
from genkai.foundation import export
from genkai.foundation.beam import Beam, SpanTerms, span_terms
from genkai.foundation.cases import Case
from genkai.foundation.checks import Place
from genkai.foundation.earthquake import NodeUplift, Sense, WallEnd
from genkai.foundation.plan import LinePlan
from genkai.foundation.schema import Foundation
from genkai.foundation.sill import Standing
from genkai.foundation.values import Allowables, Term
from genkai.output.frames import frame
from genkai.text import Lang, default_lang

if TYPE_CHECKING:
    import pandas as pd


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
        return max((place for place in self.places if place.checks), key=lambda place: place.ratio or 0, default=None)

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


@dataclass(frozen=True, eq=False)
class FoundationResult:
    foundation: Foundation
    lines: tuple[LineResult, ...]
    crossings: tuple[CrossingResult, ...]
    allowables: Mapping[Term, Allowables]
    """Empty if there are no bars."""
    findings: tuple[Finding, ...]
    design_values: tuple[DesignValue, ...]
    tables_sha256: str

    @property
    def is_checked(self) -> bool:
        """False if there are forces alone."""
        return any(line.worst for line in self.lines)

    @property
    def verdict(self) -> Verdict:
        verdict = verdict_of(self.findings)
        return "review" if verdict == "pass" and not self.is_checked else verdict

    @property
    def governing(self) -> tuple[LineResult, Place] | None:
        pairs = [(line, place) for line in self.lines if (place := line.worst)]
        return max(pairs, key=lambda pair: pair[1].ratio or 0, default=None)

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``--json`` prints."""
        return export.as_dict(self, lang or default_lang())

    def forces_frame(self) -> "pd.DataFrame":
        """The worst forces: one row for each span or opening in each case."""
        return frame(export.force_rows(self))

    def checks_frame(self) -> "pd.DataFrame":
        """One row for each kind of check of each span or opening in each term."""
        return frame(export.check_rows(self))

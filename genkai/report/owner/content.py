"""What the owner is told: the lean in cm, the findings under a few plain topics, and the work that is proposed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from genkai.common.findings import Finding
from genkai.common.text import Lang, say
from genkai.diagnosis.result import Diagnosis

KINDS = ("failure", "warning", "answered")
_MOST_WORKS = 8
_TOPICS = {
    "standing": ("no_strength", "no_stiffness"),
    "safety": ("safety_limit_exceeded",),
    "damage": ("damage_limit_exceeded",),
    "breaking": ("column_breaks",),
    "twist": (
        "twist_exceeds_limit",
        "no_torsional_stiffness",
        "eccentricity",
        "line_passes_limit",
        "line_passes_damage_limit",
        "little_torsional_stiffness",
    ),
    "wind": ("wind_drift_exceeded", "wind_strength_exceeded", "column_breaks_in_wind"),
    "buckling": ("column_buckles", "column_slender"),
    "decay": ("severe_decay", "column_decayed"),
    "strain": ("column_over_allowable", "column_needs_axial", "column_may_be_decayed", "many_lintels"),
    "uplift": ("column_pulls_out", "column_lifts"),
    "sliding": ("sliding",),
    "brittle": ("brittle_element", "measure_brittle", "curve_past_last_point"),
    "upstairs": ("upper_storey_governs",),
    "thin_margin": (
        "margin_short",
        "rests_on_estimates",
        "columns_rest_on_estimates",
        "rests_on_p",
        "rests_on_no_p_delta",
        "rests_on_damping",
        "rests_on_lean_to",
        "small_walls_unpaired",
    ),
    "twist_unknown": ("twist_not_checked", "centre_missing", "positions_missing", "measure_unplaced"),
    "wide_limit": ("limit_not_justified", "limit_beyond_practice"),
    "other": (),
}
_TOPIC_OF = {code: topic for topic, codes in _TOPICS.items() for code in codes}


@dataclass(frozen=True)
class Work:
    """One kind of work, in words."""

    label: str
    what: str
    where: str
    cost: float
    ids: tuple[str, ...] = ()
    """Of the parts or elements that it makes, in the house after the work."""


def listed(works: Sequence[Work]) -> tuple[Sequence[Work], Sequence[Work]]:
    """Those that have a row of a summary's table, and the rest, which share one."""
    count = len(works) if len(works) <= _MOST_WORKS else _MOST_WORKS - 1
    return works[:count], works[count:]


@dataclass(frozen=True)
class Proposal:
    """What a retrofit hands to the sheet."""

    after: Diagnosis
    works: tuple[Work, ...]
    is_yen: bool
    is_good: bool
    findings: tuple[Finding, ...] = ()
    """Beside those of ``after``."""
    fixings: int = 0
    """How many columns need a stronger fixing, which has no price."""
    passing_cost: float | None = None
    """Of another plan, which leaves no warning open."""


@dataclass(frozen=True)
class Lean:
    """How far a storey's top moves against its foot."""

    drift: float | None
    """None where the calculation finds no response."""
    limit: float
    height_mm: float
    is_over: bool

    @property
    def limit_cm(self) -> float:
        return round(self.limit * self.height_mm / 10, 1)

    @property
    def cm(self) -> float | None:
        """Rounded up, and always on its true side of the limit."""
        if self.drift is None:
            return None
        shown = math.ceil(self.drift * self.height_mm - 1e-9) / 10
        return max(shown, self.limit_cm + 0.1) if self.is_over else min(shown, self.limit_cm)

    def text(self, lang: Lang) -> str:
        if self.cm is None:
            return word(lang, "past_limit" if self.is_over else "unknown")
        return word(lang, "cm_over" if self.is_over else "cm", cm=self.cm)


@dataclass(frozen=True)
class Concern:
    topic: str
    letter: str
    """Its sign on the plan."""
    findings: tuple[tuple[Finding, ...], ...]
    """As the house stands and, with a proposal, after the work."""

    def kind(self, side: int) -> str | None:
        """The worst."""
        return next((kind for kind in KINDS if any(item.kind == kind for item in self.findings[side])), None)


def word(lang: Lang, key: str, **values: object) -> str:
    return say(f"owner.{key}", lang, **values)


def leans(result: Diagnosis, direction: str, level: str) -> list[Lean]:
    """From the ground up. With zones, each storey's worst."""
    found: dict[int, list[Lean]] = {}
    for part in result.parts:
        one = getattr(part.directions[direction], level)
        for index, (height, reached) in enumerate(zip(part.weights.heights_mm, one.reached_drifts, strict=True)):
            if one.response is None:
                lean = Lean(None, one.limit, height, index + 1 == one.governing_storey)
            else:  # a storey may pass its limit, and ease back as another gives way
                is_over = reached > one.limit
                lean = Lean(reached if is_over else one.response.drifts[index], one.limit, height, is_over)
            found.setdefault(index, []).append(lean)
    return [max(own, key=lambda lean: (lean.is_over, lean.drift is None, lean.drift)) for own in found.values()]


def concerns(*sides: Iterable[Finding]) -> list[Concern]:
    """Every failure and warning is under one of them. The gravest come first."""
    told = [[item for item in side if item.severity != "note"] for side in sides]
    found = {
        topic: tuple(tuple(item for item in side if _TOPIC_OF.get(item.code, "other") == topic) for side in told)
        for topic in _TOPICS
    }
    ranks = {
        topic: min(KINDS.index(item.kind) for side in own for item in side) for topic, own in found.items() if any(own)
    }
    return [
        Concern(topic, chr(ord("A") + at), found[topic])
        for at, topic in enumerate(sorted(ranks, key=ranks.__getitem__))
    ]

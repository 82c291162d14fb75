"""Checks each span's full section and the section left under each opening."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import Literal, TypeAlias

import numpy as np

from genkai.common.files.schema import Flaw, flaw
from genkai.common.units import Array
from genkai.companions.foundation.bars import Bars, Stirrups
from genkai.companions.foundation.beam_rows import Opening, Span
from genkai.companions.foundation.cases import CaseName, LoadCase, SpringCase
from genkai.companions.foundation.plan import LinePlan, PlacedOpening
from genkai.companions.foundation.section import (
    FACES,
    Face,
    MainSteel,
    Section,
    allowable_moment_knm,
    allowable_shear_kn,
    needed_area_mm2,
    needed_stirrup_ratio,
)
from genkai.companions.foundation.values import Term, Values

Kind: TypeAlias = Literal["top", "bottom", "shear"]

NO_FORCE = 1e-6
STEP_MM = 10
"""Of the pitches proposed, and of the search for safe places."""
_MOMENTS = {face: attrgetter(f"{face}_knm") for face in FACES}
_USUAL_BAR, _USUAL_STIRRUP = "D13", Bars(1, "D10")


@dataclass(frozen=True)
class Forces:
    """The worst of one case across a span or an opening. ``top`` and ``bottom`` name the face in tension."""

    case: CaseName
    term: Term
    bottom_knm: float
    top_knm: float
    shear_kn: float
    shear_span_mm: float
    modulus_kn_m3: float | None = None
    """Of the ground, on springs."""


@dataclass(frozen=True)
class Check:
    """In kN·m, or for shear in kN."""

    kind: Kind
    forces: Forces
    demand: float
    capacity: float
    alpha: float | None = None

    @property
    def ratio(self) -> float:
        return 0 if self.demand < NO_FORCE else self.demand / self.capacity if self.capacity else math.inf


@dataclass(frozen=True)
class Need:
    """The area in mm², or for shear the ratio pw, and steel that provides it."""

    amount: float
    steel: Bars | Stirrups | None = None

    @property
    def is_possible(self) -> bool:
        """Otherwise the section itself is too small."""
        return math.isfinite(self.amount)


@dataclass(frozen=True)
class Place:
    """A span's full section or an opening. Without bars it has forces alone."""

    name: str
    span: int
    opening: Opening | None
    start_mm: float
    """From the span's start."""
    end_mm: float
    forces: tuple[Forces, ...]
    section: Section | None = None
    checks: tuple[Check, ...] = ()
    """The governing case of each kind in each term."""
    needs: tuple[tuple[Kind, Need], ...] = ()
    safe_centres_mm: tuple[tuple[float, float], ...] | None = None

    @cached_property
    def worst(self) -> Check | None:
        return max(self.checks, key=lambda check: check.ratio, default=None)

    @property
    def ratio(self) -> float | None:
        return self.worst.ratio if self.worst else None

    @property
    def fails(self) -> bool:
        return (self.ratio or 0) > 1


def worst_place(places: Sequence[Place]) -> Place | None:
    return max((place for place in places if place.checks), key=lambda place: place.ratio or 0, default=None)


def section_flaws(plan: LinePlan, values: Values) -> Iterator[Flaw]:
    """Sections too shallow for where their bars are."""
    rows: list[tuple[tuple[str, int, str], Span, Opening | None]]
    rows = [
        (("spans", index, "depth_mm"), span, None) for index, span in zip(plan.span_indices, plan.spans, strict=True)
    ]
    rows += [(("openings", item.index, "height_mm"), plan.spans[item.span], item.row) for item in plan.openings]
    for path, span, opening in rows:
        if (section := _section(span, opening, values)) and section.shear_depth_mm <= 0:
            offset = section.depth_mm - section.shear_depth_mm
            yield flaw(path, "foundation.no_effective_depth", depth=section.depth_mm, offset=offset)


class Stretches:
    """Where a line is checked, by either method: each span, followed by its openings."""

    def __init__(self, plan: LinePlan, values: Values) -> None:
        self.plan = plan
        self.real: list[tuple[int, float, float, PlacedOpening | None]] = []
        holes = sorted(plan.openings, key=lambda hole: hole.row.centre_mm)
        for at, span in enumerate(plan.spans):
            self.real.append((at, 0.0, span.length_mm, None))
            for hole in (hole for hole in holes if hole.span == at):
                half = hole.row.width_mm / 2
                self.real.append((at, hole.row.centre_mm - half, hole.row.centre_mm + half, hole))
        self.sections = [_section(plan.spans[at], hole.row if hole else None, values) for at, *_, hole in self.real]
        # The places where each opening might be follow the real stretches, so that each case is searched once.
        self.centres = {hole.index: _centres(plan, hole) for hole in plan.openings}
        places = plan.positions_mm
        limits = [np.array([(places[at] + start, places[at] + end) for at, start, end, _ in self.real]).T]
        for hole in plan.openings:
            limits.append(places[hole.span] + self.centres[hole.index] + np.array([[-0.5], [0.5]]) * hole.row.width_mm)
        self.limits_m = np.hstack(limits) / 1000


def check_line(
    stretches: Stretches, cases: Sequence[LoadCase], values: Values, *, advise: bool = True
) -> tuple[Place, ...]:
    """To ``advise`` is to find the steel needed and the safe places too."""
    plan, count, centres = stretches.plan, len(stretches.real), stretches.centres if advise else {}
    starts, ends = stretches.limits_m[:, : None if advise else count]
    found = np.array([case.demands(starts, ends) for case in cases])
    found[:, -1] *= 1000
    real, *tried = np.split(found, np.cumsum([count, *map(len, centres.values())])[:-1], axis=2)
    trials = dict(zip(centres, tried, strict=True))
    by_case = []
    for case, rows in zip(cases, real.transpose(0, 2, 1).tolist(), strict=True):
        ground, term = case.modulus_kn_m3 if isinstance(case, SpringCase) else None, case.term
        by_case.append([Forces(case.name, term, bottom, top, shear, span, ground) for bottom, top, shear, span in rows])

    places = []
    for (at, start, end, item), section, *each in zip(stretches.real, stretches.sections, *by_case, strict=True):
        name, opening, forces = item.name if item else plan.span_names[at], item.row if item else None, tuple(each)
        if section is None:
            places.append(Place(name, at, opening, start, end, forces))
            continue
        safe = _safe(centres[item.index], trials[item.index], section, cases, values) if item and advise else None
        checks, needs = _checks(section, forces, values), _needs(section, forces, values) if advise else ()
        places.append(Place(name, at, opening, start, end, forces, section, checks, needs, safe))
    return tuple(places)


def _section(span: Span, opening: Opening | None, values: Values) -> Section | None:
    row = opening or span
    if not (span.top_bars or span.bottom_bars or row.top_bars or row.bottom_bars):
        return None
    width, depth, bottom = span.width_mm, span.depth_mm, row.bottom_bars
    if opening:
        width, depth = opening.beam_width_mm or width, depth - opening.height_mm + opening.extra_depth_mm
        bottom = bottom or (None if opening.extra_depth_mm else span.bottom_bars)

    def steel(face: Face, bars: tuple[Bars, ...] | None) -> MainSteel:
        key = f"{face}_offset_mm"
        offset = getattr(row, key) or getattr(span, key) or values.rule(key)
        return MainSteel(bars or (), values.area_mm2(*bars or ()), depth - offset)

    pw = 0.0
    if row.stirrups and row.hooked and row.stirrups.pitch_mm <= values.rule("stirrup_pitch_ratio") * depth:
        pw = values.area_mm2(row.stirrups.legs) / (width * row.stirrups.pitch_mm)
    counted = pw if pw >= values.rule("stirrup_ratio_min") else 0
    return Section(width, depth, steel("top", row.top_bars), steel("bottom", bottom), row.stirrups, counted)


def _checks(section: Section, forces: Sequence[Forces], values: Values) -> tuple[Check, ...]:
    checks = []
    for term, stresses in values.allowables.items():
        if not (items := [item for item in forces if item.term == term]):
            continue
        for face, moment in _MOMENTS.items():
            worst = max(items, key=moment)
            checks.append(Check(face, worst, moment(worst), allowable_moment_knm(section, face, stresses)))
        allowed = [allowable_shear_kn(section, item.shear_span_mm, stresses) for item in items]
        (alpha, capacity), worst = max(zip(allowed, items, strict=True), key=lambda it: it[1].shear_kn / it[0][1])
        checks.append(Check("shear", worst, worst.shear_kn, capacity, alpha))
    return tuple(checks)


def _needs(section: Section, forces: Sequence[Forces], values: Values) -> tuple[tuple[Kind, Need], ...]:
    """For strength alone, in the size of bar that is already there."""
    needs: list[tuple[Kind, Need]] = []
    terms = [(values.allowables[term], list(items)) for term, items in groupby(forces, attrgetter("term"))]
    for face, moment in _MOMENTS.items():
        steel, worst = section.steel(face), [(max(map(moment, items)), stresses) for stresses, items in terms]
        areas = [needed_area_mm2(section, face, knm, stresses) for knm, stresses in worst if knm >= NO_FORCE]
        area = max(areas, default=0)
        most = values.rule("greatest_tension_ratio") * section.width_mm * steel.effective_depth_mm
        if area == 0 or area > max(most, steel.area_mm2):
            needs.append((face, Need(area and math.inf)))
            continue
        size = max((bars.size for bars in steel.bars), key=values.bar_mm2, default=_USUAL_BAR)
        needs.append((face, Need(area, Bars(math.ceil(area / values.bar_mm2(size)), size))))

    pw = max(needed_stirrup_ratio(section, it.shear_kn, it.shear_span_mm, values.allowables[it.term]) for it in forces)
    if not 0 < pw < math.inf:
        return (*needs, ("shear", Need(pw)))
    legs = section.stirrups.legs if section.stirrups else _USUAL_STIRRUP
    widest = values.rule("stirrup_pitch_ratio") * section.depth_mm
    pitch = min(values.area_mm2(legs) / (section.width_mm * pw), widest)
    return (*needs, ("shear", Need(pw, Stirrups(legs, int(pitch // STEP_MM * STEP_MM) or int(pitch)))))


def _centres(plan: LinePlan, opening: PlacedOpening) -> Array:
    half, length = opening.row.width_mm / 2, plan.spans[opening.span].length_mm
    steps = np.arange(math.ceil(half / STEP_MM), (length - half) // STEP_MM + 1) * STEP_MM
    return np.unique(np.append(steps, [half, length - half, opening.row.centre_mm]))


def _safe(
    centres: Array, found: Array, section: Section, cases: Sequence[LoadCase], values: Values
) -> tuple[tuple[float, float], ...]:
    """The ranges of its centre in which an opening, reinforced as it is, passes every check."""
    is_safe = np.ones(len(centres), dtype=bool)
    for term, stresses in values.allowables.items():
        bottom, top, shear, shear_span_mm = found[[case.term == term for case in cases]].transpose(1, 0, 2)
        passes = shear <= allowable_shear_kn(section, shear_span_mm, stresses)[1]
        passes &= top <= max(allowable_moment_knm(section, "top", stresses), NO_FORCE)
        passes &= bottom <= max(allowable_moment_knm(section, "bottom", stresses), NO_FORCE)
        is_safe &= passes.all(axis=0)
    ends = np.concatenate([[False], is_safe, [False]])
    changes = (ends[1:] != ends[:-1]).nonzero()[0].reshape(-1, 2)
    return tuple((float(centres[first]), float(centres[after - 1])) for first, after in changes)

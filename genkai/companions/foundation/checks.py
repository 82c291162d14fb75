"""Checks each span's full section and the section left under each opening."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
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


def check_line(plan: LinePlan, cases: Sequence[LoadCase], values: Values, *, advise: bool = True) -> tuple[Place, ...]:
    """Each span, followed by its openings. To ``advise`` is to find the steel needed and the safe places too."""
    stretches: list[tuple[int, float, float, PlacedOpening | None]] = []
    for at, span in enumerate(plan.spans):
        stretches.append((at, 0.0, span.length_mm, None))
        for hole in sorted((hole for hole in plan.openings if hole.span == at), key=lambda hole: hole.row.centre_mm):
            half = hole.row.width_mm / 2
            stretches.append((at, hole.row.centre_mm - half, hole.row.centre_mm + half, hole))
    # The places where each opening might be follow the real stretches, so that each case is searched once.
    centres = {hole.index: _centres(plan, hole) for hole in plan.openings if advise}
    limits = [np.add(plan.positions_mm[at], [[start], [end]]) for at, start, end, _ in stretches]
    for hole in plan.openings if advise else ():
        limits.append(
            plan.positions_mm[hole.span] + centres[hole.index] + np.array([[-0.5], [0.5]]) * hole.row.width_mm
        )
    starts, ends = np.hstack(limits) / 1000
    found = np.array([case.demands(starts, ends) for case in cases])
    found[:, -1] *= 1000
    real, *tried = np.split(found, np.cumsum([len(stretches), *map(len, centres.values())])[:-1], axis=2)
    trials = dict(zip(centres, tried, strict=True))
    by_case = []
    for case, rows in zip(cases, real.transpose(0, 2, 1).tolist(), strict=True):
        ground = [case.modulus_kn_m3] if isinstance(case, SpringCase) else []
        by_case.append([Forces(case.name, case.term, *(row + ground)) for row in rows])

    places = []
    for (at, start, end, item), forces in zip(stretches, zip(*by_case, strict=True), strict=True):
        name, opening = (item.name, item.row) if item else (plan.span_names[at], None)
        section = _section(plan.spans[at], opening, values)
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
        for face in FACES:
            worst = max(items, key=attrgetter(f"{face}_knm"))
            checks.append(
                Check(face, worst, getattr(worst, f"{face}_knm"), allowable_moment_knm(section, face, stresses))
            )
        alphas, allowed = allowable_shear_kn(section, np.array([item.shear_span_mm for item in items]), stresses)
        at = int(([item.shear_kn for item in items] / allowed).argmax())
        checks.append(Check("shear", items[at], items[at].shear_kn, float(allowed[at]), float(alphas[at])))
    return tuple(checks)


def _needs(section: Section, forces: Sequence[Forces], values: Values) -> tuple[tuple[Kind, Need], ...]:
    """For strength alone, in the size of bar that is already there."""
    needs: list[tuple[Kind, Need]] = []
    for face in FACES:
        steel, moments = section.steel(face), [(getattr(item, f"{face}_knm"), item.term) for item in forces]
        worst = {term: moment for moment, term in sorted(moments) if moment >= NO_FORCE}
        areas = [needed_area_mm2(section, face, moment, values.allowables[term]) for term, moment in worst.items()]
        area = max(areas, default=0)
        most = values.rule("greatest_tension_ratio") * section.width_mm * steel.effective_depth_mm
        if area == 0 or area > max(most, steel.area_mm2):
            needs.append((face, Need(area and math.inf)))
            continue
        one = max((Bars(1, bars.size) for bars in steel.bars), key=values.area_mm2, default=Bars(1, _USUAL_BAR))
        needs.append((face, Need(area, Bars(math.ceil(area / values.area_mm2(one)), one.size))))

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
    changes = np.flatnonzero(np.diff(is_safe, prepend=False, append=False)).reshape(-1, 2)
    return tuple((float(centres[first]), float(centres[after - 1])) for first, after in changes)

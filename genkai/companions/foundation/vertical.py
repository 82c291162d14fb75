"""The vertical case (鉛直荷重時): the ground presses up, and the columns are the supports."""

from dataclasses import dataclass

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Beam
from genkai.companions.foundation.beam_rows import Span
from genkai.companions.foundation.diagram import Loading, Point, polyline
from genkai.companions.foundation.load_rows import Load, PointLoad, Pressure, Trapezoid, Triangle
from genkai.companions.foundation.plan import LinePlan
from genkai.companions.foundation.sill import DEAD, LIVE, SNOW, Standing
from genkai.companions.foundation.values import Values

_ROUNDING = 0.02
"""By how much three typed equivalents may disagree and still describe one load."""


@dataclass(frozen=True, eq=False)
class Gravity:
    """A line's loads, with the snow apart."""

    permanent: Loading
    snow: Loading

    def with_snow(self, share: float) -> Loading:
        return self.permanent + self.snow * share


def beam_of(plan: LinePlan) -> Beam:
    """Openings are left out of the stiffness, as in the hand method."""
    inertias = [span.width_mm * span.depth_mm**3 / 12e12 for span in plan.spans]
    return Beam(np.array(plan.positions_mm) / 1000, np.array(inertias), plan.supports)


def own_weights(plan: LinePlan, beam: Beam, values: Values) -> tuple[Array, Array]:
    """In each node's zone, in kN: the beam less its openings, and the footing."""
    density = values.rule("concrete_unit_weight")
    web, footing = np.zeros(len(beam.nodes)), np.zeros(len(beam.nodes))
    for at, span in enumerate(plan.spans):
        lengths = beam.overlaps(beam.nodes[at], beam.nodes[at + 1])
        web += lengths * density * span.width_mm * span.depth_mm / 1e6
        footing += lengths * span.footing_kn_m
    for opening in plan.openings:
        row, centre = opening.row, beam.nodes[opening.span] + opening.row.centre_mm / 1000
        lengths = beam.overlaps(centre - row.width_mm / 2000, centre + row.width_mm / 2000)
        web -= lengths * density * plan.spans[opening.span].width_mm * row.height_mm / 1e6
    return web, footing


def gravity_loads(plan: LinePlan, beam: Beam, standing: Standing, crossed: Loading, values: Values) -> Gravity:
    """``crossed`` is the line's share of the loads at its crossings. The grillage applies those itself."""
    permanent = Loading(points=tuple(Point(x, -loads[DEAD] - loads[LIVE]) for _, x, loads in standing.between))
    snow = Loading(points=tuple(Point(x, -loads[SNOW]) for _, x, loads in standing.between if loads[SNOW]))
    nodes = beam.nodes.tolist()
    typed = sum((_shaped(load, nodes[at], nodes[at + 1]) for at, load in plan.loads), Loading())
    permanent += typed
    if not plan.has_given_pressure:
        forces = standing.carried[:, DEAD] + standing.carried[:, LIVE] + own_weights(plan, beam, values)[0]
        for x, force in (typed + crossed).points:  # the ground must carry what presses down between the nodes too
            forces += beam.levers(x) * max(-force, 0)
        return Gravity(permanent + _spread(beam, forces), snow + _spread(beam, standing.carried[:, SNOW]))
    for at, span in enumerate(plan.spans):
        permanent += _from_equivalents(span, nodes[at], nodes[at + 1])
        snow += _uniform(nodes[at], nodes[at + 1]) * (span.snow_kn_m or 0)
    return Gravity(permanent, snow)


def has_odd_equivalents(span: Span) -> bool:
    """Whether no upward load at all has this w, wA and wB. Those of two point loads set the bounds."""
    w, midspan, fixed_end = _equivalents(span)
    if w == 0:
        return bool(midspan or fixed_end)
    low, high = 0.75 * midspan, 1.5 * midspan * (1 - midspan / (4 * w))
    return not low * (1 - _ROUNDING) <= fixed_end <= high * (1 + _ROUNDING)


def _equivalents(span: Span) -> tuple[float, float, float]:
    """w, wA and wB. One that is missing is that of a uniform load with a triangle on it."""
    w, midspan, fixed_end = span.load_kn_m or 0, span.midspan_load_kn_m, span.fixed_end_load_kn_m
    if midspan is None:
        midspan = w if fixed_end is None else w + (fixed_end - w) * 4 / 3
    return w, midspan, w + (midspan - w) * 3 / 4 if fixed_end is None else fixed_end


def _from_equivalents(span: Span, start: float, end: float) -> Loading:
    """The forces at an opening need a load's shape, so one is found that has exactly these equivalents.

    It is a mix of what slabs give. For a peak of 1, (w, wA, wB) is (1, 1, 1) for a uniform load, (1/2, 2/3, 5/8) for
    a triangle, and (1/2, 1/2, 17/32) for two triangles side by side.
    """
    w, midspan, fixed_end = _equivalents(span)
    if w == midspan == fixed_end:
        return _uniform(start, end) * w
    single = 6 * (midspan - w)
    twin = 32 * (fixed_end - w - single / 8)
    base = w - (single + twin) / 2
    shape = (0, single / 2 + twin, single, single / 2 + twin, 0)
    return polyline(*((start + (end - start) * step / 4, base + rise) for step, rise in enumerate(shape)))


def _shaped(load: Load, origin: float, span_end: float) -> Loading:
    if isinstance(load, PointLoad):
        return Loading(points=(Point(origin + load.position_mm / 1000, upward(load.force_kn, load.sense)),))
    assert isinstance(load, Pressure)
    start, end = origin + load.from_mm / 1000, span_end if load.to_mm is None else origin + load.to_mm / 1000
    peak = load.peak_kn_m
    if isinstance(load, Triangle):
        apex = (start + end) / 2 if load.apex_mm is None else origin + load.apex_mm / 1000
        return polyline((start, 0), (apex, peak), (end, 0))
    ramp = load.ramp_mm / 1000 if isinstance(load, Trapezoid) else 0
    return polyline((start, 0), (start + ramp, peak), (end - ramp, peak), (end, 0))


def upward(force: float, sense: str | None) -> float:
    return force if sense == "up" else -force


def _uniform(start: float, end: float) -> Loading:
    return polyline((start, 1), (end, 1))


def _spread(beam: Beam, forces: Array) -> Loading:
    """The ground answers each node's force evenly over its zone."""
    zones = zip(beam.zones[beam.held].tolist(), forces[beam.held].tolist(), strict=True)
    return sum((_uniform(start, end) * (force / (end - start)) for (start, end), force in zones), Loading())

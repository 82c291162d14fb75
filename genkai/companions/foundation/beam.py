"""A continuous beam on rigid supports, solved exactly or by moment distribution (固定モーメント法).

A bay runs from one support to the next. It may hold several spans of different sections, as where a column lifts.
End moments follow the distribution table: +M at a member's start and −M at its end.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.diagram import SAME_PLACE, Diagram, Loading, quadrature


@dataclass(frozen=True, eq=False)
class Beam:
    nodes: Array
    """Their positions in m."""
    inertias: Array
    """Of each span in m⁴. One concrete serves for all, so Young's modulus cancels."""
    supports: tuple[str, ...]
    """At each node: pinned, fixed or free."""

    @cached_property
    def held(self) -> list[int]:
        return [at for at, support in enumerate(self.supports) if support != "free"]

    @property
    def is_stable(self) -> bool:
        return len(self.held) > 1 or "fixed" in self.supports

    @cached_property
    def zones(self) -> Array:
        """The stretch that each node serves: halfway to the next supports, or to the tip. A free node has none."""
        places = self.nodes[self.held]
        edges = np.concatenate([self.nodes[:1], (places[:-1] + places[1:]) / 2, self.nodes[-1:]])
        zones = np.zeros((len(self.nodes), 2))
        zones[self.held] = np.column_stack([edges[:-1], edges[1:]])
        return zones

    def overlaps(self, start: float, end: float) -> Array:
        """How much of this stretch lies in each node's zone."""
        inside = self.zones.clip(start, end)
        return np.diff(inside).ravel()

    def levers(self, x: float) -> Array:
        """Each node's share of a load at ``x``, by simple spans. One on an overhang goes to its root."""
        shares = np.zeros(len(self.nodes))
        shares[self.held] = [np.interp(x, self.nodes[self.held], unit) for unit in np.eye(len(self.held))]
        return shares

    @cached_property
    def members(self) -> list[tuple[int, int]]:
        """The end nodes of each bay and overhang."""
        return list(pairwise(sorted({0, *self.held, len(self.nodes) - 1})))

    @cached_property
    def member_edges(self) -> Array:
        return self.nodes[[0, *(end for _, end in self.members)]]

    def inertia_at(self, x: Array) -> Array:
        return self.inertias[self.nodes[1:-1].searchsorted(x)]

    def work(self, first: Diagram, second: Diagram) -> float:
        """∫ M·m / I dx: with m from a unit load, E times the deflection under it."""
        x, weights = quadrature(first.breaks, second.breaks)
        return float(np.sum(weights * first.forces(x)[0] * second.forces(x)[0] / self.inertia_at(x)))


@dataclass(frozen=True, eq=False)
class Distribution:
    """The table, with one row of two ends for each member."""

    stiffness_ratios: Array
    factors: Array
    carry_over: Array
    """The share of what is distributed at this end that reaches the other."""
    steps: tuple[tuple[str, Array], ...]
    """FEM, D1, C1, D2, … ending on a distribution, so that every joint balances."""

    @property
    def totals(self) -> Array:
        totals: Array = np.sum([moments for _, moments in self.steps], axis=0)
        return totals


@dataclass(frozen=True, eq=False)
class Solution:
    beam: Beam
    loading: Loading
    diagram: Diagram
    exact: Diagram
    """What the distribution converges to; without one, the diagram itself."""
    distribution: Distribution | None = None

    @property
    def converged(self) -> "Solution":
        return Solution(self.beam, self.loading, self.exact, self.exact)

    @property
    def reactions(self) -> Array:
        """The force with which each node's column presses down."""
        nodes = self.beam.nodes
        shears = self.diagram.end_shears(nodes)
        after, before = np.append(shears[:, 0], 0), np.append(0, shears[:, 1])
        points = self.loading.points
        direct = [sum(force for at, force in points if abs(at - x) <= SAME_PLACE) for x in nodes.tolist()]
        return np.where(np.array(self.beam.supports) == "free", 0, before + direct - after)


@dataclass(frozen=True)
class SpanTerms:
    """One span's load as the hand method lists it. Uneven loads differ at the two ends."""

    length: float
    fixed_end: tuple[float, float]
    """C, as M at each end."""
    midspan: float
    """M0, with simple supports."""
    shears: tuple[float, float]
    """Q0, with simple supports."""

    @property
    def equivalents(self) -> tuple[float, float, float]:
        """w, wA and wB: the uniform loads that give the same total, M0 and greater C."""
        square = self.length**2
        w = (self.shears[1] - self.shears[0]) / self.length
        return w, -8 * self.midspan / square, 12 * max(self.fixed_end, key=abs) / square


def span_terms(beam: Beam, loading: Loading) -> list[SpanTerms]:
    nodes = beam.nodes
    apart = Beam(nodes, beam.inertias, ("pinned",) * len(nodes))
    simple = _with_end_moments(Diagram.unsupported(loading, nodes), nodes, np.zeros((len(nodes) - 1, 2)))
    fixed_end = _member_constants(apart, simple, nodes)[1] * (1, -1)
    midspan = simple.forces((nodes[:-1] + nodes[1:]) / 2)[0]
    rows = np.column_stack([np.diff(nodes), fixed_end, midspan, simple.end_shears(nodes)]).tolist()
    return [SpanTerms(row[0], (row[1], row[2]), row[3], (row[4], row[5])) for row in rows]


def solve(beam: Beam, loading: Loading, cycles: int | None = None) -> Solution:
    """Exactly, or by that many ``cycles`` of distribution."""
    free = Diagram.unsupported(loading, beam.nodes)
    edges = beam.member_edges
    simple = _with_end_moments(free, edges, _determinate_moments(beam, free, loading.total))
    stiffness, fixed_end = _member_constants(beam, simple, edges)
    exact = _with_end_moments(free, edges, _exact(beam, stiffness, fixed_end) * (1, -1))
    if cycles is None:
        return Solution(beam, loading, exact, exact)
    table = _distribute(beam, stiffness, fixed_end, cycles)
    return Solution(beam, loading, _with_end_moments(free, edges, table.totals * (1, -1)), exact, table)


def _determinate_moments(beam: Beam, free: Diagram, total: float) -> Array:
    """M at both ends of each member if every bay were simply supported: zero but at an overhang's root."""
    moments = np.zeros((len(beam.members), 2))
    if "free" not in (beam.supports[0], beam.supports[-1]):
        return moments
    first, last, tip = beam.nodes[[beam.held[0], beam.held[-1], -1]]
    at_first, at_last, at_tip = free.forces([first, last, tip])[0]
    if beam.supports[0] == "free":
        moments[0, 1] = at_first
    if beam.supports[-1] == "free":
        moments[-1, 0] = at_last - at_tip + total * (tip - last)
    return moments


def _with_end_moments(free: Diagram, edges: Array, moments: Array) -> Diagram:
    """Statics: in each member, the straight line that brings M to these values at its ends."""
    at_edges = free.forces(edges)[0]
    at_start, at_end = moments[:, 0] - at_edges[:-1], moments[:, 1] - at_edges[1:]
    member = edges[1:-1].searchsorted(free.breaks[:-1] + SAME_PLACE)
    slopes = ((at_end - at_start) / (edges[1:] - edges[:-1]))[member]
    return free.plus_lines(at_start[member] + slopes * (free.breaks[:-1] - edges[member]), slopes)


def _member_constants(beam: Beam, simple: Diagram, edges: Array) -> tuple[Array, Array]:
    """Each member's 2 × 2 rotational stiffness and its fixed-end moments, from its flexibility."""
    x, weights = quadrature(simple.breaks)
    member = edges[1:-1].searchsorted(x)
    along = (x - edges[member]) / (edges[1:] - edges[:-1])[member]
    units = np.array([1 - along, -along]).T  # M under a unit moment at either end
    weighted = units * (weights / beam.inertia_at(x))[:, None]
    flexibility, rotations = np.zeros((len(edges) - 1, 2, 2)), np.zeros((len(edges) - 1, 2))
    np.add.at(flexibility, member, weighted[:, :, None] * units[:, None, :])
    np.add.at(rotations, member, weighted * simple.forces(x)[0][:, None])
    stiffness = np.linalg.inv(flexibility).astype(np.float64)
    fixed_end = -np.einsum("mij,mj->mi", stiffness, rotations)
    if beam.supports[0] == "free":  # an overhang takes no share, and statics gives its moment
        stiffness[0], fixed_end[0] = 0, (0, -simple.forces(edges[1], before=True)[0])
    if beam.supports[-1] == "free":
        stiffness[-1], fixed_end[-1] = 0, (simple.forces(edges[-2])[0], 0)
    return stiffness, fixed_end


def _turning_joints(beam: Beam) -> list[bool]:
    return [beam.supports[at] == "pinned" for at in (0, *(end for _, end in beam.members))]


def _at_joints(ends: Array) -> Array:
    sums = np.zeros(len(ends) + 1)
    sums[:-1] += ends[:, 0]
    sums[1:] += ends[:, 1]
    return sums


def _at_ends(joints: Array) -> Array:
    return np.array([joints[:-1], joints[1:]]).T


def _exact(beam: Beam, stiffness: Array, fixed_end: Array) -> Array:
    """The slope-deflection equations (たわみ角法)."""
    coupling = stiffness[:, 0, 1]
    matrix = np.diag(_at_joints(stiffness.diagonal(axis1=1, axis2=2))) + np.diag(coupling, 1) + np.diag(coupling, -1)
    turns = np.flatnonzero(_turning_joints(beam))
    angles = np.zeros(len(matrix))
    angles[turns] = np.linalg.solve(matrix[turns[:, None], turns], -_at_joints(fixed_end)[turns])
    ends: Array = fixed_end + np.einsum("mij,mj->mi", stiffness, _at_ends(angles))
    return ends


def _distribute(beam: Beam, stiffness: Array, fixed_end: Array, cycles: int) -> Distribution:
    """All joints are released together, and a pinned end like any other joint."""
    own = stiffness.diagonal(axis1=1, axis2=2)
    divisor = np.where(own > 0, own, 1)
    shares = np.divide(own, _at_ends(_at_joints(own)), out=np.zeros_like(own), where=own > 0)
    factors = shares * _at_ends(np.array(_turning_joints(beam), dtype=float))
    carry_over = stiffness[:, 0, 1, None] / divisor
    steps = [("FEM", fixed_end)]
    for cycle in range(1, cycles + 1):
        if cycle > 1:
            steps.append((f"C{cycle - 1}", (steps[-1][1] * carry_over)[:, ::-1]))
        steps.append((f"D{cycle}", -factors * _at_ends(_at_joints(steps[-1][1]))))
    return Distribution(own / (own.max() or 1), factors, carry_over, tuple(steps))

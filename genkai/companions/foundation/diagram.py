"""Loads along a beam, and the moment and shear that they cause. Lengths are in m and forces in kN.

Loads are positive upwards, as the ground pushes. M is positive with the bottom face in tension, and Q = dM/dx.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from genkai.common.units import Array

SAME_PLACE = 1e-8
_INWARDS = np.array([[SAME_PLACE], [-SAME_PLACE]])
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


class Strip(NamedTuple):
    """A distributed load that varies linearly."""

    start: float
    end: float
    at_start: float
    at_end: float

    def at(self, x: float) -> float:
        return self.at_start + (self.at_end - self.at_start) * (x - self.start) / (self.end - self.start)


class Point(NamedTuple):
    at: float
    force: float


@dataclass(frozen=True)
class Loading:
    strips: tuple[Strip, ...] = ()
    points: tuple[Point, ...] = ()

    def __add__(self, other: "Loading") -> "Loading":
        return Loading(self.strips + other.strips, self.points + other.points)

    def __mul__(self, factor: float) -> "Loading":
        if factor == 0:
            return Loading()
        strips = tuple(Strip(start, end, factor * first, factor * last) for start, end, first, last in self.strips)
        return Loading(strips, tuple(Point(at, factor * force) for at, force in self.points))

    @property
    def total(self) -> float:
        spread = sum((end - start) * (first + last) / 2 for start, end, first, last in self.strips)
        return spread + sum(force for _, force in self.points)

    def pressure_within(self, start: float, end: float) -> "Loading":
        """The distributed loads alone, cut to this stretch."""
        cut = ((strip, max(strip.start, start), min(strip.end, end)) for strip in self.strips)
        return Loading(tuple(Strip(a, b, strip.at(a), strip.at(b)) for strip, a, b in cut if b - a > SAME_PLACE))


def polyline(*corners: tuple[float, float]) -> Loading:
    """A distributed load through these (position, intensity) corners."""
    pairs = pairwise(corners)
    return Loading(tuple(Strip(a, b, first, last) for (a, first), (b, last) in pairs if b - a > SAME_PLACE))


class Extremes(NamedTuple):
    """The worst forces in each of some stretches, as magnitudes."""

    bottom: Array
    top: Array
    shear: Array


@dataclass(frozen=True, eq=False)
class Diagram:
    """M as a cubic between each two breaks: ``terms[i]`` are its coefficients in x − ``breaks[i]``, lowest first."""

    breaks: Array
    terms: Array

    @classmethod
    def unsupported(cls, loading: Loading, nodes: Array) -> "Diagram":
        """The moment of the loads to the left of each point. Supports add straight lines to it."""
        places = [x for strip in loading.strips for x in strip[:2]] + [point.at for point in loading.points]
        breaks = _distinct(np.concatenate([nodes, places]))
        starts, lengths = breaks[:-1], _steps(breaks)
        load, slope, jumps = np.zeros(len(starts)), np.zeros(len(starts)), np.zeros(len(breaks))
        if loading.strips:
            start, end, first, last = np.array(list(zip(*loading.strips, strict=True)))[:, :, None]
            covers = (start < starts + lengths / 2) & (starts + lengths / 2 < end)
            rise = (last - first) / (end - start)
            load, slope = (covers * (first + rise * (starts - start))).sum(axis=0), (covers * rise).sum(axis=0)
        if loading.points:
            at, force = np.array(list(zip(*loading.points, strict=True)))
            jumps = np.bincount(np.abs(breaks - at[:, None]).argmin(axis=1), force, len(breaks)).astype(float)
        shear = jumps[:-1].cumsum() + _before(lengths * (load + slope * lengths / 2))
        moment = _before(lengths * (shear + lengths * (load / 2 + slope * lengths / 6)))
        return cls(breaks, np.array([moment, shear, load / 2, slope / 6]).T)

    @classmethod
    def stepped(cls, edges: Array, loads: Array) -> "Diagram":
        """As ``unsupported``, for a load that is uniform between each two edges."""
        lengths = _steps(edges)
        shear = _before(lengths * loads)
        return cls(edges, np.array([_before(lengths * (shear + lengths * loads / 2)), shear, loads / 2, 0 * loads]).T)

    def __add__(self, other: "Diagram") -> "Diagram":
        if len(self.breaks) == len(other.breaks) and (self.breaks == other.breaks).all():
            return Diagram(self.breaks, self.terms + other.terms)
        breaks = _distinct(np.concatenate([self.breaks, other.breaks]))
        return Diagram(breaks, self._terms_at(breaks[:-1]) + other._terms_at(breaks[:-1]))

    def __mul__(self, factor: float) -> "Diagram":
        return Diagram(self.breaks, self.terms * factor)

    def plus_lines(self, values: Array, slopes: Array) -> "Diagram":
        """With a straight line added in each piece, given by its value at the piece's start."""
        terms = self.terms.copy("K")
        terms[:, 0] += values
        terms[:, 1] += slopes
        return Diagram(self.breaks, terms)

    def forces(self, x: ArrayLike, *, before: bool = False) -> tuple[Array, Array]:
        """M and Q just after each x, or just ``before`` it."""
        x = np.asarray(x, dtype=float)
        piece = self._piece(x, before)
        return self._evaluate(piece, x - self.breaks[piece])

    def end_shears(self, nodes: Array) -> Array:
        """Q at the start and at the end of each span."""
        return np.array([self.forces(nodes[:-1])[1], self.forces(nodes[1:], before=True)[1]]).T

    def extremes(self, starts: Array, ends: Array) -> Extremes:
        _, moments, shears = self.peaks
        moment, shear, within = self._search(starts, ends)
        return Extremes(within(moment, moments), within(-moment, -moments), within(np.abs(shear), np.abs(shears)))

    def greatest_shears(self, starts: Array, ends: Array) -> Array:
        _, shear, within = self._search(starts, ends)
        return within(np.abs(shear), np.abs(self.peaks[2]))

    def _search(self, starts: Array, ends: Array) -> tuple[Array, Array, Callable[[Array, Array], Array]]:
        """M and Q at both ends of each stretch, and how to get a value's greatest from those and the peaks between."""
        x, places = self.peaks[0], np.array([starts, ends])
        inner = places + _INWARDS
        first, after = x[:-1].searchsorted(inner[0], "right"), x[:-1].searchsorted(inner[1])
        bounds, has_peak = np.array([first, after]).T.ravel(), first < after

        def within(at_ends: Array, at_peaks: Array) -> Array:
            inside = np.maximum.reduceat(at_peaks, bounds)[::2] * has_peak
            greatest: Array = np.maximum(np.maximum(*at_ends), np.maximum(inside, 0)) + 0.0
            return greatest

        pieces = self.breaks[1:-1].searchsorted(inner)
        return *self._evaluate(pieces, places - self.breaks[pieces]), within

    def outline(self, steps: int = 16) -> tuple[Array, Array, Array]:
        """x, M and Q for drawing, with both sides of each jump."""
        offsets = _steps(self.breaks)[:, None] * np.linspace(0, 1, steps + 1)
        piece = np.repeat(np.arange(len(offsets)), steps + 1)
        return (self.breaks[piece] + offsets.ravel(), *self._evaluate(piece, offsets.ravel()))

    @cached_property
    def peaks(self) -> tuple[Array, Array, Array]:
        """x, M and Q in order, wherever one may be greatest: both sides of a break, and where Q or the load is zero."""
        lengths = _steps(self.breaks)
        c, b, a = self.terms[:, 1], 2 * self.terms[:, 2], 3 * self.terms[:, 3]
        with np.errstate(all="ignore"):
            half = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2  # this form holds as a goes to 0
            offsets = np.array([0 * lengths, lengths, half / a, c / half, -b / (2 * a)])
        row, piece = np.nonzero((offsets >= 0) & (offsets <= lengths))
        t = offsets[row, piece]
        x = self.breaks[piece] + t
        order = x.argsort(kind="stable")
        return (x[order], *self._evaluate(piece[order], t[order]))

    def _piece(self, x: Array, before: bool = False) -> NDArray[np.intp]:
        return self.breaks[1:-1].searchsorted(x + (-SAME_PLACE if before else SAME_PLACE))

    def _evaluate(self, piece: NDArray[np.intp], t: Array) -> tuple[Array, Array]:
        c0, c1, c2, c3 = self.terms.T.take(piece, axis=1)
        return c0 + t * (c1 + t * (c2 + t * c3)), c1 + t * (2 * c2 + 3 * t * c3)

    def _terms_at(self, starts: Array) -> Array:
        piece = self._piece(starts)
        t, (c2, c3) = starts - self.breaks[piece], self.terms.T[2:].take(piece, axis=1)
        return np.array([*self._evaluate(piece, t), c2 + 3 * t * c3, c3]).T


def quadrature(*breaks: Array) -> tuple[Array, Array]:
    """Points and weights that integrate exactly whatever is at most a quintic between these breaks."""
    edges = _distinct(np.concatenate(breaks))
    halves = _steps(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + _GAUSS_POINTS)).ravel(), (halves * _GAUSS_WEIGHTS).ravel()


def _distinct(places: Array) -> Array:
    ordered = np.sort(places)
    kept: Array = ordered[np.concatenate([[True], _steps(ordered) > SAME_PLACE])]
    return kept


def _steps(places: Array) -> Array:
    """As ``np.diff``, whose checks take longer than the work on arrays this short."""
    return places[1:] - places[:-1]


def _before(steps: Array) -> Array:
    sums: Array = np.concatenate([[0], steps[:-1].cumsum()])
    return sums

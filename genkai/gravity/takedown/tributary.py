"""Divides an outline among its supports (負担領域).

Here u runs along the joists and v across them. Supports across the joists, and posts, gather into lines of
constant u. Each joist goes to the lines that it crosses, up to the middle of each span, and each line is shared by
its supports up to the middle of each gap. Supports beside the joists first take a strip. The outline is swept in
slabs of v within which none of this changes, so the rectangles tile it by construction.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np

from genkai.common.units import Array
from genkai.gravity.takedown.line import IN_LINE_MM, NEAR_MM, NOISE_MM, Bearing, Seat, bearings, borders, gather
from genkai.house.framing import Point

_T = TypeVar("_T")
_Run: TypeAlias = tuple[float, float, Any]
"""Part of a joist, and what takes it."""
_Length: TypeAlias = tuple[float, float, Array]
"""A joist between two notches, and the stretches that carry it."""

Reach: TypeAlias = Literal["open", "purlin", "own", "none"]
"""How far along its line a support acts: up to a member beside the joists; up to the outline; over its own length;
or only where the joists would otherwise hang free."""


class Support(NamedTuple, Generic[_T]):
    """It lies at ``line`` on one axis, and runs from ``lo`` to ``hi`` on the other."""

    line: float
    lo: float
    hi: float
    rank: int
    holder: _T
    reach: Reach = "open"
    slack: float = 0.0
    """Half the width of the diagonal or out-of-square member that it stands for."""


class Line(Generic[_T]):
    """The supports in one line. ``is_parted`` tells where a gap between two of them is no span."""

    def __init__(self, at: float, found: Sequence[Bearing[Support[_T]]], is_parted: Callable[[float], bool]) -> None:
        self.at = at
        self._limits: list[float] = []
        self._runs: list[tuple[list[float], list[Bearing[Support[_T]]]]] = [([], [])]
        for bearing in found:
            before = self._runs[-1][0]
            if before and bearing.lo > before[-1] and is_parted(middle := (before[-1] + bearing.lo) / 2):
                self._limits.append(middle)
                self._runs.append(([], []))
            for end in sorted({bearing.lo, bearing.hi}):
                self._runs[-1][0].append(end)
                self._runs[-1][1].append(bearing)
        self.stations = sorted([*(end for ends, _ in self._runs for end in ends), *self._limits])

    def near(self, place: float) -> tuple[list[float], list[Bearing[Support[_T]]]]:
        """The ends of the supports that a load here can reach, and the bearing at each."""
        return self._runs[bisect_right(self._limits, place)]


class Tile(NamedTuple, Generic[_T]):
    u0: float
    v0: float
    u1: float
    v1: float
    owner: _T


def divide(
    corners: Sequence[Point],
    across: Sequence[Support[_T]],
    beside: Sequence[Support[_T]],
    stops: Sequence[Support[_T]],
    pitch: float,
    is_outside: Callable[[float, float], bool],
) -> tuple[list[Tile[list[_T]]], list[Tile[tuple[tuple[Line[_T], ...], bool]]]]:
    """Two sets of rectangles that each cover the outline once: by their holders, and by the lines that their joists
    span between, with whether they are a strip. ``stops`` lie beside the joists and end the reach of those across.
    """
    edges = np.array([(*a, *b) for a, b in pairwise([*corners, corners[0]])])
    (u_min, v_min), (u_max, v_max) = edges[:, :2].min(axis=0).tolist(), edges[:, :2].max(axis=0).tolist()
    owners: list[list[_T]] = []
    stretches = np.array(list(_stretches(across, stops, edges, owners)))
    strips = np.array(list(_strips(beside, across, edges, owners)) if pitch else []).reshape(-1, 4)
    lines = {u: Line(u, found, partial(is_outside, u)) for u, found in _lines(across, IN_LINE_MM)}
    under = [Line(v, [one], lambda _: False) for v, found in _lines(beside if pitch else [], NEAR_MM) for one in found]
    strip_lines = dict(zip(map(int, strips[:, 3]), under, strict=True))
    rows = sorted(set(strips[:, 0].tolist()))
    cuts = {*edges[:, 1].tolist(), *stretches[:, _FROM].tolist()}
    cuts |= {row + side * pitch / 2 for row in rows for side in (-1, 1)}
    cuts |= {
        (row + other) / 2 for row in rows for other in rows[bisect_right(rows, row) : bisect_left(rows, row + pitch)]
    }

    by_holder, by_span = [], []
    for v0, v1 in pairwise([v_min, *sorted(v for v in cuts if v_min < v < v_max), v_max]):
        if v1 - v0 > NOISE_MM:
            v = (v0 + v1) / 2
            joist, near = list(_joist(stretches, edges, v)), strips[np.abs(strips[:, 0] - v) < pitch / 2]
            by_holder.append((v0, _with_strips(*_by_holder(joist), near, v, (u_min, u_max))))
            by_span.append((v0, _with_strips(*_by_span(joist), near, v, (u_min, u_max))))

    def carriers(key: int | tuple[float, ...]) -> tuple[tuple[Line[_T], ...], bool]:
        return ((strip_lines[key],), True) if isinstance(key, int) else (tuple(lines[u] for u in key), False)

    return list(_joined(by_holder, v_max, owners.__getitem__)), list(_joined(by_span, v_max, carriers))


def _joined(slabs: list[tuple[float, list[_Run]]], v_max: float, owner: Callable[[Any], _T]) -> Iterator[Tile[_T]]:
    """A run that goes on unchanged through several slabs is one rectangle."""
    begun: dict[_Run, float] = {}
    for v, runs in [*slabs, (v_max, [])]:
        still = {run: begun.pop(run, v) for run in runs}
        yield from (Tile(u0, start, u1, v, owner(key)) for (u0, u1, key), start in begun.items())
        begun = still


def _lines(supports: Sequence[Support[_T]], near: float) -> Iterator[tuple[float, list[Bearing[Support[_T]]]]]:
    at = gather((support.line for support in supports), near)
    seats: dict[float, list[Seat[Support[_T]]]] = {}
    for support in supports:
        seats.setdefault(at[support.line], []).append(Seat(support.lo, support.hi, support.rank, support))
    return ((line, bearings(seats[line])) for line in sorted(seats))


def _crossings(edges: Array, axis: int, at: float) -> list[float]:
    """Where the line ``axis`` = ``at`` meets the outline, a corner that it only grazes included."""
    found = []
    for a0, b0, a1, b1 in edges[:, [axis, 1 - axis, 2 + axis, 3 - axis]].tolist():
        if abs(a1 - a0) > NEAR_MM and min(a0, a1) - NEAR_MM <= at <= max(a0, a1) + NEAR_MM:
            found.append(b0 + (b1 - b0) * min(1, max(0, (at - a0) / (a1 - a0))))
    return sorted(found)


def _touching(supports: Array, at: float) -> list[float]:
    """The lines of the supports, given as rows of line, lo and hi, that reach ``at``."""
    return sorted(supports[(supports[:, 1] <= at + NEAR_MM) & (supports[:, 2] >= at - NEAR_MM), 0].tolist())


def _before(ordered: Sequence[float], at: float) -> float:
    return ordered[index - 1] if (index := bisect_right(ordered, at)) else -math.inf


def _after(ordered: Sequence[float], at: float) -> float:
    return ordered[index] if (index := bisect_left(ordered, at)) < len(ordered) else math.inf


# A stretch of a line: its u, its extent in v, its support's own extent, and what kind of stretch it is.
_U, _FROM, _TO, _LO, _HI, _IS_FIRM, _IS_BRIDGED, _IS_OWN, _SLACK, _OWNER = range(10)


def _stretches(
    across: Sequence[Support[_T]], stops: Sequence[Support[_T]], edges: Array, owners: list[list[_T]]
) -> Iterator[tuple[float, ...]]:
    """Every line, cut wherever its owner changes or a support's reach ends. Within reach it is firm."""
    # A stop with no support beyond it is the outer wall, past which the lines run on under the overhang.
    low, high = min(support.lo for support in across), max(support.hi for support in across)
    inner = np.array([stop[:3] for stop in stops if low + IN_LINE_MM < stop.line < high - IN_LINE_MM]).reshape(-1, 3)
    for u, found in _lines(across, IN_LINE_MM):
        outline = _crossings(edges, 0, u)
        ends = {"purlin": outline, "open": sorted(outline + _touching(inner, u))}
        firm: list[list[float]] = []
        for lo, hi in sorted(span for bearing in found for span in _reaches(bearing, ends)):
            if firm and lo <= firm[-1][1] + NOISE_MM:
                firm[-1][1] = max(firm[-1][1], hi)
            else:
                firm.append([lo, hi])
        changes = [end for span in firm for end in span]
        for bearing, (lo, hi) in zip(found, pairwise(borders(found)), strict=True):
            owners.append([support.holder for support in bearing.holders])
            is_own = all(support.reach == "own" for support in bearing.holders)
            slack = max(support.slack + abs(support.line - u) for support in bearing.holders)
            first = bisect_right(changes, lo)
            for index, (a, b) in enumerate(pairwise([lo, *changes[first : bisect_left(changes, hi)], hi]), first):
                is_bridged = found[0].lo <= a and b <= found[-1].hi
                yield u, a, b, bearing.lo, bearing.hi, index % 2, is_bridged, is_own, slack, len(owners) - 1


def _reaches(bearing: Bearing[Support[_T]], ends: dict[str, list[float]]) -> Iterator[tuple[float, float]]:
    lo, hi = bearing.lo, bearing.hi
    margin = NEAR_MM if hi > lo else -NEAR_MM  # a post on an edge reaches both ways; a wall that ends there stops
    for reach in {support.reach for support in bearing.holders}:
        if reach in ends:
            yield min(lo, _before(ends[reach], lo + margin)), max(hi, _after(ends[reach], hi - margin))
        elif reach == "own":
            yield lo, hi


def _strips(
    beside: Sequence[Support[_T]], across: Sequence[Support[_T]], edges: Array, owners: list[list[_T]]
) -> Iterator[tuple[float, float, float, int]]:
    """Rows of v, the extent in u, and the owner. A strip runs halfway to the next support, or else to the edge."""
    others = np.array([support[:3] for support in across])
    for v, found in _lines(beside, NEAR_MM):
        crossing, outline = _touching(others, v), _crossings(edges, 1, v)
        for index, (lo, hi, holders) in enumerate(found):
            left = max(_before(crossing, lo + NEAR_MM), found[index - 1].hi if index else -math.inf)
            right = min(_after(crossing, hi - NEAR_MM), found[index + 1].lo if index + 1 < len(found) else math.inf)
            left_edge, right_edge = _before(outline, lo + NEAR_MM), _after(outline, hi - NEAR_MM)
            start = left_edge if left_edge > left + NEAR_MM else (left + lo) / 2
            end = right_edge if right_edge < right - NEAR_MM else (right + hi) / 2
            owners.append([support.holder for support in holders])
            yield v, min(lo, start), max(hi, end), len(owners) - 1


def _joist(stretches: Array, edges: Array, v: float) -> Iterator[_Length]:
    """The joist at ``v``. A notch in the outline parts it in two."""
    here = stretches[(stretches[:, _FROM] <= v) & (v < stretches[:, _TO])]
    cut = sorted(u0 + (u1 - u0) * (v - v0) / (v1 - v0) for u0, v0, u1, v1 in edges.tolist() if (v0 < v) != (v1 < v))
    notches = [-math.inf, *((a + b) / 2 for a, b in zip(cut[1::2], cut[2::2], strict=False)), math.inf]
    for start, end, (first, last) in zip(cut[::2], cut[1::2], pairwise(notches), strict=False):
        yield first, last, _carrying(here, start, end, v)


def _by_holder(joist: list[_Length]) -> tuple[list[float], list[Any]]:
    """The u at which each owner hands over to the next, and the owners."""
    limits, takers = [], []
    for first, last, lines in joist:
        limits += [first, *(max(first, min(last, (a + b) / 2)) for a, b in pairwise(lines[:, _U].tolist()))]
        takers += [int(owner) for owner in lines[:, _OWNER].tolist()]
    return limits[1:], takers


def _by_span(joist: list[_Length]) -> tuple[list[float], list[Any]]:
    """Likewise for the spans, each as the u of its lines. The outer ones have the overhangs."""
    limits: list[float] = []
    takers: list[tuple[float, ...]] = []
    for first, last, lines in joist:
        places = lines[:, _U].tolist()
        limits += [first, *(max(first, min(last, u)) for u in places[1:-1])]
        takers += list(pairwise(places)) or [tuple(places)]
    return limits[1:], takers


def _carrying(here: Array, start: float, end: float, v: float) -> Array:
    """The lines that carry a joist from ``start`` to ``end``: the firm ones, and near ones under a free end."""
    u = here[:, _U]
    outside = np.maximum(start - u, u - end) - here[:, _SLACK]
    is_under = outside <= IN_LINE_MM
    chosen = is_under & (here[:, _IS_FIRM] > 0)
    if chosen.all():
        return here
    gap = np.maximum(0, np.maximum(here[:, _LO] - v, v - here[:, _HI]))
    if not chosen.any():
        distance = np.hypot(gap, np.maximum(0, outside))
        is_free = is_under & (here[:, _IS_OWN] == 0)
        distance = np.where(is_free, distance, np.inf) if is_free.any() else distance
        chosen = distance <= distance.min() + NEAR_MM
    beyond = np.maximum(u[chosen][0] - u, u - u[chosen][-1])
    is_near = (here[:, _IS_BRIDGED] > 0) | (gap <= beyond + NOISE_MM)
    lines: Array = here[chosen | (is_under & is_near & (beyond > 0))]
    return lines


def _with_strips(
    limits: list[float], takers: list[Any], strips: Array, v: float, bounds: tuple[float, float]
) -> list[_Run]:
    """Runs of one owner along a joist, with the strips laid over them, the nearest uppermost."""
    laid = sorted(strips.tolist(), key=lambda strip: -abs(strip[0] - v))
    inner = {*limits, *(end for strip in laid for end in strip[1:3])}
    cuts = [bounds[0], *sorted(u for u in inner if bounds[0] < u < bounds[1]), bounds[1]]
    owners = [takers[bisect_right(limits, u)] for u in cuts[:-1]]
    for _, lo, hi, owner in laid:
        for index in range(bisect_left(cuts, lo), min(len(owners), bisect_left(cuts, hi))):
            owners[index] = int(owner)
    runs: list[_Run] = []
    for (u0, u1), owner in zip(pairwise(cuts), owners, strict=True):
        if runs and runs[-1][2] == owner:
            runs[-1] = (runs[-1][0], u1, owner)
        elif u1 - u0 > NOISE_MM:
            runs.append((u0, u1, owner))
    return runs

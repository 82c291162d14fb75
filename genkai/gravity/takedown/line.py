"""Supports along one line: which of them count, and how they share the load on it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

_T = TypeVar("_T")

TOLERANCE_MM = 20.0
"""Members this close together touch."""
NOISE_MM = 1e-7
"""Less than this is rounding."""
NEAR_MM = TOLERANCE_MM + NOISE_MM
IN_LINE_MM = 80.0 + NOISE_MM
"""Supports this close stand in one line under the joists: as surveyed, a line is never quite straight."""


class Seat(NamedTuple, Generic[_T]):
    """A support under a stretch of the line, or under a point of it. The lowest rank has priority."""

    lo: float
    hi: float
    rank: int
    holder: _T


class Bearing(NamedTuple, Generic[_T]):
    """A stretch or a point that is supported. Its holders take equal parts."""

    lo: float
    hi: float
    holders: list[_T]


def gather(values: Iterable[float], near: float = NEAR_MM) -> dict[float, float]:
    """Maps values that lie within the tolerance of one another to the middle one of them.

    Only the gaps between them decide, so moving, mirroring or reordering the values changes nothing.
    """
    gathered: dict[float, float] = {}
    groups = _split(sorted(values), near)
    while groups:
        group = groups.pop()
        if group[-1] - group[0] > 2 * near:  # a chain of near neighbours
            groups += _split(group, max(0.0, max(b - a for a, b in pairwise(group)) - NOISE_MM))
        else:
            gathered |= dict.fromkeys(group, (group[len(group) // 2] + group[(len(group) - 1) // 2]) / 2)
    return gathered


def _split(ordered: Sequence[float], gap: float) -> list[list[float]]:
    groups: list[list[float]] = []
    for value in ordered:
        if not groups or value - groups[-1][-1] > gap:
            groups.append([])
        groups[-1].append(value)
    return groups


def bearings(seats: Sequence[Seat[_T]]) -> list[Bearing[_T]]:
    """In order along the line. Where seats coincide, those of the best rank hide the others."""
    if len(seats) == 1:
        return [Bearing(seats[0].lo, seats[0].hi, [seats[0].holder])]
    at = gather(end for seat in seats for end in seat[:2])
    stations = sorted(set(at.values()))
    number = {station: index for index, station in enumerate(stations)}
    # Even places are the stations, and odd ones the stretches between them.
    places: list[list[Seat[_T]]] = [[] for _ in range(2 * len(stations) - 1)]
    for seat in seats:
        for index in range(2 * number[at[seat.lo]], 2 * number[at[seat.hi]] + 1):
            places[index].append(seat)
    found = []
    for index, here in enumerate(places):
        best = min((seat.rank for seat in here), default=0)
        holders = [seat.holder for seat in here if seat.rank == best and (index % 2 or at[seat.lo] == at[seat.hi])]
        if holders:
            found.append(Bearing(stations[index // 2], stations[(index + 1) // 2], holders))
    return found


def borders(found: Sequence[Bearing[_T]]) -> list[float]:
    """Bearing i takes what is spread between borders i and i + 1, which lie in the middle of each gap."""
    return [-math.inf, *((left.hi + right.lo) / 2 for left, right in pairwise(found)), math.inf]


def spread_shares(limits: Sequence[float], lo: float, hi: float) -> list[tuple[int, float]]:
    """Each bearing's share of a uniform load from ``lo`` to ``hi``. ``limits`` are their borders."""
    first, last = bisect_right(limits, lo) - 1, bisect_left(limits, hi)
    lengths = [(index, min(hi, limits[index + 1]) - max(lo, limits[index])) for index in range(first, last)]
    lengths = [(index, length) for index, length in lengths if length > NOISE_MM]
    whole = sum(length for _, length in lengths)
    return [(index, length / whole) for index, length in lengths]


def lever_shares(found: Sequence[Bearing[_T]], station: float) -> list[tuple[int, float]]:
    """Each bearing's share of a point load, by simple spans. A load on an overhang lifts the second bearing."""
    after = bisect_right(found, station + NOISE_MM, key=lambda bearing: bearing.lo)
    under = [index for index in range(max(0, after - 3), after) if station <= found[index].hi + NOISE_MM]
    if under:
        return [(index, 1 / len(under)) for index in under]
    if after in (0, len(found)):
        outer = max(0, after - 1)
        if len(found) == 1 or found[outer].hi > found[outer].lo:
            return [(outer, 1.0)]
        after = outer or 1
    left, right = found[after - 1].hi, found[after].lo
    if right == left:  # the end of a stretch with a point of its own
        return [(after - 1 if station < left else after, 1.0)]
    share = (station - left) / (right - left)
    return [(after - 1, 1 - share), (after, share)]


def is_held(seats: Sequence[Seat[_T]]) -> bool:
    """Whether the seats would keep a beam from tipping."""
    return bool(seats) and max(seat.hi for seat in seats) - min(seat.lo for seat in seats) > NEAR_MM


def long_overhang(found: Sequence[Bearing[_T]], length: float) -> float:
    """The longest overhang that outweighs the span behind it, or 0. A wall under the end counts with all its length."""
    first, last = found[0], found[-1]
    whole = last.hi - first.lo
    if not whole:
        return 0.0
    ends = (
        (first.lo, whole if first.hi > first.lo else found[1].lo - first.lo or whole),
        (length - last.hi, whole if last.hi > last.lo else last.hi - found[-2].hi or whole),
    )
    return max((overhang for overhang, behind in ends if overhang > behind + NEAR_MM), default=0.0)

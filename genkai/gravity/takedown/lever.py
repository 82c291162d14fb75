"""The lever rule along one line: how stations share a load so that its moment is kept."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from genkai.gravity.takedown.line import NOISE_MM


def parts(stations: Sequence[float], lo: float, hi: float) -> Iterator[tuple[float, float, float]]:
    """A uniform load cut at the stations: each part's ends and its share. A point load is one part."""
    inner = stations[bisect_right(stations, lo + NOISE_MM) : bisect_left(stations, hi - NOISE_MM)]
    for a, b in pairwise([lo, *dict.fromkeys(inner), hi]):
        yield a, b, (b - a) / (hi - lo) if hi > lo else 1.0


def lever(stations: Sequence[float], at: float, within: float | None = None) -> list[tuple[int, float]]:
    """Each station's share of a point load, by simple spans. One on an overhang lifts the second station.

    The stations are in order, and may coincide. ``within`` picks the span, where ``at`` is at its end.
    """
    if stations[0] == stations[-1]:
        return [(index, 1 / len(stations)) for index in range(len(stations))]
    near = at if within is None else within
    first, after = bisect_left(stations, near - NOISE_MM), bisect_right(stations, near + NOISE_MM)
    if after > first and within is None:
        return [(index, 1 / (after - first)) for index in range(first, after)]
    left, right = after - 1, after
    if after == 0:
        left, right = 0, bisect_right(stations, stations[0])
    elif after == len(stations):
        left, right = bisect_left(stations, stations[-1]) - 1, after - 1
    share = (at - stations[left]) / (stations[right] - stations[left])
    return [(index, part) for index, part in ((left, 1 - share), (right, share)) if abs(part) > 1e-12]


def spread(stations: Sequence[float], lo: float, hi: float) -> list[tuple[int, float]]:
    """Each station's share of a uniform load from ``lo`` to ``hi``."""
    return [
        (index, share * part) for a, b, share in parts(stations, lo, hi) for index, part in lever(stations, (a + b) / 2)
    ]

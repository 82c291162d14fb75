"""The envelope (包絡線) of one side of a record."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.companions.specimen.cycles import noise_band
from genkai.companions.specimen.smoothing import Doubts, noise_of, smoothed

_Rows: TypeAlias = NDArray[np.intp]

_HOLD = 0.03
"""The last share of an amplitude, where the load relaxes while the jack stands still."""
_RELAXATION = 0.15
"""A greater loss there is a failure, unless the next cycle makes it up."""
_LEAST_DROP = 0.02
"""A smaller fall within one push, as a share of the peak, is a ripple."""
_LEAST_NOISE = 0.002
"""Fainter noise, as a share of the peak, is left in."""
_SHORTFALL = 0.005
"""A record that stops this close to a drift has reached it."""


@dataclass(frozen=True, eq=False)
class Envelope:
    """Straight lines from the origin through points of rising drift."""

    drifts: Array
    loads: Array

    @property
    def peak(self) -> float:
        return float(self.loads.max())

    @property
    def peak_drift(self) -> float:
        return float(self.drifts[self.loads.argmax()])

    @property
    def end(self) -> float:
        return float(self.drifts[-1])

    @property
    def area(self) -> float:
        return float(np.trapezoid(self.loads, self.drifts))

    def reaches(self, drift: float) -> bool:
        return self.end >= drift * (1 - _SHORTFALL)

    def load_at(self, drift: float) -> float:
        return float(np.interp(drift, self.drifts, self.loads))

    def rises_to(self, load: float) -> float:
        """The drift at which it first carries a load above zero and up to its peak."""
        return self._crossing(int(np.argmax(self.loads >= load)), load)

    def falls_to(self, load: float) -> float | None:
        """The first drift after the peak at which it has fallen to a load."""
        top = int(self.loads.argmax())
        fallen = np.flatnonzero(self.loads[top:] <= load)
        return self._crossing(top + int(fallen[0]), load) if fallen.size else None

    def up_to(self, drift: float) -> "Envelope":
        if drift >= self.end:
            return self
        kept = self.drifts < drift
        return Envelope(np.append(self.drifts[kept], drift), np.append(self.loads[kept], self.load_at(drift)))

    def thinned(self, most: int = 400) -> "Envelope":
        """For showing: the points that shape it, by Douglas–Peucker, and the peak."""
        if len(self.drifts) <= most:
            return self
        import shapely

        rows = np.arange(len(self.drifts))
        line, tolerance = shapely.linestrings(self.drifts / self.end, self.loads / self.peak, rows), 1e-5
        while shapely.get_num_points(line := shapely.simplify(line, tolerance, preserve_topology=False)) >= most:
            tolerance *= 2
        kept = np.union1d(shapely.get_coordinates(line, include_z=True)[:, 2].astype(int), self.loads.argmax())
        return Envelope(self.drifts[kept], self.loads[kept])

    def others(self, doubts: Doubts, most: int = 2000) -> Iterator["Envelope"]:
        """Those that the noise may hide."""
        kept = np.append(np.arange(0, len(self.drifts), len(self.drifts) // most + 1), self.loads.argmax())
        kept = np.union1d(kept, len(self.drifts) - 1)
        drifts, loads = self.drifts[kept], self.loads[kept]
        for offsets in doubts.offsets:
            yield Envelope(drifts, loads + np.interp(drifts, doubts.x, offsets) * (drifts > 0))

    def _crossing(self, after: int, load: float) -> float:
        (x0, x1), (y0, y1) = self.drifts[after - 1 : after + 1], self.loads[after - 1 : after + 1]
        return float(x0 + (x1 - x0) * (load - y0) / (y1 - y0))


@dataclass(frozen=True, eq=False)
class Trace:
    envelope: Envelope
    first_loading: Envelope
    """To each new amplitude, with the dips between cycles."""
    noise: float
    """The standard deviation of the load's noise, or 0."""
    doubts: Doubts | None
    """None unless the noise was taken off."""


def failure_side(drift: Array, new_amplitude: float) -> tuple[int, bool]:
    """+1 or −1 for the side that went further, and whether both went as far. Then it is the one that went first."""
    positive, negative = float(drift.max()), float(-drift.min())
    if max(positive, negative) > (1 + new_amplitude) * min(positive, negative):
        return (1 if positive > negative else -1), False
    is_far = np.abs(drift) >= max(positive, negative) / (1 + new_amplitude)
    return (1 if drift[is_far.argmax()] > 0 else -1), True


def trace_envelope(drift: Array, load: Array, turns: list[int], new_amplitude: float) -> Trace:
    """Of the positive side."""
    reach = np.maximum.accumulate(np.maximum(drift, 0))
    fresh = np.flatnonzero(np.diff(reach, prepend=0) > 0)
    peak = int(np.where(drift > 0, load, -np.inf).argmax())
    pushes = [push for push in np.split(fresh, np.searchsorted(fresh, turns, side="right")) if push.size]
    firsts = _first_loadings(pushes, reach, new_amplitude, peak)
    rows = np.concatenate(firsts)
    noise, doubts = noise_of(reach[rows], load[rows]), None
    if noise > _LEAST_NOISE * np.abs(load[rows]).max():
        starts = np.searchsorted(rows, [push[0] for push in firsts]).tolist()
        quiet, doubts = smoothed(reach[rows], load[rows], noise, starts)
        load = np.full(len(load), -np.inf)  # the other rows keep their noise, so they have no say
        load[rows] = quiet
        peak = int(rows[quiet.argmax()])
    highest = np.maximum.accumulate(np.where(np.diff(reach, prepend=0) > 0, load, 0).clip(min=0))
    band = max(noise if doubts else noise_band(load), _LEAST_DROP * load[peak])
    kept, level = [fresh[(fresh < peak) & (load[fresh] == highest[fresh])], np.array([peak])], 0.0
    for push, following in zip(firsts, [*firsts[1:], None], strict=True):
        whole = np.union1d(push, peak) if push[0] < peak < push[-1] else push
        followed = _followed(whole, load, level if push[0] <= peak else np.inf, band)
        if following is not None:
            followed = _without_hold(followed, reach, load, load[following].max())
        is_down = load[followed] < highest[followed] - band
        kept.append(followed[is_down | (followed > peak)])
        level = load[followed[-1]] if is_down[-1] else highest[push[-1]]

    def through(rows: _Rows) -> Envelope:
        # A peak in a repeat cycle stands at the drift reached by then, and displaces the point that was there.
        rows = rows[(reach[rows] != reach[peak]) | (rows == peak)]
        return Envelope(np.append(0.0, reach[rows]), np.append(0.0, np.maximum(load[rows], 0)))

    return Trace(through(np.unique(np.concatenate(kept))), through(rows), noise, doubts)


def _first_loadings(pushes: list[_Rows], reach: Array, new_amplitude: float, peak: int) -> list[_Rows]:
    """A repeat cycle that overshoots a little is on fresh ground too, but is no first loading."""
    firsts = pushes[:1]
    for push in pushes[1:]:
        if push[0] <= peak <= push[-1] or reach[push[-1]] > (1 + new_amplitude) * reach[firsts[-1][-1]]:
            firsts.append(push)
    return firsts


def _followed(push: _Rows, load: Array, level: float, band: float) -> _Rows:
    """One push: over the ripples, but down into every real drop.

    It starts where it regains ``level``, or else at the top that it first falls from. Until then it is reloading.
    """
    loads = load[push]
    top, highest = int(loads.argmax()), np.maximum.accumulate(loads)
    gap = np.append(highest[:top], np.maximum.accumulate(loads[top:][::-1])[::-1]) - loads
    first_drop = int(np.argmax(np.append(gap[:top] > band, True)))
    start = min(int(loads[: first_drop + 1].argmax()), int(np.searchsorted(highest, level)))
    kept: _Rows = push[start:][((gap == 0) | (gap > band))[start:]]
    return kept


def _without_hold(rows: _Rows, reach: Array, load: Array, next_highest: float) -> _Rows:
    held = max(1, int(np.searchsorted(reach[rows], (1 - _HOLD) * reach[rows[-1]])))
    tail = load[rows[held:]]
    is_failure = tail.size and max(tail[-1], next_highest) < (1 - _RELAXATION) * load[rows[held - 1]]
    return rows if is_failure else rows[:held]

"""The reversals of a record, and the equivalent damping (等価粘性減衰定数) of its loops."""

import math
from dataclasses import dataclass

import numpy as np

from genkai.common.units import Array

_RETREAT = 0.1
"""A reversal goes back by at least this share of the drift that it had reached."""


@dataclass(frozen=True)
class Loop:
    """The greatest drift and load on each side. A loop on one side only has zeros on the other."""

    positive_drift: float
    positive_load: float
    negative_drift: float
    negative_load: float
    damping: float


def noise_band(values: Array) -> float:
    """The width of the gauge's noise, as ±5σ. σ comes from second differences, which a steady ramp leaves at zero."""
    sigma = float(np.median(np.abs(np.diff(values, 2)))) / (0.6745 * math.sqrt(6))
    # In a coarse record the differences are the signal, not noise.
    return min(10 * sigma, 0.1 * float(np.abs(values).max()))


def reversals(drift: Array) -> list[int]:
    """The rows at which the loading turns back: tops and bottoms in turn."""
    floor = max(noise_band(drift), 0.002 * float(np.abs(drift).max()))
    values: list[float] = drift.tolist()
    turns = []
    direction, furthest, extreme = 0.0, 0, values[0]
    for index, value in enumerate(values):
        advance = (value - extreme) * direction
        if advance > 0:
            furthest, extreme = index, value
        elif abs(value - extreme) > max(floor, _RETREAT * abs(extreme)):
            if direction:
                turns.append(furthest)
            direction, furthest, extreme = math.copysign(1, value - extreme), index, value
    return turns


def find_loops(drift: Array, load: Array, turns: list[int]) -> tuple[Loop, ...]:
    """heq = ΔW / (2π ΣW), with ΔW the loop's area and W = ½ P δ on each side that it visits."""
    if len(turns) < 2:
        return ()
    sign = 1.0 if drift[turns[0]] > drift[turns[1]] else -1.0
    x, y = sign * drift, sign * load
    marks = [0, *turns, len(x) - 1]
    loops = []
    for before, top, bottom, after in zip(marks[::2], marks[1::2], marks[2::2], marks[3::2], strict=False):
        is_reversed = x[bottom] < -_RETREAT * x[top]
        start = _zero_crossing(x, before, top)
        end = _zero_crossing(x, bottom, after) if is_reversed else bottom
        if x[top] <= 0 or (is_reversed and x[math.ceil(end)] < 0.2 * x[bottom]):  # the record stops in mid-loop
            continue
        rows = np.arange(math.floor(start), math.ceil(end) + 1)
        at = np.clip(rows, start, end)
        path_x, path_y = np.interp(at, rows, x[rows]), np.interp(at, rows, y[rows])
        out = (float(x[top]), float(path_y.max()))
        back = (float(x[bottom]), float(path_y.min())) if is_reversed else (0.0, 0.0)
        stored = (out[0] * out[1] + back[0] * back[1]) / 2
        if stored > 0:
            area = float(np.trapezoid(np.append(path_y, path_y[0]), np.append(path_x, path_x[0])))
            sides = (*out, *back) if sign > 0 else (0.0 - back[0], 0.0 - back[1], -out[0], -out[1])
            loops.append(Loop(*sides, area / (2 * math.pi * stored)))
    return tuple(loops)


def _zero_crossing(x: Array, first: int, last: int) -> float:
    """The fractional row at which a rising stretch passes zero, or its end that is nearest to zero."""
    if x[first] >= 0:
        return first
    if x[last] <= 0:
        return last
    row = first + int(np.argmax(x[first : last + 1] > 0))
    return row - float(x[row] / (x[row] - x[row - 1]))

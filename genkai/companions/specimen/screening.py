"""Whether two columns of numbers can be a load and a drift."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from genkai.common.errors import Location, refusal
from genkai.common.findings import Finding, first_few
from genkai.common.text import Message
from genkai.common.units import Array
from genkai.companions.specimen.characteristics import Record
from genkai.companions.specimen.procedure import Procedure, finding

FEWEST_POINTS = 10
LOAD_RANGE = (0.01, 5000.0)
MOST_WITHOUT_UNIT = 200.0
"""A greater load with no unit stated is more likely in kgf or N than in kN."""
_DRIFT_RANGES = {"rad": (0.002, 0.5), "mm": (0.1, 500.0)}


def check_magnitudes(
    where: Location,
    rows: list[int],
    raw_load: Array,
    load: Array,
    drift: Array,
    procedure: Procedure,
    *,
    is_unit_stated: bool,
) -> None:
    if len(rows) < FEWEST_POINTS:
        raise refusal(where, "specimen.too_few_points", count=len(rows), needed=FEWEST_POINTS)
    furthest, peak = float(np.abs(drift).max()), float(np.abs(load).max())
    low, high = _DRIFT_RANGES[procedure.drift_unit]
    if furthest > high and procedure.has_angle and 0 < np.abs(raw_load).max() <= high:
        raise refusal(where, "specimen.swapped")
    if not low <= furthest <= high:
        key = "drift_too_large" if furthest > high else "drift_too_small"
        where = replace(where, line=rows[int(np.abs(drift).argmax())])
        raise refusal(where, f"specimen.{key if procedure.has_angle else 'displacement_range'}", value=furthest)
    if not LOAD_RANGE[0] <= peak <= (LOAD_RANGE[1] if is_unit_stated else MOST_WITHOUT_UNIT):
        where = replace(where, line=rows[int(np.abs(load).argmax())])
        key = "load_range" if is_unit_stated else "load_needs_unit"
        raise refusal(where, f"specimen.{key}", value=peak, unit=procedure.load_unit)


def check_shape(where: Location, record: Record, sign: int | None) -> None:
    drift, load = record.drift, record.load
    steps = np.diff(load)
    if record.turns[1:] and (steps >= 0).all():
        raise refusal(where, "specimen.load_is_counter")
    if float(drift @ load) <= 0:
        raise refusal(where, "specimen.opposite_signs")
    # A specimen takes energy in, and its drift does not go back while the load goes on rising.
    gives_energy = bool(record.loops) and float(np.median([loop.damping for loop in record.loops])) < -0.01
    goes_back = len(record.turns) == 1 and np.abs(load[-1]) > 1.1 * np.abs(load[record.turns[0]]) > 0
    if gives_energy or (goes_back and drift[-1] * drift[record.turns[0]] > 0 and load[-1] * drift[-1] > 0):
        raise refusal(where, "specimen.swapped")
    for side in (sign,) if sign else (1, -1):
        x, y = side * drift, side * load
        is_loaded = np.unique(x[(x > 0.02 * np.abs(x).max()) & (y > 0.02 * np.abs(y).max())]).size >= 3
        if not is_loaded and (sign or x.max() > 0.5 * np.abs(x).max()):
            name = Message("specimen.side_positive" if side > 0 else "specimen.side_negative")
            raise refusal(where, "specimen.side_not_loaded", side=name)


def oddities(record: Record, rows: list[int]) -> Iterator[Finding]:
    """What a gauge's fault looks like. The rows stay in: only the engineer can tell."""
    shares = [values / np.abs(values).max() for values in (record.load, record.drift)]
    for what, share in zip(("load", "drift"), shares, strict=True):
        steps = np.diff(share)
        jumps = np.where(steps[:-1] * steps[1:] < 0, np.minimum(np.abs(steps[:-1]), np.abs(steps[1:])), 0)
        # A cycle of ten rows or so turns sharply too, so a spike is measured against the steps beside it.
        padded = np.pad(np.abs(steps), 1)
        is_spike = (jumps > 0.1) & (jumps > 4 * np.maximum(padded[:-3], padded[3:]))
        if spikes := [rows[index + 1] for index in np.flatnonzero(is_spike)]:
            yield finding(f"{what}_spike", "warning", record.name, rows=first_few(spikes, 10))
    load, drift = (abs(float(share[0])) for share in shares)
    if (load > 0.05 and drift < 0.001) or (drift > 0.02 and load < drift / 2):
        yield finding("not_zeroed", "warning", record.name, row=rows[0])

"""One-way panels (ALC床) on joists, girders and columns, all pinned.

The frame is statically determinate and only ratios of effects are wanted, so no section enters and every span is 1.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from genkai.common.units import Array
from genkai.companions.garden.bay import Bay, Effects, equivalent
from genkai.companions.garden.plan import TOLERANCE_MM

_STATIONS = np.linspace(0, 1, 841)  # 840 parts put a station under every joist, up to 8 spans
_ENDS = slice(0, 2)
_EFFECTS = {"bending": slice(2, 2 + len(_STATIONS)), "shear": _ENDS, "deflection": slice(2 + len(_STATIONS), None)}


def one_way_loads(bays: Sequence[Bay], panel_span_mm: float, panel_width_mm: float) -> list[Effects]:
    """For the bays of one roof. Bays with a side or a corner in common share that girder or column."""
    girders: dict[Any, Array] = {}
    columns: dict[Any, Array] = {}
    parts = []
    for bay in bays:
        floor, own = _take_down(bay, panel_span_mm, panel_width_mm)
        for ends, response in own.items():
            girders[ends] = girders.get(ends, 0) + response
            for corner, reaction in zip(ends, response[:, _ENDS].T, strict=True):
                columns[corner] = columns.get(corner, 0) + reaction
        parts.append((floor, list(own)))

    results = []
    for floor, sides in parts:
        effects = {("floor", name): equivalent(floor[..., _EFFECTS[name]]) for name in ("bending", "shear")}
        loaded = [girders[ends] for ends in sides if girders[ends].any()]
        for name, part in _EFFECTS.items():
            effects["beam", name] = np.max([equivalent(response[:, part]) for response in loaded], axis=0)
        effects["column", "axial"] = np.max([equivalent(columns[end]) for ends in sides for end in ends], axis=0)
        results.append(effects)
    return results


def _take_down(bay: Bay, panel_span_mm: float, panel_width_mm: float) -> tuple[Array, dict[Any, Array]]:
    """The response of every panel, and of each girder by its two ends."""
    is_x = bay.direction == "X"
    loads = bay.with_unit_load() if is_x else bay.with_unit_load().transpose(0, 2, 1)
    cases, along, across = loads.shape
    cell_along, cell_across = bay.cell_mm if is_x else bay.cell_mm[::-1]
    spans = math.ceil((along * cell_along - TOLERANCE_MM) / panel_span_mm)
    # Cutting each cell into as many parts as there are spans puts every joist on a boundary.
    strips = np.repeat(loads / spans, spans, axis=1).reshape(cases, spans, along, across).transpose(0, 1, 3, 2)
    width = min(across, max(1, round(panel_width_mm / cell_across)))
    panels = sliding_window_view(strips, width, axis=2).sum(axis=-1)  # a panel may lie anywhere across the bay
    floor = panels @ _under_cells(along)[:, : _EFFECTS["deflection"].start]

    reactions = strips @ _under_cells(along)[:, _ENDS]
    lines = np.zeros((cases, spans + 1, across))
    lines[:, :-1] += reactions[..., 0]
    lines[:, 1:] += reactions[..., 1]
    beams = lines @ _under_cells(across)  # the first and last are girders, with the joists between

    x0, y0, x1, y1 = map(round, bay.bounds_mm)
    under_panels, under_joists = (
        (((x0, y0), (x0, y1)), ((x1, y0), (x1, y1))),
        (((x0, y0), (x1, y0)), ((x0, y1), (x1, y1))),
    )
    if not is_x:
        under_panels, under_joists = under_joists, under_panels
    girders = {under_panels[0]: beams[:, 0], under_panels[1]: beams[:, -1]}
    girders |= {ends: beams[:, 1:-1, end] @ _under_joists(spans) for end, ends in enumerate(under_joists)}
    return floor, girders


@lru_cache(maxsize=64)
def _under_cells(count: int) -> Array:
    """A simple beam's response to a unit load spread over each of its equal cells."""
    edges = np.linspace(0, 1, count + 1)
    return _response(*(-np.diff(_macaulay(edges, power), axis=0) * count for power in (2, 4)))


@lru_cache(maxsize=16)
def _under_joists(spans: int) -> Array:
    """A simple beam's response to a unit load at each joist."""
    places = np.arange(1, spans) / spans
    return _response(_macaulay(places, 1), _macaulay(places, 3))


def _macaulay(places: Array, power: int) -> Array:
    brackets: Array = (_STATIONS - places[:, None]).clip(min=0) ** power / math.factorial(power)
    return brackets


def _response(second: Array, fourth: Array) -> Array:
    """Both reactions, then the moment and EI × deflection at each station, from the load's 2nd and 4th integrals."""
    left = second[:, -1:]
    bent = left * _STATIONS**3 / 6 - fourth
    return np.hstack([left, 1 - left, left * _STATIONS - second, bent[:, -1:] * _STATIONS - bent])

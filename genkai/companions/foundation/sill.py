"""Finds the beam under each column and wall of a take-down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Beam
from genkai.companions.foundation.load_rows import SillForce, Wall
from genkai.companions.foundation.plan import LinePlan, PlacedWall

DEAD, LIVE, SEISMIC_LIVE, SNOW = range(4)


@dataclass(eq=False)
class Standing:
    """What stands on one line. Its arrays have a row for each node and a column for each kind of load, in kN."""

    axial: Array
    """All that presses on the node."""
    carried: Array
    """What the ground under the node's zone takes: less than ``axial`` where two lines share a column."""
    members: list[list[str]]
    between: list[tuple[str, float, Array]] = field(default_factory=list)
    """Columns that stand on no support: id, position in m, and loads."""

    @classmethod
    def typed(cls, plan: LinePlan) -> "Standing":
        """The axial forces that the nodes themselves give."""
        axial = np.zeros((len(plan.node_names), 4))
        for at, node in plan.nodes.items():
            axial[at, DEAD] = node.axial_kn or 0
        return cls(axial, axial.copy(), [[] for _ in plan.node_names])


class Stray(NamedTuple):
    """A member, or the part of one, that stands on no beam."""

    id: str
    force_kn: float


def place_sill_forces(
    rows: Sequence[SillForce], plans: Sequence[LinePlan], beams: Sequence[Beam], reach: float
) -> tuple[list[Standing], list[Stray]]:
    """``reach`` is how far off a beam or a node, in m, a member may stand."""
    standing = [Standing.typed(plan) for plan in plans]
    axes = _Axes(plans, beams)
    strays = []
    for row in rows:
        loads = np.array([row.dead_kn, row.live_kn, row.seismic_live_kn, row.snow_kn])
        if row.doubt == "left_out" or (row.shear_kn and not loads.any()):
            continue
        start = np.array([row.x_mm, row.y_mm]) / 1000
        end = start if row.end_x_mm is None else np.array([row.end_x_mm, row.end_y_mm]) / 1000
        length = float(np.hypot(*(end - start)))
        if length <= reach:
            placed = _place_column(row.id, loads, axes.near((start + end) / 2, reach), beams, standing, reach)
        else:
            placed = _place_wall(row.id, loads, length, axes.along(start, end, reach), beams, standing, reach)
        if placed < 1 and loads.any():
            strays.append(Stray(row.id, (1 - placed) * (row.dead_kn + row.live_kn)))
    return standing, strays


def place_bracing(
    rows: Sequence[SillForce], plans: Sequence[LinePlan], beams: Sequence[Beam], reach: float
) -> list[str]:
    """Adds the export's bracing walls to their lines, and returns the ids of those that stand on none.

    A wall between nodes acts on the two around it, with the same overturning moment.
    """
    axes, strays = _Axes(plans, beams), []
    for row in (row for row in rows if row.shear_kn and row.doubt != "left_out"):
        start, end = np.array([[row.x_mm, row.y_mm], [row.end_x_mm, row.end_y_mm]]) / 1000
        length, under = float(np.hypot(*(end - start))), axes.along(start, end, reach)
        whole = [(line, ends) for line, ends in under.items() if ends[1] - ends[0] >= length - reach]
        for line, (low, high) in whole[:1]:
            nodes = beams[line].nodes
            first = min(int(np.searchsorted(nodes, low + reach, "right")), len(nodes) - 1) - 1
            last = max(int(np.searchsorted(nodes, high - reach)), first + 1)
            wall = Wall.model_construct(start="", end="", shear_kn=row.shear_kn or 0, height_mm=row.height_mm or 0)
            plans[line].walls.append(PlacedWall(row.id, first, last, wall))
        strays += [] if whole else [row.id]
    return strays


class _Axes:
    def __init__(self, plans: Sequence[LinePlan], beams: Sequence[Beam]) -> None:
        ends = np.array([(plan.row.start_mm, plan.row.end_mm) for plan in plans if plan.row]) / 1000
        self.starts, steps = ends[:, 0], ends[:, 1] - ends[:, 0]
        self.directions = steps / np.hypot(*steps.T)[:, None]
        self.lengths = np.array([beam.nodes[-1] for beam in beams])

    def near(self, point: Array, reach: float) -> dict[int, float]:
        """The lines under a point, with its position on each."""
        along, across = self._project(point)
        on_beam = np.clip(along, 0, self.lengths)
        return {int(line): float(on_beam[line]) for line in np.flatnonzero(np.hypot(along - on_beam, across) <= reach)}

    def along(self, start: Array, end: Array, reach: float) -> dict[int, tuple[float, float]]:
        """The lines under a wall, with the stretch that it covers on each."""
        (first, first_off), (last, last_off) = self._project(start), self._project(end)
        low, high = np.maximum(np.minimum(first, last), 0), np.minimum(np.maximum(first, last), self.lengths)
        is_under = (np.maximum(abs(first_off), abs(last_off)) <= reach) & (high - low > abs(first_off - last_off))
        return {int(line): (float(low[line]), float(high[line])) for line in np.flatnonzero(is_under)}

    def _project(self, point: Array) -> tuple[Array, Array]:
        (x, y), (cos, sin) = (point - self.starts).T, self.directions.T
        return x * cos + y * sin, y * cos - x * sin


def _place_column(
    name: str, loads: Array, under: dict[int, float], beams: Sequence[Beam], standing: list[Standing], reach: float
) -> float:
    """Lines that meet at a column share it by the length that it serves on each, which evens the pressure."""
    served = {}
    for line, x in under.items():
        beam = beams[line]
        node = beam.held[int(np.abs(beam.nodes[beam.held] - x).argmin())]
        if abs(beam.nodes[node] - x) <= reach:
            served[line, node] = float(np.ptp(beam.zones[node]))
    for (line, node), length in served.items():
        standing[line].axial[node] += loads
        standing[line].carried[node] += loads * length / sum(served.values())
        standing[line].members[node].append(name)
    for line, x in () if served else under.items():
        part = loads / len(under)
        standing[line].carried += np.outer(beams[line].levers(x), part)
        standing[line].between.append((name, x, part))
    return 1 if under else 0


def _place_wall(
    name: str,
    loads: Array,
    length: float,
    under: dict[int, tuple[float, float]],
    beams: Sequence[Beam],
    standing: list[Standing],
    reach: float,
) -> float:
    """Each part of a wall goes to the node that serves it. Returns the share that found a beam."""
    covered = sum(end - start for start, end in under.values())
    is_whole = bool(under) and covered >= length - reach
    for line, stretch in under.items():
        shares = beams[line].overlaps(*stretch) / (covered if is_whole else length)
        standing[line].axial += np.outer(shares, loads)
        standing[line].carried += np.outer(shares, loads)
        for node in np.flatnonzero(shares > 1e-9):
            standing[line].members[node].append(name)
    return 1 if is_whole else covered / length

"""The load paths on which every load keeps its moment.

A member has a node at each station where the way down changes, and shares a load among those by the lever rule.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from genkai.common.units import Array
from genkai.gravity.takedown.lever import lever, parts, spread
from genkai.gravity.takedown.line import IN_LINE_MM, NEAR_MM, Bearing
from genkai.gravity.takedown.paths import Paths, Shares, is_grounded, scaled
from genkai.gravity.takedown.plan import Bar, Contact
from genkai.gravity.takedown.regions import Cell, Division, Holder
from genkai.gravity.takedown.tributary import Line, Support
from genkai.house.framing import Region

_BANDS = 8
"""A slanting part of a region is weighed in this many bands."""


class LeverPaths(Paths):
    def along(self, bar: Bar, lo: float, hi: float, *, at_foot: bool = False) -> Shares:
        return self._on_nodes(bar, spread(self._stations(bar), lo, hi), at_foot)

    def over(self, division: Division) -> Shares:
        return self._over_cells(division.cells, division.region)[0]

    def centre_mm(self, bar: Bar, forces: Sequence[float]) -> tuple[float, float]:
        """Where the sum of the forces at a member's nodes acts."""
        if not bar.length or abs(sum(forces)) < 1e-9:
            return bar.middle
        x, y = (np.array(forces) @ self._places[self.nodes[bar.index]] / sum(forces)).tolist()
        return x, y

    def _node_count(self, bar: Bar) -> int:
        return len(self._stations(bar)) * (2 if is_grounded(bar) else 1)

    @cached_property
    def _known(self) -> dict[Bar, tuple[list[float], list[Bearing[Contact]]]]:
        return {}

    def _stations(self, bar: Bar) -> list[float]:
        if bar not in self._known:
            self._known[bar] = [0.0, bar.length] if bar.length else [0.0], []  # also for beams that lap in a ring
            if found := [part for bearing in self._bearings(bar) for part in self._cut(bar, bearing)]:
                self._known[bar] = [end for lo, hi, _ in found for end in sorted({lo, hi})], found
        return self._known[bar][0]

    def _bearings(self, bar: Bar) -> list[Bearing[Contact]]:
        if is_grounded(bar) or not bar.length:
            return []
        if bar in self.beams:
            return self.beams[bar]
        if bar.kind in ("wall", "gable"):
            return self._under_wall(bar)
        found = self._at_infill(bar)
        is_loose = bool(found) and found[0].lo == found[-1].hi
        return [] if is_loose and bar.kind == "inner_wall" and self._floor_under(bar) else found

    def _cut(self, bar: Bar, bearing: Bearing[Contact]) -> Iterator[Bearing[Contact]]:
        """A stretch is cut at the stations of what lies under it."""
        lo, hi, holders = bearing
        under = (one.other.point(at) for one in holders for at in self._stations(one.other)) if hi > lo else ()
        inner = {round(bar.locate(point)[0], 6) for point in under}
        for a, b in pairwise([lo, *sorted(at for at in inner if lo + NEAR_MM < at < hi - NEAR_MM), hi]):
            yield Bearing(a, b, holders)

    def _leaving(self, bar: Bar) -> list[Shares]:
        found = self._known[bar][1]
        if is_grounded(bar):
            return [[] for _ in self.nodes[bar.index]]
        if not found:
            if not bar.length and (shares := self._from_post(bar)):
                return [shares]
            return self._on_floor(bar)
        self._note_tipping(bar, self._bearings(bar))
        at_foot = bar.kind == "beam" and bar.storey == 1
        edges = []
        for lo, hi, holders in found:
            if hi == lo:
                edges.append(self._equally(bar, holders, at_foot=at_foot))
            for end in (lo, hi) if hi > lo else ():
                shares = []
                for other in (one.other for one in holders):
                    at, within = (other.locate(bar.point(station))[0] for station in (end, (lo + hi) / 2))
                    shares += self._on_nodes(other, lever(self._stations(other), at, within), at_foot)
                edges.append(scaled(shares, 1 / len(holders)))
        return edges

    def _on_floor(self, bar: Bar) -> list[Shares]:
        floor = self._floor_under(bar) if bar.kind in ("wall", "column", "inner_wall") else None
        if floor is None:
            return [[] for _ in self.nodes[bar.index]]
        self.through_floor.add(bar)
        shares, centre = self._over_cells(floor.cells_under(self._footprint(bar)), bar)
        return [self._with_couple(shares, bar.point(station) - centre, bar) for station in self._stations(bar)]

    def _on_nodes(self, bar: Bar, shares: Sequence[tuple[int, float]], at_foot: bool) -> Shares:
        nodes = self.foot_nodes(bar) if at_foot and is_grounded(bar) else self.nodes[bar.index]
        return [(nodes[index], share) for index, share in shares]

    @cached_property
    def _places(self) -> Array:
        """Of each node, in plan."""
        return np.array(
            [bar.point(at) for bar in self.plan.bars for at in self._stations(bar) * (2 if is_grounded(bar) else 1)]
        )

    def _over_cells(self, cells: Sequence[Cell], load: Bar | Region) -> tuple[Shares, Array]:
        """The nodes that take an even load on these cells, and its centroid."""
        whole = sum(cell.area_mm2 for cell in cells)
        on_joists: dict[int, float] = {}
        on_strips: dict[int, float] = {}
        moments = np.zeros((2, 2))
        for (axis, lines, is_strip), area, centre, half in _bands(cells):
            moments[int(is_strip)] += np.multiply(centre, area / whole)
            taken, along = (on_strips, axis) if is_strip else (on_joists, 1 - axis)
            lo, hi = centre[along] - half[along], centre[along] + half[along]
            for index, share in lever([line.at for line in lines], centre[axis]):
                for node, part in self._on_line(lines[index], along, lo, hi, load.storey == 1):
                    taken[node] = taken.get(node, 0.0) + part * share * area / whole
        shares = list(on_joists.items())
        if shares:  # what a lone post, a diagonal member or a crooked line could not keep
            kept = list(on_joists.values()) @ self._places[list(on_joists)]
            shares = self._with_couple(shares, moments[0] - kept, load)
        return [*shares, *on_strips.items()], moments.sum(axis=0)

    def _on_line(self, line: Line[Holder], along: int, lo: float, hi: float, at_foot: bool) -> Shares:
        """The nodes that take a load spread along a line of supports. A gap between two is a simple span."""
        shares = []
        for a, b, share in parts(line.stations, lo, hi):
            stations, bearings = line.near((a + b) / 2)
            taking = lever(stations, (a + b) / 2)
            is_on_one = len({id(bearings[index]) for index, _ in taking}) == 1 and stations[0] < stations[-1]
            for index, part in taking:
                holders, ends = bearings[index].holders, (a, b) if is_on_one else (stations[index],) * 2
                for support in holders:
                    shares += scaled(self._on_support(support, along, ends, at_foot), share * part / len(holders))
        return shares

    def _on_support(self, support: Support[Holder], along: int, ends: Sequence[float], at_foot: bool) -> Shares:
        bar = support.holder[0]
        if support.hi == support.lo:
            return self.along(bar, 0, bar.length, at_foot=at_foot)
        lo, hi = sorted(bar.length * (end - bar.start[along]) / (bar.end[along] - bar.start[along]) for end in ends)
        return self.along(bar, lo, hi, at_foot=at_foot)

    def _with_couple(self, shares: Shares, moment: Array, load: Bar | Region) -> Shares:
        """With a couple added, which the same nodes take as the bolts of a rigid plate would."""
        if np.abs(moment).max() < 1e-7:
            return shares
        nodes, values = [node for node, _ in shares], np.array([share for _, share in shares])
        weights = np.abs(values) / np.abs(values).sum()
        arms = self._places[nodes] - weights @ self._places[nodes]
        spreads, axes = np.linalg.eigh(arms.T * weights @ arms)
        is_held = spreads > IN_LINE_MM**2  # supports in one line take no couple across it
        if np.hypot.reduce(moment @ axes[:, ~is_held], initial=0) > IN_LINE_MM:
            self.unbalanced.add(load.id)
        turn = axes[:, is_held] @ (moment @ axes[:, is_held] / spreads[is_held])
        return list(zip(nodes, (values + weights * (arms @ turn)).tolist(), strict=True))


def _bands(cells: Sequence[Cell]) -> Iterator[tuple[Any, float, list[float], list[float]]]:
    """Each cell as rectangles: its joists, and their area, centre and half sides."""
    shapes = np.array([cell.shape for cell in cells])
    for cell, box in zip(cells, shapely.bounds(shapes).tolist(), strict=True):
        x0, y0, x1, y1 = box
        if cell.area_mm2 > (x1 - x0) * (y1 - y0) * (1 - 1e-12):
            yield cell.holder, cell.area_mm2, [(x0 + x1) / 2, (y0 + y1) / 2], [(x1 - x0) / 2, (y1 - y0) / 2]
            continue
        across = cell.holder.axis if cell.holder.is_strip else 1 - cell.holder.axis
        corners = shapely.get_coordinates(cell.shape)[:, across]
        cuts = np.unique([*corners, *np.linspace(box[across], box[across + 2], _BANDS + 1)])
        boxes = np.tile(box, (len(cuts) - 1, 1))
        boxes[:, across], boxes[:, across + 2] = cuts[:-1], cuts[1:]
        bands = shapely.intersection(shapely.box(*boxes.T), cell.shape)
        bands = bands[shapely.area(bands) > 0]
        centres, bounds = shapely.get_coordinates(shapely.centroid(bands)), shapely.bounds(bands)
        halves = np.minimum(centres - bounds[:, :2], bounds[:, 2:] - centres).clip(0)
        for area, centre, half in zip(shapely.area(bands).tolist(), centres.tolist(), halves.tolist(), strict=True):
            yield cell.holder, area, centre, half

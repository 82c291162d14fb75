"""Where each member sends its load (軸力の伝達先), as a network of nodes and shares.

These are the manual's own shares. A beam has a node for each bearing, so that where a load lands on it matters.
Any other member has one, and its load counts as spread evenly along it. A wall or post on the ground has as many
again, for what joins it at its foot.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import shapely

from genkai.gravity.takedown.line import (
    NEAR_MM,
    TOLERANCE_MM,
    Bearing,
    Seat,
    bearings,
    borders,
    lever_shares,
    long_overhang,
    spread_shares,
)
from genkai.gravity.takedown.plan import Bar, Contact, Plan
from genkai.gravity.takedown.regions import Division, Piece, Surface

Shares: TypeAlias = list[tuple[int, float]]
"""Nodes, and the part of a load that each takes."""

_ON_OVERLAP, _ON_COLUMN, _ON_BEAM, _ON_BUTT, _ON_CROSS_WALL, _ON_CROSS_BEAM = range(6)


def is_grounded(bar: Bar) -> bool:
    return bar.storey == 1 and bar.kind in ("wall", "column", "floor_post")


class Paths:
    def __init__(self, plan: Plan, beams: Mapping[Bar, list[Bearing[Contact]]], divisions: Sequence[Division]) -> None:
        self.plan, self.beams, self.divisions = plan, beams, divisions
        self._borders = {bar: borders(found) for bar, found in beams.items() if found}
        self._floors: dict[tuple[str, int], Surface] = {}
        self.through_floor: set[Bar] = set()
        self.on_one_point: set[Bar] = set()
        self.overhangs_mm: dict[Bar, float] = {}
        self.on_crossings: dict[Bar, list[Bar]] = {}
        """Members that stand where beams cross, with those beams."""
        self.unbalanced: set[str] = set()
        """Regions and members whose moment the supports under their joists cannot take."""
        self.nodes: list[range] = []
        self.bar_of: list[Bar] = []
        for bar in plan.bars:
            count = self._node_count(bar)
            self.nodes.append(range(len(self.bar_of), len(self.bar_of) + count))
            self.bar_of += [bar] * count
        self.edges: list[Shares] = [shares for bar in plan.bars for shares in self._leaving(bar)]
        """For each node. It has none if it is on the ground, or if nothing supports it."""

    def along(self, bar: Bar, lo: float, hi: float, *, at_foot: bool = False) -> Shares:
        """The nodes that take a load on a member: a point load, or one spread from ``lo`` to ``hi``."""
        nodes = self.nodes[bar.index]
        if bar not in self._borders:
            return [(nodes[at_foot and is_grounded(bar)], 1.0)]
        shares = spread_shares(self._borders[bar], lo, hi) if hi > lo else []
        return [(nodes[index], share) for index, share in shares or lever_shares(self.beams[bar], lo)]

    def over(self, division: Division) -> Shares:
        """The nodes that take a load spread evenly over a region."""
        return self._over_pieces(division.pieces, division.region.storey)

    def foot_nodes(self, bar: Bar) -> range:
        nodes = self.nodes[bar.index]
        return nodes[len(nodes) // 2 :] if is_grounded(bar) else range(0)

    def centre_mm(self, bar: Bar, forces: Sequence[float]) -> tuple[float, float]:
        """Where the sum of the forces at a member's nodes acts."""
        return bar.middle

    def _node_count(self, bar: Bar) -> int:
        return 2 if is_grounded(bar) else len(self.beams.get(bar, ())) or 1

    def _over_pieces(self, pieces: Sequence[Piece], storey: int) -> Shares:
        whole = sum(piece.area_mm2 * piece.share for piece in pieces)
        shares = []
        for (bar, bearing), _, area, share in pieces:
            if bearing is None:
                shares += scaled(self.along(bar, 0, bar.length, at_foot=storey == 1), area * share / whole)
            else:
                shares.append((self.nodes[bar.index][bearing], area * share / whole))
        return shares

    def _leaving(self, bar: Bar) -> list[Shares]:
        if is_grounded(bar):
            return [[], []]
        if bar in self.beams:
            self._note_tipping(bar, self.beams[bar])
            at_foot = bar.kind == "beam" and bar.storey == 1
            return [self._equally(bar, bearing.holders, at_foot=at_foot) for bearing in self.beams[bar]] or [[]]
        rule = self._from_post if not bar.length else self._from_wall if bar.kind in ("wall", "gable") else None
        shares = (rule or self._from_infill)(bar)
        if not shares and bar.kind in ("wall", "column", "inner_wall") and (floor := self._floor_under(bar)):
            self.through_floor.add(bar)
            shares = self._over_pieces(floor.under(self._footprint(bar)), bar.storey)
        return [shares]

    def _equally(self, bar: Bar, contacts: Sequence[Contact], *, at_foot: bool = False) -> Shares:
        beams = [one.other for one in contacts if one.other.kind == "beam" and not one.is_at_other_end]
        if beams[1:]:
            self.on_crossings[bar] = beams
        return [
            share
            for one in contacts
            for share in scaled(self.along(one.other, one.other_lo, one.other_hi, at_foot=at_foot), 1 / len(contacts))
        ]

    def _from_post(self, bar: Bar) -> Shares:
        below = bar.storey - 1
        if walls := self.plan.contacts(bar, ("wall",), below):
            return self._equally(bar, walls + [wall for wall in walls if not wall.is_at_other_end])  # one for each side
        for kind, storey in (("column", below), ("beam", bar.storey), ("lintel", below)):
            if contacts := self.plan.contacts(bar, (kind,), storey):
                return self._equally(bar, [one for one in contacts if not one.is_at_other_end] or contacts)
        return []

    def _from_wall(self, bar: Bar) -> Shares:
        found = self._under_wall(bar)
        self._note_tipping(bar, found)
        return self._by_length(bar, found)

    def _under_wall(self, bar: Bar) -> list[Bearing[Contact]]:
        seats = []
        for one in self.plan.contacts(bar, ("wall", "column"), bar.storey - 1):
            on_wall = _ON_OVERLAP if one.is_overlap else _ON_BUTT if one.is_parallel else _ON_CROSS_WALL
            seats.append(Seat(one.lo, one.hi, _ON_COLUMN if one.other.kind == "column" else on_wall, one))
        # The wall spans between the walls and columns under it, so a beam counts only outside them.
        firm = [seat for seat in seats if seat.rank < _ON_BEAM]
        first, last = min((seat.lo for seat in firm), default=0), max((seat.hi for seat in firm), default=0)
        beams = self.plan.contacts(bar, ("beam",), bar.storey)
        under = [one for one in beams if one.is_overlap]
        for one in under:
            parts = ((one.lo, min(one.hi, first)), (max(one.lo, last), one.hi))
            seats += [Seat(lo, hi, _ON_BEAM, one) for lo, hi in parts if hi - lo > NEAR_MM]
        for one in beams:
            if not any(beam.lo - NEAR_MM <= one.lo <= beam.hi + NEAR_MM for beam in under):
                seats.append(Seat(one.lo, one.hi, _ON_CROSS_BEAM, one))
        return bearings(seats)

    def _from_infill(self, bar: Bar) -> Shares:
        """An inner, outer or hanging wall, which bears nothing but itself."""
        contacts = self.plan.contacts(bar, ("wall", "column"), bar.storey)
        if not any(one.is_overlap or 0 < one.lo < bar.length for one in contacts):
            return self._equally(bar, contacts)
        return self._by_length(bar, self._at_infill(bar))

    def _at_infill(self, bar: Bar) -> list[Bearing[Contact]]:
        contacts = self.plan.contacts(bar, ("wall", "column"), bar.storey)
        return bearings([Seat(one.lo, one.hi, not one.is_overlap, one) for one in contacts])

    def _by_length(self, bar: Bar, found: list[Bearing[Contact]]) -> Shares:
        shares = []
        for index, share in spread_shares(borders(found), 0, bar.length) if found else ():
            lo, hi, holders = found[index]
            shares += scaled(self._equally(bar, [_narrowed(bar, one, lo, hi) for one in holders]), share)
        return shares

    def _footprint(self, bar: Bar) -> Any:
        """It has a width, so that a member on the border of two areas gives half to each."""
        return shapely.buffer(self.plan.shapes[bar.index], TOLERANCE_MM, cap_style="flat" if bar.length else "square")

    def _floor_under(self, bar: Bar) -> Surface | None:
        footprint = self._footprint(bar)
        for kind in ("floor", "user"):
            if (kind, bar.storey) not in self._floors:
                floors = [one for one in self.divisions if (one.region.kind, one.region.storey) == (kind, bar.storey)]
                self._floors[kind, bar.storey] = Surface(floors)
            pieces = self._floors[kind, bar.storey].under(footprint)
            # A wall whose end only grazes a floor does not stand on it.
            if sum(piece.area_mm2 for piece in pieces) > (2 * NEAR_MM**2 if bar.length else 0):
                return self._floors[kind, bar.storey]
        return None

    def _note_tipping(self, bar: Bar, found: Sequence[Bearing[Contact]]) -> None:
        if found and found[0].lo == found[-1].hi:
            self.on_one_point.add(bar)
        elif found and (overhang := long_overhang(found, bar.length)):
            self.overhangs_mm[bar] = overhang


def _narrowed(bar: Bar, contact: Contact, lo: float, hi: float) -> Contact:
    """The part of an overlap that lies between two stations of ``bar``."""
    if not contact.is_overlap:
        return contact
    start, end = (contact.other.locate(point)[0] for point in (bar.start, bar.end))
    a, b = (contact.other.station(start + (end - start) * station / bar.length) for station in (lo, hi))
    return contact._replace(other_lo=min(a, b), other_hi=max(a, b))


def scaled(shares: Iterable[tuple[int, float]], factor: float) -> Shares:
    return [(node, share * factor) for node, share in shares]

"""What each beam and lintel rests on (横架材の支点)."""

from collections.abc import Callable, Collection

from genkai.gravity.takedown.line import Bearing, Seat, bearings, is_held
from genkai.gravity.takedown.plan import Bar, Contact, Plan

_ON_OVERLAP, _ON_BUTT, _ON_CROSS_WALL, _ON_COLUMN, _ON_BEAM, _ON_LINTEL = range(6)


def beam_bearings(plan: Plan) -> dict[Bar, list[Bearing[Contact]]]:
    """For every beam and lintel. One that nothing supports has none."""
    firm = {bar: _firm_seats(plan, bar) for bar in plan.bars if bar.kind in ("beam", "lintel")}
    touching = {bar: plan.contacts(bar, ("beam",), bar.storey) for bar in firm if bar.kind == "beam"}
    resting = _Joints(firm, touching).settle()
    return {bar: bearings(seats + _on_beams(resting.get(bar, ()))) for bar, seats in firm.items()}


def _firm_seats(plan: Plan, bar: Bar) -> list[Seat[Contact]]:
    """A lintel, and a beam of the ground floor, are held by the walls and columns of their own storey."""
    is_own = bar.kind == "lintel" or bar.storey == 1
    kinds = ["wall", "column"] + ([] if bar.kind == "lintel" else ["floor_post"] if is_own else ["lintel"])
    seats = []
    for contact in plan.contacts(bar, kinds, bar.storey if is_own else bar.storey - 1):
        if contact.other.kind == "wall":
            rank = _ON_OVERLAP if contact.is_overlap else _ON_BUTT if contact.is_parallel else _ON_CROSS_WALL
        elif contact.other.kind != "lintel":
            rank = _ON_COLUMN
        elif not contact.is_parallel:
            rank = _ON_LINTEL
        else:
            continue
        seats.append(Seat(contact.lo, contact.hi, rank, contact))
    return seats


def _on_beams(contacts: Collection[Contact]) -> list[Seat[Contact]]:
    return [Seat(contact.lo, contact.hi, _ON_BEAM, contact) for contact in contacts]


def _is_at_end(bar: Bar, contact: Contact) -> bool:
    return not contact.is_overlap and contact.lo in (0, bar.length)


def _is_tee(bar: Bar, contact: Contact) -> bool:
    return _is_at_end(bar, contact) and not contact.is_at_other_end


def _is_not_a_tip(bar: Bar, contact: Contact) -> bool:
    return _is_at_end(bar, contact) or not contact.is_at_other_end


_WAYS: tuple[Callable[[Bar, Contact], bool], ...] = (_is_at_end, _is_not_a_tip, lambda bar, contact: True)
"""How a beam that lacks support looks for it: at its own ends, then where it crosses, then on the others' tips."""


class _Joints:
    """Decides which of two beams that touch carries the other, since a plan does not show it.

    A beam that ends on the side of another rests on it. At a corner, a splice or a crossing, the one that cannot
    stand by itself rests on the one that can. Each round decides for all beams at once, so order plays no part.
    """

    def __init__(self, firm: dict[Bar, list[Seat[Contact]]], touching: dict[Bar, list[Contact]]) -> None:
        self.firm, self.touching = firm, touching
        self.tees = {bar: [one for one in contacts if _is_tee(bar, one)] for bar, contacts in touching.items()}

    def settle(self) -> dict[Bar, list[Contact]]:
        standing = self._standing()
        resting = {bar: [one for one in self.tees[bar] if one.other in standing] for bar in standing}
        waiting = [bar for bar in self.touching if bar not in standing]
        while waiting and (settled := self._round(waiting, resting)):
            resting |= settled
            waiting = [bar for bar in waiting if bar not in settled]
        # An end may also lie on a beam that found its supports later.
        held = {bar for bar, contacts in resting.items() if self._is_held(bar, contacts)}
        carriers = {bar: {one.other for one in contacts} for bar, contacts in resting.items()}
        for bar, contacts in resting.items():
            late = [one for one in self.tees[bar] if one.other in held and one.other not in carriers[bar]]
            contacts += [one for one in late if bar not in carriers[one.other]]
        return resting

    def _is_held(self, bar: Bar, contacts: Collection[Contact]) -> bool:
        return is_held(self.firm[bar] + _on_beams(contacts))

    def _standing(self) -> set[Bar]:
        """The largest set of beams that stand on walls, columns and the sides of one another. It may hold rings."""
        standing, doubtful = set(self.touching), list(self.touching)
        while doubtful:
            bar = doubtful.pop()
            if bar in standing and not self._is_held(bar, [one for one in self.tees[bar] if one.other in standing]):
                standing.remove(bar)
                doubtful += [one.other for one in self.touching[bar]]
        return standing

    def _round(self, waiting: list[Bar], resting: dict[Bar, list[Contact]]) -> dict[Bar, list[Contact]]:
        offers = {bar: [one for one in self.touching[bar] if one.other in resting] for bar in waiting}
        for accepts in _WAYS:
            taken = {bar: [one for one in contacts if accepts(bar, one)] for bar, contacts in offers.items()}
            if held := {bar: contacts for bar, contacts in taken.items() if self._is_held(bar, contacts)}:
                return held
        # None can stand, so some are cantilevers: first those whose ends lie on no other such beam.
        tipping = {bar: contacts for bar, contacts in offers.items() if contacts or self.firm[bar]}
        first = [bar for bar in tipping if not any(one.other in tipping for one in self.tees[bar])]
        return {bar: tipping[bar] for bar in first} or tipping

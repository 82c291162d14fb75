"""The take-down, from a house to its result."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from genkai.common.files.schema import Flaw, flaw
from genkai.design.tables import Tables
from genkai.gravity.takedown.beams import beam_bearings
from genkai.gravity.takedown.flow import Flow, carry
from genkai.gravity.takedown.loads import Applied, Force, design_values, total, weigh_framing
from genkai.gravity.takedown.paths import Paths, Shares, is_grounded
from genkai.gravity.takedown.plan import Plan
from genkai.gravity.takedown.regions import Divider, Division, Piece
from genkai.gravity.takedown.result import Inflow, MemberForce, RegionAreas, Source, TakeDown, Tributary
from genkai.gravity.takedown.review import load_findings, path_findings, support_flaws
from genkai.gravity.takedown.statics import LeverPaths
from genkai.house.model import House


class Framing:
    """Members and regions, weighed. They are carried down only when asked, since weights alone need no supports."""

    def __init__(self, house: House, tables: Tables) -> None:
        self.house, self.tables = house, tables
        self.flaws: list[Flaw] = [] if house.members or house.regions else [flaw("members", "takedown.no_framing")]
        self.applied = weigh_framing(house, tables, self.flaws)

    @cached_property
    def takedown(self) -> TakeDown:
        """Raises InputError."""
        return _carry_down(self.house, self.tables, self.applied, self.flaws)


def _carry_down(house: House, data: Tables, applied: Sequence[Applied], flaws: Sequence[Flaw]) -> TakeDown:
    loads = [load for load in applied if load.force]

    plan = Plan(house.members)
    beams = beam_bearings(plan)
    divider = Divider(plan, beams, house.regions)
    divisions = divider.divide_all()
    paths = (Paths if house.analysis.takedown == "manual" else LeverPaths)(plan, beams, divisions)
    entries = [_entry(load, paths, divisions) for load in loads]
    flow = carry(paths.edges, entries)
    house.refuse([*flaws, *support_flaws(house, divisions, paths, flow)])

    forces = [_sum(carried, loads) for carried in flow.carried]
    findings = (
        *(note for note in house.origin.notes if note.topic != "takedown"),  # a resolved house has some already
        *data.notes,
        *load_findings(house, data, applied, divider.outlines),
        *divider.findings,
        *(finding for finding in path_findings(paths, flow, forces) if finding not in divider.findings),
    )
    return TakeDown(
        house,
        tuple(_member_forces(house, paths, flow, forces, loads, entries)),
        tuple(_areas(house, division) for division in divisions),
        tuple(loads),
        findings,
        tuple(dict.fromkeys(design_values(house, data, loads))),
    )


def _entry(load: Applied, paths: Paths, divisions: Sequence[Division]) -> Shares:
    table, index = load.path
    if table == "regions":
        return paths.over(divisions[index])
    bar = paths.plan.bars[index]
    return paths.along(bar, 0, bar.length)


def _sum(shares: Mapping[int, float], loads: Sequence[Applied]) -> Force:
    dead = live = seismic = snow = 0.0
    for load, share in shares.items():
        force = loads[load].force
        dead += force.dead_kn * share
        live += force.live_kn * share
        seismic += force.seismic_live_kn * share
        snow += force.snow_kn * share
    return Force(dead, live, seismic, snow)


def _member_forces(
    house: House, paths: Paths, flow: Flow, forces: Sequence[Force], loads: Sequence[Applied], entries: Sequence[Shares]
) -> Iterator[MemberForce]:
    inflows: list[list[Inflow]] = [[] for _ in house.members]
    for load, shares in zip(loads, entries, strict=True):
        for index, share in _by_member(paths, shares).items():
            inflows[index].append(Inflow(load.row, load.force * share))
    for bar in paths.plan.bars:
        sent: dict[int, list[Force]] = {}
        for node in paths.nodes[bar.index]:
            for index, share in _by_member(paths, paths.edges[node]).items() if forces[node] else ():
                sent.setdefault(index, []).append(forces[node] * share)
        for index, parts in sent.items():
            inflows[index].append(Inflow(house.members[bar.index], total(parts), bar in paths.through_floor))
    for bar, member in zip(paths.plan.bars, house.members, strict=True):
        nodes = paths.nodes[bar.index]
        carried: dict[int, float] = {}
        for load_index, share in (item for node in nodes for item in flow.carried[node].items()):
            carried[load_index] = carried.get(load_index, 0.0) + share
        yield MemberForce(
            member,
            _sum(carried, loads),
            total(forces[node] for node in paths.foot_nodes(bar)),
            is_grounded(bar),
            tuple(inflows[bar.index]),
            tuple(Source(loads[index], carried[index]) for index in sorted(carried)),
            paths.centre_mm(bar, [forces[node].axial_kn for node in nodes]),
        )


def _by_member(paths: Paths, shares: Shares) -> dict[int, float]:
    summed: dict[int, float] = {}
    for node, share in shares:
        index = paths.bar_of[node].index
        summed[index] = summed.get(index, 0.0) + share
    return summed


def _areas(house: House, division: Division) -> RegionAreas:
    taken: dict[int, list[Piece]] = {}
    for piece in division.pieces:
        taken.setdefault(piece.holder[0].index, []).append(piece)
    areas = (
        Tributary(
            house.members[index],
            sum(piece.area_mm2 * piece.share for piece in pieces) / 1e6,
            tuple(piece.shape for piece in pieces),
        )
        for index, pieces in sorted(taken.items())
    )
    return RegionAreas(division.region, division.method, tuple(areas))

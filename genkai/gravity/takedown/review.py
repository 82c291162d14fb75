"""What nothing supports, and what the engineer should look at."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import shapely

from genkai.common.files.schema import Flaw, flaw
from genkai.common.findings import Finding, first_few, topic_finding
from genkai.common.text import Message
from genkai.design.tables import Tables
from genkai.gravity.takedown.flow import Flow
from genkai.gravity.takedown.line import NEAR_MM, TOLERANCE_MM
from genkai.gravity.takedown.loads import Applied, Force, FramingLoad, is_snowed_on, snow_unit_weight
from genkai.gravity.takedown.paths import Paths, is_grounded
from genkai.gravity.takedown.plan import Bar, Plan
from genkai.gravity.takedown.regions import Division
from genkai.gravity.takedown.snow import open_floors
from genkai.house.framing import MEMBER_KINDS, REGION_KINDS, Member, Region, place
from genkai.house.model import House

_ADVICE = {
    "wall": "takedown.advice_wall",
    "gable": "takedown.advice_gable",
    "column": "takedown.advice_column",
    "strut": "takedown.advice_strut",
    "beam": "takedown.advice_beam",
    "lintel": "takedown.advice_lintel",
    "inner_wall": "takedown.advice_inner_wall",
    "outer_wall": "takedown.advice_outer_wall",
    "hanging_wall": "takedown.advice_outer_wall",
    "floor": "takedown.advice_floor",
    "user": "takedown.advice_user",
    "roof": "takedown.advice_roof",
}
_MAY_BE_IDLE = ("wall", "column", "strut", "beam", "lintel")
"""These need a support only if they carry something."""
MOST_NAMED = 30
_NOISE_KN = 1e-9
_NEAR_MISS_MM = 120.0
"""A column and a beam of the usual width still overlap this far off centre."""

_finding = partial(topic_finding, "takedown")


def support_flaws(house: House, divisions: Sequence[Division], paths: Paths, flow: Flow) -> Iterator[Flaw]:
    """Every region and member that nothing supports, and every ring of beams that cannot be solved."""
    for index, division in enumerate(divisions):
        if not division.pieces:
            yield _unsupported(("regions", index), division.region)
    loose = [bar for bar in paths.plan.bars if not is_grounded(bar) and not paths.edges[paths.nodes[bar.index][0]]]
    loaded = {paths.bar_of[node] for node, carried in enumerate(flow.carried) if carried}
    stranded = [bar for bar in loose if bar.kind not in _MAY_BE_IDLE or bar in loaded]
    for bar in stranded:
        yield _unsupported(("members", bar.index), house.members[bar.index])
    for ring in _loose_rings(paths.plan, [bar for bar in stranded if bar.kind == "beam"]):
        yield flaw(("members", min(bar.index for bar in ring)), "takedown.ring", ids=_ids(ring))
    for nodes in flow.unsolved:
        ring = [paths.bar_of[node] for node in nodes]
        yield flaw(("members", min(bar.index for bar in ring)), "takedown.ring_unsolved", ids=_ids(ring))


def _unsupported(path: tuple[str, int], row: Member | Region) -> Flaw:
    if isinstance(row, Member):
        kind, where = MEMBER_KINDS.label(row.kind), place(row.start_mm, row.end_mm)
    else:
        xs, ys = zip(*row.corners_mm, strict=True)
        kind, where = REGION_KINDS.label(row.kind), place((min(xs), min(ys)), (max(xs), max(ys)))
    name = Message("takedown.joists") if row.kind in ("floor", "user") else kind
    advice = Message(_ADVICE[row.kind])
    return flaw(path, "takedown.unsupported", kind=name, id=row.id, storey=row.storey, place=where, advice=advice)


def _loose_rings(plan: Plan, beams: list[Bar]) -> Iterator[list[Bar]]:
    """Groups of unsupported beams whose joints close a loop."""
    seen: set[Bar] = set()
    for first in beams:
        if first not in seen:
            group, joints = [first], 0
            seen.add(first)
            for bar in group:
                others = [contact.other for contact in plan.contacts(bar, ("beam",), bar.storey)]
                joints += len(others)
                group += [other for other in others if other not in seen]
                seen.update(others)
            if joints >= 2 * len(group):
                yield group


def path_findings(paths: Paths, flow: Flow, forces: Sequence[Force]) -> Iterator[Finding]:
    """``forces`` are those of the nodes."""
    for bar in paths.plan.bars:
        nodes = [forces[node] for node in paths.nodes[bar.index]]
        if (bar in paths.on_one_point or bar.id in paths.unbalanced) and any(nodes):
            yield _finding("one_support", "warning", bar.id)
        if bar in paths.overhangs_mm and any(nodes):
            yield _finding("long_overhang", "warning", bar.id, length=paths.overhangs_mm[bar])
        if bar in paths.on_crossings and any(nodes):
            yield _finding("crossing_beams", "warning", bar.id, ids=_ids(paths.on_crossings[bar]))
        if bar in paths.through_floor and bar.kind != "inner_wall" and any(nodes):
            yield _finding("through_floor", "note", bar.id)
        if (pull := -sum(force.axial_kn for force in nodes)) > _NOISE_KN:
            yield _finding("uplift", "warning", bar.id, force_kn=pull)
        if bar.kind == "column" and paths.plan.contacts(bar, ("wall",), bar.storey):
            yield _finding("column_in_wall", "note", bar.id)
        for contact in paths.plan.contacts(bar, (bar.kind,), bar.storey):
            if contact.other.index < bar.index and (contact.is_overlap or not bar.length):
                yield _finding("overlap", "warning", bar.id, other=contact.other.id)
    for region in (one.region for one in paths.divisions if one.region.id in paths.unbalanced):
        yield _finding("one_line", "warning", region.id)
    for column, beam in paths.plan.near_misses(_NEAR_MISS_MM):
        yield _finding("beside_beam", "warning", column.id, other=beam.id, tolerance=TOLERANCE_MM)
    for ring in flow.rings:
        yield _finding("ring_solved", "note", ids=_ids([paths.bar_of[node] for node in ring]))


def load_findings(house: House, tables: Tables, loads: Sequence[Applied], outlines: Sequence[Any]) -> Iterator[Finding]:
    """``loads`` begin with those of the regions, whose ``outlines`` these are."""
    typed = [load.id for load in house.loads if not isinstance(load, FramingLoad)]
    if typed:
        yield _finding("loads_left_out", "warning", count=len(typed), ids=first_few(typed, MOST_NAMED))
    yield from roof_findings(house)
    yield from open_floors(house).findings
    regions = house.regions
    cores = shapely.buffer(outlines, -NEAR_MM, join_style="mitre") if regions else ()
    for one, other in sorted(shapely.STRtree(cores).query(cores, "intersects").T.tolist()) if regions else ():
        first, second = regions[other], regions[one]
        # Layers of one roof are meant to overlap, but only one of them may take the snow.
        is_doubled = first.kind == "floor" or all(is_snowed_on(regions[at], loads[at].layers) for at in (one, other))
        if other < one and (first.kind, first.storey) == (second.kind, second.storey) and is_doubled:
            yield _finding("overlap", "warning", second.id, other=first.id)
    yield from (_finding("flat_roof", "note", one.id) for one in regions if one.kind == "roof" and one.slope is None)
    if any(load.force.snow_kn for load in loads) and house.site.snow_unit_weight_n_m2_cm is None:
        yield _finding("least_snow", "note", unit=snow_unit_weight(house, tables))


def roof_findings(house: House) -> Iterator[Finding]:
    """A roof given the number of the storey that it covers lands a storey too low, and leaves that one bare."""
    top = max((one.storey for one in house.members if one.kind in ("wall", "column")), default=0)
    if all(one.storey <= top for one in house.regions):
        for roof in (one for one in house.regions if (one.kind, one.storey) == ("roof", top)):
            yield _finding("roof_too_low", "warning", roof.id, storey=top, below=top - 1, above=top + 1)


def _ids(bars: Sequence[Bar]) -> list[str]:
    return first_few(sorted({bar.id for bar in bars}), MOST_NAMED)

"""What rows name in other rows. This also runs on a file with bad cells, where any value may be None."""

from collections.abc import Iterator
from typing import Any

from genkai.common.files.schema import Flaw, flaw, unknown_name
from genkai.common.text import Label
from genkai.house.candidates import Candidate
from genkai.house.columns import MAX_STOREYS
from genkai.house.elements import Element
from genkai.house.framing import Member, Region
from genkai.house.loads import Load
from genkai.house.schema import HouseTables

BUILDING_TABLES = ("bays", "fills", "columns", "floors", "roofs", "measures", "underlays")


def house_flaws(house: HouseTables) -> Iterator[Flaw]:
    levels = {storey.level for storey in house.storeys}
    for index, storey in enumerate(house.storeys):
        if None not in levels and storey.level > 1 and storey.level - 1 not in levels:
            yield flaw(("storeys", index, "level"), "house.no_such_storey", level=storey.level - 1)
    for table in ("loads", "elements"):
        for index, row in enumerate(getattr(house, table)):
            yield from placement_flaws(house, (table, index), row)
    for index, zone in enumerate(house.zones):
        for key in ("heights_mm", "weights_kn"):
            if len(getattr(zone, key) or ()) > len(house.storeys):
                yield flaw(("zones", index, key), "house.zone_storeys", count=len(house.storeys))
    yield from _building_flaws(house)
    yield from _framing_flaws(house)
    yield from _candidate_flaws(house)


def _building_flaws(house: HouseTables) -> Iterator[Flaw]:
    """Those that need no geometry."""
    tables = [name for name in BUILDING_TABLES if getattr(house, name)]
    if (tables or any(zone.corners for zone in house.zones)) and not house.building.model_fields_set & {"x_mm", "y_mm"}:
        yield flaw(("building", "x_mm"), "building.no_grid")
    for table in ("members", "regions") if house.has_building else ():
        if getattr(house, table):
            yield flaw((table, 0), "building.framing_twice")
    known = [storey.level for storey in house.storeys]
    for table in tables if None not in known else ():
        for index, row in enumerate(getattr(house, table)):
            stated = vars(row).get("storey") or ()
            levels = stated if isinstance(stated, tuple) else (stated,)
            if "storey" in row.model_fields_set and vars(row)["storey"] == ():
                yield flaw((table, index, "storey"), "input.missing")
            for level in levels:
                if level > len(known) + (table == "floors"):
                    yield flaw((table, index, "storey"), "house.no_such_storey", level=level)
                elif levels.count(level) > 1:
                    yield flaw((table, index, "storey"), "input.duplicate", name=level)
    joints = [(row.joint, row.beam_depth_mm) for row in house.joints]
    for index, joint in enumerate(joints):
        if None not in joint and joint in joints[:index]:
            yield flaw(("joints", index, "beam_depth_mm"), "input.duplicate", name=joint)


def placement_flaws(house: HouseTables, path: tuple[str, int], row: Any) -> Iterator[Flaw]:
    """Whether the storey and the zones that a load or an element names exist."""
    levels = [storey.level for storey in house.storeys]
    if row.storey is not None and row.storey not in levels and None not in levels:
        yield flaw((*path, "storey"), "house.no_such_storey", level=row.storey)
    if row.zone is None and len(house.zones) > 1 and "zone" not in row.model_fields_set:
        yield flaw((*path, "zone"), "house.zone_needed")
    for name, _ in row.zone or ():
        if name not in (zones := [zone.id for zone in house.zones if zone.id]):
            yield unknown_name((*path, "zone"), name, Label("ゾーン", "zone"), zones)


def _framing_flaws(house: HouseTables) -> Iterator[Flaw]:
    """Storeys and zones that members and regions name, and members that elements name."""
    known = [storey.level for storey in house.storeys]
    zones = [zone.id for zone in house.zones if zone.id]
    for table in ("members", "regions"):
        for index, row in enumerate(getattr(house, table)):
            if row.storey is not None and row.kind is not None and None not in known:
                yield from _storey_flaws((table, index, "storey"), row, max(known, default=MAX_STOREYS))
            for name in (name for name, _ in row.zone or () if name not in zones):
                yield unknown_name((table, index, "zone"), name, Label("ゾーン", "zone"), zones)
    members = {member.id: member for member in house.members if member.id}
    for table in ("elements", "candidates"):
        for index, row in enumerate(getattr(house, table)):
            if (name := vars(row).get("member")) is None or house.has_building:
                continue
            if name not in members:
                yield unknown_name((table, index, "member"), name, Label("部材", "member"), list(members))
            elif members[name].kind not in ("column", None) or len({members[name].storey, row.storey} - {None}) > 1:
                yield flaw((table, index, "member"), "takedown.not_its_column", name=name)


def _storey_flaws(path: tuple[str, int, str], row: Member | Region, top: int) -> Iterator[Flaw]:
    is_on_top = isinstance(row, Region) or row.kind in ("beam", "strut", "gable")
    if row.storey > top + is_on_top:
        yield flaw(path, "house.no_such_storey", level=max(1, row.storey - is_on_top))
    elif row.storey == 1 and row.kind in ("roof", "strut", "gable"):
        yield flaw(path, "takedown.roof_storey")
    elif row.storey > 1 and row.kind == "floor_post":
        yield flaw(path, "takedown.post_storey")


def replaceable(candidate: Candidate, house: HouseTables) -> dict[str, Element | Load]:
    """What its ``replaces`` can name. Where an element and a load share an id, an element means the element."""
    rows: list[Element | Load] = [*house.loads, *(() if isinstance(candidate, Load) else house.elements)]
    return {row.id: row for row in rows if row.id}


def replacement_flaws(house: HouseTables, index: int, *, has_all_loads: bool = True) -> Iterator[Flaw]:
    """Whether what a candidate replaces exists, and stands where the candidate does."""
    candidate, path = house.candidates[index], ("candidates", index, "replaces")
    rows = replaceable(candidate, house) if candidate.replaces else {}
    for name in candidate.replaces or ():
        if name in rows:
            keys = ("storey", "direction") if isinstance(rows[name], Element) else ("storey",)
            pairs = [(vars(candidate).get(key), vars(rows[name])[key]) for key in keys]
            if any(own != other and None not in (own, other) for own, other in pairs):
                yield flaw(path, "retrofit.replaces_elsewhere", name=name)
        elif has_all_loads:
            what = Label("荷重", "load") if isinstance(candidate, Load) else Label("耐震要素・荷重", "element or load")
            yield unknown_name(path, name, what, list(rows))


def _candidate_flaws(house: HouseTables) -> Iterator[Flaw]:
    names = [candidate.id for candidate in house.candidates if candidate.id]
    for index, candidate in enumerate(house.candidates):
        if isinstance(candidate, Element | Load):
            yield from placement_flaws(house, ("candidates", index), candidate)
        # The rows that framing or a building gives are known only later.
        yield from replacement_flaws(
            house, index, has_all_loads=not (house.members or house.regions or house.has_building)
        )
        path = ("candidates", index, "excludes")
        for name in candidate.excludes or ():
            if name == candidate.id:
                yield flaw(path, "retrofit.excludes_itself")
            elif name not in names:
                yield unknown_name(path, name, Label("補強候補", "candidate"), names)

"""The stage that derives rows from a building."""

from collections.abc import Sequence
from dataclasses import dataclass

from genkai.building.columns import make_columns, named_sites
from genkai.building.elements import Elements, Made
from genkai.building.frame import Site, bay_flaws, crowding, cut_bays, read_spans
from genkai.building.grid import Grid
from genkai.building.loads import Loads, Piece
from genkai.building.parts import Zoning
from genkai.building.plan import Path, Plan
from genkai.building.review import plan_findings
from genkai.building.surfaces import read_floors, read_roofs, read_zones
from genkai.common.files.schema import Flaw, flaw
from genkai.common.findings import Finding
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.loads import Load
from genkai.house.model import House


@dataclass(frozen=True, eq=False)
class Rows:
    """What a building gives. The elements still wait for their axial forces."""

    plan: Plan
    elements: tuple[Made, ...]
    loads: dict[Piece, tuple[Load, ...]]
    findings: tuple[Finding, ...]
    design_values: tuple[DesignValue, ...]


def lay_out(house: House) -> Plan:
    """The building in place. It needs no design tables. Raises InputError."""
    if not house.storeys:
        house.refuse([flaw("storeys", "house.no_storeys")])
    flaws: list[Flaw] = []
    plan = _in_place(house, flaws)
    _refuse(house, flaws)
    return plan


def sketch(house: House) -> Plan:
    """What can be placed of an unfinished building, for drawing and editing alone."""
    sizes = {"column_mm": house.building.column_mm or SHORTEST_BAY_MM, "mud_mm": house.building.mud_mm or 0.0}
    return _in_place(house.model_copy(update={"building": house.building.model_copy(update=sizes)}), [])


def _in_place(house: House, flaws: list[Flaw]) -> Plan:
    grid, heights = Grid(house.building, house.module_mm), tuple(it.counted_height_mm for it in house.ordered_storeys)
    sites: dict[Site, Path] = {}
    spans = read_spans(house, grid, sites, flaws)
    rows = named_sites(house, grid, sites, flaws)
    if not flaws:
        bare = set(range(1, len(heights) + 1)) - {storey for storey, _ in sites}
        flaws += [flaw("bays", "building.no_columns", storey=storey) for storey in sorted(bare)]
    flaws += crowding(house, grid, sites)
    bays = cut_bays(spans, grid, sites)
    flaws += [found for bay in bays for found in bay_flaws(bay, bay.infill.frame_height_mm or heights[bay.storey - 1])]
    columns = make_columns(house, grid, sites, rows, bays, flaws)
    floors, roofs = tuple(read_floors(house, grid, flaws)), tuple(read_roofs(house, grid, flaws))
    return Plan(grid, heights, columns, tuple(bays), floors, roofs, read_zones(house, grid, flaws))


def derive(house: House, tables: Tables) -> Rows:
    """Raises InputError."""
    plan = lay_out(house)
    elements, loads, zoning = Elements(plan, house, tables), Loads(plan, house, tables), Zoning(plan)
    made = tuple(elements)
    for item in made:
        item.values.update(zoning.keys(item))
    # Not validated again: a whole roof may be past the plausible range of one typed cell.
    pieces = {piece: tuple(Load.unchecked(keys | zoning.keys(piece)) for keys in piece.loads) for piece in loads}
    flaws = [*elements.flaws, *loads.flaws, *zoning.flaws]
    derived = {"elements": {item.id for item in made}, "loads": {it.id for rows in pieces.values() for it in rows}}
    for table, names in derived.items():
        typed = enumerate(getattr(house, table))
        flaws += [flaw((table, index, "id"), "input.duplicate", name=row.id) for index, row in typed if row.id in names]
    _refuse(house, flaws)
    findings = (*plan_findings(plan, house, tables), *loads.findings, *elements.findings)
    return Rows(plan, made, pieces, findings, tuple(loads.design_values))


def _refuse(house: House, flaws: Sequence[Flaw]) -> None:
    """One cell may spoil many bays, and is told once."""
    first: dict[object, Flaw] = {}
    for item in flaws:
        values = item.message.values
        first.setdefault((item.path, item.message.key, str(values.get("name")), values.get("storey")), item)
    house.refuse(list(first.values()))

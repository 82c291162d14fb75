"""The framing's part in a diagnosis: its weights as loads, and its columns' forces in the elements."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import shapely

from genkai.common.files.schema import Row, flaw
from genkai.common.findings import Finding, first_few
from genkai.design.tables import Tables
from genkai.gravity.items import TOP_SHARE, slope_factor
from genkai.gravity.takedown.line import NEAR_MM
from genkai.gravity.takedown.loads import Applied, FramingLoad, Layer, is_snowed_on
from genkai.gravity.takedown.result import TakeDown
from genkai.gravity.takedown.review import MOST_NAMED, roof_findings
from genkai.gravity.takedown.run import Framing
from genkai.gravity.takedown.snow import open_floors
from genkai.house.framing import PANELS, Member, Region
from genkai.house.loads import Load
from genkai.house.model import House

_R = TypeVar("_R", bound=Row)

_WALL_PARTS = {
    "wall": "wall",
    "column": "wall",
    "inner_wall": "wall",
    "outer_wall": "wall",
    "hanging_wall": "upper_wall",
    "lintel": "upper_wall",
}
_SLOPING_PARTS = ("roof", "roof_framing", "ceiling")
_INFLATING = ("overlap", "off_supports", "direction_assumed", "crossing_beams")
"""Findings on a load that may put too much into a column, which would then rock too strongly."""


def resolve_framing(house: House, tables: Tables) -> tuple[House, Framing]:
    """The house with its framing's weights among its loads, and ``axial_kn`` in place of each ``member``.

    Its weights then come from its loads, so resolving it again adds nothing. Findings for the diagnosis join
    its origin's notes. Raises InputError.
    """
    framing = Framing(house, tables)
    applied, flaws = framing.applied, list(framing.flaws)
    weighted = [load for load in applied if load.force or load.layers]
    source = house.analysis.weights_from
    if source is None:
        is_given = all(storey.weight_kn is not None for storey in house.storeys)
        source = "loads" if is_given or not any(load.force for load in applied) else "framing"
        if source == "framing" and house.loads:
            flaws.append(flaw(("analysis", "weights_from"), "takedown.choose_weights"))
    if source != "loads" and len(house.zones) > 1:
        unplaced = (load for load in weighted if load.force and load.row.zone is None)
        flaws += [flaw((*load.path, "zone"), "takedown.zone_needed") for load in unplaced]
    house.refuse(flaws)
    if not house.storeys:  # a take-down needs none, but there is nowhere to lump the weights
        house.refuse([flaw("storeys", "house.no_storeys")])

    typed = () if source == "framing" else house.loads
    update: dict[str, Any] = {
        "loads": (*typed, *(_loads(house, weighted, typed) if source != "loads" else ())),
        "analysis": house.analysis.model_copy(update={"weights_from": "loads"}),
    }
    notes = list(house.origin.notes)
    if source == "framing" and (ids := [one.row.id for one in applied if one.row.kind in PANELS and not one.force]):
        values = {"count": len(ids), "ids": first_few(ids, MOST_NAMED)}
        notes.append(Finding("weightless_walls", "note", values, topic="takedown"))
    named = {name for row in (*house.elements, *house.candidates) if (name := getattr(row, "member", None))}
    if source != "loads" or named:
        notes += roof_findings(house)
    if source == "framing" and house.loads:
        values = {"count": len(house.loads), "ids": first_few([load.id for load in house.loads], MOST_NAMED)}
        notes.append(Finding("loads_left_out", "warning", values, topic="takedown"))
    if source != "loads" and house.site.heavy_snow:
        notes += open_floors(house).findings
    if named:
        result = framing.takedown
        update["elements"] = tuple(with_force(row, result) for row in house.elements)
        update["candidates"] = tuple(with_force(row, result) for row in house.candidates)
        notes += [finding for finding in _doubts(result, named) if finding not in notes]
    resolved = house.model_copy(update=update)
    resolved._origin = replace(house.origin, notes=tuple(notes))
    return resolved, framing


def _doubts(result: TakeDown, named: set[str]) -> Iterator[Finding]:
    """What a diagnosis must say about the forces that its elements took."""
    sources = {source.load.row.id for name in named for source in result[name].sources}
    for finding in result.findings:
        if finding.code == "loads_left_out":
            yield finding
        elif finding.code in ("column_in_wall", "uplift") and finding.subject in named:
            yield replace(finding, severity="warning")
        elif finding.code in _INFLATING and finding.subject in sources:
            yield finding


def with_force(row: _R, result: TakeDown) -> _R:
    """An element with the force of the column that it names."""
    name = getattr(row, "member", None)
    return row if name is None else row.model_copy(update={"axial_kn": result[name].element_kn, "member": None})


def _loads(house: House, applied: Sequence[Applied], typed: Sequence[Load]) -> Iterator[Load]:
    top = len(house.storeys)
    floors = {
        level: shapely.union_all(
            [shapely.Polygon(one.corners_mm) for one in house.regions if (one.kind, one.storey) == ("floor", level)]
        )
        for level in range(2, top + 1)
    }
    taken = {load.id for load in typed}
    for load in applied:
        row = load.row
        floor = floors.get(row.storey)
        is_in_floor = row.kind == "beam" and bool(shapely.dwithin(floor, shapely.Point(row.centre_mm), NEAR_MM))
        for values in _rows(load, *_placed(row, top, is_in_floor), top):
            while values["id"] in taken:
                values["id"] += "'"
            taken.add(values["id"])
            # Not validated again: a whole roof or wall may be past the plausible range of one typed cell.
            yield FramingLoad.model_construct(centre_mm=row.centre_mm, zone=row.zone, **values)


def _placed(row: Member | Region, top: int, is_in_floor: bool) -> tuple[str, int]:
    """The part and the storey of its load. What lies between two storeys is lumped there under either number."""
    if row.kind in _WALL_PARTS:
        return _WALL_PARTS[row.kind], row.storey
    if row.storey == 1 or is_in_floor or (row.kind in ("floor", "user") and row.storey <= top):
        return "floor", row.storey
    if isinstance(row, Region):
        return "roof" if row.kind == "roof" or row.slope else "ceiling", row.storey - 1
    return "upper_wall" if row.kind == "gable" else "roof_framing", row.storey - 1


def _rows(load: Applied, part: str, storey: int, top: int) -> Iterator[dict[str, Any]]:
    row = load.row
    if not load.layers:
        yield {"id": row.id, "part": part, "storey": storey, "weight_kn": load.force.dead_kn}
    layers = [layer for layer in load.layers if layer.name != "snow" or layer.spec]
    snowed = next((layer for layer in layers if is_snowed_on(row, [layer])), None)
    if row.kind != "roof" and load.force.snow_kn and row.storey > 1:  # only a roof's row takes snow
        bare = {"area_m2": load.area_m2, "slope": getattr(row, "slope", None) or 0.0, "unit_weight_n_m2": 0.0}
        yield {"id": f"{row.id}/snow", "part": "roof", "storey": row.storey - 1, **bare}
    for layer in layers:
        if not layer.per_m2 and layer is not snowed:
            continue
        own_part, own_storey = (part, storey) if layer is snowed else _own_part(layer, part, storey, top)
        slope = row.slope if isinstance(row, Region) and own_part in _SLOPING_PARTS else None
        values = {
            "id": f"{row.id}/{layer.name}" if layers[1:] else row.id,
            "part": own_part,
            "storey": own_storey,
            "area_m2": load.area_m2,
            "slope": slope,
            "snow": layer is snowed,
        }
        spec, factor = layer.spec, slope_factor(slope or 0)
        if spec and own_part in (spec.parts or (own_part,)) and (factor == layer.factor or not spec.on_slope):
            sizes = {"thickness_mm": layer.thickness_mm, "soil_specific_gravity": layer.soil_specific_gravity}
            yield values | {"spec": layer.name, **sizes}
        else:
            yield values | {"unit_weight_n_m2": layer.per_m2.seismic_kn * 1000 * (layer.factor / factor)}


def _own_part(layer: Layer, part: str, storey: int, top: int) -> tuple[str, int]:
    """The part that a layer's spec describes, if that is lumped at the same level as the rest."""
    parts = layer.spec.parts if layer.spec else ("live",) if layer.name == "live" else ()
    if part not in ("wall", "upper_wall"):
        level = storey - 1 + int(TOP_SHARE[part])
        for own in sorted((own for own in parts if own != "wall"), key=lambda own: own not in (part, "roof_framing")):
            if 1 <= (own_storey := level + 1 - int(TOP_SHARE[own])) <= top:
                return own, own_storey
    return part, storey

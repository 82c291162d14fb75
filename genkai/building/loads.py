"""What a plan weighs, as loads that keep their place. Each load's memo holds the arithmetic of its area."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import shapely

from genkai.building.frame import noting
from genkai.building.plan import ALONG, Bay, Column, Floor, Part, Plan, Roof, Shape, finding
from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, flaw
from genkai.common.findings import Finding
from genkai.common.units import GRAVITY
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.design.unit_loads import sizes_taken, spec_row, unit_loads
from genkai.house.framing import Point
from genkai.house.loads import PARTS
from genkai.house.model import House

_SMALL_PARTS = {"hanging": "upper_wall", "waist": "lower_wall"}


@dataclass(frozen=True, eq=False)
class Piece:
    """Loads that lie in one place, and so go the same way down."""

    id: str
    part: Part | None
    """None for a load that was typed."""
    storey: int
    """That of the columns which take it."""
    centre_mm: Point | None
    shape: Shape = None
    """The area or the gable's line over which it is spread."""
    loads: list[dict[str, Any]] = field(default_factory=list)
    """Their keys, before their zones are known."""
    frame_live_n_m2: float | None = None
    """Of a live load that was typed, whose row holds the seismic value alone."""

    def add(self, name: str, part: str, storey: int, **values: Any) -> None:
        given = {key: value for key, value in values.items() if value is not None}
        self.loads.append(
            {"id": f"{self.id}/{name}", "storey": storey, "part": part, "centre_mm": self.centre_mm} | given
        )


class Loads:
    def __init__(self, plan: Plan, house: House, tables: Tables) -> None:
        self.plan, self.house, self.tables = plan, house, tables
        self.flaws: list[Flaw] = []
        self.findings: list[Finding] = []
        self.design_values: dict[DesignValue, None] = {}
        """Those that no load's spec shows."""

    def __iter__(self) -> Iterator[Piece]:
        for roof in self.plan.roofs:
            yield from self._roof(roof)
            yield from self._gables(roof)
        for floor in self.plan.floors:
            yield from self._floor(floor)
        yield from map(self._bay, self.plan.bays)
        for column in self.plan.columns.values():
            yield from self._column(column)

    def of(self, part: Bay | Column | Roof) -> Iterator[Piece]:
        """Without a roof's gables."""
        if isinstance(part, Bay):
            yield self._bay(part)
        else:
            yield from self._roof(part) if isinstance(part, Roof) else self._column(part)

    def _bay(self, bay: Bay) -> Piece:
        piece, infill, height = (
            Piece(bay.id, bay, bay.storey, bay.centre_mm),
            bay.infill,
            self.plan.frame_height_mm(bay),
        )
        piece.add("frame", "wall", bay.storey, spec="wall_frame", **_rectangle(bay.length_mm, height))
        faces = {"wall": height} if bay.wall else bay.small_walls_mm
        specs = self._specs(bay, "specs", infill.specs, ("wall", "upper_wall"), usual_mm=infill.mud_mm)
        for kind, size in faces.items():
            part, area = _SMALL_PARTS.get(kind, "wall"), _rectangle(bay.length_mm, size)
            if bay.wall in (None, "mud"):
                piece.add(kind, part, bay.storey, spec="mud", thickness_mm=infill.mud_mm, **area)
            for name, _, values in specs:
                piece.add(f"{kind}/{name}", part, bay.storey, **values, **area)
            if infill.unit_weight_n_m2:
                piece.add(f"{kind}/dead", part, bay.storey, unit_weight_n_m2=infill.unit_weight_n_m2, **area)
        if bay.wall not in (None, "mud") and not infill.specs and not infill.unit_weight_n_m2:
            self.findings.append(finding("wall_without_weight", "warning", bay.id))
        if not faces and (infill.specs or infill.unit_weight_n_m2):
            self.findings.append(finding("nothing_to_clad", "note", bay.id))
        return piece

    def _column(self, column: Column) -> Iterator[Piece]:
        """The wall frame stands for the usual columns."""
        is_heavy = max(column.width_mm, column.depth_mm) > self.tables["building_rules"].number("heavy_column_mm")
        if (is_heavy or not self.plan.bays_at(column.id)) and (timber := self.tables["timber"].find(column.species)):
            known = timber.get("specific_gravity")
            gravity = self._used(timber.value("specific_gravity") if known else self._rule("specific_gravity"))
            sizes = [size / 1000 for size in (column.width_mm, column.depth_mm, self.plan.column_height_mm(column))]
            factors = (*sizes, gravity, GRAVITY)
            piece = Piece(column.id, column, column.storey, column.at_mm)
            piece.add(
                "timber",
                "wall",
                column.storey,
                weight_kn=math.prod(factors),
                memo=" × ".join(f"{it:g}" for it in factors),
            )
            yield piece

    def _floor(self, floor: Floor) -> Iterator[Piece]:
        row, under, area = floor.row, max(1, floor.storey - 1), worked_area(floor.shape)
        piece = Piece(floor.id, floor, under, _centre(floor.shape), floor.shape, [], row.live_n_m2)
        is_attic = floor.storey > len(self.plan.heights_mm)
        allowed = ("floor", "live", *(("ceiling",) if floor.storey > 1 else ()))
        sizes = {"thickness_mm": row.thickness_mm, "soil_specific_gravity": row.soil_specific_gravity}
        layers = self._specs(floor, "specs", row.specs, allowed, **sizes)
        typed = (("dead", "floor", row.unit_weight_n_m2), ("live", "live", row.seismic_live_n_m2))
        layers += [(name, part, {"unit_weight_n_m2": unit}) for name, part, unit in typed if unit is not None]
        for name, part, values in layers:
            part = "attic" if is_attic and part != "ceiling" else part
            piece.add(name, part, floor.storey - (part in ("attic", "ceiling")), **values, **area)
        has_live = row.live_n_m2 is not None or any(self._is_live(values.get("spec")) for *_, values in layers)
        if floor.storey > 1 and not has_live:
            self.findings.append(finding("no_live_load", "warning", floor.id))
        yield piece
        if floor.storey > 1 and row.snow and self.house.site.snow_depth_cm:
            above = [roof.outline for roof in self.plan.roofs if roof.storey >= floor.storey - is_attic]
            bare = shapely.difference(floor.shape, shapely.union_all([self.plan.cover(floor.storey), *above]))
            if bare.area:
                piece = Piece(f"{floor.id}/open", floor, under, _centre(bare), bare)
                piece.add("snow", "roof", under, unit_weight_n_m2=0.0, slope=0.0, **worked_area(bare))
                yield piece

    def _is_live(self, spec: str | None) -> bool:
        return spec is not None and spec_row(spec, self.tables).spec.name != "unit_weights"

    def _roof(self, roof: Roof) -> Iterator[Piece]:
        row = roof.row
        piece = Piece(roof.id, roof, roof.storey, _centre(roof.outline), roof.outline)
        layers = self._specs(roof, "specs", row.specs, ("roof_framing", "roof"), thickness_mm=row.thickness_mm)
        if row.unit_weight_n_m2 is not None:
            layers.append(("dead", "roof", {"unit_weight_n_m2": row.unit_weight_n_m2}))
        if layers and all(part != "roof" for _, part, _ in layers):
            self.flaws.append(flaw(roof.cell("specs"), "building.no_roofing", roof=roof.id))
        if not row.specs and not row.unit_weight_n_m2:
            self.findings.append(finding("roof_without_weight", "warning", roof.id))
        snowed = next((name for name, part, _ in layers if part == "roof" and row.snow), None)
        area = worked_area(roof.outline, roof.corners.bounds)
        for name, part, values in layers:
            snow = False if part == "roof" and name != snowed else None
            piece.add(name, part, roof.storey, slope=row.slope or 0.0, snow=snow, **values, **area)
        yield piece
        for key in ("slope", *(("eaves_mm",) if row.shape != "pent" else ())):
            if getattr(row, key) is None:
                self.findings.append(finding("roof_key_missing", "note", roof.id, what=row.columns()[key].label))

        piece, area = (
            Piece(f"{roof.id}/inside", roof, roof.storey, _centre(roof.inside), roof.inside),
            worked_area(roof.inside),
        )
        framing = row.framing_n_m2
        if framing is None and row.shape != "pent":
            framing = self._used(self._rule("roof_framing"))
            self.findings.append(finding("framing_assumed", "note", roof.id, unit=framing))
        if framing:
            piece.add("framing", "roof_framing", roof.storey, unit_weight_n_m2=framing, **area)
        for name, part, values in self._specs(roof, "ceiling", row.ceiling, ("ceiling",)):
            piece.add(name, part, roof.storey, **values, **area)
        if piece.loads:
            yield piece

    def _gables(self, roof: Roof) -> Iterator[Piece]:
        row, (low, high), along = roof.row, roof.span_mm, ALONG[roof.ridge]
        if row.shape in ("hip", "pent") or not roof.rise_mm:
            return
        usual = self.house.building.mud_mm
        if row.gable_specs is None and usual is None:
            self.flaws.append(flaw(roof.cell("gable_specs"), "building.gable_unknown", roof=roof.id))
            return
        names = ("wall_frame", "mud") if row.gable_specs is None else row.gable_specs
        specs = self._specs(roof, "gable_specs", names, ("upper_wall", "wall"), usual_mm=usual)
        middle = (low + high) / 2 if roof.top_mm is None else (low + high + roof.top_mm) / 3
        span = f"{(high - low) / 1000:g}"
        rise = f"{span}{' / 2' * (row.shape != 'shed')} × {row.slope:g}"
        area = {"area_m2": (high - low) * roof.rise_mm / 2e6, "memo": f"{span} × ({rise}) / 2"}
        for end in roof.corners.bounds[along::2] if specs else ():
            start, centre, stop = ((end, at) if along == 0 else (at, end) for at in (low, middle, high))
            name = f"{roof.id}/gable-{self.plan.grid.name(along, end)}"
            piece = Piece(name, roof, roof.storey, centre, shapely.LineString([start, stop]))
            for name, part, values in specs:
                piece.add(name, part, roof.storey, **values, **area)
            yield piece

    def _specs(
        self,
        owner: Part,
        key: str,
        specs: Sequence[str] | None,
        parts: Sequence[str],
        usual_mm: float | None = None,
        **sizes: float | None,
    ) -> list[tuple[str, str, dict[str, Any]]]:
        """Each spec's name, the first of ``parts`` that it can describe, and its keys in a load."""
        found: list[tuple[str, str, dict[str, Any]]] = []
        if not specs:
            return found
        with noting(self.flaws, *owner.cell(key)):
            if usual_mm and any(sizes_taken(spec_row(spec, self.tables)) for spec in specs):
                sizes["thickness_mm"] = usual_mm
            for spec, unit, taken in unit_loads(specs, self.tables, **sizes):
                part = next((part for part in parts if part in (unit.parts or parts[-1:])), None)
                if part is None:
                    raise CellError("building.spec_elsewhere", spec=spec, parts=[PARTS.label(it) for it in unit.parts])
                name = unit.row.id + "'" * sum(values["spec"] == unit.row.id for *_, values in found)
                found.append((name, part, {"spec": unit.row.id, **taken}))
        return found

    def _rule(self, name: str) -> DesignValue:
        return self.tables["building_rules"][name].value()

    def _used(self, value: DesignValue) -> float:
        self.design_values[value] = None
        return float(value.value)


def _rectangle(first_mm: float, second_mm: float) -> dict[str, Any]:
    return {"area_m2": first_mm * second_mm / 1e6, "memo": f"{first_mm / 1000:g} × {second_mm / 1000:g}"}


def worked_area(shape: Shape, walls: Sequence[float] = ()) -> dict[str, Any]:
    """Its bounding rectangle, less what is missing from that. A side that passes the ``walls`` shows its eaves."""
    bounds, sides = shape.bounds, []
    for low, high in ((0, 2), (1, 3)):
        lengths = [bounds[high] - bounds[low]]
        if walls and bounds[low] <= walls[low] and walls[high] <= bounds[high]:
            lengths = [walls[high] - walls[low], walls[low] - bounds[low], bounds[high] - walls[high]]
        terms = [f"{length / 1000:g}" for length in lengths if length >= 0.5]
        sides.append(f"({' + '.join(terms)})" if terms[1:] else "".join(terms) or "0")
    terms = [" × ".join(sides)]
    if shape.area < (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) - 1:
        holes = shapely.get_parts(shapely.difference(shape.envelope, shape))
        terms += [term for hole in holes for term in _strips(hole)]
    return {"area_m2": shape.area / 1e6, "memo": " − ".join(terms)}


def _strips(shape: Shape) -> Iterator[str]:
    """A shape as rectangles and trapezia: each width times its mean height."""
    _, y0, _, y1 = shape.bounds
    for left, right in pairwise(sorted({x for x, _ in shapely.get_coordinates(shape.simplify(0)).tolist()})):
        if (area := shapely.intersection(shape, shapely.box(left, y0, right, y1)).area) >= 1:
            yield _rectangle(right - left, area / (right - left))["memo"]


def _centre(shape: Shape) -> Point:
    centre = shape.centroid
    return round(centre.x, 6), round(centre.y, 6)

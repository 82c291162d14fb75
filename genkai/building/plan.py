"""The building in place: every column, bay, floor and roof with its coordinates, and the cell that made it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, TypeAlias

import shapely

from genkai.building.grid import Axis, Grid
from genkai.common.findings import Finding, topic_finding
from genkai.house.bays import Infill
from genkai.house.columns import DECAYS
from genkai.house.derived import Derived
from genkai.house.framing import Point
from genkai.house.model import House
from genkai.house.surfaces import FloorRow, RoofRow

Path: TypeAlias = tuple[str | int, ...]
Shape: TypeAlias = Any
"""A shapely geometry, in mm."""

ALONG: dict[str, Axis] = {"X": 0, "Y": 1}
"""The coordinate that changes along a direction."""

finding = partial(topic_finding, "building")


def worst_decay(*decays: str) -> str:
    return max(decays, key=list(DECAYS.names).index)


@dataclass(frozen=True, eq=False)
class Part:
    id: str
    storey: int
    cells: Mapping[str, Path]
    """Where each key was given; under "", the row that made it."""

    def cell(self, key: str = "") -> Path:
        return self.cells.get(key) or self.cells[""]


@dataclass(frozen=True, eq=False)
class Column(Part):
    at_mm: Point
    width_mm: float
    depth_mm: float
    species: str
    tenon: str
    fixing: str | None
    base: str | None
    """None upstairs."""
    height_mm: float | None
    """None for the storey's."""
    net_section: float | None
    decay: str
    damage: str | None
    above: str | None = None
    below: str | None = None
    """For a through-column (通し柱), the same timber in the next storey."""

    @property
    def is_through(self) -> bool:
        return bool(self.above or self.below)

    def sides_mm(self, direction: str) -> tuple[float, float]:
        """Along a direction, and across it."""
        return (self.width_mm, self.depth_mm) if direction == "X" else (self.depth_mm, self.width_mm)


@dataclass(frozen=True, eq=False)
class Bay(Part):
    direction: str
    """It runs that way, and resists that way."""
    line: str
    start_mm: Point
    end_mm: Point
    """The start has the lower coordinate."""
    columns: tuple[str, str]
    wall: str | None
    """ "mud", "light", or a curve's name. None where it is open."""
    infill: Infill
    """Its keys, with the building's defaults."""
    share: float = 1.0
    """Of the bay as it was typed, where a column cuts that."""

    @property
    def position_mm(self) -> float:
        return self.start_mm[1 - ALONG[self.direction]]

    @property
    def length_mm(self) -> float:
        return self.end_mm[ALONG[self.direction]] - self.start_mm[ALONG[self.direction]]

    @property
    def centre_mm(self) -> Point:
        return (self.start_mm[0] + self.end_mm[0]) / 2, (self.start_mm[1] + self.end_mm[1]) / 2

    @property
    def has_strong_wall(self) -> bool:
        return self.wall not in (None, "light")

    @property
    def small_walls_mm(self) -> dict[str, float]:
        """The height of its "hanging" and its "waist" wall."""
        heights = {"hanging": self.infill.hanging_mm, "waist": self.infill.waist_mm}
        return {kind: height for kind, height in heights.items() if height}


@dataclass(frozen=True, eq=False)
class Floor(Part):
    row: FloorRow
    shape: Shape


@dataclass(frozen=True, eq=False)
class Roof(Part):
    row: RoofRow
    corners: Shape
    """The rectangle of the walls under it."""
    outline: Shape
    """With its eaves, and without what other roofs cut off."""
    inside: Shape
    """The part of ``corners`` that is left to it."""
    ridge: str
    top_mm: float | None
    """The position of its ridge or high edge. None for a shed whose high side is not known."""

    @property
    def span_mm(self) -> tuple[float, float]:
        """From wall to wall, across the ridge."""
        across = 1 - ALONG[self.ridge]
        return self.corners.bounds[across], self.corners.bounds[across + 2]

    @property
    def rise_mm(self) -> float:
        """Of the ridge or high edge, above the low wall."""
        low, high = self.span_mm
        return (self.row.slope or 0) * (high - low) / (1 if self.row.shape in ("shed", "pent") else 2)


@dataclass(frozen=True, eq=False)
class Plan:
    """Columns and bays are in order of storey and place, whatever the order of the rows."""

    grid: Grid
    heights_mm: tuple[float, ...]
    columns: Mapping[str, Column]
    bays: tuple[Bay, ...]
    floors: tuple[Floor, ...]
    roofs: tuple[Roof, ...]
    zones: Mapping[str, Shape]

    @property
    def storeys(self) -> range:
        return range(1, len(self.heights_mm) + 1)

    def frame_height_mm(self, bay: Bay) -> float:
        return bay.infill.frame_height_mm or self.heights_mm[bay.storey - 1]

    def column_height_mm(self, column: Column) -> float:
        return column.height_mm or self.heights_mm[column.storey - 1]

    def columns_of(self, storey: int) -> list[Column]:
        return [column for column in self.columns.values() if column.storey == storey]

    def bays_at(self, column: str, direction: str | None = None) -> list[Bay]:
        return [bay for bay in self._bays_at.get(column, ()) if direction in (None, bay.direction)]

    def timber(self, column: str) -> list[Column]:
        """A column with the rest of its through-column, from the ground up."""
        found = [self.columns[column]]
        while below := found[0].below:
            found.insert(0, self.columns[below])
        while above := found[-1].above:
            found.append(self.columns[above])
        return found

    def enclosed(self, storey: int) -> Shape:
        """What the bays of a storey surround."""
        return self._enclosed[storey - 1]

    def outline(self, storey: int) -> Shape:
        """A storey in plan: what its bays surround, and what its own roofs and the floors above it cover."""
        return self._outlines[storey - 1]

    def cover(self, storey: int) -> Shape:
        """All roofs and floors above a storey, without eaves."""
        roofs = [roof.corners for roof in self.roofs if roof.storey >= storey]
        return shapely.union_all([*roofs, *(floor.shape for floor in self.floors if floor.storey > storey)])

    @cached_property
    def parts(self) -> dict[str, Part]:
        """Every column, bay, floor and roof by its id."""
        return {part.id: part for part in (*self.columns.values(), *self.bays, *self.floors, *self.roofs)}

    @cached_property
    def _bays_at(self) -> dict[str, list[Bay]]:
        found: dict[str, list[Bay]] = {}
        for bay in self.bays:
            for column in bay.columns:
                found.setdefault(column, []).append(bay)
        return found

    @cached_property
    def _enclosed(self) -> list[Shape]:
        found = []
        for storey in self.storeys:
            ends = [(bay.start_mm, bay.end_mm) for bay in self.bays if bay.storey == storey]
            rooms = shapely.polygonize([shapely.node(shapely.multilinestrings(ends))] if ends else [])
            found.append(shapely.coverage_union_all(shapely.get_parts(rooms)))
        return found

    @cached_property
    def _outlines(self) -> list[Shape]:
        found = []
        for storey in self.storeys:
            roofs = [roof.inside for roof in self.roofs if roof.storey == storey and roof.row.shape != "pent"]
            floors = [floor.shape for floor in self.floors if floor.storey == storey + 1]
            shape = shapely.union_all([self.enclosed(storey), *roofs, *floors])
            points = [column.at_mm for column in self.columns_of(storey)]
            found.append(shape if shape.area else shapely.convex_hull(shapely.multipoints(points)))
        return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Built(Derived):
    plan: Plan
    entered: House
    """The building as its file gives it."""

    def located(self, finding: Finding) -> Finding:
        owner, _, kind = (finding.subject or "").rpartition("/")
        part = self.plan.parts.get(finding.subject or "") or self.plan.parts.get(owner)
        if part is None:
            return finding
        key = {"hanging": "hanging_mm", "waist": "waist_mm"}.get(kind, kind.partition("-")[0])
        if key == "rails":  # they are counted at a column, but typed in a bay
            part = max(self.plan.bays_at(owner, kind[-1]), key=lambda bay: bay.infill.rails)
        return replace(finding, cells=(replace(self.entered.origin.where(*part.cell(key)), file=""),))


def plan_of(house: House) -> Plan | None:
    """Of a diagnosis's ``house``. None for a house of rows."""
    return house.derived.plan if isinstance(house.derived, Built) else None

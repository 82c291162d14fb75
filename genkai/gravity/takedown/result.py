"""The result of a take-down."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from genkai.building.plan import Plan, plan_of
from genkai.common.findings import Finding
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang
from genkai.design.table import DesignValue
from genkai.gravity.takedown.loads import CASES, Applied, Force, total
from genkai.gravity.takedown.regions import Method
from genkai.house.framing import Member, Region
from genkai.house.model import House

SILL_HEADINGS = ("id", "kind", "x_mm", "y_mm", "end_x_mm", "end_y_mm", *CASES)


@dataclass(frozen=True, slots=True)
class Inflow:
    """What a member receives from one region or member. From itself, it is its own weight."""

    sender: Member | Region
    force: Force
    through_floor: bool = False


@dataclass(frozen=True, slots=True)
class Source:
    """The share of one applied load that ends up in a member, by whatever path."""

    load: Applied
    share: float

    @property
    def force(self) -> Force:
        return self.load.force * self.share


@dataclass(frozen=True)
class MemberForce:
    """``force`` is at the member's foot; for a beam it is the sum of its reactions."""

    member: Member
    force: Force
    from_ground_floor: Force
    """The part of it that joins at the foot, and so does not pass through the member."""
    is_on_ground: bool
    inflows: tuple[Inflow, ...]
    sources: tuple[Source, ...]
    centre_mm: tuple[float, float] | None = None
    """Where ``axial_kn`` acts. A building's columns have none but their own place."""

    @property
    def id(self) -> str:
        return self.member.id

    @property
    def axial_kn(self) -> float:
        return self.force.axial_kn

    @property
    def element_kn(self) -> float:
        """What an element that names it takes: dead plus seismic live load, without the ground floor."""
        return max(0.0, self.force.seismic_kn - self.from_ground_floor.seismic_kn)

    def to_dict(self) -> dict[str, Any]:
        return {
            **_named(self.member),
            "storey": self.member.storey,
            **self.force.to_dict(),
            "on_ground": self.is_on_ground,
            "element_axial_kn": self.element_kn if self.member.kind == "column" else None,
            "inflows": [
                {**_named(one.sender), "axial_kn": one.force.axial_kn, "through_floor": one.through_floor}
                for one in self.inflows
            ],
            "sources": [{**_named(one.load.row), "share": one.share} for one in self.sources],
        }


@dataclass(frozen=True)
class Tributary:
    """The part of a region that one member takes (負担領域)."""

    member: Member
    area_m2: float
    shapes: tuple[Any, ...]
    """Shapely geometries in mm. Members that coincide have the same shapes, and split their area."""


@dataclass(frozen=True)
class RegionAreas:
    region: Region
    method: Method
    areas: tuple[Tributary, ...]


@dataclass(frozen=True)
class TakeDown:
    """Members and regions are in the order of the house file."""

    house: House
    members: tuple[MemberForce, ...]
    regions: tuple[RegionAreas, ...]
    loads: tuple[Applied, ...]
    findings: tuple[Finding, ...]
    design_values: tuple[DesignValue, ...]
    rows: House | None = None
    """A building as rows."""

    @property
    def plan(self) -> Plan | None:
        return plan_of(self.rows) if self.rows else None

    def __getitem__(self, member_id: str) -> MemberForce:
        return self._by_id[member_id]

    @cached_property
    def _by_id(self) -> dict[str, MemberForce]:
        return {one.id: one for one in self.members}

    @property
    def applied(self) -> Force:
        """The sum of all regions and own weights."""
        return total(load.force for load in self.loads)

    @property
    def at_ground(self) -> Force:
        """The sum over the members on the ground."""
        return total(one.force for one in self.members if one.is_on_ground)

    @property
    def total_kn(self) -> float:
        """Dead plus frame live load, at the ground."""
        return self.at_ground.axial_kn

    def sill_rows(self) -> list[tuple[Any, ...]]:
        """One for each member on the ground, under ``SILL_HEADINGS``."""
        rows = []
        for one in (one for one in self.members if one.is_on_ground):
            member = one.member
            end = member.end_mm if member.end_mm and member.length_mm else (None, None)
            rows.append((member.id, member.kind, *member.start_mm, *end, *one.force.cases))
        return rows

    def members_frame(self) -> Frame:
        rows = [(one.id, one.member.kind, one.member.storey, one.axial_kn, *one.force.cases) for one in self.members]
        return frame(rows, columns=["id", "kind", "storey", "axial_kn", *CASES])

    def sill_frame(self) -> Frame:
        return frame(self.sill_rows(), SILL_HEADINGS)

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        return {
            "format": 1,
            "total_kn": self.total_kn,
            "applied": self.applied.to_dict(),
            "at_ground": self.at_ground.to_dict(),
            "members": [one.to_dict() for one in self.members],
            "regions": [
                {
                    **_named(one.region),
                    "storey": one.region.storey,
                    "method": one.method,
                    "area_m2": one.region.area_m2,
                    "areas": [{"member": area.member.id, "area_m2": area.area_m2} for area in one.areas],
                }
                for one in self.regions
            ],
            "loads": [{**_named(load.row), **load.force.to_dict()} for load in self.loads],
            "findings": [finding.to_dict(lang or default_lang()) for finding in self.findings],
        }


def _named(row: Member | Region) -> dict[str, str]:
    return {"id": row.id, "kind": row.kind}

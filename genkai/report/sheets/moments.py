"""The working of each column's moment against its line's drift."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from genkai.common.output.book import Cell, Formula
from genkai.common.units import Array
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.checks.columns import ColumnCheck
from genkai.diagnosis.checks.posts import Column
from genkai.diagnosis.elements import ElementCurve
from genkai.report.kinds import Kind
from genkai.report.sheets.base import KN, Report, Sheet, Strip, given
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.masses import Masses

_LEAD = 2


@dataclass(frozen=True)
class Points:
    """From the origin on."""

    drifts: Strip
    moments: Strip


Moments: TypeAlias = Mapping[Column, tuple[Points | None, Points | None]]
"""Of its small wall, and of its joints."""


def moments_sheet(report: Report) -> Sheet | None:
    if not any(check.column.wall or check.column.joints for part in report.parts for check in _governing(part)):
        return None
    return Sheet(report, "tab_moments", (23, 5, 2.5, *[7.4] * 10))


def _governing(part: Assessment) -> list[ColumnCheck]:
    return [*part.columns, *(check.at_damage for check in part.columns if check.at_damage)]


def write_moments(page: Sheet, sources: Sources, masses: list[Masses]) -> Moments:
    """Columns that bend alike share one working."""
    report = page.report
    found: dict[Column, tuple[Points | None, Points | None]] = {}
    page.open("moments_title", "moments_note")
    header = page.drift_header([Cell(report.word("table_drift"), span=_LEAD)], origin=True)
    for part, own in zip(report.parts, masses, strict=True):
        alike: dict[object, list[Column]] = {}
        for column in dict.fromkeys(check.column for check in _governing(part)):
            if column.wall or column.joints:
                alike.setdefault(_likeness(report, column, part.zone), []).append(column)
        for columns in alike.values():
            first = columns[0]
            with page.together():
                names = report.places(column.id for column in columns)
                page.band(f"{report.place(part, first.direction, first.storey)}　{names}")
                working = _Working(page, header, first, sources, own, part.zone)
                points = working.wall(first.wall) if first.wall else None, working.joints() if first.joints else None
            found |= dict.fromkeys(columns, points)
    return found


def _likeness(report: Report, column: Column, zone: str | None) -> object:
    if column.post or column.wall is None:
        return column.bending, column.storey, column.direction
    other = column.partner and column.partner.get("wall_height_mm")
    joints = tuple(item.element.id for item in column.joints)
    return report.kinds[zone, column.wall.element.id], column.direction, other, joints


def section_sizes(column: Column, sources: Sources, kind: Kind | None) -> list[Cell]:
    """Its width and depth: a post's are inputs here, and a typed row's stand with its ``kind``."""
    sizes = column.section.width_mm, column.section.depth_mm
    if column.post or kind is None:
        return [given(size) for size in sizes]
    own = sources.inputs[kind]
    depth = own["column_depth_mm" if kind.first.element.get("column_depth_mm") else "column_width_mm"]
    return [Cell(Formula(at, size)) for at, size in zip((own["column_width_mm"], depth), sizes, strict=True)]


class _Working:
    def __init__(
        self, page: Sheet, drifts: Strip, column: Column, sources: Sources, masses: Masses, zone: str | None
    ) -> None:
        self.page, self.drifts, self.column, self.sources, self.masses = page, drifts, column, sources, masses
        self.zone, self.kinds = zone, page.report.kinds

    def wall(self, item: ElementCurve) -> Points:
        page, column, inputs, bending = self.page, self.column, self.sources.inputs, self.column.bending
        kind, partner = self.kinds[self.zone, item.element.id], column.partner and self.kinds[None, column.partner.id]
        own = inputs[kind]
        height, h2, shears = own["frame_height_mm"], own["wall_height_mm"], self.sources.walls[kind].free_shears
        free, width, depth, modulus = (page.here(at) for at in (1, 4, 7, 10))
        other = f"-{inputs[partner]['wall_height_mm']}" if partner else ""
        timber, (b, d) = column.section.timber, section_sizes(column, self.sources, kind)
        name = "h0" if other else "h1"
        sizes = [
            Cell(" + ".join(one.mark for one in (kind, partner) if one), "small"),
            Cell(Formula(f"{height}-{h2}{other}", bending.free_length_mm), "", f'"{name} = "#,##0" mm"', 3),
            Cell(b.value, b.style, '"b = "0" mm"', 3),
            Cell(d.value, d.style, '"d = "0" mm"', 3),
            Cell(Formula(self.sources.values.of(timber, "e_kn_mm2"), timber["e_kn_mm2"]), "", '"E = "0.0#" kN/mm²"', 3),
        ]
        page.line(sizes, style="cell centre")
        sharing, stiffness = ("", 6) if other else (f"/{own['effective_columns']}", 3)

        def drift(i: int) -> str:
            bent = f"{shears[i]}{sharing}*{free}^2*{h2}/({stiffness}*{modulus}*{depth}*{width}^3/12)"
            return f"MAX({page.here(_LEAD + i - 1)},({self.drifts[i]}+{bent}/{height}){self._lowness([item])})"

        def moment(i: int) -> str:
            return f"{shears[i]}{sharing}*{h2}/{height}*{free}/1000"

        drifts = self._strip("line_drift", "rad", drift, bending.wall_drifts, "0.0000")
        return Points(drifts, self._strip("wall_moment", "kN·m", moment, bending.wall_moments_knm, KN))

    def joints(self) -> Points:
        joints, bending, lowness = self.column.joints, self.column.bending, self._lowness(list(self.column.joints))
        rows = [self.sources.values.curves[row.spec.name, row.id] for item in joints if (row := item.unit.row)]
        self.page.note("joints_named", marks=[self.kinds[None, item.element.id].mark for item in joints])
        drifts = self._strip("line_drift", "rad", lambda i: self.drifts[i] + lowness, bending.joint_drifts, "0.0000")
        moments = self._strip(
            "joint_moment", "kN·m", lambda i: "+".join(row[i - 1] for row in rows), bending.joint_moments_knm, KN
        )
        return Points(drifts, moments)

    def _lowness(self, items: list[ElementCurve]) -> str:
        """What a building's lowest frame multiplies the drifts by."""
        own = [item for item in items if self.column.post and item.element.get("frame_height_mm")]
        storey = self.masses.heights[self.column.storey - 1]
        shares = [f"{self.sources.inputs[self.kinds[None, one.element.id]]['frame_height_mm']}/{storey}" for one in own]
        return f"*MIN(1,{','.join(shares)})" if shares else ""

    def _strip(self, key: str, unit: str, text: Callable[[int], str], values: Array, number: str) -> Strip:
        cells = [Formula(text(index), value) for index, value in enumerate(values.tolist()) if index]
        return self.page.strip([self.page.report.word(key), unit], [Cell(0, number="0"), *cells], number)

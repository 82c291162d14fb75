"""Each element's shear and damping at the standard drifts. The two sheets have the same rows."""

from dataclasses import dataclass, field
from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.common.units import AT_1_120
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import StoreyCurve
from genkai.house.elements import TYPES
from genkai.report.sheets.base import MM, RATIO, Report, Sheet, Strip, given
from genkai.report.sheets.elements import frame_height
from genkai.report.sheets.formulas import Line, Sources, unit_formula
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.values import Values, curve_key

TYPE, ESTIMATED, _HEIGHT, _MULTIPLIER, FIRST_SHEAR = 2, 3, 4, 5, 6
FIRST_DAMPING = 3
ESTIMATED_MARK = "●"


@dataclass
class Shears:
    page: Sheet
    damping: Sheet
    drifts: Strip
    rows: dict[tuple[str | None, str], tuple[Strip, Strip]] = field(default_factory=dict)
    """By zone and element id, its shears and its damping."""


def shears_sheets(report: Report) -> tuple[Sheet, Sheet]:
    return (
        Sheet(report, "tab_shears", (10, 5, 14, 4.5, 6.5, 6, *[6.4] * 10)),
        Sheet(report, "tab_damping", (14, 8, 18, *[7.4] * 10)),
    )


def write_shears(page: Sheet, damping: Sheet, sources: Sources, masses: list[Masses]) -> Shears:
    report = page.report
    page.open("shears_title", "shears_note")
    damping.open("damping_title", "damping_note")
    names = ["ID", *report.words("line", "type")]
    found = Shears(
        page, damping, page.drift_header([*names, report.word("estimate"), "H\nmm", report.word("multiplier")])
    )
    drifts = damping.drift_header(names)
    for part, own in zip(report.parts, masses, strict=True):
        for curve in (curve for direction in part.directions.values() for curve in direction.storeys):
            if curve.elements:
                _storey(found, drifts, part, curve, sources, own)
    return found


def _storey(
    found: Shears, drifts: Strip, part: Assessment, curve: StoreyCurve, sources: Sources, masses: Masses
) -> None:
    page, report = found.page, found.page.report
    for sheet in (page, found.damping):
        sheet.band(report.place(part, curve.direction, curve.level))
    for item in (item for line in curve.lines for item in line.elements):
        element, own = item.element, sources.inputs[item.element.id]
        names = [element.id, Cell(element.line, "centre"), TYPES.label(element.type).text(report.lang)]
        multiplier = f"{own['count']}*{own['factor']}" + (f"*{item.share!r}" if item.share != 1 else "")
        if item.decay_row:
            multiplier += f"*{sources.values.of(item.decay_row, element.decay)}"
        lead = [
            *names,
            given(ESTIMATED_MARK if item.unit.is_estimated else None, style="centre"),
            Cell(Formula(frame_height(item, sources.inputs, masses), item.frame_height_mm), number=MM),
            Formula(multiplier, item.multiplier),
        ]
        line = Line(item, part.zone, page.here(_HEIGHT), found.drifts, sources, report.result.settings)
        one = unit_formula(element, line) if item.unit.row or item.unit.working else None
        cells = [
            Formula(f"{one(index)}*{page.here(_MULTIPLIER)}", value) if one else 0
            for index, value in enumerate(item.shear_kn.tolist())
        ]
        shears = page.strip(lead, cells)
        dampings = found.damping.strip(names, _dampings(item, shears, drifts, sources.values), RATIO)
        found.rows[part.zone, element.id] = shears, dampings


def _dampings(item: ElementCurve, shears: Strip, drifts: Strip, values: Values) -> list[Any]:
    unit, results = item.unit, item.damping.tolist()
    if unit.points and unit.own_damping is not None:
        return [Formula(values.cells[*curve_key(unit.working, unit.row), "damping"], value) for value in results]
    if unit.own_damping is not None or not item.shear_kn.any():
        return [0] * len(results)
    elastic = f"{shears[AT_1_120]}/{drifts[AT_1_120]}"
    return [
        Formula(f"IF({shears[AT_1_120]}>0,MAX(0,1-({shears[index]}/{drifts[index]})/({elastic}))/(2*PI()),0)", value)
        if index > AT_1_120
        else 0
        for index, value in enumerate(results)
    ]

"""The shear and damping of one wall, joint or column of each kind, at the standard drifts."""

from dataclasses import dataclass
from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.common.units import AT_1_120
from genkai.diagnosis.elements.base import UnitCurve
from genkai.report.kinds import Kind
from genkai.report.sheets.base import KN, RATIO, Sheet, Strip
from genkai.report.sheets.formulas import Line, Sources, unit_formula
from genkai.report.sheets.values import Values, curve_key

_FIRST = 2


@dataclass(frozen=True)
class Units:
    drifts: Strip
    shears: dict[Kind, Strip]
    marks: str
    dampings: list[str]
    """Ranges down the kinds, beside ``marks``, for each standard drift."""


def write_units(page: Sheet, sources: Sources) -> Units:
    report, shears = page.report, {}
    page.heading(report.word("unit_shears"))
    page.note("unit_shears_note")
    drifts = page.drift_strip([Cell(report.word("mark"), span=_FIRST)], [report.word("places")])
    for kind in report.kinds:
        unit = kind.first.unit
        line = Line(kind, drifts, sources, report.result.settings)
        one = unit_formula(kind.first.element, line) if unit.row or unit.working else None
        cells = [Formula(one(index), value) if one else 0 for index, value in enumerate(unit.shear_kn.tolist())]
        places = Cell(report.places(kind.items), "small")
        row = page.line([Cell(kind.mark, "bold", span=_FIRST), *cells, places], ["", *[KN] * len(cells)])
        shears[kind] = Strip(page, row, _FIRST, len(cells))
    with page.together():
        page.heading(report.word("unit_damping"))
        page.note("damping_note")
        page.drift_strip([Cell(report.word("mark"), span=_FIRST)])
        first = page.row
        for kind, strip in shears.items():
            page.strip([Cell(kind.mark, span=_FIRST)], _dampings(kind.first.unit, strip, drifts, sources.values), RATIO)
    dampings = [page.down(first, page.row - 1, _FIRST + index) for index in range(drifts.count)]
    return Units(drifts, shears, page.down(first, page.row - 1, 0), dampings)


def _dampings(unit: UnitCurve, shears: Strip, drifts: Strip, values: Values) -> list[Any]:
    results = unit.damping.tolist()
    if unit.points and unit.own_damping is not None:
        return [Formula(values.cells[*curve_key(unit.working, unit.row), "damping"], value) for value in results]
    if unit.own_damping is not None or not unit.shear_kn.any():
        return [0] * len(results)
    elastic = f"{shears[AT_1_120]}/{drifts[AT_1_120]}"
    return [
        Formula(f"IF({shears[AT_1_120]}>0,MAX(0,1-({shears[index]}/{drifts[index]})/({elastic}))/(2*PI()),0)", value)
        if index > AT_1_120
        else 0
        for index, value in enumerate(results)
    ]

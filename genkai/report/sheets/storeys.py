"""The storey curves by element type and by grid line, with P-Δ and damping."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from genkai.common.output.book import Cell, Formula
from genkai.common.units import Array
from genkai.diagnosis.storeys import GridLine, StoreyCurve
from genkai.house.elements import TYPES
from genkai.report.kinds import mark_of
from genkai.report.sheets.base import KN, RATIO, Report, Sheet, Strip
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.shears import FIRST_SHEAR, GRADE, MARK, Shears


@dataclass(frozen=True)
class CurveCells:
    """The strips start at the origin."""

    drifts: Strip
    shears: Strip
    net: Strip
    damping: Strip
    graded: dict[str, Strip]
    """The parts that rest on estimated and on secondary values."""
    lines: dict[GridLine, Strip]


Curves: TypeAlias = Mapping[StoreyCurve, CurveCells]


def storeys_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_storeys", (27, 4, 2.5, *[7.8] * 10))


def write_storeys(page: Sheet, shears: Shears, masses: list[Masses], charts: Charts) -> Curves:
    report = page.report
    page.heading(report.word("storey_curves"))
    page.note("storeys_note")
    drifts = page.drift_strip([Cell(report.word("standard_drifts"), span=2)], origin=True)
    page.repeat(drifts.row)
    found = {}
    for part, own in zip(report.parts, masses, strict=True):
        for direction in part.directions.values():
            for curve in direction.storeys:
                with page.together():
                    page.band(report.place(part, curve.direction, curve.level))
                    found[curve] = _storey(page, drifts, curve, shears, own.carried[curve.level - 1])
            charts.storeys(page, part, direction)
    return found


def _storey(page: Sheet, drifts: Strip, curve: StoreyCurve, shears: Shears, carried: str) -> CurveCells:
    report = page.report

    def cells(lines: Sequence[GridLine], column: int) -> str:
        """Down these lines' rows on the sheet of shears."""
        return shears.page.down(shears.rows[lines[0]][0], shears.rows[lines[-1]][1], column)

    def strip(name: str, text: Callable[[int], str] | None, results: Array, style: str = "cell") -> Strip:
        values: list[Any] = [Formula(text(index), value) if text else 0 for index, value in enumerate(results.tolist())]
        return page.strip([name, "kN"], [Cell(0, number="0"), *values], KN, style)

    def sum_of(items: Sequence[GridLine], column: int = 0, match: str = "") -> Callable[[int], str] | None:
        opening = f'SUMIF({cells(items, column)},"{match}",' if match and items else "SUM("
        return (lambda i: f"{opening}{cells(items, FIRST_SHEAR + i)})") if items else None

    everything = curve.lines
    for kind, results in curve.by_type.items():
        strip(TYPES.label(kind).text(report.lang), sum_of(everything, MARK, f"{mark_of(kind, report.lang)}*"), results)
    gross = strip(report.word("gross_shear"), sum_of(everything), curve.shear_kn, "cell total")
    loss = (lambda i: f"{carried}*{drifts[i + 1]}") if report.result.settings.p_delta else None
    p_delta = strip(report.word("p_delta"), loss, curve.p_delta_kn)
    net = strip(
        report.word("net_shear"), lambda i: f"{gross[i + 1]}-{p_delta[i + 1]}", curve.net_shear_kn, "cell total"
    )
    dampings: list[Any] = [
        Formula(
            f"IF({gross[i + 1]}>0,SUMPRODUCT(SUMIF({cells(everything, MARK)},{shears.units.marks},"
            f"{cells(everything, FIRST_SHEAR + i)}),{shears.units.dampings[i]})/{gross[i + 1]},0)",
            value,
        )
        if everything
        else 0
        for i, value in enumerate(curve.damping.tolist())
    ]
    at_origin = Cell(Formula(page.here(drifts.first + 1), curve.damping[0]), number=";;")  # it is constant below 1/480
    damping = page.strip([report.word("storey_damping"), None], [at_origin, *dampings], RATIO)
    graded = {
        grade: strip(report.word(f"of_{grade}"), sum_of(everything, GRADE, report.word(f"mark_{grade}")), results)
        for grade, results in (("estimated", curve.estimated_kn), ("secondary", curve.secondary_kn))
    }
    lines = {line: strip(_line_name(report, line), sum_of([line]), line.shear_kn) for line in curve.lines}
    return CurveCells(drifts, gross, net, damping, graded, lines)


def _line_name(report: Report, line: GridLine) -> str:
    if line.name is None and line.position_mm is None:
        return report.word("no_line")
    return report.word("line_named", line=line.label)

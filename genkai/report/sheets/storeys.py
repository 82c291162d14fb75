"""The storey curves by element type and by grid line, with P-Δ and damping."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from genkai.common.output.book import Cell, Formula
from genkai.common.units import Array
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import GridLine, StoreyCurve
from genkai.house.elements import TYPES
from genkai.report.sheets.base import KN, RATIO, Report, Sheet, Strip
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.shears import ESTIMATED, ESTIMATED_MARK, FIRST_DAMPING, FIRST_SHEAR, TYPE, Shears


@dataclass(frozen=True)
class CurveCells:
    """The strips start at the origin."""

    drifts: Strip
    shears: Strip
    net: Strip
    damping: Strip
    estimated: Strip
    lines: dict[GridLine, Strip]


Curves: TypeAlias = Mapping[StoreyCurve, CurveCells]


def storeys_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_storeys", (27, 4, 2.5, *[7.8] * 10))


def write_storeys(page: Sheet, shears: Shears, masses: list[Masses], charts: Charts) -> Curves:
    report = page.report
    page.open("storeys_title", "storeys_note")
    drifts = page.drift_header([Cell(report.word("standard_drifts"), span=2)], origin=True)
    found = {}
    for part, own in zip(report.parts, masses, strict=True):
        for direction in part.directions.values():
            for curve in direction.storeys:
                with page.together():
                    page.band(report.place(part, curve.direction, curve.level))
                    found[curve] = _storey(page, drifts, curve, shears, part.zone, own.carried[curve.level - 1])
            charts.storeys(page, part, direction)
    return found


def _storey(
    page: Sheet, drifts: Strip, curve: StoreyCurve, shears: Shears, zone: str | None, carried: str
) -> CurveCells:
    report = page.report

    def cells(items: Sequence[ElementCurve], column: int, sheet: int = 0) -> str:
        """Down the rows of these elements, on the sheet of shears or of damping."""
        first, last = (shears.rows[zone, item.element.id][sheet] for item in (items[0], items[-1]))
        return (shears.page, shears.damping)[sheet].down(first.row, last.row, column)

    def strip(name: str, text: Callable[[int], str] | None, results: Array, style: str = "cell") -> Strip:
        values: list[Any] = [Formula(text(index), value) if text else 0 for index, value in enumerate(results.tolist())]
        return page.strip([name, "kN"], [Cell(0, number="0"), *values], KN, style)

    def sum_of(items: Sequence[ElementCurve], column: int = 0, match: str = "") -> Callable[[int], str] | None:
        opening = f'SUMIF({cells(items, column)},"{match}",' if match and items else "SUM("
        return (lambda i: f"{opening}{cells(items, FIRST_SHEAR + i)})") if items else None

    everything = [item for line in curve.lines for item in line.elements]
    for kind, results in curve.by_type.items():
        name = TYPES.label(kind).text(report.lang)
        strip(name, sum_of(everything, TYPE, name), results)
    gross = strip(report.word("gross_shear"), sum_of(everything), curve.shear_kn, "cell total")
    loss = (lambda i: f"{carried}*{drifts[i + 1]}") if report.result.settings.p_delta else None
    p_delta = strip(report.word("p_delta"), loss, curve.p_delta_kn)
    net = strip(
        report.word("net_shear"), lambda i: f"{gross[i + 1]}-{p_delta[i + 1]}", curve.net_shear_kn, "cell total"
    )
    dampings: list[Any] = [
        Formula(
            f"IF({gross[i + 1]}>0,SUMPRODUCT({cells(everything, FIRST_SHEAR + i)},"
            f"{cells(everything, FIRST_DAMPING + i, 1)})/{gross[i + 1]},0)",
            value,
        )
        if everything
        else 0
        for i, value in enumerate(curve.damping.tolist())
    ]
    at_origin = Cell(Formula(page.here(drifts.first + 1), curve.damping[0]), number=";;")  # it is constant below 1/480
    damping = page.strip([report.word("storey_damping"), None], [at_origin, *dampings], RATIO)
    estimated = strip(report.word("of_estimates"), sum_of(everything, ESTIMATED, ESTIMATED_MARK), curve.estimated_kn)
    lines = {line: strip(_line_name(report, line), sum_of(line.elements), line.shear_kn) for line in curve.lines}
    return CurveCells(drifts, gross, net, damping, estimated, lines)


def _line_name(report: Report, line: GridLine) -> str:
    if line.name is None and line.position_mm is None:
        return report.word("no_line")
    return report.word("line_named", line=line.label)

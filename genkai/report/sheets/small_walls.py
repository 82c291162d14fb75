"""The working of each small wall (垂れ壁・腰壁), in series with the bending of its columns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from genkai.common.output.book import Cell, Formula
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.elements import ElementCurve
from genkai.report.sheets.base import KN, Report, Sheet, Strip, between, segment_number
from genkai.report.sheets.elements import Inputs, frame_height, in_order
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.values import Values


@dataclass(frozen=True)
class WallCells:
    """The strips start at the origin."""

    clear_height: str
    drifts: Strip
    shears: Strip
    at_standard: Strip


Walls: TypeAlias = Mapping[tuple[str | None, str], WallCells]
"""By zone and element id."""

_LEAD = 2


def small_walls_sheet(report: Report) -> Sheet | None:
    if not any(item.unit.bending for item in report.result.elements):
        return None
    return Sheet(report, "tab_small_walls", (23, 4, 2.5, *[7.4] * 10))


def write_small_walls(page: Sheet, inputs: Inputs, values: Values, masses: list[Masses]) -> Walls:
    report = page.report
    page.open("small_walls_title", "small_walls_note")
    header = page.drift_header([Cell(report.word("table_drift"), span=_LEAD)], origin=True)
    found: dict[tuple[str | None, str], WallCells] = {}
    worked: dict[tuple[str, str], WallCells] = {}  # a zone repeats a wall only where its height is another
    for part, own in zip(report.parts, masses, strict=True):
        for item in in_order(part):
            if item.unit.bending:
                element, height = item.element, frame_height(item, inputs, own)
                if (element.id, height) not in worked:
                    with page.together():
                        page.band(f"{element.id}　{report.place(part, element.direction, element.storey)}")
                        worked[element.id, height] = _wall(page, header, item, height, inputs[element.id], values)
                found[part.zone, element.id] = worked[element.id, height]
    return found


def _wall(
    page: Sheet, drifts: Strip, item: ElementCurve, storey: str, own: Mapping[str, str], values: Values
) -> WallCells:
    report, working, row = page.report, item.unit.working, item.unit.row
    assert row is not None
    h2, stress = own["wall_height_mm"], values.curves[row.spec.name, row.id]
    height, h1, ratio, modulus, inertia = (page.here(column) for column in (0, 1, 4, 7, 10))
    strength = Formula(values.of(working.ratio_row, "ratio"), working.ratio) if working.ratio_row else 1
    sizes = [
        Cell(Formula(storey, item.frame_height_mm), number='"H = "#,##0" mm"'),
        Cell(Formula(f"{height}-{h2}", working.clear_height_mm), number='"h1 = "#,##0" mm"', span=3),
        Cell(strength, number=f'"{report.word("strength_ratio")} = "0.00', span=3),
        Cell(Formula(values.of(working.timber, "e_kn_mm2"), working.timber["e_kn_mm2"]), "", '"E = "0.0#" kN/mm²"', 3),
        Cell(Formula(f"{own['column_width_mm']}^4/12", working.inertia_mm4), number='"I = "#,##0" mm⁴"', span=3),
    ]
    page.line(sizes, style="cell centre")

    def strip(
        key: str, unit: str, text: Callable[[int], str], results: Iterable[float], number: str = KN, style: str = "cell"
    ) -> Strip:
        cells = (Formula(text(index), value) for index, value in enumerate(results, start=1))
        return page.strip(
            [report.word(key), unit], [None if key == "segment" else Cell(0, number="0"), *cells], number, style
        )

    wall = strip(
        "wall_shear", "kN", lambda i: f"{stress[i - 1]}*{ratio}*{own['thickness_mm']}*{h2}/10^6", working.wall_shear_kn
    )
    shears = strip("frame_shear", "kN", lambda i: f"{wall[i]}*{h2}/{height}", working.shear_kn)
    racking = strip("wall_deflection", "mm", lambda i: f"{drifts[i]}*{height}", working.wall_deflection_mm, "0.0")
    bending = strip(
        "column_deflection",
        "mm",
        lambda i: f"{wall[i]}/{own['effective_columns']}*{h1}^2*{h2}/(3*{modulus}*{inertia})",
        working.column_deflection_mm,
        "0.0",
    )
    reached = strip(
        "frame_drift",
        "rad",
        lambda i: f"MAX({page.here(_LEAD + i - 1)},({racking[i]}+{bending[i]})/{height})",
        working.drifts,
        "0.0000",
    )
    numbers = (segment_number(drift, working.drifts) for drift in STANDARD_DRIFTS)
    segments = strip("segment", "", lambda i: reached.segment(drifts[i]), numbers, "0")
    moved = strip(
        "interpolated",
        "kN",
        lambda i: between(drifts[i], segments[i], reached, shears),
        item.unit.shear_kn,
        KN,
        "cell total",
    )
    return WallCells(h1, reached, shears, moved)

"""The working of each small wall (垂れ壁・腰壁), in series with the bending of its columns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from genkai.common.output.book import Cell, Formula
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.elements.mud import ROW_2P
from genkai.report.kinds import Kind
from genkai.report.sheets.base import KN, RATIO, Report, Sheet, Strip, between, segment_number, solved
from genkai.report.sheets.elements import Inputs
from genkai.report.sheets.mud import panel_formula, solid_formula
from genkai.report.sheets.values import Values


@dataclass(frozen=True)
class WallCells:
    """The strips start at the origin."""

    free_shears: Strip
    """Qw without the cap."""
    at_standard: Strip


Walls: TypeAlias = Mapping[Kind, WallCells]

_LEAD = 2


def small_walls_sheet(report: Report) -> Sheet | None:
    if not any(item.unit.bending for item in report.result.elements):
        return None
    return Sheet(report, "tab_small_walls", (23, 4, 2.5, *[7.4] * 10))


def write_small_walls(page: Sheet, inputs: Inputs, values: Values) -> Walls:
    report, found = page.report, {}
    page.open("small_walls_title", "small_walls_note")
    header = page.drift_header([Cell(report.word("table_drift"), span=_LEAD)], origin=True)
    for kind in (kind for kind in report.kinds if kind.first.unit.bending):
        with page.together():
            page.band(f"{kind.mark}　{report.places(kind.items)}")
            found[kind] = _wall(page, header, kind.first, inputs[kind], values)
    alone = dict(found)
    for kind in (kind for kind in alone if kind.first.unit.working.scale < 1):
        partner = report.kinds.partners.get(kind.first.element.id)
        names = [kind.first.element.id, *([partner.id] if partner and partner.factor else ())]
        in_part = {item.element.id for item in kind.part.elements if item.unit.bending}
        kinds = [report.kinds[kind.part.zone, name] for name in names if name in in_part]
        with page.together():
            page.band(report.word("scaled_bay", mark=kind.mark))
            bay = [(one, alone[one].at_standard) for one in kinds]
            found[kind] = replace(alone[kind], at_standard=_scaled(page, bay, len(bay) == len(names), inputs, values))
    return found


def _scaled(page: Sheet, bay: list[tuple[Kind, Strip]], is_whole: bool, inputs: Inputs, values: Values) -> Strip:
    """The first of the bay's walls, brought down to the mud wall's peak. A zone may hold only part of a bay."""
    report, item, alone = page.report, bay[0][0].first, bay[0][1]
    factor = item.unit.working.scale
    scale = solved(factor) if factor else Cell(0)
    if factor and is_whole:
        solids = []
        for wall, _ in bay:
            working, own = wall.first.unit.working, inputs[wall]
            text = solid_formula(working.solid_row, own, values, report.result.settings)
            label = report.word("solid_wall", mark=wall.mark)
            solids.append(_strip(page, label, "kN", lambda i, text=text: text(i - 1), working.solid_kn))
        total = np.sum([wall.first.unit.working.alone_kn for wall, _ in bay], axis=0)
        both = _strip(page, report.word("bay_sum"), "kN", lambda i: "+".join(one[i] for _, one in bay), total)
        scale = Cell(Formula(f"MIN(1,MIN({','.join(f'MAX({one})' for one in solids)})/MAX({both}))", factor))
    name = Cell(report.word("bay_scale" if factor else "counts_nothing"), span=_LEAD + 1)
    at = page.strip([name], [scale], RATIO)[0]
    return _strip(
        page, report.word("interpolated"), "kN", lambda i: f"{alone[i]}*{at}", item.unit.shear_kn, KN, "total"
    )


def _strip(
    page: Sheet,
    label: str,
    unit: str,
    text: Callable[..., str],
    results: Iterable[float],
    number: str = KN,
    look: str = "",
) -> Strip:
    cells = (Formula(text(index), value) for index, value in enumerate(results, start=1))
    origin = None if number == "0" else Cell(0, number="0")
    return page.strip([label, unit], [origin, *cells], number, f"cell {look}".strip())


def _wall(page: Sheet, drifts: Strip, item: ElementCurve, own: Mapping[str, str], values: Values) -> WallCells:
    report, working, row = page.report, item.unit.working, item.unit.row
    assert row is not None
    h2, stress = own["wall_height_mm"], values.curves[row.spec.name, row.id]
    height, h1, ratio, modulus, inertia = (page.here(column) for column in (0, 1, 4, 7, 10))
    strength = Formula(values.of(working.ratio_row, "ratio"), working.ratio) if working.ratio_row else 1
    width, thickness = own["column_width_mm"], own["thickness_mm"]
    depth = own["column_depth_mm"] if item.element.get("column_depth_mm") else width
    sizes = [
        Cell(Formula(own["frame_height_mm"], item.frame_height_mm), number='"H = "#,##0" mm"'),
        Cell(Formula(f"{height}-{h2}", working.clear_height_mm), number='"h1 = "#,##0" mm"', span=3),
        Cell(strength, number=f'"{report.word("strength_ratio")} = "0.00', span=3),
        Cell(Formula(values.of(working.timber, "e_kn_mm2"), working.timber["e_kn_mm2"]), "", '"E = "0.0#" kN/mm²"', 3),
        Cell(Formula(f"{depth}*{width}^3/12", working.inertia_mm4), number='"I = "#,##0" mm⁴"', span=3),
    ]
    page.line(sizes, style="cell centre")

    def strip(key: str, unit: str, text: Callable[[int], str], results: Iterable[float], *looks: str) -> Strip:
        return _strip(page, report.word(key), unit, text, results, *looks)

    def capped(i: int) -> str:
        limits = [free[i], f"{values.curves['walls', ROW_2P][i - 1]}*{own['length_mm']}*{thickness}/10^6"]
        if report.result.settings.mud_model == "2019":
            limits.append(panel_formula(f"MAX({own['length_mm']}-{width},0)", h2, thickness, values)(i - 1))
        return f"MIN({','.join(limits)})"

    free = strip("free_shear", "kN", lambda i: f"{stress[i - 1]}*{ratio}*{thickness}*{h2}/10^6", working.free_shear_kn)
    wall = strip("wall_shear", "kN", capped, working.wall_shear_kn)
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
        working.alone_kn,
        KN,
        "total",
    )
    return WallCells(free, moved)

"""The columns under small walls (柱の折損)."""

from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.diagnosis.checks.columns import ColumnCheck
from genkai.diagnosis.elements import ElementCurve
from genkai.report.sheets.base import KN, MM, ONE_OVER, RATIO, Report, Sheet, between, one_over, segment_number
from genkai.report.sheets.elements import in_order
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.response import DriftCells, Responses
from genkai.report.sheets.small_walls import WallCells

_COLUMNS = {
    "id": (10, ""),
    "drift": (8, ONE_OVER),
    "segment": (8, "0"),
    "shear": (8, KN),
    "moment": (8, KN),
    "axial": (8, KN),
    "area": (8, MM),
    "modulus": (9.5, MM),
    "stress": (8, KN),
    "strength": (8, "0.0"),
    "ratio": (8, RATIO),
    "breaking_shear": (9, KN),
    "breaking_segment": (9, "0"),
    "breaking": (9, ONE_OVER),
    "result": (11, ""),
}


def columns_sheet(report: Report) -> Sheet | None:
    if not any(part.columns for part in report.parts):
        return None
    return Sheet(report, "tab_columns", [width for width, _ in _COLUMNS.values()], landscape=True)


def write_columns(page: Sheet, sources: Sources, responses: Responses) -> Formula:
    """Returns the largest stress ratio."""
    report = page.report
    page.open("columns_title", "columns_note")
    headers = report.words("reached", "segment", "largest_shear")
    headers += ["M\nkN·m", "N\nkN", "A\nmm²", "Zs\nmm³", "σ\nN/mm²", "Fb\nN/mm²"]
    headers += report.words("stress_ratio", "breaking_shear", "breaking_segment", "breaking_drift", "result")
    first = page.table(["ID", *headers], ())
    page.keep_in_view(first - 1)
    for part in report.parts:
        checks, place = {check.wall.id: check for check in part.columns}, ""
        for item in (item for item in in_order(part) if item.element.id in checks):
            wall = item.element
            if place != (place := report.place(part, wall.direction, wall.storey)):
                page.band(place)
            reached = responses[part.directions[wall.direction]].drifts.get(("reached", wall.storey))
            cells = _cells(page, checks[wall.id], item, reached, sources.walls[part.zone, wall.id], sources)
            page.line([cells[key] for key in _COLUMNS], [number for _, number in _COLUMNS.values()])
    ratios = page.down(first, page.row - 1, list(_COLUMNS).index("ratio"))
    return Formula(f"MAX({ratios})", max(check.stress_ratio for part in report.parts for check in part.columns))


def _cells(
    page: Sheet, check: ColumnCheck, item: ElementCurve, reached: DriftCells | None, wall: WallCells, sources: Sources
) -> dict[str, Any]:
    at = {key: page.here(index) for index, key in enumerate(_COLUMNS)}
    own, working, net = sources.inputs[check.wall.id], item.unit.working, sources.conditions["section_factor"]
    drift, shears, axial = reached.drift if reached else "0", wall.shears, check.wall.axial_kn
    lever = f"({wall.clear_height}/{own['effective_columns']})"
    passed = f"{shears[0]}:INDEX({shears},{at['segment']})"
    spare = check.strength_n_mm2 - (axial or 0) * 1000 / check.area_mm2
    breaking_shear = spare * check.modulus_mm3 * check.wall.effective_columns / working.clear_height_mm / 1000
    over = next((index for index, shear in enumerate([0, *working.shear_kn]) if shear > breaking_shear), "-")
    limit, segment = at["breaking_shear"], at["breaking_segment"]
    return {
        "id": check.wall.id,
        "drift": Formula(reached.inverse, one_over(check.drift)) if reached else Cell(0, number="0"),
        "segment": Formula(wall.drifts.segment(drift), segment_number(check.drift, working.drifts)),
        "shear": Formula(f"MAX({passed},{between(drift, at['segment'], wall.drifts, shears)})", check.shear_kn),
        "moment": Formula(f"{at['shear']}*{lever}/1000", check.moment_knm),
        "axial": None if axial is None else Formula(own["axial_kn"], axial),
        "area": Formula(f"{net}*{own['column_width_mm']}^2", check.area_mm2),
        "modulus": Formula(f"{net}*{own['column_width_mm']}^3/6", check.modulus_mm3),
        "stress": Formula(f"{at['axial']}*1000/{at['area']}+{at['moment']}*10^6/{at['modulus']}", check.stress_n_mm2),
        "strength": Formula(sources.values.of(working.timber, "fb_n_mm2"), check.strength_n_mm2),
        "ratio": Cell(
            Formula(f"{at['stress']}/{at['strength']}", check.stress_ratio), "fail" if check.breaks else "bold"
        ),
        "breaking_shear": Formula(
            f"({at['strength']}-{at['axial']}*1000/{at['area']})*{at['modulus']}/{lever}/1000", breaking_shear
        ),
        "breaking_segment": Cell(
            Formula(f'IF(MAX({shears})>{limit},SUMPRODUCT(MATCH(1,--({shears}>{limit}),0))-1,"-")', over), "right"
        ),
        "breaking": Cell(
            Formula(
                f'IF({segment}="-","-",IF({limit}<=0,"0",1/{between(limit, segment, shears, wall.drifts)}))',
                "-" if check.breaking_drift is None else 1 / check.breaking_drift if check.breaking_drift else "0",
            ),
            "right",
        ),
        "result": page.judged(f"{at['ratio']}<=1", not check.breaks, "fail")
        if reached or check.breaks
        else Cell(page.report.word("not_made"), "centre review"),
    }

"""A building's plans and elevations (伏図・軸組図), with each bay's marks."""

from collections.abc import Iterable
from dataclasses import replace

from genkai.building.plan import Plan, plan_of
from genkai.common.output.book import Page
from genkai.drawing.album import elevation_sheets
from genkai.drawing.paper import without_ratio
from genkai.drawing.plan import plan_sheet
from genkai.drawing.run import overlay_of
from genkai.drawing.shapes import Sheet as Drawn
from genkai.report.sheets.base import Report, Sheet

_DPI = 150  # of the sheet as drawn, which prints smaller
_ABOVE_PT = 55


def add_drawings(report: Report) -> None:
    """A house of rows has none."""
    if (plan := plan_of(report.result.house)) is None:
        return
    page, lang = Sheet(report, "tab_drawings", (100,)), report.lang
    overlay = replace(overlay_of(report.result, lang), names=_marks(report, plan))
    plans = [plan_sheet(plan, storey, lang, overlay, below=True) for storey in plan.storeys]
    for key, sheets in (("plans", plans), ("elevations", elevation_sheets(plan, lang, overlay))):
        if sheets:
            page.open(f"{key}_title", f"{key}_note")
            add_sheets(page, sheets)


def add_sheets(page: Page, sheets: Iterable[Drawn]) -> None:
    """Each as large as a page allows."""
    from genkai.common.output.pictures import png_bytes
    from genkai.drawing.figure import Picture

    for sheet in sheets:
        page.picture(png_bytes(Picture(without_ratio(sheet)), _DPI), sheet.title, _ABOVE_PT)


def _marks(report: Report, plan: Plan) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {bay.id: [] for bay in plan.bays}
    for item in report.result.elements:
        if (owner := report.owner(item.element.id)) in found:
            found[owner].append(report.kinds[None, item.element.id].mark)
    return found

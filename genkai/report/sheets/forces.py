"""The axial forces of a house with framing, and the areas that each member carries."""

from genkai.common.errors import InputError
from genkai.gravity.takedown.loads import CASES
from genkai.gravity.takedown.result import TakeDown
from genkai.report.sheets.base import Report, Sheet
from genkai.report.sheets.drawings import add_sheets


def take_down_of(report: Report) -> TakeDown | InputError | None:
    """The diagnosis needs the framing's weights, but not that all of it is supported."""
    try:
        return report.result.framing.takedown if report.result.framing else None
    except InputError as error:
        return error


def add_forces(report: Report, takedown: TakeDown) -> None:
    """What reaches the sill loads no column, so its plan is left out."""
    from genkai.drawing.forces import forces_sheet, levels_of
    from genkai.report.takedown.workbook import FORCE_WIDTHS, write_forces

    page = Sheet(report, "tab_forces", FORCE_WIDTHS)
    page.open("forces_title", "forces_note")
    write_forces(page, takedown, {}, [""] * len(CASES))
    if sheets := [forces_sheet(takedown, level, report.lang) for level in levels_of(takedown) if level > 1]:
        page = Sheet(report, "tab_areas", (100,))
        page.title(report.word("areas_title"))
        add_sheets(page, sheets)

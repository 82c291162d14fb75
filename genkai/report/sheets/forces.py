"""The axial forces of a house with framing, and the areas that each member carries."""

from genkai.common.errors import InputError
from genkai.gravity.takedown.result import TakeDown
from genkai.report.sheets.base import Report, Sheet
from genkai.report.sheets.drawings import picture_of

_ACROSS = 2
_TURNED_WIDTH = 140


def take_down_of(report: Report) -> TakeDown | InputError | None:
    """The diagnosis needs the framing's weights, but not that all of it is supported."""
    try:
        return report.result.framing.takedown if report.result.framing else None
    except InputError as error:
        return error


def add_forces(report: Report, takedown: TakeDown) -> None:
    """What reaches the sill loads no column, so its plan is left out."""
    from genkai.drawing.forces import forces_sheet, levels_of
    from genkai.gravity.takedown.loads import CASES
    from genkai.report.takedown.workbook import FORCE_WIDTHS, write_forces

    page = Sheet(report, "tab_forces", FORCE_WIDTHS)
    page.open("forces_title", "forces_note")
    write_forces(page, takedown, {}, [""] * len(CASES))
    sheets = [forces_sheet(takedown, level, report.lang) for level in levels_of(takedown) if level > 1]
    if not sheets:
        return
    across = _ACROSS if sheets[1:] and all(sheet.size_mm[0] < sheet.size_mm[1] for sheet in sheets) else 1
    page = Sheet(report, "tab_areas", (_TURNED_WIDTH if across > 1 else 100,), landscape=across > 1)
    page.title(report.word("areas_title"))
    for start in range(0, len(sheets), across):
        page.pictures([picture_of(sheet) for sheet in sheets[start : start + across]], 30)

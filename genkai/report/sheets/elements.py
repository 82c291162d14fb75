"""The elements as they were entered."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from genkai.common.output.book import Cell
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.elements import ElementCurve
from genkai.house.model import House
from genkai.report.sheets.base import MM, Report, Sheet, given
from genkai.report.sheets.masses import Masses

Inputs: TypeAlias = Mapping[str, Mapping[str, str]]
"""Addresses, by element id and the house file's key."""

_WIDTHS = {
    "id": 9,
    "type": 13,
    "storey": 4,
    "direction": 4.5,
    "line": 6,
    "position_mm": 7.5,
    "count": 5,
    "factor": 7.5,
    "zone": 17,
    "length_mm": 7,
    "thickness_mm": 6,
    "frame_height_mm": 7.5,
    "wall_height_mm": 7.5,
    "column_width_mm": 6,
    "column_depth_mm": 6.5,
    "effective_columns": 6,
    "axial_kn": 6,
    "ends": 7.5,
    "faces": 5,
    "others": 20,
    "row": 22,
    "memo": 18,
}
"""The keys that no formula uses share the column ``others``, so that the sheet fits a page."""
_LONG_IN_ENGLISH = {
    "storey": 6.5,
    "direction": 9,
    "count": 6,
    "thickness_mm": 9.5,
    "column_width_mm": 7.5,
    "column_depth_mm": 7.5,
    "effective_columns": 9,
    "position_mm": 8.5,
    "faces": 6,
}
_NUMBERS = {"position_mm": MM, "length_mm": MM, "frame_height_mm": MM, "axial_kn": "0.0#"}
_CENTRED = ("storey", "direction", "line", "ends", "effective_columns")


def in_order(part: Assessment) -> Iterator[ElementCurve]:
    """By direction, storey and line, as every sheet lists them."""
    for direction in part.directions.values():
        for curve in direction.storeys:
            for line in curve.lines:
                yield from line.elements


def frame_height(item: ElementCurve, inputs: Inputs, masses: Masses) -> str:
    """The address of its own frame height, or else of its storey's height."""
    element = item.element
    return (
        inputs[element.id]["frame_height_mm"] if element.get("frame_height_mm") else masses.heights[element.storey - 1]
    )


def elements_sheet(report: Report) -> Sheet:
    widths = _WIDTHS | (_LONG_IN_ENGLISH if report.lang == "en" else {})
    return Sheet(report, "tab_elements", [widths[key] for key in _keys(report)], landscape=True)


def write_elements(page: Sheet) -> Inputs:
    report, keys, columns = page.report, _keys(page.report), House.sheets()["elements"].columns
    page.open("elements_title", "elements_note")
    if report.result.house.members:
        page.note("axial_note")
    own = {"others": report.word("other_inputs"), "row": report.word("row_used")}
    page.keep_in_view(page.table([own.get(key) or report.heading_of(columns[key]) for key in keys], ()) - 1)
    found = {}
    for item in in_order(report.result):
        values = _entered(report, item)
        found[item.element.id] = {key: page.here(index) for index, key in enumerate(keys)}
        cells: dict[str, Any] = {
            "id": item.element.id,
            "storey": given(item.element.storey, style="centre"),
            "others": given(values["others"], style="small"),
            "row": Cell(values["row"], "small"),
            "memo": report.memo(values["memo"]),
        }
        for key in keys:
            if key not in cells and key in values:
                shown = report.shown(columns[key], values[key])
                cells[key] = given(shown, _NUMBERS.get(key, ""), "centre" if key in _CENTRED else "")
        page.line([cells.get(key) for key in keys])
    return found


def _keys(report: Report) -> list[str]:
    """The columns in which any element has something."""
    rows = [_entered(report, item) for item in report.result.elements]
    return [key for key in _WIDTHS if any(row.get(key) is not None for row in rows)]


def _entered(report: Report, item: ElementCurve) -> dict[str, Any]:
    element, working = item.element, item.unit.working
    values = {**vars(element), **item.unit.defaults}
    others = [
        f"{column.label.text(report.lang)}: {report.shown(column, values[key])} {column.kind.unit}".strip()
        for key, column in element.columns().items()
        if key not in _WIDTHS and values[key] is not None and (key in element.model_fields_set or key == "species")
    ]
    row = (item.unit.bending and working.ratio_row) or item.unit.row
    used = row.label.text(report.lang) if row else None if working else report.word("counts_nothing")
    return values | {"others": "; ".join(others) or None, "row": used}

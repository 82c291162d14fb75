"""Each kind of element with its sizes."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from genkai.building.plan import ALONG, Bay, plan_of
from genkai.common.output.book import Cell, Formula
from genkai.house.elements import TYPES
from genkai.house.model import House
from genkai.report.kinds import Kind, own_keys
from genkai.report.sheets.base import MM, Report, Sheet, given
from genkai.report.sheets.masses import Masses

Inputs: TypeAlias = Mapping[Kind, Mapping[str, str]]
"""Addresses, by the house file's key."""

_SIZES = {
    "frame_height_mm": MM,
    "length_mm": MM,
    "thickness_mm": "",
    "wall_height_mm": MM,
    "column_width_mm": "",
    "column_depth_mm": "",
    "effective_columns": "",
    "axial_kn": "0.0#",
    "ends": "",
    "faces": "",
}
"""With their formats. They stand above the ten standard drifts; the keys that no formula uses share a cell."""


def elements_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_elements", (8.5, 3, *[6.2] * len(_SIZES), 42))


def write_elements(page: Sheet, masses: list[Masses]) -> Inputs:
    report, columns, found = page.report, House.sheets()["elements"].columns, {}
    page.open("elements_title", "elements_note")
    if report.result.house.members:
        page.note("axial_note")
    used = {kind: {**_entered(kind), "frame_height_mm": 1} for kind in report.kinds}
    keys = [key for key in _SIZES if any(values.get(key) is not None for values in used.values())]
    rest = len(page.widths) - 2 - len(keys)
    headers = [Cell(report.word(f"size_{key}"), "small") for key in keys]
    page.table([*report.words("mark", "storey_short"), *headers, Cell(report.word("other_inputs"), span=rest)], ())
    for kind in report.kinds:
        item, values = kind.first, _entered(kind)
        found[kind] = {key: page.here(index) for index, key in enumerate(keys, start=2)}
        cells = {key: given(report.shown(columns[key], values.get(key)), _SIZES[key]) for key in keys}
        if not item.element.get("frame_height_mm"):
            height = masses[report.parts.index(kind.part)].heights[item.element.storey - 1]
            cells["frame_height_mm"] = Cell(Formula(height, item.frame_height_mm), number=MM)
        others = given(_others(report, kind), style="small", span=rest)
        page.line([Cell(kind.mark, "bold"), given(item.element.storey, style="centre"), *cells.values(), others])
    return found


def _entered(kind: Kind) -> dict[str, Any]:
    element = kind.first.element
    return {key: getattr(element, key) for key in own_keys(element)} | dict(kind.first.unit.defaults)


def _others(report: Report, kind: Kind) -> str:
    """Its table's row, the keys that have no column, and where its length comes from."""
    element, unit, values = kind.first.element, kind.first.unit, _entered(kind)
    row = (unit.bending and unit.working.ratio_row) or unit.row
    words = [report.place(kind.part)] if kind.part.zone else []
    words.append((row.label if row else TYPES.label(element.type)).text(report.lang))
    words += [
        f"{column.label.text(report.lang)}: {report.shown(column, values[key])} {column.kind.unit}".strip()
        for key, column in element.columns().items()
        if values.get(key) is not None
        and key not in (*_SIZES, "type", "storey", *["curve"] * bool(row))
        and (key in element.model_fields_set or key == "species")
    ]
    plan = plan_of(report.result.house)
    bay = plan and plan.parts.get(report.owner(element.id))
    if plan and isinstance(bay, Bay) and values.get("length_mm"):
        axis = ALONG[bay.direction]
        ends = bay.end_mm[axis], bay.start_mm[axis]
        names = " − ".join(plan.grid.name(axis, end) for end in ends)
        words.append(f"L = {names} = " + " − ".join(f"{end:,g}" for end in ends))
    return report.common("listed", names=words + [report.word("counts_nothing")] * (not kind.first.unit.shear_kn.any()))

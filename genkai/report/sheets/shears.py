"""Where the elements stand, and their shears at the standard drifts. Alike ones on a line share a row."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from genkai.common.output.book import Cell, Formula
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import GridLine, total_shear
from genkai.house.columns import DECAYS
from genkai.report.sheets.base import Report, Sheet, given
from genkai.report.sheets.units import Units
from genkai.report.sheets.values import Values

MARK, GRADE, _COUNT, _FACTOR, _MULTIPLIER, FIRST_SHEAR = 1, 3, 4, 5, 6, 7


@dataclass
class Shears:
    page: Sheet
    units: Units
    rows: dict[GridLine, tuple[int, int]] = field(default_factory=dict)
    """Each line's first and last."""


def shears_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_shears", (5.5, 7.5, 24, 3.5, 4, 4.5, 4.5, *[5.9] * 10))


def write_shears(page: Sheet, units: Units, values: Values) -> Shears:
    report, found = page.report, Shears(page, units)
    page.open("shears_title", "shears_note")
    keys = ("line", "mark", "place", "grade_short", "count", "factor", "multiplier")
    page.drift_header([Cell(word, "small") for word in report.words(*keys)])
    for part in report.parts:
        for curve in (curve for direction in part.directions.values() for curve in direction.storeys):
            if curve.elements:
                page.band(report.place(part, curve.direction, curve.level))
            for line in curve.lines:
                alike: dict[Hashable, list[ElementCurve]] = {}
                for item in line.elements:
                    element = item.element
                    key = report.kinds[part.zone, element.id], element.factor, element.decay, item.share, element.memo
                    alike.setdefault(key, []).append(item)
                first = page.row
                for items in alike.values():
                    _row(page, part.zone, line, items, units, values)
                found.rows[line] = first, page.row - 1
    return found


def _row(
    page: Sheet, zone: str | None, line: GridLine, items: list[ElementCurve], units: Units, values: Values
) -> None:
    report, item = page.report, items[0]
    element, kind = item.element, report.kinds[zone, item.element.id]
    multiplier = f"{page.here(_COUNT)}*{page.here(_FACTOR)}" + (f"*{item.share!r}" if item.share != 1 else "")
    remarks = [report.word("zone_share", share=item.share)] * (item.share != 1)
    if item.decay_row:
        multiplier += f"*{values.of(item.decay_row, element.decay)}"
        remarks.append(f"{DECAYS.label(element.decay).text(report.lang)} {item.decay_row[element.decay]:g}")
    remarks += [report.memo(element.memo).value] if element.memo else []
    places = report.places((one.element.id for one in items), on_line=True)
    grade = "estimated" if item.unit.is_estimated else "secondary" if item.unit.is_secondary else None
    lead = [
        Cell(line.label, "centre"),
        kind.mark,
        Cell(report.word("remarked", words=places, remarks=remarks) if remarks else places, "small"),
        given(grade and report.word(f"mark_{grade}"), style="centre"),
        given(sum(one.element.count for one in items)),
        given(element.factor),
        Formula(multiplier, sum(one.multiplier for one in items)),
    ]
    unit, times = units.shears[kind], page.here(_MULTIPLIER)
    page.strip(lead, (Formula(f"{unit[i]}*{times}", value) for i, value in enumerate(total_shear(items).tolist())))

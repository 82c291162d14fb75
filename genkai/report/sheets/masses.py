"""Each storey's height, weight and centre of weight."""

from dataclasses import dataclass, field
from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.common.units import GRAVITY
from genkai.diagnosis.assessment import Assessment
from genkai.house.schema import Storey
from genkai.report.sheets.base import KN, MM, Sheet, given
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.loads import Loads

_LEAD = 3
_HEIGHT, _WEIGHT, _CARRIED, _MASS, _X = range(_LEAD, _LEAD + 5)


@dataclass
class Masses:
    """Addresses for the house or one zone, from the ground up."""

    heights: list[str] = field(default_factory=list)
    weights: list[str] = field(default_factory=list)
    carried: list[str] = field(default_factory=list)
    masses: list[str] = field(default_factory=list)
    centres: list[tuple[str, str]] = field(default_factory=list)
    total: str = ""


def write_masses(page: Sheet, conditions: Conditions, loads: Loads | None) -> list[Masses]:
    """For the whole house, then each zone."""
    report = page.report
    page.open("storeys_title", "masses_note")
    heights = [_height(page, storey) for storey in report.result.house.ordered_storeys]
    found: list[Masses] = []
    for part in report.parts:
        page.heading(f"{report.word('masses')}　{report.place(part)}".strip())
        found.append(_table(page, part, heights, found[0] if found else None, conditions, loads))
    return found


def _height(page: Sheet, storey: Storey) -> Cell:
    """The cell for a storey's height. Where levels differ, the parts are written out first."""
    report, parts = page.report, storey.height_parts_mm
    if not parts:
        return given(storey.height_mm, MM)
    page.heading(report.word("height_parts", storey=storey.level))
    rows = [
        [
            _lead(report.word("main_part" if index == storey.main_part else "height_part", number=index)),
            given(height, MM),
        ]
        for index, height in enumerate(parts, start=1)
    ]
    first = page.table([_lead(report.common("item")), report.word("height")], rows)
    main = storey.main_part
    text = page.ref(first + main - 1, _HEIGHT) if main else f"AVERAGE({page.down(first, page.row - 1, _HEIGHT)})"
    return Cell(Formula(text, report.result.weights.heights_mm[storey.level - 1]), number=MM)


def _table(
    page: Sheet,
    part: Assessment,
    heights: list[Cell],
    whole: Masses | None,
    conditions: Conditions,
    loads: Loads | None,
) -> Masses:
    report, weights = page.report, part.weights
    zone = next((zone for zone in report.result.house.zones if zone.id == part.zone), None)
    count, found = len(weights.lumped_kn), Masses()
    keys = ("height", "lumped", "carried", "mass", *(("centre_x", "centre_y") if zone is None else ()))
    with page.together():
        first = page.table([_lead(report.word("storey")), *(Cell(it, "small") for it in report.words(*keys))], ())
        for index in reversed(range(count)):
            height, weight = weights.heights_mm[index], weights.lumped_kn[index]
            found.heights.insert(
                0, whole.heights[index] if whole and zone and not zone.heights_mm else page.here(_HEIGHT)
            )
            cells: list[Any] = [_lead(report.word("storey_named", storey=index + 1))]
            if whole is None or zone is None:
                cells += [
                    heights[index],
                    given(weight) if weights.is_given[index] else _sum(loads, index + 1, None, weight),
                ]
            else:
                cells.append(given(height) if zone.heights_mm else Formula(whole.heights[index], height))
                if zone.weights_kn:
                    cells.append(given(weight))
                elif len(report.result.zones) == 1:
                    cells.append(Formula(whole.weights[index], weight))
                else:
                    cells.append(_sum(loads, index + 1, part.zone, weight))
            cells.append(Formula(f"SUM({page.down(first, page.row, _WEIGHT)})", weights.carried_kn[index]))
            cells.append(Formula(f"{page.here(_WEIGHT)}/{conditions['gravity']}", weight / GRAVITY))
            if zone is None:
                cells += _centre(page, index, loads)
            for column, addresses in ((_WEIGHT, found.weights), (_CARRIED, found.carried), (_MASS, found.masses)):
                addresses.insert(0, page.here(column))
            found.centres.insert(0, (page.here(_X), page.here(_X + 1)))
            page.line(cells, ["", MM, KN, KN, "0.000", MM, MM])
        rest = [None] * (len(keys) - 2)
        page.line([_lead(report.word("base")), None, _sum(loads, 0, part.zone, weights.base_kn), *rest], ["", "", KN])
        total = Formula(f"SUM({page.down(first, page.row - 1, _WEIGHT)})", weights.total_kn)
        found.total = page.here(_WEIGHT)
        page.line([_lead(report.word("total")), None, total, *rest], ["", "", KN], "cell total")
    return found


def _lead(text: str) -> Cell:
    return Cell(text, span=_LEAD)


def _sum(loads: Loads | None, level: int, zone: str | None, value: float) -> Formula | float:
    if loads is None:
        return value
    cells = loads.at_level[level]
    return Formula(f"SUM({cells})" if zone is None else f"SUMPRODUCT({cells},{loads.shares[zone]})", value)


def _centre(page: Sheet, index: int, loads: Loads | None) -> list[Any]:
    """The storey's own items, and the weight above at its centre, which is on the row above."""
    result = page.report.result
    centre = result.weights.centres_mm[index]
    if centre is None:
        return [Cell(page.report.word("unknown"), "centre")] * 2
    if result.house.ordered_storeys[index].centre_mm or loads is None:
        return [given(value) for value in centre]
    cells = []
    for axis, value in enumerate(centre):
        moment = f"SUMPRODUCT({loads.at_level[index + 1]},{loads.centres[axis]})"
        if index + 1 < len(result.weights.lumped_kn):
            moment = f"({moment}+{page.ref(page.row - 1, _CARRIED)}*{page.ref(page.row - 1, _X + axis)})"
        cells.append(Formula(f"{moment}/{page.here(_CARRIED)}", value))
    return cells

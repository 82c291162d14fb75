"""The weights item by item. A building's items that differ only in their place share a row."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from genkai.building.plan import ALONG, Bay, Column, Plan, plan_of
from genkai.common.names import shown_name
from genkai.common.output.book import Cell, Formula
from genkai.design.specs.garden import SOIL_COLUMNS
from genkai.drawing.overlay import owner_of
from genkai.gravity.items import TOP_SHARE, WeightItem
from genkai.house.loads import PARTS, Load
from genkai.house.zones import share_in
from genkai.report.sheets.base import KN, MM, RATIO, Report, Sheet, given
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.values import Values

_WIDTHS = {
    "storey": 3,
    "part": 9,
    "spec": 20,
    "id": 34,
    "memo": 22,
    "thickness_mm": 4.5,
    "soil_specific_gravity": 5,
    "count": 3.5,
    "area_m2": 6.5,
    "unit_weight_n_m2": 6,
    "slope": 4.5,
    "factor": 5.5,
    "weight_kn": 6.5,
    "top": 4.5,
}
_OPTIONAL = ("spec", "memo", "thickness_mm", "soil_specific_gravity")


@dataclass(frozen=True)
class Loads:
    """Ranges down the items. Levels count from the base, which is 0."""

    at_level: tuple[str, ...]
    shares: dict[str, str]
    centres: tuple[str, ...]


def loads_sheet(report: Report) -> Sheet | None:
    if not report.result.weights.items:
        return None
    return Sheet(report, "tab_loads", list(_columns(report).values()), landscape=True)


def _columns(report: Report) -> dict[Any, float]:
    """Widths by key: one of the house file's, a level, or a zone's id in a tuple."""
    result = report.result
    loads = [item.load for item in result.weights.items]

    def has(key: str) -> bool:
        return any(getattr(load, key) is not None for load in loads)

    columns: dict[Any, float] = {key: width for key, width in _WIDTHS.items() if key not in _OPTIONAL or has(key)}
    if not result.house.derived:
        del columns["count"]
        columns["id"] = min(24, max(8, *(1.3 * len(load.id) for load in loads)))
    columns |= dict.fromkeys(range(len(result.weights.lumped_kn) + 1), 6.5)
    columns |= dict.fromkeys(("x", "y") if has("centre_mm") else (), 6.3)
    return columns | {(zone.zone,): 6.5 for zone in result.zones}


def write_loads(page: Sheet, conditions: Conditions, values: Values) -> Loads:
    report, weights = page.report, page.report.result.weights
    keys = list(_columns(report))
    page.open("loads_title", "loads_note")
    if any(item.is_snow for item in weights.items):
        page.note("snow_note")
    if report.result.house.derived:
        page.note("alike_loads_note")
    if report.result.house.members or report.result.house.regions:
        page.note("framing_note")
    first = page.table([Cell(_heading(report, key), "small") for key in keys], ())
    page.keep_in_view(first - 1)
    for items in _alike(report):
        at = {key: page.here(index) for index, key in enumerate(keys)}
        cells = _cells(report, items, at, conditions, values)
        page.line([cells.get(key) for key in keys])
    ranges = {key: page.down(first, page.row - 1, index) for index, key in enumerate(keys)}
    levels = range(len(weights.lumped_kn) + 1)
    sums = [sum(item.weight_kn * item.share_at(level) for item in weights.items) for level in levels]
    page.tie()
    page.strip(
        [Cell(report.word("total"), span=keys.index("weight_kn"))],
        [
            Formula(f"SUM({ranges['weight_kn']})", sum(sums)),
            None,
            *(Formula(f"SUM({ranges[level]})", sums[level]) for level in levels),
            *[None] * (len(keys) - keys.index(levels[-1]) - 1),
        ],
        style="cell total",
    )
    return Loads(
        tuple(ranges[level] for level in levels),
        {key[0]: cells for key, cells in ranges.items() if isinstance(key, tuple)},
        tuple(ranges[key] for key in ("x", "y") if key in ranges),
    )


def _alike(report: Report) -> list[list[WeightItem]]:
    """A building's from the roof down, and then the typed ones as they stand."""
    derived, parts = report.result.house.derived, list(PARTS.names)
    found: dict[Hashable, list[WeightItem]] = {}
    typed = []
    for item in report.result.weights.items:
        if derived and item.load.id in derived.ids:
            own = (value for key, value in vars(item.load).items() if key not in ("id", "centre_mm"))
            found.setdefault((item.is_snow, *own), []).append(item)
        else:
            typed.append([item])
    rows = sorted(
        found.values(), key=lambda it: (-it[0].load.storey, parts.index(it[0].load.part), it[0].load.spec or "")
    )
    return rows + typed


def _places(report: Report, plan: Plan, loads: Sequence[Load]) -> str:
    """Bays that follow one another on a line are named from end to end."""
    names, runs = [], list[list[Bay]]()
    for load in loads:
        part = plan.parts.get(owner_of(load.id, plan.parts) or "")
        if not isinstance(part, Bay):
            name = load.id if part is None or isinstance(part, Column) else load.id.rpartition("/")[0]
            names.append(shown_name(name, report.lang))
        elif runs and (runs[-1][-1].line, runs[-1][-1].end_mm) == (part.line, part.start_mm):
            runs[-1].append(part)
        else:
            runs.append([part])
    for first, *rest in runs:
        axis = ALONG[first.direction]
        ends = (plan.grid.name(axis, end[axis]) for end in (first.start_mm, (rest or [first])[-1].end_mm))
        names.append(f"{first.line}/{'~'.join(ends)}" if rest else first.id.partition("/")[2])
    return report.common("listed", names=names)


def _heading(report: Report, key: Any) -> str:
    if isinstance(key, int):
        return (report.word("top_of", storey=key) if key else report.word("base")) + "\nkN"
    if isinstance(key, tuple):
        return report.word("share_in", zone=key[0])
    own = {"factor": report.word("area_factor"), "top": report.word("top_share"), "x": "x\nmm", "y": "y\nmm"}
    own |= {"thickness_mm": report.word("thickness"), "storey": report.word("storey_short")}
    if report.result.house.derived:
        own |= {"id": report.word("place"), "memo": report.word("arithmetic"), "count": report.word("count")}
    return own.get(key) or report.heading_of(Load.columns()[key])


def _cells(
    report: Report, items: list[WeightItem], at: dict[Any, str], site: Conditions, values: Values
) -> dict[Any, Any]:
    item, loads, count, house = items[0], [one.load for one in items], len(items), report.result.house
    load, lang, weight, plan = item.load, report.lang, item.weight_kn * count, plan_of(house)
    times = f"*{at['count']}" if plan else ""
    top = TOP_SHARE[load.part]
    cells: dict[Any, Any] = {
        "id": Cell(_places(report, plan, loads), "small") if plan else load.id,
        "count": given(count),
        "storey": given(load.storey, style="centre"),
        "part": given(report.word("snow") if item.is_snow else PARTS.label(load.part).text(lang), style="small"),
        "top": given(top, "0.0"),
        "memo": Cell(load.memo, "small") if plan else None if item.is_snow else report.memo(load.memo),
    }
    if item.unit_weight_n_m2 is None:
        whole = Cell(Formula(f"{item.weight_kn!r}{times}", weight), number=KN)
        cells["weight_kn"] = whole if count > 1 else given(weight, KN)
    else:
        cells["area_m2"], cells["slope"] = given(load.area_m2, KN), given(load.slope, "0.00")
        if item.is_snow:
            cells |= _snow(item, at, site, values, report.result.house.site.snow_guards)
        else:
            cells |= _unit_weight(report, item, at, site, values)
        product = f"{at['unit_weight_n_m2']}*{at['area_m2']}*{at['factor']}{times}/1000"
        cells["weight_kn"] = Cell(Formula(product, weight), number=KN)
    for level, share in ((load.storey, at["top"]), (load.storey - 1, f"(1-{at['top']})")):
        if item.share_at(level):
            cells[level] = Cell(Formula(f"{at['weight_kn']}*{share}", weight * item.share_at(level)), number=KN)
    for key, places in zip("xy", zip(*(one.centre_mm or () for one in loads), strict=True), strict=False):
        terms = "+".join(f"{place!r}*{number}" for place, number in Counter(places).items())
        mean = Cell(Formula(f"({terms})/{count}", fmean(places)), number=MM)
        cells[key] = mean if count > 1 else given(places[0], MM)
    return cells | {(zone.zone,): given(share_in(load, zone.zone) or None) for zone in report.result.zones}


def _unit_weight(
    report: Report, item: WeightItem, at: dict[Any, str], site: Conditions, values: Values
) -> dict[Any, Any]:
    load, spec = item.load, item.spec
    slope = Formula(f"SQRT(1+{at['slope']}^2)", item.area_factor)
    cells: dict[Any, Any] = {"factor": Cell(slope if spec is None or spec.on_slope else 1, number=RATIO)}
    if spec is None:
        return cells | {"unit_weight_n_m2": given(item.unit_weight_n_m2, MM)}
    used = {value.column: values.of(spec.row, value.column) for value in spec.seismic_values}
    soil = [used.pop(column) for column in SOIL_COLUMNS if column in used]
    text = "+".join(used.values())
    if soil:
        own = ("thickness_mm", "soil_specific_gravity")
        stated = [at[key] if getattr(load, key) else usual for key, usual in zip(own, soil, strict=True)]
        text += f"+({'*'.join(stated)}-{'*'.join(soil)})*{site['gravity']}"
    elif load.thickness_mm is not None:
        text += f"*{at['thickness_mm']}/10"
    look = next((value.grade for value in spec.seismic_values if value.grade in ("estimated", "user")), "")
    return cells | {
        "spec": given(spec.row.label.text(report.lang), style="small"),
        "thickness_mm": given(load.thickness_mm),
        "soil_specific_gravity": given(load.soil_specific_gravity),
        "unit_weight_n_m2": Cell(Formula(text, item.unit_weight_n_m2 or 0), look, MM),
    }


def _snow(item: WeightItem, at: dict[Any, str], site: Conditions, values: Values, has_guards: bool) -> dict[Any, Any]:
    ratio, multiplier, steepest = (
        values.figure(name, "rules") for name in ("snow_seismic_ratio", "snow_shape_coefficient", "snow_free_degrees")
    )
    unit = f"{ratio}*{site['snow_unit_weight_n_m2_cm']}*{site['snow_depth_cm']}"
    angle = f"ATAN({at['slope']})"
    shape = f"IF(DEGREES({angle})>{steepest},0,SQRT(MAX(0,COS({multiplier}*{angle}))))"
    return {
        "unit_weight_n_m2": Cell(Formula(unit, item.unit_weight_n_m2 or 0), number=MM),
        "factor": Cell(1 if has_guards else Formula(shape, item.area_factor), number=RATIO),
    }

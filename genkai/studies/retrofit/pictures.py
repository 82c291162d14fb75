"""The measures on the plan, the storey curves before and after, and cost against margin."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from genkai.building.plan import Plan as BuiltPlan
from genkai.building.plan import plan_of
from genkai.common.output.chart import DASHED, Chart, Look, Scale, legend_row
from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.output.pictures import Drawing, Sketched
from genkai.common.output.sketch import Pen, Sketch
from genkai.common.text import Lang, drift_text, say
from genkai.common.units import DRIFTS
from genkai.diagnosis.storeys import DIRECTIONS, value_at
from genkai.drawing.album import elevation_sheets
from genkai.drawing.elevation import elevation_sheet, lines_with_bays
from genkai.drawing.figure import Picture
from genkai.drawing.overlay import Mark
from genkai.drawing.plan import extent_mm, plan_sheet, screen_plan
from genkai.drawing.rows import rows_sheet
from genkai.drawing.run import overlay_of
from genkai.drawing.shapes import Shape, Sheet, Text, middle, moved
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.wording import cost_heading, cost_text, labels_of, shown_plan, sides, word

_GREY, _GREEN = COLOURS[7], COLOURS[2]
_CURVES = {"now": Pen(COLOURS[0]), "before": Pen(_GREY, dash=DASHED), "after": Pen(COLOURS[0])}
_LIMIT = Pen(TROUBLE, 0.8)
_LEGEND_PT = 22
_CAPTION_MM, _GAP_MM = 10.0, 3.0
_LARGEST_SCALE = 60.0
_ROOMS_MM = {False: (66.0, 165.0), True: (115.0, 98.0)}  # for the house itself: side by side, and stacked


def drawings(result: Retrofit, lang: Lang, number: int = 1) -> dict[str, Drawing]:
    plan, _ = shown_plan(result, number, lang)
    sheets = {f"plan_{storey}": sheet for storey, sheet in paired_plans(result, plan, lang).items()}
    if built := plan_of(plan.diagnosis.house):
        overlay = overlay_of(plan.diagnosis, lang, marks_of(plan, lang))
        sheets |= {f"elevation_{line}": elevation_sheet(built, line, lang, overlay) for line in _lines(plan)}
    found: dict[str, Drawing] = {f"retrofit_{name}": Picture(sheet) for name, sheet in sheets.items()}
    found["retrofit_curves"] = Sketched(draw_curves, result, plan, lang)
    if result.frontier[1:]:
        found["retrofit_cost"] = Sketched(draw_frontier, result, lang)
    return found


def paired_plans(result: Retrofit, plan: Plan, lang: Lang) -> dict[int, Sheet]:
    """Before and after on one sheet, for each storey that can be drawn."""
    found: dict[int, dict[str, Sequence[Sheet]]] = {}
    placed = {item.element.storey for item in plan.diagnosis.elements if item.element.position_mm is not None}
    scale, is_stacked = _layout(built) if (built := plan_of(result.before.house)) else (0, False)
    for side, one in sides(result, plan).items():
        if built := plan_of(one.house):
            overlay = overlay_of(one, lang, marks_of(plan, lang) if side == "after" else ())
            if not plan.measures:
                return {storey: plan_sheet(built, storey, lang, overlay, below=True) for storey in built.storeys}
            for storey in built.storeys:
                found.setdefault(storey, {})[word(lang, side)] = screen_plan(built, storey, lang, overlay, scale)
        else:
            new = {measure.element.id for measure, _ in plan.measures if measure.element and side == "after"}
            for storey in sorted(placed):
                found.setdefault(storey, {})[word(lang, side)] = [rows_sheet(one, storey, lang, new)]
    return {storey: _arranged(groups, is_stacked) for storey, groups in found.items()}


def _layout(built: BuiltPlan) -> tuple[float, bool]:
    """The largest scale at which two plans go on a page with their legends, and whether they are then stacked."""
    left, bottom, right, top = extent_mm(built)
    return min(
        (max(_LARGEST_SCALE, (right - left) / across, (top - bottom) / up), is_stacked)
        for is_stacked, (across, up) in _ROOMS_MM.items()
    )


def _arranged(groups: dict[str, Sequence[Sheet]], is_stacked: bool) -> Sheet:
    """Each group is a drawing and its legend, under a caption. Groups run one way, and their sheets the other."""
    rows = [list(row) for row in (groups.values() if is_stacked else zip(*groups.values(), strict=True))]
    widths = [max(sheet.size_mm[0] for sheet in column) + _GAP_MM for column in zip(*rows, strict=True)]
    captions = {id(sheets[0]): caption for caption, sheets in groups.items()}
    shapes: list[Shape] = []
    top = 0.0
    for row in rows:
        top -= _CAPTION_MM if id(row[0]) in captions else _GAP_MM
        for sheet, end, width in zip(row, accumulate(widths), widths, strict=True):
            centre = end - width / 2
            shapes += (moved(shape, centre - middle(sheet.bounds)[0], top - sheet.bounds[3]) for shape in sheet.shapes)
            if caption := captions.get(id(sheet)):
                shapes.append(Text("title", (centre, top + _CAPTION_MM / 2), caption))
        top -= max(sheet.size_mm[1] for sheet in row)
    return replace(rows[0][0], bounds=(0.0, top - _GAP_MM, sum(widths), 0.0), shapes=tuple(shapes))


def marked_elevations(plan: Plan, lang: Lang) -> list[Sheet]:
    """Of a building's lines that have a measure on them, several to a sheet."""
    if not (built := plan_of(plan.diagnosis.house)) or not (lines := _lines(plan)):
        return []
    return elevation_sheets(built, lang, overlay_of(plan.diagnosis, lang, marks_of(plan, lang)), lines)


def _lines(plan: Plan) -> list[str]:
    built = plan_of(plan.diagnosis.house)
    worked = {line for measure, _ in plan.measures if measure.work for line in measure.work.lines}
    return [line for line in lines_with_bays(built) if line in worked] if built else []


def marks_of(plan: Plan, lang: Lang) -> list[Mark]:
    """Each of a building's measures on its part."""
    labels, works = labels_of(plan), [measure.work for measure, _ in plan.measures if measure.work]
    return [Mark(work.after.id, labels[work.row.id], work.what.text(lang)) for work in works]


def draw_curves(result: Retrofit, plan: Plan, lang: Lang) -> Sketch:
    shown, count, height = sides(result, plan), len(result.before.weights.heights_mm), 150
    sketch = Sketch(640, _LEGEND_PT + height * count)
    curves = [curve for one in shown.values() for direction in one.directions.values() for curve in direction.storeys]
    across = Scale(0, DRIFTS[-1], word(lang, "drift"), {tick: drift_text(tick) for tick in DRIFTS[[2, 5, 6, 7, 8, 9]]})
    up = Scale(0, 1.05 * max(curve.shear_kn.max() for curve in curves) or 1, word(lang, "shear_kn"))
    for index in range(count):
        for column, name in enumerate(DIRECTIONS):
            left, foot = column * sketch.width / 2, _LEGEND_PT + index * height
            title = word(lang, "curves_title", direction=name, storey=index + 1)
            chart = Chart(sketch, (left, foot, left + sketch.width / 2, foot + height), across, up, title, grid=True)
            chart.uprights([result.before.settings.safety_drift], _LIMIT)
            chart.finish()
            for side, one in shown.items():
                direction, pen = one.directions[name], _CURVES[side]
                shear = direction.storeys[index].shear_kn
                chart.draw([0, *DRIFTS], [0, *shear], pen)
                if response := direction.safety.response:
                    drift = response.drifts[index]
                    chart.draw(drift, value_at(shear, drift), ("circle", str(pen.stroke)))
    legend: dict[str, Look] = {word(lang, side): _CURVES[side] for side in shown}
    legend |= {word(lang, "at_response"): ("circle", "#404040"), say("check.safety", lang): _LIMIT}
    legend_row(sketch, legend, _LEGEND_PT / 2)
    return sketch


def draw_frontier(result: Retrofit, lang: Lang) -> Sketch:
    sketch, wanted = Sketch(640, 260), result.required_margin
    points = [(one.cost, one.margin) for one in result.frontier] + [(one.cost, one.margin) for one in result.offered]
    most, margins = 1.04 * max(cost for cost, _ in points) or 1, [wanted, *(margin for _, margin in points)]
    spare = 0.12 * (max(margins) - min(margins)) or 0.1
    ticks = {tick: cost_text(round(tick, 9)) for tick in Scale(0, most).marks(7)}
    across = Scale(-0.02 * most, most, cost_heading(result, lang), ticks)
    up = Scale(min(margins) - spare, max(margins) + spare, word(lang, "least_margin"))
    chart = Chart(sketch, (0, _LEGEND_PT, sketch.width - 20, sketch.height), across, up, grid=True)
    chart.levels([wanted], _LIMIT)
    chart.finish()
    legend: dict[str, Look] = {}
    for key, look, steps in (
        ("is_not_good", ("square", _GREY), [step for step in result.frontier if not step.good]),
        ("is_good", ("circle", _GREEN), [step for step in result.frontier if step.good]),
        ("listed", ("diamond", COLOURS[0]), result.offered),
    ):
        if steps:
            chart.draw([step.cost for step in steps], [step.margin for step in steps], look)
            legend[word(lang, key)] = look
    legend_row(sketch, legend | {word(lang, "required", margin=wanted): _LIMIT}, _LEGEND_PT / 2)
    return sketch

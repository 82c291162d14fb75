"""The measures on the plan, the storey curves before and after, and cost against margin."""

from functools import partial

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.output.pictures import Drawing, Sketched
from genkai.common.output.sketch import Sketch
from genkai.common.text import Lang, drift_text, say
from genkai.common.units import DRIFTS
from genkai.diagnosis.storeys import DIRECTIONS, value_at
from genkai.drawing.figure import Picture, paint
from genkai.drawing.overlay import Mark
from genkai.drawing.rows import rows_sheet
from genkai.drawing.run import sheets_of
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.wording import cost_text, labels_of, shown_plan, word

_GREY, _GREEN = COLOURS[7], COLOURS[2]


def drawings(result: Retrofit, lang: Lang, number: int = 1) -> dict[str, Drawing]:
    plan, _ = shown_plan(result, number, lang)
    found = {f"retrofit_{name}": drawing for name, drawing in marked(result, plan, lang).items()}
    found["retrofit_curves"] = partial(draw_curves, result, plan, lang)
    if result.frontier[1:]:
        found["retrofit_cost"] = partial(draw_frontier, result, lang)
    return found


def marked(result: Retrofit, plan: Plan, lang: Lang) -> dict[str, Drawing]:
    """``plan_1`` upwards, and for a building ``elevation_X1`` and so on for each line that has a measure on it."""
    if not result.before.house.derived:
        storeys = placed_storeys(result, plan)
        return {f"plan_{storey}": Sketched(draw_measures, result, plan, storey, lang) for storey in storeys}
    works = [measure.work for measure, _ in plan.measures if measure.work]
    lines = {f"elevation_{line}" for work in works for line in work.lines}
    sheets = sheets_of(plan.diagnosis, lang, marks_of(plan, lang))
    return {name: Picture(sheet) for name, sheet in sheets.items() if name.startswith("plan_") or name in lines}


def marks_of(plan: Plan, lang: Lang) -> list[Mark]:
    """Each of a building's measures on its part."""
    labels, works = labels_of(plan), [measure.work for measure, _ in plan.measures if measure.work]
    return [Mark(work.after.id, labels[work.row.id], f"{work.row.id}: {work.what.text(lang)}") for work in works]


def placed_storeys(result: Retrofit, plan: Plan) -> list[int]:
    """Those that can be drawn in plan."""
    elements = (item.element for one in (result.before, plan.diagnosis) for item in one.elements)
    return sorted({element.storey for element in elements if element.position_mm is not None})


def draw_measures(result: Retrofit, plan: Plan, storey: int, lang: Lang) -> Sketch:
    sketch = Sketch(720, 403)
    new = {measure.element.id for measure, _ in plan.measures if measure.element}
    sides = [("before", result.before, set[str]()), ("after", plan.diagnosis, new)][: 2 if plan.measures else 1]
    width = sketch.width / len(sides)
    for at, (key, diagnosis, highlight) in enumerate(sides):
        sketch.text(word(lang, key), ((at + 0.5) * width, sketch.height - 11), 12)
        room = (at * width + 3, 3, (at + 1) * width - 3, sketch.height - 22)
        paint(sketch, rows_sheet(diagnosis, storey, lang, highlight), room)
    return sketch


def draw_curves(result: Retrofit, plan: Plan, lang: Lang, figure: Figure) -> None:
    storeys, settings = len(result.before.weights.heights_mm), result.before.settings
    figure.set_size_inches(10, 0.6 + 2.4 * storeys)
    grid = figure.subplots(storeys, len(DIRECTIONS), squeeze=False, sharex=True, sharey=True)
    sides = [("before", result.before, _GREY, "--"), ("after", plan.diagnosis, COLOURS[0], "-")]
    for index, row in enumerate(grid[::-1]):
        for axes, name in zip(row, DIRECTIONS, strict=True):
            for key, diagnosis, colour, style in sides[: 2 if plan.measures else 1]:
                direction = diagnosis.directions[name]
                shear = direction.storeys[index].shear_kn
                axes.plot([0, *DRIFTS], [0, *shear], style, color=colour, label=word(lang, key))
                if response := direction.safety.response:
                    axes.plot(response.drifts[index], value_at(shear, response.drifts[index]), "o", color=colour)
            axes.plot([], [], "o", color="#404040", label=word(lang, "at_response"))
            axes.axvline(settings.safety_drift, color=TROUBLE, linewidth=0.8, label=say("check.safety", lang))
            axes.set_title(word(lang, "curves_title", direction=name, storey=index + 1), fontsize=10)
            axes.grid()
        row[0].set_ylabel(word(lang, "shear_kn"))
    ticks = DRIFTS[[2, 5, 6, 7, 8, 9]]
    for axes in grid[-1]:
        axes.set_xticks(ticks, list(map(drift_text, ticks)), fontsize=8)
        axes.set(xlabel=word(lang, "drift"), xlim=(0, DRIFTS[-1]))
    grid[0, 0].set_ylim(bottom=0)
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)


def draw_frontier(result: Retrofit, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(8, 4.6)
    axes = figure.subplots()
    for is_good, key, colour, fill in ((False, "is_not_good", _GREY, "white"), (True, "is_good", _GREEN, _GREEN)):
        if steps := [step for step in result.frontier if step.good == is_good]:
            costs, margins = [step.cost for step in steps], [step.margin for step in steps]
            style, label = "o-" if is_good else "o", word(lang, key)
            axes.step(
                costs, margins, style, where="post", markersize=4, color=colour, markerfacecolor=fill, label=label
            )
    if plans := result.plans:
        costs, margins = [plan.cost for plan in plans], [plan.margin for plan in plans]
        axes.plot(costs, margins, "D", color=COLOURS[0], markersize=6, label=word(lang, "listed"))
        arrow = {"arrowstyle": "-", "color": COLOURS[0]}
        name = word(lang, "plan_n", number=1)
        axes.annotate(name, (costs[0], margins[0]), (-36, 22), textcoords="offset points", arrowprops=arrow)
    margin = result.required_margin
    axes.axhline(margin, color=TROUBLE, linewidth=0.8, label=word(lang, "required", margin=margin))
    axes.xaxis.set_major_locator(MaxNLocator(7))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda cost, _: cost_text(round(cost, 9))))
    axes.set(xlabel=word(lang, "cost"), ylabel=word(lang, "least_margin"), title=word(lang, "sheet_frontier"))
    axes.margins(y=0.12)
    axes.grid()
    figure.legend(loc="outside lower center", ncols=4)

"""The report's charts and the house's drawings as pictures, for ``--plot``."""

from collections.abc import Collection
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from genkai.common.output.pictures import Drawing
from genkai.common.text import Lang, drift_text, printable, say
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.result import Diagnosis
from genkai.drawing.figure import Picture, paint
from genkai.drawing.rows import rows_sheet
from genkai.drawing.run import sheets_of
from genkai.report.series import TICK, Series, response_series, storey_series
from genkai.report.sheets.base import place_name

_STYLES = {"solid": "-", "dashed": "--", "dotted": ":", "circle": "o", "diamond": "D"}


def drawings(result: Diagnosis, lang: Lang) -> dict[str, Drawing]:
    """``curves_X``, ``response_X`` and so on, the same for each zone after ``zone1_``, and the drawings."""
    found: dict[str, Drawing] = {}
    for number, part in enumerate(result.parts):
        prefix = f"zone{number}_" if number else ""
        for name, direction in part.directions.items():
            found[f"{prefix}curves_{name}"] = partial(_curves, result, part, direction, lang)
            found[f"{prefix}response_{name}"] = partial(_response, result, part, direction, lang)
    return found | {name: Picture(sheet) for name, sheet in sheets_of(result, lang).items()}


def draw_plan(axes: Axes, result: Diagnosis, storey: int, lang: Lang, highlight: Collection[str] = ()) -> None:
    """The plan of a storey's lines, as part of a larger figure. ``highlight`` holds the ids of new elements."""
    paint(axes, rows_sheet(result, storey, lang, highlight))


def _curves(result: Diagnosis, part: Assessment, direction: DirectionResult, lang: Lang, figure: Figure) -> None:
    count = len(direction.storeys)
    figure.set_size_inches(8, 0.8 + 2.8 * count)
    for axes, curve in zip(figure.subplots(count, squeeze=False, sharey=True)[::-1, 0], direction.storeys, strict=True):
        layers, net = storey_series(curve, lang)
        if layers:
            names, colours = [layer.name for layer in layers], [layer.colour for layer in layers]
            axes.stackplot(
                net.x, [layer.y for layer in layers], labels=names, colors=colours, edgecolor="white", linewidth=0.3
            )
        _plot(axes, net)
        _frame(axes, place_name(result, part, lang, direction.name, curve.level), "drift_axis", "shear_axis", lang)
    figure.axes[0].set_ylim(0, 1.05 * max(curve.shear_kn.max() for curve in direction.storeys) or 1)


def _response(result: Diagnosis, part: Assessment, direction: DirectionResult, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(8, 4.5)
    axes = figure.subplots()
    for series in response_series(direction, lang):
        _plot(axes, series)
    if direction.path is None:
        axes.text(0.5, 0.5, say("report.does_not_stand", lang), ha="center", transform=axes.transAxes, wrap=True)
    axes.set_ylim(bottom=0)
    _frame(axes, place_name(result, part, lang, direction.name), "largest_drift_axis", "base_shear_axis", lang)


def _plot(axes: Axes, series: Series) -> None:
    x, y = np.array(series.x), np.array(series.y)
    axes.plot(x, y, _STYLES[series.kind], color=series.colour, linewidth=series.width_pt, label=series.name, zorder=3)


def _frame(axes: Axes, title: str, across: str, up: str, lang: Lang) -> None:
    ticks = [index * TICK for index in range(round(STANDARD_DRIFTS[-1] / TICK) + 1)]
    axes.set_xticks(ticks, [drift_text(tick) for tick in ticks])
    axes.set(title=printable(title), xlabel=say(f"report.{across}", lang), ylabel=say(f"report.{up}", lang))
    axes.set(xlim=(0, STANDARD_DRIFTS[-1]), axisbelow=True)
    axes.grid(axis="y")
    if axes.lines:
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))

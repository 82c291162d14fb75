"""The report's charts and the house's drawings as pictures, for ``--plot``."""

import textwrap
from collections.abc import Mapping

import numpy as np

from genkai.common.output.chart import DASHED, DOTTED, Chart, Look, Scale, legend_column, legend_width
from genkai.common.output.pictures import Drawing, Sketched
from genkai.common.output.sketch import Pen, Sketch
from genkai.common.text import Lang, drift_text, say
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.result import Diagnosis
from genkai.drawing.figure import Picture
from genkai.drawing.run import sheets_of
from genkai.report.series import TICK, Series, response_series, storey_series
from genkai.report.sheets.base import place_name

_WIDTH_PT = 576
_DASHES: dict[str, tuple[float, ...]] = {"solid": (), "dashed": DASHED, "dotted": DOTTED}


def drawings(result: Diagnosis, lang: Lang) -> dict[str, Drawing]:
    """``curves_X``, ``response_X`` and so on, the same for each zone after ``zone1_``, and the drawings."""
    found: dict[str, Drawing] = {}
    for number, part in enumerate(result.parts):
        prefix = f"zone{number}_" if number else ""
        for name, direction in part.directions.items():
            found[f"{prefix}curves_{name}"] = Sketched(_curves, result, part, direction, lang)
            found[f"{prefix}response_{name}"] = Sketched(_response, result, part, direction, lang)
    return found | {name: Picture(sheet) for name, sheet in sheets_of(result, lang).items()}


def _curves(result: Diagnosis, part: Assessment, direction: DirectionResult, lang: Lang) -> Sketch:
    count = len(direction.storeys)
    sketch = Sketch(_WIDTH_PT, 58 + 202 * count)
    top = 1.05 * max(curve.shear_kn.max() for curve in direction.storeys) or 1
    storeys = [storey_series(curve, lang) for curve in direction.storeys]
    legends = [
        {layer.name: Pen("white", 0.3, fill=layer.colour) for layer in layers} | {net.name: _look(net)}
        for layers, net in storeys
    ]
    right, height = sketch.width - max(map(legend_width, legends)), sketch.height / count
    for row, (curve, (layers, net), legend) in enumerate(zip(direction.storeys, storeys, legends, strict=True)):
        title = place_name(result, part, lang, direction.name, curve.level)
        scales = _drifts("drift_axis", lang), Scale(0, top, say("report.shear_axis", lang))
        chart = Chart(sketch, (0, row * height, right, (row + 1) * height), *scales, title, grid=True)
        drifts, below = np.array(net.x), np.zeros(len(net.x))
        for layer in layers:
            above = below + np.array(layer.y)
            chart.draw([*drifts, *drifts[::-1]], [*above, *below[::-1]], legend[layer.name])
            below = above
        _finish(chart, [net], legend, right)
    return sketch


def _response(result: Diagnosis, part: Assessment, direction: DirectionResult, lang: Lang) -> Sketch:
    sketch, shown = Sketch(_WIDTH_PT, 324), list(response_series(direction, lang))
    legend = {series.name: _look(series) for series in shown}
    top = 1.05 * max((y for series in shown for y in series.y if y and 0 < y < np.inf), default=1)
    scales = _drifts("largest_drift_axis", lang), Scale(0, top, say("report.base_shear_axis", lang))
    right, title = sketch.width - legend_width(legend), place_name(result, part, lang, direction.name)
    chart = Chart(sketch, (0, 0, right, sketch.height), *scales, title, grid=True)
    if direction.path is None:
        lines = textwrap.wrap(say("report.does_not_stand", lang), 36 if lang == "ja" else 72)
        chart.remark("\n".join(lines), 0.5, 0.5, (0.5, 0.5))
    _finish(chart, shown, legend, right)
    return sketch


def _look(series: Series) -> Look:
    if series.kind in _DASHES:
        return Pen(series.colour, series.width_pt, _DASHES[series.kind])
    return series.kind, series.colour


def _drifts(key: str, lang: Lang) -> Scale:
    ticks = [index * TICK for index in range(round(STANDARD_DRIFTS[-1] / TICK) + 1)]
    return Scale(0, STANDARD_DRIFTS[-1], say(f"report.{key}", lang), {tick: drift_text(tick) for tick in ticks})


def _finish(chart: Chart, shown: list[Series], legend: Mapping[str, Look], left: float) -> None:
    chart.finish()
    for series in shown:
        chart.draw(np.array(series.x, float), np.array(series.y, float), _look(series))
    legend_column(chart.sketch, legend, left, (chart.box[1] + chart.box[3]) / 2)

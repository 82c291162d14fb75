"""The load map of each roof, and histograms with their fitted curves."""

import math

import numpy as np
from matplotlib import colormaps

from genkai.common.output.chart import DASHED, RULE, Chart, Look, Scale, legend_row
from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing, Sketched
from genkai.common.output.sketch import Box, Pen, Sketch, corners
from genkai.common.text import Lang, printable, say
from genkai.common.units import Array
from genkai.companions.garden.mesh import COMBINATIONS
from genkai.companions.garden.result import MEMBERS, STRUCTURES, EquivalentLoad, RoofResult, SurveyResult, UnitArea

_WIDTH_PT, _TITLE_PT, _LABEL_PT = 720, 20, 16
_LOADED, _ZEROS = Pen("white", 1, fill="#BFD3E6"), Pen("white", 1, fill="#DDDDDD")
_P99 = Pen(TROUBLE, 1, DASHED)


def drawings(result: SurveyResult, lang: Lang) -> dict[str, Drawing]:
    # Numbered, since two ids may differ only in what a file name cannot hold.
    maps = {f"map_{n:02}_{roof.id}": Sketched(_map, roof, lang) for n, roof in enumerate(result.roofs, start=1)}
    return statistics_drawings(result, lang) | maps


def statistics_drawings(result: SurveyResult, lang: Lang) -> dict[str, Drawing]:
    drawings: dict[str, Drawing] = {"unit_loads": Sketched(_units, result, lang)}
    for structure in STRUCTURES if result.survey.grids else ():
        drawings[f"histograms_{structure}"] = Sketched(_panels, result, structure, False, lang)
        drawings[f"fits_{structure}"] = Sketched(_panels, result, structure, True, lang)
    return drawings


def _page(height: float, title: str, upright: str = "") -> Sketch:
    sketch = Sketch(_WIDTH_PT, height)
    sketch.text(printable(title), (_WIDTH_PT / 2, height - _TITLE_PT / 2), 10.8)
    sketch.text(upright, (_LABEL_PT / 2 + 1, height / 2), angle=90)
    return sketch


def _map(roof: RoofResult, lang: Lang) -> Sketch:
    mesh = roof.mesh
    xs, ys = mesh.xs_mm / 1000, mesh.ys_mm / 1000
    sketch = _page(min(576, max(216, 100 + 260 * len(ys) / len(xs))), say("garden.map_title", lang, roof=roof.id[:60]))
    scales = Scale(xs[0], xs[-1], "X (m)"), Scale(ys[0], ys[-1], "Y (m)")
    views = (("movable_cell", mesh.loads_n[0], "OrRd"), ("fixed_spread", mesh.loads_n[1] / mesh.cell_m2, "Greens"))
    for at, (key, values, colours) in enumerate(views):
        room = (at * _WIDTH_PT / 2, 0, (at + 1) * _WIDTH_PT / 2 - 50, sketch.height - _TITLE_PT)
        chart = Chart(sketch, room, *scales, say(f"garden.{key}", lang), to_scale=True)
        most = 1.2 * max(values.max(), 1)
        sketch.cells(colormaps[colours](np.ma.masked_array(values, ~mesh.inside).T / most, bytes=True), chart.box)
        _colour_bar(chart, colours, most)
        chart.uprights(xs, Pen("white", 0.4))
        chart.levels(ys, Pen("white", 0.4))
        chart.finish()
        _frame(chart, roof)
        if key == "movable_cell":
            _name_grids(chart, roof)
        else:
            _name_patches(chart, roof, lang)
    return sketch


def _colour_bar(chart: Chart, colours: str, most: float) -> None:
    sketch, (_, bottom, edge, top) = chart.sketch, chart.box
    middle, half = (bottom + top) / 2, max(top - bottom, 60) / 2
    box = left, bottom, right, top = edge + 10, middle - half, edge + 19, middle + half
    sketch.cells(colormaps[colours](np.linspace(0, 1, 256)[:, None], bytes=True), box)
    sketch.lines([[*corners(box), (left, bottom)]], RULE)
    for value, text in Scale(0, most).marks(half / 9).items():
        level = bottom + value / most * (top - bottom)
        sketch.lines([[(right, level), (right + 3.5, level)]], RULE)
        sketch.text(text, (right + 6.5, level), anchor=(0, 0.5))


def _frame(chart: Chart, roof: RoofResult) -> None:
    outline = np.array(roof.loads.outline.exterior.coords) / 1000
    chart.draw(outline[:, 0], outline[:, 1], Pen("black"), clip=False)
    for grid in roof.grids:
        xs, ys = np.transpose([*corners(grid.bounds_mm), grid.bounds_mm[:2]]) / 1000
        chart.draw(xs, ys, Pen(COLOURS[0], 1), clip=False)
        chart.draw(xs[:4], ys[:4], ("square", COLOURS[0]), clip=False)


def _name_grids(chart: Chart, roof: RoofResult) -> None:
    for grid in roof.grids:
        name = f"{grid.number} {'↔' if grid.direction == 'X' else '↕'}"
        chart.label(name, grid.bounds_mm[0] / 1000, grid.bounds_mm[3] / 1000, (4, -4), size=8, anchor=(0, 1), tag=True)


def _name_patches(chart: Chart, roof: RoofResult, lang: Lang) -> None:
    for patch in roof.loads.patches:
        spot = patch.shape.representative_point()
        x0, y0, x1, y1 = patch.shape.bounds
        name = printable(patch.row.label.text(lang)).removeprefix("屋上緑化（").removesuffix("）")
        chart.label(name, spot.x / 1000, spot.y / 1000, size=7, angle=90 * (y1 - y0 > 1.5 * (x1 - x0)), tag=True)


def _units(result: SurveyResult, lang: Lang) -> Sketch:
    sketch = _page(260, say("garden.unit_loads", lang), say("garden.frequency_log", lang))
    for unit, room in zip(result.units, _rooms(sketch, 1, len(result.units), 0), strict=True):
        _unit(sketch, room, unit, lang).finish()
    return sketch


def _unit(sketch: Sketch, room: Box, unit: UnitArea, lang: Lang) -> Chart:
    title, figures = "{} {:g}×{:g} mm".format(unit.name, *unit.size_mm), unit.statistics
    if figures.percentile_99_n_m2 is None:
        chart = Chart(sketch, room, Scale(0, 1, "N/m²", {}), Scale(0, 1, ticks={}), title)
        chart.remark(say("garden.status_too_few_samples", lang), 0.5, 0.5, (0.5, 0.5))
        return chart
    counts, edges = np.histogram(unit.samples_n_m2, np.linspace(0, figures.max_n_m2 or 1, 26))
    heights = np.log10(np.maximum(2 * counts, 1))  # so that a count of 1 shows
    ticks = {0: "0"} | {math.log10(2) + power: f"{10**power:,}" for power in range(len(str(counts.max())))}
    scales = Scale(-0.05 * edges[-1], 1.05 * edges[-1], "N/m²"), Scale(0, 1.05 * heights.max(), ticks=ticks)
    remark = say("garden.unit_remark", lang, mean=figures.mean_n_m2, top=figures.percentile_99_n_m2)
    chart = Chart(sketch, room, *scales, f"{title}\n{remark}", title_size=9)
    _bars(chart, edges, np.zeros(len(counts)), heights, _LOADED)
    chart.uprights([figures.percentile_99_n_m2], Pen(TROUBLE, dash=DASHED))
    return chart


def _panels(result: SurveyResult, structure: str, is_cumulative: bool, lang: Lang) -> Sketch:
    heading = say("garden.equivalent_of", lang, structure=say(f"garden.{structure}", lang))
    sketch = _page(475, heading, say("garden.cumulative" if is_cumulative else "garden.frequency", lang))
    legend: dict[str, Look] = {}
    rooms = iter(_rooms(sketch, len(COMBINATIONS), len(MEMBERS), 20))
    for combination in COMBINATIONS:
        for member in MEMBERS:
            load = result.equivalent(structure, member, combination)
            title = f"{say(f'garden.member_{member}', lang)}: {say(f'garden.{combination}', lang)}"
            best = load.fits.best
            x = Scale(0, 1.15 * max(load.samples_n_m2.max(), 1 if best is None else best.p99_n_m2))
            y = Scale(max(0, 1 - 2.5 * result.tail_share), 1.01) if is_cumulative else _frequencies(load, x.end)
            chart = Chart(sketch, next(rooms), x, y, title, title_size=9, indent=33)
            legend |= _cumulative(chart, load, result.tail_share) if is_cumulative else _histogram(chart, load)
            if best is None:
                remark = say(f"garden.status_{load.fits.status}", lang)
            else:
                remark, legend["p99"] = f"{say(f'garden.{best.curve.family}', lang)} {best.p99_n_m2:,.0f}", _P99
                chart.uprights([best.p99_n_m2], _P99)
            chart.remark(remark, 0.85, 0.04 if is_cumulative else 0.97, (1, not is_cumulative))
            chart.finish()
    legend_row(sketch, {say(f"garden.{key}", lang): look for key, look in legend.items()}, 12)
    return sketch


def _rooms(sketch: Sketch, rows: int, columns: int, bottom: float) -> list[Box]:
    """Row by row, from the top."""
    xs = np.linspace(_LABEL_PT, sketch.width, columns + 1).tolist()
    ys = np.linspace(sketch.height - _TITLE_PT, bottom, rows + 1).tolist()
    return [(xs[at], ys[row + 1], xs[at + 1], ys[row]) for row in range(rows) for at in range(columns)]


def _edges(load: EquivalentLoad, top: float) -> Array:
    return np.linspace(0, top, min(30, max(10, 2 * math.isqrt(len(load.samples_n_m2)))) + 1)


def _expected(load: EquivalentLoad, top: float) -> tuple[Array, Array]:
    """The best fit's count in a bar, at each of many loads."""
    loads, best = np.linspace(0, top, 200)[1:], load.fits.best
    density = np.zeros(len(loads)) if best is None else best.curve.density(loads)
    return loads, density * len(load.samples_n_m2) * _edges(load, top)[1]


def _frequencies(load: EquivalentLoad, top: float) -> Scale:
    highest = np.histogram(load.samples_n_m2, _edges(load, top))[0].max()
    # A density may be unbounded at zero.
    return Scale(0, 1.2 * np.clip(_expected(load, top)[1].max(), highest, 2 * highest), is_whole=True)


def _histogram(chart: Chart, load: EquivalentLoad) -> dict[str, Look]:
    """Returns the entries of its legend."""
    samples, edges = load.samples_n_m2, _edges(load, chart.x.end)
    loaded = np.histogram(samples[samples > 0], edges)[0]
    _bars(chart, edges, np.zeros(len(loaded)), loaded, _LOADED)
    _bars(chart, edges, loaded, np.histogram(samples, edges)[0], _ZEROS)
    legend: dict[str, Look] = {"loaded": _LOADED, "zeros": _ZEROS}
    if load.fits.best:
        legend["distribution"] = Pen(COLOURS[0])
        chart.draw(*_expected(load, chart.x.end), legend["distribution"])
    return legend


def _cumulative(chart: Chart, load: EquivalentLoad, tail_share: float) -> dict[str, Look]:
    """Returns the entries of its legend."""
    samples, top, band = np.sort(load.samples_n_m2), chart.x.end, Pen(fill="#F2F2F2")
    legend: dict[str, Look] = {"tail": band, "survey_values": Pen("black", 1)}
    chart.boxes([(0, 1 - tail_share, top, 1)], band)
    steps, loads = np.arange(len(samples) + 1) / len(samples), np.linspace(0, top, 200)
    chart.draw([0, *samples.repeat(2), top], steps.repeat(2), legend["survey_values"])
    for colour, (family, fit) in zip(COLOURS, load.fits.by_family.items(), strict=False):
        legend[family] = Pen(colour, 1.1)
        chart.draw(loads, fit.curve.cdf(loads), legend[family])
    return legend


def _bars(chart: Chart, edges: Array, lows: Array, highs: Array, pen: Pen) -> None:
    chart.boxes((box for box in zip(edges[:-1], lows, edges[1:], highs, strict=True) if box[3] > box[1]), pen)

"""The load map of each roof, and histograms with their fitted curves."""

import math
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle

from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, printable, say
from genkai.companions.garden.mesh import COMBINATIONS
from genkai.companions.garden.result import MEMBERS, STRUCTURES, EquivalentLoad, RoofResult, SurveyResult

_BARS = "#BFD3E6"


def drawings(result: SurveyResult, lang: Lang) -> dict[str, Drawing]:
    # Numbered, since two ids may differ only in what a file name cannot hold.
    maps = {f"map_{n:02}_{roof.id}": partial(_map, roof, lang) for n, roof in enumerate(result.roofs, start=1)}
    return statistics_drawings(result, lang) | maps


def statistics_drawings(result: SurveyResult, lang: Lang) -> dict[str, Drawing]:
    drawings: dict[str, Drawing] = {"unit_loads": partial(_units, result, lang)}
    for structure in STRUCTURES if result.survey.grids else ():
        drawings[f"histograms_{structure}"] = partial(_panels, result, structure, False, lang)
        drawings[f"fits_{structure}"] = partial(_panels, result, structure, True, lang)
    return drawings


def _map(roof: RoofResult, lang: Lang, figure: Figure) -> None:
    mesh = roof.mesh
    height = min(8, max(3, 1.4 + 3.6 * len(mesh.ys_mm) / len(mesh.xs_mm)))
    figure.set_size_inches(10, height)
    figure.set_layout_engine(None)  # fixed margins are quicker, and there is a map for every roof
    figure.subplots_adjust(0.07, 0.6 / height, 0.91, 1 - 0.8 / height, wspace=0.38)
    figure.suptitle(printable(say("garden.map_title", lang, roof=roof.id[:60])))
    views = (("movable_cell", mesh.loads_n[0], "OrRd"), ("fixed_spread", mesh.loads_n[1] / mesh.cell_m2, "Greens"))
    for axes, (key, values, colours) in zip(figure.subplots(1, 2), views, strict=True):
        shown = np.ma.masked_array(values, ~mesh.inside).T
        xs, ys = mesh.xs_mm / 1000, mesh.ys_mm / 1000
        style = {"cmap": colours, "vmin": 0, "vmax": 1.2 * max(values.max(), 1), "interpolation": "none"}
        image = axes.imshow(shown, origin="lower", extent=(xs[0], xs[-1], ys[0], ys[-1]), **style)
        figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.035, 1)))
        axes.vlines(xs, ys[0], ys[-1], "white", lw=0.4, zorder=0.5)
        axes.hlines(ys, xs[0], xs[-1], "white", lw=0.4, zorder=0.5)
        axes.add_patch(Polygon(np.array(roof.loads.outline.exterior.coords) / 1000, fill=False, lw=1.5, clip_on=False))
        for grid in roof.grids:
            x0, y0, x1, y1 = (value / 1000 for value in grid.bounds_mm)
            axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, ec=COLOURS[0]))
            axes.plot([x0, x0, x1, x1], [y0, y1, y0, y1], "s", color=COLOURS[0], ms=4, clip_on=False)
            if key == "movable_cell":
                label = f"{grid.number} {'↔' if grid.direction == 'X' else '↕'}"
                axes.annotate(label, (x0, y1), (4, -4), textcoords="offset points", va="top", bbox=_tag(), size=8)
        for patch in roof.loads.patches if key == "fixed_spread" else ():
            spot = patch.shape.representative_point()
            x0, y0, x1, y1 = patch.shape.bounds
            name = printable(patch.row.label.text(lang)).removeprefix("屋上緑化（").removesuffix("）")
            look = {"ha": "center", "va": "center", "size": 7, "rotation": 90 * (y1 - y0 > 1.5 * (x1 - x0))}
            axes.text(spot.x / 1000, spot.y / 1000, name, bbox=_tag(), **look)
        axes.set(title=say(f"garden.{key}", lang), xlabel="X (m)", ylabel="Y (m)", aspect="equal")


def _tag() -> dict[str, Any]:
    return {"fc": "white", "ec": "none", "alpha": 0.75, "pad": 1}


def _units(result: SurveyResult, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(10, 3.6)
    figure.suptitle(say("garden.unit_loads", lang))
    figure.supylabel(say("garden.frequency_log", lang), size=9)
    for axes, unit in zip(figure.subplots(1, len(result.units)), result.units, strict=True):
        axes.set(title="{} {:g}×{:g} mm".format(unit.name, *unit.size_mm), xlabel="N/m²")
        figures = unit.statistics
        if figures.percentile_99_n_m2 is None:
            _remark(axes, say("garden.status_too_few_samples", lang))
            continue
        axes.hist(unit.samples_n_m2, np.linspace(0, figures.max_n_m2 or 1, 26), color=_BARS, ec="white")
        axes.set_yscale("symlog", linthresh=1, linscale=0.3)
        axes.yaxis.set_major_formatter("{x:,.0f}")
        axes.axvline(figures.percentile_99_n_m2, color=TROUBLE, ls="--")
        remark = say("garden.unit_remark", lang, mean=figures.mean_n_m2, top=figures.percentile_99_n_m2)
        axes.set_title(f"{axes.get_title()}\n{remark}", size=9)


def _panels(result: SurveyResult, structure: str, is_cumulative: bool, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(10, 6.6)
    figure.suptitle(say("garden.equivalent_of", lang, structure=say(f"garden.{structure}", lang)))
    figure.supylabel(say("garden.cumulative" if is_cumulative else "garden.frequency", lang), size=9)
    legend: dict[str, Any] = {}
    for row, combination in zip(figure.subplots(3, 3), COMBINATIONS, strict=True):
        for axes, member in zip(row, MEMBERS, strict=True):
            load = result.equivalent(structure, member, combination)
            axes.set_title(f"{say(f'garden.member_{member}', lang)}: {say(f'garden.{combination}', lang)}", size=9)
            best = load.fits.best
            top = 1.15 * max(load.samples_n_m2.max(), 1 if best is None else best.p99_n_m2)
            if is_cumulative:
                _cumulative(axes, load, top, result.tail_share, lang)
            else:
                _histogram(axes, load, top, lang)
            if best is None:
                remark = say(f"garden.status_{load.fits.status}", lang)
            else:
                remark = f"{say(f'garden.{best.curve.family}', lang)} {best.p99_n_m2:,.0f}"
                axes.axvline(best.p99_n_m2, color=TROUBLE, ls="--", lw=1, label=say("garden.p99", lang))
            _remark(axes, remark, low=is_cumulative)
            legend |= {label: handle for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=len(legend))


def _histogram(axes: Any, load: EquivalentLoad, top: float, lang: Lang) -> None:
    samples = load.samples_n_m2
    edges = np.linspace(0, top, min(30, max(10, 2 * math.isqrt(len(samples)))) + 1)
    labels = [say("garden.loaded", lang), say("garden.zeros", lang)]
    parts = [samples[samples > 0], samples[samples == 0]]
    counts, _, _ = axes.hist(parts, edges, stacked=True, color=[_BARS, "#DDDDDD"], ec="white", label=labels)
    highest = counts.max()
    if best := load.fits.best:
        loads = np.linspace(0, top, 200)[1:]
        expected = best.curve.density(loads) * len(samples) * edges[1]
        axes.plot(loads, expected, color=COLOURS[0], label=say("garden.distribution", lang))
        highest = np.clip(expected.max(), highest, 2 * highest)  # a density may be unbounded at zero
    axes.set(xlim=(0, top), ylim=(0, 1.2 * highest))
    axes.yaxis.get_major_locator().set_params(integer=True)


def _cumulative(axes: Any, load: EquivalentLoad, top: float, tail_share: float, lang: Lang) -> None:
    samples, loads = np.sort(load.samples_n_m2), np.linspace(0, top, 200)
    axes.axhspan(1 - tail_share, 1, color="#F2F2F2", label=say("garden.tail", lang))
    steps = np.arange(len(samples) + 1) / len(samples)
    axes.step([0, *samples, top], [*steps, 1], "k", where="post", lw=1, label=say("garden.survey_values", lang))
    for colour, (family, fit) in zip(COLOURS, load.fits.by_family.items(), strict=False):
        axes.plot(loads, fit.curve.cdf(loads), color=colour, lw=1.1, label=say(f"garden.{family}", lang))
    axes.set(xlim=(0, top), ylim=(max(0, 1 - 2.5 * tail_share), 1.01))


def _remark(axes: Any, text: str, *, low: bool = False) -> None:
    place = {"y": 0.04, "va": "bottom"} if low else {"y": 0.97, "va": "top"}
    axes.text(0.85, s=text, transform=axes.transAxes, ha="right", bbox=_tag(), **place)

"""A line's elevation, with its moment and shear diagrams below."""

import textwrap
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, printable
from genkai.common.units import Array
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.wording import Words, number_text, ratio_text

_LOOKS = {
    "long_term": (COLOURS[0], "-"),
    "snow": (COLOURS[4], ":"),
    "forward": (COLOURS[5], "--"),
    "backward": (COLOURS[2], "-."),
}
_MARKERS = {"pinned": "v", "fixed": "s"}


def drawings(result: FoundationResult, lang: Lang) -> dict[str, Drawing]:
    """One for each line. The number keeps apart names that differ only in what a file name cannot hold."""
    return {
        f"foundation_{number:02}_{line.plan.name}".rstrip("_"): partial(draw_line, line=line, words=Words(lang))
        for number, line in enumerate(result.lines, start=1)
    }


def draw_line(figure: Figure, line: LineResult, words: Words) -> None:
    figure.set_size_inches(9, 5.9)  # two to a page of the report
    figure.set_layout_engine(None)  # fixed margins halve the time, and a house has dozens of these
    margins = {"left": 0.08, "right": 0.99, "top": 0.94, "bottom": 0.15, "hspace": 0.18}
    elevation, moment, shear = figure.subplots(3, 1, sharex=True, height_ratios=(1.15, 2, 2), gridspec_kw=margins)
    figure.suptitle(printable(words.line_title(line)))
    _elevation(elevation, line, words)
    outlines = [case.diagram.outline() for case in line.cases]
    peaks = np.hstack([case.diagram.peaks for case in line.cases])
    for index, axes in ((1, moment), (2, shear)):
        for case, outline in zip(line.cases, outlines, strict=True):
            colour, dashes = _LOOKS[case.name]
            axes.plot(outline[0], outline[index], dashes, color=colour, linewidth=1.3, label=words(case.name))
        axes.fill_between(outlines[0][0], outlines[0][index], color=COLOURS[0], alpha=0.12, linewidth=0)
        _mark_peaks(axes, peaks[0], peaks[index], is_inverted=axes is moment)
        _frame(axes, line)
    moment.invert_yaxis()  # drawn on the side in tension
    moment.set_ylabel(words("moment_axis"))
    shear.set_ylabel(words("shear_axis"))
    shear.set_xlabel(words("position_axis"))
    moment.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, fontsize=8)
    figure.supxlabel("\n".join(textwrap.fill(text, 160) for text in words.each("signs", "picture_key")), fontsize=7)


def _elevation(axes: Axes, line: LineResult, words: Words) -> None:
    plan, nodes = line.plan, line.beam.nodes
    deepest = max(span.depth_mm for span in plan.spans)
    deepest += max((item.row.extra_depth_mm for item in plan.openings), default=0)
    for place in line.places:
        span, origin = plan.spans[place.span], nodes[place.span]
        start, width = origin + place.start_mm / 1000, (place.end_mm - place.start_mm) / 1000
        edge, ratio = TROUBLE if place.fails else "#404040", "" if place.ratio is None else ratio_text(place.ratio)
        solid: dict[str, Any] = {"facecolor": "#D9D9D9", "edgecolor": edge, "linewidth": 0.8}
        if place.opening is None:
            axes.add_patch(Rectangle((start, 0), width, -span.depth_mm, **solid))
            axes.text(start + width / 2, -1.08 * deepest, ratio, ha="center", va="top", color=edge, fontsize=8)
            continue
        if place.opening.extra_depth_mm:
            axes.add_patch(Rectangle((start, -span.depth_mm), width, -place.opening.extra_depth_mm, **solid))
        axes.add_patch(
            Rectangle((start, 0), width, -place.opening.height_mm, facecolor="white", edgecolor=edge, zorder=3)
        )
        label = printable(f"{place.name[:12]} {ratio}")
        axes.text(start + width / 2, 0.08 * deepest, label, ha="center", va="bottom", color=edge, fontsize=8)
        for low, high in place.safe_centres_mm or ():
            level = -(span.depth_mm + place.opening.height_mm) / 2
            ends = [origin + low / 1000, origin + high / 1000]
            axes.plot(ends, [level, level], "|-", color=COLOURS[2], linewidth=2, markersize=5, zorder=4)
    for x, name, support in zip(nodes, plan.node_names, plan.supports, strict=True):
        if support in _MARKERS:
            axes.plot(x, 0.1 * deepest, _MARKERS[support], color="#404040", markersize=6)
        axes.text(x, 0.42 * deepest, printable(name[:12]), ha="center", va="bottom")
    axes.set_ylim(-1.4 * deepest, 0.75 * deepest)
    axes.set_axis_off()


def _frame(axes: Axes, line: LineResult) -> None:
    axes.axhline(0, color="black", linewidth=0.8)
    for x in line.beam.nodes:
        axes.axvline(x, color="#CCCCCC", linewidth=0.6, zorder=0)
    for place in (place for place in line.places if place.opening):
        origin = line.beam.nodes[place.span]
        colour = TROUBLE if place.fails else COLOURS[1]
        axes.axvspan(
            origin + place.start_mm / 1000, origin + place.end_mm / 1000, color=colour, alpha=0.16, linewidth=0
        )
    axes.margins(x=0.04, y=0.2)


def _mark_peaks(axes: Axes, x: Array, values: Array, is_inverted: bool) -> None:
    for at in {int(values.argmin()), int(values.argmax())}:
        if abs(values[at]) >= 0.005:
            rise = 6 if (values[at] > 0) != is_inverted else -8
            place: dict[str, Any] = {"xytext": (0, rise), "textcoords": "offset points", "ha": "center", "va": "center"}
            axes.annotate(number_text(values[at], 2), (x[at], values[at]), fontsize=8, **place)

"""The tornado chart of the named cases, and the histogram of the sampled margins."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, margin_text, say
from genkai.studies.sensitivity.cases import Case
from genkai.studies.sensitivity.result import Sensitivity
from genkai.studies.sensitivity.wording import share_line

_PLAIN: dict[str, Any] = {"facecolor": COLOURS[4], "edgecolor": "white"}
_MARKED: dict[str, Any] = {"facecolor": TROUBLE, "edgecolor": "white", "hatch": "///"}  # hatched, for print
_BINS = 50


def drawings(result: Sensitivity, lang: Lang) -> dict[str, Drawing]:
    tornado: dict[str, Drawing] = {"tornado": partial(_tornado, result, lang)}
    return tornado | ({"margins": partial(_histogram, result, lang)} if result.samples else {})


def _tornado(result: Sensitivity, lang: Lang, figure: Figure) -> None:
    rows: dict[str, list[Case]] = {}
    for case in result.ranked_cases:
        rows.setdefault(case.subject.text(lang), []).append(case)
    figure.set_size_inches(8, 1.5 + 0.36 * len(rows))
    axes, base = figure.subplots(), result.margin
    margins = [1.0, base, *(case.margin for case in result.ranked_cases)]
    room = 0.62 * max(np.ptp(margins), 0.05)  # for the labels at the bars' ends
    for row, cases in enumerate(rows.values()):
        # A margin need not move steadily, so both cases of a pair can lie on one side.
        is_stacked = len({case.margin > base for case in cases}) < len(cases)
        for index, case in enumerate(cases):
            at, height = (row - 0.2 + 0.4 * index, 0.38) if is_stacked else (row, 0.66)
            axes.barh(at, case.margin - base, height, base, **(_MARKED if case.overturns else _PLAIN))
            is_right = case.margin > base
            key = "bar_columns" if case.fails_by_columns else "bar"
            axes.annotate(
                say(f"sensitivity.{key}", lang, case=case.label, margin=case.margin),
                (case.margin, at),
                (4 if is_right else -4, 0),
                textcoords="offset points",
                ha="left" if is_right else "right",
                va="center",
                size=8,
                bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
            )
    axes.set_yticks(range(len(rows)), list(rows))
    right = max(1 + room / 10, max(margins[1:]) + room)
    axes.set(xlim=(min(1 - room / 10, min(margins[1:]) - room), right), ylim=(len(rows) - 0.4, -0.6))
    axes.set_xticks([tick for tick in axes.get_xticks() if max(0, axes.get_xlim()[0]) <= tick <= right])
    axes.set(xlabel=say("sensitivity.least_margin", lang), title=say("sensitivity.cases", lang))
    marked = [Patch(label=say("sensitivity.overturns", lang), **_MARKED)] if result.overturning else []
    figure.legend(handles=[*_lines(result, lang, figure), *marked], loc="outside lower center", ncols=3)


def _histogram(result: Sensitivity, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(8, 3.2)
    axes, margins = figure.subplots(), result.sampling.margins
    # An edge lies at 1, so that no bar holds both passing and failing samples.
    width = max(float(np.ptp(margins)), 0.05) / _BINS
    places, counts = np.unique(np.floor((margins - 1) / width), return_counts=True)
    for chosen, look in ((places < 0, _MARKED), (places >= 0, _PLAIN)):
        axes.bar(1 + places[chosen] * width, counts[chosen], width, align="edge", linewidth=0.3, **look)
    axes.set(xlabel=say("sensitivity.least_margin", lang), ylabel=say("sensitivity.samples", lang))
    caveat = say("sensitivity.not_collapse_short", lang)
    axes.set_title(f"{share_line(result.sampling, lang)}\n{caveat}", size=9, linespacing=1.5)
    figure.legend(handles=_lines(result, lang, figure), loc="outside lower center", ncols=2)


def _lines(result: Sensitivity, lang: Lang, figure: Figure) -> list[Line2D]:
    entered = f"{say('sensitivity.as_entered', lang)} {margin_text(result.margin)}"
    return [
        figure.axes[0].axvline(result.margin, color="black", linewidth=1, label=entered),
        figure.axes[0].axvline(1, color=TROUBLE, linewidth=1.2, linestyle="--", label=say("sensitivity.needed", lang)),
    ]

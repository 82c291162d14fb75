"""The peaks, the drifts against time, the loops and the spectra."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from rich.cells import cell_len

from genkai.common.names import shown_name
from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, printable, say
from genkai.common.units import DRIFTS
from genkai.studies.history.motion import PERIODS_S
from genkai.studies.history.result import History
from genkai.studies.history.stepping import COLLAPSE_DRIFT
from genkai.studies.history.waves import target
from genkai.studies.history.wording import damping_label, peak_text, place, places, words

_LIMIT: dict[str, Any] = {"color": TROUBLE, "linewidth": 1, "linestyle": "--"}
_RESPONSE: dict[str, Any] = {"color": "black", "linewidth": 0.9, "linestyle": ":"}
_FALL: dict[str, Any] = {"color": TROUBLE, "marker": "x", "markersize": 7, "linestyle": "", "clip_on": False}
_CLEAR = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}
_RUNS = {"history.worst_run": COLOURS[1], "history.middle_run": COLOURS[0]}  # light under dark, for print
_RECORD_COLOURS = (COLOURS[1], COLOURS[2], COLOURS[3], COLOURS[0], COLOURS[5], COLOURS[7])
_LONGEST_NAME = 26  # in narrow letters


def drawings(result: History, lang: Lang) -> dict[str, Drawing]:
    named = {"peaks": _peaks, "drifts": _drifts, "loops": _loops, "spectra": _spectra}
    return {name: partial(draw, result, lang) for name, draw in named.items()}


def _peaks(result: History, lang: Lang, figure: Figure) -> None:
    spots = sorted(places(result), key=lambda at: (at[0], -at[1]))
    height = 1.45 + 0.6 * len(spots)
    axes = _grid(figure, 1, 1, height, left=1.0, bottom=1.05)[0, 0]
    each, median, response, collapse = words(lang, "each_run", "median", "response", "collapse")
    for row, (name, index) in enumerate(spots):
        one, responses = result.directions[name], result.response_drifts(name)
        drifts = np.array([run.peak_drifts[index] for run in one.runs])
        spread = row + (np.linspace(-0.1, 0.1, len(drifts)) if drifts[1:].size else np.zeros(1))
        fell = drifts >= COLLAPSE_DRIFT
        axes.plot(drifts[~fell], spread[~fell], "o", color=COLOURS[4], markersize=3.5, label=each)
        if fell.any():
            axes.plot(drifts[fell], spread[fell], label=collapse, **_FALL)
        middle = one.median_drifts[index]
        axes.plot([middle] * 2, [row - 0.2, row + 0.2], color=COLOURS[0], linewidth=2.5, label=median)
        axes.text(middle, row - 0.27, peak_text(middle, lang), ha="center", size=8, bbox=_CLEAR)
        if responses:
            axes.plot(responses[index], row, "D", color="black", markerfacecolor="none", markersize=7, label=response)
        ends = (min(result.by_damping), max(result.by_damping))
        moved = [result.by_damping[damping][name].median_drifts[index] for damping in result.by_damping]
        label = say("history.damping_range", lang, ends=" – ".join(f"{100 * end:g}%" for end in ends))
        axes.plot(sorted(moved), [row + 0.3] * len(moved), "|-", color="#555555", linewidth=0.8, label=label)
    axes.axvline(result.limit, label=_limit_label(result, lang), **_LIMIT)
    axes.set_yticks(range(len(spots)), [place(*at, lang) for at in spots])
    title = f"{say('history.peaks', lang)}  {damping_label(result, result.settings.damping, lang)}"
    axes.set(xlim=(0, None), ylim=(len(spots) - 0.45, -0.55), xlabel=say("history.drift_axis", lang))
    axes.set_title(title, y=1)
    _legend(figure)


def _drifts(result: History, lang: Lang, figure: Figure) -> None:
    for axes, name, index in _panels(result, lang, figure, 1.6, "time_axis", "drift_axis"):
        for run, colour in zip(result.directions[name].shown, _RUNS.values(), strict=False):
            trace = result.shown_traces[run]
            axes.plot(trace.times_s, trace.drifts[:, index], color=colour, linewidth=0.7)
            if run.peak_drifts[index] >= COLLAPSE_DRIFT:
                axes.plot(trace.times_s[-1], trace.drifts[-1, index], label=say("history.collapse", lang), **_FALL)
        response = result.response_drifts(name)
        for sign in (1, -1):
            axes.axhline(sign * result.limit, label=_limit_label(result, lang), **_LIMIT)
            if response:
                axes.axhline(sign * response[index], label=say("history.response", lang), **_RESPONSE)
        reach = _reach(result)
        axes.set(xlim=(0, None), ylim=(-reach, reach))
    _legend(figure)


def _loops(result: History, lang: Lang, figure: Figure) -> None:
    both = np.concatenate([-DRIFTS[::-1], [0], DRIFTS])
    for axes, name, index in _panels(result, lang, figure, 2.2, "drift_axis", "shear_axis"):
        for run, colour in zip(result.directions[name].shown, _RUNS.values(), strict=False):
            trace = result.shown_traces[run]
            axes.plot(trace.drifts[:, index], trace.shears_kn[:, index], color=colour, linewidth=0.7)
            if run.peak_drifts[index] >= COLLAPSE_DRIFT:
                end = trace.drifts[-1, index], trace.shears_kn[-1, index]
                axes.plot(*end, label=say("history.collapse", lang), **_FALL)
        shears = result.base.directions[name].storeys[index].shear_kn
        curve = np.concatenate([-shears[::-1], [0], shears])
        axes.plot(both, curve, color="black", linewidth=1, label=say("history.curve", lang))
        for sign in (1, -1):
            axes.axvline(sign * result.limit, label=_limit_label(result, lang), **_LIMIT)
        axes.set_xlim(-_reach(result), _reach(result))
    _legend(figure)


def _spectra(result: History, lang: Lang, figure: Figure) -> None:
    records = [motion for motion in result.motions if not motion.is_matched]
    is_named = len(records) <= len(_RECORD_COLOURS)
    axes, wanted = _grid(figure, 1, 1, 4.2, bottom=1.2 if records else 0.85)[0, 0], target(result.base.spectrum)
    for motion, ratios in zip(result.motions, result.spectrum_ratios, strict=True):
        if motion.is_matched:
            colour, width, label = COLOURS[4], 0.5, say("history.matched", lang)
        elif is_named:
            colour, width, label = _RECORD_COLOURS[records.index(motion)], 1.1, _short(motion.name)
        else:
            colour, width, label = COLOURS[1], 0.6, say("history.records", lang)
        axes.plot(PERIODS_S, ratios * wanted, color=colour, linewidth=width, label=f" {label}")
    axes.plot(PERIODS_S, wanted, color="black", linewidth=1.3, label=say("history.target", lang))
    if (first := result.motions[0]).is_matched and first.scale != 1:
        axes.plot(PERIODS_S, first.scale * wanted, label=f"S0·Z·Gs × {first.scale:g}", **_RESPONSE)
    ticks = (0.1, 0.2, 0.5, 1, 2, 5)
    axes.set(xscale="log", xlim=(ticks[0], ticks[-1]), ylim=(0, None))
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.set(xlabel=say("history.period_axis", lang), ylabel=say("history.spectrum_axis", lang))
    axes.set_title(say("history.spectra", lang), y=1)
    axes.grid()
    _legend(figure)


def _grid(
    figure: Figure, rows: int, columns: int, height: float, left: float = 0.8, top: float = 0.35, bottom: float = 0.85
) -> Any:
    """Margins are in inches. They are set by hand, since laying out would double the time."""
    figure.set_layout_engine(None)
    figure.set_size_inches(8, height)
    margins = {"left": left / 8, "right": 0.975, "top": 1 - top / height, "bottom": bottom / height}
    return figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins | {"hspace": 0.36, "wspace": 0.17})


def _panels(
    result: History, lang: Lang, figure: Figure, height: float, across: str, up: str
) -> Iterator[tuple[Axes, str, int]]:
    """A column for each direction, with the storeys as they stand."""
    storeys = len(result.base.weights.heights_mm)
    grid = _grid(figure, storeys, 2, 1.6 + height * storeys, top=0.7)
    for name, index in places(result):
        axes = grid[-1 - index, list(result.directions).index(name)]
        axes.set_title(place(name, index, lang), size=9, y=1)
        axes.set(
            xlabel=say(f"history.{across}", lang) * (index == 0), ylabel=say(f"history.{up}", lang) * (name == "X")
        )
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5]))
        axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5]))
        yield axes, name, index
    for axes, name in zip(grid[0], result.directions, strict=True):
        runs = [
            Line2D(
                [],
                [],
                color=colour,
                label=say(key, lang, wave=_short(shown_name(run.wave, lang)), drift=peak_text(run.peak, lang)),
            )
            for run, (key, colour) in zip(result.directions[name].shown, _RUNS.items(), strict=False)
        ]
        above = (axes.get_position().intervalx.mean(), 1)
        figure.legend(handles=runs, loc="upper center", bbox_to_anchor=above, fontsize=8, handlelength=1.2)


def _reach(result: History) -> float:
    return 1.1 * max(result.limit, *(max(one.largest_drifts) for one in result.directions.values()))


def _short(name: str) -> str:
    """Its end tells the component."""
    name = printable(name)
    cut = next(at for at in range(len(name) + 1) if cell_len(name[at:]) <= _LONGEST_NAME)
    return "…" * (cut > 0) + name[cut:]


def _limit_label(result: History, lang: Lang) -> str:
    return say("history.limit_at", lang, limit=result.limit)


def _legend(figure: Figure) -> None:
    """Each label once."""
    lines = {label: line for axes in figure.axes for line, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(lines.values(), lines, loc="lower center", ncols=3 if len(lines) > 4 else 4, fontsize=8)

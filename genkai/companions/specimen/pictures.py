"""Each specimen's loops and construction, and the series' curve."""

from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from genkai.common.output.pictures import COLOURS, TROUBLE, Drawing
from genkai.common.text import Lang, printable, say
from genkai.companions.specimen.characteristics import Construction, Specimen
from genkai.companions.specimen.procedure import Procedure
from genkai.companions.specimen.result import SpecimenResult
from genkai.companions.specimen.wording import criterion_label

_MOST_IN_LEGEND = 8


def drawings(result: SpecimenResult, lang: Lang) -> dict[str, Drawing]:
    """By file name. The number keeps apart specimens whose names differ only in signs that a file name loses."""
    made: dict[str, Drawing] = {
        f"{number}_{item.name}": partial(draw_specimen, result, item, lang)
        for number, item in enumerate(result.specimens, start=1)
        if item.construction
    }
    return made | {"series": partial(draw_series, result, lang)} if made else {}


def draw_specimen(result: SpecimenResult, specimen: Specimen, lang: Lang, figure: Figure) -> None:
    made = specimen.construction
    assert made is not None
    figure.set_size_inches(10, 4.6)
    figure.suptitle(f"{printable(specimen.name)} ({say(f'specimen.side_{made.side}', lang)})")
    whole, detail = figure.subplots(1, 2)
    envelope = made.envelope.thinned()
    whole.plot(made.record.drift, made.record.load, color=COLOURS[7], linewidth=0.6, label=say("specimen.record", lang))
    label = say("specimen.envelope", lang)
    whole.plot(made.sign * envelope.drifts, made.sign * envelope.loads, color=COLOURS[0], label=label)
    whole.legend(loc="upper left" if made.record.drift.min() < -0.2 * made.record.drift.max() else "lower right")
    detail.plot(envelope.drifts, envelope.loads, color=COLOURS[0], linewidth=2, label=label)
    _construction(detail, result, specimen, made, lang)
    for axes in (whole, detail):
        _name_axes(axes, result.procedure, lang)


def _construction(axes: Axes, result: SpecimenResult, specimen: Specimen, made: Construction, lang: Lang) -> None:
    values, lines, p = specimen.values, made.lines, result.procedure.symbol
    ultimate = values.ultimate_drift or made.envelope.end
    right = max(min(made.envelope.end, 2.5 * ultimate), lines.points[2][0]) * 1.03
    styles = ((lines.first, "--", 1), (lines.second, ":", 2), (lines.third, "-.", 2))
    for (line, style, colour), numeral in zip(styles, ("I", "II", "III"), strict=True):
        label = say("specimen.line", lang, numeral=numeral)
        axes.plot([0, right], [line.at(0), line.at(right)], style, color=COLOURS[colour], linewidth=1, label=label)
    axes.plot(*zip(*lines.points[:3], strict=True), "o", color="black", markersize=3)
    if values.ultimate_load and values.stiffness:
        pu = values.ultimate_load
        label = say("specimen.bilinear", lang, p=p, value=pu, ductility=values.ductility)
        axes.plot(
            [0, pu / values.stiffness, ultimate, ultimate], [0, pu, pu, 0], color=TROUBLE, linewidth=1.2, label=label
        )
    marks = [
        (values.peak_drift, values.peak, "^", f"{p}max"),
        (values.yield_drift, values.yield_load, "s", f"{p}y"),
        (result.spec_drift, values.at_spec, "D", criterion_label(result, "spec")),
    ]
    for drift, load, marker, name in marks:
        if drift is not None and load is not None:
            axes.plot(drift, load, marker, color="black", markerfacecolor="white", label=f"{name} = {load:.2f}")
    if values.yield_range is not None:
        label = "{} {:.2f}–{:.2f}".format(say("specimen.yield_range", lang, p=p), *values.yield_range)
        axes.axhspan(*values.yield_range, color=COLOURS[1], alpha=0.15, linewidth=0, label=label)
    if values.yield_load is None or made.is_knee:
        axes.set_title(say(f"specimen.{'knee' if made.is_knee else 'no_yield'}_title", lang), color=TROUBLE, fontsize=9)
    axes.set(xlim=(0, right), ylim=(0, 1.15 * values.peak))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)


def draw_series(result: SpecimenResult, lang: Lang, figure: Figure) -> None:
    figure.set_size_inches(8, 4.2)
    axes = figure.subplots()
    envelopes = [(item.name, item.construction.envelope.thinned()) for item in result.specimens if item.construction]
    shown = [(axes.plot(item.drifts, item.loads, linewidth=1)[0], printable(name)) for name, item in envelopes]
    shown = shown[:_MOST_IN_LEGEND]
    if (curve := result.curve) is not None:
        for loads, style, colour, key in (
            (curve.means, "o--", "black", "mean"),
            (curve.lowers, "s-", TROUBLE, "lower"),
        ):
            if loads is not None:
                (line,) = axes.plot([0, *curve.drifts], [0, *loads], style, color=colour, markersize=4)
                shown.append((line, say(f"specimen.{key}", lang)))
    axes.set(xlim=(0, None), ylim=(0, None), title=say("specimen.envelope", lang))
    axes.legend(*zip(*shown, strict=True), loc="upper left", bbox_to_anchor=(1, 1))
    _name_axes(axes, result.procedure, lang)


def _name_axes(axes: Axes, procedure: Procedure, lang: Lang) -> None:
    axes.set_xlabel(say(f"specimen.axis_{procedure.drift_unit}", lang))
    axes.set_ylabel(say("specimen.axis_moment" if procedure.symbol == "M" else "specimen.axis_load", lang))
    axes.locator_params(axis="x", nbins=5)
    axes.grid(True)

"""A line's elevation, with its moment and shear diagrams below."""

import textwrap
from collections.abc import Iterator

import numpy as np

from genkai.common.output.chart import CHAINED, DASHED, DOTTED, RULE, Chart, Look, Scale, legend_row, limits
from genkai.common.output.colours import COLOURS, TROUBLE, tint
from genkai.common.output.pictures import Drawing, Sketched
from genkai.common.output.sketch import Pen, Sketch, corners
from genkai.common.text import Lang, ratio_text
from genkai.common.units import Array
from genkai.companions.foundation.checks import Place
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.wording import Words, number_text

_WIDTH, _HEIGHT, _KEY, _INDENT = 648, 395, 30, 52  # two to a page of the report
_PENS = {
    "long_term": Pen(COLOURS[0], 1.3),
    "snow": Pen(COLOURS[4], 1.3, DOTTED),
    "forward": Pen(COLOURS[5], 1.3, DASHED),
    "backward": Pen(COLOURS[2], 1.3, CHAINED),
}
_AREAS = {"short": Pen(fill=tint(COLOURS[3], 0.25)), "long": Pen(fill=tint(COLOURS[3], 0.55))}
_DARK, _ON_SPRINGS = "#404040", "#8E3A69"


def drawings(result: FoundationResult, lang: Lang) -> dict[str, Drawing]:
    """One for each line. The number keeps apart names that differ only in what a file name cannot hold."""
    return {
        f"foundation_{number:02}_{line.plan.name}".rstrip("_"): Sketched(draw_line, line, Words(lang))
        for number, line in enumerate(result.lines, start=1)
    }


def draw_line(line: LineResult, words: Words, *, with_key: bool = True) -> Sketch:
    """A report gives the key once, for all its pictures."""
    foot, length = _KEY * with_key, line.beam.nodes[-1]
    sketch = Sketch(_WIDTH, _HEIGHT + foot, few_colours=True)
    sketch.text(words.line_title(line), (_WIDTH / 2, sketch.height - 12), 10.8)
    outlines, envelopes = [case.diagram.outline(5) for case in line.cases], dict(_envelopes(line))
    peaks = np.hstack([case.diagram.peaks for case in line.cases])
    for index, key, (bottom, top) in ((1, "moment_axis", (148, 292)), (2, "shear_axis", (2, 152))):
        on_springs = np.hstack([np.zeros((3, 1)), *envelopes.values()])
        low, high = limits(np.append(peaks[index], on_springs[index]), 0.15)
        x = Scale(-0.04 * length, 1.04 * length, words("position_axis") * (index == 2), None if index == 2 else {})
        y = Scale(*((high, low) if index == 1 else (low, high)), words(key))  # M is drawn on the side in tension
        chart = Chart(sketch, (0, foot + bottom, _WIDTH, foot + top), x, y, indent=_INDENT)
        for term, outline in envelopes.items():
            chart.draw(outline[0], outline[index], _AREAS[term])
        _frame(chart, line)
        for case, curves in zip(line.cases, outlines, strict=True):
            chart.draw(curves[0], curves[index], _PENS[case.name])
        _mark_peaks(chart, (peaks[0], peaks[index]), (on_springs[0], on_springs[index]))
        chart.finish()
    _elevation(sketch, chart.place(line.beam.nodes, 0)[:, 0], line)
    entries: dict[str, Look] = {words(case.name): _PENS[case.name] for case in line.cases}
    legend_row(sketch, entries | {words(f"springs_{term}"): _AREAS[term] for term in reversed(envelopes)}, foot + 296)
    if with_key:
        notes = [textwrap.fill(text, 92 if words.lang == "ja" else 215) for text in words.each("signs", "picture_key")]
        sketch.text("\n".join(notes), (_WIDTH / 2, 16), 6)
    return sketch


def _envelopes(line: LineResult) -> Iterator[tuple[str, Array]]:
    """For each term on springs, x, M and Q round the area between zero and its cases."""
    for term in _AREAS:
        if diagrams := [case.diagram for case in line.springs.cases if case.term == term]:
            x = np.unique(np.concatenate([diagram.breaks for diagram in diagrams]))
            sides = [(diagram.forces(x, before=True), diagram.forces(x)) for diagram in diagrams]
            forces = np.transpose(sides, (0, 2, 3, 1)).reshape(len(sides), 2, -1)
            upper, lower = (np.vstack([x.repeat(2), edge(forces, axis=0, initial=0)]) for edge in (np.max, np.min))
            yield term, np.hstack([upper, lower[:, ::-1]])


def _elevation(sketch: Sketch, xs: Array, line: LineResult) -> None:
    plan, top = line.plan, sketch.height - 47
    deepest = max(span.depth_mm for span in plan.spans)
    down = 30 / (deepest + max((item.row.extra_depth_mm for item in plan.openings), default=0))
    along = (xs[-1] - xs[0]) / plan.positions_mm[-1]
    for place, *others in zip(*filter(None, (line.places, line.springs.places)), strict=True):
        span, hole, both = plan.spans[place.span], place.opening, [place, *others]
        left, right = (xs[place.span] + along * end for end in (place.start_mm, place.end_mm))
        edge = TROUBLE if any(one.fails for one in both) else _DARK
        ratios = " / ".join(ratio_text(one.ratio) for one in both if one.ratio is not None)
        solid, foot = Pen(edge, 0.8, fill="#D9D9D9"), top - down * span.depth_mm
        if hole is None:
            sketch.lines([corners((left, foot, right, top))], solid)
            sketch.text(ratios, ((left + right) / 2, top - 37), min(8, max(4, (right - left) / 6)), colour=edge)
            continue
        if hole.extra_depth_mm:
            sketch.lines([corners((left, foot - down * hole.extra_depth_mm, right, foot))], solid)
        sketch.lines([corners((left, top - down * hole.height_mm, right, top))], Pen(edge, 0.8, fill="white"))
        sketch.text(f"{place.name[:12]} {ratios}", ((left + right) / 2, top + 12), 7, colour=edge)
        level = top - down * (span.depth_mm + hole.height_mm) / 2
        bars = [[(xs[place.span] + along * end, level) for end in ends] for ends in _safe_in_all(both)]
        sketch.lines(bars, Pen(COLOURS[2], 2))
    for x, name, support in zip(xs.tolist(), plan.node_names, plan.supports, strict=True):
        if support != "free":
            foot = 3 * (support == "fixed")
            sketch.lines([[(x - 3, top + 6), (x + 3, top + 6), (x + foot, top), (x - foot, top)]], Pen(fill=_DARK))
        sketch.text(name[:12], (x, top + 23))


def _safe_in_all(places: list[Place]) -> list[tuple[float, float]]:
    first, last = (place.safe_centres_mm or () for place in (places[0], places[-1]))
    return [(max(a, c), min(b, d)) for a, b in first for c, d in last if max(a, c) <= min(b, d)]


def _frame(chart: Chart, line: LineResult) -> None:
    chart.uprights(line.beam.nodes, Pen("#CCCCCC", 0.6))
    chart.levels([0], RULE)
    for place in (place for place in line.places if place.opening):
        start, end = (line.beam.nodes[place.span] + at / 1000 for at in (place.start_mm, place.end_mm))
        chart.boxes([(start, chart.y.start, end, chart.y.end)], Pen(fill=COLOURS[1], opacity=0.16))


def _mark_peaks(chart: Chart, *methods: tuple[Array, Array]) -> None:
    """Each method's greatest and least. The second's gives way where the two would be written over each other."""
    written: list[Array] = []
    for (x, values), colour in zip(methods, ("black", _ON_SPRINGS), strict=True):
        for at in sorted({int(values.argmin()), int(values.argmax())}):
            spot = chart.place(x[at], values[at])[0]
            if abs(values[at]) >= 0.005:
                rise = 6 if (values[at] > 0) == (chart.y.end > chart.y.start) else -7
                aside = 28 * any((np.abs(spot - other) < (26, 9)).all() for other in written)
                shift = (aside if x[at] < x.max() / 2 else -aside, rise)
                chart.label(number_text(values[at], 2), x[at], values[at], shift, size=8, colour=colour)
                written.append(spot)

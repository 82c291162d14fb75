"""Grid lines (通り芯) with their bubbles, and chains of dimensions."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, groupby, pairwise

from genkai.building.grid import Axis
from genkai.drawing.canvas import Canvas
from genkai.drawing.shapes import Circle, Line, Point, Polygon, Text, around, grown, shortened, text_box, text_width

_TIER = 5.0
_RADIUS = 2.7
_LONGEST_NAME = 18.0


def oriented(axis: Axis, along: float, across: float) -> Point:
    return (along, across) if axis == 0 else (across, along)


def spread(places: Sequence[float], gap: float) -> list[float]:
    """Rising places, moved as little as will leave ``gap`` between neighbours."""
    packed = [place - gap * index for index, place in enumerate(places)]
    pushed = zip(accumulate(packed, max), [*accumulate(packed[::-1], min)][::-1], strict=True)
    return [(up + down) / 2 + gap * index for index, (up, down) in enumerate(pushed)]


def name_room(names: Iterable[str]) -> float:
    """What their bubbles take beyond round ones."""
    return max(0, min(_LONGEST_NAME, max(text_width(name, "small_name") for name in names)) - 2 * _RADIUS)


def draw_grid(
    canvas: Canvas, axis: Axis, lines: Mapping[str, float], stops_mm: Iterable[float], reach: tuple[float, float]
) -> None:
    """The lines cross ``reach``. Before it come the chains: of stops off the grid, of the lines, and of the whole."""
    places, edge = sorted(lines.values()), reach[0] - 1.5
    off_grid = set(stops_mm) - set(places)
    chains = [sorted({*places, *off_grid})] * bool(off_grid) + [places] + [[places[0], places[-1]]] * (len(places) > 2)
    end = edge - _TIER * len(chains) - (3.5 if axis else 2)
    for at in places:
        canvas.line("grid", (oriented(axis, at / canvas.scale, it) for it in (end, reach[1])))
    for at in sorted(off_grid):
        canvas.add(Line("thin", tuple(oriented(axis, at / canvas.scale, it) for it in (edge - _TIER, edge - 1))))
    _bubbles(canvas, axis, sorted((at / canvas.scale, name) for name, at in lines.items()), end)
    for tier, stops in enumerate(chains, start=1):
        draw_chain(canvas, axis, stops, edge - _TIER * tier, known=pairwise(places) if off_grid and tier == 1 else ())


def draw_chain(
    canvas: Canvas, axis: Axis, stops_mm: Sequence[float], across: float, known: Iterable[tuple[float, float]] = ()
) -> None:
    """Equal stretches too short for their figure share one, as 6@910. Those ``known`` are left to another chain."""
    told = set(known)
    pairs = groupby(pairwise(stops_mm), key=lambda pair: 0 if pair in told else round(pair[1] - pair[0], 1))
    for length, run in ((length, list(run)) for length, run in pairs if length):
        for pair in run:
            ends = [oriented(axis, at / canvas.scale, across) for at in pair]
            canvas.add(Line("thin", tuple(ends)), *(Circle("dot", end, 0.35) for end in ends))
        words = f"{length:,.10g}"
        if run[1:] and text_width(words, "figure") + 0.6 > length / canvas.scale:
            words, run = f"{len(run)}@{words}", [(run[0][0], run[-1][1])]
        for low, high in run:
            _figure(canvas, axis, words, low / canvas.scale, high / canvas.scale, across)


def _figure(canvas: Canvas, axis: Axis, words: str, low: float, high: float, across: float) -> None:
    """Over its line and between the grid's, or else under it. With no room at all it is left out."""
    slack = max(0, high - low - text_width(words, "figure"))
    for side in (1.5, -1.6) if axis == 0 else (-1.5, 1.6):
        shifts = (shift for shift in (0, 3.5, -3.5, 6, -6) if 2 * abs(shift) <= slack)
        texts = (
            Text("figure", oriented(axis, (low + high) / 2 + it, across + side), words, angle=90 * axis)
            for it in shifts
        )
        fallback = None
        for text in texts:
            if not canvas.solid.meets(box := grown(text_box(text), 0.3)):
                if not canvas.lines.meets(box):
                    return canvas.write(text)
                fallback = fallback or text
        if fallback:
            return canvas.write(fallback)
    return None


def _bubbles(canvas: Canvas, axis: Axis, lines: list[tuple[float, str]], edge: float) -> None:
    """Long names get long bubbles, which point at the drawing. Of lines too close to name, every few are."""
    pitch = 2 * _RADIUS + 0.3
    lines = lines[:: math.ceil(pitch * (len(lines) - 1) / (lines[-1][0] - lines[0][0] + 4 * pitch))]
    names = [shortened(name, "small_name", _LONGEST_NAME) for _, name in lines]
    style = "name" if max(text_width(name, "name") for name in names) < 2 * _RADIUS - 0.4 else "small_name"
    straight = max(text_width(name, style) for name in names) - 2 * _RADIUS + 0.4
    straight = 0 if straight < 0 else straight + 1.6
    is_level = axis == 1 or all(after - before > pitch + straight for (before, _), (after, _) in pairwise(lines))
    is_level |= not straight
    size = (2 * _RADIUS + straight, 2 * _RADIUS)[:: 1 if is_level else -1]
    places = spread([at for at, _ in lines], pitch)
    drop = 3 * any(abs(at - place) > 0.01 for (at, _), place in zip(lines, places, strict=True))
    for (at, _), name, place in zip(lines, names, places, strict=True):
        x, y = centre = oriented(axis, place, edge - drop - size[1 - axis] / 2)
        if drop:
            canvas.add(Line("thin", (oriented(axis, at, edge), oriented(axis, place, edge - drop))))
        if straight:
            turns = [math.radians(15 * step - 90 * is_level) for step in (*range(13), *range(12, 25))]
            ends = [oriented(1 - is_level, straight / 2 * (1 if index < 13 else -1), 0) for index in range(26)]
            rim = zip(turns, ends, strict=True)
            points = ((x + dx + _RADIUS * math.cos(it), y + dy + _RADIUS * math.sin(it)) for it, (dx, dy) in rim)
            canvas.add(Polygon("bubble", tuple(points)))
        else:
            canvas.add(Circle("bubble", centre, _RADIUS))
        canvas.add(Text(style, centre, name, angle=0 if is_level else 90))
        canvas.solid.add(around(centre, *size))

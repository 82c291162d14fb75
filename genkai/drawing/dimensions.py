"""Grid lines (通り芯) with their bubbles, and chains of dimensions."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise

from genkai.building.grid import Axis
from genkai.drawing.canvas import Canvas
from genkai.drawing.shapes import Circle, Line, Point, Polygon, Text, around, shortened, text_box, text_width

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


def draw_grid(
    canvas: Canvas, axis: Axis, lines: Mapping[str, float], stops_mm: Iterable[float], reach: tuple[float, float]
) -> None:
    """The lines cross ``reach``. Before it come the chains: of stops off the grid, of the lines, and of the whole."""
    places, edge = sorted(lines.values()), reach[0] - 1.5
    off_grid = set(stops_mm) - set(places)
    chains = [sorted({*places, *off_grid})] * bool(off_grid) + [places] + [[places[0], places[-1]]] * (len(places) > 2)
    end = edge - _TIER * len(chains) - 1.5
    for at in places:
        canvas.line("grid", (oriented(axis, at / canvas.scale, it) for it in (end, reach[1])))
    for at in sorted(off_grid):
        canvas.add(Line("thin", tuple(oriented(axis, at / canvas.scale, it) for it in (edge - _TIER, edge - 1))))
    for tier, stops in enumerate(chains, start=1):
        draw_chain(canvas, axis, stops, edge - _TIER * tier, known=pairwise(places) if off_grid and tier == 1 else ())
    _bubbles(canvas, axis, sorted((at / canvas.scale, name) for name, at in lines.items()), end)


def draw_chain(
    canvas: Canvas, axis: Axis, stops_mm: Sequence[float], across: float, known: Iterable[tuple[float, float]] = ()
) -> None:
    """A figure too long for its stretch goes under the line, and failing that is left to the next chain."""
    told = set(known)
    for low, high in (pair for pair in pairwise(stops_mm) if pair not in told):
        ends = [oriented(axis, at / canvas.scale, across) for at in (low, high)]
        canvas.add(Line("thin", tuple(ends)), *(Circle("dot", end, 0.35) for end in ends))
        words = f"{round(high - low, 1):,.10g}"
        for side in (1.5, -1.6) if axis == 0 else (-1.5, 1.6):
            text = Text(
                "figure", oriented(axis, (low + high) / 2 / canvas.scale, across + side), words, angle=90 * axis
            )
            x0, y0, x1, y1 = text_box(text)
            if not canvas.solid.meets((x0 - 0.4, y0, x1 + 0.4, y1) if axis == 0 else (x0, y0 - 0.4, x1, y1 + 0.4)):
                canvas.write(text)
                break


def _bubbles(canvas: Canvas, axis: Axis, lines: list[tuple[float, str]], edge: float) -> None:
    """Long names get long bubbles, which point at the drawing. Of lines too close to name, every few are."""
    pitch = 2 * _RADIUS + 0.3
    lines = lines[:: math.ceil(pitch * (len(lines) - 1) / (lines[-1][0] - lines[0][0] + 4 * pitch))]
    names = [shortened(name, "name", _LONGEST_NAME) for _, name in lines]
    straight = max(text_width(name, "name") for name in names) - 2 * _RADIUS + 0.2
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
        canvas.add(Text("name", centre, name, angle=0 if is_level else 90))
        canvas.solid.add(around(centre, *size))

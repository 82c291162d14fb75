"""All elevations on a few A4 sheets, with one legend for each sheet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from genkai.building.plan import Plan
from genkai.common.text import Lang
from genkai.drawing.canvas import Canvas
from genkai.drawing.elevation import elevation_canvas, elevation_title, lines_with_bays
from genkai.drawing.overlay import Overlay
from genkai.drawing.paper import A4, Paper, finish
from genkai.drawing.shapes import Box, Sheet, Text, bounds_of, moved

_SCALES = (100, 120, 150, 200, 250, 300, 400, 600, 1000)
_SMALLEST_USUAL = 150
_WIDTH, _HEIGHT = 1.25 * A4[0], 1.3 * A4[1] - 50  # it prints smaller, with its legend and title
_CAPTION, _GAP = 7.0, 3.0
_SHEETS = 2

_Drawn = tuple[str, Canvas, Box]


def elevation_sheets(plan: Plan, lang: Lang, overlay: Overlay, lines: Sequence[str] = ()) -> list[Sheet]:
    """At the largest scale at which they fill two sheets. Below 1/150 they take more sheets instead."""
    lines, pages = lines or lines_with_bays(plan), []
    for scale in _SCALES if lines else ():
        widest = _drawn(plan, (lines[0], lines[-1]), lang, overlay, scale)
        if any(box[2] - box[0] > _WIDTH for *_, box in widest) and scale != _SCALES[-1]:
            continue
        # The first line and the last stand for their directions, which saves drawing all of them at each scale.
        alike = [widest[_is_along_x(plan, line) != _is_along_x(plan, lines[0])] for line in lines]
        if scale >= _SMALLEST_USUAL or len(list(_pages(alike))) <= _SHEETS:
            pages = list(_pages(_drawn(plan, lines, lang, overlay, scale)))
            break
    return [_sheet(rows, overlay) for rows in pages]


def _is_along_x(plan: Plan, line: str) -> bool:
    return next(bay.direction for bay in plan.bays if bay.line == line) == "X"


def _drawn(plan: Plan, lines: Sequence[str], lang: Lang, overlay: Overlay, scale: float) -> list[_Drawn]:
    canvases = [elevation_canvas(plan, line, lang, overlay, scale) for line in lines]
    return [(line, canvas, bounds_of(canvas.shapes)) for line, canvas in zip(lines, canvases, strict=True)]


def _pages(drawn: Sequence[_Drawn]) -> Iterator[list[list[_Drawn]]]:
    """Rows from left to right, as evenly shared between the sheets as their number allows."""
    rows: list[list[_Drawn]] = []
    for one in drawn:
        if not rows or sum(box[2] - box[0] + _GAP for *_, box in (*rows[-1], one)) > _WIDTH + _GAP:
            rows.append([])
        rows[-1].append(one)
    most = max(1, int(_HEIGHT // fmean(map(_height, rows))))
    count = -(-len(rows) // most)
    ends = [round(index * len(rows) / count) for index in range(count + 1)]
    return (rows[start:end] for start, end in pairwise(ends))


def _height(row: Sequence[_Drawn]) -> float:
    return max(box[3] - box[1] for *_, box in row) + _CAPTION + _GAP


def _sheet(rows: list[list[_Drawn]], overlay: Overlay) -> Sheet:
    first = rows[0][0][1]
    page, top = Canvas(first.scale, first.lang), 0.0
    for row in rows:
        top -= _height(row)
        gap = (_WIDTH - sum(box[2] - box[0] for *_, box in row)) / len(row)
        left = gap / 2
        for line, canvas, (x0, y0, x1, _) in row:
            page.add(*(moved(shape, left - x0, top + _CAPTION - y0) for shape in canvas.shapes))
            page.add(Text("title", (left + (x1 - x0) / 2, top + _CAPTION / 2), elevation_title(canvas, line)))
            page.legend |= canvas.legend
            page.notes += [note for note in canvas.notes if note not in page.notes]
            left += x1 - x0 + gap
    return finish(page, Paper(page.scale, 0), page.word("elevations_title"), overlay.name)

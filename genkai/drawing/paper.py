"""The sheet around a drawing: its scale, legend, notes, frame and title block."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count

from genkai.drawing.canvas import Canvas
from genkai.drawing.shapes import Box, Line, Shape, Sheet, Text, bounds_of, grown, rectangle, shortened, text_width

A4 = (190.0, 277.0)  # within margins of 10 mm
_USUAL_SCALE = 100
_PAD = 3.0
_COLUMN = 56.0
_LEAST_WIDTH = 2 * _COLUMN + 2 * _PAD
_TITLE = 11.0
_UNDER = 42.0  # for a usual legend and its notes
_SAMPLE = 10.0
_ROW = 2.9
_NOTE_WIDTH = partial(text_width, style="note")
_WORDS = re.compile(r"（?(?:[!-~]{1,24}|.)[、。） ]{0,4}")


@dataclass(frozen=True)
class Paper:
    scale: float
    width: float


def fit(extent_mm: Box, margins: tuple[float, float], enlarged: float = 1.0) -> Paper:
    """The largest round scale at which a drawing goes on A4, with ``margins`` of paper across and up for its labels.

    The paper is turned only where upright would be smaller than 1/100.
    """

    def on(width: float, height: float) -> Paper:
        for scale in _scales():
            across = (extent_mm[2] - extent_mm[0]) / scale + margins[0] + 2 * _PAD
            up = (extent_mm[3] - extent_mm[1]) / scale + margins[1] + 2 * _PAD + _TITLE
            if (across + _COLUMN <= width and up <= height) or (across <= width and up + _UNDER <= height):
                break
        return Paper(scale, width)

    short, long = (side * enlarged for side in A4)
    upright, turned = on(short, long), on(long, short)
    return turned if upright.scale > max(turned.scale, _USUAL_SCALE) else upright


def finish(canvas: Canvas, paper: Paper, title: str, name: str = "", *, is_to_scale: bool = True) -> Sheet:
    """``name`` is the house's."""
    canvas.place_tags()
    left, bottom, right, top = grown(bounds_of(canvas.shapes), _PAD)
    beside, foot = _key(canvas, right, top - _PAD, 1)
    if canvas.legend and right - left + _COLUMN <= paper.width and foot >= bottom:
        key, right = beside, right + _COLUMN
    else:
        wanted = _LEAST_WIDTH + _COLUMN * (len(canvas.legend) > 8)
        spare = max(0, wanted - (right - left)) / 2
        left, right = left - spare, right + spare
        key, foot = _key(canvas, left + _PAD, bottom - 2, int((right - left - _PAD) / _COLUMN))
        key.append(Line("thin", ((left, bottom), (right, bottom))))
        bottom = foot - 1
    block = (left, bottom - _TITLE, right, bottom)
    frame = (left, block[1], right, top)
    shapes = (*canvas.shapes, *key, *_title_block(block, title, name, paper.scale * is_to_scale))
    return Sheet(title, paper.scale, grown(frame, 0.5), (*shapes, rectangle("frame", frame)))


def apart(canvas: Canvas, title: str) -> tuple[Sheet, Sheet]:
    """Of a finished canvas: the drawing alone, and its legend with the notes."""
    key, foot = _key(canvas, 0, 0, 1)
    drawing = Sheet(title, canvas.scale, bounds_of(canvas.shapes), tuple(canvas.shapes))
    return drawing, Sheet("", 1, (-0.5, foot, _COLUMN - 2, 1), tuple(key))


def without_ratio(sheet: Sheet) -> Sheet:
    """For a sheet that will be printed at another size: only its bar stays true."""
    ratio = _ratio(sheet.scale)
    return replace(sheet, shapes=tuple(it for it in sheet.shapes if not (isinstance(it, Text) and it.text == ratio)))


def _ratio(scale: float) -> str:
    return f"S = 1/{scale:g}"


def _scales() -> Iterator[float]:
    yield from (50, 60, 75)
    for power in count():
        yield from (scale * 10**power for scale in (100, 120, 150, 200, 250, 300, 400, 500, 600, 800))


def _key(canvas: Canvas, left: float, top: float, columns: int) -> tuple[list[Shape], float]:
    """The legend with the notes under it, and where they end."""
    shapes: list[Shape] = []
    entries, foot = list(canvas.legend.items()), top
    rows = math.ceil(len(entries) / columns)
    for column in range(columns):
        x, y = left + column * _COLUMN, top
        for words, sample in entries[column * rows :][:rows]:
            lines = wrapped(words, _COLUMN - _SAMPLE - 2 - _PAD)
            shapes += sample((x, y - 3.6, x + _SAMPLE, y - 0.4))
            shapes += _paragraph(lines, x + _SAMPLE + 2, y - 2)
            y -= 1.8 + _ROW * len(lines)
        foot = min(foot, y)
    for style, note in (*(("alarm", it) for it in canvas.alarms), *(("note", it) for it in canvas.notes)):
        lines = wrapped(note, columns * _COLUMN - _PAD)
        shapes += _paragraph(lines, left, foot - 2, style)
        foot -= 0.6 + _ROW * len(lines)
    return shapes, foot - 1


def _paragraph(lines: list[str], x: float, y: float, style: str = "note") -> list[Text]:
    return [Text(style, (x, y - _ROW * index), line, anchor="start") for index, line in enumerate(lines)]


def wrapped(text: str, width: float, measure: Callable[[str], float] = _NOTE_WIDTH) -> list[str]:
    if measure(text) <= width and "\n" not in text:
        return [text]
    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        room = width
        for word in _WORDS.findall(paragraph):
            if measure(word.rstrip()) > room:
                lines.append("")
                room = width
            lines[-1] += word
            room -= measure(word)
    return [line.strip() for line in lines]


def _title_block(box: Box, title: str, name: str, scale: float) -> Iterator[Shape]:
    """With a bar, which stays true when the picture is resized."""
    left, bottom, right, top = box
    yield Line("frame", ((left, top), (right, top)))
    if scale:
        metres = max(step * 10**power for step in (1, 2, 5) for power in range(7) if step * 10**power <= scale / 45)
        start, length = right - 34, 1000 * metres / scale
        right -= 38
        yield Line("thin", ((right, bottom), (right, top)))
        yield Text("name", (start, top - 3), _ratio(scale), anchor="start")
        yield rectangle("light", (start, bottom + 2.2, start + length, bottom + 3.2))
        yield rectangle("dot", (start, bottom + 2.2, start + length / 2, bottom + 3.2))
        yield Text("note", (start + length + 1, bottom + 2.7), f"{metres} m", anchor="start")
    room = right - left - 2 * _PAD
    style = "title" if text_width(title, "title") <= room else "name"
    yield Text(style, (left + _PAD, bottom + (3.8 if name else 5.5)), shortened(title, style, room), anchor="start")
    if name:
        yield Text("note", (left + _PAD, top - 2.4), shortened(name, "note", room), anchor="start")

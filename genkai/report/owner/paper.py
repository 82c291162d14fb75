"""An A4 page that is written from the top down. Lengths are points."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from genkai.common.output.colours import COLOURS, tint
from genkai.common.output.letters import text_width
from genkai.common.output.sketch import Box, Pen, Sketch, corners
from genkai.common.text import printable
from genkai.drawing.paper import wrapped

A4 = (595.28, 841.89)
LEFT, RIGHT, TOP, FOOT = 46.0, A4[0] - 46.0, A4[1] - 40.0, 50.0
INK, GREY = "#1A1A1A", "#555555"
_LEADING = 1.42
_PAD = 4.0


@dataclass(frozen=True)
class Words:
    """In a cell of a table. ``anchor`` is 0 at the left and 1 at the right."""

    text: str
    colour: str = INK
    anchor: float = 0.0
    span: int = 1


def clipped(text: str, size: float, width: float) -> str:
    """A user's words on one line, safe to show."""
    text = whole = printable(unicodedata.normalize("NFC", " ".join(text.split())))
    text = text[: int(4 * width / size)]
    if text == whole and text_width(text, size) <= width:
        return text
    while text and text_width(f"{text}…", size) > width:
        text = text[:-1]
    return f"{text}…"


class Paper:
    """``y`` is the top of what is still free. ``size`` is that of its usual letters."""

    def __init__(self, size: float) -> None:
        self.sketch, self.size, self.y = Sketch(*A4), size, TOP

    @property
    def spare(self) -> float:
        return self.y - FOOT

    def room(self, height: float) -> Box:
        self.y -= height
        return LEFT, self.y, RIGHT, self.y + height

    def heading(self, text: str) -> None:
        self.y -= 0.9 * self.size
        self.paragraph(text, 1.25, COLOURS[0])
        self.sketch.lines([[(LEFT, self.y), (RIGHT, self.y)]], Pen(COLOURS[0], 0.8))
        self.y -= 0.45 * self.size

    def paragraph(self, text: str, scale: float = 1.0, colour: str = INK, *, indent: float = 0.0) -> None:
        size = scale * self.size
        lines = _lines(text, size, RIGHT - LEFT - 2 * indent)
        self._write(lines, (LEFT + indent, self.y), size, 0, colour)
        self.y -= _LEADING * size * len(lines)

    def note(self, text: str) -> None:
        self.y -= 2
        self.paragraph(text, 0.85, GREY)

    def bullet(self, text: str) -> None:
        self._write(["・"], (LEFT, self.y), 0.95 * self.size, 0, INK)
        lines = _lines(text, 0.95 * self.size, RIGHT - LEFT - self.size)
        self._write(lines, (LEFT + self.size, self.y), 0.95 * self.size, 0, INK)
        self.y -= _LEADING * 0.95 * self.size * len(lines) + 1

    def panel(self, colour: str, headline: str, text: str) -> None:
        """A verdict in a tinted box."""
        parts = [(headline, 1.45, colour), (text, 1.0, INK)]
        height = 12 + sum(
            _LEADING * scale * self.size * len(_lines(words, scale * self.size, RIGHT - LEFT - 24))
            for words, scale, _ in parts
        )
        self.sketch.lines([corners((LEFT, self.y - height, RIGHT, self.y))], Pen(colour, 1.2, fill=tint(colour, 0.06)))
        self.y -= 6
        for words, scale, ink in parts:
            self.paragraph(words, scale, ink, indent=12)
        self.y -= 11

    def row(self, shares: Sequence[float], cells: Sequence[Words], *, is_shaded: bool = False) -> None:
        """Of a table whose columns take these shares of the width."""
        size, placed, column = 0.92 * self.size, [], 0
        unit = (RIGHT - LEFT) / sum(shares)
        for cell in cells:
            left, width = LEFT + unit * sum(shares[:column]), unit * sum(shares[column : column + cell.span])
            placed.append(
                (cell, left + _PAD + cell.anchor * (width - 2 * _PAD), _lines(cell.text, size, width - 2 * _PAD))
            )
            column += cell.span
        box = self.room(_LEADING * size * max(len(lines) for *_, lines in placed) + 0.35 * size)
        if is_shaded:
            self.sketch.lines([corners(box)], Pen(fill="#EEF1F5"))
        self.sketch.lines([corners(box)[:2]], Pen("#C4C4C4", 0.5))
        for cell, x, lines in placed:
            top = (box[1] + box[3] + _LEADING * size * len(lines)) / 2
            self._write(lines, (x, top), size, cell.anchor, cell.colour)

    def _write(self, lines: Sequence[str], at: tuple[float, float], size: float, anchor: float, colour: str) -> None:
        for index, line in enumerate(lines):
            self.sketch.text(line, (at[0], at[1] - _LEADING * size * (index + 0.5)), size, (anchor, 0.5), colour=colour)


def _lines(text: str, size: float, width: float) -> list[str]:
    return wrapped(text, width, partial(text_width, size=size))

"""Axes and legends on a sketch, for charts that come by the dozen. A chart that comes once uses matplotlib's own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from genkai.common.output.letters import text_width
from genkai.common.output.sketch import LEADING, Box, Pen, Sketch, corners
from genkai.common.units import Array

DASHED, DOTTED, CHAINED = (3.7, 1.6), (1.0, 1.65), (6.4, 1.6, 1.0, 1.6)
RULE = Pen("black", 0.8)
_GRID = Pen("#DDDDDD", 0.8)
_LINE = 9 * LEADING
_TICK, _GAP, _KEY = 3.5, 3.0, 18.0
_TURN = np.linspace(0, 2 * np.pi, 20, endpoint=False)
_MARKERS = {
    "circle": 3.5 * np.column_stack([np.cos(_TURN), np.sin(_TURN)]),
    "diamond": 4.9 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]),
    "square": np.array(corners((-2.5, -2.5, 2.5, 2.5))),
    "triangle": 3.5 * np.array([(-1, 1), (1, 1), (0, -1)]),
}

Look: TypeAlias = Pen | tuple[str, str]
"""A line's or an area's pen, or a marker's shape and colour."""


@dataclass(frozen=True)
class Scale:
    """One axis, from its left or lower end. ``ticks`` are round numbers unless given, with their labels."""

    start: float
    end: float
    label: str = ""
    ticks: Mapping[float, str] | None = None
    is_whole: bool = False

    def marks(self, room: float) -> Mapping[float, str]:
        """``room`` is the number of labels that would fit."""
        if self.ticks is not None:
            return self.ticks
        low, high = sorted((self.start, self.end))
        locator = MaxNLocator(int(min(9, max(2, room))), steps=[1, 2, 2.5, 5, 10], integer=self.is_whole)
        ticks, slack = np.asarray(locator.tick_values(low, high)), 1e-9 * (high - low)
        digits = next((n for n in range(9) if np.abs(ticks.round(n) - ticks).max() <= slack), 9)
        inside = ticks[(ticks >= low - slack) & (ticks <= high + slack)]
        return {tick: f"{round(tick, digits) + 0:.{digits}f}".replace("-", "−") for tick in inside.tolist()}


def limits(values: ArrayLike, margin: float = 0.05) -> tuple[float, float]:
    """Ends for a scale that holds zero and the values, with a share of their range to spare."""
    numbers = np.append(np.asarray(values)[np.isfinite(values)], 0)
    spare = margin * (np.ptp(numbers) or 1)
    return numbers.min() - spare, numbers.max() + spare


class Chart:
    """Axes that fill ``room`` with their labels. Its methods take the data's units, and draw in their order.

    Charts above one another line up if they have the same ``indent``, from the room's left to the upright axis.
    """

    def __init__(
        self,
        sketch: Sketch,
        room: Box,
        x: Scale,
        y: Scale,
        title: str = "",
        *,
        title_size: float = 10.8,
        indent: float = 0,
        grid: bool = False,
        to_scale: bool = False,
    ) -> None:
        self.sketch, self.x, self.y = sketch, x, y
        left, bottom, right, top = room
        bottom += 2 * _GAP + _TICK + any(x.marks(2).values()) * _LINE + bool(x.label) * (_LINE + _GAP)
        top -= 2 * _GAP + bool(title) * title_size * LEADING * (1 + title.count("\n"))
        up = y.marks((top - bottom) / 15)
        left += max(indent, 2 * _GAP + _TICK + _widest(up.values()) + bool(y.label) * (_LINE + _GAP))
        right -= 12
        if to_scale:
            ratio = (y.end - y.start) / (x.end - x.start) * (right - left) / (top - bottom)
            across, down = (right - left) * max(0, 1 - 1 / ratio) / 2, (top - bottom) * max(0, 1 - ratio) / 2
            left, bottom, right, top = left + across, bottom + down, right - across, top - down
            up = y.marks((top - bottom) / 15)
        self.box = (left, bottom, right, top)
        for value, text in x.marks((right - left) / 27).items():
            at = self.place(value, y.start)[0, 0]
            sketch.lines([[(at, bottom), (at, bottom - _TICK)]], RULE)
            sketch.text(text, (at, bottom - _TICK - 2), anchor=(0.5, 1))
        for value, text in up.items():
            at = self.place(x.start, value)[0, 1]
            if grid:
                sketch.lines([[(left, at), (right, at)]], _GRID)
            sketch.lines([[(left, at), (left - _TICK, at)]], RULE)
            sketch.text(text, (left - _TICK - _GAP, at), anchor=(1, 0.5))
        middle, beside = (left + right) / 2, left - _TICK - _widest(up.values()) - 2 * _GAP
        fit = min(1, 2 * min(middle - room[0], sketch.width - middle) / (text_width(title, title_size) + 6))
        sketch.text(title, (middle, top + _GAP), fit * title_size, (0.5, 0))
        sketch.text(x.label, (middle, bottom - _TICK - _LINE - 2 - _GAP), anchor=(0.5, 1))
        sketch.text(y.label, (beside, (bottom + top) / 2), anchor=(0.5, 0), angle=90)

    def place(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Points on the sketch."""
        left, bottom, right, top = self.box
        across = left + np.subtract(x, self.x.start) * ((right - left) / (self.x.end - self.x.start))
        up = bottom + np.subtract(y, self.y.start) * ((top - bottom) / (self.y.end - self.y.start))
        points = np.empty((np.broadcast(across, up).size, 2))
        points[:, 0], points[:, 1] = across, up
        return points

    def draw(self, x: ArrayLike, y: ArrayLike, look: Look, *, clip: bool = True) -> None:
        """A line, a filled outline or markers."""
        _draw(self.sketch, self.place(x, y), look, self.box if clip else None)

    def boxes(self, boxes: Iterable[Box], pen: Pen) -> None:
        """Bars and bands."""
        self.sketch.lines([self.place(*np.transpose(corners(box))) for box in boxes], pen, self.box)

    def uprights(self, xs: Iterable[float], pen: Pen) -> None:
        self.sketch.lines([self.place(x, (self.y.start, self.y.end)) for x in xs], pen, self.box)

    def levels(self, ys: Iterable[float], pen: Pen) -> None:
        self.sketch.lines([self.place((self.x.start, self.x.end), y) for y in ys], pen, self.box)

    def label(self, text: str, x: float, y: float, shift: tuple[float, float] = (0, 0), **look: Any) -> None:
        """``shift`` is in points, and ``look`` is as for ``Sketch.text``."""
        across, up = self.place(x, y)[0] + shift
        self.sketch.text(text, (across, up), **look)

    def remark(self, text: str, across: float, up: float, anchor: tuple[float, float]) -> None:
        """At shares of the axes' width and height."""
        left, bottom, right, top = self.box
        self.sketch.text(text, (left + across * (right - left), bottom + up * (top - bottom)), anchor=anchor, tag=True)

    def finish(self) -> None:
        """Draws the two axes, over the data."""
        left, bottom, right, top = self.box
        self.sketch.lines([[(left, top), (left, bottom), (right, bottom)]], RULE)


def legend_width(entries: Iterable[str]) -> float:
    """Of a legend in a column."""
    return _KEY + 14 + _widest(entries)


def legend_column(sketch: Sketch, entries: Mapping[str, Look], left: float, middle: float) -> None:
    pitch = min(14, 2 * min(middle, sketch.height - middle) / max(1, len(entries)))
    for row, (name, look) in enumerate(entries.items()):
        _entry(sketch, name, look, left, middle + pitch * ((len(entries) - 1) / 2 - row))


def legend_row(sketch: Sketch, entries: Mapping[str, Look], y: float) -> None:
    """Across the middle of the sketch."""
    widths = [legend_width([name]) for name in entries]
    left = (sketch.width - sum(widths)) / 2
    for (name, look), width in zip(entries.items(), widths, strict=True):
        _entry(sketch, name, look, left, y)
        left += width


def _entry(sketch: Sketch, name: str, look: Look, x: float, y: float) -> None:
    key = [(x + _KEY / 2, y)]
    if isinstance(look, Pen):
        key = corners((x, y - 3.2, x + _KEY, y + 3.2)) if look.fill else [(x, y), (x + _KEY, y)]
    _draw(sketch, np.array(key), look, None)
    sketch.text(name, (x + _KEY + 6, y), anchor=(0, 0.5))


def _draw(sketch: Sketch, points: Array, look: Look, clip: Box | None) -> None:
    if isinstance(look, Pen):
        sketch.lines([points], look, clip)
    else:
        sketch.lines([point + _MARKERS[look[0]] for point in points], Pen(fill=look[1]), clip)


def _widest(texts: Iterable[str]) -> float:
    return max([12, *(text_width(text, 9) for text in texts)])

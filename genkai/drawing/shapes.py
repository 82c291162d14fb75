"""What a drawing is made of. Lengths are mm on paper, with y upwards and the origin at the building's own."""

import math
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, TypeAlias

from genkai.common.text import printable
from genkai.drawing.styles import STYLES

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]
"""The least x and y, and the greatest."""
Anchor: TypeAlias = Literal["start", "middle", "end"]

ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}
BASELINE = 0.36
"""Below the middle of a line of text, as a share of its size."""


@dataclass(frozen=True, slots=True)
class Line:
    style: str
    points: tuple[Point, ...]
    part: str | None = None
    """The id of the bay, column, floor or roof that it belongs to."""


@dataclass(frozen=True, slots=True)
class Polygon:
    style: str
    points: tuple[Point, ...]
    """Anticlockwise."""
    part: str | None = None
    holes: tuple[tuple[Point, ...], ...] = ()
    """Clockwise."""


@dataclass(frozen=True, slots=True)
class Circle:
    style: str
    centre: Point
    radius: float
    part: str | None = None


@dataclass(frozen=True, slots=True)
class Text:
    style: str
    at: Point
    """Halfway up the letters."""
    text: str
    part: str | None = None
    anchor: Anchor = "middle"
    angle: float = 0.0
    """In degrees, anticlockwise."""


Shape: TypeAlias = Line | Polygon | Circle | Text


@dataclass(frozen=True)
class Sheet:
    """One finished drawing. A point of the building lies at its coordinates in mm, divided by ``scale``."""

    title: str
    scale: float
    bounds: Box
    shapes: tuple[Shape, ...]

    @property
    def size_mm(self) -> Point:
        return self.bounds[2] - self.bounds[0], self.bounds[3] - self.bounds[1]


def rectangle(style: str, box: Box, part: str | None = None) -> Polygon:
    x0, y0, x1, y1 = box
    return Polygon(style, ((x0, y0), (x1, y0), (x1, y1), (x0, y1)), part)


def around(centre: Point, width: float, height: float) -> Box:
    return centre[0] - width / 2, centre[1] - height / 2, centre[0] + width / 2, centre[1] + height / 2


def grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def moved(shape: Shape, dx: float, dy: float) -> Shape:
    def to(points: Iterable[Point]) -> tuple[Point, ...]:
        return tuple((x + dx, y + dy) for x, y in points)

    if isinstance(shape, Line):
        return Line(shape.style, to(shape.points), shape.part)
    if isinstance(shape, Polygon):
        return Polygon(shape.style, to(shape.points), shape.part, tuple(map(to, shape.holes)))
    if isinstance(shape, Circle):
        return replace(shape, centre=to([shape.centre])[0])
    return replace(shape, at=to([shape.at])[0])


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def hull(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def bounds_of(shapes: Iterable[Shape]) -> Box:
    points: list[Point] = []
    for shape in shapes:
        if isinstance(shape, Text):
            box = text_box(shape)
        elif isinstance(shape, Circle):
            box = around(shape.centre, 2 * shape.radius, 2 * shape.radius)
        else:
            points += shape.points
            continue
        points += (box[:2], box[2:])
    return hull(points)


def hatch(style: str, box: Box, angle: float, pitch: float, part: str | None = None) -> Iterator[Line]:
    """Parallel lines that fill a box."""
    (x, y), half = middle(box), ((box[2] - box[0]) / 2, (box[3] - box[1]) / 2)
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    count = int((half[0] * abs(sin) + half[1] * abs(cos)) / pitch - 0.1)
    for step in range(-count, count + 1):
        dx, dy = -sin * step * pitch, cos * step * pitch
        reaches = [
            sorted(((-size - offset) / rate, (size - offset) / rate))
            for size, offset, rate in ((half[0], dx, cos), (half[1], dy, sin))
            if abs(rate) > 1e-9
        ]
        ends = max(low for low, _ in reaches), min(high for _, high in reaches)
        yield Line(style, tuple((x + dx + cos * end, y + dy + sin * end) for end in ends), part)


def text_box(text: Text) -> Box:
    width, size = text_width(text.text, text.style), STYLES[text.style].size
    cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
    shift = (0.5 - ANCHORS[text.anchor]) * width
    centre = text.at[0] + shift * cos, text.at[1] + shift * sin
    return around(centre, width * abs(cos) + size * abs(sin), width * abs(sin) + size * abs(cos))


@lru_cache(4096)
def text_width(text: str, style: str) -> float:
    """No font is at hand, so this is a little more than the usual Gothic fonts take."""
    return STYLES[style].size * sum(map(_letter_width, text))


def shortened(text: str, style: str, most: float) -> str:
    """A user's words, safe to show and no wider than ``most``. The end stays, since names often differ only there."""
    text = printable(text)
    if text_width(text, style) <= most:
        return text
    head, tail = text[:-2][:200], text[-2:]
    while head and text_width(f"{head}…{tail}", style) > most:
        head = head[:-1]
    return f"{head}…{tail}"


@lru_cache(4096)
def _letter_width(letter: str) -> float:
    if not letter.isascii():
        return 0.65 if unicodedata.east_asian_width(letter) == "H" or letter == "²" else 1.0
    if letter in " .,:;!|'iljI":
        return 0.31
    if letter in "ftr()[]-/":
        return 0.43
    return 0.97 if letter in "MWmw@%" else 0.75 if letter.isupper() or letter in "&#+=<>" else 0.63

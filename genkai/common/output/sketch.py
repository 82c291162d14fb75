"""A page of lines, text and cells, put straight on matplotlib's renderers. Lengths are points from the lower left.

A figure with axes takes some 40 ms for each pair of axes, which is too slow for pictures that come by the dozen.
"""

import io
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from genkai.common.output.letters import FONTS, letters, text_width
from genkai.common.text import printable

Box: TypeAlias = tuple[float, float, float, float]
"""Left, bottom, right and top."""

LEADING = 1.25
_BASELINE = 0.24  # above the foot of a line, in letter heights
_RUN_LENGTHS = 3  # zlib's quickest strategy, and enough for flat colours


@dataclass(frozen=True)
class Pen:
    """``dash`` is in line widths. A crisp pen moves level and upright lines onto whole pixels."""

    stroke: str | None = None
    width: float = 1.5
    dash: tuple[float, ...] = ()
    fill: str | None = None
    opacity: float = 1
    is_crisp: bool = True
    is_round: bool = True


@dataclass(frozen=True)
class _Paths:
    paths: list[Path]
    pen: Pen
    move: Affine2D
    clip: Box | None = None

    def draw(self, renderer: RendererBase, scale: float) -> None:
        pen, context, move = self.pen, renderer.new_gc(), self.move.frozen().scale(scale)
        context.set_foreground(pen.stroke or "black")
        context.set_linewidth(pen.width if pen.stroke else 0)
        context.set_dashes(0, [pen.width * length for length in pen.dash] or None)
        context.set_joinstyle("round" if pen.is_round else "miter")
        context.set_snap(None if pen.is_crisp else False)
        context.set_clip_rectangle(Bbox.from_extents(*np.multiply(self.clip, scale)) if self.clip else None)
        fill = to_rgba(pen.fill, pen.opacity) if pen.fill else None
        for path in self.paths:
            renderer.draw_path(context, path, move, fill)


@dataclass(frozen=True)
class _Words:
    text: str
    start: tuple[float, float]
    size: float
    angle: float
    colour: str

    def draw(self, renderer: RendererBase, scale: float) -> None:
        context, (x, y) = renderer.new_gc(), self.start
        if isinstance(renderer, RendererAgg):
            context.set_linewidth(0)
            context.set_snap(False)
            move = Affine2D().scale(self.size).rotate_deg(self.angle).translate(x, y).scale(scale)
            renderer.draw_path(context, letters(self.text)[0], move, to_rgba(self.colour))
        else:  # which stores each letter's outline once
            context.set_foreground(self.colour)
            font = FontProperties(family=list(FONTS), size=self.size)
            y = renderer.get_canvas_width_height()[1] - y if renderer.flipy() else y
            renderer.draw_text(context, x, y, self.text, font, self.angle)


@dataclass(frozen=True)
class _Cells:
    rgba: NDArray[np.uint8]
    box: Box

    def draw(self, renderer: RendererBase, scale: float) -> None:
        zoom = renderer.get_image_magnification()
        left, bottom, right, top = (round(edge * scale * zoom) for edge in self.box)
        size = max(1, right - left), max(1, top - bottom)
        pixels = np.array(Image.fromarray(self.rgba).resize(size, Image.Resampling.NEAREST))
        renderer.draw_image(renderer.new_gc(), left / zoom, bottom / zoom, pixels)


@dataclass
class Sketch:
    """What is added later lies on top."""

    width: float
    height: float
    few_colours: bool = False
    """Its PNG then has a palette, which takes half the time and a third of the room."""
    _marks: list[_Paths | _Words | _Cells] = field(default_factory=list)

    def paths(self, paths: list[Path], pen: Pen, move: Affine2D) -> None:
        self._marks.append(_Paths(paths, pen, move))

    def lines(self, lines: Iterable[ArrayLike], pen: Pen, clip: Box | None = None) -> None:
        """Each is a list of (x, y), and breaks where one is not a number. A pen that fills closes them."""
        kept = [points for line in lines if (points := np.asarray(line, float)).size]
        paths = [Path(np.concatenate([line, line[:1]]), closed=True) if pen.fill else Path(line) for line in kept]
        joined = [Path.make_compound_path(*paths)] if paths[1:] and not pen.fill else paths
        self._marks.append(_Paths(joined, pen, Affine2D(), clip))

    def cells(self, rgba: NDArray[np.uint8], box: Box) -> None:
        """Rows of coloured cells, from the bottom up."""
        self._marks.append(_Cells(rgba, box))

    def text(
        self,
        text: str,
        at: tuple[float, float],
        size: float = 9,
        anchor: tuple[float, float] = (0.5, 0.5),
        *,
        angle: float = 0,
        colour: str = "black",
        tag: bool = False,
    ) -> None:
        """``anchor`` is the point of the text that lies ``at``, as shares of its width and height.

        A ``tag`` has a pale ground, over whatever lies there.
        """
        lines = [printable(line) for line in text.split("\n")]
        cos, sin, height = math.cos(math.radians(angle)), math.sin(math.radians(angle)), LEADING * size * len(lines)

        def place(along: float, up: float) -> tuple[float, float]:
            up -= anchor[1] * height
            return at[0] + along * cos - up * sin, at[1] + along * sin + up * cos

        if tag:
            left, right = (text_width("\n".join(lines), size) * (end - anchor[0]) + 2 * end - 1 for end in (0, 1))
            ground = [place(*corner) for corner in corners((left, 0, right, height))]
            self.lines([ground], Pen(fill="white", opacity=0.75))
        for row, line in enumerate(reversed(lines)):
            if line:
                start = place(-anchor[0] * text_width(line, size), size * (LEADING * row + _BASELINE))
                self._marks.append(_Words(line, start, size, angle, colour))

    def draw(self, renderer: RendererBase, scale: float = 1) -> None:
        for mark in self._marks:
            mark.draw(renderer, scale)

    def png(self, dpi: float) -> bytes:
        renderer = RendererAgg(round(self.width * dpi / 72), round(self.height * dpi / 72), dpi)
        np.asarray(renderer.buffer_rgba()).fill(255)
        self.draw(renderer, dpi / 72)
        return png_of(renderer, few_colours=self.few_colours)

    def svg(self) -> str:
        from matplotlib.backends.backend_svg import RendererSVG

        out = io.StringIO()
        renderer = RendererSVG(self.width, self.height, out, image_dpi=150, metadata={"Date": None})
        page = _Paths([Path.unit_rectangle()], Pen(fill="white"), Affine2D().scale(self.width, self.height))
        for mark in (page, *self._marks):
            mark.draw(renderer, 1)
        renderer.finalize()
        return out.getvalue()


def corners(box: Box) -> list[tuple[float, float]]:
    left, bottom, right, top = box
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def png_of(renderer: RendererAgg, *, few_colours: bool = False) -> bytes:
    out, image = io.BytesIO(), Image.fromarray(np.asarray(renderer.buffer_rgba()))
    if few_colours:
        image = image.quantize(method=Image.Quantize.FASTOCTREE)
        palette = image.getpalette() or ()  # paper stays white, and ink black
        image.putpalette([255 if part > 252 else 0 if part < 3 else part for part in palette])
        image.save(out, "png", dpi=(renderer.dpi, renderer.dpi), compress_level=1)
    else:
        image.convert("RGB").save(out, "png", dpi=(renderer.dpi, renderer.dpi), compress_type=_RUN_LENGTHS)
    return out.getvalue()

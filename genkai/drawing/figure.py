"""A sheet on a matplotlib figure. Import this only when a picture is wanted."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from genkai.common.output.pictures import FONTS
from genkai.drawing.shapes import ANCHORS, BASELINE, Circle, Line, Shape, Sheet, Text
from genkai.drawing.styles import STYLES
from genkai.drawing.svg import svg_text

_INCH_MM = 25.4
_POINT_MM = _INCH_MM / 72


@dataclass(frozen=True)
class Picture:
    """A sheet as a ``Drawing``, at its true size."""

    sheet: Sheet

    def __call__(self, figure: Figure) -> None:
        width, height = self.sheet.size_mm
        figure.set_layout_engine(None)
        figure.set_size_inches(width / _INCH_MM, height / _INCH_MM)
        paint(figure.add_axes((0, 0, 1, 1)), self.sheet)

    def svg(self) -> str:
        return svg_text(self.sheet)


def paint(axes: Axes, sheet: Sheet) -> None:
    """Fills the axes. Letters are outlines, so they keep their place at any size."""
    axes.set_axis_off()
    axes.set(xlim=sheet.bounds[::2], ylim=sheet.bounds[1::2], aspect="equal")
    shrink = min(
        1, *(room / axes.figure.dpi * _INCH_MM / size for room, size in zip(axes.bbox.size, sheet.size_mm, strict=True))
    )
    paths: dict[str, list[Path]] = {name: [] for name in STYLES}
    for shape in sheet.shapes:
        paths[shape.style].append(_path(shape))
    for name, style in STYLES.items():
        # A halo is a pass of its own, under the letters.
        passes = [(style.stroke, None), (None, style.fill)] if style.size else [(style.stroke, style.fill)]
        for stroke, fill in passes:
            if paths[name] and (stroke or fill):
                collection = PathCollection(
                    paths[name],
                    facecolors=fill or "none",
                    edgecolors=stroke or "none",
                    linewidths=shrink * style.width / _POINT_MM,
                    linestyles=[(0, [length / style.width for length in style.dash])] if style.dash else "solid",
                    capstyle="butt",
                    joinstyle="round" if style.size else "miter",
                    snap=False,
                )
                axes.add_collection(collection, autolim=False)


def _path(shape: Shape) -> Path:
    if isinstance(shape, Line):
        return Path(shape.points)
    if isinstance(shape, Circle):
        return Path.circle(shape.centre, shape.radius)
    if isinstance(shape, Text):
        letters, width = _letters(shape.text)
        move = Affine2D().translate(-ANCHORS[shape.anchor] * width, -BASELINE).scale(STYLES[shape.style].size)
        return letters.transformed(move.rotate_deg(shape.angle).translate(*shape.at))
    return Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in (shape.points, *shape.holes)))


def _letters(text: str) -> tuple[Path, float]:
    """One unit high, with their width."""
    paths, width = [], 0.0
    for outline, advance in map(_letter, text):
        if outline is not None:
            paths.append(Path(np.add(outline.vertices, (width, 0)), outline.codes))
        width += advance
    return Path.make_compound_path(*paths), width


@lru_cache(4096)
def _letter(letter: str) -> tuple[Path | None, float]:
    """Laying out each string afresh would take most of a drawing's time."""
    font = FontProperties(family=list(FONTS), size=1)

    def width(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]

    vertices, codes = text_to_path.get_text_path(font, letter)
    outline = Path(vertices, codes).transformed(Affine2D().scale(1 / text_to_path.FONT_SCALE)) if len(codes) else None
    return outline, width(f"|{letter}|") - width("||")

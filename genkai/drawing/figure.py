"""A sheet on a sketch, and so as a PNG. Import this only when a picture is wanted."""

from dataclasses import dataclass

from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from genkai.common.output.letters import letters
from genkai.common.output.sketch import Pen, Sketch
from genkai.drawing.shapes import ANCHORS, BASELINE, Box, Circle, Line, Shape, Sheet, Text, middle
from genkai.drawing.styles import STYLES
from genkai.drawing.svg import svg_text

_POINT_MM = 25.4 / 72


@dataclass(frozen=True)
class Picture:
    """A sheet as a ``Drawing``, at its true size."""

    sheet: Sheet

    def png(self, dpi: float) -> bytes:
        width, height = (length / _POINT_MM for length in self.sheet.size_mm)
        sketch = Sketch(width, height, few_colours=True)
        paint(sketch, self.sheet, (0, 0, width, height))
        return sketch.png(dpi)

    def svg(self) -> str:
        return svg_text(self.sheet)


def paint(sketch: Sketch, sheet: Sheet, room: Box) -> None:
    """As large as fits, in the middle of the room."""
    scale = min((room[2] - room[0]) / sheet.size_mm[0], (room[3] - room[1]) / sheet.size_mm[1])
    x, y = middle(sheet.bounds)
    move = Affine2D().translate(-x, -y).scale(scale).translate(*middle(room))
    paths: dict[str, list[Path]] = {name: [] for name in STYLES}
    for shape in sheet.shapes:
        paths[shape.style].append(_path(shape))
    for name, style in STYLES.items():
        dash = tuple(length / style.width for length in style.dash)
        # A halo is a pass of its own, under the letters.
        passes = [(style.stroke, None), (None, style.fill)] if style.size else [(style.stroke, style.fill)]
        for stroke, fill in passes:
            if paths[name] and (stroke or fill):
                pen = Pen(stroke, scale * style.width, dash, fill, is_crisp=False, is_round=bool(style.size))
                sketch.paths(paths[name], pen, move)


def _path(shape: Shape) -> Path:
    if isinstance(shape, Line):
        return Path(shape.points)
    if isinstance(shape, Circle):
        return Path.circle(shape.centre, shape.radius)
    if isinstance(shape, Text):
        outline, width = letters(shape.text)
        move = Affine2D().translate(-ANCHORS[shape.anchor] * width, -BASELINE).scale(STYLES[shape.style].size)
        return outline.transformed(move.rotate_deg(shape.angle).translate(*shape.at))
    return Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in (shape.points, *shape.holes)))

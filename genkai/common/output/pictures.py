"""PNG and SVG pictures in one style. Import this only when a picture is wanted: matplotlib is slow to load."""

import gc
import io
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, runtime_checkable

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg

from genkai.common.files.saving import check_target, write_file
from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.output.letters import FONTS
from genkai.common.output.sketch import Sketch, png_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["COLOURS", "TROUBLE", "Drawing", "Sketched", "png_bytes", "save_pictures"]


class Sketched(partial[Sketch]):
    """A function that returns a sketch, with its arguments. It is ten times quicker than a figure."""


@runtime_checkable
class _Page(Protocol):
    """A drawing that renders itself."""

    def png(self, dpi: float) -> bytes: ...

    def svg(self) -> str: ...


Drawing: TypeAlias = "Callable[[Figure], None] | Sketched | _Page"
"""The first draws on an empty matplotlib figure, and may set its size."""

_FINE_DPI = 200  # for the small letters of a plan
_STYLE: dict[Any, Any] = {
    "font.family": list(FONTS),
    "font.size": 9,
    "text.parse_math": False,  # a "$" in a user's name is text
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#DDDDDD",
    "legend.frameon": False,
    "svg.hashsalt": "genkai",
}


def png_bytes(draw: Drawing, dpi: int | None = None) -> bytes:
    return _files(draw, dpi or (_FINE_DPI if isinstance(draw, _Page) else 130), with_svg=False)["png"]


def save_pictures(
    folder: str | Path,
    drawings: Mapping[str, Drawing],
    done: Callable[[int], None] = lambda _: None,
    inputs: Sequence[str | Path] = (),
) -> list[Path]:
    """Writes each drawing as NAME.png and NAME.svg, and calls ``done`` with the number drawn. No input is replaced."""
    written, stems = [], set()
    for name, draw in drawings.items():
        stem = "".join(char if char.isalnum() or char in "-_" else "_" for char in name)[:80]
        while stem.casefold() in stems:  # users' names may differ only in what a file's name cannot hold
            stem += "_"
        stems.add(stem.casefold())
        for kind, content in _files(draw, _FINE_DPI if isinstance(draw, _Page) else 150, with_svg=True).items():
            written.append(Path(folder) / f"{stem}.{kind}")
            check_target(written[-1], inputs)
            write_file(written[-1], content)
        done(len(stems))
    return written


def _files(draw: Drawing, dpi: int, *, with_svg: bool) -> dict[str, bytes]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a rare kanji shows as a box
        made = draw() if isinstance(draw, Sketched) else draw
        page = made if isinstance(made, _Page) else _Plot(made)
        return {"png": page.png(dpi)} | ({"svg": page.svg().encode()} if with_svg else {})


class _Plot:
    """A figure that is laid out once and drawn once for each file. ``savefig`` does both twice."""

    def __init__(self, draw: Callable[["Figure"], None]) -> None:
        from matplotlib.figure import Figure

        gc.collect(1)  # the last figure's pixels are held in reference cycles
        self.figure = Figure(figsize=(8, 5), layout="constrained")
        draw(self.figure)

    def png(self, dpi: float) -> bytes:
        self.figure.set_dpi(dpi)
        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        self.figure.set_layout_engine("none")
        return png_of(canvas.get_renderer())

    def svg(self) -> str:
        from matplotlib.backends.backend_svg import FigureCanvasSVG

        out = io.StringIO()
        FigureCanvasSVG(self.figure).print_svg(out, metadata={"Date": None})
        return out.getvalue()

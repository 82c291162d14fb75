"""PNG and SVG pictures in one style. Import this only when a picture is wanted: matplotlib is slow to load."""

import gc
import io
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import matplotlib
from matplotlib.figure import Figure

from genkai.common.files.saving import write_file
from genkai.common.output.colours import COLOURS, TROUBLE

with matplotlib.rc_context():  # importing it registers the font; the caller's own settings stay as they were
    import matplotlib_fontja  # noqa: F401

__all__ = ["COLOURS", "FONTS", "TROUBLE", "Drawing", "png_bytes", "save_pictures"]

Drawing: TypeAlias = Callable[[Figure], None]
"""Draws on an empty figure, and may set its size."""

FONTS = ("IPAexGothic", "DejaVu Sans")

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


@runtime_checkable
class _WritesSvg(Protocol):
    """A drawing that makes its own SVG."""

    def svg(self) -> str: ...


def png_bytes(draw: Drawing, dpi: int | None = None) -> bytes:
    return _rendered(draw, ("png",), dpi or (_FINE_DPI if isinstance(draw, _WritesSvg) else 130))["png"]


def save_pictures(folder: str | Path, drawings: Mapping[str, Drawing]) -> list[Path]:
    """Writes each drawing as NAME.png and NAME.svg."""
    written, stems = [], set()
    for name, draw in drawings.items():
        stem = "".join(char if char.isalnum() or char in "-_" else "_" for char in name)[:80]
        while stem.casefold() in stems:  # users' names may differ only in what a file's name cannot hold
            stem += "_"
        stems.add(stem.casefold())
        if isinstance(draw, _WritesSvg):
            contents = {"png": png_bytes(draw), "svg": draw.svg().encode()}
        else:
            contents = _rendered(draw, ("png", "svg"), 150)
        for kind, content in contents.items():
            written.append(Path(folder) / f"{stem}.{kind}")
            write_file(written[-1], content)
    return written


def _rendered(draw: Drawing, kinds: tuple[str, ...], dpi: int) -> dict[str, bytes]:
    gc.collect(1)  # the last figure's pixels are held in reference cycles
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a rare kanji shows as a box
        figure = Figure(figsize=(8, 5), layout="constrained")
        draw(figure)
        return {kind: _render(figure, kind, dpi) for kind in kinds}


def _render(figure: Figure, kind: str, dpi: int) -> bytes:
    out = io.BytesIO()
    figure.savefig(out, format=kind, dpi=dpi, metadata={"Date": None} if kind == "svg" else None)
    return out.getvalue()

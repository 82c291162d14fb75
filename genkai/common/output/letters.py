"""Text as outlines, one unit high. Laying out each string afresh would take most of a picture's time."""

from functools import lru_cache

import matplotlib
import numpy as np
from matplotlib.font_manager import findfont
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path

with matplotlib.rc_context():  # importing it registers the font; the caller's own settings stay as they were
    import matplotlib_fontja  # noqa: F401

FONTS = ("IPAexGothic", "DejaVu Sans")


def text_width(text: str, size: float) -> float:
    """Of its longest line."""
    return size * max(sum(_letter(letter)[1] for letter in line) for line in text.split("\n"))


@lru_cache(1024)
def letters(text: str) -> tuple[Path, float]:
    """One line, with its width."""
    vertices, codes, width = [np.empty((0, 2))], [np.empty(0, np.uint8)], 0.0
    for outline, advance in map(_letter, text):
        vertices.append(np.add(outline.vertices, (width, 0)))
        codes.append(np.asarray(outline.codes, np.uint8))
        width += advance
    return Path(np.concatenate(vertices), np.concatenate(codes)), width


@lru_cache(4096)
def _letter(letter: str) -> tuple[Path, float]:
    """A rare kanji that no font has shows as a box."""
    font = next((font for font in map(_font, FONTS) if font.get_char_index(ord(letter))), None) or _font(FONTS[-1])
    glyph = font.load_glyph(font.get_char_index(ord(letter)), LoadFlags.NO_HINTING)
    vertices, codes = font.get_path()
    return Path(vertices / 100, codes), glyph.linearHoriAdvance / 65536 / 100


@lru_cache
def _font(family: str) -> FT2Font:
    font = FT2Font(findfont(family))
    font.set_size(100, 72)
    return font

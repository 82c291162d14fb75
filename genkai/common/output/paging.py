"""How tall a row of text is, and where a printed page should end. Excel fits neither to merged cells or pictures."""

import math
import unicodedata
from collections.abc import Container, Sequence
from functools import lru_cache

TALLEST_ROW_PT = 409
MARGINS_INCH = {"left": 0.6, "right": 0.5, "top": 0.8, "bottom": 0.7}
_A4_PT = (595, 842)
_LINE_PT = 13.5
_SPARE = 0.96  # printers and fonts differ


def width_pixels(widths: Sequence[float]) -> float:
    """Of columns whose widths are in characters."""
    return sum(7 * width + 5 for width in widths)


def page_height_pt(widths: Sequence[float], landscape: bool) -> float:
    """How much of a sheet one page holds, once its columns are shrunk to the page's width."""
    across, down = _A4_PT[::-1] if landscape else _A4_PT
    across_pt = across - 72 * (MARGINS_INCH["left"] + MARGINS_INCH["right"])
    down_pt = down - 72 * (MARGINS_INCH["top"] + MARGINS_INCH["bottom"])
    return _SPARE * down_pt * max(1, 0.75 * width_pixels(widths) / across_pt)


@lru_cache(maxsize=4096)
def text_height_pt(text: str, width: float, size: float = 9) -> float:
    """Of a row that holds the text wrapped to a width in characters."""
    lines = sum(_lines(part, width * 9 / size) for part in text.split("\n"))
    return lines * _LINE_PT * size / 9 + 2.5


def _lines(text: str, width: float) -> int:
    """Words move whole to the next line. Japanese breaks anywhere, but for its punctuation."""
    lines, used = 1, -1.0
    for word in text.split(" "):
        length = sum(map(_width, word))
        if used > 0 and used + 0.6 + length > width and word.isascii():
            lines, used = lines + 1, -0.6
        used += 0.6 + length
        if used > width:
            room = max(1, width - 2)
            more = math.ceil(used / room) - 1
            lines, used = lines + more, used - more * room
    return lines


def _width(char: str) -> float:
    if char.isascii():
        return 1.2 if char.isupper() or char in "mw%@&" else 0.6 if char in "fijlrt.,:;'()/-" else 1.05
    return 1.85 if unicodedata.east_asian_width(char) in "WFA" else 1.05


def page_breaks(
    heights_pt: Sequence[float], room_pt: float, tied: Container[int], forced: Container[int], repeated: int | None
) -> list[int]:
    """The rows that start a page. One in ``tied`` stays with the row above, unless their block is over a page."""
    breaks: list[int] = []
    top, used = 0, 0.0
    for row, height in enumerate(heights_pt):
        if (used + height > room_pt or row in forced) and row > top:
            start = next((above for above in range(row, top, -1) if above not in tied), row)
            heading = heights_pt[repeated] if repeated is not None and repeated < start else 0
            if row in forced or heading + sum(heights_pt[start : row + 1]) > room_pt:
                start = row
            breaks.append(top := start)
            used = heading + sum(heights_pt[start:row])
        used += height
    return breaks

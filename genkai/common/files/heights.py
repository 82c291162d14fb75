"""How tall a row of text is in a workbook. Excel does not fit a row to merged cells."""

import math
import unicodedata
from functools import lru_cache

TALLEST_ROW_PT = 409
ROW_PT = 14.25
_LEADING = 1.72  # Excel sets Yu Gothic's lines this far apart, as a share of their size


@lru_cache(maxsize=4096)
def text_height_pt(text: str, width: float, size: float = 9) -> float:
    """Of a row that holds the text wrapped to a width in characters."""
    lines = sum(_lines(part, width * 9 / size) for part in text.split("\n"))
    return size * (ROW_PT / 9 + _LEADING * (lines - 1))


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

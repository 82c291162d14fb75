"""Where a printed page should end. Excel takes no account of what belongs together."""

from collections.abc import Collection, Container, Sequence

MARGINS_INCH = {"left": 0.55, "right": 0.35, "top": 0.7, "bottom": 0.6}
_A4_PT = (595, 842)
_WIDEST = 1.1  # columns follow the font, and a substitute for Yu Gothic is up to this much wider
_SPARE = 0.96  # printers and fonts differ
_SQUEEZES = (0.97, 0.94, 0.91, 0.88)
_NEARLY_BLANK = 0.35


def width_pixels(widths: Sequence[float]) -> float:
    """Of columns whose widths are in characters."""
    return sum(7 * width + 5 for width in widths)


def print_scale(widths: Sequence[float], landscape: bool) -> float:
    """At which the columns fit the page's width."""
    across_pt = _A4_PT[landscape] - 72 * (MARGINS_INCH["left"] + MARGINS_INCH["right"])
    return min(1, across_pt / (0.75 * _WIDEST * max(1, width_pixels(widths))))


def page_height_pt(widths: Sequence[float], landscape: bool) -> float:
    """How much of a sheet one page holds at that scale."""
    down_pt = _A4_PT[not landscape] - 72 * (MARGINS_INCH["top"] + MARGINS_INCH["bottom"])
    return _SPARE * down_pt / print_scale(widths, landscape)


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


def paginate(
    heights_pt: Sequence[float], room_pt: float, tied: Container[int], forced: Collection[int], repeated: int | None
) -> tuple[list[int], float]:
    """``page_breaks`` that leave no last page nearly blank, and the share of their size at which they print.

    A few rows over are drawn in by printing a little smaller. Failing that, the pages are evened out.
    """

    def breaks_at(room: float) -> list[int]:
        return page_breaks(heights_pt, room, tied, forced, repeated)

    def ends_blank(breaks: list[int]) -> bool:
        return bool(breaks) and breaks[-1] not in forced and sum(heights_pt[breaks[-1] :]) < _NEARLY_BLANK * room_pt

    breaks = breaks_at(room_pt)
    for squeeze in _SQUEEZES if ends_blank(breaks) else ():
        if len(fewer := breaks_at(room_pt / squeeze)) < len(breaks):
            return fewer, squeeze
    room = room_pt
    while ends_blank(breaks) and len(even := breaks_at(room := 0.97 * room)) == len(breaks) and room > room_pt / 2:
        if not any(row in tied and row not in breaks for row in even):
            breaks = even
    return breaks, 1

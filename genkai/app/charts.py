"""The report's series as a small SVG: matplotlib takes longer than a whole edit."""

import math
from collections.abc import Sequence

from genkai.common.text import drift_text
from genkai.report.series import Series

_LEFT, _RIGHT, _TOP, _FOOT = 27, 150, 6, 96
_DASHES = {"solid": "none", "dashed": "4 2.5", "dotted": "1 2"}


def response_svg(series: Sequence[Series], limit: float) -> str:
    """The first series is the capacity. It shows drifts to twice the safety ``limit``, and further for a response."""
    points = [[(x, y) for x, y in zip(it.x, it.y, strict=True) if x is not None and y is not None] for it in series]
    widest = min(0.1, max([2 * limit, *(1.15 * own[0][0] for own in points if len(own) == 1)]))
    highest = [max((y for x, y in own if x <= widest), default=0) for own in points]
    peak = min(max(highest), 2.2 * highest[0]) or 1  # the demand on a stiff house would flatten its capacity
    unit = 10 ** math.floor(math.log10(peak / 2))
    step = next(unit * size for size in (1, 2, 5, 10) if peak / (unit * size) <= 4)
    top = step * math.ceil(peak / step)

    def at(x: float, y: float) -> tuple[float, float]:
        return round(_LEFT + (_RIGHT - _LEFT) * x / widest, 1), round(_FOOT - (_FOOT - _TOP) * y / top, 1)

    out = ['<svg viewBox="0 0 156 110">']
    for shear in (step * n for n in range(round(top / step) + 1)):
        y = at(0, shear)[1]
        out.append(f'<path d="M{_LEFT} {y}H{_RIGHT}" stroke="#E3E1DB"/>')
        out.append(f'<text x="{_LEFT - 3}" y="{y + 3}" text-anchor="end">{shear:g}</text>')
    ticks = [it.x[0] for it in series if it.kind == "dotted" and it.x[0]]
    for drift in (*ticks, *[widest] * (widest > 1.4 * limit)):
        anchor = "end" if drift == widest else "middle"
        out.append(f'<text x="{at(drift, 0)[0]}" y="{_FOOT + 11}" text-anchor="{anchor}">{drift_text(drift)}</text>')
    out.append(f'<svg y="{_TOP}" width="{_RIGHT}" height="{_FOOT}" viewBox="0 {_TOP} {_RIGHT} {_FOOT}" fill="none">')
    for one, own in zip(series, points, strict=True):
        if one.kind in _DASHES:
            run = "L".join("{} {}".format(*at(*point)) for point in own)
            look = f'stroke="{one.colour}" stroke-width="{0.85 * one.width_pt}" stroke-dasharray="{_DASHES[one.kind]}"'
            out.append(f'<path d="M{run}" {look}/>')
        else:
            out.append('<circle cx="{}" cy="{}" r="3.2" stroke="#FFF" fill="{}"/>'.format(*at(*own[0]), one.colour))
    return "".join([*out, "</svg></svg>"])

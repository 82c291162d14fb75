"""A sheet as SVG text. Its user units are mm on paper: (x, y) of the building is at (x / scale, −y / scale)."""

from collections.abc import Iterator
from functools import cache
from html import escape

from genkai.common.text import printable
from genkai.drawing.shapes import BASELINE, Circle, Line, Point, Polygon, Shape, Sheet, Text
from genkai.drawing.styles import LAYERS, STYLES

_FONTS = "IPAexGothic, 'Yu Gothic', 'Hiragino Sans', 'Noto Sans CJK JP', sans-serif"
_LAYER_OF = {name: index for index, layer in enumerate(LAYERS) for name in layer}
_ORDER = {name: index for index, name in enumerate(STYLES)}


def svg_text(sheet: Sheet) -> str:
    """A part's shapes are in a ``<g data-id>``, one for each layer in which it has any. A class names each style."""
    (width, height), left, top = sheet.size_mm, sheet.bounds[0], -sheet.bounds[3]
    out = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="{left:.2f} {top:.2f} {width:.2f} {height:.2f}" data-scale="{sheet.scale:g}" font-family="{_FONTS}">',
        f"<title>{_safe(sheet.title)}</title>",
        f'<rect x="{left:.2f}" y="{top:.2f}" width="{width:.2f}" height="{height:.2f}" fill="#FFFFFF"/>',
    ]
    return "\n".join([*out, svg_shapes(sheet), "</svg>\n"])


def svg_shapes(sheet: Sheet) -> str:
    """Without the root and the paper, to go into another picture."""
    out = []
    layers: list[dict[str | None, dict[str, list[Shape]]]] = [{} for _ in LAYERS]
    for shape in sheet.shapes:
        layers[_LAYER_OF[shape.style]].setdefault(shape.part, {}).setdefault(shape.style, []).append(shape)
    for layer in layers:
        for part, styles in layer.items():
            body = "".join(
                it for name in sorted(styles, key=_ORDER.__getitem__) for it in _elements(name, styles[name])
            )
            out.append(body if part is None else f'<g data-id="{_safe(part)}">{body}</g>')
    return "\n".join(out)


def _elements(style: str, shapes: list[Shape]) -> Iterator[str]:
    if outline := "".join(_outline(shape) for shape in shapes if not isinstance(shape, Text)):
        yield f'<path {_look(style)} d="{outline}"/>'
    for text in shapes:
        if isinstance(text, Text):
            x, y = text.at[0], -text.at[1]
            turn = f' transform="rotate({-text.angle:g} {x:.2f} {y:.2f})"' if text.angle else ""
            place = f'x="{x:.2f}" y="{y + BASELINE * STYLES[style].size:.2f}" text-anchor="{text.anchor}"{turn}'
            yield f"<text {_look(style)} {place}>{_safe(text.text)}</text>"


def _outline(shape: Line | Polygon | Circle) -> str:
    if isinstance(shape, Line):
        return _run(shape.points)
    if isinstance(shape, Polygon):
        return "Z".join(map(_run, (shape.points, *shape.holes))) + "Z"
    (x, y), radius = shape.centre, shape.radius
    arc = f"a{radius:.2f} {radius:.2f} 0 1 0"
    return f"M{x - radius:.2f} {-y:.2f}{arc} {2 * radius:.2f} 0{arc} {-2 * radius:.2f} 0Z"


def _run(points: tuple[Point, ...]) -> str:
    return "M" + "L".join([f"{x:.2f} {-y:.2f}" for x, y in points])


@cache
def _look(name: str) -> str:
    style = STYLES[name]
    words = [f'class="{name}" fill="{style.fill or "none"}"']
    if style.stroke:
        words.append(f'stroke="{style.stroke}" stroke-width="{style.width:g}"')
    elif not style.fill:
        words.append('pointer-events="all"')
    if style.dash:
        words.append(f'stroke-dasharray="{" ".join(f"{length:g}" for length in style.dash)}"')
    if style.size:
        words.append(f'font-size="{style.size:g}" paint-order="stroke" stroke-linejoin="round"')
    return " ".join(words)


def _safe(text: str) -> str:
    return escape(printable(text))

"""The lines and words of a Jw_cad or DXF drawing, as SVG."""

import codecs
import io
import logging
import tempfile
from collections.abc import Container, Iterable, Iterator
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Any

import ezjww
import numpy as np
from ezdxf import decode_dxf_unicode, recover
from ezdxf.path import make_path

from genkai.common.errors import CellError
from genkai.common.files.decode import decode_text
from genkai.common.text import printable
from genkai.drawing.shapes import Box

MAX_ENTITIES = 300_000
_SIZE = 10_000.0  # of the SVG's longer side: browsers draw survey coordinates badly
_INK = "#1F5FA8"
_CURVES = ("ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE")


def read_cad(content: bytes, suffix: str) -> tuple[str, Box, Any]:
    """The SVG, its bounds in the drawing's units, and its straight pieces. Hidden layers are left out."""
    logging.getLogger("ezdxf").disabled = True
    content = _as_dxf(content) if suffix == ".jww" else content
    document = _document(content)
    hidden = {layer.dxf.name.lower() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    runs: list[list[tuple[float, float]]] = []
    texts = []
    for number, entity in enumerate(_flat(document.modelspace(), hidden)):
        if number >= MAX_ENTITIES:
            raise CellError("app.drawing_too_many", limit=MAX_ENTITIES)
        if (kind := entity.dxftype()) == "LINE":
            runs.append([(end.x, end.y) for end in (entity.dxf.start, entity.dxf.end)])
        elif kind in _CURVES and not (kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh)):
            runs.append([(end.x, end.y) for end in make_path(entity).flattening(float("inf"), 6)])
        elif kind in ("TEXT", "MTEXT", "ATTRIB"):
            texts.append(entity)
    segments = np.array([pair for run in runs for pair in pairwise(run) if pair[0] != pair[1]])
    if not len(segments) or not np.isfinite(segments).all():
        raise CellError("app.drawing_empty")
    low, high = segments.min(axis=(0, 1)), segments.max(axis=(0, 1))
    spare = 0.02 * float((high - low).max())
    bounds = float(low[0] - spare), float(low[1] - spare), float(high[0] + spare), float(high[1] + spare)
    return _svg(runs, texts, bounds), bounds, segments


def _as_dxf(content: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "underlay.jww").write_bytes(content)
        if any("TRUNCATED" in item["code"].upper() for item in ezjww.read_document(str(path))["diagnostics"]):
            raise CellError("app.drawing_damaged")
        return str(ezjww.to_dxf_string(path, target_version="AC1024")).encode()


def _document(content: bytes) -> Any:
    if content.startswith(b"AutoCAD Binary DXF"):
        from ezdxf.document import Drawing
        from ezdxf.lldxf.tagger import binary_tags_loader

        return Drawing.load(binary_tags_loader(content))
    if b"EOF" not in content[-200:]:  # the forgiving reader would show half a drawing
        raise CellError("app.drawing_damaged")
    if b"$DWGCODEPAGE" not in content:  # with no header it may be in Shift_JIS, which ezdxf would not guess
        content = decode_text(content, "").encode("ascii", "dxfreplace")
    lines = content.removeprefix(codecs.BOM_UTF8).splitlines()
    return recover.read(io.BytesIO(b"\n".join(map(bytes.rstrip, lines))))[0]


def _flat(entities: Iterable[Any], hidden: Container[str]) -> Iterator[Any]:
    for entity in entities:
        if entity.dxf.is_supported("layer") and entity.dxf.layer.lower() in hidden:
            continue
        yield entity
        if entity.dxftype() in ("INSERT", "DIMENSION"):
            yield from _flat([*entity.virtual_entities(), *getattr(entity, "attribs", ())], hidden)


def _svg(runs: list[list[tuple[float, float]]], texts: list[Any], bounds: Box) -> str:
    left, bottom, right, top = bounds
    scale = _SIZE / max(right - left, top - bottom)

    def at(x: float, y: float) -> str:
        return f"{(x - left) * scale:.2f} {(top - y) * scale:.2f}"

    outline = "".join("M" + "L".join(at(*point) for point in run) for run in runs if run[1:])
    out = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {at(right, bottom)}" font-family="sans-serif" '
        f'fill="{_INK}"><path fill="none" stroke="{_INK}" stroke-width="1.5" vector-effect="non-scaling-stroke" '
        f'd="{outline}"/>'
    ]
    for text in texts:
        is_long = text.dxftype() == "MTEXT"
        size = scale * (text.dxf.char_height if is_long else text.dxf.height)
        turn = text.get_rotation() if is_long else text.dxf.rotation
        words = escape(printable(" ".join(decode_dxf_unicode(text.plain_text()).split())[:200]))
        place = f"translate({at(text.dxf.insert.x, text.dxf.insert.y)}) rotate({-turn:.1f})"
        out.append(f'<text transform="{place}" y="{size * is_long:.1f}" font-size="{size:.1f}">{words}</text>')
    return "".join([*out, "</svg>"])

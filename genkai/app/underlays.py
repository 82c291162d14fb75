"""Drawings to trace, as pictures. Each is read in a process of its own, so that a damaged one harms nothing."""

import hashlib
import io
import math
import multiprocessing
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from genkai.common.errors import CellError, Location, refusal
from genkai.common.files.decode import MAX_FILE_MB
from genkai.drawing.shapes import Box, Point
from genkai.house.underlays import Underlay

MAX_MB = MAX_FILE_MB
MAX_PIXELS = 100_000_000
CAD_SUFFIXES = (".jww", ".dxf")
SUFFIXES = (*CAD_SUFFIXES, ".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp")
_LONGEST_PX = 4000
_MOST_SECONDS = 90


@dataclass(frozen=True, eq=False)
class Picture:
    content: bytes
    media_type: str
    bounds: Box
    """In the drawing's own units, with y upwards: a CAD file's, a PDF's points, or pixels."""
    pages: int = 1
    segments: Any = None
    """Of a CAD file, as an array of pairs of points."""

    def snapped(self, point: Point, reach: float) -> Point:
        """The nearest crossing or end of a line within ``reach``, or else the point itself."""
        if self.segments is None:
            return point
        here, lines = shapely.Point(point), shapely.linestrings(self.segments)
        gaps = shapely.distance(lines, here)
        near = lines[[index for index in np.argsort(gaps)[:40] if gaps[index] <= reach]]
        ends = shapely.get_coordinates(shapely.node(shapely.multilinestrings(near))) if len(near) else []
        x, y = min(ends, key=lambda end: math.dist(end, point), default=point)
        return (float(x), float(y)) if math.dist((x, y), point) <= reach else point


class Pictures:
    """Those that have been read."""

    def __init__(self) -> None:
        self._read: dict[str, Picture] = {}

    def by_key(self, key: str) -> Picture | None:
        return self._read.get(key)

    def read(self, name: str, content: bytes, page: int) -> str:
        """Gives its key. This may take seconds. Raises InputError."""
        key = f"{hashlib.sha256(content).hexdigest()[:24]}-{page}"
        if self.by_key(key) is None:
            self._read[key] = read_picture(name, content, page)
        return key


def placement(row: Underlay) -> tuple[complex, complex]:
    """The factor and the shift that take a point of the drawing, as x + yj, to the plan."""
    (a, b), (c, d) = ((complex(*values[:2]), complex(*values[2:])) for values in (row.points, row.at_mm))
    factor = (d - c) / (b - a)
    return factor, c - factor * a


def read_picture(name: str, content: bytes, page: int = 1) -> Picture:
    """Raises InputError."""
    where, suffix = Location(name), Path(name).suffix.lower()
    if suffix not in SUFFIXES:
        raise refusal(where, "app.drawing_suffix", suffixes=SUFFIXES)
    if len(content) > MAX_MB * 2**20:
        raise refusal(where, "app.drawing_too_large", limit=MAX_MB)
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(theirs, suffix, content, page), daemon=True)
    process.start()
    theirs.close()
    try:
        answer = ours.recv() if ours.poll(_MOST_SECONDS) else ("app.drawing_too_slow", {"limit": _MOST_SECONDS})
    except (EOFError, OSError):
        answer = "app.drawing_damaged", {}
    finally:
        process.kill()
        process.join()
        ours.close()
    if not isinstance(answer, Picture):
        raise refusal(where, answer[0], **answer[1])
    return answer


def _answer(pipe: Connection, suffix: str, content: bytes, page: int) -> None:
    try:
        if suffix in CAD_SUFFIXES:
            from genkai.app.cad import read_cad

            svg, bounds, segments = read_cad(content, suffix)
            pipe.send(Picture(svg.encode(), "image/svg+xml", bounds, segments=segments))
        else:
            pipe.send(_pdf(content, page) if suffix == ".pdf" else _image(content))
    except CellError as error:
        pipe.send((error.message.key, error.message.values))
    except BaseException:  # each library has errors of its own, and a panic in Rust is no Exception
        pipe.send(("app.drawing_damaged", {}))


def _pdf(content: bytes, page: int) -> Picture:
    import pypdfium2

    document = pypdfium2.PdfDocument(content)
    if page > len(document):
        raise CellError("app.drawing_no_page", count=len(document))
    sheet = document[page - 1]
    size = sheet.get_size()
    return _raster(sheet.render(scale=_LONGEST_PX / max(size)).to_pil(), size, len(document))


def _image(content: bytes) -> Picture:
    from PIL import Image, ImageOps

    Image.MAX_IMAGE_PIXELS = None  # we say it in our own words
    image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP"))
    if image.width * image.height > MAX_PIXELS:
        raise CellError("app.drawing_too_many_pixels", limit=MAX_PIXELS)
    upright = ImageOps.exif_transpose(image)
    return _raster(upright.convert("RGBA" if upright.has_transparency_data else "RGB"), upright.size)


def _raster(image: Any, size: tuple[float, float], pages: int = 1) -> Picture:
    image.thumbnail((_LONGEST_PX, _LONGEST_PX))
    out = io.BytesIO()
    image.save(out, "PNG", compress_level=1)
    return Picture(out.getvalue(), "image/png", (0, 0, *size), pages)

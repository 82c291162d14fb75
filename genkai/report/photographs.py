"""The user's photographs as a report holds them: upright, small, and with nothing of the file but its pixels."""

import io
import os
import warnings
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw
from genkai.house.model import House

MAX_FILE_MB = 50
MAX_MEGAPIXELS = 80
_FORMATS = ("JPEG", "PNG", "WEBP", "TIFF", "BMP", "GIF")
_LONGEST_SIDE = 1000  # pixels; about 300 to the inch at half a page's width


class Photograph(NamedTuple):
    jpeg: bytes
    width: int
    height: int


def read_photographs(house: House) -> list[Photograph | None]:
    """One for each row, and None for a row in words. Raises InputError with the cell of every bad one."""
    found: list[Photograph | None] = []
    flaws = []
    for index, row in enumerate(house.photos):
        try:
            found.append(_read(path) if (path := row.path(house.origin.folder)) else None)
        except CellError as error:
            flaws.append(Flaw(("photos", index, "file"), error.message))
    house.refuse(flaws)
    return found


def _read(path: Path) -> Photograph:
    if not os.path.isfile(path):
        raise CellError("overview.no_photo", path=os.path.normpath(path))
    try:
        status = path.stat()
        if status.st_size > MAX_FILE_MB * 2**20:
            raise _too_large(path)
        return _shrunk(path, status.st_mtime_ns, status.st_size)
    except OSError as error:
        raise CellError("input.cannot_read", reason=error.strerror) from None


@lru_cache(maxsize=256)  # a command reads them before it calculates, and again for its report
def _shrunk(path: Path, *stamp: int) -> Photograph:
    from PIL import Image, ImageOps

    data, out = path.read_bytes(), io.BytesIO()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about odd EXIF, and about sizes that are refused below
            image: Image.Image = Image.open(io.BytesIO(data), formats=_FORMATS)
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise Image.DecompressionBombError
            if image.mode.startswith("I"):  # 16 bits would be clipped to white
                image = image.convert("I").point(lambda value: value / 256)
            if image.mode not in ("RGB", "L", "CMYK"):
                image = image.convert("RGBA")
            image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE), reducing_gap=1)
            image = (ImageOps.exif_transpose(image) or image).convert("RGBA")
    except Image.DecompressionBombError:
        raise _too_large(path) from None
    except Exception:  # a damaged file fails in any decoder, with any type of error
        is_heic = data[4:8] == b"ftyp" and b"heic" in data[:40]
        raise CellError("overview.heic_photo" if is_heic else "overview.bad_photo", name=path.name) from None
    page = Image.new("RGB", image.size, "white")  # a new image has no EXIF, and so no GPS position
    page.paste(image, mask=image)
    page.save(out, "JPEG", quality=82, dpi=(96, 96))
    return Photograph(out.getvalue(), *page.size)


def _too_large(path: Path) -> CellError:
    return CellError("overview.huge_photo", name=path.name, mb=MAX_FILE_MB, megapixels=MAX_MEGAPIXELS)

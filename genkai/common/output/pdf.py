"""Sketches as the pages of a PDF, with text that can be selected."""

import io
import warnings
from collections.abc import Iterable

import matplotlib

from genkai.common.output.sketch import Sketch
from genkai.common.version import __version__

_TRUETYPE = 42  # the letters that are used are embedded as a font, and not as outlines


def pdf_bytes(pages: Iterable[Sketch], title: str) -> bytes:
    from matplotlib.backends.backend_pdf import PdfFile, RendererPdf  # it takes 0.4 s to load

    out = io.BytesIO()
    with matplotlib.rc_context({"pdf.fonttype": _TRUETYPE, "pdf.use14corefonts": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a rare kanji shows as a box
        file = PdfFile(out, metadata={"Title": title, "Creator": f"genkai {__version__}", "CreationDate": None})
        for page in pages:
            width, height = page.width / 72, page.height / 72
            file.newPage(width, height)
            renderer = RendererPdf(file, 72, height, width)
            page.draw(renderer)
            renderer.finalize()
        file.finalize()
        file.close()
    return out.getvalue()

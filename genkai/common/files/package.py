"""The parts of a workbook's archive, found by their relationships.

openpyxl refuses a whole workbook for one attribute that it does not know, so only what is needed is looked at.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from genkai.common.errors import Location, refusal
from genkai.common.files.decode import MAX_UNPACKED_MB

MAX_PART_MB = 20
"""For the parts that are parsed whole: the styles, the list of sheets, and one row."""

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main"
"""Strict Open XML has the same elements under another name."""


class Package:
    def __init__(self, data: bytes, file: str) -> None:
        self._where = Location(file)
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self._archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_MB * 2**20:
            raise refusal(self._where, "input.too_large_unpacked", limit=MAX_UNPACKED_MB)
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        main = next((part for _, kind, part in self._links("") if kind == "officeDocument"), "xl/workbook.xml")
        self.listing = self.tree(main)
        links = list(self._links(main))
        usual = [("", kind, f"xl/{kind.lower()}.xml") for kind in ("styles", "sharedStrings")]
        self.shared = {kind: part for _, kind, part in (*usual, *links) if part in self._parts}
        """The styles and the shared strings, by the type of their link."""
        self.worksheets = {name: part for name, kind, part in links if kind == "worksheet"}
        """By the id of their link."""

    def open(self, part: str) -> IO[bytes]:
        return self._archive.open(self._parts[part])

    def tree(self, part: str) -> Element:
        if self._parts[part].file_size > MAX_PART_MB * 2**20:
            raise refusal(self._where, "input.too_large_unpacked", limit=MAX_PART_MB)
        root: Element = fromstring(self._archive.read(self._parts[part]), forbid_dtd=True)
        return root

    def _links(self, part: str) -> Iterator[tuple[str, str, str]]:
        folder, name = posixpath.split(part)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        for link in self.tree(links) if links in self._parts else ():
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")))
            yield link.get("Id", ""), re.sub(".*/", "", link.get("Type", "")), target.lstrip("/").lower()


def is_on(value: str | None) -> bool:
    return value in ("1", "true", "on")

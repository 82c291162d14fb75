"""Workbooks as grids.

openpyxl's own loaders give either formulas or their values, and build a cell for every formatted row and every
merged position. Its sheet parser is therefore driven directly, on only the rows that hold something.
"""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, Any

from defusedxml.ElementTree import iterparse
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.decode import MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_MB
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import Unreadable

MAX_PART_MB = 20
"""For the parts that are parsed whole: the styles, the list of sheets, and one row."""

_ROW_START = re.compile(rb"<(?:\w+:)?row[ >/]")
_HAS_CONTENT = re.compile(rb"</(?:\w+:)?(?:v|is|f)>")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TAG = f"{{{SHEET_MAIN_NS}}}"


class Workbook:
    """An open workbook. A sheet is parsed only when it is asked for."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        with self._guarded():
            self._reader = reader = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            parts = reader.archive.infolist()
            if sum(part.file_size for part in parts) > MAX_UNPACKED_MB * 2**20:
                raise refusal(Location(file), "input.too_large_unpacked", limit=MAX_UNPACKED_MB)
            for part in parts:
                is_parsed_whole = re.search(r"(styles|workbook|Types\])\.xml|\.rels$", part.filename)
                if is_parsed_whole and part.file_size > MAX_PART_MB * 2**20:
                    raise refusal(Location(file), "input.too_large_unpacked", limit=MAX_PART_MB)
            reader.read_manifest()
            reader.read_workbook()
            apply_stylesheet(reader.archive, reader.wb)
            sheets = [(sheet, rel) for sheet, rel in reader.parser.find_sheets() if rel.Type.endswith("/worksheet")]
            self._parts = {sheet.name: rel.target for sheet, rel in sheets}
            self.hidden_sheets = {sheet.name for sheet, _ in sheets if sheet.state != "visible"}
            # Libraries that cannot calculate store 0 for a formula, and set this flag. Excel clears it.
            listing = reader.archive.read(reader.parser.workbook_part_name)
            self._never_calculated = b'fullCalcOnLoad="1"' in listing

    @property
    def sheet_names(self) -> list[str]:
        return list(self._parts)

    def grid(self, name: str, max_rows: int = MAX_ROWS) -> Grid:
        where = Location(self.file, name)
        with self._guarded():
            with self._reader.archive.open(self._parts[name]) as stream:
                xml = _filled_rows(stream, max_rows, where)
            book = self._reader.wb
            parser = _Parser(io.BytesIO(xml), self._strings, True, book.epoch, book._date_formats)
            parser.never_calculated = self._never_calculated
            rows: dict[int, dict[int, Any]] = {}
            for number, cells in parser.parse():
                values = {cell["column"] - 1: cell["value"] for cell in cells if not _is_blank(cell["value"])}
                if len(values) > MAX_COLUMNS:
                    raise refusal(where, "input.too_many_columns", limit=MAX_COLUMNS)
                if values:
                    rows[number] = values
            merged = _fill_merged(rows, parser.merged_cells.mergeCell if parser.merged_cells else ())
            hidden_rows = {int(row) for row, style in parser.row_dimensions.items() if _is_hidden(style, "ht")}
            hidden_columns = {
                index
                for style in parser.column_dimensions.values()
                if _is_hidden(style, "width")
                for index in range(int(style["min"]) - 1, min(int(style["max"]), MAX_COLUMNS))
            }
        return Grid(self.file, name, rows, frozenset(hidden_rows), frozenset(hidden_columns), merged)

    @cached_property
    def _strings(self) -> list[str]:
        """The shared strings without their furigana. openpyxl's reader would mangle escaped characters."""
        part = self._reader.package.find(SHARED_STRINGS)
        strings: list[str] = []
        if part is not None:
            with self._reader.archive.open(part.PartName[1:]) as stream:
                for _, node in iterparse(stream, forbid_dtd=True):
                    if node.tag == f"{_TAG}si":
                        runs = (*node.findall(f"{_TAG}t"), *node.findall(f"{_TAG}r/{_TAG}t"))
                        strings.append("".join(run.text or "" for run in runs))
                        node.clear()
        return strings

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about drawings and extensions, which are not read
                yield
        except InputError:
            raise
        except Exception:  # a damaged archive fails in zipfile, zlib, expat or openpyxl, with any type of error
            raise refusal(Location(self.file), "input.damaged_workbook") from None


class _Parser(WorkSheetParser):  # type: ignore[misc]
    never_calculated = False

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula, stored = element.find(FORMULA_TAG), element.findtext(VALUE_TAG)
        is_empty_text = stored == "" and element.get("t") == "str"
        if formula is not None and ((not stored and not is_empty_text) or (self.never_calculated and stored == "0")):
            cell["value"] = Unreadable("input.no_stored_value", f"={formula.text or ''}"[:60])
        elif cell["data_type"] == "e":
            cell["value"] = Unreadable("input.error_cell", str(cell["value"]))
        elif isinstance(cell["value"], str) and "_x" in cell["value"]:
            text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), cell["value"])
            cell["value"] = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return cell


def _is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _is_hidden(style: dict[str, str], size: str) -> bool:
    return style.get("hidden") in ("1", "true") or style.get(size) == "0"


def _filled_rows(stream: IO[bytes], max_rows: int, where: Location) -> bytes:
    """The sheet's XML without the rows that are only formatted, found without parsing it."""
    kept: list[bytes] = []
    pending = b""
    while chunk := stream.read(2**20):
        pending += chunk
        if not kept:
            if (first := _ROW_START.search(pending)) is None:
                _check_size(pending, where)
                continue
            kept.append(pending[: first.start()])
            pending = pending[first.start() :]
            opening = first[0][:-1] + b" "
            # Rows that do not state their number are placed by counting, so none may be dropped.
            is_numbered = re.match(rb"[^>]* r=", pending) is not None
        cut = max(pending.rfind(opening), pending.rfind(opening[:-1] + b">"), 0)
        block, pending = pending[:cut], pending[cut:]
        if not is_numbered or any(end in block for end in (b"v>", b"is>", b"f>")):
            starts = [match.start() for match in _ROW_START.finditer(block)]
            rows = (block[start:end] for start, end in zip(starts, [*starts[1:], len(block)], strict=False))
            kept += [row for row in rows if not is_numbered or _HAS_CONTENT.search(row)]
        if len(kept) > max_rows + HEADER_ROWS:
            raise refusal(where, "input.too_many_rows", limit=max_rows)
        _check_size(pending, where)
    return b"".join([*kept, pending])


def _check_size(part: bytes, where: Location) -> None:
    if len(part) > MAX_PART_MB * 2**20:
        raise refusal(where, "input.too_large_unpacked", limit=MAX_PART_MB)


def _fill_merged(rows: dict[int, dict[int, Any]], ranges: Any) -> frozenset[tuple[int, int]]:
    """Repeats a merged cell's value in the filled rows below it, and marks the cells that it covers sideways."""
    numbers = sorted(rows)
    filled = set()
    for area in ranges:
        left = area.min_col - 1
        value = rows.get(area.min_row, {}).get(left)
        if value is None:
            continue
        for number in numbers[bisect_left(numbers, area.min_row) : bisect_right(numbers, area.max_row)]:
            if number > area.min_row:
                rows[number][left] = value
                filled.add((number, left))
            for column in range(left + 1, min(area.max_col, MAX_COLUMNS)):
                rows[number][column] = Unreadable("input.merged_across", area.coord)
    return frozenset(filled)

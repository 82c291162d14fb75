"""Workbooks as grids.

openpyxl's own loaders give either formulas or their values, and build a cell for every formatted row and every
merged position. Its sheet parser is therefore driven directly, on only the rows that hold something.
"""

import io
import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import IO, Any
from xml.etree import ElementTree

from defusedxml.ElementTree import iterparse
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.worksheet._reader import FORMULA_TAG, INLINE_STRING, ROW_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.decode import MAX_COLUMNS, MAX_ROWS
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.grid import UNMARKED, Grid, Mark, column_letters
from genkai.common.files.kinds import Unreadable
from genkai.common.files.package import MAIN, MAX_PART_MB, STRICT, Package, is_on
from genkai.common.files.strike_rules import struck_by_rules
from genkai.common.files.styles import PLAIN, RichText, Styles

_ROW_START = re.compile(rb"<(?:\w+:)?row[ >/]")
_HAS_CONTENT = re.compile(rb"</(?:\w+:)?(?:v|is|f)>")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_SUM = re.compile(r"(?:ROUND\w*\()?(?:SUM\(|SUBTOTAL\((?:10)?9,)([A-Z]+)\d+(?:[:,]\1\d+)+\)(?:,\d\))?")
_TAG = f"{{{MAIN}}}"
_COLUMN_TAG, _MERGE_TAG = f"{_TAG}col", f"{_TAG}mergeCell"


class Workbook:
    """An open workbook. A sheet is parsed only when it is asked for."""

    def __init__(self, data: bytes, file: str) -> None:
        self.file = file
        with self._guarded():
            self._package = package = Package(data, file)
            self._styles = Styles(package.tree(package.shared["styles"]) if "styles" in package.shared else None)
            self._parts: dict[str, str] = {}
            self._grids: dict[str, Grid] = {}
            self.hidden_sheets: set[str] = set()
            for sheet in package.listing.iterfind("{*}sheets/*"):
                link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
                if link in package.worksheets:
                    self._parts[sheet.attrib["name"]] = package.worksheets[link]
                    if sheet.get("state", "visible") != "visible":
                        self.hidden_sheets.add(sheet.attrib["name"])
            if not self._parts:
                raise refusal(Location(file), "input.damaged_workbook")
            flags = {key for node in package.listing for key, value in node.items() if is_on(value)}
            self._epoch = MAC_EPOCH if "date1904" in flags else WINDOWS_EPOCH
            # Libraries that cannot calculate store 0 for a formula, and set this flag. Excel clears it.
            self._never_calculated = "fullCalcOnLoad" in flags

    @property
    def sheet_names(self) -> list[str]:
        return list(self._parts)

    def grid(self, name: str, max_rows: int = MAX_ROWS) -> Grid:
        if name not in self._grids:
            with self._guarded(), self._package.open(self._parts[name]) as stream:
                self._grids[name] = self._grid(name, stream, max_rows)
        return self._grids[name]

    def _grid(self, name: str, stream: IO[bytes], max_rows: int) -> Grid:
        where = Location(self.file, name)
        xml = _filled_rows(stream, max_rows, where).replace(f'"{STRICT}"'.encode(), f'"{MAIN}"'.encode(), 1)
        parser = _Parser(self._strings, self._epoch, self._styles, self._never_calculated)
        rows: dict[int, dict[int, Any]] = {}
        hidden_rows: set[int] = set()
        hidden_columns: set[int] = set()
        areas, rules = [], []
        # The guarded parser is slow, and guards only against a DTD, which NUL bytes could hide.
        source, is_plain = io.BytesIO(xml), b"<!DOCTYPE" not in xml and b"\0" not in xml
        for _, node in ElementTree.iterparse(source) if is_plain else iterparse(source, forbid_dtd=True):
            if (tag := node.tag) == ROW_TAG:
                number, cells = parser.parse_row(node)
                values = {cell["column"] - 1: cell["value"] for cell in cells if not _is_blank(cell["value"])}
                if len(values) > MAX_COLUMNS:
                    raise refusal(where, "input.too_many_columns", limit=MAX_COLUMNS)
                if values:
                    rows[number] = values
                if _is_hidden(node.attrib, "ht"):
                    hidden_rows.add(number)
                node.clear()
            elif tag == _COLUMN_TAG and _is_hidden(node.attrib, "width"):
                hidden_columns.update(range(int(node.attrib["min"]) - 1, min(int(node.attrib["max"]), MAX_COLUMNS)))
            elif tag == _MERGE_TAG:
                areas.append(CellRange(node.get("ref")))
            elif tag.endswith("}conditionalFormatting"):
                rules.append(node)
        marks = parser.marks
        struck, unknown = struck_by_rules(rules, self._styles.striking, rows)
        for row, column in struck:
            marks.setdefault(row, {})[column] = marks.get(row, {}).get(column, UNMARKED)._replace(is_struck=True)
        merged = _fill_merged(rows, marks, areas)
        hidden = frozenset(hidden_rows), frozenset(hidden_columns)
        return Grid(self.file, name, rows, *hidden, merged, marks=marks, unknown_rules=tuple(unknown))

    @cached_property
    def _strings(self) -> list[str]:
        """The shared strings. openpyxl's reader would mangle escaped characters."""
        strings: list[str] = []
        if part := self._package.shared.get("sharedStrings"):
            with self._package.open(part) as stream:
                for _, node in iterparse(stream, forbid_dtd=True):
                    if node.tag.endswith("}si"):
                        strings.append(RichText.of(node, node.tag[:-2]))
                        node.clear()
        return strings

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about dates out of range, which become error cells
                yield
        except InputError:
            raise
        except Exception:  # a damaged archive fails in zipfile, zlib, expat or openpyxl, with any type of error
            raise refusal(Location(self.file), "input.damaged_workbook") from None


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def __init__(self, strings: list[str], epoch: Any, styles: Styles, never_calculated: bool) -> None:
        super().__init__(None, strings, True, epoch, styles.dates)
        self.styles, self.never_calculated = styles.telling, never_calculated
        self.marks: dict[int, dict[int, Mark]] = {}
        self._is_row_struck = False

    def parse_row(self, row: Any) -> Any:
        self._is_row_struck = "s" in row.attrib and self.styles.get(int(row.get("s")), PLAIN).is_struck
        return super().parse_row(row)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        inline = element.find(INLINE_STRING)
        if inline is not None:
            element.remove(inline)
        cell: dict[str, Any] = super().parse_cell(element)
        value = cell["value"] if inline is None else RichText.of(inline, _TAG)
        formula, stored = element.find(FORMULA_TAG), element.findtext(VALUE_TAG)
        is_telling = self._is_row_struck or cell["style_id"] in self.styles or type(value) is RichText
        if (is_telling and not _is_blank(value)) or formula is not None:
            self._mark(cell, value, "s" in element.attrib, "" if formula is None else formula.text or "")
        is_empty_text = stored == "" and element.get("t") == "str"
        if formula is not None and ((not stored and not is_empty_text) or (self.never_calculated and stored == "0")):
            value = Unreadable("input.no_stored_value", f"={formula.text or ''}"[:60])
        elif cell["data_type"] == "e":
            value = Unreadable("input.error_cell", str(value))
        elif isinstance(value, str):
            value = _unescape(str(value))
        cell["value"] = value
        return cell

    def _mark(self, cell: dict[str, Any], value: Any, has_style: bool, formula: str) -> None:
        style, column = self.styles.get(cell["style_id"], PLAIN), cell["column"] - 1
        mark = value.mark(style) if isinstance(value, RichText) else Mark(style.is_struck)
        shown: Any = style.shown(mark.text or value)
        if style.is_japanese_date and type(value) in (int, float):
            with suppress(OverflowError, ValueError):
                shown = from_excel(value, self.epoch)
        total = _SUM.fullmatch(formula.replace("$", "").replace(" ", ""))
        mark = Mark(
            mark.is_struck or (self._is_row_struck and not has_style),
            mark.text and _unescape(mark.text),
            mark.cause,
            shown,
            total is not None and total[1] == column_letters(column),
        )
        if mark != UNMARKED:
            self.marks.setdefault(cell["row"], {})[column] = mark


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _is_hidden(style: dict[str, str], size: str) -> bool:
    return is_on(style.get("hidden")) or style.get(size) == "0"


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


def _fill_merged(
    rows: dict[int, dict[int, Any]], marks: dict[int, dict[int, Mark]], ranges: Any
) -> frozenset[tuple[int, int]]:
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
                if mark := marks.get(area.min_row, {}).get(left):
                    marks.setdefault(number, {})[left] = mark
            for column in range(left + 1, min(area.max_col, MAX_COLUMNS)):
                rows[number][column] = Unreadable("input.merged_across", area.coord)
    return frozenset(filled)

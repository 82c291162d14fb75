"""Report workbooks: A4 pages of text, tables and live formulas, in one style."""

import io
import math
import textwrap
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import xlsxwriter

from genkai.common.files.form import write_text
from genkai.common.files.grid import column_letters
from genkai.common.files.heights import ROW_PT, TALLEST_ROW_PT, text_height_pt
from genkai.common.files.saving import write_file
from genkai.common.findings import Finding, finding_title, group_findings, tell_once
from genkai.common.output.paging import (
    MARGINS_INCH,
    page_height_pt,
    paginate,
    print_scale,
    width_pixels,
)
from genkai.common.text import Lang, printable, say

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "heading": {"bold": True, "font_size": 11},
    "small": {"font_size": 8, "font_color": "#404040"},
    "tiny": {"font_size": 6},
    "bold": {"bold": True},
    "wrap": {"text_wrap": True},
    "shrink": {"shrink": True},
    "left": {"align": "left"},
    "indent": {"align": "left", "indent": 1},
    "top": {"valign": "top"},
    "centre": {"align": "center"},
    "right": {"align": "right"},
    "cell": {"border": 1, "border_color": "#A6A6A6"},
    "header": {"bold": True, "bg_color": "#D9E2F3", "align": "center", "text_wrap": True},
    "band": {"bold": True, "bg_color": "#E9EEF7"},
    "total": {"bold": True, "bg_color": "#F2F2F2"},
    "link": {"font_color": "#1F3864"},
    "input": {"font_color": "#0000C0"},
    "solved": {"italic": True, "bg_color": "#E2EFDA"},
    # These differ in more than colour, so that they still stand out in black and white.
    "estimated": {"italic": True, "underline": 1, "bg_color": "#FFF2CC"},
    "user": {"bold": True, "bg_color": "#DDEBF7"},
    "published": {},
    "secondary": {},
    "pass": {"bold": True, "font_color": "#1E6B2E"},
    "review": {"bold": True, "font_color": "#9C5700"},
    "fail": {"bold": True, "font_color": "#C00000"},
}
FINDING_STYLES = {"failure": "fail", "warning": "review"}
_LONGEST_FINDING = 900  # characters; a longer list of rows goes on in the next line, since Excel caps a line's height
_BESIDE_PIXELS = 12
_SKIPPED_PT = 15.75  # at the default of 15, Excel would make the row as tall as the font
_SHORT_TABLE = 12  # rows; such a table is not split between pages


@dataclass(frozen=True)
class Formula:
    """An Excel formula without its "=", and the value that previews show."""

    text: str
    value: float | str | bool


@dataclass(frozen=True)
class Cell:
    """A value with its own look: names from STYLES with spaces between, a number format, and columns to span."""

    value: Any
    style: str = ""
    number: str = ""
    span: int = 1


class Book:
    """``title`` is printed at the head of every page."""

    def __init__(self, title: str, lang: Lang) -> None:
        self.title, self.lang = title, lang
        self._out = io.BytesIO()
        # With a scheme, the theme's font would replace this one.
        font = {"font_name": "Yu Gothic", "font_size": 9, "font_scheme": "none", "valign": "vcenter"}
        self.workbook = xlsxwriter.Workbook(self._out, {"in_memory": True, "default_format_properties": font})
        self._formats: dict[tuple[str, str], Any] = {}
        self.pages: list[Page] = []
        self.page_cells: list[tuple[Page, int, Page, str]] = []
        """For each line of the contents: where it stands, and the sheet and title whose page it gives."""

    def page(self, name: str, widths: Sequence[float], *, landscape: bool = False) -> "Page":
        return Page(self, name, widths, landscape)

    def format(self, style: str, number: str = "") -> Any:
        if (style, number) not in self._formats:
            properties = {key: value for name in style.split() for key, value in STYLES[name].items()}
            self._formats[style, number] = self.workbook.add_format(properties | {"num_format": number or "General"})
        return self._formats[style, number]

    def add_findings(self, findings: Sequence[Finding]) -> None:
        """A sheet of all findings."""
        page = self.page(say("common.findings", self.lang), (10, 24, 70))
        page.title(say("common.findings", self.lang))
        page.findings(findings)

    def save(self, path: str | Path) -> None:
        firsts, number = {}, 1
        for page in self.pages:
            page.finish()
            firsts[page] = number
            number += 0 if page.sheet.hidden else 1 + len(page.breaks)
        for own, row, page, title in self.page_cells:
            at = page.titles[title]
            link = "internal:" + page.ref(at, 0).replace("$", "")
            own.sheet.write_url(row, 0, link, self.format("cell link"), title)
            own.put(row, len(own.widths) - 1, firsts[page] + bisect_right(page.breaks, at), "cell centre")
        self.workbook.close()
        write_file(Path(path), self._out.getvalue())


class Page:
    """One sheet, written from the top down. ``row`` is the next free row; rows and columns count from 0."""

    def __init__(self, book: Book, name: str, widths: Sequence[float], landscape: bool) -> None:
        self.book, self.name, self.widths, self.row = book, name, list(widths), 0
        book.pages.append(self)
        self.room_pt = page_height_pt(widths, landscape)
        self._scale = print_scale(widths, landscape)
        self.is_one_page = False
        """It is shrunk to one page, however long."""
        self.breaks: list[int] = []
        """The rows that start a page: those set by hand, and once it is finished, all."""
        self.titles: dict[str, int] = {}
        """The row of each title and heading."""
        self._chapters: list[str] = []
        self._heights: dict[int, float] = {}
        self._tied: set[int] = set()
        self._repeated: int | None = None
        self.sheet = sheet = book.workbook.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.set_paper(9)  # A4
        if landscape:
            sheet.set_landscape()
        sheet.set_margins(**MARGINS_INCH)
        sheet.center_horizontally()
        sheet.hide_gridlines(2)
        # "&" starts a code. set_header takes even an escaped "&G" or "&[Page]" for one, so it is passed by.
        title = printable(book.title)
        title = (title if len(title) <= 50 else f"{title[:49]}…").replace("&", "&&")
        sheet.header = f'&L&8&"Yu Gothic,Regular"{title}&R&8&"Yu Gothic,Regular"&A'
        sheet.set_footer("&C&8&P / &N", {"scale_with_doc": False})

    def ref(self, row: int, column: int, *, sheet: bool = True) -> str:
        """A cell's absolute address, for formulas."""
        return (f"'{self.name}'!" if sheet else "") + f"${column_letters(column)}${row + 1}"

    def area(self, first: tuple[int, int], last: tuple[int, int], *, sheet: bool = True) -> str:
        """The address of the cells from one (row, column) to another."""
        return f"{self.ref(*first, sheet=sheet)}:{self.ref(*last, sheet=False)}"

    def down(self, first: int, last: int, column: int, *, sheet: bool = True) -> str:
        return self.area((first, column), (last, column), sheet=sheet)

    def put(self, row: int, column: int, value: Any, style: str = "", number: str = "") -> None:
        """A string is always text: only a Formula becomes a formula."""
        span = 1
        if isinstance(value, Cell):
            value, style, number, span = value.value, f"{style} {value.style}", value.number or number, value.span
        if not isinstance(value, str) and "wrap" not in style and "header" not in style:
            style += " shrink"  # a number too wide for its cell would show as ####
        look = self.book.format(style, number)
        if span > 1:
            self.sheet.merge_range(row, column, row, column + span - 1, None, look)
        if isinstance(value, Formula):
            stored = value.value if isinstance(value.value, str | bool) else float(value.value)
            self.sheet.write_formula(row, column, f"={value.text}", look, stored)
        elif value is None or (isinstance(value, str) and not value):
            self.sheet.write_blank(row, column, None, look)
        elif isinstance(value, str):
            write_text(
                self.sheet,
                row,
                column,
                value if value.isprintable() else "\n".join(map(printable, value.split("\n"))),
                look,
            )
        elif math.isfinite(value):
            self.sheet.write_number(row, column, value, look)
        else:
            self.sheet.write_string(row, column, "-" if math.isnan(value) else "∞", look)

    def title(self, text: str, listed: str = "") -> None:
        """The contents list it, as ``listed`` if that is given."""
        self._chapters.append(listed or text)
        self._head(text, "title", 14, gap_pt=18 if self.row else 0)
        self.titles.setdefault(listed or text, self.row - 1)

    def heading(self, text: str) -> None:
        self._head(text, "heading", 11, gap_pt=7.5)

    def _head(self, text: str, style: str, size: float, gap_pt: float) -> None:
        if self.row - 1 not in self.titles.values():
            self._tied.discard(self.row)
        if gap_pt:
            self.advance(gap_pt)
            self.tie()
        self.titles.setdefault(text, self.row)
        self.paragraph(text, style, size)
        self.tie()

    def contents(self, later: Sequence[str] = ()) -> None:
        """目次: a link and a page number for each title written so far on the other sheets.

        ``later`` are titles or headings that will follow on this one.
        """
        book, last = self.book, len(self.widths) - 1
        self.title(say("common.contents", book.lang))
        for page in book.pages:
            for title in later if page is self else page._chapters:
                book.page_cells.append((self, self.line([Cell(title, span=last), None]), page, title))

    def paragraph(self, text: str | Formula, style: str = "", size: float = 9) -> None:
        """Text across the page's width, in a row tall enough for it."""
        self.put(self.row, 0, Cell(text, span=len(self.widths)), f"wrap {style}")
        words = str(text.value) if isinstance(text, Formula) else text
        if self.row in self._tied:  # words under a heading lead in to what follows
            self._tied.add(self.row + 1)
        self.advance(text_height_pt(words, self._width(0, len(self.widths)), size))

    def line(self, cells: Sequence[Any], numbers: Sequence[str] = (), style: str = "cell") -> int:
        """One row of cells, tall enough for its text. Returns its number."""
        column, height = 0, ROW_PT
        for index, cell in enumerate(cells):
            value, span = (cell.value, cell.span) if isinstance(cell, Cell) else (cell, 1)
            look = style
            if isinstance(value, str):
                size = 8 if isinstance(cell, Cell) and "small" in cell.style else 9
                width = self._width(column, span) * (0.94 if "header" in style or "total" in style else 1)  # bold
                needed, look = text_height_pt(value, width, size), f"{style} wrap"
                if needed > TALLEST_ROW_PT:
                    needed, look = text_height_pt(value, width, 6), f"{look} tiny"
                height = max(height, needed)
            self.put(self.row, column, cell, look, numbers[index] if index < len(numbers) else "")
            column += span
        self.advance(height)
        return self.row - 1

    def advance(self, height_pt: float) -> None:
        """Gives the next free row its height, and moves below it."""
        self._heights[self.row] = height_pt = min(height_pt, TALLEST_ROW_PT)
        self.sheet.set_row(self.row, height_pt)
        self.row += 1

    @property
    def used_pt(self) -> float:
        return sum(self._heights.get(row, ROW_PT) for row in range(self.row))

    @contextmanager
    def together(self) -> Iterator[None]:
        """The rows written inside are printed on one page, if a page can hold them."""
        first = self.row
        yield
        self._tied.update(range(first + 1, self.row))

    def tie(self) -> None:
        """The next row is printed on the same page as the one above it."""
        self._tied.add(self.row)

    def fit_last(self, least_pt: float) -> None:
        """Makes the last row at least so tall."""
        self.row -= 1
        self.advance(max(least_pt, self._heights.get(self.row, 0)))

    def repeat(self, row: int) -> None:
        """Prints a row at the top of every later page."""
        self._repeated = row
        self.sheet.repeat_rows(row)

    def new_page(self) -> None:
        self.breaks.append(self.row)

    def finish(self) -> None:
        """Called on saving. Excel ignores page breaks on a sheet that is fitted to pages, so a long one has a scale."""
        heights, squeeze = [self._heights.get(row, ROW_PT) for row in range(self.row)], 1.0
        if not self.is_one_page:
            self.breaks, squeeze = paginate(heights, self.room_pt, self._tied, self.breaks, self._repeated)
        if self.breaks:
            self.sheet.set_h_pagebreaks(self.breaks)
            self.sheet.set_print_scale(max(10, math.floor(100 * self._scale * squeeze)))
        else:
            self.sheet.fit_to_pages(1, 1)
        for row in range(self.row if self.widths else 0):
            if row not in self._heights:  # Excel would make it as tall as the font
                self.sheet.set_row(row, ROW_PT)

    def _width(self, column: int, span: int) -> float:
        """In characters. Merged columns gain the padding between them."""
        return sum(self.widths[column : column + span]) + 0.6 * (span - 1)

    def table(
        self,
        headers: Sequence[Any],
        rows: Iterable[Sequence[Any]],
        numbers: Sequence[str] = (),
        *,
        repeat: bool = False,
    ) -> int:
        """Returns the number of the first row below the header. ``repeat`` prints the header on every page."""
        top = self.line(headers, style="cell header")
        if repeat:
            self.repeat(top)
        for cells in rows:
            self.line(cells, numbers)
        self._tied.update(range(top + 1, self.row if self.row - top <= _SHORT_TABLE else top + 3))
        return top + 1

    def findings(self, findings: Sequence[Finding], spans: tuple[int, int, int] = (1, 1, 1)) -> None:
        lang = self.book.lang
        if not findings:
            self.paragraph(say("common.no_findings", lang))
            return
        keys = ("severity", "item", "message")
        rows = []
        told = (one for group in group_findings(findings) for one in tell_once(group, lang, len(group)))
        for (item, *_), lines in told:
            answer = "" if item.answer is None else "\n" + say("common.answer", lang, reason=item.answer)
            whole, looks = "\n".join(lines) + answer, (FINDING_STYLES.get(item.kind, ""), "", "")
            for part in textwrap.wrap(whole, _LONGEST_FINDING, replace_whitespace=False, break_on_hyphens=False):
                texts = (say(f"common.{item.kind}", lang), finding_title(item.code, lang), part)
                rows.append([Cell(text, look, span=span) for text, look, span in zip(texts, looks, spans, strict=True)])
        headers = [Cell(say(f"common.{key}", lang), span=span) for key, span in zip(keys, spans, strict=True)]
        self.table(headers, rows, repeat=self.row <= 2)  # where they are the sheet's own table

    def picture(self, png: bytes, description: str, above_pt: float = 110) -> None:
        """At the page's width, or less where it would not fit a page with ``above_pt`` kept free."""
        (width, height), across = _size_pixels(png), width_pixels(self.widths)
        scale = min((across - _BESIDE_PIXELS) / width, (self.room_pt - above_pt - 2 * _SKIPPED_PT) / 0.75 / height)
        options = {"image_data": io.BytesIO(png), "x_scale": scale, "y_scale": scale, "description": description}
        offsets = {"x_offset": round((across - scale * width) / 2), "y_offset": 3}
        self.sheet.insert_image(self.row, 0, "picture.png", options | offsets)
        self.skip(scale * height)

    def skip(self, pixels: float) -> None:
        """Leaves room for a picture or a chart."""
        with self.together():
            for _ in range(math.ceil(0.75 * pixels / _SKIPPED_PT) + 1):
                self.advance(_SKIPPED_PT)


def _size_pixels(png: bytes) -> tuple[float, float]:
    """As Excel shows it, at 96 to the inch."""
    dpi = int.from_bytes(png[png.find(b"pHYs") + 4 :][:4]) * 0.0254 if b"pHYs" in png else 96
    return int.from_bytes(png[16:20]) * 96 / dpi, int.from_bytes(png[20:24]) * 96 / dpi

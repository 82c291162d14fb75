"""The workbook that users fill in, blank or holding a document."""

import datetime
import io
from collections.abc import Iterator, Mapping
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range

from genkai.common.files.angles import Drift, Slope
from genkai.common.files.decode import MAX_ROWS
from genkai.common.files.grid import column_letters
from genkai.common.files.heights import TALLEST_ROW_PT, text_height_pt
from genkai.common.files.kinds import Kind, Text
from genkai.common.files.lists import COORDINATE, Many, Point
from genkai.common.files.reader import ITEM_HEADING, VALUE_HEADING, setting_columns
from genkai.common.files.rows import headings
from genkai.common.files.saving import SETTINGS_SHEET
from genkai.common.files.schema import Column, Document, Row, Sheet, stated_values
from genkai.common.files.sheet_names import LISTS_SHEET
from genkai.common.text import Lang, say

_HEADER = 2  # below the title and the help, so that sorting and filtering see only the header and the rows
_SIZE, _HELP_SIZE = 10, 8
_SETTINGS_WIDTHS = (38, 36, 80)
_FILTER_BUTTON = 3  # characters of a heading's width
_PADDING_PT = 3
_MOST_VALUE_PT = 210  # a longer value is read in the formula bar


def form_bytes(document: Document, lang: Lang, suggestions: Mapping[str, list[str]]) -> bytes:
    out = io.BytesIO()
    form = _Form(out, lang, suggestions)
    form.add_settings(document)
    for name, is_shown in document.sheets_in_form().items():
        form.add_table(document.sheets()[name], getattr(document, name), is_shown)
    form.close()
    return out.getvalue()


class _Form:
    def __init__(self, out: io.BytesIO, lang: Lang, suggestions: Mapping[str, list[str]]) -> None:
        self.lang, self.suggestions = lang, suggestions
        # With a scheme, the theme's font would replace this one.
        font = {"font_name": "Yu Gothic", "font_size": _SIZE, "font_scheme": "none", "valign": "vcenter"}
        self.book = xlsxwriter.Workbook(out, {"in_memory": True, "default_format_properties": font})
        self.book.set_properties({"created": datetime.datetime(2026, 1, 1)})  # the same content gives the same bytes
        self.lists: dict[tuple[str, ...], int] = {}
        box = {"border": 1, "border_color": "#BFBFBF"}
        head = box | {"bold": True, "text_wrap": True, "align": "center"}
        styles = {
            "title": {"bold": True, "font_size": 11},
            "help": {"font_size": _HELP_SIZE, "font_color": "#595959", "text_wrap": True, "bg_color": "#F7F7F7"} | box,
            "required": head | {"bg_color": "#1F3864", "font_color": "white"},
            "optional": head | {"bg_color": "#D9E2F3"},
            "guide": {"text_wrap": True},
            "label": box,
            "text": {"num_format": "@", "align": "left", "indent": 1},
            "number": {},
            "text_box": box | {"num_format": "@", "bg_color": "#FFFBE6", "text_wrap": True},
            "number_box": box | {"bg_color": "#FFFBE6", "align": "left"},
            "unused": {"bg_color": "#E7E6E6"},
        }
        self.styles = {name: self.book.add_format(style) for name, style in styles.items()}

    def add_settings(self, document: Document) -> None:
        page = self._page(SETTINGS_SHEET.text(self.lang), document.TITLE.text(self.lang))
        hidden = [document.sheets()[name].label for name, is_shown in document.sheets_in_form().items() if not is_shown]
        guide = say("input.form_guide", self.lang) + say("input.form_hidden", self.lang, names=hidden) * bool(hidden)
        page.merge_range(1, 0, 1, 2, guide, self.styles["guide"])
        _fit(page, 1, [text_height_pt(guide, sum(_SETTINGS_WIDTHS), _SIZE)])
        titles = (ITEM_HEADING.text(self.lang), VALUE_HEADING.text(self.lang), say("input.form_help", self.lang))
        for index, (title, width) in enumerate(zip(titles, _SETTINGS_WIDTHS, strict=True)):
            page.write_string(_HEADER, index, title, self.styles["required"])
            page.set_column(index, index, width)
        page.freeze_panes(_HEADER + 1, 0)
        groups = {name: getattr(section, self.lang) for name, section in document.sections().items()}
        groups["csv"] = say("input.form_csv", self.lang)
        row, kinds = _HEADER, {}
        for path, column in setting_columns(type(document)).items():
            section, _, key = path.rpartition(".")
            if section in groups:
                row += 1
                page.merge_range(row, 0, row, 2, f"■ {groups.pop(section)}", self.styles["optional"])
            row += 1
            value = (
                stated_values(getattr(document, section) if section else document).get(key)
                if section != "csv"
                else None
            )
            unit = f" ({column.kind.unit})" if column.kind.unit else ""
            page.write_string(row, 0, column.label.text(self.lang) + unit, self.styles["label"])
            cell = None if value is None else column.kind.to_cell(value, self.lang)
            _write(page, row, 1, cell, self.styles["text_box" if column.kind.is_text else "number_box"])
            page.write_string(row, 2, column.help.text(self.lang), self.styles["help"])
            of_value = min(_MOST_VALUE_PT, text_height_pt(str(cell), _SETTINGS_WIDTHS[1], _SIZE))
            _fit(page, row, [of_value, text_height_pt(column.help.text(self.lang), _SETTINGS_WIDTHS[2], _HELP_SIZE)])
            self._drop_down(page, (row, 1, row, 1), column, column.kind)
            kinds[f"B{row + 1}"] = column.kind
        _ignore_errors(page, kinds)

    def add_table(self, sheet: Sheet, rows: tuple[Row, ...], is_shown: bool) -> None:
        page = self._page(sheet.label.text(self.lang), sheet.title(self.lang))
        if not is_shown:
            page.hide()
        page.freeze_panes(_HEADER + 1, 1)
        page.repeat_rows(_HEADER)
        styles: list[Any] = []
        kinds, of_help, of_headings = {}, [], []
        for key, column in sheet.columns.items():
            kind = _cell_kind(sheet, key)
            for heading in headings(column, self.lang):
                at = len(styles)
                styles.append(self.styles["text" if kind.is_text else "number"])
                is_long = isinstance(kind, Text | Many) and not kind.options(self.lang)
                width = 36 if is_long else 22 if column.suggest else 15
                page.set_column(at, at, width, styles[at])
                of_help.append(text_height_pt(column.help.text(self.lang), width, _HELP_SIZE))
                of_headings.append(text_height_pt(heading, width - _FILTER_BUTTON, _SIZE))
                page.write_string(1, at, column.help.text(self.lang), self.styles["help"])
                page.write_string(
                    _HEADER, at, heading, self.styles["required" if key in sheet.required else "optional"]
                )
                area = (_HEADER + 1, at, _HEADER + MAX_ROWS, at)
                self._drop_down(page, area, column, kind)
                self._shade_unused(page, area, sheet, key)
                kinds[xl_range(*area)] = kind
        page.autofilter(_HEADER, 0, _HEADER + MAX_ROWS, len(styles) - 1)  # so that sorting leaves the header in place
        _fit(page, 1, of_help)
        _fit(page, _HEADER, of_headings)
        _ignore_errors(page, kinds)
        lines = (line for row in rows for line in self._lines(sheet, row))
        for number, line in enumerate(lines, start=_HEADER + 1):
            for at, cell in enumerate(line):
                if cell is not None:
                    _write(page, number, at, cell, styles[at])

    def close(self) -> None:
        page = self.book.add_worksheet(LISTS_SHEET.text(self.lang))
        page.hide()
        for options, at in self.lists.items():
            for row, option in enumerate(options):
                write_text(page, row, at, option, self.styles["number"])
        self.book.close()

    def _page(self, name: str, title: str) -> Any:
        page = self.book.add_worksheet(name)
        page.write_string(0, 0, title, self.styles["title"])
        page.set_row(0, 24)
        page.set_paper(9)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        return page

    def _lines(self, sheet: Sheet, row: Row) -> Iterator[list[Any]]:
        values = stated_values(row)
        for index in range(len(values[sheet.spread[0]]) if sheet.spread else 1):
            line: list[Any] = []
            for key, column in sheet.columns.items():
                value = values.get(key) if index == 0 or key in (sheet.unique, *sheet.spread) else None
                items = [value[index] if value and key in sheet.spread else value]
                if isinstance(column.kind, Point):
                    items = list(value or (None, None))
                line += [None if item is None else _cell_kind(sheet, key).to_cell(item, self.lang) for item in items]
            yield line

    def _drop_down(self, page: Any, area: tuple[int, ...], column: Column, kind: Kind) -> None:
        options = tuple(kind.options(self.lang) or self.suggestions.get(column.suggest, ()))
        if options:
            letter = column_letters(self.lists.setdefault(options, len(self.lists)))
            source = f"='{LISTS_SHEET.text(self.lang)}'!${letter}$1:${letter}${len(options)}"
            # Other spellings and the user's own names are valid too, so Excel must not reject them.
            page.data_validation(*area, {"validate": "list", "source": source, "show_error": False})

    def _shade_unused(self, page: Any, area: tuple[int, ...], sheet: Sheet, key: str) -> None:
        """Greys the cells that a row's type does not use."""
        others = [name for name, model in sheet.variants.items() if key not in model.columns()]
        if others:
            before = list(sheet.columns.values())[: list(sheet.columns).index("type")]
            cell = f"${column_letters(sum(len(headings(item, self.lang)) for item in before))}{_HEADER + 2}"
            tests = ",".join(f'{cell}="{sheet.columns["type"].kind.to_cell(name, self.lang)}"' for name in others)
            page.conditional_format(
                *area, {"type": "formula", "criteria": f"=OR({tests})", "format": self.styles["unused"]}
            )


def _fit(page: Any, row: int, heights_pt: list[float]) -> None:
    page.set_row(row, min(TALLEST_ROW_PT, max(heights_pt) + _PADDING_PT))


def _ignore_errors(page: Any, kinds: Mapping[str, Kind]) -> None:
    """Excel would offer to turn 1/30 into a date and a name into a number. It heeds one rule for each cell."""
    areas: dict[str, list[str]] = {}
    for area, kind in kinds.items():
        is_fraction = isinstance(kind.item if isinstance(kind, Many) else kind, Drift | Slope)
        areas.setdefault("two_digit_text_year" if is_fraction else "number_stored_as_text", []).append(area)
    page.ignore_errors({rule: " ".join(ranges) for rule, ranges in areas.items()})


def _cell_kind(sheet: Sheet, key: str) -> Kind:
    kind = sheet.columns[key].kind
    if isinstance(kind, Point):
        return COORDINATE
    return kind.item if isinstance(kind, Many) and key in sheet.spread else kind


def _write(page: Any, row: int, column: int, value: Any, style: Any) -> None:
    if value is None:
        page.write_blank(row, column, None, style)
    elif isinstance(value, str) or float(f"{value:.16G}") != value:  # a number cell would drop the 17th digit
        write_text(page, row, column, str(value), style)
    else:
        page.write_number(row, column, value, style)


def write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    """Text as text. XlsxWriter takes a string that looks like <r>…</r> for its own markup, unless it is split."""
    if text.startswith("<r>") and text.endswith("</r>"):
        page.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        page.write_string(row, column, text, style)

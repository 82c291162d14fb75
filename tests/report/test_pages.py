"""The printed page, which every report shares."""

import html
import re
import zipfile

import pytest
from openpyxl import load_workbook

from genkai import load_tables
from genkai.common.output.book import Book
from genkai.common.output.paging import page_breaks, text_height_pt
from genkai.design.workbook import add_design_values


@pytest.mark.parametrize("name", ["A&B", "&[Page]", "R&G", "12 Elm Street", "&" * 50])
def test_a_name_stays_text_in_the_page_header(tmp_path, name):
    book = Book(name, "en")
    book.page("sheet", (10, 10)).title("title")
    book.save(tmp_path / "r.xlsx")
    xml = zipfile.ZipFile(tmp_path / "r.xlsx").read("xl/worksheets/sheet1.xml").decode()
    header = html.unescape(re.search("<oddHeader>(.*)</oddHeader>", xml)[1])
    # The font's closing quote keeps a leading digit apart from the size.
    assert f'Regular"{name.replace("&", "&&")}&R' in header
    assert len(header) <= 255


def test_a_block_moves_whole_to_the_next_page():
    rows = [10] * 20
    assert page_breaks(rows, 100, (), (), None) == [10]
    assert page_breaks(rows, 100, {9, 10, 11}, (), None) == [8, 18]
    assert page_breaks(rows, 100, range(20), (), None) == [10]  # no page could hold it
    assert page_breaks(rows, 100, (), {3}, 0) == [3, 12]  # the repeated heading takes a row


def test_rows_grow_with_their_text():
    one = text_height_pt("word", 20)
    assert text_height_pt("土" * 10, 20) == one
    assert (
        text_height_pt("土" * 12, 20)
        == text_height_pt("a\nb", 20)
        == text_height_pt("seventeen onehundredone", 20)
        > one
    )


def test_a_unit_frames_points_are_listed(tmp_path):
    book = Book("", "en")
    add_design_values(book, load_tables()["unit_frames"]["mud_panel"].values())
    book.save(tmp_path / "r.xlsx")
    rows = [row[1:3] for row in load_workbook(tmp_path / "r.xlsx").active.iter_rows(min_row=3, values_only=True)]
    assert rows == [("Drifts", "1/120; 1/60; 1/15"), ("Shears", "6; 12; 12")]

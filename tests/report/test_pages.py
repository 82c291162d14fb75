"""The printed page, which every report shares."""

import html
import re
import zipfile

import pytest
from openpyxl import load_workbook

from genkai import load_tables
from genkai.common.files.heights import text_height_pt
from genkai.common.output.book import Book
from genkai.common.output.paging import page_breaks, paginate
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


def test_no_last_page_is_nearly_blank():
    assert paginate([10] * 16, 100, (), (), None) == ([10], 1)
    assert paginate([10] * 21, 100, (), (), None) == ([11], 0.88)  # eleven rows need 100 / 110
    assert paginate([10] * 13, 100, (), (), None) == ([9], 1)
    assert paginate([10] * 6, 100, (), [5], None) == ([5], 1)  # asked for


def written(tmp_path, book):
    book.save(tmp_path / "r.xlsx")
    return load_workbook(tmp_path / "r.xlsx")


def test_page_breaks_never_stand_with_fit_to_pages(tmp_path):
    book = Book("", "en")
    for count in (5, 200):
        book.page(str(count), (60, 60)).table(["a", "b"], [[1, 2]] * count)
    short, long = written(tmp_path, book)
    assert short.sheet_properties.pageSetUpPr.fitToPage and not short.row_breaks.brk
    assert not long.sheet_properties.pageSetUpPr.fitToPage and long.row_breaks.brk
    assert long.page_setup.scale / 100 * 0.75 * 2 * 425 <= 595 - 72 * 0.9  # A4, less its margins


def test_the_font_is_not_the_themes_and_rows_allow_for_it(tmp_path):
    book = Book("", "ja")
    book.page("sheet", (10,)).line(["一\n二\n三"])
    sheet = written(tmp_path, book).active
    assert (sheet["A1"].font.name, sheet["A1"].font.scheme) == ("Yu Gothic", None)
    assert sheet.row_dimensions[1].height >= 2 * 9 * 18.75 / 11 + 9 * 1.5  # Excel gives 11 pt a row of 18.75


def test_the_contents_link_to_each_title_and_give_its_page(tmp_path):
    book = Book("", "en")
    first, second = book.page("first", (30, 8)), book.page("the second", (30,))
    second.title("A")
    second.new_page()
    second.title("B")
    first.contents(["C"])
    first.heading("C")
    lines = list(written(tmp_path, book).active.iter_rows(min_row=2, max_row=4))
    assert [(name.value, name.hyperlink.location, page.value) for name, page in lines] == [
        ("C", "'first'!A6", 1),
        ("A", "'the second'!A1", 2),
        ("B", "'the second'!A3", 3),
    ]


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

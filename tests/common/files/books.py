"""A small made-up house as the rows of its sheets, written with any formatting."""

import zipfile
from copy import deepcopy
from typing import NamedTuple

import xlsxwriter

STRUCK, RAISED = {"font_strikeout": True}, {"font_script": 1}
TSUBO = (60 / 33) ** 2
G = 9.80665


class Cell(NamedTuple):
    """A value with a format. A list of them is a rich text."""

    value: object
    style: dict = {}  # noqa: RUF012


def shown(value, number_format):
    return Cell(value, {"num_format": number_format})


def struck(*values):
    return [Cell(value, STRUCK) for value in values]


def wall(name, direction="X", count=2, memo=None):
    return [name, "土壁", 1, direction, count, 1820, 60, None, None, None, memo]


SHEETS = {
    "基本情報": [["項目", "値"], ["柱脚の形式", "土台"], ["地震地域係数 Z", 1], ["地盤種別", 2]],
    "階": [["階", "階高"], [1, 2800]],
    "荷重": [
        ["ID", "階", "部位", "単位重量", "面積", "勾配", "重量"],
        ["R", 1, "屋根", 900, 50, "4/10", None],
        ["T", 1, "天井", None, None, None, 8],
    ],
    "耐震要素": [
        ["ID", "種類", "階", "方向", "数量", "壁長", "厚さ", "柱幅", "曲線名", "低減係数", "備考"],
        wall("A"),
        wall("B", "Y"),
        ["N", "貫", 1, "X", 2, None, 15, 120],
    ],
}


def sheets(**added):
    """With more rows at the end of some sheets, and cells changed by their address: ``荷重_E2=20``."""
    content = deepcopy(SHEETS)
    for key, value in added.items():
        name, _, address = key.partition("_")
        if address:
            row, column = xlsxwriter.utility.xl_cell_to_rowcol(address)
            content[name][row] += [None] * (column + 1 - len(content[name][row]))
            content[name][row][column] = value
        else:
            content[name] = [*content.get(name, ()), *value]
    return content


def write(path, content, then=None, **options):
    with xlsxwriter.Workbook(path, options) as book:
        for name, rows in content.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, list):
                        runs = (part for run in cell for part in (book.add_format(run.style), run.value))
                        sheet.write_rich_string(row, column, *runs)
                    elif isinstance(cell, Cell):
                        sheet.write(row, column, cell.value, book.add_format(cell.style))
                    else:
                        sheet.write(row, column, cell)
        if then:
            then(book, book.get_worksheet_by_name)
    return path


def rewrite(path, changes, without=()):
    """Replaces text in every part of the archive."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist() if name not in without}
    for old, new in changes.items():
        assert any(old in xml for xml in parts.values())
        parts = {name: xml.replace(old, new) for name, xml in parts.items()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    return path

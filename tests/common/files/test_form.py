"""What the input workbook's XML tells Excel, and the words of earlier forms."""

import math
import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange
from rich.cells import cell_len

from genkai import House, load_house, load_tables
from genkai.cli.forms import write_blank
from genkai.common.files.reader import setting_columns


@pytest.fixture(scope="module", params=["ja", "en"])
def form(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("form") / "blank.xlsx"
    write_blank("house", path, request.param, overwrite=False)
    return path


def parts(path, pattern):
    with zipfile.ZipFile(path) as book:
        return [book.read(name).decode() for name in book.namelist() if re.fullmatch(pattern, name)]


def test_no_theme_can_replace_the_font(form):
    (styles,) = parts(form, "xl/styles.xml")
    assert set(re.findall('<name val="(.*?)"', styles)) == {"Yu Gothic"} and "<scheme" not in styles


def test_each_cell_has_one_rule_for_its_errors(form):
    sheets = parts(form, r"xl/worksheets/sheet\d+.xml")[:-1]
    assert len(sheets) == 1 + len(House.sheets())
    for sheet in sheets:
        areas = [
            CellRange(area) for sqref in re.findall('<ignoredError sqref="(.*?)"', sheet) for area in sqref.split()
        ]
        assert areas and all(one.isdisjoint(other) for at, one in enumerate(areas) for other in areas[:at])


def test_a_fraction_is_not_offered_as_a_date_nor_a_name_as_a_number(form):
    sheet = parts(form, r"xl/worksheets/sheet1.xml")[0]
    rules = {rule: sqref.split() for sqref, rule in re.findall(r'<ignoredError sqref="(.*?)" (\w+)="1"', sheet)}
    cells = {row[0].value: f"B{row[0].row}" for row in openpyxl.load_workbook(form).worksheets[0].rows}
    for key, rule in (("criteria.safety_drift", "twoDigitTextYear"), ("name", "numberStoredAsText")):
        column = setting_columns(House)[key]
        assert next(cell for name, cell in cells.items() if name.startswith((column.ja, column.en))) in rules[rule]


def test_wrapped_rows_hold_their_lines_in_yu_gothic(form):
    """A full-width character is as wide as the font's size, and a column has 7 pixels for each of its characters."""
    for sheet in openpyxl.load_workbook(form).worksheets[:-1]:
        widths = {at: one.width for one in sheet.column_dimensions.values() for at in range(one.min, one.max + 1)}
        for cell in (cell for row in sheet.rows for cell in row if cell.value and cell.alignment.wrap_text):
            if cell.coordinate not in sheet.merged_cells:
                length = cell_len(cell.value) * cell.font.size * (0.45 if cell.value.isascii() else 0.5)
                lines, height = math.ceil(length / (5.25 * widths[cell.column])), sheet.row_dimensions[cell.row].height
                assert (height or math.inf if lines == 1 else height) >= 1.7 * cell.font.size * lines, cell.value


def stored(path, settings=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in {"基本情報": [("項目", "値"), *settings], "階": [("階", "階高"), (1, 2900)], **sheets}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return load_house(path)


CURVE = [("名称", "変形角", "せん断力"), ("板壁", "1/120", 2), ("板壁", "1/30", 4)]


@pytest.mark.parametrize(
    ("sheet", "kind", "heading"),
    [("任意曲線", "任意曲線", "曲線名"), ("復元力特性", "指定の復元力特性", "復元力特性の名称")],
)
def test_own_curves_are_read_by_their_old_names_and_their_new(tmp_path, sheet, kind, heading):
    elements = [("ID", "種類", "階", "方向", heading), ("W", kind, 1, "X", "板壁")]
    house = stored(tmp_path / "a.xlsx", 耐震要素=elements, **{sheet: CURVE})
    assert (house.elements[0].type, house.elements[0].curve, house.curves[0].shears_kn) == ("curve", "板壁", (2, 4))
    (tmp_path / "c.csv").write_text("\n".join(",".join(map(str, row)) for row in CURVE), encoding="utf-8")
    assert stored(tmp_path / "b.xlsx", [(f"{sheet}のCSV", "c.csv")]).curves == house.curves


def test_an_old_form_keeps_its_curves_beside_a_users_sheet_of_the_new_name(tmp_path):
    house = stored(tmp_path / "a.xlsx", 復元力特性=[("試験のメモ",)], 任意曲線=CURVE)
    assert house.curves[0].shears_kn == (2, 4)


def test_old_headings_and_values_are_read(tmp_path):
    settings = [("土壁の算定式", "2019年版"), ("重量の算定元", "荷重の表"), ("軸力の分担", "手引き")]
    regions = [("ID", "種類", "階", "外形", "単位重量"), ("R", "ユーザー設定", 2, "(0, 0); (910, 0); (0, 910)", 100)]
    candidates = [
        ("ID", "種類", "階", "方向", "壁長", "厚さ", "費用", "増える重量"),
        ("C", "土壁", 1, "X", 910, 60, 1, 2),
    ]
    house = stored(tmp_path / "a.xlsx", settings, 領域=regions, 補強候補=candidates)
    analysis = house.analysis
    assert (analysis.mud_model, analysis.weights_from, analysis.takedown) == ("2019", "loads", "manual")
    assert (house.regions[0].kind, house.candidates[0].added_weight_kn) == ("user", 2)


def test_the_old_name_of_a_grade_is_read(tmp_path):
    (tmp_path / "rules.csv").write_text("id,value,grade\nfriction,0.4,利用者\n", encoding="utf-8")
    assert load_tables(tmp_path)["rules"]["friction"].value().grade == "user"

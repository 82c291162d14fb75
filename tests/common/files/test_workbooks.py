"""Workbooks, as they are edited and saved."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter

from genkai import House, InputError, load_house, save_house
from genkai.common.files.decode import MAX_ROWS, OLE_MARK
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import house, wall

CLEAN = House(**house(wall("W1"), wall("W2", length_mm=910), wall("W3", "Y"), criteria={"safety_drift": "1/20"}))
ELEMENTS = "xl/worksheets/sheet4.xml"


@pytest.fixture
def path(tmp_path):
    save_house(CLEAN, tmp_path / "家 1.xlsx")
    return tmp_path / "家 1.xlsx"


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def patched(path, changes):
    """Edits the XML itself, for what openpyxl cannot write."""
    with (
        zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            if name in changes:
                before, after = (part.encode() for part in changes[name])
                assert before in data
                data = data.replace(before, after, 1)
            new.writestr(name, data)
    return path


def cell(book, heading, row=4):
    sheet = book["耐震要素"]
    return sheet.cell(row, next(top.column for top in sheet[3] if top.value.startswith(heading)))


def setting(book, label):
    return next(row[1] for row in book["基本情報"].iter_rows() if str(row[0].value).startswith(label))


def put(heading, value, row=4):
    return lambda book: setattr(cell(book, heading, row), "value", value)


def reorder(book):
    sheet = book["耐震要素"]
    sheet.move_range("A1:A9", cols=sheet.max_column)


def merge_down(book):
    book["耐震要素"].merge_cells("C4:C6")
    book["耐震要素"].merge_cells("D4:D5")


def add_titles(book):
    sheet = book["耐震要素"]
    sheet.insert_rows(5, 3)
    sheet.insert_rows(1, 2)
    sheet["A1"], sheet["C2"] = "○○邸 調査表", datetime.date(2026, 4, 1)
    sheet.merge_cells("A1:F1")


def hide(book):
    book["耐震要素"].row_dimensions[5].hidden = True


ORDINARY = {
    "title and empty rows": (add_titles, []),
    "reordered columns": (reorder, []),
    "merged down": (merge_down, []),
    "number as text": (put("壁長", "１，８２０"), []),
    "date": (lambda book: setattr(setting(book, "安全限界"), "value", datetime.datetime(2026, 1, 20)), ["was_date"]),
    "hidden row": (hide, ["hidden_rows"]),
    "extra sheet": (lambda book: book.create_sheet("写真", 0).append(["=1/0"]), ["sheet_not_read"]),
    "scratch sheet with a table's other name": (
        lambda book: book.create_sheet("要素", 0).append([1]),
        ["sheet_not_read"],
    ),
    "second sheet of elements": (
        lambda book: setattr(book.copy_worksheet(book["耐震要素"]), "title", "耐震要素2"),
        ["table_not_read"],
    ),
    "unused sheet removed": (lambda book: book.remove(book["ゾーン"]), []),
}


@pytest.mark.parametrize(("change", "notes"), ORDINARY.values(), ids=ORDINARY)
def test_an_ordinary_edit_changes_nothing(path, change, notes):
    read = load_house(edited(path, change))
    assert read == CLEAN
    assert [item.code for item in read.origin.notes] == notes


def test_a_memo_column_is_kept(path):
    def add(book):
        book["耐震要素"]["AZ3"], book["耐震要素"]["AZ4"] = "メモ", "ひび割れあり"

    assert [item.memo for item in load_house(edited(path, add)).elements] == ["ひび割れあり", None, None]


def test_furigana(path):
    reading = '<t>土塗り壁</t><rPh sb="0" eb="4"><t>ツチヌリカベ</t></rPh>'
    assert load_house(patched(path, {"xl/sharedStrings.xml": ("<t>土塗り壁</t>", reading)})) == CLEAN


def test_a_formula_with_its_stored_value(path):
    assert load_house(patched(path, {ELEMENTS: ("<v>1820</v>", "<f>910*2</f><v>1820</v>")})) == CLEAN


def test_a_sheet_formatted_to_its_last_row(path):
    rows = "".join(f'<row r="{n}" s="1" customFormat="1"><c r="A{n}" s="1"/></row>' for n in range(7, 1_048_577))
    assert load_house(patched(path, {ELEMENTS: ("</sheetData>", f"{rows}</sheetData>")})) == CLEAN


def test_saved_again_by_libreoffice(libreoffice, tmp_path):
    machiya = load_house(TEMPLATES_DIR / "machiya.toml")
    save_house(machiya, tmp_path / "machiya.xlsx")
    assert load_house(libreoffice(tmp_path / "machiya.xlsx")) == machiya


def misspell_sheet(book):
    book["耐震要素"].title = "耐震要索"


def merge_count(book):
    put("数量", 2)(book)
    book["耐震要素"].merge_cells("G4:G5")


REFUSED = {
    "no stored value": (put("壁長", "=910*2"), "no_stored_value", "K4"),
    "error": (put("通り", "#REF!"), "error_cell", "E4"),
    "negative": (put("厚さ", -60, 5), "negative", "L5"),
    "metres": (put("壁長", 1.82), "out_of_range", "K4"),
    "empty": (put("壁長", None), "required", "K4"),
    "duplicate id": (put("ID", "Ｗ１", 6), "duplicate", "A6"),
    "no such storey": (put("階", "2階"), "no_such_storey", "C4"),
    "misspelt heading": (put("低減係数", "低減系数", 3), "unknown_heading", "H3"),
    "misspelt sheet": (misspell_sheet, "misspelt_sheet", ""),
    "misspelt setting": (
        lambda book: setattr(setting(book, "安全限界").offset(0, -1), "value", "安全限界変型角"),
        "unknown_key",
        None,
    ),
    "merged across": (lambda book: book["耐震要素"].merge_cells("K4:L4"), "merged_across", "L4"),
    "per cent twice": (
        lambda book: (put("低減係数", 0.8)(book), put("低減係数", "低減係数 (%)", 3)(book)),
        "percent_twice",
        "H4",
    ),
    "value beside its cell": (
        lambda book: setattr(setting(book, "損傷限界").offset(0, 1), "value", "1/200"),
        "beside_value",
        None,
    ),
    "merged amount": (merge_count, "merged_amount", "G5"),
    "newer": (lambda book: setattr(setting(book, "ファイル形式"), "value", 2), "newer_format", "B4"),
}


def refusal_of(path):
    with pytest.raises(InputError) as raised:
        load_house(path)
    (found,) = raised.value.problems
    return found


@pytest.mark.parametrize(("change", "code", "place"), REFUSED.values(), ids=REFUSED)
def test_a_doubtful_cell_is_refused_by_name(path, change, code, place):
    found = refusal_of(edited(path, change))
    assert (found.code, found.where.file) == (code, str(path))
    assert found.where.sheet
    assert place in (found.where.cell, None)


def test_a_formula_that_a_library_left_at_zero(path):
    assert refusal_of(patched(path, {ELEMENTS: ("<v>1820</v>", "<f>910*2</f><v>0</v>")})).code == "no_stored_value"


@pytest.mark.parametrize(
    ("name", "data", "code"),
    [
        ("a.xls", OLE_MARK + bytes(600), "old_workbook"),
        ("a.xlsx", OLE_MARK + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("a.xlsx", b"id,type\n", "damaged_workbook"),
        ("a.xlsx", b"", "empty_file"),
        ("a.pdf", b"%PDF", "suffix"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_no_workbook(tmp_path, name, data, code):
    (tmp_path / name).write_bytes(data)
    assert refusal_of(tmp_path / name).code == code


def test_a_workbook_of_something_else(tmp_path):
    xlsxwriter.Workbook(tmp_path / "a.xlsx").close()
    assert refusal_of(tmp_path / "a.xlsx").code == "no_sheet"


def test_too_many_rows(path):
    rows = "".join(f'<row r="{n}"><c r="A{n}"><v>1</v></c></row>' for n in range(7, MAX_ROWS + 200))
    assert refusal_of(patched(path, {ELEMENTS: ("</sheetData>", f"{rows}</sheetData>")})).code == "too_many_rows"


def test_too_large_unpacked(path):
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("padding", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(2**20))
    assert refusal_of(path).code == "too_large_unpacked"


def test_xml_entities_are_never_expanded(path):
    entity = ("<sst ", '<!DOCTYPE sst [<!ENTITY a "text">]><sst ')
    assert refusal_of(patched(path, {"xl/sharedStrings.xml": entity})).code == "damaged_workbook"


def test_the_blank_form(cli, tmp_path):
    cli("new", tmp_path / "blank.xlsx")
    book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
    sheet = book["耐震要素"]
    assert cell(book, "壁長", 3).value == "壁長 (mm)"
    assert sheet.freeze_panes == "B4"
    assert "横架材まで届かない壁" in cell(book, "種類", 2).value
    assert any("B4" in rule.sqref for rule in sheet.data_validations.dataValidation)
    assert setting(book, "安全限界").number_format == "@"
    curves = book["復元力特性"].column_dimensions.values()
    assert [column.number_format for column in curves if column.min <= 2 <= column.max] == ["@"]
    for table in House.sheets().values():
        assert all(help_cell.value for help_cell in book[table.ja][2]), table.ja

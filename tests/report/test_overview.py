"""建物概要, the signer, the record of damage and the references."""

import io
import re
import zipfile

import pytest
from openpyxl import load_workbook
from PIL import Image

from genkai import House, InputError, check, load_house, load_tables
from genkai.common.output.book import Book
from genkai.common.resources import TEMPLATES_DIR
from genkai.report import photographs
from genkai.report.sheets.base import Report
from genkai.report.sheets.damage import write_damage
from genkai.report.sheets.overview import WIDTHS, write_overview, write_signer
from genkai.report.sheets.references import References, write_references
from genkai.report.sheets.values import used_values, values_sheet, write_values
from tests.buildings import bay, building, column, floor, ring
from tests.houses import box

ORIENTATION, GPS = 0x0112, 0x8825


def printed(house, path, lang="ja"):
    """The rows of the three parts, without their empty cells."""
    book, result = Book("", lang), check(house if isinstance(house, House) else House(**house))
    page = book.page("front", WIDTHS)
    for write in (write_overview, write_signer, write_damage):
        write(page, result)
    return rows_of(book, path)


def rows_of(book, path):
    book.save(path / "r.xlsx")
    rows = load_workbook(path / "r.xlsx", data_only=True).active.iter_rows(values_only=True)
    return [[value for value in row if value is not None] for row in rows]


def test_empty_keys_leave_headings_with_blanks(tmp_path):
    rows = printed(box(), tmp_path)
    blanks = (["所在地"], ["建築年", "用途"], ["1階 床面積"], ["延べ面積"], ["調査日"], ["氏名"], ["資格", "登録番号"])
    assert all(row in rows for row in (*blanks, ["劣化・損傷の記録"], ["部材", "位置", "劣化の程度", "状況"]))


def test_the_keys_are_printed_as_text(tmp_path):
    stated = {"address": "=架空市", "built": 1907, "use": "住宅", "survey_date": "2026/12/1"}
    rows = printed(box() | {"overview": stated, "signer": {"licence": "二級", "registration": "012345"}}, tmp_path)
    assert ["所在地", "=架空市"] in rows and ["建築年", "1907年", "用途", "住宅"] in rows
    assert ["調査日", "2026年12月1日"] in rows and ["資格", "二級建築士", "登録番号", "012345"] in rows


def test_floor_areas_come_from_the_plan_without_voids_unless_given(tmp_path):
    content = building(*ring(), *ring(2), storeys=2, floors=[floor(corners="X1-Y1 X4-Y1 X4-Y3 X2-Y3 X2-Y2 X1-Y2")])
    rows = printed(content, tmp_path)
    assert ["1階 床面積", "5.46 × 3.64", 19.87] in rows
    assert ["2階 床面積", "5.46 × 3.64 − 1.82 × 1.82", 16.56] in rows
    assert next(row for row in rows if row[:1] == ["延べ面積"])[-1] == pytest.approx(36.43)
    content["storeys"][1]["floor_area_m2"] = "4坪"
    assert ["2階 床面積", "入力値", 13.22] in printed(content, tmp_path)


def test_the_record_lists_columns_bays_and_remarks_once(tmp_path):
    columns = [column("X1-Y1 X2-Y1", decay="partial", damage="柱脚に腐朽")]
    inner = bay("X2", "Y1 Y2", wall="mud", damage="ひび割れ")
    rows = printed(
        building(*ring(), inner, columns=columns, photos=[{"place": "小屋裏", "caption": "雨漏り"}]), tmp_path
    )
    first = rows.index(["部材", "位置", "劣化の程度", "状況"]) + 1
    assert rows[first:-1] == [
        ["柱", "1F/X1-Y1、1F/X2-Y1", "部分的な劣化", "柱脚に腐朽"],
        ["柱間", "1F/X2/Y1-Y2", "記録のみ（低減なし）", "ひび割れ"],
        ["小屋裏", "雨漏り"],
    ]


def test_a_typed_element_with_a_factor_is_in_the_record(tmp_path):
    rows = printed(load_house(TEMPLATES_DIR / "machiya.toml"), tmp_path)
    assert ["土塗り壁", "1Y-W6", "低減係数 0.8", "戸境壁（足元に劣化）"] in rows


def embedded(path):
    archive = zipfile.ZipFile(path / "r.xlsx")
    return [archive.read(name) for name in sorted(archive.namelist()) if "media/" in name]


def test_a_phone_photograph_is_upright_small_and_tells_no_position(toml_file, tmp_path):
    image, exif = Image.new("RGB", (4000, 3000), "blue"), Image.Exif()
    image.paste("red", (0, 0, 2000, 3000))
    exif[ORIENTATION], exif[GPS] = 6, {1: "N", 2: (35.0, 0.0, 0.0)}  # 6: the stored left edge is the top
    image.save(tmp_path / "p.jpg", exif=exif, progressive=True, comment="private")
    before = (tmp_path / "p.jpg").read_bytes()
    photos = [{"file": "p.jpg", "place": "床下", "caption": "蟻害"}, {"file": '"p.jpg"'}, {"file": "p.jpg"}]
    rows = printed(load_house(toml_file(box() | {"photos": photos})), tmp_path)
    assert ["写真 1　床下\n蟻害", "写真 2"] in rows and ["写真 3"] in rows
    (data,) = embedded(tmp_path)
    shown = Image.open(io.BytesIO(data))
    assert shown.size == (750, 1000) and shown.getpixel((375, 100))[0] > 200 > shown.getpixel((375, 900))[0]
    assert b"Exif" not in data and b"private" not in data and (tmp_path / "p.jpg").read_bytes() == before


@pytest.mark.parametrize(
    ("mode", "colour", "name", "grey"),
    [
        ("RGBA", (0, 0, 0, 0), "p.png", 255),
        ("I;16", 0x8000, "p.png", 128),
        ("CMYK", (0, 0, 0, 255), "p.jpg", 0),
        ("1", 1, "p.tif", 255),
        ("RGB", (60, 60, 60), "p.webp", 60),
    ],
)
def test_other_images_keep_their_look(tmp_path, mode, colour, name, grey):
    Image.new(mode, (30, 20), colour).save(tmp_path / name)
    (one,) = photographs.read_photographs(House(photos=[{"file": str(tmp_path / name)}]))
    assert Image.open(io.BytesIO(one.jpeg)).getpixel((5, 5)) == pytest.approx((grey,) * 3, abs=3)


def test_bad_photographs_name_their_cells_and_stop_only_the_report(cli, toml_file, tmp_path):
    Image.effect_noise((300, 300), 50).save(tmp_path / "cut.jpg")
    (tmp_path / "cut.jpg").write_bytes((tmp_path / "cut.jpg").read_bytes()[:5000])
    (tmp_path / "text.jpg").write_text("no image")
    (tmp_path / "phone.heic").write_bytes(b"\0\0\0\x18ftypheic")
    Image.new("1", (10_000, 9000)).save(tmp_path / "huge.png")
    names = ["none.jpg", ".", "cut.jpg", "text.jpg", "phone.heic", "huge.png"]
    path = tmp_path / "h.xlsx"
    cli("convert", toml_file(box() | {"photos": [{"file": name} for name in names]}), path)
    assert cli("check", path).status == 0
    result = cli("check", path, "--report", tmp_path / "r.xlsx")
    assert (result.status, result.out) == (2, "") and not (tmp_path / "r.xlsx").exists()
    with pytest.raises(InputError) as error:
        printed(load_house(path), tmp_path)
    codes = ["no_photo", "no_photo", "bad_photo", "bad_photo", "heic_photo", "huge_photo"]
    assert [item.code for item in error.value.problems] == codes
    assert re.findall(r"シート「写真」 セル (A\d+)", result.err) == [f"A{row}" for row in range(4, 10)]


def test_no_picture_replaces_a_photograph(cli, toml_file, tmp_path):
    cli("check", toml_file(box()), "--plot", tmp_path / "out")
    photo = min((tmp_path / "out").glob("*.png"))
    photo.write_bytes(b"the user's")
    result = cli("check", toml_file(box() | {"photos": [{"file": f"out/{photo.name}"}]}), "--plot", tmp_path / "out")
    assert result.status == 2 and photo.read_bytes() == b"the user's"


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_every_citation_has_its_publication_and_every_publication_is_cited(lang):
    tables, result = load_tables(), check(House(**box()))
    values = [value for table in tables for row in table for value in row.values()]
    references = References(result, lang, values)
    assert [row for row, _ in references.used] == list(tables["publications"])
    cited = [references.cite(row.label) for row in tables["sources"]]
    assert not [text for text in cited if re.search(r"\[\D", text)]
    # All that a diagnosis can use cites by number, but for rules of estimation and what has no known publication.
    of_others = ("bar", "foundation", "specimen")
    bare = {it.source for it in values if it.grade != "estimated" and not it.table.startswith(of_others)}
    unnumbered = {row.id for row in tables["sources"] if row.label in bare and "[" not in references.cite(row.label)}
    assert unnumbered == {"実務上の基準", "屋根工事業者の資料"}


def test_only_what_the_house_uses_is_listed(tmp_path):
    result, book = check(House(**box())), Book("", "ja")
    write_references(book.page("references", (100,)), References(result, "ja", used_values(result)))
    text = "\n".join(row[0] for row in rows_of(book, tmp_path) if row)
    assert "[1] 建築基準法施行令（昭和25年政令第338号）、第82条の5。" in text and "第1457号" in text
    assert "表3.1" in text and "学芸出版社、2019年" in text
    assert "第1454号" not in text and "日本建築防災協会" not in text  # no wind, and no decay


@pytest.mark.parametrize("lang", ["ja", "en"])
def test_the_townhouses_values_and_references_take_two_pages(tmp_path, lang):
    report = Report(check(load_house(TEMPLATES_DIR / "townhouse.toml")), lang)
    page = values_sheet(report)
    references = write_values(page, ()).references
    write_references(page, references)
    text = " ".join(str(value) for row in rows_of(report.book, tmp_path) for value in row)
    assert len(page.breaks) == 1 and not re.search(r"\w_\w|\.csv|--", text)
    cited = re.findall(r"\[(\d+)\]", text)
    assert all(cited.count(str(number)) > 1 for number in range(1, len(references.used) + 1))

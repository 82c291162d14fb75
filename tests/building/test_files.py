"""A building in a workbook, and through the commands."""

import re
from pathlib import Path

import openpyxl
import pytest
import tomli

from genkai import InputError, check, load_house
from genkai.common.files.writer import toml_text
from genkai.common.resources import TEMPLATES_DIR
from tests.buildings import ROOF, bay, building, column, ring

EXAMPLES = ("townhouse", "farmhouse")


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def fill(sheet, *rows):
    headings = {cell.value.split(" (")[0]: cell.column for cell in sheet[3]}
    for number, row in enumerate(rows, start=4):
        for heading, value in row.items():
            sheet.cell(number, headings[heading], value)


def settle(book, values):
    for label, value, _ in book["基本情報"].iter_rows(min_row=4):
        if str(label.value).split(" (")[0] in values:
            value.value = values[label.value.split(" (")[0]]


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("lang", ["ja", "en"])
def test_an_example_is_short_and_survives_a_workbook(cli, tmp_path, name, lang):
    cli("new", tmp_path / "house.xlsx", "--example", name, "--lang", lang)
    house, source = load_house(tmp_path / "house.xlsx"), load_house(TEMPLATES_DIR / f"{name}.toml")
    assert tomli.loads(toml_text(house)) == tomli.loads(toml_text(source))
    assert sum(len(getattr(house, table)) for table in house.sheets()) <= 70
    assert not house.elements and not house.loads and "made-up" in house.memo


def test_no_gables_is_not_the_usual_gables(cli, toml_file, tmp_path):
    cli("convert", toml_file(building(*ring(), roofs=[ROOF | {"gable_specs": []}])), tmp_path / "a.xlsx")
    cli("convert", tmp_path / "a.xlsx", tmp_path / "b.toml")
    assert load_house(tmp_path / "b.toml").roofs[0].gable_specs == ()


def test_a_newcomer_fills_the_few_sheets_of_the_blank(cli, tmp_path):
    def survey(book):
        shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
        assert shown == ["基本情報", "階", "柱間", "柱間の型", "柱", "床", "屋根"]
        settle(
            book, {"柱脚の形式": "土台", "地震地域係数 Z": 1, "地盤種別": "第1種", "柱の寸法": 120, "壁土の厚さ": 60}
        )
        settle(book, {"X通りの位置": "0、1間、2間、3間", "Y通りの位置": "0; 2P; 4P"})
        settle(book, {"基準風速 V0": "３２m/s", "地表面粗度区分": "Ⅲ", "柱頭・柱脚の接合": "(と)"})
        fill(book["階"], {"階": "1階", "階高": 3000})
        lines = [("Y1", "X1; X2; X3; X4"), ("Ｙ３", "Ｘ１、Ｘ２、Ｘ３、Ｘ４"), ("X1", "Y1,Y2,Y3"), ("X4", "Y3, Y2, Y1")]
        fill(book["柱間"], *({"階": 1, "通り": line, "柱の位置": stops, "構成": "土壁"} for line, stops in lines))
        fill(
            book["屋根"],
            {"階": 1, "範囲": "X1-Y1; (5460, 3640)", "形": "切妻", "勾配": "4寸", "軒の出": 0, "仕様": "桟瓦"},
        )

    cli("new", tmp_path / "house.xlsx")
    result = check(load_house(edited(tmp_path / "house.xlsx", survey)))
    walls, gables, roof = 10 * 1.82 * 3 * 0.96 / 2, 3.64 * 0.728 * 0.96, 5.46 * 3.64 * (0.64 * 1.16**0.5 + 0.2)
    assert result.weights.lumped_kn == pytest.approx([walls + gables + roof])
    assert result.verdict == "pass"


def test_bays_with_no_grid_are_not_passed_over(cli, tmp_path):
    cli("new", tmp_path / "house.xlsx", "--example", "townhouse")
    with pytest.raises(InputError) as raised:
        load_house(
            edited(tmp_path / "house.xlsx", lambda book: settle(book, {"X通りの位置": None, "Y通りの位置": None}))
        )
    assert [item.code for item in raised.value.problems] == ["no_grid"]


@pytest.mark.parametrize("title", ["柱", "屋根", "床", "柱間", "Roofs", "柱リスト"])
def test_a_stored_sheet_of_the_users_own_stays_theirs(cli, tmp_path, title):
    def add(book):
        sheet = book.create_sheet(title)
        for row in (["階", "位置", "樹種", "通り"], [1, "い一", "すぎ", "い"]):
            sheet.append(row)

    cli("new", tmp_path / "house.xlsx", "--example", "machiya")
    house = load_house(edited(tmp_path / "house.xlsx", add))
    assert [(note.code, note.severity) for note in house.origin.notes] == [("sheet_not_read", "note")]


def test_a_bad_plan_names_its_cell(cli, tmp_path):
    cli("new", tmp_path / "house.xlsx", "--example", "townhouse")
    result = cli("check", edited(tmp_path / "house.xlsx", lambda book: fill(book["柱間"], {"通り": "Y9"})))
    assert result.status == 2 and "シート「柱間」 セル B4" in result.err and "Y9" in result.err


@pytest.mark.parametrize(("name", "table"), [("townhouse", "bays"), ("survey", "grids"), ("foundation", "spans")])
def test_convert_tells_the_kinds_apart(cli, tmp_path, name, table):
    assert cli("convert", TEMPLATES_DIR / f"{name}.toml", tmp_path / "a.xlsx").status == 0
    assert cli("convert", tmp_path / "a.xlsx", tmp_path / "b.toml").status == 0
    assert table in tomli.loads((tmp_path / "b.toml").read_text(encoding="utf-8"))


def test_convert_reads_a_survey_that_has_only_roofs(cli, toml_file, tmp_path):
    roof = {"id": "R", "start_mm": [0, 0], "end_mm": [5000, 5000]}
    assert cli("convert", toml_file({"roofs": [roof]}), tmp_path / "a.xlsx").status == 0
    assert cli("convert", tmp_path / "a.xlsx", tmp_path / "b.toml").status == 0


def test_expand_names_what_rows_cannot_carry(cli, toml_file, tmp_path):
    source = toml_file(building(*ring(), bay("Y2", "X1 X2"), columns=[column("X2-Y2", decay="severe")], memo="mine"))
    result = cli("expand", source, tmp_path / "rows.toml", "--lang", "en")
    memo = load_house(tmp_path / "rows.toml").memo
    assert all("column_decayed" in text and "1F/X2-Y2" in text for text in (result.out, memo)) and memo.endswith("mine")
    assert cli("expand", source, tmp_path / "rows.toml").status == cli("expand", source, source, "--force").status == 2
    assert "rows already" in cli("expand", tmp_path / "rows.toml", tmp_path / "again.toml", "--lang", "en").err


def test_the_users_guide_can_be_followed_as_it_is_written(cli, tmp_path):
    guide = (Path(__file__).parents[2] / "README.ja.md").read_text(encoding="utf-8")
    steps = re.findall(r"\*\*\d\. (\w+)\*\*.*?\n\n((?:\|[^\n]*\n)+)", guide.split("**7.")[0], re.DOTALL)

    def follow(book):
        settle(book, {"柱脚の形式": "土台", "地震地域係数 Z": 1.0, "地盤種別": "第1種"})
        for title, table in steps:
            headings, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines())
            if title == "基本情報":
                settle(book, dict(rows))
            else:
                fill(book[title], *(dict(zip(headings, row, strict=True)) for row in rows))

    cli("new", tmp_path / "house.xlsx")
    assert len(steps) == 6
    assert check(load_house(edited(tmp_path / "house.xlsx", follow))).verdict == "pass"


@pytest.mark.parametrize("name", ["building.toml", "building.xlsx"])
def test_a_stored_building_opens_whole(name):
    frozen = Path(__file__).parents[1] / "frozen" / "format1"
    stored = tomli.loads((frozen / "building.toml").read_text(encoding="utf-8"))
    assert tomli.loads(toml_text(load_house(frozen / name))) == stored
    assert len(check(load_house(frozen / name)).zones) == 2


def test_a_finding_names_its_bay_and_its_cell(cli, tmp_path):
    cli("new", tmp_path / "house.xlsx", "--example", "farmhouse")
    result = check(load_house(edited(tmp_path / "house.xlsx", lambda book: fill(book["柱"], {"劣化": "著しい劣化"}))))
    words = {item.code: item.text("ja") for item in result.findings}
    assert "1F/は-三" in words["column_decayed"] and "シート「柱」 4行目" in words["column_decayed"]
    assert "1F/ろ-五/rails-Y" in words["smaller_row_used"] and "シート「柱間の型」" in words["smaller_row_used"]


def test_the_foundation_gets_the_bracing_walls(cli, toml_file, tmp_path):
    house = building(bay("Y1", "X1 X2 X3 X4", fills=["open", "mud", "open"]), *ring()[1:])
    assert cli("takedown", toml_file(house), "--export", tmp_path / "sill.csv").status == 0
    span = {"line": "Y1", "length_mm": 1820, "width_mm": 150, "depth_mm": 640}
    beams = {"csv": {"sill_forces": "sill.csv"}, "lines": [{"id": "Y1", "start_mm": [0, 0], "end_mm": [5460, 0]}]}
    result = cli("foundation", toml_file(beams | {"spans": [span] * 3}, "beams.toml"), "--json").json
    force = 0.5 * 86 * 1.82 * 0.06 * 3 / 1.82  # y·Q·H/L, with τ = 86 kN/m² at 1/120
    ends = [(end["wall"], end["node"], end["force_kn"]) for end in result["lines"][0]["wall_ends"]]
    assert ends == [("1F/Y1/X2-X3", node, pytest.approx(force)) for node in "BC"]
    assert "1F/Y3/X1-X2" in next(item["message"] for item in result["findings"] if item["code"] == "bracing_on_no_beam")


def test_every_command_takes_a_building(cli, tmp_path):
    house = TEMPLATES_DIR / "farmhouse.toml"
    checked = cli("check", house, "--json", "--report", tmp_path / "report.xlsx").json
    assert cli("sensitivity", house, "--samples", 20, "--json").json["margin"] == checked["margin"]
    forces = cli("takedown", house, "--json", "--report", tmp_path / "forces.xlsx").json
    assert forces["at_ground"]["dead_kn"] + forces["at_ground"]["seismic_live_kn"] == pytest.approx(
        checked["total_weight_kn"]
    )
    assert "1F/は-三" in cli("takedown", house, "--member", "1F/は-三").out

"""What Excel shows and a cell's value lacks: strikes, number formats, rows of units, and totals."""

import openpyxl
import pytest
from openpyxl.styles import Font

from genkai import InputError, check, load_house, load_tables
from genkai.companions.garden.model import load_survey
from tests.common.files.books import RAISED, STRUCK, TSUBO, Cell, G, rewrite, sheets, shown, struck, wall, write


@pytest.fixture
def read(tmp_path):
    return lambda content, then=None, **options: load_house(write(tmp_path / "h.xlsx", content, then, **options))


def warned(document):
    for note in document.origin.notes:
        assert note.text("ja") != note.text("en")
    return [(note.code, note.values["where"].cell) for note in document.origin.notes if note.severity == "warning"]


def ids(rows):
    return "".join(row.id for row in rows)


@pytest.mark.parametrize(
    "row",
    [
        struck(*wall("C")),
        [*struck("C"), *wall("C")[1:]],
        ["C", *struck(*wall("C")[1:])],
        [[Cell("C", STRUCK), Cell("1", STRUCK | {"bold": True})], *wall("C")[1:]],
        struck("A", "no type", 9, "Z"),
    ],
)
def test_a_struck_row_is_left_out(read, row):
    house = read(sheets(耐震要素=[row]))
    assert ids(house.elements) == "ABN"
    assert [code for code, _ in warned(house)] == ["struck_rows"]
    assert "struck_rows" in {item.code for item in check(house).findings if item.is_open}


def test_a_row_struck_by_the_rows_style(tmp_path):
    book = openpyxl.load_workbook(write(tmp_path / "h.xlsx", sheets(耐震要素=[wall("C")])))
    book["耐震要素"].row_dimensions[5].font = Font(strike=True)
    book["耐震要素"]["A2"].font = Font(strike=False)
    book.save(tmp_path / "h.xlsx")
    house = load_house(tmp_path / "h.xlsx")
    assert (ids(house.elements), warned(house)) == ("ABN", [("struck_rows", "A5")])


def rule(area, **keys):
    return lambda book, sheet: sheet("耐震要素").conditional_format(area, keys | {"format": book.add_format(STRUCK)})


@pytest.mark.parametrize(
    "then",
    [
        *(
            rule("A2:K99", type="formula", criteria=formula)
            for formula in (
                '=$K2="撤去"',
                '=$K2<>""',
                '=OR($K2="削除",AND($K2="撤去",$E2>=1))',
                '=ISNUMBER(SEARCH("撤",$K2))',
                '=COUNTIF($K2,"*撤去*")>0',
                "=NOT(ISBLANK($K2))",
                "=$K2=$K$5",
            )
        ),
        rule("A2:A9", type="cell", criteria="==", value='"c"'),
        rule("A2:A9", type="text", criteria="containing", value="C"),
    ],
)
def test_a_row_struck_by_a_conditional_format(read, then):
    house = read(sheets(耐震要素=[wall("C", memo="撤去")]), then)
    assert (ids(house.elements), warned(house)) == ("ABN", [("struck_rows", "A5")])


def test_a_rule_that_strikes_nothing_is_silent_and_one_not_understood_is_told(read):
    assert warned(read(sheets(), rule("A2:K99", type="formula", criteria='=$K2="撤去"'))) == []
    house = read(sheets(), rule("A2:K99", type="formula", criteria="=MATCH($A2,$Z:$Z,0)"))
    assert (ids(house.elements), warned(house)) == ("ABN", [("strike_rule", "")])


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize(
    ("address", "runs", "code"),
    [
        ("E2", [Cell("3", STRUCK), Cell("2")], "struck_text"),
        ("G2", [Cell("75", STRUCK), Cell("→60")], "struck_text"),
        ("D2", [Cell("X"), Cell("Y", STRUCK)], "struck_text"),
        ("E2", [Cell("2"), Cell("1", RAISED)], "raised_text"),
        ("B2", [Cell("土壁"), Cell("※1)", RAISED)], "raised_text"),
        ("F2", [Cell("18", {"bold": True}), Cell("20")], None),
    ],
)
def test_struck_and_raised_characters(read, address, runs, code, inline):
    house = read(sheets(**{f"耐震要素_{address}": runs}), constant_memory=inline)
    assert house.elements == read(sheets()).elements
    assert warned(house) == ([(code, address)] if code else [])


def test_the_raised_two_of_a_unit_is_no_footnote(read):
    house = read(
        sheets(荷重_E1=[Cell("面積 (m"), Cell("2", RAISED), Cell(")")], 荷重_E2=[Cell("50m"), Cell("2", RAISED)])
    )
    assert (house.loads[0].area_m2, warned(house)) == (50, [])


def test_a_struck_value_is_an_empty_cell_and_a_memo_stays(read):
    house = read(sheets(耐震要素_J2=Cell(1.5, STRUCK), 耐震要素_K3=Cell("old", STRUCK)))
    assert (house.elements[0].factor, house.elements[1].memo, warned(house)) == (1, "old", [("struck_cell", "J2")])


def test_a_struck_column_and_a_struck_setting(read):
    content = sheets(
        耐震要素_E1=Cell("数量", STRUCK), 基本情報=[struck("地盤種別", 1), ["モジュール 1P", *struck(985)]]
    )
    house = read(content)
    assert (house.elements[0].count, house.site.soil_class, house.module_mm) == (1, 2, 910)
    assert {code for code, _ in warned(house)} == {"struck_rows", "struck_cell", "struck_column"}


def test_what_the_house_cannot_do_without_is_kept_and_the_rest_left_out(read):
    content = sheets(耐震要素=[struck(*wall("C"))], 耐震要素_G2=Cell(60, STRUCK))
    content["階"][1] = struck(1, 2800)
    house = read(content)
    assert (ids(house.elements), house.elements[0].thickness_mm, house.storeys[0].height_mm) == ("ABN", 60, 2800)
    assert sorted(warned(house)) == [("rows_kept", "A2"), ("rows_kept", "G2"), ("struck_rows", "A5")]


@pytest.mark.parametrize(
    "cells",
    [
        {"基本情報_B3": Cell(1, STRUCK)},
        {"耐震要素_G2": 40, "耐震要素_J2": Cell(0.5, STRUCK)},
        {"荷重_A2": "合計", "荷重_A3": Cell("T", STRUCK)},
        {"階_A1": Cell("階", STRUCK), "階_B1": Cell("階高", STRUCK)},
    ],
)
def test_what_only_the_calculation_needs_is_kept_too(cli, tmp_path, cells):
    result = cli("check", write(tmp_path / "h.xlsx", sheets(**cells)), "--json").json
    assert "rows_kept" in {item["code"] for item in result["findings"] if item["severity"] == "warning"}


def test_a_struck_curve_stays_while_an_element_names_it(read):
    curves = [["名称", "変形角", "せん断力"], struck("K", "1/120", 2), struck("K", "1/15", 4)]
    assert read(sheets(任意曲線=curves)).curves == ()
    house = read(sheets(任意曲線=curves, 耐震要素=[["C", "任意曲線", 1, "X", 1, None, None, None, "K"]]))
    assert (house.curves[0].shears_kn, warned(house)) == ((2, 4), [("rows_kept", "A2")])


def test_a_file_that_opens_only_as_stored_says_so(read):
    house = read(sheets(耐震要素_G2=[Cell("6"), Cell("0", STRUCK)]))
    assert (house.elements[0].thickness_mm, warned(house)) == (60, [("read_as_stored", "G2")])


def test_a_refusal_says_that_the_missing_value_is_struck(read):
    with pytest.raises(InputError) as caught:
        read(sheets(耐震要素_G2=Cell("?", STRUCK)))
    assert [(item.code, item.where.cell) for item in caught.value.problems] == [
        ("required", "G2"),
        ("struck_is_empty", "G2"),
    ]


@pytest.mark.parametrize(
    ("address", "cell", "key", "value"),
    [
        ("E2", shown(20, '0"坪"'), "area_m2", 20 * TSUBO),
        ("E2", shown(20.25, "0\\ \\坪;[Red]\\-0"), "area_m2", 20.25 * TSUBO),
        ("E2", shown(20, 'General"（坪）"'), "area_m2", 20 * TSUBO),
        ("E2", shown("20", '@"坪"'), "area_m2", 20 * TSUBO),
        ("E2", shown(12, "#,##0帖_ "), "area_m2", 12 * 0.91 * 1.82),
        ("E2", shown(50, '0.00"㎡"'), "area_m2", 50),
        ("E2", shown(50, '_ * #,##0_ ;_ * \\-#,##0_ ;_ * "-"_ ;_ @_ '), "area_m2", 50),
        ("E2", shown(50.5, "#\\ ?/?"), "area_m2", 50.5),
        ("D2", shown(90, '0" kg/m²"'), "unit_weight_n_m2", 90 * G),
        ("F2", shown(1.5, '0.0"寸"'), "slope", 0.15),
        ("F2", shown(4, '0"/10"'), "slope", 0.4),
        ("F2", shown(0.4, "0%"), "slope", 0.4),
        ("G3", shown(3, '0"t"'), "weight_kn", 3 * G),
        ("G3", shown(1500, '0.0,"kN"'), "weight_kn", 1.5),
        ("G3", shown(800, '[>=1000]0.0,"t";0"kg"'), "weight_kn", 0.8 * G),
    ],
)
def test_units_in_a_number_format(read, address, cell, key, value):
    house = read(sheets(**{f"荷重_{address}": cell}))
    assert getattr(house.loads[int(address[1]) - 2], key) == pytest.approx(value)
    assert warned(house) == []


def test_other_words_in_a_number_format(read):
    cells = {"A2": shown(1, '"W"0'), "C2": shown(1, '0"階"'), "E2": shown(2, '0"枚"'), "F2": shown(2, '0"P"')}
    cells |= {"G2": shown(60, '"t="0'), "H4": shown(120, '0"角"')}
    content = sheets(**{f"耐震要素_{at}": cell for at, cell in cells.items()})
    content["基本情報"].append(["安全限界変形角", shown(30, '"1/"0')])
    house = read(content)
    assert house.elements[0] == read(sheets()).elements[0].model_copy(update={"id": "1"})
    assert (house.criteria.safety_drift, house.elements[2].column_width_mm) == (1 / 30, 120)


@pytest.mark.parametrize("number_format", ['0"俵"', '0"kN"', ";;;", 56])
def test_a_format_that_cannot_be_followed_is_a_warning(read, number_format):
    house = read(sheets(荷重_E2=shown(50, number_format)))
    assert (house.loads[0].area_m2, warned(house)) == (50, [("shown_not_read", "E2")])


def with_units(row, at, heading="面積"):
    content = sheets(荷重_E2=20, 荷重_E1=heading)
    content["荷重"].insert(at, row)
    return content


@pytest.mark.parametrize("at", [0, 1])
@pytest.mark.parametrize(
    "row",
    [
        [None] * 4 + ["(坪)"],
        [None] * 4 + ["【坪】"],
        [None] * 4 + ["（単位：坪）"],
        ["単位", "-", "－", "N/㎡", "坪", None, "[kN]"],
    ],
)
def test_a_row_of_units(read, row, at):
    house = read(with_units(row, at))
    assert (ids(house.loads), warned(house)) == ("RT", [])
    assert house.loads[0].area_m2 == pytest.approx(20 * TSUBO)


def test_a_row_of_dashes_is_passed_over(read):
    assert ids(read(with_units([None, "-", "－", "-"], 1)).loads) == "RT"


def test_a_row_of_units_under_merged_headings(read):
    content = with_units([None] * 4 + ["坪"], 1)
    house = read(content, lambda book, sheet: sheet("荷重").merge_range("A1:A2", "ID"))
    assert house.loads[0].area_m2 == pytest.approx(20 * TSUBO)


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (sheets(荷重_E1="面積 (m²)", 荷重_E2=shown(20, '0"坪"')), [("unit_over_heading", "E2")]),
        (sheets(荷重_E1="area_m2", 荷重_E2=shown(20, '0"坪"')), [("unit_over_heading", "E2")]),
        (with_units([None] * 4 + ["(坪)"], 0, "面積 (m²)"), [("unit_over_heading", "E3")]),
        (with_units(["荷重の一覧（単位：坪）"], 0), [("unit_in_caption", "A1")]),
        *((sheets(荷重_E1=heading, 荷重_E2=20), []) for heading in ("面積【坪】", "面積 坪", "面積/坪", "面積\n(坪)")),
        (sheets(荷重_E2="20坪"), []),
    ],
)
def test_other_places_of_a_unit(read, content, told):
    house = read(content)
    assert (house.loads[0].area_m2, warned(house)) == (pytest.approx(20 * TSUBO), told)


def test_a_column_of_units_and_a_unit_beside_a_setting(read):
    content = sheets(荷重_H1="単位", 荷重_H3="t", 基本情報=[["モジュール 1P", 98.5, "cm"]])
    house = read(content)
    assert (house.loads[1].weight_kn, house.module_mm) == pytest.approx((8 * G, 985))


def test_a_unit_that_is_not_converted_is_a_warning_above_a_heading(read):
    house = read(with_units([None] * 4 + ["(畝)"], 0))
    assert (house.loads[0].area_m2, warned(house)) == (20, [("shown_not_read", "E3")])
    assert warned(read(with_units([None] * 4 + ["(任意)"], 0))) == []


@pytest.mark.parametrize(
    "name",
    [
        *[
            "合計",
            "小計",
            "計",
            "総計",
            "合　計",
            "【合計】",
            "小計1",
            "1階 計",
            "X方向小計",
            "小計（Y）",
            "土壁合計",
            "Σ",
        ],
        *["Total", "Sub-total", "SUM", "平均", "平均値", "最大値", "Max", "記入例", "Ave.", "壁量合計"],
    ],
)
def test_a_total_is_left_out(read, name):
    house = read(sheets(耐震要素=[wall(name, count=4)]))
    assert (ids(house.elements), warned(house)) == ("ABN", [("total_rows", "A5")])


@pytest.mark.parametrize(
    "row", [[None, None, "合計", None, 50, None, 8], [None] * 6 + ["=SUM(G2:G3)"], ["合計", None, None, None, "#REF!"]]
)
def test_a_total_with_no_name(read, row):
    house = read(sheets(荷重=[row]))
    assert (ids(house.loads), [code for code, _ in warned(house)]) == ("RT", ["total_rows"])


@pytest.mark.parametrize("name", ["時計", "設計", "SD", "K", "計1", "MAXI"])
def test_a_name_like_a_total_counts(read, name):
    house = read(sheets(耐震要素=[wall(name, memo="合計")]))
    assert (len(house.elements), warned(house)) == (4, [])


def test_a_row_that_may_be_a_total_counts_with_a_warning(read):
    def sums(book, sheet):
        sheet("荷重").write_formula("G5", "=SUM(G2:G4)", None, 10)
        sheet("荷重").write_formula("E6", "=SUM(E2:E3)", None, 50)

    rows = [["床合計", 1, "床", None, None, None, 2], ["全部", 1, "天井"], ["小屋", 1, "小屋組", 200, None, "4/10"]]
    house = read(sheets(荷重=rows), sums)
    assert (len(house.loads), warned(house)) == (5, [("maybe_total", "A4"), ("maybe_total", "G5")])


def test_a_curve_may_be_called_mean(read):
    curves = [["名称", "変形角", "せん断力"], ["平均", "1/120", 2], ["平均", "1/15", 4]]
    house = read(sheets(任意曲線=curves, 耐震要素=[["C", "任意曲線", 1, "X", 1, None, None, None, "平均"]]))
    assert (ids(house.elements), house.curves[0].name, warned(house)) == ("ABNC", "平均", [])


def test_a_survey_is_read_alike(tmp_path):
    items = [
        ["温度計", "R", 900, 900, shown(80, '0"kg"')],
        struck("鉢", "R", 900, 900, 200),
        ["平均", "R", 900, 900, 490],
    ]
    content = {
        "基本情報": [["項目", "値"], ["調査名", "made up"]],
        "屋上": [["ID", "始点 X", "始点 Y", "終点 X", "終点 Y"], [None, *["(m)"] * 4], ["R", 0, 0, 3.6, 3.6]],
        "グリッド": [["屋上", "始点 X", "始点 Y", "終点 X", "終点 Y", "床版の方向"], ["R", 0, 0, 3600, 3600, "X"]],
        "積載物": [["名称", "屋上", "位置 X", "位置 Y", "重量"], *items],
    }
    survey = load_survey(write(tmp_path / "s.xlsx", content))
    assert [item.weight_n for item in survey.items] == pytest.approx([80 * G])
    assert warned(survey) == [("struck_rows", "A3"), ("total_rows", "A4")]


def test_a_design_table_is_read_alike(tmp_path):
    (tmp_path / "unit_frames.csv").write_text("id,base_length_mm\n,(m)\ngypsum,1.82\n合計,1.82\n", encoding="utf-8")
    tables = load_tables(tmp_path)
    assert tables["unit_frames"]["gypsum"]["base_length_mm"] == 1820
    assert [note.code for note in tables.notes if note.severity == "warning"] == ["unit_over_heading", "total_rows"]


@pytest.mark.parametrize("number_format", [*range(27, 32), *range(34, 37), *range(50, 59)])
def test_japanese_date_formats(tmp_path, number_format):
    path = write(tmp_path / "h.xlsx", sheets(基本情報=[["損傷限界変形角", shown(21916, 14)]], 荷重_F2=shown(46122, 14)))
    house = load_house(rewrite(path, {'numFmtId="14"': f'numFmtId="{number_format}"'}))
    assert (house.criteria.damage_drift, house.loads[0].slope) == (1 / 60, 0.4)  # January 1960, and 10 April
    assert [note.code for note in house.origin.notes] == ["was_date"] * 2


OLD, NEW = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"


@pytest.mark.parametrize(
    ("changes", "without"),
    [
        (
            {
                f"{OLD}spreadsheetml/2006/main": f"{NEW}spreadsheetml/main",
                f"{OLD}officeDocument/2006/relationships": f"{NEW}officeDocument/relationships",
            },
            (),
        ),
        ({'<fill><patternFill patternType="none"/></fill>': "<fill/>"}, ()),
        ({'<family val="2"/>': '<family val="34"/>', '<color theme="1"/>': '<color rgb="0"/>'}, ()),
        (
            {
                "<xf ": '<xf xxid="1" ',
                "<workbookView ": '<workbookView unknown="1" ',
                "<sheetView ": '<sheetView a="1" ',
            },
            (),
        ),
        ({'Target="worksheets/': 'Target="/xl/Worksheets/'}, ()),
        ({}, ("xl/styles.xml",)),
    ],
)
def test_valid_workbooks_that_openpyxl_refuses(read, tmp_path, changes, without):
    clean = read(sheets())
    assert load_house(rewrite(tmp_path / "h.xlsx", changes, without)) == clean


def test_a_sheet_with_a_dtd_is_refused(tmp_path):
    path = rewrite(write(tmp_path / "h.xlsx", sheets()), {"<worksheet ": '<!DOCTYPE a [<!ENTITY b "c">]><worksheet '})
    with pytest.raises(InputError) as caught:
        load_house(path)
    assert caught.value.problems[0].code == "damaged_workbook"


def test_marks_survive_libreoffice(tmp_path, libreoffice):
    content = sheets(
        耐震要素=[struck(*wall("C")), wall("D", memo="撤去")],
        耐震要素_E2=[Cell("3", STRUCK), Cell("2")],
        荷重_E2=shown(20, '0"坪"'),
    )
    house = load_house(
        libreoffice(write(tmp_path / "h.xlsx", content, rule("A2:K9", type="formula", criteria='=$K2="撤去"')))
    )
    assert (ids(house.elements), house.elements[0].count) == ("ABN", 2)
    assert house.loads[0].area_m2 == pytest.approx(20 * TSUBO)

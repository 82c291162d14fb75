"""How the trade writes things, and what is offered when it cannot be read."""

import pytest

from genkai import InputError, check, load_house, load_tables, save_house
from genkai.common.errors import CellError
from genkai.common.files.schema import columns_of
from genkai.common.files.spelling import spellings, suggestion
from genkai.companions.foundation.bars import MAIN_BARS, STIRRUPS, bars_text
from genkai.companions.foundation.beam_rows import Span
from genkai.companions.foundation.schema import Materials
from tests.common.files.books import TSUBO, G, sheets, write


@pytest.fixture
def read(tmp_path):
    return lambda **changes: load_house(write(tmp_path / "h.xlsx", sheets(**changes)))


def refusal(read, **changes):
    with pytest.raises(InputError) as caught:
        read(**changes)
    assert len(caught.value.problems) == 1 and caught.value.problems[0].where.cell
    assert "alone" not in caught.value.text("en")
    return caught.value.problems[0].message.text("ja")


@pytest.mark.parametrize(
    ("address", "key", "value", "forms", "note"),
    [
        ("H4", "column_width_mm", 120, ["120角", "120×120", "１２０ｘ１２０", "□120", "12×12cm", "120mm角"], None),
        ("H4", "column_width_mm", 4000 / 33, ["4寸", "4寸角", "四寸角"], "old_unit"),
        ("G2", "thickness_mm", 60, ["t=60", "t60", "ｔ＝６０", "60t", "厚60", "60mm厚", "t=6cm"], None),
        ("F2", "length_mm", 1820, ["L=1820", "W1820", "L=2P"], None),
        ("F2", "length_mm", 2730, ["1間半", "一間半", "1.5間"], "old_unit"),
        ("F2", "length_mm", 910, ["半間"], "old_unit"),
        ("F2", "length_mm", 60000 / 33, ["6尺", "六尺"], "old_unit"),
    ],
)
def test_sizes(read, address, key, value, forms, note):
    for form in forms:
        house = read(**{f"耐震要素_{address}": form})
        assert house.elements[int(address[1]) - 2].get(key) == pytest.approx(value), form
        assert [item.code for item in house.origin.notes] == ([note] if note else [])


@pytest.mark.parametrize(
    ("address", "form", "key", "value", "note"),
    [
        ("D2", "0.1t/㎡", "unit_weight_n_m2", 100 * G, None),
        ("D2", "300kg/坪", "unit_weight_n_m2", 300 * G / TSUBO, "tsubo"),
        ("E2", "20坪", "area_m2", 20 * TSUBO, "tsubo"),
        ("E2", "40帖", "area_m2", 40 * 0.985 * 1.97, "mats"),
        ("E2", "4.5畳", "area_m2", 4.5 * 0.985 * 1.97, "mats"),
        ("G3", "2トン", "weight_kn", 2 * G, None),
    ],
)
def test_areas_and_weights(read, address, form, key, value, note):
    house = read(**{f"荷重_{address}": form}, 基本情報=[["モジュール 1P", 985]])
    assert getattr(house.loads[int(address[1]) - 2], key) == pytest.approx(value)
    assert [f"{value:.5g}" in item.text("en") and item.code for item in house.origin.notes] == ([note] if note else [])


def test_old_units_in_a_heading(read):
    house = read(耐震要素_F1="壁長 (尺)", 耐震要素_F2=6, 耐震要素_F3=3)
    assert [row.length_mm for row in house.elements[:2]] == pytest.approx([60000 / 33, 30000 / 33])


@pytest.mark.parametrize("slope", [1.5, 1.2, "1.2"])
def test_a_bare_steep_slope_is_a_warning_that_saving_settles(read, tmp_path, slope):
    house = read(荷重_F2=slope)
    assert [(item.code, item.severity) for item in house.origin.notes] == [("bare_slope", "warning")]
    save_house(read(荷重_F2="50°"), tmp_path / "h.toml")
    assert load_house(tmp_path / "h.toml").origin.notes == ()


@pytest.mark.parametrize(("ridge", "directions"), [("X", "XYY"), ("Y方向", "YXX")])
def test_directions_by_the_ridge(read, ridge, directions):
    house = read(耐震要素_D2="桁行", 耐震要素_D3="梁間方向", 耐震要素_D4="張り間", 基本情報=[["桁行方向", ridge]])
    assert "".join(row.direction for row in house.elements) == directions


def test_every_name_of_a_unit_frame_is_a_type(read):
    for frame in load_tables()["unit_frames"]:
        twin = read(耐震要素_B2="任意曲線", 耐震要素_G2=None, 耐震要素_I2=frame.label.ja).elements
        for name in (frame.id, frame.label.ja, frame.label.en, *(frame.get("aliases") or ())):
            assert read(耐震要素_B2=name, 耐震要素_G2=None).elements == twin
    assert check(read(耐震要素_B2="板壁", 耐震要素_G2=None)).elements[0].element.curve == "落とし込み板壁"


@pytest.mark.parametrize(
    ("cells", "offered", "not_offered"),
    [
        ({"B2": "構造用合板"}, ["大壁", "真壁"], "誤り"),
        ({"B2": "片筋交い"}, ["たすき筋かい", "指定の復元力特性"], "誤り"),
        ({"B4": "通し柱"}, ["傾斜復元力", "長ほぞ", "小壁"], "通し貫"),
        ({"B2": "大壁"}, ["構造用合板（大壁）", "限り"], "小壁"),
        ({"B2": "貫壁"}, ["土塗り壁", "落とし込み板壁", "指定の復元力特性"], "誤り"),
        ({"B2": "土塗り璧"}, ["「土塗り壁」の誤り"], "小壁"),
        ({"B2": "面格子", "G2": None, "I2": "モルタル"}, ["復元力特性の名称"], "誤り"),
        ({"D2": "XY"}, ["1 行ずつ"], "誤り"),
        ({"D2": "X・Y両方向"}, ["1 行ずつ"], "誤り"),
        ({"D2": "桁行"}, ["桁行方向"], "誤り"),
        ({"C2": "4階"}, ["1階、2階、3階"], "誤り"),
        ({"H4": "120×150"}, ["正方形"], "数値だけ"),
        ({"H4": "φ150"}, ["丸"], "数値だけ"),
        ({"F2": "6ft"}, ["換算", "mm"], "数値だけ"),
        ({"F2": "120角"}, ["換算"], "数値だけ"),
        ({"F2": "t=120"}, ["換算"], "数値だけ"),
        ({"J2": "8割"}, ["換算"], "数値だけ"),
    ],
)
def test_refusals_offer_what_is_right(read, cells, offered, not_offered):
    text = refusal(read, **{f"耐震要素_{at}": value for at, value in cells.items()})
    assert [word for word in offered if word not in text] == []
    assert not_offered not in text


def test_a_list_of_choices_is_whole_or_says_how_many_are_left():
    names = [f"name {n}" for n in range(250)]
    assert suggestion("?", spellings(*names[:90])).values["names"] == names[:90]
    assert "50 more" in suggestion("?", spellings(*names)).text("en")


@pytest.mark.parametrize(
    ("typed", "known"),
    [("壁高", "壁長"), ("SD490", "SD390"), ("床梁", "床"), ("板壁", "小壁"), ("片筋かい", "たすき筋かい")],
)
def test_another_thing_is_no_slip(typed, known):
    assert suggestion(typed, spellings(known)).key == "input.one_of"


def test_a_narrower_name_is_offered_with_care():
    assert suggestion("筋かい", spellings("たすき筋かい")).key == "input.only_narrower"


def test_concrete_and_bars():
    concrete = columns_of(Materials)["concrete_n_mm2"].kind
    assert {concrete.read(form) for form in ("Fc21", "FC-21", "Ｆｃ＝２１", "Fc=21N/mm2")} == {21}
    assert concrete.read("Fc210kg/cm²") == pytest.approx(2.1 * G)
    span = Span.columns()
    assert [span[key].kind.read(form) for key, form in (("width_mm", "b=150"), ("depth_mm", "D500"))] == [150, 500]
    assert {str(STIRRUPS.read(form)) for form in ("D10-200@", "D10 200@", "D10-@200", "D10@200ピッチ")} == {"1-D10@200"}
    assert {bars_text(MAIN_BARS.read(form)) for form in ("D13×2", "D13-2本", "D13 2本")} == {"2-D13"}
    for kind, form in ((STIRRUPS, "D10200@"), (STIRRUPS, "D10-200"), (MAIN_BARS, "D13-200"), (concrete, "Fc210")):
        with pytest.raises(CellError):
            kind.read(form)

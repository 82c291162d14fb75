"""One cell, in every form that offices type it."""

import datetime
import unicodedata

import pytest

from genkai.common.errors import CellError
from genkai.common.files.angles import Drift, Slope
from genkai.common.files.kinds import DIRECTION, FLAG, NAME, TEXT, Count, Number
from genkai.common.files.lists import POINT, Many, Outline, Shares
from genkai.house.columns import HEIGHT, LEVEL, STOREY_WEIGHT
from genkai.house.conditions import SOIL_CLASSES
from genkai.house.elements import TYPES

LENGTH, RATIO, LIMIT = Number("mm", -5000, 5000), Number("", 0, 1), Drift(1 / 480, 1 / 10)


@pytest.mark.parametrize(
    ("kind", "expected", "forms"),
    [
        (
            LENGTH,
            1820,
            [
                1820,
                "1820",
                " 1,820　",
                "１，８２０",
                "1820 ㎜",
                "1.82m",
                "１．８２ｍ",
                "182 cm",
                "2P",
                "２ｐ",
                "1.82E+03",
                "\u200b1820",
            ],
        ),
        (LENGTH, -910, ["−910", "－９１０", "▲910"]),
        (RATIO, 0.8, [0.8, "80%", "８０％", ".8"]),
        (Number("m²", 0, 99), 60, ["60㎡", "60 m2", "60 m²"]),
        (Number("N/m²", 0, 9999), 980.665, ["100 kg/㎡", "0.980665 kN/m2"]),
        (STOREY_WEIGHT, 130, ["130kN", "130,000 N", "130 KN"]),
        (Count(0, 99), 4, [4.0, "４", "4本", "4 か所"]),
        (
            LIMIT,
            1 / 20,
            ["1/20", "１／２０", "1 / 20 rad", "R=1/20", 0.05, "5%", "20分の1", "1月20日", "20-Jan", "Jan-20"],
        ),
        (
            LIMIT,
            1 / 20,
            [datetime.datetime(2026, 1, 20), datetime.date(2026, 1, 20), "2026/1/20", "2026-01-20 00:00:00"],
        ),
        (LIMIT, 1 / 60, [datetime.datetime(1960, 1, 1), "Jan-60", 0.0167]),
        (Slope(), 0.4, ["4/10", "４／１０", "4寸", "4寸勾配", 0.4, "40%", "4月10日", datetime.datetime(2026, 4, 10)]),
        (Slope(), 0.45, ["4.5寸", "4寸5分", "4.5/10"]),
        (TYPES, "mud_wall", ["土壁", "土塗壁", "土塗り壁", "MUD_WALL", "Mud wall", "ｍｕｄ＿ｗａｌｌ"]),
        (TYPES, "small_wall", ["垂れ壁", "垂壁", "腰壁", "ﾀﾚ壁"]),
        (TYPES, "long_tenon", ["長ホゾ", "長ﾎｿﾞ", unicodedata.normalize("NFD", "長ほぞ")]),
        (DIRECTION, "X", ["x", "ｘ方向", "X 方向"]),
        (LEVEL, 1, [1, 1.0, "1階", "1F", "１ｆ", "一階"]),
        (SOIL_CLASSES, 2, [2, "第二種", "第２種地盤", "Ⅱ", "第Ⅱ種地盤"]),
        (FLAG, True, [True, "有", "○", "〇", "あり", "TRUE", 1]),
        (FLAG, False, [False, "無", "×", "なし", "No", 0]),
        (NAME, "W1", ["Ｗ１", " W1 "]),
        (NAME, "髙①", ["髙①"]),
        (NAME, "1", [1, 1.0]),
        (TEXT, "神﨑邸 ば", ["神﨑邸 は\u3099"]),
        (Many(HEIGHT), (1493, 1448), [[1493, "1.448m"], "1493; 1448", "1,493、1,448", "1493,1448", "1,493, 1,448"]),
        (POINT, (3640, 910), [[3640, "1P"], "(3640, 910)", "3,640, 910", "3640 910", "3640,910"]),
        (Outline(), ((0, 0), (910, 0)), ["(0, 0); (910, 0)", "(0,0) (910,0)", "0 0\n910 0"]),
        (Shares(), (("A", 0.6), ("B", 0.4)), [{"A": 0.6, "B": "40%"}, "A: 3/5; B: 2/5", "Ａ：0.6；Ｂ：0.4"]),
    ],
)
def test_forms_that_mean_the_same(kind, expected, forms):
    assert [kind.read(form, {"module_mm": 910.0}) for form in forms] == [expected] * len(forms)


@pytest.mark.parametrize(
    ("kind", "code", "forms"),
    [
        (LENGTH, "superscript", ["10²", "1½", "1①"]),
        (LENGTH, "separator", ["1,82", "0,820", "1 820", "1,8200"]),
        (LENGTH, "not_finite", [float("nan"), float("inf"), "NaN", "-inf", "1e999", 10**400]),
        (LENGTH, "not_a_number", [True, "約900", "-", [1], "①", "٣"]),
        (LENGTH, "wrong_unit", ["60 kN", "1.8.2", "900~950", "1町"]),
        (LENGTH, "error_cell", ["#REF!", "#N/A"]),
        (LENGTH, "date_as_number", [datetime.datetime(2026, 1, 20)]),
        (HEIGHT, "negative", [-2870]),
        (Count(0, 99), "not_whole", [1.5, "2m"]),
        (LIMIT, "drift_range", [30, "1/2", 46042, 0]),
        (LIMIT, "date_as_fraction", [datetime.datetime(2026, 1, 1), "12月25日"]),
        (Drift(), "ambiguous_date", [datetime.datetime(1960, 1, 1)]),
        (Slope(), "not_a_slope", [4, "-1/10"]),
        (Slope(), "ambiguous_slope", [1, 2, "1.5"]),
        (LEVEL, "unknown_choice", [0, 4, -1, "B1", 1.5]),
        (FLAG, "unknown_choice", ["△", "?"]),
        (NAME, "ditto", ["〃"]),
        (POINT, "not_a_point", [[1], [1, None], "1,820,910"]),
    ],
)
def test_forms_that_are_refused(kind, code, forms):
    for form in forms:
        with pytest.raises(CellError) as raised:
            kind.read(form)
        assert (form, raised.value.message.key) == (form, f"input.{code}")


@pytest.mark.parametrize(
    ("kind", "raw", "words"), [(HEIGHT, 2.87, "in m? Then type 2870"), (STOREY_WEIGHT, 130_000, "in N? Then type 130")]
)
def test_a_value_in_the_wrong_unit_gets_the_likely_one(kind, raw, words):
    with pytest.raises(CellError) as raised:
        kind.read(raw)
    assert words in raised.value.message.text("en")

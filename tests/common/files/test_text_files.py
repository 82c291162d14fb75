"""TOML and CSV, as they are saved."""

import csv
import io

import pytest
import tomli_w

from genkai import House, InputError, load_house
from genkai.common.files.decode import MAX_ROWS
from genkai.common.files.delimited import csv_bytes, parse_csv
from tests.houses import house, wall

WALLS = [wall("髙①", line="い"), wall("W2", "Y", length_mm=910)]
CLEAN = house(*WALLS, name="髙橋邸①")
ROWS = [
    ["ID", "種類", "階", "方向", "通り", "壁長 (mm)", "厚さ"],
    ["髙①", "土壁", "1階", "X", "い", "1,820", "60"],
    ["W2", "土塗壁", "1F", "y", "", "1P", "60mm"],
]
ENCODINGS = ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"]


def problems_of(path):
    with pytest.raises(InputError) as raised:
        load_house(path)
    return raised.value.problems


@pytest.fixture
def with_csv(toml_file, tmp_path):
    def write(data):
        (tmp_path / "耐震 要素.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
        return toml_file(CLEAN | {"elements": [], "csv": {"elements": "耐震 要素.csv"}}, "髙橋 邸.toml")

    return write


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_toml_encodings(tmp_path, encoding, line_end):
    (tmp_path / "a.toml").write_bytes(tomli_w.dumps(CLEAN).replace("\n", line_end).encode(encoding))
    assert load_house(tmp_path / "a.toml") == House(**CLEAN)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\r\n"), ("\t", "\n"), (";", "\r")])
def test_csv_encodings_and_delimiters(with_csv, encoding, delimiter, line_end):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=line_end).writerows([["調査表"], [], *ROWS, [""] * 7])
    assert load_house(with_csv(out.getvalue().encode(encoding))) == House(**CLEAN)


def test_a_heading_can_state_another_unit(with_csv):
    path = with_csv("id,type,storey,direction,壁長（ｍ）,thickness_mm,No.,# 写真\nW,mud_wall,1,X,1.82,60,1,p.jpg\n")
    assert load_house(path).elements[0].length_mm == 1820


def test_marked_headings_footnotes_and_dashes(with_csv):
    path = with_csv("id,type,storey,direction,※低減係数,壁長,調査メモ\nT,長ほぞ,1,X,0.5,－,腐朽\n※ 目視による\n")
    assert [(item.factor, item.memo) for item in load_house(path).elements] == [(0.5, "腐朽")]


def test_a_table_can_be_named_in_place_of_its_rows(toml_file, tmp_path):
    (tmp_path / "e.csv").write_bytes(csv_bytes(ROWS))
    assert load_house(toml_file(CLEAN | {"elements": "e.csv"})) == House(**CLEAN)
    assert [item.code for item in problems_of(toml_file(CLEAN | {"elements": "../e.csv"}))] == ["csv_outside"]


HEAD = "id,type,storey,direction,length_mm,thickness_mm,memo\n"


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        (HEAD.replace("memo", "facter") + "W,土壁,1,X,910,60,0.5\n", "unknown_heading", "G1"),
        (HEAD.replace("memo", "壁長") + "W,土壁,1,X,910,60,1820\n", "duplicate_heading", "G1"),
        (HEAD.replace("memo", "") + "W,土壁,1,X,910,60,0.5\n", "no_heading", "G2"),
        (HEAD.replace("memo", "通り位置(kN)") + "W,土壁,1,X,910,60,5\n", "heading_unit", "G1"),
        (HEAD + 'W,土壁,1,X,910,60,"open\nV,土壁,1,X,910,60,\n', "csv_quotes", ""),
        (HEAD + "V,土壁,1,X,910,60,\nW,土壁,1,X,910,60,5,\n", "row_too_long", ""),
        (HEAD + "W,通し貫,1,X,910,24,\n", "not_for_type", "E2"),
        ("V,土壁,1,X,910,60\n" + HEAD + "W,土壁,1,X,910,60\n", "above_header", ""),
        (
            HEAD.replace("memo", "position_mm,memo") + "V,土壁,1,X,910,60,0\nW,土壁,1,X,910,60,3,640\n",
            "row_too_long",
            "",
        ),
        (HEAD.replace("memo", "※低減系数") + "W,土壁,1,X,910,60,0.5\n", "unknown_heading", "G1"),
        ("a,b\n1,2\n", "no_header", ""),
        (" \n", "empty_file", ""),
        (b"id\n\x81\x20\xff", "encoding", ""),
        (HEAD + "W,土壁,1,X,910,60,\n" * (MAX_ROWS + 1), "too_many_rows", ""),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_bad_csv(with_csv, text, code, place):
    first = problems_of(with_csv(text))[0]
    assert (first.code, first.where.cell, first.where.file.endswith("要素.csv")) == (code, place, True)


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("", "empty_file", "empty"),
        ("# nothing\n", "empty_file", "empty"),
        ("format = 2\nnovel = 1", "newer_format", "Update genkai"),
        ("[analysis]\np_detla = false", "unknown_key", 'Did you mean "p_delta"'),
        ("[[elemnts]]\nid = 1", "unknown_key", 'Did you mean "elements"'),
        ("safety_drift = '1/20'", "unknown_key", "criteria.safety_drift"),
        ("[criteria]\nsafety_drift = 1/20", "toml", "line 2"),
        ("name　= 'a'", "toml_wide", "full-width"),
        ("[site]\nzone_factor = nan", "not_finite", "site.zone_factor"),
        ("[storeys]\nlevel = 1", "not_a_table", "[[storeys]]"),
        ("site = 3", "not_a_section", "[site]"),
        ("a = " + "[" * 5000 + "]" * 5000, "too_deep", "16"),
        ("a = " + "[" * 20 + "]" * 20, "too_deep", "16"),
        ("a" + ".a" * 50_000 + " = 1", "too_deep", "16"),
        *(
            ("b = " + ("{" + f"{key} . " * 77 + f"{key} = ") * 78 + "1" + "}" * 78, "too_deep", "16")
            for key in ("b", "'='", r'"\""', '""')
        ),
        ("e = " + ("{" + "b." * 77 + "c # \n= ") * 78 + "1" + "}" * 78, "toml", "line 1"),
        ("f = " + "{b.c = " * 78 + "1" + "}" * 78, "too_deep", "16"),
        ("[" + "d." * 40 + "d]", "too_deep", "16"),
        ("c = " + "[" * 100_000, "too_deep", "16"),
        ("'$__toml_private_datetime' = '2026-01-01'", "unknown_key", "private"),
        ("[site]\nzone_factor = 1e999", "not_finite", "site.zone_factor"),
        ("[[loads]]\n" * (MAX_ROWS + 1), "too_many_rows", "20,000"),
        ("#" * (20 * 2**20 + 1), "too_large", "20 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_toml(tmp_path, text, code, words):
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    (found,) = problems_of(tmp_path / "a.toml")
    assert found.code == code
    assert words in found.text("en")


def test_written_csv_keeps_text_as_text_and_reads_back():
    texts = ["=1+1", "@x", "-2+3", "+x", "1/30", "1-2", "007", "1月20日", "Jan-20", "'quoted", "TRUE"]
    data = csv_bytes([[*texts, "R=1/30", "1820 mm", -2.5]])
    assert next(csv.reader([data.decode("utf-8-sig")])) == [
        *(f"'{text}" for text in texts),
        "R=1/30",
        "1820 mm",
        "-2.5",
    ]
    assert list(parse_csv(data, "a.csv").rows[1].values()) == [*texts, "R=1/30", "1820 mm", "-2.5"]


def test_the_rows_of_a_curve_join_however_its_name_is_typed(toml_file, tmp_path):
    (tmp_path / "c.csv").write_text("名称,変形角,せん断力\n枠A,1/120,6\n 枠Ａ ,1月30日,12\n,1/15,9\n", encoding="utf-8")
    (curve,) = load_house(toml_file(CLEAN | {"curves": "c.csv"})).curves
    assert (curve.name, curve.drifts, curve.shears_kn) == ("枠A", (1 / 120, 1 / 30, 1 / 15), (6, 12, 9))

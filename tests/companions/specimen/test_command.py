"""The command and its files, up to a checked house."""

from pathlib import Path

import openpyxl
import pytest

import genkai
from genkai.common.output.book import Page
from tests.companions.specimen.made_up import TRILINEAR, polyline, series

FROZEN = Path(__file__).parents[2] / "frozen" / "format1"
HOUSE = """format = 1
name = "Made up"
base = "sill"
{csv}
[site]
zone_factor = 1.0
soil_class = 2
[[storeys]]
level = 1
height_mm = 2800
weight_kn = 100
""" + "".join(
    f'[[elements]]\nid = "{axis}"\ntype = "curve"\ncurve = "wall"\nstorey = 1\ndirection = "{axis}"\ncount = {count}\n'
    for axis, count in (("X", 12), ("Y", 1))
)


def house_with(folder, curve):
    is_csv = curve.suffix == ".csv"
    text = HOUSE.format(csv=f'[csv]\ncurves = "{curve.name}"' if is_csv else "").rstrip()
    (folder / "house.toml").write_text(text + ("" if is_csv else curve.read_text(encoding="utf-8")), encoding="utf-8")
    return folder / "house.toml"


@pytest.mark.parametrize(("name", "lang"), [("wall.csv", "ja"), ("wall.csv", "en"), ("wall.toml", "ja")])
def test_from_records_to_a_checked_house(cli, tmp_path, name, lang):
    assert cli("specimen", *series(tmp_path), "--curve", tmp_path / name, "--lang", lang).status == 0
    house = house_with(tmp_path, tmp_path / name)
    (curve,) = genkai.load_house(house).curves
    assert not curve.estimated
    assert all(word in curve.source for word in ("W1.csv", "W3.csv", "SHA-256", "k = 0.471"))
    checked = cli("check", house, "--json").json
    lower = 0.95286 * polyline(*TRILINEAR)(checked["drifts"][:9])
    assert checked["directions"]["X"]["storeys"][0]["shear_kn"] == pytest.approx([*12 * lower, 0], rel=1e-4)
    assert [checked["directions"][axis]["safety"]["verdict"] for axis in "XY"] == ["pass", "fail"]


@pytest.mark.parametrize("suffix", [".csv", ".toml"])
def test_frozen_curves_open(tmp_path, suffix):
    (copy := tmp_path / f"wall{suffix}").write_bytes((FROZEN / f"specimen_curve{suffix}").read_bytes())
    (curve,) = genkai.load_house(house_with(tmp_path, copy)).curves
    assert curve.drifts == tuple(1 / n for n in (480, 240, 120, 90, 60, 45, 30, 20, 15))
    assert curve.shears_kn == pytest.approx(0.95286 * polyline(*TRILINEAR)(curve.drifts), abs=2e-4)
    assert (curve.name, curve.estimated, "W2.csv" in curve.source) == ("wall", False, True)


@pytest.mark.parametrize(("lang", "words"), [("ja", "3 体以上"), ("en", "needs 3 specimens")])
def test_the_example(cli, tmp_path, lang, words):
    assert cli("new", tmp_path / "r.csv", "--example", "record").status == 0
    run = cli("specimen", tmp_path / "r.csv", "--lang", lang)
    assert words in run.out.split("\n")[0]
    result = genkai.evaluate_specimens(tmp_path / "r.csv")
    assert [item.code for item in result.findings] == ["too_few_specimens"]
    assert len(result.loops_frame()) == 10


@pytest.mark.parametrize("target", ["W1.csv", "house.toml", "curve.xlsx"])
def test_nothing_is_written_or_lost_when_the_curve_is_refused(cli, tmp_path, target):
    records = series(tmp_path)
    (tmp_path / "house.toml").write_text("format = 1")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    force = ["--force"] * (target == "W1.csv")
    run = cli("specimen", *records, "--curve", tmp_path / target, "--report", tmp_path / "r.xlsx", *force)
    assert (run.status, run.out) == (2, "")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_joints_curve_needs_a_height(cli, tmp_path):
    run = cli("specimen", *series(tmp_path, header=""), "--kind", "joint", "--curve", tmp_path / "c.csv")
    assert (run.status, "--frame-height-mm" in run.err) == (2, True)


def test_plots(cli, tmp_path):
    assert cli("specimen", *series(tmp_path, (1,)), "--plot", tmp_path / "p", "--lang", "en").status == 0
    assert sorted(path.name for path in (tmp_path / "p").glob("*.png")) == ["1_W1.png", "series.png"]
    assert all(words in (tmp_path / "p" / "1_W1.svg").read_text(encoding="utf-8") for words in ("Line III", "Bilinear"))


@pytest.mark.parametrize(
    "options",
    [
        "--length-mm 1820 --alpha 0.9 --screw-diameter-mm 12 --specific-gravity 0.5 --embedment-mm 80 --end-grain",
        "--kind joint --arm-mm 1500 --face-mm 1400 --bolts-mm 300,300,50 --frame-height-mm 2800 --lang en",
    ],
)
def test_the_reports_formulas_give_our_numbers(cli, tmp_path, libreoffice, monkeypatch, options):
    monkeypatch.setattr("genkai.companions.specimen.workbook.png_bytes", lambda draw: b"")
    monkeypatch.setattr(Page, "picture", lambda *_: None)
    records = series(tmp_path)
    records[0] = records[0].rename(tmp_path / "=1+1.csv")
    assert cli("specimen", *records, "--report", tmp_path / "r.xlsx", *options.split()).status == 0
    formulas, ours = (openpyxl.load_workbook(tmp_path / "r.xlsx", data_only=only) for only in (False, True))
    formulas.save(tmp_path / "bare.xlsx")  # without the stored values
    theirs = openpyxl.load_workbook(libreoffice(tmp_path / "bare.xlsx"), data_only=True)
    cells = [
        (sheet.title, cell.coordinate) for sheet in formulas for row in sheet for cell in row if cell.data_type == "f"
    ]
    assert len(cells) > 80
    assert [theirs[sheet][at].value for sheet, at in cells] == pytest.approx(
        [ours[sheet][at].value for sheet, at in cells]
    )
    assert theirs.worksheets[1]["A1"].value == "=1+1"

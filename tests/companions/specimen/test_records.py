"""Reading records as loggers and offices write them, and refusing those that cannot be right."""

import datetime
import re

import numpy as np
import pytest
import xlsxwriter

from genkai import InputError, evaluate_specimens
from genkai.companions.specimen import listing
from tests.companions.specimen.made_up import TRILINEAR, cyclic, monotonic, polyline, write

LOAD, DRIFT = monotonic(polyline(*TRILINEAR), points=401)
KGF = 1000 / 9.80665


def assert_right(path, **options):
    result = evaluate_specimens(path, **options)
    specimen = result.specimens[0]
    assert (specimen.pmax_kn, specimen.py_kn, specimen.ultimate_drift) == pytest.approx((10, 7, 0.05))
    assert len(specimen.construction.record.load) == len(LOAD)
    return {item.code for item in result.findings}


def problems(path, **options):
    with pytest.raises(InputError) as caught:
        evaluate_specimens(path, **options)
    assert caught.value.text("ja") != caught.value.text("en")
    return caught.value.problems


@pytest.mark.parametrize(
    ("header", "row", "scales", "options"),
    [
        ("", "{}\t{}", (KGF, 1), {"load_unit": "kgf"}),
        ("#CH_000\tGAMMA1", "{}\t{}", (1000, 1), {"load_unit": "N"}),
        ("", "  {:18.9e}   {:18.9e}", (1, 1), {}),
        ("", "{}\t\t{}", (1, 1), {}),
        ("# Load (N)   Drift (%)", "{} {}", (1000, 100), {}),
        ("Wall test, day 2\n\nload_kgf;drift_rad", "{};{}", (KGF, 1), {}),
        ("変形角（×10-3rad）,荷重（ｋＮ）", "{1},{0}", (1, 1000), {}),
        ("interval,0.5,2\n時刻,荷重,変位\ns,kgf,mm", "3,{},{}", (KGF, 2730), {"height_mm": 2730}),
        ("", "{},{}", (1, 2730), {"height_mm": "2.73m"}),
        ("", "{},{}", (1, 100), {"drift_unit": "%"}),
        ("", "{} kN,{}%", (1, 100), {}),
        ("a,b,c", "{1},7,{0}", (1, 1), {"load_column": "C", "drift_column": 1}),
        ("P,R,memo", '"{:,.4f}",{},crack', (1000, 1), {"load_unit": "N"}),
    ],
)
def test_forms(tmp_path, header, row, scales, options):
    assert_right(write(tmp_path / "a.txt", scales[0] * LOAD, scales[1] * DRIFT, header, row), **options)


@pytest.mark.parametrize("encoding", ["cp932", "utf-16", "utf-8-sig"])
def test_encodings_and_remarks(tmp_path, encoding):
    lines = write(tmp_path / "a.csv", LOAD * KGF, DRIFT, "荷重(kgf),変形角").read_text(encoding="utf-8").split("\n")
    lines[300:300] = ["# ひび割れ 3 本", "", lines[0]]
    (tmp_path / "a.csv").write_bytes("\r\n".join([*lines, "END", ",,"]).encode(encoding))
    assert "rows_skipped" in assert_right(tmp_path / "a.csv")


PROSE = "# The jack was reset at 30 mm, and the load is no longer in kgf.\n"


@pytest.mark.parametrize(
    "header",
    [
        f"{PROSE}# Py 7 kN, Pmax 10 kN\nload (N),drift (rad)",
        f"{PROSE}# load (N),drift (rad)",
        f"{PROSE}#load,drift\nN,rad",
        "# 変位計を付け直した。, 荷重は kgf ではない。\nload (N),drift (rad)",
    ],
)
def test_remarks_are_no_headings(tmp_path, header):
    path = write(tmp_path / "a.csv", LOAD * 1000, DRIFT, header)
    assert_right(path)
    reading = evaluate_specimens(path).specimens[0].source.reading.text("en")
    assert re.findall(r'"(\w+)[^"]{0,6}"', reading) == ["load", "drift"]


def workbook(path, change=lambda book, sheet: None):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("表紙").write("A1", "試験報告")
        sheet = book.add_worksheet("No.1")
        sheet.write_row("B3", ["荷重 (N)", "変形角"])
        sheet.write_column("B4", LOAD * 1000)
        sheet.write_column("C4", DRIFT)
        change(book, sheet)
    return path


@pytest.mark.parametrize(
    "change",
    [
        lambda book, sheet: None,
        lambda book, sheet: sheet.write("E350", "割れ"),
        lambda book, sheet: sheet.write_string("B254", "8000"),
        lambda book, sheet: sheet.write_formula("B254", "=4000*2", None, 8000),
    ],
)
def test_workbooks(tmp_path, change):
    assert "other_sheets" in assert_right(workbook(tmp_path / "a.xlsx", change))
    assert "other_sheets" not in assert_right(tmp_path / "a.xlsx", sheet="no.1")


@pytest.mark.parametrize(
    "change",
    [
        lambda book, sheet: sheet.write("C350", datetime.date(2020, 1, 30), book.add_format({"num_format": "m/d"})),
        lambda book, sheet: sheet.write_formula("C350", "=1/0", None, "#DIV/0!"),
        lambda book, sheet: sheet.write_formula("C350", "=1/20"),
        lambda book, sheet: sheet.write_boolean("C350", False),
        lambda book, sheet: sheet.write_blank("C350", None, book.add_format()),
    ],
)
def test_a_bad_cell_far_down_a_sheet_is_named(tmp_path, change):
    assert [item.where.cell for item in problems(workbook(tmp_path / "a.xlsx", change))] == ["C350"]


def test_every_bad_row_of_every_file_is_told(tmp_path):
    lines = write(tmp_path / "a.csv", LOAD, DRIFT).read_text().split("\n")
    bad = {3: "1.2,abc", 10: "nan,0.01", 20: ",0.01", 250: "1,234.5,0.01", 260: "1_0,0.01", 270: "#N/A,0.01"}
    (tmp_path / "a.csv").write_text("\n".join(bad.get(number, line) for number, line in enumerate(lines, start=1)))
    assert [item.where.line for item in problems([tmp_path / "a.csv", tmp_path / "absent.csv"])] == [*bad, 0]


def test_a_bad_first_row_is_no_heading(tmp_path):
    path = write(tmp_path / "a.csv", LOAD, DRIFT, "load,drift\n0.1,O.001")
    assert [item.where.line for item in problems(path)] == [2]


@pytest.mark.parametrize("delimiter", [";", "\t", " "])
def test_decimal_commas_are_refused_from_the_first(tmp_path, delimiter):
    path = write(tmp_path / "a.csv", LOAD, DRIFT, "", f"{{:.3f}}{delimiter}{{:.4f}}")
    path.write_text(path.read_text().replace(".", ","))
    assert problems(path)[0].where.line == 1


CYCLES = cyclic(polyline(*TRILINEAR), points=10)


@pytest.mark.parametrize(
    ("columns", "header", "options", "code"),
    [
        ((LOAD[:5], DRIFT[:5]), "", {}, "too_few_points"),
        (((), ()), "load,drift", {}, "no_numbers"),
        ((DRIFT, LOAD), "", {}, "swapped"),
        ((DRIFT * 2000, LOAD), "", {"height_mm": 2000}, "swapped"),
        ((CYCLES[1] * 2000, CYCLES[0]), "", {"height_mm": 2000}, "swapped"),
        ((LOAD, DRIFT * 100), "", {}, "drift_too_large"),
        ((LOAD, DRIFT), "", {"height_mm": 2730}, "drift_too_small"),
        ((LOAD, DRIFT * 0), "", {}, "drift_too_small"),
        ((LOAD * KGF, DRIFT), "", {}, "load_needs_unit"),
        ((LOAD * 0, DRIFT), "", {"load_unit": "kN"}, "load_range"),
        ((np.maximum(DRIFT - 0.07, 0) * 100, DRIFT), "", {}, "no_load_within"),
        ((-LOAD, DRIFT), "", {}, "opposite_signs"),
        ((np.arange(len(CYCLES[1])) / 10, CYCLES[1]), "", {}, "load_is_counter"),
        ((LOAD, DRIFT), "", {"side": "negative"}, "side_not_loaded"),
        ((LOAD, DRIFT), "load (kN),drift", {"load_unit": "kgf"}, "units_differ"),
        ((LOAD, DRIFT), "load (lbf),drift", {}, "unit_misfit"),
        ((LOAD, DRIFT), "load (kN),drift", {"kind": "joint"}, "needs_arm"),
        ((LOAD, DRIFT), "load,disp (mm)", {}, "needs_height"),
        ((LOAD, DRIFT), "load,drift (rad)", {"height_mm": 2730}, "height_unused"),
        ((LOAD, DRIFT), "load 1,load 2", {}, "several_columns"),
        ((LOAD, DRIFT), "time,load", {}, "two_columns"),
        ((LOAD, DRIFT), "", {"load_column": 3}, "no_column"),
        ((LOAD, DRIFT), "", {"length_mm": 1.82}, "out_of_range"),
        ((LOAD, DRIFT), "", {"alpha": 1.2}, "out_of_range"),
        ((LOAD, DRIFT), "", {"bolts_mm": [300]}, "not_for_kind"),
        ((LOAD, DRIFT), "", {"end_grain": True}, "needs_option"),
        ((LOAD, DRIFT), "", {"curve_basis": "lower"}, "lower_needs_series"),
    ],
)
def test_refusals(tmp_path, columns, header, options, code):
    assert [item.code for item in problems(write(tmp_path / "a.csv", *columns, header), **options)] == [code]


def test_row_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(listing, "MAX_RECORD_ROWS", 100)
    paths = [write(tmp_path / "a.csv", LOAD, DRIFT), workbook(tmp_path / "a.xlsx")]
    assert [item.code for item in problems(paths)] == ["too_many_rows"] * 2


@pytest.mark.parametrize(
    ("load", "drift", "row", "code"),
    [
        (np.where(np.arange(401) == 99, 30, LOAD), DRIFT, "{},{}", "load_spike"),
        (LOAD, np.where(np.arange(401) == 99, 0.06, DRIFT), "{},{}", "drift_spike"),
        (LOAD, DRIFT + 0.003, "{},{}", "not_zeroed"),
        (LOAD + np.random.default_rng(1).normal(0, 0.1, 401), DRIFT, "{},{}", "noisy_load"),
        (LOAD + 1, DRIFT, "{},{}", "not_zeroed"),
        (LOAD, DRIFT, "{},{},5", "columns_assumed"),
    ],
)
def test_warnings(tmp_path, load, drift, row, code):
    result = evaluate_specimens(write(tmp_path / "a.csv", load, drift, "", row))
    assert code in {item.code for item in result.findings if item.severity == "warning"}

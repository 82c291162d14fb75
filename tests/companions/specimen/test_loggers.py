"""Records as loggers and testing machines export them: settings, maxima, and specimens side by side."""

import pytest

from genkai import InputError, evaluate_specimens
from tests.common.files import books
from tests.common.files.books import Cell, G, shown, struck
from tests.companions.specimen.made_up import TRILINEAR, monotonic, polyline

HEIGHT = 2000
LOAD, DRIFT = monotonic(polyline(*TRILINEAR), points=401)
POINTS = list(zip(LOAD.tolist(), (DRIFT * HEIGHT).tolist(), strict=True))
TIMED = [[n / 2, load, moved] for n, (load, moved) in enumerate(POINTS)]
HEADER = ["No.", "荷重 (kN)", "変位 (mm)"]


@pytest.fixture(params=["csv", "xlsx"])
def evaluate(tmp_path, request):
    def run(rows, **options):
        path = tmp_path / f"a.{request.param}"
        if request.param == "csv":
            path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="cp932")
        else:
            books.write(path, {"記録": rows})
        return evaluate_specimens(path, **{"height_mm": HEIGHT} | options)

    return run


def assert_right(result, *warnings):
    (specimen,) = result.specimens
    assert (specimen.pmax_kn, specimen.py_kn, specimen.ultimate_drift) == pytest.approx((10, 7, 0.05))
    assert len(specimen.construction.record.load) == len(POINTS)
    told = [item for item in result.findings if item.text("ja") != item.text("en")]
    assert [item.code for item in told if item.severity == "warning" and item.code != "too_few"] == list(warnings)
    return {item.code for item in told}


@pytest.mark.parametrize(
    "top",
    [
        [["時間", "試験力", "ストローク"], ["sec", "kN", "mm"]],
        [["Time", "Force", "Extension"], ["(s)", "(kN)", "(mm)"]],
        [["", "CH000", "CH001"], ["s", "kN", "mm"]],
        [["CH数", 2], ["CH名称", "荷重", "変位"], ["CH番号", "CH1", "CH2"], ["レンジ", 50, 500], ["単位", "kN", "mm"]],
        [
            ["CH名称", "荷重", "変位"],
            ["型式", "LC", "DT"],
            ["製番", "A", "B"],
            ["単位", "kN", "mm"],
            ["フィルタ", 10, 10],
        ],
        [["CH", "信号名", "単位"], ["CH1", "荷重", "kN"], ["CH2", "変位", "mm"], ["測定値"], ["経過", "CH1", "CH2"]],
    ],
)
def test_the_time_is_never_the_load(evaluate, top):
    assert_right(evaluate([*top, *TIMED]))


def test_units_tell_the_columns_whatever_their_order(evaluate):
    rows = [["CH1", "CH2", "CH3", "CH4"], ["℃", "mm", "s", "N"], *([20, d, t, p * 1000] for t, p, d in TIMED)]
    assert_right(evaluate(rows))


def test_a_gauges_displacement_comes_before_the_stroke(evaluate):
    assert_right(evaluate([["t", "試験力", "ストローク", "変位"], *([t, p, 1.1 * d, d] for t, p, d in TIMED)]))


@pytest.mark.parametrize(
    ("header", "scales"),
    [
        (["荷重【kN】", "変位【cm】"], (1, 0.1)),
        (["荷重tf", "変位mm"], (1 / G, 1)),
        (["荷重〔kgf〕", "変位<m>"], (1000 / G, 0.001)),
        (["荷重ｔ", "変位㎝"], (1 / G, 0.1)),
        (["引張力T", "変位"], (1, 1)),
        (["V", "δ"], (1, 1)),
        (["CH_000", "DISP"], (1, 1)),
    ],
)
def test_units_in_headings(evaluate, header, scales):
    assert_right(evaluate([header, *([p * scales[0], d * scales[1]] for p, d in POINTS)]))


@pytest.mark.parametrize("at", [0, 150, len(TIMED)])
@pytest.mark.parametrize("label", ["初期値", "最大値", "校正係数", "Max", "平均", "ゼロ点"])
def test_rows_that_are_no_readings(evaluate, label, at):
    assert "not_readings" in assert_right(evaluate([HEADER, *TIMED[:at], [label, 11, 3], *TIMED[at:]]))


@pytest.mark.parametrize("end", [[["最大値"], [11, 3]], [["最大荷重", 11]], [["END"]]])
def test_a_footer_under_two_columns(evaluate, end):
    assert_right(evaluate([HEADER[1:], *map(list, POINTS), *end]))


def test_words_that_mark_readings_or_name_stages_leave_them_in(evaluate):
    marked = [["最大荷重" if n == 200 else "", *point] for n, point in enumerate(POINTS)]
    assert_right(evaluate([["備考", *HEADER[1:]], *marked]))
    staged = [["初期加力" if n < 5 else "引き切り" if n > 300 else n // 50, *point] for n, point in enumerate(POINTS)]
    assert_right(evaluate([["サイクル", *HEADER[1:]], *staged]))


def beside(pairs, length=330):
    """A second specimen, 0.8 times as strong, whose record is shorter."""
    rows = ([p, d, *((0.8 * p, d) if n < length else ("", ""))] for n, (p, d) in enumerate(POINTS))
    return [row if pairs else [row[1], row[0], row[2]] for row in rows]


@pytest.mark.parametrize(
    ("top", "pairs", "names"),
    [
        ([["変位 (mm)", "No.1 (kN)", "No.2 (kN)"]], False, ["No.1", "No.2"]),
        ([["", "試験体A", "試験体B"], ["変位", "荷重", "荷重"], ["mm", "kN", "kN"]], False, ["試験体A", "試験体B"]),
        ([["No.1 荷重", "No.1 変位", "No.2 荷重", "No.2 変位"]], True, ["No.1", "No.2"]),
        ([["W-1", "", "W-2", ""], ["荷重", "変位"] * 2, ["kN", "mm"] * 2], True, ["W-1", "W-2"]),
    ],
)
def test_specimens_side_by_side(evaluate, top, pairs, names):
    specimens = evaluate([*top, *beside(pairs)]).specimens
    assert [item.name for item in specimens] == [f"a {name}" for name in names]
    assert [(item.pmax_kn, item.py_kn) for item in specimens] == [pytest.approx((10, 7)), pytest.approx((8, 5.6))]
    assert [len(item.construction.record.load) for item in specimens] == [401, 330]


@pytest.mark.parametrize("header", [["変位", "荷重1", "荷重2"], ["変位 (mm)", "CH1 (kN)", "CH2 (kN)"]])
def test_two_load_cells_are_not_two_specimens(evaluate, header):
    with pytest.raises(InputError) as caught:
        evaluate([header, *beside(False, 60)])
    assert all(heading in str(caught.value) for heading in header[1:])
    assert_right(evaluate([header, *beside(False)], load_column=2))


@pytest.mark.parametrize("at", [20, 350])
def test_a_sheets_strikes_and_formats(tmp_path, at):
    def evaluate(header, rows):
        return evaluate_specimens(books.write(tmp_path / "a.xlsx", {"記録": [header, *rows]}), height_mm=HEIGHT)

    rows = [list(point) for point in POINTS]
    assert_right(evaluate(HEADER[1:], [*rows[:at], struck(30, 5), *rows[at:]]), "struck_rows")
    rows = [[shown(p / G, '0.00"tf"'), shown(d / 10, '0.0"cm"')] for p, d in POINTS]
    assert "unit_in_format" in assert_right(evaluate(["荷重", "変位"], rows))
    rows[at][0] = shown(POINTS[at][0] * 1000, '0"N"')
    heading = [Cell("変位 ("), Cell("mm", books.STRUCK), Cell("cm)")]
    assert_right(evaluate(["荷重 (kN)", heading], rows), "unit_over_heading")


@pytest.mark.parametrize("name", ["最大値", "最小", "Max.", "合計", "50%下限値", "S.D."])
def test_summaries_in_a_table_of_values(evaluate, name):
    rows = [["試験体名", "Pmax", "Py"], ["", "kN", "kN"], ["A", 10, 6], ["B", 11, 7], ["C", 12, 6.5], [name, 12, 7]]
    result = evaluate(rows, kind="withdrawal", height_mm=None)
    assert [item.name for item in result.specimens] == ["A", "B", "C"]
    assert [item.severity for item in result.findings if "row" in item.code] == ["note"]

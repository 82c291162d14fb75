"""Furumoto and Nishihara's evaluation (等価壁倍率を有する木質フレームの開発), and Nakaji's racking tests."""

from pathlib import Path

import pytest

from genkai import evaluate_specimens
from genkai.companions.specimen.series import tolerance_factor

RECORDS = Path(__file__).parents[3] / "shared" / "records"
KGF = 9.80665e-3

JOINTS = """Name,Mmax,My,M150,0.2Mu/Ds
TB-1,42.825,23.652,13.697,14.136
TB-2,48.945,26.016,23.129,20.553
TB-3,34.065,16.817,22.058,13.996
"""
SHORT_FRAMES = """Name,Pmax,Py,P120,0.2Pu/Ds
F15-1,20.660,13.152,6.807,5.560
F15-2,22.000,17.813,11.144,11.090
F15-3,21.100,16.268,7.051,5.867
"""
LONG_FRAMES = """Name,Pmax,Py,P120,0.2Pu/Ds
F2-1,24.550,16.706,9.473,9.109
F2-2,23.300,17.111,8.397,5.856
F2-3,21.040,15.371,6.993,7.264
"""


def close(value):
    return pytest.approx(value, rel=0.002)


def evaluate(folder, table, **options):
    (folder / "table.csv").write_text(table, encoding="utf-8")
    return evaluate_specimens(folder / "table.csv", **options)


def record(name):
    if not (path := RECORDS / f"{name}.dat").exists():
        pytest.skip("Nakaji's records are not shipped, and are not beside this checkout")
    return path


@pytest.mark.parametrize(("count", "content", "k"), [(3, 0.5, 0.471), (6, 0.95, 2.336)])
def test_tolerance_factor(count, content, k):
    assert tolerance_factor(count, content, 0.75) == pytest.approx(k, abs=0.0005)


def test_joint_moment(tmp_path):
    result = evaluate(tmp_path, JOINTS)
    assert [item.lower for item in result.series.criteria] == close([19.912, 14.464, 25.615, 17.195])
    assert (result.m0_knm, result.series.governing, result.p0_kn) == (close(14.464), "ductile", None)


@pytest.mark.parametrize(
    ("table", "length_mm", "lowers", "multiplier"),
    [
        (SHORT_FRAMES, 2610, [14.626, 6.042, 13.954, 7.187], 1.18),
        (LONG_FRAMES, 3520, [15.967, 6.641, 14.75, 7.702], 0.96),
    ],
)
def test_frames(tmp_path, table, length_mm, lowers, multiplier):
    result = evaluate(tmp_path, table, length_mm=length_mm)
    assert [item.lower for item in result.series.criteria] == close(lowers)
    assert result.p0_kn == close(lowers[1])
    assert result.wall_multiplier == pytest.approx(multiplier, abs=0.005)


@pytest.mark.parametrize(("diameter_mm", "n_cm"), [(12, 849), (28, 1981)])
def test_lag_screw(diameter_mm, n_cm):
    screw = {"screw_diameter_mm": diameter_mm, "specific_gravity": 0.53}
    assert evaluate_specimens(**screw).lag_screw.allowable_n_cm == close(n_cm)
    in_end_grain = evaluate_specimens(**screw, end_grain=True, embedment_mm=200).lag_screw
    assert in_end_grain.allowable_kn == close(0.75 * n_cm * 20 / 1000)


def test_bolts_follow_the_papers_equations_and_not_its_printed_answer(tmp_path):
    result = evaluate(tmp_path, JOINTS, arm_mm=1500, face_mm=1395, bolts_mm="320,320,40,40")
    far, _, near, _ = result.bolt_tensions_kn(result.specimens[0])
    pmax_kn = 28.55
    assert far / near == pytest.approx(8)
    assert 2 * far * 0.32 + 2 * near * 0.04 == pytest.approx(pmax_kn * 1.395)
    assert far / pmax_kn == close(2.146)


@pytest.mark.parametrize(
    ("name", "positive", "negative", "at_120"),
    [
        ("No1a", 371, 341, 45),
        ("No3a", 596, 551, 304),
        ("No3b", 726, 636, 392),
        ("No4a", 1367, 1402, 924),
        ("No4b", 1302, 1187, 972),
        ("No5b", 686, 891, 641),
    ],
)
def test_real_records(cli, name, positive, negative, at_120):
    (specimen,) = cli("specimen", record(name), "--load-unit", "kgf", "--json").json["specimens"]
    assert specimen["pmax_kn"] == pytest.approx(positive * KGF, rel=1e-12)
    assert specimen["p_spec_kn"] == pytest.approx(at_120 * KGF, rel=0.1)
    other = evaluate_specimens(record(name), load_unit="kgf", side="negative")
    assert other.specimens[0].pmax_kn == pytest.approx(negative * KGF, rel=1e-12)


def test_repeat_cycles_do_not_end_the_envelope():
    (specimen,) = evaluate_specimens(record("No4a"), load_unit="kgf").specimens
    assert 1 / 16.5 < specimen.ultimate_drift < 1 / 15


def test_an_ill_conditioned_yield_point_has_a_range_that_holds_the_thinned_records():
    result = evaluate_specimens(record("No4a"), load_unit="kgf")
    low, high = result.specimens[0].py_range_kn
    assert low < 8.03 and high > 11.23  # what the odd and the even rows give alone
    assert "unsteady_yield" in {item.code for item in result.findings}


def test_rails_alone_have_no_yield_point():
    result = evaluate_specimens(record("No1a"), load_unit="kgf")
    assert (result.specimens[0].py_kn, result.specimens[0].ds) == (None, None)
    assert "no_yield_point" in {item.code for item in result.findings}


def test_a_buckling_brace_ends_at_once():
    assert evaluate_specimens(record("No5b"), load_unit="kgf").specimens[0].ultimate_drift < 1 / 100

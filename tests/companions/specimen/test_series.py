"""Series of records, and tables of characteristic values."""

import math
from pathlib import Path

import numpy as np
import pytest

from genkai import InputError, evaluate_specimens
from genkai.companions.specimen.series import tolerance_factor
from tests.companions.specimen.made_up import TRILINEAR, monotonic, polyline, series, write

K3 = math.sqrt(2) / 3  # Student's t for two degrees of freedom has a closed form
FACTOR = 1 - 0.1 * K3
FROZEN = Path(__file__).parents[2] / "frozen" / "format1"


def codes(result):
    return {item.code for item in result.findings}


def table(folder, text, **options):
    (folder / "values.csv").write_text(text, encoding="utf-8")
    return evaluate_specimens(folder / "values.csv", **options)


@pytest.mark.parametrize(("count", "content", "z"), [(4, 0.5, 0), (10, 0.95, 1.6449)])
def test_k_covers_three_samples_in_four(count, content, z):
    samples = np.random.default_rng(1).normal(size=(100_000, count))
    limits = samples.mean(axis=1) - tolerance_factor(count, content, 0.75) * samples.std(axis=1, ddof=1)
    assert (limits < -z).mean() == pytest.approx(0.75, abs=0.005)


def test_walls(tmp_path):
    result = evaluate_specimens(series(tmp_path), length_mm=1820, alpha=0.8)
    p0 = 2 / 3 * 10 * FACTOR
    assert (result.p0_kn, result.series.governing) == (pytest.approx(p0), "peak")
    assert result.wall_multiplier == pytest.approx(0.8 * p0 / 1.96 / 1.82)
    assert result.curve.shears_kn == pytest.approx(0.8 * FACTOR * polyline(*TRILINEAR)(result.curve.drifts))
    assert result.curve.drifts[-1] == 1 / 15
    assert list(result.specimens_frame()["py_kn"]) == pytest.approx([6.3, 7, 7.7])
    assert result.criteria_frame()["lower_kn"].min() == pytest.approx(p0)


def test_joints_from_a_load_and_its_arm(tmp_path):
    result = evaluate_specimens(series(tmp_path), kind="joint", arm_mm=1500, frame_height_mm=3000, curve_basis="mean")
    assert (result.specimens[1].mmax_knm, result.specimens[1].m_spec_knm) == pytest.approx((15, 10.8))
    assert result.m0_knm == pytest.approx(2 / 3 * 15 * FACTOR)
    assert result.curve.shears_kn[2] == pytest.approx(7.4 * 1.5 / 3)


def test_withdrawal(tmp_path):
    load, drift = monotonic(polyline(*TRILINEAR))
    scales = np.array([0.9, 0.9, 1, 1, 1.1, 1.1])
    paths = [write(tmp_path / f"{n}.csv", scale * load, 100 * drift, "") for n, scale in enumerate(scales)]
    result = evaluate_specimens(paths, kind="withdrawal", screw_diameter_mm=12, specific_gravity=0.53, embedment_mm=80)
    assert result.pt_kn == pytest.approx(20 / 3 * (1 - 2.336 * scales.std(ddof=1)), rel=1e-3)
    assert result.specimens[0].ultimate_displacement_mm == pytest.approx(5)
    assert {"below_formula", "same_values"} <= codes(result)


@pytest.mark.parametrize("scales", [(1,), (1, 1.1)])
def test_fewer_than_three_give_no_design_value(tmp_path, scales):
    result = evaluate_specimens(series(tmp_path, scales), length_mm=1820)
    assert (result.p0_kn, result.wall_multiplier, result.to_curve().estimated) == (None, None, True)
    assert "too_few_specimens" in codes(result)


def test_users_constants_count(tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "specimen.csv").write_text("id,value\nultimate_ratio,0.9\n")
    assert evaluate_specimens(series(tmp_path), tables=tmp_path / "mine").specimens[0].ultimate_drift == pytest.approx(
        0.04
    )


def test_frozen_table_of_values():
    result = evaluate_specimens(FROZEN / "specimen_values.csv")
    assert [item.name for item in result.specimens] == ["A", "B", "C"]
    assert [item.lower for item in result.series.criteria] == pytest.approx(np.array([7, 5.4, 8, 6]) * FACTOR)
    assert (result.spec_drift, "summary_rows" in codes(result)) == (1 / 150, True)


def test_units_of_a_table(tmp_path):
    result = table(tmp_path, "Pmax,Py (kN)\n9000,5\n10000,5\n11000,5\n", kind="withdrawal", load_unit="N")
    assert (result.specimens[0].pmax_kn, result.pt_kn) == pytest.approx((9, 20 / 3 * (1 - 0.3152)), rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "code"), [("9,\n10,5\n11,5", "criterion_missing"), ("2,1\n10,5\n30,9", "scatter_leaves_nothing")]
)
def test_no_design_value(tmp_path, rows, code):
    result = table(tmp_path, f"Pmax,Py\n{rows}\n", kind="withdrawal")
    assert (result.pt_kn, code in codes(result)) == (None, True)


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        ("Pmax,Py,P120\n10,7,6", {}, "columns_absent"),
        ("Pmax,Py,P120,Pu,Ds\n1300,700,600,900,0.5", {}, "load_needs_unit"),
        ("Pmax Py P120 Pu Ds\n10 7 6 9 0.5\n10 7 9 0.5", {}, "ragged_row"),
        ("Name,Pmax,Py,P120,Pu,Ds\n,10,7,6,9,0.5", {}, "missing"),
        ("Pmax,Py,P120,Pu,Ds", {}, "no_specimens"),
        ("Pmax,Py,P120,Pu,Ds,mu\n10,7,6,9,0.5,5", {}, "values_disagree"),
        ("Pmax,Py,P120,Pu,Ds\n10,70,6,9,0.5", {}, "above_peak"),
        ("Pmax,Py,P120,Pu,Ds\n10,7,6,90,0.5", {}, "above_peak"),
        ("Pmax,Py,P120,Pu,Ds\n10,7,6,9,0.5", {"true_shear": True}, "spec_drift_differs"),
        ("Pmax,Py,P120,Pu,Ds\n10,7,6,9,0.5", {"kind": "joint"}, "table_of_other_kind"),
        ("Pmax,Py,P120,Pu,Ds\n10,7,6,9,0.5", {"side": "negative"}, "records_only"),
    ],
)
def test_bad_tables(tmp_path, text, options, code):
    with pytest.raises(InputError) as caught:
        table(tmp_path, text, **options)
    assert [item.code for item in caught.value.problems] == [code]

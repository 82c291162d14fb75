"""Envelope, three lines, bilinear model and damping, against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from genkai import evaluate_specimens
from genkai.companions.specimen.bilinear import plastic_load
from genkai.companions.specimen.cycles import find_loops, reversals
from genkai.companions.specimen.envelope import trace_envelope
from tests.companions.specimen.made_up import TRILINEAR, cyclic, monotonic, noisy, polyline, write

BACKBONE = polyline(*TRILINEAR)
# Lines I and III both pass through the knee. The area is three trapezia.
PU = 1400 * (0.05 - math.sqrt(0.05**2 - 2 * (0.0175 + 0.2125 + 0.18) / 1400))
EXPECTED = {
    "pmax_kn": 10,
    "p_spec_kn": 7.4,
    "py_kn": 7,
    "stiffness_kn_rad": 1400,
    "ultimate_drift": 0.05,
    "pu_kn": PU,
    "ductility": 70 / PU,
    "ds": (140 / PU - 1) ** -0.5,
}


@pytest.fixture
def one(tmp_path):
    def evaluate(load, drift, **options):
        result = evaluate_specimens(write(tmp_path / "a.csv", load, drift, header=""), **options).to_dict()
        return result["specimens"][0] | {"codes": {item["code"] for item in result["findings"]}}

    return evaluate


def expected_of(specimen):
    return {key: specimen[key] for key in EXPECTED}


def test_trilinear_is_exact(one):
    specimen = one(*monotonic(BACKBONE))
    assert expected_of(specimen) == pytest.approx(EXPECTED, rel=1e-6)
    assert specimen["codes"] == {"unit_assumed", "too_few_specimens", "curve_ends"}
    assert specimen["loops"] == []


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("points", [40, 300])
def test_noise_and_repeat_cycles(one, seed, points):
    specimen = one(*noisy(*cyclic(BACKBONE, amplitudes=(0.002, 0.005, 0.01, 0.02, 0.03, 0.04), points=points), seed))
    # K, μ and Ds are left to the smooth curve below: just past this sharp knee, 1 % more load is 12 % more drift.
    for key in ("pmax_kn", "p_spec_kn", "py_kn", "pu_kn", "ultimate_drift"):
        assert specimen[key] == pytest.approx(EXPECTED[key], rel=0.04)
    assert len(specimen["loops"]) == 18


def test_the_envelope_passes_over_repeats_and_reloading_after_the_peak(one):
    specimen = one(*cyclic(BACKBONE, amplitudes=(0.01, 0.03, 0.04), fade=0.5, rejoin=1.2))
    assert specimen["ultimate_drift"] == pytest.approx(0.05)


def test_a_yield_point_past_the_ultimate_drift_is_none(one):
    specimen = one(*monotonic(polyline((0, 0.08, 0.2), (0, 7, 10)), end=0.2), kind="joint")
    assert (specimen["my_knm"], "no_yield_point" in specimen["codes"]) == (None, True)


def exponential(drift):
    return 10 * (1 - np.exp(-drift / 0.01))


@pytest.mark.parametrize(
    ("record", "tolerance"),
    [
        (monotonic(exponential, end=0.1, points=4001), 1e-4),
        *((noisy(*cyclic(exponential, points=points), seed), 0.04) for seed in range(3) for points in (40, 300)),
    ],
)
def test_exponential(one, record, tolerance):
    scale, end = 0.01, 1 / 15
    specimen = one(*record)
    peak = 10 * (1 - math.exp(-end / scale))
    x1, x4, x9 = (-scale * math.log(1 - share * peak / 10) for share in (0.1, 0.4, 0.9))
    first, second = 0.3 * peak / (x4 - x1), 0.5 * peak / (x9 - x4)
    touch = scale * math.log(10 / scale / second)
    meet = (10 - scale * second - second * touch - 0.1 * peak + first * x1) / (first - second)
    py = 0.1 * peak + first * (meet - x1)
    stiffness = py / (-scale * math.log(1 - py / 10))
    pu = min(np.roots([1 / (2 * stiffness), -end, 10 * end - scale * peak]))
    found = [specimen[key] for key in ("py_kn", "stiffness_kn_rad", "pu_kn", "ductility")]
    assert found == pytest.approx([py, stiffness, pu, end * stiffness / pu], rel=tolerance)


def test_a_walls_peak_counts_up_to_one_fifteenth_and_a_joints_whole(one):
    record = monotonic(polyline((0, 0.01, 0.1), (0, 6, 9)), end=0.1)
    wall, joint = one(*record), one(*record, kind="joint")
    assert (wall["pmax_kn"], wall["pmax_rated_kn"]) == pytest.approx((9, 6 + 3 * (1 / 15 - 0.01) / 0.09))
    assert (joint["mmax_rated_knm"], joint["m_spec_knm"]) == pytest.approx((9, 4))
    assert wall["ultimate_drift"] == joint["ultimate_drift"] == 1 / 15


@pytest.mark.parametrize("backbone", [lambda x: 50 * x, lambda x: 500 * x**2])
def test_no_yield_point(one, backbone):
    specimen = one(*monotonic(backbone))
    assert [specimen[key] for key in ("py_kn", "pu_kn", "ductility", "ds")] == [None] * 4
    assert "no_yield_point" in specimen["codes"]


def test_no_line_of_equal_area():
    assert plastic_load(100, 0.1, 0.51) is None
    assert plastic_load(100, 0.1, 0.375) == pytest.approx(5)


def test_a_real_drop_is_followed_though_the_load_recovers(one):
    specimen = one(*monotonic(polyline((0, 0.005, 0.02, 0.021, 0.06), (0, 7, 10, 5, 9.5))))
    assert specimen["ultimate_drift"] == pytest.approx(0.0204)


DIP = ((0, 0.004, 0.01, 0.012, 0.024, 0.036, 0.05, 0.07), (0, 6, 10, 6.5, 6.5, 10.5, 10.5, 7))


@pytest.mark.parametrize("amplitudes", [(), (0.004, 0.03), (0.004, 0.02, 0.04)])
def test_a_drop_before_the_peak_is_followed_with_a_warning(one, amplitudes):
    specimen = one(*cyclic(polyline(*DIP), amplitudes, repeats=1, end=0.07, points=300))
    assert np.interp([1 / 60, 1 / 45], *specimen["envelope"].values()) == pytest.approx(6.5)
    area = np.trapezoid([*DIP[1][:-1], 8.4], [*DIP[0][:-1], 0.062])
    assert specimen["pu_kn"] == pytest.approx(1500 * (0.062 - math.sqrt(0.062**2 - 2 * area / 1500)), rel=0.005)
    assert "load_drop" in specimen["codes"]


def test_a_drop_before_a_later_cycles_highest_point_is_followed(one):
    backbone = polyline((0, 0.005, 0.02, 0.03, 0.031, 0.05, 0.08), (0, 7, 10, 9, 5, 9.5, 9))
    assert one(*cyclic(backbone, (0.02,), rejoin=1.2, points=400))["ultimate_drift"] == pytest.approx(0.03025, rel=1e-3)


def test_reloading_before_the_peak_is_bridged(one):
    specimen = one(*cyclic(BACKBONE, amplitudes=(0.005, 0.01, 0.02), fade=0.5, rejoin=1.3))
    assert (np.diff(specimen["envelope"]["loads_kn"][: np.argmax(specimen["envelope"]["loads_kn"])]) >= 0).all()
    assert not specimen["codes"] & {"load_drop", "bridged_dip"}


def test_a_deep_dip_between_cycles_gets_a_warning(one):
    assert "bridged_dip" in one(*cyclic(BACKBONE, amplitudes=(0.01,), rejoin=2.5))["codes"]


PLASTIC = ((0, 0.01, 0.05, 0.07), (0, 9.5, 10, 7))


def test_where_the_lines_do_not_meet_the_knee_is_the_yield_point(one):
    specimen, ultimate = one(*monotonic(polyline(*PLASTIC), end=0.07, points=701)), 0.05 + 0.02 * 2 / 3
    area = np.trapezoid([0, 9.5, 10, 8], [0, 0.01, 0.05, ultimate])
    pu = 950 * (ultimate - math.sqrt(ultimate**2 - 2 * area / 950))
    assert [specimen[key] for key in ("py_kn", "stiffness_kn_rad", "pu_kn")] == pytest.approx([9.5, 950, pu])
    assert specimen["codes"] & {"yield_at_knee", "unsteady_yield", "no_yield_point"} == {"yield_at_knee"}


def test_a_slip_before_the_knee_lowers_the_stiffness(one):
    specimen = one(*monotonic(polyline((0, 0.01, 0.02, 0.08), (0, 2, 10, 10))))
    assert (specimen["py_kn"], specimen["stiffness_kn_rad"]) == pytest.approx((10, 500))


def test_nearly_parallel_lines_give_a_range_and_a_warning(one):
    specimen = one(*monotonic(polyline((0, 0.005, 0.0109, 0.08), (0, 5, 10, 10))))
    low, high = specimen["py_range_kn"]
    assert low < specimen["py_kn"] == pytest.approx(5) and high == pytest.approx(10)  # either knee
    assert "unsteady_yield" in specimen["codes"]


def test_smoothing_leaves_a_fracture_sharp(one):
    backbone = polyline((0, 0.005, 0.02, 0.02001, 0.08), (0, 7, 10, 4, 4))
    specimen = one(*noisy(*monotonic(backbone, points=8001), share=0.01))
    assert (specimen["pmax_kn"], specimen["ultimate_drift"]) == pytest.approx((10, 0.02), rel=0.01)


@pytest.mark.parametrize(("held", "next_cycle", "ultimate"), [(7.5, 9, 0.05), (9, 7, 0.02 + 0.02 / 1.5), (4, 4, 0.02)])
def test_relaxation_at_a_turn_is_no_failure_but_a_lasting_loss_is(one, held, next_cycle, ultimate):
    drift = [0, 0.002, 0.005, 0.01, 0.02, 0.0201, 0.01, 0, 0.02, 0.04, 0.06]
    load = [0, 3, 7, 8, 10, held, 0, 0, 3, next_cycle, next_cycle - 2]
    assert one(load, drift)["ultimate_drift"] == pytest.approx(ultimate, abs=1e-4)


def test_a_short_record_says_so(one):
    specimen = one(*monotonic(BACKBONE, end=0.007))
    assert (specimen["p_spec_kn"], specimen["ultimate_drift"]) == (None, 0.007)
    assert {"short_of_spec", "ends_early"} <= specimen["codes"]


def test_the_side_loaded_to_failure_is_the_default(one):
    load, drift = cyclic(BACKBONE)
    mirrored = one(-load, -drift)
    assert (mirrored["side"], expected_of(mirrored)) == ("negative", expected_of(one(load, drift)))
    assert one(-load, -drift, side="positive")["ultimate_drift"] < 0.04


@pytest.mark.parametrize("options", [{"true_shear": True}, {"spec_drift": "1/150"}])
def test_specified_drift(one, options):
    assert one(*monotonic(BACKBONE), **options)["p_spec_kn"] == pytest.approx(7.2)


@pytest.mark.parametrize("sign", [1, -1])
def test_damping_of_an_elastoplastic_loop(sign):
    drift = sign * np.interp(np.arange(1201), [0, 100, 300, 500, 700, 900, 1100, 1200], [0, 4, -4, 4, -4, 4, -4, 0])
    load = [0.0]
    for step in np.diff(drift):
        load.append(np.clip(load[-1] + step, -1, 1))
    loops = find_loops(drift, np.array(load), reversals(drift))
    assert len(loops) == 3
    assert [loop.damping for loop in loops[1:]] == pytest.approx([2 / math.pi * (1 - 1 / 4)] * 2)
    assert (loops[1].positive_drift, loops[1].negative_load) == (4, -1)


def test_damping_of_a_loop_on_one_side():
    drift, load = np.array([0.0, 1, 3, 2, 4]), np.array([0.0, 1, 1, 0, 1])
    (loop,) = find_loops(
        np.interp(np.arange(41) / 10, range(5), drift), np.interp(np.arange(41) / 10, range(5), load), [20, 30]
    )
    assert loop.damping == pytest.approx(2 / (2 * math.pi * 1.5))


@given(st.lists(st.tuples(st.integers(-50, 50), st.integers(-50, 50)), min_size=5, max_size=60))
def test_any_envelope_rises_to_the_records_peak(points):
    drift, load = np.array([(1, 1), *points], dtype=float).T
    trace = trace_envelope(drift, load, reversals(drift), 0.1)
    envelope = trace.envelope
    assert (np.diff(envelope.drifts) > 0).all()
    assert trace.noise or envelope.peak == load[drift > 0].max()

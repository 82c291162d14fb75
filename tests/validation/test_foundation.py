"""The X6 line of Integral's description of 拡張連続梁方式, whose tables are printed to three decimals."""

import numpy as np
import pytest

from genkai import check_foundation
from genkai.companions.foundation.model import Foundation

# Length, depth, w, wA, wB.
X6 = [
    (910, 500, 6.66, 8.87, 8.32),
    (910, 500, 6.98, 9.30, 8.72),
    (1820, 500, 12.613, 13.723, 13.433),
    (910, 500, 9.22, 12.30, 11.52),
    (910, 500, 9.22, 12.30, 11.52),
    (1820, 640, 6.52, 8.69, 8.14),
]
KEYS = ("length_mm", "depth_mm", "load_kn_m", "midspan_load_kn_m", "fixed_end_load_kn_m")
SPANS = [dict(zip(KEYS, row, strict=True), width_mm=120) for row in X6]
THREE_CYCLES = {"method": "distribution", "cycles": 3}


def printed(values):
    return pytest.approx(np.array(values), abs=0.001)


def line(**content):
    return check_foundation(Foundation(spans=SPANS, **content)).to_dict()["lines"][0]


@pytest.fixture(scope="module")
def horizontal():
    """Its uplifts are those left after the offsets."""
    nodes = [{"node": "E", "uplift_forward_kn": 1.473}, {"node": "G", "uplift_forward_kn": 1.778}]
    return line(nodes=nodes, earthquake={"offset_weight": False}, **THREE_CYCLES)["forward"]["horizontal"]


def test_support_moments_after_three_cycles():
    moments = line(**THREE_CYCLES)["long_term"]["support_moments_knm"]
    assert moments == printed([0, 0.132, 2.946, 3.084, -0.091, 2.222, 0])


def test_shears_after_three_cycles():
    shears = [[-2.885, 3.176], [-0.084, 6.268], [-11.402, 11.553], [-7.684, 0.706], [-1.654, 6.737], [-7.154, 4.712]]
    # Our copy has 7.066 at the end of DE. The span's load, 9.22 × 0.91 = 8.390, less 7.684 is 0.706.
    assert line(**THREE_CYCLES)["long_term"]["shears_kn"] == printed(shears)


@pytest.mark.parametrize("method", [{}, {"method": "distribution", "cycles": 40}])
def test_converged_support_moments(method):
    assert line(**method)["long_term"]["support_moments_knm"] == printed([0, 0.149, 2.932, 3.157, -0.172, 2.300, 0])


def test_rows_of_the_distribution_table():
    table = line(**THREE_CYCLES)["long_term"]["distribution"]
    steps = {step["step"]: np.ravel(step["moments_knm"]) for step in table["steps"]}
    assert list(steps) == ["FEM", "D1", "C1", "D2", "C2", "D3"]
    assert np.ravel(table["factors"]) == printed([1, 0.5, 0.5, 0.667, 0.333, 0.333, 0.667, 0.5, 0.5, 0.488, 0.512, 1])
    assert steps["FEM"][::2] == printed([0.574, 0.602, 3.708, 0.795, 0.795, 2.247])
    assert steps["D2"] == printed(
        [0.007, 0.661, 0.661, -0.319, -0.160, 0.173, 0.345, -0.308, -0.308, -0.548, -0.575, 0.372]
    )


def test_simple_span_terms():
    terms = check_foundation(Foundation(spans=SPANS)).lines[0].span_terms
    assert [span.midspan for span in terms] == printed([-0.918, -0.963, -5.682, -1.273, -1.273, -3.598])
    assert [span.shears[1] for span in terms] == printed([3.030, 3.176, 11.477, 4.195, 4.195, 5.933])


def test_horizontal_moments_after_three_cycles(horizontal):
    assert horizontal["distribution"]["members"] == ["AB", "BC", "CD", "DF", "FG"]
    assert np.array(horizontal["support_moments_knm"])[[1, 2, 3, 5]] == printed([0.014, 0.186, -0.544, 3.236])


def test_horizontal_shears(horizontal):
    """This table has the opposite sign for shear to the vertical one."""
    assert -np.array(horizontal["shears_kn"])[:, 0] == printed([-0.015, -0.189, 0.401, -1.340, -2.813, 1.778])


def test_a_file_with_one_load_for_each_span(cli, toml_file):
    spans = [{"length_mm": row[0], "width_mm": 120, "depth_mm": row[1], "load_kn_m": row[4]} for row in X6]
    result = cli("foundation", toml_file({"format": 1, **THREE_CYCLES, "spans": spans}), "--json")
    assert result.status == 0
    assert result.json["long_term"]["support_moments_knm"] == printed([0, 0.132, 2.946, 3.084, -0.091, 2.222, 0])

import pytest

from tests.houses import box, codes, diagnose, hanging_wall

# h2 = 900 and h1 = 1970 on 120 mm すぎ: A = 0.75 × 120² = 10800 mm², Zs = 0.75 × 120³/6 = 216000 mm³, Fb = 22.2.
# Fc = 17.7.
# For each kN/m² of τ: Qw = 1.5 × 0.06 × 0.9 = 0.081 kN, Q = 0.081 × 900/2870, and δc/H as below.
WALL = hanging_wall(length_mm=1820, wall_height_mm=900, column_width_mm=120, axial_kn=21.6, position_mm=3000)
SHEAR_PER_TAU = 0.081 * 900 / 2870
BEND_PER_TAU = 0.081 * 1970**2 * 900 / (3 * 7 * 120**4 / 12) / 2870


def test_a_column_breaks_at_the_drift_worked_by_hand():
    # N/A = 2, so it breaks at M = (1 − 2/17.7) × 22.2 × 216000 N·mm: τ = 85.0, between 83.3 (1/120) and 111 (1/90).
    tau = (1 - 2 / 17.7) * 22.2 * 216000 / 1970 / 1000 / SHEAR_PER_TAU
    breaking = 1 / 120 + (1 / 90 - 1 / 120) * (tau - 83.3) / (111 - 83.3) + tau * BEND_PER_TAU
    result = diagnose(box(WALL, count=2, weight_kn=82, criteria={"safety_drift": "1/15", "justification": "ductile"}))
    (column,) = result.columns
    assert column.breaking_drift == pytest.approx(breaking)
    assert column.drift > breaking
    safety = result.directions["X"].safety
    assert safety.margin_without_columns > 1 > result.margin
    assert (safety.breaking_column, safety.at_margin.drifts[0]) == ("S", pytest.approx(breaking))
    assert (result.verdict, codes(result, "failure")) == ("fail", ["column_breaks"])


def test_stress_in_a_stiff_house_ignores_count_and_factor():
    result = diagnose(box(WALL | {"count": 3, "factor": 0.5}, weight_kn=35))
    (column,) = result.columns
    drift = result.directions["X"].safety.response.drifts[0]
    tau = drift / (1 / 480 / 20.8 + BEND_PER_TAU)  # still on the straight start of the table
    assert column.moment_knm == pytest.approx(tau * SHEAR_PER_TAU * 1.97)
    assert column.stress_ratio == pytest.approx(2 / 17.7 + tau * SHEAR_PER_TAU * 1970e3 / 216000 / 22.2)
    assert result.verdict == "pass"


def test_with_no_response_the_peak_up_to_the_limit_counts():
    result = diagnose(
        box(WALL | {"column_width_mm": 240, "effective_columns": 2}, weight_kn=400, criteria={"safety_drift": "1/15"})
    )
    (column,) = result.columns
    assert result.directions["X"].safety.response is None
    assert column.drift == pytest.approx(1 / 15)
    assert column.moment_knm == pytest.approx(163 * SHEAR_PER_TAU / 2 * 1.97)
    assert column.breaking_drift is None


def test_axial_force_alone_can_break_it():
    (column,) = diagnose(box(WALL | {"axial_kn": 250})).columns
    assert column.breaks
    assert column.breaking_drift == 0


def test_factor_zero_does_not_spare_the_column_but_count_zero_removes_the_wall():
    assert "column_breaks" in codes(diagnose(box(WALL | {"axial_kn": 250, "factor": 0})))
    assert diagnose(box(WALL | {"axial_kn": 250, "count": 0})).verdict == "pass"

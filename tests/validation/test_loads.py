"""Wind, buckling and pull-out against worked examples. docs/validation.md has their sources."""

import pytest

from genkai import House, check
from tests.buildings import ROOF, building, floor, ring


def test_the_wind_on_a_gabled_house_of_two_storeys():
    grid = {"x_mm": [0, 3640, 7280, 10920], "y_mm": [0, 3640, 7280]}
    site = {"zone_factor": 1.0, "soil_class": 1, "wind_speed_m_s": 34}
    content = building(*ring(1), *ring(2), usual=grid, site=site, roofs=[ROOF | {"storey": 2, "slope": "5/10"}])
    content["storeys"] = [{"level": 1, "height_mm": 2800}, {"level": 2, "height_mm": 2700}]
    wind = check(House(**content)).wind
    assert (wind.load.height_m, wind.load.er, wind.load.pressure_n_m2) == pytest.approx((6.91, 0.7374, 942.9), rel=1e-4)
    assert [(one.area_m2, one.shear_kn, one.extreme_kn) for one in wind.checks] == [
        pytest.approx(figures, abs=0.006)
        for figures in ((36.84, 39.01, 62.41), (16.45, 17.81, 28.50), (65.19, 59.88, 95.80), (34.62, 28.08, 44.93))
    ]


def test_a_cedar_column_120_square_and_2730_long():
    one = check(House(**building(*ring()) | {"storeys": [{"level": 1, "height_mm": 2730}]})).to_dict()["buckling"][0]
    assert (round(one["slenderness"], 1), round(one["factor"], 3), round(one["capacity_kn"], 1)) == (78.8, 0.512, 47.8)


def test_the_n_value_of_a_corner_under_a_corner():
    """Multipliers of 3 and 2 give N = 3.0, less L = 1.0 for the dead load, which is each column's own here."""
    unit = 1.96 * 1.82
    curves = [{"name": f"A{n}", "drifts": ["1/480", "1/10"], "shears_kn": [n * unit] * 2} for n in (2, 3)]
    content = building(*ring(1, wall="A3"), *ring(2, wall="A2"), storeys=2, curves=curves, floors=[floor(2)])
    content["storeys"] = [{"level": level, "height_mm": 2700} for level in (1, 2)]
    # A weight and a spring in each storey take both past the walls' yield.
    curves.append({"name": "spring", "drifts": ["1/10"], "shears_kn": [300]})
    spring = {"type": "curve", "curve": "spring", "direction": "X"}
    content["elements"] = [spring | {"id": f"S{level}", "storey": level} for level in (1, 2)]
    content["loads"] = [{"id": "heavy", "storey": 2, "part": "roof", "weight_kn": 60}]
    one = next(one for one in check(House(**content)).to_dict()["uplift"] if one["id"] == "1F/X1-Y1")
    assert one["lift_kn"] / (1.96 * 2.7) - 1.0 == pytest.approx(3.0)

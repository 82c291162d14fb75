"""Columns under gravity and snow, against sums worked by hand."""

import math

import pytest

from genkai import House, check, take_down
from tests.buildings import ROOF, bay, building, column, floor, ring

MIDDLE = "1F/X2-Y2"
AREA = 1.82**2
DEAD = AREA * (0.64 * 1.16**0.5 + 0.2)
SHAPE = math.cos(1.5 * math.atan(0.4)) ** 0.5


def hall(site=None, **keys):
    """Two free columns, each under 1820 mm square of roof."""
    site = {"zone_factor": 1.0, "soil_class": 1} | (site or {})
    return House(**building(*ring(), columns=[column("X2-Y2", **keys), column("X3-Y2")], site=site))


def of(result, name=MIDDLE):
    return next(one for one in result.buckling if one.post.id == name)


def told(result, name=MIDDLE):
    return {item.code: item.severity for item in result.findings if item.subject == name}


def test_snow_brings_its_own_cases_and_stresses():
    result = check(hall({"snow_depth_cm": 200, "heavy_snow": True, "snow_unit_weight_n_m2_cm": 30}))
    one, snow = of(result), AREA * 6 * SHAPE
    dead, strength = one.post.dead_kn, 14.4 * 17.7 * (1.3 - 0.01 * 3000 * 12**0.5 / 120)
    assert dead == pytest.approx(DEAD + 0.12**2 * 1.5 * 0.38 * 9.80665, rel=1e-3)
    assert {case.name: one.ratio_in(case) for case in one.cases} == pytest.approx(
        {
            "long": dead / (strength * 1.1 / 3),
            "long_snow": (dead + 0.7 * snow) / (strength * 1.3 * 1.1 / 3),
            "short_snow": (dead + snow) / (strength * 0.8 * 2 / 3),
            "extreme_snow": (dead + 1.4 * snow) / (strength * 0.8),
        }
    )


def test_snow_counts_outside_a_heavy_snow_area_too():
    assert told(check(hall(width_mm=75))) == {}
    result = check(hall({"snow_depth_cm": 99}, width_mm=75))
    strength = 75**2 * 17.7e-3 * 3000 / (3000 * 12**0.5 / 75) ** 2
    assert of(result).ratio == pytest.approx((of(result).post.dead_kn + AREA * 1.98 * SHAPE) / (strength * 0.8 * 2 / 3))
    assert (told(result), result.verdict) == ({"column_buckles": "failure"}, "fail")


def test_the_thinner_side_sets_the_slenderness():
    result = check(hall(width_mm=200, depth_mm=69))
    assert of(result).slenderness == pytest.approx(3000 * 12**0.5 / 69)
    assert told(result) == {"column_slender": "warning"}
    assert told(check(hall(width_mm=200, depth_mm=70))) == {}


def test_a_stout_column_is_crushed_at_its_mortises_and_decay_halves_it():
    assert of(check(hall(width_mm=400))).strength_kn == pytest.approx(0.75 * 160 * 17.7)
    assert of(check(hall(decay="partial"))).strength_kn == pytest.approx(of(check(hall())).strength_kn / 2)
    assert MIDDLE not in [one.post.id for one in check(hall(decay="severe")).buckling]


@pytest.mark.parametrize(
    ("corners", "bays", "lengths"),
    [
        ("X1-Y1 X4-Y3", [], (3000, 3000)),
        ("X3-Y1 X4-Y3", [], (6000, 6000)),
        ("X3-Y1 X4-Y3", [bay("Y2", "X1 X2")], (3000, 6000)),
    ],
)
def test_a_through_column_in_a_void_buckles_over_both_storeys(corners, bays, lengths):
    through = column("X2-Y2", [1, 2], through=True)
    content = building(*ring(1), *ring(2), *bays, storeys=2, columns=[through], floors=[floor(2, corners)])
    result = check(House(**content))
    assert of(result).lengths_mm == of(result, "2F/X2-Y2").lengths_mm == lengths


def test_the_columns_carry_the_live_load_for_frames_and_all_the_snow():
    site = {"zone_factor": 1.0, "soil_class": 1, "snow_depth_cm": 50}
    piano = {"id": "piano", "storey": 2, "part": "live", "weight_kn": 3, "centre_mm": [0, 0]}
    roofs = [ROOF | {"storey": 2, "eaves_mm": 600}]
    house = House(**building(*ring(1), *ring(2), storeys=2, floors=[floor(2)], roofs=roofs, site=site, loads=[piano]))
    posts = [one.post for one in check(house).buckling if one.post.storey == 1]
    assert sum(post.live_kn for post in posts) == pytest.approx(1.3 * 5.46 * 3.64 + 3)
    assert sum(post.snow_kn for post in posts) == pytest.approx(SHAPE * 6.66 * 4.84)
    lower_halves = 10 * 1.82 * 1.5 * 0.96
    total = sum(post.dead_kn + post.live_kn for post in posts) + lower_halves
    assert total == pytest.approx(take_down(house).to_dict()["total_kn"])

"""Pull-out and uplift, with walls that hold one shear from the smallest drift on."""

import pytest

from genkai import House, check
from tests.buildings import bay, building, column, floor, ring

CURVES = [
    {"name": "10", "drifts": ["1/480", "1/10"], "shears_kn": [10, 10]},
    {"name": "4", "drifts": ["1/480", "1/10"], "shears_kn": [4, 4]},
    {"name": "late", "drifts": ["1/480", "1/240", "1/120", "1/10"], "shears_kn": [1, 2, 10, 10]},
]
PER_KN = 3000 / 1820


def walled(front, *bays, **tables):
    """Heavy enough to pass 1/480. The other three sides are of 4 kN walls."""
    tables.setdefault(
        "loads", [{"id": "tank", "storey": 1, "part": "roof", "weight_kn": 20, "centre_mm": [3640, 3640]}]
    )
    content = building(bay("Y1", "X1 X2 X3 X4", fills=front.split()), *ring(wall="4")[1:], *bays, **tables)
    fills = [{"id": f"w{one['name']}", "wall": one["name"], "unit_weight_n_m2": 300} for one in CURVES]
    return check(House(**content | {"curves": CURVES, "fills": fills}))


def entries(result):
    return {one["id"]: one for one in result.to_dict()["uplift"]}


def told(result, name):
    return {item.code: item.text("en") for item in result.findings if item.subject == name}


def test_a_column_takes_the_difference_of_its_sides_and_a_corner_more():
    found = entries(walled("w10 w4 w4"))
    assert [found[f"1F/X{n}-Y1"]["lift_kn"] / PER_KN for n in (1, 2, 3, 4)] == pytest.approx([8, 3, 0, 3.2])
    assert found["1F/X1-Y1"]["tension_kn"] == pytest.approx(8 * PER_KN - found["1F/X1-Y1"]["dead_kn"])


def test_sides_that_end_alike_count_where_they_differed_most():
    heavy = [{"id": "ridge", "storey": 1, "part": "roof", "weight_kn": 40}]
    result = walled("w10 wlate w4", loads=heavy)
    assert result.directions["X"].safety.reached_drifts[0] > 1 / 120
    assert entries(result)["1F/X2-Y1"]["lift_kn"] == pytest.approx(0.5 * 9 * PER_KN)


def test_an_upper_wall_lifts_the_columns_under_it():
    upper = [bay("Y1", "X1 X2 X3 X4", 2, fills=["open", "w10", "open"]), *ring(2, wall="4")[1:]]
    found = entries(walled("w4 w4 w4", *upper, storeys=2, floors=[floor(2)]))
    assert found["2F/X2-Y1"]["lift_kn"] > 0
    assert found["1F/X2-Y1"]["lift_kn"] == pytest.approx(found["2F/X2-Y1"]["lift_kn"])


@pytest.mark.parametrize(
    ("keys", "fixing", "capacity", "needed"),
    [
        ({}, "い", 0, "と"),
        ({"tenon": "along"}, "ろ", 3.4, "と"),
        ({"fixing": "と"}, "と", 15, "と"),
        ({"fixing": "ろ", "decay": "partial"}, "ろ", 1.7, "と"),
    ],
)
def test_the_warning_names_the_class_that_would_hold(keys, fixing, capacity, needed):
    result = walled("w10 w4 w4", columns=[column("X1-Y1", **keys)])
    entry = entries(result)["1F/X1-Y1"]
    assert (entry["fixing"], entry["capacity_kn"], entry["needed_fixing"]) == (fixing, capacity, needed)
    assert (f"needs: ({needed})" in told(result, "1F/X1-Y1").get("column_pulls_out", "")) == (capacity < 15)


def test_on_a_stone_no_fixing_helps():
    result = walled("w10 w4 w4", usual={"fixing": "ぬ"}, columns=[column("X1-Y1 X3-Y1", base="stone")])
    assert list(told(result, "1F/X1-Y1")) == ["column_lifts"]
    assert told(result, "1F/X3-Y1") == told(result, "1F/X4-Y1") == {}


def test_typed_walls_have_no_columns_and_say_so():
    wall = {"id": "W", "type": "mud_wall", "storey": 1, "direction": "X", "length_mm": 1820, "thickness_mm": 60}
    assert "pull_out_by_rows" in walled("w4 w4 w4", elements=[wall]).not_covered

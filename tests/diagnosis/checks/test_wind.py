"""Wind on a building's outline, against sums worked by hand."""

import math

import pytest

from genkai import House, check
from tests.buildings import ROOF, bay, building, floor, random_plan, ring, written
from tests.houses import box, diagnose

SITE = {"zone_factor": 1.0, "soil_class": 1, "wind_speed_m_s": 34}
LOW_Q = 0.6 * (1.7 * (5 / 450) ** 0.2) ** 2 * 2.5 * 34**2 / 1000  # kN/m², wherever H is under Zb; kz is then 1
ROOF_CF = 0.2 * (math.degrees(math.atan(0.4)) - 10) / 20 + 0.5
WALLS = 3 - 1.35


def windy(*bays, site=None, **tables):
    return check(House(**building(*bays or ring(), site=SITE | (site or {}), **tables)))


def shears(result):
    return {name: [one["shear_kn"] for one in own["storeys"]] for name, own in result.to_dict()["wind"].items()}


def codes(result, severity):
    return [item.code for item in result.findings if item.severity == severity and item.code.startswith("wind")]


def test_a_hipped_roof_is_a_trapezium_from_the_side_and_a_wall_from_the_end():
    result = windy(roofs=[ROOF | {"shape": "hip"}])
    side, end = (5.46 + 1.82) / 2 * 0.728, 3.64 * 0.728 / 2
    assert shears(result) == {
        "X": pytest.approx([LOW_Q * 1.2 * (3.64 * WALLS + end)]),
        "Y": pytest.approx([LOW_Q * (1.2 * 5.46 * WALLS + ROOF_CF * side)]),
    }
    assert codes(result, "note") == ["wind_on_hip"]


def test_eaves_add_what_they_show_beyond_the_walls():
    result = windy(roofs=[ROOF | {"shape": "hip_gable", "eaves_mm": 900}])
    side, end = 7.26 * 0.728 + 2 * 0.9 * 0.36, 5.44 * 1.088 / 2 - 3.64 * 0.36
    assert shears(result) == {
        "X": pytest.approx([LOW_Q * 1.2 * (3.64 * WALLS + end)]),
        "Y": pytest.approx([LOW_Q * (1.2 * 5.46 * WALLS + ROOF_CF * side)]),
    }


@pytest.mark.parametrize(("high", "end"), [({"high": "Y3"}, 3.64 * 1.456 / 2), ({}, 3.64 * 1.456)])
def test_a_shed_shows_its_high_wall_and_with_no_high_side_either_may_be(high, end):
    assert shears(windy(roofs=[ROOF | {"shape": "shed"} | high])) == {
        "X": pytest.approx([LOW_Q * 1.2 * (3.64 * WALLS + end)]),
        "Y": pytest.approx([LOW_Q * 5.46 * (1.2 * WALLS + 1.3 * 1.456)]),
    }


def test_a_lean_to_adds_its_end_and_hides_behind_the_house():
    upper = [bay(line, "X1 X2 X3 X4", 2, wall="mud") for line in ("Y1", "Y2")]
    upper += [bay(line, "Y1 Y2", 2, wall="mud") for line in ("X1", "X4")]
    roofs = [
        ROOF | {"storey": 2, "corners": ["X1-Y1", "X4-Y2"]},
        ROOF | {"shape": "shed", "corners": ["X1-Y2", "X4-Y3"]},
    ]
    result = windy(*ring(), *upper, storeys=2, roofs=roofs, floors=[floor(2, "X1-Y1 X4-Y2")], site={"terrain": 4})
    q = 0.6 * (1.7 * (10 / 550) ** 0.27) ** 2 * 3.1 * 34**2 / 1000
    gable, lean_to, roof = 1.82 * 0.364 / 2, 1.82 * 0.728 / 2, ROOF_CF * 5.46 * 0.364
    assert shears(result) == {
        "X": pytest.approx([q * 1.2 * (3.64 * WALLS + 1.82 * 3 + gable + lean_to), q * 1.2 * (1.82 * WALLS + gable)]),
        "Y": pytest.approx([q * (5.46 * (1.2 * (WALLS + 3) + 0.1 * 0.728) + roof), q * (1.2 * 5.46 * WALLS + roof)]),
    }


def test_three_storeys_take_kz_by_height():
    result = windy(*ring(1), *ring(2), *ring(3), storeys=3, floors=[floor(2), floor(3)], usual={"ground_mm": 1000})
    height = 10.364
    q = 0.6 * (1.7 * (height / 450) ** 0.2) ** 2 * (2.5 - 0.4 * 0.364 / 30) * 34**2 / 1000

    def wall(low):
        kz = (max(5 - low, 0) * 5**0.4 + (10**1.4 - max(low, 5) ** 1.4) / 1.4) / height**0.4
        return 0.8 * kz + 0.4 * (10 - low)

    assert shears(result)["Y"] == pytest.approx(
        [q * 5.46 * (wall(low) + ROOF_CF * 0.728) for low in (2.35, 5.35, 8.35)]
    )


def test_thatch_stands_higher_by_its_thickness():
    plain, thick = (windy(roofs=[ROOF | {"specs": ["thatch"], "thickness_mm": mm}]) for mm in (300, 600))
    assert shears(thick)["Y"][0] - shears(plain)["Y"][0] == pytest.approx(LOW_Q * ROOF_CF * 5.46 * 0.3 * 1.16**0.5)


@pytest.mark.parametrize(
    ("speed", "failures"),
    [(30, []), (32, ["wind_strength_exceeded"]), (38, ["wind_drift_exceeded", "wind_strength_exceeded"])],
)
def test_each_limit_fails_a_house_that_holds_in_the_earthquake(speed, failures):
    sides = [bay(line, "Y1 Y2 Y3", fills=["mud", "open"]) for line in ("X1", "X4")]
    keys = {"roofs": [ROOF | {"slope": "10/10", "specs": ["sheet_metal"], "gable_specs": []}]}
    result = windy(*ring()[:2], *sides, site={"wind_speed_m_s": speed}, analysis={"p_delta": False}, **keys)
    storey = result.to_dict()["wind"]["Y"]["storeys"][0]
    shear = LOW_Q * (speed / 34) ** 2 * 5.46 * (1.2 * WALLS + 0.9 * 1.82)
    early, most = (2 * tau * 1.82 * 0.06 for tau in (86, 98))
    assert [storey[key] for key in ("shear_kn", "damage_capacity_kn", "capacity_kn")] == pytest.approx(
        [shear, early, most]
    )
    assert [shear > early, 1.6 * shear > most] == [f"wind_{it}_exceeded" in failures for it in ("drift", "strength")]
    assert codes(result, "failure") == failures
    assert result.margin > 1
    assert (result.verdict == "fail") == (result.wind.verdict("Y") == "fail") == bool(failures)


@pytest.mark.parametrize("seed", range(6))
def test_a_mirror_or_a_turn_changes_no_shear(seed):
    plain, mirrored, turned = (
        shears(check(House(**written(random_plan(seed), **how) | {"site": SITE})))
        for how in ({}, {"mirror": True}, {"turn": True})
    )
    assert plain["X"] + plain["Y"] == pytest.approx(mirrored["X"] + mirrored["Y"])
    assert plain["X"] + plain["Y"] == pytest.approx(turned["Y"] + turned["X"])


def test_only_what_did_not_run_is_left_to_the_engineer():
    always = ["beams", "diaphragms", "lean_to_ties", "hidden_decay", "ground"]
    calm = check(House(**building(*ring()))).to_dict()
    assert (calm["wind"], calm["not_covered"]) == (None, ["wind", "snow", *always])
    assert windy(site={"snow_depth_cm": 0}).not_covered == always
    assert diagnose(box()).not_covered == ["wind", "buckling", "snow", "pull_out", *always]


def test_rows_alone_are_told_that_wind_needs_a_building(cli, toml_file):
    assert "need a building" in cli("check", toml_file(box()), "--lang", "en").out
    result = diagnose(box(site=SITE))
    assert (result.verdict, result.wind, codes(result, "warning")) == ("review", None, ["wind_needs_building"])


@pytest.mark.parametrize(("speed", "warnings"), [(34, set()), (38, {"1F/X1-Y2", "1F/X1-Y3", "1F/X4-Y2", "1F/X4-Y3"})])
def test_strength_that_lies_past_a_columns_break_is_warned_of(speed, warnings):
    """The storey has 25 kN at 1/120 and gains slowly, so 1.6W of 26 kN stays near there, and 33 kN goes past 1/30."""
    result = windy(
        *ring()[:2],
        *(bay(line, "Y1 Y2 Y3", fills=["own", "low"]) for line in ("X1", "X4")),
        site={"wind_speed_m_s": speed},
        usual={"column_mm": 105},
        fills=[{"id": "own", "wall": "slow", "unit_weight_n_m2": 100}, {"id": "low", "hanging_mm": 1200}],
        curves=[{"name": "slow", "drifts": ["1/120", "1/10"], "shears_kn": [12, 16]}],
        criteria={"safety_drift": "1/15"},
        roofs=[ROOF | {"slope": "10/10", "specs": ["sheet_metal"], "gable_specs": []}],
    )
    assert (result.wind.verdict("Y"), result.broken_columns) == ("pass", set())
    assert {item.subject for item in result.findings if item.code == "column_breaks_in_wind"} == warnings


def test_a_roof_with_no_slope_is_not_taken_as_flat_in_silence():
    assert codes(windy(roofs=[{key: ROOF[key] for key in ROOF if key != "slope"}]), "warning") == ["wind_without_slope"]
    assert codes(windy(roofs=[ROOF | {"slope": 0}]), "warning") == []

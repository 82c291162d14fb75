"""Design loads, area limits and the check of a mix."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from genkai import InputError, garden_limits, load_tables
from genkai.common.errors import CellError
from genkai.design.unit_loads import unit_load


def codes(result):
    return [item.code for item in result.findings]


def test_a_garden_is_a_spec_per_plan_area():
    load = unit_load("仕上床", load_tables())
    assert (load.dead_n_m2, load.live_floor_n_m2, load.live_frame_n_m2, load.live_seismic_n_m2) == (300, 850, 850, 80)
    assert (load.on_slope, load.parts) == (False, ("roof", "floor", "live"))
    assert sum(value.value for value in load.seismic_values) == load.seismic_n_m2


@pytest.mark.parametrize(
    ("depth", "gravity", "more_kg_m2"), [(70, 0.6, 0), (100, None, 18), (None, 1.6, 70), (50, 0.4, -22)]
)
def test_other_soil_changes_the_fixed_part_alone(depth, gravity, more_kg_m2):
    load = unit_load("lawn", load_tables(), thickness_mm=depth, soil_specific_gravity=gravity)
    assert load.dead_n_m2 == pytest.approx(850 + more_kg_m2 * 9.80665)
    assert (load.live_floor_n_m2, load.live_seismic_n_m2) == (100, 0)


def test_a_deck_has_no_soil():
    with pytest.raises(CellError, match="土がありません"):
        unit_load("deck", load_tables(), thickness_mm=100)


@given(st.floats(400, 840), st.floats(70, 500), st.sampled_from(["lawn", "shrubs", "vegetables"]))
def test_the_limit_is_the_last_share_that_passes(allowance, depth, name):
    options = {"seismic_allowance_n_m2": allowance, "soil_depth_mm": {"lawn": depth}}
    limit = garden_limits(**options).max_area_ratio[name]
    assert garden_limits(shares={name: limit}, **options).mix.checks["seismic"].verdict == "pass"
    assert garden_limits(shares={name: limit + 1e-4}, **options).mix.checks["seismic"].verdict == "fail"


def test_limits_stay_between_nothing_and_the_whole_roof():
    assert garden_limits(use="店舗").max_area_ratio == pytest.approx({"lawn": 1, "shrubs": 1, "vegetables": 920 / 1420})
    tight = garden_limits(seismic_allowance_n_m2=300)
    assert set(tight.max_area_ratio.values()) == {0}
    assert "deck_over_allowance" in codes(tight)


def test_a_small_heavy_bed_still_fails_the_frame():
    mix = garden_limits(areas_m2={"菜園": 3}, roof_area_m2=60).mix
    assert mix.shares == pytest.approx({"lawn": 0, "shrubs": 0, "vegetables": 0.05, "deck": 0.95})
    assert [check.verdict for check in mix.checks.values()] == ["pass", "fail", "pass"]
    assert mix.verdict == "fail"


def test_a_fully_planted_roof_has_no_deck():
    assert garden_limits(shares={"lawn": 1}).mix.checks["floor"].load_n_m2 == 950


def test_every_bad_argument_is_told_at_once():
    with pytest.raises(InputError) as caught:
        garden_limits(
            shares={"lawn": 0.7, "芝生": 0.1, "deck": 0.4, "moss": 0.1, "shrubs": 30},
            use="palace",
            floor_allowance_n_m2=float("nan"),
            soil_depth_mm={"deck": 100},
        )
    expected = ["unknown_choice", "not_finite", "no_soil", "duplicate", "unknown_choice", "share_range", "shares_over"]
    assert [item.code for item in caught.value.problems] == expected


def test_the_users_table_adds_a_planting_and_is_warned_of_idle_edits(tmp_path):
    (tmp_path / "garden_loads.csv").write_text(
        "id,soil_depth_mm,soil_specific_gravity,fixed_n_m2,movable_n_m2,people_n_m2,movable_seismic_n_m2\n"
        "sedum,40,0.6,820,0,0,0\n"
    )
    assert garden_limits(tables=tmp_path).max_area_ratio["sedum"] == pytest.approx(0.5)
    (tmp_path / "garden_loads.csv").write_text("id,soil_depth_mm\nlawn,100\n")
    assert "soil_edited_alone" in codes(garden_limits(tables=tmp_path))
    (tmp_path / "garden_loads.csv").write_text("id,soil_depth_mm\nlawn,300\n")
    with pytest.raises(InputError, match="土だけの重量"):
        garden_limits(tables=tmp_path)


def test_the_frame_has_a_row_for_each_surface():
    assert garden_limits().surface_frame()["seismic_n_m2"].tolist() == [850, 1250, 1800, 380]

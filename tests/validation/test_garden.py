"""Koyama, Minagawa, Hanai and Idota, 都市型戸建て住宅の実測調査に基づく設計用屋上緑化荷重の提案."""

import pytest

from genkai import analyse_survey, garden_limits, load_tables
from genkai.common.resources import TEMPLATES_DIR
from genkai.design.unit_loads import unit_load


@pytest.mark.parametrize(
    ("spec", "gravity", "seismic"),
    [("lawn", 950, 850), ("shrubs", 1250, 1250), ("vegetables", 1800, 1800), ("deck", 1150, 380)],
)
def test_totals_of_table_7(spec, gravity, seismic):
    load = unit_load(spec, load_tables())
    assert load.dead_n_m2 + load.live_floor_n_m2 == load.dead_n_m2 + load.live_frame_n_m2 == gravity
    assert load.seismic_n_m2 == seismic


def test_plan_1_needs_the_vegetables_own_load_and_halves_the_bed_for_earthquake():
    checks = garden_limits(shares={"vegetables": 0.5}).mix.checks
    assert [check.load_n_m2 for check in checks.values()] == [1800, 1800, (1800 + 380) / 2]
    assert [check.verdict for check in checks.values()] == ["pass", "fail", "fail"]


def test_plan_2_keeps_shrubs_within_a_dwellings_loads():
    assert garden_limits(shares={"shrubs": 0.25}).mix.verdict == "pass"
    assert garden_limits(shares={"shrubs": 0.26}).mix.verdict == "fail"


def test_plan_3_limits():
    ratios = garden_limits().max_area_ratio
    assert (round(100 * ratios["lawn"]), round(100 * ratios["shrubs"])) == (47, 25)


def test_the_printed_47_percent_is_rounded_up_past_the_allowance():
    check = garden_limits(shares={"lawn": 0.47}).mix.checks["seismic"]
    assert (check.load_n_m2, check.verdict) == (pytest.approx(0.47 * 850 + 0.53 * 380), "fail")


def test_unit_areas_of_section_3_and_the_panel_under_a_bed_of_section_4():
    result = analyse_survey(TEMPLATES_DIR / "survey.toml")
    assert [round(unit.to_dict()["area_m2"], 2) for unit in result.units] == [1.12, 3.35, 13.40]
    assert result.equivalent("one_way", "floor", "movable_fixed_people").statistics.max_n_m2 == pytest.approx(1800)

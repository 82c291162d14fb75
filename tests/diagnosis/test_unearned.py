"""Made-up houses that would pass by one fault each. The figures were worked out apart from genkai."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

import genkai
from genkai.common.text import margin_text
from tests.houses import codes, diagnose
from tests.report.test_workbook import read, row

FOLDER = Path(__file__).parent / "unearned"
OWN_FINDINGS = {
    "axial_against_fb": ("fail", "column_breaks"),
    "axial_omitted": ("review", "column_needs_axial"),
    "column_at_damage_level": ("review", "column_over_allowable"),
    "column_on_twisting_line": ("fail", "column_breaks"),
    "curve_past_last_point": ("review", "curve_past_last_point"),
    "dup_rows": ("review", "row_repeated"),
    "gs_below_floor": ("fail", "gs_below_floor safety_limit_exceeded"),
    "margin_hides_column": ("review", ""),
    "mechanism_answered": ("fail", "no_torsional_stiffness"),
    "no_response": ("fail", "safety_limit_exceeded"),
    "no_wall_weight": ("review", "walls_not_weighed"),
    "nuki_in_wall": ("review", "rails_in_wall"),
    "open_front": ("fail", "twist_exceeds_limit eccentricity"),
    "open_front_no_line": ("fail", "twist_exceeds_limit eccentricity line_passes_damage_limit"),
    "own_damping": ("review", "rests_on_damping"),
    "p_delta_off": ("review", "rests_on_no_p_delta"),
    "plywood_strips": ("fail", "safety_limit_exceeded"),
    "retrofit_stale_answer": ("fail", "safety_limit_exceeded sliding"),
    "rocking_on_sill": ("review", "rocking_not_on_stones"),
    "rocking_upstairs": ("review", "rocking_not_on_stones axial_exceeds_weight"),
    "rot_in_column": ("review", "column_may_be_decayed"),
    "short_frame_height": ("review", "frame_height_doubtful"),
    "snow_ignored": ("review", "deep_snow_not_counted"),
    "snow_with_typed_weight": ("review", "snow_in_given_weight"),
    "tare_koshi": ("review", "small_walls_unpaired"),
    "too_many_tenons": ("review", "too_many_columns"),
    "too_thick": ("review", "mud_thicker_than_columns"),
    "walls_too_long": ("review", "line_overfilled"),
    "weight_in_tonnes": ("review", "weight_below_walls storey_too_light"),
    "window_beats_solid_wall": ("fail", "safety_limit_exceeded"),
}


def content(name, **changes):
    """A change named after an element is laid over it, and None removes it. Others are laid over the house."""
    house = tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
    own = {item["id"]: changes.pop(item["id"], {}) for item in house["elements"]}
    house["elements"] = [item | own[item["id"]] for item in house["elements"] if own[item["id"]] is not None]
    return house | changes


def grave(result):
    return {item.code for item in result.findings if item.severity != "note"} - {"rests_on_p"}


def storey(weight_kn):
    return [{"level": 1, "height_mm": 2870, "weight_kn": weight_kn, "centre_mm": [3640, 3640]}]


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.iterdir()))
def test_each_house_gets_its_own_finding_and_no_other(name):
    result, (verdict, expected) = genkai.check(genkai.load_house(FOLDER / f"{name}.toml")), OWN_FINDINGS[name]
    assert (result.verdict, grave(result)) == (verdict, set(expected.split()))
    assert all(item.text("ja") != item.text("en") for item in result.findings)


WALLS = {"id": "W", "storey": 1, "part": "wall", "unit_weight_n_m2": 810, "area_m2": 73.1}
CURVE = {"name": "wall", "drifts": ["1/120", "1/60", "1/30", "1/10"], "shears_kn": [9, 10.5, 9, 3.5]}
SNOW = {"zone_factor": 1.0, "soil_class": 2, "heavy_snow": True, "snow_depth_cm": 150, "snow_unit_weight_n_m2_cm": 30}


@pytest.mark.parametrize(
    ("name", "changes", "margin"),
    [
        ("dup_rows", {"X4": None}, "0.86"),
        ("gs_below_floor", {"site": {"zone_factor": 1.0, "gs": [1.23]}}, "0.96"),
        ("no_wall_weight", {"loads": [*content("no_wall_weight")["loads"], WALLS]}, "0.90"),
        ("nuki_in_wall", {"NX": None, "NY": None}, "0.97"),
        ("own_damping", {"curves": [CURVE]}, "0.83"),
        ("p_delta_off", {"analysis": {}}, "0.97"),
        ("rocking_on_sill", {"RX": None, "RY": None}, "0.98"),
        ("rocking_upstairs", {"RX": None, "RY": None}, "0.73"),
        ("short_frame_height", {name: {"frame_height_mm": 2870} for name in ("HX", "HY")}, "0.94"),
        ("snow_ignored", {"site": SNOW}, "0.71"),
        ("too_many_tenons", {name: {"count": 9} for name in ("HX", "HY")}, "0.71"),
        ("too_thick", {name: {"thickness_mm": 90} for name in ("X1", "X2", "Y1", "Y2")}, "0.76"),
        ("walls_too_long", {"X2": {"count": 4}}, "0.89"),
        ("weight_in_tonnes", {"storeys": storey(130)}, "0.82"),
    ],
)
def test_put_right_it_fails_and_the_warning_goes(name, changes, margin):
    result = diagnose(content(name, **changes))
    assert margin_text(result.margin) == margin
    assert grave(result) - {"upper_storey_governs"} == {"safety_limit_exceeded"}


@pytest.mark.parametrize(
    ("name", "margin"),
    [
        ("gs_below_floor", "0.96"),
        ("no_response", "0.72"),
        ("plywood_strips", "0.76"),
        ("window_beats_solid_wall", "0.88"),
    ],
)
def test_margins(name, margin):
    assert margin_text(diagnose(content(name)).margin) == margin


@pytest.mark.parametrize(("name", "margin"), [("own_damping", "0.83"), ("p_delta_off", "0.97")])
def test_a_warning_gives_the_margin_without_what_the_pass_needs(name, margin):
    (code,) = OWN_FINDINGS[name][1].split()
    assert {margin_text(item.values["margin"]) for item in diagnose(content(name)).findings if item.code == code} == {
        margin
    }


def test_axial_force_is_held_against_fc():
    assert diagnose(content("axial_against_fb")).columns[0].stress_ratio == pytest.approx(1.026, abs=5e-4)
    bare, loaded = (diagnose(content("axial_omitted", T1=keys)) for keys in ({}, {"axial_kn": 25}))
    assert bare.columns[0].stress_ratio == pytest.approx(0.96, abs=5e-3)
    assert loaded.columns[0].stress_ratio - bare.columns[0].stress_ratio == pytest.approx(25e3 / (0.75 * 135**2 * 17.7))
    assert loaded.verdict == "fail"


def test_a_column_at_the_damage_level():
    (column,) = diagnose(content("column_at_damage_level")).columns
    assert (column.damage_stress_ratio, column.stress_ratio) == pytest.approx((1.07, 0.90), abs=5e-3)


def test_a_column_takes_its_lines_drift():
    result = diagnose(content("column_on_twisting_line"))
    (column,), mud = result.columns, 86 * 1.82
    lines = np.array([0.07 * mud + result.elements[-1].shear_kn[2], 0.14 * mud, 0.14 * mud])
    at = np.array([0, 5460, 10920])
    centre = lines @ at / lines.sum()
    torsion = lines @ (at - centre) ** 2 + 2 * 0.18 * mud * 2730**2
    swing = 1 + lines.sum() * (centre - 5700) * centre / torsion
    assert column.drift == pytest.approx(swing * result.directions["X"].safety.response.drifts[0])
    assert column.stress_ratio > 1.04  # its figure with the smaller twist at the response


def test_the_margin_and_the_samples_end_at_the_column():
    house = content("margin_hides_column")
    safety = diagnose(house).directions["X"].safety
    assert (round(safety.margin, 2), safety.breaking_column) == (1.02, "T1")
    assert 1 / safety.at_margin.drifts[0] == pytest.approx(30.5, abs=0.5)  # 1/30, as drifts are printed
    assert codes(diagnose(house | {"site": {"zone_factor": 1.03, "soil_class": 1}}), "failure") == ["column_breaks"]
    study = genkai.assess_sensitivity(genkai.House(**house), samples=300)
    assert study.pass_probability == pytest.approx(0.6, abs=0.05)


@pytest.mark.parametrize(("name", "inverse"), [("open_front", 22), ("open_front_no_line", 17)])
def test_the_open_front_drifts_past_the_limit(name, inverse):
    (finding,) = (item for item in diagnose(content(name)).findings if item.severity == "failure")
    assert 1 / finding.values["drift"] == pytest.approx(inverse, abs=0.7)


def test_a_free_floor_fails_wherever_its_weight_is():
    result = diagnose(content("mechanism_answered", storeys=[{"level": 1, "height_mm": 2870, "weight_kn": 100}]))
    assert codes(result, "failure") == ["no_torsional_stiffness"] * 2


def test_a_stated_decay_settles_what_the_factor_meant():
    sound, rotten = (
        diagnose(content("rot_in_column", T1=keys)) for keys in ({"decay": "none"}, {"decay": "partial", "factor": 1})
    )
    assert grave(sound) == set()
    assert rotten.columns[0].stress_ratio == pytest.approx(2 * sound.columns[0].stress_ratio)
    assert rotten.verdict == "fail"


def test_a_pair_shortens_its_column():
    result = diagnose(content("tare_koshi", T1={"bay": "a"}, K1={"bay": "ａ"}))
    column = result.columns[0]
    assert (result.verdict, math.floor(1 / column.drift + 0.5)) == ("fail", 46)
    assert (column.shear_kn * 2870 / 850, column.moment_knm) == pytest.approx((10.2, 3.54), rel=0.01)
    assert column.stress_ratio == pytest.approx(
        10e3 / (0.75 * 105**2 * 17.7) + 3.54e6 / (0.125 * 105**3 * 22.2), rel=0.01
    )
    apart = diagnose(content("tare_koshi", T1={"bay": "a"}, K1={"bay": "b"}))
    assert grave(apart) == {"line_overfilled"}  # as two bays they hold, but do not fit beside the walls


def test_with_no_response_nothing_reads_as_passed(tmp_path):
    sheets = read(diagnose(content("no_response")), tmp_path / "report.xlsx")
    for name in ("Columns: breaking (stress ratio)", "Eccentricity", "Sliding on stones (shear / friction)"):
        assert row(sheets["1 Summary"], name)[-1] == "cannot be judged"
    assert [name for name, rows in sheets.items() if name[0] == "8" and any("pass" in cells for cells in rows)] == []


def test_an_answer_does_not_follow_a_retrofit_to_a_new_warning(cli, tmp_path):
    path, after = FOLDER / "retrofit_stale_answer.toml", tmp_path / "after.toml"
    planned = cli("retrofit", path, "--apply", after, "--json").json
    (plan,), checked = planned["plans"], cli("check", after, "--json").json
    assert (plan["verdict"], margin_text(plan["margin"]), planned["cheapest_pass"]) == ("review", "1.18", None)
    assert (checked["verdict"], checked["margin"]) == ("review", pytest.approx(plan["margin"]))
    sliding = [item for item in genkai.check(genkai.load_house(after)).findings if item.code == "sliding"]
    assert sliding[0].values["direction"] == "X" and sliding[0].is_open
    assert all(answer.direction == "Y" for answer in genkai.load_house(after).answers)

"""Each named case against the ordinary check of a house that is typed in with that change, or a closed form."""

import math

import pytest

from genkai import InputError, assess_sensitivity, check, load_house
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.units import GRAVITY
from genkai.studies.sensitivity.changes import with_weights
from tests.houses import box, codes, diagnose, element, hanging_wall, house, wall
from tests.studies.sensitivity.studies import case, elastic, mixed, study


def typed(height=0, weight=1, mud=0, strength=1, soil=2, **analysis):
    """Two storeys and two zones, with each doubtful value open to change."""

    def pair(kind, name, **keys):
        both = {"a": 0.6, "b": 0.4}
        return [
            element(kind, f"{name}{way}{level}", way, level, zone=both, factor=0.9 * strength, **keys)
            for way in "XY"
            for level in (1, 2)
        ]

    sizes = {"wall_height_mm": 500, "column_width_mm": 150, "axial_kn": 8 * weight}
    return house(
        *pair("mud_wall", "W", length_mm=1820, thickness_mm=70 - mud, count=6),
        *pair("mud_wall", "V", length_mm=800, thickness_mm=70 - mud),
        *pair("small_wall", "S", length_mm=1820, thickness_mm=60 - mud, **sizes),
        *pair("long_tenon", "T", count=10),
        *pair("long_tenon", "U", count=4, frame_height_mm=2500),
        *pair("rocking_column", "R", column_width_mm=300, axial_kn=20 * weight),
        storeys=[
            {"level": 2, "height_mm": 2400, "weight_kn": 70 * weight},
            {"level": 1, "height_parts_mm": [2800 + height, 3000 + height], "weight_kn": 90 * weight},
        ],
        zones=[
            {"id": "a", "heights_mm": [3000 + height, 2400], "weights_kn": [50 * weight, 45 * weight]},
            {"id": "b", "weights_kn": [40 * weight, 25 * weight]},
        ],
        site={"zone_factor": 1, "soil_class": soil},
        analysis=analysis,
    )


def all_margins(result):
    parts = (result, *result.zones)
    return [level.margin for part in parts for one in part.directions.values() for level in one.levels]


@pytest.fixture(scope="module")
def two_storeys():
    return study(typed())


@pytest.mark.parametrize(
    ("name", "change"),
    {
        "height_1_up": {"height": 100},
        "height_1_down": {"height": -100},
        "weight_up": {"weight": 1.1},
        "weight_down": {"weight": 0.9},
        "mud_thinner": {"mud": 10},
        "strength_down": {"strength": 0.8},
        "no_short_walls": {"min_wall_length_p": 1},
        "worse_soil": {"soil": 3},
        "no_pq": {"use_pq": False},
    }.items(),
)
def test_a_case_is_the_check_of_the_house_typed_that_way(two_storeys, name, change):
    found, expected = case(two_storeys, name), diagnose(typed(**change))
    assert all_margins(found.diagnosis) == pytest.approx(all_margins(expected), rel=1e-9)
    assert all_margins(expected) != pytest.approx(all_margins(two_storeys.base), rel=1e-4)
    assert found.verdict == expected.verdict
    stresses = [[item.stress_ratio for item in result.columns] for result in (found.diagnosis, expected)]
    assert stresses[0] == pytest.approx(stresses[1])


def test_each_height_moves_alone(two_storeys):
    moved = case(two_storeys, "height_2_down").diagnosis
    assert [part.weights.heights_mm for part in (moved, *moved.zones)] == [(2900, 2300), (3000, 2300), (2900, 2300)]
    assert "frame_heights_kept" in codes(two_storeys)


def test_lower_estimates_agree_with_the_diagnosis(two_storeys):
    base = two_storeys.base
    lowered = [
        level.margin_with_lower_estimates
        for part in (base, *base.zones)
        for one in part.directions.values()
        for level in one.levels
    ]
    assert all_margins(case(two_storeys, "estimates_down").diagnosis) == pytest.approx(lowered)
    assert min(lowered) < base.margin


def test_estimates_are_not_lowered_twice():
    content = elastic(150)  # margin 1.53; 1.15 at three quarters, and under 1 at three quarters of that
    content["curves"][0]["estimated"] = True
    assert "rests_on_estimates" not in codes(case(study(content), "estimates_down").diagnosis)


def test_an_elastic_storey_by_hand():
    # T stays between 0.16 and 0.64 s, so the demand is m × 8 × 1.5 × 0.8 whatever the stiffness.
    result, margin = study(elastic(150)), 150 / (100 / GRAVITY * 9.6)
    factors = {"weight_up": 1 / 1.1, "weight_down": 1 / 0.9, "strength_down": 0.8, "no_pq": 0.8, "height_1_up": 1}
    assert {name: case(result, name).margin / margin for name in factors} == pytest.approx(factors)


def test_ten_centimetres_can_turn_safe_into_unsafe():
    # Past 0.864 s the demand is m × 5.12/T × 2.025 × 0.8, and T grows with √H: a lower storey draws more force.
    mass = 100 / GRAVITY
    shear = (1.01 * 5.12 * 2.025 * 0.8 / (2 * math.pi)) ** 2 * mass / 0.2  # a margin of 1.01 at 200 mm
    content = elastic(shear / 2, criteria={"safety_drift": "1/15", "damage_drift": "1/30"})
    result = study(content)
    assert result.margin == pytest.approx(1.01)
    assert case(result, "height_1_down").margin == pytest.approx(1.01 * math.sqrt(2900 / 3000))
    assert [case(result, f"height_1_{way}").overturns for way in ("up", "down")] == [False, True]


def test_a_failing_house_is_overturned_by_a_case_that_holds():
    result = study(elastic(93))  # margin 0.95
    assert result.verdict == "fail"
    assert {item.name for item in result.overturning} == {"wider_limit", "better_soil", "strength_up", "weight_down"}


def test_a_new_warning_does_not_overturn():
    content = box(weight_kn=45)
    content["elements"][0]["thickness_mm"] = content["elements"][1]["thickness_mm"] = 55
    result = study(content)
    thin = case(result, "mud_thinner")
    assert (result.verdict, thin.verdict, thin.overturns) == ("pass", "review", False)
    assert [(item.code, item.subject) for item in thin.new_findings] == [("thin_wall", "X0"), ("thin_wall", "X6000")]
    assert thin.diagnosis.elements[0].shear_kn == pytest.approx(result.base.elements[0].shear_kn * 45 / 55)
    assert codes(result) == ["mud_below_tested", "mud_weight_kept"]
    assert result.findings[0].values["ids"] == ["X0", "X6000"]


def test_thinner_mud_is_lighter_but_thatch_is_not():
    loads = [
        {"id": "mud", "storey": 1, "part": "wall", "spec": "壁土", "thickness_mm": 60, "area_m2": 40},
        {"id": "roof", "storey": 1, "part": "roof", "spec": "thatch", "thickness_mm": 600, "area_m2": 50},
    ]
    result = study(box(loads=loads, storeys=[{"level": 1, "height_mm": 2870}]))
    loss = result.base.weights.lumped_kn[0] - case(result, "mud_thinner").diagnosis.weights.lumped_kn[0]
    assert loss == pytest.approx(0.135 * 40 / 2)  # 135 N/m² for each cm, and half goes to the top
    assert "mud_weight_kept" not in codes(result)


def test_mud_thinner_than_the_loss_keeps_a_positive_strength():
    result = study(box(wall("skin", thickness_mm=9, factor=0.5, position_mm=0)))
    assert case(result, "mud_thinner").diagnosis.elements[-1].shear_kn.min() > 0


def test_a_small_wall_that_no_longer_fits_is_shrunk():
    content = box(hanging_wall("tall", wall_height_mm=2800, position_mm=0))
    with pytest.raises(InputError):
        diagnose(content | {"storeys": [{"level": 1, "height_mm": 2770, "weight_kn": 60}]})
    result = study(content)
    lower, higher = (case(result, f"height_1_{way}") for way in ("down", "up"))
    assert lower.diagnosis.house.elements[-1].wall_height_mm == pytest.approx(2800 * 2770 / 2870)
    assert (codes(lower), codes(higher)) == (["small_wall_shrunk"], [])


@pytest.mark.parametrize("site", [{"soil_class": 3}, {"gs": [1.8]}, {"soil_class": 1, "gs": [1.8]}])
def test_no_worse_soil(site):
    result = study(box(site={"zone_factor": 1, **site}))
    soil = case(result, "worse_soil")
    assert not soil.applies and soil not in result.ranked_cases
    assert soil.skipped.key == ("sensitivity.gs_given" if "gs" in site else "sensitivity.worst_soil")


def test_cases_with_nothing_to_change_are_marked():
    content = elastic(150)
    content["analysis"]["use_pq"] = False
    skipped = [item.name for item in study(content).cases if not item.applies]
    assert skipped == ["mud_thinner", "estimates_down", "no_short_walls", "no_pq", "mud_2019"]


def test_a_breaking_column_is_not_hidden_by_the_margins_or_by_dropping_its_wall():
    result = study(box(hanging_wall(column_width_mm=90, axial_kn=200, position_mm=0)), samples=20)
    assert (result.verdict, result.pass_probability) == ("fail", 0)
    assert case(result, "no_short_walls").diagnosis.broken_columns == {"S"}


def test_a_case_can_fail_by_a_column_alone():
    # 100 kN on 0.75 × 90² mm² is 16.5 N/mm², and a tenth more is past sugi's Fc of 17.7.
    sizes = {"column_width_mm": 90, "axial_kn": 100, "length_mm": 910, "wall_height_mm": 100, "position_mm": 0}
    result = study(box(hanging_wall(**sizes), count=12))
    heavier = case(result, "weight_up")
    assert heavier.overturns and heavier.fails_by_columns
    assert heavier.margin < 0.01


def test_the_house_file_and_the_tables_set_the_sizes(tmp_path):
    (tmp_path / "sensitivity.csv").write_text("id,value\nheight_change_mm,30\nweight_change,0.3\n")
    result = study(box(sensitivity={"weight_change": "25%"}), tables=tmp_path)
    assert case(result, "height_1_up").diagnosis.weights.heights_mm == (2900,)
    assert case(result, "weight_up").diagnosis.weights.lumped_kn == (75,)
    assert case(result, "weight_up").label.text("en") == "Weights +25%"
    grades = {item.row: item.grade for item in result.design_values}
    assert [grades[key] for key in ("height_change_mm", "weight_change", "mud_loss_mm")] == [
        "user",
        "user",
        "estimated",
    ]


def test_each_storey_takes_its_own_weight_factor_though_a_wall_spans_two():
    base = diagnose(mixed())
    result = check(with_weights(base.house, [1.2, 0.7], base.weights, base.tables))
    for old, new in zip((base, *base.zones), (result, *result.zones), strict=True):
        expected = [weight * factor for weight, factor in zip(old.weights.lumped_kn, (1.2, 0.7), strict=False)]
        assert new.weights.lumped_kn == pytest.approx(expected)


def test_weights_and_axial_forces_from_a_framing_plan_are_changed():
    minka = load_house(TEMPLATES_DIR / "minka.toml")
    assert any(getattr(item, "member", None) for item in minka.elements)
    result = assess_sensitivity(minka, samples=1)
    base, heavier = result.base, case(result, "weight_up").diagnosis
    assert heavier.weights.total_kn == pytest.approx(1.1 * base.weights.total_kn)
    forces = [[item.wall.axial_kn for item in one.columns] for one in (base, heavier)]
    assert forces[1] == pytest.approx([1.1 * force for force in forces[0]])


def test_a_small_wall_given_no_credit_does_not_lose_its_broken_column_in_silence():
    # 200 kN on 0.75 × 90² mm² is 32.9 N/mm², past sugi's 22.2.
    uncredited = hanging_wall(column_width_mm=90, axial_kn=200, position_mm=0, factor=0)
    result = study(box(uncredited, wall("short", length_mm=800, position_mm=3000)))
    assert case(result, "no_short_walls").applies
    assert case(result, "no_short_walls").verdict == "fail"


def test_a_failing_house_gets_favourable_cases_that_are_the_house_typed_so():
    def typed(thickness=60, width=120, soil=2, worn=None, **tables):
        small = hanging_wall(length_mm=1820, thickness_mm=thickness, wall_height_mm=900, position_mm=3000, axial_kn=20)
        content = box(weight_kn=105, site={"zone_factor": 1, "soil_class": soil}, **tables)
        worn = {"decay": "partial", "factor": 0.9} if worn is None else worn
        rows = [item | {"thickness_mm": thickness} for item in content["elements"]]
        return content | {"elements": [rows[0] | worn, *rows[1:], small | {"column_width_mm": width}]}

    result = study(typed())
    expected = {
        "mud_thicker": typed(thickness=70),
        "no_decay": typed(worn={}),
        "columns_larger": typed(width=135),
        "better_soil": typed(soil=1),
        "wider_limit": typed(criteria={"safety_drift": "1/20"}),
        "mud_2019": typed(analysis={"mud_model": "2019"}),
    }
    margins = {name: diagnose(content).margin for name, content in expected.items()}
    assert {name: case(result, name).margin for name in expected} == pytest.approx(margins, rel=1e-9)
    assert "no_decay" not in [item.name for item in study(box()).cases]
    assert case(study(box(analysis={"mud_model": "2019"})), "mud_course").margin == diagnose(box()).margin


def test_a_failure_that_the_samples_cannot_see_is_told():
    corner = [wall(axis, axis, position_mm=0, count=6) for axis in "XY"]
    result = study(box() | {"elements": corner}, samples=20)
    assert (result.verdict, result.pass_probability) == ("fail", 1)
    assert "fails_as_entered" in codes(result, "warning")

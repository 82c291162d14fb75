"""A building's side of the diagnosis, on rows that are told what a building would tell them."""

from dataclasses import replace

import numpy as np
import pytest

from genkai import House, assess_sensitivity, check
from genkai.house.derived import Core, Derived, Post
from tests.houses import box, codes, diagnose, element, hanging_wall, house, wall
from tests.report import made_up

SMALL = hanging_wall(length_mm=1820, wall_height_mm=900, column_width_mm=120, axial_kn=21.6, position_mm=3000)
POST = Post("P", 1, (0, 3000), 120, 120, "すぎ", walls=("S",), axial_kn=21.6)
MOMENTS = [0.2, 0.4, 0.8, 1, 1.3, 1.5, 1.8, 2, 2, 1.9]
JOINTS = [{"joint": "kone_hanasen", "beam_depth_mm": 240, "moments_knm": MOMENTS, "source": "made up"}]
LINTEL = element("beam_joint", "L", joint="kone_hanasen", beam_depth_mm=240, count=2, position_mm=3000)
STANDARD = [1 / n for n in (480, 240, 120, 90, 60, 45, 30, 20, 15, 10)]


def built(content, *posts, typed=(), bounds=(-1000, 0, 5000, 6000), core=None):
    rows, count = House(**content), len(content["storeys"])
    ids = frozenset(row.id for row in (*rows.elements, *rows.loads)) - set(typed)
    return rows.with_derived(Derived(posts, ids, (bounds,) * count, (36.0,) * count, core))


def two_storeys(*extra):
    upper = [item | {"id": f"2{item['id']}", "storey": 2} for item in box()["elements"]]
    storeys = [
        {"level": level, "height_mm": height, "weight_kn": 48, "centre_mm": [2000, 3000]}
        for level, height in ((1, 2870), (2, 2500))
    ]
    return box(*upper, *extra, storeys=storeys)


def test_a_post_is_checked_as_the_same_typed_row_would_be():
    (typed,), (post,) = diagnose(box(SMALL)).columns, check(built(box(SMALL), POST)).columns
    assert (post.id, post.stress_ratio, post.breaking_drift) == ("P", typed.stress_ratio, typed.breaking_drift)
    assert [one.id for one in check(built(box(SMALL), typed=["S"])).columns] == ["S"]


def test_each_post_bends_with_its_own_section_and_timber():
    other = replace(POST, id="Q", width_mm=150, depth_mm=180, species="けやき", net_section=0.6, decay="partial")
    result = check(built(box(SMALL, weight_kn=35), POST, other, replace(POST, id="R", decay="severe")))
    assert [one["id"] for one in result.to_dict()["columns"]] == ["P", "Q"]
    drift = result.directions["X"].safety.response.drifts[0]
    tau = drift / (1 / 480 / 20.8 + 0.081 * 1970**2 * 900 / (3 * 8 * 180 * 150**3 / 12) / 2870)
    area = 0.6 * 0.5 * 150 * 180
    moment = tau * 0.081 * 900 / 2870 * 1970e3
    assert result.columns[1].stress_ratio == pytest.approx(21600 / area / 21 + moment / (area * 25) / 29.4, rel=1e-3)


def test_a_post_takes_the_larger_wall_and_one_joint_of_each_beam():
    content = box(SMALL, SMALL | {"id": "low", "wall_height_mm": 300}, LINTEL, LINTEL | {"id": "tie"}, joints=JOINTS)
    posts = (
        POST,
        replace(POST, id="all", walls=("low", "S"), joints=("L", "tie")),
        replace(POST, id="J", walls=(), joints=("L",)),
    )
    alone, both, joint = check(built(content, *posts)).columns
    moment = np.interp(alone.drift, STANDARD, MOMENTS)
    assert (both.moment_knm, joint.moment_knm) == pytest.approx((alone.moment_knm + 2 * moment, moment))


def test_a_low_frame_leans_further():
    content = box(SMALL | {"frame_height_mm": 2296})
    (typed,), (post,) = diagnose(content).columns, check(built(content, POST)).columns
    assert post.breaking_drift == pytest.approx(0.8 * typed.breaking_drift)


def test_a_through_column_bends_at_both_its_ends_with_no_small_wall():
    lower = replace(POST, walls=(), above="up", depth_mm=150)
    result = check(built(two_storeys(), lower, replace(lower, id="up", storey=2, above=None, axial_kn=5)))
    assert [(one.id, one.column.direction) for one in result.columns] == [
        ("P", "X"),
        ("up", "X"),
        ("P", "Y"),
        ("up", "Y"),
    ]
    for one, inertia in zip(result.columns[::2], (150 * 120**3 / 12, 120 * 150**3 / 12), strict=True):
        first, second = result.directions[one.column.direction].safety.response.drifts
        assert one.moment_knm == pytest.approx(3 * 7 * inertia * (first - second) / (2870 + 2500) / 1000)


def test_a_through_column_ends_the_margin_where_it_breaks():
    lower = replace(POST, walls=(), above="up", width_mm=240, depth_mm=240, net_section=0.2, axial_kn=50)
    safety = (
        check(built(two_storeys(), lower, replace(lower, id="up", storey=2, above=None, axial_kn=0)))
        .directions["X"]
        .safety
    )
    area = 0.2 * 240**2
    moment = (1 - 50e3 / area / 17.7) * area * 40 * 22.2
    assert safety.breaking_column == "P"
    assert -np.diff(safety.at_margin.drifts)[0] == pytest.approx(moment * 5370 / (3 * 7000 * 240**4 / 12))


def test_a_typed_through_column_adds_that_moment():
    plain, through = (diagnose(two_storeys(SMALL | {"through": flag})) for flag in (False, True))
    first, second = plain.directions["X"].safety.response.drifts
    added = through.columns[0].moment_knm - plain.columns[0].moment_knm
    assert added == pytest.approx(3 * 7 * 120**4 / 12 * (first - second) / 5370 / 1000)


def test_the_plan_ends_at_the_buildings_bounds():
    twist = check(built(box(wall("more", position_mm=6000)), bounds=(-1000, -4000, 5000, 6000))).twist(1, "X").elastic
    near, far = twist.amplifications
    assert twist.edges == ((-4000, pytest.approx(near + (near - far) * 4 / 6)),)


def test_one_post_on_a_stone_brings_the_sliding_check_and_may_rock():
    rocking = element("rocking_column", "R", column_width_mm=300, axial_kn=10, position_mm=3000)
    on_stone = check(built(box(rocking), replace(POST, base="stone"), typed=["R"]))
    assert (len(on_stone.sliding), set(codes(on_stone))) == (2, {"sliding"})
    assert codes(check(built(box(rocking), replace(POST, base="sill"), typed=["R"]))) == ["rocking_not_on_stones"]


def test_a_pass_that_needs_the_lean_to():
    content = two_storeys(wall("lean", position_mm=3000, count=3), wall("Y", "Y", position_mm=2000, count=3))
    inside = diagnose(
        two_storeys()
        | {"storeys": [row | {"weight_kn": kn} for row, kn in zip(content["storeys"], (60, 48), strict=True)]}
    )
    content["storeys"] = [row | {"weight_kn": kn} for row, kn in zip(content["storeys"], (75, 48), strict=True)]
    result = check(built(content, core=Core(frozenset({"lean"}), (0.8, 1.0))))
    (finding,) = (item for item in result.findings if item.code == "rests_on_lean_to")
    assert (finding.values["direction"], finding.values["margin"]) == ("X", pytest.approx(inside.margin))
    assert (result.verdict, result.margin) == ("review", pytest.approx(check(built(content)).margin))


def test_derived_rows_raise_no_noise_but_take_up_room():
    roof = [{"id": "roof", "storey": 1, "part": "roof", "weight_kn": 40, "centre_mm": [2000, 3000]}]
    rows = LINTEL | {"factor": 0}, element("long_tenon", "T", position_mm=3000, count=40, frame_height_mm=900)
    content = box(*rows, loads=roof, storeys=[{"level": 1, "height_mm": 2870}])
    assert codes(check(built(content))) == []
    content["elements"].append(wall("typed", position_mm=0))
    assert set(codes(check(built(content, typed=["typed"])))) == {"line_overfilled", "walls_not_weighed"}


def test_a_sample_of_a_building_is_the_check_of_its_house():
    spreads = {"weight_cov": 0.2, "height_sd_mm": 100, "strength_cov": 0.3}
    study = assess_sensitivity(House(**made_up.posts(), sensitivity=spreads), samples=20)
    results = [check(study.sampling.house(index)) for index in range(20)]
    assert study.sampling.margins == pytest.approx([one.margin for one in results], rel=1e-7)
    assert any(one.governing[1].breaking_column for one in results)
    cases = {case.name: case.diagnosis for case in study.cases}
    forces = [[post.axial_kn for post in one.house.derived.posts] for one in (study.base, cases["weight_up"])]
    assert forces[1] == pytest.approx([1.1 * force for force in forces[0]])
    assert cases["mud_thinner"].weights.total_kn < study.base.weights.total_kn


def test_a_post_that_nothing_bends_is_not_checked():
    assert check(built(house(wall()), replace(POST, walls=()))).columns == ()

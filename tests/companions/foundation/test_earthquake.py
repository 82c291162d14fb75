"""Wall-end forces, offsets and the combined case, by hand. The beam weighs 24 × 0.15 × 0.5 = 1.8 kN/m."""

import pytest
from pytest import approx

WALL = {"start": "A", "end": "B", "shear_kn": 5, "height_mm": 3000}


@pytest.fixture
def content(make):
    """A wall on the 1 m end span: N is 12 kN at the corner, and 7.5 kN at B."""
    nodes = [{"node": "A", "corner": True, "axial_kn": 3}, {"node": "B", "axial_kn": 12}]
    return {"spans": [make.span(1000, load_kn_m=10), make.span(2000, load_kn_m=10)], "nodes": nodes, "walls": [WALL]}


def test_wall_ends_in_both_senses(make, content):
    uplifts = make.line(**content)["uplifts"]
    assert [node["uplift_kn"] for node in uplifts["forward"]] == approx([12, -7.5, 0])
    assert [node["uplift_kn"] for node in uplifts["backward"]] == approx([-12, 7.5, 0])


def test_walls_add_up_at_a_shared_column_whichever_way_they_are_typed(make, content):
    content["walls"] += [WALL | {"start": "C", "end": "B", "inflection": 1}, WALL]
    assert [node["uplift_kn"] for node in make.line(**content)["uplifts"]["forward"]] == approx([24, -7.5, -7.5])


@pytest.mark.parametrize(("corner", "uplift"), [(None, 12), (False, 7.5)])
def test_an_end_is_a_corner_unless_the_file_says_not(make, content, corner, uplift):
    content["nodes"][0]["corner"] = corner
    assert make.line(**content)["uplifts"]["forward"][0]["uplift_kn"] == approx(uplift)
    assert ("corner_assumed" in make.codes(**content)) == (corner is None)


@pytest.mark.parametrize(
    ("settings", "net"), [({}, 8.1), ({"offset_axial": False}, 11.1), ({"offset_weight": False}, 9)]
)
def test_a_lifted_end_is_a_cantilever(make, content, settings, net):
    horizontal = make.line(**content, earthquake=settings)["forward"]["horizontal"]
    assert horizontal["support_moments_knm"] == approx([0, net, 0])
    assert horizontal["reactions_kn"] == approx([0, 1.5 * net, -0.5 * net])


def test_offset_loads_are_not_counted_twice(make, content):
    line = make.line(**content)
    forward, backward = line["forward"], line["backward"]
    assert forward["vertical"]["load_kn"] == approx(30 - 3.9)
    assert backward["vertical"]["load_kn"] == approx(30 - 7.5)  # only the part that was needed
    assert backward["horizontal"]["load_kn"] == 0
    # Three moments: 3.75 under the whole load, less that of 7.8 kN/m on the first 0.5 m, q·a²(2L² − a²)/(4L)/6.
    assert forward["support_moments_knm"][1] == approx(3.75 - 7.8 * 0.25 * 1.75 / 4 / 6 + 8.1)


def test_the_footing_offsets_uplift_but_was_never_in_the_pressure(make, content):
    content["spans"][0]["footing_kn_m"] = 2
    forward = make.line(**content)["forward"]
    assert forward["horizontal"]["load_kn"] == approx(7.1)
    assert forward["vertical"]["load_kn"] == approx(30 - 3.9)


def test_an_opening_weighs_nothing(make, content):
    opening = {"span": 1, "centre_mm": 300, "width_mm": 400, "height_mm": 250}
    assert make.line(**content, openings=[opening])["uplifts"]["forward"][0]["weight_kn"] == approx(0.9 - 0.36)


def test_the_ground_never_pulls(make, content):
    content["nodes"][0]["axial_kn"] = 50
    assert make.line(**content)["forward"]["vertical"]["load_kn"] == approx(25)


@pytest.mark.parametrize(("settings", "factor"), [({}, 1.5), ({"shear_factor": 1}, 1)])
def test_the_horizontal_shear_is_factored(make, content, settings, factor):
    for span in content["spans"]:
        span["load_kn_m"] = 0
    forces = make.line(**content, earthquake=settings)["spans"][0]["forces"][1]
    assert (forces["case"], forces["shear_kn"], forces["bottom_knm"]) == ("forward", approx(factor * 8.1), approx(8.1))


def test_a_support_that_cannot_hold_the_beam_down_is_flagged(make, content):
    assert "not_held_down" not in make.codes(**content)
    content["nodes"][1]["axial_kn"] = 1  # 12.15 kN is needed, and 1 + 2.7 + 7.5 is there
    assert "not_held_down" in make.codes(**content)


def test_an_earthquake_that_is_wholly_offset_is_noted(make, content):
    content["spans"] = [make.reinforced(1000, load_kn_m=10), make.reinforced(2000, load_kn_m=10)]
    assert "wholly_offset" not in make.codes(**content)
    content["nodes"][0]["axial_kn"] = 20
    assert "wholly_offset" in make.codes(**content)


def test_a_line_that_lifts_off_fails(make):
    found = make.json(spans=[make.reinforced(load_kn_m=5)], walls=[WALL])
    assert found["verdict"] == "fail"
    assert [item["code"] for item in found["findings"]].count("lifts_off") == 2
    assert found["lines"][0]["forward"] is None


def test_a_mirrored_line_has_mirrored_forces(make, content):
    nodes = [content["nodes"][0] | {"node": "C"}, content["nodes"][1]]
    mirrored = make.line(spans=content["spans"][::-1], nodes=nodes, walls=[WALL | {"start": "C"}])
    line = make.line(**content)
    for sense, other in (("forward", "backward"), ("backward", "forward")):
        assert line[sense]["support_moments_knm"] == approx(mirrored[other]["support_moments_knm"][::-1])

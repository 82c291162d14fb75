"""Loads, supports and crossings against closed forms."""

import numpy as np
import pytest
from pytest import approx

FIXED_ENDS = [{"node": "A", "support": "fixed"}, {"node": "B", "support": "fixed"}]
EQUIVALENTS = ("load_kn_m", "midspan_load_kn_m", "fixed_end_load_kn_m")


def test_two_equal_spans(make):
    forces = make.json(spans=[make.span(load_kn_m=10)] * 2)["long_term"]
    assert forces["support_moments_knm"] == approx([0, 5, 0])  # wL²/8
    assert forces["reactions_kn"] == approx([7.5, 25, 7.5])


@pytest.mark.parametrize(
    ("shape", "equivalents"),
    [
        ({"type": "uniform"}, (1, 1, 1)),
        ({"type": "triangle"}, (1 / 2, 2 / 3, 5 / 8)),
        # With r = 1/4: 1 − r, 1 − 4r²/3 and 1 − 2r² + r³.
        ({"type": "trapezoid", "ramp_mm": 500}, (3 / 4, 11 / 12, 57 / 64)),
    ],
)
def test_equivalent_loads_of_each_shape(make, shape, equivalents):
    load = {"span": "AB", "pressure_kn_m2": 8, "tributary_mm": 1500, **shape}
    line = make.line(spans=[make.span()], loads=[load], nodes=FIXED_ENDS)
    assert [line["spans"][0][key] for key in EQUIVALENTS] == approx(12 * np.array(equivalents))
    assert line["long_term"]["support_moments_knm"] == approx([12 * equivalents[2] * 4 / 12] * 2)


def test_given_equivalents_act_as_the_shape_they_stand_for(make):
    opening = {"span": 1, "centre_mm": 450, "width_mm": 500, "height_mm": 300}
    given = make.span(**dict(zip(EQUIVALENTS, (6, 8, 7.5), strict=True)))
    triangle = {"span": 1, "type": "triangle", "load_kn_m": 12}
    for content in (
        {"spans": [given]},
        {"spans": [make.span(load_kn_m=6, midspan_load_kn_m=8)]},
        {"spans": [make.span(load_kn_m=6, fixed_end_load_kn_m=7.5)]},
        {"spans": [make.span()], "loads": [triangle]},
    ):
        forces = make.line(openings=[opening], **content)["openings"][0]["forces"][0]
        assert forces["top_knm"] == approx(6 * 0.7 - 2 * 0.7**3)  # at the inner edge
        assert forces["shear_kn"] == approx(6 - 6 * 0.2**2)  # at the outer edge


def test_equivalents_that_no_load_has_are_questioned(make):
    assert "odd_equivalents" in make.codes(spans=[make.span(**dict(zip(EQUIVALENTS, (6, 7.5, 8.5), strict=True)))])
    assert "odd_equivalents" not in make.codes(spans=[make.span(**dict(zip(EQUIVALENTS, (6, 8, 7.5), strict=True)))])


def test_the_peak_between_nodes_is_found_exactly(make):
    load = {"span": 1, "type": "triangle", "load_kn_m": 9, "apex_mm": 2000}
    forces = make.line(spans=[make.span()], loads=[load])["spans"][0]["forces"][0]
    assert forces["top_knm"] == approx(9 * 4 / (9 * 3**0.5), rel=1e-12)


@pytest.mark.parametrize("method", ["exact", "distribution"])
def test_a_cantilever(make, method):
    nodes = [{"node": "A", "support": "fixed"}, {"node": "B", "support": "free"}]
    tip = {"span": 1, "type": "point", "force_kn": 3, "sense": "up", "position_mm": 2000}
    forces = make.json(method=method, spans=[make.span(load_kn_m=10)], nodes=nodes, loads=[tip])["long_term"]
    assert forces["support_moments_knm"] == approx([26, 0])
    assert forces["reactions_kn"] == approx([23, 0])


def flexibility(ends, a, b):
    """EI times the deflection under a unit load, a from the start."""
    length = a + b
    return {
        ("pinned", "pinned"): a**2 * b**2 / (3 * length),
        ("fixed", "fixed"): a**3 * b**3 / (3 * length**3),
        ("pinned", "fixed"): a**2 * b**3 * (3 * length + a) / (12 * length**3),
    }[ends]


@pytest.mark.parametrize("first", [("pinned", "pinned"), ("fixed", "fixed"), ("pinned", "fixed")])
@pytest.mark.parametrize("second", [("pinned", "pinned"), ("fixed", "fixed"), ("pinned", "fixed")])
def test_crossing_beams_share_by_equal_deflection(make, first, second):
    spans = [make.span(3000, line="P", load_kn_m=0), make.span(4000, line="Q", load_kn_m=0, depth_mm=600)]
    ends = {"P": first, "Q": second}
    nodes = [{"line": line, "node": "AB"[at], "support": ends[line][at]} for line in ends for at in (0, 1)]
    place = {"line_a": "P", "span_a": 1, "position_a_mm": 1000, "line_b": "Q", "span_b": 1, "position_b_mm": 2500}
    found = make.json(spans=spans, nodes=nodes, crossings=[place | {"force_kn": 10, "sense": "up"}])["crossings"][0]
    on_p, on_q = flexibility(first, 1, 2) / 500**3, flexibility(second, 2.5, 1.5) / 600**3
    assert found["shares_kn"] == approx([10 * on_q / (on_p + on_q), 10 * on_p / (on_p + on_q)])
    assert found["long_term_kn"] == approx(found["shares_kn"])


def test_pressure_and_snow_on_one_beam_pass_to_the_other(make):
    spans = [make.span(line="P", load_kn_m=8, snow_kn_m=4), make.span(line="Q", load_kn_m=0)]
    place = {"line_a": "P", "span_a": 1, "position_a_mm": 1000, "line_b": "Q", "span_b": 1, "position_b_mm": 1000}
    found = make.json(spans=spans, crossings=[place], heavy_snow=False)
    assert found["crossings"][0]["long_term_kn"] == approx([-5, 5])  # 5wL/16
    assert found["lines"][1]["snow"]["load_kn"] == approx(7.5)


@pytest.mark.parametrize(("heavy", "long_term", "in_earthquake"), [(True, 17, 13.5), (None, 17, 13.5), (False, 10, 10)])
def test_snow_combinations(make, heavy, long_term, in_earthquake):
    spans = [make.span(1000, load_kn_m=10, snow_kn_m=10)]
    found = make.json(spans=spans, heavy_snow=heavy, nodes=[{"node": "A", "uplift_forward_kn": -1}])
    line = found["lines"][0]
    assert line["long_term"]["load_kn"] == approx(long_term)
    assert line["snow"]["load_kn"] == approx(20)
    assert line["forward"]["vertical"]["load_kn"] == approx(in_earthquake)
    assert any(item["code"] == "heavy_snow_assumed" for item in found["findings"]) == (heavy is None)


def test_the_top_level_holds_every_line_in_order(make):
    spans = [make.span(line=name, load_kn_m=load) for name, load in (("X1", 10), ("Y1", 4), ("X1", 10))]
    forces = make.json(spans=spans)["long_term"]
    assert forces["nodes"] == ["X1 A", "X1 B", "X1 C", "Y1 A", "Y1 B"]
    assert forces["support_moments_knm"] == approx([0, 5, 0, 0, 0])

"""The free beam on ground that takes no tension, against closed forms and PyNite."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import genkai
from genkai.companions.foundation.springs import Bed

SPAN = {"width_mm": 150, "depth_mm": 640, "footing_kn_m": 1.1, "top_bars": "1-D13", "bottom_bars": "1-D13"}
WEIGHT = 24 * 0.15 * 0.64 + 1.1
RIGIDITY = 21.7e6 * 0.15 * 0.64**3 / 12


def beam(length_mm, columns, **more):
    nodes = [{"node": name, "axial_kn": force} for name, force in zip("ABCDEFGHIJ", columns, strict=False)]
    return {"spans": [SPAN | {"length_mm": length_mm}] * (len(columns) - 1), "nodes": nodes, **more}


HEAVY_COLUMN = beam(910, [3, 5, 5, 60, 5, 5, 3])
END_WALL = beam(1820, [8, 12, 12, 12, 8], walls=[{"start": "A", "end": "B", "shear_kn": 14, "height_mm": 2870}])


def greatest(result, key, term):
    frame = result.forces_frame(springs=True)
    return list(frame[frame.term == term].groupby("modulus_kn_m3")[key].max())


def open_codes(result):
    return [(item.code, item.severity) for item in result.findings if item.severity != "note" and not item.answer]


@pytest.mark.parametrize("length", [2, 6, 20])
@pytest.mark.parametrize(("modulus", "width"), [(10_000, 450), (100_000, 900)])
def test_a_load_at_the_middle_as_hetenyi_solved_it(make, length, modulus, width):
    content = beam(length * 500, [0, 10, 0], subgrade_modulus_kn_m3=modulus, footing_width_mm=width)
    (case,) = make.line(**content)["springs"]["cases"]
    beta = (modulus * width / 1000 / (4 * RIGIDITY)) ** 0.25
    x = beta * length
    assert case["contact_ratio"] == 1
    moment = 10 / (4 * beta) * (math.cosh(x) - math.cos(x)) / (math.sinh(x) + math.sin(x))
    assert case["support_moments_knm"] == approx([0, moment, 0], rel=0.003, abs=1e-6)


def test_a_stiff_beam_lifts_beyond_three_times_the_resultants_distance_from_its_end(make):
    content = beam(1000, [12, 0], subgrade_modulus_kn_m3=1000)
    (case,) = make.line(**content)["springs"]["cases"]
    total = 12 + WEIGHT
    contact = 3 * (WEIGHT / 2) / total
    assert case["contact_ratio"] == approx(contact, abs=1 / 60)
    assert case["greatest_pressure_kn_m2"] == approx(2 * total / contact / 0.45, rel=0.03)


def pynite_moments(spans, forces, modulus, pieces=12):
    """At the nodes, with compression-only springs."""
    from Pynite import FEModel3D

    model = FEModel3D()
    model.add_material("concrete", 21.7e6, 9e6, 0.2, 0)
    nodes = np.cumsum([0, *(span["length_mm"] / 1000 for span in spans)])
    xs = [*(x for a, b in pairwise(nodes) for x in np.linspace(a, b, pieces, endpoint=False)), nodes[-1]]
    springs = np.zeros(len(xs))
    for at, x in enumerate(xs):
        model.add_node(f"N{at}", x, 0, 0)
        model.def_support(f"N{at}", True, False, True, True, True, False)
    for at, (a, b) in enumerate(pairwise(xs)):
        span = spans[at // pieces]
        depth = span["depth_mm"] / 1000
        model.add_section(f"S{at}", 1, 1, 0.15 * depth**3 / 12, 1)
        model.add_member(f"M{at}", f"N{at}", f"N{at + 1}", "concrete", f"S{at}")
        springs[at : at + 2] += modulus * span["footing_width_mm"] / 1000 * (b - a) / 2
        for end in (at, at + 1):
            model.add_node_load(f"N{end}", "FY", -(24 * 0.15 * depth + 1.1) * (b - a) / 2)
    for at, spring in enumerate(springs):
        model.def_support_spring(f"N{at}", "DY", spring, "-")
    for at, force in enumerate(forces):
        model.add_node_load(f"N{at * pieces}", "FY", -force)
    model.analyze(check_stability=False, sparse=False)
    return [-model.members[f"M{at * pieces}"].moment("Mz", 0) for at in range(len(spans))] + [0]


@pytest.mark.parametrize("seed", range(6))
def test_uneven_beams_that_partly_lift_against_pynite(make, seed):
    draw = random.Random(seed)
    sizes = {"length_mm": [910, 1365, 1820], "depth_mm": [450, 640], "footing_width_mm": [300, 450, 600]}
    spans = [SPAN | {key: draw.choice(values) for key, values in sizes.items()} for _ in range(4)]
    axial, modulus = [draw.uniform(2, 25) for _ in range(5)], draw.choice([10_000, 100_000])
    uplifts = [axial[0] + 20, -10, -15, 0, 0]
    nodes = [
        {"node": name, "axial_kn": force, "uplift_forward_kn": pull}
        for name, force, pull in zip("ABCDE", axial, uplifts, strict=True)
    ]
    cases = make.line(spans=spans, nodes=nodes, subgrade_modulus_kn_m3=modulus)["springs"]["cases"]
    assert cases[1]["contact_ratio"] < 1
    for case, forces in zip(cases, (axial, np.subtract(axial, uplifts)), strict=False):
        expected = pynite_moments(spans, forces, modulus)
        assert case["support_moments_knm"] == approx(expected, abs=0.01 * max(map(abs, expected)))


def test_a_long_line_that_floats_on_one_end_is_still_in_equilibrium(make):
    """Its contact shrinks too slowly for springs to be dropped a few at a time."""
    content = beam(4000, [0] * 10, subgrade_modulus_kn_m3=1_000_000)
    content["nodes"][0] |= {"uplift_forward_kn": 40}
    case = make.line(**content)["springs"]["cases"][1]
    assert case["support_moments_knm"][1:4] == approx([40 * x - WEIGHT * x**2 / 2 for x in (4, 8, 12)], rel=1e-4)
    assert (case["support_moments_knm"][-1], case["shears_kn"][-1][1]) == approx((0, 0), abs=1e-3)


def test_a_heavy_column_is_no_pass(make):
    result = make.check(**HEAVY_COLUMN)
    assert greatest(result, "bottom_knm", "long") == approx([34, 24], abs=0.5)
    assert result.to_dict()["ratio"] < 1
    assert (result.verdict, open_codes(result)) == ("review", [("fails_on_springs", "warning")])
    given = make.check(**HEAVY_COLUMN, subgrade_modulus_kn_m3=30_000)
    assert greatest(given, "bottom_knm", "long") == approx([31], abs=0.5)
    assert (given.verdict, open_codes(given)) == ("fail", [("fails_on_springs", "failure")])


def test_a_wall_at_the_end_of_a_run_bends_both_faces(make):
    result = make.check(**END_WALL)
    assert greatest(result, "bottom_knm", "short") == approx([19, 14], rel=0.05)
    assert greatest(result, "top_knm", "short") == approx([23, 13], rel=0.05)
    assert result.verdict == "review"
    shear = result.forces_frame(springs=True).query("case == 'backward'").shear_kn.max()
    assert shear == approx(8 + 1.5 * 0.8 * 14 * 2870 / 1820)


def test_a_line_that_the_ground_cannot_hold_is_named(make):
    result = make.check(**beam(1820, [4, 4], walls=END_WALL["walls"]))
    assert result.to_dict()["lines"][0]["springs"]["tips"] == ["forward", "backward"]
    assert ("tips_on_springs", "warning") in open_codes(result)


@pytest.mark.parametrize("answer", [lambda forces: None, lambda forces: 1.02 * forces[::-1]])
def test_forces_that_are_not_found_or_do_not_balance_are_no_tipping_and_no_pass(make, monkeypatch, answer):
    for method in ("_dropping", "_without_tension"):
        monkeypatch.setattr(Bed, method, lambda self, forces: answer(forces))
    result = make.check(**beam(1820, [8, 12, 10], subgrade_modulus_kn_m3=30_000))
    springs = result.to_dict()["lines"][0]["springs"]
    assert (springs["tips"], springs["unsettled"], springs["cases"]) == ([], ["long_term"], [])
    assert (result.verdict, open_codes(result)) == ("review", [("unsettled_on_springs", "warning")])


@pytest.mark.parametrize("seed", range(12))
def test_a_very_long_line_on_rock_is_in_equilibrium_or_said_to_be_unsettled(make, seed):
    rng = random.Random(seed)
    content = beam(9000, [0] * 10, subgrade_modulus_kn_m3=1_000_000)
    for node in rng.sample(content["nodes"][1:-1], 2):
        node["uplift_forward_kn"] = rng.uniform(40, 90)
    springs = make.line(**content)["springs"]
    assert springs["tips"] == []
    assert "forward" in [*springs["unsettled"], *(case["case"] for case in springs["cases"])]
    for moments in (case["support_moments_knm"] for case in springs["cases"]):
        assert moments[-1] == approx(0, abs=0.01 * max(map(abs, moments)) + 1e-3)


def test_a_typed_pressure_gives_the_columns_that_it_implies(make):
    """Under columns of wL/2 a stiff beam meets an even pressure again, so M = wL²/8."""
    result = make.check(spans=[make.reinforced(load_kn_m=11.8, snow_kn_m=5)], heavy_snow=False)
    columns = result.to_dict()["lines"][0]["springs"]["columns_kn"]
    assert columns == {"long_term": approx([10, 10]), "snow": approx([15, 15])}
    assert greatest(result, "top_knm", "long")[0] == approx(10 * 2**2 / 8, rel=0.01)
    assert "columns_from_pressure" in [item.code for item in result.findings]


def test_a_line_with_no_pressure_still_lies_on_the_ground(make):
    (soft, _) = make.line(spans=[make.span(load_kn_m=0)])["springs"]["cases"]
    assert soft["greatest_pressure_kn_m2"] == approx(1.8 / 0.45, rel=1e-4)


def test_a_column_between_the_nodes_counts_once_and_a_shared_one_holds_down_with_all_its_weight(make):
    lines = [{"id": name, "start_mm": [0, 0], "end_mm": end} for name, end in (("X", [2000, 0]), ("Y", [0, 2000]))]
    places = {"corner": (0, 0), "east": (2000, 0), "north": (0, 2000), "post": (500, 0)}
    sill = [{"id": name, "x_mm": x, "y_mm": y, "dead_kn": 10, "live_kn": 4} for name, (x, y) in places.items()]
    nodes = [{"line": "X", "node": "A", "uplift_forward_kn": 8, "uplift_backward_kn": 11}]
    spans = [make.span(line=name) for name in "XY"]
    springs = make.line(lines=lines, spans=spans, nodes=nodes, sill_forces=sill)["springs"]
    assert springs["columns_kn"] == {
        "long_term": approx([7, 14]),
        "forward": approx([0, 14]),
        "backward": approx([-1, 14]),
    }
    assert springs["cases"][0]["shears_kn"][0] == approx([-7, 14])


def test_a_warning_can_be_answered_and_a_failure_cannot(make):
    answer = {"code": "fails_on_springs", "element": "AG", "reason": "A pad lies under D"}
    result = make.check(**HEAVY_COLUMN, answers=[answer])
    assert (result.verdict, result.findings[0].answer) == ("pass", answer["reason"])
    for changes, verdict, note in (
        ({"answers": [answer | {"element": "Y9"}]}, "review", "answer_unmatched"),
        ({"answers": [answer], "subgrade_modulus_kn_m3": 30_000}, "fail", "answer_to_failure"),
    ):
        result = make.check(**HEAVY_COLUMN, **changes)
        assert (result.verdict, result.findings[-1].code) == (verdict, note)


def test_answers_survive_a_workbook_and_a_sheet_of_the_users_own_is_left_alone(cli, toml_file, tmp_path):
    import openpyxl

    answer = {"code": "fails_on_springs", "element": "AG", "reason": "A pad lies under D"}
    content = HEAVY_COLUMN | {"materials": {"concrete_n_mm2": 21, "steel": "SD295"}, "answers": [answer]}
    path = tmp_path / "beams.xlsx"
    cli("convert", toml_file(content), path, "--lang", "en")
    done = cli("foundation", path, "--strict")
    assert done.status == 0 and answer["reason"] in done.out
    book = openpyxl.load_workbook(path)
    del book["Answers"]
    book.create_sheet("Answers").append(["To the client", "Yes"])
    book.save(path)
    assert not genkai.load_foundation(path).answers

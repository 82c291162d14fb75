"""Each element type against hand calculations from the design data."""

import math

import numpy as np
import pytest

from genkai import InputError
from genkai.common.units import DRIFTS
from tests.houses import AT, codes, curve_of, diagnose, element, hanging_wall, house, wall

TAU_1P = np.array([15, 28, 48, 60, 70, 68, 65, 60, 52, 32])
TAU_2P = np.array([30, 54, 86, 96, 98, 93, 84, 72, 58, 34])


def own_codes(item, **tables):
    return [found.code for found in curve_of(item, **tables).unit.findings]


def refusal_of(item, **tables):
    with pytest.raises(InputError) as raised:
        curve_of(item, **tables)
    (found,) = raised.value.problems
    return found


@pytest.mark.parametrize(
    ("length", "tau", "notes"),
    [
        (727, 0 * TAU_1P, ["wall_too_short"]),
        (728, TAU_1P, ["wall_under_1p"]),
        (1364, TAU_1P, []),
        (1365, TAU_2P, []),
        (1820, TAU_2P, []),
        (2730, TAU_2P, ["wall_over_table"]),
    ],
)
def test_mud_wall_rows(length, tau, notes):
    item = wall(length_mm=length, count=2, factor=0.8)
    assert curve_of(item).shear_kn == pytest.approx(tau * length / 1000 * 0.06 * 1.6)
    assert own_codes(item) == notes


def test_the_module_sets_p():
    assert curve_of(wall(length_mm=1400), module_mm=985).shear_kn == pytest.approx(TAU_1P * 1.4 * 0.06)


@pytest.mark.parametrize("make", [wall, hanging_wall])
@pytest.mark.parametrize("keys", [{"thickness_mm": 30}, {"second_coat": False}])
def test_a_thin_wall_needs_its_factor_and_then_warns(make, keys):
    assert refusal_of(make(**keys)).code == "thin_wall"
    assert "thin_wall" in codes(diagnose(house(make(**keys, factor=1))), "warning")


@pytest.mark.parametrize(
    "keys",
    [
        {"frame_height_mm": 1999},
        {"frame_height_mm": 3901},
        {"rail_count": 2},
        {"rail_thickness_mm": 12},
        {"rail_depth_mm": 90},
        {"lath_gap_mm": 60},
    ],
)
def test_outside_the_tested_range(keys):
    within = {
        "frame_height_mm": 3900,
        "rail_count": 3,
        "rail_thickness_mm": 15,
        "rail_depth_mm": 105,
        "lath_gap_mm": 35,
    }
    assert own_codes(wall(**within)) == []
    assert own_codes(wall(**within | keys)) == ["outside_tested_range"]


@pytest.mark.parametrize(
    ("length", "post", "ratio"),
    [(910, True, 1), (1819, False, 1), (1820, False, 1.5), (1820, True, 2), (3640, False, 2.25), (5460, True, 4)],
)
def test_small_wall_ratio(length, post, ratio):
    working = curve_of(hanging_wall(length_mm=length, post=post)).unit.working
    assert working.wall_shear_kn[AT[30]] == pytest.approx(163 * ratio * 0.06 * 0.34)


def test_two_columns_and_a_stiffer_species_bend_less():
    working = curve_of(hanging_wall(effective_columns=2, species="桧")).unit.working
    assert working.column_deflection_mm[AT[90]] == pytest.approx(2.2644 / 2 * 2530**2 * 340 / (3 * 9 * 110**4 / 12))


def test_a_small_wall_on_a_slender_column_drops_at_the_largest_deflection_reached():
    # δ/H = R + c·τ: it is 0.083 at R = 1/45 and 0.101 at 1/30, so the last standard drift lies between them.
    keys = {"length_mm": 3185, "wall_height_mm": 700, "column_width_mm": 100}  # so long that Qw is not capped
    c = 1.5 * 0.06 * 0.7 * 2170**2 * 700 / (3 * 7 * 100**4 / 12) / 2870
    first, second = 1 / 45 + 147.7 * c, 1 / 30 + 163 * c
    tau = 147.7 + (163 - 147.7) * (0.1 - first) / (second - first)
    assert curve_of(hanging_wall(**keys)).shear_kn[-1] == pytest.approx(tau * 1.5 * 0.06 * 0.7 * 700 / 2870)
    thinner = curve_of(hanging_wall(**keys | {"column_width_mm": 80})).unit.working
    assert thinner.drifts[AT[10]] == thinner.drifts[AT[15]] == thinner.drifts[AT[20]]


@pytest.mark.parametrize(
    ("thickness", "column", "moment", "notes"), [(15, 105, 0.273, 0), (30, 150, 0.417, 1), (30, 110, 0.273, 1)]
)
def test_a_rail_takes_the_largest_row_that_fits(thickness, column, moment, notes):
    item = element("nuki", thickness_mm=thickness, column_width_mm=column, count=3)
    assert curve_of(item).shear_kn[AT[30]] == pytest.approx(2 * moment * 3 / 2.87)
    assert own_codes(item) == ["smaller_row_used"] * notes


@pytest.mark.parametrize(
    ("keys", "base", "ends"),
    [
        ({}, "sill", 2),
        ({}, "stone", 1),
        ({"ends": 2}, "stone", 2),
        ({"tenon": "short"}, "sill", 0),
        ({"tenon": "弱軸"}, "sill", 0),
    ],
)
def test_long_tenon_ends(keys, base, ends):
    assert curve_of(element("long_tenon", **keys), base=base).shear_kn[AT[20]] == pytest.approx(1.5 * ends / 2.87)


def test_upper_columns_do_not_stand_on_the_stones():
    storeys = [{"level": n, "height_mm": 2500, "weight_kn": 50} for n in (1, 2)]
    assert curve_of(element("long_tenon", storey=2), base="stone", storeys=storeys).shear_kn[AT[20]] == pytest.approx(
        1.2
    )


def test_rocking():
    item = element("rocking_column", column_width_mm=240, axial_kn=20, count=2)
    held = 2 * 20 * 240 / (2 * 2870) * np.minimum(DRIFTS * 60, 1)
    assert curve_of(item).shear_kn == pytest.approx(held)
    without_p_delta = curve_of(item, analysis={"p_delta": False})
    assert without_p_delta.shear_kn == pytest.approx(np.maximum(held - 40 * DRIFTS, 0))
    assert not without_p_delta.damping.any()
    assert own_codes(item | {"column_width_mm": 200, "frame_height_mm": 3000}) == ["column_too_slender"]
    assert "axial_exceeds_weight" in codes(diagnose(house(item | {"axial_kn": 800})), "warning")


def test_a_curve_is_zero_beyond_its_last_point():
    curves = [{"name": "A", "drifts": ["1/120", "1/60", 0.0333], "shears_kn": [6, 12, 12]}]
    assert curve_of(element("curve", curve="A"), curves=curves).shear_kn == pytest.approx(
        [1.5, 3, 6, 8, 12, 12, 12, 0, 0, 0]
    )


@pytest.mark.parametrize(
    ("keys", "drift", "shear"),
    [
        ({"curve": "mud_panel", "length_mm": 910, "faces": 1}, 15, 3),
        ({"curve": "荒壁パネル"}, 60, 12),
        ({"curve": "knee_braces"}, 30, 4 * 2730 / 2870),
        ({"curve": "plywood", "length_mm": 1820}, 15, 2 * 10.5 * (3 / 28 - 1 / 15) / (3 / 28 - 3 / 70)),
        (
            {"curve": "crossed_braces", "length_mm": 1820, "frame_height_mm": 2730},
            120,
            12.73 / 0.01465 / 120 * 2 * math.sqrt(10 / 13),
        ),
    ],
)
def test_unit_frames_scale(keys, drift, shear):
    assert curve_of(element("curve", **keys)).shear_kn[AT[drift]] == pytest.approx(shear)


def test_storey_damping_is_weighted_by_shear():
    dampers = element("curve", curve="joint_dampers", frame_height_mm=2730)
    storey = diagnose(house(wall(), dampers)).directions["X"].storeys[0]
    mud, heq = 84 * 1.82 * 0.06, (1 - 84 * 30 / (86 * 120)) / (2 * math.pi)
    assert storey.damping[AT[30]] == pytest.approx((mud * heq + 1.0 * 0.35) / (mud + 1.0))
    assert storey.net_shear_kn[AT[30]] == pytest.approx(mud + 1.0 - 60 / 30)


def test_no_damping_up_to_1_120_even_on_a_curve_that_stiffens():
    curves = [{"name": "slack", "drifts": ["1/240", "1/120", "1/10"], "shears_kn": [1, 6, 6]}]
    assert not curve_of(element("curve", curve="slack"), curves=curves).damping[:3].any()


@pytest.mark.parametrize(
    ("item", "code", "key"),
    [
        (element("nuki", thickness_mm=12, column_width_mm=120), "no_nuki_row", "thickness_mm"),
        (element("beam_joint", joint="小根ほぞ鼻栓打ち", beam_depth_mm=240), "empty_joint", "joint"),
        (element("beam_joint", joint="kone_hanasen", beam_depth_mm=90), "no_joint_row", "beam_depth_mm"),
        (element("curve", curve="mud_panl"), "unknown_reference", "curve"),
        (element("curve", curve="knee_braces", length_mm=910), "does_not_scale", "length_mm"),
        (hanging_wall(species="teak"), "unknown_choice", "species"),
        (hanging_wall(wall_height_mm=2870), "wall_too_high", "wall_height_mm"),
    ],
)
def test_refusals_name_their_key(item, code, key):
    found = refusal_of(item)
    assert (found.code, found.where.key) == (code, f"elements[1].{key}")


def test_factor_zero_leaves_out_an_empty_beam_joint():
    assert not curve_of(element("beam_joint", joint="kone_hanasen", beam_depth_mm=240, factor=0)).shear_kn.any()


def test_a_tall_small_wall_is_brought_down_to_a_full_one():
    # Capped, it peaks near 98 × 0.91 × 0.06 × 2.7/2.87 = 5.0 kN, against the 1P row's 70 × 0.91 × 0.06.
    tall = hanging_wall(length_mm=910, wall_height_mm=2700, column_width_mm=120)
    assert own_codes(tall) == ["small_wall_scaled"]
    assert curve_of(tall).shear_kn.max() == pytest.approx(70 * 0.91 * 0.06)
    assert own_codes(tall | {"wall_height_mm": 900}) == []


def test_a_very_thick_wall_is_a_warning():
    assert own_codes(wall(thickness_mm=250)) == ["thick_wall"]


def test_the_houses_own_curve_wins_over_a_unit_frame_in_any_spelling():
    curves = [{"name": "Plywood", "drifts": ["1/10"], "shears_kn": [1]}]
    assert curve_of(element("curve", curve="plywood"), curves=curves).shear_kn[-1] == 1

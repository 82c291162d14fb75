"""What the manual leaves open: frames of columns and beams, overhangs, rings and odd outlines."""

import math
import random
from itertools import pairwise, product

import numpy as np
import pytest

import genkai
from genkai.gravity.run import storey_weights
from genkai.house.model import House
from tests.gravity.takedown.plans import (
    MANUAL,
    assert_forces,
    box,
    codes,
    columns,
    content,
    house,
    member,
    moved,
    region,
    room,
    take,
)

CORNERS = columns(A=(0, 0), B=(6000, 0), C=(6000, 4000), D=(0, 4000))
FLOOR = region("F", "floor", 2, box(0, 0, 6000, 4000))


def beam(name, start, end, weight=0):
    return member(name, "beam", 2, start, end, weight)


def load(at, weight):
    return member("X", "column", 2, at, weight=weight)


@pytest.mark.parametrize(("direction", "has_beams"), list(product("XY", (True, False))))
def test_columns_on_a_grid_take_their_bays(direction, has_beams):
    xs, ys = {0: 1, 2000: 3, 6000: 2}, {0: 0.5, 1000: 2, 4000: 1.5}
    members = columns(**{f"{x},{y}": (x, y) for x, y in product(xs, ys)})
    beams = [beam(f"Y{x}", (x, 0), (x, 4000)) for x in xs] + [beam(f"X{y}", (0, y), (6000, y)) for y in ys]
    result = take(members + beams * has_beams, [FLOOR | {"direction": direction}])
    assert_forces(result, **{f"{x},{y}": xs[x] * ys[y] for x, y in product(xs, ys)})
    assert not result.findings


def test_a_column_under_a_beam_beside_the_joists_takes_only_the_strip():
    result = take([*CORNERS, *room(6000, 4000, 2, "beam"), *columns(M=(3000, 0))], [FLOOR])
    assert_forces(result, M=3 * 0.25, A=5.625, B=5.625, C=6, D=6)


@pytest.mark.parametrize("walls_carry_roof", [True, False])
def test_a_roof_with_eaves_on_beams_alone(walls_carry_roof):
    roof = region("R", "roof", 2, box(-500, -1000, 6500, 4500), "Y", walls_carry_roof=walls_carry_roof)
    frame = [*CORNERS, *room(6000, 4000, 2, "beam")]
    assert_forces(take(frame, [roof], analysis=MANUAL), A=10.5, B=10.5, C=8.75, D=8.75, E=0)
    south, north = 38.5 * 2250 / 4000, 38.5 * 1750 / 4000
    assert_forces(take(frame, [roof | {"pitch_mm": None}]), A=south / 2, B=south / 2, C=north / 2, D=north / 2)


def test_an_inner_wall_is_not_taken_for_an_eave_wall_through_an_opening():
    walls = [member("S", "wall", 1, (0, 0), (1000, 0)), member("N", "wall", 1, (0, 4000), (6000, 4000))]
    inner = member("I", "wall", 1, (3000, 2000), (6000, 2000))
    roof = region("R", "roof", 2, box(0, 0, 6000, 4000), "Y", walls_carry_roof=False)
    assert_forces(take([*walls, inner], [roof]), S=12, N=12)


def test_a_wall_of_an_l_shape_does_not_reach_into_the_wing():
    outline = [[0, 0], [6000, 0], [6000, 2000], [3000, 2000], [3000, 4000], [0, 4000]]
    lines = {"W": ((0, 0), (0, 4000)), "M": ((3000, 2000), (3000, 4000)), "E": ((6000, 0), (6000, 2000))}
    walls = [member(name, "wall", 1, *ends) for name, ends in lines.items()]
    assert_forces(take(walls, [region("F", "floor", 2, outline)]), W=6 + 3, M=3, E=6)


def test_no_load_jumps_a_notch():
    outline = [[0, 0], [6000, 0], [6000, 4000], [2000, 4000], [2000, 1000], [1000, 1000], [1000, 4000], [0, 4000]]
    walls = [member(name, "wall", 1, (x, 0), (x, 4000)) for name, x in (("W", 0), ("E", 6000))]
    assert_forces(take(walls, [region("F", "floor", 2, outline)], analysis=MANUAL), W=3 + 3, E=3 + 12)


def test_beams_on_beams_are_solved_in_order():
    beams = [beam("G3", (1500, 1000), (6000, 1000)), beam("G2", (1500, 0), (1500, 4000)), *room(6000, 4000, 2, "beam")]
    assert_forces(take([load((3000, 1000), 48), *beams, *CORNERS]), G2=32, A=18, B=6 + 12, C=2 + 4, D=6)


def test_a_pinwheel_is_solved():
    """Each beam passes half of what it receives to the next, so R = 8 + R/16 and the columns take 8 : 4 : 2 : 1."""
    posts = {"A": (0, 1000), "B": (2000, 0), "C": (3000, 2000), "D": (1000, 3000)}
    ends = [(2000, 1000), (2000, 2000), (1000, 2000), (1000, 1000)]
    beams = [beam(f"G{name}", at, end) for (name, at), end in zip(posts.items(), ends, strict=True)]
    result = take([*columns(**posts), *beams, load((1000, 1000), 15)])
    assert_forces(result, A=8, B=4, C=2, D=1)
    assert "GA, GB, GC, GD" in result.findings[0].text("en")


def test_a_ring_that_rests_only_on_itself_is_refused_by_name():
    with pytest.raises(genkai.InputError) as caught:
        take(room(6000, 4000, 2, "beam"), [FLOOR])
    assert [problem.code for problem in caught.value.problems] == ["unsupported"] * 4 + ["ring"]
    assert "E, N, S, W" in caught.value.problems[-1].text("en")


def test_a_ring_that_is_a_mechanism_is_refused_by_name():
    """Each beam is a see-saw over its column, so a load comes round undiminished."""
    lines = [((-1000, 0), (3000, 0)), ((3000, -1000), (3000, 3000)), ((4000, 3000), (0, 3000)), ((0, 4000), (0, 0))]
    beams = [beam(f"G{index}", *ends, 1) for index, ends in enumerate(lines)]
    with pytest.raises(genkai.InputError, match="G0、G1、G2、G3") as caught:
        take([*beams, *columns(A=(1500, 0), B=(3000, 1500), C=(1500, 3000), D=(0, 1500))])
    assert [problem.code for problem in caught.value.problems] == ["ring_unsolved"]


def test_a_load_on_an_overhang_lifts_the_far_column():
    result = take([beam("G", (0, 0), (5000, 0)), *columns(A=(0, 0), B=(4000, 0)), load((5000, 0), 8)])
    assert_forces(result, A=-2, B=10)
    assert codes(result) == {("uplift", "A")}
    assert result["A"].element_kn == 0


def test_an_eave_beam_rests_on_the_tips_of_its_brackets():
    arms = [beam(f"K{x}", (x, 0), (x, -600)) for x in (0, 4000)]
    frame = [beam("G", (-1000, -600), (7000, -600), 8), *arms, *columns(A=(0, 0), B=(4000, 0))]
    assert_forces(take(frame, analysis=MANUAL), A=3, B=5)
    assert_forces(result := take(frame), A=2, B=6)
    assert codes(result) == {("one_support", "K0"), ("one_support", "K4000")}


def test_of_two_crossing_beams_the_one_that_cannot_stand_rests_on_the_other():
    frame = [beam("G", (0, 0), (4000, 0)), beam("H", (1000, -2000), (1000, 1000), 6), *columns(A=(0, 0), B=(4000, 0))]
    assert_forces(take([*frame, *columns(C=(1000, -2000))], analysis=MANUAL), C=2, A=3, B=1)
    assert_forces(take([*frame, *columns(C=(1000, -2000))]), C=1.5, A=4.5 * 3 / 4, B=4.5 / 4)
    assert_forces(take([*frame, *columns(C=(1000, -2000), D=(1000, 1000))]), C=3, D=3)


def test_a_spliced_beam_rests_on_the_overhang_of_the_other():
    beams = [beam("G", (0, 0), (5000, 0)), beam("H", (5000, 0), (8000, 0), 8)]
    assert_forces(take([*beams, *columns(A=(0, 0), B=(4000, 0), C=(8000, 0))]), A=-1, B=5, C=4)


def test_a_long_outer_wall_goes_to_each_column_by_length():
    wall = member("X", "outer_wall", 1, (0, 0), (6000, 0), 6)
    assert_forces(take([wall, *columns(A=(0, 0), B=(2000, 0), C=(6000, 0))]), A=1, B=3, C=2)


def test_the_ground_floor_reaches_the_foot_of_a_column_but_not_its_element():
    ground = region("G", "floor", 1, box(0, 0, 6000, 4000))
    sleeper = member("K", "beam", 1, (3000, 0), (3000, 4000))
    posts = [member(f"P{y}", "floor_post", 1, (3000, y)) for y in (0, 4000)]
    result = take([*CORNERS, sleeper, *posts], [FLOOR, ground])
    assert_forces(result, A=6 + 3, B=9, C=9, D=9, P0=6, P4000=6)
    assert result["A"].element_kn == pytest.approx(6)


def test_members_beside_the_joists_take_all_when_none_is_across():
    result = take([row for row in room(6000, 4000) if row["id"] in "SN"], [FLOOR])
    assert_forces(result, S=12, N=12)
    assert codes(result) == {("nothing_across", "F")}


def test_doubtful_input_is_pointed_out():
    twice = take([*CORNERS, *columns(A2=(3, 0))], [FLOOR, FLOOR | {"id": "F2"}])
    assert_forces(twice, A=6, A2=6, B=12, C=12, D=12)
    assert codes(twice) == {("overlap", "A2"), ("overlap", "F2")}
    assert codes(take([row for row in room(6000, 4000) if row["id"] == "W"], [FLOOR])) == {("one_line", "F")}
    inside = take([*room(6000, 4000), CORNERS[0], load((2000, 2000), 1)], [FLOOR])
    assert codes(inside) == {("column_in_wall", "A"), ("through_floor", "X")}


def test_a_beam_thirty_millimetres_from_its_column_is_not_on_it():
    with pytest.raises(genkai.InputError, match="梁を支える"):
        take([beam("G", (0, 0), (4000, 0), 1), *columns(A=(0, 30))])


def test_storeys_are_needed_only_for_weights():
    framing = house(CORNERS, [FLOOR], storeys=[], analysis={"weights_from": "framing"})
    assert_forces(genkai.take_down(framing), A=6, B=6, C=6, D=6)
    with pytest.raises(genkai.InputError) as caught:
        storey_weights(framing)
    assert [problem.code for problem in caught.value.problems] == ["no_storeys"]


@pytest.mark.parametrize("kind", ["beam", "wall"])
@pytest.mark.parametrize("ends", [((0, 0), (4000, 0)), ((4000, 0), (0, 0))])
def test_an_overhang_that_would_lift_the_next_support_is_pointed_out(kind, ends):
    """Under a uniform load the far reaction, w(L² − a²) / 2L, is negative once a > L."""
    row = member("G", kind, 2, *ends, 12)
    assert codes(take([row, *columns(A=(0, 0), B=(1900, 0))])) == {("long_overhang", "G"), ("uplift", "A")}
    assert not take([row, *columns(A=(0, 0), B=(2000, 0))]).findings


def test_a_region_that_would_tip_off_its_supports_is_pointed_out():
    tipping = take(CORNERS, [FLOOR | {"outline_mm": box(0, 0, 13000, 4000)}])
    assert codes(tipping) == {("off_supports", "F"), ("uplift", "A"), ("uplift", "D")}
    assert not take(CORNERS, [FLOOR | {"outline_mm": box(0, 0, 11000, 4000)}]).findings


def test_a_column_that_just_misses_its_beam_is_pointed_out():
    frame = [beam("G", (0, 0), (6000, 0), 6), *CORNERS]
    assert codes(take([*frame, *columns(M=(3000, 30))])) == {("beside_beam", "M")}
    assert not take([*frame, *columns(M=(3000, 15), N=(2000, 455))]).findings


def test_a_region_without_a_direction_spans_the_short_way_if_it_can():
    floor, walls = region("F", "floor", 2, box(0, 0, 6000, 4000), None, None), room(6000, 4000)
    assert_forces(take(walls, [floor]), S=12, N=12)
    result = take([row for row in walls if row["id"] in "EW"], [floor | {"kind": "roof", "slope": 0}])
    assert_forces(result, E=12, W=12)
    assert [(one.code, one.values) for one in result.findings] == [("direction_assumed", {"axis": "X"})]


@pytest.mark.parametrize("kind", ["floor", "roof"])
def test_a_corner_brace_takes_only_the_joists_that_cross_it(kind):
    """1 m of joists, from 0.25 m to 2.25 m. Half of that lands 1 m along each of the two beams."""
    members = [*CORNERS, *room(6000, 4000, 2, "beam"), beam("H", (0, 1000), (1000, 0))]
    result = take(members, [region("F", kind, 2, box(0, 0, 6000, 4000), "Y", None)], analysis=MANUAL)
    assert_forces(result, H=2, A=4.25 + 5 / 6 + 3 / 4, B=6 + 1 / 6, C=6, D=5.75 + 1 / 4)
    result = take(members, [region("F", kind, 2, box(0, 0, 6000, 4000), "Y", None)])
    assert [result[name].axial_kn for name in "ABCD"] == pytest.approx([6] * 4, abs=0.02)


def test_a_beam_out_of_square_carries_like_a_square_one():
    members = [*columns(A=(0, 0), B=(6000, 0), C=(6000, 4000), D=(60, 4000)), *room(6000, 4000, 2, "beam")[:2]]
    members += [beam("N", (6000, 4000), (60, 4000)), beam("W", (60, 4000), (0, 0))]
    for direction in "XY":
        result = take(members, [FLOOR | {"direction": direction}])
        assert [result[name].axial_kn for name in "ABCD"] == pytest.approx([6] * 4, abs=0.15)


def turned(plan, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return genkai.take_down(House(**moved(plan, lambda x, y: (x * cos - y * sin, x * sin + y * cos))))


@pytest.mark.parametrize("degrees", [1, 10, 30, 45])
def test_the_columns_of_a_frame_at_an_angle_share_alike(degrees):
    result = turned(content([*CORNERS, *room(6000, 4000, 2, "beam")], [FLOOR], analysis=MANUAL), degrees)
    assert [result[name].axial_kn for name in "ABCD"] == pytest.approx([6] * 4, rel=0.03)


@pytest.mark.parametrize("degrees", [0.5, 1.5])
def test_a_wall_out_of_square_is_not_a_diagonal_one(degrees):
    """Beside the joists it takes half a pitch over 6 m."""
    result = turned(content(room(6000, 4000), [FLOOR]), degrees)
    assert [result[name].axial_kn for name in "SENW"] == pytest.approx([1.5, 10.5, 1.5, 10.5], abs=0.1)


@pytest.mark.parametrize("direction", "XY")
@pytest.mark.parametrize("kind", ["beam", "wall", "column"])
def test_a_grid_as_surveyed_takes_its_bays(kind, direction):
    """Every node is up to 35 mm off, while the outline is straight."""
    xs, ys = [0, 1800, 3600, 6400], [0, 2800, 4600]
    bays = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)]
    bays += [((x, a), (x, b)) for x in xs for a, b in pairwise(ys)]
    widths = [np.diff([at[0], *np.convolve(at, [0.5, 0.5], "valid"), at[-1]]) / 1000 for at in (xs, ys)]
    if kind == "wall":
        members = [member(f"{a}{b}", "wall", 1, a, b) for a, b in bays]
        along = "XY".index(direction)
        width = dict(zip((xs, ys)[along], widths[along], strict=True))
        expected = [width[a[along]] * math.dist(a, b) / 1000 if a[along] == b[along] else 0 for a, b in bays]
    else:
        members = columns(**{f"{at}": at for at in product(xs, ys)})
        members += [beam(f"{a}{b}", a, b) for a, b in bays if kind == "beam"]
        expected = np.outer(*widths).ravel()
    regions = [region("F", "floor", 2, box(0, 0, xs[-1], ys[-1]), direction, None)]
    for seed in range(4):
        draw = random.Random(seed)
        off = {(x, y): (x + draw.uniform(-35, 35), y + draw.uniform(-35, 35)) for x, y in product(xs, ys)}
        result = take(moved(content(members), lambda *at, off=off: off[at])["members"], regions)
        assert [one.axial_kn for one in result.members if one.is_on_ground] == pytest.approx(expected, abs=0.25)

"""The rules and shares of 「軸力分担（補足）」, section by section, and beams against a finite-element program.

The manual's figures are not at hand. Each plan here is made up to fit its text, and each area is worked by hand.
"""

from functools import partial

import pytest

import genkai
from tests.gravity.takedown import plans
from tests.gravity.takedown.plans import assert_forces, box, columns, member, region, room

take = partial(plans.take, analysis=plans.MANUAL)

EAVES = box(-500, -1000, 6500, 5000)  # 7 × 6 m, over a room of 6 × 4 m


def wall(name, start, end, storey=1, weight=0):
    return member(name, "wall", storey, start, end, weight)


def gabled_room(*more):
    gables = [member(f"G{x}", "gable", 2, (x, 0), (x, 4000)) for x in (0, 6000)]
    return [*room(6000, 4000), *gables, *more]


def test_1_the_rule_that_picks_a_roof_method():
    def method(*more, **keys):
        return take(gabled_room(*more), [region("R", "roof", 2, EAVES, "Y", **keys)]).regions[0].method

    strut = member("K", "strut", 2, (0, 2000))
    assert (method(), method(walls_carry_roof=False)) == ("rafters_a", "rafters_b")
    assert method(strut) == method(strut, walls_carry_roof=False) == "roof_beams"


def test_1_1_struts_and_eave_walls_take_to_the_midpoints():
    struts = [member(f"K{x}", "strut", 2, (x, 2000)) for x in (2000, 5000)]
    members = [*room(6000, 4000), wall("M", (0, 2000), (6000, 2000)), wall("I", (0, 3000), (6000, 3000)), *struts]
    result = take(members, [region("R", "roof", 2, EAVES, "Y")])
    assert_forces(result, S=7 * 2, N=7 * 2, K2000=4 * 2, K5000=3 * 2, M=14)


def test_1_1_columns_under_the_eaves_take_roof_and_inner_ones_do_not():
    posts = columns(A=(0, -800), B=(6000, -800), C=(3000, 1000))
    members = [*room(6000, 4000), member("K", "strut", 2, (0, 2000)), *posts]
    result = take(members, [region("R", "roof", 2, EAVES, "Y")])
    assert_forces(result, A=3.5 * 0.6, B=3.5 * 0.6, S=7 * 1.4, W=7 * 2, N=7 * 2)


def test_1_2_rafters_a():
    """The gable walls take half a pitch each side, the inner wall its own length, and the eave walls the rest."""
    result = take(gabled_room(wall("A", (2000, 1000), (4000, 1000))), [region("R", "roof", 2, EAVES, "Y")])
    assert_forces(result, E=0.5 * 4, W=0.5 * 4, A=2 * 2, S=21 - 2 - 2 * 1.5, N=21 - 2 - 2 * 0.5)


def test_1_3_rafters_b_pass_over_inner_walls():
    roof = region("R", "roof", 2, EAVES, "Y", walls_carry_roof=False)
    assert_forces(take(gabled_room(wall("A", (2000, 1000), (4000, 1000))), [roof]), E=2, W=2, S=19, N=19)


def test_1_3_a_wall_along_the_rafters_takes_none_without_a_gable():
    assert_forces(take(room(6000, 4000), [region("R", "roof", 2, EAVES, "Y")]), S=21, N=21)


def test_2_1_a_user_region_lies_on_the_floors_joists_or_on_its_own():
    floor = region("F", "floor", 2, box(0, 0, 6000, 4000), unit_weight_n_m2=0)
    assert_forces(take(room(6000, 4000), [floor, region("U", "user", 2, box(2000, 1000, 5000, 2000))]), W=1, E=2)
    own = region("U", "user", 2, box(0, 0, 6000, 4000), "Y")
    assert_forces(take(room(6000, 4000), [floor, own]), W=1, E=1, S=11, N=11)


def test_2_2_a_beam_over_a_wall_and_a_lintel_without_support_take_nothing():
    idle = [member("B", "beam", 2, (0, 0), (0, 4000)), member("L", "lintel", 1, (3000, 1000), (3000, 2000))]
    result = take([*room(6000, 4000), *idle], [region("F", "floor", 2, box(0, 0, 6000, 4000))])
    assert_forces(result, S=1.5, N=1.5, W=10.5, E=10.5, B=0, L=0)


def test_2_3_a_third_line_divides_the_region():
    inner = [wall("P", (0, 1000), (6000, 1000)), wall("Q", (2000, 1000), (2000, 4000))]
    result = take([*room(6000, 4000), *inner], [region("F", "floor", 2, box(0, 0, 6000, 4000))])
    assert_forces(result, S=1.5, P=3, N=1.5, W=3 * 0.5 + 1 * 2.5, Q=3 * 2.5, E=3 * 0.5 + 2 * 2.5)


def test_2_4_walls_beside_the_joists_meet_in_the_middle_when_close():
    result = take(
        [*room(6000, 4000), wall("P", (0, 200), (6000, 200))], [region("F", "floor", 2, box(0, 0, 6000, 4000))]
    )
    assert_forces(result, S=6 * 0.1, P=6 * 0.35, N=1.5, W=3 * 3.3, E=3 * 3.3)


def test_2_4_a_short_wall_beside_the_joists_reaches_halfway_to_the_next():
    result = take(
        [*room(6000, 4000), wall("P", (1000, 2000), (2000, 2000))], [region("F", "floor", 2, box(0, 0, 6000, 4000))]
    )
    assert_forces(result, S=1.5, N=1.5, P=0.5 * 3.5, W=10.5 - 0.5 * 2.5, E=10.5 - 0.5 * 1)


def test_2_5_and_4_1_a_diagonal_wall_takes_what_a_column_at_its_middle_would():
    for support in (member("X", "column", 1, (2000, 2000)), wall("X", (1500, 1500), (2500, 2500))):
        result = take([*room(6000, 4000), support], [region("F", "floor", 2, box(0, 0, 6000, 4000))])
        assert_forces(result, S=1.5, N=1.5, W=1 * 3.5, X=3 * 3.5, E=2 * 3.5)


def floor_on(*members):
    """A floor of 6 × 4 m whose west edge is left to ``members``. Each metre of that edge carries 3 kN."""
    return take(
        [wall("E", (6000, 0), (6000, 4000)), *members], [region("F", "floor", 2, box(0, 0, 6000, 4000), pitch=None)]
    )


def test_3_1_a_lintel_between_walls_in_line():
    lintel = member("L", "lintel", 1, (0, 1000), (0, 2000))
    result = floor_on(wall("A", (0, 0), (0, 1000)), lintel, wall("B", (0, 2000), (0, 4000)))
    assert_forces(result, E=12, L=3, A=3 * 1.5, B=3 * 2.5)


def test_3_2_a_lintel_between_cross_walls():
    sides = [wall("S", (0, 0), (6000, 0)), wall("N", (0, 4000), (6000, 4000))]
    assert_forces(floor_on(member("L", "lintel", 1, (0, 0), (0, 4000)), *sides), E=12, S=6, N=6)


@pytest.mark.parametrize(("start", "near", "far"), [(-2000, 1 / 2, 1 / 2), (-1000, 3 / 4, 1 / 4)], ids=["3_3", "3_4"])
def test_3_3_and_3_4_a_beam_with_one_end_on_a_lintel(start, near, far):
    lintel = member("L", "lintel", 1, (start, 0), (start + 4000, 0))
    posts = columns(A=(start, 0), B=(start + 4000, 0), C=(0, 4000))
    members = [wall("E", (6000, 0), (6000, 4000)), member("G", "beam", 2, (0, 0), (0, 4000), 12), lintel, *posts]
    assert_forces(take(members), C=6, A=6 * near, B=6 * far)


def test_3_5_a_beam_with_both_ends_on_beams():
    girders = [member(f"G{y}", "beam", 2, (-1000, y), (3000, y)) for y in (0, 4000)]
    posts = columns(A=(-1000, 0), B=(3000, 0), C=(-1000, 4000), D=(3000, 4000))
    result = floor_on(member("X", "beam", 2, (0, 0), (0, 4000)), *girders, *posts)
    assert_forces(result, E=12, X=12, G0=6, A=4.5, B=1.5, C=4.5, D=1.5)


@pytest.mark.parametrize(("kind", "storey"), [("beam", 2), ("lintel", 1)])
def test_3_6_with_one_support_it_takes_all(kind, storey):
    assert_forces(floor_on(wall("A", (0, 0), (0, 1000)), member("X", kind, storey, (0, 1000), (0, 4000))), E=12, A=12)


def first_choices(loaded, *supports, extra=()):
    """Which support takes the load, as each in turn is taken away."""
    for index in range(len(supports)):
        result = take([loaded, *supports[index:], *extra])
        yield [
            row["id"]
            for row in supports[index:]
            if result[row["id"]].inflows and result[row["id"]].inflows[0].sender.id == "X"
        ]


def test_5_1_the_priorities_of_a_wall():
    supports = [
        wall("under", (0, 0), (500, 0)),
        member("column", "column", 1, (0, 0)),
        member("in_line", "wall", 1, (-1000, 0), (0, 0)),
        wall("cross", (0, -500), (0, 500)),
        member("cross_beam", "beam", 2, (0, -2000), (0, 2000)),
    ]
    posts = columns(A=(0, -2000), B=(0, 2000))
    for kind in ("wall", "gable"):
        chosen = first_choices(member("X", kind, 2, (0, 0), (2000, 0), 1), *supports, extra=posts)
        assert list(chosen) == [[row["id"]] for row in supports]


def test_5_1_a_beam_comes_after_columns_and_before_walls_that_only_touch():
    beam = member("B", "beam", 2, (-1000, 0), (3000, 0))
    base = [wall("X", (0, 0), (2000, 0), 2, 8), beam, *columns(P=(-1000, 0), Q=(3000, 0))]
    assert_forces(take([*base, *columns(C=(0, 0), D=(2000, 0))]), B=0, C=4, D=4)
    assert take([*base, wall("C", (0, 0), (0, 1000))])["B"].axial_kn == pytest.approx(8)


@pytest.mark.parametrize(
    ("supports", "shares"),
    [
        ([wall("B", (0, 0), (8000, 0))], {"B": 1}),
        ([wall("B", (0, 0), (2000, 0))], {"B": 1}),
        ([wall("B", (0, 0), (2000, 0)), wall("C", (4000, 0), (6000, 0))], {"B": 1 / 2, "C": 1 / 2}),
        ([wall("B", (0, 0), (3000, 0)), *columns(A=(6000, 0))], {"B": 3 / 4, "A": 1 / 4}),
        (
            [wall("B", (0, 0), (1500, 0)), wall("C", (2500, 0), (3500, 0)), wall("D", (4500, 0), (6000, 0))],
            {"B": 1 / 3, "C": 1 / 3, "D": 1 / 3},
        ),
    ],
)
def test_5_2_the_shares_of_a_wall(supports, shares):
    assert_forces(take([wall("X", (0, 0), (6000, 0), 2, 1), *supports]), **shares)


@pytest.mark.parametrize("kind", ["column", "strut"])
def test_6_1_the_priorities_of_a_column(kind):
    supports = [
        wall("wall", (0, 0), (500, 500)),
        member("column", "column", 1, (0, 0)),
        member("beam", "beam", 2, (-1000, 0), (1000, 0)),
        member("lintel", "lintel", 1, (0, -1000), (0, 1000)),
    ]
    posts = columns(A=(-1000, 0), B=(1000, 0), C=(0, -1000), D=(0, 1000))
    assert list(first_choices(member("X", kind, 2, (0, 0), weight=1), *supports, extra=posts)) == [
        [row["id"]] for row in supports
    ]


def test_6_2_the_shares_of_a_column():
    column, stem = member("X", "column", 2, (0, 0), weight=1), wall("A", (0, 0), (0, 1000))
    assert_forces(take([column, stem]), A=1)
    assert_forces(take([column, stem, wall("B", (-1000, 0), (1000, 0))]), A=1 / 3, B=2 / 3)


def test_7_1_the_priorities_of_a_beam():
    supports = [
        wall("under", (0, 0), (500, 0)),
        wall("in_line", (-1000, 0), (0, 0)),
        wall("cross", (0, -500), (0, 500)),
        member("column", "column", 1, (0, 0)),
        member("beam", "beam", 2, (0, -2000), (0, 2000)),
        member("lintel", "lintel", 1, (-1000, -1000), (1000, 1000)),
    ]
    posts = columns(A=(0, -2000), B=(0, 2000), C=(-1000, -1000), D=(1000, 1000), E=(2000, 0))
    chosen = first_choices(member("X", "beam", 2, (0, 0), (2000, 0), 1), *supports, extra=posts)
    assert list(chosen) == [[row["id"]] for row in supports]


def test_7_1_the_priorities_of_a_lintel():
    supports = [wall("in_line", (-1000, 0), (0, 0)), wall("cross", (0, -500), (0, 500)), *columns(column=(0, 0))]
    assert list(first_choices(member("X", "lintel", 1, (0, 0), (2000, 0), 1), *supports)) == [
        [row["id"]] for row in supports
    ]


def on_beam(*loads, weight=0):
    return take([member("G", "beam", 2, (0, 0), (4000, 0), weight), *columns(A=(0, 0), B=(4000, 0)), *loads])


def test_7_2_a_uniform_load():
    assert_forces(on_beam(weight=1), A=1 / 2, B=1 / 2)
    assert_forces(take([member("G", "beam", 2, (0, 0), (4000, 0), 1), *columns(A=(0, 0))]), A=1)


def test_7_2_a_wall_on_a_beam_is_divided_at_mid_span():
    assert_forces(on_beam(wall("X", (2500, 0), (3500, 0), 2, 1)), A=0, B=1)
    assert_forces(on_beam(wall("X", (1500, 0), (3500, 0), 2, 1)), A=500 / 2000, B=1500 / 2000)


def test_7_2_a_point_load_goes_by_the_lever_rule():
    assert_forces(on_beam(member("X", "column", 2, (1000, 0), weight=1)), A=3000 / 4000, B=1000 / 4000)


@pytest.mark.parametrize("kind", ["inner_wall", "outer_wall"])
@pytest.mark.parametrize(
    ("supports", "shares"),
    [
        ([wall("A", (0, 0), (2000, 0)), *columns(P=(0, 0))], {"A": 1}),
        ([wall("A", (-1000, 0), (0, 0)), *columns(P=(2000, 0))], {"A": 1 / 2, "P": 1 / 2}),
        ([wall("A", (0, 0), (0, 1000))], {"A": 1}),
        (
            [wall("A", (-1000, 0), (0, 0)), wall("B", (0, 0), (0, 1000)), wall("C", (0, 0), (0, -1000))],
            {"A": 1 / 3, "B": 1 / 3, "C": 1 / 3},
        ),
        (
            [wall("A", (-1000, 0), (0, 0)), wall("B", (0, 0), (0, 1000)), wall("C", (2000, 0), (3000, 0))],
            {"A": 1 / 3, "B": 1 / 3, "C": 1 / 3},
        ),
    ],
)
def test_8_the_shares_of_inner_and_outer_walls(kind, supports, shares):
    assert_forces(take([member("X", kind, 1, (0, 0), (2000, 0), 1), *supports]), **shares)


@pytest.mark.parametrize("storey", [2, 1], ids=["9_2", "9_3"])
def test_9_through_the_floor(storey):
    walls = [wall("A", (0, 0), (0, 2000)), wall("D", (0, 2000), (0, 4000)), wall("B", (6000, 0), (6000, 4000))]
    floor = [region("F", "floor", storey, box(0, 0, 6000, 4000), unit_weight_n_m2=0)]
    assert_forces(take([*walls, member("X", "inner_wall", storey, (500, 500), (1500, 500), 1)], floor), A=1)
    on_borders = member("X", "inner_wall", storey, (3000, 1000), (3000, 3000), 1)
    assert_forces(take([*walls, on_borders], floor), A=1 / 4, B=1 / 2, D=1 / 4)


def test_9_1_bearing_walls_and_columns_pass_through_the_floor_too():
    above = [wall("X", (2000, 1000), (5000, 1000), 2, 3), member("Y", "column", 2, (1000, 2000), weight=5)]
    result = take([*room(6000, 4000), *above], [region("F", "floor", 2, box(0, 0, 6000, 4000), unit_weight_n_m2=0)])
    assert_forces(result, W=1 + 5, E=2)


def test_10_all_nine_errors_at_once():
    members = [
        member(f"X{index}", kind, 2, (0, 1000 * index), None if kind in ("column", "strut") else (900, 1000 * index), 1)
        for index, kind in enumerate(("inner_wall", "outer_wall", "wall", "gable", "beam", "column", "strut"), start=1)
    ]
    regions = [region("X8", "floor", 2, box(5000, 0, 6000, 1000)), region("X9", "roof", 3, box(7000, 0, 8000, 1000))]
    with pytest.raises(genkai.InputError) as caught:
        take(members, regions)
    lines = caught.value.text("ja").splitlines()
    assert len(lines) == 9
    for number, name in enumerate(("内壁", "外壁", "耐力壁", "妻壁", "梁", "柱", "小屋束", "根太", "屋根"), start=1):
        (line,) = (line for line in lines if f"{name}を支える部材が見つかりません: 「X{number}」" in line)
        assert {8: "(5000, 0)", 9: "(7000, 0)"}.get(number, f"(0, {number}000)") in line


def test_10_members_that_carry_nothing_need_no_support():
    idle = [wall("X1", (0, 0), (900, 0), 2), member("X2", "beam", 2, (0, 1000), (900, 1000))]
    idle += [member("X3", "column", 2, (0, 2000)), member("X4", "strut", 2, (0, 3000))]
    assert take(idle).total_kn == 0


def test_a_ring_of_beams_with_an_overhang_against_pynite():
    """A pinwheel: each beam runs from its column to the side of the next. Its joints are pinned."""
    from Pynite import FEModel3D

    posts = {"A": (0, 1000), "B": (3000, 0), "C": (5000, 3500), "D": (1000, 4500)}
    ends = {"A": (3000, 1000), "B": (3000, 3500), "C": (1000, 3500), "D": (1000, 1000)}
    starts = posts | {"A": (-800, 1000)}
    loads = {(2000, 1000): 7, (3000, 2200): 3, (4000, 3500): 5, (-800, 1000): 2}
    members = [member(f"G{name}", "beam", 2, starts[name], ends[name]) for name in posts] + columns(**posts)
    members += [member(f"P{at}", "column", 2, at, weight=weight) for at, weight in loads.items()]

    model = FEModel3D()
    model.add_material("wood", 10, 4, 0.25, 0)
    model.add_section("beam", 1e4, 1e8, 1e8, 1e-3)  # no torsion, so a beam's end turns freely on the next
    for x, y in {*posts.values(), *ends.values(), *loads}:
        model.add_node(str((x, y)), x, 0, y)
        model.def_support(str((x, y)), True, (x, y) in posts.values(), True)
    for name in posts:
        model.add_member(name, str(starts[name]), str(ends[name]), "wood", "beam")
    for at, weight in loads.items():
        model.add_node_load(str(at), "FY", -weight)
    model.analyze_linear(check_stability=False)

    result = take(members)
    for name, at in posts.items():
        assert result[name].axial_kn == pytest.approx(model.nodes[str(at)].RxnFY["Combo 1"], rel=1e-6)

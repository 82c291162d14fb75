"""The elements that bays and columns give."""

import pytest

from genkai import House, check
from tests.buildings import bay, building, column, elements, floor, notes, ring
from tests.houses import AT


def keys(content, suffix, *names):
    found = {name: item for name, item in elements(content).items() if name.endswith(suffix)}
    return {name: tuple(map(item.get, names)) if names[1:] else item.get(names[0]) for name, item in found.items()}


def test_any_column_cuts_a_bay():
    content = building(bay("Y1", "X1 X4", wall="mud"), bay("X2", "Y1 Y2"), columns=[column("X3+455-Y1")])
    assert keys(content, "/wall", "length_mm", "direction", "line", "position_mm") == {
        "1F/Y1/X1-X2/wall": (1820, "X", "Y1", 0),
        "1F/Y1/X2-X3+455/wall": (2275, "X", "Y1", 0),
        "1F/Y1/X3+455-X4/wall": (1365, "X", "Y1", 0),
    }


def test_cutting_a_bay_does_not_double_a_curve_that_has_no_length():
    curve = {"name": "frame", "drifts": ["1/120", "1/10"], "shears_kn": [6, 6]}
    content = building(bay("Y1", "X1 X4", wall="frame"), columns=[column("X2-Y1")], curves=[curve])
    assert check(House(**content)).directions["X"].storeys[0].shear_kn[AT[30]] == pytest.approx(6)


def test_a_fill_lies_over_its_row_and_the_building():
    fills = [{"id": "thick", "wall": "mud", "mud_mm": 90}]
    rows = [bay("Y1", "X1 X2 X3 X4", fills=["mud", "thick", "-"], mud_mm=70), bay("Y2", "X1 X2", fills=["土壁"])]
    content = building(*rows, fills=fills)
    assert list(keys(content, "/wall", "thickness_mm").values()) == [70, 90, 60]


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ({}, {}, 2),
        ({}, {"wall": "mud"}, 2),
        ({}, {"waist_mm": 600}, 1),
        ({}, {"hanging_mm": 600, "transom": True}, 1),
        ({"waist_mm": 600}, {}, 1),
        ({"pulls_out": True}, {}, 1),
    ],
)
def test_effective_columns(first, second, count):
    rows = [bay("Y1", "X1 X2", hanging_mm=900, **first), bay("Y1", "X2 X3", **second), bay("X1", "Y1 Y2", waist_mm=900)]
    assert elements(building(*rows))["1F/Y1/X1-X2/hanging"].effective_columns == count


def test_a_small_wall_stands_on_the_less_stiff_column_along_its_line():
    # 150 × 100 has I = 28.1e6 along X and 12.5e6 along Y; 120 square has 17.3e6.
    rows = [bay("Y1", "X1 X2", hanging_mm=900), bay("X1", "Y1 Y2", hanging_mm=900)]
    content = building(*rows, columns=[column("X1-Y1", width_mm=150, depth_mm=100)])
    assert list(keys(content, "/hanging", "column_width_mm", "column_depth_mm").values()) == [(120, None), (100, 150)]


def test_a_transom_gives_no_strength():
    assert list(elements(building(bay("Y1", "X1 X2", hanging_mm=600, waist_mm=600, transom=True)))) == [
        "1F/Y1/X1-X2/waist"
    ]


def test_rails_are_counted_at_columns_that_no_wall_meets():
    rows = [
        bay("Y1", "X1 X2", rails=2),
        bay("Y1", "X2 X3", rails=4),
        bay("Y1", "X3 X4", wall="mud"),
        bay("X1", "Y1 Y2", wall="mud"),
    ]
    assert keys(building(*rows), "/rails-X", "count") == {"1F/X1-Y1/rails-X": 2, "1F/X2-Y1/rails-X": 4}


def test_tenons():
    given = [column("X3-Y3"), column("X4-Y3", tenon="Y"), column("X1-Y3", tenon="short"), column("X1-Y2", base="stone")]
    content = building(bay("Y1", "X1 X2"), bay("X1", "Y1 Y2"), columns=given, usual={"tenon": "along"})
    assert keys(content, "", "factor", "ends") == {
        "1F/X1-Y1/tenon-X": (0.5, 2),
        "1F/X1-Y1/tenon-Y": (0.5, 2),
        "1F/X1-Y2/tenon-Y": (1, 1),
        "1F/X2-Y1/tenon-X": (1, 2),
        "1F/X3-Y3/tenon-X": (0.5, 2),
        "1F/X3-Y3/tenon-Y": (0.5, 2),
        "1F/X4-Y3/tenon-Y": (1, 2),
    }


def test_a_through_column_is_one_timber_with_no_tenon_at_the_floor():
    given = [column("X2-Y1", through=True, width_mm=150, species="ひのき")]
    content = building(*ring([1, 2], hanging_mm=600), storeys=2, columns=given, usual={"tenon": "X"})
    assert keys(content, "X2-Y1/tenon-X", "ends") == {"1F/X2-Y1/tenon-X": 1, "2F/X2-Y1/tenon-X": 1}
    posts = {post.id: post for post in check(House(**content)).house.derived.posts}
    assert (posts["1F/X2-Y1"].above, posts["2F/X2-Y1"].width_mm, posts["2F/X2-Y1"].species) == (
        "2F/X2-Y1",
        150,
        "ひのき",
    )


def test_a_column_is_as_high_as_its_tallest_bay():
    rows = [bay("Y1", "X1 X2", frame_height_mm=2200), bay("Y1", "X2 X3"), bay("Y2", "X1 X2", frame_height_mm=2200)]
    content = building(*rows, columns=[column("X1-Y2", height_mm=2600)], usual={"tenon": "X"})
    assert list(keys(content, "/tenon-X", "frame_height_mm").values()) == [2200, 2600, None, 2200, None]


def test_a_column_on_a_stone_rocks_each_way_that_it_is_stout_enough():
    # It holds the whole roof: 5.46 × 3.64 m at 640 × √1.16 + 200 N/m², and half its own 0.24 × 0.18 × 3 m of cedar.
    content = building(columns=[column("X2-Y2", width_mm=240, depth_mm=180)], base="stone")
    content["roofs"] = [content["roofs"][0] | {"shape": "hip"}]
    axial = 5.46 * 3.64 * (0.64 * 1.16**0.5 + 0.2) + 0.24 * 0.18 * 3 * 0.38 * 9.80665 / 2
    assert keys(content, "", "axial_kn") == {"1F/X2-Y2/rocking-X": pytest.approx(axial)}


def test_the_worse_decay_of_bay_and_columns_is_carried():
    rows = [bay("Y1", "X1 X2 X3 X4", wall="mud"), bay("Y2", "X1 X2", wall="mud", decay="partial")]
    content = building(*rows, columns=[column("X2-Y1", decay="severe")])
    assert list(keys(content, "/wall", "decay").values()) == ["severe", "severe", "none", "partial"]
    assert ("column_decayed", "1F/X2-Y1") in notes(content)


def test_a_lintel_gives_two_joints_or_says_that_it_has_no_values():
    content = building(*ring(), bay("Y2", "X2 X3", lintel="kone_hanasen", lintel_mm=270))
    joint = {"joint": "kone_hanasen", "beam_depth_mm": 240, "moments_knm": [1.5] * 10, "source": "made up"}
    bare, known = check(House(**content)), check(House(**content, joints=[joint]))
    without, given = (next(it for it in one.elements if it.element.id == "1F/Y2/X2-X3/lintel") for one in (bare, known))
    assert not without.shear_kn.any() and "joint_without_values" in [item.code for item in bare.findings]
    assert given.shear_kn == pytest.approx([2 * 1.5 / 3] * 10)
    assert {(value.grade, value.source.en) for value in given.design_values} == {("user", "made up")}


def test_three_lintels_need_a_net_section():
    lintel = {"lintel": "kone_hanasen", "lintel_mm": 270}
    rows = [*ring(), bay("Y2", "X1 X2 X3", **lintel), bay("X2", "Y1 Y2", **lintel)]
    assert notes(building(*rows)) == [("many_lintels", "1F/X2-Y2")]
    assert notes(building(*rows, columns=[column("X2-Y2", net_section=0.5)])) == []


def test_typed_rows_add_and_may_name_a_column():
    typed = {
        "id": "K",
        "type": "rocking_column",
        "storey": 1,
        "direction": "X",
        "column_width_mm": 240,
        "member": "1F/X1-Y1",
    }
    content = building(*ring(), elements=[typed], floors=[floor(1)])
    post = check(House(**content)).house.derived.posts[0]
    assert (post.id, len(elements(content))) == ("1F/X1-Y1", 11)
    assert elements(content)["K"].axial_kn == post.axial_kn > 0

"""How a place on the grid may be typed, and what a bad plan is told."""

import pytest
from pydantic import ValidationError

from genkai import House, load_house
from genkai.building.grid import Grid
from genkai.building.run import lay_out
from genkai.common.errors import CellError
from tests.buildings import ROOF, bay, building, column, floor, refused, ring

IROHA = {"x_names": ["い", "ろ", "は", "に"], "y_names": ["一", "二", "三"]}


def grid(**usual):
    return Grid(House(**building(usual=usual)).building, 910)


@pytest.mark.parametrize(
    ("names", "point", "spellings"),
    [
        (
            {},
            (1820, 0),
            ["X2-Y1", "Y1-X2", "x2y1", "X2 Y1", "X2/Y1", "X2−Y1", "X1+2P-Y1", "X1+1間-Y1", "(1820 0)", "6尺-Y1"],
        ),
        ({}, (1365, 3640), ["X2-455-Y3", "X1+1365-Y3", "Y3-X2-455", "1.5P-Y3", "X1+1.365m-Y3"]),
        (IROHA, (1820, 3640), ["ろ-三", "ろ三", "三ろ", "ろの三", "ロ三", "ろ通り-三通り"]),
        (IROHA, (2730, 910), ["又ろ-又一", "又ろ一又"]),
    ],
)
def test_a_point_as_people_type_it(names, point, spellings):
    assert {text: grid(**names).point(text) for text in spellings} == dict.fromkeys(spellings, point)


@pytest.mark.parametrize("text", ["X2", "X1-X2", "X9-Y1", "X2-3", "X1200", "X2+0.455-Y1", "X1-Y1-Y2"])
def test_what_is_no_point_is_refused(text):
    with pytest.raises(CellError):
        grid().point(text)


def test_a_hyphen_does_not_join_two_numbers_into_a_name():
    wide = grid(x_mm=[910 * n for n in range(12)])
    assert wide.line("X12") == (0, 10010)
    with pytest.raises(CellError):
        wide.line("X1-2")


def test_one_place_has_one_id():
    plan = lay_out(House(**building(bay("Y1", "X1 X3-455"), bay("X2+1365", "Y1 Y2"), bay("1820", "X1 X2"))))
    assert [item.id for item in plan.bays] == ["1F/Y1/X1-X2+1365", "1F/Y2/X1-X2", "1F/X2+1365/Y1-Y2"]
    assert "1F/X2+1365-Y1" in plan.columns and len(plan.columns) == 5


def test_names_that_run_backwards_keep_their_order():
    content = building(bay("一", "は い"), usual=IROHA | {"x_mm": [5460, 3640, 1820, 0]}, roofs=[])
    assert [(item.id, item.start_mm) for item in lay_out(House(**content)).bays] == [("1F/一/い-は", (1820, 0))]


def test_python_takes_lengths_in_modules_too():
    house = House(
        **building(bay("Y1", "X1 X2", hanging_mm="0.5P"), usual={"x_mm": [0, "2P", "2間", "6P"]}, module_mm=955)
    )
    assert (house.building.x_mm, house.bays[0].hanging_mm) == ((0, 1910, 3820, 5730), 477.5)


def test_old_units_are_read_and_the_size_taken_is_told(toml_file):
    usual = {"x_mm": [0, "1間", "1間半", "2間"], "column_mm": "4寸", "y_mm": [0, "6尺5寸", "4P"]}
    house = load_house(toml_file(building(*ring(), usual=usual, module_mm=955)))
    assert house.building.x_mm == (0, 1910, 2865, 3820)
    assert (house.building.column_mm, house.building.y_mm[1]) == pytest.approx((4000 / 33, 65000 / 33))
    assert [note.code for note in house.origin.notes] == ["old_unit"] * 3


BAD = {
    "unknown line": (building(*ring(), bay("Y9", "X1 X2")), "unknown_line", "bays[5].line", "Y9"),
    "unknown stop": (building(*ring(), bay("Y2", "X1 X7")), "unknown_line", "bays[5].stops", "X7"),
    "overlap": (building(*ring(), bay("Y1", "X2+455 X3")), "overlap", "bays[5].stops", "bays[1]"),
    "nearly one line": (building(*ring(), bay("Y1+50", "X1+300 X2-300")), "overlap", "bays[5].stops", "Y1+50"),
    "nearly one column": (
        building(*ring(), columns=[column("X2+30-Y1")]),
        "columns_too_close",
        "columns[1].at",
        "1F/X2-Y1",
    ),
    "stops out of order": (building(*ring(), bay("Y2", "X1 X3 X2")), "stop_order", "bays[5].stops", "Y2"),
    "wall and more": (
        building(bay("Y1", "X1 X2", wall="mud", hanging_mm=600)),
        "wall_and_more",
        "bays[1].hanging_mm",
        "1F/Y1/X1-X2",
    ),
    "no opening": (
        building(bay("Y1", "X1 X2", hanging_mm=2000, waist_mm=1000)),
        "no_opening",
        "bays[1].hanging_mm",
        "1F/Y1/X1-X2",
    ),
    "no opening in a fill": (
        building(bay("Y1", "X1 X2", fills=["w"], frame_height_mm=2000), fills=[{"id": "w", "hanging_mm": 2000}]),
        "no_opening",
        "fills[1].hanging_mm",
        "1F/Y1/X1-X2",
    ),
    "diagonal": (building(*ring(), bay("Y2", "X1 X2-Y3")), "diagonal", "bays[5].stops", "rows"),
    "diagonal by lines": (building(*ring(), bay("Y2", "X1 Y3")), "wrong_axis", "bays[5].stops", "diagonal"),
    "no axis": (building(*ring(), bay("910", "0 1820")), "line_without_axis", "bays[5].line", "910"),
    "unknown fill": (building(bay("Y1", "X1 X2", fills=["mudd"])), "unknown_reference", "bays[1].fills", '"mud"'),
    "crossing outline": (
        building(*ring(), floors=[floor(1, "X1-Y1 X3-Y3 X3-Y1 X1-Y3")]),
        "outline_crosses",
        "floors[1].corners",
        "X2-Y2",
    ),
    "no area": (building(*ring(), floors=[floor(1, "X1-Y1 X4-Y1")]), "no_area", "floors[1].corners", "X4-Y1"),
    "roof on a floor": (
        building(*ring(), floors=[floor(1, specs=["tile"])]),
        "spec_elsewhere",
        "floors[1].specs",
        "tile",
    ),
    "L roof": (
        building(*ring(), roofs=[ROOF | {"corners": ["X1-Y1", "X4-Y1", "X4-Y2", "X2-Y2", "X2-Y3", "X1-Y3"]}]),
        "roof_not_rectangle",
        "roofs[1].corners",
        "two",
    ),
    "roof twice": (building(*ring(), roofs=[ROOF, ROOF]), "roof_hidden", "roofs[2].corners", "X4-Y3"),
    "purlins alone": (
        building(*ring(), roofs=[ROOF | {"specs": ["purlins_2m"]}]),
        "no_roofing",
        "roofs[1].specs",
        "tile",
    ),
    "high inside": (
        building(*ring(), roofs=[ROOF | {"shape": "shed", "high": "Y2"}]),
        "high_not_edge",
        "roofs[1].high",
        "Y3",
    ),
    "empty storey": (building(*ring(), storeys=2), "no_columns", "bays", "Storey 2"),
    "no size": (building(*ring(), usual={"column_mm": None}), "required", "building.column_mm", "Column size"),
    "species": (building(*ring(), usual={"species": "すき"}), "unknown_choice", "building.species", "すき"),
    "two lines differ": (
        building(
            *ring(),
            columns=[{"storey": 1, "line": "Y1", "width_mm": 150}, {"storey": 1, "line": "X1", "width_mm": 180}],
        ),
        "column_differs",
        "columns[2].width_mm",
        "1F/X1-Y1",
    ),
    "through to nothing": (
        building(*ring(), columns=[column("X1-Y1", through=True)]),
        "not_through",
        "columns[1].through",
        "X1-Y1",
    ),
    "lintel without depth": (
        building(bay("Y1", "X1 X2", lintel="kone_hanasen")),
        "required",
        "bays[1].lintel",
        "depth",
    ),
    "thin mud": (
        building(bay("Y1", "X1 X2", wall="mud", mud_mm=30)),
        "thin_wall",
        "bays[1].mud_mm [1F/Y1/X1-X2]",
        "factor",
    ),
    "outside the zones": (
        building(
            bay("Y1", "X1 X4", wall="mud"),
            roofs=[],
            zones=[{"id": "A", "corners": ["X1-Y1", "X2-Y3"]}, {"id": "B", "corners": ["X2-Y1", "X3-Y3"]}],
        ),
        "in_no_zone",
        "bays[1]",
        "1F/Y1/X1-X4",
    ),
}


@pytest.mark.parametrize(("content", "code", "key", "words"), BAD.values(), ids=BAD)
def test_a_bad_plan_is_told_where(content, code, key, words):
    found = refused(content)
    assert found[:2] == (code, key) and words in found[2]


@pytest.mark.parametrize(
    ("usual", "words"),
    [
        ({"x_mm": [0, 1820, 1820, 1820]}, "not the spacing"),
        ({"x_mm": [0, 1.82, 3.64, 5.46]}, "in mm"),
        ({"x_mm": [910 * n for n in range(201)]}, "200 lines"),
        ({"x_names": ["A", "B"]}, "differ in length"),
        ({"x_names": ["A", "B", "C", "Y1"]}, "duplicate"),
    ],
)
def test_a_bad_grid(usual, words):
    with pytest.raises(ValidationError, match=words):
        House(**building(usual=usual))


def test_bays_need_a_grid():
    with pytest.raises(ValidationError, match="need a grid"):
        House(**building(*ring()) | {"building": {}})


def test_too_many_bays_are_refused():
    lines, stops = [910 * n for n in range(110)], " ".join(f"X{n + 1}" for n in range(110))
    rows = [bay(f"Y{n + 1}", stops) for n in range(110)]
    assert refused(building(*rows, usual={"x_mm": lines, "y_mm": lines}))[0] == "too_many"

"""Edits change what they name, and nothing else."""

import random

import pytest

from genkai import House, InputError, check, load_house, save_house
from genkai.building.editing.bays import bay_keys, draw_bays, remove_bays, remove_column, set_bays, set_columns
from genkai.building.editing.lines import add_line, move_line, remove_line, rename_line
from genkai.building.editing.rows import set_row, set_settings
from genkai.building.editing.starting import start_building
from genkai.building.editing.storeys import copy_storey, draw_surface, remove_top_storey, set_surfaces
from genkai.building.run import lay_out, sketch
from genkai.common.resources import TEMPLATES_DIR
from tests.buildings import ROOF, bay, building, column, floor, random_plan, ring, written

HUT = House(**building(*ring()))
HOUSES = [load_house(TEMPLATES_DIR / f"{name}.toml") for name in ("townhouse", "farmhouse")]
HOUSES += [House(**written(random_plan(seed), mirror=seed % 2, shuffle=seed)) for seed in range(4)]


def contents(house):
    """What each bay holds, by where it is."""
    return {
        (it.storey, it.start_mm, it.end_mm): (it.wall, it.infill.model_dump(exclude={"wall", "memo"}))
        for it in sketch(house).bays
    }


def sections(house):
    return {(it.storey, it.at_mm): (it.width_mm, it.depth_mm, it.decay) for it in sketch(house).columns.values()}


@pytest.mark.parametrize("house", HOUSES)
def test_a_run_of_edits_touches_only_its_own_bays_and_saves(house, tmp_path):
    rng = random.Random(1)
    for _ in range(15):
        plan, before, columns = sketch(house), contents(house), sections(house)
        one = rng.choice([it for it in plan.bays if it.share == 1])
        place, edit = (one.storey, one.start_mm, one.end_mm), rng.choice(["set", "draw", "remove"])
        if edit == "set":
            house = set_bays(house, plan, [one], {"factor": "0.5"})
            before[place] = before[place][0], before[place][1] | {"factor": 0.5}
        elif edit == "draw":
            house = draw_bays(house, plan, *place, {"waist_mm": "3尺"})
            before[place] = contents(house)[place]
            assert before[place][0] is None and before[place][1]["waist_mm"] == pytest.approx(909, abs=1.1)
            assert (before[place][1]["hanging_mm"], before[place][1]["lintel"]) == (None, one.infill.lintel)
        else:
            house = remove_bays(house, plan, [one])
            del before[place]
        if edit != "remove" or sections(house) == columns:  # a column that goes no longer cuts the wall across it
            assert contents(house) == before
        assert sections(house).items() <= columns.items()
    for name in ("house.toml", "house.xlsx"):
        save_house(house, tmp_path / name)
        assert contents(load_house(tmp_path / name)) == contents(house)


@pytest.mark.parametrize("house", HOUSES)
def test_adding_renaming_and_removing_lines_moves_nothing(house):
    grid = sketch(house).grid
    second, at = list(grid.lines[0].items())[1]
    edited = add_line(add_line(house, 0, at + 455), 1, -910)
    edited = remove_line(rename_line(edited, 0, second, "甲"), 1, list(grid.lines[1])[1])
    assert [len(lines) for lines in sketch(edited).grid.lines] == [len(grid.lines[0]) + 1, len(grid.lines[1])]
    assert (contents(edited), sections(edited)) == (contents(house), sections(house))
    assert check(edited).weights.lumped_kn == pytest.approx(check(house).weights.lumped_kn)


def test_a_moved_line_takes_its_columns_along_and_cannot_pass_the_next():
    assert lay_out(move_line(HUT, 0, "X2", "1P")).columns["1F/X2-Y1"].at_mm == (910, 0)
    with pytest.raises(InputError):
        move_line(HUT, 0, "X2", 4000)


@pytest.mark.parametrize(("is_one", "lengths"), [(False, [1820, 1820]), (True, [3640])])
def test_a_new_wall_has_a_column_at_each_line_unless_it_is_to_be_one(is_one, lengths):
    house = draw_bays(HUT, sketch(HUT), 1, (3640, 1820), (0, 1820), {"wall": "mud"}, is_one=is_one)
    assert [it.length_mm for it in lay_out(house).bays if it.line == "Y2"] == lengths


def test_a_wall_and_a_small_wall_take_each_others_place():
    def changed(house, **keys):
        house = set_bays(house, plan := sketch(house), [plan.parts["1F/Y1/X1-X2"]], keys)
        return house, bay_keys(lay_out(house).parts["1F/Y1/X1-X2"])

    house, keys = changed(HUT, hanging_mm=600)
    assert keys == {"hanging_mm": 600}
    assert changed(house, wall="mud")[1] == {"wall": "mud"}


def test_a_removed_column_joins_like_bays():
    plan = sketch(HUT)
    house = remove_column(HUT, plan, plan.columns["1F/X2-Y1"])
    assert [it.id for it in lay_out(house).bays if it.line == "Y1"] == ["1F/Y1/X1-X3", "1F/Y1/X3-X4"]


def test_one_column_leaves_the_row_that_it_shared():
    house = House(**building(*ring(), columns=[column("X1-Y1 X2-Y1", width_mm=150, species="ひのき")]))
    columns = lay_out(set_columns(house, sketch(house).grid, [(1, (0, 0))], {"width_mm": 180})).columns
    assert [(columns[at].width_mm, columns[at].species) for at in ("1F/X1-Y1", "1F/X2-Y1")] == [
        (180, "ひのき"),
        (150, "ひのき"),
    ]


def test_a_copied_storey_lifts_the_roof_and_leaves_the_decay_behind():
    house = copy_storey(House(**building(*ring(wall="mud", decay="partial"), floors=[floor(1)])), 1, 2)
    plan = lay_out(house)
    assert {(it.storey, it.infill.decay) for it in plan.bays} == {(1, "partial"), (2, "none")}
    assert [it.storey for it in (*plan.roofs, *plan.floors)] == [2, 1, 2]
    assert {it.storey for it in lay_out(remove_top_storey(house)).parts.values()} == {1}


def test_a_storey_that_typed_rows_name_is_not_removed():
    load = {"id": "piano", "storey": 2, "part": "floor", "weight_kn": 3}
    with pytest.raises(InputError):
        remove_top_storey(House(**building(*ring(), *ring(2), storeys=2, loads=[load])))


def test_a_roof_replaces_the_one_it_lies_in_and_a_pent_hangs_on_the_wall():
    keys = ROOF | {"shape": "pent"}
    house = draw_surface(HUT, sketch(HUT), "roofs", 1, ((0, -910), (5460, 0)), keys)
    house = draw_surface(house, sketch(house), "roofs", 1, ((0, 0), (3640, 3640)), ROOF)
    plan = lay_out(house)
    assert [(it.id, it.top_mm) for it in plan.roofs] == [("1F/roof/X1-Y1-910~X4-Y1", 0), ("1F/roof/X1-Y1~X3-Y3", 1820)]
    assert [it.slope for it in set_surfaces(house, plan.roofs[1:], {"slope": "5寸"}).roofs] == [0.4, 0.5]


def test_a_new_building_ends_on_its_size_and_can_be_sketched_but_not_checked():
    house = start_building(House(), (4550, 3700), 1820, [2900, 2500], {"specs": ["tatami"]}, {"specs": ["tile"]})
    assert (house.building.x_mm, house.building.y_mm) == ((0, 1820, 3640, 4550), (0, 1820, 3700))
    assert list(sketch(house).parts) == ["2F/floor/X1-Y1~X4-Y3", "2F/roof/X1-Y1~X4-Y3"]
    with pytest.raises(InputError):
        lay_out(house)


def test_an_edit_that_could_not_be_opened_again_is_refused():
    for edit in (
        lambda: set_row(HUT, "bays", None, bay("Y2", "X1 X2", storey=2)),
        lambda: set_row(HUT, "storeys", None, {"level": 1, "height_mm": 3000}),
        lambda: set_settings(HUT, "site", {"heavy_snow": True}),
        lambda: set_settings(HUT, "", {"module_mm": "1"}),
    ):
        with pytest.raises(InputError):
            edit()

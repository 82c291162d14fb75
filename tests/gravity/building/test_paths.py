"""A building's axial forces, by hand."""

import pytest

from genkai import House, take_down
from tests.buildings import ROOF, bay, building, column, floor, notes, ring, weighed

FLAT = ROOF | {"shape": "hip", "slope": 0, "specs": None, "unit_weight_n_m2": 1000, "framing_n_m2": 0}
EVERYWHERE = " ".join(f"X{x}-Y{y}" for x in range(1, 5) for y in range(1, 4))


def received(content, source):
    """What reaches each column of the ground storey from the loads whose id has ``source`` in it."""
    found = {
        one.id[3:]: sum(item.force.axial_kn for item in one.sources if source in item.load.row.id)
        for one in take_down(House(**content)).members
        if one.is_on_ground
    }
    return {name: force for name, force in found.items() if force}


def test_on_a_regular_grid_each_column_takes_its_own_rectangle():
    usual = {"x_mm": [0, 1000, 3000, 6000], "y_mm": [0, 2000, 3000]}
    forces = received(building(columns=[column(EVERYWHERE)], roofs=[FLAT | {"eaves_mm": 500}], usual=usual), "/roof/")
    widths, depths = (1, 1.5, 2.5, 2), (1.5, 1.5, 1)
    assert forces == pytest.approx({f"X{x + 1}-Y{y + 1}": widths[x] * depths[y] for x in range(4) for y in range(3)})


def test_a_floor_brings_the_frame_live_load_to_the_columns_under_it():
    content = building(*ring([1, 2]), storeys=2, floors=[floor(2, "X1-Y1 X2-Y2")], columns=[column("X2-Y2")])
    assert received(content, "/floor/") == pytest.approx(
        dict.fromkeys(("X1-Y1", "X1-Y2", "X2-Y1", "X2-Y2"), 0.91**2 * 1.64)
    )


def test_a_bay_rests_on_its_two_columns_and_an_upper_column_on_the_two_beside_it():
    content = building(bay("Y1", "X1 X4"), bay("X2", "Y2 Y3"), bay("Y1", "X1 X2", 2), storeys=2)
    half = 0.15 * 1.82 * 3 / 2
    assert received(content, "2F/Y1/X1-X2") == pytest.approx({"X1-Y1": half * 5 / 3, "X4-Y1": half / 3})


def test_a_column_with_no_line_under_it_rests_on_the_nearest():
    content = building(bay("Y1", "X1 X4"), columns=[column("X2-Y2", 2)], storeys=2)
    assert list(received(content, "2F/X2-Y2")) == ["X1-Y1"]


def test_a_gable_is_heaviest_under_its_apex():
    whole = 3.64 * 0.728 / 2 * 0.96
    assert received(building(*ring()), "gable-X1") == pytest.approx(
        {"X1-Y1": whole / 8, "X1-Y2": whole * 3 / 4, "X1-Y3": whole / 8}
    )


def test_a_pent_hangs_on_its_columns():
    pent = FLAT | {"shape": "pent", "high": "Y1", "corners": ["X1-Y1-1000", "X3-Y1"], "eaves_mm": None}
    assert received(building(*ring(), roofs=[pent]), "/roof/") == pytest.approx(
        {"X1-Y1": 0.91, "X2-Y1": 1.82, "X3-Y1": 0.91}
    )


def test_typed_loads_reach_the_ground_too():
    loads = [
        {"id": "tank", "storey": 1, "part": "roof", "weight_kn": 30, "centre_mm": [1800, 100]},
        {"id": "misc", "storey": 1, "part": "roof", "weight_kn": 10},
    ]
    content = building(*ring(), loads=loads)
    assert received(content | {"analysis": {"takedown": "manual"}}, "tank") == {"X2-Y1": 30}
    assert list(received(content, "misc").values()) == pytest.approx([1] * 10)


def test_snow_is_carried_whole_even_where_it_is_no_seismic_mass():
    content = building(*ring(), roofs=[FLAT], site={"snow_depth_cm": 30})
    assert take_down(House(**content)).at_ground.snow_kn == pytest.approx(5.46 * 3.64 * 0.6)


def test_a_typed_load_and_a_part_floor_keep_their_moment():
    tank = {"id": "tank", "storey": 1, "part": "roof", "weight_kn": 16, "centre_mm": [455, 910]}
    loft = floor(2, "X1-Y1 X1+910-Y2", specs=None, unit_weight_n_m2=1000)
    content = building(*ring(), columns=[column("X2-Y2")], loads=[tank], floors=[loft])
    shares = {"X1-Y1": 3 / 8, "X1-Y2": 3 / 8, "X2-Y1": 1 / 8, "X2-Y2": 1 / 8}
    for source, weight in (("tank", 16), ("/floor/", 0.91 * 1.82)):
        assert received(content, source) == pytest.approx({name: weight * share for name, share in shares.items()})


def test_a_balcony_presses_its_root_down_and_lifts_the_columns_behind():
    balcony = floor(2, "X1-Y1-910 X2-Y1", specs=None, unit_weight_n_m2=1000)
    content, each = building(*ring(), columns=[column("X2-Y2")], floors=[balcony]), 0.91 * 1.82 / 2
    shares = {"X1-Y1": 1.25, "X2-Y1": 1.25, "X1-Y2": -0.25, "X2-Y2": -0.25}  # 455 mm out, over a span of 1820
    assert received(content, "/floor/") == pytest.approx({name: each * share for name, share in shares.items()})
    assert "lifted_by_overhang" not in dict(notes(content))
    manual = received(content | {"analysis": {"takedown": "manual"}}, "/floor/")
    assert manual == pytest.approx({"X1-Y1": each, "X2-Y1": each})


@pytest.mark.parametrize("centre", [(-700, 500), (2500, 4500), (6000, -400)])
def test_a_load_beyond_any_side_or_corner_keeps_its_moment(centre):
    tank = {"id": "tank", "storey": 1, "part": "roof", "weight_kn": 1, "centre_mm": centre}
    forces = received(building(*ring(), loads=[tank]), "tank")
    moments = [sum(force * 1820 * (int(name[at]) - 1) for name, force in forces.items()) for at in (1, 4)]
    assert (sum(forces.values()), *moments) == pytest.approx((1, *centre))


def test_a_column_that_an_overhang_lifts_gets_a_warning():
    tank = {"id": "tank", "storey": 1, "part": "roof", "weight_kn": 60, "centre_mm": [0, -1820]}
    content = building(*ring(), columns=[column("X2-Y2")], loads=[tank])
    assert received(content, "tank") == pytest.approx({"X1-Y1": 120, "X1-Y2": -60})
    assert notes(content) == [("lifted_by_overhang", "1F/X1-Y2")]
    assert min(post.axial_kn for post in weighed(content).house.derived.posts) == 0

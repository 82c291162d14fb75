"""What a building weighs, by hand."""

import math

import pytest

from genkai import House, check, storey_weights
from tests.buildings import ROOF, bay, building, column, floor, notes, ring, weighed, weights_kn

SLOPE = math.sqrt(1.16)
MUD = 0.135 * 6


def test_each_part_of_a_bay_goes_its_own_way():
    content = building(bay("Y1", "X1 X2", hanging_mm=900, waist_mm=600, transom=True, specs=["wall_boards"]), roofs=[])
    weights, frame = storey_weights(House(**content)), 0.15 * 1.82 * 3
    assert weights.lumped_kn == pytest.approx([frame / 2 + (MUD + 0.1) * 1.82 * 0.9])
    assert weights.base_kn == pytest.approx(frame / 2 + (MUD + 0.1) * 1.82 * 0.6)
    assert weights.centres_mm[0] == pytest.approx((910, 0))


def test_free_and_large_columns_are_weighed_by_volume():
    given = [
        column("X2-Y2", species="からまつ"),
        column("X1-Y1", width_mm=210, species="けやき"),
        column("X2-Y1", width_mm=180),
    ]
    assert weights_kn(building(*ring(), columns=given), "/timber") == pytest.approx(
        (0.12**2 + 0.21**2) * 3 * 0.69 * 9.80665
    )


def test_a_roof_with_uneven_eaves():
    roof = ROOF | {"eaves_mm": [900, 300], "verge_mm": 500, "ceiling": "ceiling_saobuchi", "gable_specs": []}
    items = {
        it.load.id.split("Y3/")[1]: it
        for it in weighed(building(*ring(), roofs=[roof])).weights.items
        if "/roof/" in it.load.id
    }
    assert {name: item.weight_kn for name, item in items.items()} == pytest.approx(
        {
            "tile": 6.46 * 4.84 * SLOPE * 0.64,
            "inside/framing": 5.46 * 3.64 * 0.2,
            "inside/ceiling_saobuchi": 5.46 * 3.64 * 0.1,
        }
    )
    assert (items["tile"].load.centre_mm, items["tile"].load.memo) == (
        (2730, 1520),
        "(5.46 + 0.5 + 0.5) × (3.64 + 0.9 + 0.3)",
    )


@pytest.mark.parametrize(("shape", "rise"), [("gable", 0.728), ("hip_gable", 0.728), ("shed", 1.456), ("hip", 0)])
def test_gables(shape, rise):
    assert weights_kn(building(*ring(), roofs=[ROOF | {"shape": shape}]), "/gable-") == pytest.approx(
        3.64 * rise * (0.15 + MUD)
    )


def test_a_wing_ends_at_the_main_roof_and_a_pent_cuts_nothing():
    main = ROOF | {"corners": ["X1-Y1", "X4-Y2"], "shape": "hip"}
    wing = ROOF | {"corners": ["X1-Y1", "X2-Y3"], "ridge": "Y", "eaves_mm": 500, "verge_mm": 0, "shape": "hip"}
    pent = {
        "storey": 1,
        "corners": ["X1-Y3-500", "X2-Y3"],
        "shape": "pent",
        "high": "Y3",
        "slope": 0,
        "specs": ["sheet_metal"],
    }
    content = building(*ring(), roofs=[pent, main, wing])
    assert weights_kn(content, "X2-Y3/tile") == pytest.approx((2.82 * 3.64 - 2.32 * 1.82) * SLOPE * 0.64)
    assert weights_kn(content, "/framing") == pytest.approx((5.46 + 1.82) * 1.82 * 0.2)
    assert weights_kn(content, "/sheet_metal") == pytest.approx(1.82 * 0.5 * 0.2)


def test_floors_go_to_their_level_and_an_attic_to_the_top():
    bare = storey_weights(House(**building(*ring([1, 2]), storeys=2)))
    upper = floor(2, "X1-Y1 X4-Y1 X4-Y2 X2-Y2 X2-Y3 X1-Y3", specs=["tatami", "dwelling", "ceiling_boards"])
    weights = storey_weights(
        House(**building(*ring([1, 2]), storeys=2, floors=[floor(1), upper, floor(3, "X1-Y1 X2-Y2")]))
    )
    added = [weights.base_kn - bare.base_kn, *(a - b for a, b in zip(weights.lumped_kn, bare.lumped_kn, strict=True))]
    assert added == pytest.approx([6 * 1.82**2 * 0.94, 4 * 1.82**2 * 1.09, 1.82**2 * 0.94])


def test_snow_lies_once_on_a_roof_and_on_an_open_floor():
    site = {
        "zone_factor": 1,
        "soil_class": 1,
        "heavy_snow": True,
        "snow_depth_cm": 100,
        "snow_unit_weight_n_m2_cm": 30,
        "snow_guards": True,
    }
    roof = ROOF | {
        "storey": 2,
        "corners": ["X1-Y1", "X3-Y3"],
        "specs": ["purlins_2m", "tile", "sheet_metal"],
        "unit_weight_n_m2": 50,
    }
    content = building(*ring(), bay("Y1", "X1 X3", 2), storeys=2, site=site, roofs=[roof], floors=[floor()])
    snow = {item.load.storey: item.weight_kn for item in weighed(content).weights.items if item.is_snow}
    assert sum(item.is_snow for item in weighed(content).weights.items) == 2
    assert snow == pytest.approx({2: 3.64 * 3.64 * 1.05, 1: 1.82 * 3.64 * 1.05})


WARNED = {
    "sound": (building(*ring([1, 2]), storeys=2, floors=[floor()]), []),
    "part with no roof": (
        building(*ring(), roofs=[ROOF | {"corners": ["X1-Y1", "X3-Y3"]}]),
        [("not_covered", "1F/X3-Y1~X4-Y3")],
    ),
    "open shed with no roof": (
        building(bay("Y1", "X1 X2"), roofs=[]),
        [("column_not_covered", f"1F/X{n}-Y1") for n in (1, 2)],
    ),
    "no floor": (building(*ring([1, 2]), storeys=2), [("storey_without_floor", None)]),
    "no live load": (
        building(*ring([1, 2]), storeys=2, floors=[floor(specs=["tatami"])]),
        [("no_live_load", "2F/floor/X1-Y1~X4-Y3")],
    ),
    "no column": (
        building(*ring(), floors=[floor(2, "X1+500-Y1+500 X3-Y2")]),
        [("no_column_under", "2F/floor/X1+500-Y1+500~X3-Y2")],
    ),
    "weightless roof": (
        building(*ring(), roofs=[ROOF | {"specs": None, "unit_weight_n_m2": 0}]),
        [("roof_without_weight", "1F/roof/X1-Y1~X4-Y3")],
    ),
    "low frame": (
        building(*ring(), bay("Y2", "X1 X2", frame_height_mm=870)),
        [("frame_height_doubtful", "1F/Y2/X1-X2")],
    ),
    "short column": (
        building(*ring(), columns=[column("X1-Y1", height_mm=870)]),
        [("frame_height_doubtful", "1F/X1-Y1")],
    ),
    "thick mud": (
        building(*ring(), bay("Y2", "X1 X2", wall="mud", mud_mm=140)),
        [("mud_thicker_than_columns", "1F/Y2/X1-X2")],
    ),
    "typed centre": (
        building(*ring()) | {"storeys": [{"level": 1, "height_mm": 3000, "centre_mm": [0, 0]}]},
        [("centre_overridden", None)],
    ),
    "weightless wall": (building(*ring(), bay("Y2", "X1 X2", wall="light")), [("wall_without_weight", "1F/Y2/X1-X2")]),
}


@pytest.mark.parametrize(("content", "expected"), WARNED.values(), ids=WARNED)
def test_what_is_missing_is_named(content, expected):
    assert notes(content) == expected


def test_zones_share_what_lies_on_their_border():
    zones = [{"id": "A", "corners": ["X1-Y1", "X2-Y3"]}, {"id": "B", "corners": ["X2-Y1", "X4-Y3"]}]
    content = building(*ring(), bay("X2", "Y1 Y3", wall="mud"), zones=zones, roofs=[ROOF | {"shape": "hip"}])
    result, wall, roof = check(House(**content)), (0.15 + MUD) * 1.82 * 3 / 2, 1.82 * 3.64 * (0.64 * SLOPE + 0.2)
    assert [zone.weights.lumped_kn[0] for zone in result.zones] == pytest.approx([5 * wall + roof, 7 * wall + 2 * roof])
    assert [sum(item.share for item in zone.elements if item.element.direction == "Y") for zone in result.zones] == [
        2.5,
        2.5,
    ]


def lean_to(**tables):
    upper = [
        bay(line, stops, 2, wall="mud")
        for line, stops in (("Y1", "X1 X3"), ("Y3", "X1 X3"), ("X1", "Y1 Y3"), ("X3", "Y1 Y3"))
    ]
    roofs = [
        ROOF | {"storey": 2, "corners": ["X1-Y1", "X3-Y3"], "shape": "hip"},
        ROOF | {"corners": ["X3-Y1", "X4-Y3"], "shape": "hip"},
    ]
    return building(
        *ring(),
        bay("X3", "Y1 Y3", wall="mud"),
        *upper,
        storeys=2,
        roofs=roofs,
        floors=[floor(2, "X1-Y1 X3-Y3")],
        **tables,
    )


def test_the_part_under_the_upper_storey_takes_half_of_the_lean_to():
    gravity = weighed(lean_to())
    core, own = gravity.house.derived.core, 4 * (0.15 + MUD) * 1.82 * 3 / 2 + 1.82 * 3.64 * (0.64 * SLOPE + 0.2)
    assert core.left_out == {f"1F/{name}/wall" for name in ("Y1/X3-X4", "Y3/X3-X4", "X4/Y1-Y2", "X4/Y2-Y3")}
    assert core.weight_shares == pytest.approx([1 - own / 2 / gravity.weights.lumped_kn[0], 1])
    assert weighed(lean_to(zones=[{"id": "all"}])).house.derived.core == core
    assert weighed(building(*ring([1, 2]), storeys=2, floors=[floor()])).house.derived.core is None


def test_a_lean_tos_zone_has_one_storey():
    zones = [{"id": "main", "corners": ["X1-Y1", "X3-Y3"]}, {"id": "low", "corners": ["X3-Y1", "X4-Y3"]}]
    result = check(House(**lean_to(zones=zones)))
    assert [len(zone.weights.lumped_kn) for zone in result.zones] == [2, 1]
    assert result.zones[0].weights.lumped_kn[1] == pytest.approx(result.weights.lumped_kn[1])

import math

import pytest

from genkai import House, InputError, storey_weights

STOREYS = [{"level": 1, "height_mm": 2870}, {"level": 2, "height_mm": 2400}]
SNOW = {"heavy_snow": True, "snow_depth_cm": 120, "snow_unit_weight_n_m2_cm": 30}


def load(part, storey=1, id=None, **keys):
    return {"id": id or f"{part}{storey}", "storey": storey, "part": part, **keys}


def weigh(*loads, storeys=STOREYS[:1], **tables):
    return storey_weights(House(storeys=storeys, loads=loads, **tables))


def test_each_part_goes_to_its_level():
    weights = weigh(
        load("roof", 2, spec="tile_on_soil", area_m2=60, slope="4/10"),
        load("roof_framing", 2, weight_kn=9),
        load("ceiling", 2, spec="さお縁", area_m2=40),
        load("upper_wall", 2, spec="小舞壁", area_m2=5),
        load("wall", 2, spec="mud", thickness_mm=60, area_m2=30),
        load("wall", 1, unit_weight_n_m2=1000, area_m2=50),
        load("floor", 2, spec="畳", area_m2=40),
        load("live", 2, spec="dwelling", area_m2=40),
        load("floor", 1, spec="floor_boards", area_m2=40),
        storeys=STOREYS,
    )
    top = 0.98 * 60 * math.sqrt(1.16) + 9 + 4 + 4.15 + 24.3 / 2
    middle = 24.3 / 2 + 25 + 13.6 + 24
    assert weights.lumped_kn == pytest.approx((middle, top))
    assert weights.carried_kn == pytest.approx((middle + top, top))
    assert weights.base_kn == pytest.approx(25 + 6)
    assert weights.items_frame()["weight_kn"].sum() == pytest.approx(middle + top + 31)
    assert not weights.findings


@pytest.mark.parametrize(
    ("slope", "guards", "shape"),
    [("30°", False, math.sqrt(math.cos(math.radians(45)))), ("30°", True, 1), ("61°", False, 0), (0, False, 1)],
)
def test_snow(slope, guards, shape):
    roof = load("roof", unit_weight_n_m2=500, area_m2=80, slope=slope)
    purlins = load("roof", id="purlins", spec="purlins_2m", area_m2=80, slope=slope)
    second_layer = roof | {"id": "sheathing", "snow": False}
    items = weigh(roof, purlins, second_layer, site=SNOW | {"snow_guards": guards}).items
    assert [item.weight_kn for item in items if item.is_snow] == pytest.approx([0.35 * 30 * 120 * shape * 80 / 1000])


def test_no_snow_outside_a_heavy_snow_area():
    weights = weigh(load("roof", unit_weight_n_m2=500, area_m2=80, slope=0), site=SNOW | {"heavy_snow": False})
    assert weights.lumped_kn == (40,)


def test_the_centre_is_that_of_all_the_weight_carried():
    loads = [load("roof", 2, weight_kn=30, centre_mm=[0, 0]), load("floor", 2, weight_kn=10, centre_mm=[4000, 8000])]
    assert weigh(*loads, load("floor", 1, weight_kn=99), storeys=STOREYS).centres_mm == ((1000, 2000), (0, 0))
    assert weigh(*loads, load("wall", 1, weight_kn=1), storeys=STOREYS).centres_mm == (None, (0, 0))


@pytest.mark.parametrize(
    ("storey", "site", "roof", "expected"),
    [
        ({}, {}, {"weight_kn": 50}, ["no_roof_framing"]),
        ({"weight_kn": 70}, {}, {"weight_kn": 50}, ["loads_not_used"]),
        ({}, SNOW, {"weight_kn": 50}, ["no_roof_framing", "no_snow"]),
        ({}, {}, {"spec": "tile", "area_m2": 50}, ["no_roof_framing", "flat_roof"]),
    ],
)
def test_nothing_is_assumed_in_silence(storey, site, roof, expected):
    weights = weigh(load("roof", **roof), storeys=[STOREYS[0] | storey], site=site)
    assert [item.code for item in weights.findings] == expected


def test_missing_parts_are_warnings():
    purlins, ridge = load("roof_framing", 2, spec="purlins_2m", area_m2=50), load("roof", id="ridge", weight_kn=3)
    misplaced = weigh(
        purlins,
        load("floor", 1, weight_kn=20),
        load("live", 1, weight_kn=20),
        load("wall", 1, weight_kn=9),
        storeys=STOREYS,
    )
    assert [item.code for item in misplaced.findings] == ["no_floor", "no_roof", "no_roof_framing"]
    snowed = (load("roof", spec="tile", area_m2=3, slope=0), load("roof_framing", weight_kn=5))
    assert [item.code for item in weigh(*snowed, ridge, site=SNOW).findings] == ["roof_without_snow"]
    assert not weigh(*snowed, ridge | {"snow": False}, site=SNOW).findings


@pytest.mark.parametrize(
    ("item", "code"),
    [
        (load("roof", spec="tille", area_m2=1), "unknown_choice"),
        (load("roof", spec="tatami", area_m2=1), "spec_part"),
        (load("roof", spec="thatch", area_m2=1), "thickness_needed"),
        (load("wall", spec="komai_wall", area_m2=1, thickness_mm=90), "thickness_unused"),
        (load("floor", weight_kn=10), "no_weight"),
    ],
)
def test_refusals(item, code):
    with pytest.raises(InputError) as raised:
        weigh(item)
    assert [found.code for found in raised.value.problems] == [code]

"""Loads by case, and the framing's weights and forces in a diagnosis."""

import math

import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.gravity.framing import resolve_framing
from tests.gravity.takedown.plans import box, codes, columns, house, member, region, room, take

TABLES = genkai.load_tables()
PLACES = {"A": (0, 0), "B": (6000, 0), "C": (6000, 4000), "D": (0, 4000)}
SLOPING = 24 * 1.25  # m² at 7.5/10
SNOWY = {"heavy_snow": True, "snow_depth_cm": 100, "snow_unit_weight_n_m2_cm": 30}
SNOW = 24 * 3 * math.sqrt(math.cos(1.5 * math.atan(0.75)))
TYPED = [{"id": "R", "storey": 2, "part": "roof", "weight_kn": 7}]


def resolved_house(house, tables):
    return resolve_framing(house, tables)[0]


def two_storeys(roof=(), **more):
    members = columns(**PLACES) + [member(f"{name}2", "column", 2, at) for name, at in PLACES.items()]
    members += [member(f"G{y}", "beam", 3, (0, y), (6000, y), 1) for y in (0, 4000)]
    members += [member("W", "outer_wall", 2, (0, 0), (0, 4000), specs=["mud"], thickness_mm=60, height_mm=2500)]
    members += [member("T", "hanging_wall", 1, (0, 0), (6000, 0), 3)]
    outline, tile = box(0, 0, 6000, 4000), {"specs": ["tile", "purlins_2m"], "unit_weight_n_m2": None}
    regions = [
        region("R", "roof", 3, outline, "Y", slope=0.75, **tile | dict(roof)),
        region("F", "floor", 2, outline, specs=["tatami", "住宅の居室", "ceiling_boards"], unit_weight_n_m2=None),
    ]
    return house(members, regions, **more)


ROOF, WALL, FLOOR = SLOPING * 0.69, 10 * 0.81, 24 * 0.49
TOP, MIDDLE = ROOF + 2 + WALL / 2, WALL / 2 + FLOOR + 24 * 0.6 + 3


def test_the_cases_are_kept_apart():
    result = genkai.take_down(two_storeys(site=SNOWY))
    assert result["C"].force.cases == pytest.approx(((ROOF + 2 + FLOOR) / 4, 6 * 1.3, 6 * 0.6, SNOW / 4))
    assert result.total_kn == pytest.approx(ROOF + 2 + WALL + FLOOR + 3 + 24 * 1.3)


def test_storey_weights_and_centres_come_from_the_framing():
    weights = genkai.storey_weights(two_storeys())
    assert weights.lumped_kn == pytest.approx((MIDDLE, TOP))
    assert weights.centres_mm[1] == pytest.approx((3000 * (TOP - WALL / 2) / TOP, 2000))
    assert not weights.findings


@pytest.mark.parametrize(
    ("roof", "dead"),
    [
        ({}, ROOF),
        ({"specs": ["purlins_2m", "thatch"], "thickness_mm": 500, "unit_weight_n_m2": 100}, SLOPING * 0.885),
        ({"specs": ["dwelling"]}, 24 * 0.6),
        ({"specs": None, "unit_weight_n_m2": 0}, 0),
    ],
)
def test_snow_is_counted_once_whatever_the_layers(roof, dead):
    weights = genkai.storey_weights(two_storeys(roof, site=SNOWY))
    assert weights.lumped_kn[1] == pytest.approx(TOP - ROOF + dead + 0.35 * SNOW)


@pytest.mark.parametrize(("source", "top"), [("loads", 7), ("framing", TOP), ("both", TOP + 7)])
def test_weights_from(source, top):
    storeys = [{"level": 1, "height_mm": 2800, "weight_kn": 50}, {"level": 2, "height_mm": 2800}]
    resolved = resolved_house(two_storeys(loads=TYPED, storeys=storeys, analysis={"weights_from": source}), TABLES)
    assert genkai.storey_weights(resolved).lumped_kn[1] == pytest.approx(top)  # which resolves it a second time
    assert len({load.id for load in resolved.loads}) == len(resolved.loads)


def test_typed_loads_beside_weighted_framing_need_a_choice():
    with pytest.raises(genkai.InputError, match="weights_from"):
        genkai.storey_weights(two_storeys(loads=TYPED))
    assert ("loads_left_out", None) in codes(genkai.take_down(two_storeys(loads=TYPED)))
    assert len(resolved_house(house(columns(**PLACES), loads=TYPED), TABLES).loads) == 1


def test_given_storey_weights_are_left_alone():
    storeys = [{"level": level, "height_mm": 2800, "weight_kn": 50} for level in (1, 2)]
    assert resolved_house(two_storeys(storeys=storeys), TABLES).loads == ()


def test_framing_with_weight_must_name_its_zone():
    with pytest.raises(genkai.InputError) as caught:
        resolved_house(two_storeys(zones=[{"id": "a"}, {"id": "b"}]), TABLES)
    assert [problem.code for problem in caught.value.problems] == ["zone_needed"] * 6


def test_an_element_takes_its_columns_force():
    rocking = {"id": "K", "type": "rocking_column", "storey": 1, "direction": "X", "column_width_mm": 240}
    (element,) = resolved_house(two_storeys(elements=[rocking | {"member": "C"}]), TABLES).elements
    assert (element.member, element.axial_kn) == (None, pytest.approx((ROOF + 2 + FLOOR) / 4 + 6 * 0.6))


def test_a_diagnosis_warns_when_a_wall_takes_the_load_of_an_elements_column():
    rocking = {"id": "K", "type": "rocking_column", "storey": 1, "direction": "X", "column_width_mm": 240}
    members = [*columns(**PLACES), member("W", "wall", 1, (0, 0), (0, 4000), 5)]
    site = {"zone_factor": 1, "soil_class": 2}
    result = genkai.check(house(members, storeys=1, site=site, elements=[rocking | {"member": "A"}]))
    assert [(one.subject, one.severity) for one in result.findings if one.code == "column_in_wall"] == [
        ("A", "warning")
    ]


def test_walls_that_weigh_nothing_are_pointed_out():
    resolved = resolved_house(house(room(6000, 4000), [region("F", "floor", 2, box(0, 0, 6000, 4000))]), TABLES)
    assert ["S, E, N, W" in note.text("en") for note in resolved.origin.notes] == [True]


def test_a_resolved_house_is_taken_down_as_before():
    before, after = (genkai.take_down(one) for one in (two_storeys(), resolved_house(two_storeys(), TABLES)))
    assert after.to_dict() == before.to_dict()


def test_snow_without_a_unit_weight_takes_the_least_and_says_so():
    roof = region("R", "roof", 2, box(0, 0, 6000, 4000))
    members = [member(f"W{x}", "wall", 1, (x, 0), (x, 4000)) for x in (0, 6000)]
    result = take(members, [roof], site={"snow_depth_cm": 30})
    assert result.at_ground.snow_kn == pytest.approx(24 * 0.6)
    assert codes(result) == {("least_snow", None), ("flat_roof", "R")}
    assert take(members, [roof | {"snow": False}], site={"snow_depth_cm": 30}).at_ground.snow_kn == 0


def test_the_minka_weighs_the_same_both_ways_and_holds():
    minka = genkai.load_house(TEMPLATES_DIR / "minka.toml")
    typed = 5.9 + 11 + 53 * 0.1
    assert genkai.storey_weights(minka).total_kn == pytest.approx(genkai.take_down(minka).at_ground.seismic_kn + typed)
    assert genkai.check(minka).verdict == "pass"


def test_a_roof_numbered_like_the_storey_it_covers_is_pointed_out():
    members = columns(**PLACES) + [member(f"{name}2", "column", 2, at) for name, at in PLACES.items()]
    members += [member(f"G{y}", "beam", 2, (0, y), (6000, y)) for y in (0, 4000)]
    low = house(members, [region("R", "roof", 2, box(0, 0, 6000, 4000), "Y", slope=0.4)])
    assert codes(genkai.take_down(low)) == {("roof_too_low", "R")}
    assert [note.code for note in resolved_house(low, TABLES).origin.notes] == ["roof_too_low"]


def test_a_diagnosis_warns_of_a_floor_entered_twice_over_a_rocking_column():
    rocking = {"id": "K", "type": "rocking_column", "storey": 1, "direction": "X", "column_width_mm": 240}
    floors = [region(name, "floor", 2, box(0, 0, 6000, 4000)) for name in ("F", "F2")]
    resolved = resolved_house(house(columns(**PLACES), floors, elements=[rocking | {"member": "A"}]), TABLES)
    assert [(note.code, note.severity) for note in resolved.origin.notes] == [("overlap", "warning")]

import pytest

from genkai import InputError
from tests.houses import box, codes, diagnose, element, house, wall

STOREY = [{"level": 1, "height_mm": 2870, "centre_mm": [2000, 3000]}]


def two_wings(east_walls=3, zones=({"id": "west"}, {"id": "east", "heights_mm": [3300]})):
    halves = {"west": 0.5, "east": 0.5}
    return house(
        wall("a", "X", count=6, position_mm=0, zone=halves),
        wall("b", "X", count=6, position_mm=6000, zone=halves),
        wall("c", "Y", count=8, position_mm=0, zone="west"),
        wall("d", "Y", count=east_walls, position_mm=4000, zone="east"),
        element("long_tenon", "t", position_mm=3000, zone={"west": 0.25, "east": 0.75}),
        storeys=STOREY,
        zones=list(zones),
        loads=[
            {"id": "r", "storey": 1, "part": "roof", "weight_kn": 50, "zone": {"west": 0.6, "east": 0.4}},
            {"id": "f", "storey": 1, "part": "roof_framing", "weight_kn": 10, "zone": {"west": 0.6, "east": 0.4}},
            {"id": "w", "storey": 1, "part": "wall", "weight_kn": 20, "zone": "east"},
        ],
    )


def test_one_zone_equals_the_whole_house():
    whole = diagnose(box(zones=[{"id": "all"}])).to_dict()
    (zone,) = whole["zones"]
    assert zone["storeys"][0]["weight_kn"] == 60
    for direction in "XY":
        for level in ("damage", "safety"):
            assert zone["directions"][direction][level] == whole["directions"][direction][level]


def test_a_zone_is_a_house_of_its_own():
    east = diagnose(two_wings()).zones[1]
    alone = diagnose(
        house(
            wall("x", "X", count=6),
            wall("y", "Y", count=3),
            element("long_tenon", factor=0.75),
            storeys=[{"level": 1, "height_mm": 3300, "weight_kn": 24 + 10}],
        )
    )
    assert east.weights.lumped_kn == (34,)
    for name, direction in alone.directions.items():
        assert east.directions[name].safety.margin == pytest.approx(direction.safety.margin)


def test_a_failing_zone_fails_a_house_that_holds_as_a_whole():
    result = diagnose(two_wings(east_walls=1))
    assert result.governing[1].margin > 1
    assert [zone.verdict for zone in result.zones] == ["pass", "fail"]
    assert result.verdict == "fail"
    assert {item.zone for item in result.findings if item.severity == "failure"} == {"east"}


def test_a_lean_to_has_fewer_storeys():
    storeys = [{"level": n, "height_mm": 2800, "weight_kn": 50} for n in (1, 2)]
    zones = [{"id": "main", "weights_kn": [35, 50]}, {"id": "lean-to", "weights_kn": [10]}]
    walls = [wall("a", zone="main"), wall("b", storey=2, zone="main"), wall("c", zone="lean-to")]
    result = diagnose(house(*walls, storeys=storeys, zones=zones))
    assert [zone.weights.heights_mm for zone in result.zones] == [(2800, 2800), (2800,)]
    assert "zone_weights_differ" in codes(result, "warning")
    with pytest.raises(InputError, match="lean-to"):
        diagnose(house(*walls, wall("d", storey=2, zone="lean-to"), storeys=storeys, zones=zones))


@pytest.mark.parametrize(
    ("zone", "words"),
    [({"west": 0.5, "east": 0.4}, "add up to 0.9"), ("wets", 'Did you mean "west"'), ("", "names its zone")],
)
def test_bad_zones_are_refused(cli, toml_file, zone, words):
    content = two_wings()
    content["elements"][0]["zone"] = zone
    result = cli("check", toml_file(content), "--lang", "en")
    assert result.status == 2
    assert words in result.err


def test_a_typed_storey_weight_must_be_split_among_the_zones():
    with pytest.raises(InputError) as raised:
        diagnose(two_wings() | {"storeys": [STOREY[0] | {"weight_kn": 70}]})
    assert {item.code for item in raised.value.problems} == {"zone_weight"}

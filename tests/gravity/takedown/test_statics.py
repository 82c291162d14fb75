"""Loads that keep their moment, and loads that must not be lost. Each right value is worked by hand."""

import math

import numpy as np
import pytest
import shapely

import genkai
from tests.gravity.takedown.plans import MANUAL, assert_forces, box, codes, columns, house, member, region, room, take

POSTS = columns(A=(0, 0), B=(3640, 0), C=(0, 2730), D=(3640, 2730))
BAY = box(0, 0, 3640, 2730)
AREA = 3.64 * 2.73
SNOWY = {"zone_factor": 1, "soil_class": 2, "heavy_snow": True, "snow_depth_cm": 100, "snow_unit_weight_n_m2_cm": 30}


def beams(length=3640):
    return [member(f"G{y}", "beam", 2, (0, y), (length, y)) for y in (0, 2730)]


def walls(*places):
    return [member(f"W{number}", "wall", 1, (x, 0), (x, 2730)) for number, x in enumerate(places, start=1)]


def floor(id, outline, direction="X", kind="floor", **more):
    return region(id, kind, 2, outline, direction, None, **more)


def snow(result):
    return [one.force.snow_kn for one in result.members]


def test_a_tank_off_centre():
    tank = floor("T", box(865, 865, 1865, 1865), None, "user", unit_weight_n_m2=10_000)
    assert_forces(take(walls(0, 3640), [floor("F", BAY), tank]), W1=AREA / 2 + 6.25, W2=AREA / 2 + 3.75)
    by_manual = take(walls(0, 3640), [floor("F", BAY), tank], analysis=MANUAL)
    assert_forces(by_manual, W1=AREA / 2 + 9.55, W2=AREA / 2 + 0.45)


def test_a_floor_over_half_a_bay():
    result = take([*POSTS, *beams()], [floor("F", box(0, 0, 1820, 2730), "Y")])
    assert_forces(result, A=AREA * 3 / 16, C=AREA * 3 / 16, B=AREA / 16, D=AREA / 16)


def test_a_wall_on_half_a_beam():
    assert_forces(take([*POSTS, *beams(), member("U", "wall", 2, (0, 0), (1820, 0), 8)]), A=6, B=2)


@pytest.mark.parametrize("direction", "XY")
def test_a_canopy_on_cantilevers_or_on_its_joists(direction):
    frame = [*POSTS, *beams(5460)] if direction == "Y" else POSTS
    result = take(frame, [floor("R", box(0, 0, 5460, 2730), direction)])
    near, far = (1.5 * AREA / 2 * share for share in (0.75, 0.25))
    assert_forces(result, A=far, C=far, B=near, D=near)


def test_a_column_beside_a_beam():
    result = take([*POSTS, *beams(), member("U", "column", 2, (1365, 150), weight=20)], [floor("F", BAY, "Y")])
    shares = np.outer([2580 / 2730, 150 / 2730], [2275 / 3640, 1365 / 3640]).ravel()
    assert_forces(result, **dict(zip("ABCD", AREA / 4 + 20 * shares, strict=True)))


def test_a_wall_passes_on_the_place_of_its_load():
    frame = [member("W", "wall", 2, (0, 0), (3640, 0)), member("U", "column", 3, (910, 0), weight=8)]
    assert_forces(take([*POSTS, *frame], storeys=3), A=6, B=2)


@pytest.mark.parametrize("degrees", [10, 30, 45])
def test_joists_across_a_frame_at_an_angle(degrees):
    """Against 400 joists, each of which gives half to the beam at either end."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turn = np.array([[cos, sin], [-sin, cos]])
    corners = np.array(box(0, 0, 6000, 4000)) @ turn
    edges, expected = np.linspace(0, corners[2, 1], 401), np.zeros(4)
    for y in (edges[1:] + edges[:-1]) / 2:
        joist = shapely.Polygon(corners).intersection(shapely.LineString([(-1e4, y), (1e4, y)]))
        for u, v in np.array(joist.coords) @ turn.T / (6000, 4000):
            expected += joist.length * edges[1] / 2e6 * np.array([(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v])
    frame = [
        row | {key: (row[key] @ turn).tolist() for key in ("start_mm", "end_mm")} for row in room(6000, 4000, 2, "beam")
    ]
    result = take(
        [*frame, *columns(**dict(zip("ABCD", corners.tolist(), strict=True)))], [floor("F", corners.tolist())]
    )
    assert [result[name].axial_kn for name in "ABCD"] == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("analysis", [{}, MANUAL])
@pytest.mark.parametrize(
    "upper", [member("U", "column", 2, (910, 0), weight=20), member("U", "beam", 2, (910, 0), (3000, 2000), 20)]
)
def test_crossing_beams_that_share_a_load_are_named(upper, analysis):
    posts = columns(A=(0, 0), B=(3640, 0), C=(910, -910), D=(910, 910), E=(3000, 2000))
    frame = [member("G1", "beam", 2, (0, 0), (3640, 0)), member("G2", "beam", 2, (910, -910), (910, 910))]
    (finding,) = take([*posts, *frame, upper], analysis=analysis).findings
    assert (finding.code, finding.severity, finding.values["ids"]) == ("crossing_beams", "warning", ["G1", "G2"])
    assert not take([*posts, *frame], analysis=analysis).findings


@pytest.mark.parametrize("kind", ["floor", "user"])
@pytest.mark.parametrize(
    ("keys", "share", "found"),
    [({"snow": True}, 1, set()), ({}, 1, {("snow_assumed", "F")}), ({"snow": False}, 0, set())],
)
def test_snow_lies_on_a_balcony(kind, keys, share, found):
    regions = [floor("R", BAY, kind="roof", slope=0), floor("F", box(3640, 0, 5460, 2730), kind=kind, **keys)]
    result = take(walls(0, 3640, 5460), regions, site=SNOWY)
    roof, balcony = 3 * AREA / 2, share * 3 * AREA / 4
    assert snow(result) == pytest.approx([roof, roof + balcony, balcony])
    assert codes(result) == found


def test_a_roof_garden_weighs_its_snow_once_in_a_diagnosis_too():
    regions = [floor("F", BAY), floor("bed", box(0, 0, 1000, 1000), None, "user")]
    garden = house(walls(0, 3640), regions, storeys=1, site=SNOWY)
    assert snow(genkai.take_down(garden)) == pytest.approx([3 * AREA / 2] * 2)
    assert genkai.storey_weights(garden).total_kn == pytest.approx(AREA + 1 + 0.35 * 3 * AREA)


def test_a_floor_that_is_covered_takes_no_snow_and_one_partly_covered_is_named():
    def under(roof_mm, **keys):
        roof = floor("R", box(0, 0, roof_mm, 2730), kind="roof", slope=0, snow=False) | {"storey": 3}
        upper = [row | {"id": f"U{row['id']}", "storey": 2} for row in walls(0, roof_mm)]
        result = take([*walls(*{0, roof_mm, 3640}), *upper], [roof, floor("F", BAY, **keys)], site=SNOWY)
        return result.applied.snow_kn, [finding.code for finding in result.findings]

    assert (under(3640), under(3640, snow=True)) == ((0, []), (0, ["snow_covered"]))
    assert (under(2730), under(2730, snow=True)) == ((0, ["snow_left_out"]), (pytest.approx(3 * AREA), []))


@pytest.mark.parametrize("source", ["loads", "framing", "both"])
def test_typed_loads_that_are_left_out_get_a_warning(source):
    mud = {"type": "mud_wall", "storey": 1, "length_mm": 1820, "thickness_mm": 60}
    hut = house(
        walls(0, 3640),
        [floor("R", BAY, kind="roof", slope=0)],
        storeys=1,
        site={"zone_factor": 1, "soil_class": 2},
        analysis={"weights_from": source},
        loads=[{"id": "tank", "storey": 1, "part": "roof", "weight_kn": 30}],
        elements=[mud | {"id": name, "direction": name} for name in "XY"],
    )
    for result, count in ((genkai.take_down(hut), 1), (genkai.check(hut), source == "framing")):
        assert sum(one.code == "loads_left_out" and one.is_open for one in result.findings) == count

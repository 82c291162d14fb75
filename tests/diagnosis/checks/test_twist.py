import math

import numpy as np
import pytest

from tests.houses import box, codes, diagnose, element, house, wall

PLAN = [("X", 0, 1), ("X", 6000, 3), ("Y", 0, 2), ("Y", 4000, 2)]


def plan(sides=PLAN, centre=(2000, 3000), weight=40):
    walls = [
        wall(f"W{n}", axis, position_mm=at, count=count, line=f"L{n}") for n, (axis, at, count) in enumerate(sides)
    ]
    return house(*walls, storeys=[{"level": 1, "height_mm": 2870, "weight_kn": weight, "centre_mm": list(centre)}])


def ratios(result):
    return {
        check.direction: pytest.approx((check.elastic.ratio, check.at_response.ratio), abs=1e-9)
        for check in result.twists
    }


def values(result):
    return {check.direction: (check.elastic.ratio, check.at_response.ratio) for check in result.twists}


def test_by_hand():
    # In walls and metres: the centre of rigidity is at y = 4.5, so e = 1.5; KR = 1×4.5² + 3×1.5² + 2×2×2² = 43.
    result = diagnose(plan())
    check = result.twist(1, "X")
    assert check.elastic.ratio == pytest.approx(1.5 / math.sqrt(43 / 4))
    assert check.elastic.amplifications == pytest.approx((1 + 1.5 * 4 * 4.5 / 43, 1 - 1.5 * 4 * 1.5 / 43))
    # At the response the X walls have softened by this share, and the Y walls have not.
    drift = result.directions["X"].safety.response.drifts[0]
    soft = np.interp(drift, [1 / 120, 1 / 90, 1 / 60, 1 / 45], [86, 96, 98, 93]) / drift / (86 * 120)
    assert 1 / 120 < drift < 1 / 45
    assert check.at_response.ratio == pytest.approx(1.5 / math.sqrt((27 * soft + 16) / (4 * soft)))
    (finding,) = (item for item in result.findings if item.code == "eccentricity")
    assert (finding.values["direction"], finding.values["line"], result.verdict) == ("X", "L0", "review")


def test_a_symmetric_plan_has_none():
    assert values(diagnose(box())) == {"X": pytest.approx((0, 0)), "Y": pytest.approx((0, 0))}


def test_moving_mirroring_and_swapping():
    sides = [*PLAN[:3], ("Y", 4000, 3)]
    expected = ratios(diagnose(plan(sides)))
    moved = [(axis, at + (70_000 if axis == "X" else -9000), count) for axis, at, count in sides]
    mirrored = [(axis, -at, count) for axis, at, count in sides]
    swapped = [("Y" if axis == "X" else "X", at, count) for axis, at, count in sides]
    assert values(diagnose(plan(moved, (-7000, 73_000)))) == expected
    assert values(diagnose(plan(mirrored, (-2000, -3000)))) == expected
    assert values(diagnose(plan(swapped, (3000, 2000)))) == {"X": expected["Y"], "Y": expected["X"]}


def test_walls_on_one_line_have_no_torsional_stiffness():
    result = diagnose(plan([("X", 910.1, 3), ("X", 910.1, 4), ("Y", 0, 6)]))
    assert codes(result, "failure") == ["no_torsional_stiffness"] * 2
    assert result.to_dict()["directions"]["X"]["storeys"][0]["eccentricity"] is None


def test_a_line_can_pass_the_limit_while_its_storey_holds():
    result = diagnose(plan([("X", 0, 2), *PLAN[1:]], weight=77) | {"criteria": {"safety_drift": "1/55"}})
    safety = result.directions["X"].safety
    assert safety.response.drifts[0] < 1 / 55 < max(result.twist(1, "X").at_response.line_drifts)
    assert "line_passes_limit" in codes(result, "warning")


def test_missing_data_never_passes_in_silence():
    no_position = diagnose(box(wall("loose")))
    no_centre = diagnose(box(storeys=[{"level": 1, "height_mm": 2870, "weight_kn": 60}]))
    assert (no_position.verdict, codes(no_position)) == ("review", ["positions_missing"])
    assert (no_centre.verdict, codes(no_centre)) == ("review", ["centre_missing"])
    assert no_position.twist(1, "Y").elastic is None
    assert diagnose(box(element("long_tenon", tenon="short"))).verdict == "pass"  # it has no stiffness to place


def test_a_centre_in_metres():
    assert "centre_in_metres" in codes(diagnose(plan(centre=(2.0, 3.2))), "warning")
    assert "centre_in_metres" not in codes(diagnose(plan(centre=(0, 12))))

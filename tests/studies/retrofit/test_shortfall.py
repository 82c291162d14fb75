"""What a house with no candidates lacks."""

import itertools
import tomllib

import pytest

import genkai
from genkai.common.resources import TEMPLATES_DIR
from tests.houses import box, element, house, wall


def margin_with(content, *panels, key="count"):
    """In X, with that many panels in each storey."""
    added = [
        element("curve", f"P{level}", storey=level, curve="mud_panel", **{key: amount})
        for level, amount in enumerate(panels, start=1)
    ]
    result = genkai.check(genkai.House(**content | {"elements": [*content["elements"], *added]}))
    return min(level.margin for level in result.directions["X"].levels)


@pytest.mark.parametrize("margin", [1, 1.4])
def test_one_storey_holds_with_that_much_and_no_less(margin):
    content = box(count=1, weight_kn=70)
    result = genkai.plan_retrofit(genkai.House(**content), margin=margin)
    lack = result.shortfall[0]
    assert (result.status, result.plans, result.best_attempt.picks) == ("no_candidates", (), {})
    assert margin_with(content, lack.panels - 1) < margin <= margin_with(content, lack.panels)
    assert margin_with(content, lack.shear_kn / 12, key="factor") == pytest.approx(margin, abs=0.002)


def test_no_fewer_panels_hold_the_machiya():
    content = tomllib.loads((TEMPLATES_DIR / "machiya.toml").read_text(encoding="utf-8")) | {"candidates": []}
    lower, upper, *along = genkai.plan_retrofit(genkai.House(**content)).shortfall
    assert [(item.direction, item.shear_kn, item.panels) for item in along] == [("Y", 0, 0)] * 2
    assert margin_with(content, lower.panels, upper.panels) >= 1
    fewer = lower.panels + upper.panels - 1
    assert all(margin_with(content, fewer - count, count) < 1 for count in range(fewer + 1))


def test_a_direction_with_nothing_and_each_zone_are_sized():
    zones = [{"id": "A", "weights_kn": [50]}, {"id": "B", "weights_kn": [10]}]
    content = house(wall(direction="Y", count=9, zone={"A": 0.5, "B": 0.5}), zones=zones)
    lacks = {
        (item.zone, item.direction): item.panels for item in genkai.plan_retrofit(genkai.House(**content)).shortfall
    }
    assert list(lacks) == list(itertools.product([None, "A", "B"], "XY"))
    assert lacks[None, "X"] >= lacks["A", "X"] > lacks["B", "X"] > 0 == lacks[None, "Y"]


def test_a_house_beyond_any_number_of_panels_is_told_so(cli, toml_file):
    path = toml_file(box(weight_kn=10_000))
    assert cli("retrofit", path, "--margin", 10, "--json").json["shortfall"][0]["panels"] is None
    assert "out of reach" in cli("retrofit", path, "--margin", 10, "--lang", "en").out

"""Margins that twisting columns end, the cheapest pass, and answers, against checking every plan."""

import random

import pytest

import genkai
from tests.buildings import building, ring
from tests.houses import box, element, hanging_wall, house, wall
from tests.studies.retrofit.problems import built, every_plan, is_good
from tests.studies.retrofit.test_search import judge_of, plan, rows_of

SIZE_MM = 9100


def twisting_house(seed):
    """Slender columns on its outer lines, estimated tenons, and measures that move the centres either way."""
    rng = random.Random(seed)
    levels = range(1, rng.choice([1, 1, 2]) + 1)
    elements, loads, candidates = [], [], []
    for level in levels:
        centre = [SIZE_MM * rng.uniform(0.45, 0.55) for _ in "XY"]
        for part, weight in (("roof", 1), ("roof_framing", 1), ("floor", 1), ("live", 1), ("wall", 70)):
            loads.append(
                {"id": f"{part}{level}", "storey": level, "part": part, "weight_kn": weight, "centre_mm": centre}
            )
        loads[-5]["weight_kn"] = rng.uniform(95, 115) if len(levels) == 1 else rng.uniform(15, 30)
        for axis in "XY":
            at = {"storey": level, "position_mm": rng.choice([0, SIZE_MM])}
            sizes = {
                "length_mm": 1820,
                "wall_height_mm": 900,
                "column_width_mm": rng.choice([120, 135]),
                "axial_kn": 25,
            }
            elements += [wall(f"W{level}{axis}{y}", axis, storey=level, position_mm=y, count=3) for y in (0, SIZE_MM)]
            elements.append(hanging_wall(f"S{level}{axis}", axis, through=rng.random() < 0.5, **at, **sizes))
            elements.append(element("long_tenon", f"T{level}{axis}", axis, storey=level, position_mm=4550, count=10))
    for index in range(8):
        axis, position = "XY"[index % 2], rng.choice([910, 2730, 6370, 8190])
        new = wall(f"C{index}", axis, position_mm=position, length_mm=rng.choice([1820, 2730, 3640]))
        if index < 2 and rng.random() < 0.6:
            old = next(item for item in elements if item["id"] == f"S1{axis}")
            new = old | {"id": new["id"], "column_width_mm": 210, "replaces": old["id"]}
        elif rng.random() < 0.3:
            new |= {"added_weight_kn": 8, "centre_mm": [position, position]}
        candidates.append(new | {"cost": rng.randint(10, 60)})
    storeys = [{"level": level, "height_mm": 2800} for level in levels]
    site = {"zone_factor": rng.uniform(0.85, 1), "soil_class": 2}
    criteria = {"safety_drift": "1/20", "justification": "made up"}
    return house(*elements, storeys=storeys, loads=loads, candidates=candidates, site=site, criteria=criteria)


@pytest.mark.parametrize("seed", range(6))
def test_the_cheapest_good_plan_and_the_cheapest_pass_are_what_checking_every_plan_finds(seed):
    content = twisting_house(seed)
    plans = every_plan(content)
    results = [genkai.check(built(content, picks)) for _, picks in plans]
    assert any(one.governing[1].breaking_column for one in results)
    judged = judge_of(content)(rows_of(content, plans))
    assert judged.margins == pytest.approx([one.margin for one in results], rel=1e-7)
    for margin in (1, 1.08):
        good = [(cost, one) for (cost, _), one in zip(plans, results, strict=True) if is_good(one, margin)]
        passing = [cost for cost, one in good if one.verdict == "pass"]
        found = plan(content, margin=margin, plans=1)
        assert [one.cost for one in found.plans] == [cost for cost, _ in good[:1]]
        assert (found.cheapest_pass and found.cheapest_pass.cost) == min(passing, default=None)
        assert found.cheapest_pass_proved


PANELS = [
    wall(f"P{axis}", axis, position_mm=at, count=6, length_mm=910, cost=10) for axis, at in (("X", 3000), ("Y", 2000))
]


def test_the_cheapest_pass_is_numbered_after_the_plans_and_can_be_applied(cli, toml_file, tmp_path):
    path = toml_file(box(weight_kn=105, candidates=PANELS))
    found = cli("retrofit", path, "--json", "--plans", 1).json
    assert (found["plans"][0]["verdict"], found["cheapest_pass"]["verdict"]) == ("review", "pass")
    assert "is plan 2" in cli("retrofit", path, "--plans", 1, "--lang", "en").out
    options = (
        "--plans",
        1,
        "--choose",
        2,
        "--strict",
        "--apply",
        tmp_path / "after.toml",
        "--report",
        tmp_path / "r.xlsx",
    )
    assert cli("retrofit", path, *options).status == 0
    assert cli("check", tmp_path / "after.toml", "--json").json["margin"] == pytest.approx(
        found["cheapest_pass"]["margin"]
    )


def test_a_warning_that_no_measure_lifts_is_named():
    found = plan(box(weight_kn=125, candidates=PANELS, criteria={"safety_drift": "1/20"}))
    assert (found.cheapest_pass, found.cheapest_pass_proved) == (None, True)
    assert found.lasting_warnings == ("limit_not_justified",)


def test_an_answer_stays_only_while_its_warning_is_no_worse():
    thin = wall("thin", thickness_mm=40, factor=0.1, position_mm=3000)
    answers = [{"code": "thin_wall", "element": "thin", "reason": "tested"}, {"code": "sliding", "reason": "wide"}]
    found = plan(box(thin, weight_kn=105, candidates=PANELS, base="stone", answers=answers))
    assert not any(item.is_open for item in found.before.findings)
    first = found.plans[0]
    assert first.diagnosis.sliding[0].base_shear_kn > found.before.sliding[0].base_shear_kn
    assert [answer.code for answer in first.house.answers] == ["thin_wall"]
    assert "answer_lapsed" in [item.code for item in first.cautions]


def test_parting_a_pair_is_confirmed_but_not_called_proved():
    pair = [hanging_wall(name, position_mm=3000, bay="a", axial_kn=5) for name in "TK"]
    parting = pair[0] | {"id": "N", "column_width_mm": 150, "replaces": "T", "cost": 1}
    found = plan(box(*pair, weight_kn=105, candidates=[*PANELS, parting]))
    assert (found.status, [item.code for item in found.findings]) == ("unproved", ["search_not_exact"])
    both = wall("N", position_mm=3000, length_mm=770, replaces=["T", "K"], cost=1)
    assert plan(box(*pair, weight_kn=105, candidates=[*PANELS, both])).status == "optimal"


def test_a_building_takes_typed_candidates_with_their_weight():
    new = wall("N", "Y", position_mm=1820, count=2, added_weight_kn=4, cost=1)
    content = building(*ring(), candidates=[new], site={"zone_factor": 1.5, "soil_class": 2})
    found = plan(content)
    (first,) = found.plans
    assert first.house.has_building
    assert first.diagnosis.weights.total_kn == pytest.approx(found.before.weights.total_kn + 4 * first.picks["N"])

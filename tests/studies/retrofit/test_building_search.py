"""The search on buildings, against the ordinary check of every plan."""

import random
from itertools import product

import numpy as np
import pytest

from genkai import House, check, load_tables, plan_retrofit
from genkai.studies.retrofit.applying import retrofitted
from genkai.studies.retrofit.beside import Lifts
from genkai.studies.retrofit.effects import linearise
from genkai.studies.retrofit.judge import Judge
from genkai.studies.retrofit.measures import read_brief
from genkai.studies.retrofit.review import obstacles
from tests.buildings import ROOF, bay, building, column, floor, random_plan, written

PANEL = {"id": "panel", "wall": "mud_panel", "unit_weight_n_m2": 300, "cost_per_m": 130_000}
MUD = {"id": "mud", "wall": "mud", "mud_mm": 80, "cost_per_m2": 40_000, "cost_once": 150_000}
METAL = {"id": "metal", "roof_specs": ["sheet_metal"], "cost_per_m2": 12_000, "cost_once": 200_000}
SISTER = {"id": "sister", "column_mm": 210, "cost": 80_000}
LOAD = {"type": "load", "storey": 1, "part": "roof", "cost": 1000}
ON_LINE = {"storey": 1, "direction": "X", "position_mm": 0}


def tangled(seed):
    """With all that ties picks together. Every third has zones, and every other has typed rows and candidates."""
    plan = random_plan(seed)
    content = written(plan) | {"measures": [PANEL, MUD, METAL, SISTER]}
    content["fills"][0]["hanging_mm"] = 1200
    for row in content["bays"]:
        row["fills"] = [row["fills"][0], *({"mud": "low", "panel": "rails"}.get(it, it) for it in row["fills"][1:])]
    content["site"] |= {"wind_speed_m_s": 30 + 4 * (seed % 5), "snow_depth_cm": 60 * (seed % 4)}
    content["roofs"][0] |= {"specs": ["thatch"], "thickness_mm": 500} if seed % 2 else {}
    top, (x, y) = len(plan["reach"]), (last + 1 for last in plan["reach"][1])
    if top > 1:
        content["columns"].append(column("X1-Y1", through=True) | {"storey": list(range(1, top + 1))})
    if seed % 3 == 0:
        content["zones"] = [
            {"id": "A", "corners": ["X1-Y1", f"X2-Y{y}"]},
            {"id": "B", "corners": ["X2-Y1", f"X{x}-Y{y}"]},
        ]
    elif seed % 2:
        rocking = ON_LINE | {"type": "rocking_column", "column_width_mm": 300}
        content["loads"] = [{"id": "tank", "storey": 1, "part": "roof", "weight_kn": 9, "centre_mm": [0, 0]}]
        content["elements"] = [
            rocking | {"id": "linked", "member": "1F/X1-Y1"},
            rocking | {"id": "own", "axial_kn": 20},
        ]
        content["candidates"] = [
            LOAD | {"id": "small tank", "weight_kn": 2, "replaces": ["tank"]},
            rocking | {"id": "post", "member": "1F/X1-Y1", "count": 2, "added_weight_kn": 1, "cost": 5000},
        ]
    return House(**content)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_sees_what_check_sees(seed):
    brief, rng = read_brief(tangled(seed), load_tables()), np.random.default_rng(seed)
    effects = linearise(brief)
    assert effects.terms.size > len(brief.measures)
    rows = rng.binomial(effects.options.most, np.array([[0.15], [0.3], [0.5], [0.8]])).astype(np.int16)
    for first, second in effects.options.clashes:
        rows[rows[:, second] > 0, first] = 0
    judge = Judge(effects, brief.prepared, 1)
    judged, lowered = judge(rows), linearise(brief, like=effects, core=True)
    for index, row in enumerate(rows):
        after = check(retrofitted(brief, [pair for pair in zip(brief.measures, row.tolist(), strict=True) if pair[1]]))
        assert judged.margins[index] == pytest.approx(after.margin, abs=1e-6)
        assert judged.is_good[index] == (not obstacles(after, 1))
        for name, frames in effects.frames.items():
            holds = after.wind.verdict(name) == "pass" and all(one.ratio <= 1 for one in after.buckling)
            assert (judge.beside(rows, name)[index] <= 0) == holds
            for frame, part in zip(frames, after.parts, strict=True):
                curves = np.array([curve.shear_kn for curve in part.directions[name].storeys])
                assert frame.shear_kn(rows)[index] == pytest.approx(curves, abs=1e-6)
                assert frame.weights_kn(rows)[index] == pytest.approx(part.weights.lumped_kn)
            if core := after.house.derived.core:
                inside, frame = np.zeros_like(curves), lowered.frames[name][0]
                for item in after.elements:
                    if item.element.direction == name and item.element.id not in core.left_out:
                        inside[item.element.storey - 1] += item.shear_kn
                assert frame.shear_kn(rows)[index] == pytest.approx(inside, abs=1e-6)
                assert frame.weights_kn(rows)[index] == pytest.approx(
                    np.multiply(after.weights.lumped_kn, core.weight_shares)
                )


FILLS = [{"id": "deep", "hanging_mm": 1500}, {"id": "low", "hanging_mm": 700}, {"id": "rails", "rails": 4}]
FILLS += [
    {"id": "kept", "hanging_mm": 700, "keep": True},
    {"id": "panel", "wall": "mud_panel", "unit_weight_n_m2": 300},
]


def hut(seed, picks=()):
    """Typed in whole with these picks made, apart from the planner's own way of applying them."""
    rng = random.Random(seed)
    front, back = ([rng.choice(names) for _ in range(3)] for names in (["deep", "low", "rails"], ["low", "rails"]))
    back[0], back[2] = "mud", "kept"
    lines = {"Y1": front, "Y3": back}
    for line, names in lines.items():
        for at in range(3):
            names[at] = "panel" if f"panel@1F/{line}/X{at + 1}-X{at + 2}" in picks else names[at]
    roof = ROOF | {"eaves_mm": 900, "framing_n_m2": rng.choice([300, 600, 900])}
    roof["specs"] = ["sheet_metal" if any(pick.startswith("metal") for pick in picks) else "tile"]
    larger = " ".join(pick.rpartition("/")[2] for pick in picks if pick.startswith("sister"))
    sides = [bay(line, "Y1 Y2 Y3", wall="mud", mud_mm=100) for line in ("X1", "X4")]
    prices = {"cost_per_m": rng.choice([60_000, 130_000]), "cost_once": rng.choice([0, 300_000])}
    site = {"zone_factor": 1.0, "soil_class": 1}
    if seed >= 8:  # wind on thatch, and snow on a thin post
        site |= {"wind_speed_m_s": rng.choice([38, 42, 46]), "snow_depth_cm": rng.choice([30, 90])}
        roof |= {"slope": "10/10"} | ({"specs": ["thatch"], "thickness_mm": 600} if roof["specs"] == ["tile"] else {})
        roof["framing_n_m2"] = 200
    thin = [column("X2-Y2", width_mm=66)] if seed >= 8 and "X2-Y2" not in larger else []
    return building(
        *(bay(line, "X1 X2 X3 X4", fills=names) for line, names in lines.items()),
        *sides,
        usual={"column_mm": rng.choice([105, 120]), "fixing": "ち" if seed % 4 else "へ"},
        base=rng.choice(["sill", "stone"]),
        fills=FILLS,
        roofs=[roof],
        floors=[floor(1)],
        site=site,
        columns=thin + ([column(larger, width_mm=210)] if larger else []),
        measures=[PANEL | prices, METAL | {"cost_per_m2": rng.choice([1000, 9000])}, SISTER | {"lines": ["X2", "X3"]}],
    )


def pulled(result):
    return {item.subject for item in result.findings if item.code == "column_pulls_out"}


def passes_with_its_fixings(before, after, margin):
    stay = set() if obstacles(before, margin) else pulled(before)
    return not pulled(after) & stay and {item.code for item in after.findings if item.is_open} <= {"column_pulls_out"}


@pytest.mark.parametrize("seed", range(12))
def test_no_cheaper_plan_is_missed(seed):
    margin = 1 + seed % 3 / 4
    result = plan_retrofit(House(**hut(seed)), margin=margin, time_limit_s=600)
    prices = {measure.candidate.id: measure.candidate.cost for measure in result.measures}
    once = {row["id"]: row.get("cost_once", 0) for row in hut(seed)["measures"]}

    def cost(picks):
        return sum(map(prices.get, picks)) + sum(once[name] for name in {pick.partition("@")[0] for pick in picks})

    subsets = [
        [name for name, on in zip(prices, ons, strict=True) if on] for ons in product((0, 1), repeat=len(prices))
    ]
    good = passing = None
    for picks, after in ((one, check(House(**hut(seed, one)))) for one in sorted(subsets, key=cost)):
        if not obstacles(after, margin):
            good = cost(picks) if good is None else good
            if passes_with_its_fixings(result.before, after, margin):
                passing = cost(picks)
                break
    assert result.status == ("none_exists" if good is None else "optimal" if good else "already_good")
    assert [plan.cost for plan in result.plans[:1]] == [good] * (good is not None)
    assert result.cheapest_pass_proved
    assert (result.cheapest_pass and result.cheapest_pass.cost) == passing
    for plan in result.offered:
        assert plan.margin == pytest.approx(check(House(**hut(seed, plan.picks))).margin, abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_the_stricter_judge_foresees_the_columns_that_no_fixing_of_the_plan_holds(seed):
    brief, rng = read_brief(tangled(seed), load_tables()), np.random.default_rng(seed)
    effects, before = linearise(brief), check(brief.house)
    lifts = Lifts(brief, effects.building, effects.terms, before, 1)
    rows = rng.binomial(effects.options.most, np.array([[0.1], [0.5]])).astype(np.int16)
    for first, second in effects.options.clashes:
        rows[rows[:, second] > 0, first] = 0
    for row in rows:
        chosen = [pair for pair in zip(brief.measures, row.tolist(), strict=True) if pair[1]]
        after = check(retrofitted(brief, chosen))
        stay = set() if obstacles(before, 1) else pulled(before)
        watched = [one for one in after.uplift if one.fixing is None or one.lift.post.id in stay]
        excess = [max(one.lift.tension_kn - one.capacity_kn, 0) / 100 for one in watched]
        reached = {name: np.array([one.safety.reached_drifts]) for name, one in after.directions.items()}
        faults = [lifts.faults(row[None], name, drifts, 0)[0] for name, drifts in reached.items()]
        assert max(faults) <= sum(excess) + 1e-9
        assert after.zones or sum(faults) >= sum(excess) - 1e-9

"""The search against brute force."""

import itertools
import math

import numpy as np
import pytest

import genkai
from genkai.studies.retrofit import proof, search
from genkai.studies.retrofit.effects import linearise
from genkai.studies.retrofit.judge import Judge
from genkai.studies.retrofit.measures import read_brief
from tests.studies.retrofit.problems import brute_force, built, every_plan, is_good, plain_house, random_house


def plan(content, **options):
    return genkai.plan_retrofit(genkai.House(**content), **options)


def judge_of(content, margin=1.0):
    brief = read_brief(genkai.House(**content), genkai.load_tables())
    return Judge(linearise(brief), brief.prepared, margin)


def rows_of(content, plans):
    names = [item["id"] for item in content["candidates"]]
    return np.array([[picks.get(name, 0) for name in names] for _, picks in plans], dtype=np.int16)


def all_judged(content):
    judge, plans = judge_of(content), every_plan(content)
    rows = rows_of(content, plans)
    return judge(rows[judge.options.allows(rows)])


@pytest.mark.parametrize(
    ("seed", "count"), [(2, 10), (8, 10), (11, 10), (17, 10), (41, 10), (55, 10), (57, 10), (38, 7), (30, 5)]
)
def test_the_cost_is_what_checking_every_plan_finds(seed, count):
    content = random_house(seed, count)
    result, cheapest = plan(content, plans=1), brute_force(content)
    assert result.status == ("none_exists" if cheapest is None else "optimal")
    assert [item.cost for item in result.plans] == pytest.approx([] if cheapest is None else [cheapest])


@pytest.mark.parametrize("seed", [2, 10, 15, 19, 38, 53, 55])
def test_a_batch_judges_as_check_does_one_by_one(seed):
    content = random_house(seed, 10)
    plans = every_plan(content)[::97]
    judge, rows = judge_of(content), rows_of(content, plans)
    houses = [built(content, picks) for _, picks in plans]
    assert judge.options.allows(rows).tolist() == [house is not None for house in houses]
    judged, results = judge(rows[judge.options.allows(rows)]), [genkai.check(house) for house in houses if house]
    assert judged.margins == pytest.approx([result.margin for result in results], rel=1e-8)
    assert judged.is_good.tolist() == [is_good(result) for result in results]


@pytest.mark.parametrize("seed", [3, 8, 11, 15, 21, 31, 41, 50, 53, 54])
def test_the_runners_up_are_the_next_cheapest_however_the_work_is_cut_up(seed, monkeypatch):
    for name, size in {"_FIRST_BAND": 8, "_CHUNK": 32, "_PAIRS": 4, "_LONGEST_SIDE": 2 ** (2 + seed % 3)}.items():
        monkeypatch.setattr(proof, name, size)
    content = random_house(seed, 10)
    judged, listed = all_judged(content), []
    for row in judged.rows[judged.is_good]:
        listed += [] if any((row >= other).all() for other in listed) else [row]
    costs = [row @ [item["cost"] for item in content["candidates"]] for row in listed[:4]]
    result = plan(content, plans=4)
    assert result.runners_up_proved
    assert [item.cost for item in result.plans] == pytest.approx(costs)


def test_a_stronger_ground_floor_can_turn_a_pass_into_a_fail():
    """With the larger measure, the upper storey yields first and takes all of the drift."""
    candidates = [
        {"id": "some", "curve": "10 kN", "factor": 1.5, "cost": 5},
        {"id": "more", "curve": "10 kN", "factor": 6, "cost": 1},
    ]
    content = plain_house((80, 78), (100, 100), candidates, criteria={"safety_drift": "1/20"})
    verdicts = [is_good(genkai.check(built(content, picks))) for _, picks in every_plan(content)]
    assert verdicts == [False, False, True, False]
    result = plan(content)
    assert result.optimal
    assert [(item.cost, item.picks) for item in result.plans] == [(5, {"some": 1})]


def test_one_storey_needs_the_count_that_a_closed_form_gives():
    """Elastic-plastic from 1/120 with no P-Δ: at 1/30, h = 0.05 + 0.75/2π, and S0·Gs = 12 m/s² up to 0.864 s."""
    content = plain_house((40,), (100,), [{"id": "P", "count": 90, "cost": 2.5}], analysis={"p_delta": False})
    needed = 100 / 9.80665 * 12 * 0.8 * 1.5 / (1 + 10 * (0.05 + 0.75 / (2 * math.pi)))
    for margin in (1, 1.3):
        count = math.ceil(needed * margin - 40)
        assert [(p.cost, p.picks) for p in plan(content, margin=margin).plans] == [(2.5 * count, {"P": count})]


def test_free_measures_are_not_taken_for_nothing():
    candidates = [{"id": name, "curve": "10 kN", "factor": 3 if name == "D" else 1, "cost": 0} for name in "ABCD"]
    result = plan(plain_house((40,), (100,), candidates, analysis={"p_delta": False}))
    assert [item.picks for item in result.plans] == [{"D": 1}, {"A": 1, "B": 1}]


def test_a_good_house_has_the_empty_plan_alone():
    result = plan(plain_house((90,), (100,), [{"id": "P", "cost": 0}]))
    assert (result.optimal, [(item.cost, item.picks) for item in result.plans]) == (True, [(0, {})])


@pytest.mark.parametrize("seed", [0, 6, 9])
def test_with_no_good_plan_the_attempt_has_the_best_margin(seed):
    content = random_house(seed, 7)
    result = plan(content, margin=3)
    assert (result.status, result.optimal, result.plans) == ("none_exists", False, ())
    assert result.best_attempt.margin == pytest.approx(all_judged(content).margins.max())
    assert result.best_attempt.obstacles


def test_an_answer_excuses_no_eccentricity():
    content = random_house(11, 10)
    content["analysis"], content["answers"] = {"eccentricity_limit": 0.01}, [{"code": "eccentricity", "reason": "x"}]
    assert {item.code for item in plan(content).best_attempt.obstacles} == {"eccentricity"}


def test_breeding_alone_finds_the_optimum_of_a_small_problem_and_claims_nothing(monkeypatch):
    content = random_house(48, 10)
    judged = all_judged(content)
    cheapest = judged.rows[judged.is_good][0] @ [item["cost"] for item in content["candidates"]]
    monkeypatch.setattr(search, "_FEW", 0)
    monkeypatch.setattr(search, "_AT_LEAST", 9000)
    monkeypatch.setattr(proof.Proof, "steps", lambda _: itertools.repeat(None))
    result = plan(content, time_limit_s=0.1)
    assert (result.status, result.optimal, result.stopped) == ("unproved", False, "time_limit")
    assert result.plans[0].cost == pytest.approx(cheapest)


def test_ctrl_c_gives_the_best_plan_so_far():
    content = random_house(48, 40)
    seen = []

    def press(progress):
        if progress.best_cost is not None and not seen:
            seen.append(progress.best_cost)
            raise KeyboardInterrupt

    result = plan(content, progress=press)
    assert (result.status, result.stopped) == ("unproved", "interrupted")
    assert result.none_cheaper_than <= result.plans[0].cost <= seen[0] + 1e-6
    assert all(is_good(genkai.check(built(content, item.picks))) for item in result.plans)


def test_a_plan_that_check_turns_down_is_not_listed(monkeypatch):
    monkeypatch.setattr("genkai.studies.retrofit.judge.SLACK", 0.05)
    content = plain_house((40,), (100,), [{"id": "P", "count": 90, "cost": 1}])
    assert [item.cost for item in plan(content).plans] == [brute_force(content)]

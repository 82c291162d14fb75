"""What must hold of every house, on seeded random ones."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from genkai import House, check
from tests.houses import curve_of, diagnose, element, hanging_wall, house, wall

SIZE_MM = 9100
SEEDS = range(40)
OTHER_WARNINGS = ("rests_on_p", "rests_on_estimates", "columns_rest_on_estimates", "line_passes_limit", "eccentricity")


def random_house(seed, scale=1.0, zone_factor=1.0):
    """Of one or two storeys and near its limit, with windows, slender columns and some twist."""
    rng = random.Random(seed)
    levels = range(1, rng.choice([1, 1, 2]) + 1)
    elements, storeys = [], []
    for level in levels:
        for axis in "XY":
            for at in (0, SIZE_MM / 2, SIZE_MM):
                count = rng.randint(2, 3) + (level < len(levels))
                elements.append(wall(f"W{level}{axis}{at}", axis, storey=level, position_mm=at, count=count))
            keys = {"storey": level, "position_mm": rng.choice([0, SIZE_MM]), "length_mm": rng.choice([910, 1820])}
            keys |= {"column_width_mm": rng.choice([105, 120, 135, 180]), "axial_kn": rng.uniform(2, 20), "bay": "a"}
            keys |= {"through": rng.random() < 0.3}
            for name in "TK"[: rng.randint(1, 2)]:
                elements.append(
                    hanging_wall(f"{name}{level}{axis}", axis, wall_height_mm=rng.randint(400, 1100), **keys)
                )
        centre = [SIZE_MM * rng.uniform(0.4, 0.6) for _ in "XY"]
        weight = rng.uniform(110, 190) / len(levels) ** 0.6
        storeys.append({"level": level, "height_mm": 2800, "weight_kn": weight * scale, "centre_mm": centre})
    site = {"zone_factor": zone_factor, "soil_class": rng.randint(1, 2)}
    criteria = {"safety_drift": rng.choice(["1/30", "1/20"]), "justification": "made up"}
    return house(*elements, storeys=storeys, site=site, criteria=criteria, analysis={"use_pq": rng.random() < 0.6})


def test_the_random_houses_have_every_verdict_and_margins_that_columns_end():
    results = [diagnose(random_house(seed)) for seed in SEEDS]
    assert {result.verdict for result in results} == {"pass", "review", "fail"}
    assert sum(result.governing[1].breaking_column is not None for result in results) >= 8


@given(
    length=st.integers(500, 5460),
    thickness=st.integers(50, 120),
    heights=st.lists(st.integers(100, 1400), min_size=1, max_size=2)
    | st.lists(st.integers(1400, 2800), min_size=1, max_size=1),
    column=st.sampled_from([105, 150, 300]),
    keys=st.fixed_dictionaries({"post": st.booleans(), "effective_columns": st.integers(1, 2)}),
    decay=st.sampled_from(["none", "partial", "severe"]),
    model=st.sampled_from(["course", "2019"]),
)
def test_opening_a_window_never_raises_a_walls_peak(length, thickness, heights, column, keys, decay, model):
    sizes, analysis = {"length_mm": length, "thickness_mm": thickness, "decay": decay}, {"mud_model": model}
    small = [
        hanging_wall(f"S{n}", wall_height_mm=height, column_width_mm=column, bay="a", **sizes, **keys)
        for n, height in enumerate(heights)
    ]
    opened = diagnose(house(*small, analysis=analysis)).directions["X"].storeys[0].shear_kn
    assert opened.max() <= curve_of(wall(**sizes), analysis=analysis).shear_kn.max() * (1 + 1e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_stronger_earthquake_or_a_heavier_house_never_raises_the_margin(seed):
    margin = diagnose(random_house(seed)).margin
    assert diagnose(random_house(seed, zone_factor=1.1)).margin < margin
    assert diagnose(random_house(seed, scale=1.01 + seed / 100)).margin <= margin


@pytest.mark.parametrize("seed", SEEDS)
def test_scaling_z_by_the_margin_brings_it_to_one(seed):
    given_house = House(**random_house(seed))
    margin = check(given_house).margin

    def scaled(by):
        site = given_house.site.model_copy(update={"zone_factor": margin * by})
        return check(given_house.model_copy(update={"site": site}))

    assert scaled(1).margin == pytest.approx(1, rel=1e-9)
    assert not scaled(0.9999).broken_columns
    assert scaled(1.0001).verdict == "fail"


@pytest.mark.parametrize("key", ["axial_kn", "position_mm", "centre_mm", "bay"])
def test_leaving_a_key_out_never_turns_fail_into_pass(key):
    """For axial forces up to the 20 kN that a column is taken to carry at least. Each house only just fails."""
    rng = random.Random(0)
    for seed in SEEDS:
        zone_factor = min(max(diagnose(random_house(seed)).margin * 1.002, 0.7), 1.5)
        if diagnose(random_house(seed, zone_factor=zone_factor)).verdict != "fail":
            continue
        for share in (1, 0.4):
            content = random_house(seed, zone_factor=zone_factor)
            content["answers"] = [{"code": code, "reason": "so that it hides nothing"} for code in OTHER_WARNINGS]
            for row in (row for row in content["elements"] + content["storeys"] if rng.random() < share):
                row.pop(key, None)
            assert diagnose(content).verdict != "pass", seed


@pytest.mark.parametrize("seed", SEEDS)
def test_no_answer_lifts_a_failure(seed):
    content = random_house(seed, scale=1.25)
    content["elements"].append(element("long_tenon", position_mm=0))
    before = diagnose(content)
    answers = [{"code": item.code, "element": item.subject, "reason": "please"} for item in before.findings]
    after = diagnose(content | {"answers": [{key: one for key, one in row.items() if one} for row in answers]})
    assert after.verdict == ("fail" if before.verdict == "fail" else "pass")

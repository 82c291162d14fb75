"""Sampling against the ordinary check, a closed form and scipy's interval."""

import math
from statistics import NormalDist

import numpy as np
import pytest
from scipy.stats import binomtest

from genkai import InputError, assess_sensitivity, check, load_house
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.units import GRAVITY
from genkai.studies.sensitivity.batch import Batch
from genkai.studies.sensitivity.draws import draw, drawn_house
from genkai.studies.sensitivity.sampling import sample, wilson_interval
from genkai.studies.sensitivity.wording import percent
from tests.houses import box, codes, house, wall
from tests.studies.sensitivity.studies import elastic, mixed, study

WIDE = {"weight_cov": 0.2, "height_sd_mm": 150, "strength_cov": 0.4}
NONE = dict.fromkeys(WIDE, 0)


@pytest.mark.parametrize(("storeys", "p_delta"), [(1, False), (2, True), (3, True)])
def test_a_batch_equals_its_houses_one_by_one(storeys, p_delta):
    result = study(mixed(storeys, sensitivity=WIDE, analysis={"p_delta": p_delta, "use_pq": p_delta}))
    base, draws = result.base, draw(np.random.default_rng(storeys), 12, storeys, result.assumptions)
    # Both sides of the rocking columns' limit, and small walls that no longer fit.
    assert draws.height_changes_mm[:, 0].min() < -30 and draws.height_changes_mm[:, 0].max() > 5
    for index, margins in enumerate(Batch(base, 150).margins(draws)):
        alone = check(drawn_house(base, draws, index))
        expected = [
            [[level.margin for level in one.levels] for one in part.directions.values()]
            for part in (alone, *alone.zones)
        ]
        np.testing.assert_allclose(margins, expected, rtol=1e-7)


@pytest.mark.parametrize("name", ["machiya", "minka"])
def test_a_sample_of_an_example_is_the_check_of_its_house(name):
    result = assess_sensitivity(load_house(TEMPLATES_DIR / f"{name}.toml"), samples=1030, seed=3)
    for index in (0, 1029, int(result.sampling.margins.argmin())):
        assert check(result.sampling.house(index)).margin == pytest.approx(result.sampling.margins[index], rel=1e-7)


@pytest.mark.parametrize("content", [mixed(2), box(), elastic(93), house(wall())], ids=["mixed", "box", "weak", "no Y"])
def test_with_no_spreads_sampling_equals_check(content):
    result = study(content | {"sensitivity": NONE}, samples=5)
    assert result.sampling.margins == pytest.approx([result.base.margin] * 5, rel=1e-9)
    assert result.pass_probability == (result.base.margin >= 1)


def test_a_failing_zone_fails_the_sample():
    zones = [{"id": "light", "weights_kn": [10]}, {"id": "heavy", "weights_kn": [50]}]
    content = box(zones=zones)
    for item in content["elements"]:
        item["zone"] = {"light": 0.95, "heavy": 0.05}
    result = study(content, samples=50)
    assert result.base.governing[1].margin > 1.5 and result.pass_probability == 0
    assert {item.zone for item in result.sampling.shortfalls if item.samples} == {"heavy"}


def test_the_share_of_an_elastic_storey_has_a_closed_form():
    # T = 0.43 s keeps the samples on the spectrum's plateau. The margin is then 1.1 × strength ÷ weight: lognormal.
    result = study(elastic(2.2 * 100 / GRAVITY * 9.6, criteria={"safety_drift": "1/60"}), samples=20_000)
    strength, weight = math.log(1 + 0.15**2), math.log(1 + 0.05**2)
    exact = 1 - NormalDist(math.log(1.1) - strength / 2 + weight / 2, math.sqrt(strength + weight)).cdf(0)
    assert result.pass_probability == pytest.approx(exact, abs=3 * math.sqrt(exact * (1 - exact) / 20_000))
    first, second, _ = result.sampling.influences
    assert (first.name, second.name) == ("curve_1_factor", "weight_1_factor")
    assert first.correlation > 0.9 and second.correlation < -0.25


def test_what_is_drawn_has_the_stated_means_and_spreads():
    drawn = study(box(), samples=10_000).samples_frame().drop(columns="margin")
    assert list(drawn) == ["weight_1_factor", "height_1_change_mm", "mud_wall_1_factor"]
    spreads = np.array([0.05, 50, 0.15])
    assert np.abs((drawn.mean() - [1, 0, 1]) / spreads).max() < 0.03  # three standard errors
    assert list(drawn.std()) == pytest.approx(spreads, rel=0.03)
    assert np.abs(drawn.corr().to_numpy() - np.eye(3)).max() < 0.03
    assert drawn["height_1_change_mm"].abs().max() == 150


def test_a_seed_gives_the_same_samples_however_the_run_is_divided():
    result = study(mixed(2), samples=90, seed=7)
    for count, chunk in ((90, 7), (90, 64), (40, 1024)):
        again = sample(result.base, result.assumptions, count, 7, None, chunk)
        assert again.margins == pytest.approx(result.sampling.margins[:count], rel=1e-10)
        assert count < 90 or again.shortfalls == result.sampling.shortfalls
    other = sample(result.base, result.assumptions, 90, 8, None)
    assert not np.isclose(other.margins, result.sampling.margins).any()


@pytest.mark.parametrize(("passed", "samples"), [(0, 1), (1, 1), (0, 50), (81, 263), (9_999, 10_000), (500, 500)])
def test_the_interval_is_wilsons(passed, samples):
    expected = binomtest(passed, samples).proportion_ci(0.95, method="wilson")
    assert wilson_interval(passed, samples) == pytest.approx(tuple(expected), abs=1e-12)


def test_a_share_never_reads_better_than_it_is():
    assert [percent(0.99999), percent(0.29), percent(0.00001, up=True)] == ["99.99%", "29.00%", "0.01%"]


def test_ctrl_c_gives_the_samples_so_far():
    seen = []

    def progress(done):
        seen.append(done)
        if seen[1:]:
            raise KeyboardInterrupt

    result = study(elastic(105), samples=10_000, progress=progress)
    assert result.interrupted and 0 < seen[0] < seen[1] == result.samples < 10_000
    assert result.pass_probability == study(elastic(105), samples=result.samples).pass_probability
    assert "sampling_interrupted" in codes(result, "warning")


@pytest.mark.parametrize(
    "arguments", [{"samples": 0}, {"samples": 2.5}, {"samples": True}, {"seed": -1}, {"seed": None}]
)
def test_bad_arguments_are_input_errors(arguments):
    with pytest.raises(InputError, match=next(iter(arguments))):
        study(box(), **arguments)

"""The solver against closed forms, an eigenvalue solver, a brute-force walk, and its own symmetries."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.optimize import brentq

from genkai import load_tables
from genkai.common.units import DRIFTS, GRAVITY
from genkai.diagnosis.response import Buildings, site_spectrum, solve
from genkai.house.conditions import Site

SPECTRUM = site_spectrum(Site(zone_factor=1, soil_class=2), load_tables())
LIMITS = (1 / 120, 1 / 30)
SHAPES = {
    "flat": np.minimum(DRIFTS * 120, 1),
    "hardening": DRIFTS * 30 + (DRIFTS * 20) ** 2,
    "linear": DRIFTS * 60,
    "collapsing": np.array([0.25, 0.5, 1, 1.1, 1.15, 0.6, 0, 0, 0, 0]),
    "mud": np.array([30, 54, 86, 96, 98, 93, 84, 72, 58, 34]) / 86,
    "two peaks": np.array([0.3, 0.6, 1, 0.7, 0.6, 0.9, 1.3, 0.8, 1.4, 0.2]),
}


def random_buildings(seed, storeys, count=40, p_delta=True):
    random = np.random.default_rng(seed)
    weights = random.uniform(30, 300, (count, storeys))
    shapes = np.array(list(SHAPES.values()))[random.integers(len(SHAPES), size=(count, storeys))]
    carried = weights[:, ::-1].cumsum(axis=1)[:, ::-1]
    shears = shapes * (carried * random.uniform(0.1, 0.7, (count, storeys)))[..., None]
    damping = np.sort(random.uniform(0, 0.15, shears.shape))
    return Buildings(weights, random.uniform(1500, 4000, (count, storeys)), shears, damping, p_delta)


def net_shears(buildings, house, drifts):
    carried = buildings.weights_kn[house, ::-1].cumsum()[::-1]
    gross = [
        np.interp(drift, [0, *DRIFTS], [0, *curve])
        for drift, curve in zip(drifts, buildings.shear_kn[house], strict=True)
    ]
    return np.array(gross) - carried * drifts * buildings.p_delta


def assert_follows_the_path(buildings):
    solution = solve(buildings, SPECTRUM, LIMITS, keep_paths=True)
    assert solution.stands.all()
    for house, path in enumerate(solution.paths):
        masses, heights = buildings.weights_kn[house] / GRAVITY, buildings.heights_mm[house] / 1000
        difference = np.eye(len(masses)) - np.eye(len(masses), k=-1)
        for drifts, period in zip(path.drifts.T, path.period_s, strict=True):
            shears = net_shears(buildings, house, drifts)
            if period < 100:  # at the very end of a collapse, the secant matrix is singular
                values, vectors = eigh(
                    difference.T @ np.diag(shears / (drifts * heights)) @ difference, np.diag(masses)
                )
                shape = np.cumsum(drifts * heights)
                assert np.allclose(vectors[:, 0] / vectors[-1, 0], shape / shape[-1], rtol=1e-5, atol=1e-7)
                assert math.isclose(period, 2 * math.pi / math.sqrt(values[0]), rel_tol=1e-5)
        assert drifts.max() == pytest.approx(0.1) or shears.min() < 1e-5


@pytest.mark.parametrize("p_delta", [False, True])
@pytest.mark.parametrize("storeys", [1, 2, 3])
def test_every_state_is_the_first_mode_and_the_path_runs_to_its_end(storeys, p_delta):
    assert_follows_the_path(random_buildings(storeys, storeys, p_delta=p_delta))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("shares", [(3, 2), (6, 5, 3)])
def test_storeys_that_peak_at_once(shape, shares):
    """With equal masses and heights, these strengths give every storey the same drift."""
    count = len(shares)
    shears = SHAPES[shape] * 20 * np.array(shares)[None, :, None]
    assert_follows_the_path(
        Buildings(np.full((1, count), 100.0), np.full((1, count), 3000.0), shears, shears * 0, False)
    )


def test_one_elastic_storey_by_hand():
    # m = 100/g = 10.197 t and k = 2000 kN/m give T = 0.449 s: S0 = 8, Gs = 1.5, p = 0.8, q = 1 and Fh = 1.
    buildings = Buildings(
        np.array([[100.0]]), np.array([[3000.0]]), 6000 * DRIFTS[None, None], np.zeros((1, 1, 10)), False
    )
    solution, demand = solve(buildings, SPECTRUM, LIMITS), 100 / GRAVITY * 8 * 1.5 * 0.8
    assert solution.safety.response.one(0).period_s == pytest.approx(2 * math.pi * math.sqrt(100 / GRAVITY / 2000))
    assert solution.safety.response.one(0).drifts == pytest.approx([demand / 6000])
    assert solution.damage.response.one(0).drifts == pytest.approx([demand / 5 / 6000])
    assert solution.safety.margin == pytest.approx([6000 / 30 / demand])
    assert solve(buildings, SPECTRUM, (1 / 200, 1 / 25)).damage.margin == pytest.approx([6000 / 200 / (demand / 5)])


def test_a_top_heavy_mode_raises_q():
    # A light, soft top storey moves almost alone, so Mu is far below 0.75 of the mass.
    shears = np.array([[[90000.0], [300.0]]]) * DRIFTS
    state = solve(
        Buildings(np.array([[300.0, 30]]), np.array([[3000.0, 3000]]), shears, shears * 0, False), SPECTRUM, LIMITS
    ).safety.response.one(0)
    assert state.q == pytest.approx(0.75 * 330 / GRAVITY / state.effective_mass_t)
    assert state.q > 2


def test_a_weak_upper_storey_unloads_the_lower_one():
    shears = np.array([[60 * SHAPES["linear"] * 2, 25 * SHAPES["mud"]]])
    buildings = Buildings(np.array([[100.0, 100]]), np.array([[3000.0, 2500]]), shears, shears * 0, False)
    solution = solve(buildings, SPECTRUM, LIMITS, keep_paths=True)

    def lower_drift(upper):
        def imbalance(lower):
            first, second = net_shears(buildings, 0, np.array([lower, upper]))
            return first * (3 * lower + 2.5 * upper) - second * (6 * lower + 2.5 * upper)

        return brentq(imbalance, 1e-9, 0.1, xtol=1e-14)

    lower, upper = solution.paths[0].drifts
    assert lower == pytest.approx([lower_drift(drift) for drift in upper], rel=1e-6)
    assert lower[-1] < lower.max() / 2
    assert solution.safety.reached[0, 0] == pytest.approx(
        max(map(lower_drift, np.linspace(0.005, 1 / 30, 400))), rel=1e-3
    )


def test_margin_and_response_of_one_storey_agree_with_a_fine_walk():
    buildings = random_buildings(7, 1, count=100)
    solution = solve(buildings, SPECTRUM, (1 / 120, 1 / 15))
    drifts = np.union1d(np.linspace(1e-6, 0.1, 50_000), DRIFTS)
    for house in range(len(buildings)):
        weight, height = buildings.weights_kn[house, 0], buildings.heights_mm[house, 0] / 1000
        shear = np.interp(drifts, [0, *DRIFTS], [0, *buildings.shear_kn[house, 0]]) - weight * drifts
        end = np.argmax(shear <= 0) or None
        drift, shear = drifts[:end], shear[:end]
        period = 2 * np.pi * np.sqrt(weight / GRAVITY * drift * height / shear)
        h = np.minimum(0.25, 0.05 + np.interp(drift, DRIFTS, buildings.damping[house, 0]))
        s0 = np.where(period < 0.16, 3.2 + 30 * period, np.where(period < 0.64, 8, 5.12 / period))
        p = 1 - 0.2 * np.minimum(period / 0.16, 1)
        ratio = shear / (weight / GRAVITY * s0 * np.clip(1.5 * period / 0.64, 1.5, 2.025) * p * 1.5 / (1 + 10 * h))
        assert solution.safety.margin[house] == pytest.approx(ratio[drift <= 1 / 15].max(), rel=1e-4)
        assert solution.safety.responds[house] == (ratio >= 1).any()
        if (ratio >= 1).any():
            assert solution.safety.response.drifts[0, house] == pytest.approx(drift[np.argmax(ratio >= 1)], abs=3e-6)


@pytest.mark.parametrize("storeys", [1, 2, 3])
def test_scaling_weights_and_strengths_together_changes_no_drift(storeys):
    buildings = random_buildings(11, storeys)
    scaled = replace(buildings, weights_kn=buildings.weights_kn * 7.3, shear_kn=buildings.shear_kn * 7.3)
    before, after = (solve(item, SPECTRUM, LIMITS).safety for item in (buildings, scaled))
    assert after.response.drifts == pytest.approx(before.response.drifts, rel=1e-6, abs=1e-9)
    assert after.margin == pytest.approx(before.margin, rel=1e-7)


@pytest.mark.parametrize("storeys", [1, 2, 3])
def test_a_batch_equals_its_houses_one_by_one(storeys):
    buildings = random_buildings(13, storeys, count=600)  # more than one chunk
    batch = solve(buildings, SPECTRUM, LIMITS)
    assert solve(buildings, SPECTRUM, LIMITS, stop_at_limit=True).safety.margin == pytest.approx(batch.safety.margin)
    for house in range(0, 600, 37):
        alone = solve(buildings.part(slice(house, house + 1)), SPECTRUM, LIMITS)
        for one, many in ((alone.damage, batch.damage), (alone.safety, batch.safety)):
            assert one.margin[0] == pytest.approx(many.margin[house], rel=1e-10)
            assert one.response.drifts[:, 0] == pytest.approx(many.response.drifts[:, house], rel=1e-8)


def test_a_level_passes_exactly_when_its_response_stays_within_the_limit():
    safety = solve(random_buildings(17, 2, count=500), SPECTRUM, LIMITS).safety
    passes = safety.margin >= 1
    assert 20 < passes.sum() < 480
    assert (passes == (safety.responds & (safety.reached.max(axis=0) <= LIMITS[1]))).all()


def test_a_storey_with_no_strength_has_no_margin_and_spoils_no_neighbour():
    buildings = random_buildings(19, 2, count=3)
    expected = solve(buildings, SPECTRUM, LIMITS).safety.margin * [1, 0, 1]
    buildings.shear_kn[1, 1] = 0
    solution = solve(buildings, SPECTRUM, LIMITS)
    assert solution.stands.tolist() == [True, False, True]
    assert solution.safety.margin == pytest.approx(expected)
    assert not solution.safety.responds[1]

"""Fits against samples of known distributions."""

import math

import numpy as np
import pytest
from scipy import stats

from genkai.companions.garden.fitting import Curve, critical_distance, fit_distributions, tail_distance

Z_99 = 2.3263479
KNOWN = {  # numpy's generators, and each 99 % value in closed form
    "normal": (lambda rng, n: rng.normal(1000, 150, n), 1000 + 150 * Z_99),
    "lognormal": (lambda rng, n: rng.lognormal(6, 0.6, n), math.exp(6 + 0.6 * Z_99)),
    "gamma": (lambda rng, n: rng.exponential(200, n), 200 * math.log(100)),
    "gumbel": (lambda rng, n: rng.gumbel(600, 100, n), 600 - 100 * math.log(-math.log(0.99))),
    "frechet": (lambda rng, n: 500 / rng.weibull(8, n), 500 * (-math.log(0.99)) ** (-1 / 8)),
}


def fit(samples):
    return fit_distributions(np.asarray(samples, dtype=float), 0.2, 20, 10)


@pytest.mark.parametrize("family", KNOWN)
def test_a_known_distribution_gives_back_its_family_and_value(family):
    draw, expected = KNOWN[family]
    best = fit(draw(np.random.default_rng(9), 200_000)).best
    assert best.curve.family == family
    assert best.p99_n_m2 == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("zero_share", [0.5, 0.9])
def test_zeros_keep_their_share(zero_share):
    loaded = np.random.default_rng(9).exponential(200, 50_000)
    best = fit(np.pad(loaded, (round(50_000 * zero_share / (1 - zero_share)), 0))).best
    assert (best.curve.family, best.curve.zero_share) == ("gamma", pytest.approx(zero_share))
    assert best.p99_n_m2 == pytest.approx(200 * math.log(100 * (1 - zero_share)), rel=0.01)


def test_over_99_percent_of_zeros_give_zero():
    assert fit([0] * 2000 + list(range(1, 11))).best.p99_n_m2 == 0


def test_the_distance_is_scipys_over_the_whole_range_and_blind_below_the_tail():
    samples = np.sort(np.random.default_rng(3).normal(100, 10, 50).round())
    curve = Curve("normal", 0, None, 101, 9)
    assert tail_distance(samples, curve, 1) == pytest.approx(stats.kstest(samples, stats.norm(101, 9).cdf).statistic)
    spoilt = np.where(np.arange(50) < 40, 1, samples)
    assert tail_distance(spoilt, curve, 0.2) == tail_distance(samples, curve, 0.2)
    assert tail_distance(spoilt, curve, 0.22) > 0.7


def test_the_critical_distance_is_exceeded_as_often_as_it_says():
    assert critical_distance(50, 1, 0.05) == pytest.approx(stats.kstwo.isf(0.05, 50), rel=0.01)
    top = np.sort(np.random.default_rng(4).random((20_000, 50)))[:, 40:]
    distances = np.abs(top - (np.arange(40, 50) + 0.5) / 50).max(axis=1) + 0.5 / 50
    assert (distances > critical_distance(50, 0.2, 0.05)).mean() == pytest.approx(0.05, abs=0.007)


@pytest.mark.parametrize(
    ("samples", "status"),
    [
        (range(1, 20), "too_few_samples"),
        ([0] * 30 + list(range(1, 10)), "too_few_samples"),
        ([850] * 30, "no_scatter"),
        (range(1, 21), "fitted"),
        ([850] * 30 + [851], "fitted"),
        ([1e-5] * 30 + [1e6], "fitted"),
    ],
)
def test_what_can_be_fitted(samples, status):
    fits = fit(list(samples))
    assert (fits.status, fits.best is not None) == (status, status == "fitted")
    assert all(math.isfinite(item.p99_n_m2 + item.ks_distance) for item in fits.by_family.values())


@pytest.mark.parametrize(
    ("family", "known", "shape"),
    [
        ("normal", stats.norm, None),
        ("lognormal", stats.lognorm, 0.6),
        ("gamma", stats.gamma, 0.7),
        ("gamma", stats.gamma, 4000.0),
        ("gumbel", stats.gumbel_r, None),
        ("frechet", stats.invweibull, 3.5),
    ],
)
def test_curves_agree_with_scipy(family, known, shape):
    location = 0 if shape else 500
    ours, theirs = Curve(family, 0, shape, location, 200), known(*[shape] * bool(shape), location, 200)
    loads = np.linspace(0, theirs.ppf(0.999), 300)
    assert ours.cdf(loads) == pytest.approx(theirs.cdf(loads))
    assert ours.density(loads[1:]) == pytest.approx(theirs.pdf(loads[1:]))
    assert ours.quantile(0.99) == pytest.approx(theirs.ppf(0.99))

"""Five distributions fitted to a sample of loads, and the 99 % value of the one that follows its top best.

Every family treats zeros alike: they keep their observed share p0, and the family G is fitted to the rest by mean
and deviation, so that F(x) = p0 + (1 − p0)·G(x).
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy import optimize, special

from genkai.common.units import Array

PROBABILITY = 0.99
# Of the standardised load z or the probability p, and the shape k. scipy.stats takes half a second to load.
FAMILIES: dict[str, dict[str, Callable[[Any, Any], Any]]] = {
    "normal": {
        "cdf": lambda z, _: special.ndtr(z),
        "pdf": lambda z, _: np.exp(-(z**2) / 2) / math.sqrt(math.tau),
        "ppf": lambda p, _: special.ndtri(p),
    },
    "lognormal": {
        "cdf": lambda z, k: special.ndtr(np.log(z) / k),
        "pdf": lambda z, k: np.exp(-((np.log(z) / k) ** 2) / 2) / (z * k * math.sqrt(math.tau)),
        "ppf": lambda p, k: np.exp(k * special.ndtri(p)),
    },
    "gamma": {
        "cdf": lambda z, k: special.gammainc(k, z),
        "pdf": lambda z, k: np.exp(special.xlogy(k - 1, z) - z - special.gammaln(k)),
        "ppf": lambda p, k: special.gammaincinv(k, p),
    },
    "gumbel": {
        "cdf": lambda z, _: np.exp(-np.exp(-z)),
        "pdf": lambda z, _: np.exp(-z - np.exp(-z)),
        "ppf": lambda p, _: -np.log(-np.log(p)),
    },
    "frechet": {  # extreme type II for maxima; Weibull's is type III, for minima
        "cdf": lambda z, k: np.exp(-(z**-k)),
        "pdf": lambda z, k: k * np.exp(-(k + 1) * np.log(z) - z**-k),
        "ppf": lambda p, k: (-np.log(p)) ** (-1 / k),
    },
}
_TRIALS = 20_000
_LEAST_VARIATION = 1e-4  # below it the samples are one value but for rounding


@dataclass(frozen=True)
class Curve:
    family: str
    zero_share: float
    shape: float | None
    location_n_m2: float
    scale_n_m2: float

    def cdf(self, loads: Array) -> Array:
        return self.zero_share + (1 - self.zero_share) * self._call("cdf", self._standard(loads))

    def density(self, loads: Array) -> Array:
        return (1 - self.zero_share) * self._call("pdf", self._standard(loads)) / self.scale_n_m2

    def quantile(self, probability: float) -> float:
        if probability <= self.zero_share:
            return 0.0
        standard = float(self._call("ppf", (probability - self.zero_share) / (1 - self.zero_share)))
        return max(0.0, self.location_n_m2 + self.scale_n_m2 * standard)

    def _standard(self, loads: Array) -> Array:
        return (np.asarray(loads) - self.location_n_m2) / self.scale_n_m2

    def _call(self, function: str, at: Any) -> Array:
        with np.errstate(all="ignore"):  # a narrow curve overflows far from its peak, towards the right limit
            values = FAMILIES[self.family][function](at, self.shape)
        return np.asarray(np.nan_to_num(values), dtype=float)


@dataclass(frozen=True)
class Fit:
    curve: Curve
    ks_distance: float
    p99_n_m2: float


@dataclass(frozen=True)
class Fits:
    """``by_family`` is empty unless the status is "fitted"."""

    status: Literal["fitted", "too_few_samples", "no_scatter"]
    by_family: Mapping[str, Fit]

    @property
    def best(self) -> Fit | None:
        """Of two that are equally near, the one with the higher load."""
        return min(self.by_family.values(), key=lambda fit: (round(fit.ks_distance, 12), -fit.p99_n_m2), default=None)


def fit_distributions(samples: Array, tail_share: float, min_samples: float, min_loaded: float) -> Fits:
    loaded = samples[samples > 0]
    if len(samples) < min_samples or len(loaded) < min_loaded:
        return Fits("too_few_samples", {})
    mean, deviation = float(loaded.mean()), float(loaded.std(ddof=1))
    if deviation < _LEAST_VARIATION * mean:
        return Fits("no_scatter", {})
    fits = {}
    for family, parameters in _by_moments(mean, deviation).items():
        curve = Curve(family, 1 - len(loaded) / len(samples), *parameters)
        fits[family] = Fit(curve, tail_distance(samples, curve, tail_share), curve.quantile(PROBABILITY))
    return Fits("fitted", fits)


def tail_distance(samples: Array, curve: Curve, tail_share: float) -> float:
    """The Kolmogorov–Smirnov distance at the largest samples. Zeros among them are matched by construction."""
    count = len(samples)
    taken = min(_tail_count(count, tail_share), int(np.count_nonzero(samples)))
    fitted = curve.cdf(np.sort(samples)[-taken:])
    steps = np.arange(count - taken, count + 1) / count
    return float(max((steps[1:] - fitted).max(), (fitted - steps[:-1]).max()))


def critical_distance(count: int, tail_share: float, significance: float) -> float:
    """The tail distance that the true distribution exceeds with this probability, by a seeded simulation.

    It takes the parameters as known, so it is lenient on a fitted curve: only a plain misfit exceeds it.
    """
    taken = _tail_count(count, tail_share)
    rng = np.random.default_rng(0)
    distances = np.zeros(_TRIALS)
    fitted = np.ones(_TRIALS)
    for rank in range(count, count - taken, -1):  # uniform order statistics, from the largest down
        fitted *= rng.random(_TRIALS) ** (1 / rank)
        distances = np.maximum(distances, np.maximum(rank / count - fitted, fitted - (rank - 1) / count))
    return float(np.quantile(distances, 1 - significance))


def _tail_count(count: int, tail_share: float) -> int:
    return math.ceil(tail_share * count - 1e-9)


def _by_moments(mean: float, deviation: float) -> dict[str, tuple[float | None, float, float]]:
    """Shape, location and scale, as scipy.stats takes them."""
    variation = deviation / mean
    log_variance = math.log1p(variation**2)
    gumbel_scale = deviation * math.sqrt(6) / math.pi
    # For Fréchet's shape k, Γ(1 − 2/k) / Γ(1 − 1/k)² = 1 + variation².
    inverse = optimize.brentq(
        lambda t: special.gammaln(1 - 2 * t) - 2 * special.gammaln(1 - t) - log_variance, 0, 0.5 - 1e-12, xtol=1e-15
    )
    return {
        "normal": (None, mean, deviation),
        "lognormal": (math.sqrt(log_variance), 0.0, mean * math.exp(-log_variance / 2)),
        "gamma": (1 / variation**2, 0.0, mean * variation**2),
        "gumbel": (None, mean - np.euler_gamma * gumbel_scale, gumbel_scale),
        "frechet": (1 / inverse, 0.0, mean / math.gamma(1 - inverse)),
    }

"""Seeded waves matched to the site's spectrum (模擬地震動), after 平12建告1461 四イ."""

from collections.abc import Iterator

import numpy as np

from genkai.common.units import Array
from genkai.diagnosis.response import Spectrum
from genkai.studies.history.motion import PERIODS_S, Motion, spectra
from genkai.studies.history.settings import Settings

ROUNDS = 30

_STEP_S = 0.01
_POINTS = 8192
_HERTZ = np.fft.rfftfreq(_POINTS, _STEP_S)
_IN_BAND = (_HERTZ >= 0.1) & (_HERTZ <= 20)
_TIMES_S = np.arange(6001) * _STEP_S
_ENVELOPE = np.minimum((_TIMES_S / 5) ** 2, np.minimum(1, 0.1 ** ((_TIMES_S - 25) / 35)))
_TOGETHER = 24  # more would only take more memory


def target(site: Spectrum, periods_s: Array = PERIODS_S) -> Array:
    """The very rare S0·Z·Gs, m/s², with no p, q or Fh."""
    return site.bedrock_acceleration(periods_s) * site.zone_factor * site.soil_amplification(periods_s)


def fit(ratios: Array) -> tuple[float, float, float]:
    """The least, the mean and the coefficient of variation of a spectrum over its target."""
    mean = float(ratios.mean())
    return float(ratios.min()), mean, float(ratios.std()) / (mean or 1)


def is_accepted(ratios: Array, settings: Settings) -> bool:
    least, mean, cov = fit(ratios)
    return least >= settings.fit_least and abs(mean - 1) <= settings.fit_mean_error and cov <= settings.fit_cov


def matched_waves(site: Spectrum, count: int, seed: int, settings: Settings) -> Iterator[tuple[Motion, Array]]:
    """Each wave with its spectrum over the target. Wave k is the same whatever the count."""
    periods = 1 / _HERTZ[_IN_BAND]
    start, wanted, logs = target(site, periods) * np.sqrt(periods), target(site), np.log(periods)
    for first in range(1, count + 1, _TOGETHER):
        numbers = range(first, min(first + _TOGETHER, count + 1))
        terms = np.zeros((len(numbers), len(_HERTZ)), complex)
        phases = np.array([np.random.default_rng([seed, number]).random(len(periods)) for number in numbers])
        terms[:, _IN_BAND] = start * np.exp(2j * np.pi * phases)
        waves, ratios = np.empty((len(numbers), len(_TIMES_S))), np.empty((len(numbers), len(PERIODS_S)))
        left = list(range(len(numbers)))
        for _ in range(ROUNDS):
            shaped = np.fft.irfft(terms[left], _POINTS)[:, : len(_TIMES_S)] * _ENVELOPE
            waves[left] = shaped - shaped.sum(axis=1, keepdims=True) / _ENVELOPE.sum() * _ENVELOPE
            ratios[left] = spectra(waves[left], _STEP_S) / wanted
            left = [row for row in left if not is_accepted(ratios[row], settings)]
            if not left:
                break
            for row in left:
                terms[row, _IN_BAND] /= np.interp(logs, np.log(PERIODS_S), ratios[row])
        for number, wave, ratio in zip(numbers, waves, ratios, strict=True):
            yield Motion(f"matched-{number}", _STEP_S, wave), ratio

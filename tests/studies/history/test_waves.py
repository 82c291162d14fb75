"""Matched waves, judged by a spectrum routine of SciPy's."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from genkai import House, load_tables, run_history
from genkai.diagnosis.response import site_spectrum
from genkai.house.conditions import Site
from genkai.studies.history.motion import Motion
from genkai.studies.history.settings import resolve_settings
from genkai.studies.history.waves import matched_waves
from tests.houses import box
from tests.studies.history.made_up import pulses

PERIODS = np.geomspace(0.1, 5, 100)
SETTINGS = resolve_settings(load_tables())


def spectrum(samples, step_s=0.01):
    peaks = []
    for omega in 2 * np.pi / PERIODS:
        top, bottom, _ = signal.cont2discrete(([omega**2], [1, 0.1 * omega, omega**2]), step_s, "foh")
        peaks.append(np.abs(signal.lfilter(top[0], bottom, samples)).max())
    return np.array(peaks)


def target(soil_class, zone):
    """施行令 82条の5 and 平12建告1457 第10."""
    bedrock = np.minimum(np.minimum(3.2 + 30 * PERIODS, 8), 5.12 / PERIODS)
    if soil_class == 1:
        return zone * bedrock * np.clip(0.864 / PERIODS, 1.35, 1.5)
    return zone * bedrock * np.clip(1.5 * PERIODS / 0.64, 1.5, {2: 2.025, 3: 2.7}[soil_class])


def waves(count, seed=0, soil_class=2, zone=1.0, settings=SETTINGS):
    site = site_spectrum(Site(zone_factor=zone, soil_class=soil_class), load_tables())
    return [wave.samples_m_s2 for wave, _ in matched_waves(site, count, seed, settings)]


@pytest.mark.parametrize(("soil_class", "zone", "seed"), [(1, 0.8, 1), (2, 1.0, 0), (3, 0.9, 2)])
def test_every_wave_meets_the_criteria(soil_class, zone, seed):
    for wave in waves(11, seed, soil_class, zone):
        ratios = spectrum(wave) / target(soil_class, zone)
        assert ratios.min() >= 0.85 and abs(ratios.mean() - 1) <= 0.02 and ratios.std() / ratios.mean() <= 0.05
        assert len(wave) == 6001 and abs(wave.sum()) < 1e-9


def test_a_wave_is_made_by_the_stated_recipe():
    hertz, times = np.fft.rfftfreq(8192, 0.01), np.arange(6001) / 100
    band = (hertz >= 0.1) & (hertz <= 20)
    periods, terms = 1 / hertz[band], np.zeros(len(hertz), complex)
    sizes = np.minimum(np.minimum(3.2 + 30 * periods, 8), 5.12 / periods) * np.clip(periods / 0.64, 1, 1.35) * 1.5
    terms[band] = sizes * periods**0.5 * np.exp(2j * np.pi * np.random.default_rng([7, 2]).random(band.sum()))
    envelope = np.select([times < 5, times < 25], [(times / 5) ** 2, 1], 0.1 ** ((times - 25) / 35))
    for _ in range(30):
        wave = np.fft.irfft(terms)[:6001] * envelope
        wave -= envelope * wave.sum() / envelope.sum()
        ratios = spectrum(wave) / target(2, 1)
        if ratios.min() >= 0.85 and abs(ratios.mean() - 1) <= 0.02 and ratios.std() <= 0.05 * ratios.mean():
            break
        terms[band] /= np.interp(np.log(periods), np.log(PERIODS), ratios)
    assert waves(2, seed=7)[1] == pytest.approx(wave, abs=1e-3)


def test_a_wave_depends_on_its_seed_and_number_alone():
    few, many = waves(2), waves(26)
    assert np.array(few) == pytest.approx(np.array(many[:2]), abs=1e-4)
    likeness = np.corrcoef([*many, *waves(1, seed=1)]) - np.eye(27)
    assert np.abs(likeness).max() < 0.3


def test_a_wave_that_never_fits_is_kept_with_a_warning(monkeypatch):
    monkeypatch.setattr("genkai.studies.history.run.resolve_settings", lambda _: replace(SETTINGS, fit_cov=0.001))
    result = run_history(House(**box()), waves=1)
    assert [(item.subject, item.severity) for item in result.findings if item.code == "wave_misfit"] == [
        ("matched-1", "warning")
    ]
    assert result.directions["X"].runs[0].peak > 0


@pytest.mark.parametrize("step_s", [0.001, 0.02])
def test_a_records_spectrum_counts_the_swing_after_it(step_s):
    samples = pulses(step_s=step_s, duration_s=2.25)
    expected = 2 * spectrum(np.pad(samples, (0, round(5 / step_s))), step_s)
    assert Motion("m", step_s, samples, scale=2).spectrum() == pytest.approx(expected, rel=1e-3)


def test_peak_velocity_of_a_known_pulse_off_its_baseline():
    times = np.arange(-2000, 2001) / 100
    velocity = 0.4 * np.cos(2 * np.pi * times) * np.exp(-(times**2) / 4)
    assert Motion("m", 0.01, np.gradient(velocity, 0.01) + 0.3).pgv_cm_s == pytest.approx(40, rel=0.002)

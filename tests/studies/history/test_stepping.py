"""The loops and the stepping, against closed forms, energy and a plain loop written from the rule."""

import tracemalloc

import numpy as np
import pytest

from genkai import check, load_house
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.units import DRIFTS
from genkai.studies.history.loops import Loops
from genkai.studies.history.motion import Motion
from genkai.studies.history.stepping import Shaking, Stick, peak_drifts, stick_of, traces
from tests.houses import diagnose
from tests.studies.history.made_up import G, house_of, pulses

WALL = np.array([11, 20, 32, 36, 36.5, 34.5, 31, 27, 21.5, 12.5])
POINTS = [0, *DRIFTS]


def stick(storeys=2, p_delta=True):
    """Walls, with a damper and a rocking column beside them."""
    damper, rocking = np.minimum(400 * DRIFTS, 4), np.minimum(300 * DRIFTS, 5)
    curves = [[WALL * (1 + 0.4 * above), damper, rocking] for above in reversed(range(storeys))]
    content = house_of([90] * storeys, [3000, 2700, 2500][:storeys], curves, [[None, 0.3, 0]] * storeys, p_delta)
    return stick_of(diagnose(content), "X", 0.07)


def shaking(stick, samples, damping=0.02, step_s=0.01, halved=0):
    return Shaking(stick, Motion("m", step_s, samples), damping, stick.step_s(damping, step_s) / 2**halved)


def plain_peaks(run, slip_ratio):
    """One storey and one step at a time, in displacements."""
    model, dt, count = run.stick, run.step_s, len(run.stick.masses_t)
    u, v, w, shear = (np.zeros(count + 1) for _ in range(4))
    states, peaks = [(1 / 480, 1 / 480, 0, 0, 0)] * count, np.zeros(count)
    samples, dashpots = run.motion.samples_m_s2, model.dashpots(run.damping)
    times = np.arange(len(samples)) * run.motion.step_s
    for ground in np.interp(np.arange(0, times[-1] + 5, dt), times, samples, right=0):
        gain = dt * (np.diff(shear) / model.masses_t - ground)
        v[1:] += gain
        u += dt * v
        w[1:] = v[1:] + gain / 2
        for i, (plus, minus, s, z, last) in enumerate(states):
            elastic, slip, friction = ([0, *spring] for spring in model.springs[i])
            k, r = max(np.diff(slip) / np.diff(POINTS)), (u[i + 1] - u[i]) / model.heights_m[i]
            plus, minus, bounds = max(plus, r), max(minus, -r), []
            for x, peak in ((r, plus), (-r, minus)):
                strength = np.interp(peak, POINTS, slip)
                start = slip_ratio * (peak - strength / k)
                bounds.append(strength * max(0, x - start) / (peak - start))
            s, z = min(max(s + k * (r - last), -bounds[1]), bounds[0]), min(max(z + 480 * (r - last), -1), 1)
            q = np.sign(r) * np.interp(abs(r), POINTS, elastic) + s + z * np.interp(max(plus, minus), POINTS, friction)
            shear[i] = q - model.p_delta_kn[i] * r + dashpots[i] * (w[i + 1] - w[i])
            states[i], peaks[i] = (plus, minus, s, z, r), max(peaks[i], abs(r))
        if peaks.max() >= 0.1:
            break
    return np.minimum(peaks, 0.1)


@pytest.mark.parametrize(("storeys", "p_delta", "size"), [(1, False, 2), (2, True, 1.5), (3, True, 8)])
def test_the_batch_equals_a_plain_loop(storeys, p_delta, size):
    run = shaking(stick(storeys, p_delta), size * pulses())
    expected = plain_peaks(run, 0.65)
    assert expected.max() > 1 / 60 and (expected.max() == 0.1) == (size == 8)
    assert peak_drifts([run], 0.65)[0] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(("damping", "p_delta"), [(0, False), (0.05, False), (0.02, True)])
def test_a_linear_oscillator_under_a_step_and_after_it(damping, p_delta):
    mass, height, k = 100 / G, 3, 2400 / 3
    model = stick_of(diagnose(house_of([100], [3000], [[2400 * DRIFTS]], [[0]], p_delta)), "X", 0.07)
    (trace,) = traces([shaking(model, np.ones(301), damping, halved=3)], 0.65)
    omega = np.sqrt((k - p_delta * 100 / height) / mass)
    decay = damping * np.sqrt(k / mass)
    ring = np.sqrt(omega**2 - decay**2)

    def step(t):
        return (t > 0) * (np.exp(-decay * t) * (np.cos(ring * t) + decay / ring * np.sin(ring * t)) - 1) / omega**2

    expected = (step(trace.times_s) - step(trace.times_s - 3)) / height
    assert trace.times_s[-1] == pytest.approx(8)
    assert trace.drifts[:, 0] == pytest.approx(expected, abs=0.005 * np.abs(expected).max())


def test_energy_balances_at_every_step():
    run = shaking(stick(3), 2 * pulses())
    (trace,), model = traces([run], 0.65), run.stick
    sways = trace.drifts * model.heights_m
    floors = sways.cumsum(axis=1)

    def work(forces, moves):
        return ((forces[1:] + forces[:-1]) / 2 * np.diff(moves, axis=0)).sum(axis=1).cumsum()

    ground = np.interp(trace.times_s, np.arange(500) * 0.01, 2 * pulses(), right=0)
    put_in = work(-np.outer(ground, model.masses_t), floors) + work(model.p_delta_kn * trace.drifts, sways)
    kinetic = (np.gradient(floors, run.step_s, axis=0) ** 2 @ model.masses_t / 2)[1:]
    viscous = work(model.dashpots(0.02) * np.gradient(sways, run.step_s, axis=0), sways)
    springs = work(trace.shears_kn, sways)
    assert min(springs[-1], viscous[-1], kinetic.max()) > 0.1 * put_in[-1]
    assert kinetic + viscous + springs == pytest.approx(put_in, abs=0.002 * put_in.max())


def test_the_drifts_converge_as_the_step_is_halved():
    kept = traces([shaking(stick(), 1.5 * pulses(), halved=n) for n in range(4)], 0.65)
    drifts = np.array([trace.drifts[:: 2**n] for n, trace in enumerate(kept)])
    errors, peaks = np.abs(drifts[:-1] - drifts[-1]).max(axis=(1, 2)), np.abs(drifts).max(axis=1)
    assert (errors[1:] < errors[:-1] / 2).all()
    assert peaks[0] == pytest.approx(peaks[-1], rel=0.002)


def test_the_step_suits_the_record_and_the_stiffness():
    assert [stick(1).step_s(0.02, step) for step in (0.02, 0.004999, 0.004, 0.001)] == [0.005, 0.005, 0.0025, 0.000625]
    springs = np.array([[1e5 * DRIFTS, 0 * DRIFTS, 0 * DRIFTS]])
    stiff = Stick(np.ones(1), np.ones(1), np.zeros(1), springs)  # Δt²k + 4Δt·c is 0.63 and 1.26 at Δt = 0.0025
    assert (stiff.step_s(0, 0.01), stiff.step_s(0.1, 0.01)) == (0.0025, 0.00125)


def test_two_equal_storeys_have_the_golden_frequency():
    model = stick_of(diagnose(house_of([10 * G] * 2, [3000] * 2, [[3000 * DRIFTS]] * 2)), "X", 0.07)
    omega = (5**0.5 - 1) / 2 * np.sqrt(1000 / 10)
    assert model.dashpots(0.02) == pytest.approx([2 * 0.02 * 1000 / omega] * 2)


def walk(springs, turns, slip_ratio=0.65):
    path = np.concatenate([np.linspace(start, end, 801)[1:] for start, end in zip([0, *turns], turns, strict=False)])
    loops = Loops(np.array([springs]), [0], slip_ratio)
    return path, np.array([loops.move_to(np.array([drift]))[0] for drift in path])


def test_slip_follows_its_backbone_then_slides_and_reloads_to_its_peak():
    path, shears = walk([0 * WALL, WALL, 0 * WALL], [1 / 20, 0, 1 / 20])
    k = 11 * 480
    start = 0.65 * (1 / 20 - 27 / k)
    assert shears[20:800] == pytest.approx(np.interp(path[20:800], POINTS, [0, *WALL]))
    assert shears[800:1600] == pytest.approx(np.maximum(27 - k * (1 / 20 - path[800:1600]), 0))
    assert shears[1600:] == pytest.approx(np.interp(path[1600:], [start, 1 / 20], [0, 27]))


@pytest.mark.parametrize("damping", [0, 0.35])
def test_an_elements_own_damping_is_the_area_of_its_loop(damping):
    model = stick_of(diagnose(house_of([100], [3000], [[WALL]], [[damping]])), "X", 0.07)
    path, shears = walk(model.springs[0], [1 / 30, -1 / 30, 1 / 30])
    area = np.diff(path[799:]) @ (shears[800:] + shears[799:-1]) / 2
    # The friction spring needs 1/480 to start sliding.
    assert area / (2 * np.pi * 31 / 30) == pytest.approx(damping * (1 - 30 / 480), abs=1e-4)


@pytest.mark.parametrize("example", ["townhouse", "farmhouse", "machiya", "minka"])
def test_the_springs_add_up_to_the_curves_of_the_verdict(example):
    base = check(load_house(TEMPLATES_DIR / f"{example}.toml"))
    for name, direction in base.directions.items():
        model = stick_of(base, name, 0.07)
        net = model.springs.sum(axis=1) - np.outer(model.p_delta_kn, DRIFTS)
        assert net == pytest.approx(np.array([curve.net_shear_kn for curve in direction.storeys]))


def test_a_run_does_not_depend_on_its_batch():
    sticks = stick(), stick(p_delta=False)
    runs = [
        shaking(sticks[0], 9 * pulses()),
        shaking(sticks[1], pulses()[:170], 0),
        shaking(sticks[0], 2 * pulses(step_s=0.02), 0.05, step_s=0.02),
        shaking(sticks[1], pulses(step_s=0.004), step_s=0.004),
    ]
    together = peak_drifts(runs, 0.65)
    assert together[0].max() == 0.1
    assert together == pytest.approx(np.vstack([peak_drifts([run], 0.65) for run in runs]), rel=1e-9)
    kept = [np.abs(trace.drifts).max(axis=0) for trace in traces(runs, 0.65)]
    assert np.minimum(kept, 0.1) == pytest.approx(together)


def test_memory_does_not_grow_with_the_steps():
    def most(repeats):
        runs = [shaking(stick(), np.tile(pulses() / 4, repeats))] * 20
        tracemalloc.start()
        try:
            peak_drifts(runs, 0.65)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert most(5) < 1.1 * most(1)

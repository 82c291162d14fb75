"""The sensitivity study's speed and memory, beside a plain Python loop that steps the drift."""

import math
from bisect import bisect_left

from measure import GENKAI, best_time, run, show

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.units import GRAVITY, STANDARD_DRIFTS
from genkai.diagnosis.result import Diagnosis
from genkai.studies.sensitivity.assumptions import resolve_assumptions
from genkai.studies.sensitivity.sampling import sample

MACHIYA, MINKA = TEMPLATES_DIR / "machiya.toml", TEMPLATES_DIR / "minka.toml"
SAMPLES = 10_000
STEPS = 1000
GRID = (0.0, *STANDARD_DRIFTS)


def read(values: list[float], drift: float) -> float:
    index = bisect_left(GRID, drift)
    share = (drift - GRID[index - 1]) / (GRID[index] - GRID[index - 1])
    return values[index - 1] + (values[index] - values[index - 1]) * share


def stepped_margins(house: Diagnosis, direction: str) -> tuple[float, float]:
    """Both margins by the hand method, for two storeys on class 2 soil where the ground storey leads.

    It checks no columns, though the batch does.
    """
    figure, settings, curves = house.spectrum.figures, house.settings, house.directions[direction].storeys
    m1, m2 = (weight / GRAVITY for weight in house.weights.lumped_kn)
    h1, h2 = (height / 1000 for height in house.weights.heights_mm)
    net, gross, heq = (
        [[0.0, *getattr(curve, name).tolist()] for curve in curves] for name in ("net_shear_kn", "shear_kn", "damping")
    )
    damage = safety = 0.0
    r2 = settings.safety_drift / STEPS
    for step in range(1, STEPS + 1):
        r1 = settings.safety_drift * step / STEPS
        q1, u1 = read(net[0], r1), r1 * h1
        for _ in range(3):  # towards the first mode, from the last step's shape
            u2 = u1 + r2 * h2
            r2 *= q1 * m2 * u2 / (m1 * u1 + m2 * u2) / read(net[1], r2)
        u2 = u1 + r2 * h2
        moment = m1 * u1 + m2 * u2
        mass, period = moment**2 / (m1 * u1**2 + m2 * u2**2), 2 * math.pi * math.sqrt(moment / q1)
        w1, w2 = read(gross[0], r1) * u1, read(gross[1], r2) * r2 * h2
        hysteretic = (read(heq[0], r1) * w1 + read(heq[1], r2) * w2) / (w1 + w2)
        damping = min(figure["max_damping"], figure["base_damping"] + hysteretic)
        s0 = figure["s0_plateau"] * min(1, figure["s0_corner_s"] / period)
        gs = min(figure["gs_short"] * max(1, period / figure["gs_corner_s"]), figure["gs2_long"])
        pq = (1 - figure["p_drop_2"]) * max(1, figure["q_mass_ratio"] * (m1 + m2) / mass)
        ratio = q1 / (mass * s0 * gs * pq * house.spectrum.zone_factor)
        if r1 <= settings.damage_drift:
            damage = max(damage, ratio / figure["rare_ratio"])
        safety = max(safety, ratio * (1 + figure["fh_slope"] * damping) / figure["fh_numerator"])
    return damage, safety


def main() -> None:
    base = genkai.check(genkai.load_house(MACHIYA))
    spreads = resolve_assumptions(base.house, base.tables)
    batch = best_time(lambda: sample(base, spreads, SAMPLES, 0, None)) / SAMPLES / len(base.directions)
    loop = best_time(lambda: [stepped_margins(base, name) for name in base.directions], 20) / len(base.directions)
    gap = max(
        abs(stepped / level.margin_without_columns - 1)
        for name, direction in base.directions.items()
        for stepped, level in zip(stepped_margins(base, name), direction.levels, strict=True)
    )
    if gap > 0.01:
        raise RuntimeError(f"the loop's margins are {gap:.1%} from genkai's, so their times do not compare")
    show("One two-storey direction, both levels, in a batch, sampling included", batch * 1000, "ms", 0.09)
    show(f"The same by a plain Python loop of {STEPS:,} drift steps", loop * 1000, "ms")
    show("The loop's time over the batch's", loop / batch, "times")
    show("The loop's largest error of margin", gap * 100, "%")
    seconds, _ = run([*GENKAI, "sensitivity", MACHIYA, "--samples", str(SAMPLES)], repeats=3)
    show("`sensitivity`, the machiya, 10,000 samples", seconds, "s", 3)
    seconds, _ = run([*GENKAI, "sensitivity", MINKA, "--samples", str(SAMPLES)], repeats=3)
    show("`sensitivity`, the minka with two zones, 10,000 samples", seconds, "s")
    seconds, megabytes = run([*GENKAI, "sensitivity", MACHIYA, "--samples", "100000"], repeats=1)
    show("`sensitivity`, the machiya, 100,000 samples", seconds, "s")
    show("The same, peak memory", megabytes, "MB", 500)


if __name__ == "__main__":
    main()

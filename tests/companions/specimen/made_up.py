"""Made-up records whose envelope is known."""

import numpy as np

AMPLITUDES = (1 / 450, 1 / 300, 1 / 200, 1 / 150, 1 / 100, 1 / 75, 1 / 50, 1 / 30)
# Knee at 7 kN, peak of 10 kN at 0.03, and 8 kN at 0.05.
TRILINEAR = ((0, 0.005, 0.03, 0.08), (0, 7, 10, 5))


def polyline(drifts, loads):
    return lambda drift: np.interp(drift, drifts, loads)


SHAPES = {
    "exponential": lambda drift: 12 * (1 - np.exp(-150 * drift)) - 120 * np.maximum(0, drift - 0.04),
    "plastic": polyline((0, 0.01, 0.05, 0.07), (0, 9.5, 10, 7)),
    "trilinear": polyline(*TRILINEAR),
    "hyperbola": lambda drift: 14 * drift / (drift + 0.006) - 60 * np.maximum(0, drift - 0.04),
    "tanh": lambda drift: 12 * np.tanh(drift / 0.01) * np.exp(-6 * drift),
    "drop": polyline((0, 0.004, 0.01, 0.012, 0.024, 0.036, 0.05, 0.07), (0, 6, 10, 6.5, 6.5, 10.5, 10.5, 7)),
}


def monotonic(backbone, end=0.08, points=801):
    drift = np.linspace(0, end, points)
    return backbone(drift), drift


def cyclic(backbone, amplitudes=AMPLITUDES, repeats=3, end=0.08, points=40, fade=0.7, rejoin=1.0):
    """Pinched loops, repeats that carry ``fade`` of the first and overshoot by 2 % each, and a last push.

    A first loading is back on the backbone at ``rejoin`` times the drift reached before.
    """
    loads, drifts, reached = [], [], 0.0

    def push(sign, amplitude, strength):
        out = np.linspace(0, amplitude, points * (10 if amplitude == end else 1) + 1)[1:]
        joins = min(rejoin * reached, amplitude)
        load = strength * backbone(out) * (np.minimum(out / joins, 1) ** 1.5 if joins else 1)
        loads.append(sign * load)
        drifts.append(sign * out)
        return load[-1]

    for amplitude in amplitudes:
        for repeat in range(repeats):
            top = amplitude * (1 + 0.02 * repeat)
            for sign in (1, -1):
                load = push(sign, top, fade if repeat else 1)
                back = np.linspace(1, 0, points + 1)[1:]
                loads.append(sign * load * back**5)
                drifts.append(sign * top * back)
            reached = top
    if end:
        push(1, end, 1)
    return np.concatenate([[0], *loads]), np.concatenate([[0], *drifts])


def noisy(load, drift, seed=1, share=0.003):
    random = np.random.default_rng(seed)
    return load + random.normal(0, share * load.max(), len(load)), drift + random.normal(0, 1e-5, len(load))


def write(path, load, drift, header="load (kN),drift (rad)", row="{:.10g},{:.10g}"):
    lines = [header] * bool(header) + [row.format(*pair) for pair in zip(load, drift, strict=True)]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def series(folder, scales=(0.9, 1.0, 1.1), **options):
    load, drift = monotonic(polyline(*TRILINEAR))
    return [write(folder / f"W{n}.csv", scale * load, drift, **options) for n, scale in enumerate(scales, start=1)]

"""Time history against the limit-capacity response, on 36 made-up houses that barely pass."""

import csv
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq

import genkai
from genkai.common.units import DRIFTS
from genkai.design.tables import Tables
from genkai.diagnosis.result import Diagnosis
from genkai.studies.history.settings import Settings, resolve_settings
from genkai.studies.history.stepping import Shaking, peak_drifts, stick_of
from genkai.studies.history.waves import matched_waves

MARGIN, WAVES = 1.02, 7
ASSUMPTIONS: dict[str, dict[str, Any]] = {
    "the defaults": {},
    "β = λ = 0, the loop that heq implies": {"friction_share": 0.0, "slip_ratio": 0.0},
    "ζ = 5 %": {"damping": 0.05},
    "ζ = 0": {"damping": 0.0},
}


def made_up(number: int) -> dict[str, Any]:
    """Mud walls, small walls, rails and tenons, roughly in proportion to each storey's shear."""
    random, count = np.random.default_rng(number), 1 + number // 12
    weights, storeys, elements = random.uniform(80, 160, count), [], []
    for level in range(1, count + 1):
        storeys.append({"level": level, "weight_kn": weights[level - 1], "height_mm": random.uniform(2500, 3200)})
        size = (weights[level - 1 :].sum() * weights.sum()) ** 0.5 / 100 * random.uniform(0.85, 1.15)
        mud = {"length_mm": 1820, "thickness_mm": 60}
        kinds = {
            "mud_wall": (random.uniform(2, 4), mud),
            "small_wall": (random.uniform(2, 8), mud | {"wall_height_mm": 600, "column_width_mm": 150}),
            "nuki": (random.uniform(10, 40), {"thickness_mm": 18, "column_width_mm": 120}),
            "long_tenon": (random.uniform(8, 20), {"ends": 2}),
        }
        elements += [
            {"id": f"{kind}{level}", "type": kind, "storey": level, "direction": "X", "count": round(size * many)}
            | keys
            for kind, (many, keys) in kinds.items()
        ]
    return {"site": {"zone_factor": 1.0, "soil_class": 1 + number % 3}, "storeys": storeys, "elements": elements}


def barely_passing(content: dict[str, Any], tables: Tables, use_pq: bool) -> Diagnosis:
    """The same curves, all scaled to the margin."""
    curves = genkai.check(genkai.House(**content)).elements
    rows = [
        {"id": row["id"], "type": "curve", "curve": row["id"], "storey": row["storey"], "direction": "X"}
        for row in content["elements"]
    ]

    def scaled(factor: float) -> Diagnosis:
        typed = [
            {"name": row["id"], "drifts": DRIFTS.tolist(), "shears_kn": (factor * item.shear_kn).tolist()}
            for row, item in zip(rows, curves, strict=True)
        ]
        changes = {"curves": typed, "elements": rows, "analysis": {"use_pq": use_pq}}
        return genkai.check(genkai.House(**content | changes), tables)

    return scaled(brentq(lambda factor: scaled(factor).directions["X"].safety.margin - MARGIN, 0.2, 8, xtol=1e-3))


def largest_medians(houses: list[Diagnosis], settings: Settings) -> Iterator[float]:
    for first in range(0, len(houses), 12):  # a batch has one number of storeys
        runs = []
        for number, house in enumerate(houses[first : first + 12], start=first):
            stick = stick_of(house, "X", settings.friction_share)
            runs += [
                Shaking(stick, wave, settings.damping, stick.step_s(settings.damping, wave.step_s))
                for wave, _ in matched_waves(house.spectrum, WAVES, number, settings)
            ]
        yield from np.median(peak_drifts(runs, settings.slip_ratio).reshape(12, WAVES, -1), axis=1).max(axis=1)


def cell(houses: list[Diagnosis], drifts: list[float]) -> str:
    responses = [house.directions["X"].safety.response for house in houses]
    ratios = [drift / max(response.drifts) for drift, response in zip(drifts, responses, strict=True) if response]
    return f"{np.median(ratios):.2f} ({sum(drift > 1 / 30 for drift in drifts)} of {len(ratios)})"


def tables_without_p() -> Tables:
    with tempfile.TemporaryDirectory() as folder:
        with (Path(folder) / "spectrum.csv").open("w", newline="") as file:
            rows = [(f"p_drop_{count}", 0, "estimated", "p = 1") for count in (1, 2, 3)]
            csv.writer(file).writerows([("id", "value", "grade", "source"), *rows])
        return genkai.load_tables(folder)


def main() -> None:
    tables, contents = genkai.load_tables(), [made_up(number) for number in range(36)]
    with_p, without_p, neither = (
        [barely_passing(content, *choice) for content in contents]
        for choice in ((tables, True), (tables_without_p(), True), (tables, False))
    )
    print("| assumption | with p and q | of these, one-storey | p = 1, q kept | neither |\n|---|---|---|---|---|")
    for name, changes in ASSUMPTIONS.items():
        settings = replace(resolve_settings(tables), **changes)
        drifts = list(largest_medians(with_p, settings))
        cells = [cell(with_p, drifts), cell(with_p[:12], drifts[:12])]
        cells += [cell(houses, list(largest_medians(houses, settings))) for houses in (without_p, neither)]
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()

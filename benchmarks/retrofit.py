"""genkai retrofit: the examples, 24 candidates with proof, and 60 candidates or bays against the time limit."""

import json
import math
import random
import subprocess
import tempfile
import time
import tomllib
from pathlib import Path

import tomli_w
from measure import GENKAI, run, show

from genkai import load_house, plan_retrofit
from genkai.common.resources import TEMPLATES_DIR

MACHIYA = TEMPLATES_DIR / "machiya.toml"
LINES = {"X": range(0, 12741, 1820), "Y": (0, 1820, 5460)}


def problem(count: int, *, mixed: bool = False, seed: int = 0) -> dict:
    """The machiya, weakened along its depth too, with made-up candidates of which no two are alike.

    Half are in each direction, and about half are needed. ``mixed`` adds weights, counts, exclusions and roofs.
    """
    rng = random.Random(seed)
    house = tomllib.loads(MACHIYA.read_text(encoding="utf-8"))
    for element in house["elements"]:
        if element["direction"] == "Y" and element["type"] == "mud_wall":
            element["factor"] = 0.45
    candidates = [item for item in house["candidates"] if mixed and item["type"] == "load"]
    for index in range(len(candidates), count):
        direction, length = "XY"[index % 2], round(rng.uniform(2000, 5400) * 24 / count)
        candidate = {
            "id": f"N{index}",
            "type": "curve",
            "curve": rng.choice(["mud_panel", "mud_panel", "plywood_infill", "board_wall"] if mixed else ["mud_panel"]),
            "storey": 2 if index % 6 > 3 else 1,
            "direction": direction,
            "position_mm": rng.choice(LINES[direction]),
            "length_mm": length,
            "cost": round(length * rng.uniform(120, 240), -3),
        }
        if mixed:
            candidate |= {"added_weight_kn": length / 800, "count": rng.choice([1, 1, 1, 2, 3])}
            candidate |= {"excludes": candidates[-2]["id"]} if index % 7 == 6 else {}
        candidates.append(candidate)
    return house | {"candidates": candidates}


def hall() -> dict:
    """A made-up building of two storeys, with 60 open bays of uneven length and two walls that each could take."""
    x_mm, y_mm = [0, 1820, 3185, 5005, 7280], [0, 1820, 4095, 5915, 7280]
    bays = []
    for own, across in ("XY", "YX"):
        for at in range(1, 6):
            fills = ["hanging", "rails", "hanging", "hanging"]
            if at in (1, 5):
                fills = ["mud", "window", "hanging", "mud"] if at == 1 else ["mud", "mud", "window", "mud"]
            stops = [f"{across}{stop}" for stop in range(1, 6)]
            bays.append({"storey": [1, 2], "line": f"{own}{at}", "stops": stops, "fills": fills})
    whole = {"storey": 2, "corners": ["X1-Y1", "X5-Y5"]}
    return {
        "format": 1,
        "base": "sill",
        "site": {"zone_factor": 1.0, "soil_class": 1},
        "building": {"x_mm": x_mm, "y_mm": y_mm, "column_mm": 135, "mud_mm": 60, "rail_mm": 24, "tenon": "along"},
        "storeys": [{"level": 1, "height_mm": 2900}, {"level": 2, "height_mm": 2600}],
        "fills": [
            {"id": "hanging", "hanging_mm": 750},
            {"id": "window", "hanging_mm": 450, "waist_mm": 600},
            {"id": "rails", "rails": 3},
        ],
        "bays": bays,
        "floors": [whole | {"specs": ["tatami", "floor_beams_4m", "dwelling"]}],
        "roofs": [whole | {"slope": "4/10", "eaves_mm": 900, "specs": ["tile", "purlins_2m"]}],
        "measures": [
            {"id": "panel", "wall": "mud_panel", "unit_weight_n_m2": 300, "cost_per_m": 130_000},
            {"id": "mud", "wall": "mud", "mud_mm": 70, "cost_per_m2": 35_000, "cost_once": 200_000},
        ],
    }


def buildings(folder: Path) -> None:
    result = timed("retrofit of the townhouse, proved", TEMPLATES_DIR / "townhouse.toml", "optimal", 10)
    if not result["cheapest_pass"]:
        raise RuntimeError("the townhouse has no plan that passes")
    (path := folder / "hall.toml").write_text(tomli_w.dumps(hall()), encoding="utf-8")
    short = timed(
        "retrofit, 60 open bays and two measures, --time-limit 10", path, "unproved", 10, "--time-limit", "10"
    )
    full = timed("the same with --time-limit 60", path, "unproved", None, "--time-limit", "60")
    cost = short["plans"][0]["cost"]
    show("its cost at 10 s above that at 60 s", 100 * (cost / full["plans"][0]["cost"] - 1), "%")
    met: dict[float | None, float] = {}
    plan_retrofit(load_house(path), time_limit_s=10, progress=lambda now: met.setdefault(now.best_cost, now.elapsed_s))
    show("that plan is first met, in a running process, after", met.get(cost, math.inf), "s", 10)
    show("its proved lower bound at 10 s, of that cost", 100 * short["none_cheaper_than"] / cost, "%")


def timed(what: str, path: Path, status: str, limit: float | None, *options: str) -> dict:
    start = time.perf_counter()
    output = subprocess.run([*GENKAI, "retrofit", path, "--json", *options], capture_output=True, check=True).stdout
    elapsed, result = time.perf_counter() - start, json.loads(output)
    if result["status"] != status:
        raise RuntimeError(f"{what}: {result['status']}, not {status}")
    show(what, elapsed, "s", limit)
    return result


def main() -> None:
    seconds, memory = run([*GENKAI, "retrofit", MACHIYA], repeats=2)
    show("retrofit of the machiya, 20 candidates, proved", seconds, "s")
    show("the same, peak memory", memory, "MB")
    with tempfile.TemporaryDirectory() as folder:
        few, many = Path(folder) / "24.toml", Path(folder) / "60.toml"
        few.write_text(tomli_w.dumps(problem(24)), encoding="utf-8")
        many.write_text(tomli_w.dumps(problem(60, mixed=True)), encoding="utf-8")
        timed("retrofit, 24 weightless on/off candidates, proved", few, "optimal", 10)
        timed("the same, proving that no plan reaches a margin of 2", few, "none_exists", 10, "--margin", "2")
        full = timed("retrofit, 60 candidates of every kind, unproved", many, "unproved", 30)
        short = timed("the same with --time-limit 5", many, "unproved", None, "--time-limit", "5")
        show(
            "its cost above that of the full run", 100 * (short["plans"][0]["cost"] / full["plans"][0]["cost"] - 1), "%"
        )
        buildings(Path(folder))


if __name__ == "__main__":
    main()

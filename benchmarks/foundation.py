"""A whole house's foundation: 40 beam lines of 10 spans, with walls, openings, crossings, snow and sill forces."""

import random
import tempfile
from pathlib import Path
from typing import Any

import tomli_w
from measure import GENKAI, best_time, run, show

from genkai import check_foundation, load_foundation

BARS = {"top_bars": "2-D13", "bottom_bars": "2-D13", "hooked": True}
PITCH_MM, SPAN_MM, LINES, SPANS = 910, 1820, 20, 10


def house() -> dict[str, Any]:
    """A grid of 20 lines each way. Every other line has its nodes where it meets the others."""
    rng = random.Random(1)
    tables: dict[str, list[Any]] = {name: [] for name in ("lines", "spans", "openings", "walls", "crossings")}
    columns = set()
    for axis, step in (("X", 1), ("Y", -1)):
        for number in range(LINES):
            name = f"{axis}{number}"
            nodes = [(number * PITCH_MM, at * SPAN_MM)[::step] for at in range(SPANS + 1)]
            columns |= set(nodes)
            tables["lines"].append({"id": name, "start_mm": nodes[0], "end_mm": nodes[-1]})
            for _ in range(SPANS):
                size = {"length_mm": SPAN_MM, "width_mm": 150, "depth_mm": rng.choice([550, 640])}
                tables["spans"].append({"line": name, **size, **BARS, "stirrups": "D10@200"})
            for span in rng.sample(range(1, SPANS + 1), 3):
                hole = {"centre_mm": rng.randrange(400, 1400), "width_mm": 550, "height_mm": 300}
                tables["openings"].append({"line": name, "span": span, **hole, **BARS, "stirrups": "D10@100"})
            for start, end in ("AB", "EF", "JK"):
                tables["walls"].append({"line": name, "start": start, "end": end, "shear_kn": 12, "height_mm": 2870})
    for number in range(1, LINES, 2):
        sides = {"line_a": f"X{number}", "line_b": f"Y{number}", "span_a": number // 2 + 1, "span_b": number // 2 + 1}
        tables["crossings"].append(sides | {"position_a_mm": PITCH_MM, "position_b_mm": PITCH_MM})
    sill = [
        {"id": f"C{n}", "x_mm": x, "y_mm": y, "dead_kn": rng.uniform(3, 12), "live_kn": 2, "snow_kn": 2}
        for n, (x, y) in enumerate(sorted(columns))
    ]
    return {"materials": {"concrete_n_mm2": 21, "steel": "SD295"}, "heavy_snow": True, **tables, "sill_forces": sill}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "foundation.toml"
        path.write_text(tomli_w.dumps(house()), encoding="utf-8")
        exact = load_foundation(path)
        distributed = exact.model_copy(update={"method": "distribution"})
        show("Foundation, 40 lines: calculation", best_time(lambda: check_foundation(exact)), "s", 1)
        show("Foundation, 40 lines: by distribution", best_time(lambda: check_foundation(distributed)), "s", 1)
        seconds, memory = run([*GENKAI, "foundation", path, "--json"], repeats=3)
        show("Foundation, 40 lines: whole command, JSON", seconds, "s")
        show("Foundation, 40 lines: peak memory", memory, "MB", 200)
        seconds, memory = run([*GENKAI, "foundation", path, "--report", Path(folder) / "report.xlsx"], repeats=1)
        show("Foundation, 40 lines: with the report and its diagrams", seconds, "s", 6.8)
        show("Foundation, 40 lines: peak memory with the report", memory, "MB", 200)


if __name__ == "__main__":
    main()

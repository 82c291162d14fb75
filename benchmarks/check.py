"""genkai check: one workbook, ten times the elements, the checks' share, and a thousand houses."""

import random
import re
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np
from measure import GENKAI, best_time, run, run_in_turn, show

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.design.tables import load_tables
from genkai.diagnosis.checks.breaking import stresses_of
from genkai.diagnosis.checks.brittle import brittle_findings
from genkai.diagnosis.checks.columns import check_columns
from genkai.diagnosis.checks.posts import Columns
from genkai.diagnosis.checks.twist import check_twist
from genkai.diagnosis.inputs import prepare
from genkai.diagnosis.storeys import Structure

_VARIED = ("height_mm", "length_mm", "thickness_mm", "wall_height_mm", "column_width_mm", "area_m2", "weight_kn")


def checks_beside_the_drift(whole: Structure) -> None:
    columns, heights = Columns(whole.setting).all(whole.elements), whole.weights.heights_mm
    deformed = np.full((2 * len(heights) - 1, 2), 1 / 20)
    check_columns(columns, stresses_of(columns, heights), np.ones((1, len(columns))), deformed, 1.5)
    for curves in whole.curves.values():
        for curve in curves:
            list(brittle_findings(curve, 1 / 20, whole.setting.settings.brittle_loss))
    for level in range(1, len(heights) + 1):
        check_twist(whole, level, dict.fromkeys(whole.curves, (1 / 120, 1 / 20)))


def another(text: str, seed: int) -> str:
    """A house with sizes, weights and memos of its own, so that nothing is gained from the house before."""
    rng = random.Random(seed)
    scale = {key: rng.uniform(0.95, 1.05) for key in _VARIED}
    text = re.sub(
        rf"(?m)^({'|'.join(scale)}) = ([\d.]+)$", lambda it: f"{it[1]} = {float(it[2]) * scale[it[1]]:.2f}", text
    )
    return text.replace('memo = "', f'memo = "{seed}: ')


def main(folder: Path) -> None:
    machiya = genkai.load_house(TEMPLATES_DIR / "machiya.toml")
    copies = [row.model_copy(update={"id": f"{row.id}-{n}"}) for n in range(10) for row in machiya.elements]
    genkai.save_house(machiya, folder / "machiya.xlsx")
    genkai.save_house(machiya.model_copy(update={"elements": tuple(copies), "candidates": ()}), folder / "tenfold.xlsx")

    imports = [sys.executable, "-c", "import numpy, pandas, openpyxl"]
    (baseline, _), (seconds, peak) = run_in_turn([imports, [*GENKAI, "check", folder / "machiya.xlsx"]])
    show("`check` of the machiya workbook", seconds, "s")
    show("… over importing numpy, pandas and openpyxl", seconds / baseline, "×", 2)
    show("… peak memory", peak, "MB", 200)
    whole = prepare(machiya, load_tables()).structures[0]
    show(
        "… share of the checks beside the drift",
        100 * best_time(lambda: checks_beside_the_drift(whole)) / seconds,
        "%",
        10,
    )
    small, large = (
        best_time(lambda name=name: genkai.check(genkai.load_house(folder / name)))
        for name in ("machiya.xlsx", "tenfold.xlsx")
    )
    show("Ten times the elements, without start-up", large / small, "×", 10)

    text = (TEMPLATES_DIR / "machiya.toml").read_text(encoding="utf-8")
    paths = [folder / f"{n}.toml" for n in range(1000)]
    for n, path in enumerate(paths):
        path.write_text(another(text, n), encoding="utf-8")
    command = [*GENKAI, "check", *paths, "--report", folder / "all.xlsx"]
    times, peaks = zip(*(run(command, repeats=1) for _ in range(9)), strict=True)
    show("1,000 different machiya from TOML, with the comparison workbook, median of 9", median(times), "s", 12)
    show("… the fastest of those runs", min(times), "s")
    show("… the slowest", max(times), "s")
    show("… peak memory of the largest process", max(peaks), "MB", 500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

"""genkai check: one workbook, ten times the elements, the checks' share, and a thousand houses."""

import sys
import tempfile
from pathlib import Path

from measure import GENKAI, best_time, run, run_in_turn, show

import genkai
from genkai.common.resources import TEMPLATES_DIR
from genkai.diagnosis.checks.brittle import brittle_findings
from genkai.diagnosis.checks.columns import check_column
from genkai.diagnosis.checks.twist import check_twist
from genkai.diagnosis.result import Diagnosis


def checks_beside_the_drift(result: Diagnosis) -> None:
    for curve in result.elements:
        check_column(curve, 1 / 20, result.settings.section_factor)
        list(brittle_findings(curve, 1 / 20, result.settings.brittle_loss))
    for index, centre in enumerate(result.weights.centres_mm):
        curves = {name: direction.storeys[index] for name, direction in result.directions.items()}
        check_twist(curves, centre, dict.fromkeys(curves, (1 / 120, 1 / 20)), result.settings)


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
    result = genkai.check(machiya)
    show(
        "… share of the checks beside the drift",
        100 * best_time(lambda: checks_beside_the_drift(result)) / seconds,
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
        path.write_text(text.replace("height_mm = 2870", f"height_mm = {2400 + n}"), encoding="utf-8")
    seconds, peak = run([*GENKAI, "check", *paths, "--report", folder / "all.xlsx"], repeats=1)
    show("1,000 machiya from TOML, with the comparison workbook", seconds, "s", 20)
    show("… peak memory of the largest process", peak, "MB", 500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))

"""What --report and --plot add to genkai check. Run: python benchmarks/report.py"""

import re
import tempfile
import zipfile
from pathlib import Path

from measure import GENKAI, run_in_turn, show

from genkai.common.resources import TEMPLATES_DIR


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "report.xlsx"
        for name in ("townhouse", "farmhouse", "machiya", "minka"):
            check = (*GENKAI, "check", TEMPLATES_DIR / f"{name}.toml")
            commands = [check, (*check, "--report", report), (*check, "--plot", folder)]
            (alone, _), (with_report, memory), (with_plot, _) = run_in_turn(commands, repeats=5)
            with zipfile.ZipFile(report) as book:
                formulas = sum(
                    len(re.findall(b"<f>", book.read(part))) for part in book.namelist() if "worksheets/" in part
                )
            show(f"`--report` adds, {name} ({formulas:,} formulas)", with_report - alone, "s", 1.5)
            show("… peak memory", memory, "MB")
            show(f"`--plot` adds, {name}", with_plot - alone, "s", 2)


if __name__ == "__main__":
    main()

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
        for name, limit in (("machiya", 1), ("minka", None)):
            check = (*GENKAI, "check", TEMPLATES_DIR / f"{name}.toml")
            (alone, _), (seconds, memory) = run_in_turn([check, (*check, "--report", report)])
            with zipfile.ZipFile(report) as book:
                formulas = sum(
                    len(re.findall(b"<f>", book.read(part))) for part in book.namelist() if "worksheets/" in part
                )
            show(f"`--report` adds, {name} ({formulas:,} formulas)", seconds - alone, "s", limit)
            show(f"`check --report`, {name}, peak memory", memory, "MB")
        for name in ("machiya", "minka", "townhouse", "farmhouse"):
            check = (*GENKAI, "check", TEMPLATES_DIR / f"{name}.toml")
            (alone, _), (seconds, _) = run_in_turn([check, (*check, "--plot", folder)], repeats=3)
            show(f"`--plot` adds, {name}", seconds - alone, "s", 2)


if __name__ == "__main__":
    main()

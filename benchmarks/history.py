"""The time history's speed and memory. Every run is made at three dampings."""

import tempfile
from pathlib import Path

import numpy as np
from measure import GENKAI, run, show

from genkai.common.resources import TEMPLATES_DIR

HISTORY = (*GENKAI, "history", TEMPLATES_DIR / "townhouse.toml")


def record(folder: Path, seconds: int) -> Path:
    """Too gentle to end in a collapse, at 200 Hz."""
    times, path = np.arange(200 * seconds) / 200, folder / f"{seconds}.csv"
    table = np.column_stack([times, np.sin(9 * times) * np.sin(np.pi * times / seconds) / 2])
    np.savetxt(path, table, "%.5f", ",", header="time_s,acceleration_m_s2", comments="")
    return path


def main() -> None:
    seconds, _ = run(HISTORY, repeats=3)
    show("`history`, the townhouse, 11 waves", seconds, "s", 3)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for flag, target in (("--plot", folder), ("--report", folder / "history.xlsx")):
            show(f"`{flag}` adds", run([*HISTORY, flag, target], repeats=2)[0] - seconds, "s", 3)
        seconds, megabytes = run([*HISTORY, "--waves", "200"], repeats=2)
        show("200 waves, which is 400 runs at each damping", seconds, "s", 6)
        show("… peak memory", megabytes, "MB", 300)
        for length in (60, 600):
            seconds, megabytes = run([*HISTORY, "--record", record(folder, length)], repeats=1)
            show(f"A CSV record of {length} s at 200 Hz", seconds, "s")
            show("… peak memory, with the file's text", megabytes, "MB")


if __name__ == "__main__":
    main()

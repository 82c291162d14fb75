"""Timing and memory for the benchmarks. Peak memory needs Linux or macOS."""

import math
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

GENKAI = (sys.executable, "-m", "genkai")


def run(command: Sequence[str | Path], repeats: int = 5, status: int = 0) -> tuple[float, float]:
    """The best wall time in seconds, and the peak memory in MB, of a whole process."""
    times, peaks = [], []
    for _ in range(repeats):
        seconds, code, peak = subprocess.check_output([sys.executable, __file__, *command], text=True).split()
        if int(code) != status:
            raise RuntimeError(f"{command} ended with status {code}")
        times.append(float(seconds))
        peaks.append(float(peak))
    return min(times), max(peaks)


def run_in_turn(commands: Sequence[Sequence[str | Path]], repeats: int = 9) -> list[tuple[float, float]]:
    """As ``run``, for commands to be compared: they take turns, so that a slow spell of the machine hits them alike."""
    rounds = [[run(command, 1) for command in commands] for _ in range(repeats)]
    return [(min(seconds for seconds, _ in runs), max(peak for _, peak in runs)) for runs in zip(*rounds, strict=True)]


def best_time(function: Callable[[], object], repeats: int = 5) -> float:
    """The best time in seconds of a call in this process."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def show(what: str, value: float, unit: str, limit: float | None = None) -> None:
    """One row of the table in docs/performance.md."""
    if math.isnan(value):
        print(f"| {what} | not measured on this system | |", flush=True)
        return
    target = "" if limit is None else f"≤ {limit:g} {unit}" + ("" if value <= limit else " **missed**")
    print(f"| {what} | {value:.3g} {unit} | {target} |", flush=True)


def _run_once(command: list[str]) -> None:
    """In a process of its own, since the system tells only the greatest peak of all a process's children."""
    start = time.perf_counter()
    code = subprocess.call(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    seconds, peak = time.perf_counter() - start, math.nan
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(seconds, code, peak)


if __name__ == "__main__":
    _run_once(sys.argv[1:])

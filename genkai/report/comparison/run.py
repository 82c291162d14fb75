"""Several houses side by side. One bad file does not stop the rest."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from genkai.common.errors import InputError, Problem
from genkai.common.findings import Verdict
from genkai.common.text import Lang
from genkai.design.tables import Tables, load_tables
from genkai.diagnosis.response import LEVELS
from genkai.diagnosis.run import check, load_for_check
from genkai.diagnosis.storeys import DIRECTIONS

CASES = tuple((direction, level) for direction in DIRECTIONS for level in LEVELS)
_WORTH_PROCESSES = 100  # houses; for fewer, starting the processes costs more than it saves


@dataclass(frozen=True)
class Outcome:
    """The little that is kept of one house. With problems, it has no verdict."""

    file: str
    name: str = ""
    verdict: Verdict | None = None
    margin: float | None = None
    margins: dict[tuple[str, str], float] = field(default_factory=dict)
    drifts: dict[tuple[str, str], tuple[float, ...] | None] = field(default_factory=dict)
    failures: tuple[str, ...] = ()
    open_warnings: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()

    def to_dict(self, lang: Lang) -> dict[str, Any]:
        directions: dict[str, dict[str, Any]] = {}
        for (direction, level), margin in self.margins.items():
            directions.setdefault(direction, {})[level] = {"margin": margin, "drifts": self.drifts[direction, level]}
        return {
            "file": self.file,
            "name": self.name,
            "verdict": self.verdict,
            "margin": self.margin,
            "directions": directions,
            "failures": self.failures,
            "open_warnings": self.open_warnings,
            "errors": [item.text(lang) for item in self.problems],
        }


class Comparison(list[Outcome]):
    def to_dict(self, lang: Lang) -> dict[str, Any]:
        return {"format": 1, "houses": [house.to_dict(lang) for house in self]}


def outcomes(paths: Sequence[Path], tables_folder: Path | None) -> Iterator[Outcome]:
    """In the order given. Raises InputError only for the tables, which all houses share."""
    tables = load_tables(tables_folder)
    workers = min(os.cpu_count() or 1, 4)
    if len(paths) < _WORTH_PROCESSES or workers == 1:
        yield from (_outcome(path, tables) for path in paths)
        return
    import signal
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Ctrl-C is left to this process, and "spawn" is what Windows has.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    try:
        chunks = [paths[start : start + 25] for start in range(0, len(paths), 25)]
        for chunk in pool.map(partial(_outcomes, tables_folder=tables_folder), chunks):
            yield from chunk
    finally:
        pool.shutdown(cancel_futures=True)


def _outcomes(paths: Sequence[Path], tables_folder: Path | None) -> list[Outcome]:
    return list(outcomes(paths, tables_folder))


def _outcome(path: Path, tables: Tables) -> Outcome:
    try:
        result = check(load_for_check(path, tables), tables)
    except InputError as error:
        return Outcome(str(path), problems=error.problems)
    levels = {(direction, level): getattr(result.directions[direction], level) for direction, level in CASES}
    return Outcome(
        str(path),
        result.house.name,
        result.verdict,
        result.margin,
        {case: level.margin for case, level in levels.items()},
        {case: level.response and level.response.drifts for case, level in levels.items()},
        tuple(dict.fromkeys(item.code for item in result.findings if item.severity == "failure")),
        tuple(dict.fromkeys(item.code for item in result.findings if item.is_open)),
    )

"""Several houses side by side. One bad file does not stop the rest."""

import gc
import os
import signal
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from genkai.common.errors import InputError, Problem
from genkai.common.findings import Verdict
from genkai.common.text import Lang
from genkai.design.tables import Tables, load_tables
from genkai.diagnosis.inputs import Prepared, prepare
from genkai.diagnosis.response import LEVELS
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import diagnose_all, load_for_check
from genkai.diagnosis.storeys import DIRECTIONS

CASES = tuple((direction, level) for direction in DIRECTIONS for level in LEVELS)
_CHUNK = 20  # houses that are solved together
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
    load_tables(tables_folder)
    workers = min(os.cpu_count() or 1, 4)
    chunks = [paths[start : start + _CHUNK] for start in range(0, len(paths), _CHUNK)]
    if len(paths) < _WORTH_PROCESSES or workers == 1:
        yield from (outcome for chunk in chunks for outcome in _outcomes(chunk, tables_folder))
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker)  # "spawn" is what Windows has
    try:
        for chunk in pool.map(partial(_outcomes, tables_folder=tables_folder), chunks):
            yield from chunk
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is left to the main process
    gc.freeze()
    gc.set_threshold(100_000)  # a chunk's houses are all alive at once, and sweeping them frees nothing


def _outcomes(paths: Sequence[Path], tables_folder: Path | None) -> list[Outcome]:
    tables = load_tables(tables_folder)
    houses = [_prepared(path, tables) for path in paths]
    results = diagnose_all([house for house in houses if isinstance(house, Prepared)])
    return [
        house if isinstance(house, Outcome) else _outcome(path, next(results))
        for path, house in zip(paths, houses, strict=True)
    ]


def _prepared(path: Path, tables: Tables) -> Prepared | Outcome:
    try:
        return prepare(load_for_check(path, tables), tables)
    except InputError as error:
        return Outcome(str(path), problems=error.problems)


def _outcome(path: Path, result: Diagnosis) -> Outcome:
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

"""The time history itself."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np

from genkai.common.errors import InputError, Location, Problem, problem, refusal
from genkai.common.findings import SEVERITIES, Finding
from genkai.design.tables import Tables, as_tables
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check
from genkai.house.model import House
from genkai.studies.history import DEFAULT_SEED, DEFAULT_WAVES, MAX_RECORDS, MAX_SEED, MAX_WAVES, PROGRESS_TOTAL
from genkai.studies.history.motion import Motion
from genkai.studies.history.records import finding, read_record
from genkai.studies.history.result import History, Run, Runs
from genkai.studies.history.review import record_findings, result_findings
from genkai.studies.history.settings import Settings, resolve_settings
from genkai.studies.history.stepping import Shaking, peak_drifts, stick_of
from genkai.studies.history.waves import ROUNDS, fit, is_accepted, matched_waves, target

_SHORTEST_STEP_S = 0.005 / 64
_LEAST_PGV_CM_S = 1e-6


def run_history(
    house: House,
    tables: Tables | str | Path | None = None,
    waves: int | None = None,
    seed: int = DEFAULT_SEED,
    records: Iterable[str | Path] | str | Path = (),
    scale: float | None = None,
    pgv_cm_s: float | None = None,
    *,
    progress: Callable[[int], None] | None = None,
) -> History:
    """The house's peak drifts under matched waves and the files in ``records``. Raises InputError.

    ``waves`` is 11 by default, or none where there are records. ``progress`` is called several times a second with
    the percentage done. Whatever it raises ends the run, and is raised here.
    """
    paths = [Path(path) for path in ([records] if isinstance(records, str | Path) else records)]
    if problems := argument_problems(waves, seed, len(paths), scale, pgv_cm_s):
        raise InputError(problems)
    tell = progress or (lambda _: None)
    tell(0)
    base = check(house, as_tables(tables))
    settings = resolve_settings(base.tables)
    recorded, findings = _read(paths, settings, pgv_cm_s)
    count = int(waves) if waves is not None else 0 if paths else DEFAULT_WAVES
    share = PROGRESS_TOTAL * count / (1.5 * count + 50)  # about what matching takes of the whole time
    motions, ratios, factor = [], [], float(scale or 1)
    for wave, ratio in matched_waves(base.spectrum, count, int(seed), settings):
        if not is_accepted(ratio, settings):
            least, mean, cov = fit(ratio)
            findings.append(
                finding("wave_misfit", "warning", wave.name, rounds=ROUNDS, least=least, mean=mean, cov=cov)
            )
        motions.append(replace(wave, scale=factor))
        ratios.append(ratio * factor)
        tell(int(share * len(motions) / count))
    for record in recorded:
        motions.append(replace(record, scale=float(pgv_cm_s) / record.pgv_cm_s if pgv_cm_s else factor))
        ratios.append(motions[-1].spectrum() / target(base.spectrum))
        tell(int(share))
    by_damping = shake(base, motions, settings, lambda done: tell(int(share + (PROGRESS_TOTAL - share) * done)))
    tell(PROGRESS_TOTAL)
    result = History(base, settings, int(seed), tuple(motions), np.array(ratios), by_damping, ())
    findings = [*result_findings(result), *findings, *house.origin.notes, *base.tables.notes]
    return replace(result, findings=tuple(sorted(findings, key=lambda item: SEVERITIES.index(item.severity))))


def shake(
    base: Diagnosis, motions: Sequence[Motion], settings: Settings, progress: Callable[[float], None] | None = None
) -> dict[float, dict[str, Runs]]:
    """Every motion in both directions, at each damping."""
    sticks = {name: stick_of(base, name, settings.friction_share) for name in base.directions}
    shakings = []
    for damping in settings.dampings:
        for name, stick in sticks.items():
            steps = {step: stick.step_s(damping, step) for step in {motion.step_s for motion in motions}}
            if min(steps.values()) < _SHORTEST_STEP_S:
                raise refusal(Location(base.house.origin.file), "history.too_stiff", direction=name)
            shakings += [Shaking(stick, motion, damping, steps[motion.step_s]) for motion in motions]
    runs = map(Run, shakings, map(tuple, peak_drifts(shakings, settings.slip_ratio, progress).tolist()))
    return {zeta: {name: Runs(tuple(islice(runs, len(motions)))) for name in sticks} for zeta in settings.dampings}


def argument_problems(waves: Any, seed: Any, records: int, scale: Any, pgv: Any, prefix: str = "") -> list[Problem]:
    pgv_key = "pgv" if prefix else "pgv_cm_s"
    ranges: dict[str, tuple[Any, type, float, float]] = {
        "waves": (DEFAULT_WAVES if waves is None else waves, Integral, 0 if records else 1, MAX_WAVES),
        "seed": (seed, Integral, 0, MAX_SEED),
        "scale": (1 if scale is None else scale, Real, 0.001, 100),
        pgv_key: (1 if pgv is None else pgv, Real, 1, 500),
    }
    problems = [
        problem(
            Location(key=prefix + key),
            "history.bad_count" if kind is Integral else "history.bad_number",
            value=str(value),
            low=low,
            high=high,
        )
        for key, (value, kind, low, high) in ranges.items()
        if isinstance(value, bool) or not isinstance(value, kind) or not low <= value <= high  # type: ignore[operator]
    ]
    if pgv is not None and (scale is not None or not records):
        problems.append(problem(Location(key=prefix + pgv_key), "history.both" if records else "history.pgv_alone"))
    if records > MAX_RECORDS:
        problems.append(problem(Location(), "history.too_many_records", limit=MAX_RECORDS))
    return problems


def _read(paths: Sequence[Path], settings: Settings, pgv_cm_s: float | None) -> tuple[list[Motion], list[Finding]]:
    """The problems of all the files are told at once."""
    records: list[Motion] = []
    findings: list[Finding] = []
    problems: list[Problem] = []
    for path in paths:
        try:
            motions, found = read_record(path)
        except InputError as error:
            problems += error.problems
            continue
        if pgv_cm_s and min(motion.pgv_cm_s for motion in motions) < _LEAST_PGV_CM_S:
            problems.append(problem(Location(str(path)), "history.no_velocity"))
        records += motions
        findings += found
    if problems:
        raise InputError(problems)
    return records, [*findings, *record_findings(records, settings)]

"""The sensitivity study itself."""

from collections.abc import Iterator, Sequence
from numbers import Integral
from pathlib import Path

from genkai.common.errors import InputError, Location, Problem, problem
from genkai.common.findings import Finding
from genkai.design.tables import Tables, as_tables
from genkai.diagnosis.run import check
from genkai.house.model import House
from genkai.studies.sensitivity import DEFAULT_SAMPLES, DEFAULT_SEED, MAX_SAMPLES, MAX_SEED
from genkai.studies.sensitivity.assumptions import resolve_assumptions
from genkai.studies.sensitivity.cases import Case, finding, named_cases
from genkai.studies.sensitivity.result import Sensitivity
from genkai.studies.sensitivity.sampling import Progress, Sampling, sample

_IN_THE_MARGIN = ("damage_limit_exceeded", "safety_limit_exceeded", "column_breaks", "no_strength", "no_stiffness")


def assess_sensitivity(
    house: House,
    tables: Tables | str | Path | None = None,
    samples: int = DEFAULT_SAMPLES,
    seed: int = DEFAULT_SEED,
    *,
    progress: Progress | None = None,
) -> Sensitivity:
    """Whether the verdict survives what the survey could not know. Raises InputError.

    ``progress`` is called with the number of samples done. Ctrl-C during the sampling is not raised: the result then
    holds the samples so far, and is marked ``interrupted``.
    """
    if problems := argument_problems(samples, seed):
        raise InputError(problems)
    base = check(house, as_tables(tables))
    assumptions = resolve_assumptions(house, base.tables)
    cases = named_cases(house, base, assumptions)
    sampling = sample(base, assumptions, int(samples), int(seed), progress)
    findings = (
        *_findings(sampling, cases),
        *(item for case in cases for item in case.findings),
        *house.origin.notes,
        *base.tables.notes,
    )
    return Sensitivity(base, assumptions, cases, sampling, findings)


def argument_problems(samples: object, seed: object, prefix: str = "") -> list[Problem]:
    ranges = {"samples": (samples, 1, MAX_SAMPLES), "seed": (seed, 0, MAX_SEED)}
    return [
        problem(Location(key=prefix + key), "sensitivity.bad_argument", value=str(value), low=low, high=high)
        for key, (value, low, high) in ranges.items()
        if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high
    ]


def _findings(sampling: Sampling, cases: Sequence[Case]) -> Iterator[Finding]:
    base = sampling.base
    if sampling.interrupted:
        yield finding("sampling_interrupted", True, done=sampling.samples, requested=sampling.requested)
    beside = [item.code for item in base.findings if item.severity == "failure" and item.code not in _IN_THE_MARGIN]
    if sampling.passed and beside:
        yield finding("fails_as_entered", True, codes=list(dict.fromkeys(beside)))
    elif labels := [case.label for case in cases if case.applies and case.fails_beside_margin and not beside]:
        yield finding("fails_in_cases", True, cases=labels)
    if own := sum(item.get("frame_height_mm") is not None for item in base.house.elements):
        yield finding("frame_heights_kept", count=own)

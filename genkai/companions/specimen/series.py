"""From the specimens of one series to its design value (短期基準耐力)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist, fmean, stdev

from genkai.common.findings import Finding
from genkai.companions.specimen.characteristics import Specimen, Values
from genkai.companions.specimen.procedure import WITHDRAWAL, Procedure, Rules, finding


@dataclass(frozen=True)
class Criterion:
    """One criterion over the series. ``lower`` is the mean times the scatter factor (ばらつき係数), 1 − CV·k."""

    criterion: str
    mean: float | None = None
    deviation: float | None = None
    variation: float | None = None
    scatter_factor: float | None = None
    lower: float | None = None


@dataclass(frozen=True)
class Series:
    content: float
    k: float | None
    criteria: tuple[Criterion, ...]
    governing: str | None = None
    base: float | None = None


def tolerance_factor(count: int, content: float, confidence: float) -> float:
    """k of the one-sided tolerance limit, from the non-central t distribution."""
    from scipy.special import nctdtrit

    root = math.sqrt(count)
    return float(nctdtrit(count - 1, NormalDist().inv_cdf(content) * root, confidence)) / root


def criterion_value(values: Values, criterion: str, rules: Rules) -> float | None:
    return {
        "yield": values.yield_load,
        "ductile": values.ductile,
        "peak": values.rated_peak / rules.peak_safety_factor,
        "spec": values.at_spec,
    }[criterion]


def evaluate_series(specimens: Sequence[Specimen], procedure: Procedure, rules: Rules) -> tuple[Series, list[Finding]]:
    content = rules.withdrawal_content if procedure is WITHDRAWAL else rules.racking_content
    count, symbol = len(specimens), procedure.base_symbol
    k = tolerance_factor(count, content, rules.confidence) if count >= rules.fewest_specimens else None
    columns = {name: [criterion_value(item.values, name, rules) for item in specimens] for name in procedure.criteria}
    criteria = tuple(_summarise(name, column, k) for name, column in columns.items())
    undecided = Series(content, k, criteria)
    if k is None:
        needed = math.ceil(rules.fewest_specimens)
        return undecided, [finding("too_few_specimens", "note", count=count, needed=needed, symbol=symbol)]
    found = []
    widest = max(item.variation or 0 for item in criteria)
    if widest > rules.wide_scatter:
        found.append(finding("wide_scatter", "warning", variation=widest))
    if lacking := [item.name for item, *row in zip(specimens, *columns.values(), strict=True) if None in row]:
        return undecided, [*found, finding("criterion_missing", "warning", names=lacking, symbol=symbol)]
    base, governing = min((item.lower or 0.0, item.criterion) for item in criteria)
    if base <= 0:
        return undecided, [*found, finding("scatter_leaves_nothing", "warning", symbol=symbol)]
    return Series(content, k, criteria, governing, base), found


def _summarise(name: str, column: list[float | None], k: float | None) -> Criterion:
    known = [value for value in column if value is not None]
    if len(known) < len(column):
        return Criterion(name)
    mean = fmean(known)
    if k is None:
        return Criterion(name, mean)
    deviation = stdev(known)
    variation = deviation / mean if mean else 0.0
    return Criterion(name, mean, deviation, variation, 1 - variation * k, mean * (1 - variation * k))

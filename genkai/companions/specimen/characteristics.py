"""The characteristic values (特性値) of one specimen."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from genkai.common.errors import Location, refusal
from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.common.units import Array
from genkai.companions.specimen.bilinear import (
    ThreeLines,
    misread_yields,
    plastic_load,
    structural_factor,
    three_lines,
    yield_point,
)
from genkai.companions.specimen.cycles import Loop, reversals
from genkai.companions.specimen.envelope import Envelope, Trace, failure_side, trace_envelope
from genkai.companions.specimen.procedure import WALL, Procedure, Rules, finding

_MOST_NOISE = 0.005
_DEVIATIONS = 4  # of Py under noise, on each side: a fitted shape hides some of its own error
_RIDE = 3  # standard deviations: how high an envelope rides on noise that was left in
_DENSE_POINTS = 500  # half of so many still trace the same envelope


@dataclass(frozen=True)
class Source:
    """Where a specimen's numbers came from."""

    file: str
    sha256: str
    reading: Message
    """The rows, columns and units that were taken."""


@dataclass(frozen=True, eq=False)
class Record:
    """A logger's rows, in the units of the procedure."""

    name: str
    source: Source
    drift: Array
    load: Array
    turns: list[int]
    loops: tuple[Loop, ...]


@dataclass(frozen=True)
class Values:
    """In the units of the procedure. None where the construction has no answer, or a table gave none."""

    peak: float
    rated_peak: float
    """The peak that the other values rest on: for a wall, the highest load up to 1/15."""
    peak_drift: float | None = None
    at_spec: float | None = None
    yield_load: float | None = None
    yield_range: tuple[float, float] | None = None
    """The least and greatest Py that slightly different readings of the record give, or that its noise may hide."""
    yield_drift: float | None = None
    stiffness: float | None = None
    ultimate_load: float | None = None
    ultimate_drift: float | None = None
    ductility: float | None = None
    ds: float | None = None
    ductile: float | None = None
    """0.2·Pu/Ds."""


@dataclass(frozen=True, eq=False)
class Construction:
    """How a record's values were found."""

    record: Record
    sign: int
    envelope: Envelope
    lines: ThreeLines
    area: float
    is_knee: bool

    @property
    def side(self) -> str:
        return "positive" if self.sign > 0 else "negative"


@dataclass(frozen=True, eq=False)
class Specimen:
    """Its values are also attributes under their JSON keys, such as ``pmax_kn``."""

    name: str
    source: Source
    procedure: Procedure
    values: Values
    construction: Construction | None = None

    def __getattr__(self, key: str) -> Any:
        if not key.startswith("_") and key in (named := self.procedure.named(vars(self.values))):
            return named[key]
        raise AttributeError(key)


def characterise(
    record: Record, procedure: Procedure, side: int | None, spec_drift: float | None, rules: Rules
) -> tuple[Specimen, list[Finding]]:
    name, found = record.name, []
    sign, is_even = (side, False) if side else failure_side(record.drift, rules.new_amplitude)
    if is_even:
        other = float((-sign * record.load).max())
        taken = Message("specimen.side_positive" if sign > 0 else "specimen.side_negative")
        found.append(finding("even_sides", "note", name, side=taken, other=other, unit=procedure.load_unit))
    drift, load = sign * record.drift, sign * record.load
    trace = trace_envelope(drift, load, record.turns, rules.new_amplitude)
    envelope, limit = trace.envelope, _limit(procedure, rules)
    rated = _rated(envelope, procedure, rules)
    if rated.peak <= 0:
        raise refusal(Location(record.source.file), "specimen.no_load_within", limit=limit)
    share = trace.noise / envelope.peak
    if trace.doubts:
        peaks = {"peak": envelope.peak, "highest": float(load.max()), "unit": procedure.load_unit}
        found.append(finding("noisy_load", "warning" if share > _MOST_NOISE else "note", name, share=share, **peaks))
    if rated.peak < envelope.peak:
        found.append(finding("peak_beyond_limit", "note", name, limit=limit, rated=rated.peak, peak=envelope.peak))
    ultimate = _ultimate_drift(rated, procedure, rules)
    if ultimate == envelope.end and not envelope.reaches(limit):
        found.append(finding("ends_early", "warning", name, ratio=rules.ultimate_ratio))
    found += _drop(name, rated, procedure, rules)
    found += _bridged_dip(name, envelope, trace.first_loading.up_to(ultimate), procedure, rules)

    values = Values(envelope.peak, rated.peak, envelope.peak_drift, ultimate_drift=ultimate)
    if spec_drift is not None and envelope.reaches(spec_drift):
        values = replace(values, at_spec=envelope.load_at(spec_drift))
    elif spec_drift is not None:
        found.append(finding("short_of_spec", "warning", name, drift=spec_drift))
    lines, area = three_lines(rated, rules), envelope.up_to(ultimate).area
    point, ratio = yield_point(rated, lines, ultimate, rules), lines.second.slope / lines.first.slope
    if point is None:
        found.append(finding("no_yield_point", "warning", name, ratio=ratio, p=procedure.symbol))
    else:
        py = point.load
        others, spread = misread_yields(rated, ultimate, rules.reading_error, rules), 0.0
        if trace.noise:
            hidden, spread = _hidden_yields(py, trace, procedure, rules)
            others += hidden
        if not trace.doubts and len(trace.first_loading.drifts) < _DENSE_POINTS:
            others += _yields_of_halves(drift, load, procedure, rules)
        low, high = min([py, *others]), max([py, *others])
        told = {"p": procedure.symbol, "value": py, "unit": procedure.load_unit, "ratio": ratio}
        if point.is_knee:
            found.append(finding("yield_at_knee", "warning", name, **told))
        is_noisy = spread > rules.noisy_yield * py
        if is_noisy or max(py - low, high - py) > rules.unsteady_yield * py:
            error = share if is_noisy else rules.reading_error
            cause = Message("specimen.by_noise" if is_noisy else "specimen.by_misreading", {"error": error})
            found.append(finding("unsteady_yield", "warning", name, low=low, high=high, cause=cause, **told))
        stiffness = py / rated.rises_to(py)
        values = replace(
            values, yield_load=py, yield_range=(low, high), yield_drift=py / stiffness, stiffness=stiffness
        )
        if (pu := plastic_load(stiffness, ultimate, area)) is None:
            found.append(finding("no_equal_area", "warning", name, p=procedure.symbol))
        else:
            ductility = ultimate * stiffness / pu
            ds = structural_factor(ductility)
            values = replace(
                values, ultimate_load=pu, ductility=ductility, ds=ds, ductile=rules.ductile_factor * pu / ds
            )
    made = Construction(record, sign, envelope, lines, area, is_knee=point is not None and point.is_knee)
    return Specimen(name, record.source, procedure, values, made), found


def _limit(procedure: Procedure, rules: Rules) -> float:
    return 1 / rules.ultimate_drift_inverse if procedure.has_angle else np.inf


def _rated(envelope: Envelope, procedure: Procedure, rules: Rules) -> Envelope:
    return envelope.up_to(_limit(procedure, rules)) if procedure is WALL else envelope


def _ultimate_drift(rated: Envelope, procedure: Procedure, rules: Rules) -> float:
    return min(rated.falls_to(rules.ultimate_ratio * rated.peak) or rated.end, _limit(procedure, rules))


def _yields(envelopes: Iterable[Envelope], procedure: Procedure, rules: Rules) -> list[float]:
    """Of those that have one."""
    rated = (one for one in (_rated(envelope, procedure, rules) for envelope in envelopes) if one.peak > 0)
    points = (yield_point(one, three_lines(one, rules), _ultimate_drift(one, procedure, rules), rules) for one in rated)
    return [point.load for point in points if point]


def _yields_of_halves(drift: Array, load: Array, procedure: Procedure, rules: Rules) -> list[float]:
    """Of the odd rows, and of the even ones."""
    halves = [(drift[start::2], load[start::2]) for start in (0, 1) if drift[start::2].max() > 0]
    traces = (trace_envelope(*half, reversals(half[0]), rules.new_amplitude) for half in halves)
    return _yields((trace.envelope for trace in traces), procedure, rules)


def _hidden_yields(py: float, trace: Trace, procedure: Procedure, rules: Rules) -> tuple[list[float], float]:
    """What Py may be without the noise, and how far from ``py`` that is."""
    rated = _rated(trace.envelope, procedure, rules)
    if trace.doubts:
        loads = _yields(trace.envelope.others(trace.doubts), procedure, rules) or [py]
        spread = _DEVIATIONS * float(np.sqrt(np.mean((np.array(loads) - py) ** 2)))
        return [*loads, max(py - spread, 0), min(py + spread, rated.peak + trace.noise)], spread
    error = _RIDE * trace.noise
    loads = misread_yields(rated, _ultimate_drift(rated, procedure, rules), error / rated.peak, rules)
    loads += [py - error, py + error]
    return loads, max(abs(load - py) for load in loads)


def _drop(name: str, rated: Envelope, procedure: Procedure, rules: Rules) -> list[Finding]:
    """The deepest before the peak. It does not end the test, though something broke."""
    loads = rated.loads[: rated.loads.argmax() + 1]
    low = int((np.maximum.accumulate(loads) - loads).argmax())
    top = int(loads[: low + 1].argmax())
    if loads[top] - loads[low] <= rules.warned_drop * rated.peak:
        return []
    at = Message(f"specimen.in_{procedure.drift_unit}", {"value": float(rated.drifts[top])})
    fall = {"before": float(loads[top]), "after": float(loads[low]), "unit": procedure.load_unit}
    return [finding("load_drop", "warning", name, at=at, **fall)]


def _bridged_dip(name: str, envelope: Envelope, first: Envelope, procedure: Procedure, rules: Rules) -> list[Finding]:
    """The envelope passes over the dips between cycles. A deep one may be a failure."""
    above = np.interp(first.drifts, envelope.drifts, envelope.loads)
    worst = int((above - first.loads).argmax())
    if above[worst] - first.loads[worst] <= rules.bridged_dip * envelope.peak:
        return []
    at = Message(f"specimen.in_{procedure.drift_unit}", {"value": float(first.drifts[worst])})
    return [finding("bridged_dip", "warning", name, at=at, share=float(first.loads[worst] / above[worst]))]

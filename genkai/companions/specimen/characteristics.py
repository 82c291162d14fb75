"""The characteristic values (特性値) of one specimen."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from genkai.common.errors import Location, refusal
from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.common.units import Array
from genkai.companions.specimen.bilinear import ThreeLines, plastic_load, structural_factor, three_lines, yield_load
from genkai.companions.specimen.cycles import Loop
from genkai.companions.specimen.envelope import Envelope, failure_side, trace_envelope
from genkai.companions.specimen.procedure import WALL, Procedure, Rules, finding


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
    envelope, first_loading = trace_envelope(sign * record.drift, sign * record.load, record.turns, rules.new_amplitude)

    limit = 1 / rules.ultimate_drift_inverse if procedure.has_angle else np.inf
    rated = envelope.up_to(limit) if procedure is WALL else envelope
    if rated.peak <= 0:
        raise refusal(Location(record.source.file), "specimen.no_load_within", limit=limit)
    if rated.peak < envelope.peak:
        found.append(finding("peak_beyond_limit", "note", name, limit=limit, rated=rated.peak, peak=envelope.peak))
    fall = rated.falls_to(rules.ultimate_ratio * rated.peak)
    ultimate = min(envelope.end if fall is None else fall, limit)
    if fall is None and not envelope.reaches(limit):
        found.append(finding("ends_early", "warning", name, ratio=rules.ultimate_ratio))
    found += _bridged_dip(name, envelope, first_loading.up_to(ultimate), procedure, rules)

    values = Values(envelope.peak, rated.peak, envelope.peak_drift, ultimate_drift=ultimate)
    if spec_drift is not None and envelope.reaches(spec_drift):
        values = replace(values, at_spec=envelope.load_at(spec_drift))
    elif spec_drift is not None:
        found.append(finding("short_of_spec", "warning", name, drift=spec_drift))
    lines, area = three_lines(rated, rules), envelope.up_to(ultimate).area
    if (py := yield_load(lines, rated.peak, rules)) is None or rated.rises_to(py) >= ultimate:
        ratio = lines.second.slope / lines.first.slope
        found.append(finding("no_yield_point", "warning", name, ratio=ratio, p=procedure.symbol))
    else:
        stiffness = py / rated.rises_to(py)
        values = replace(values, yield_load=py, yield_drift=py / stiffness, stiffness=stiffness)
        if (pu := plastic_load(stiffness, ultimate, area)) is None:
            found.append(finding("no_equal_area", "warning", name, p=procedure.symbol))
        else:
            ductility = ultimate * stiffness / pu
            ds = structural_factor(ductility)
            values = replace(
                values, ultimate_load=pu, ductility=ductility, ds=ds, ductile=rules.ductile_factor * pu / ds
            )
    return Specimen(name, record.source, procedure, values, Construction(record, sign, envelope, lines, area)), found


def _bridged_dip(name: str, envelope: Envelope, first: Envelope, procedure: Procedure, rules: Rules) -> list[Finding]:
    """The envelope passes over the dips between cycles. A deep one may be a failure."""
    above = np.interp(first.drifts, envelope.drifts, envelope.loads)
    worst = int((above - first.loads).argmax())
    if above[worst] - first.loads[worst] <= rules.bridged_dip * envelope.peak:
        return []
    at = Message(f"specimen.in_{procedure.drift_unit}", {"value": float(first.drifts[worst])})
    return [finding("bridged_dip", "warning", name, at=at, share=float(first.loads[worst] / above[worst]))]

"""Elements that have lost much of their strength by the drift that the house reaches."""

from collections.abc import Iterator

from genkai.common.findings import Finding
from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.storeys import StoreyCurve, value_at


def strength_lost(shear_kn: Array, drift: float) -> float:
    """The share of its peak so far that a curve has lost at a drift."""
    peak = float(shear_kn[drift >= DRIFTS].max(initial=0))
    return max(0, 1 - value_at(shear_kn, drift) / peak) if peak else 0.0


def brittle_findings(curve: StoreyCurve, drift: float, allowed_loss: float) -> Iterator[Finding]:
    """Also for a curve that has ended, and that the line to the next standard drift still counts."""
    losses: dict[object, float] = {}
    where = {"storey": curve.level, "direction": curve.direction, "drift": drift}
    for item in (item for item in curve.elements if item.counts):
        unit, name = item.unit, item.element.id
        if (key := id(unit.shear_kn)) not in losses:
            losses[key] = strength_lost(unit.shear_kn, drift)
        if losses[key] > allowed_loss:
            yield Finding("brittle_element", "warning", where | {"lost": losses[key]}, name, size=losses[key])
        if unit.points and drift > (last := unit.points.drifts[-1]) * (1 + 1e-9) and value_at(unit.shear_kn, drift) > 0:
            yield Finding("curve_past_last_point", "warning", where | {"last": last}, name, size=drift / last)

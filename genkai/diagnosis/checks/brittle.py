"""Elements that have lost much of their strength by the drift that the house reaches."""

from collections.abc import Iterator

from genkai.common.findings import Finding
from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import value_at


def strength_lost(shear_kn: Array, drift: float) -> float:
    """The share of its peak so far that a curve has lost at a drift."""
    peak = float(shear_kn[drift >= DRIFTS].max(initial=0))
    return max(0, 1 - value_at(shear_kn, drift) / peak) if peak else 0.0


def brittle_findings(curve: ElementCurve, drift: float, allowed_loss: float) -> Iterator[Finding]:
    if (lost := strength_lost(curve.shear_kn, drift)) > allowed_loss:
        element = curve.element
        values = {"storey": element.storey, "direction": element.direction, "lost": lost, "drift": drift}
        yield Finding("brittle_element", "warning", values, element.id)

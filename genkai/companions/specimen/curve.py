"""A series' restoring force (復元力特性) at the standard drifts."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, stdev

from genkai.common.units import STANDARD_DRIFTS
from genkai.companions.specimen.envelope import Envelope


@dataclass(frozen=True)
class SeriesCurve:
    """``loads`` (a row for each drift), ``means`` and ``lowers`` are in the units of the procedure."""

    basis: str
    drifts: tuple[float, ...]
    loads: tuple[tuple[float, ...], ...]
    means: tuple[float, ...]
    lowers: tuple[float, ...] | None
    shears_kn: tuple[float, ...] | None
    """For the house, after α. None for a joint with no frame height."""
    estimated: bool


def series_curve(
    envelopes: Sequence[Envelope], k: float | None, basis: str, to_shear: float | None, *, estimated: bool
) -> SeriesCurve | None:
    """It ends at the last standard drift that every specimen reached: nothing is extrapolated."""
    drifts = tuple(drift for drift in STANDARD_DRIFTS if all(item.reaches(drift) for item in envelopes))
    if not drifts:
        return None
    loads = tuple(tuple(item.load_at(drift) for item in envelopes) for drift in drifts)
    means = tuple(map(fmean, loads))
    lowers = None if k is None else tuple(max(0.0, fmean(row) - k * stdev(row)) for row in loads)
    chosen = lowers if basis == "lower" and lowers else means
    shears = None if to_shear is None else tuple(to_shear * load for load in chosen)
    return SeriesCurve(basis, drifts, loads, means, lowers, shears, estimated)

"""Intermediate values that the checks and the report read, whichever type gave them."""

from collections.abc import Sequence
from dataclasses import dataclass

from genkai.common.units import Array
from genkai.design.table import TableRow
from genkai.house.curves import Curve


@dataclass(frozen=True, eq=False)
class SmallWallWorking:
    """At each of the table's drifts, before the points are moved to the standard ones."""

    ratio: float
    ratio_row: TableRow | None
    """None where the user's own row for this length takes the ratio's place."""
    timber: TableRow
    clear_height_mm: float
    """h1, the free length of the columns."""
    inertia_mm4: float
    wall_shear_kn: Array
    """Qw, capped."""
    shear_kn: Array
    """Q."""
    wall_deflection_mm: Array
    """δw."""
    column_deflection_mm: Array
    """δc."""
    drifts: Array
    """δ/H, held at the largest reached so far."""
    free_shear_kn: Array
    """Qw without the cap, which the columns must bear."""
    alone_kn: Array
    """Q at the standard drifts, before ``scale``."""
    solid_kn: Array
    """The same bay as a mud wall, at the standard drifts."""
    solid_row: TableRow | None
    scale: float = 1.0
    """Brings its bay's peak down to the mud wall's. It is zero for a wall too short to count."""


def bay_peaks_kn(bay: Sequence[SmallWallWorking]) -> tuple[float, float]:
    """Of a bay's small walls together, and of the same bay filled with mud."""
    together = sum((one.alone_kn for one in bay[1:]), bay[0].alone_kn)
    return max(together.tolist()), min(max(one.solid_kn.tolist()) for one in bay)


@dataclass(frozen=True)
class CurveWorking:
    drifts: tuple[float, ...]
    shears_kn: tuple[float, ...]
    curve: Curve | None = None
    """The house's own curve; None for a unit frame."""
    scale: float = 1.0
    length_mm: float | None = None
    faces: int | None = None
    is_wall: bool = True
    """False for a unit frame that is part of the joints. The house's own curves are taken as walls."""

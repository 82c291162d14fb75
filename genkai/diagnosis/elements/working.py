"""Intermediate values that the checks and the report read, whichever type gave them."""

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
    """Qw."""
    shear_kn: Array
    """Q."""
    wall_deflection_mm: Array
    """δw."""
    column_deflection_mm: Array
    """δc."""
    drifts: Array
    """δ/H, held at the largest reached so far."""


@dataclass(frozen=True)
class CurveWorking:
    drifts: tuple[float, ...]
    shears_kn: tuple[float, ...]
    curve: Curve | None = None
    """The house's own curve; None for a unit frame."""
    scale: float = 1.0
    length_mm: float | None = None
    faces: int | None = None

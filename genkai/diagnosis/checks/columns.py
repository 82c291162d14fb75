"""Columns under small walls, which can snap where the wall ends (柱の折損)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np

from genkai.common.findings import Finding
from genkai.diagnosis.elements import ElementCurve
from genkai.house.elements import SmallWall


@dataclass(frozen=True, eq=False)
class ColumnCheck:
    wall: SmallWall
    drift: float
    """The largest that its storey reached."""
    shear_kn: float
    """The largest Q of one wall up to that drift, before count and factor."""
    moment_knm: float
    area_mm2: float
    modulus_mm3: float
    """Both are net of mortises."""
    stress_n_mm2: float
    strength_n_mm2: float
    breaking_drift: float | None
    """None if the wall never gets strong enough to break it."""

    @property
    def stress_ratio(self) -> float:
        return self.stress_n_mm2 / self.strength_n_mm2

    @property
    def breaks(self) -> bool:
        return self.stress_ratio > 1

    def findings(self) -> Iterator[Finding]:
        if self.breaks:
            values = {
                "storey": self.wall.storey,
                "direction": self.wall.direction,
                "ratio": self.stress_ratio,
                "breaking": self.breaking_drift or 0.0,
                "drift": self.drift,
                "width": self.wall.column_width_mm,
            }
            yield Finding("column_breaks", "failure", values, self.wall.id)
        if self.wall.axial_kn is None:
            yield Finding("axial_unknown", "note", subject=self.wall.id)


def check_column(curve: ElementCurve, drift: float, section_factor: float) -> ColumnCheck | None:
    """N/A + M/Zs against Fb, with M = (Q/n)·h1. None for any element but a small wall that counts.

    Q is read from the wall's own points, since its peak may lie between two standard drifts.
    """
    wall, working = cast(SmallWall, curve.element), curve.unit.bending
    if working is None:
        return None
    drifts, shears = [0.0, *working.drifts.tolist()], [0.0, *working.shear_kn.tolist()]
    passed = [shear for at, shear in zip(drifts, shears, strict=True) if at <= drift]
    shear = max(*passed, float(np.interp(drift, drifts, shears)))
    lever_mm = working.clear_height_mm / wall.effective_columns
    area, modulus = section_factor * wall.column_width_mm**2, section_factor * wall.column_width_mm**3 / 6
    axial_stress, strength = (wall.axial_kn or 0) * 1000 / area, working.timber["fb_n_mm2"]
    stress = axial_stress + shear * 1000 * lever_mm / modulus

    breaking_shear = (strength - axial_stress) * modulus / lever_mm / 1000
    over = next((index for index, value in enumerate(shears) if value > breaking_shear), None)
    breaking = None if over is None else 0.0
    if over:
        breaking = float(np.interp(breaking_shear, shears[over - 1 : over + 1], drifts[over - 1 : over + 1]))
    return ColumnCheck(wall, drift, shear, shear * lever_mm / 1000, area, modulus, stress, strength, breaking)

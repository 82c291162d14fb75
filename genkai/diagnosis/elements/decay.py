"""Which row of ``decay.csv`` lowers a decayed element (精密診断法1)."""

import math

from genkai.common.units import Array
from genkai.design.table import TableRow
from genkai.design.tables import Tables
from genkai.diagnosis.elements.working import CurveWorking
from genkai.house.elements import Element

COLUMN = "column"


def decay_row(element: Element, shear_kn: Array, points: CurveWorking | None, is_top: bool, tables: Tables) -> TableRow:
    """A full wall's goes by its peak per metre, and one of unknown length loses the most. The rest are the column's."""
    table = tables["decay"]
    if element.COUNTS != "walls" or element.BENDS_COLUMNS or (points and not points.is_wall):
        return table[COLUMN]
    length_mm = points.length_mm if points else element.get("length_mm")
    per_metre = round(float(shear_kn.max()) / length_mm * 1000, 9) if length_mm else math.inf
    rows = [row for row in table if row.id != COLUMN and row["top_storey"] == is_top]
    reached = [row for row in rows if row["from_kn_m"] <= per_metre]
    return max(reached, key=lambda row: row["from_kn_m"], default=rows[0])

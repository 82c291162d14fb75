"""Small walls (垂れ壁・腰壁), in series with the bending of their columns."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from genkai.common.files.schema import FlawedRecord, flaw
from genkai.common.findings import Finding
from genkai.common.units import DRIFTS
from genkai.design.table import TableRow
from genkai.diagnosis.elements.base import Setting, UnitCurve, length_p, refuse, row_values, too_short, unit_curve
from genkai.diagnosis.elements.mud import ROW_2P, length_notes, panel_shear, range_warnings, solid_wall
from genkai.diagnosis.elements.working import SmallWallWorking, bay_peaks_kn
from genkai.house.elements import SmallWall

_ROW_1P = "small_wall_1p"


@unit_curve.register
def small_wall(wall: SmallWall, setting: Setting) -> UnitCurve:
    """A bay with a window is never stronger than the same bay filled with mud."""
    unit = _alone(wall, setting)
    if (working := unit.bending) is None:
        return unit
    if short := too_short(wall, setting):
        return replace(unit, shear_kn=short.shear_kn, working=replace(working, scale=0.0), findings=short.findings)
    bay, partner = [working], setting.partners.get(wall.id)
    with suppress(FlawedRecord):  # the partner's own row is told of that
        if isinstance(partner, SmallWall) and partner.factor and (other := _alone(partner, setting).bending):
            bay.append(other)
    peak, solid = bay_peaks_kn(bay)
    longest = max(row["from_p"] for row in setting.tables["small_wall_ratios"])
    findings = (*length_notes(wall, setting, longest), *range_warnings(wall, setting))
    if peak <= solid:
        return replace(unit, findings=findings)
    scale = solid / peak
    note = Finding("small_wall_scaled", "note", {"peak": peak, "full": solid, "scale": scale}, wall.id)
    scaled = replace(working, scale=scale)
    return replace(unit, shear_kn=unit.shear_kn * scale, working=scaled, findings=(*findings, note))


def _alone(wall: SmallWall, setting: Setting) -> UnitCurve:
    """設計資料 式3.4–3.7, with Qw capped at the mud's shear strength over the bay's length."""
    tables, height = setting.tables, setting.frame_height_mm(wall)
    timber = tables["timber"].find(wall.species)
    refuse([tables["timber"].unknown(("species",), wall.species)] if timber is None else [])
    refuse([flaw("wall_height_mm", "house.wall_too_high", height=height)] if wall.wall_height_mm >= height else [])
    assert timber is not None
    # A stricter least length takes a wall's strength away, but must not hide what it does to its column.
    is_strip = length_p(wall.length_mm, setting) < tables["rules"].number("min_wall_length_p")
    if is_strip and (short := too_short(wall, setting)):
        return short
    row, ratio_row = _rows(wall, setting)
    ratio = ratio_row["ratio"] if ratio_row else 1.0

    h2, h1, width = wall.wall_height_mm, height - wall.wall_height_mm, wall.column_width_mm
    inertia = (wall.column_depth_mm or width) * width**3 / 12
    cap, solid = tables["walls"][ROW_2P], solid_wall(wall, setting)
    free_shear = row_values(row) * (ratio * wall.thickness_mm * h2 / 1e6)
    wall_shear = np.minimum(free_shear, row_values(cap) * (wall.length_mm * wall.thickness_mm / 1e6))
    if setting.settings.mud_model == "2019":
        wall_shear = np.minimum(wall_shear, panel_shear(wall.length_mm - width, h2, wall.thickness_mm, setting))
    shear = wall_shear * (h2 / height)
    wall_deflection = DRIFTS * height
    column_deflection = wall_shear * (h1**2 * h2 / (wall.effective_columns * 3 * timber["e_kn_mm2"] * inertia))
    drifts = np.maximum.accumulate((wall_deflection + column_deflection) / height)
    standard = np.interp(DRIFTS, [0, *drifts.tolist()], [0, *shear.tolist()])
    deflections = wall_deflection, column_deflection, drifts
    working = SmallWallWorking(
        ratio,
        ratio_row,
        timber,
        h1,
        inertia,
        wall_shear,
        shear,
        *deflections,
        free_shear,
        standard,
        solid.shear_kn,
        solid.row,
    )
    return UnitCurve(
        standard,
        row,
        working,
        is_estimated=row.is_estimated or ratio != 1,  # that one ratio holds at every drift is our estimate
        other_values=(*(ratio_row.values() if ratio_row else ()), timber.value("e_kn_mm2")),
        rules=solid.rules,
        other_rows=tuple(dict.fromkeys(filter(None, (cap, solid.row, *solid.other_rows)))),
    )


def _rows(wall: SmallWall, setting: Setting) -> tuple[TableRow, TableRow | None]:
    """Its stresses, and its strength ratio unless the user has stresses for this length."""
    walls, ratios = setting.tables["walls"], setting.tables["small_wall_ratios"]
    length = max(length_p(wall.length_mm, setting), 1)
    fitting = [row for row in ratios if row["from_p"] <= length and row["post"] <= wall.post]
    ratio_row = max(fitting, key=lambda row: (row["from_p"], row["post"]), default=ratios[_ROW_1P])
    own = walls.find(ratio_row.id)
    if own is not None and ratio_row.id != _ROW_1P and len(own.empty_columns) < len(DRIFTS):
        return own, None
    return walls[_ROW_1P], ratio_row

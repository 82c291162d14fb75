"""Mud walls (土塗り壁), and what small walls share with them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from genkai.common.files.schema import flaw
from genkai.common.findings import Finding
from genkai.common.units import Array
from genkai.diagnosis.elements.base import Setting, UnitCurve, length_p, refuse, row_values, too_short, unit_curve
from genkai.house.elements import MudWall, SmallWall

ROW_1P, ROW_2P = "mud_wall_1p", "mud_wall_2p"


@unit_curve.register
def mud_wall(wall: MudWall, setting: Setting) -> UnitCurve:
    """Q = τ · length · thickness (設計資料 表3.1), or the 2019 book's panel."""
    if short := too_short(wall, setting):
        return short
    tested = {key: wall.get(key) for key in ("rail_count", "rail_thickness_mm", "rail_depth_mm")}
    tested["frame_height_mm"] = setting.frame_height_mm(wall)
    findings = (*length_notes(wall, setting, longest_p=2), *range_warnings(wall, setting, **tested))
    return replace(solid_wall(wall, setting), findings=findings)


def solid_wall(wall: MudWall | SmallWall, setting: Setting) -> UnitCurve:
    """Mud that fills the bay."""
    walls, rule = setting.tables["walls"], setting.tables["rules"].number
    if setting.settings.mud_model == "2019":
        frame, rows = rule("panel_frame_mm"), (walls[ROW_2P], walls[ROW_1P])
        shear = panel_shear(wall.length_mm - frame, setting.frame_height_mm(wall) - frame, wall.thickness_mm, setting)
        is_estimated, rules = any(row.is_estimated for row in rows), ("panel_bending_factor", "panel_frame_mm")
        return UnitCurve(shear, rows[0], is_estimated=is_estimated, rules=rules, other_rows=rows[1:])
    row = walls[ROW_2P if length_p(wall.length_mm, setting) >= rule("mud_2p_from_p") else ROW_1P]
    shear = row_values(row) * (wall.length_mm * wall.thickness_mm / 1e6)
    return UnitCurve(shear, row, is_estimated=row.is_estimated, rules=("mud_2p_from_p",))


def panel_shear(width_mm: float, height_mm: float, thickness_mm: float, setting: Setting) -> Array:
    """The lesser of a panel's shear and bending limits, by its clear sizes (伝統的構法のための木造耐震設計法, 2019)."""
    walls, factor = setting.tables["walls"], setting.tables["rules"].number("panel_bending_factor")
    width = max(width_mm, 0)
    bending = factor * row_values(walls[ROW_1P]) * min(width**2 / height_mm, height_mm)
    return np.asarray(np.minimum(row_values(walls[ROW_2P]) * width, bending) * (thickness_mm / 1e6))


def length_notes(wall: MudWall | SmallWall, setting: Setting, longest_p: float) -> Iterator[Finding]:
    length = length_p(wall.length_mm, setting)
    if length < 1:
        yield Finding("wall_under_1p", "note", {"length_p": length}, wall.id)
    if length > longest_p:
        yield Finding("wall_over_table", "note", {"length_p": length, "longest": longest_p}, wall.id)


def range_warnings(wall: MudWall | SmallWall, setting: Setting, **tested: float | None) -> Iterator[Finding]:
    """Where the wall is unlike those that were tested. A thin one is refused until the user gives its factor."""
    rule = setting.tables["rules"].number
    least = rule("mud_min_thickness_mm")
    if wall.thickness_mm < least or not wall.second_coat:
        if "factor" not in wall.model_fields_set:
            refuse([flaw("thickness_mm" if wall.second_coat else "second_coat", "house.thin_wall", least=least)])
        yield Finding("thin_wall", "warning", {"least": least, "factor": wall.factor}, wall.id)
    if wall.thickness_mm > (most := rule("mud_max_thickness_mm")):
        yield Finding("thick_wall", "warning", {"thickness": wall.thickness_mm, "most": most}, wall.id)
    for key, value in {"lath_gap_mm": wall.lath_gap_mm, **tested}.items():
        if value is not None:
            name = key.removeprefix("frame_")
            low, high = rule(f"mud_min_{name}"), value if key.startswith("rail") else rule(f"mud_max_{name}")
            if not low <= value <= high:
                values = {"what": wall.columns()[key].label, "value": value, "bound": low if value < low else high}
                yield Finding("outside_tested_range", "warning", values, wall.id)

"""Mud walls (土塗り壁) and small walls (垂れ壁・腰壁)."""

from collections.abc import Iterator

import numpy as np

from genkai.common.files.schema import flaw
from genkai.common.findings import Finding
from genkai.common.units import DRIFTS, Array
from genkai.design.table import TableRow
from genkai.diagnosis.elements.base import Setting, UnitCurve, refuse, row_values, unit_curve
from genkai.diagnosis.elements.working import SmallWallWorking
from genkai.house.elements import MudWall, SmallWall

_SMALL_WALL = "small_wall_1p"


@unit_curve.register
def mud_wall(wall: MudWall, setting: Setting) -> UnitCurve:
    """Q = τ · length · thickness (設計資料 表3.1)."""
    length_p = _length_p(wall, setting)
    if short := _too_short(wall, setting):
        return short
    row, shear = _full_wall(wall, setting)
    tested = {key: wall.get(key) for key in ("rail_count", "rail_thickness_mm", "rail_depth_mm")}
    tested["frame_height_mm"] = setting.frame_height_mm(wall)
    findings = (*_length_notes(wall, length_p, longest_p=2), *_range_warnings(wall, setting, **tested))
    return UnitCurve(shear, row, is_estimated=row.is_estimated, findings=findings, rules=("mud_2p_from_p",))


@unit_curve.register
def small_wall(wall: SmallWall, setting: Setting) -> UnitCurve:
    """The wall's shear in series with the bending of its columns (設計資料 式3.4–3.7)."""
    tables, height = setting.tables, setting.frame_height_mm(wall)
    timber = tables["timber"].find(wall.species)
    refuse([tables["timber"].unknown(("species",), wall.species)] if timber is None else [])
    refuse([flaw("wall_height_mm", "house.wall_too_high", height=height)] if wall.wall_height_mm >= height else [])
    assert timber is not None
    if short := _too_short(wall, setting):
        return short
    length_p = _length_p(wall, setting)
    ratios = [
        row for row in tables["small_wall_ratios"] if row["from_p"] <= max(length_p, 1) and row["post"] <= wall.post
    ]
    ratio_row = max(
        ratios, key=lambda row: (row["from_p"], row["post"]), default=tables["small_wall_ratios"][_SMALL_WALL]
    )
    own = tables["walls"].find(ratio_row.id)
    has_own = own is not None and ratio_row.id != _SMALL_WALL and len(own.empty_columns) < len(DRIFTS)
    row = own if own is not None and has_own else tables["walls"][_SMALL_WALL]
    ratio = 1.0 if has_own else ratio_row["ratio"]

    h2, h1 = wall.wall_height_mm, height - wall.wall_height_mm
    inertia = wall.column_width_mm**4 / 12
    wall_shear = row_values(row) * (ratio * wall.thickness_mm * h2 / 1e6)
    shear = wall_shear * (h2 / height)
    wall_deflection = DRIFTS * height
    column_deflection = wall_shear * (h1**2 * h2 / (wall.effective_columns * 3 * timber["e_kn_mm2"] * inertia))
    drifts = np.maximum.accumulate((wall_deflection + column_deflection) / height)
    working = SmallWallWorking(
        ratio,
        None if has_own else ratio_row,
        timber,
        h1,
        inertia,
        wall_shear,
        shear,
        wall_deflection,
        column_deflection,
        drifts,
    )
    longest = max(row["from_p"] for row in tables["small_wall_ratios"])
    standard = np.interp(DRIFTS, [0, *drifts.tolist()], [0, *shear.tolist()])
    warnings = (*_range_warnings(wall, setting), *_height_warning(wall, standard, setting))
    return UnitCurve(
        standard,
        row,
        working,
        is_estimated=row.is_estimated or ratio != 1,  # that one ratio holds at every drift is our estimate
        findings=(*_length_notes(wall, length_p, longest), *warnings),
        other_values=(*(() if has_own else ratio_row.values()), *map(timber.value, ("fb_n_mm2", "e_kn_mm2"))),
    )


def _full_wall(wall: MudWall | SmallWall, setting: Setting) -> tuple[TableRow, Array]:
    is_2p = _length_p(wall, setting) >= setting.tables["rules"].number("mud_2p_from_p")
    row = setting.tables["walls"]["mud_wall_2p" if is_2p else "mud_wall_1p"]
    return row, row_values(row) * (wall.length_mm * wall.thickness_mm / 1e6)


def _height_warning(wall: SmallWall, shear_kn: Array, setting: Setting) -> Iterator[Finding]:
    """Q grows with h2², so the formula credits a tall small wall with more than a wall that fills the bay."""
    peak, full = float(shear_kn.max()), float(_full_wall(wall, setting)[1].max())
    if peak * min(wall.factor, 1) > full:
        values = {"peak": peak, "full": full, "factor": full / peak}
        yield Finding("small_wall_too_strong", "warning", values, wall.id)


def _length_p(wall: MudWall | SmallWall, setting: Setting) -> float:
    return round(wall.length_mm / setting.settings.module_mm, 9)  # so that 728 mm is 0.8P exactly


def _too_short(wall: MudWall | SmallWall, setting: Setting) -> UnitCurve | None:
    length_p, least = _length_p(wall, setting), setting.settings.min_wall_length_p
    if length_p >= least:
        return None
    return UnitCurve(findings=(Finding("wall_too_short", "note", {"length_p": length_p, "least": least}, wall.id),))


def _length_notes(wall: MudWall | SmallWall, length_p: float, longest_p: float) -> Iterator[Finding]:
    if length_p < 1:
        yield Finding("wall_under_1p", "note", {"length_p": length_p}, wall.id)
    if length_p > longest_p:
        yield Finding("wall_over_table", "note", {"length_p": length_p, "longest": longest_p}, wall.id)


def _range_warnings(wall: MudWall | SmallWall, setting: Setting, **tested: float | None) -> Iterator[Finding]:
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

"""Joints that resist by moment, Q = M/H, and columns that resist by rocking."""

from dataclasses import dataclass, replace

import numpy as np

from genkai.common.files.schema import flaw
from genkai.common.findings import Finding
from genkai.common.units import DRIFTS
from genkai.design.table import TableRow
from genkai.diagnosis.elements.base import Setting, UnitCurve, refuse, row_values, unit_curve
from genkai.house.elements import BeamJoint, Element, LongTenon, Nuki, RockingColumn


@dataclass(frozen=True)
class JointWorking:
    moments: int
    """How many of the table's moments act in one joint or column: a rail's two faces, or a column's ends."""


@dataclass(frozen=True)
class RockingWorking:
    force_kn: float
    """N · D / 2H."""


@unit_curve.register
def nuki(rail: Nuki, setting: Setting) -> UnitCurve:
    """通し貫 (設計資料 表4.2). The table's moment is for one of a joint's two bearing faces."""
    table, size = setting.tables["nuki"], (rail.thickness_mm, rail.column_width_mm)
    fitting = [row for row in table if row.key[0] <= size[0] and row.key[1] <= size[1]]
    refuse([] if fitting else [flaw("thickness_mm", "house.no_nuki_row", sizes=[row.id for row in table])])
    row = max(fitting, key=lambda row: (row.key[0] * row.key[1], row.key))
    return _from_moment(rail, row, 2, setting, is_exact=row.key == size)


@unit_curve.register
def long_tenon(column: LongTenon, setting: Setting) -> UnitCurve:
    """長ほぞ (設計資料 表4.1). Only the ground storey's columns stand on the stones."""
    if column.tenon != "long":
        return UnitCurve(findings=(Finding("tenon_gives_nothing", "note", subject=column.id),))
    base = setting.house.base if column.storey == 1 else "sill"
    refuse([flaw("ends", "house.ends_unknown")] if column.ends is None and base is None else [])
    ends = column.ends or (1 if base == "stone" else 2)
    return replace(_from_moment(column, setting.tables["tenons"]["long_tenon"], ends, setting), defaults={"ends": ends})


@unit_curve.register
def beam_joint(joint: BeamJoint, setting: Setting) -> UnitCurve:
    """差鴨居・足固め. The moments are the user's: we hold none."""
    fitting = [
        row for row in setting.tables["beam_joints"] if row.key[0] == joint.joint and row.key[1] <= joint.beam_depth_mm
    ]
    refuse(
        [] if fitting else [flaw("beam_depth_mm", "house.no_joint_row", joint=joint.joint, depth=joint.beam_depth_mm)]
    )
    row = max(fitting, key=lambda row: (len(row.empty_columns) < len(DRIFTS), row.key))
    if empty := row.empty_columns:
        columns = list(empty) if len(empty) < len(DRIFTS) else f"{empty[0]} … {empty[-1]}"
        refuse([flaw("joint", "house.empty_joint", row=row.id, name=row.label, columns=columns)])
    return _from_moment(joint, row, 1, setting, is_exact=row.key[1] == joint.beam_depth_mm)


@unit_curve.register
def rocking_column(column: RockingColumn, setting: Setting) -> UnitCurve:
    """傾斜復元力: N·D/2H, reached at the rocking drift and then held, with no damping."""
    height, rule = setting.frame_height_mm(column), setting.tables["rules"]["rocking_slenderness"]
    if height >= rule["value"] * column.column_width_mm:
        values = {"ratio": column.column_width_mm / height, "least": 1 / rule["value"]}
        return UnitCurve(findings=(Finding("column_too_slender", "note", values, column.id),))
    axial = column.axial_kn or 0.0
    force = axial * column.column_width_mm / (2 * height)
    shear = force * np.minimum(DRIFTS / setting.settings.rocking_drift, 1)
    if not setting.settings.p_delta:  # otherwise this loss is already part of the storey's P-Δ
        shear = np.maximum(shear - axial * DRIFTS, 0)
    return UnitCurve(shear, working=RockingWorking(force), own_damping=0.0, other_values=(rule.value(),))


def _from_moment(element: Element, row: TableRow, moments: int, setting: Setting, is_exact: bool = True) -> UnitCurve:
    shear = row_values(row) * (moments * 1000 / setting.frame_height_mm(element))
    notes = () if is_exact else (Finding("smaller_row_used", "note", {"row": row.label}, element.id),)
    return UnitCurve(shear, row, JointWorking(moments), is_estimated=row.is_estimated, findings=notes)

"""The take-down for ``genkai foundation``: the forces at the sill and, from a building, its bracing walls."""

from collections.abc import Iterator
from typing import Any

from genkai.building.plan import Bay, Plan
from genkai.common.files.delimited import csv_bytes
from genkai.common.files.schema import Flaw
from genkai.design.joints import with_joints
from genkai.design.tables import Tables
from genkai.diagnosis.elements import Setting, element_curves
from genkai.diagnosis.settings import resolve_settings
from genkai.diagnosis.storeys import value_at
from genkai.gravity.takedown.result import SILL_HEADINGS, TakeDown
from genkai.house.model import House


def export_bytes(result: TakeDown, tables: Tables) -> bytes:
    """Raises InputError."""
    if result.plan is None or result.rows is None:
        return csv_bytes([SILL_HEADINGS, *result.sill_rows()])
    columns = [(*row, None, None) for row in result.sill_rows()]
    return csv_bytes([(*SILL_HEADINGS, "shear_kn", "height_mm"), *columns, *_bracing(result.rows, result.plan, tables)])


def _bracing(house: House, plan: Plan, tables: Tables) -> Iterator[tuple[Any, ...]]:
    """Each bay with the shear of its walls and beams at the damage limit. Its weight is in its columns' rows."""
    flaws: list[Flaw] = []
    settings = resolve_settings(house, tables)
    curves = element_curves(Setting(house, with_joints(tables, house), settings, plan.heights_mm), flaws)
    house.refuse(flaws)
    shears: dict[Bay, float] = {}
    for curve in curves:
        if isinstance(bay := plan.parts.get(curve.element.id.rpartition("/")[0]), Bay) and curve.counts:
            shears[bay] = shears.get(bay, 0.0) + value_at(curve.shear_kn, settings.damage_drift)
    for bay, shear in shears.items():
        yield bay.id, "bracing_wall", *bay.start_mm, *bay.end_mm, 0, 0, 0, 0, shear, plan.frame_height_mm(bay)

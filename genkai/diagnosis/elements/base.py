"""What all element types share."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, singledispatch
from typing import Any

import numpy as np

from genkai.common.files.schema import Flaw, FlawedRecord, flaw
from genkai.common.findings import Finding
from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables
from genkai.diagnosis.elements.working import CurveWorking, SmallWallWorking
from genkai.diagnosis.settings import Settings
from genkai.house.elements import Element
from genkai.house.model import House
from genkai.house.zones import share_in


@dataclass(frozen=True)
class Setting:
    """What an element's curve depends on besides its own row."""

    house: House
    tables: Tables
    settings: Settings
    heights_mm: tuple[float, ...]

    def frame_height_mm(self, element: Element) -> float:
        return element.get("frame_height_mm") or self.heights_mm[element.storey - 1]


@dataclass(frozen=True, eq=False)
class UnitCurve:
    """The curve of one wall, joint or column, before ``count`` and ``factor``."""

    shear_kn: Array = field(default_factory=lambda: np.zeros_like(DRIFTS))
    row: TableRow | None = None
    """The row of the design tables that gives its strength."""
    working: Any = None
    """The type's own intermediate values, for the report and the checks."""
    own_damping: float | None = None
    is_estimated: bool = False
    findings: tuple[Finding, ...] = ()
    other_values: tuple[DesignValue, ...] = ()
    defaults: Mapping[str, Any] = field(default_factory=dict)
    """What was taken for keys that depend on the house when they are left empty."""
    rules: tuple[str, ...] = ()
    """The rows of ``rules.csv`` that chose its row."""

    @property
    def bending(self) -> SmallWallWorking | None:
        """Its working, if it bends its columns."""
        return self.working if isinstance(self.working, SmallWallWorking) else None

    @property
    def points(self) -> CurveWorking | None:
        """Its working, if it has points of its own."""
        return self.working if isinstance(self.working, CurveWorking) else None


@dataclass(frozen=True, eq=False)
class ElementCurve:
    element: Element
    unit: UnitCurve
    frame_height_mm: float
    share: float
    """Its part in the zone; 1 in the whole house."""
    shear_kn: Array
    """At the standard drifts, times count, factor and share."""

    @cached_property
    def damping(self) -> Array:
        own = self.unit.own_damping
        return secant_damping(self.unit.shear_kn) if own is None else np.full_like(DRIFTS, own)

    @property
    def design_values(self) -> list[DesignValue]:
        return [*(self.unit.row.values() if self.unit.row else ()), *self.unit.other_values]


def secant_damping(shear_kn: Array) -> Array:
    """heq = max(0, 1 − K(R)/K(1/120)) / 2π. It is zero up to 1/120, and zero if K(1/120) is."""
    stiffness = shear_kn / DRIFTS
    if stiffness[AT_1_120] <= 0:
        return np.zeros_like(DRIFTS)
    damping: Array = np.maximum(0, 1 - stiffness / stiffness[AT_1_120]) / (2 * math.pi)
    damping[:AT_1_120] = 0
    return damping


@singledispatch
def unit_curve(element: Element, setting: Setting) -> UnitCurve:
    """Raises FlawedRecord where the tables have no values for the element."""
    raise NotImplementedError(type(element))


def element_curve(element: Element, setting: Setting, share: float = 1.0) -> ElementCurve:
    """Raises FlawedRecord, with paths that start at the element's keys."""
    is_there = element.count and (element.factor or element.BENDS_COLUMNS)
    unit = unit_curve(element, setting) if is_there else UnitCurve()
    if not element.count * element.factor:
        unit = replace(unit, findings=(Finding("left_out", "note", subject=element.id),))
    shear = unit.shear_kn * (element.count * element.factor * share)
    return ElementCurve(element, unit, setting.frame_height_mm(element), share, shear)


def element_curves(setting: Setting, flaws: list[Flaw], zone: str | None = None) -> tuple[ElementCurve, ...]:
    """Those of the whole house or of one zone, in the file's order. Problems are added to ``flaws``."""
    curves = []
    for index, element in enumerate(setting.house.elements):
        if share := share_in(element, zone):
            try:
                if element.storey > len(setting.heights_mm):
                    refuse([flaw("zone", "house.zone_too_low", zone=zone, count=len(setting.heights_mm))])
                curves.append(element_curve(element, setting, share))
            except FlawedRecord as error:
                flaws += error.under("elements", index)
    return tuple(curves)


def refuse(flaws: Iterable[Flaw]) -> None:
    if found := list(flaws):
        raise FlawedRecord(found)


@lru_cache(maxsize=1024)
def row_values(row: TableRow) -> Array:
    """A table row's ten values."""
    refuse(row.emptiness(("type",)))
    values = np.array([row[column] for column in row.spec.values])
    values.flags.writeable = False
    return values

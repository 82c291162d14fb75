"""What all element types share."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache, singledispatch
from operator import itemgetter
from typing import Any

import numpy as np

from genkai.common.files.schema import Flaw, FlawedRecord, flaw
from genkai.common.findings import Finding
from genkai.common.units import AT_1_120, DRIFTS, Array
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables
from genkai.diagnosis.elements.bays import partners_of
from genkai.diagnosis.elements.decay import decay_row
from genkai.diagnosis.elements.working import CurveWorking, SmallWallWorking
from genkai.diagnosis.settings import Settings
from genkai.house.elements import Element
from genkai.house.model import House
from genkai.house.zones import share_in

NOT_IN_A_UNIT = frozenset(("id", "direction", "line", "position_mm", "count", "decay", "zone", "member", "memo", "bay"))


@dataclass(frozen=True)
class Setting:
    """What an element's curve depends on besides its own row."""

    house: House
    tables: Tables
    settings: Settings
    heights_mm: tuple[float, ...]
    pairs: Mapping[str, Element] | None = None
    """In place of the house's own ``partners``."""
    units: dict[object, "UnitCurve"] = field(default_factory=dict, init=False, compare=False, repr=False)
    """Alike elements are worked out once."""

    @cached_property
    def partners(self) -> Mapping[str, Element]:
        """By a small wall's id, the other one in its bay."""
        return partners_of(self.house.elements) if self.pairs is None else self.pairs

    @cached_property
    def derived_ids(self) -> frozenset[str]:
        return self.house.derived.ids if self.house.derived else frozenset()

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
    """The rows of ``rules.csv`` that chose its row, or that its formula uses."""
    other_rows: tuple[TableRow, ...] = ()
    """Further rows by drift that its formula uses."""

    @cached_property
    def damping(self) -> Array:
        return secant_damping(self.shear_kn) if self.own_damping is None else np.full_like(DRIFTS, self.own_damping)

    def told_of(self, subject: str) -> "UnitCurve":
        """The same curve with its findings on another element. Unlike ``replace``, it keeps the damping."""
        other = replace(self, findings=tuple(replace(item, subject=subject) for item in self.findings))
        vars(other)["damping"] = self.damping
        return other

    @property
    def is_secondary(self) -> bool:
        """Not estimated, but with a value that was read at second hand."""
        return not self.is_estimated and self.row is not None and self.row.is_secondary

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
    """At the standard drifts, times count, factor, share and decay."""
    decay_row: TableRow | None = None
    """None where it is sound."""

    @property
    def damping(self) -> Array:
        return self.unit.damping

    @property
    def multiplier(self) -> float:
        element = self.element
        return element.count * element.factor * self.share * (self.decay_row[element.decay] if self.decay_row else 1)

    @cached_property
    def counts(self) -> bool:
        """Whether it has any strength."""
        return any(self.shear_kn.tolist())

    @property
    def lacks_position(self) -> bool:
        """Twist cannot then be worked out: neither its stiffness, nor the drift of its column."""
        return self.element.position_mm is None and (self.counts or self.unit.bending is not None)

    @property
    def design_values(self) -> list[DesignValue]:
        unit = self.unit
        rows = (*([unit.row] if unit.row else ()), *unit.other_rows)
        decay = [self.decay_row.value(self.element.decay)] if self.decay_row else []
        return [*(value for row in rows for value in row.values()), *unit.other_values, *decay]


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
    unit = _shared_unit(element, setting) if is_there else UnitCurve()
    if not element.count * element.factor:
        notes = () if element.id in setting.derived_ids else (Finding("left_out", "note", subject=element.id),)
        unit = replace(unit, findings=notes)
    decay, amount = None, element.count * element.factor * share
    if element.decay != "none":
        is_top = element.storey == len(setting.heights_mm)
        decay = decay_row(element, unit.shear_kn, unit.points, is_top, setting.tables)
        amount *= decay[element.decay]
    return ElementCurve(element, unit, setting.frame_height_mm(element), share, unit.shear_kn * amount, decay)


def likeness(element: Element) -> tuple[object, ...]:
    """The same for elements whose curves are the same, but for their count and decay."""
    return "factor" in element.model_fields_set, _unit_values(type(element))(element.__dict__)


@cache
def _unit_values(model: type[Element]) -> Callable[[Mapping[str, Any]], object]:
    skipped = NOT_IN_A_UNIT if model.ROCKS else NOT_IN_A_UNIT | {"axial_kn"}
    return itemgetter(*(key for key in model.model_fields if key not in skipped))


def _shared_unit(element: Element, setting: Setting) -> UnitCurve:
    partner = setting.partners.get(element.id) if element.BENDS_COLUMNS else None
    key = likeness(element), partner and likeness(partner)
    unit = setting.units.get(key)
    if unit is None:
        unit = setting.units[key] = unit_curve(element, setting)
    elif unit.findings:
        unit = unit.told_of(element.id)
    return unit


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


def length_p(length_mm: float, setting: Setting) -> float:
    return round(length_mm / setting.settings.module_mm, 9)  # so that 728 mm is 0.8P exactly


def too_short(element: Element, setting: Setting) -> UnitCurve | None:
    """The curve of a wall that is too short to count."""
    length, least = length_p(element.get("length_mm"), setting), setting.settings.min_wall_length_p
    if length >= least:
        return None
    return UnitCurve(findings=(Finding("wall_too_short", "note", {"length_p": length, "least": least}, element.id),))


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

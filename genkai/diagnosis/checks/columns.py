"""Columns that can snap where a small wall ends, at a beam's joint, or at a floor that they pass (柱の折損)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from genkai.common.findings import Finding
from genkai.common.units import Array
from genkai.design.table import DesignValue
from genkai.diagnosis.checks.breaking import Stresses
from genkai.diagnosis.checks.posts import Column
from genkai.diagnosis.extent import plan_area_m2
from genkai.diagnosis.storeys import Structure
from genkai.house.elements import Element


@dataclass(frozen=True, eq=False)
class ColumnCheck:
    """One column in one direction, with the small wall that bends it most."""

    column: Column
    amplification: float
    """By twist, at least 1."""
    drift: float
    """The largest that its storey reached, times that."""
    moment_knm: float
    through_moment_knm: float
    """The part of that which comes from the difference of two storeys' drifts."""
    stress_ratio: float
    damage_stress_ratio: float
    """At the damage response, against the short-term allowable stresses."""
    breaking_drift: float | None
    """Of its line, with a through-column's part taken in proportion to that drift. None for never."""
    at_damage: "ColumnCheck | None" = None
    """The same post with another of its small walls, where that one bends it most at the damage response."""

    @property
    def id(self) -> str:
        """A building's post, or else the small wall."""
        return self.column.id

    @property
    def wall(self) -> Element | None:
        return self.column.wall.element if self.column.wall else None

    @property
    def breaks(self) -> bool:
        return self.stress_ratio > 1

    @property
    def shear_kn(self) -> float:
        """The largest Q of one small wall up to that drift, before count, factor and the cap."""
        column, wall = self.column, self.wall
        if wall is None:
            return 0.0
        bending, sharing = column.bending, 1 if column.partner else wall.get("effective_columns")
        moment = largest_up_to(self.drift, bending.wall_drifts, bending.wall_moments_knm)
        return float(moment * 1000 / bending.free_length_mm * sharing)

    @property
    def area_mm2(self) -> float:
        """Net of mortises and decay, as is the modulus."""
        return self.column.section.area_mm2

    @property
    def modulus_mm3(self) -> float:
        return self.column.section.modulus_mm3

    @property
    def strength_n_mm2(self) -> float:
        """Fb."""
        return float(self.column.section.timber["fb_n_mm2"])

    @property
    def stress_n_mm2(self) -> float:
        """The bending stress that would give the same ratio."""
        return self.stress_ratio * self.strength_n_mm2

    @property
    def design_values(self) -> list[DesignValue]:
        timber, decay = self.column.section.timber, self.column.section.decay
        values = [timber.value(key) for key in ("fc_n_mm2", "fb_n_mm2", "e_kn_mm2") if timber.get(key)]
        return [*values, decay] if decay else values


def largest_up_to(drift: float, drifts: Array, values: Array) -> float:
    """A curve's peak may lie between two standard drifts, so it is read from its own points."""
    return max(float(values[drifts <= drift].max()), float(np.interp(drift, drifts, values)))


def check_columns(
    columns: Sequence[Column], stresses: Stresses, swings: Array, deformed: Array, short_term: float
) -> list[ColumnCheck]:
    """``deformed`` is the solver's, at the damage and at the safety response. ``swings`` has one house."""
    bending, through = stresses.parts(deformed, swings)
    damage, ratios = (stresses.axial + bending + through).tolist()
    drifts = deformed[stresses.storeys, 1] * swings[0]
    breaking = stresses.breaking_drifts((through[1] / np.maximum(drifts, 1e-12))[None])[0].tolist()
    rows = np.column_stack([swings[0], drifts, bending[1], through[1]]).tolist()

    def check(index: int, early: int, at_damage: ColumnCheck | None = None) -> ColumnCheck:
        (swing, drift, own, bent), capacity = rows[index], columns[index].section.capacity_knm
        breaks_at = breaking[index] if math.isfinite(breaking[index]) else None
        results = (own + bent) * capacity, bent * capacity, ratios[index], damage[early] * short_term, breaks_at
        return ColumnCheck(columns[index], swing, drift, *results, at_damage)

    places: dict[str, list[int]] = {}
    for index, column in enumerate(columns):
        places.setdefault(column.id, []).append(index)
    worst = ((max(some, key=ratios.__getitem__), max(some, key=damage.__getitem__)) for some in places.values())
    return [check(index, early, None if early == index else check(early, early)) for index, early in worst]


def column_findings(checks: Sequence[ColumnCheck], structure: Structure, whole: Structure) -> Iterator[Finding]:
    for check in checks:
        column, ratio = check.column, check.stress_ratio
        where = {"storey": column.storey, "direction": column.direction}
        if check.breaks:
            sizes = {"width": column.section.width_mm, "depth": column.section.depth_mm}
            values = {"ratio": ratio, "breaking": check.breaking_drift or 0.0, "drift": check.drift}
            yield Finding("column_breaks", "failure", where | sizes | values, check.id, size=ratio)
        elif (early := check.damage_stress_ratio) > 1:
            yield Finding("column_over_allowable", "warning", where | {"ratio": early}, check.id, size=early)
        if column.post is None and check.wall:
            yield from _doubts(check, check.wall, whole)
    for timber in dict.fromkeys(check.column.section.timber for check in checks):
        if not timber.get("fc_n_mm2"):
            share = structure.setting.tables["rules"].number("fc_over_fb")
            yield Finding("fc_assumed", "note", {"share": share}, timber.label.ja)


def _doubts(check: ColumnCheck, wall: Element, whole: Structure) -> Iterator[Finding]:
    """What a typed row leaves open, where the column holds only by the kinder reading."""
    where, ratio = {"storey": wall.storey, "direction": wall.direction}, check.stress_ratio
    if check.column.axial_kn is None:
        axial = _likely_axial_kn(wall, whole)
        ratio += axial / check.column.section.capacity_kn
        if ratio > 1 and not check.breaks:
            values = where | {"axial": axial, "ratio": ratio}
            yield Finding("column_needs_axial", "warning", values, wall.id, size=ratio)
        else:
            yield Finding("axial_unknown", "note", subject=wall.id)
    if "decay" not in wall.model_fields_set and 0 < wall.factor < ratio <= 1:
        values = where | {"factor": wall.factor, "ratio": ratio / wall.factor}
        yield Finding("column_may_be_decayed", "warning", values, wall.id, size=ratio / wall.factor)


def _likely_axial_kn(wall: Element, whole: Structure) -> float:
    """Its storey's load on a strip of plan along the wall."""
    rule, area = whole.setting.tables["rules"].number, plan_area_m2(whole, wall.storey)
    strip = wall.get("length_mm") * rule("likely_axial_width_p") * whole.setting.settings.module_mm / 1e6
    share = min(strip / area, 1) if area else 0
    return float(max(rule("likely_axial_kn"), whole.weights.carried_kn[wall.storey - 1] * share))

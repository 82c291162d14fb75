"""Wind on a building's outline (建築基準法施行令 87条, 平12建告1454), held against its storeys' curves."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from genkai.common.findings import Finding, Verdict
from genkai.common.units import DRIFTS, Array
from genkai.design.table import Table, TableRow
from genkai.diagnosis.checks.columns import ColumnCheck
from genkai.diagnosis.storeys import DIRECTIONS, StoreyCurve, Structure, shares_at

if TYPE_CHECKING:
    from genkai.building.plan import Built, Roof

ROOF_DEGREES = (10, 30, 45, 90)
"""The slopes at which the notification gives a windward roof's Cpe."""
LEAST_KN = 0.01


@dataclass(frozen=True)
class Band:
    """A level strip of the outline. Lengths are in m, from the ground."""

    face: str
    """``wall``; ``roof``, across its ridge; or ``shed``, a windward wall with a leeward roof."""
    slope: float
    low_m: float
    high_m: float
    low_width_m: float
    high_width_m: float
    kz: float
    """The mean over its area."""
    coefficient: float
    """Cf: the windward Cpe less the leeward."""

    @property
    def area_m2(self) -> float:
        return (self.low_width_m + self.high_width_m) / 2 * (self.high_m - self.low_m)


@dataclass(frozen=True, eq=False)
class WindLoad:
    terrain: TableRow
    ground_mm: float
    is_ground_given: bool
    eaves_m: float
    top_m: float
    er: float
    gust_factor: float
    pressure_n_m2: float
    extreme_factor: float
    cuts_m: tuple[float, ...]
    """For each storey, the level above which it takes the wind."""
    bands: Mapping[str, tuple[Band, ...]]
    """By the direction of the force, from the top down."""

    @property
    def height_m(self) -> float:
        return (self.eaves_m + self.top_m) / 2

    def above(self, direction: str, storey: int) -> list[Band]:
        return [band for band in self.bands[direction] if band.low_m + band.high_m > 2 * self.cuts_m[storey - 1]]

    def shear_kn(self, direction: str, storey: int) -> float:
        return self.pressure_n_m2 * sum(one.coefficient * one.area_m2 for one in self.above(direction, storey)) / 1000

    def demands_kn(self, direction: str) -> Array:
        """(storey, level): W and 1.6W."""
        shears = [self.shear_kn(direction, index + 1) for index in range(len(self.cuts_m))]
        return np.outer(shears, (1, self.extreme_factor))


@dataclass(frozen=True)
class WindCheck:
    direction: str
    storey: int
    area_m2: float
    shear_kn: float
    """W."""
    drift: float | None
    """Under W. None where the storey never carries it."""
    damage_capacity_kn: float
    """The largest net shear up to the damage limit."""
    extreme_kn: float
    """1.6W."""
    capacity_kn: float
    """The largest net shear up to the safety limit."""

    @property
    def holds(self) -> bool:
        return self.shear_kn <= self.damage_capacity_kn and self.extreme_kn <= self.capacity_kn

    @property
    def ratio(self) -> float:
        """The larger demand over capacity. A storey with no strength counts as having ``LEAST_KN``."""
        pairs = (self.shear_kn, self.damage_capacity_kn), (self.extreme_kn, self.capacity_kn)
        return max(demand / max(capacity, LEAST_KN) for demand, capacity in pairs)


@dataclass(frozen=True, eq=False)
class Wind:
    load: WindLoad
    checks: tuple[WindCheck, ...]
    findings: tuple[Finding, ...]

    def verdict(self, direction: str) -> Verdict:
        return "pass" if all(check.holds for check in self.checks if check.direction == direction) else "fail"


def wind_load(whole: Structure, built: "Built", roofs: Sequence["Roof"]) -> WindLoad | None:
    """None with no wind speed."""
    site, tables = whole.setting.house.site, whole.setting.tables
    if site.wind_speed_m_s is None:
        return None
    from genkai.diagnosis.checks.outline import Outline  # it needs shapely, which is slow to load

    rules, terrain, given = tables["wind"], tables["terrains"][str(site.terrain)], built.entered.building.ground_mm
    ground = rules.number("ground_mm") if given is None else given
    outline = Outline(built.plan, roofs, whole.weights.heights_mm, ground)
    eaves, top, zb = outline.levels_mm[-1] / 1000, outline.top_mm / 1000, terrain["zb_m"]
    height = (eaves + top) / 2
    er = rules.number("er_factor") * (max(height, zb) / terrain["zg_m"]) ** terrain["alpha"]
    ends = [rules.number("gf_low_m"), rules.number("gf_high_m")]
    gust = float(np.interp(height, ends, [terrain["gf_low"], terrain["gf_high"]]))
    cuts = [level + rules.number("cut_mm") for level in outline.levels_mm[:-1]]

    def bands(direction: str) -> Iterator[Band]:
        for (face, slope), *sizes in outline.strips(direction, [*cuts, *[1000 * zb] * (height > zb)]):
            low, high, below, above = (size / 1000 for size in sizes)
            if sizes[0] + sizes[1] > 2 * cuts[0]:
                kz = _mean_kz(low, high, below, above, height, zb, rules.number("kz_power") * terrain["alpha"])
                yield Band(face, slope, low, high, below, above, kz, _coefficient(face, slope, kz, rules))

    pressure = rules.number("q_factor") * er**2 * gust * site.wind_speed_m_s**2
    found = {name: tuple(sorted(bands(name), key=lambda band: -band.low_m)) for name in DIRECTIONS}
    extreme, cuts_m = rules.number("extreme_factor"), tuple(cut / 1000 for cut in cuts)
    return WindLoad(terrain, ground, given is not None, eaves, top, er, gust, pressure, extreme, cuts_m, found)


def _mean_kz(low: float, high: float, below: float, above: float, height: float, zb: float, power: float) -> float:
    """∫ kz · width dz over the area, for a band that lies wholly on one side of Zb."""
    if height <= zb or low + high < 2 * zb:
        return float(min(zb / height, 1) ** power)
    taper = (above - below) / (high - low)
    first, second = ((high ** (power + n) - low ** (power + n)) / (power + n) for n in (1, 2))
    return float(((below - taper * low) * first + taper * second) / height**power / (below + above) * 2 / (high - low))


def _coefficient(face: str, slope: float, kz: float, rules: Table) -> float:
    """Of a windward roof's two cases, the one that presses on it."""
    leeward = rules.number("leeward_wall" if face == "wall" else "leeward_roof")
    if face != "roof":
        return rules.number("windward_wall") * kz - leeward
    known = [rules.number(f"windward_roof_{degrees}") for degrees in ROOF_DEGREES]
    return float(np.interp(math.degrees(math.atan(slope)), ROOF_DEGREES, known)) - leeward


def capacities_kn(net_shear_kn: Array, limits: Sequence[float]) -> list[Array]:
    """The largest shear up to each limit, and at least zero. The standard drifts are the last axis."""
    return [
        np.maximum(net_shear_kn[..., limit >= DRIFTS].max(axis=-1, initial=0), net_shear_kn @ shares_at(limit))
        for limit in limits
    ]


def wind_ratios(net_shear_kn: Array, demands_kn: Array, limits: Sequence[float]) -> Array:
    """(…, storey): the lesser capacity over demand. ``demands_kn`` is (…, storey, level), W and then 1.6W."""
    capacities = np.stack(capacities_kn(net_shear_kn, limits), axis=-1)
    return np.asarray(np.where(demands_kn > 0, capacities / np.maximum(demands_kn, 1e-12), np.inf).min(axis=-1))


def check_wind(whole: Structure, built: "Built", columns: Sequence[ColumnCheck]) -> Wind | None:
    load, settings = wind_load(whole, built, built.plan.roofs), whole.setting.settings
    if load is None:
        return None
    factor, checks, findings = load.extreme_factor, [], []
    curves = [curve for name in DIRECTIONS for curve in whole.curves[name]]
    capacities = capacities_kn(np.array([one.net_shear_kn for one in curves]), settings.limits)
    for curve, early, most in zip(curves, *(one.tolist() for one in capacities), strict=True):
        name, storey = curve.direction, curve.level
        shear, area = load.shear_kn(name, storey), sum(band.area_m2 for band in load.above(name, storey))
        checks.append(WindCheck(name, storey, area, shear, _drift_under(curve, shear), early, factor * shear, most))
        for code, demand, capacity, limit in (
            ("wind_drift_exceeded", shear, early, settings.damage_drift),
            ("wind_strength_exceeded", factor * shear, most, settings.safety_drift),
        ):
            if demand > capacity:
                values = {"storey": storey, "direction": name, "shear": demand, "capacity": capacity, "limit": limit}
                findings.append(Finding(code, "failure", values, size=demand - capacity))
        if checks[-1].holds:
            findings += _breaking(curve, factor * shear, columns)
    findings += [
        Finding(f"wind_on_{'shed' if shape == 'pent' else shape}", "note", {}, roof.id)
        for roof in built.plan.roofs
        if (shape := roof.row.shape) != "gable"
    ]
    findings += [
        Finding("wind_without_slope", "warning", {}, one.id) for one in built.plan.roofs if one.row.slope is None
    ]
    return Wind(load, tuple(checks), tuple(findings))


def _breaking(curve: StoreyCurve, shear_kn: float, columns: Sequence[ColumnCheck]) -> Iterator[Finding]:
    """The very rare wind can take a light house further than the earthquake does."""
    drift, place = _drift_under(curve, shear_kn) or 0, {"storey": curve.level, "direction": curve.direction}
    for check in columns:
        is_own = (check.column.storey, check.column.direction) == (curve.level, curve.direction)
        if is_own and not check.breaks and check.breaking_drift and drift > check.breaking_drift:
            values = place | {"drift": drift, "breaking": check.breaking_drift}
            yield Finding("column_breaks_in_wind", "warning", values, check.id, size=drift / check.breaking_drift)


def _drift_under(curve: StoreyCurve, shear_kn: float) -> float | None:
    points = [(0.0, 0.0), *zip(DRIFTS.tolist(), curve.net_shear_kn.tolist(), strict=True)]
    rising = ((*one, *other) for one, other in pairwise(points) if one[1] < shear_kn <= other[1])
    return next((x0 + (x1 - x0) * (shear_kn - y0) / (y1 - y0) for x0, y0, x1, y1 in rising), None if shear_kn else 0.0)

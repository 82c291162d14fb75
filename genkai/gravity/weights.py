"""Seismic weights and storey heights. Usable alone: ``storey_weights(genkai.load_house(path))``."""

import math
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING

from genkai.checks.loads import weight_findings
from genkai.design.table import DesignValue
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import UnitLoad, unit_load
from genkai.errors import CellError
from genkai.files.schema import Flaw, flaw
from genkai.findings import Finding
from genkai.house.loads import PARTS, Load
from genkai.house.model import House, Storey, Zone
from genkai.house.zones import share_in, zone_storey_count
from genkai.output.frames import frame

if TYPE_CHECKING:
    from pandas import DataFrame

TOP_SHARE = {"roof": 1, "roof_framing": 1, "upper_wall": 1, "ceiling": 1, "wall": 0.5, "floor": 0, "live": 0}
"""How much of each part goes to the top of its storey. The rest goes to the bottom."""


@dataclass(frozen=True)
class WeightItem:
    """One load, or the snow on it: unit weight × area × ``area_factor``, or the weight as given."""

    load: Load
    weight_kn: float
    """The whole item, whatever its zones."""
    unit_weight_n_m2: float | None = None
    area_factor: float = 1.0
    """The slope factor; for snow, the roof's shape factor μb."""
    spec: UnitLoad | None = None
    is_snow: bool = False

    def share_at(self, level: int) -> float:
        """The part that is lumped at the top of storey ``level``. Level 0 is the base."""
        top = TOP_SHARE[self.load.part]
        return top if level == self.load.storey else 1 - top if level == self.load.storey - 1 else 0


@dataclass(frozen=True)
class Weights:
    """Of a house or one zone. Tuples run from the ground up."""

    heights_mm: tuple[float, ...]
    lumped_kn: tuple[float, ...]
    is_given: tuple[bool, ...]
    """Whether a storey's weight was typed in, rather than summed from the items."""
    base_kn: float
    """What lands at the bottom of storey 1. It is no seismic mass."""
    centres_mm: tuple[tuple[float, float] | None, ...]
    """The centre of the weight that each storey carries, where it is known."""
    items: tuple[WeightItem, ...]
    findings: tuple[Finding, ...] = ()

    @property
    def carried_kn(self) -> tuple[float, ...]:
        return tuple(accumulate(self.lumped_kn[::-1]))[::-1]

    @property
    def total_kn(self) -> float:
        return sum(self.lumped_kn) + self.base_kn

    @property
    def design_values(self) -> list[DesignValue]:
        return [value for item in self.items if item.spec for value in item.spec.seismic_values]

    def items_frame(self) -> "DataFrame":
        return frame(
            {
                "id": item.load.id,
                "storey": item.load.storey,
                "part": "snow" if item.is_snow else item.load.part,
                "unit_weight_n_m2": item.unit_weight_n_m2,
                "area_m2": item.load.area_m2,
                "area_factor": item.area_factor,
                "weight_kn": item.weight_kn,
            }
            for item in self.items
        )


def slope_factor(slope: float) -> float:
    """Sloping area over plan area (勾配係数)."""
    return math.hypot(1, slope)


def snow_shape_factor(slope: float, has_guards: bool, tables: Tables) -> float:
    """μb, the roof's shape factor (屋根形状係数, 建築基準法施行令 86条)."""
    angle, rules = math.atan(slope), tables["rules"]
    if has_guards:
        return 1.0
    if math.degrees(angle) > rules.number("snow_free_degrees"):
        return 0.0
    return math.sqrt(max(0, math.cos(rules.number("snow_shape_coefficient") * angle)))


def storey_height_mm(storey: Storey) -> float:
    """As given; where levels differ, the main part's or else the mean of the parts."""
    parts = storey.height_parts_mm or ()
    return storey.height_mm or (parts[storey.main_part - 1] if storey.main_part else fmean(parts))


def weigh_load(load: Load, house: House, tables: Tables) -> list[WeightItem]:
    """The load's own weight and, on a roof in a heavy-snow area, its snow. Raises CellError for a bad spec."""
    if load.weight_kn is not None:
        return [WeightItem(load, load.weight_kn)]
    spec, unit, area = None, load.unit_weight_n_m2 or 0.0, load.area_m2 or 0.0
    if load.spec is not None:
        spec = unit_load(
            load.spec, tables, thickness_mm=load.thickness_mm, soil_specific_gravity=load.soil_specific_gravity
        )
        if spec.parts and load.part not in spec.parts:
            raise CellError("house.spec_part", spec=load.spec, parts=[PARTS.label(part) for part in spec.parts])
        unit = spec.seismic_n_m2
    factor = slope_factor(load.slope or 0) if spec is None or spec.on_slope else 1.0
    items = [WeightItem(load, unit * area * factor / 1000, unit, factor, spec)]
    site = house.site
    is_under_roofing = spec is not None and "roof_framing" in spec.parts
    if site.heavy_snow and load.part == "roof" and load.snow and not is_under_roofing:
        depth_weight = (site.snow_unit_weight_n_m2_cm or 0) * (site.snow_depth_cm or 0)
        unit = tables["rules"].number("snow_seismic_ratio") * depth_weight
        shape = snow_shape_factor(load.slope or 0, site.snow_guards, tables)
        items.append(WeightItem(load, unit * area * shape / 1000, unit, shape, is_snow=True))
    return items


def with_framing(house: House, tables: Tables) -> House:
    """The house with the loads and axial forces that its members and regions give."""
    if not house.members and not house.regions:
        return house
    from genkai.takedown.seismic import resolve_framing

    return resolve_framing(house, tables)


def storey_weights(house: House, tables: Tables | str | Path | None = None) -> Weights:
    """The weights and heights of the whole house. Raises InputError."""
    data = as_tables(tables)
    flaws: list[Flaw] = []
    weights = weigh_house(with_framing(house, data), data, flaws)
    house.refuse(flaws)
    return weights


def weigh_house(house: House, tables: Tables, flaws: list[Flaw]) -> Weights:
    """Like ``storey_weights``, for a house whose framing is resolved. Problems are added to ``flaws``."""
    items: list[WeightItem] = []
    before = len(flaws)
    for index, load in enumerate(house.loads):
        try:
            items += weigh_load(load, house, tables)
        except CellError as error:
            flaws.append(Flaw(("loads", index, "spec"), error.message))
    storeys = house.ordered_storeys
    if not storeys:
        flaws.append(flaw("storeys", "house.no_storeys"))
    summed = [_sum_at(items, level, None) for level in range(len(storeys) + 1)]
    for storey in storeys if len(flaws) == before else ():
        if storey.weight_kn is None and summed[storey.level] <= 0:
            flaws.append(flaw(("storeys", house.storeys.index(storey), "weight_kn"), "house.no_weight"))
    lumped = tuple(storey.weight_kn or summed[storey.level] for storey in storeys)
    return Weights(
        tuple(map(storey_height_mm, storeys)),
        lumped,
        tuple(storey.weight_kn is not None for storey in storeys),
        summed[0],
        _centres(storeys, lumped, items),
        tuple(items),
        tuple(weight_findings(house, items, summed)),
    )


def weigh_zone(house: House, zone: Zone, whole: Weights, flaws: list[Flaw]) -> Weights:
    """A zone's own weights and heights. Problems are added to ``flaws``."""
    count = zone_storey_count(house, zone)
    path = ("zones", house.zones.index(zone))
    if zone.weights_kn and len(zone.weights_kn) != count:
        flaws.append(flaw((*path, "weights_kn"), "house.unequal_lists", first=count, second=len(zone.weights_kn)))
    items = [item for item in whole.items if share_in(item.load, zone.id)]
    summed = [_sum_at(items, level, zone.id) for level in range(len(whole.lumped_kn) + 1)]
    if any(summed[count + 1 :]):
        flaws.append(flaw((*path, "heights_mm"), "house.zone_too_low", zone=zone.id, count=count))
    lumped = zone.weights_kn or (whole.lumped_kn if len(house.zones) == 1 else tuple(summed[1:]))[:count]
    is_unsplit = len(house.zones) > 1 and not zone.weights_kn and any(whole.is_given[:count])
    if is_unsplit or not all(lumped):
        flaws.append(flaw((*path, "weights_kn"), "house.zone_weight", zone=zone.id))
    is_given = (True,) * count if zone.weights_kn else whole.is_given[:count]
    return Weights(
        zone.heights_mm or whole.heights_mm[:count], lumped, is_given, summed[0], (None,) * count, tuple(items)
    )


def _sum_at(items: list[WeightItem], level: int, zone: str | None) -> float:
    return math.fsum(item.weight_kn * item.share_at(level) * share_in(item.load, zone) for item in items)


def _centres(
    storeys: list[Storey], lumped: tuple[float, ...], items: list[WeightItem]
) -> tuple[tuple[float, float] | None, ...]:
    """From the top down: each storey carries the centre above it, and its own items."""
    centres: list[tuple[float, float] | None] = []
    for storey in reversed(storeys):
        parts = [(item.weight_kn * item.share_at(storey.level), item.load.centre_mm) for item in items]
        parts += [(sum(lumped[storey.level :]), centres[0])] if centres else []
        placed = [(weight, centre) for weight, centre in parts if weight and centre]
        centre = storey.centre_mm
        if centre is None and storey.weight_kn is None and placed and all(at for weight, at in parts if weight):
            total = sum(weight for weight, _ in placed)
            x, y = (math.fsum(weight * at[axis] for weight, at in placed) / total for axis in (0, 1))
            centre = (x, y)
        centres.insert(0, centre)
    return tuple(centres)

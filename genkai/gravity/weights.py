"""Seismic weights and storey heights."""

import math
from dataclasses import dataclass
from itertools import accumulate

from genkai.common.files.schema import Flaw, flaw
from genkai.common.findings import Finding
from genkai.common.output.frames import Frame, frame
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.gravity.items import WeightItem, weigh_loads
from genkai.gravity.review import weight_findings
from genkai.house.model import House
from genkai.house.schema import Storey, Zone
from genkai.house.zones import share_in, zone_storey_count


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

    def items_frame(self) -> Frame:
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


def weigh_house(house: House, tables: Tables, flaws: list[Flaw], items: list[WeightItem] | None = None) -> Weights:
    """Of a house of rows, whose loads may have been weighed as ``items``. Problems are added to ``flaws``."""
    before = len(flaws)
    if items is None:
        items = weigh_loads(house.loads, house, tables, flaws)
    storeys = house.ordered_storeys
    if not storeys:
        flaws.append(flaw("storeys", "house.no_storeys"))
    summed = [_sum_at(items, level, None) for level in range(len(storeys) + 1)]
    for storey in storeys if len(flaws) == before else ():
        if storey.weight_kn is None and summed[storey.level] <= 0:
            flaws.append(flaw(("storeys", house.storeys.index(storey), "weight_kn"), "house.no_weight"))
    lumped = tuple(storey.weight_kn or summed[storey.level] for storey in storeys)
    return Weights(
        tuple(storey.counted_height_mm for storey in storeys),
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

"""Snow on what is entered as a floor: a balcony, a terrace or a roof garden."""

from functools import partial
from typing import NamedTuple

import shapely

from genkai.common.findings import Finding, topic_finding
from genkai.gravity.takedown.line import IN_LINE_MM
from genkai.house.framing import Region
from genkai.house.model import House

_finding = partial(topic_finding, "takedown")


class OpenFloors(NamedTuple):
    snowed: set[str]
    """The ids of the floors and user regions that take snow."""
    findings: list[Finding]


def open_floors(house: House) -> OpenFloors:
    """A floor takes snow if most of it is open to the sky, or any of it where ``snow`` says so."""
    found = OpenFloors(set(), [])
    if not house.site.snow_depth_cm:
        return found
    shapes = {one.id: shapely.Polygon(one.corners_mm) for one in house.regions}
    for region in (one for kind in ("floor", "user") for one in house.regions if one.kind == kind and one.snow):
        is_stated, shape = "snow" in region.model_fields_set, shapes[region.id]
        over = [shapes[one.id] for one in house.regions if _shelters(one, region, is_stated, found.snowed)]
        bare = shape.difference(shapely.union_all(over))
        if bare.buffer(-IN_LINE_MM).is_empty:
            found.findings.extend([_finding("snow_covered", "note", region.id)] * is_stated)
            continue
        if is_stated or bare.area > shape.area / 2:
            found.snowed.add(region.id)
        if not is_stated:
            code = "snow_assumed" if region.id in found.snowed else "snow_left_out"
            found.findings.append(_finding(code, "warning", region.id, area=bare.area / 1e6))
    return found


def _shelters(other: Region, region: Region, is_stated: bool, snowed: set[str]) -> bool:
    """A user region lies on the floor or roof of its level, and must not take their snow a second time."""
    if other.storey != region.storey:
        return other.storey > region.storey and (other.kind != "user" or other.id in snowed)
    if other.kind == "roof":
        return other.snow or not is_stated
    return region.kind == "user" and (other.id in snowed or (other.kind == "floor" and not is_stated))

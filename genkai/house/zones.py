"""What belongs to a zone."""

from genkai.house.elements import Element
from genkai.house.loads import Load
from genkai.house.model import House
from genkai.house.schema import Zone


def share_in(row: Load | Element, zone: str | None) -> float:
    """How much of a load or element acts in a zone. None is the whole house, and a sole zone need not be named."""
    return 1.0 if zone is None or row.zone is None else dict(row.zone).get(zone, 0.0)


def zone_storey_count(house: House, zone: Zone) -> int:
    """As many as it has heights or weights, or else up to the highest storey in which it has anything."""
    if stated := zone.heights_mm or zone.weights_kn:
        return len(stated)
    if len(house.zones) == 1:
        return len(house.storeys)
    rows: list[Load | Element] = [*house.elements, *(row for row in house.loads if row.part not in ("floor", "live"))]
    return max((row.storey for row in rows if share_in(row, zone.id)), default=1)

"""Signs that the weights are incomplete. A house that is too light passes when it should not."""

from collections.abc import Iterator, Sequence

from genkai.common.findings import Finding
from genkai.gravity.items import WeightItem
from genkai.house.model import House

_WITH_FRAMING = "tile_roof_whole"


def weight_findings(house: House, items: Sequence[WeightItem], summed: Sequence[float]) -> Iterator[Finding]:
    """``summed`` is what the items give at each level, from the base up."""
    storeys = house.ordered_storeys
    own = [item for item in items if not item.is_snow and not _is_purlins(item)]
    present = {(item.load.part, item.load.storey) for item in own if item.weight_kn}
    is_framed = any(item.spec and item.spec.row.id == _WITH_FRAMING for item in own)
    derived = house.derived
    for storey in storeys:
        level = storey.level
        if storey.weight_kn is not None:
            if summed[level]:
                yield Finding(
                    "loads_not_used", "warning", {"storey": level, "given": storey.weight_kn, "summed": summed[level]}
                )
        elif derived:
            continue  # a building knows where it lacks a roof or a floor, and says so itself
        elif level < len(storeys):
            if not {("floor", level + 1), ("live", level + 1)} <= present:
                yield Finding("no_floor", "warning", {"storey": level + 1})
        else:
            if ("roof", level) not in present:
                yield Finding("no_roof", "warning", {"storey": level})
            if not is_framed and not any(part == "roof_framing" for part, _ in present):
                yield Finding("no_roof_framing", "warning")
    roofs = [item for item in own if item.load.part == "roof" and not (derived and item.load.id in derived.ids)]
    yield from _snow_findings(house, roofs, any(item.is_snow for item in items))
    for item in roofs:
        if item.load.area_m2 and item.load.slope is None and (item.spec is None or item.spec.on_slope):
            yield Finding("flat_roof", "note", subject=item.load.id)


def _is_purlins(item: WeightItem) -> bool:
    """They may be entered as roof or as framing, and are neither."""
    return item.spec is not None and {"roof", "roof_framing"} <= set(item.spec.parts)


def _snow_findings(house: House, roofs: Sequence[WeightItem], has_snow: bool) -> Iterator[Finding]:
    is_given = [storey.weight_kn is not None for storey in house.ordered_storeys]
    if not house.site.heavy_snow:
        return
    if any(is_given):
        yield Finding("snow_in_given_weight", "warning")
    if not has_snow and not all(is_given[-1:]):
        yield Finding("no_snow", "warning")
    elif has_snow:
        by_weight = (item.load for item in roofs if item.load.area_m2 is None and item.load.snow)
        yield from (Finding("roof_without_snow", "warning", subject=load.id) for load in by_weight)

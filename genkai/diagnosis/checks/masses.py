"""Weights that the elements or the plan belie. A house that is too light passes when it should not."""

from collections.abc import Iterator, Sequence

from genkai.common.findings import Finding
from genkai.diagnosis.extent import plan_area_m2
from genkai.diagnosis.storeys import Structure

_TOLERANCE = 0.01
_WALL_PARTS = ("wall", "upper_wall")


def mass_findings(whole: Structure, zones: Sequence[Structure]) -> Iterator[Finding]:
    yield from _snow(whole)
    yield from _too_light(whole)
    yield from _rocking(whole)
    for index, weight in enumerate(whole.weights.lumped_kn if zones else ()):
        in_zones = sum(sum(zone.weights.lumped_kn[index : index + 1]) for zone in zones)
        if abs(in_zones / weight - 1) > _TOLERANCE:
            values = {"storey": index + 1, "zones": in_zones, "whole": weight}
            yield Finding("zone_weights_differ", "warning", values, size=abs(in_zones / weight - 1))


def _snow(whole: Structure) -> Iterator[Finding]:
    site = whole.setting.house.site
    if site.snow_depth_cm and not site.heavy_snow:
        if site.snow_depth_cm >= whole.setting.tables["rules"].number("deep_snow_cm"):
            yield Finding("deep_snow_not_counted", "warning", {"depth": site.snow_depth_cm})
        else:
            yield Finding("snow_not_counted", "note")


def _too_light(whole: Structure) -> Iterator[Finding]:
    setting, weights, derived = whole.setting, whole.weights, whole.setting.derived_ids
    rule, per_mm3 = setting.tables["rules"].number, (setting.tables["unit_weights"]["mud"]["unit_weight_n_m2"]) / 1e10
    mud = [0.0] * (len(weights.lumped_kn) + 1)
    for item in whole.elements:
        if (wall := item.element).IS_MUD and wall.id not in derived:
            area = wall.count * wall.get("length_mm") * (wall.get("wall_height_mm") or item.frame_height_mm)
            mud[wall.storey - 1] += area * wall.get("thickness_mm") * per_mm3
    for index, weight in enumerate(weights.lumped_kn):
        storey, half = index + 1, mud[index] / 2
        if weights.is_given[index] and (walls := half + mud[storey] / 2) > weight:
            values = {"storey": storey, "weight": weight, "walls": walls}
            yield Finding("weight_below_walls", "warning", values, size=walls / weight)
        elif not weights.is_given[index] and half:
            own = [item for item in weights.items if item.load.storey == storey and item.load.part in _WALL_PARTS]
            loads = sum(item.weight_kn * item.share_at(storey) for item in own if item.load.id not in derived)
            if loads < rule("least_wall_weight_share") * half:
                values = {"storey": storey, "loads": loads, "walls": half}
                yield Finding("walls_not_weighed", "warning", values, size=half - loads)
        area, least = plan_area_m2(whole, storey), rule("least_storey_weight")
        if (weights.is_given[index] or not derived) and weight < least * area:
            values = {"storey": storey, "weight": weight, "area": area, "unit": weight / area, "least": least}
            yield Finding("storey_too_light", "warning", values, size=area / weight)


def _rocking(whole: Structure) -> Iterator[Finding]:
    weights = whole.weights
    for curve in (curve for direction in whole.curves.values() for curve in direction):
        rocking = [item.element for item in curve.elements if item.element.ROCKS and item.counts]
        if any(column.id not in whole.setting.derived_ids for column in rocking):
            level, axial = curve.level, sum(column.count * (column.get("axial_kn") or 0) for column in rocking)
            walls = [item for item in weights.items if (item.load.storey, item.load.part) == (level, "wall")]
            at_foot = weights.carried_kn[level - 1] + sum(item.weight_kn * item.share_at(level - 1) for item in walls)
            if axial > at_foot * (1 + _TOLERANCE):
                values = {"storey": level, "direction": curve.direction, "axial": axial, "weight": at_foot}
                yield Finding("axial_exceeds_weight", "warning", values, size=axial / at_foot)

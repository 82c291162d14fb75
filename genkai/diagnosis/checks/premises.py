"""What is doubtful in the input itself, whatever the response turns out to be."""

from collections.abc import Iterator, Sequence

from genkai.common.files.spelling import fold
from genkai.common.findings import Finding
from genkai.design.tables import Tables
from genkai.diagnosis.settings import Settings
from genkai.diagnosis.storeys import Structure
from genkai.house.model import House

_WEIGHT_TOLERANCE = 0.01
_METRES_BELOW = 50  # a point this near the origin, and with decimals, was typed in metres


def input_findings(
    house: House, tables: Tables, settings: Settings, whole: Structure, zones: Sequence[Structure]
) -> Iterator[Finding]:
    yield from _limits(house, tables, settings)
    yield from _conditions(house, tables)
    yield from whole.weights.findings
    yield from _rows(house)
    yield from _sums(whole, zones)


def _limits(house: House, tables: Tables, settings: Settings) -> Iterator[Finding]:
    rule = tables["rules"].number
    for limit, name in ((settings.safety_drift, "widest"), (settings.damage_drift, "damage")):
        if limit > (usual := 1 / rule(f"{name}_drift_inverse")):
            yield Finding("limit_beyond_practice", "warning", {"limit": limit, "usual": usual})
    if settings.safety_drift > (usual := 1 / rule("safety_drift_inverse")) and not house.criteria.justification:
        yield Finding("limit_not_justified", "warning", {"limit": settings.safety_drift, "usual": usual})


def _conditions(house: House, tables: Tables) -> Iterator[Finding]:
    if house.base is None:
        yield Finding("base_unknown", "note")
    if house.site.gs:
        yield Finding("gs_given", "note", {"gs": house.site.gs})
    if tables.files:
        changed = {
            table.spec.name: [row.id for row in table if any(item.grade == "user" for item in row.values())]
            for table in tables
        }
        if names := [f"{name}.csv" for name, rows in changed.items() if rows]:
            yield Finding("user_tables", "note", {"names": names})
        ours = Tables()["spectrum"]
        if rows := [name for name in changed["spectrum"] if tables["spectrum"].number(name) != ours.number(name)]:
            yield Finding("spectrum_changed", "warning", {"rows": rows})


def _rows(house: House) -> Iterator[Finding]:
    used = {fold(vars(row).get("curve") or "") for row in (*house.elements, *house.candidates)}
    yield from (
        Finding("curve_unused", "note", subject=item.name) for item in house.curves if fold(item.name) not in used
    )
    for element in house.elements:
        if element.factor > 1:
            yield Finding("factor_above_one", "warning", {"factor": element.factor}, element.id)
    centres = [*((None, row.centre_mm) for row in house.storeys), *((row.id, row.centre_mm) for row in house.loads)]
    for subject, centre in centres:
        if centre and max(map(abs, centre)) < _METRES_BELOW and any(round(at, 3) % 1 for at in centre):
            yield Finding("centre_in_metres", "warning", {"centre": centre}, subject)


def _sums(whole: Structure, zones: Sequence[Structure]) -> Iterator[Finding]:
    total = whole.weights.total_kn
    for curve in (curve for direction in whole.curves.values() for curve in direction):
        rocking = [item.element for item in curve.elements if item.element.ROCKS and item.shear_kn.any()]
        axial = sum(column.count * (column.get("axial_kn") or 0) for column in rocking)
        if axial > total * (1 + _WEIGHT_TOLERANCE):
            values = {"storey": curve.level, "direction": curve.direction, "axial": axial, "weight": total}
            yield Finding("axial_exceeds_weight", "warning", values)
    for index, weight in enumerate(whole.weights.lumped_kn if zones else ()):
        in_zones = sum(sum(zone.weights.lumped_kn[index : index + 1]) for zone in zones)
        if abs(in_zones / weight - 1) > _WEIGHT_TOLERANCE:
            yield Finding("zone_weights_differ", "warning", {"storey": index + 1, "zones": in_zones, "whole": weight})

"""What is doubtful in the input itself, whatever the response turns out to be."""

from collections.abc import Iterator, Sequence
from functools import cache

from genkai.common.files.spelling import fold
from genkai.common.findings import Finding
from genkai.design.tables import Tables
from genkai.diagnosis.checks.masses import mass_findings
from genkai.diagnosis.checks.rows import row_findings
from genkai.diagnosis.settings import Settings, resolve_settings
from genkai.diagnosis.storeys import Structure
from genkai.house.model import House

_EASIER = {
    "min_wall_length_p": -1,
    "rocking_drift": -1,
    "section_factor": 1,
    "eccentricity_limit": 1,
    "friction": 1,
    "brittle_loss": 1,
    "estimated_reduction": -1,
}
"""The way in which each assumption makes a pass easier."""
_METRES_BELOW = 50  # a point this near the origin, and with decimals, was typed in metres


def input_findings(
    house: House, tables: Tables, settings: Settings, whole: Structure, zones: Sequence[Structure]
) -> Iterator[Finding]:
    yield from _limits(house, tables, settings)
    yield from _conditions(house, tables)
    yield from whole.weights.findings
    yield from _rows(house)
    yield from row_findings(whole)
    yield from mass_findings(whole, zones)


def _limits(house: House, tables: Tables, settings: Settings) -> Iterator[Finding]:
    rule = tables["rules"].number
    for limit, name in ((settings.safety_drift, "widest"), (settings.damage_drift, "damage")):
        if limit > (usual := 1 / rule(f"{name}_drift_inverse")):
            yield Finding("limit_beyond_practice", "warning", {"limit": limit, "usual": usual})
    if settings.safety_drift > (usual := 1 / rule("safety_drift_inverse")) and not house.criteria.justification:
        yield Finding("limit_not_justified", "warning", {"limit": settings.safety_drift, "usual": usual})
    ours = _our_settings()
    if eased := [key for key, way in _EASIER.items() if way * (getattr(settings, key) - getattr(ours, key)) > 0]:
        yield Finding("settings_eased", "note", {"names": [house.analysis.columns()[key].label for key in eased]})


@cache
def _our_settings() -> Settings:
    return resolve_settings(House(), Tables())


def _conditions(house: House, tables: Tables) -> Iterator[Finding]:
    if house.base is None and not (house.derived and any(post.base for post in house.derived.posts)):
        yield Finding("base_unknown", "note")
    if house.site.gs:
        yield Finding("gs_given", "note", {"gs": house.site.gs})
        if min(house.site.gs) < (least := tables["spectrum"].number("gs_least")):
            yield Finding("gs_below_floor", "warning", {"gs": min(house.site.gs), "least": least})
    if tables.files:
        changed = {
            table.spec.name: [row.id for row in table if any(item.grade == "user" for item in row.values())]
            for table in tables
        }
        if names := [name for name, rows in changed.items() if rows]:
            labels = [tables[name].spec.label for name in names]
            yield Finding("user_tables", "note", {"tables": labels, "names": [f"{name}.csv" for name in names]})
        ours = Tables()["spectrum"]
        if rows := [name for name in changed["spectrum"] if tables["spectrum"].number(name) != ours.number(name)]:
            yield Finding("spectrum_changed", "warning", {"rows": rows, "items": [ours[name].label for name in rows]})


def _rows(house: House) -> Iterator[Finding]:
    used = {fold(vars(row).get("curve") or "") for row in (*house.elements, *house.candidates)}
    yield from (
        Finding("curve_unused", "note", subject=item.name) for item in house.curves if fold(item.name) not in used
    )
    derived = house.derived.ids if house.derived else ()
    for element in house.elements:
        if element.factor > 1:
            yield Finding("factor_above_one", "warning", {"factor": element.factor}, element.id)
    centres = [*((None, row.centre_mm) for row in house.storeys), *((row.id, row.centre_mm) for row in house.loads)]
    for subject, centre in centres:
        if (
            centre
            and subject not in derived
            and max(map(abs, centre)) < _METRES_BELOW
            and any(round(at, 3) % 1 for at in centre)
        ):
            yield Finding("centre_in_metres", "warning", {"centre": centre}, subject)

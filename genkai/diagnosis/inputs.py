"""A house made ready for the solver, or refused with all that it lacks."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from genkai.common.errors import CellError, Problem
from genkai.common.files.schema import Flaw, FlawedRecord, Record, flaw
from genkai.common.findings import Finding
from genkai.design.joints import with_joints
from genkai.design.tables import Tables
from genkai.diagnosis.checks.premises import input_findings
from genkai.diagnosis.elements import Setting, element_curve, element_curves
from genkai.diagnosis.response import Spectrum, site_spectrum
from genkai.diagnosis.settings import Settings, resolve_settings
from genkai.diagnosis.storeys import DIRECTIONS, Structure, storey_curves
from genkai.gravity.items import weigh_load
from genkai.gravity.run import Gravity, weigh
from genkai.gravity.weights import Weights, weigh_zone
from genkai.house.columns import HEIGHT, MAX_STOREYS
from genkai.house.model import House

_LEAST_PLAN_MM = 100  # a plan smaller than this was typed in metres


@dataclass(frozen=True, eq=False)
class Prepared:
    gravity: Gravity
    tables: Tables
    settings: Settings
    spectrum: Spectrum
    structures: tuple[Structure, ...]
    """The whole house, then each zone."""
    findings: tuple[Finding, ...]

    @property
    def house(self) -> House:
        return self.gravity.house


def prepare(house: House, tables: Tables) -> Prepared:
    """Raises InputError with every problem that the design tables reveal."""
    tables = with_joints(tables, house)
    settings = resolve_settings(house, tables)
    flaws = list(_lacking(house))
    if settings.damage_drift > settings.safety_drift:
        flaws.append(flaw(("criteria", "damage_drift"), "house.limits_crossed"))
    gravity = weigh(house, tables, flaws)
    house = gravity.house

    def structure(zone: str | None, weights: Weights) -> Structure:
        setting = Setting(house, tables, settings, weights.heights_mm)
        elements = element_curves(setting, flaws, zone)
        curves = {name: storey_curves(elements, name, weights.carried_kn, settings.p_delta) for name in DIRECTIONS}
        return Structure(zone, weights, elements, curves, setting)

    whole = structure(None, gravity.weights)
    house.refuse(flaws)
    zone_weights = [weigh_zone(house, zone, whole.weights, flaws) for zone in house.zones]
    zones = [structure(zone.id, weights) for zone, weights in zip(house.zones, zone_weights, strict=True)]
    house.refuse(flaws)
    findings = (*house.origin.notes, *tables.notes, *input_findings(house, tables, settings, whole, zones))
    return Prepared(gravity, tables, settings, site_spectrum(house.site, tables), (whole, *zones), findings)


def further_problems(partial: House, tables: Tables) -> list[Problem]:
    """What ``prepare`` would find in the sound rows of a file that has problems, so that all are told at once."""
    flaws = list(_lacking(partial, has_problems=True))
    # The greatest height stands in for the storeys', which may be among the problems.
    sound = partial.model_copy(update={"curves": tuple(filter(_is_sound, partial.curves))})
    setting = Setting(sound, tables, resolve_settings(House(), tables), (HEIGHT.high,) * MAX_STOREYS, pairs={})
    unsound_curves = {curve.name for curve in partial.curves if not _is_sound(curve)} - {None}
    for index, element in enumerate(partial.elements):
        if _is_sound(element) and element.get("curve") not in unsound_curves:
            try:
                element_curve(element, setting)
            except FlawedRecord as error:
                flaws += error.under("elements", index)
    for index, load in enumerate(partial.loads):
        try:
            if _is_sound(load):
                weigh_load(load, partial, tables)
        except CellError as error:
            flaws.append(Flaw(("loads", index, "spec"), error.message))
    return [partial.locate(found) for found in flaws]


def _is_sound(record: Record) -> bool:
    """Whether every value in it was understood."""
    with suppress(TypeError):
        return all(getattr(record, key) is not None for key in record.model_fields_set) and not any(record.flaws())
    return False


def _lacking(house: House, has_problems: bool = False) -> Iterator[Flaw]:
    site = house.site
    for key in ("zone_factor",) if site.gs else ("zone_factor", "soil_class"):
        if getattr(site, key) is None and not (has_problems and key in site.model_fields_set):
            yield flaw(("site", key), "input.required", name=site.columns()[key].label)
    if not house.elements and not house.has_building and not has_problems:
        yield flaw("elements", "house.no_elements")
    placed = [(index, item.position_mm) for index, item in enumerate(house.elements) if item.position_mm]
    if placed and max(abs(position) for _, position in placed) < _LEAST_PLAN_MM:
        index, position = max(placed, key=lambda item: abs(item[1]))
        yield flaw(("elements", index, "position_mm"), "house.plan_in_metres", value=position)

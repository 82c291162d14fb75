"""The analysis of a roof survey, after Koyama, Minagawa, Hanai and Idota."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import product
from pathlib import Path
from typing import TypeVar

import numpy as np

from genkai.common.errors import CellError, InputError
from genkai.common.files.schema import Flaw, flaw
from genkai.common.files.spelling import fold
from genkai.companions.garden.bay import load_bay
from genkai.companions.garden.cautions import fit_findings, item_findings, roof_findings, unit_findings
from genkai.companions.garden.fitting import fit_distributions
from genkai.companions.garden.limits.run import soil_warnings
from genkai.companions.garden.mesh import COMBINATIONS, Patch, RoofLoads, roof_mesh, unit_loads
from genkai.companions.garden.model import Survey, load_survey
from genkai.companions.garden.one_way import one_way_loads
from genkai.companions.garden.plan import footprint, shape_of
from genkai.companions.garden.result import (
    MEMBERS,
    STRUCTURES,
    EquivalentLoad,
    GridResult,
    ItemKind,
    RoofResult,
    SurveyResult,
    UnitArea,
)
from genkai.companions.garden.schema import SURFACE_TABLES, Area, Grid, Item, Roof
from genkai.companions.garden.slab import slab_loads
from genkai.design.table import Table
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import garden_load, spec_row

_OnRoof = TypeVar("_OnRoof", Grid, Area, Item)
_NOTHING_N_M2 = 1e-6  # rounding must not turn an unloaded grid into a loaded one


def analyse_survey(survey: Survey | str | Path, *, tables: Tables | str | Path | None = None) -> SurveyResult:
    """Unit loads, equivalent uniform loads and their 99 % values, of a survey or its file. Raises InputError."""
    data = as_tables(tables)
    survey = _checked(survey, data)
    rules = data["garden_survey"]
    people = rules.number("people_count") * rules.number("person_n") / (rules.number("people_grid_side_mm") / 1000) ** 2
    grids, areas, items = _by_roof(survey.grids), _by_roof(survey.areas), _by_roof(survey.items)
    roofs = tuple(
        _analyse_roof(roof.id, _roof_loads(roof, areas[roof.id], items[roof.id], people, data), grids[roof.id], rules)
        for roof in survey.roofs
    )
    units = tuple(_unit_areas(roofs, rules))
    loads = tuple(_equivalent_loads([grid for roof in roofs for grid in roof.grids], rules))
    surfaces = dict.fromkeys(patch.row for roof in roofs for patch in roof.loads.patches)
    findings = (
        *fit_findings(loads, rules),
        *(found for roof in roofs for found in roof_findings(roof, rules)),
        *unit_findings(units),
        *item_findings(survey),
        *soil_warnings(surfaces),
        *survey.origin.notes,
        *data.notes,
    )
    values = [value for row in surfaces for value in row.values() if value.column.startswith(("soil", "fixed"))]
    values += [row.value() for row in rules]
    kinds = tuple(_item_kinds(survey))
    return SurveyResult(survey, roofs, kinds, units, loads, people, rules.number("tail_share"), tuple(values), findings)


def _checked(survey: Survey | str | Path, tables: Tables) -> Survey:
    """Unknown specs are told together with the file's other problems."""
    if not isinstance(survey, Survey):
        try:
            survey = load_survey(survey)
        except InputError as error:
            if error.partial is None:
                raise
            more = map(error.partial.locate, _spec_flaws(error.partial, tables))
            raise InputError([*error.problems, *more], error.partial) from None
    survey.refuse(list(_spec_flaws(survey, tables)))
    return survey


def _spec_flaws(survey: Survey, tables: Tables) -> Iterable[Flaw]:
    for index, area in enumerate(survey.areas):
        if area.spec is None:
            continue
        try:
            row = spec_row(area.spec, tables, SURFACE_TABLES)
        except CellError as error:
            yield Flaw(("areas", index, "spec"), error.message)
            continue
        if row.get("soil_depth_mm") is None:
            given = (key for key in ("thickness_mm", "soil_specific_gravity") if getattr(area, key) is not None)
            yield from (flaw(("areas", index, key), "garden.no_soil", spec=row.label) for key in given)


def _by_roof(rows: Iterable[_OnRoof]) -> dict[str, list[_OnRoof]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.roof].append(row)
    return grouped


def _roof_loads(roof: Roof, areas: list[Area], items: list[Item], people_n_m2: float, tables: Tables) -> RoofLoads:
    outline = shape_of(roof)
    patches = []
    for area in areas:
        row = spec_row(area.spec, tables, SURFACE_TABLES)
        assert row is not None
        fixed = row["fixed_n_m2"] if area.unit_weight_n_m2 is None else area.unit_weight_n_m2
        if area.thickness_mm or area.soil_specific_gravity:
            fixed = garden_load(row, area.thickness_mm, area.soil_specific_gravity).dead_n_m2
        patches.append(Patch(shape_of(area), row, fixed))
    # A point load on the very edge keeps its whole weight on the roof.
    weights = tuple((footprint(item) & outline, item.weight_n * item.count) for item in items)
    return RoofLoads(outline, tuple(patches), weights, people_n_m2)


def _analyse_roof(name: str, loads: RoofLoads, grids: list[Grid], rules: Table) -> RoofResult:
    pitch = rules.number("mesh_mm")
    bays = [load_bay(loads, shape_of(grid).bounds, grid.direction, pitch) for grid in grids]
    one_way = one_way_loads(bays, rules.number("panel_span_mm"), rules.number("panel_width_mm"))
    results = []
    for index, bay in enumerate(bays):
        effects = {"one_way": one_way[index], "slab": slab_loads(bay, rules.number("torsion_ratio"))}
        results.append(GridResult(index + 1, bay.bounds_mm, bay.direction, effects))
    return RoofResult(name, loads, roof_mesh(loads, pitch), tuple(results))


def _unit_areas(roofs: Sequence[RoofResult], rules: Table) -> Iterable[UnitArea]:
    """One panel, a square of its length, and four such squares: 1, 3 and 12 standard panels."""
    pitch = rules.number("mesh_mm")
    span, width = (max(1, round(rules.number(key) / pitch)) for key in ("panel_span_mm", "panel_width_mm"))
    for name, cells in {"a": (span, width), "b": (span, span), "c": (2 * span, 2 * span)}.items():
        samples = np.concatenate([unit_loads(roof.mesh, cells) for roof in roofs])
        yield UnitArea(name, (cells[0] * pitch, cells[1] * pitch), samples * (samples > _NOTHING_N_M2))


def _equivalent_loads(grids: Sequence[GridResult], rules: Table) -> Iterable[EquivalentLoad]:
    settings = [rules.number(key) for key in ("tail_share", "min_samples", "min_loaded_samples")]
    for structure, combination, member in product(STRUCTURES, COMBINATIONS, MEMBERS):
        samples = np.array([grid.load_n_m2(structure, member, combination) for grid in grids])
        samples *= samples > _NOTHING_N_M2
        yield EquivalentLoad(structure, member, combination, samples, fit_distributions(samples, *settings))


def _item_kinds(survey: Survey) -> list[ItemKind]:
    """The most frequent first."""
    groups: dict[str, list[Item]] = defaultdict(list)
    for item in survey.items:
        groups[fold(item.name or "")].append(item)
    kinds = []
    for items in groups.values():
        weights = np.repeat([item.weight_n for item in items], [item.count for item in items])
        totals = [sum(item.weight_n * item.count for item in own) for own in _by_roof(items).values()]
        deviation = float(weights.std(ddof=1)) if len(weights) > 1 else None
        per_roof = sum(totals) / len(survey.roofs), max(totals)
        kinds.append(ItemKind(items[0].name, len(weights), float(weights.mean()), deviation, *per_roof))
    return sorted(kinds, key=lambda kind: -kind.count)

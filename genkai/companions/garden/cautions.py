"""The findings of a survey: where its figures rest on little, or leave something out."""

from collections.abc import Iterator, Sequence
from functools import partial

import shapely

from genkai.common.findings import Finding, topic_finding
from genkai.common.text import Message
from genkai.companions.garden.fitting import PROBABILITY, critical_distance
from genkai.companions.garden.model import Survey
from genkai.companions.garden.plan import TOLERANCE_MM, sides_mm
from genkai.companions.garden.result import EquivalentLoad, RoofResult, UnitArea
from genkai.design.table import Table

_LEAST_N = 1.0
_LEAST_M2 = 0.01
_METRES_BELOW = 30

_finding = partial(topic_finding, "garden")


def series_name(load: EquivalentLoad) -> Message:
    parts = {key: Message(f"garden.{getattr(load, key)}") for key in ("structure", "combination")}
    return Message("garden.series", parts | {"member": Message(f"garden.member_{load.member}")})


def fit_findings(loads: Sequence[EquivalentLoad], rules: Table) -> Iterator[Finding]:
    count = len(loads[0].samples_n_m2)
    if count < rules.number("min_samples"):
        yield _finding("too_few_samples", "warning", count=count, least=rules.number("min_samples"))
        return
    if count < round(1 / (1 - PROBABILITY)) and any(load.fits.best for load in loads):
        yield _finding("extrapolated", "note", count=count)
    critical = critical_distance(count, rules.number("tail_share"), rules.number("significance"))
    for load in loads:
        subject, series = f"{load.structure}.{load.member}.{load.combination}", series_name(load)
        best, figures = load.fits.best, load.statistics
        if load.fits.status == "too_few_samples":
            loaded, least = count - figures.zero_count, rules.number("min_loaded_samples")
            yield _finding("too_few_loaded", "warning", subject, series=series, count=loaded, least=least)
        elif best is None:
            yield _finding("no_scatter", "note", subject, series=series, load=figures.max_n_m2)
        elif best.ks_distance > critical:
            yield _finding("poor_fit", "warning", subject, series=series, distance=best.ks_distance, critical=critical)
        elif best.p99_n_m2 < (seen := figures.percentile_99_n_m2 or 0):
            yield _finding("fit_below_samples", "note", subject, series=series, fitted=best.p99_n_m2, seen=seen)


def roof_findings(roof: RoofResult, rules: Table) -> Iterator[Finding]:
    if not roof.grids:
        yield _finding("no_grids", "warning", roof.id)
        return
    boxes = [shapely.box(*grid.bounds_mm) for grid in roof.grids]
    limit = rules.number("max_grid_side_mm")
    for grid, box in zip(roof.grids, boxes, strict=True):
        if (side := max(sides_mm(box))) > limit + TOLERANCE_MM:
            yield _finding("long_grid", "warning", roof.id, number=grid.number, side=side, limit=limit)
        if (area := (box - roof.loads.outline).area / 1e6) > _LEAST_M2:
            yield _finding("grid_off_roof", "note", roof.id, number=grid.number, area=area)
    if not (rest := roof.loads.outline - shapely.union_all(boxes)).is_empty:
        lost = sum(weight * (shape & rest).area / shape.area for shape, weight in roof.loads.items)
        lost += sum(patch.fixed_n_m2 * (patch.shape & rest).area / 1e6 for patch in roof.loads.patches)
        if lost >= _LEAST_N:
            yield _finding("load_off_grids", "warning", roof.id, load=lost)


def unit_findings(units: Sequence[UnitArea]) -> Iterator[Finding]:
    for unit in units:
        if not len(unit.samples_n_m2):
            yield _finding("unit_too_large", "warning", unit.name)


def item_findings(survey: Survey) -> Iterator[Finding]:
    """A position typed in metres still lies on the roof, in its corner."""
    for index, item in enumerate(survey.items):
        if 0 < max(map(abs, item.position_mm)) < _METRES_BELOW:
            where = survey.origin.where("items", index, "position_mm")
            yield _finding("position_in_metres", "warning", item.roof, where=where)

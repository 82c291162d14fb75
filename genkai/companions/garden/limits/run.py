"""How much of a roof may be planted, and whether a given mix stays within the allowances."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from genkai.common.errors import InputError
from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.companions.garden.limits.arguments import PURPOSES, ROUNDING, Arguments
from genkai.companions.garden.limits.result import DECK, GardenLimits, Mix, MixCheck, Surface
from genkai.design.specs.garden import SOIL_COLUMNS, SOIL_DEPTH, SOIL_GRAVITY
from genkai.design.table import TableRow
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import garden_load


def garden_limits(
    *,
    shares: Mapping[str, float] | None = None,
    areas_m2: Mapping[str, float] | None = None,
    roof_area_m2: float | None = None,
    use: str = "dwelling",
    floor_allowance_n_m2: float | None = None,
    frame_allowance_n_m2: float | None = None,
    seismic_allowance_n_m2: float | None = None,
    soil_depth_mm: float | Mapping[str, float] | None = None,
    soil_specific_gravity: float | Mapping[str, float] | None = None,
    tables: Tables | str | Path | None = None,
) -> GardenLimits:
    """The largest share of the roof for each planting, the rest being deck. Raises InputError.

    An allowance that is not given is the live load of ``use``. ``shares``, or ``areas_m2`` with ``roof_area_m2``,
    is a mix to check. A soil value holds for every planting, or for those that a mapping names.
    """
    data = as_tables(tables)
    table = data["garden_loads"]
    read = Arguments(table)
    given = (floor_allowance_n_m2, frame_allowance_n_m2, seismic_allowance_n_m2)
    allowances, allowance_values = read.allowances(data["live_loads"], use, given)
    depths = read.soil("soil_depth_mm", soil_depth_mm, SOIL_DEPTH)
    gravities = read.soil("soil_specific_gravity", soil_specific_gravity, SOIL_GRAVITY)
    planned = read.mix(shares, areas_m2, roof_area_m2)
    if read.log.problems:
        raise InputError(read.log.problems)

    surfaces = {row.id: _surface(row, depths.get(row.id), gravities.get(row.id)) for row in table}
    deck = surfaces[DECK].loads_n_m2["seismic"]
    ratios = {
        name: largest_share(surface.loads_n_m2["seismic"], deck, allowances["seismic"])
        for name, surface in surfaces.items()
        if name != DECK
    }
    mix = None if planned is None else _check_mix(planned, surfaces, allowances)
    findings = (*_overloads(surfaces, allowances, mix), *soil_warnings(table), *data.notes)
    values = (*allowance_values, *(value for row in table for value in row.values()))
    return GardenLimits(ratios, allowances, surfaces, mix, values, findings)


def largest_share(planting_n_m2: float, deck_n_m2: float, allowance_n_m2: float) -> float:
    """The largest r with r·planting + (1 − r)·deck within the allowance; 0 if there is none."""
    if planting_n_m2 <= allowance_n_m2:
        return 1.0
    return (allowance_n_m2 - deck_n_m2) / (planting_n_m2 - deck_n_m2) if deck_n_m2 < allowance_n_m2 else 0.0


def soil_warnings(rows: Iterable[TableRow]) -> Iterable[Finding]:
    """Editing only the soil of a table's row looks as if it changed the load, and does not."""
    for row in rows:
        edited = {column for column, (grade, _) in row.provenance.items() if grade == "user"}
        if edited.intersection(SOIL_COLUMNS) and "fixed_n_m2" not in edited:
            yield Finding("soil_edited_alone", "warning", subject=row.id, topic="garden")


def _surface(row: TableRow, depth_mm: float | None, gravity: float | None) -> Surface:
    load = garden_load(row, depth_mm, gravity)
    totals = (load.dead_n_m2 + load.live_floor_n_m2, load.dead_n_m2 + load.live_frame_n_m2, load.seismic_n_m2)
    soil = (depth_mm or row.get("soil_depth_mm"), gravity or row.get("soil_specific_gravity"))
    return Surface(row, *soil, load.dead_n_m2, dict(zip(PURPOSES, totals, strict=True)))


def _check_mix(planned: Mapping[str, float], surfaces: Mapping[str, Surface], allowances: Mapping[str, float]) -> Mix:
    rest = 1 - sum(share for name, share in planned.items() if name != DECK)
    shares = {name: planned.get(name, 0.0) for name in surfaces} | {DECK: rest if rest > ROUNDING else 0.0}
    present = [surfaces[name] for name, share in shares.items() if share]
    # One bed can cover all that a floor panel or a beam carries; only the earthquake feels the roof's average.
    loads = {purpose: max(surface.loads_n_m2[purpose] for surface in present) for purpose in ("floor", "frame")}
    loads["seismic"] = sum(share * surfaces[name].loads_n_m2["seismic"] for name, share in shares.items())
    return Mix(shares, {purpose: MixCheck(load, allowances[purpose]) for purpose, load in loads.items()})


def _overloads(surfaces: Mapping[str, Surface], allowances: Mapping[str, float], mix: Mix | None) -> Iterable[Finding]:
    """What no limit on the area can mend."""
    for name, surface in surfaces.items():
        for purpose in PURPOSES if name == DECK else ("floor", "frame"):
            load, allowance = surface.loads_n_m2[purpose], allowances[purpose]
            if load > allowance and (mix is None or mix.shares[name]):
                label = surface.row.label
                values = {"name": label, "purpose": Message(f"garden.{purpose}"), "load": load, "allowance": allowance}
                code = "deck_over_allowance" if purpose == "seismic" else "over_allowance"
                yield Finding(code, "warning", values, name, topic="garden")

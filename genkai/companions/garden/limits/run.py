"""How much of a roof may be planted, and whether a given mix stays within the allowances."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from genkai.design.specs.garden import SOIL_COLUMNS, SOIL_DEPTH, SOIL_GRAVITY
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import garden_load
from genkai.errors import InputError
from genkai.findings import Finding, Verdict
from genkai.garden.arguments import PURPOSES, ROUNDING, Arguments
from genkai.output.frames import frame
from genkai.text import Lang, Message, default_lang

if TYPE_CHECKING:
    import pandas as pd

DECK = "deck"


@dataclass(frozen=True)
class Surface:
    """A planting or the deck, with the soil that is in force."""

    row: TableRow
    soil_depth_mm: float | None
    soil_specific_gravity: float | None
    fixed_n_m2: float
    loads_n_m2: Mapping[str, float]
    """The total for each of PURPOSES."""

    def to_dict(self, lang: Lang) -> dict[str, Any]:
        return {
            "name": self.row.label.text(lang),
            "soil_depth_mm": self.soil_depth_mm,
            "soil_specific_gravity": self.soil_specific_gravity,
            "fixed_n_m2": self.fixed_n_m2,
            **{key: self.row[key] for key in ("movable_n_m2", "people_n_m2", "movable_seismic_n_m2")},
            **{f"{purpose}_n_m2": load for purpose, load in self.loads_n_m2.items()},
        }


@dataclass(frozen=True)
class MixCheck:
    load_n_m2: float
    allowance_n_m2: float

    @property
    def ratio(self) -> float:
        return self.load_n_m2 / self.allowance_n_m2

    @property
    def verdict(self) -> Verdict:
        return "pass" if self.ratio <= 1 + ROUNDING else "fail"


@dataclass(frozen=True)
class Mix:
    shares: Mapping[str, float]
    """Of every surface, the deck taking the rest."""
    checks: Mapping[str, MixCheck]

    @property
    def verdict(self) -> Verdict:
        return "pass" if all(check.verdict == "pass" for check in self.checks.values()) else "fail"

    def to_dict(self) -> dict[str, Any]:
        checks = {key: vars(item) | {"ratio": item.ratio, "verdict": item.verdict} for key, item in self.checks.items()}
        return {"verdict": self.verdict, "shares": dict(self.shares), "checks": checks}


@dataclass(frozen=True)
class GardenLimits:
    max_area_ratio: Mapping[str, float]
    allowances_n_m2: Mapping[str, float]
    surfaces: Mapping[str, Surface]
    mix: Mix | None
    design_values: tuple[DesignValue, ...]
    findings: tuple[Finding, ...]

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        lang = lang or default_lang()
        return {
            "format": 1,
            "max_area_ratio": dict(self.max_area_ratio),
            "allowances_n_m2": dict(self.allowances_n_m2),
            "surfaces": {name: surface.to_dict(lang) for name, surface in self.surfaces.items()},
            "mix": None if self.mix is None else self.mix.to_dict(),
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def surface_frame(self, lang: Lang | None = None) -> "pd.DataFrame":
        """One row for each planting and for the deck."""
        return frame(
            {"id": name, **surface.to_dict(lang or default_lang()), "max_area_ratio": self.max_area_ratio.get(name)}
            for name, surface in self.surfaces.items()
        )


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

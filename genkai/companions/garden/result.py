"""What the analysis of a survey gives."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from genkai.common.findings import Finding
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang
from genkai.common.units import Array
from genkai.companions.garden.bay import Effects
from genkai.companions.garden.fitting import PROBABILITY, Fits
from genkai.companions.garden.mesh import COMBINATIONS, RoofLoads, RoofMesh
from genkai.companions.garden.model import Survey
from genkai.design.table import DesignValue

STRUCTURES = ("one_way", "slab")
MEMBERS = ("floor", "beam", "column")


@dataclass(frozen=True)
class Statistics:
    """A figure that the samples cannot give is None."""

    count: int
    zero_count: int
    mean_n_m2: float | None
    deviation_n_m2: float | None
    variation: float | None
    percentile_99_n_m2: float | None
    max_n_m2: float | None

    @classmethod
    def of(cls, samples: Array) -> "Statistics":
        if not len(samples):
            return cls(0, 0, None, None, None, None, None)
        mean = float(samples.mean())
        deviation = float(samples.std(ddof=1)) if len(samples) > 1 else None
        variation = deviation / mean if mean and deviation is not None else None
        top = float(np.quantile(samples, PROBABILITY)), float(samples.max())
        return cls(len(samples), int((samples == 0).sum()), mean, deviation, variation, *top)


@dataclass(frozen=True, eq=False)
class GridResult:
    number: int
    """Its place among its roof's grids, from 1."""
    bounds_mm: tuple[float, float, float, float]
    direction: str
    effects: Mapping[str, Effects]
    """By structure."""

    def load_n_m2(self, structure: str, member: str, combination: str) -> float:
        """The largest over the grid's members of that kind, and over their effects."""
        case = COMBINATIONS.index(combination)
        return max(float(loads[case]) for (kind, _), loads in self.effects[structure].items() if kind == member)

    def to_dict(self) -> dict[str, Any]:
        loads = {
            structure: {
                combination: {f"{member}_{effect}": float(values[case]) for (member, effect), values in effects.items()}
                for case, combination in enumerate(COMBINATIONS)
            }
            for structure, effects in self.effects.items()
        }
        corners = {"start_mm": list(self.bounds_mm[:2]), "end_mm": list(self.bounds_mm[2:])}
        return {"number": self.number, **corners, "direction": self.direction, "equivalent_n_m2": loads}


@dataclass(frozen=True, eq=False)
class RoofResult:
    id: str
    loads: RoofLoads
    mesh: RoofMesh
    grids: tuple[GridResult, ...]

    @property
    def summary(self) -> dict[str, float]:
        area = self.loads.outline.area
        patches = self.loads.patches
        movable = float(sum(weight for _, weight in self.loads.items))
        return {
            "area_m2": area / 1e6,
            "planted_ratio": sum(patch.shape.area for patch in patches if patch.is_planted) / area,
            "finished_ratio": sum(patch.shape.area for patch in patches if not patch.is_planted) / area,
            "movable_n": movable,
            "movable_n_m2": movable / area * 1e6,
            "fixed_n_m2": sum(patch.shape.area * patch.fixed_n_m2 for patch in patches) / area,
        }


@dataclass(frozen=True)
class ItemKind:
    """The items of one name."""

    name: str | None
    count: int
    mean_n: float
    deviation_n: float | None
    mean_per_roof_n: float
    max_per_roof_n: float


@dataclass(frozen=True, eq=False)
class UnitArea:
    name: str
    size_mm: tuple[float, float]
    samples_n_m2: Array

    @property
    def statistics(self) -> Statistics:
        return Statistics.of(self.samples_n_m2)

    def to_dict(self) -> dict[str, Any]:
        size = {"size_mm": list(self.size_mm), "area_m2": self.size_mm[0] * self.size_mm[1] / 1e6}
        return {"name": self.name, **size, **asdict(self.statistics)}


@dataclass(frozen=True, eq=False)
class EquivalentLoad:
    """One sample from each grid, and the distributions fitted to them."""

    structure: str
    member: str
    combination: str
    samples_n_m2: Array
    fits: Fits

    @property
    def statistics(self) -> Statistics:
        return Statistics.of(self.samples_n_m2)

    @property
    def summary(self) -> dict[str, Any]:
        best = self.fits.best
        return {
            "structure": self.structure,
            "member": self.member,
            "combination": self.combination,
            **asdict(self.statistics),
            "status": self.fits.status,
            "distribution": None if best is None else best.curve.family,
            "p99_n_m2": None if best is None else best.p99_n_m2,
        }

    def to_dict(self) -> dict[str, Any]:
        fits = [
            asdict(fit.curve) | {"ks_distance": fit.ks_distance, "p99_n_m2": fit.p99_n_m2}
            for fit in self.fits.by_family.values()
        ]
        return self.summary | {"fits": fits, "samples_n_m2": self.samples_n_m2.tolist()}


@dataclass(frozen=True, eq=False)
class SurveyResult:
    survey: Survey
    roofs: tuple[RoofResult, ...]
    items: tuple[ItemKind, ...]
    units: tuple[UnitArea, ...]
    equivalent_loads: tuple[EquivalentLoad, ...]
    people_n_m2: float
    tail_share: float
    design_values: tuple[DesignValue, ...]
    findings: tuple[Finding, ...]

    def equivalent(self, structure: str, member: str, combination: str) -> EquivalentLoad:
        by_key = {(load.structure, load.member, load.combination): load for load in self.equivalent_loads}
        return by_key[structure, member, combination]

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        return {
            "format": 1,
            "name": self.survey.name,
            "people_n_m2": self.people_n_m2,
            "roofs": [
                {"id": roof.id, **roof.summary, "grids": [grid.to_dict() for grid in roof.grids]} for roof in self.roofs
            ],
            "items": [asdict(kind) for kind in self.items],
            "units": [unit.to_dict() for unit in self.units],
            "equivalent_loads": [load.to_dict() for load in self.equivalent_loads],
            "findings": [item.to_dict(lang or default_lang()) for item in self.findings],
        }

    def roof_frame(self) -> Frame:
        return frame([{"id": roof.id, **roof.summary} for roof in self.roofs])

    def unit_frame(self) -> Frame:
        return frame([unit.to_dict() for unit in self.units])

    def equivalent_frame(self) -> Frame:
        """One row for each structure, member and combination."""
        return frame([load.summary for load in self.equivalent_loads])

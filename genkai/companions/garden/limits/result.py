"""The area limits, and the verdict on a mix."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from genkai.common.findings import Finding, Verdict
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang
from genkai.companions.garden.limits.arguments import ROUNDING
from genkai.design.table import DesignValue, TableRow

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

    def surface_frame(self, lang: Lang | None = None) -> Frame:
        """One row for each planting and for the deck."""
        return frame(
            {"id": name, **surface.to_dict(lang or default_lang()), "max_area_ratio": self.max_area_ratio.get(name)}
            for name, surface in self.surfaces.items()
        )

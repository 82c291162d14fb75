"""The limits and assumptions in force: the house file's, or else the design tables'."""

from dataclasses import dataclass

from genkai.common.units import snap_drift
from genkai.design.tables import Tables
from genkai.house.model import House

RULE_OF = {
    "damage_drift": "damage_drift_inverse",
    "safety_drift": "safety_drift_inverse",
    "rocking_drift": "rocking_drift_inverse",
    "min_wall_length_p": "min_wall_length_p",
    "section_factor": "section_factor",
    "eccentricity_limit": "eccentricity_limit",
    "friction": "friction",
    "brittle_loss": "brittle_loss",
    "estimated_reduction": "estimated_reduction",
}
"""For each setting, the row of ``rules.csv`` that holds its default."""


@dataclass(frozen=True)
class Settings:
    module_mm: float
    p_delta: bool
    use_pq: bool
    damage_drift: float
    safety_drift: float
    rocking_drift: float
    min_wall_length_p: float
    section_factor: float
    eccentricity_limit: float
    friction: float
    brittle_loss: float
    estimated_reduction: float
    given: frozenset[str]
    """Those of ``RULE_OF`` that the house file sets."""
    mud_model: str = "course"

    @property
    def limits(self) -> tuple[float, float]:
        return self.damage_drift, self.safety_drift


def resolve_settings(house: House, tables: Tables) -> Settings:
    stated = {**vars(house.criteria), **vars(house.analysis)}
    given = {key: stated[key] for key in RULE_OF if stated[key] is not None}
    defaults = {key: tables["rules"].number(rule) for key, rule in RULE_OF.items()}
    defaults |= {key: snap_drift(1 / value) for key, value in defaults.items() if key.endswith("_drift")}
    analysis = house.analysis
    return Settings(
        house.module_mm,
        analysis.p_delta,
        analysis.use_pq,
        **(defaults | given),
        given=frozenset(given),
        mud_model=analysis.mud_model,
    )

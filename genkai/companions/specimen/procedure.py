"""The three kinds of test, and the constants of their evaluation."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import partial
from typing import Any

from genkai.common.findings import topic_finding
from genkai.design.tables import Tables

finding = partial(topic_finding, "specimen")


@dataclass(frozen=True)
class Procedure:
    """The calculation speaks of a load and a drift. This says what they are in one kind of test."""

    kind: str
    symbol: str
    load_unit: str
    drift_unit: str
    criteria: tuple[str, ...]
    base_symbol: str
    keys: Mapping[str, str]
    """The public name, with its unit, of each quantity."""

    @property
    def has_angle(self) -> bool:
        return self.drift_unit == "rad"

    def named(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {self.keys[name]: value for name, value in values.items() if name in self.keys}


def _keys(letter: str, unit: str, drift: str, per: str) -> dict[str, str]:
    return {
        "peak": f"{letter}max_{unit}",
        "peak_drift": f"peak_{drift}",
        "rated_peak": f"{letter}max_rated_{unit}",
        "yield_load": f"{letter}y_{unit}",
        "yield_range": f"{letter}y_range_{unit}",
        "yield_drift": f"yield_{drift}",
        "stiffness": f"stiffness_{unit}_{per}",
        "ultimate_load": f"{letter}u_{unit}",
        "ultimate_drift": f"ultimate_{drift}",
        "ductility": "ductility",
        "ds": "ds",
        "damping": "damping",
        **{name: f"{name}_{unit}" for name in ("mean", "deviation", "lower")},
        **{name: name for name in ("criterion", "variation", "scatter_factor")},
        **{f"{side}_drift": f"{side}_{drift}" for side in ("positive", "negative")},
        **{f"{side}_load": f"{side}_{unit}" for side in ("positive", "negative")},
        "drifts": "drifts" if drift == "drift" else "displacements_mm",
        "loads": "loads_kn" if letter == "p" else "moments_knm",
    } | ({"at_spec": f"{letter}_spec_{unit}", "ductile": f"{letter}_ductile_{unit}"} if drift == "drift" else {})


_FOUR = ("yield", "ductile", "peak", "spec")
WALL = Procedure("wall", "P", "kN", "rad", _FOUR, "P0", _keys("p", "kn", "drift", "rad"))
JOINT = Procedure("joint", "M", "kN·m", "rad", _FOUR, "M0", _keys("m", "knm", "drift", "rad"))
WITHDRAWAL = Procedure(
    "withdrawal", "P", "kN", "mm", ("yield", "peak"), "Pt", _keys("p", "kn", "displacement_mm", "mm")
)
PROCEDURES = {item.kind: item for item in (WALL, JOINT, WITHDRAWAL)}


@dataclass(frozen=True)
class Rules:
    """The rows of tables/specimen.csv."""

    apparent_drift_inverse: float
    true_drift_inverse: float
    ultimate_drift_inverse: float
    ultimate_ratio: float
    line_low: float
    line_middle: float
    line_high: float
    ductile_factor: float
    peak_safety_factor: float
    confidence: float
    racking_content: float
    withdrawal_content: float
    fewest_specimens: float
    unit_wall_kn_m: float
    screw_coefficient: float
    screw_exponent: float
    screw_short_term: float
    screw_end_grain: float
    new_amplitude: float
    parallel_slope: float
    least_knee: float
    reading_error: float
    unsteady_yield: float
    noisy_yield: float
    warned_drop: float
    bridged_dip: float
    wide_scatter: float

    @classmethod
    def of(cls, tables: Tables) -> "Rules":
        return cls(*(tables["specimen"].number(item.name) for item in fields(cls)))

"""Seismic diagnosis of traditional Japanese timber houses by the limit-capacity calculation (限界耐力計算)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from genkai.common.version import __version__ as __version__

# Loaded on first use, so that no command pays for another's libraries.
_HOMES = {
    "assess_sensitivity": "genkai.studies.sensitivity.run",
    "analyse_survey": "genkai.companions.garden.run",
    "garden_limits": "genkai.companions.garden.limits.run",
    "check": "genkai.diagnosis.run",
    "plan_retrofit": "genkai.studies.retrofit.run",
    "run_history": "genkai.studies.history.run",
    "storey_weights": "genkai.gravity.run",
    "write_report": "genkai.report.workbook",
    "take_down": "genkai.gravity.run",
    "House": "genkai.house.model",
    "InputError": "genkai.common.errors",
    "evaluate_specimens": "genkai.companions.specimen.run",
    "check_foundation": "genkai.companions.foundation.run",
    "load_foundation": "genkai.companions.foundation.model",
    "load_house": "genkai.house.model",
    "load_tables": "genkai.design.tables",
    "save_house": "genkai.design.saving",
}
__all__ = [
    "House",
    "InputError",
    "analyse_survey",
    "assess_sensitivity",
    "check",
    "check_foundation",
    "evaluate_specimens",
    "garden_limits",
    "load_foundation",
    "load_house",
    "load_tables",
    "plan_retrofit",
    "run_history",
    "save_house",
    "storey_weights",
    "take_down",
    "write_report",
]

if TYPE_CHECKING:
    from genkai.common.errors import InputError
    from genkai.companions.foundation.model import load_foundation
    from genkai.companions.foundation.run import check_foundation
    from genkai.companions.garden.limits.run import garden_limits
    from genkai.companions.garden.run import analyse_survey
    from genkai.companions.specimen.run import evaluate_specimens
    from genkai.design.saving import save_house
    from genkai.design.tables import load_tables
    from genkai.diagnosis.run import check
    from genkai.gravity.run import storey_weights, take_down
    from genkai.house.model import House, load_house
    from genkai.report.workbook import write_report
    from genkai.studies.history.run import run_history
    from genkai.studies.retrofit.run import plan_retrofit
    from genkai.studies.sensitivity.run import assess_sensitivity


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'genkai' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

"""The spreads and case sizes in force: the house file's, or else the design tables'."""

from dataclasses import dataclass, replace

from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.house.model import House
from genkai.house.spreads import Spreads


@dataclass(frozen=True)
class Assumptions:
    weight_cov: float
    height_sd_mm: float
    strength_cov: float
    height_change_mm: float
    weight_change: float
    mud_loss_mm: float
    strength_loss: float
    column_gain_mm: float


def assumed_values(house: House, tables: Tables) -> dict[str, DesignValue]:
    """Each field of ``Assumptions``, with its grade and source."""
    values = {key: tables["sensitivity"][key].value() for key in Spreads.columns()}
    given = {key: value for key, value in vars(house.sensitivity).items() if value is not None}
    return values | {key: replace(values[key], value=given[key], grade="user", source=House.TITLE) for key in given}


def resolve_assumptions(house: House, tables: Tables) -> Assumptions:
    return Assumptions(**{key: item.value for key, item in assumed_values(house, tables).items()})

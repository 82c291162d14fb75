"""The stage that weighs a house. Later stages take its result, and weigh nothing again."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from genkai.common.files.schema import Flaw
from genkai.design.tables import Tables, as_tables
from genkai.gravity.weights import Weights, weigh_house
from genkai.house.model import House

if TYPE_CHECKING:
    from genkai.gravity.takedown.run import Framing


@dataclass(frozen=True, eq=False)
class Gravity:
    house: House
    """With the loads and axial forces of its framing filled in."""
    weights: Weights
    framing: "Framing | None" = None


def weigh(house: House, tables: Tables, flaws: list[Flaw]) -> Gravity:
    """Raises InputError for the framing. Problems of the loads and storeys are added to ``flaws``."""
    framing = None
    if house.members or house.regions:
        from genkai.gravity.framing import resolve_framing  # shapely is slow to load

        house, framing = resolve_framing(house, tables)
    return Gravity(house, weigh_house(house, tables, flaws), framing)


def storey_weights(house: House, tables: Tables | str | Path | None = None) -> Weights:
    """The weights and heights of the whole house. It needs no site and no elements. Raises InputError."""
    flaws: list[Flaw] = []
    gravity = weigh(house, as_tables(tables), flaws)
    house.refuse(flaws)
    return gravity.weights

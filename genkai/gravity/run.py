"""The stage that weighs a house. Later stages take its result, and weigh nothing again."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from genkai.common.files.schema import Flaw
from genkai.design.tables import Tables, as_tables
from genkai.gravity.weights import Weights, weigh_house
from genkai.house.model import House

if TYPE_CHECKING:
    from genkai.gravity.takedown.result import TakeDown


class LoadPaths(Protocol):
    @property
    def takedown(self) -> "TakeDown":
        """Raises InputError."""


@dataclass(frozen=True, eq=False)
class Gravity:
    house: House
    """As rows, with the elements, loads and axial forces of its building or its framing filled in."""
    weights: Weights
    framing: LoadPaths | None = None


def weigh(house: House, tables: Tables, flaws: list[Flaw]) -> Gravity:
    """Raises InputError for the building or the framing. Problems of the loads and storeys are added to ``flaws``."""
    # Both need shapely, which is slow to load.
    if house.has_building:
        from genkai.gravity.building.run import Carried

        carried = Carried(house, tables)
        return Gravity(carried.house, weigh_house(carried.house, tables, flaws, carried.items), carried)
    framing = None
    if house.members or house.regions:
        from genkai.gravity.framing import resolve_framing

        house, framing = resolve_framing(house, tables)
    return Gravity(house, weigh_house(house, tables, flaws), framing)


def take_down(house: House, tables: Tables | str | Path | None = None) -> "TakeDown":
    """The force in every column of a building, or in every member of a house of members and regions.

    Raises InputError with every member and region that nothing supports.
    """
    from genkai.gravity.building.run import Carried
    from genkai.gravity.takedown.run import Framing

    return (Carried if house.has_building else Framing)(house, as_tables(tables)).takedown


def storey_weights(house: House, tables: Tables | str | Path | None = None) -> Weights:
    """The weights and heights of the whole house. It needs no site and no elements. Raises InputError."""
    flaws: list[Flaw] = []
    gravity = weigh(house, as_tables(tables), flaws)
    house.refuse(flaws)
    return gravity.weights

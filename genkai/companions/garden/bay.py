"""One structural grid with its loads: what both structures are given, and what they return."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from genkai.common.units import Array
from genkai.companions.garden.mesh import RoofLoads

Effects: TypeAlias = dict[tuple[str, str], Array]
"""For each (member, effect), the equivalent uniform load (等価等分布荷重) of every load case in N/m²."""


@dataclass(frozen=True, eq=False)
class Bay:
    bounds_mm: tuple[float, float, float, float]
    direction: str
    loads_n: Array
    """[load case, x, y] on equal cells."""

    @property
    def cell_mm(self) -> tuple[float, float]:
        x0, y0, x1, y1 = self.bounds_mm
        return (x1 - x0) / self.loads_n.shape[1], (y1 - y0) / self.loads_n.shape[2]

    def with_unit_load(self) -> Array:
        """The load cases, and last 1 N/m² all over."""
        dx, dy = self.cell_mm
        return np.concatenate([self.loads_n, np.full((1, *self.loads_n.shape[1:]), dx * dy / 1e6)])


def load_bay(roof: RoofLoads, bounds_mm: tuple[float, float, float, float], direction: str, pitch_mm: float) -> Bay:
    """With the three combinations. A side that is no multiple of the pitch takes the nearest pitch that fits."""
    x0, y0, x1, y1 = bounds_mm
    xs, ys = (np.linspace(low, high, max(2, round((high - low) / pitch_mm)) + 1) for low, high in ((x0, x1), (y0, y1)))
    return Bay(bounds_mm, direction, roof.lay(xs, ys).cumsum(axis=0))


def equivalent(response: Array) -> Array:
    """The uniform load that gives the same peak. ``response`` is [load case, …], the unit load last."""
    peaks = np.abs(response).reshape(len(response), -1).max(axis=1)
    loads: Array = peaks[:-1] / peaks[-1]
    return loads

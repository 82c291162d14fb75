"""Many small batches as one. A call of the solver costs much the same for ten houses as for a hundred."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.diagnosis.response.path import Buildings
from genkai.diagnosis.response.solver import LevelSolution, Solution, Strain, solve
from genkai.diagnosis.response.spectrum import Spectrum
from genkai.diagnosis.response.states import States


@dataclass(frozen=True, eq=False)
class Batch:
    """What ``solve`` takes. The paths of the first ``paths`` houses are kept."""

    buildings: Buildings
    spectrum: Spectrum
    limits: tuple[float, float]
    paths: int
    strain: Strain | None

    def is_like(self, other: "Batch") -> bool:
        storeys = self.buildings.shear_kn.shape[1], other.buildings.shear_kn.shape[1]
        return storeys[0] == storeys[1] and self.limits == other.limits and self.spectrum == other.spectrum


def solve_together(batches: Sequence[Batch]) -> list[Solution]:
    solutions: dict[Batch, Solution] = {}
    for first in batches:
        if first not in solutions:
            alike = [batch for batch in batches if batch.is_like(first)]
            solutions.update(zip(alike, _solve_alike(alike), strict=True))
    return [solutions[batch] for batch in batches]


def _solve_alike(batches: list[Batch]) -> Iterator[Solution]:
    parts = [batch.buildings.part(slice(None)) for batch in batches]
    joined = Buildings(*(np.concatenate([getattr(part, item.name) for part in parts]) for item in fields(Buildings)))
    edges = np.cumsum([0, *map(len, parts)]).tolist()

    def strain(deformed: Array, houses: NDArray[np.intp]) -> Array:
        worst = np.zeros(len(houses))
        for batch, start, end in zip(batches, edges, edges[1:], strict=False):
            if batch.strain and (own := (start <= houses) & (houses < end)).any():
                worst[own] = batch.strain(deformed[:, own], houses[own] - start)
        return worst

    kept = [start + house for batch, start in zip(batches, edges, strict=False) for house in range(batch.paths)]
    whole = solve(joined, batches[0].spectrum, batches[0].limits, keep_paths=kept, strain=strain)
    paths = iter(whole.paths)
    for batch, rows in zip(batches, map(slice, edges, edges[1:]), strict=True):
        own_paths = tuple(next(paths) for _ in range(batch.paths))
        yield Solution(_part(whole.damage, rows), _part(whole.safety, rows), whole.stands[rows], own_paths)


def _part(level: LevelSolution, rows: slice) -> LevelSolution:
    own: dict[str, Any] = {
        name: one.take(rows) if isinstance(one, States) else one[..., rows] for name, one in vars(level).items()
    }
    return LevelSolution(**own)

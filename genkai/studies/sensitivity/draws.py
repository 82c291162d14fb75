"""The random errors of a survey, and the house that one sample of them stands for."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.diagnosis.result import Diagnosis
from genkai.house.columns import MAX_STOREYS
from genkai.house.elements import ELEMENT_TYPES
from genkai.house.model import House
from genkai.studies.sensitivity.assumptions import Assumptions
from genkai.studies.sensitivity.changes import with_heights, with_strengths, with_weights

TYPES = tuple(ELEMENT_TYPES)
HEIGHT_GRID: Array = np.arange(-30, 31) / 10
"""The errors that a height can take, in standard deviations. So few can each go through the ordinary element curves."""

_STREAMS = 16
"""Random numbers for each storey: its weight, its height and each type, with room for types yet to come."""


@dataclass(frozen=True, eq=False)
class Draws:
    """The axes are sample and storey; for strengths, then the type's place in ``TYPES``."""

    weight_factors: Array
    height_steps: NDArray[np.intp]
    """Places in ``HEIGHT_GRID``."""
    height_changes_mm: Array
    strength_factors: Array


def draw(random: np.random.Generator, count: int, storeys: int, spreads: Assumptions) -> Draws:
    """The next ``count`` samples.

    Each takes the same amount from the generator, whatever the house. So a sample does not depend on how the run is
    divided, and a house before and after a retrofit meets the same errors.
    """
    normal = random.standard_normal((count, MAX_STOREYS, _STREAMS))[:, :storeys]
    steps = np.searchsorted((HEIGHT_GRID[1:] + HEIGHT_GRID[:-1]) / 2, normal[..., 1])
    return Draws(
        _lognormal(normal[..., 0], spreads.weight_cov),
        steps,
        HEIGHT_GRID[steps] * spreads.height_sd_mm,
        _lognormal(normal[..., 2 : 2 + len(TYPES)], spreads.strength_cov),
    )


def _lognormal(normal: Array, cov: float) -> Array:
    """With a mean of 1."""
    variance = math.log1p(cov**2)
    return np.exp(math.sqrt(variance) * normal - variance / 2)


def drawn_house(base: Diagnosis, draws: Draws, index: int) -> House:
    house = with_weights(base.house, draws.weight_factors[index].tolist(), base.weights, base.tables)
    house = with_heights(house, draws.height_changes_mm[index].tolist())
    strengths = draws.strength_factors[index].tolist()
    return with_strengths(
        house, {item.id: strengths[item.storey - 1][TYPES.index(item.type)] for item in house.elements}
    )

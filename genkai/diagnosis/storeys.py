"""Storey curves: the elements summed by storey and direction, and kept by type and by grid line."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.elements import ElementCurve, Setting
from genkai.gravity.weights import Weights
from genkai.house.elements import ELEMENT_TYPES

DIRECTIONS = ("X", "Y")


@dataclass(frozen=True, eq=False)
class GridLine:
    """The elements that share a line's name and position. Either may be unknown."""

    name: str | None
    position_mm: float | None
    elements: tuple[ElementCurve, ...]
    shear_kn: Array

    @property
    def label(self) -> str:
        return self.name or ("-" if self.position_mm is None else f"{self.position_mm:g}")


@dataclass(frozen=True, eq=False)
class StoreyCurve:
    """One storey in one direction. Arrays are at the standard drifts."""

    level: int
    direction: str
    elements: tuple[ElementCurve, ...]
    shear_kn: Array
    """Before P-Δ."""
    damping: Array
    p_delta_kn: Array
    """What P-Δ takes; zero when it is off."""

    @property
    def net_shear_kn(self) -> Array:
        return self.shear_kn - self.p_delta_kn

    @cached_property
    def estimated_kn(self) -> Array:
        """The part of the shear that rests on estimated values."""
        return total_shear([item for item in self.elements if item.unit.is_estimated])

    @cached_property
    def secondary_kn(self) -> Array:
        """The part of the rest that has values read at second hand."""
        return total_shear([item for item in self.elements if item.unit.is_secondary])

    @cached_property
    def by_type(self) -> dict[str, Array]:
        groups = {name: [item for item in self.elements if item.element.type == name] for name in ELEMENT_TYPES}
        return {name: total_shear(items) for name, items in groups.items() if items}

    @cached_property
    def lines(self) -> tuple[GridLine, ...]:
        """In order of position."""
        groups: dict[tuple[str | None, float | None], list[ElementCurve]] = {}
        for item in self.elements:
            groups.setdefault((item.element.line, item.element.position_mm), []).append(item)
        order = sorted(groups, key=lambda key: (key[1] is None, key[1] or 0, key[0] or ""))
        return tuple(GridLine(*key, tuple(groups[key]), total_shear(groups[key])) for key in order)


@dataclass(frozen=True, eq=False)
class Structure:
    """The whole house, or one zone of it as a house of its own."""

    zone: str | None
    weights: Weights
    elements: tuple[ElementCurve, ...]
    curves: dict[str, tuple[StoreyCurve, ...]]
    """For each direction, from the ground up."""
    setting: Setting


def total_shear(elements: Sequence[ElementCurve]) -> Array:
    total: Array = sum((item.shear_kn for item in elements), np.zeros(len(DRIFTS)))
    return total


def mean_damping(damped_kn: Array, shear_kn: Array) -> Array:
    """A storey's heq, from the sums over its elements of heq × shear and of shear."""
    damping: Array = np.divide(damped_kn, shear_kn, out=np.zeros_like(damped_kn), where=shear_kn > 0)
    return damping


def combine(elements: Sequence[ElementCurve], factors: Array | None = None) -> tuple[Array, Array]:
    """The shear and damping of elements side by side, each times its factor. ``factors`` may be a batch."""
    shears = np.array([item.shear_kn for item in elements]).reshape(-1, len(DRIFTS))
    damped = shears * np.array([item.damping for item in elements]).reshape(shears.shape)
    factors = np.ones(len(elements)) if factors is None else factors
    shear = factors @ shears
    return shear, mean_damping(factors @ damped, shear)


def storey_curves(
    elements: Sequence[ElementCurve], direction: str, carried_kn: Sequence[float], p_delta: bool
) -> tuple[StoreyCurve, ...]:
    """One direction's curves, from the ground up."""
    curves, along = [], [item for item in elements if item.element.direction == direction]
    for level, carried in enumerate(carried_kn, start=1):
        own = tuple(item for item in along if item.element.storey == level)
        curves.append(StoreyCurve(level, direction, own, *combine(own), carried * p_delta * DRIFTS))
    return tuple(curves)


def shares_at(drift: float) -> Array:
    """What each standard drift's value counts for at this one, to read many curves at once."""
    place = np.interp(drift, (0, *DRIFTS), range(len(DRIFTS) + 1))
    return np.asarray(np.maximum(1 - np.abs(np.arange(1, len(DRIFTS) + 1) - place), 0))


def value_at(values: Array, drift: float) -> float:
    """A curve's value between its standard drifts. It starts at the origin."""
    return float(values[0] * drift / DRIFTS[0] if drift < DRIFTS[0] else np.interp(drift, DRIFTS, values))

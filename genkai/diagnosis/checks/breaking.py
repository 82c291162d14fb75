"""The stress in many columns of many houses at once. The diagnosis, the sampling and the retrofit all use it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.diagnosis.checks.posts import Column, through_moment_knm
from genkai.diagnosis.checks.twist import amplifications
from genkai.diagnosis.response import Strain

Mask = NDArray[np.bool_]
_Index = NDArray[np.intp]
_PER_HOUSE = ("drifts", "bending", "axial", "through")
_LEAST_DRIFT = 1e-12


@dataclass(frozen=True, eq=False)
class Stresses:
    """The columns of one direction, as shares of their strength.

    From ``drifts`` on, the axes are house and column. Where all houses share an array, it has one house.
    """

    storeys: _Index
    """Counted from 0."""
    positions_mm: Array
    drifts: Array
    bending: Array
    """M / (Zs·Fb) of small wall and joints, which never falls, at those drifts."""
    axial: Array
    """N / (A·Fc)."""
    through: Array
    """For each two neighbouring storeys, M / (Zs·Fb) for a radian between their drifts."""

    def __len__(self) -> int:
        return len(self.storeys)

    def of_columns(self, columns: Mask | _Index) -> "Stresses":
        arrays = (getattr(self, name)[:, columns] for name in _PER_HOUSE)
        return Stresses(self.storeys[columns], self.positions_mm[columns], *arrays)

    def of_houses(self, houses: _Index) -> "Stresses":
        own = {name: array[houses] for name in _PER_HOUSE if len(array := getattr(self, name)) > 1}
        return replace(self, **own) if own else self

    def swings(self, own: Array, other: Array, centres_mm: Array, is_placed: Mask) -> Array:
        """How much further than its storey twist takes each column, or else 1.

        ``own`` and ``other`` are (power, house, storey): the stiffness moments at 1/120, about the centre of weight.
        """
        at = self.storeys
        factors = amplifications(own[..., at], other[..., at], self.positions_mm - centres_mm[..., at])
        return np.where(is_placed[..., at], np.maximum(np.abs(factors), 1), 1)

    def parts(self, deformed: Array, swings: Array) -> tuple[Array, Array]:
        """The shares of small wall and joints, and of the through-column's bend. ``deformed`` is the solver's."""
        drift = deformed[self.storeys].T * swings
        kinks = deformed[len(deformed) // 2 + 1 :].T[:, None]
        return _read(drift, self.drifts, self.bending), (self.through * kinks).max(axis=-1, initial=0) * swings

    def ratios(self, deformed: Array, swings: Array) -> Array:
        """N/(A·Fc) + M/(Zs·Fb). A column breaks above 1."""
        bending, through = self.parts(deformed, swings)
        return self.axial + bending + through

    def breaking_drifts(self, slopes: Array | None = None) -> Array:
        """Of each column's own line; infinite for never. ``slopes`` add a through-bend that grows with that drift."""
        spare, total = 1 - self.axial, self.bending
        beyond = np.full(np.broadcast_shapes(spare.shape, total.shape[:-1]), np.inf)
        if slopes is not None:
            total = total + slopes[..., None] * self.drifts
            np.divide(spare - self.bending[..., -1], slopes, out=beyond, where=slopes > 0)
        return np.where(spare >= total[..., -1], beyond, _read(spare, total, self.drifts))

    def may_break(self) -> Mask:
        """For each column, whether any deformation would break it in any of the houses."""
        return np.asarray(((self.axial + self.bending[..., -1] > 1) | self.through.any(axis=-1)).any(axis=0))

    def strain(self, swings: Array, is_there: Mask | bool = True) -> Strain | None:
        """For the solver; None where nothing can break. Most columns come down to one drift for each storey."""
        is_there = np.broadcast_to(is_there, swings.shape)
        is_weak = self.may_break() & is_there.any(axis=0)
        if not is_weak.any():
            return None
        is_through = self.through.any(axis=(0, 2))
        simple, bent = is_weak & ~is_through, is_weak & is_through
        plain, through = self.of_columns(simple), self.of_columns(bent)
        breaking = np.where(is_there[:, simple], plain.breaking_drifts() / swings[:, simple], np.inf)
        storeys = range(self.through.shape[-1] + 1)
        least = np.array([breaking[:, plain.storeys == storey].min(axis=1, initial=np.inf) for storey in storeys])
        least, swings, is_there = np.maximum(least, _LEAST_DRIFT), swings[:, bent], is_there[:, bent]

        def strain(deformed: Array, houses: _Index) -> Array:
            worst: Array = (deformed[: len(least)] / least[:, houses]).max(axis=0)
            if len(through):
                ratios = through.of_houses(houses).ratios(deformed, swings[houses]) * is_there[houses]
                worst = np.maximum(worst, ratios.max(axis=1))
            return worst

        return strain


def stresses_of(columns: Sequence[Column], heights_mm: tuple[float, ...], knots: int = 2) -> Stresses:
    """Of one house. Its curves get at least ``knots`` points."""
    bendings = {item: index for index, item in enumerate(dict.fromkeys(column.bending for column in columns))}
    curves = np.zeros((2, len(bendings), max([knots, *(len(item.drifts) for item in bendings)])))
    for item, index in bendings.items():
        curves[:, index] = [[item.drifts[-1]], [item.moments_knm[-1]]]
        curves[:, index, : len(item.drifts)] = item.drifts, item.moments_knm
    drifts, moments = curves[:, [bendings[column.bending] for column in columns]]
    strengths = {one: (one.capacity_kn, one.capacity_knm) for one in {column.section for column in columns}}
    forces, capacities = np.array([strengths[column.section] for column in columns]).reshape(-1, 2).T
    through = np.zeros((len(columns), len(heights_mm) - 1))
    for index, column in enumerate(columns):
        for storey in column.through:
            through[index, storey - 1] = through_moment_knm(column, storey, heights_mm)
    return Stresses(
        np.array([column.storey - 1 for column in columns], dtype=np.intp),
        np.array([column.position_mm or 0.0 for column in columns]),
        drifts[None],
        (moments / capacities[:, None])[None],
        (np.array([column.axial_kn or 0.0 for column in columns]) / forces)[None],
        (through / capacities[:, None])[None],
    )


def in_turn(strains: Sequence[Strain | None]) -> Strain | None:
    """For a batch whose houses belong to each of these in turn, as X, Y, X, Y."""

    def strain(deformed: Array, houses: _Index) -> Array:
        worst = np.zeros(len(houses))
        for index, one in enumerate(strains):
            if one and (own := houses % len(strains) == index).any():
                worst[own] = one(deformed[:, own], houses[own] // len(strains))
        return worst

    return strain if any(strains) else None


def _read(x: Array, xs: Array, ys: Array) -> Array:
    """Straight between points that never fall, along the last axis, and level beyond them."""
    start = (xs[..., 1:-1] <= x[..., None]).sum(axis=-1)
    (x0, x1), (y0, y1) = _ends(xs, start), _ends(ys, start)
    share = np.divide(x - x0, x1 - x0, out=(x >= x1).astype(float), where=x1 > x0)
    return np.asarray(y0 + share.clip(0, 1) * (y1 - y0))


def _ends(points: Array, start: _Index) -> tuple[Array, Array]:
    """Each curve's point at ``start``, and the next."""
    at = np.arange(0, points.size, points.shape[-1]).reshape(points.shape[:-1]) + start
    flat = points.ravel()
    return flat[at], flat[at + 1]

"""Everything that a plan changes, as sums that are linear in its counts. Rows of counts are plans."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.checks.breaking import Stresses, stresses_of
from genkai.diagnosis.checks.posts import Columns
from genkai.diagnosis.checks.twist import stiffness_moments
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.storeys import DIRECTIONS, Structure
from genkai.studies.retrofit.measures import Brief, load_centre
from genkai.studies.retrofit.relief import Relief, relief_of

Rows: TypeAlias = NDArray[np.int16]
Mask: TypeAlias = NDArray[np.bool_]

_GRAIN = 2.0**-36  # sums of its multiples are exact, so what is replaced leaves no trace


@dataclass(frozen=True, eq=False)
class Linear:
    """A quantity of the house as it stands, and what one of each candidate adds to it."""

    base: Array
    effects: Array
    """The candidate is the first axis."""

    def __call__(self, rows: Rows) -> Array:
        return np.asarray(self.base + np.tensordot(rows.astype(float), self.effects, 1))

    @property
    def flat_effects(self) -> Array:
        return self.effects.reshape(len(self.effects), self.base.size)

    def at_drift(self, index: int, divisor: float) -> "Linear":
        return Linear(self.base[..., index] / divisor, self.effects[..., index] / divisor)


@dataclass(frozen=True, eq=False)
class Relieved(Linear):
    """A sum over elements, less what its rocking columns lose under lighter loads. That alone is not linear."""

    rocking: Linear
    """Their part of the sum."""
    relief: Relief
    has_drifts: bool = True
    """Whether the axis of drifts follows that of storeys."""

    def __call__(self, rows: Rows) -> Array:
        part = self.rocking(rows)
        lost = self.relief(rows)[..., None] if self.has_drifts else self.relief(rows)
        lost = lost[:, : part.shape[-1 - self.has_drifts]]  # a zone may have fewer storeys
        return np.asarray(super().__call__(rows) - part * (lost if lost.ndim == part.ndim else lost[:, None]))

    @property
    def flat_effects(self) -> Array:
        shares = (self.relief.of_load, self.relief.of_column)
        return np.concatenate([super().flat_effects, self.rocking.flat_effects, *shares], axis=1)

    def at_drift(self, index: int, divisor: float) -> Linear:
        whole = super().at_drift(index, divisor)
        return Relieved(whole.base, whole.effects, self.rocking.at_drift(index, divisor), self.relief, False)


@dataclass(frozen=True, eq=False)
class Frame:
    """The whole house or one zone, in one direction."""

    heights_mm: Array
    weights_kn: Linear
    shear_kn: Linear
    damped_kn: Linear
    """Σ heq × shear."""
    columns: Linear
    """How many stand of each column that can break, with its small wall."""
    stresses: Stresses
    total_kn: Linear
    """With what lands at the base."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The whole house in plan, in one direction. Positions are taken from each storey's present centre of weight."""

    moments: Linear
    """(power, storey, drift): Σ shear × position to the powers 0, 1 and 2."""
    added_moments: Array
    """The effects on them of the new elements alone, without those that they replace."""
    unplaced: Linear
    """Above zero for a storey with no centre, or with an element that has no position."""
    carried_kn: Linear
    weight_moment: Linear
    origins_mm: Array


@dataclass(frozen=True, eq=False)
class Options:
    """Which rows are plans at all, and what they cost."""

    costs: Array
    """In ticks, which are whole numbers, so that equal costs compare equal."""
    tick: Fraction
    """The largest amount that divides every cost."""
    most: Rows
    clashes: NDArray[np.intp]
    """Pairs of candidates that exclude each other."""
    left: Linear
    """How many are left of each element and load that can be replaced."""

    @property
    def total(self) -> float:
        """What everything would cost."""
        return float(self.most @ self.costs)

    def amount(self, ticks: float) -> float:
        """In the user's own unit."""
        return float(round(ticks) * self.tick)

    def cost(self, rows: Rows) -> Array:
        return np.asarray(rows.astype(float) @ self.costs)

    def allows(self, rows: Rows) -> Mask:
        """Leaving a measure out never makes a plan unfit."""
        clash = ((rows[:, self.clashes[:, 0]] > 0) & (rows[:, self.clashes[:, 1]] > 0)).any(axis=1)
        return np.asarray(~clash & (self.left(rows) >= 0).all(axis=1))

    def in_the_way(self, rows: Rows) -> Mask:
        """(plan, candidate): the measures that make a row unfit."""
        rivals = np.zeros((len(self.most),) * 2)
        rivals[*self.clashes.T] = rivals[*self.clashes.T[::-1]] = 1
        return (rows > 0) & ((rows > 0) @ rivals - (self.left(rows) < 0) @ self.left.effects.T > 0)


@dataclass(frozen=True, eq=False)
class Effects:
    options: Options
    frames: dict[str, tuple[Frame, ...]]
    """For each direction, the whole house and then each zone."""
    layouts: dict[str, Layout]
    sides: dict[str, Mask]
    """The candidates that act in that direction alone, since they change no weight."""


def kinds_of(*linears: Linear) -> Array:
    """(candidate, kind): 1 where it is of that kind. Those of one kind change these quantities alike."""
    effects = np.concatenate([linear.flat_effects for linear in linears], axis=1)
    kinds, kind = np.unique(effects + 0.0, axis=0, return_inverse=True)  # adding zero turns −0 into 0
    return np.eye(len(kinds))[kind.ravel()][:, kinds.any(axis=1)]


def row_keys(values: np.ndarray) -> list[bytes]:
    """Each row's bytes, to look it up by."""
    size = values.shape[1] * values.itemsize
    return np.ascontiguousarray(values).view(f"V{size}").ravel().tolist() if size else [b""] * len(values)


def linearise(brief: Brief, reduction: float = 0.0) -> Effects:
    """``reduction`` lowers the estimated elements."""
    structures = brief.prepared.structures
    weights = [_weights(brief, structure) for structure in structures]
    frames, layouts, sides = {}, {}, {}
    is_weightless = ~np.concatenate([item.effects for item in weights], axis=1).any(axis=1)
    for name in DIRECTIONS:
        stocks = [_Stock(brief, index, name, reduction) for index in range(len(structures))]
        frames[name] = tuple(stock.frame(weight) for stock, weight in zip(stocks, weights, strict=True))
        layouts[name] = stocks[0].layout(weights[0])
    for layout in layouts.values():
        is_weightless &= ~layout.weight_moment.effects.any(axis=1)
    for name in DIRECTIONS:
        is_own = [bool(item.element and item.element.direction == name) for item in brief.measures]
        sides[name] = np.array(is_own, dtype=bool) & is_weightless
    return Effects(_options(brief), frames, layouts, sides)


def _options(brief: Brief) -> Options:
    measures = brief.measures
    olds = [(*measure.old_elements, *measure.old_loads) for measure in measures]
    stock = list(dict.fromkeys(row for rows in olds for row in rows))
    taken = np.array([[row in rows for row in stock] for rows in olds], dtype=float).reshape(len(olds), len(stock))
    left = Linear(np.array([getattr(row, "count", 1) for row in stock], dtype=float), -taken)
    most = [
        min([measure.candidate.count, *(getattr(row, "count", 1) for row in rows)])
        for measure, rows in zip(measures, olds, strict=True)
    ]
    index = {measure.candidate.id: number for number, measure in enumerate(measures)}
    named = [(item.candidate.id, name) for item in measures for name in item.candidate.excludes or ()]
    clashes = [(index[one], index[other]) for one, other in named if other in index]
    costs = np.array([measure.candidate.cost for measure in measures], dtype=float)
    scale = Fraction(10) ** min(9, math.floor(math.log10(2**50 / max(1.0, costs @ most))))
    whole = [round(Fraction(cost) * scale) if count else 0 for cost, count in zip(costs.tolist(), most, strict=True)]
    divisor = math.gcd(*whole) or 1
    ticks = np.array([cost // divisor for cost in whole], dtype=float)
    pairs = np.array(clashes, dtype=np.intp).reshape(-1, 2)
    return Options(ticks, divisor / scale, np.array(most, dtype=np.int16), pairs, left)


def _weights(brief: Brief, structure: Structure) -> Linear:
    base = np.array(structure.weights.lumped_kn)
    effects = [
        [math.fsum(kn for kn, _ in measure.weight_changes(level + 1, structure.zone)) for level in range(len(base))]
        for measure in brief.measures
    ]
    return Linear(base, np.array(effects).reshape(-1, len(base)))


class _Stock:
    """One of each element, old or new, that a structure can have in one direction, and how many of it stand."""

    def __init__(self, brief: Brief, index: int, direction: str, reduction: float) -> None:
        self.brief, self.direction, self.relief = brief, direction, relief_of(brief)
        self.structure = structure = brief.prepared.structures[index]
        self.storeys = len(structure.weights.heights_mm)
        old = [item for item in structure.elements if item.element.direction == direction and item.element.count]
        self.units = [replace(item, shear_kn=item.shear_kn / item.element.count) for item in old]
        base = [float(item.element.count) for item in old]
        places = {item.element.id: place for place, item in enumerate(old)}
        effects = np.zeros((len(brief.measures), len(old) + len(brief.measures)))
        for number, measure in enumerate(brief.measures):
            effects[number, [places[row.id] for row in measure.old_elements if row.id in places]] = -1
            if (curve := measure.curves[index]) and curve.element.direction == direction:
                effects[number, len(base)] = 1
                self.units.append(curve)
                base.append(0.0)
        self.standing = Linear(np.array(base), effects[:, : len(base)])
        self.units = [
            replace(one, shear_kn=one.shear_kn * (1 - reduction * one.unit.is_estimated)) for one in self.units
        ]
        self._places = places

    def by_storey(self, shape: Sequence[int], value: Callable[[ElementCurve], Array | bool]) -> Array:
        """(element, storey, …): a value of each element, in its own storey."""
        values = np.zeros((len(self.units), self.storeys, *shape))
        for index, unit in enumerate(self.units):
            values[index, unit.element.storey - 1] = value(unit)
        return np.round(values / _GRAIN) * _GRAIN

    def total(self, values: Array) -> Linear:
        return Linear(np.tensordot(self.standing.base, values, 1), np.tensordot(self.standing.effects, values, 1))

    def relieved_total(self, values: Array) -> Linear:
        """Of values that are in proportion to each element's shear."""
        total = self.total(values)
        if not self.relief.of_load.any():
            return total
        rocking = values.copy()
        rocking[[not unit.element.ROCKS for unit in self.units]] = 0
        return Relieved(total.base, total.effects, self.total(rocking), self.relief)

    def frame(self, weights: Linear) -> Frame:
        structure, measures = self.structure, self.brief.measures
        lister, partners = Columns(structure.setting), {one.element.id: one.partner for one in measures if one.element}
        old = lister.all(structure.elements, structure.zone is not None)
        placed = [
            (one, one.wall and self._places[one.wall.element.id]) for one in old if one.direction == self.direction
        ]
        for place, unit in list(enumerate(self.units))[len(self._places) :]:
            placed += [(new, place)] if (new := lister.of_row(unit, partners[unit.element.id])) else []
        stresses = stresses_of([column for column, _ in placed], structure.weights.heights_mm)
        is_weak = stresses.may_break()
        # A post with no small wall always stands, and takes the extra last place.
        weak = np.array([-1 if place is None else place for _, place in placed], dtype=np.intp)[is_weak]
        standing = np.append(self.standing.base, 1), np.pad(self.standing.effects, ((0, 0), (0, 1)))
        at_base = [math.fsum(kn for kn, _ in measure.weight_changes(0, structure.zone)) for measure in measures]
        return Frame(
            np.array(self.structure.weights.heights_mm),
            weights,
            self.relieved_total(self.by_storey(DRIFTS.shape, lambda unit: unit.shear_kn)),
            self.total(self.by_storey(DRIFTS.shape, lambda unit: unit.shear_kn * unit.damping)),
            Linear(standing[0][weak], standing[1][:, weak]),
            stresses.of_columns(is_weak),
            Linear(np.array(structure.weights.total_kn), weights.effects.sum(axis=1) + at_base),
        )

    def layout(self, weights: Linear) -> Layout:
        axis, prepared = int(self.direction == "X"), self.brief.prepared
        centres = self.structure.weights.centres_mm
        origins = [centre[axis] if centre else 0.0 for centre in centres]

        def moments(unit: ElementCurve) -> Array:
            offset = (unit.element.position_mm or 0) - origins[unit.element.storey - 1]
            return stiffness_moments(unit.shear_kn[:, None], np.array([offset]))

        unit_moments = self.by_storey((3, len(DRIFTS)), moments).swapaxes(1, 2)
        unplaced = self.total(self.by_storey((), lambda unit: unit.lacks_position))
        levers = np.zeros_like(weights.effects)
        for number, measure in enumerate(self.brief.measures):
            for level in range(1, self.storeys + 1):
                for weight, load in measure.weight_changes(level):
                    if centre := load_centre(load, prepared):
                        levers[number, :level] += weight * (centre[axis] - np.array(origins[:level]))
        above = np.tri(self.storeys)
        return Layout(
            self.relieved_total(unit_moments),
            np.tensordot(np.maximum(self.standing.effects, 0), unit_moments, 1),
            Linear(unplaced.base + [centre is None for centre in centres], unplaced.effects),
            Linear(weights.base @ above, weights.effects @ above),
            Linear(np.zeros(self.storeys), levers),
            np.array(origins),
        )

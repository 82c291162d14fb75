"""Everything that a plan changes, as sums over its counts. Rows of counts are plans."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.checks.breaking import Stresses, stresses_of
from genkai.diagnosis.checks.posts import Column, Columns
from genkai.diagnosis.checks.twist import stiffness_moments
from genkai.diagnosis.elements import ElementCurve, element_curve
from genkai.diagnosis.storeys import DIRECTIONS, Structure
from genkai.house.elements import Element
from genkai.studies.retrofit.linear import Linear, Relieved
from genkai.studies.retrofit.measures import Brief, load_centre, paid_once
from genkai.studies.retrofit.relief import relief_of
from genkai.studies.retrofit.terms import Rows, Signal, Sum, Terms, plus, taken, times

if TYPE_CHECKING:
    from genkai.studies.retrofit.beside import Beside
    from genkai.studies.retrofit.variations import Variations

Mask: TypeAlias = NDArray[np.bool_]

_GRAIN = 2.0**-36  # sums of its multiples are exact, so what is replaced leaves no trace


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
    axial: Linear | None = None
    """In a building, each column's N / (A·Fc). ``stresses`` then holds the least that any plan leaves it."""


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
    groups: Array
    once: Array
    """(candidate, group): 1 where it is of that group; and what each group costs once, if any of it is taken."""

    @property
    def total(self) -> float:
        """What everything would cost."""
        return float(self.most @ self.costs + self.once.sum())

    def amount(self, ticks: float) -> float:
        """In the user's own unit."""
        return float(round(ticks) * self.tick)

    def cost(self, rows: Rows) -> Array:
        counts = rows.astype(float)
        return np.asarray(counts @ self.costs + (counts @ self.groups > 0) @ self.once)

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
    unlike: Linear
    """Tells a building's larger columns apart, though they may change no curve."""
    terms: Terms
    building: "Variations | None"
    beside: "Beside | None"
    """A building's wind and buckling. Effects that are made ``like`` others serve only for margins, and have none."""


def row_keys(values: np.ndarray) -> list[bytes]:
    """Each row's bytes, to look it up by."""
    size = values.shape[1] * values.itemsize
    return np.ascontiguousarray(values).view(f"V{size}").ravel().tolist() if size else [b""] * len(values)


def linearise(brief: Brief, reduction: float = 0.0, *, like: Effects | None = None, core: bool = False) -> Effects:
    """``reduction`` lowers the estimated elements. ``like`` is an earlier result, whose work is used again.

    With ``core``, the frames are those of a building's part under the upper storey. It twists as the whole does.
    """
    structures, building = brief.prepared.structures, like.building if like else _variations(brief)
    options = _options(brief)
    stocks = {
        name: [_Stock(brief, building, index, name, reduction) for index in range(len(structures))]
        for name in DIRECTIONS
    }
    sums = (one for group in stocks.values() for stock in group for one in stock.sums)
    terms = like.terms if like else Terms(len(brief.measures), sums)
    weights = [_weights(brief, structure) for structure in structures]
    frames, layouts, sides = {}, {}, {}
    is_weightless = ~np.concatenate([item.effects for item in weights], axis=1).any(axis=1)
    for name in DIRECTIONS:
        pairs = zip(stocks[name], weights, strict=True)
        frames[name] = tuple(stock.frame(terms, weight, options.most, core) for stock, weight in pairs)
        layouts[name] = stocks[name][0].layout(terms, weights[0])
    for layout in layouts.values():
        is_weightless &= ~layout.weight_moment.effects.any(axis=1)
    for name in DIRECTIONS:
        typed = [None if item.work else item.element for item in brief.measures]
        is_own = [bool(one and one.direction == name and not brief.follows_weights(one)) for one in typed]
        sides[name] = np.array(is_own, dtype=bool) & is_weightless
    is_column = np.array([bool(item.work and item.work.row.column_mm) for item in brief.measures], dtype=bool)
    unlike = Linear(np.zeros(is_column.sum()), np.eye(len(is_column))[:, is_column])
    beside = None
    if building and not like:
        from genkai.studies.retrofit.beside import Beside  # it needs shapely, which is slow to load

        beside = Beside(brief, building, options.most)
    return Effects(options, frames, layouts, sides, unlike, terms, building, beside)


def _variations(brief: Brief) -> "Variations | None":
    if not brief.house.has_building:
        return None
    from genkai.studies.retrofit.variations import Variations  # it needs shapely, which is slow to load

    return Variations(brief)


def _options(brief: Brief) -> Options:
    measures = brief.measures
    olds = [(*measure.old_elements, *measure.old_loads) for measure in measures]
    stock = list(dict.fromkeys(row for rows in olds for row in rows))
    gone = np.array([[row in rows for row in stock] for rows in olds], dtype=float).reshape(len(olds), len(stock))
    left = Linear(np.array([getattr(row, "count", 1) for row in stock], dtype=float), -gone)
    most = [
        min([measure.candidate.count, *(getattr(row, "count", 1) for row in rows)])
        for measure, rows in zip(measures, olds, strict=True)
    ]
    index = {measure.candidate.id: number for number, measure in enumerate(measures)}
    named = [(item.candidate.id, name) for item in measures for name in item.candidate.excludes or ()]
    clashes = [(index[one], index[other]) for one, other in named if other in index]
    once = paid_once(measures)
    groups = np.array([[bool(one.work and one.work.row.id == name) for name in once] for one in measures], dtype=float)
    costs = np.array([*(measure.candidate.cost for measure in measures), *once.values()], dtype=float)
    counts = most + [1] * len(once)
    scale = Fraction(10) ** min(9, math.floor(math.log10(2**50 / max(1.0, costs @ counts))))
    whole = [round(Fraction(cost) * scale) if count else 0 for cost, count in zip(costs.tolist(), counts, strict=True)]
    divisor = math.gcd(*whole) or 1
    ticks = np.array([cost // divisor for cost in whole], dtype=float)
    pairs = np.array(clashes, dtype=np.intp).reshape(-1, 2)
    each, shared = np.split(ticks, [len(most)])
    groups = groups.reshape(len(most), len(once))
    return Options(each, divisor / scale, np.array(most, dtype=np.int16), pairs, left, groups, shared)


def _weights(brief: Brief, structure: Structure) -> Linear:
    base = np.array(structure.weights.lumped_kn)
    effects = [
        [math.fsum(kn for kn, _ in measure.weight_changes(level + 1, structure.zone)) for level in range(len(base))]
        for measure in brief.measures
    ]
    return Linear(base, np.array(effects).reshape(-1, len(base)))


class _Stock:
    """One of each element, old or new, that a structure can have in one direction, and how many of it stand."""

    def __init__(
        self, brief: Brief, building: "Variations | None", index: int, direction: str, reduction: float
    ) -> None:
        self.brief, self.building, self.direction, self.relief = brief, building, direction, relief_of(brief)
        self.structure = structure = brief.prepared.structures[index]
        self.storeys = len(structure.weights.heights_mm)
        units: list[tuple[ElementCurve, Sum]] = []
        self.columns: list[tuple[Column, Sum]] = []
        lister = Columns(structure.setting)
        for unit, partner, amount in self._typed(index):
            if column := lister.of_row(unit, partner):
                self.columns.append((column, amount))
            if building and unit.element.ROCKS and (member := brief.members.get(unit.element.id)):
                row = unit.element.model_copy(update={"axial_kn": 1.0, "count": 1})
                units.append(
                    (element_curve(row, structure.setting, unit.share), times(amount, building.axial_kn[member]))
                )
            else:
                units.append((unit, amount))
        if building:
            units += [pair for pair in building.structures[index].units if pair[0].element.direction == direction]
            self.columns += [pair for pair in building.structures[index].columns if pair[0].direction == direction]
        self.units = [replace(one, shear_kn=one.shear_kn * (1 - reduction * one.unit.is_estimated)) for one, _ in units]
        self.amounts = [amount for _, amount in units]
        self.sums = [*self.amounts, *(amount for _, amount in self.columns)]

    def _typed(self, index: int) -> Iterator[tuple[ElementCurve, Element | None, Sum]]:
        """One of each row and candidate, with the small wall that shares its bay, and how many of it stand."""
        setting, measures = self.structure.setting, list(enumerate(self.brief.measures))
        removed: dict[str, dict[tuple[Signal, ...], float]] = {}
        for number, measure in measures:
            for row in measure.old_elements:
                removed.setdefault(row.id, {})[(number,),] = -1.0
        for item in self.structure.elements:
            row = item.element
            if row.direction == self.direction and row.count and row.id not in setting.derived_ids:
                amount = plus({(): row.count}, removed.get(row.id, {}))
                yield replace(item, shear_kn=item.shear_kn / row.count), setting.partners.get(row.id), amount
        for number, measure in measures:
            if not measure.work and (curve := measure.curves[index]) and curve.element.direction == self.direction:
                yield curve, measure.partner, taken(number)

    def by_storey(self, shape: Sequence[int], value: Callable[[ElementCurve], Array | bool]) -> Array:
        """(element, storey, …): a value of each element, in its own storey."""
        values = np.zeros((len(self.units), self.storeys, *shape))
        for index, unit in enumerate(self.units):
            values[index, unit.element.storey - 1] = value(unit)
        return np.round(values / _GRAIN) * _GRAIN

    def total(self, terms: Terms, values: Array) -> Linear:
        base, effects = terms.coefficients(self.amounts)
        return Linear(np.tensordot(base, values, 1), np.tensordot(effects, values, 1), terms=terms)

    def relieved_total(self, terms: Terms, values: Array) -> Linear:
        """Of values that are in proportion to each element's shear."""
        total = self.total(terms, values)
        if not self.relief.of_load.any():
            return total
        rocking = values.copy()
        rocking[[not unit.element.ROCKS or self.brief.follows_weights(unit.element) for unit in self.units]] = 0
        return Relieved(total.base, total.effects, self.total(terms, rocking), self.relief, terms=terms)

    def frame(self, terms: Terms, weights: Linear, most: Rows, core: bool) -> Frame:
        structure, measures, building, derived = (
            self.structure,
            self.brief.measures,
            self.building,
            self.brief.prepared.house.derived,
        )
        outside = set[str]()
        if core and building and derived and derived.core:
            outside, weights = building.lean_to_ids, Linear(weights.base * derived.core.weight_shares, building.core_kn)
        shear = self.by_storey(DRIFTS.shape, lambda unit: unit.shear_kn * (unit.element.id not in outside))
        damped = self.by_storey(
            DRIFTS.shape, lambda unit: unit.shear_kn * unit.damping * (unit.element.id not in outside)
        )
        columns = [pair for pair in self.columns if not _stands_in(pair[0], outside)]
        stresses, axial = stresses_of([column for column, _ in columns], structure.weights.heights_mm), None
        is_weak = stresses.may_break()
        if building:
            names = [column.id if column.post else self.brief.members.get(column.id, "") for column, _ in columns]
            changes = terms.coefficients([building.axial_kn.get(name, {}) for name in names])[1][: len(most)]
            changes /= [column.section.capacity_kn for column, _ in columns]
            is_weak = replace(stresses, axial=stresses.axial + most @ np.maximum(changes, 0)).may_break()
            axial = Linear(stresses.axial[0, is_weak], changes[:, is_weak])
            stresses = replace(stresses, axial=stresses.axial + most @ np.minimum(changes, 0))
        base, effects = terms.coefficients([amount for _, amount in columns])
        at_base = [math.fsum(kn for kn, _ in measure.weight_changes(0, structure.zone)) for measure in measures]
        return Frame(
            np.array(self.structure.weights.heights_mm),
            weights,
            self.relieved_total(terms, shear),
            self.total(terms, damped),
            Linear(base[is_weak], effects[:, is_weak], terms=terms),
            stresses.of_columns(is_weak),
            Linear(np.array(structure.weights.total_kn), weights.effects.sum(axis=1) + at_base),
            axial,
        )

    def layout(self, terms: Terms, weights: Linear) -> Layout:
        axis, prepared = int(self.direction == "X"), self.brief.prepared
        centres = self.structure.weights.centres_mm
        origins = [centre[axis] if centre else 0.0 for centre in centres]

        def moments(unit: ElementCurve) -> Array:
            offset = (unit.element.position_mm or 0) - origins[unit.element.storey - 1]
            return stiffness_moments(unit.shear_kn[:, None], np.array([offset]))

        unit_moments = self.by_storey((3, len(DRIFTS)), moments).swapaxes(1, 2)
        unplaced = self.total(terms, self.by_storey((), lambda unit: unit.lacks_position))
        levers = np.zeros_like(weights.effects)
        for number, measure in enumerate(self.brief.measures):
            for level in range(1, self.storeys + 1):
                for weight, load in measure.weight_changes(level):
                    if centre := load_centre(load, prepared):
                        levers[number, :level] += weight * (centre[axis] - np.array(origins[:level]))
        above = np.tri(self.storeys)
        return Layout(
            self.relieved_total(terms, unit_moments),
            np.tensordot(np.maximum(terms.coefficients(self.amounts)[1][: len(levers)], 0), unit_moments, 1),
            Linear(unplaced.base + [centre is None for centre in centres], unplaced.effects[: len(levers)]),
            Linear(weights.base @ above, weights.effects @ above),
            Linear(np.zeros(self.storeys), levers),
            np.array(origins),
        )


def _stands_in(column: Column, ids: set[str]) -> bool:
    """Whether all that bends it is among these elements."""
    rows = [column.wall] if column.wall else column.joints
    return bool(rows) and all(row.element.id in ids for row in rows)

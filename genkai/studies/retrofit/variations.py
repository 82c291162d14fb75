"""Every element and checked column that a building can come to have, and under which picks it stands.

What a bay or column gives depends on a few places around it. It is derived by the building's own rules for each state
of those, so that its amount is an exact polynomial in the picks. Weights, and so axial forces, simply add up.
"""

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from genkai.building.elements import Elements, Made
from genkai.building.parts import LeanTos, Zoning
from genkai.building.plan import Bay, Built, Column, Plan
from genkai.common.units import Array
from genkai.diagnosis.checks import posts
from genkai.diagnosis.elements import ElementCurve, element_curve
from genkai.diagnosis.elements.bays import partners_of
from genkai.diagnosis.storeys import Structure
from genkai.gravity.building.run import Carried, Pieces, typed_pieces
from genkai.gravity.items import weigh_load
from genkai.house.elements import Element
from genkai.house.zones import share_in
from genkai.studies.retrofit.applying import itemised
from genkai.studies.retrofit.measures import Brief, Measure
from genkai.studies.retrofit.terms import ONE, Sum, not_taken, plus, taken, times

State: TypeAlias = tuple[Sum, dict[str, Any]]
"""1 under the picks that bring it about and else 0, and the parts that differ then."""


@dataclass(frozen=True, eq=False)
class Variation:
    """Of the whole house or of one zone."""

    units: list[tuple[ElementCurve, Sum]]
    """With how many of each stand. A rocking column is that of 1 kN, and stands as often as it carries that."""
    columns: list[tuple[posts.Column, Sum]]
    """Each is there where its sum is above zero."""


class Variations:
    def __init__(self, brief: Brief) -> None:
        prepared = brief.prepared
        built, carried = prepared.house.derived, prepared.gravity.framing
        assert isinstance(built, Built) and isinstance(carried, Carried)
        self._prepared, self._built, self._plan, self._zoning = prepared, built, built.plan, Zoning(built.plan)
        self._picks: dict[str, dict[int, Any]] = {}
        for index, measure in enumerate(brief.measures):
            if measure.work:
                self._picks.setdefault(measure.work.before.id, {})[index] = measure.work.after
        self._posts = {post.id: post for post in built.posts}
        self._elements: dict[object, Element] = {}
        self._made: list[Made] = []

        changes = [self._pieces(measure) for measure in brief.measures]
        forces = [[list(carried.axial_forces(pieces).values()) for pieces in pair] for pair in changes]
        self.axial_changes: Array = np.diff(np.reshape(forces, (len(changes), 2, len(self._posts), 4)), axis=1)[:, 0]
        """(candidate, column, figure of ``Axial``)."""
        self.axial_kn: dict[str, Sum] = {
            post.id: plus({(): post.axial_kn}, {((at,),): change for at, change in enumerate(own)})
            for post, own in zip(built.posts, self.axial_changes[..., 0].T.tolist(), strict=True)
        }
        """By a column's id."""
        parts: list[Bay | Column] = [*self._plan.bays, *self._plan.columns.values()]
        self._states = {
            part: [(*state, self._derive(part, state[1])) for state in self._around(part)] for part in parts
        }
        self.structures = [self._variation(structure) for structure in prepared.structures]

        self.lean_to_ids: set[str] = set()
        self.core_kn: Array = np.zeros((len(changes), len(self._plan.storeys)))
        """(candidate, storey): what each adds to the weight of the part under the upper storey."""
        if built.core:
            lean_tos, typed = (
                LeanTos(self._plan),
                [one.element for one in brief.measures if one.element and not one.work],
            )
            self.lean_to_ids = {*built.core.left_out, *lean_tos.elements(self._made, typed)}
            for index, (old, new) in enumerate(changes):
                self.core_kn[index] = np.subtract(carried.lumped(new, lean_tos)[1], carried.lumped(old, lean_tos)[1])

    def _pieces(self, measure: Measure) -> tuple[Pieces, Pieces]:
        """What it takes from the columns, and what it puts on them."""
        if measure.work:
            return measure.work.old, measure.work.new
        house, tables, weights = self._prepared.house, self._prepared.tables, self._prepared.gravity.weights
        loads = [load for item in measure.new_items[:1] for load in itemised(item, 1, weights.is_given)]
        new = [item for load in loads for item in weigh_load(load, house, tables)]
        return typed_pieces(measure.old_items), typed_pieces(new)

    def _each(self, name: str) -> list[State]:
        picks = self._picks.get(name)
        if not picks:
            return [(ONE, {})]
        return [(not_taken(*picks), {}), *((taken(index), {name: part}) for index, part in picks.items())]

    def _either(self, bay: Bay) -> list[State]:
        """To its neighbours, one new wall is as good as another."""
        states = self._each(bay.id)
        return [states[0], (taken(*self._picks[bay.id]), states[1][1])] if states[1:] else states

    def _around(self, part: Bay | Column) -> list[State]:
        plan, own = self._plan, self._each(part.id)
        if isinstance(part, Column):
            bays = plan.bays_at(part.id)
            railed = {bay.direction for bay in bays if bay.infill.rails}
            return _combined([own, *(self._either(bay) for bay in bays if bay.direction in railed)])
        if not part.small_walls_mm:
            return own
        beside = [bay for bay in self._beside(part) if bay.small_walls_mm]
        # A zone checks a through-column in every storey, for as long as a small wall of the zone meets it in any.
        ends = [one.id for name in part.columns for one in plan.timber(name) if self._prepared.house.zones]
        others = [*map(self._either, beside), *map(self._each, ends or part.columns)]
        return [*_combined([own[:1], *others]), *own[1:]]

    def _beside(self, bay: Bay) -> list[Bay]:
        return [other for name in bay.columns for other in self._plan.bays_at(name, bay.direction) if other is not bay]

    def _derive(self, part: Bay | Column, changed: dict[str, Any]) -> list[Element]:
        """Equal elements are one object."""
        plan = self._plan
        near = [part, *self._beside(part)] if isinstance(part, Bay) else plan.bays_at(part.id)
        bays, columns = tuple(changed.get(bay.id, bay) for bay in near), ChainMap(changed, plan.columns)  # type: ignore[arg-type]
        local = Plan(plan.grid, plan.heights_mm, columns, bays, (), (), {})
        found = []
        for made in Elements(local, self._built.entered, self._prepared.tables).of(changed.get(part.id, part)):
            if (key := tuple(made.values.items())) not in self._elements:
                force: dict[str, Any] = {"axial_kn": 1.0} if made.model.ROCKS else {}
                self._elements[key] = made.model.model_construct(**made.values, **force, **self._zoning.keys(made))
                self._made.append(made)
            found.append(self._elements[key])
        return found

    def _variation(self, structure: Structure) -> Variation:
        pairs: dict[str, Element] = {}
        setting, is_zone = replace(structure.setting, pairs=pairs), structure.zone is not None
        lister, present = posts.Columns(setting), {item.element.id: item for item in structure.elements}
        units: dict[int, tuple[ElementCurve, Sum]] = {}
        columns: dict[object, tuple[posts.Column, Sum]] = {}

        def checked(names: Sequence[str], walls: list[ElementCurve], changed: dict[str, Any]) -> list[posts.Column]:
            timber = [changed.get(one.id, one) for name in names for one in self._plan.timber(name)]
            own = [replace(self._posts[one.id], width_mm=one.width_mm, depth_mm=one.depth_mm) for one in timber]
            joints = [present[name] for post in own for name in post.joints if name in present]
            return lister.all([*walls, *joints], is_zone, own)

        def note(column: posts.Column, amount: Sum) -> None:
            key = column.id, column.direction, column.section, column.bending, column.wall and column.wall.element.id
            columns[key] = column, plus(columns[key][1] if key in columns else {}, amount)

        for part, states in self._states.items():
            for amount, changed, elements in states:
                pairs.update(partners_of(elements))
                shares = [(element, share_in(element, structure.zone)) for element in elements]
                curves = [element_curve(element, setting, share) for element, share in shares if share]
                for curve in curves:
                    own = times(amount, self.axial_kn[part.id]) if curve.element.ROCKS else amount
                    key = id(curve.element)
                    units[key] = curve, plus(units[key][1] if key in units else {}, own)
                walls = [curve for curve in curves if curve.element.BENDS_COLUMNS]
                if isinstance(part, Bay) and walls:
                    for column in checked(part.columns, walls, changed):
                        if column.wall or is_zone:
                            note(column, amount)
        for name in self._plan.columns:
            for amount, changed in self._each(name):
                for column in checked([name], [], changed):
                    if column.id == name:
                        note(column, amount)
        return Variation(list(units.values()), list(columns.values()))


def _combined(places: Sequence[Sequence[State]]) -> list[State]:
    return [
        (reduce(times, (amount for amount, _ in states)), dict(ChainMap(*(changed for _, changed in states))))
        for states in product(*places)
    ]

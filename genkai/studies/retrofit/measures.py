"""The candidates made ready: what one of each adds to the house, and what it takes away."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, FlawedRecord, Row, flaw
from genkai.common.files.spelling import fold
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.diagnosis.elements import ElementCurve, Setting, element_curve
from genkai.diagnosis.elements.bays import bays_of, partners_of
from genkai.diagnosis.inputs import Prepared, prepare
from genkai.gravity.items import WeightItem, weigh_load
from genkai.house.candidates import Candidate, ElementCandidate
from genkai.house.elements import ELEMENT_TYPES, Element
from genkai.house.loads import Load
from genkai.house.model import House
from genkai.house.references import replaceable, replacement_flaws
from genkai.house.zones import share_in

if TYPE_CHECKING:
    from genkai.studies.retrofit.works import Work

_R = TypeVar("_R", bound=Row)


@dataclass(frozen=True, eq=False)
class Measure:
    """One of a candidate. Its rows have ids that the house does not yet use."""

    candidate: Candidate
    element: Element | None
    load: Load | None
    old_elements: tuple[Element, ...]
    old_loads: tuple[Load, ...]
    curves: tuple[ElementCurve | None, ...] = ()
    """In the whole house and in each zone; None where it does not act."""
    new_items: tuple[WeightItem, ...] = ()
    old_items: tuple[WeightItem, ...] = ()
    partner: Element | None = None
    """The small wall of the house that stays in the bay of its own."""
    work: "Work | None" = None
    """For one of a building's measures, which changes a bay, column or roof and adds no row."""

    @property
    def weight_change_kn(self) -> float:
        return sum(item.weight_kn for item in self.new_items) - sum(item.weight_kn for item in self.old_items)

    @property
    def design_values(self) -> list[DesignValue]:
        of_curves = [value for curve in self.curves if curve for value in curve.design_values]
        return [*of_curves, *(value for item in self.new_items if item.spec for value in item.spec.seismic_values)]

    def weight_changes(self, level: int, zone: str | None = None) -> Iterator[tuple[float, Load]]:
        """What it adds to the top of a storey, or takes from it, load by load."""
        for sign, items in ((1, self.new_items), (-1, self.old_items)):
            for item in items:
                yield sign * item.weight_kn * item.share_at(level) * share_in(item.load, zone), item.load


@dataclass(frozen=True, eq=False)
class Brief:
    """A house with the measures that it may take."""

    house: House
    """As its file gives it."""
    prepared: Prepared
    measures: tuple[Measure, ...]
    """Without the candidates whose count is zero."""

    @cached_property
    def members(self) -> dict[str, str]:
        """In a building, the column that each typed element or candidate takes its axial force from."""
        named = {row.id: vars(row).get("member") for row in self.house.candidates}
        found = {row.id: vars(row).get("member") for row in self.house.elements}
        found |= {item.element.id: named.get(item.candidate.id) for item in self.measures if item.element}
        return {name: member for name, member in found.items() if member and self.house.has_building}

    def follows_weights(self, element: Element) -> bool:
        """Whether its axial force is that of a building's column, and so changes with the measures."""
        return self.house.has_building and (element.id in self.members or element.id not in self._typed_ids)

    @cached_property
    def _typed_ids(self) -> set[str]:
        new = (item.element for item in self.measures if item.element and not item.work)
        return {row.id for row in (*self.house.elements, *new)}

    @property
    def entangled(self) -> list[str]:
        """The candidates whose effects do not just add up: they make or part a bay's pair, or take a post's joint."""
        house, new = self.prepared.house, [item.element for item in self.measures if item.element]
        old_bays = [bay for bay in bays_of(house.elements) if bay[1:]]
        joints = {name for post in house.derived.posts for name in post.joints} if house.derived else set()
        named = {fold(row.get("bay")) for row in (*self.house.elements, *new) if row.get("bay")}
        is_shared = any(fold(row.get("bay") or "") in named for row in house.elements[len(self.house.elements) :])

        def is_entangled(measure: Measure) -> bool:
            if measure.work:  # a typed small wall that names one of the building's bays
                return is_shared
            gone = {row.id for row in measure.old_elements}
            touched = [bay for bay in old_bays if any(row.id in gone for row in bay)]
            parts = any(row.id not in gone or row.count != bay[0].count for bay in touched for row in bay)
            joins = measure.partner or any(bay[1:] and measure.element in bay for bay in bays_of(new))
            return bool(parts or joins or gone & joints)

        return [measure.candidate.id for measure in self.measures if is_entangled(measure)]


def read_brief(house: House, tables: Tables) -> Brief:
    """Raises InputError."""
    prepared = prepare(house, tables)
    resolved, flaws = prepared.house, list[Flaw]()
    tables_with_ids = (house.elements, resolved.loads, house.loads, house.members, house.regions)
    taken = {vars(row)["id"] for rows in tables_with_ids for row in rows}
    measures = [_measure(candidate, prepared, taken) for candidate in resolved.candidates]
    for index, measure in enumerate(measures):
        flaws += replacement_flaws(resolved, index)
        for name in measure.candidate.replaces or ():
            if name in prepared.structures[0].setting.derived_ids:
                flaws.append(flaw(("candidates", index, "replaces"), "retrofit.replaces_derived", name=name))
        try:
            if measure.candidate.count:
                measures[index] = _worked_out(measure, prepared)
        except FlawedRecord as error:
            flaws += error.under("candidates", index)
    if house.measures:
        derived = _of_building(prepared, flaws)
        names = {measure.candidate.id for measure in derived}
        typed = [(("candidates", index, "id"), row.id) for index, row in enumerate(house.candidates)]
        flaws += [flaw(path, "input.duplicate", name=name) for path, name in typed if name in names]
        measures += derived
    house.refuse(flaws or list(_overdrawn_weights(house, measures, prepared)))
    return Brief(house, prepared, tuple(measure for measure in measures if measure.candidate.count))


def paid_once(measures: Iterable[Measure]) -> dict[str, float]:
    """By the id of each of the building's measures among these, its ``cost_once`` in whole yen."""
    rows = (measure.work.row for measure in measures if measure.work)
    return {row.id: float(round(row.cost_once)) for row in rows if row.cost_once}


def load_centre(load: Load, prepared: Prepared) -> tuple[float, float] | None:
    """A load with no place of its own stands at its storey's centre of weight, or at that of the one beneath."""
    centres = prepared.structures[0].weights.centres_mm
    return load.centre_mm or next(filter(None, (*centres[: load.storey][::-1], *centres)), None)


def _of_building(prepared: Prepared, flaws: list[Flaw]) -> list[Measure]:
    """A candidate for each measure in each place. Those of one place exclude each other."""
    from genkai.studies.retrofit.works import Offers  # it needs shapely, which is slow to load

    found, rivals = [], dict[str, tuple[str, ...]]()
    for work in Offers(prepared, flaws).works():
        part, wall = work.before, work.curves[0]
        keys: dict[str, Any] = {"cost": work.cost, "storey": part.storey, "memo": work.row.memo}
        candidate = Candidate.model_construct(id=work.id, type="measure", excludes=rivals.get(part.id), **keys)
        rivals[part.id] = (*rivals.get(part.id, ()), work.id)
        new, old = (tuple(item for items in pieces.values() for item in items) for pieces in (work.new, work.old))
        found.append(Measure(candidate, wall.element if wall else None, None, (), (), work.curves, new, old, work=work))
    return found


def _measure(candidate: Candidate, prepared: Prepared, taken: set[str]) -> Measure:
    name = candidate.id
    while name in taken:
        name += "+"
    taken.add(name)
    rows = replaceable(candidate, prepared.house)
    old = [rows[key] for key in dict.fromkeys(candidate.replaces or ()) if key in rows]
    old_elements = tuple(row for row in old if isinstance(row, Element))
    old_loads = tuple(row for row in old if isinstance(row, Load))
    if isinstance(candidate, ElementCandidate):
        element = _as_row(ELEMENT_TYPES[candidate.type], candidate, id=name, count=1)
        return Measure(candidate, element, _own_weight(candidate, name, prepared), old_elements, old_loads)
    load = _as_row(Load, candidate, id=name)
    centre = load.centre_mm or load_centre(old_loads[0] if old_loads else load, prepared)
    return Measure(candidate, None, load.model_copy(update={"centre_mm": centre}), (), old_loads)


def _as_row(model: type[_R], candidate: Candidate, **changes: Any) -> _R:
    """Only what was stated is carried over, since a thin wall's factor must be stated to count."""
    stated = {key: getattr(candidate, key) for key in candidate.model_fields_set if key in model.model_fields}
    return model.model_construct(**(stated | changes))


def _own_weight(candidate: ElementCandidate, name: str, prepared: Prepared) -> Load | None:
    if not candidate.added_weight_kn:
        return None
    load = _as_row(Load, candidate, id=name, part="wall", weight_kn=candidate.added_weight_kn, thickness_mm=None)
    centre = load_centre(load, prepared)
    if centre and load.centre_mm is None and candidate.position_mm is not None:
        x, y = centre
        centre = (x, candidate.position_mm) if candidate.direction == "X" else (candidate.position_mm, y)
        centre = (round(centre[0], 1), round(centre[1], 1))
    return load.model_copy(update={"centre_mm": centre})


def _worked_out(measure: Measure, prepared: Prepared) -> Measure:
    """Raises FlawedRecord."""
    house, tables, element = prepared.house, prepared.tables, measure.element
    try:
        new_items = tuple(weigh_load(measure.load, house, tables)) if measure.load else ()
    except CellError as error:
        raise FlawedRecord([Flaw(("spec",), error.message)]) from None
    staying = [row for row in house.elements if row not in measure.old_elements]
    pairs = partners_of([*staying, element]) if element and element.get("bay") else {}
    curves = []
    for structure in prepared.structures:
        heights = structure.weights.heights_mm
        share = share_in(element, structure.zone) if element else 0
        is_too_heavy = any(
            item.share_at(level) and share_in(item.load, structure.zone)
            for item in new_items
            for level in range(len(heights) + 1, len(house.storeys) + 1)
        )
        if is_too_heavy or (share and measure.candidate.storey > len(heights)):
            raise FlawedRecord([flaw("zone", "house.zone_too_low", zone=structure.zone, count=len(heights))])
        setting = Setting(house, tables, prepared.settings, heights, pairs)
        curves.append(element_curve(element, setting, share) if element and share else None)
    old_items = tuple(item for item in prepared.structures[0].weights.items if item.load in measure.old_loads)
    partner = pairs.get(element.id) if element else None
    return replace(measure, curves=tuple(curves), new_items=new_items, old_items=old_items, partner=partner)


def _overdrawn_weights(house: House, measures: list[Measure], prepared: Prepared) -> Iterator[Flaw]:
    """A weight that was typed in must hold the loads that are taken from it."""
    owners = {
        id(item): ("measures", house.measures.index(one.work.row), "id") if one.work else ("candidates", at, "replaces")
        for at, one in enumerate(measures)
        for item in one.old_items
        if not (one.work and one.element)  # a new wall weighs too
    }
    for structure in prepared.structures:
        weights = structure.weights
        for level, given in enumerate(weights.lumped_kn, start=1):
            items = [item for item in weights.items if id(item) in owners and item.share_at(level)]
            weight = sum(item.weight_kn * item.share_at(level) * share_in(item.load, structure.zone) for item in items)
            if weights.is_given[level - 1] and weight >= given:
                path = owners[id(items[0])]
                yield flaw(path, "retrofit.replaces_too_much", weight=weight, given=given, storey=level)

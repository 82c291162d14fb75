"""Elements that are alike share a mark (符号), under which the report works them once and the drawings show them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from genkai.common.text import Lang, say
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.elements.base import NOT_IN_A_UNIT
from genkai.diagnosis.elements.bays import partners_of
from genkai.diagnosis.result import Diagnosis
from genkai.house.elements import ELEMENT_TYPES, Element

_OF_PLACE = NOT_IN_A_UNIT | {"factor", "through"}
"""The keys that change nothing in the curve of one wall, joint or column."""


@dataclass(frozen=True, eq=False)
class Kind:
    mark: str
    part: Assessment
    """The whole house, unless a zone's own storey height makes it another kind."""
    items: dict[str, ElementCurve] = field(default_factory=dict)

    @property
    def first(self) -> ElementCurve:
        return next(iter(self.items.values()))


class Kinds:
    """Iterates by type. ``kinds[zone, id]`` is an element's."""

    def __init__(self, result: Diagnosis, lang: Lang) -> None:
        self._of: dict[tuple[str | None, str], Kind] = {}
        self.partners, order = partners_of(result.house.elements), list(ELEMENT_TYPES)
        own_heights = {zone.id for zone in result.house.zones if zone.heights_mm}
        placed = [(part, item) for part in result.parts for item in in_order(part)]
        found: dict[Hashable, Kind] = {}
        counts = Counter[str]()
        for part, item in sorted(placed, key=lambda one: (order.index(one[1].element.type), one[1].element.storey)):
            element = item.element
            zone = part.zone if part.zone in own_heights and not element.get("frame_height_mm") else None
            if (key := (zone, *self._likeness(item))) not in found:
                counts[element.type] += 1
                found[key] = Kind(f"{mark_of(element.type, lang)}{counts[element.type]}", part)
            found[key].items.setdefault(element.id, item)
            self._of[part.zone, element.id] = found[key]
        self._all = list(found.values())

    def __iter__(self) -> Iterator[Kind]:
        return iter(self._all)

    def __getitem__(self, key: tuple[str | None, str]) -> Kind:
        return self._of[key]

    def _likeness(self, item: ElementCurve) -> tuple[Hashable, ...]:
        unit, partner = item.unit, self.partners.get(item.element.id)
        bay = partner and partner.factor and unit.bending and unit.working.scale < 1 and _own(partner)
        return _own(item.element), unit.shear_kn.tobytes(), bay or None


def mark_of(element_type: str, lang: Lang) -> str:
    """What a type's marks begin with. None begins with another."""
    return say(f"report.mark_of_{element_type}", lang)


def in_order(part: Assessment) -> Iterator[ElementCurve]:
    """By direction, storey and line, as every sheet lists them."""
    for direction in part.directions.values():
        for curve in direction.storeys:
            for line in curve.lines:
                yield from line.elements


def own_keys(element: Element) -> Iterable[str]:
    """Those that its kind shares."""
    return (key for key in vars(element) if key not in _OF_PLACE and (key != "axial_kn" or element.ROCKS))


def _own(element: Element) -> tuple[Hashable, ...]:
    return tuple(getattr(element, key) for key in own_keys(element))

"""Which small walls stand in one bay (柱間): a hanging wall and a waist wall name it alike."""

from collections.abc import Iterable, Iterator
from itertools import permutations

from genkai.common.files.spelling import fold
from genkai.house.elements import Element


def bays_of(elements: Iterable[Element]) -> list[list[Element]]:
    """The small walls of each named bay. One name may serve on several lines."""
    named: dict[object, list[Element]] = {}
    for wall in elements:
        if wall.BENDS_COLUMNS and wall.count and (name := wall.get("bay")):
            named.setdefault((wall.storey, wall.direction, fold(name)), []).append(wall)
    bays: dict[object, list[Element]] = {}
    for key, walls in named.items():
        is_placed = all(wall.position_mm is not None for wall in walls)
        for wall in walls:
            bays.setdefault((key, wall.position_mm if is_placed else None), []).append(wall)
    return list(bays.values())


def partners_of(elements: Iterable[Element]) -> dict[str, Element]:
    """By a small wall's id, the other one in its bay; of several, the tallest."""
    return {
        wall.id: max((other for other in bay if other is not wall), key=lambda other: other.get("wall_height_mm"))
        for bay in bays_of(elements)
        if bay[1:]
        for wall in bay
    }


def possible_pairs(unpaired: Iterable[Element]) -> Iterator[tuple[Element, Element]]:
    """Each way round, the small walls of one line and length that nothing tells apart as two bays."""
    groups: dict[object, list[Element]] = {}
    for wall in unpaired:
        line = wall.line if wall.position_mm is None else wall.position_mm
        groups.setdefault((wall.storey, wall.direction, line, wall.get("length_mm")), []).append(wall)
    for walls in groups.values():
        yield from ((one, other) for one, other in permutations(walls, 2) if not (one.get("bay") and other.get("bay")))

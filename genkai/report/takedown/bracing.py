"""Where each bracing element stands in plan, with its shear at the damage limit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Literal, NamedTuple, TypeAlias

from genkai.building.plan import ALONG, Bay
from genkai.common.files.schema import Flaw
from genkai.design.joints import with_joints
from genkai.design.tables import Tables
from genkai.diagnosis.elements import ElementCurve, Setting, element_curves
from genkai.diagnosis.settings import resolve_settings
from genkai.diagnosis.storeys import value_at
from genkai.gravity.framing import with_force
from genkai.gravity.takedown.line import IN_LINE_MM
from genkai.gravity.takedown.result import TakeDown
from genkai.house.elements import Element
from genkai.house.framing import Member, Point

_Ends: TypeAlias = tuple[Point, Point]


class Bracing(NamedTuple):
    id: str
    ends: _Ends | None
    shear_kn: float | None
    height_mm: float | None
    doubt: Literal["left_out", "assumed"] | None = None


def bracing_of(result: TakeDown, tables: Tables) -> list[Bracing]:
    """A building's bays, then the typed elements. What works within a single column is no wall. Raises InputError."""
    house = result.rows or result.house
    if not house.elements:
        return []
    house = house.model_copy(update={"elements": tuple(with_force(row, result) for row in house.elements)})
    flaws: list[Flaw] = []
    settings, heights = (
        resolve_settings(house, tables),
        tuple(storey.counted_height_mm for storey in house.ordered_storeys),
    )
    curves = element_curves(Setting(house, with_joints(tables, house), settings, heights), flaws)
    if result.plan:  # the framing's forces do not wait for its elements, which are then left out by name
        house.refuse(flaws)
    solved = {curve.element.id for curve in curves}
    flawed = [Bracing(row.id, None, None, None, "left_out") for row in house.elements if row.id not in solved]
    plan, typed = result.plan, {element.id for element in result.house.elements}
    bays: dict[Bay, float] = {}
    loose: list[tuple[ElementCurve, float]] = []
    for curve in curves:
        element, shear = curve.element, float(value_at(curve.shear_kn, settings.damage_drift))
        if shear <= 0 or element.COUNTS == "columns" or element.IS_IN_WALLS:
            continue
        if plan and element.id not in typed and isinstance(bay := plan.parts.get(element.id.rpartition("/")[0]), Bay):
            bays[bay] = bays.get(bay, 0.0) + shear
        else:
            loose.append((curve, shear))
    built = [
        Bracing(bay.id, (bay.start_mm, bay.end_mm), shear, bay.infill.frame_height_mm or heights[bay.storey - 1])
        for bay, shear in bays.items()
    ]
    return [*built, *_placed(loose, [one.member for one in result.members]), *flawed]


def _placed(curves: Sequence[tuple[ElementCurve, float]], members: Sequence[Member]) -> Iterator[Bracing]:
    """A typed element has a line and a length, but no place on the line. That is known only if no other would fit."""
    found = [_fitting(curve.element, members) for curve, _ in curves]
    pools = [
        (curve.element.storey, curve.element.BENDS_COLUMNS, fits)
        for (curve, _), fits in zip(curves, found, strict=True)
    ]
    wanted = Counter(pool for pool, (curve, _) in zip(pools, curves, strict=True) for _ in range(curve.element.count))
    taken: Counter[object] = Counter()
    for (curve, shear), fits, pool in zip(curves, found, pools, strict=True):
        element = curve.element
        for number in range(element.count if fits else 0):
            name = f"{element.id}#{number + 1}" if element.count > 1 else element.id
            is_known = len(fits) in (1, wanted[pool])
            ends = fits[taken[pool] % len(fits)]
            taken[pool] += 1
            yield Bracing(name, ends, shear / element.count, curve.frame_height_mm, None if is_known else "assumed")
        if not fits:
            yield Bracing(element.id, None, shear, curve.frame_height_mm, "left_out")


def _fitting(element: Element, members: Sequence[Member]) -> tuple[_Ends, ...]:
    """The walls of its length on its line, or else the pairs of columns; the outermost first, as the worst."""
    length, line, along = element.get("length_mm"), element.position_mm, ALONG[element.direction]
    if length is None or line is None:
        return ()
    here = [
        one
        for one in members
        if one.storey == element.storey
        and all(abs(point[1 - along] - line) <= IN_LINE_MM for point in (one.start_mm, one.end_mm or one.start_mm))
    ]
    kinds = ("hanging_wall",) if element.BENDS_COLUMNS else ("wall", "outer_wall", "inner_wall")
    walls = [sorted((one.start_mm[along], one.end_mm[along])) for one in here if one.kind in kinds and one.end_mm]
    posts = sorted({one.start_mm[along] for one in here if one.kind == "column"})
    for stretches in (walls, combinations(posts, 2)):
        if fits := sorted({(low, high) for low, high in stretches if abs(high - low - length) <= IN_LINE_MM}):
            middle = fits[0][0] + fits[-1][1]
            fits.sort(key=lambda ends: -abs(sum(ends) - middle))
            return tuple(((line, low), (line, high)) if along else ((low, line), (high, line)) for low, high in fits)
    return ()

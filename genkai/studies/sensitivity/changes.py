"""A house as it would be if the survey had erred. Each function gives a house for the ordinary ``check``.

All but ``with_mud`` take a house whose framing is resolved, as a diagnosis holds it.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from genkai.common.files.schema import Checked
from genkai.common.units import Array
from genkai.design.tables import Tables
from genkai.gravity.items import TOP_SHARE, weigh_load
from genkai.gravity.weights import Weights
from genkai.house.derived import Post
from genkai.house.elements import Element
from genkai.house.loads import Load
from genkai.house.model import House
from genkai.house.zones import share_in

_Record = TypeVar("_Record", bound=Checked)
_MUD_SPEC = "mud"
_THINNEST_MM = 1.0


def changed(record: _Record, /, **values: object) -> _Record:
    return record.model_copy(update=values)


def _with_posts(house: House, change: Callable[[Post], Post]) -> House:
    derived = house.derived
    return house.with_derived(replace(derived, posts=tuple(map(change, derived.posts)))) if derived else house


def with_heights(house: House, changes_mm: Sequence[float]) -> House:
    """Each storey higher by its change: in its parts and zones too, and so in every frame with no height of its own.

    A small wall that would no longer fit under the beam shrinks in proportion to its storey.
    """
    storeys = tuple(
        changed(
            storey,
            height_mm=storey.height_mm and storey.height_mm + changes_mm[storey.level - 1],
            height_parts_mm=storey.height_parts_mm
            and tuple(part + changes_mm[storey.level - 1] for part in storey.height_parts_mm),
        )
        for storey in house.storeys
    )
    zones = tuple(
        changed(zone, heights_mm=zone.heights_mm and tuple(map(sum, zip(zone.heights_mm, changes_mm, strict=False))))
        for zone in house.zones
    )
    heights = [storey.counted_height_mm for storey in house.ordered_storeys]

    def fitted(element: Element) -> Element:
        if (wall := element.get("wall_height_mm")) is None or element.get("frame_height_mm"):
            return element
        index = element.storey - 1
        own = [zone.heights_mm[index] for zone in house.zones if zone.heights_mm and share_in(element, zone.id)]
        lowest = min([heights[index], *own])
        if wall < lowest + changes_mm[index] - 1e-6:  # a mean of parts may round the other way
            return element
        return changed(element, wall_height_mm=wall * (1 + changes_mm[index] / lowest))

    return changed(house, storeys=storeys, zones=zones, elements=tuple(map(fitted, house.elements)))


def axial_factors(weights: Weights, factors: Array) -> Array:
    """By how much the weight that each storey carries grows. ``factors`` may be a batch."""
    ratios: Array = (factors * weights.lumped_kn)[..., ::-1].cumsum(axis=-1)[..., ::-1] / weights.carried_kn
    return ratios


def with_weights(house: House, factors: Sequence[float], weights: Weights, tables: Tables) -> House:
    """What is lumped at the top of each storey times its factor. Axial forces follow the weight carried."""
    storeys = tuple(
        changed(storey, weight_kn=storey.weight_kn and storey.weight_kn * factors[storey.level - 1])
        for storey in house.storeys
    )
    zones = tuple(
        changed(
            zone, weights_kn=zone.weights_kn and tuple(a * b for a, b in zip(zone.weights_kn, factors, strict=False))
        )
        for zone in house.zones
    )
    axial = axial_factors(weights, np.array(factors)).tolist()
    elements = tuple(
        changed(item, axial_kn=force * axial[item.storey - 1]) if (force := item.get("axial_kn")) else item
        for item in house.elements
    )
    at_level = [factors[0], *factors, factors[-1]]  # the base goes with the ground storey

    def scaled(load: Load) -> Iterator[Load]:
        bottom, top, share = at_level[load.storey - 1], at_level[load.storey], TOP_SHARE[load.part]
        if share in (0, 1) or bottom == top:
            key = "area_m2" if load.weight_kn is None else "weight_kn"
            yield changed(load, **{key: getattr(load, key) * (top if share else bottom)})
            return
        weight = weigh_load(load, house, tables)[0].weight_kn
        bare = changed(load, spec=None, unit_weight_n_m2=None, area_m2=None, thickness_mm=None)
        yield changed(bare, id=f"{load.id} (top)", part="upper_wall", weight_kn=weight * share * top)
        yield changed(bare, id=f"{load.id} (foot)", part="floor", weight_kn=weight * (1 - share) * bottom)

    loads = tuple(part for load in house.loads for part in scaled(load))
    if derived := house.derived:
        parts = {part.id for load in house.loads if load.id in derived.ids for part in scaled(load)}
        house = house.with_derived(replace(derived, ids=derived.ids | parts))

    def heavier(post: Post) -> Post:
        forces = {key: getattr(post, key) * axial[post.storey - 1] for key in ("axial_kn", "dead_kn", "live_kn")}
        return replace(post, **forces)

    house = _with_posts(house, heavier)
    return changed(house, storeys=storeys, zones=zones, elements=elements, loads=loads)


def with_strengths(house: House, factors: Mapping[str, float]) -> House:
    """The elements with these ids, each times its factor."""

    def scaled(item: Element) -> Element:
        # A stated decay tells the diagnosis that this factor does not stand for a rotten column.
        sound = {"decay": item.decay} if item.factor >= 1 else {}
        return changed(item, factor=item.factor * factors[item.id], **sound)

    return changed(house, elements=tuple(scaled(item) if item.id in factors else item for item in house.elements))


def without_decay(house: House, kept: Collection[str | None]) -> House:
    """All sound. A factor of zero stays, and so do those of the ``kept`` ids, which stand for something else."""

    def sound(item: Element) -> Element:
        factor = 1.0 if 0 < item.factor < 1 and item.id not in kept else item.factor
        return item if (item.decay, item.factor) == ("none", factor) else changed(item, decay="none", factor=factor)

    house = _with_posts(house, lambda post: replace(post, decay="none"))
    return changed(house, elements=tuple(map(sound, house.elements)))


def with_larger_columns(house: House, gain_mm: float) -> House:
    """Those that small walls bend, and a building's posts."""

    def larger(item: Element) -> Element:
        sizes = {key: size + gain_mm for key in ("column_width_mm", "column_depth_mm") if (size := item.get(key))}
        return changed(item, **sizes) if item.BENDS_COLUMNS else item

    house = _with_posts(
        house, lambda one: replace(one, width_mm=one.width_mm + gain_mm, depth_mm=one.depth_mm + gain_mm)
    )
    return changed(house, elements=tuple(map(larger, house.elements)))


def with_mud(house: House, change_mm: float, tables: Tables) -> House:
    """Mud walls and small walls thicker by this, and the loads and members whose mud is weighed by its thickness."""

    def resized(row: _Record, **others: object) -> _Record:
        return changed(row, thickness_mm=max(vars(row)["thickness_mm"] + change_mm, _THINNEST_MM), **others)

    def is_mud(*specs: str | None) -> bool:
        rows = (tables["unit_weights"].find(spec) for spec in specs if spec)
        return any(row is not None and row.id == _MUD_SPEC for row in rows)

    return changed(
        house,
        # Stating the factor turns the refusal of a wall thinner than those tested into a warning.
        elements=tuple(resized(item, factor=item.factor) if item.IS_MUD else item for item in house.elements),
        loads=tuple(resized(load) if load.thickness_mm and is_mud(load.spec) else load for load in house.loads),
        members=tuple(
            resized(member) if member.thickness_mm and is_mud(*member.specs or ()) else member
            for member in house.members
        ),
    )

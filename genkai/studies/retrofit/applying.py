"""The house after a plan, as an ordinary house that any command can read."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from genkai.common.units import Array
from genkai.gravity.items import WeightItem
from genkai.house.elements import Element
from genkai.house.loads import Load
from genkai.house.model import House
from genkai.house.schema import Storey, Zone
from genkai.studies.retrofit.measures import Brief, Measure, load_centre
from genkai.studies.retrofit.relief import relief_of

Chosen: TypeAlias = Sequence[tuple[Measure, int]]


def retrofitted(brief: Brief, chosen: Chosen) -> House:
    """It has no candidates, so that no measure can be taken twice."""
    house = brief.house
    changes: dict[str, Any] = {"candidates": (), "elements": tuple(_relieved(brief, chosen))}
    if house.measures:
        from genkai.studies.retrofit.rebuilding import rebuilt  # it needs shapely, which is slow to load

        changes |= rebuilt(brief.prepared.house, [measure.work for measure, _ in chosen if measure.work])
    if any(measure.new_items or measure.old_items for measure, _ in chosen):
        changes |= _loads(brief, [(measure, count) for measure, count in chosen if not measure.work])
        changes["storeys"] = tuple(_storey(storey, brief, chosen) for storey in house.storeys)
        changes["zones"] = tuple(_zone(zone, chosen) for zone in house.zones)
    result = house.model_copy(update=changes)
    result._origin = replace(result.origin, places={})  # its rows are no longer those of the file
    return result


def axial_losses(brief: Brief, chosen: Chosen) -> Array:
    """For each storey, the share of their axial force that its rocking columns lose."""
    counts = dict(chosen)
    row = np.array([[counts.get(measure, 0) for measure in brief.measures]], dtype=np.int16)
    return np.asarray(relief_of(brief)(row)[0])


def _relieved(brief: Brief, chosen: Chosen) -> Iterator[Element]:
    """A relieved column states its force, since the take-down would still give the old one."""
    losses = axial_losses(brief, chosen).tolist()
    resolved = (*brief.prepared.house.elements, *(measure.element for measure, _ in chosen))
    rocking = [item for item in resolved if item and item.ROCKS and not brief.follows_weights(item)]
    forces = {item.id: item.get("axial_kn") or 0 for item in rocking}
    for element in _elements(brief.house, chosen):
        if element.id in forces and (lost := losses[element.storey - 1]):
            yield element.model_copy(update={"axial_kn": round(forces[element.id] * (1 - lost), 9), "member": None})
        else:
            yield element


def _elements(house: House, chosen: Chosen) -> Iterator[Element]:
    removed = Counter[str]()
    for measure, count in chosen:
        removed.update({old.id: count for old in measure.old_elements})
    for element in house.elements:
        if element.id not in removed:
            yield element
        elif left := element.count - removed[element.id]:
            yield element.model_copy(update={"count": left})
    members = {candidate.id: getattr(candidate, "member", None) for candidate in house.candidates}
    for measure, count in chosen:
        if measure.element and not measure.work:
            # One that names a member goes on taking its axial force from the take-down.
            member = members[measure.candidate.id]
            link = {"member": member, "axial_kn": None} if member else {}
            yield measure.element.model_copy(update={"count": count, **link})


def replaces_framing(house: House, chosen: Chosen) -> bool:
    """Whether a load that the framing gives is replaced. All of those are then written out as loads."""
    return any(old not in house.loads for measure, _ in chosen for old in measure.old_loads)


def _loads(brief: Brief, chosen: Chosen) -> dict[str, Any]:
    """With framing, the source of the weights is stated too, so that each counts exactly once."""
    house = brief.house
    counted = house.loads if house.has_building else brief.prepared.house.loads
    typed = [load for load in counted if load in house.loads] if house.members or house.regions else counted
    keeps_framing = len(typed) < len(counted) and not replaces_framing(house, chosen)
    removed = {old.id for measure, _ in chosen for old in measure.old_loads}
    loads = [load for load in (typed if keeps_framing else counted) if load.id not in removed]
    is_given = brief.prepared.structures[0].weights.is_given
    for measure, count in chosen:
        if measure.new_items:
            loads += itemised(measure.new_items[0], count, is_given)
    if not (house.members or house.regions):
        return {"loads": tuple(loads)}
    analysis = house.analysis.model_copy(update={"weights_from": "both" if keeps_framing else "loads"})
    return {"loads": tuple(loads), "analysis": analysis}


def itemised(item: WeightItem, count: int, is_given: Sequence[bool]) -> list[Load]:
    """Its row, without the part that goes into a storey's typed weight."""
    load = item.load
    if count > 1:
        load = load.model_copy(update={"weight_kn": round(item.weight_kn * count, 9)})
    given = [is_given[level - 1] for level in (load.storey, load.storey - 1) if level and item.share_at(level)]
    if all(given) or not any(given):
        return [] if any(given) else [load]
    half = {key: getattr(load, key) for key in ("id", "storey", "centre_mm", "zone", "memo")}
    return [
        Load.model_construct(**half, part="floor" if given[0] else "upper_wall", weight_kn=item.weight_kn * count / 2)
    ]


def _changes(chosen: Chosen, level: int, zone: str | None = None) -> list[tuple[float, Load]]:
    return [(weight * count, load) for measure, count in chosen for weight, load in measure.weight_changes(level, zone)]


def _storey(storey: Storey, brief: Brief, chosen: Chosen) -> Storey:
    """A weight or a centre that was typed in moves with the measures."""
    update: dict[str, Any] = {}
    if storey.weight_kn is not None:
        update["weight_kn"] = round(storey.weight_kn + sum(weight for weight, _ in _changes(chosen, storey.level)), 9)
    if storey.centre_mm is not None:
        parts = [(brief.prepared.structures[0].weights.carried_kn[storey.level - 1], storey.centre_mm)]
        for level in range(storey.level, len(brief.house.storeys) + 1):
            parts += [
                (kn, load_centre(load, brief.prepared) or storey.centre_mm) for kn, load in _changes(chosen, level)
            ]
        total = sum(weight for weight, _ in parts)
        update["centre_mm"] = tuple(round(sum(kn * at[axis] for kn, at in parts) / total, 9) for axis in (0, 1))
    return storey.model_copy(update=update)


def _zone(zone: Zone, chosen: Chosen) -> Zone:
    if not zone.weights_kn:
        return zone
    weights = tuple(
        round(given + sum(weight for weight, _ in _changes(chosen, level, zone.id)), 9)
        for level, given in enumerate(zone.weights_kn, start=1)
    )
    return zone.model_copy(update={"weights_kn": weights})

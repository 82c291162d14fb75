"""Columns that the bays beside them pull from their mortises (引抜き), or lift off their stones (浮き上がり).

The sum is that of the N-value method, with the bays' own shears and the column's own dead load.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.common.units import DRIFTS
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.elements.decay import COLUMN
from genkai.diagnosis.storeys import DIRECTIONS, StoreyCurve, Structure, shares_at
from genkai.house.derived import Post

if TYPE_CHECKING:
    from genkai.building.plan import Built


class Side(NamedTuple):
    """The bay on one side of a column."""

    elements: Sequence[ElementCurve]
    shear_kn: float
    height_mm: float
    length_mm: float

    @property
    def lift_kn(self) -> float:
        return self.shear_kn * self.height_mm / self.length_mm


@dataclass(frozen=True, eq=False)
class Lift:
    """One column in one direction."""

    post: Post
    direction: str
    drift: float
    """Where its two sides differed most, up to the safety response."""
    sides: Sequence[Side]
    """None, one or two."""
    restraint: float
    """B."""
    above: Sequence[tuple["Lift", float]]
    """The columns that stand on it, each with its share."""
    lift_kn: float
    """Before the dead load."""

    @property
    def tension_kn(self) -> float:
        return self.lift_kn - self.post.dead_kn


@dataclass(frozen=True, eq=False)
class UpliftCheck:
    lift: Lift
    """In the worse direction."""
    fixing: TableRow | None
    """None on a stone."""
    decay: DesignValue | None
    """What is left of a fixing in a partly decayed column."""
    classes: Sequence[TableRow]
    """Every fixing, from the weakest up."""

    def held_kn(self, fixing: TableRow | None) -> float:
        return float(fixing["tension_kn"] * (self.decay.value if self.decay else 1)) if fixing else 0.0

    @property
    def capacity_kn(self) -> float:
        return self.held_kn(self.fixing)

    @property
    def holds(self) -> bool:
        return self.lift.tension_kn <= self.capacity_kn

    @property
    def needed(self) -> TableRow | None:
        """The least class that would hold. None on a stone, or where none would."""
        return self.fixing and next((row for row in self.classes if self.held_kn(row) >= self.lift.tension_kn), None)

    @property
    def needed_words(self) -> Message:
        if (row := self.needed) is None:
            return Message("check.no_fixing" if self.fixing else "check.on_stone")
        return Message("check.fixing", {"id": row.id, "name": row.label})

    def findings(self) -> Iterator[Finding]:
        if self.holds:
            return
        post, tension = self.lift.post, self.lift.tension_kn
        values = {"storey": post.storey, "towards": self.lift.direction, "tension": tension}
        if self.fixing is None:
            yield Finding("column_lifts", "warning", values, post.id, size=tension)
        else:
            values |= {"fixing": self.fixing.id, "capacity": self.capacity_kn, "needed": self.needed_words}
            yield Finding("column_pulls_out", "warning", values, post.id, size=tension)


def restraint_row(post: Post, tables: Tables) -> TableRow:
    """B, for what the beams around a column hold down."""
    return tables["column_rules"]["restraint_corner" if post.is_corner else "restraint_other"]


def check_uplift(whole: Structure, built: "Built", reached: Mapping[str, Sequence[float]]) -> tuple[UpliftCheck, ...]:
    """``reached`` holds each storey's largest drift, by direction.

    A severely decayed column is left out: it is a warning of its own.
    """
    tables, kinds = whole.setting.tables, {post.is_corner: post for post in built.posts}
    restraints = {key: float(restraint_row(post, tables)["value"]) for key, post in kinds.items()}
    worst, heights = dict[str, Lift](), whole.weights.heights_mm
    for direction in DIRECTIONS:
        pulls: dict[str, tuple[float, float, list[Side]]] = {}
        for curve, drift, height in zip(whole.curves[direction], reached[direction], heights, strict=True):
            pulls |= _pulls(curve, drift, height, built)
        standing: dict[str, list[tuple[Lift, float]]] = defaultdict(list)
        for post in reversed(built.posts):
            difference, drift, sides = pulls.get(post.id, (0.0, 0.0, []))
            restraint, above = restraints[post.is_corner], standing[post.id]
            total = restraint * difference + sum(share * upper.lift_kn for upper, share in above)
            lift = Lift(post, direction, drift, sides, restraint, above, total)
            if post.id not in worst or total > worst[post.id].lift_kn + 1e-9:
                worst[post.id] = lift
            for name, share in post.rests_on if total else ():
                standing[name].append((lift, share))
    classes = sorted(tables["fixings"], key=lambda row: row["tension_kn"])
    fixings = {row.id: row for row in classes}

    def check(post: Post) -> UpliftCheck:
        name = post.fixing or ("い" if built.plan.columns[post.id].tenon == "short" else "ろ")
        decay = None if post.decay == "none" else tables["decay"][COLUMN].value(post.decay)
        return UpliftCheck(worst[post.id], None if post.base == "stone" else fixings[name], decay, classes)

    return tuple(check(post) for post in built.posts if post.decay != "severe")


def _pulls(
    curve: StoreyCurve, reached: float, height_mm: float, built: "Built"
) -> dict[str, tuple[float, float, list[Side]]]:
    """By a column's id: the largest difference of Q·H/L between its two sides, its drift, and the sides there."""
    of_part: dict[str, list[ElementCurve]] = defaultdict(list)
    for item in curve.elements:
        if item.element.id in built.ids and item.multiplier:
            of_part[item.element.id.rpartition("/")[0]].append(item)
    bays = [bay for bay in built.plan.bays if bay.id in of_part]
    if not bays:
        return {}
    drifts = [*DRIFTS[reached > DRIFTS].tolist(), reached]
    whole = np.array([sum(item.shear_kn for item in of_part[bay.id]) for bay in bays])
    shears = np.column_stack([whole[:, : len(drifts) - 1], whole @ shares_at(reached)]).tolist()
    beside: dict[str, list[tuple[list[ElementCurve], list[float], float, float]]] = defaultdict(list)
    for bay, own in zip(bays, shears, strict=True):
        for name in bay.columns if any(own) else ():
            beside[name].append((of_part[bay.id], own, bay.infill.frame_height_mm or height_mm, bay.length_mm))
    found = {}
    for name, sides in beside.items():
        lifts = [[shear * height / length for shear in own] for _, own, height, length in sides]
        differences = [abs(one - other) for one, other in zip(*lifts, strict=True)] if lifts[1:] else lifts[0]
        at = differences.index(most := max(differences))
        found[name] = most, drifts[at], [Side(items, own[at], *sizes) for items, own, *sizes in sides]
    return found

"""The horizontal case (水平荷重時): a column that a wall lifts stops being a support, and pulls the beam up."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from genkai.companions.foundation.beam import Beam
from genkai.companions.foundation.diagram import Loading, Point
from genkai.companions.foundation.plan import LinePlan
from genkai.companions.foundation.schema import Earthquake
from genkai.companions.foundation.sill import DEAD, SEISMIC_LIVE, Standing
from genkai.companions.foundation.values import Values
from genkai.companions.foundation.vertical import own_weights

Sense: TypeAlias = Literal["forward", "backward"]
SENSES: tuple[Sense, ...] = ("forward", "backward")
_NO_FORCE_KN = 1e-9


@dataclass(frozen=True)
class WallEnd:
    """The force under one end of a wall. It lifts the end that the earthquake comes from."""

    wall: str
    node: int
    lifts_in: Sense
    inflection: float
    shear_kn: float
    length_mm: float
    height_mm: float

    @property
    def force_kn(self) -> float:
        """N = y·(Q/L)·H."""
        return self.inflection * self.shear_kn / self.length_mm * self.height_mm


@dataclass(frozen=True)
class NodeUplift:
    """One node in one sense of the earthquake, in kN."""

    uplift_kn: float
    """ΣN before offsets. Compression is negative."""
    axial_kn: float
    weight_kn: float
    offset_kn: float
    """The part of the two that holds the uplift down."""
    released_kn: float
    """The part of that which this line's ground pressure included."""

    @property
    def net_kn(self) -> float:
        return self.uplift_kn - self.offset_kn

    @property
    def lifts(self) -> bool:
        return self.net_kn > _NO_FORCE_KN

    @property
    def reserve_kn(self) -> float:
        """The most with which this node can hold the beam down."""
        return self.axial_kn + self.weight_kn - self.uplift_kn


def has_earthquake(plan: LinePlan) -> bool:
    return bool(plan.walls) or any(node.uplift_forward_kn or node.uplift_backward_kn for node in plan.nodes.values())


def assumed_corners(plan: LinePlan) -> list[int]:
    """The line's ends under a wall of which the file does not say whether they are outer corners (出隅)."""
    under = {at for wall in plan.walls if wall.row.inflection is None for at in (wall.start, wall.end)}
    ends = [at for at in (0, len(plan.spans)) if at in under]
    return [at for at in ends if at not in plan.nodes or plan.nodes[at].corner is None]


def wall_ends(plan: LinePlan, values: Values) -> tuple[WallEnd, ...]:
    corners = {*assumed_corners(plan), *(at for at, node in plan.nodes.items() if node.corner)}
    ends = []
    for wall in plan.walls:
        row, length = wall.row, plan.positions_mm[wall.end] - plan.positions_mm[wall.start]
        for node, sense in zip((wall.start, wall.end), SENSES, strict=True):
            y = row.inflection or values.rule("corner_inflection_ratio" if node in corners else "inflection_ratio")
            ends.append(WallEnd(wall.name, node, sense, y, row.shear_kn, length, row.height_mm))
    return tuple(ends)


def node_uplifts(
    plan: LinePlan, beam: Beam, standing: Standing, ends: tuple[WallEnd, ...], settings: Earthquake, values: Values
) -> dict[Sense, tuple[NodeUplift, ...]]:
    """Only the dead load and the earthquake's live load hold a column down; snow may be absent."""
    web, footing = own_weights(plan, beam, values)
    axial, carried = ((part[:, DEAD] + part[:, SEISMIC_LIVE]).clip(0) for part in (standing.axial, standing.carried))
    weight = web + footing
    available = (axial * settings.offset_axial + weight * settings.offset_weight).tolist()
    in_pressure = (carried.clip(max=axial) * settings.offset_axial + web * settings.offset_weight).tolist()

    def at_node(at: int, sense: Sense) -> NodeUplift:
        uplift = sum(end.force_kn if end.lifts_in == sense else -end.force_kn for end in ends if end.node == at)
        uplift += getattr(plan.nodes[at], f"uplift_{sense}_kn") if at in plan.nodes else 0.0
        offset = min(max(uplift, 0.0), available[at])
        released = offset and offset * in_pressure[at] / available[at]
        return NodeUplift(uplift, float(axial[at]), float(weight[at]), offset, released)

    return {sense: tuple(at_node(at, sense) for at in range(len(beam.nodes))) for sense in SENSES}


def lifted(beam: Beam, uplifts: tuple[NodeUplift, ...]) -> tuple[Beam, Loading]:
    """The beam without the supports that lift, and its loads. At a support, compression goes straight to the ground."""
    supports = tuple("free" if node.lifts else support for node, support in zip(uplifts, beam.supports, strict=True))
    places = zip(beam.nodes.tolist(), uplifts, supports, strict=True)
    points = tuple(Point(x, node.net_kn) for x, node, support in places if support == "free" and node.net_kn)
    return replace(beam, supports=supports), Loading(points=points)


def without_offsets(beam: Beam, loading: Loading, uplifts: tuple[NodeUplift, ...]) -> Loading:
    """A weight that holds down an uplift no longer presses on the ground, so it leaves its zone's pressure."""
    for (start, end), node in zip(beam.zones.tolist(), uplifts, strict=True):
        if node.released_kn and (total := (pressure := loading.pressure_within(start, end)).total) > 0:
            loading += pressure * -min(1, node.released_kn / total)
    return loading

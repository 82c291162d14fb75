"""Each line on springs, under the loads that really stand on it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Beam, solve
from genkai.companions.foundation.cases import CaseName, SpringCase
from genkai.companions.foundation.checks import Place, Stretches, check_line
from genkai.companions.foundation.diagram import Diagram, Loading, Point, Strip
from genkai.companions.foundation.earthquake import NodeUplift, Sense
from genkai.companions.foundation.model import Foundation
from genkai.companions.foundation.plan import LinePlan, states
from genkai.companions.foundation.sill import DEAD, LIVE, SEISMIC_LIVE, SNOW, Standing
from genkai.companions.foundation.springs import Bed, Unsettled
from genkai.companions.foundation.values import Values
from genkai.companions.foundation.vertical import own_weights


class Combination(NamedTuple):
    """The rigid-support method's loading, with the share of the snow that is in it."""

    loading: Loading
    snow_share: float


@dataclass(frozen=True, eq=False)
class OnSprings:
    widths_mm: tuple[float, ...]
    """Of each span's footing."""
    columns_kn: Mapping[CaseName, Array]
    """The force with which each node presses down, the walls' end forces included."""
    from_reactions: tuple[int, ...]
    """The nodes whose column force is not given, and is what the typed ground pressure implies."""
    cases: tuple[SpringCase, ...]
    """Each case on each ground."""
    tips: tuple[CaseName, ...]
    """The cases in which the ground cannot hold the line."""
    unsettled: tuple[CaseName, ...]
    """The cases in which it can, but the forces on some ground were not found."""
    places: tuple[Place, ...]


def moduli_kn_m3(file: Foundation, values: Values) -> tuple[float, ...]:
    if file.subgrade_modulus_kn_m3:
        return (file.subgrade_modulus_kn_m3,)
    return values.rule("soft_subgrade_modulus"), values.rule("firm_subgrade_modulus")


def on_springs(
    stretches: Stretches,
    beam: Beam,
    standing: Standing,
    combinations: Mapping[CaseName, Combination],
    uplifts: Mapping[Sense, Sequence[NodeUplift]],
    file: Foundation,
    values: Values,
) -> OnSprings:
    plan = stretches.plan
    widths = tuple(
        span.footing_width_mm or file.footing_width_mm or max(values.rule("footing_width_mm"), span.width_mm)
        for span in plan.spans
    )
    rigidities = beam.inertias * values.rule("concrete_modulus") * 1000
    beds = {k: Bed(beam.nodes, rigidities, k * np.array(widths) / 1000) for k in moduli_kn_m3(file, values)}
    weight, columns = Loading(tuple(_weight(plan, beam, values))), _Columns(plan, beam, standing, values)

    @cache
    def solved(points: tuple[Point, ...], forces: tuple[float, ...]) -> dict[float, tuple[Diagram, Array]] | None:
        """On each ground on which it settles. None if it tips."""
        loading = weight + Loading(points=(*points, *map(Point, beam.nodes.tolist(), (-force for force in forces))))
        loads, total, found = Diagram.unsupported(loading, beam.nodes), loading.total, {}
        for k, bed in beds.items():
            with suppress(Unsettled):
                if (pressure := bed.pressure(loads, total)) is None:
                    return None
                found[k] = loads + Diagram.stepped(bed.edges, pressure), pressure
        return found

    cases, tips, unsettled, pressing = [], [], [], {}
    for name, combination in combinations.items():
        pressing[name] = forces = columns.at_rest(combination)
        at_rest = found = solved(combination.loading.points, tuple(forces.tolist()))
        if name in ("forward", "backward"):
            pressing[name] = forces = columns.shaken(forces, uplifts[name])
            found = solved(combination.loading.points, tuple(forces.tolist()))
        if found is None:
            tips.append(name)
            continue
        if len(found) < len(beds) or (at_rest is not None and len(at_rest) < len(beds)):
            unsettled.append(name)
        for k, (diagram, pressure) in found.items():
            under = np.array(widths)[np.searchsorted(beam.nodes[1:-1], beds[k].centres)] / 1000
            case = SpringCase(name, beam, diagram, k, pressure / under)
            if found is not at_rest:
                factor = file.earthquake.shear_factor or values.rule("seismic_shear_factor")
                case = replace(
                    case, at_rest=at_rest[k][0] if at_rest and k in at_rest else diagram * 0, shear_factor=factor
                )
            cases.append(case)
    places = check_line(stretches, cases, values) if cases else ()
    return OnSprings(widths, pressing, columns.from_reactions, tuple(cases), tuple(tips), tuple(unsettled), places)


def _weight(plan: LinePlan, beam: Beam, values: Values) -> Iterator[Strip]:
    density, nodes = values.rule("concrete_unit_weight") / 1e6, beam.nodes.tolist()
    for at, span in enumerate(plan.spans):
        load = -density * span.width_mm * span.depth_mm - span.footing_kn_m
        yield Strip(nodes[at], nodes[at + 1], load, load)
    for hole in plan.openings:
        centre, half = nodes[hole.span] + hole.row.centre_mm / 1000, hole.row.width_mm / 2000
        load = density * plan.spans[hole.span].width_mm * hole.row.height_mm
        yield Strip(max(0, centre - half), min(nodes[-1], centre + half), load, load)


class _Columns:
    """The downward force at each node. What stands between the nodes is among a loading's points."""

    def __init__(self, plan: LinePlan, beam: Beam, standing: Standing, values: Values) -> None:
        self._plan, self._beam = plan, beam
        between = sum((np.outer(beam.levers(x), loads) for _, x, loads in standing.between), 0 * standing.carried)
        self._own, self._whole = standing.carried - between, standing.axial
        bare = [at for at in beam.held if not standing.members[at] and not _has_axial(plan, at)]
        self.from_reactions = tuple(bare) if plan.has_given_pressure else ()
        self._web = own_weights(plan, beam, values)[0] if self.from_reactions else np.zeros(len(beam.nodes))

    def at_rest(self, combination: Combination) -> Array:
        forces: Array = self._own[:, DEAD] + self._own[:, LIVE] + combination.snow_share * self._own[:, SNOW]
        if combination.snow_share and not self._own[:, SNOW].any():  # typed as ground pressure
            nodes = self._beam.nodes.tolist()
            loads = (combination.snow_share * (span.snow_kn_m or 0) for span in self._plan.spans)
            strips = tuple(Strip(nodes[at], nodes[at + 1], load, load) for at, load in enumerate(loads) if load)
            forces += solve(self._beam, Loading(strips)).reactions if strips else 0
        if bare := list(self.from_reactions):  # the typed pressure includes the beam's own weight
            reactions = solve(self._beam, combination.loading).reactions
            forces[bare] = (reactions - reactions.clip(0, self._web))[bare]
        return forces

    def shaken(self, at_rest: Array, uplifts: Sequence[NodeUplift]) -> Array:
        """A column that is pulled has only its dead and seismic live load.

        Where lines share it, this line loses its own part first, and is pulled once the whole weight is used up.
        """
        pull = np.array([node.uplift_kn for node in uplifts])
        own, whole = (loads[:, DEAD] + loads[:, SEISMIC_LIVE] for loads in (self._own, self._whole))
        bare = list(self.from_reactions)
        own[bare] = whole[bare] = at_rest[bare]
        forces: Array = np.where(pull > 0, np.maximum(own - pull, np.minimum(whole - pull, 0)), at_rest - pull)
        return forces


def _has_axial(plan: LinePlan, at: int) -> bool:
    return at in plan.nodes and states(plan.nodes[at], "axial_kn")

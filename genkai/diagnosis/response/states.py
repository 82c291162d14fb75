"""A state on the path as an equivalent single mass (等価一質点系), with the earthquake's demand on it."""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from genkai.common.units import Array
from genkai.diagnosis.response.path import Path, along
from genkai.diagnosis.response.spectrum import Spectrum


@dataclass(frozen=True)
class State:
    """One state of one house. Tuples run from the ground up."""

    drifts: tuple[float, ...]
    shears_kn: tuple[float, ...]
    """Net of P-Δ."""
    effective_mass_t: float
    displacement_m: float
    period_s: float
    damping: float
    fh: float
    """As it applies to the safety level; the damage level takes 1."""
    s0_m_s2: float
    """Of the very rare earthquake."""
    gs: float
    p: float
    q: float
    damage_demand_kn: float
    safety_demand_kn: float
    damage_gs: float
    """Differs from ``gs`` only where that is given."""

    @property
    def base_shear_kn(self) -> float:
        return self.shears_kn[0]


@dataclass(frozen=True, eq=False)
class States:
    """Many states: the fields of ``State`` as arrays. ``drifts`` and ``shears_kn`` have the storey axis first."""

    drifts: Array
    shears_kn: Array
    effective_mass_t: Array
    displacement_m: Array
    period_s: Array
    damping: Array
    fh: Array
    s0_m_s2: Array
    gs: Array
    p: Array
    q: Array
    damage_demand_kn: Array
    safety_demand_kn: Array
    damage_gs: Array

    def take(self, *index: Any) -> "States":
        """Indexes the last axes."""
        return States(*(getattr(self, name)[..., *index] for name in _FIELDS))

    def one(self, *index: int) -> State:
        values: list[Any] = [getattr(self, name)[..., *index].tolist() for name in _FIELDS]
        return State(tuple(values[0]), tuple(values[1]), *values[2:])

    @staticmethod
    def join(parts: list["States"]) -> "States":
        return States(*(np.concatenate([getattr(part, name) for part in parts], axis=-1) for name in _FIELDS))


_FIELDS = tuple(item.name for item in fields(States))


def states_on(path: Path, spectrum: Spectrum, arcs: Array, fraction: Array, houses: Any) -> States:
    """The states at ``fraction`` along ``arcs``, whose last axis is ``houses`` of the path."""
    drifts, gross, storey_damping = along(arcs, fraction)
    per_storey = (slice(None), *(None,) * (drifts.ndim - 2), houses)
    mass = path.mass_t[per_storey]
    storey_displacement = drifts * path.height_m[per_storey]
    displacement = storey_displacement.copy()
    for index in range(1, len(displacement)):  # cumsum is slow across so short an axis
        displacement[index] += displacement[index - 1]
    moment = mass * displacement
    first = moment.sum(axis=0)
    representative = (moment * displacement).sum(axis=0) / first
    effective_mass = first / representative
    net = np.maximum(gross - path.p_delta_kn[per_storey] * drifts, 1e-300)  # rounding, at the path's very end
    period = 2 * math.pi * np.sqrt(first / net[0])
    energy = np.maximum(gross, 1e-300) * storey_displacement
    damping = spectrum.total_damping((storey_damping * energy).sum(axis=0) / energy.sum(axis=0))

    p = np.where(path.use_p[houses], spectrum.storey_factor(period, len(drifts)), 1)
    q = np.where(path.use_q[houses], spectrum.mass_factor(effective_mass / mass.sum(axis=0)), 1)
    fh, s0, gs = (
        spectrum.damping_reduction(damping),
        spectrum.bedrock_acceleration(period),
        spectrum.soil_amplification(period),
    )
    damage_gs = np.maximum(gs, spectrum.class_amplification(period)) if spectrum.gs else gs
    demand = effective_mass * s0 * p * q * spectrum.zone_factor
    demands = demand * damage_gs * spectrum.figures["rare_ratio"], demand * gs * fh
    return States(drifts, net, effective_mass, representative, period, damping, fh, s0, gs, p, q, *demands, damage_gs)

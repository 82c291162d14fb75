"""Beams that cross between their supports (格子梁) share the load there so that they deflect alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from genkai.common.units import Array
from genkai.companions.foundation.beam import Beam, solve
from genkai.companions.foundation.diagram import Loading, Point


@dataclass(frozen=True)
class Joint:
    places: tuple[tuple[int, float], ...]
    """On each of its two beams: the beam's number, and m from its start."""
    force: float
    """Upwards, in kN."""


class Grillage:
    """Unit-load method, with each beam on its own supports. The beams do not twist.

    For one crossing of two single spans this is PA = P·δB / (δA + δB), with δ the deflection under a unit load:
    a²b²/(3EIL) between pins, a³b³/(3EIL³) between fixed ends, and a²b³(3L + a)/(12EIL³) with a from the one pin.
    """

    def __init__(self, beams: Sequence[Beam], joints: Sequence[Joint]) -> None:
        self._beams = beams
        self._solved = cache(lambda beam, loading: solve(beams[beam], loading).diagram)
        self._places = [place for joint in joints for place in joint.places]
        self._units = [solve(beams[beam], Loading(points=(Point(at, 1),))).diagram for beam, at in self._places]
        self._flexibility = np.zeros((len(self._places), len(self._places)))
        for row, (beam, _) in enumerate(self._places):
            for column in (column for column in range(row + 1) if self._places[column][0] == beam):
                work = beams[beam].work(self._units[row], self._units[column])
                self._flexibility[row, column] = self._flexibility[column, row] = work
        self._applied = np.array([force for joint in joints for force in (joint.force, 0)])
        self._passed = np.kron(np.eye(len(joints)), [[-1], [1]])  # a unit force from the first beam to the second

    def forces(self, loadings: Sequence[Loading] | None = None) -> Array:
        """The upward force on both beams at each joint. The beams' own ``loadings`` pass force across too."""
        if not self._places:
            return np.zeros((0, 2))
        deflections = self._flexibility @ self._applied
        if loadings is not None:
            own = {beam: self._solved(beam, loadings[beam]) for beam in dict(self._places)}
            pairs = zip(self._places, self._units, strict=True)
            deflections += [self._beams[beam].work(own[beam], unit) for (beam, _), unit in pairs]
        # Least squares, because three beams through one point give one equation too many.
        passed = np.linalg.lstsq(self._passed.T @ self._flexibility @ self._passed, -self._passed.T @ deflections)[0]
        forces: Array = (self._applied + self._passed @ passed).reshape(-1, 2)
        return forces

    def loaded(self, loadings: Sequence[Loading] | None = None) -> list[Loading]:
        """The loadings with the forces at the joints added; without them, each beam's shares of the joints' loads."""
        result = list(loadings or [Loading()] * len(self._beams))
        for (beam, at), force in zip(self._places, self.forces(loadings).ravel(), strict=True):
            result[beam] += Loading(points=(Point(at, float(force)),))
        return result

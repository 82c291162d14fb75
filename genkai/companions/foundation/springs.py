"""A free beam on ground that takes no tension (弾性支承上の梁). Lengths are in m and forces in kN.

The beam is cut into equal cells, each with a spring at its middle. The springs give the ground's pressure, and the
moment and shear follow from it by statics, so they are always in equilibrium.
"""

import math
from contextlib import suppress

import numpy as np
from scipy.linalg.lapack import dpbsv

from genkai.common.units import Array
from genkai.companions.foundation.diagram import Diagram

_CELL = 0.06
"""The longest cell, as a share of the length 1/β over which a load dies away."""
_FEWEST, _MOST = 60, 20_000
_RIGID = 0.003
"""A beam stiffer than this βh is rigid anyway, and would only cost digits."""
_SETTLED, _QUICK_STEPS, _MOST_STEPS = 1e-9, 8, 500
_UNBALANCED, _ROUNDING = 0.005, 1e-6
"""The moment that may be left at the free end: a share of the greatest moment, and of the load times the length."""


class Unsettled(ArithmeticError):
    """The ground can hold the beam, but the digits ran out before its pressure was found."""


class Bed:
    """``rigidities`` (EI) and ``springs`` (kN/m for each m of beam) are those of the spans between ``nodes``."""

    def __init__(self, nodes: Array, rigidities: Array, springs: Array) -> None:
        beta = float((springs / (4 * rigidities)).max()) ** 0.25
        count = min(max(math.ceil(beta * nodes[-1] / _CELL), _FEWEST), _MOST)
        self.edges, self._step = np.linspace(0, nodes[-1], count + 1), nodes[-1] / count
        self.centres = self.edges[:-1] + self._step / 2

        def in_cells(values: Array) -> Array:
            running: Array = np.interp(self.edges, nodes, np.append(0, np.cumsum(values * np.diff(nodes))))
            return np.diff(running)

        self._springs = in_cells(springs)
        hinges = np.minimum(1 / (in_cells(1 / rigidities) * self._step**2), self._springs / (4 * _RIGID**4))
        hinges[[0, -1]] = 0
        self._band = np.array(
            [np.roll(hinges, 1), -2 * (hinges + np.roll(hinges, 1)), np.convolve(hinges, [1, 4, 1], "same")]
        )

    def pressure(self, loads: Diagram, total: float) -> Array | None:
        """In each cell, in kN/m, or None if the beam lifts off or tips over. Raises Unsettled.

        ``loads`` is their unsupported moment, and ``total`` their sum, upwards.
        """
        moments, step = loads.forces(np.append(self.centres[1:-1], self.edges[-1]))[0], self._step
        moments[-1] -= total * step / 2
        forces = -np.diff(np.concatenate([[0, 0], moments, [moments[-1] + total * step]]), 2) / step
        if total >= 0 or not self.centres[0] < forces @ self.centres / -total < self.centres[-1]:
            return None
        reactions = self._dropping(forces)
        if reactions is None or not _balances(reactions, forces):
            reactions = self._without_tension(forces)
            if reactions is None or not _balances(reactions, forces):
                raise Unsettled
        pressure: Array = reactions / step
        return pressure

    def _dropping(self, forces: Array) -> Array | None:
        """Dropping the springs in tension mostly settles at once."""
        with suppress(np.linalg.LinAlgError):
            touches = np.ones(len(forces), dtype=bool)
            for _ in range(_QUICK_STEPS):
                sinking = self._sinking(self._springs * touches, forces)
                if (touches == (touches := sinking > 0)).all():
                    reactions: Array = self._springs * np.maximum(sinking, 0)
                    return reactions
                if touches.sum() < 2:
                    break
        return None

    def _sinking(self, springs: Array, forces: Array) -> Array:
        band = self._band.copy("F")
        band[-1] += springs
        sinking: Array
        _, sinking, failed = dpbsv(band, forces, overwrite_ab=True)  # solveh_banded's checks take longer than this
        if failed:
            raise np.linalg.LinAlgError
        return sinking

    def _without_tension(self, forces: Array) -> Array | None:
        """Each cell has a reaction or a gap. An interior-point method drives their products to zero together.

        It is slower than dropping springs, but cannot go round in circles.
        """
        give = 1 / self._springs
        # Gaps close in long steps but open in short ones, so it starts as high as the digits allow.
        lift = 1e12 * forces.mean() / self._band[0].max()
        reactions, sinking = np.full(len(forces), forces.mean()), np.full(len(forces), -lift)
        gaps, unbalanced = reactions * give - sinking, 1.0
        at_rest, product = float(reactions**2 @ give), float(reactions @ gaps)
        for _ in range(_MOST_STEPS):
            springs = 1 / (give + gaps / reactions)
            aim = 0.1 * product / len(forces) / reactions - gaps
            try:
                sinks = self._sinking(springs, forces - reactions - springs * (aim - sinking)) - sinking
            except np.linalg.LinAlgError:
                return None
            presses = springs * (aim + sinks)
            opens = presses * give - sinks
            share = 1 / max(1, -1.01 * min((presses / reactions).min(), (opens / gaps).min()))
            reactions, gaps, sinking = reactions + share * presses, gaps + share * opens, sinking + share * sinks
            product, unbalanced = float(reactions @ gaps), unbalanced * (1 - share)
            if max(product / at_rest, unbalanced) < _SETTLED:
                return np.where(sinking > 0, reactions, 0)
        return None


def _balances(reactions: Array, forces: Array) -> bool:
    """Rounding can upset a long beam that is lifted far, and then its moments are wrong."""
    moments = np.abs((reactions - forces).cumsum().cumsum())
    return bool(moments[-1] <= _UNBALANCED * moments.max() + _ROUNDING * forces.sum() * len(forces))

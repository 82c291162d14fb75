"""A storey's three springs, and their loops (履歴則). Units are kN and rad."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.elements import ElementCurve

_POINTS = np.concatenate([[0], DRIFTS])
_SIGNS = np.array([1.0, -1.0])[:, None]
_ALL = slice(None)


def backbones(elements: Sequence[ElementCurve], friction_share: float) -> Array:
    """The elastic, slip and friction springs' shears at the standard drifts."""
    springs = np.zeros((3, len(DRIFTS)))
    for item in elements:
        if item.unit.own_damping is None:
            shares = (0.0, 1 - friction_share, friction_share)
        else:
            friction = min(np.pi * item.unit.own_damping / 2, 1)
            shares = (1 - friction, 0.0, friction)
        springs += np.outer(shares, item.shear_kn)
    return springs


def steepest(backbone: Array) -> Array:
    """The largest slope of its ten segments, kN/rad."""
    slope: Array = (np.diff(backbone, prepend=0) / np.diff(_POINTS)).max(axis=-1)
    return slope


class Loops:
    """Many storeys at once, from rest. Storey i has the ``backbones`` in ``springs[kinds[i]]``."""

    def __init__(self, springs: Array, kinds: Sequence[int], slip_ratio: float) -> None:
        # Kind k's backbones lie at k + drift on one axis, so that one interpolation reads every storey.
        self._axis = (np.arange(len(springs))[:, None] + _POINTS).ravel()
        self._offsets = np.array(kinds, float)
        self._elastic, self._slip, self._friction = (
            np.pad(springs[:, index], ((0, 0), (1, 0))).ravel() for index in range(3)
        )
        self._is_elastic = bool(self._elastic.any())
        self._stiffness = steepest(springs[:, 1])[list(kinds)]
        self._flexibility = 1 / np.where(self._stiffness > 0, self._stiffness, np.inf)
        self._slip_ratio = slip_ratio
        self._drifts, self._slip_kn, self._state = np.zeros((3, len(kinds)))
        self._peaks = np.full((2, len(kinds)), DRIFTS[0])
        self._starts, self._slopes = np.zeros((2, 2, len(kinds)))
        self._friction_kn = np.zeros(len(kinds))
        self._read_peaks(_ALL)

    def move_to(self, drifts: Array) -> Array:
        """The shears, before P-Δ."""
        change, signed = drifts - self._drifts, _SIGNS * drifts
        self._drifts = signed[0]
        if np.count_nonzero(beyond := signed > self._peaks):
            np.maximum(self._peaks, signed, out=self._peaks)
            self._read_peaks((beyond[0] | beyond[1]).nonzero()[0])
        bounds = np.maximum(signed - self._starts, 0.0)
        bounds *= self._slopes
        self._slip_kn = np.minimum(np.maximum(self._slip_kn + self._stiffness * change, bounds[1]), bounds[0])
        self._state = np.minimum(np.maximum(self._state + change * (1 / DRIFTS[0]), -1.0), 1.0)
        shears: Array = self._slip_kn + self._state * self._friction_kn
        if self._is_elastic:
            shears += np.copysign(self._read(self._elastic, np.abs(drifts)), drifts)
        return shears

    def _read_peaks(self, storeys: slice | NDArray[np.intp]) -> None:
        """The lines on which the slip spring reloads, and the friction force."""
        peaks = self._peaks[:, storeys]
        strengths = self._read(self._slip, peaks, storeys)
        self._starts[:, storeys] = starts = self._slip_ratio * (peaks - strengths * self._flexibility[storeys])
        self._slopes[:, storeys] = _SIGNS * strengths / np.maximum(peaks - starts, 1e-12)
        self._friction_kn[storeys] = self._read(self._friction, np.maximum(peaks[0], peaks[1]), storeys)

    def _read(self, backbone: Array, drifts: Array, storeys: slice | NDArray[np.intp] = _ALL) -> Array:
        shears: Array = np.interp(np.minimum(drifts, DRIFTS[-1]) + self._offsets[storeys], self._axis, backbone)
        return shears

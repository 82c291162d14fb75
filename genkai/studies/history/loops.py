"""A storey's three springs, and their loops (履歴則). Units are kN and rad."""

from collections.abc import Sequence

import numpy as np

from genkai.common.units import DRIFTS, Array
from genkai.diagnosis.elements import ElementCurve

_POINTS = np.concatenate([[0], DRIFTS])
_SIGNS = np.array([1.0, -1.0])[:, None]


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
        self._read_peaks()

    def move_to(self, drifts: Array) -> Array:
        """The shears, before P-Δ."""
        change, signed = drifts - self._drifts, _SIGNS * drifts
        self._drifts = signed[0]
        if np.count_nonzero(signed > self._peaks):
            np.maximum(self._peaks, signed, out=self._peaks)
            self._read_peaks()
        bounds = np.maximum(signed - self._starts, 0.0)
        bounds *= self._slopes
        self._slip_kn = np.minimum(np.maximum(self._slip_kn + self._stiffness * change, bounds[1]), bounds[0])
        self._state = np.minimum(np.maximum(self._state + change * (1 / DRIFTS[0]), -1.0), 1.0)
        shears: Array = self._slip_kn + self._state * self._friction_kn
        if self._is_elastic:
            shears += np.copysign(self._read(self._elastic, np.abs(drifts)), drifts)
        return shears

    def _read_peaks(self) -> None:
        """The lines on which the slip spring reloads, and the friction force."""
        strengths = self._read(self._slip, self._peaks)
        self._starts = self._slip_ratio * (self._peaks - strengths * self._flexibility)
        self._slopes = _SIGNS * strengths / np.maximum(self._peaks - self._starts, 1e-12)
        self._friction_kn = self._read(self._friction, np.maximum(self._peaks[0], self._peaks[1]))

    def _read(self, backbone: Array, drifts: Array) -> Array:
        shears: Array = np.interp(np.minimum(drifts, DRIFTS[-1]) + self._offsets, self._axis, backbone)
        return shears

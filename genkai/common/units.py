"""Gravity, the standard drift angles (特定変形角), and the array type of all calculation."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

GRAVITY = 9.80665  # m/s²

DRIFT_DENOMINATORS = (480, 240, 120, 90, 60, 45, 30, 20, 15, 10)
STANDARD_DRIFTS = tuple(1 / n for n in DRIFT_DENOMINATORS)
DRIFTS: Array = np.array(STANDARD_DRIFTS)
DRIFTS.flags.writeable = False
AT_1_120 = DRIFT_DENOMINATORS.index(120)


def snap_drift(drift: float) -> float:
    """A drift within 0.5 % of a standard one is that one, so 0.0333 is 1/30."""
    return next((standard for standard in STANDARD_DRIFTS if abs(drift / standard - 1) <= 0.005), drift)

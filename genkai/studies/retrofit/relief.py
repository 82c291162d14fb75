"""What rocking columns lose when a plan lightens the house. Their strength, N·D/2H, goes with their load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import Array
from genkai.gravity.items import WeightItem
from genkai.studies.retrofit.measures import Brief


@dataclass(frozen=True, eq=False)
class Relief:
    """Which column carried a replaced load is not known, so each loses the most that any could.

    That is the share by which the load gets lighter, as if the column carried nothing else; but no more than the
    share that the whole loss of weight is of the storey's least loaded column. A heavier load earns no credit.
    """

    of_load: Array
    of_column: Array
    """(candidate, storey): those two shares, for one of each."""

    def __call__(self, rows: NDArray[np.int16]) -> Array:
        """(plan, storey): the share of their axial force that is lost."""
        of_load = ((rows > 0)[..., None] * self.of_load).max(axis=1, initial=0)
        return np.asarray(np.minimum(of_load, rows.astype(float) @ self.of_column))


def relief_of(brief: Brief) -> Relief:
    house = brief.prepared.house
    elements = (*house.elements, *(measure.element for measure in brief.measures))
    columns = [item for item in elements if item and item.ROCKS and item.count * item.factor]
    columns = [item for item in columns if not brief.follows_weights(item)]
    of_load, of_column = np.zeros((2, len(brief.measures), len(house.storeys)))
    for index in range(len(house.storeys)):
        forces = [force for item in columns if item.storey == index + 1 and (force := item.get("axial_kn"))]
        levels = range(index + 1, len(house.storeys) + 1)
        for number, measure in enumerate(brief.measures if forces else ()):
            old, new = _carried(measure.old_items, levels), _carried(measure.new_items, levels)
            if new < old:
                of_load[number, index], of_column[number, index] = 1 - new / old, (old - new) / min(forces)
    return Relief(of_load, of_column)


def _carried(items: tuple[WeightItem, ...], levels: range) -> float:
    """Without snow, which may be absent when the earthquake comes."""
    return sum(item.weight_kn * item.share_at(level) for item in items if not item.is_snow for level in levels)

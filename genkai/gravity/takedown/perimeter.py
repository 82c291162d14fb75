"""The perimeter of a storey (床外周), which tells the members under the eaves from the inner ones."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from genkai.gravity.takedown.line import IN_LINE_MM, NEAR_MM
from genkai.gravity.takedown.plan import Bar, Plan
from genkai.house.framing import Region


def grown(shape: Any) -> Any:
    """The shape with all that touches it."""
    larger = shape.buffer(NEAR_MM, join_style="mitre")
    shapely.prepare(larger)
    return larger


class Perimeter:
    """From the storey's floors, and from what its walls and the beams on it enclose."""

    def __init__(self, plan: Plan, regions: Sequence[Region], storey: int) -> None:
        floors = [shapely.Polygon(one.corners_mm) for one in regions if (one.kind, one.storey) == ("floor", storey)]
        kinds = [("beam", storey + 1), *((kind, storey) for kind in ("wall", "lintel", "outer_wall"))]
        bars = [bar for bar in plan.bars if (bar.kind, bar.storey) in kinds]
        noded = shapely.get_parts(shapely.union_all([plan.shapes[bar.index] for bar in bars]))
        rooms = [face for face in shapely.polygonize(noded).geoms if face.area > NEAR_MM**2]
        self._floors, self._inside = grown(shapely.union_all(floors)), grown(shapely.union_all(floors + rooms))
        # Walls with gaps may enclose no more than a cupboard, which says nothing about the perimeter.
        walls = np.array([bar.middle for bar in bars if bar.kind == "wall"]).reshape(-1, 2)
        self._is_known = bool(floors or (rooms and shapely.contains_xy(self._inside, walls).all()))

    def on_eaves(self, bars: Sequence[Bar], axis: int) -> set[Bar]:
        """Those on the perimeter or outside it, and the outermost along ``axis``, such as the top of a lean-to."""
        if not bars:
            return set()
        middles, step = np.array([bar.middle for bar in bars]), np.eye(2)[axis] * 4 * NEAR_MM
        u, sides = middles[:, axis], np.moveaxis(np.array([middles - step, middles + step]), 2, 0)
        is_inner = (u > u.min() + IN_LINE_MM) & (u < u.max() - IN_LINE_MM)
        if self._is_known:
            is_inner &= shapely.contains_xy(self._inside, *sides).all(axis=0)
            is_inner &= np.equal(*shapely.contains_xy(self._floors, *sides))
        return {bar for bar, inner in zip(bars, is_inner, strict=True) if not inner}

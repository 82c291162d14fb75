"""A roof's loads laid on a mesh, and the unit areas (単位ユニット面積) slid across it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.ndimage import distance_transform_edt
from shapely import Polygon

from genkai.common.units import Array
from genkai.companions.garden.plan import TOLERANCE_MM
from genkai.design.table import TableRow

COMBINATIONS = ("movable", "movable_fixed", "movable_fixed_people")


@dataclass(frozen=True)
class Patch:
    """A planted or finished area."""

    shape: Polygon
    row: TableRow
    fixed_n_m2: float

    @property
    def is_planted(self) -> bool:
        return self.row.get("soil_depth_mm") is not None

    @property
    def is_walked_on(self) -> bool:
        """Everything but the beds, for which the design table gives no people's load."""
        return bool(self.row.get("people_n_m2") != 0)


@dataclass(frozen=True)
class RoofLoads:
    outline: Polygon
    patches: tuple[Patch, ...]
    items: tuple[tuple[Polygon, float], ...]
    """Each footprint with its weight in N."""
    people_n_m2: float

    @cached_property
    def _item_tree(self) -> shapely.STRtree:
        return shapely.STRtree([shape for shape, _ in self.items])

    def lay(self, xs: Array, ys: Array) -> Array:
        """The movable, fixed and people's load in N on each cell between these lines, as [part, x, y]."""
        loads = np.zeros((3, len(xs) - 1, len(ys) - 1))
        for index in self._item_tree.query(shapely.box(xs[0], ys[0], xs[-1], ys[-1])):
            shape, weight = self.items[index]
            loads[0] += weight * 1e6 / shape.area * cover_m2(shape, xs, ys)
        walked = cover_m2(self.outline, xs, ys)
        for patch in self.patches:
            covered = cover_m2(patch.shape, xs, ys)
            loads[1] += patch.fixed_n_m2 * covered
            if not patch.is_walked_on:
                walked -= covered
        loads[2] = self.people_n_m2 * walked.clip(min=0)
        return loads


@dataclass(frozen=True, eq=False)
class RoofMesh:
    xs_mm: Array
    ys_mm: Array
    inside: NDArray[np.bool_]
    """The cells that are at least half on the roof."""
    loads_n: Array
    """[movable, fixed or people's, x, y]."""

    @property
    def cell_m2(self) -> float:
        return float((self.xs_mm[1] - self.xs_mm[0]) * (self.ys_mm[1] - self.ys_mm[0]) / 1e6)


def cover_m2(shape: Polygon, xs: Array, ys: Array) -> Array:
    """How much of each cell the shape covers."""
    x0, y0, x1, y1 = shape.bounds
    across, along = np.minimum(np.maximum(xs, x0), x1), np.minimum(np.maximum(ys, y0), y1)
    areas: Array = (across[1:] - across[:-1])[:, None] * (along[1:] - along[:-1])
    if areas.any() and not math.isclose(shape.area, (x1 - x0) * (y1 - y0), rel_tol=1e-12):
        i, j = np.nonzero(areas)
        cells = shapely.box(xs[i], ys[j], xs[i + 1], ys[j + 1])
        shapely.prepare(shape)
        is_cut = shapely.intersects(shape, cells)
        areas[i[~is_cut], j[~is_cut]] = 0
        is_cut[is_cut] = ~shapely.covers(shape, cells[is_cut])
        areas[i[is_cut], j[is_cut]] = shapely.area(shapely.intersection(cells[is_cut], shape))
    return areas / 1e6


def roof_mesh(roof: RoofLoads, pitch_mm: float) -> RoofMesh:
    """The mesh starts at the roof's lowest x and y."""
    x0, y0, x1, y1 = roof.outline.bounds
    xs, ys = (low + pitch_mm * np.arange(math.ceil((high - low) / pitch_mm) + 1) for low, high in ((x0, x1), (y0, y1)))
    inside = cover_m2(roof.outline, xs, ys) >= (pitch_mm / 2 - TOLERANCE_MM) * pitch_mm / 1e6
    # Load on a sliver at the edge goes to the nearest cell that counts, so that none is lost.
    i, j = distance_transform_edt(~inside, return_distances=False, return_indices=True)
    loads = np.zeros((3, *inside.shape))
    for moved, laid in zip(loads, roof.lay(xs, ys), strict=True):
        np.add.at(moved, (i, j), laid)
    return RoofMesh(xs, ys, inside, loads)


def unit_loads(mesh: RoofMesh, cells: tuple[int, int]) -> Array:
    """The movable load in N/m² at every place where a unit of so many cells lies on the roof, either way round."""
    samples = [np.empty(0)]
    for window in dict.fromkeys((cells, cells[::-1])):
        if all(np.less_equal(window, mesh.inside.shape)):
            fits = sliding_window_view(mesh.inside, window).all(axis=(2, 3))
            samples.append(sliding_window_view(mesh.loads_n[0], window).sum(axis=(2, 3))[fits])
    return np.concatenate(samples) / (cells[0] * cells[1] * mesh.cell_m2)

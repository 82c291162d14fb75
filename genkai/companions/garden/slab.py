"""A slab fixed on four sides (RC床スラブ) as a grillage on the mesh lines, with fixed-ended beams."""

from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from genkai.common.units import Array
from genkai.companions.garden.bay import Bay, Effects, equivalent


def slab_loads(bay: Bay, torsion_ratio: float) -> Effects:
    """The bay stands alone, so that neither its neighbours nor any section enters."""
    reactions = support_reactions(bay.with_unit_load(), *bay.cell_mm, torsion_ratio)
    moments = []
    columns = np.zeros((len(reactions), 2, 2))
    for end in (0, -1):
        for edge, corners in ((reactions[:, end, :], columns[:, end, :]), (reactions[:, :, end], columns[:, :, end])):
            moment, shear = _fixed_ends(edge)
            moments.append(equivalent(moment))
            corners += shear
    return {
        ("floor", "shear"): equivalent(reactions),
        ("beam", "bending"): np.max(moments, axis=0),
        ("column", "axial"): equivalent(columns),
    }


def support_reactions(loads_n: Array, dx_mm: float, dy_mm: float, torsion_ratio: float) -> Array:
    """The upward force at each node, [case, x, y], zero inside. A cell's load goes in quarters to its corners."""
    cases, nx, ny = loads_n.shape
    padded = np.pad(loads_n, ((0, 0), (1, 1), (1, 1))) / 4
    nodal = padded[:, 1:, 1:] + padded[:, 1:, :-1] + padded[:, :-1, 1:] + padded[:, :-1, :-1]
    forces = np.zeros((3 * nodal[0].size, cases))
    forces[: nodal[0].size] = nodal.reshape(cases, -1).T
    is_free, solver, coupling = _grillage(nx, ny, dy_mm / dx_mm, torsion_ratio)
    held = forces - coupling @ solver.solve(forces[is_free])
    held[is_free] = 0
    reactions: Array = held[: nodal[0].size].T.reshape(nodal.shape)
    return reactions


@lru_cache(maxsize=32)
def _grillage(nx: int, ny: int, aspect: float, torsion_ratio: float) -> tuple[Any, Any, Any]:
    """The unknowns are all deflections, then all slopes along x, then along y. Cells measure 1 by ``aspect``."""
    nodes = np.arange((nx + 1) * (ny + 1)).reshape(nx + 1, ny + 1)
    entries = []
    # A bar is as stiff as the strip that it stands for is wide. It twists by the slope across it.
    for lines, length, width, slope, across in ((nodes, 1, aspect, 1, 2), (nodes.T, aspect, 1, 2, 1)):
        ww, ws, ss, twist = _bars(len(lines) - 1, length, torsion_ratio)
        blocks = {(0, 0): ww, (0, slope): ws, (slope, 0): ws.T, (slope, slope): ss, (across, across): twist}
        for (row, column), block in blocks.items():
            i, j = np.nonzero(block)
            values = np.repeat(width * block[i, j], lines.shape[1])
            entries.append((values, lines[i].ravel() + row * nodes.size, lines[j].ravel() + column * nodes.size))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    is_free = np.tile(np.pad(np.ones((nx - 1, ny - 1), bool), 1).ravel(), 3)
    coupling = sparse.csc_array((values, (rows, columns)), shape=(3 * nodes.size,) * 2)[:, is_free]
    solver = splu(coupling[is_free], "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True})  # it is positive definite
    return is_free, solver, coupling


def _bars(count: int, length: float, torsion_ratio: float) -> tuple[Array, Array, Array, Array]:
    """The stiffness of a line of bars with EI = 1: deflection, deflection by slope, slope, and twist."""
    start, end = np.eye(count, count + 1), np.eye(count, count + 1, 1)
    chord, both = start - end, start + end
    return (
        12 / length**3 * chord.T @ chord,
        6 / length**2 * chord.T @ both,
        (3 * both.T @ both + chord.T @ chord) / length,
        torsion_ratio / length * chord.T @ chord,
    )


def _fixed_ends(forces: Array) -> tuple[Array, Array]:
    """The moments per span and the shears at both ends, under equally spaced forces. Two beams share a corner's."""
    a = np.linspace(0, 1, forces.shape[1])
    b = 1 - a
    shared = forces * np.where(a * b == 0, 0.5, 1)
    return shared @ np.stack([a * b**2, a**2 * b], 1), shared @ np.stack([b**2 * (1 + 2 * a), a**2 * (1 + 2 * b)], 1)

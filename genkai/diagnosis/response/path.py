"""The equilibrium path, followed exactly from one segment of the storey curves to the next.

While every storey stays on one segment, the states solve (K − ω²A)·d = const, where d holds the storey
displacements, K the segments' slopes and A the masses above each pair of storeys. From a state (d0, ω0²), with
C = A⁻¹K/ω0² − I and ω² = ω0²(1 + μ), that is

    d = d0 + μ · adj(C − μI) · d0 / det(C − μI).

Putting μ = s · det C makes this a ratio of polynomials in s that stays regular where ω² is constant, and s > 0 is
always the way forward, even where a storey unloads. The arc ends at the least s at which any storey meets either
end of its segment: a root of a polynomial whose degree is the number of storeys.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from genkai.common.units import DRIFTS, GRAVITY, Array

_TIE_BREAK = 1e-9
"""Each storey up is this much stronger, so that of two storeys that peak at once the lower one leads."""
_MAX_ARCS = 4000  # more than there are combinations of segments


@dataclass(frozen=True, eq=False)
class Buildings:
    """A batch of houses in one direction. The axes are house, storey from the ground up, and standard drift."""

    weights_kn: Array
    heights_mm: Array
    shear_kn: Array
    """Before P-Δ."""
    damping: Array
    p_delta: bool | NDArray[np.bool_] = True
    use_pq: bool | NDArray[np.bool_] = True
    use_p: bool | NDArray[np.bool_] = True
    """Off, q alone is left. Each switch is for all houses, or for each."""

    def __len__(self) -> int:
        return len(self.shear_kn)

    def part(self, rows: slice) -> "Buildings":
        """Some of the houses. Weights and heights that all houses share may be given once."""
        weights, heights = (
            np.broadcast_to(item, self.shear_kn.shape[:2])[rows] for item in (self.weights_kn, self.heights_mm)
        )
        switches = (np.broadcast_to(item, len(self))[rows] for item in (self.p_delta, self.use_pq, self.use_p))
        return Buildings(weights, heights, self.shear_kn[rows], self.damping[rows], *switches)


@dataclass(frozen=True, eq=False)
class Path:
    """The arcs of a batch. Here the storey axis comes first and the house axis last, which numpy is fastest at."""

    mass_t: Array
    height_m: Array
    p_delta_kn: Array
    """Per radian."""
    use_p: NDArray[np.bool_]
    use_q: NDArray[np.bool_]
    stands: NDArray[np.bool_]
    """False for a house with a storey that has no stiffness to start with: its arcs mean nothing."""
    arcs: Array
    """(term, storey, arc, house). A path that has ended repeats its last state. See ``along`` for the terms."""


def along(arcs: Array, fraction: Array) -> tuple[Array, Array, Array]:
    """Drifts, shears before P-Δ and storey damping at a fraction of the way along arcs."""
    start, shear, shear_slope, damping, damping_slope, denominator, *numerator = arcs
    # This choice of s spaces the states evenly on a straight arc, and nearly so on others.
    s = fraction / (fraction + (1 + denominator.sum(axis=0)) * (1 - fraction))
    step = s * _polynomial(numerator, s) / (1 + s * _polynomial(list(denominator), s))
    return start + step, shear + shear_slope * step, damping + damping_slope * step


def trace(buildings: Buildings, stops: tuple[float, ...], until: float) -> Path:
    """Each drift in ``stops`` ends an arc. A path ends when a drift reaches ``until`` or a net shear reaches zero."""
    count, storeys = buildings.shear_kn.shape[:2]
    grid = np.array(sorted({0.0, *DRIFTS.tolist(), *stops, until}))
    resample = np.array([np.interp(grid, [0, *DRIFTS], [0, *unit]) for unit in np.eye(len(DRIFTS))])
    mass, height = buildings.weights_kn.T / GRAVITY, buildings.heights_mm.T / 1000
    above = mass[::-1].cumsum(axis=0)[::-1]
    p_delta = above * GRAVITY * buildings.p_delta
    shear = buildings.shear_kn.transpose(1, 0, 2) @ resample * (1 + _TIE_BREAK * np.arange(storeys))[:, None, None]
    damping = buildings.damping.transpose(1, 0, 2) @ resample
    damping += buildings.damping.T[0][..., None] * (1 - resample.sum(axis=0))  # constant below the first drift
    stands = (shear[..., 1] > p_delta * grid[1] * (1 + 1e-6) + 1e-12).all(axis=0)
    shear[:, ~stands] = (p_delta + above)[:, ~stands, None] * grid  # any curve that ends soon
    shear_slope, damping_slope = np.diff(shear) / np.diff(grid), np.diff(damping) / np.diff(grid)
    segments = np.stack([shear[..., :-1], shear_slope, damping[..., :-1], damping_slope])

    # A⁻¹ is tridiagonal. Scaled by the heights, it turns storey shears into ω² × drifts.
    difference = np.eye(storeys) - np.eye(storeys, k=1)
    inverse = np.einsum("ki,kh,kj->ijh", difference, 1 / mass, difference) / height[:, None]

    lever = above * height  # Σ m·u = Σ lever × drift

    storey = np.arange(storeys)[:, None]
    active = np.arange(count)
    segment = np.zeros((storeys, count), dtype=np.intp)
    drift = np.zeros((storeys, count))
    last = np.zeros((6 + storeys, storeys, count))
    arcs: list[Array] = []
    while active.size and len(arcs) < _MAX_ARCS:
        terms = segments[:, storey, active, segment]
        terms[::2] += terms[1::2] * (drift - grid[segment])
        slope = terms[1] - p_delta[:, active]
        gaps = np.stack([grid[segment] - drift, grid[segment + 1] - drift])
        if arcs:
            omega2 = (terms[0, 0] - p_delta[0, active] * drift[0]) / (lever[:, active] * drift).sum(axis=0)
            matrix = inverse[..., active] * slope / omega2 - np.eye(storeys)[..., None]
            numerator, denominator, determinant = _arc(matrix, drift)
        else:
            numerator, denominator, determinant = _first_arc(inverse * slope)
        reach = _least_roots(numerator, denominator, gaps).reshape(2 * storeys, -1)
        face, s = reach.argmin(axis=0), reach.min(axis=0)
        with np.errstate(divide="ignore"):
            s_collapse = np.where(
                determinant < 0, -(1 - 1e-9) / determinant, np.inf
            )  # ω², and every net shear, is zero
        ends = s >= s_collapse
        s = np.where(np.isinf(s) & np.isinf(s_collapse), 0, np.minimum(s, s_collapse))
        powers = s ** (storey + 1)
        arc = np.concatenate([drift[None], terms, (denominator * powers)[None], numerator * powers[:, None]])
        arcs.append(last.copy())
        arcs[-1][..., active] = arc

        step = arc[6:].sum(axis=0) / (1 + arc[5].sum(axis=0))
        crosses = (storey == face % storeys) & ~ends
        rises = face >= storeys
        drift = np.where(crosses, grid[segment + rises], drift + step)
        segment = segment + crosses * (2 * rises - 1)
        ends |= (segment < 0).any(axis=0) | (drift >= until).any(axis=0)
        if ends.any():
            terms[::2] += terms[1::2] * step
            last[:5, :, active[ends]] = np.concatenate([drift[None], terms])[..., ends]
            active, drift, segment = active[~ends], drift[:, ~ends], segment[:, ~ends]
    use_q = np.asarray(buildings.use_pq)
    return Path(mass, height, p_delta, use_q & buildings.use_p, use_q, stands, np.stack(arcs, axis=2))


def _first_arc(matrix: Array) -> tuple[Array, Array, Array]:
    """A straight line from the origin along the first elastic mode."""
    storeys, _, count = matrix.shape
    values, vectors = np.linalg.eig(matrix.transpose(2, 0, 1))
    numerator = np.zeros((storeys, storeys, count))
    numerator[0] = np.abs(vectors[np.arange(count), :, values.real.argmin(axis=1)]).T
    return numerator, np.zeros((storeys, count)), np.zeros(count)


def _arc(matrix: Array, start: Array) -> tuple[Array, Array, Array]:
    """The coefficients of d − d0 = s·N(s) / (1 + s·D(s)), lowest power first, and det C. By Faddeev–LeVerrier."""
    storeys = len(start)
    identity = np.eye(storeys)[..., None]
    adjugate = np.broadcast_to(identity, matrix.shape)
    vectors, coefficients = [], [np.ones_like(start[0])]
    for k in range(1, storeys + 1):
        vectors.append((adjugate * start).sum(axis=1))
        product = (matrix[:, :, None] * adjugate).sum(axis=1)
        coefficients.append(-np.trace(product) / k)
        adjugate = product + coefficients[-1] * identity
    sign = (-1) ** storeys
    determinant = sign * coefficients.pop()
    powers = np.array([determinant**k for k in range(storeys)])
    return -sign * np.array(vectors[::-1]) * powers[:, None], sign * np.array(coefficients[::-1]) * powers, determinant


def _least_roots(numerator: Array, denominator: Array, gaps: Array) -> Array:
    """For each end of each storey's segment, the least s > 0 at which the arc meets it; infinity for never."""
    terms = [-gaps, *(top - gaps * bottom for top, bottom in zip(numerator, denominator, strict=True))]
    with np.errstate(divide="ignore", invalid="ignore"):
        if len(terms) == 2:
            roots = (-terms[0] / terms[1])[None]
        elif len(terms) == 3:
            half = -(terms[1] + np.copysign(np.sqrt(terms[1] ** 2 - 4 * terms[0] * terms[2]), terms[1])) / 2
            roots = np.stack([half / terms[2], terms[0] / half])
        else:
            roots = _cubic_roots(np.stack(terms, axis=-1))
    least: Array = np.where(roots > 0, roots, np.inf).min(axis=0)
    outward = np.array([-1, 1])[:, None, None]
    least[(gaps * outward <= 0) & (numerator[0] * outward > 0)] = 0  # already there, and heading out
    return least


def _cubic_roots(terms: Array) -> Array:
    """The real roots, else NaN. They are found as 1/s, so that the least is the most accurate."""
    terms = np.where(terms[..., :1] == 0, np.roll(terms, -1, axis=-1), terms)  # drops the root s = 0
    companion = np.zeros((*terms.shape[:-1], 3, 3))
    companion[..., 0, :] = np.nan_to_num(-terms[..., 1:] / terms[..., :1], posinf=0, neginf=0)
    companion[..., 1, 0] = companion[..., 2, 1] = 1
    values = np.moveaxis(np.linalg.eigvals(companion), -1, 0)
    return np.where(values.imag == 0, 1 / values.real, np.nan)


def _polynomial(coefficients: list[Array], s: Array) -> Array:
    total = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        total = total * s + coefficient
    return total

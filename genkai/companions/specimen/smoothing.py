"""Takes a gauge's noise off a curve, and leaves its knees and drops sharp.

A moving window is either too short to quieten the noise or long enough to round a knee. So the curve is cut into
pieces, each a polynomial up to a quartic, and every way of cutting it is averaged by how well it fits. The first piece
may also be a timber joint's usual curve, which needs fewer terms: (a + b·x) times 1 − exp(−u^p) or u / (1 + u^n)^(1/n),
with u = x/s. The ways of cutting that fit about as well tell how far the result can be trusted.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from genkai.common.units import Array

_FEWEST_POINTS, _COARSE_POINTS = 20, 100
_MOST_GROUPS = 200  # neighbours are averaged first, since the work grows with the square of their number
_POWERS = np.arange(5)
_CUT, _JOINT = 7.0, 4.0  # what a polynomial piece and a joint's curve cost, in log likelihood
_BENDS = np.geomspace(0.01, 1, 160)  # s, as a share of the curve's length
_SHARPNESSES = (0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.5)  # p
_ROUNDNESSES = (1, 1.5, 2, 2.5, 3, 4)  # n: 1 is a hyperbola
_DRAWS = 100
_ORIGIN_WEIGHT = 25
_CREST = 4  # groups on each side


def noise_of(x: Array, y: Array) -> float:
    """One standard deviation, from how far each point lies off the line between its neighbours. 0 for a clean curve."""
    if len(x) < _FEWEST_POINTS:
        return 0.0
    share = (x[1:-1] - x[:-2]) / (x[2:] - x[:-2])
    off = (y[1:-1] - (1 - share) * y[:-2] - share * y[2:]) / np.sqrt(1 + share**2 + (1 - share) ** 2)
    # The median passes over knees and drops, and the mean square of the rest is steadier than it.
    sigma = float(np.sqrt(np.mean(off[np.abs(off) <= 5 * np.median(np.abs(off))] ** 2)))
    # Noise changes sides at three points in four. So may a coarse record's own bends, but they do not go up and down.
    signs, least = (off, 0.55) if len(x) >= _COARSE_POINTS else (np.diff(y), 0.3)
    return sigma if np.mean(signs[:-1] * signs[1:] < 0) > least else 0.0


class Doubts(NamedTuple):
    """How far other curves that explain the readings as well lie from the smoothed one."""

    x: Array
    offsets: Array
    """[curve, x]."""


def smoothed(x: Array, y: Array, sigma: float, breaks: list[int]) -> tuple[Array, Doubts]:
    """``x`` rises from above zero. ``breaks`` are the points at which the curve may well jump."""
    starts = np.union1d((np.linspace(0, 1, _MOST_GROUPS, endpoint=False) ** 1.5 * len(x)).astype(int), breaks)
    counts = np.diff(starts, append=len(x))
    xs, ys = (np.append(0, np.add.reduceat(values, starts) / counts) for values in (x, y))
    cuts = _Cuts(xs / xs[-1], ys / sigma, np.append(_ORIGIN_WEIGHT, counts))
    fitted, random = cuts.mean() * sigma, np.random.default_rng(0)  # so that a record always gives the same range
    doubts = Doubts(xs, np.array([cuts.draw(random) for _ in range(_DRAWS)]) * sigma - fitted)
    # Two pieces overshoot a little where they meet at a peak. A running median takes that off, and leaves slopes alone.
    median = np.median(sliding_window_view(np.pad(fitted, _CREST, "edge"), 2 * _CREST + 1), axis=1)
    fitted = np.clip(median, fitted - sigma / np.sqrt(np.append(1, counts)), fitted)
    # What lies further from a reading than noise can is the reading's own: a sudden drop, or a spike.
    return np.clip(np.interp(x, xs, fitted), y - 5 * sigma, y + 5 * sigma), doubts


class _Cuts:
    """All ways of cutting a curve, weighed by the forward–backward sums. ``y`` is in standard deviations."""

    def __init__(self, x: Array, y: Array, weights: Array) -> None:
        self._x, self._y, self._weights, count = x, y, weights, len(x)
        self._pieces = [_pieces(x[at:] - x[at], y[at:], weights[at:]) for at in range(count)]
        self._shapes, scores, self._a, self._b = _starts(x, y, weights)
        before, after = np.append(0, np.logaddexp.reduce(scores.reshape(-1, count))), np.zeros(count + 1)
        for at, piece in enumerate(self._pieces):
            before[at + 1 :] = np.logaddexp(before[at + 1 :], before[at] + piece.scores)
        for at in reversed(range(1, count)):
            after[at] = np.logaddexp.reduce(self._pieces[at].scores + after[at + 1 :])
        after[0] = before[-1]
        self._before, self._after = before, after
        self._start_chances = np.exp(scores + after[1:] - after[0])
        self._start_sums = self._start_chances.cumsum()

    def mean(self) -> Array:
        x, (a, b) = self._x, (_onwards((self._start_chances * term).sum(0), 1) for term in (self._a, self._b))
        fitted: Array = (self._shapes * (a + x * b)).sum(axis=0)
        for at, piece in enumerate(self._pieces):
            chances = np.exp(self._before[at] + piece.scores + self._after[at + 1 :] - self._after[0])
            covering = _onwards(chances[:, None] * piece.terms, 0)
            fitted[at:] += (covering * (x[at:, None] - x[at]) ** _POWERS).sum(axis=1)
        return fitted

    def draw(self, random: np.random.Generator) -> Array:
        """One way of cutting, by its chance, fitted to the readings with fresh noise."""
        x, roots, curve, at = self._x, np.sqrt(self._weights), np.empty_like(self._y), 0
        readings = roots * self._y + random.normal(size=len(x))
        start = int(self._start_sums.searchsorted(random.random()))
        while at < len(x):
            if at == 0 and start < self._start_sums.size:
                has_b, shape, last = np.unravel_index(start, self._start_chances.shape)
                part = slice(0, int(last) + 1)
                terms = self._shapes[shape, part, None] * x[part, None] ** _POWERS[: has_b + 1]
            else:
                piece = self._pieces[at]
                last = np.argmax(piece.scores + self._after[at + 1 :] + random.gumbel(size=len(piece.scores)))
                degree = np.argmax(piece.by_degree[last] + random.gumbel(size=len(_POWERS)))
                part = slice(at, at + int(last) + 1)
                terms = (x[part, None] - x[at]) ** _POWERS[: degree + 1]
            basis = np.linalg.qr(roots[part, None] * terms)[0]
            curve[part], at = basis @ (readings[part] @ basis) / roots[part], part.stop
        return curve


class _Pieces(NamedTuple):
    """From one point to each later one."""

    scores: Array
    """The log likelihood."""
    by_degree: Array
    terms: Array


def _pieces(x: Array, y: Array, weights: Array) -> _Pieces:
    powers = x[:, None] ** np.arange(2 * len(_POWERS) - 1)
    spans, rise = np.where(powers > 0, powers, 1), y - y[0]
    moments = np.cumsum(weights[:, None] * powers, axis=0) / spans
    sums = np.cumsum((weights * rise)[:, None] * powers[:, _POWERS], axis=0) / spans[:, _POWERS]
    ridge = 1e-11 * moments[:, :1, None] * np.eye(len(_POWERS))  # for pieces with fewer points than terms
    inverse = np.linalg.inv(np.linalg.cholesky(moments[:, _POWERS[:, None] + _POWERS] + ridge))
    parts = np.einsum("nij,nj->ni", inverse, sums)  # what each further term explains
    misfit = np.cumsum(weights * rise**2)[:, None] - np.cumsum(parts**2, axis=1)
    by_degree = -misfit / 2 - _CUT - (_POWERS + 1) * np.log(moments[:, :1]) / 2
    by_degree[:, 0] = -np.inf
    scores = np.logaddexp.reduce(by_degree, axis=1)
    has_term = _onwards(np.exp(by_degree - scores[:, None]), 1)
    terms = np.einsum("nji,nj->ni", inverse, parts * has_term) / spans[:, _POWERS]
    terms[:, 0] += y[0]
    return _Pieces(scores, by_degree, terms)


def _starts(x: Array, y: Array, weights: Array) -> tuple[Array, Array, Array, Array]:
    """The joint's curves as [shape, point], and their log likelihood, a and b as [without or with b, shape, end]."""
    u = x / _BENDS[:, None]
    rounded = [u / (1 + u**power) ** (1 / power) for power in _ROUNDNESSES]
    shapes = np.concatenate([*(-np.expm1(-(u**power)) for power in _SHARPNESSES), *rounded])
    squares = shapes**2
    s0, s1, s2 = (np.cumsum(weights * x**power * squares, axis=1) + 1e-30 for power in range(3))
    t0, t1 = (np.cumsum(weights * x**power * y * shapes, axis=1) for power in range(2))
    rest = t1 - t0 * s1 / s0
    b = np.stack([np.zeros_like(rest), rest / (s2 * (1 + 1e-9) - s1**2 / s0)])
    a = (t0 - b * s1) / s0
    misfit = np.cumsum(weights * y**2) - a * t0 - b * t1
    scores = -misfit / 2 - _JOINT - np.log(len(shapes)) - np.multiply.outer([[1], [2]], np.log(np.cumsum(weights)) / 2)
    scores[..., :3] = -np.inf
    return shapes, scores, a, b


def _onwards(values: Array, axis: int) -> Array:
    """The sum from each place to the end."""
    return np.flip(np.cumsum(np.flip(values, axis), axis), axis)

"""Seeded sampling over weights, heights and strengths."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from statistics import NormalDist
from typing import TypeAlias

import numpy as np

from genkai.common.text import Message
from genkai.common.units import Array
from genkai.diagnosis.response import LEVELS
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.house.elements import TYPES as TYPE_NAMES
from genkai.house.model import House
from genkai.studies.sensitivity.assumptions import Assumptions
from genkai.studies.sensitivity.batch import Batch
from genkai.studies.sensitivity.cases import message
from genkai.studies.sensitivity.draws import TYPES, Draws, draw, drawn_house

Progress: TypeAlias = Callable[[int], object]
"""Is told how many samples are done."""

CONFIDENCE = 0.95
PERCENTILES = (5, 50, 95)
_CHUNK = 1024
_CORRELATED = 10_000  # samples; more would not change the ranking
_FEWEST_CORRELATED = 100


@dataclass(frozen=True)
class Shortfall:
    """How many samples have a margin under 1 in one place."""

    zone: str | None
    direction: str
    level: str
    samples: int


@dataclass(frozen=True)
class Influence:
    """Pearson's correlation of one sampled quantity with the least margin."""

    name: str
    label: Message
    correlation: float


@dataclass(frozen=True, eq=False)
class Sampling:
    base: Diagnosis
    spreads: Assumptions
    seed: int
    requested: int
    margins: Array
    """Each sample's least, over zones, directions and levels."""
    shortfalls: tuple[Shortfall, ...]

    @property
    def samples(self) -> int:
        return len(self.margins)

    @property
    def interrupted(self) -> bool:
        return self.samples < self.requested

    @cached_property
    def passed(self) -> int:
        return int((self.margins >= 1).sum())

    @property
    def pass_probability(self) -> float | None:
        return self.passed / self.samples if self.samples else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return wilson_interval(self.passed, self.samples) if self.samples else None

    @cached_property
    def percentiles(self) -> dict[int, float]:
        return {rank: float(np.percentile(self.margins, rank)) for rank in PERCENTILES if self.samples}

    @cached_property
    def influences(self) -> tuple[Influence, ...]:
        """The strongest first."""
        margins = self.margins[:_CORRELATED]
        if len(margins) < _FEWEST_CORRELATED or np.ptp(margins) < 1e-9:
            return ()
        found = [
            Influence(name, label, float(np.corrcoef(values, margins)[0, 1]))
            for name, label, values in self.quantities(len(margins))
            if np.ptp(values)
        ]
        return tuple(sorted(found, key=lambda item: -abs(item.correlation)))

    def quantities(self, count: int) -> Iterator[tuple[str, Message, Array]]:
        """The name, label and values of all that was sampled, in the first ``count`` samples."""
        draws = self._draws(np.random.default_rng(self.seed), count)
        present = {(item.element.storey, item.element.type) for item in self.base.elements}
        for index in range(len(self.base.weights.heights_mm)):
            level = index + 1
            yield f"weight_{level}_factor", message("storey_weight", storey=level), draws.weight_factors[:, index]
            yield f"height_{level}_change_mm", message("of_height", storey=level), draws.height_changes_mm[:, index]
            for place, kind in enumerate(TYPES):
                if (level, kind) in present:
                    label = message("storey_strength", storey=level, type=TYPE_NAMES.label(kind))
                    yield f"{kind}_{level}_factor", label, draws.strength_factors[:, index, place]

    def house(self, index: int) -> House:
        """The house of one sample, counted from 0, for ``check``. Raises IndexError."""
        chunks, place = divmod(range(self.samples)[index], _CHUNK)
        random = np.random.default_rng(self.seed)
        for _ in range(chunks):
            self._draws(random, _CHUNK)
        return drawn_house(self.base, self._draws(random, _CHUNK), place)

    def _draws(self, random: np.random.Generator, count: int) -> Draws:
        """They are drawn again from the seed, so that a long run keeps only one number for each sample."""
        return draw(random, count, len(self.base.weights.heights_mm), self.spreads)


def sample(
    base: Diagnosis, spreads: Assumptions, samples: int, seed: int, progress: Progress | None, chunk: int = _CHUNK
) -> Sampling:
    """Ctrl-C ends it early, with the samples so far."""
    random, storeys = np.random.default_rng(seed), len(base.weights.heights_mm)
    done: list[tuple[Array, Array]] = []
    with suppress(KeyboardInterrupt):
        batch = Batch(base, spreads.height_sd_mm)
        for start in range(0, samples, chunk):
            count = min(chunk, samples - start)
            margins = batch.margins(draw(random, count, storeys, spreads)).reshape(count, -1)
            done.append((margins.min(axis=1), (margins < 1).sum(axis=0)))  # in one step, so that both or neither count
            if progress is not None:
                progress(start + count)
    places = product([part.zone for part in base.parts], DIRECTIONS, LEVELS)
    shortfalls = [
        Shortfall(*place, sum(int(failed[index]) for _, failed in done)) for index, place in enumerate(places)
    ]
    least = np.concatenate([np.empty(0), *(margins for margins, _ in done)])
    return Sampling(base, spreads, seed, samples, least, tuple(shortfalls))


def wilson_interval(passed: int, samples: int) -> tuple[float, float]:
    """Wilson's score interval of a share. Unlike the normal one, it keeps a width where all or none pass."""
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    centre, half = passed + z**2 / 2, z * math.sqrt(passed * (samples - passed) / samples + z**2 / 4)
    low, high = (centre - half) / (samples + z**2), (centre + half) / (samples + z**2)
    return low if passed else 0.0, high if passed < samples else 1.0

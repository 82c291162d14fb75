"""The proof and the breeding in turn, until the answer is known, the time is up or the user stops it."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np

from genkai.studies.retrofit.breeding import Breeder
from genkai.studies.retrofit.judge import Judge, Judged
from genkai.studies.retrofit.ledger import Ledger
from genkai.studies.retrofit.proof import Proof

Stop: TypeAlias = Literal["time_limit", "interrupted"]

_FEW = 20_000  # so few plans need no breeding
_WITHIN_REACH = 3e7  # plans
# Efforts are in responses, as the judge counts them.
_PROOF_TURN, _HOPELESS_PROOF_TURN = 6, 0.4  # the proof's effort for one of the breeding's
_AT_LEAST = 3_000  # however short the time
_FOR_RUNNERS_UP = 50_000
_FOR_NEAREST = 100_000
# Shares of the time limit. The rest is for the cheapest pass, the start of the program and its output.
_SEARCH_SHARE, _FINISH_SHARE = 0.73, 0.78
_AFTER_CTRL_C_S = 1.0


@dataclass(frozen=True)
class Progress:
    elapsed_s: float
    responses: int
    """How many have been worked out, each of one direction at both levels."""
    best_cost: float | None
    none_cheaper_than: float
    """No good plan costs less."""


class TimeUp(Exception):
    pass


class Search:
    """``started`` is by ``time.monotonic``."""

    def __init__(
        self,
        judge: Judge,
        ledger: Ledger[Any],
        started: float,
        time_limit_s: float,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.judge, self.ledger = judge, ledger
        self.started, self.limit_s, self.progress = started, time_limit_s, progress
        self.proof, self.breeder = Proof(judge, ledger), Breeder(judge, ledger)
        self.stopped: Stop | None = None
        self.frontier: Judged = self.breeder.nearest

    @property
    def none_cheaper_than(self) -> float:
        return self.judge.options.amount(min(self.ledger.best, self.proof.searched + 1))

    def run(self) -> None:
        """Whatever stops it, the ledger then holds the best plans so far."""
        ledger, breeder = self.ledger, self.breeder
        ledger.offer(breeder.nearest)
        if ledger.entries or not self.judge.options.most.any():
            self.proof.searched = self.proof.total  # every other plan holds all of the empty one, or there is none
            return
        self.stopped = self._guarded(self._find, _SEARCH_SHARE * self.limit_s)
        deadline = _FINISH_SHARE * self.limit_s
        if self.stopped == "interrupted":
            deadline = min(deadline, time.monotonic() - self.started + _AFTER_CTRL_C_S)
        self._guarded(self._finish, deadline)
        for met in (breeder.population, breeder.nearest, self.frontier):
            if len(cheaper := np.flatnonzero(met.is_good & (met.costs < ledger.best))):
                ledger.offer(met.take(cheaper[met.costs[cheaper].argsort(kind="stable")[:1]]))

    def _find(self) -> None:
        judge, proof, breeder = self.judge, self.proof, self.breeder
        proving, breeding = proof.steps(), breeder.steps()
        lead = -math.inf if proof.plans_up_to(math.inf) <= _FEW else 0.0
        enough = math.inf
        while not proof.is_done and judge.work < enough:
            before = judge.work
            if lead < 0:
                next(proving, None)
                lead += judge.work - before + 1
            else:
                next(breeding)
                is_within_reach = proof.plans_up_to(min(self.ledger.best, breeder.best)) < _WITHIN_REACH
                lead -= (judge.work - before + 1) * (_PROOF_TURN if is_within_reach else _HOPELESS_PROOF_TURN)
            if proof.has_cheapest and enough == math.inf:
                enough = judge.work + _FOR_RUNNERS_UP
        if not self.ledger.entries:
            self._come_near(breeding)

    def _come_near(self, breeding: Iterator[None]) -> None:
        """No plan is good. The largest margin is found exactly, unless that is much more work than the proof was."""
        enough = 2 * self.judge.work + _FOR_NEAREST
        for rows in self.proof.strongest():
            self.breeder.meet(rows)
            if self.judge.work > enough:
                break
        while not self.breeder.rounds:
            next(breeding)

    def _finish(self) -> None:
        ledger, breeder = self.ledger, self.breeder
        if not self.proof.is_done:
            breeder.hand_over()
        if not ledger.entries:
            breeder.trim_nearest()
        seeds = [entry.row for entry in ledger.entries] or [breeder.nearest.rows[0]]
        for guess in breeder.frontier(np.array(seeds)):
            self.frontier = guess

    def _tick(self, deadline_s: float) -> None:
        elapsed = time.monotonic() - self.started
        best = min(self.ledger.best, self.breeder.best)
        if self.progress:
            cost = self.judge.options.amount(best) if math.isfinite(best) else None
            self.progress(Progress(elapsed, self.judge.solved, cost, self.none_cheaper_than))
        if elapsed > deadline_s and self.judge.work > _AT_LEAST:
            raise TimeUp

    def _guarded(self, task: Callable[[], None], deadline_s: float) -> Stop | None:
        quiet, self.judge.tick = self.judge.tick, partial(self._tick, deadline_s)
        try:
            task()
        except TimeUp:
            return "time_limit"
        except KeyboardInterrupt:
            return "interrupted"
        finally:
            self.judge.tick = quiet
        return None

"""The cheapest good plan whose verdict is ``pass``: the same search again, with a stricter judge.

That judge foresees the warnings that a thin margin brings. The ordinary diagnosis finds the others, plan by plan.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from genkai.common.units import Array
from genkai.diagnosis.checks.twist import amplifications
from genkai.diagnosis.extent import ACROSS
from genkai.diagnosis.result import Diagnosis
from genkai.studies.retrofit.effects import linearise
from genkai.studies.retrofit.judge import OTHER, SLACK, Judge, Response
from genkai.studies.retrofit.ledger import Ledger
from genkai.studies.retrofit.measures import Brief
from genkai.studies.retrofit.search import Progress, Search, TimeUp
from genkai.studies.retrofit.terms import Rows

_MOST_REFUSED = 120  # plans that the diagnosis turns down, before the search is given up
_EFFORT = 60_000  # responses, beyond as many as the first search took
_SHARE = 0.93  # of the time limit
_OF_THE_FILE = (
    "limit_not_justified",
    "limit_beyond_practice",
    "gs_below_floor",
    "spectrum_changed",
    "deep_snow_not_counted",
    "snow_in_given_weight",
    "table_not_read",
    "wind_needs_building",
    "wind_without_slope",
    "not_covered",
    "column_not_covered",
    "storey_without_floor",
    "no_live_load",
    "no_column_under",
    "column_decayed",
    "many_lintels",
    "centre_overridden",
    "frame_height_doubtful",
)
_OF_THE_LOADS = ("centre_missing", "no_roof", "no_roof_framing", "no_floor", "no_snow", "loads_not_used")


def lasting_warnings(brief: Brief, before: Diagnosis) -> Iterator[str]:
    """The codes of the open warnings that no plan can lift."""
    replaced = {row.id for measure in brief.measures for row in measure.old_elements}
    if building := before.house.derived:
        parts = {measure.work.before.id for measure in brief.measures if measure.work}
        walls = {name for post in building.posts if post.id in parts for name in post.walls}
        replaced |= {name for name in building.ids if name.rpartition("/")[0] in parts or "/rails-" in name} | walls
    staying = [item for item in before.elements if item.element.id not in replaced]
    own = {(found.code, item.element.id) for item in staying for found in item.unit.findings}
    own |= {("factor_above_one", item.element.id) for item in staying}
    codes = _OF_THE_FILE + _OF_THE_LOADS * all(measure.element and not measure.old_loads for measure in brief.measures)
    unplaced = {item.element.storey for item in staying if item.lacks_position}
    for item in (item for item in before.findings if item.is_open):
        is_unplaced = item.code == "positions_missing" and item.values["storey"] in unplaced
        if item.code in codes or (item.code, item.subject) in own or is_unplaced:
            yield item.code


class StrictJudge(Judge):
    """A warning that the house as given has an answer to may stay answered, so it is left to the diagnosis."""

    def __init__(self, plain: Judge, brief: Brief, before: Diagnosis) -> None:
        super().__init__(plain.effects, brief.prepared, plain.margin)
        self._known = plain._known
        self._answered = answered = {item.code for item in before.findings if item.answer is not None}
        frames = plain.effects.frames["X"]
        self._slides = bool(before.sliding) or before.house.base == "stone"
        self._others: list[tuple[Judge, list[int]]] = []
        """With the places of the margins that must hold."""
        curves = [*before.elements, *filter(None, (measure.curves[0] for measure in brief.measures))]
        if any(item.unit.is_estimated for item in curves) and not any("on_estimates" in code for code in answered):
            lowered = linearise(brief, self.settings.estimated_reduction, like=plain.effects)
            self._others.append((Judge(lowered, brief.prepared, 1), list(range(2 * len(frames)))))
        derived = before.house.derived
        self._edges_mm: dict[str, Array] = {}
        """(edge, storey). A millimetre inside, since the diagnosis takes a line that near for the edge."""
        if derived:
            bounds = np.array(derived.bounds_mm).T
            self._edges_mm = {name: bounds[ACROSS[name] :: 2] + np.array([[1], [-1]]) for name in ACROSS}
        if derived and derived.core and "rests_on_lean_to" not in answered and not any(before.weights.is_given):
            self._others.append((Judge(linearise(brief, like=plain.effects, core=True), brief.prepared, 1), [0, 1]))
        self._lifts = None
        if building := plain.effects.building:
            from genkai.studies.retrofit.beside import Lifts  # it needs shapely, which is slow to load

            self._lifts = Lifts(brief, building, plain.effects.terms, before, self.margin)
        low = [2 * index + 1 for index, frame in enumerate(frames) if len(frame.heights_mm) == 1]
        if low and self.settings.use_pq and "rests_on_p" not in answered:
            self._others.append((Judge(plain.effects, brief.prepared, 1, use_p=False), low))

    def response(self, rows: Rows, direction: str, *, twisted: bool = False, screening: bool = False) -> Response:
        response = super().response(rows, direction, twisted=twisted, screening=screening)
        faults = response.faults.copy()
        if self.effects.beside and "column_slender" not in self._answered:
            faults += 0.05 * self.effects.beside.slender(rows)
        if self._slides and "sliding" not in self._answered:
            totals = np.column_stack([frame.total_kn(rows) for frame in self.effects.frames[direction]])
            faults += _short(self.settings.friction * totals / np.maximum(response.base_shears_kn, SLACK))
        if "upper_storey_governs" not in self._answered:
            faults += 0.05 * response.is_upstairs.sum(axis=1)
        if twisted and self._edges_mm and "line_passes_limit" not in self._answered:
            faults += self._past_limit(rows, direction, response.drifts)
        if self._lifts and self._lifts.is_needed:
            some = np.flatnonzero(response.holds(self.margin) | (not screening))
            faults[some] += self._lifts.faults(rows[some], direction, response.drifts[some], SLACK)
        for judge, places in self._others:
            some = np.flatnonzero(response.holds(self.margin) & (faults <= 0)) if screening else np.arange(len(rows))
            judge.tick, judge.work, judge.solved = self.tick, 0.0, 0
            faults[some] += _short(
                judge.response(rows[some], direction, twisted=twisted, screening=screening).margins[:, places]
            )
            self.work, self.solved = self.work + judge.work, self.solved + judge.solved
        return replace(response, faults=faults)

    def _past_limit(self, rows: Rows, direction: str, drifts: Array) -> Array:
        """By how much twist takes a building's edges past the safety limit."""
        own, other = self.moments(rows, direction, drifts), self.elastic_moments(rows, OTHER[direction])
        centres, limit = self.centres_mm(rows, direction), self.settings.safety_drift
        swings = [np.abs(amplifications(own, other, edge - centres)) for edge in self._edges_mm[direction]]
        counts = self.is_placed(rows, "X") & self.is_placed(rows, "Y") & (drifts < limit * (1 - SLACK))
        return _short(np.where(counts, limit / np.maximum(np.maximum(*swings) * drifts, SLACK), 1))


def _short(margins: Array) -> Array:
    return np.asarray(np.maximum(1 - SLACK - margins, 0).sum(axis=1))


class PassSearch(Search):
    """It ends at a set effort too, so that a house with no passing plan does not take all the time there is."""

    def __init__(self, first: Search, judge: StrictJudge, confirm: Callable[[Rows], Any]) -> None:
        def passing(row: Rows) -> Any:
            plan = confirm(row) if self._refused <= _MOST_REFUSED else None
            if plan and plan.diagnosis.verdict == "pass":
                return plan
            self._refused += 1
            return None

        self._refused, self._first = 0, first
        self._effort = first.judge.work + _EFFORT
        super().__init__(judge, Ledger(judge.effects, 1, passing), first.started, first.limit_s, first.progress)

    @property
    def is_proved(self) -> bool:
        return self.proof.has_cheapest and self._refused <= _MOST_REFUSED

    def run(self) -> None:
        self.proof.searched = min(self._first.ledger.best - 1, self._first.proof.searched)  # no good plan is cheaper
        self.ledger.offer(self.judge(np.array([entry.row for entry in self._first.ledger.entries])))
        self.stopped = self._guarded(self._find, _SHARE * self.limit_s)
        met = self.breeder.population
        cheaper = np.flatnonzero(met.is_good & (met.costs < self.ledger.best))
        self.ledger.offer(met.take(cheaper[met.costs[cheaper].argsort(kind="stable")[:5]]))

    def _come_near(self, breeding: Iterator[None]) -> None:
        """The good plans are known, so no attempt is shown."""

    def _tick(self, deadline_s: float) -> None:
        """The progress that is shown stays that of the cheapest good plan."""
        first, elapsed = self._first, time.monotonic() - self.started
        if self.progress:
            best = self.judge.options.amount(first.ledger.best)
            self.progress(Progress(elapsed, first.judge.solved + self.judge.solved, best, first.none_cheaper_than))
        if elapsed > deadline_s or self.judge.work > self._effort or self._refused > _MOST_REFUSED:
            raise TimeUp

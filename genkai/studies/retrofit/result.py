"""What planning a retrofit gives."""

from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

from genkai.common.findings import Finding
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang
from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.export import uplift_entry
from genkai.diagnosis.result import Diagnosis
from genkai.house.model import House
from genkai.studies.retrofit.measures import Measure, paid_once
from genkai.studies.retrofit.search import Stop
from genkai.studies.retrofit.shortfall import Shortfall

Status: TypeAlias = Literal["already_good", "optimal", "unproved", "none_exists", "none_found", "no_candidates"]


@dataclass(frozen=True, eq=False)
class Plan:
    cost: float
    measures: tuple[tuple[Measure, int], ...]
    house: House
    """The house after the work, ready for ``save_house``."""
    diagnosis: Diagnosis
    """The ordinary ``check`` of that house."""
    obstacles: tuple[Finding, ...]
    """What keeps it from being good."""
    cautions: tuple[Finding, ...]
    """On its measures. They are no part of the diagnosis."""
    fixings: tuple[UpliftCheck, ...] = ()
    """The columns that would pull out. ``house`` has the class that each needs, and ``cost`` leaves that out."""

    @property
    def picks(self) -> dict[str, int]:
        return {measure.candidate.id: count for measure, count in self.measures}

    @property
    def costs_once(self) -> dict[str, float]:
        """By the id of each of a building's measures that it uses. They are part of ``cost``."""
        return paid_once(measure for measure, _ in self.measures)

    @property
    def margin(self) -> float:
        return self.diagnosis.margin

    @property
    def eccentricity(self) -> float | None:
        return largest_eccentricity(self.diagnosis)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return (*self.cautions, *self.diagnosis.findings)

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        lang = lang or default_lang()
        return {
            "cost": self.cost,
            "picks": self.picks,
            "works": [
                {"id": work.id, "measure": work.row.id, "part": work.before.id, "cost": work.cost}
                | {key: getattr(work, key).text(lang) for key in ("place", "what", "detail")}
                for measure, _ in self.measures
                if (work := measure.work)
            ],
            "costs_once": self.costs_once,
            "fixings": list(map(uplift_entry, self.fixings)),
            **_summary(self.diagnosis),
            "findings": [item.to_dict(lang) for item in self.findings],
        }


@dataclass(frozen=True)
class Step:
    """The cheapest plan that was met for its margin. It was judged in a batch, and not confirmed by ``check``."""

    cost: float
    margin: float
    good: bool
    picks: dict[str, int]


@dataclass(frozen=True, eq=False)
class Retrofit:
    status: Status
    required_margin: float
    before: Diagnosis
    measures: tuple[Measure, ...]
    plans: tuple[Plan, ...]
    """The good ones, cheapest first."""
    best_attempt: Plan | None
    """With no good plan, the one that came nearest."""
    shortfall: tuple[Shortfall, ...]
    """Of the house as it stands."""
    remaining_shortfall: tuple[Shortfall, ...]
    """After the best attempt."""
    frontier: tuple[Step, ...]
    none_cheaper_than: float | None
    """It is proved that no good plan costs less. None where none exists."""
    runners_up_proved: bool
    """Whether the plans after the first are proved to be the next cheapest too."""
    stopped: Stop | None
    findings: tuple[Finding, ...]
    cheapest_pass: Plan | None = None
    """The cheapest good plan whose verdict is ``pass``. It need not be among ``plans``."""
    cheapest_pass_proved: bool = False
    """Whether none is cheaper; with no such plan, whether none exists."""
    lasting_warnings: tuple[str, ...] = ()
    """The codes of the open warnings that no plan can lift."""

    @property
    def offered(self) -> tuple[Plan, ...]:
        """The plans as they are numbered: the cheapest pass comes last, unless it is among the others."""
        passing = self.cheapest_pass
        return self.plans if passing is None or passing in self.plans else (*self.plans, passing)

    @property
    def optimal(self) -> bool:
        """Whether there is a plan, and it is proved that no good one is cheaper."""
        return self.status in ("already_good", "optimal")

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``genkai retrofit --json`` prints."""
        lang, attempt = lang or default_lang(), None
        if self.best_attempt:
            attempt = self.best_attempt.to_dict(lang) | {
                "obstacles": [item.to_dict(lang) for item in self.best_attempt.obstacles],
                "shortfall": list(map(asdict, self.remaining_shortfall)),
            }
        return {
            "format": 1,
            "name": self.before.house.name,
            "status": self.status,
            "optimal": self.optimal,
            "runners_up_proved": self.runners_up_proved,
            "none_cheaper_than": self.none_cheaper_than,
            "stopped": self.stopped,
            "required_margin": self.required_margin,
            "before": _summary(self.before),
            "plans": [plan.to_dict(lang) for plan in self.plans],
            "cheapest_pass": self.cheapest_pass and self.cheapest_pass.to_dict(lang),
            "cheapest_pass_proved": self.cheapest_pass_proved,
            "best_attempt": attempt,
            "shortfall": list(map(asdict, self.shortfall)),
            "frontier": list(map(asdict, self.frontier)),
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def plans_frame(self) -> Frame:
        """A row for each plan and measure, and for each cost that is paid once."""
        return frame(
            {"plan": number, "plan_cost": plan.cost, "margin": plan.margin, "verdict": plan.diagnosis.verdict}
            | {"candidate": name, "count": count, "cost": count * cost}
            for number, plan in enumerate(self.plans, start=1)
            for name, count, cost in (
                *((measure.candidate.id, count, measure.candidate.cost) for measure, count in plan.measures),
                *((name, 1, cost) for name, cost in plan.costs_once.items()),
            )
        )

    def shortfall_frame(self) -> Frame:
        return frame(map(asdict, self.shortfall))

    def frontier_frame(self) -> Frame:
        return frame(map(asdict, self.frontier))


def largest_eccentricity(result: Diagnosis) -> float | None:
    twists = [twist for check in result.twists for twist in (check.elastic, check.at_response) if twist]
    return max((twist.ratio for twist in twists if twist.ratio is not None), default=None)


def _summary(result: Diagnosis) -> dict[str, Any]:
    return {
        "verdict": result.verdict,
        "margin": result.margin,
        "margins": {name: {one.name: one.margin for one in item.levels} for name, item in result.directions.items()},
        "eccentricity": largest_eccentricity(result),
    }

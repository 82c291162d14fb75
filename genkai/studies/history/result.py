"""What a time history gives."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from genkai.common.findings import Finding, Verdict
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang, say
from genkai.common.units import Array
from genkai.design.table import DesignValue
from genkai.diagnosis.result import Diagnosis
from genkai.studies.history.motion import Motion
from genkai.studies.history.settings import Settings
from genkai.studies.history.stepping import COLLAPSE_DRIFT, Shaking, Stick, Trace, traces
from genkai.studies.history.waves import fit


@dataclass(frozen=True, eq=False)
class Run:
    """One motion in one direction."""

    shaking: Shaking
    peak_drifts: tuple[float, ...]
    """From the ground up. In a run that collapsed, the other storeys have their peaks until then."""

    @property
    def wave(self) -> str:
        return self.shaking.motion.name

    @property
    def peak(self) -> float:
        return max(self.peak_drifts)

    @property
    def collapsed(self) -> bool:
        return self.peak >= COLLAPSE_DRIFT


@dataclass(frozen=True, eq=False)
class Runs:
    """Every motion in one direction, at one damping."""

    runs: tuple[Run, ...]

    @property
    def stick(self) -> Stick:
        return self.runs[0].shaking.stick

    @cached_property
    def median_drifts(self) -> tuple[float, ...]:
        return tuple(np.median([run.peak_drifts for run in self.runs], axis=0).tolist())

    @property
    def largest_drifts(self) -> tuple[float, ...]:
        return tuple(np.max([run.peak_drifts for run in self.runs], axis=0).tolist())

    @property
    def collapses(self) -> int:
        return sum(run.collapsed for run in self.runs)

    @property
    def shown(self) -> tuple[Run, ...]:
        """The run with the largest peak, then the middle one, if that is another."""
        ranked = sorted(self.runs, key=lambda run: -run.peak)
        return tuple(dict.fromkeys((ranked[0], ranked[len(ranked) // 2])))


@dataclass(frozen=True, eq=False)
class History:
    base: Diagnosis
    """The limit-capacity calculation of the same house."""
    settings: Settings
    seed: int
    motions: tuple[Motion, ...]
    """Matched waves first, then records as given."""
    spectrum_ratios: Array
    """A row for each motion: its scaled spectrum over the target, at ``motion.PERIODS_S``."""
    by_damping: dict[float, dict[str, Runs]]
    """For each ζ that was tried, the least first."""
    findings: tuple[Finding, ...]

    @property
    def directions(self) -> dict[str, Runs]:
        return self.by_damping[self.settings.damping]

    @property
    def verdict(self) -> Verdict:
        """That of the limit-capacity calculation."""
        return self.base.verdict

    @property
    def limit(self) -> float:
        return self.base.settings.safety_drift

    def is_past(self, drift: float) -> bool:
        """A collapse is past even a limit of 1/10."""
        return drift > self.limit or drift >= COLLAPSE_DRIFT

    @property
    def weak_motions(self) -> dict[Motion, float]:
        """Those far under the very rare earthquake, with the mean of their spectrum over it."""
        means = zip(self.motions, self.spectrum_ratios.mean(axis=1).tolist(), strict=True)
        return {motion: mean for motion, mean in means if mean < self.settings.weak_ratio}

    @property
    def design_values(self) -> list[DesignValue]:
        return [row.value() for row in self.base.tables["history"]]

    def response_drifts(self, direction: str) -> tuple[float, ...] | None:
        """The limit-capacity calculation's safety response, if it has one."""
        response = self.base.directions[direction].safety.response
        return None if response is None else response.drifts

    def largest_median(self, damping: float | None = None) -> float:
        directions = self.directions if damping is None else self.by_damping[damping]
        return max(max(one.median_drifts) for one in directions.values())

    def traces(self, *runs: Run) -> list[Trace]:
        """Steps these runs again, and keeps the drifts and shears of every step."""
        return traces([run.shaking for run in runs], self.settings.slip_ratio)

    @cached_property
    def shown_traces(self) -> dict[Run, Trace]:
        """Of the runs that the pictures show."""
        runs = [run for one in self.directions.values() for run in one.shown]
        return dict(zip(runs, self.traces(*runs), strict=True))

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``genkai history --json`` prints."""
        lang = lang or default_lang()
        return {
            "format": 1,
            "name": self.base.house.name,
            "verdict": self.verdict,
            "safety_limit": self.limit,
            "directions": {name: self._direction(name) for name in self.directions},
            "motions": list(map(_motion, self.motions, self.spectrum_ratios)),
            "seed": self.seed,
            "settings": asdict(self.settings),
            "caveat": say("history.left_out", lang),
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def runs_frame(self) -> Frame:
        """A row for each damping, direction, motion and storey."""
        return frame(
            (
                (damping, name, run.wave, level, drift, run.collapsed)
                for damping, directions in self.by_damping.items()
                for name, one in directions.items()
                for run in one.runs
                for level, drift in enumerate(run.peak_drifts, start=1)
            ),
            ("damping", "direction", "wave", "storey", "peak_drift", "collapsed"),
        )

    def _direction(self, name: str) -> dict[str, Any]:
        one, response = self.directions[name], self.response_drifts(name)
        return {
            "runs": [
                {"wave": run.wave, "peak_drifts": list(run.peak_drifts), "collapsed": run.collapsed} for run in one.runs
            ],
            "median_drifts": list(one.median_drifts),
            "largest_drifts": list(one.largest_drifts),
            "collapses": one.collapses,
            "response_drifts": response and list(response),
            "initial_period_s": one.stick.period_s,
            "by_damping": [
                {"damping": damping, "median_drifts": list(of[name].median_drifts), "collapses": of[name].collapses}
                for damping, of in self.by_damping.items()
            ],
        }


def _motion(motion: Motion, ratios: Array) -> dict[str, Any]:
    keys = ("format", "scale", "step_s", "duration_s", "pga_m_s2", "pgv_cm_s")
    return {
        "wave": motion.name,
        **{key: getattr(motion, key) for key in keys},
        "sha256": motion.sha256 or None,
        "spectrum_ratio": dict(zip(("least", "mean", "cov"), fit(ratios), strict=True)),
    }

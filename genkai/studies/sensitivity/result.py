"""What a sensitivity study gives."""

from dataclasses import asdict, dataclass
from typing import Any

from genkai.common.findings import Finding, Verdict
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang, say
from genkai.design.table import DesignValue
from genkai.diagnosis.result import Diagnosis
from genkai.studies.sensitivity.assumptions import Assumptions, assumed_values
from genkai.studies.sensitivity.cases import Case
from genkai.studies.sensitivity.sampling import CONFIDENCE, Sampling


@dataclass(frozen=True, eq=False)
class Sensitivity:
    base: Diagnosis
    """Of the house as entered."""
    assumptions: Assumptions
    cases: tuple[Case, ...]
    sampling: Sampling
    findings: tuple[Finding, ...]

    @property
    def verdict(self) -> Verdict:
        return self.base.verdict

    @property
    def margin(self) -> float:
        return self.base.margin

    @property
    def overturning(self) -> tuple[Case, ...]:
        """The cases that overturn the verdict, the largest change of margin first."""
        return tuple(case for case in self.ranked_cases if case.overturns)

    @property
    def ranked_cases(self) -> tuple[Case, ...]:
        """Those that apply, the largest change of margin first."""
        applying = (case for case in self.cases if case.applies)
        return tuple(sorted(applying, key=lambda case: -round(abs(case.margin - self.margin), 9)))

    @property
    def samples(self) -> int:
        """How many were calculated."""
        return self.sampling.samples

    @property
    def pass_probability(self) -> float | None:
        """The share of samples with every margin at 1 or more. It is no probability of collapse, or of survival."""
        return self.sampling.pass_probability

    @property
    def interrupted(self) -> bool:
        return self.sampling.interrupted

    @property
    def design_values(self) -> list[DesignValue]:
        return list(assumed_values(self.base.house, self.base.tables).values())

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``genkai sensitivity --json`` prints."""
        lang, sampling = lang or default_lang(), self.sampling
        return {
            "format": 1,
            "name": self.base.house.name,
            "verdict": self.verdict,
            "margin": self.margin,
            "governing": governing(self.base),
            "overturned_by": [case.name for case in self.overturning],
            "cases": [_case(case, lang) for case in self.cases],
            "samples": self.samples,
            "samples_requested": sampling.requested,
            "interrupted": self.interrupted,
            "seed": sampling.seed,
            "passed": sampling.passed,
            "pass_probability": self.pass_probability,
            "confidence": CONFIDENCE,
            "confidence_interval": sampling.interval and list(sampling.interval),
            "caveat": f"{say('sensitivity.not_collapse', lang)} {say('sensitivity.left_out', lang)}",
            "margin_percentiles": {str(rank): margin for rank, margin in sampling.percentiles.items()},
            "shortfalls": [asdict(item) for item in sampling.shortfalls],
            "influences": [
                {"name": item.name, "label": item.label.text(lang), "correlation": item.correlation}
                for item in sampling.influences
            ],
            "assumptions": asdict(self.assumptions),
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def cases_frame(self, lang: Lang | None = None) -> Frame:
        """A row for each named case."""
        keys = ("name", "label", "applies", "margin", "verdict", "overturns")
        rows = (_case(case, lang or default_lang()) for case in self.cases)
        return frame({key: row[key] for key in keys} | row["governing"] for row in rows)

    def samples_frame(self) -> Frame:
        """A row for each sample: what was drawn, and its least margin."""
        drawn = {name: values for name, _, values in self.sampling.quantities(self.samples)}
        return frame(drawn | {"margin": self.sampling.margins})


def governing(diagnosis: Diagnosis) -> dict[str, Any]:
    """Where its least margin is."""
    part = diagnosis.governing_part
    direction, level = part.governing
    return {"zone": part.zone, "direction": direction.name, "level": level.name, "storey": level.governing_storey}


def _case(case: Case, lang: Lang) -> dict[str, Any]:
    return {
        "name": case.name,
        "label": case.label.text(lang),
        "margin": case.margin,
        "verdict": case.verdict,
        "overturns": case.overturns,
        "applies": case.applies,
        "reason": case.skipped and case.skipped.text(lang),
        "governing": governing(case.diagnosis),
        "new_findings": [item.to_dict(lang) for item in case.new_findings],
    }

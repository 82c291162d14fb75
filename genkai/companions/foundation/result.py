"""What the check of a foundation gives."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from genkai.common.findings import Finding, Verdict, verdict_of
from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang, say
from genkai.companions.foundation import export
from genkai.companions.foundation.checks import Place, worst_place
from genkai.companions.foundation.model import Foundation
from genkai.companions.foundation.parts import CrossingResult, LineResult
from genkai.companions.foundation.values import Allowables, Term
from genkai.design.table import DesignValue


@dataclass(frozen=True, eq=False)
class FoundationResult:
    foundation: Foundation
    lines: tuple[LineResult, ...]
    crossings: tuple[CrossingResult, ...]
    allowables: Mapping[Term, Allowables]
    """Empty if there are no bars."""
    moduli_kn_m3: tuple[float, ...]
    """Of the ground under the beams on springs."""
    findings: tuple[Finding, ...]
    design_values: tuple[DesignValue, ...]
    tables_sha256: str

    @property
    def is_checked(self) -> bool:
        """False if there are forces alone."""
        return any(line.worst for line in self.lines)

    @property
    def verdict(self) -> Verdict:
        verdict = verdict_of(self.findings)
        return "review" if verdict == "pass" and not self.is_checked else verdict

    @property
    def governing(self) -> tuple[LineResult, Place] | None:
        return _greatest((line, line.worst) for line in self.lines)

    @property
    def governing_on_springs(self) -> tuple[LineResult, Place] | None:
        return _greatest((line, worst_place(line.springs.places)) for line in self.lines)

    def verdict_over_one(self, springs: bool) -> Verdict:
        """On assumed ground, a ratio over 1 is for the engineer to judge."""
        return "review" if springs and not self.foundation.subgrade_modulus_kn_m3 else "fail"

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``--json`` prints."""
        lang, file, governing = lang or default_lang(), self.foundation, self.governing
        on_springs = self.governing_on_springs
        return {
            "format": 1,
            "name": file.name,
            "verdict": self.verdict,
            "checked": self.is_checked,
            "ratio": export.finite(governing[1].ratio) if governing else None,
            "method": file.method,
            "cycles": file.cycles if file.method == "distribution" else None,
            "sign_convention": say("foundation.signs", lang),
            **export.beams(self.lines, self.crossings),
            "springs": {
                "ratio": export.finite(on_springs[1].ratio) if on_springs else None,
                "moduli_kn_m3": list(self.moduli_kn_m3),
                "modulus_given": file.subgrade_modulus_kn_m3 is not None,
            },
            "allowable_stresses": {
                term: {f"{key}_n_mm2": getattr(stresses, key) for key in ("fc", "fs", "ft", "wft")}
                for term, stresses in self.allowables.items()
            },
            "findings": [item.to_dict(lang) for item in self.findings],
        }

    def forces_frame(self, *, springs: bool = False) -> Frame:
        """The worst forces: one row for each span or opening in each case."""
        return frame(export.force_rows(self.lines, springs))

    def checks_frame(self, *, springs: bool = False) -> Frame:
        """One row for each kind of check of each span or opening in each term."""
        return frame(export.check_rows(self.lines, springs))


def _greatest(pairs: Iterable[tuple[LineResult, Place | None]]) -> tuple[LineResult, Place] | None:
    return max(((line, place) for line, place in pairs if place), key=lambda pair: pair[1].ratio or 0, default=None)

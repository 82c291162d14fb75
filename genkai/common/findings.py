"""What a calculation has to say besides its numbers: a code and values, with no words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from genkai.common.text import Lang, say

Severity: TypeAlias = Literal["note", "warning", "failure"]
Verdict: TypeAlias = Literal["pass", "review", "fail"]
SEVERITIES: tuple[Severity, ...] = ("failure", "warning", "note")


@dataclass(frozen=True)
class Finding:
    """Its words are the entry ``code`` of the catalogue ``topic``; ``{subject}`` there is the id it concerns."""

    code: str
    severity: Severity
    values: Mapping[str, Any] = field(default_factory=dict)
    subject: str | None = None
    topic: str = "finding"
    zone: str | None = None
    answer: str | None = None

    @property
    def is_open(self) -> bool:
        """A warning that the engineer has not answered."""
        return self.severity == "warning" and self.answer is None

    @property
    def kind(self) -> str:
        """What it is shown as: its severity, or "answered"."""
        return self.severity if self.answer is None else "answered"

    def text(self, lang: Lang) -> str:
        words = say(f"{self.topic}.{self.code}", lang, subject=self.subject, **self.values)
        return words if self.zone is None else say("common.in_zone", lang, zone=self.zone, words=words)

    def to_dict(self, lang: Lang) -> dict[str, Any]:
        return {
            "code": self.code,
            "severity": self.severity,
            "message": self.text(lang),
            "subject": self.subject,
            "zone": self.zone,
            "answer": self.answer,
        }


def topic_finding(topic: str, code: str, severity: Severity, subject: str | None = None, /, **values: Any) -> Finding:
    """For a module to bind to its own catalogue."""
    return Finding(code, severity, values, subject, topic)


def first_few(names: Sequence[str], most: int) -> list[str]:
    """For a message: with an ellipsis where some are left out."""
    return [*names[:most], "…"] if len(names) > most else list(names)


def verdict_of(findings: Sequence[Finding]) -> Verdict:
    if any(item.severity == "failure" for item in findings):
        return "fail"
    return "review" if any(item.is_open for item in findings) else "pass"


def group_findings(findings: Sequence[Finding]) -> list[list[Finding]]:
    """Findings of one kind together: failures, open warnings, answered warnings, then notes."""
    groups: dict[tuple[int, bool, str], list[Finding]] = {}
    for item in findings:
        groups.setdefault((SEVERITIES.index(item.severity), item.answer is not None, item.code), []).append(item)
    return [groups[key] for key in sorted(groups, key=lambda key: key[:2])]

"""What a calculation has to say besides its numbers: a code and values, with no words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from genkai.common.errors import Location
from genkai.common.text import Lang, catalogue, say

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
    size: float | None = None
    """Of two findings with one code, the worse has the larger."""
    cells: tuple[Location, ...] = field(default=(), compare=False)
    """Where a derived subject was typed."""

    @property
    def is_open(self) -> bool:
        """A warning that the engineer has not answered."""
        return self.severity == "warning" and self.answer is None

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for the same finding in a changed house."""
        return self.code, self.subject, self.zone, self.values.get("storey"), self.values.get("direction")

    @property
    def kind(self) -> str:
        """What it is shown as: its severity, or "answered"."""
        return self.severity if self.answer is None else "answered"

    def text(self, lang: Lang) -> str:
        words = say(f"{self.topic}.{self.code}", lang, subject=self.subject, **self.values)
        words += say("common.typed_at", lang, cells=self.cells) if self.cells else ""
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


def tell_once(group: Sequence[Finding], lang: Lang, most: int) -> Iterator[tuple[list[Finding], list[str]]]:
    """One of ``group_findings`` in few words: findings with the lines that tell them, naming up to ``most``.

    Findings that differ only in their subject become one sentence. Others are told by the worst, and the rest are
    listed with the catalogue's ``<code>_brief``. A topic whose figures stand nowhere else has them told one by one.
    """
    answered: dict[str | None, list[Finding]] = {}
    for item in group:
        answered.setdefault(item.answer, []).append(item)
    for items in answered.values():
        first, subjects = items[0], list(dict.fromkeys(item.subject for item in items if item.subject))
        is_alike = len({replace(item, subject="", cells=()).text(lang) for item in items}) == 1
        if is_alike and len(subjects) == len(items) and str(first.subject) in first.text(lang):
            listed = say("common.listed", lang, names=first_few(subjects, most))
            cells = tuple(dict.fromkeys(cell for item in items[:most] for cell in item.cells))
            yield items, [replace(first, subject=listed, cells=cells).text(lang)]
        elif items[1:] and first.topic == "finding" and all(_place(item, lang) for item in items):
            worst = max(items, key=lambda item: item.size or 0)
            others = first_few([_brief(item, lang) for item in items if item is not worst], most)
            yield items, [worst.text(lang), say("common.likewise", lang, others=others)]
        else:
            yield from (([item], [item.text(lang)]) for item in items)


def _place(item: Finding, lang: Lang) -> str:
    values = item.values
    keys = [key for key in ("storey", "direction") if key in values and (key == "direction" or not item.subject)]
    words = [item.subject, *(say(f"common.at_{key}", lang, value=values[key]) for key in keys)]
    text = " ".join(filter(None, words))
    return text if item.zone is None else say("common.in_zone", lang, zone=item.zone, words=text)


def _brief(item: Finding, lang: Lang) -> str:
    if f"{item.code}_brief" not in catalogue(item.topic):
        return _place(item, lang)
    figures = say(f"{item.topic}.{item.code}_brief", lang, **item.values)
    return say("common.with_figures", lang, place=_place(item, lang), figures=figures)

"""What a calculation has to say besides its numbers: a code and values, with no words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any, Literal, TypeAlias

from genkai.common.errors import Location
from genkai.common.names import shown_name
from genkai.common.text import Lang, catalogue, say

Severity: TypeAlias = Literal["note", "warning", "failure"]
Verdict: TypeAlias = Literal["pass", "review", "fail"]
SEVERITIES: tuple[Severity, ...] = ("failure", "warning", "note")


@dataclass(frozen=True)
class Finding:
    """Its words are the entry ``code`` of the catalogue ``topic``; ``{subject}`` there is the id it concerns.

    What the user can do about it is the entry ``<code>_hint``, and its name is in ``title.toml``.
    """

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
        """For the user, who may act on it: with its hint, its ids as they are typed, and its cells."""
        keys = [key for key in (self.code, f"{self.code}_hint") if key == self.code or key in catalogue(self.topic)]
        sentences = (say(f"{self.topic}.{key}", lang, subject=self.subject, **self.values) for key in keys)
        words = ("" if lang == "ja" else " ").join(sentences)
        words += say("common.typed_at", lang, cells=self.cells) if self.cells else ""
        return _in_zone(self, words, lang)

    def statement(self, lang: Lang) -> str:
        """For the reader of a report, who knows the drawings and not the input."""
        read = _as_read(self, lang)
        return _in_zone(self, say(f"{self.topic}.{self.code}", lang, subject=read.subject, **read.values), lang)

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


def finding_title(code: str, lang: Lang) -> str:
    """The short name of a kind of finding."""
    return say(f"title.{code}" if code in catalogue("title") else "common.findings", lang)


def finding_titles(codes: Iterable[str], lang: Lang) -> list[str]:
    return list(dict.fromkeys(finding_title(code, lang) for code in codes))


def first_few(names: Sequence[object], most: int) -> list[str]:
    """For a message: with an ellipsis where some are left out."""
    return [*map(str, names[:most]), *["…"] * (len(names) > most)]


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


def tell_once(
    group: Sequence[Finding], lang: Lang, most: int, *, to_user: bool = False
) -> Iterator[tuple[list[Finding], list[str]]]:
    """One of ``group_findings`` in few words: findings with the lines that tell them, naming up to ``most``.

    Findings that differ only in their subject become one sentence. Others are told by the worst, and the rest are
    listed with the catalogue's ``<code>_brief``. A topic whose figures stand nowhere else has them told one by one.
    The words are each ``statement``, or ``to_user`` each ``text``.
    """
    tell = Finding.text if to_user else Finding.statement
    answered: dict[str | None, list[Finding]] = {}
    for item in group:
        answered.setdefault(item.answer, []).append(item)
    for items in answered.values():
        first, subjects = items[0], list(dict.fromkeys(item.subject for item in items if item.subject))
        is_alike = len({tell(replace(item, subject="", cells=()), lang) for item in items}) == 1
        names = subjects if to_user else [shown_name(subject, lang) for subject in subjects]
        if is_alike and len(names) == len(items) and names[0] in tell(first, lang):
            listed = say("common.listed", lang, names=first_few(names, most))
            cells = tuple(dict.fromkeys(cell for item in items[:most] for cell in item.cells))
            yield items, [tell(replace(first, subject=listed, cells=cells), lang)]
        elif is_alike and not subjects and not to_user:
            yield items, [tell(first, lang)]
        elif items[1:] and first.topic == "finding" and all(_place(item, lang) for item in items):
            worst = max(items, key=lambda item: item.size or 0)
            rest = [item if to_user else _as_read(item, lang) for item in items if item is not worst]
            others = first_few([_brief(item, lang) for item in rest], most)
            yield items, [tell(worst, lang), say("common.likewise", lang, others=others)]
        else:
            yield from (([item], [tell(item, lang)]) for item in items)


def _as_read(item: Finding, lang: Lang) -> Finding:
    """Titles for codes, the drawings' names for derived ids, and places without their keys."""

    def read(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [read(one) for one in value]
        if isinstance(value, Location):
            return replace(value, file=PurePath(value.file).name, key="").text(lang) or say("common.input", lang)
        return shown_name(value, lang) if isinstance(value, str) else value

    values = {name: read(value) for name, value in item.values.items()}
    if "codes" in values:
        values["codes"] = finding_titles(values["codes"], lang)
    return replace(item, subject=read(item.subject), values=values)


def _in_zone(item: Finding, words: str, lang: Lang) -> str:
    return words if item.zone is None else say("common.in_zone", lang, zone=item.zone, words=words)


def _place(item: Finding, lang: Lang) -> str:
    values = item.values
    keys = [key for key in ("storey", "direction") if key in values and (key == "direction" or not item.subject)]
    words = [item.subject, *(say(f"common.at_{key}", lang, value=values[key]) for key in keys)]
    return _in_zone(item, " ".join(filter(None, words)), lang)


def _brief(item: Finding, lang: Lang) -> str:
    if f"{item.code}_brief" not in catalogue(item.topic):
        return _place(item, lang)
    figures = say(f"{item.topic}.{item.code}_brief", lang, **item.values)
    return say("common.with_figures", lang, place=_place(item, lang), figures=figures)

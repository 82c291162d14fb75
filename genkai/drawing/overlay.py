"""What is shown on a building besides itself: trouble, retrofit measures, and what a calculation found."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from genkai.common.findings import SEVERITIES, Finding, finding_title
from genkai.common.text import Label, Lang, catalogue, say
from genkai.drawing.canvas import Canvas, Place, Tag
from genkai.drawing.shapes import Box, Point, Shape, Text, grown, middle, rectangle, shortened

Outline: TypeAlias = Callable[[str], Iterable[Shape]]
"""Surrounds a part, in the style that it is given."""

_LONGEST_WORDS = 130.0


@dataclass(frozen=True)
class Mark:
    """A retrofit measure on a bay, column, floor or roof. Marks with one label and text share a line of the legend."""

    id: str
    """Of the part, or of one of its elements."""
    label: str
    """A character or two, such as ①."""
    text: str = ""


@dataclass(frozen=True)
class LineResult:
    direction: str
    position_mm: float
    shear_kn: float
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class StoreyResult:
    weight_centre_mm: Point | None = None
    rigidity_centre_mm: Point | None = None
    lines: tuple[LineResult, ...] = ()
    notes: tuple[str, ...] = ()
    alarms: tuple[str, ...] = ()
    """Trouble of the storey as a whole."""


@dataclass(frozen=True)
class Overlay:
    """All that a ``Plan`` does not know. Any of it may be left out."""

    name: str = ""
    findings: tuple[Finding, ...] = ()
    marks: tuple[Mark, ...] = ()
    storeys: Mapping[int, StoreyResult] = field(default_factory=dict)
    wall_names: Mapping[str, Label] = field(default_factory=dict)
    """For each unit frame, by the name that its bays use."""
    ground_mm: float | None = None
    names: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What a report calls each bay's elements. The plan shows them."""


class Flags:
    """Puts trouble and marks on parts. A kind of trouble has the same number on every sheet of a house."""

    def __init__(self, canvas: Canvas, overlay: Overlay, parts: Collection[str]) -> None:
        self._canvas = canvas
        self._troubles: dict[str, list[Finding]] = {}
        self._marks: dict[str, list[Mark]] = {}
        self._signs: dict[tuple[str, str], str] = {}
        self._entries: dict[tuple[int, str], tuple[str, str, str]] = {}
        findings = [item for item in overlay.findings if item.severity != "note"]
        for item in sorted(findings, key=lambda item: (SEVERITIES.index(item.severity), item.code)):
            names = [item.subject] if item.subject else item.values.get("ids", ())
            if owners := [owner for name in names if (owner := owner_of(str(name), parts))]:
                self._sign(item)
            for owner in owners:
                self._troubles.setdefault(owner, []).append(item)
        for item in (item for storey in overlay.storeys.values() for line in storey.lines for item in line.findings):
            self._sign(item)
        for mark in overlay.marks:
            if (owner := owner_of(mark.id, parts)) is None:
                raise ValueError(f"no bay, column, floor or roof has the id {mark.id!r}")
            self._marks.setdefault(owner, []).append(mark)

    def __contains__(self, part: str) -> bool:
        return part in self._troubles or part in self._marks

    def flag(
        self, part: str, box: Box, place: Place, outline: Outline | None = None, *, is_filled: bool = False
    ) -> None:
        """Its labels go by ``box``, which is surrounded unless the part has an ``outline`` of its own."""
        canvas = self._canvas
        looks = []
        if marks := self._marks.get(part):
            labels = {mark: shortened(mark.label, "measure_tag", 10) for mark in marks}
            looks.append(("measure" if is_filled else "new", " ".join(dict.fromkeys(labels.values())), "measure_tag"))
            for mark, label in labels.items():
                words = shortened(mark.text, "note", _LONGEST_WORDS) or canvas.word("measure")
                self._entries[0, f"{label:>4} {words}"] = words, label, "measure_tag"
        if found := self._troubles.get(part):
            style = "answered" if all(item.answer is not None for item in found) else "trouble"
            looks.append((style, self.signs(found), "trouble_tag"))
        for style, _, _ in looks:
            if outline is None and place != "inside":
                box = grown(box, 1.0 if style == "measure" else 0.8)
                canvas.solid.add(grown(box, 0.2))
            elif outline is None:
                box = grown(box, -min(0.7, (box[2] - box[0]) / 4, (box[3] - box[1]) / 4))
            canvas.add(*(outline(style) if outline else [rectangle(style, box, part)]))
        canvas.tags[:0] = [Tag(text, style, box, place, part, is_needed=True) for _, text, style in looks]

    def signs(self, findings: Iterable[Finding]) -> str:
        """As "NG1 注2", which the legend then explains."""
        signs = {self._sign(item): item for item in findings}
        for sign, item in signs.items():
            words = trouble_words(item, self._canvas.lang)
            self._entries.setdefault((1 + list(self._signs.values()).index(sign), ""), (words, sign, "trouble_tag"))
        return " ".join(signs)

    def explain(self) -> None:
        for _, (words, sign, style) in sorted(self._entries.items()):
            while words in self._canvas.legend:
                words += " "
            self._canvas.legend[words] = partial(sign_sample, sign, style)

    def _sign(self, item: Finding) -> str:
        sign = self._canvas.word(f"sign_{item.severity}", number=len(self._signs) + 1)
        return self._signs.setdefault((item.code, item.kind), sign)


def trouble_words(item: Finding, lang: Lang) -> str:
    key = f"trouble_{item.code}"
    words = say(f"drawing.{key}", lang) if key in catalogue("drawing") else finding_title(item.code, lang)
    return say(f"drawing.as_{item.kind}", lang, words=words)


def sign_sample(sign: str, style: str, box: Box) -> list[Shape]:
    return [Text(style, middle(box), sign)]


def owner_of(name: str, parts: Collection[str]) -> str | None:
    """An element's or a load's id is its part's, with more after a slash."""
    while name and name not in parts:
        name = name.rpartition("/")[0]
    return name or None

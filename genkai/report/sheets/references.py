"""参考文献: the publications behind a house's design values and the method, each with a number to cite it by."""

import re
from collections.abc import Iterable

from genkai.common.output.book import Page
from genkai.common.text import Label, Lang, say
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables
from genkai.diagnosis.result import Diagnosis

_CITATION = re.compile(r"\[([^\]|]+)(?:\|([^\]]+))?\]")
"""In sources.csv: [publication], or [publication|clause]."""
_METHOD = "方法: "
"""The ids of the sources that every diagnosis rests on begin so."""


class References:
    def __init__(self, result: Diagnosis, lang: Lang, values: Iterable[DesignValue]) -> None:
        """``values`` are all that the report cites."""
        self.lang, values = lang, list(values)
        self._sources = {row.label: row for row in Tables()["sources"]}  # a value names its source as we ship it
        self.method = [label for label, row in self._sources.items() if row.id.startswith(_METHOD)]
        clauses: dict[str, set[str]] = {}
        for source in {*self.method, *(item.source for item in values if item.grade != "user")}:
            for name, clause in _CITATION.findall(self._text(source)):
                clauses.setdefault(name, set()).update([clause] if clause else [])
        self.used: list[tuple[TableRow, list[str]]] = [
            (row, sorted(clauses[row.id], key=_in_order)) for row in result.tables["publications"] if row.id in clauses
        ]
        """In the order of their numbers, each with the clauses or pages that are used."""
        self._numbers = {row.id: number for number, (row, _) in enumerate(self.used, start=1)}
        own = [item.source.text(lang) for item in values if item.grade == "user"]
        curves = {element.get("curve") for element in result.house.elements}
        own += [curve.source for curve in result.house.curves if curve.source and curve.name in curves]
        self.own = list(dict.fromkeys(own))

    def cite(self, source: Label, grade: str = "") -> str:
        """Such as "[1] 第84条". The user's own source, and a rule of estimation, stay in words."""
        if grade == "user" or not (text := self._text(source)):
            return source.text(self.lang)
        return _CITATION.sub(lambda match: f"[{self._numbers[match[1]]}] {match[2] or ''}".strip(), text)

    def _text(self, source: Label) -> str:
        row = self._sources.get(source)
        return (row.get("cited" if self.lang == "ja" else "cited_en") or "") if row else ""


def _in_order(clause: str) -> tuple[list[int], str]:
    return [int(number) for number in re.findall(r"\d+", clause)], clause


def write_references(page: Page, references: References) -> None:
    lang = page.book.lang
    page.title(say("overview.references", lang))
    basis = [say("overview.basis", lang, topic=topic, cited=references.cite(topic)) for topic in references.method]
    page.paragraph(say("overview.method", lang, basis=say("overview.between", lang).join(basis)), "small", size=8)
    for number, (row, clauses) in enumerate(references.used, start=1):
        text = say(f"overview.{'reference_at' if clauses else 'reference'}", lang, work=row.label, clauses=clauses)
        reading = row.get("reading" if lang == "ja" else "reading_en") or ""
        page.paragraph(f"[{number}] {text}{' ' * (lang == 'en')}{reading}".strip(), "small", size=8)
    for source in references.own:
        page.paragraph(say("overview.own_source", lang, source=source), "small", size=8)

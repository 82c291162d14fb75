"""What the report's sheets share: their words, their addresses, and the record of what was typed in.

An address always names its sheet, so that any sheet can use it. Each formula is stored with the diagnosis's own value.
"""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from genkai.common.files.kinds import Choice
from genkai.common.files.schema import Column
from genkai.common.findings import first_few
from genkai.common.output.book import STYLES, Book, Cell, Formula, Page
from genkai.common.text import Lang, Message, margin_text, ratio_text, say
from genkai.common.units import DRIFT_DENOMINATORS, Array
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.result import Diagnosis
from genkai.report.kinds import Kinds

KN = "#,##0.00"
MM = "#,##0"
RATIO = "0.000"
FRACTION = "?/???"
ONE_OVER = '[>=100000]"≈0";"1/"General'
"""Shows n as 1/n. A fraction format would turn 1/64.7 into 10/647."""
CHECK = "0.00"
RAD = "0.00000"

_LONGEST_MEMO = 120
_MOST_PLACES = 100  # a row can be no taller


@dataclass(frozen=True)
class Strip:
    """Cells side by side."""

    page: Page
    row: int
    first: int
    count: int

    def __getitem__(self, index: int) -> str:
        return self.page.ref(self.row, self.first + index % self.count)

    def __str__(self) -> str:
        return self.page.area((self.row, self.first), (self.row, self.first + self.count - 1))

    def segment(self, x: str) -> str:
        """The formula for the number of the segment in which x lies, among these rising values."""
        return f"MATCH({x}+10^-10,{replace(self, count=self.count - 1)},1)"


def segment_number(x: float, points: Sequence[float] | Array) -> int:
    """The value of ``Strip.segment``; ``points`` follow the origin. On a point, rounding must not pick the side."""
    return 1 + bisect_right(points[:-1], x + 1e-10)


def between(x: str, segment: str, xs: Strip | str, ys: Strip | str) -> str:
    """The formula for y at x: FORECAST through a segment's two ends is the straight line between them."""
    known = (f"INDEX({cells},{segment}):INDEX({cells},{segment}+1)" for cells in (ys, xs))
    return f"FORECAST({x},{','.join(known)})"


def drift_cell(at: str, drift: float, style: str = "", span: int = 1) -> Cell:
    """The drift of the formula ``at`` as 1/n, rounded as ``drift_text`` does. It is for reading: no formula uses it."""
    n = 1 / max(abs(drift), 1e-6) + 1e-6
    digits = int(n < 100)
    shown = Formula(f"ROUNDDOWN(1/MAX(ABS({at}),10^-6)+10^-6,{digits})", math.floor(n * 10**digits) / 10**digits)
    return Cell(shown, style, ONE_OVER, span)


def margin_cell(at: str, margin: float, style: str = "") -> Cell:
    """Likewise, as ``margin_text`` does."""
    return Cell(Formula(f"ROUNDDOWN({at}+10^-11,2)", float(margin_text(margin))), style, "0.00")


def rounded_up(text: str, ratio: float) -> Formula:
    """A ratio of demand to capacity, as ``ratio_text`` rounds it. It stays on its side of 1."""
    return Formula(f"ROUNDUP(MAX(0,{text}-10^-12),2)", float(ratio_text(ratio)) if math.isfinite(ratio) else ratio)


def largest(cells: str, ratios: Iterable[float]) -> Formula:
    """Of cells that are ``rounded_up``."""
    return Formula(f"MAX({cells})", rounded_up("", max(ratios)).value)


def given(value: Any, number: str = "", style: str = "", span: int = 1) -> Cell:
    """A value from the house file or the design tables."""
    return Cell(value, f"{style} input", number, span)


def solved(value: float, number: str = "") -> Cell:
    """A constant that the solver found."""
    return Cell(value, "solved", number)


def place_name(
    result: Diagnosis, part: Assessment, lang: Lang, direction: str | None = None, storey: int | None = None
) -> str:
    """Such as "Zone A · Direction X · Storey 1". The whole house is named only where there are zones."""
    names = [
        say("report.zone_named" if part.zone else "report.whole", lang, zone=part.zone) if result.zones else "",
        say("report.direction_named", lang, direction=direction) if direction else "",
        say("report.storey_named", lang, storey=storey) if storey else "",
    ]
    return ("　" if lang == "ja" else " · ").join(filter(None, names))


class Report:
    def __init__(self, result: Diagnosis, lang: Lang) -> None:
        self.result, self.lang = result, lang
        self.book = Book(result.house.name or say("report.title", lang), lang)
        self.parts, self.kinds = result.parts, Kinds(result, lang)
        self.constants: dict[tuple[str, int], dict[str, Any]] = {}
        """By sheet and row, the address and value of every input and solved cell."""

    def word(self, key: str, /, **values: Any) -> str:
        return say(f"report.{key}", self.lang, **values)

    def words(self, *keys: str) -> list[str]:
        return [self.word(key) for key in keys]

    def common(self, key: str, /, **values: Any) -> str:
        return say(f"common.{key}", self.lang, **values)

    def place(self, part: Assessment, direction: str | None = None, storey: int | None = None) -> str:
        return place_name(self.result, part, self.lang, direction, storey)

    def owner(self, id: str) -> str:
        """The bay or column of a derived element, as the drawings name it. A typed one keeps its id."""
        derived = self.result.house.derived
        return id.rpartition("/")[0] if derived and id in derived.ids else id

    def places(self, ids: Iterable[str], *, on_line: bool = False) -> str:
        """Of elements, each once. ``on_line`` leaves out the storey and line, which the table gives."""
        owners = {id: self.owner(id) for id in ids}
        names = (name.rpartition("/")[2] if on_line and name != id else name for id, name in owners.items())
        return self.common("listed", names=first_few(list(dict.fromkeys(names)), _MOST_PLACES))

    def level(self, name: str) -> Message:
        return Message(f"check.{name}")

    def heading_of(self, column: Column) -> str:
        """As in the house file, with its unit."""
        return column.label.text(self.lang) + (f"\n{column.kind.unit}" if column.kind.unit else "")

    def shown(self, column: Column, value: Any) -> Any:
        """A value as the house file's workbook would hold it."""
        if value is None:
            return None
        return (
            column.kind.label(value).text(self.lang)
            if isinstance(column.kind, Choice)
            else column.kind.to_cell(value, self.lang)
        )

    def memo(self, text: str | None) -> Cell:
        return Cell(text if len(text or "") <= _LONGEST_MEMO else f"{(text or '')[:_LONGEST_MEMO]}…", "small")


class Sheet(Page):
    """A page that knows its report. ``key`` is the catalogue's entry for its tab."""

    def __init__(self, report: Report, key: str, widths: Sequence[float], *, landscape: bool = False) -> None:
        super().__init__(report.book, report.word(key), widths, landscape)
        self.report, self._own = report, f"'{self.name}'!"
        self._is_judging = False

    def open(self, title: str, note: str) -> None:
        self.title(self.report.word(title))
        self.note(note)

    def note(self, key: str, /, **values: Any) -> None:
        self.paragraph(self.report.word(key, **values), "small", size=8)

    def put(self, row: int, column: int, value: Any, style: str = "", number: str = "") -> None:
        cell = value if isinstance(value, Cell) else Cell(value)
        if isinstance(cell.value, Formula):
            cell = Cell(
                Formula(cell.value.text.replace(self._own, ""), cell.value.value), cell.style, cell.number, cell.span
            )
        elif cell.style.endswith(("input", "solved")):
            self.report.constants.setdefault((self.name, row), {})[self.ref(row, column)] = cell.value
        if "centre" not in style + cell.style:  # a space keeps figures off the border
            number = ";".join(f"{part}_ " for part in (cell.number or number or "General").split(";"))
            cell = Cell(cell.value, cell.style, number, cell.span)
        super().put(row, column, cell, style, number)

    def here(self, column: int) -> str:
        """A cell of the row that is written next."""
        return self.ref(self.row, column)

    def band(self, text: str) -> None:
        """A heading inside a table."""
        self.line([Cell(text, span=len(self.widths))], style="cell band")
        self.tie()

    def strip(self, lead: Sequence[Any], cells: Iterable[Any], number: str = KN, style: str = "cell") -> Strip:
        """A row of labels and then of values in one format."""
        values = list(cells)
        row = self.line([*lead, *values], [""] * len(lead) + [number] * len(values), style)
        return Strip(self, row, sum(cell.span if isinstance(cell, Cell) else 1 for cell in lead), len(values))

    def drift_strip(self, lead: Sequence[Any], tail: Sequence[Any] = (), *, origin: bool = False) -> Strip:
        """A table's heading, with the standard drifts as numbers that formulas use."""
        drifts = [Cell(0, number="0")] * origin + [Formula(f"1/{n}", 1 / n) for n in DRIFT_DENOMINATORS]
        header = self.strip(lead, [*drifts, *tail], FRACTION, "cell header")
        self.tie()
        return replace(header, count=len(drifts))

    def drift_header(self, lead: Sequence[Any], *, origin: bool = False) -> Strip:
        """One that stands at the top of every page and of the window."""
        header = self.drift_strip(lead, origin=origin)
        self.keep_in_view(header.row)
        return header

    def keep_in_view(self, row: int) -> None:
        self.repeat(row)
        self.sheet.freeze_panes(row + 1, 0)

    def finish(self) -> None:
        """After an edit, a result's colour must follow its word."""
        super().finish()
        for word, style in (("pass", "pass"), ("warning", "review"), ("fail", "fail")) if self._is_judging else ():
            colour = self.book.workbook.add_format({"font_color": STYLES[style]["font_color"]})
            rule = {"type": "cell", "criteria": "==", "value": f'"{self.report.common(word)}"', "format": colour}
            self.sheet.conditional_format(0, 0, self.row, len(self.widths) - 1, rule)

    def judged(self, test: str, holds: bool, otherwise: str, span: int = 1, *, can_judge: bool = True) -> Cell:
        """A pass where the formula ``test`` is true, and else the word ``common.<otherwise>``.

        With no response to check it at, what holds cannot be judged.
        """
        self._is_judging = True
        good = self.report.common("pass") if can_judge else self.report.word("cannot_judge")
        bad = self.report.common(otherwise)
        look = "pass" if holds and can_judge else "fail" if otherwise == "fail" and not holds else "review"
        return Cell(Formula(f'IF({test},"{good}","{bad}")', good if holds else bad), f"centre {look}", span=span)

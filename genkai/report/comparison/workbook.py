"""The comparison as a workbook."""

from collections.abc import Sequence
from pathlib import Path

from genkai.common.findings import finding_titles, first_few
from genkai.common.output.book import Book, Cell
from genkai.common.text import Lang, drift_text, margin_text, say
from genkai.report.comparison.run import CASES, Outcome
from genkai.report.comparison.terminal import all_margins, headings, tally, verdict_text


def write_report(houses: Sequence[Outcome], path: Path, lang: Lang) -> None:
    title = say("check.comparison", lang)
    book = Book(title, lang)
    page = book.page(title, (28, 26, 10, *[9] * 7, 44), landscape=True)
    page.title(title)
    page.paragraph(tally(houses, lang))
    rows = []
    for house in houses:
        margins = [
            Cell(margin and float(margin_text(margin)), "fail" * ((margin or 0) < 1), "0.00")
            for margin in all_margins(house)
        ]
        responses = [house.drifts.get(case) for case in CASES if case[1] == "safety"]
        none = say("check.no_response", lang) if house.verdict else ""
        drifts = [Cell(drift_text(max(response)) if response else none, "right") for response in responses]
        remarks = "\n".join(first_few([item.text(lang) for item in house.problems], 3)) or say(
            "common.listed", lang, names=finding_titles((*house.failures, *house.open_warnings), lang)
        )
        rows.append(
            [
                house.file,
                house.name,
                Cell(verdict_text(house, lang), house.verdict or "fail"),
                *margins,
                *drifts,
                remarks,
            ]
        )
    drift_headers = [
        say("check.safety_drift", lang, direction=direction) for direction, level in CASES if level == "safety"
    ]
    headers = [*headings(lang), *drift_headers, say("common.findings", lang)]
    first = page.table(headers, rows, repeat=True)
    page.sheet.autofilter(first - 1, 0, page.row - 1, len(headers) - 1)
    page.sheet.freeze_panes(first, 1)
    page.paragraph(say("check.not_covered", lang), "small")
    book.save(path)

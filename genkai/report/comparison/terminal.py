"""The comparison of several houses, on the terminal and as a workbook."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from rich.text import Text

from genkai.diagnosis.comparison import CASES, Outcome
from genkai.output.console import Terminal, styled
from genkai.text import Lang, Message, drift_text, margin_text, say


def show_comparison(houses: Sequence[Outcome], terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.line(styled(_tally(houses, lang), "bold"))
    terminal.line()
    rows: list[list[str | Text]] = [
        [
            house.file,
            house.name,
            styled(_verdict(house, lang), house.verdict or "fail"),
            *(
                "-" if margin is None else styled(margin_text(margin), "fail" if margin < 1 else "")
                for margin in _margins(house)
            ),
        ]
        for house in houses
    ]
    terminal.table(_headers(lang), rows, align="lll")


def write_comparison(houses: Sequence[Outcome], path: Path, lang: Lang) -> None:
    from genkai.output.book import Book, Cell

    title = say("check.comparison", lang)
    book = Book(title, lang)
    page = book.page(title, (28, 26, 10, *[9] * 7, 44), landscape=True)
    page.title(title)
    page.paragraph(_tally(houses, lang))
    rows = []
    for house in houses:
        margins = [
            Cell(margin and float(margin_text(margin)), "fail" * ((margin or 0) < 1), "0.00")
            for margin in _margins(house)
        ]
        responses = [house.drifts.get(case) for case in CASES if case[1] == "safety"]
        none = say("check.no_response", lang) if house.verdict else ""
        drifts = [Cell(drift_text(max(response)) if response else none, "right") for response in responses]
        remarks = "\n".join(item.text(lang) for item in house.problems[:3]) or ", ".join(
            (*house.failures, *house.open_warnings)
        )
        rows.append(
            [house.file, house.name, Cell(_verdict(house, lang), house.verdict or "fail"), *margins, *drifts, remarks]
        )
    drift_headers = [
        say("check.safety_drift", lang, direction=direction) for direction, level in CASES if level == "safety"
    ]
    headers = [*_headers(lang), *drift_headers, say("common.findings", lang)]
    first = page.table(headers, rows, repeat=True)
    page.sheet.autofilter(first - 1, 0, page.row - 1, len(headers) - 1)
    page.sheet.freeze_panes(first, 1)
    page.paragraph(say("check.not_covered", lang), "small")
    book.save(path)


def _tally(houses: Sequence[Outcome], lang: Lang) -> str:
    counts = Counter(house.verdict for house in houses)
    return say(
        "check.tally",
        lang,
        total=len(houses),
        passed=counts["pass"],
        review=counts["review"],
        failed=counts["fail"],
        bad=counts[None],
    )


def _headers(lang: Lang) -> list[str]:
    cases = [
        say("check.case", lang, direction=direction, level=Message(f"check.{level}")) for direction, level in CASES
    ]
    return [*(say(f"check.{key}", lang) for key in ("file", "house", "result", "least_margin")), *cases]


def _verdict(house: Outcome, lang: Lang) -> str:
    return say(f"common.{house.verdict}" if house.verdict else "check.bad_input", lang)


def _margins(house: Outcome) -> list[float | None]:
    return [house.margin, *(house.margins.get(case) for case in CASES)]

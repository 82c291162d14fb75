"""The comparison of several houses on the terminal."""

from collections import Counter
from collections.abc import Sequence

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, Message, margin_text, say
from genkai.report.comparison.run import CASES, Outcome


def show(houses: Sequence[Outcome], terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.line(styled(tally(houses, lang), "bold"))
    terminal.line()
    rows: list[list[str | Text]] = [
        [
            house.file,
            house.name,
            styled(verdict_text(house, lang), house.verdict or "fail"),
            *(
                "-" if margin is None else styled(margin_text(margin), "fail" if margin < 1 else "")
                for margin in all_margins(house)
            ),
        ]
        for house in houses
    ]
    terminal.table(headings(lang), rows, align="lll")


def tally(houses: Sequence[Outcome], lang: Lang) -> str:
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


def headings(lang: Lang) -> list[str]:
    cases = [
        say("check.case", lang, direction=direction, level=Message(f"check.{level}")) for direction, level in CASES
    ]
    return [*(say(f"check.{key}", lang) for key in ("file", "house", "result", "least_margin")), *cases]


def verdict_text(house: Outcome, lang: Lang) -> str:
    return say(f"common.{house.verdict}" if house.verdict else "check.bad_input", lang)


def all_margins(house: Outcome) -> list[float | None]:
    return [house.margin, *(house.margins.get(case) for case in CASES)]

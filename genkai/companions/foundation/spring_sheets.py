"""The report's sheet of each line on springs: its loads, the ground's answer, and the forces."""

from genkai.common.output.book import Book, Cell, Page
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.wording import Words

_FORMATS = ("", "#,##0", *["0.00"] * 5)


def add_springs(book: Book, result: FoundationResult, words: Words) -> None:
    page = book.page(words("sheet_springs"), (16, *[14] * 6))
    page.title(words("springs_title"))
    page.paragraph(words.ground(result))
    page.paragraph(words("springs_method"))
    page.paragraph(words("signs"), "small")
    for line in result.lines:
        page.heading(f"■ {words.line_title(line)}")
        _loads(page, words, line)
        if line.springs.cases:
            page.row += 1
            with page.together():
                page.paragraph(words("springs_forces"), "bold")
                page.table(words.each(*words.ON_SPRINGS), words.on_springs(line), _FORMATS)


def _loads(page: Page, words: Words, line: LineResult) -> None:
    springs = line.springs
    page.paragraph(
        words("springs_columns", widths=[f"{width:g}" for width in dict.fromkeys(springs.widths_mm)]), "bold"
    )
    rows = [
        [name, Cell(x / 1000, number="0.000"), *(forces[at] + 0.0 for forces in springs.columns_kn.values())]
        for at, (name, x) in enumerate(zip(line.plan.node_names, line.plan.positions_mm, strict=True))
    ]
    page.table([words("node"), "x (m)", *words.each(*springs.columns_kn)], rows, _FORMATS)

"""The report workbook."""

from pathlib import Path

from genkai.common.output.book import Book, Cell, Page
from genkai.common.text import Lang, ratio_text
from genkai.common.version import __version__
from genkai.companions.foundation.check_sheets import add_checks
from genkai.companions.foundation.force_sheets import add_forces
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.spring_sheets import add_springs
from genkai.companions.foundation.wording import Words
from genkai.design.workbook import add_design_values


def write_report(result: FoundationResult, path: str | Path, lang: Lang) -> None:
    words = Words(lang)
    book = Book(result.foundation.name or words("report_title"), lang)
    _summary(book.page(words("sheet_summary"), (20, 10, 9, 16, 16, 16, 20)), result, words)
    add_forces(book, result, words)
    add_springs(book, result, words)
    if result.is_checked:
        add_checks(book, result, words)
    _diagrams(book.page(words("sheet_diagrams"), (100,)), result, words)
    book.add_findings(result.findings)
    if result.design_values:
        add_design_values(book, result.design_values)
    book.save(path)


def _summary(page: Page, result: FoundationResult, words: Words) -> None:
    origin = result.foundation.origin
    page.title(" ".join(filter(None, (words("report_title"), result.foundation.name))))
    page.paragraph(words.headline(result), f"heading {result.verdict}", size=11)
    page.paragraph(words.method(result))
    page.paragraph(words.ground(result))
    page.paragraph(words("signs"))
    page.paragraph(words("scope"))
    trace = {
        "file": Path(origin.file).name or "-",
        "input": origin.sha256[:16] or "-",
        "tables": result.tables_sha256[:16],
    }
    page.paragraph(words("trace", version=__version__, **trace), "small")
    if grave := [item for item in result.findings if item.severity != "note"]:
        page.row += 1
        page.findings(grave, (1, 2, 4))
    headers = words.each("place", "ratio", "verdict", "top_bars", "bottom_bars", "stirrups", "safe_centres")
    for springs in (False, True):
        if rows := [row for line in result.lines for row in _summary_rows(result, line, words, springs)]:
            page.heading(words.titled("summary_title", springs))
            page.table(headers, rows)


def _summary_rows(result: FoundationResult, line: LineResult, words: Words, springs: bool) -> list[list[object]]:
    rows: list[list[object]] = []
    for place in (place for place in line.places_on(springs) if place.checks):
        verdict = result.verdict_over_one(springs) if place.fails else "pass"
        steel = [f"{has} ({needs})" for has, needs in zip(words.provided(place), words.needed(place), strict=True)]
        ratio = Cell(ratio_text(place.ratio or 0), "right")
        safe = words.safe_centres(place) if place.opening else None
        rows.append([line.label(place), ratio, Cell(words.verdict(verdict), f"centre {verdict}"), *steel, safe])
    return rows


def _diagrams(page: Page, result: FoundationResult, words: Words) -> None:
    from genkai.common.output.pictures import Sketched, png_bytes
    from genkai.companions.foundation.pictures import draw_line

    page.paragraph("\n".join(words.each("signs", "picture_key")), "small")
    for number, line in enumerate(result.lines):
        if number and number % 2 == 0:
            page.new_page()
        page.picture(png_bytes(Sketched(draw_line, line, words, with_key=False), dpi=90), words.line_title(line))

"""Design values in a report."""

from collections.abc import Callable, Iterable

from genkai.common.output.book import Book, Cell, Page
from genkai.common.text import drift_text, say
from genkai.design.table import DesignValue

WIDTHS = (28, 18, 14, 9, 10, 41)


def add_design_values(book: Book, values: Iterable[DesignValue]) -> None:
    """A sheet of the design values used, each with its grade and source."""
    page = book.page(say("common.design_values", book.lang), WIDTHS)
    page.title(say("common.design_values", book.lang))
    write_design_values(page, values, lambda item: item.source.text(book.lang))


def write_design_values(page: Page, values: Iterable[DesignValue], cite: Callable[[DesignValue], str]) -> None:
    book = page.book
    headers = [say(f"common.{key}", book.lang) for key in ("row", "item", "value", "unit", "grade", "source")]
    rows = [
        (
            item.label.text(book.lang),
            "" if item.column == "value" else item.column_label.text(book.lang),
            Cell(_listed(item) if isinstance(item.value, tuple) else item.value, f"right {item.grade}"),
            item.unit,
            Cell(say(f"common.{item.grade}", book.lang), item.grade),
            cite(item),
        )
        for item in dict.fromkeys(values)
    ]
    page.table(headers, rows, repeat=page.row <= 2)


def _listed(item: DesignValue) -> str:
    """The points of a curve."""
    return "; ".join(drift_text(value) if item.column == "drifts" else f"{value:g}" for value in item.value)

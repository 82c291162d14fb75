"""Design values in a report."""

from collections.abc import Iterable

from genkai.common.output.book import Book, Cell
from genkai.common.text import drift_text, say
from genkai.design.table import DesignValue


def add_design_values(book: Book, values: Iterable[DesignValue]) -> None:
    """A sheet of the design values used, each with its grade and source."""
    page = book.page(say("common.design_values", book.lang), (28, 18, 14, 9, 10, 41))
    page.title(say("common.design_values", book.lang))
    headers = [say(f"common.{key}", book.lang) for key in ("row", "item", "value", "unit", "grade", "source")]
    rows = [
        (
            item.label.text(book.lang),
            "" if item.column == "value" else item.column_label.text(book.lang),
            Cell(_listed(item) if isinstance(item.value, tuple) else item.value, f"right {item.grade}"),
            item.unit,
            Cell(say(f"common.{item.grade}", book.lang), item.grade),
            item.source.text(book.lang),
        )
        for item in dict.fromkeys(values)
    ]
    page.table(headers, rows, repeat=True)


def _listed(item: DesignValue) -> str:
    """The points of a curve."""
    return "; ".join(drift_text(value) if item.column == "drifts" else f"{value:g}" for value in item.value)

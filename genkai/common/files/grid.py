"""A sheet or a CSV file as rows of raw cells."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from genkai.common.errors import Location


def column_letters(index: int) -> str:
    """A for column 0, AA for column 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


class Mark(NamedTuple):
    """What Excel shows of a cell and its value lacks."""

    is_struck: bool = False
    text: str | None = None
    """Its text without the characters that are struck or raised, which ``cause`` tells apart."""
    cause: str = ""
    shown: Any = None
    """Its value as the number format has it: 20坪 for 20, or a date."""
    is_sum: bool = False
    """Its formula adds up other rows of its column."""


UNMARKED = Mark()


@dataclass(frozen=True)
class Grid:
    """Only cells that hold something are kept. Rows count from 1, as Excel shows them, and columns from 0."""

    file: str
    sheet: str
    rows: dict[int, dict[int, Any]]
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    merged: frozenset[tuple[int, int]] = frozenset()
    """Cells that took their value from a merged cell above."""
    widths: dict[int, int] = field(default_factory=dict)
    """In a CSV file, the number of fields in each row."""
    marks: dict[int, dict[int, Mark]] = field(default_factory=dict)
    unknown_rules: tuple[str, ...] = ()
    """The ranges of conditional formats that strike through, and could not be worked out."""

    def mark(self, row: int, column: int) -> Mark:
        return self.marks[row].get(column, UNMARKED) if row in self.marks else UNMARKED

    def where(self, row: int = 0, column: int | None = None, key: str = "") -> Location:
        if column is None:
            return Location(self.file, self.sheet, line=row, key=key)
        return Location(self.file, self.sheet, f"{column_letters(column)}{row}", key=key)

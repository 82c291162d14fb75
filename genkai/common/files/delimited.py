"""CSV files, read as offices save them and written so that Japanese Excel changes nothing."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from genkai.common.errors import Location, refusal
from genkai.common.files.decode import MAX_COLUMNS, MAX_ROWS, decode_text
from genkai.common.files.grid import Grid

HEADER_ROWS = 50
"""How far down a header is looked for."""

# Text that Excel would run as a formula, or turn into a number, date or time.
_NOT_LEFT_ALONE = re.compile(
    r"(?i)['=+\-@\t\r＝＋－＠]|\(?[\d.,][\d\s.,/:%e\-年月日)]*$|(true|false)$"
    r"|(\d+[- ]?)?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[- ]?\d*$"
)


def parse_csv(
    data: bytes, file: str, is_heading: Callable[[str], bool] = lambda _: False, max_rows: int = MAX_ROWS
) -> Grid:
    text = decode_text(data, file)
    delimiter = find_delimiter(text, is_heading)
    rows: dict[int, dict[int, Any]] = {}
    widths: dict[int, int] = {}
    # Excel exports formatted but empty rows as bare delimiters, perhaps a million of them.
    body = text[: text.find("\n", len(text.rstrip(f"{delimiter}\n "))) + 1 or None]
    reader = csv.reader(io.StringIO(body), delimiter=delimiter, strict=True, skipinitialspace=True)
    number = 0
    try:
        for number, fields in enumerate(reader, start=1):
            if any(fields[MAX_COLUMNS:]):
                raise refusal(Location(file, line=number), "input.too_many_columns", limit=MAX_COLUMNS)
            if cells := {index: _unguard(cell) for index, cell in enumerate(fields) if cell.strip()}:
                rows[number], widths[number] = cells, len(fields)
            if len(rows) > max_rows + HEADER_ROWS:
                raise refusal(Location(file), "input.too_many_rows", limit=max_rows)
    except csv.Error:
        raise refusal(Location(file, line=number + 1), "input.csv_quotes") from None
    if not rows:
        raise refusal(Location(file), "input.empty_file")
    return Grid(file, "", rows, widths=widths)


def find_delimiter(text: str, is_heading: Callable[[str], bool] = lambda _: False) -> str:
    """The delimiter that shows the most known headings, or else the most rows of one width."""

    def score(delimiter: str) -> tuple[int, int, int]:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:65536]), delimiter=delimiter), HEADER_ROWS))
        except csv.Error:
            return (0, 0, 0)
        headings = max((sum(map(is_heading, row[:MAX_COLUMNS])) for row in rows), default=0)
        width, count = next(iter(Counter(len(row) for row in rows if len(row) > 1).most_common(1)), (0, 0))
        return (headings, count, width)

    return max(",\t;", key=score)


def csv_bytes(rows: Iterable[Iterable[Any]]) -> bytes:
    """UTF-8 with its byte-order mark, which is how Excel knows it. Risky text gets a leading apostrophe."""
    out = io.StringIO()
    csv.writer(out).writerows([_guard(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _guard(cell: Any) -> Any:
    if isinstance(cell, float) and cell.is_integer():
        return int(cell)
    return f"'{cell}" if isinstance(cell, str) and _NOT_LEFT_ALONE.match(cell) else cell


def _unguard(cell: str) -> str:
    return cell[1:] if cell[0] == "'" and _NOT_LEFT_ALONE.match(cell[1:]) else cell

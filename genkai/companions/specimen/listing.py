"""A text file or a sheet as a stream of rows, since a logger's file is too long to hold cell by cell."""

import csv
import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeAlias

from genkai.common.errors import CellError, Location, refusal
from genkai.common.files.decode import MAX_COLUMNS, ZIP_MARK, decode_text, read_bytes
from genkai.common.files.delimited import find_delimiter
from genkai.common.files.grid import Grid
from genkai.common.files.numbers import split_number
from genkai.common.files.spelling import fold, narrow, spellings, suggestion
from genkai.common.findings import Finding
from genkai.companions.specimen.procedure import finding

MAX_RECORD_ROWS = 500_000
HEAD_ROWS = 200
"""How far down the headings and the first numbers are looked for."""

Row: TypeAlias = tuple[int, Sequence[Any]]
"""A row's number and its cells, with "" for an empty one."""

_WORD = re.compile(r'"([^"]*)"|(\S+(?:\s+[(\[][^)\]]*[)\]])?)')  # "Load (kN)" is one heading
_TWO_NUMBERS = re.compile(r"(?:^|\s)[-+.\d]*\d(?:[eE][-+]?\d+)?\s+[-+.]*\d")


@dataclass(frozen=True, eq=False)
class Listing:
    """``rows`` can be gone through once."""

    grid: Grid
    """The place of a cell, and what a sheet hides."""
    sha256: str
    head: list[Row]
    rest: Iterator[Row]
    is_spaced: bool = False
    notes: tuple[Finding, ...] = ()

    @property
    def rows(self) -> Iterator[Row]:
        return chain(self.head, self.rest)

    def where(self, row: int = 0, column: int | None = None) -> Location:
        return self.grid.where(row, column if self.grid.sheet else None)

    def shown_unit(self, row: int, column: int) -> str:
        """What a cell's number format puts after its number."""
        with suppress(CellError):
            return split_number(self.grid.mark(row, column).shown)[1]
        return ""


def open_listing(path: Path, sheet: str | None) -> Listing:
    data, file = read_bytes(path), str(path)
    digest = hashlib.sha256(data).hexdigest()
    if data.startswith(ZIP_MARK):
        return _from_workbook(data, file, digest, sheet)
    text = decode_text(data, file)
    # Where most lines have a tab or a semicolon, their commas are part of the numbers.
    top = text[:65536].strip().split("\n")[:HEAD_ROWS]
    delimiter = next((sign for sign in "\t;" if sum(sign in line for line in top) > len(top) / 2), find_delimiter(text))
    # Excel exports formatted but empty rows as bare delimiters, perhaps a million of them.
    text = text[: text.find("\n", len(text.rstrip(f"{delimiter}\n "))) + 1 or None]
    if text.count("\n") > MAX_RECORD_ROWS + HEAD_ROWS:
        raise refusal(Location(file), "input.too_many_rows", limit=MAX_RECORD_ROWS)
    lines = text.split("\n")
    is_spaced = _is_spaced(lines[:HEAD_ROWS], delimiter)
    rows = _spaced_rows(lines) if is_spaced else _delimited_rows(lines, delimiter, file)
    head = list(islice(rows, HEAD_ROWS))
    if any(any(cells[MAX_COLUMNS:]) for _, cells in head):
        raise refusal(Location(file), "input.too_many_columns", limit=MAX_COLUMNS)
    return Listing(Grid(file, "", {}), digest, head, rows, is_spaced)


def _is_spaced(lines: list[str], delimiter: str) -> bool:
    """Whether blanks part the numbers. Tabs count as blanks when there are several, to line the columns up."""
    lines = [narrow(line[:2000]) for line in lines]
    if delimiter == "\t" and len({line.count("\t") for line in lines[-20:] if line}) > 1:
        return any(re.search(r"\d\t\t+[-+.\d]", line) for line in lines)
    spaced = sum(delimiter not in line and _TWO_NUMBERS.search(line) is not None for line in lines)
    return spaced > sum(delimiter in line for line in lines)


def _spaced_rows(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, start=1):
        cells = line.split()
        if number <= HEAD_ROWS or '"' in line:
            cells = [quoted or plain for quoted, plain in _WORD.findall(re.sub(r"^\s*#\s+", "#", narrow(line)))]
        if cells:
            yield number, cells


def _delimited_rows(lines: Iterable[str], delimiter: str, file: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
    number = 0
    try:
        for cells in reader:
            if any(cells):
                yield number + 1, cells
            number = reader.line_num
    except csv.Error:
        raise refusal(Location(file, line=number + 1), "input.csv_quotes") from None


def _from_workbook(data: bytes, file: str, digest: str, wanted: str | None) -> Listing:
    from genkai.common.files.long_sheets import LongWorkbook

    book = LongWorkbook(data, file)
    names = [name for name in book.sheet_names if name not in book.hidden_sheets]
    if wanted is not None:
        names = [name for name in book.sheet_names if fold(name) == fold(wanted)]
        if not names:
            hint = suggestion(wanted, spellings(*book.sheet_names))
            raise refusal(Location(file, key="--sheet"), "input.unknown_choice", value=wanted, hint=hint)
    for name in names:
        grid, rows = book.rows(name, HEAD_ROWS, MAX_RECORD_ROWS)
        head: list[Row] = [(number, _without_marks(grid, number, cells)) for number, cells in islice(rows, HEAD_ROWS)]
        if any(len(cells) - cells.count("") > 1 for _, cells in head):  # a cover sheet has one column
            others = [other for other in names if other != name]
            notes = [finding("other_sheets", "warning", where=grid.where(), names=others)] if others else []
            return Listing(grid, digest, head, rows, notes=tuple(notes))
    raise refusal(Location(file), "specimen.no_numbers")


def _without_marks(grid: Grid, row: int, cells: Sequence[Any]) -> list[Any]:
    """A heading may have a unit that is struck out."""
    return [grid.mark(row, at).text or cell for at, cell in enumerate(cells)]

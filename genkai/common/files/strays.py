"""Values that stand outside a table's rows and columns. They may be meant for the calculation, so none is skipped."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from genkai.common.errors import CellError, Problem, problem
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import Kind, Name, Text, Unreadable
from genkai.common.files.lists import COORDINATE, Point, Shares


def is_data(raw: Any, kind: Kind) -> bool:
    """Whether a cell reads as a number or a choice of this kind. Any title would read as a name."""
    if raw is None or isinstance(getattr(kind, "item", kind), Text | Name | Shares):
        return False
    try:
        (COORDINATE if isinstance(kind, Point) else kind).read(raw)
    except CellError:
        return False
    return True


def rows_above_header(grid: Grid, top: int, kinds: Mapping[int, Kind]) -> Iterator[Problem]:
    """Rows that were sorted or pasted above the header, where only titles belong."""
    for row, values in islice(grid.rows.items(), HEADER_ROWS):
        if row < top and sum(is_data(values.get(index), kind) for index, kind in kinds.items()) >= 2:
            yield problem(grid.where(row), "input.above_header", header=top)


def cells_beside_header(
    grid: Grid, top: int, body: Mapping[int, Mapping[int, Any]], memos: list[int]
) -> Iterator[Problem]:
    """Values under no heading, and CSV rows that an unquoted thousands comma has made longer."""
    header = grid.rows[top]
    usual = {grid.widths.get(row, 0) for row in islice(body, HEADER_ROWS)}
    told = set()
    for row, values in body.items():
        width = grid.widths.get(row, 0)
        has_spilt = width > grid.widths.get(top, 0) or any(
            re.fullmatch(r"-?\d{1,3},\d{3}", f"{values.get(index - 1)},{values.get(index)}") for index in memos
        )
        if has_spilt and len(usual | {width}) > 1:
            yield problem(grid.where(row), "input.row_too_long")
            continue
        for index, raw in values.items():
            is_covered = isinstance(raw, Unreadable) and raw.key == "input.merged_across"
            if (index not in header or isinstance(header[index], Unreadable)) and not is_covered and index not in told:
                told.add(index)
                yield problem(grid.where(row, index), "input.no_heading", value=str(getattr(raw, "value", raw))[:60])

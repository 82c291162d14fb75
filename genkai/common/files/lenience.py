"""A file that opens as it is stored must open as it is shown, even where a strike leaves a hole in it."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from genkai.common.errors import InputError, Location, problem
from genkai.common.files.log import Log

_T = TypeVar("_T")
_MOST_ROWS = 8


def read_leniently(build: Callable[[Log], _T], use: Callable[[_T], object] | None) -> _T:
    """Reads as shown. If that fails, as few marks as will do are set aside, each with a warning."""

    def read(log: Log) -> _T:
        document = build(log)
        if use is not None:
            use(document)
        return document

    log = Log()
    try:
        return read(log)
    except InputError as error:
        if not log.changed:
            raise
        literal = Log(is_literal=True)
        literal.warn(log.changed[0], "read_as_stored", count=len(log.changed), problem=error.problems[0])
        try:
            as_stored, is_hopeless = [read(literal)], False
        except InputError as again:
            own = {(item.code, item.where) for item in again.problems} & {(it.code, it.where) for it in error.problems}
            as_stored, is_hopeless = [], bool(own)
        for retry in () if is_hopeless else _retries(log, error):
            with suppress(InputError):
                return read(retry)
        if as_stored:
            return as_stored[0]
        # A value that is missing because it is struck looks present to its author.
        faulty = {_row(item.where) for item in error.problems}
        causes = [
            problem(where, "input.struck_is_empty")
            for note in log.notes
            if note.code == "struck_cell" and _row(where := note.values["where"]) in faulty
        ]
        raise InputError([*error.problems, *causes], error.partial) from None


def _retries(first: Log, error: InputError) -> Iterator[Log]:
    faulty = frozenset(_row(item.where) for item in error.problems) & {_row(where) for where in first.changed}
    sheets: dict[Location, set[Location]] = {}
    for where in first.changed:
        sheets.setdefault(replace(where, cell=""), set()).add(_row(where))
    # Single rows first, so that a storey which is still needed does not bring struck walls back with it.
    groups = [set(), *({row} for row in list(first.left_out)[:_MOST_ROWS]), *sorted(sheets.values(), key=len)]
    for kept in dict.fromkeys(faulty | rows for rows in (*groups, set().union(*sheets.values()))):
        if kept:
            yield Log(kept=kept)


def _row(where: Location) -> Location:
    return Location(where.file, where.sheet, line=where.line or int(re.sub(r"\D", "", where.cell) or 0))

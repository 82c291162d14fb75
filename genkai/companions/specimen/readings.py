"""Which rows of a record are readings, as its author sees them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from typing import Any

from genkai.common.files.kinds import Kind
from genkai.common.files.log import Log
from genkai.common.files.marks import Reading
from genkai.common.findings import Finding, first_few
from genkai.companions.specimen.layout import Layout, cell_at, is_no_reading, is_number, label_at
from genkai.companions.specimen.listing import Listing, Row
from genkai.companions.specimen.procedure import finding
from genkai.companions.specimen.settings import known_unit

_STARTS = frozenset("-0123456789")
_COMMENT = re.compile(r"#(?!#*$|N/A|[A-Z/0]+[!?])|#$")  # but not one of Excel's errors


class Readings:
    """The rows from the first reading on, without maxima, factors and what is struck. It can be gone through once."""

    def __init__(self, listing: Listing, layout: Layout, gauges: Sequence[Kind]) -> None:
        self.listing, self.layout, self.gauges = listing, layout, gauges
        self._channels = (layout.load, layout.drift)
        self._log = Log()
        self._reading = Reading(listing.grid, self._log)
        self._labelled = [row for row in layout.skipped if self._has_label(row[1])]
        self._remarks = [row[0] for row in layout.skipped if row not in self._labelled]

    def __iter__(self) -> Iterator[Row]:
        marks, counters = self.listing.grid.marks, self.layout.counters
        rows: Iterator[Row] = dropwhile(lambda row: row[0] < self.layout.first_row, self.listing.rows)
        if self.layout.specimen:
            rows = self._own(list(rows))
        held: list[Row] = []  # rows with a label, until it is known whether readings follow
        for row in rows:
            number, cells = row
            first = cells[0]
            if not (held or marks) and (type(first) is float or (type(first) is str and first[:1] in _STARTS)):
                yield row
                continue
            if number in marks:
                if (cells := self._as_shown(number, cells)) == []:
                    continue
                row = number, cells
            at = label_at(cells)
            is_labelled = at is not None and (at in counters or is_no_reading(cells[at]))
            if is_labelled or (held and not any(map(is_number, held[-1][1]))):  # or the numbers under a lone 最大値
                held.append(row)
                continue
            if held:
                yield from self._readings_among(held, is_end=False)
                held = []
            yield row
        yield from self._readings_among(held, is_end=True)

    def _readings_among(self, held: list[Row], *, is_end: bool) -> Iterator[Row]:
        """A word that repeats names a stage of the test, and one beside a numbered reading only marks it."""
        places = [label_at(cells) for _, cells in held]
        words = [None if at is None else cells[at] for (_, cells), at in zip(held, places, strict=True)]
        uses, own = Counter(filter(None, words)), {*self.layout.counters, *(it.index for it in self._channels)}
        for row, at, word in zip(held, places, words, strict=True):
            is_other = uses[word] < 2 and (is_end or (at in own and is_no_reading(word)))
            if is_other and any(map(is_number, row[1])):
                self._labelled.append(row)
            else:
                yield row

    def is_remark(self, row: Row) -> bool:
        """A row with nothing that could be a reading in either column: a note, a footer, or the headings again."""
        cells = [cell_at(row, channel.index) for channel in self._channels]
        headings = (*self.layout.load.headings, *self.layout.drift.headings)
        is_words = all(isinstance(it, str) and (it in headings or not any(map(str.isdigit, it))) for it in cells)
        if is_remark := bool(is_words or _COMMENT.match(str(row[1][0]))):
            self._remarks.append(row[0])
        return is_remark

    def findings(self, name: str) -> Iterator[Finding]:
        for channel in self._channels:
            if channel.formatted:
                row, headed = channel.formatted
                where, value = self.listing.where(row, channel.index), self.listing.grid.mark(row, channel.index).shown
                if headed and known_unit(headed) != known_unit(channel.unit):
                    self._log.warn(where, "unit_over_heading", value=value, unit=headed)
                elif not headed:
                    self._log.note(where, "unit_in_format", value=value)
        self._reading.close()
        yield from self._log.notes
        if self._remarks:
            yield finding("rows_skipped", "note", name, count=len(self._remarks), rows=first_few(self._remarks, 10))
        if rows := sorted(self._labelled, key=lambda row: row[0]):
            labels = [str(cells[at])[:20] for _, cells in rows if (at := label_at(cells)) is not None]
            values = {"rows": first_few([str(row[0]) for row in rows], 10), "labels": first_few(labels, 10)}
            yield finding("not_readings", "note", name, **values)

    def _has_label(self, cells: Sequence[Any]) -> bool:
        return (at := label_at(cells)) is not None and is_no_reading(cells[at])

    def _own(self, rows: list[Row]) -> Iterator[Row]:
        """Beside a longer record, this one ends with its last load."""
        has_load = [cell_at(row, self.layout.load.index) != "" for row in rows]
        own = (row[0] for row, has in zip(rows, has_load, strict=True) if has and not self._has_label(row[1]))
        last = max(own, default=0)
        return (row for row, has in zip(rows, has_load, strict=True) if has or row[0] < last)

    def _as_shown(self, number: int, cells: Sequence[Any]) -> Sequence[Any]:
        """Empty if the reading is struck out."""
        grid, shown = self.listing.grid, list(cells)
        for channel, gauge in zip(self._channels, self.gauges, strict=True):
            at = channel.index
            if at not in grid.marks[number]:
                continue
            if grid.mark(number, at).is_struck and self._reading.leaves_out(number, at, "struck_rows"):
                return []
            shown[at] = self._reading.text(number, at)
            if channel.formatted and known_unit(self.listing.shown_unit(number, at)):
                shown[at] = grid.mark(number, at).shown
            else:
                shown[at] = self._reading.value(number, at, shown[at], gauge, "")
        return shown

"""From a grid to rows of raw values by key: finding the header, and matching its headings to columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from genkai.common.errors import Location
from genkai.common.files.decode import MAX_ROWS
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import TEXT, Kind, Number, Unreadable
from genkai.common.files.lists import Many, Point
from genkai.common.files.log import Log as Log
from genkai.common.files.marks import Reading, is_struck_row, with_unit
from genkai.common.files.numbers import conversion, shown, split_heading, unit_key
from genkai.common.files.schema import Column
from genkai.common.files.spelling import fold, narrow, suggestion
from genkai.common.files.strays import cells_beside_header, rows_above_header
from genkai.common.files.totals import Totals
from genkai.common.files.unit_rows import captions, is_unit_heading, unit_in, units_of_columns
from genkai.common.text import LANGS, Lang, Message

_MEMO = re.compile(r"(.*備考|.*めも|摘要|注記|注|こめんと|所見|memo|notes?|comments?|remarks?)欄?\d*")
_SKIPPED = re.compile(r"#.*|no\.?|番号|連番|通し番号|unnamed:\d+")


@dataclass(frozen=True)
class Place:
    """Where one record stands: a row of a grid, scattered cells of one, or a TOML table."""

    base: Location
    grid: Grid | None = None
    cells: Mapping[str, tuple[int | None, int, str]] = field(default_factory=dict)
    """For each key its row (None for the record's own), column and heading."""

    def where(self, key: str = "") -> Location:
        if self.grid is None:
            return Location(self.base.file, key=".".join(part for part in (self.base.key, key) if part))
        if key not in self.cells:
            return self.grid.where(self.base.line, key=key)
        row, column, heading = self.cells[key]
        return self.grid.where(row or self.base.line, column, f"({heading})")


@dataclass
class RawRecord:
    values: dict[str, Any]
    place: Place


def headings(column: Column, lang: Lang) -> list[str]:
    """A column's headings with their unit: two for a point, else one."""
    unit = f" ({column.kind.unit})" if column.kind.unit else ""
    axes = (" X", " Y") if isinstance(column.kind, Point) else ("",)
    return [f"{column.label.text(lang)}{axis}{unit}" for axis in axes]


class Headings:
    """Every spelling of some columns' headings."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self.columns = columns
        self._keys: dict[str, tuple[str, int | None]] = {}
        self._shown: dict[str, str] = {}
        for key, column in columns.items():
            names = [(name, None) for name in (*column.aliases, column.en, column.ja, key)]
            parts: list[tuple[str, int | None]] = list(names)
            if isinstance(column.kind, Point):
                for index, axis in enumerate("XY"):
                    parts += [(f"{column.label.text(lang)} {axis}", index) for lang in LANGS]
                    parts.append((re.sub("(_mm)?$", rf"_{axis.lower()}\g<0>", key, count=1), index))
            for name, part in parts:
                self._keys[fold(name)] = (key, part)
                self._shown[fold(name)] = name

    def match(self, heading: Any) -> tuple[str, int | None, str] | None:
        """The key, which half of a point, and the unit in brackets."""
        if not isinstance(heading, str) or len(heading) > 200:
            return None
        text = narrow(heading).strip("※*: ")
        if fold(text) in self._keys:
            key, part = self._keys[fold(text)]
            unit = self.columns[key].kind.unit
            return key, part, unit if text.endswith(f"_{unit_key(unit).replace('/', '_')}") else ""  # as length_mm does
        name, unit = split_heading(text)
        return (*self._keys[fold(name)], unit) if fold(name) in self._keys else None

    def suggestion(self, heading: str) -> Message:
        return suggestion(heading, self._shown, [column.label for column in self.columns.values()])

    def knows(self, heading: Any) -> bool:
        return self.match(heading) is not None


def heading_unit_fits(unit: str, kind: Kind) -> bool:
    if isinstance(kind, Many) or not kind.unit:
        return not isinstance(kind, Many) or unit_key(unit) in ("", unit_key(kind.unit))
    by_module = {"mm": ("p", "間", "尺", "寸"), "m²": ("帖", "畳")}.get(kind.unit, ())
    return not unit or not isinstance(kind, Number) or unit_key(unit) in by_module or bool(conversion(unit, kind.unit))


def read_rows(
    grid: Grid, known: Headings, log: Log, max_rows: int = MAX_ROWS, *, is_catalogue: bool = False
) -> list[RawRecord]:
    """The rows below the header, without those that are struck or totals. Titles, units and memos are allowed for."""
    if not grid.rows:
        return []
    reading = Reading(grid, log)
    grid = reading.grid
    top = max(islice(grid.rows, HEADER_ROWS), key=lambda row: sum(map(known.knows, grid.rows[row].values())))
    header = grid.rows[top]
    if not any(map(known.knows, header.values())):
        log.refuse(grid.where(), "input.no_header", names=[column.label for column in known.columns.values()][:8])
        return []
    table = _Table(reading, top, known, log)
    body = {row: cells for row, cells in grid.rows.items() if row > top and not _is_aside(cells, header)}
    body.pop(table.unit_row or 0, None)
    if len(body) > max_rows:
        log.refuse(grid.where(), "input.too_many_rows", limit=max_rows)
        return []
    totals = Totals(grid, table.columns, table.memos, is_catalogue)
    body = {row: cells for row, cells in body.items() if table.counts(row, totals)}
    log.problems += rows_above_header(grid, top, {at: kind for at, (_, kind) in table.columns.items()})
    log.problems += cells_beside_header(grid, top, body, table.memos)
    cells = {key: (None, at, narrow(header[at])) for at, (key, _, _) in reversed(table.matched.items())}
    records = []
    for row, values in body.items():
        record = table.read(row)
        if not record:
            continue
        memo = [reading.stored.rows[row][at] for at in table.memos if not isinstance(values.get(at), Unreadable | None)]
        if memo and "memo" in known.columns:
            record["memo"] = " / ".join(TEXT.parse(str(text)[:2000], {}) for text in memo) if memo[1:] else memo[0]
        records.append(RawRecord(record, Place(grid.where(row), grid, cells)))
    if records and all(grid.mark(top, at).is_struck for at in header):
        log.warn(grid.where(top, min(header)), "rows_kept", rows=[top])
    reading.close()
    if hidden := [record.place.base.line for record in records if record.place.base.line in grid.hidden_rows]:
        log.note(grid.where(), "hidden_rows", count=len(hidden), rows=hidden[:10])
    used = {index for values in body.values() for index in values} & set(table.matched) & grid.hidden_columns
    if used:
        log.note(grid.where(), "hidden_columns", names=[header[index] for index in sorted(used)])
    return records


def _is_aside(values: Mapping[int, Any], header: Mapping[int, Any]) -> bool:
    """The header again, a footnote, or a line of dashes."""
    typed = [raw for raw in values.values() if getattr(raw, "key", "") != "input.merged_across"]
    is_footnote = len(typed) == 1 and str(typed[0]).lstrip().startswith("※")
    is_line = all(type(raw) is str and not raw.strip("-−－―—ー= ") for raw in typed)
    return is_footnote or (is_line and bool(typed)) or all(header.get(index) == raw for index, raw in values.items())


class _Table:
    """A header's columns, and the reading of one row under it."""

    def __init__(self, reading: Reading, top: int, known: Headings, log: Log) -> None:
        self.reading, self.grid, self.log = reading, reading.grid, log
        self.matched: dict[int, tuple[str, int | None, str]] = {}
        self.memos: list[int] = []
        self._unit_columns: set[int] = set()
        is_all_struck = all(self.grid.mark(top, at).is_struck for at in self.grid.rows[top])
        for at, heading in self.grid.rows[top].items():
            if self.grid.mark(top, at).is_struck and not is_all_struck and self.grid.where(top) not in log.kept:
                log.warn(self.grid.where(top, at), "struck_column", name=shown(heading))
                log.changed.append(self.grid.where(top, at))
            else:
                self._match(self.grid.where(top, at), at, heading if is_all_struck else reading.text(top, at), known)
        self.columns = {at: (key, known.columns[key].kind) for at, (key, _, _) in self.matched.items()}
        self._name_at = next((at for at, (key, _) in self.columns.items() if key in ("id", "name")), None)
        kinds = {at: kind for at, (_, kind) in self.columns.items()}
        self._units, self.unit_row = units_of_columns(self.grid, top, kinds)
        for where, unit, columns in () if log.is_literal else captions(self.grid, top, kinds):
            stated = {at: self._units.get(at) or self.matched[at][2] for at in columns}
            if any(unit_key(given or kinds[at].unit) != unit_key(unit) for at, given in stated.items()):
                log.warn(where, "unit_in_caption", unit=unit)
                self._units |= {at: unit for at, given in stated.items() if not given}

    def _match(self, where: Location, at: int, heading: Any, known: Headings) -> None:
        if isinstance(heading, Unreadable):
            if heading.key != "input.merged_across":
                self.log.refuse(where, heading.key, value=heading.value)
            return
        match = known.match(heading)
        if (match and match[0] == "memo") or (not match and _MEMO.fullmatch(fold(str(heading)))):
            self.memos.append(at)
        elif match is None and is_unit_heading(heading) and self._is_quantity(at - 1, known):
            self._unit_columns.add(at)
        elif match is None:
            if not _SKIPPED.fullmatch(fold(str(heading))):
                hint = known.suggestion(str(heading))
                self.log.refuse(where, "input.unknown_heading", name=str(heading)[:60], hint=hint)
        elif any(
            key == match[0] and (part == match[1] or None in (part, match[1])) for key, part, _ in self.matched.values()
        ):
            self.log.refuse(where, "input.duplicate_heading", name=heading)
        elif not heading_unit_fits(match[2], known.columns[match[0]].kind):
            self.log.refuse(where, "input.heading_unit", name=heading, unit=known.columns[match[0]].kind.unit)
        else:
            self.matched[at] = match

    def _is_quantity(self, at: int, known: Headings) -> bool:
        return at in self.matched and known.columns[self.matched[at][0]].kind.takes_unit("%")

    def counts(self, row: int, totals: Totals) -> bool:
        cells = self.grid.rows[row]
        name = cells.get(-1 if self._name_at is None else self._name_at)
        if is_struck_row(self.grid, row, self.matched, self._name_at):
            first = next(at for at in cells if self.grid.mark(row, at).is_struck)
            return not self.reading.leaves_out(row, first, "struck_rows", name)
        if (sign := totals.find(row)) is None or not any(at in cells for at in self.matched):
            return True
        if not sign[1]:
            self.log.warn(self.grid.where(row, sign[0]), "maybe_total")
        return not (sign[1] and self.reading.leaves_out(row, sign[0], "total_rows", name))

    def read(self, row: int) -> dict[str, Any]:
        record: dict[str, Any] = {}
        cells, marks = self.grid.rows[row], self.grid.marks.get(row, ())
        for at, raw in cells.items():
            if at not in self.matched or (at in marks and self.reading.text(row, at) is None):
                continue
            (key, part, unit), kind = self.matched[at], self.columns[at][1]
            if (row, at) in self.grid.merged and kind.is_amount:
                raw = Unreadable("input.merged_amount", str(raw))
            beside = self._units.get(at, "")
            if at + 1 in self._unit_columns and at + 1 in cells and (own := unit_in(cells[at + 1])) != "":
                raw = with_unit(raw, own or shown(cells[at + 1]), kind)
            if beside or at in marks:
                raw = self.reading.value(row, at, raw, kind, unit, beside)
            elif unit:
                raw = with_unit(raw, unit, kind)
            if part is None:
                record[key] = raw
            else:
                record.setdefault(key, [None, None])[part] = raw
        return record

"""From a grid to rows of raw values by key: finding the header, and matching its headings to columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from genkai.common.errors import CellError, Location, Problem, problem
from genkai.common.files.decode import MAX_ROWS
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.grid import Grid
from genkai.common.files.kinds import TEXT, Kind, Number, Unreadable
from genkai.common.files.lists import Many, Point
from genkai.common.files.numbers import conversion, split_number, unit_key
from genkai.common.files.schema import Column
from genkai.common.files.spelling import fold, narrow, suggestion
from genkai.common.files.strays import cells_beside_header, rows_above_header
from genkai.common.findings import Finding
from genkai.common.text import LANGS, Lang, Message

_MEMO = re.compile(r"(.*備考|.*めも|摘要|注記|注|こめんと|所見|memo|notes?|comments?|remarks?)欄?\d*")
_SKIPPED = re.compile(r"#.*|no\.?|番号|連番|通し番号|unnamed:\d+")
_WITH_UNIT = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)


@dataclass
class Log:
    """What reading has found so far."""

    problems: list[Problem] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)

    def refuse(self, where: Location, key: str, /, **values: Any) -> None:
        self.problems.append(problem(where, key, **values))

    def note(self, where: Location, code: str, /, **values: Any) -> None:
        self.notes.append(Finding(code, "note", {"where": where, **values}, topic="input"))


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
            return (*self._keys[fold(text)], "")
        match = _WITH_UNIT.fullmatch(text)
        if match and fold(match[1]) in self._keys:
            return (*self._keys[fold(match[1])], match[2].strip())
        return None

    def suggestion(self, heading: str) -> Message:
        return suggestion(heading, self._shown, [column.label for column in self.columns.values()])

    def knows(self, heading: Any) -> bool:
        return self.match(heading) is not None


def with_unit(raw: Any, unit: str, kind: Kind) -> Any:
    """A bare number under a heading such as 壁長 (m) is in that unit, whatever ours is."""
    if not unit or unit_key(unit) == unit_key(kind.unit):
        return raw
    if unit == "%" and isinstance(kind, Number) and isinstance(raw, float) and 0 < raw < 1:
        return Unreadable("input.percent_twice", str(raw))  # a cell that shows 80% holds 0.8
    try:
        number, typed = split_number(raw)
    except CellError:
        return raw
    return raw if typed else f"{number} {unit}"


def heading_unit_fits(unit: str, kind: Kind) -> bool:
    if isinstance(kind, Many) or not kind.unit:
        return not isinstance(kind, Many) or unit_key(unit) in ("", unit_key(kind.unit))
    return not unit or not isinstance(kind, Number) or unit_key(unit) == "p" or conversion(unit, kind.unit) is not None


def read_rows(grid: Grid, known: Headings, log: Log, max_rows: int = MAX_ROWS) -> list[RawRecord]:
    """The rows below the header. Title rows above it, empty rows and memo columns are allowed for."""
    if not grid.rows:
        return []
    top = max(islice(grid.rows, HEADER_ROWS), key=lambda row: sum(map(known.knows, grid.rows[row].values())))
    header = grid.rows[top]
    if not any(map(known.knows, header.values())):
        log.refuse(grid.where(), "input.no_header", names=[column.label for column in known.columns.values()][:8])
        return []
    matched, memos = _match_header(grid, top, known, log)
    cells = {key: (None, index, narrow(header[index])) for index, (key, _, _) in reversed(matched.items())}
    body = {row: values for row, values in grid.rows.items() if row > top and not _is_aside(values, header)}
    if len(body) > max_rows:
        log.refuse(grid.where(), "input.too_many_rows", limit=max_rows)
        return []
    log.problems += rows_above_header(grid, top, {at: known.columns[key].kind for at, (key, _, _) in matched.items()})
    log.problems += cells_beside_header(grid, top, body, memos)
    records = []
    for row, values in body.items():
        record = _read_row(grid, row, matched, known.columns)
        if not record:
            continue
        memo = [values[index] for index in memos if index in values and not isinstance(values[index], Unreadable)]
        if memo and "memo" in known.columns:
            record["memo"] = " / ".join(TEXT.parse(str(text)[:2000], {}) for text in memo) if memo[1:] else memo[0]
        records.append(RawRecord(record, Place(grid.where(row), grid, cells)))
    if hidden := [record.place.base.line for record in records if record.place.base.line in grid.hidden_rows]:
        log.note(grid.where(), "hidden_rows", count=len(hidden), rows=hidden[:10])
    used = {index for values in body.values() for index in values} & set(matched) & grid.hidden_columns
    if used:
        log.note(grid.where(), "hidden_columns", names=[header[index] for index in sorted(used)])
    return records


def _is_aside(values: Mapping[int, Any], header: Mapping[int, Any]) -> bool:
    """The header again, or a footnote."""
    typed = [raw for raw in values.values() if getattr(raw, "key", "") != "input.merged_across"]
    is_footnote = len(typed) == 1 and str(typed[0]).lstrip().startswith("※")
    return is_footnote or all(header.get(index) == raw for index, raw in values.items())


def _match_header(
    grid: Grid, top: int, known: Headings, log: Log
) -> tuple[dict[int, tuple[str, int | None, str]], list[int]]:
    matched: dict[int, tuple[str, int | None, str]] = {}
    memos = []
    for index, heading in grid.rows[top].items():
        where = grid.where(top, index)
        if isinstance(heading, Unreadable):
            if heading.key != "input.merged_across":
                log.refuse(where, heading.key, value=heading.value)
            continue
        match = known.match(heading)
        if (match and match[0] == "memo") or (not match and _MEMO.fullmatch(fold(str(heading)))):
            memos.append(index)
        elif match is None:
            if not _SKIPPED.fullmatch(fold(str(heading))):
                hint = known.suggestion(str(heading))
                log.refuse(where, "input.unknown_heading", name=str(heading)[:60], hint=hint)
        elif any(
            key == match[0] and (part == match[1] or None in (part, match[1])) for key, part, _ in matched.values()
        ):
            log.refuse(where, "input.duplicate_heading", name=heading)
        elif not heading_unit_fits(match[2], known.columns[match[0]].kind):
            log.refuse(where, "input.heading_unit", name=heading, unit=known.columns[match[0]].kind.unit)
        else:
            matched[index] = match
    return matched, memos


def _read_row(
    grid: Grid, row: int, matched: dict[int, tuple[str, int | None, str]], columns: Mapping[str, Column]
) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for index, raw in grid.rows[row].items():
        if index not in matched:
            continue
        key, part, unit = matched[index]
        kind = columns[key].kind
        if (row, index) in grid.merged and kind.is_amount:
            raw = Unreadable("input.merged_amount", str(raw))
        if unit and (kind.unit or not kind.is_text or unit in ("寸", "度", "°", "%")):
            raw = with_unit(raw, unit, kind)
        if part is None:
            record[key] = raw
        else:
            record.setdefault(key, [None, None])[part] = raw
    return record

"""Where a record's numbers start, and which of its columns are the load and the drift."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from genkai.common.errors import CellError, Location, refusal
from genkai.common.files.numbers import split_number
from genkai.common.files.spelling import fold, narrow, spellings, suggestion
from genkai.common.files.totals import is_summary
from genkai.companions.specimen.channels import Channel, read_channels
from genkai.companions.specimen.listing import Listing, Row
from genkai.companions.specimen.screening import FEWEST_POINTS
from genkai.companions.specimen.settings import Settings, known_unit, option

_NO_READING = re.compile(
    r"最[大小]|平均|初期|いにしゃる|[校較]正|係数|補正|おふせっと|ぜろ|零点|れんじ|容量|感度|定格|ぴーく|極[大小]"
    r"|^(init|calib|coef|factor|offset|zero|range|gain|scale|peak|ave|std|max|min|sd$|cal\.?$)"
)
_PROSE = re.compile(r"。|^(?:\S+ +){4}(?=\S).*[^)\]\s]\s*$")
"""A Japanese sentence, or five words that do not end in a unit's bracket."""
_LONGEST_PREAMBLE_RUN = 4
"""More rows of numbers than this above a row of words are data, not the logger's settings."""


@dataclass(frozen=True)
class Layout:
    first_row: int
    width: int
    load: Channel
    drift: Channel
    is_guess: bool
    """There were more columns to choose from, and nothing to choose by."""
    skipped: tuple[Row, ...]
    """Rows above the data that hold a number in one of the two columns."""
    counters: frozenset[int]
    """The columns before the two that number or time every reading."""
    specimen: str = ""
    """Its name, where several stand side by side."""


def is_number(cell: Any) -> bool:
    try:
        unit = split_number(cell)[1]
    except CellError as error:
        return error.message.key == "input.separator"  # 0,005 is data, to be refused where it stands
    return not unit or known_unit(unit) is not None or re.fullmatch(r"/\d+", unit) is not None


@lru_cache(maxsize=256)
def is_no_reading(label: str) -> bool:
    """Whether it labels a maximum, an initial value, a calibration factor or the like."""
    return len(label) < 40 and (is_summary(label) or _NO_READING.search(fold(label).lstrip("([【")) is not None)


def label_at(cells: Sequence[Any]) -> int | None:
    """Where a word stands before a row's first number."""
    for index, cell in enumerate(cells):
        if not isinstance(cell, str) or cell.lstrip(" +-.")[:1].isdigit():
            return None
        if cell.strip():
            return index
    return None


def find_layouts(listing: Listing, settings: Settings) -> list[Layout]:
    """One for each specimen."""
    head = listing.head
    patterns = [frozenset(index for index, cell in enumerate(cells) if is_number(cell)) for _, cells in head]
    counted = Counter(pattern for pattern in patterns if len(pattern) > 1)
    if not counted:
        raise refusal(listing.where(), "specimen.no_numbers")
    usual = counted.most_common(1)[0][0]
    data = [index for index, pattern in enumerate(patterns) if len(pattern & usual) > max(1, len(usual) // 2)]
    # Of specimens side by side, one may end long before the others.
    numeric = max(
        (it for it, count in counted.items() if it == usual or (it > usual and count >= FEWEST_POINTS)), key=len
    )
    last = head[data[len(data) // 2]][1]
    counters = frozenset(at for at, cell in enumerate(last) if at in usual or re.match(r"\s*\d", str(cell)))
    start = _first_reading(head, patterns, data, numeric, counters)
    width = Counter(len(head[index][1]) for index in data if numeric == usual or patterns[index] == numeric)
    columns = width.most_common(1)[0][0]
    before = _without_remarks([cells for _, cells in head[:start]], numeric)
    above = [
        cells for cells in before if _is_words(cells, numeric) and (not listing.is_spaced or len(cells) == columns)
    ]
    channels = read_channels(above, before, max([columns, *map(len, above[-3:])]))
    channels = [_with_format(listing, head[start:], channel) for channel in channels]
    filled = [channel for channel in channels if channel.index in numeric]
    is_free = settings.load_column is None and settings.drift_column is None
    pairs = _side_by_side(listing, settings, filled, before) if is_free else []
    layouts = []
    for load, drift, is_guess, name in pairs or [(*_choose(listing, settings, channels, filled), "")]:
        skipped = [row for row, it in zip(head[:start], patterns, strict=False) if {load.index, drift.index} & it]
        own = frozenset(at for at in counters if at < min(load.index, drift.index))
        layouts.append(Layout(head[start][0], columns, load, drift, is_guess, tuple(skipped), own, name))
    return layouts


def cell_at(row: Row, index: int) -> Any:
    return row[1][index] if index < len(row[1]) else ""


def _first_reading(
    head: list[Row], patterns: list[frozenset[int]], data: list[int], numeric: frozenset[int], counters: frozenset[int]
) -> int:
    def is_labelled(index: int) -> bool:
        """A word that repeats names a stage of the test."""
        cells = head[index][1]
        at = label_at(cells)
        neighbours = (*head[index - 1 : index], *head[index + 1 : index + 2])
        if at is None or any(cell_at(row, at) == cells[at] for row in neighbours):
            return False
        return is_no_reading(cells[at]) or (len(counters) > 2 and at == min(counters))

    data = [index for index in data if not is_labelled(index)] or data
    start = data[0]
    for before, after in pairwise(data[: _LONGEST_PREAMBLE_RUN + 1]):
        if any(_is_words(head[index][1], numeric) for index in range(before + 1, after)):
            start = after
    # Straight below the headings, a row with a mistyped number is data too.
    is_mistyped = start > 1 and patterns[start - 1] & numeric and not is_labelled(start - 1)
    return start - 1 if is_mistyped and _is_words(head[start - 2][1], numeric) else start


def _without_remarks(rows: list[Sequence[Any]], numeric: frozenset[int]) -> list[Sequence[Any]]:
    """A line that starts with # may be the headings, but not if it is prose, or among prose above other headings."""
    marked = [at for at, cells in enumerate(rows) if str(cells[0]).lstrip().startswith("#")]
    prose = [at for at in marked if any(_PROSE.search(str(cell).lstrip("# ")) for cell in rows[at])]
    headings = [at for at, cells in enumerate(rows) if at not in marked and _is_words(cells, numeric)]
    named = [at for at in headings if not any(map(_is_unit, rows[at]))]
    remarks = {*prose, *(at for at in marked if prose and named and at < named[-1])}
    return [cells for at, cells in enumerate(rows) if at not in remarks]


def _is_unit(cell: Any) -> bool:
    return isinstance(cell, str) and bool(known_unit(narrow(cell).strip("()[]【】〔〕<> ")))


def _is_words(cells: Sequence[Any], numeric: frozenset[int]) -> bool:
    """Whether it could be a row of headings or units."""
    filled = [cells[index] for index in numeric if index < len(cells) and cells[index] != ""]
    filled = [cell for cell in filled if getattr(cell, "key", "") != "input.merged_across"]
    words = [cell for cell in filled if isinstance(cell, str) and not is_number(cell)]
    return len(words) == len(filled) and (len(words) > 1 or any(map(_is_unit, words)))


def _with_format(listing: Listing, readings: list[Row], channel: Channel) -> Channel:
    """With the unit that its number format shows, which outranks the heading's."""
    shown = ((number, listing.shown_unit(number, channel.index)) for number, _ in reversed(readings))
    row, unit = next((item for item in shown if known_unit(item[1])), (0, ""))
    return replace(channel, unit=unit, formatted=(row, channel.unit)) if unit else channel


def _drift_roles(settings: Settings) -> tuple[str, str]:
    wants_length = settings.height_mm is not None or settings.kind == "withdrawal"
    return ("displacement", "angle") if wants_length else ("angle", "displacement")


def _side_by_side(
    listing: Listing, settings: Settings, filled: list[Channel], before: list[Sequence[Any]]
) -> list[tuple[Channel, Channel, bool, str]]:
    """Loads that are each named as a specimen, over one drift or each beside its own. Two load cells are not that."""
    drifts = next(filter(None, ([it for it in filled if it.measures == role] for role in _drift_roles(settings))), [])
    loads = [it for it in filled if it.measures == "load" or (it.measures is None and it.specimen)]
    if len(loads) < 2 or len(drifts) not in (1, len(loads)):
        return []
    pairs = list(zip(loads, drifts * len(loads), strict=False))
    names = [load.specimen or (drift.specimen if drifts[1:] else None) for load, drift in pairs]
    if drifts[1:]:
        spans = [sorted((load.index, drift.index)) for load, drift in pairs]
        if any(left[1] > right[0] for left, right in pairwise(spans)):
            is_matched = all(load.specimen and load.specimen == drift.specimen for load, drift in pairs)
            names = names if is_matched else []
        elif not all(names) and len({(load.name, drift.name) for load, drift in pairs}) == 1:
            names = _titles(before, [0, *(span[1] + 1 for span in spans)])
    if not names or not all(names) or len(set(names)) < len(names):
        return []
    return [(load, drift, False, str(name)) for (load, drift), name in zip(pairs, names, strict=True)]


def _titles(before: list[Sequence[Any]], edges: list[int]) -> list[str | None]:
    """The nearest row with one word of its own over each block of columns."""
    for cells in reversed(before):
        blocks = [
            [narrow(cell) for cell in cells[left:right] if isinstance(cell, str) and cell.strip()]
            for left, right in pairwise(edges)
        ]
        if all(len(set(words)) == 1 for words in blocks) and len({words[0] for words in blocks}) == len(blocks):
            return [words[0][:60] for words in blocks]
    return []


def _choose(
    listing: Listing, settings: Settings, channels: list[Channel], filled: list[Channel]
) -> tuple[Channel, Channel, bool]:
    """As the options say; else as the names say; else as the units say; else load, then drift."""
    chosen: dict[str, Channel] = {}
    wanted = (("load_column", ("load",)), ("drift_column", _drift_roles(settings)))
    places = {name: Location(listing.grid.file, listing.grid.sheet, key=option(name).key) for name, _ in wanted}
    for name, roles in wanted:
        if (given := getattr(settings, name)) is not None:
            chosen[name] = _named(given, channels, places[name])
        elif fitting := next(filter(None, ([item for item in filled if item.role == role] for role in roles)), None):
            if fitting[1:]:
                raise refusal(places[name], "specimen.several_columns", columns=[item.label for item in fitting])
            chosen[name] = fitting[0]
    is_guess = False
    for name, roles in (item for item in wanted if item[0] not in chosen):
        free = [item for item in filled if item not in chosen.values()]
        if fitting := [item for role in roles for item in free if item.measures == role]:
            if fitting[1:] and name == "load_column":
                raise refusal(places[name], "specimen.several_columns", columns=[item.label for item in fitting])
            chosen[name], is_guess = fitting[0], is_guess or len(fitting) > 1
    free = [item for item in filled if item not in chosen.values() and item.role != "other"]
    if len(chosen) + len(free) < 2 or len(set(chosen.values())) < len(chosen):
        raise refusal(listing.where(), "specimen.two_columns", columns=[item.label for item in filled])
    is_guess = is_guess or len(chosen) < 2 < len(chosen) + len(free)
    return chosen.get("load_column") or free.pop(0), chosen.get("drift_column") or free.pop(0), is_guess


def _named(given: str, channels: list[Channel], where: Location) -> Channel:
    matches = [item for item in channels if fold(given) in map(fold, (item.name, *item.headings))]
    if matches[1:]:
        raise refusal(where, "specimen.several_columns", columns=[item.label for item in matches])
    if matches:
        return matches[0]
    if re.fullmatch("[0-9]{1,3}", given) and 1 <= int(given) <= len(channels):
        return channels[int(given) - 1]
    names = spellings(*(item.name for item in channels if item.name), *(str(item.index + 1) for item in channels))
    raise refusal(where, "specimen.no_column", name=given[:60], hint=suggestion(given, names))

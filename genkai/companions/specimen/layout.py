"""Where a record's numbers start, and which of its columns are the load and the drift."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from genkai.common.errors import CellError, Location, refusal
from genkai.common.files.numbers import split_number
from genkai.common.files.spelling import fold, narrow, spellings, suggestion
from genkai.common.text import Message
from genkai.companions.specimen.listing import Listing, Row
from genkai.companions.specimen.settings import Settings, known_unit, option

_LOAD = re.compile(r"load|force|shear(?!drift|def|angle|strain)|moment|荷重|せん断力|水平力|もーめんと|^[pqm]$")
_ANGLE = re.compile(r"drift|gamma|theta|angle|rotation|変形角|変位角|回転角|^[rγθ]$")
_DISPLACEMENT = re.compile(r"disp|deflection|deformation|slip|変位|変形|^[δd]$")
_NO_MEASURE = re.compile(r"^(no\.?|番号|step|index|unnamed.*)$|すてっぷ|time|date|時刻|時間|日時")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", re.DOTALL)
_SUFFIXED = re.compile(r"(.+?)[_\s/]+([^_\s/]+)", re.DOTALL)
_LONGEST_PREAMBLE_RUN = 4
"""More rows of numbers than this above a row of words are data, not the logger's settings."""


@dataclass(frozen=True)
class Channel:
    """One column. ``unit`` is as its heading has it, known to us or not."""

    index: int
    headings: tuple[str, ...] = ()
    name: str = ""
    unit: str = ""

    @property
    def label(self) -> Message:
        values = {"number": self.index + 1, "heading": " ".join(self.headings)[:60]}
        return Message("specimen.column_named" if self.headings else "specimen.column_numbered", values)

    @property
    def role(self) -> str | None:
        patterns = {"other": _NO_MEASURE, "angle": _ANGLE, "displacement": _DISPLACEMENT, "load": _LOAD}
        return next((role for role, pattern in patterns.items() if pattern.search(fold(self.name))), None)


@dataclass(frozen=True)
class Layout:
    first_row: int
    width: int
    load: Channel
    drift: Channel
    is_guess: bool
    """There were more columns to choose from, and nothing to choose by."""
    skipped: tuple[int, ...]
    """Rows above the data that hold a number in one of the two columns."""


def is_number(cell: Any) -> bool:
    try:
        unit = split_number(cell)[1]
    except CellError as error:
        return error.message.key == "input.separator"  # 0,005 is data, to be refused where it stands
    return not unit or known_unit(unit) is not None or re.fullmatch(r"/\d+", unit) is not None


def find_layout(listing: Listing, settings: Settings) -> Layout:
    head = listing.head
    patterns = [frozenset(index for index, cell in enumerate(cells) if is_number(cell)) for _, cells in head]
    common = Counter(pattern for pattern in patterns if len(pattern) > 1).most_common(1)
    if not common:
        raise refusal(listing.where(), "specimen.no_numbers")
    numeric = common[0][0]
    data = [index for index, pattern in enumerate(patterns) if len(pattern & numeric) > max(1, len(numeric) // 2)]
    start = data[0]
    for before, after in pairwise(data[: _LONGEST_PREAMBLE_RUN + 1]):
        if any(_is_words(head[index][1], numeric) for index in range(before + 1, after)):
            start = after
    # Straight below the headings, a row with a mistyped number is data too.
    if start > 1 and patterns[start - 1] & numeric and _is_words(head[start - 2][1], numeric):
        start -= 1
    width = Counter(len(head[index][1]) for index in data).most_common(1)[0][0]
    above = [cells for _, cells in head[:start] if _is_words(cells, numeric)][-3:]
    above = [cells for cells in above if not listing.is_spaced or len(cells) == width]
    channels = [_channel(index, above) for index in range(max([width, *map(len, above)]))]
    load, drift, is_guess = _choose(listing, settings, channels, sorted(numeric))
    skipped = [
        row for (row, _), pattern in zip(head[:start], patterns, strict=False) if {load.index, drift.index} & pattern
    ]
    return Layout(head[start][0], width, load, drift, is_guess, tuple(skipped))


def cell_at(row: Row, index: int) -> Any:
    return row[1][index] if index < len(row[1]) else ""


def _is_words(cells: Sequence[Any], numeric: frozenset[int]) -> bool:
    """Whether it could be a row of headings or units."""
    filled = [cells[index] for index in numeric if index < len(cells) and cells[index] != ""]
    words = [cell for cell in filled if isinstance(cell, str) and not is_number(cell)]
    return len(words) == len(filled) and (len(words) > 1 or any(known_unit(word.strip("()[] ")) for word in words))


def _channel(index: int, above: list[Sequence[Any]]) -> Channel:
    texts = (
        narrow(cells[index]).lstrip("# ") for cells in above if index < len(cells) and isinstance(cells[index], str)
    )
    headings = tuple(text[:200] for text in texts if text)
    name = unit = ""
    for text in headings:
        bracketed, suffixed = _BRACKETED.fullmatch(text), _SUFFIXED.fullmatch(text)
        if bracketed:
            name, unit = bracketed[1] or name, bracketed[2].strip()
        elif known_unit(text) and (name or text not in ("M", "N")):
            unit = text
        elif suffixed and known_unit(suffixed[2]):
            name, unit = suffixed[1], suffixed[2]
        else:
            name = text
    return Channel(index, headings, name, unit)


def _choose(
    listing: Listing, settings: Settings, channels: list[Channel], numeric: list[int]
) -> tuple[Channel, Channel, bool]:
    """As the options say; else as the headings say; else load, then drift."""
    filled = [channel for channel in channels if channel.index in numeric]
    wants_length = settings.height_mm is not None or settings.kind == "withdrawal"
    drift_roles = ("displacement", "angle") if wants_length else ("angle", "displacement")
    chosen: dict[str, Channel] = {}
    for name, roles in (("load_column", ("load",)), ("drift_column", drift_roles)):
        where = Location(listing.grid.file, listing.grid.sheet, key=option(name).key)
        if (given := getattr(settings, name)) is not None:
            chosen[name] = _named(given, channels, where)
        elif fitting := next(filter(None, ([item for item in filled if item.role == role] for role in roles)), None):
            if fitting[1:]:
                raise refusal(where, "specimen.several_columns", columns=[item.label for item in fitting])
            chosen[name] = fitting[0]
    free = [item for item in filled if item not in chosen.values() and item.role != "other"]
    if len(chosen) + len(free) < 2 or len(set(chosen.values())) < len(chosen):
        raise refusal(listing.where(), "specimen.two_columns", columns=[item.label for item in filled[:20]])
    is_guess = len(chosen) < 2 < len(chosen) + len(free)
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

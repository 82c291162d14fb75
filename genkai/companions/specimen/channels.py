"""What a record's headings say of each column: its name, its unit, and what it measures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from genkai.common.files.numbers import is_unit, split_heading
from genkai.common.files.spelling import fold, narrow
from genkai.common.text import Message
from genkai.companions.specimen.settings import ANGLE_UNITS, LENGTH_UNITS, known_unit

_ROLES = {
    "other": re.compile(
        r"^(no\.?|番号|step|index|unnamed.*|t|count|cycles?|scan|samples?|ch(名称?|番号|no\.?)?|単位|units?)$"
        r"|すてっぷ|time|date|elapsed|時刻|時間|日時|日付|経過|回数|さいくる|(でーた|測定|計測)(番号|no)"
    ),
    "angle": re.compile(r"drift|gamma|theta|angle|rotation|変形角|変位角|回転角|^[rγθ]$"),
    "displacement": re.compile(r"disp|deflection|deformation|slip|変位|変形|^[δd]$"),
    "load": re.compile(r"load|force|shear(?!drift|def|angle|strain)|moment|荷重|せん断力|水平力|もーめんと|^[pqm]$"),
}
_SECOND_BEST = {
    "displacement": re.compile("stroke|extension|すとろーく|伸び|たわみ|すべり"),
    "load": re.compile("試験力|引[抜張][きり]?力|ろーどせる"),
}
"""A machine's stroke holds its own give, so a gauge's displacement comes first."""
_OTHER_UNIT = re.compile(r"[mμu]?s(ec)?\.?|秒|min|分|h|hz|[μu](ε|st?|e)|℃|°c|m?v|回")
_SYMBOLS = ("M", "N", "t", "T")  # alone, they are names and not units
_CHANNEL = re.compile(r"ch\.?\d+")
_SPECIMEN = re.compile(r"(?:no\.?|#|試験体|供試体|specimen)(?:no\.?)?[a-z]{0,3}\d*[a-z]?|[a-z]?\d体目")


@dataclass(frozen=True)
class Channel:
    """One column. ``unit`` is as its heading has it, known to us or not."""

    index: int
    headings: tuple[str, ...] = ()
    name: str = ""
    unit: str = ""
    formatted: tuple[int, str] | None = None
    """If the unit is that of a number format: a row that shows it, and the heading's unit."""

    @property
    def label(self) -> Message:
        values = {"number": self.index + 1, "heading": " ".join(self.headings)[:60]}
        return Message("specimen.column_named" if self.headings else "specimen.column_numbered", values)

    @property
    def role(self) -> str | None:
        return _role(self.name) or ("other" if _OTHER_UNIT.fullmatch(fold(self.unit)) else None)

    @property
    def measures(self) -> str | None:
        """Its role, or else what a lesser name or its unit tells."""
        if (role := self.role or _any_role(self.name)) or not (unit := known_unit(self.unit)):
            return role
        return "angle" if unit in ANGLE_UNITS else "displacement" if unit in LENGTH_UNITS else "load"

    @property
    def specimen(self) -> str | None:
        """The specimen that its headings name, as No.2 or 試験体B."""
        words = (word for text in self.headings for word in (split_heading(text)[0], *re.split(r"[\s_()\[\]]+", text)))
        return next((word for word in words if _SPECIMEN.fullmatch(fold(word)) and not _role(word)), None)


def read_channels(above: Sequence[Sequence[Any]], preamble: Sequence[Sequence[Any]], width: int) -> list[Channel]:
    """From the rows of headings ``above`` the numbers. The ``preamble`` may say what CH1 is."""
    rows = [[narrow(cell).lstrip("# ")[:200] if isinstance(cell, str) else "" for cell in cells] for cells in above]
    # A logger's row of names may stand far up, over the serial numbers and ranges of its gauges.
    names = next((row for row in reversed(rows) if _names_both(row)), None)
    rows = [row for at, row in enumerate(rows) if at >= len(rows) - 3 or row is names or _is_units(row)]
    channels = [_channel(index, rows) for index in range(width)]
    if names:
        named = [_channel(index, [names]) for index in range(width)]
        channels = [
            replace(old, name=new.name) if _any_role(new.name) else old
            for old, new in zip(channels, named, strict=True)
        ]
    return [_described(channel, preamble) for channel in channels]


def _role(name: str) -> str | None:
    return next((role for role, pattern in _ROLES.items() if pattern.search(fold(name))), None)


def _any_role(name: str) -> str | None:
    return _role(name) or next((role for role, pattern in _SECOND_BEST.items() if pattern.search(fold(name))), None)


def _names_both(row: Sequence[str]) -> bool:
    roles = {_any_role(split_heading(text, known_unit)[0]) for text in row}
    return "load" in roles and bool(roles & {"angle", "displacement"})


def _is_units(row: Sequence[str]) -> bool:
    return any(known_unit(text) and text not in _SYMBOLS for text in row)


def _channel(index: int, rows: Sequence[Sequence[str]]) -> Channel:
    filled = [row for row in rows if index < len(row) and row[index]]
    name = unit = ""
    for row in filled:
        text = row[index]
        is_other = (name or _is_units(row)) and _OTHER_UNIT.fullmatch(fold(text))
        if (
            (known_unit(text) and (name or text not in _SYMBOLS))
            or is_other
            or (name and _is_units(row) and is_unit(text))
        ):
            unit = text
        elif text not in ("-", "−", "―"):
            given, stated = split_heading(text, known_unit)
            if _SPECIMEN.fullmatch(fold(stated)):  # 荷重 (No.1)
                given, stated = split_heading(given, known_unit)
            elif not stated and (inner := re.fullmatch(r"(.*[)\]】])\s*\S+", text)):  # 荷重 (kN) No.1
                stated = known_unit(split_heading(inner[1])[1]) or ""
            name, unit = given or name, stated or unit
    return Channel(index, tuple(row[index] for row in filled), name, unit)


def _described(channel: Channel, preamble: Sequence[Sequence[Any]]) -> Channel:
    """With the name and unit from a line such as CH1, 荷重, kN."""
    if channel.role or not _CHANNEL.fullmatch(key := fold(channel.name)):
        return channel
    naming = [cells for cells in preamble if key in (fold(str(cell)) for cell in cells)]
    for cells in naming[:-1]:  # the last is the row of headings itself
        if fold(str(cells[0])) == key:
            texts = [narrow(cell) for cell in cells[1:] if isinstance(cell, str)]
            unit = channel.unit or next(filter(known_unit, reversed(texts)), "")
            name = next((text for text in texts if not known_unit(text) and _any_role(text)), channel.name)
            return replace(channel, name=name, unit=unit)
    return channel

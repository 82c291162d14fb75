"""Reinforcement as drawings write it: 2-D13, 1-D13+1-D16, D10@200, D10-200@."""

import re
from dataclasses import dataclass
from typing import Any

from genkai.common.errors import CellError
from genkai.common.files.kinds import Context, Kind
from genkai.common.files.numbers import shown
from genkai.common.files.spelling import narrow
from genkai.common.text import Message

_GROUP = re.compile(r"(?:([1-9]|1\d)本?[-X×*]?)?D-?(\d{1,2})", re.A)
_COUNT_LAST = re.compile(r"(D-?\d{1,2})(?:[X×*]([1-9]|1\d)本?|[- ]([1-9]|1\d)本)", re.A)
_PITCH = re.compile(r"(.+?)(?:[-,]?@(\d{2,3})(?:MM)?(?:ピッチ)?|[- ,](\d{2,3})(?:MM)?(?:@|ピッチ))", re.A)
_DASHES = str.maketrans("−‐‑–ー―", "------")
_LEAST_PITCH_MM = 30


@dataclass(frozen=True)
class Bars:
    count: int
    size: str

    def __str__(self) -> str:
        return f"{self.count}-{self.size}"


@dataclass(frozen=True)
class Stirrups:
    legs: Bars
    pitch_mm: int

    def __str__(self) -> str:
        return f"{self.legs}@{self.pitch_mm}"


def bars_text(bars: tuple[Bars, ...]) -> str:
    return "+".join(map(str, bars))


def _compact(raw: Any) -> str:
    # A space between digits stays, so that "1 2-D13" is not read as twelve bars.
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", narrow(str(raw))).upper().translate(_DASHES)


def _group(text: str) -> Bars | None:
    last = _COUNT_LAST.fullmatch(text)
    match = _GROUP.fullmatch(f"{last[2] or last[3]}-{last[1]}" if last else text)
    return match and Bars(int(match[1] or 1), f"D{int(match[2])}")


class _MainBars(Kind):
    def parse(self, raw: Any, context: Context) -> tuple[Bars, ...]:
        text = "+".join(map(str, raw)) if isinstance(raw, tuple | list) else raw
        groups = [_group(part) for part in re.split("[+,、;]", _compact(text))]
        if None in groups:
            raise CellError("foundation.not_bars", value=shown(raw))
        return tuple(filter(None, groups))

    def to_toml(self, value: tuple[Bars, ...]) -> str:
        return bars_text(value)

    def describe(self) -> Message:
        return Message("foundation.kind_bars")


class _Stirrups(Kind):
    def parse(self, raw: Any, context: Context) -> Stirrups:
        match = _PITCH.fullmatch(_compact(raw))
        legs = _group(match[1]) if match else None
        pitch = int(match[2] or match[3]) if match else 0
        if legs is None or pitch < _LEAST_PITCH_MM:
            raise CellError("foundation.not_stirrups", value=shown(raw), least=_LEAST_PITCH_MM)
        return Stirrups(legs, pitch)

    def to_toml(self, value: Stirrups) -> str:
        return str(value)

    def describe(self) -> Message:
        return Message("foundation.kind_stirrups")


MAIN_BARS = _MainBars()
STIRRUPS = _Stirrups()

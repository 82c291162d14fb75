"""Drift angles and roof slopes: the fractions that Excel likes to turn into dates."""

import datetime
import math
import re
from contextlib import suppress
from fractions import Fraction
from typing import Any

from genkai.common.errors import CellError
from genkai.common.files.kinds import Context, Kind
from genkai.common.files.numbers import shown, split_number, unit_key
from genkai.common.files.spelling import narrow
from genkai.common.findings import Severity
from genkai.common.text import Message
from genkai.common.units import snap_drift

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED_MONTH = re.compile(rf"(?:(\d{{1,2}})[- ])?({'|'.join(_MONTHS)})(?:[- ](\d{{1,4}}))?", re.ASCII)
_NUMERIC_DATE = re.compile(
    r"(?:(\d{4})年)?(\d{1,2})月(\d{1,2})日|(\d{4})[-/](\d{1,2})[-/](\d{1,2})(?:[ t][0:]+)?", re.ASCII
)


def _date_readings(raw: Any) -> list[tuple[int, int]] | None:
    """Every a/b that Excel could have turned into this date, or None if it is no date."""
    if isinstance(raw, datetime.date):
        year, month, day = raw.year, raw.month, raw.day
    elif not isinstance(raw, str):
        return None
    elif match := _NUMERIC_DATE.fullmatch(narrow(raw).lower()):
        year, month, day = (int(part or 0) for part in (match.groups()[:3] if match[2] else match.groups()[3:]))
    elif (match := _NAMED_MONTH.fullmatch(narrow(raw).lower())) and (match[1] or match[3]):
        year, month, day = 0, _MONTHS.index(match[2]) + 1, int(match[1] or match[3])
    else:
        return None
    readings = [(month, day), (day, month)]
    if day == 1 and 1932 <= year <= 1999:  # 1/60 is no day of January, so it becomes January 1960
        readings += [(month, year - 1900), (month, year)]
    return [reading for reading in dict.fromkeys(readings) if 0 not in reading]


def fraction(text: str, raw: Any) -> float | None:
    parts = re.split("[/⁄∕]", text)
    if len(parts) == 1:
        parts = text.split("分の")[::-1]
    if len(parts) != 2:
        return None
    (top, top_rest), (bottom, bottom_rest) = split_number(parts[0]), split_number(parts[1])
    if top_rest or bottom_rest or float(bottom) == 0:
        raise CellError("input.not_a_number", value=shown(raw))
    return float(top) / float(bottom)


class _Ratio(Kind):
    def was_date(self, raw: Any) -> bool:
        return _date_readings(raw) is not None

    def _from_date(self, raw: Any, readings: list[tuple[int, int]]) -> float:
        if len(readings) == 1:
            return readings[0][0] / readings[0][1]
        value = str(raw).removesuffix(" 00:00:00")
        if not readings:
            raise CellError("input.date_as_fraction", value=value)
        raise CellError("input.ambiguous_date", value=value, readings=[f"{a}/{b}" for a, b in readings])


class Drift(_Ratio):
    """A drift angle: 1/30, 0.0333 or 3.3%."""

    unit = "rad"

    def __init__(self, low: float = 1 / 10_000, high: float = 1 / 4, *, zero: bool = False) -> None:
        self.low, self.high, self.zero = low, high, zero

    def parse(self, raw: Any, context: Context) -> float:
        if (readings := _date_readings(raw)) is not None:
            return snap_drift(self._from_date(raw, [(a, b) for a, b in readings if self.low <= a / b <= self.high]))
        text = re.sub(r"(?i)^r\s*=\s*|\s*(rad\.?|㎭|ラジアン)$", "", narrow(raw)) if isinstance(raw, str) else raw
        value = fraction(text, raw) if isinstance(text, str) else None
        if value is None:
            number, unit = split_number(text)
            if unit not in ("", "%"):
                raise CellError("input.not_a_drift", value=shown(raw))
            value = float(number / 100 if unit else number)
        value = snap_drift(value)
        if not (self.low <= value <= self.high or (self.zero and value == 0)):
            raise CellError("input.drift_range", value=shown(raw), low=self.low, high=self.high)
        return value

    def to_toml(self, value: float) -> str | float:
        top, bottom = Fraction(value).limit_denominator(10_000).as_integer_ratio()
        return f"{top}/{bottom}" if 0 < top < 12 and top / bottom == value else value

    def describe(self) -> Message:
        return Message("input.kind_drift", {"low": self.low, "high": self.high})


class Slope(_Ratio):
    """A roof's rise over its run: 4/10, 4寸, 0.4 or 21.8°."""

    STEEPEST = 2.0

    def parse(self, raw: Any, context: Context) -> float:
        if (readings := _date_readings(raw)) is not None:
            return self._from_date(raw, [(rise, run) for rise, run in readings if run == 10])
        text = re.sub(r"\s*(勾配|こう配)$", "", narrow(raw)) if isinstance(raw, str) else raw
        value = 1.0 if text in ("矩", "かね") else fraction(text, raw) if isinstance(text, str) else None
        if value is None:
            number, unit = split_number(text)
            if sun := re.fullmatch("寸(?:([0-9])分)?", unit):
                value = float((number * 10 + int(sun[1] or 0)) / 100)
            elif unit_key(unit) == "°" and 0 <= number < 90:
                value = math.tan(math.radians(number))
            elif not unit and number in (1, 1.5, 2) and not isinstance(raw, float):
                raise CellError("input.ambiguous_slope", value=shown(raw))
            elif unit in ("", "%"):
                value = float(number / 100 if unit else number)
        if value is None or not 0 <= value <= self.STEEPEST:
            raise CellError("input.not_a_slope", value=shown(raw))
        return value

    def takes_unit(self, unit: str) -> bool:
        return unit in ("寸", "度", "°", "%")

    def remark(self, raw: Any, value: Any) -> tuple[str, Severity] | None:
        """A bare 1.5 is more likely 1.5寸 than 56°."""
        with suppress(CellError):
            number, unit = split_number(raw)
            return ("bare_slope", "warning") if number >= 1 and unit in ("", "勾配", "こう配") else None
        return None

    def to_toml(self, value: float) -> str | float:
        rise = round(value * 10, 2)
        return f"{rise:g}/10" if rise / 10 == value else f"{value!r}/1" if value >= 1 else value

    def describe(self) -> Message:
        return Message("input.kind_slope")

"""Kinds that hold several values: lists, points, outlines and shares."""

import re
from collections.abc import Mapping
from typing import Any

from genkai.common.errors import CellError
from genkai.common.files.angles import fraction
from genkai.common.files.kinds import NAME, Context, Kind, Number
from genkai.common.files.numbers import shown
from genkai.common.files.spelling import narrow
from genkai.common.findings import Severity
from genkai.common.text import Lang, Message

COORDINATE = Number("mm", -1_000_000, 1_000_000)
_ITEM_BREAK = re.compile(r"\s*(?:[;、\n]|,\s|,(?!\d{3}(?!\d)))\s*")  # any comma but a thousands comma


def _items(raw: Any) -> list[Any]:
    if isinstance(raw, list | tuple):
        return list(raw)
    return [item for item in _ITEM_BREAK.split(narrow(raw)) if item] if isinstance(raw, str) else [raw]


class Many(Kind):
    """A list: an array in TOML, and in a cell the values with semicolons between."""

    def __init__(self, item: Kind) -> None:
        self.item, self.unit, self.reads_format = item, item.unit, item.reads_format

    def parse(self, raw: Any, context: Context) -> tuple[Any, ...]:
        return tuple(self.item.read(item, context) for item in _items(raw))

    def to_toml(self, value: tuple[Any, ...]) -> list[Any]:
        return [self.item.to_toml(item) for item in value]

    def to_cell(self, value: tuple[Any, ...], lang: Lang) -> str:
        return "; ".join(str(self.item.to_cell(item, lang)) for item in value)

    def was_date(self, raw: Any) -> bool:
        return any(self.item.was_date(item) for item in _items(raw))

    def in_unit(self, raw: Any, unit: str) -> Any:
        items = [self.item.in_unit(item, unit) for item in _items(raw)]
        return "; ".join(map(str, items)) if items[1:] else items[0] if items else raw

    def remark(self, raw: Any, value: Any) -> tuple[str, Severity] | None:
        return next(filter(None, (self.item.remark(item, None) for item in _items(raw))), None)

    def describe(self) -> Message:
        return Message("input.kind_list", {"item": self.item.describe()})


class Point(Kind):
    """x and y in plan: an array in TOML, and two columns in a table."""

    unit = "mm"

    def parse(self, raw: Any, context: Context) -> tuple[float, float]:
        if isinstance(raw, str):
            text = narrow(raw).strip("()[] ")
            parts = _items(text)
            raw = parts if len(parts) == 2 else re.split(r"\s+|,", text)
        if not isinstance(raw, list | tuple) or len(raw) != 2 or any(item is None for item in raw):
            raise CellError("input.not_a_point", value=shown(raw))
        return COORDINATE.read(raw[0], context), COORDINATE.read(raw[1], context)

    def remark(self, raw: Any, value: Any) -> tuple[str, Severity] | None:
        return COORDINATE.remark(str(raw), None)

    def to_toml(self, value: tuple[float, float]) -> list[float]:
        return [COORDINATE.to_toml(item) for item in value]

    def to_cell(self, value: tuple[float, float], lang: Lang) -> str:
        return "({}, {})".format(*self.to_toml(value))

    def describe(self) -> Message:
        return Message("input.kind_point")


POINT = Point()


class Outline(Many):
    """Corner points: in a cell, (0, 0); (3640, 0); …"""

    def __init__(self) -> None:
        super().__init__(POINT)

    def parse(self, raw: Any, context: Context) -> tuple[Any, ...]:
        if isinstance(raw, str):
            raw = [part for part in re.split(r"[;\n]|(?<=[)\]])[\s,、]*(?=[(\[])", narrow(raw)) if part.strip()]
        return super().parse(raw, context)


class Shares(Kind):
    """One name, or several with fractions that add up to 1: ``{A = 0.6, B = 0.4}``, in a cell ``A: 0.6; B: 0.4``."""

    reads_format = False
    _FRACTION = Number("", 0, 1)

    def parse(self, raw: Any, context: Context) -> tuple[tuple[str, float], ...]:
        if isinstance(raw, Mapping):
            pairs: list[Any] = list(raw.items())
        elif isinstance(raw, list | tuple):
            pairs = list(raw)
        elif isinstance(raw, str) and re.search("[:=]", narrow(raw)):
            pairs = [re.split("[:=]", item) for item in _items(raw)]
        else:
            pairs = [(raw, 1)]
        if not all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs):
            raise CellError("input.not_shares", value=shown(raw))
        shares = tuple((NAME.read(name), self._part(part)) for name, part in pairs)
        if len(dict(shares)) < len(shares):
            raise CellError("input.not_shares", value=shown(raw))
        total = sum(part for _, part in shares)
        if abs(total - 1) > 1e-6:
            raise CellError("input.shares_sum", total=total)
        return shares

    def _part(self, raw: Any) -> float:
        value = fraction(narrow(raw), raw) if isinstance(raw, str) else None
        return float(self._FRACTION.read(raw if value is None else value))

    def to_toml(self, value: tuple[tuple[str, float], ...]) -> str | dict[str, float]:
        return value[0][0] if value == ((value[0][0], 1),) else dict(value)

    def to_cell(self, value: tuple[tuple[str, float], ...], lang: Lang) -> str:
        shares = self.to_toml(value)
        return shares if isinstance(shares, str) else "; ".join(f"{name}: {part}" for name, part in value)

    def describe(self) -> Message:
        return Message("input.kind_shares")

"""Sizes as drawings write them: t=60, 120角, Fc21."""

import re
from typing import Any

from genkai.common.errors import CellError
from genkai.common.files.kinds import Context, Number
from genkai.common.files.numbers import shown
from genkai.common.files.spelling import narrow


class Signed(Number):
    """A number that may have its quantity's sign before or after it. The signs are regular expressions."""

    def __init__(self, unit: str, low: float, high: float, before: str, after: str = "", *, zero: bool = False) -> None:
        super().__init__(unit, low, high, zero=zero)
        self._form = rf"(?is)(?:(?:{before})\s*[=:\-]?\s*(?=[\d.]))?(.+?)(?:{after})?"

    def parse(self, raw: Any, context: Context) -> float:
        match = re.fullmatch(self._form, narrow(raw)) if isinstance(raw, str) and len(raw) < 60 else None
        return super().parse(match[1].strip() if match else raw, context)


def thickness(low: float, high: float) -> Number:
    return Signed("mm", low, high, "t|[壁貫土]?厚[さみ]?|ア", "厚|t")


class Square(Signed):
    """A side of a square section: 120角, □120, 4寸角 or 120×120."""

    def __init__(self, low: float, high: float) -> None:
        super().__init__("mm", low, high, "[□■口]|角", "角|□")

    def parse(self, raw: Any, context: Context) -> float:
        if not isinstance(raw, str):
            return super().parse(raw, context)
        if re.search("[φΦϕøØ⌀径丸]", raw):
            raise CellError("input.round_section", value=shown(raw))
        sides = re.split("[×xX*✕]", narrow(raw))
        if len(sides) != 2:
            return super().parse(raw, context)
        # The unit of 12×12cm is that of both.
        unit = re.sub(r"^[\d.,\s]*", "", sides[1]) if sides[0].strip()[-1:].isdigit() else ""
        first, second = super().parse(sides[0] + unit, context), super().parse(sides[1], context)
        if first != second:
            raise CellError("input.unequal_sides", value=shown(raw))
        return first

"""The kinds of value that a cell or a TOML key can hold: how each is read, and how it is written back."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

from genkai.common.errors import CellError
from genkai.common.files.numbers import conversion, old_length_mm, related_units, shown, split_number, unit_key
from genkai.common.files.spelling import compose, fold, narrow, suggestion
from genkai.common.findings import Severity
from genkai.common.text import Label, Lang, Message

Context: TypeAlias = Mapping[str, Any]
"""What reading one cell needs from the rest of the file: ``module_mm`` for 2P, and ``ridge`` for 桁行."""

MAX_TEXT = 2000
_HAS_HYPHEN = re.compile("[-‐−－]")  # fold() drops them, but -1 is no spelling of 1
_OLD_UNITS = re.compile("[間尺寸分坪帖畳]")
_ERROR_TEXT = re.compile(r"#(?:REF!|N/A|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that holds no usable value, such as a formula that was never calculated."""

    key: str
    value: str


class Kind:
    unit = ""
    is_text = True
    """Its cells are formatted as text, so that Excel leaves what is typed alone."""
    is_amount = False
    """Merged over several rows, it could be their total or the value of each."""
    keeps_empty = False
    """An empty list means something else than no value."""
    reads_format = True
    """The words of a number format are part of the value. A name stays as stored, since other cells refer to it."""

    def read(self, raw: Any, context: Context | None = None) -> Any:
        """The value of a cell. Raises CellError."""
        if type(raw) is Unreadable:
            raise CellError(raw.key, value=raw.value)
        if isinstance(raw, str) and raw[:1] == "#" and _ERROR_TEXT.fullmatch(raw) and not isinstance(self, Text):
            raise CellError("input.error_cell", value=raw)
        return self.parse(raw, context or {})

    def parse(self, raw: Any, context: Context) -> Any:
        raise NotImplementedError

    def to_toml(self, value: Any) -> Any:
        return value

    def to_cell(self, value: Any, lang: Lang) -> Any:
        return self.to_toml(value)

    def options(self, lang: Lang) -> list[str]:
        """The entries of its drop-down list."""
        return []

    def was_date(self, raw: Any) -> bool:
        """Whether Excel had made this value a date, which earns a note."""
        return False

    def takes_unit(self, unit: str) -> bool:
        """Whether this word in a heading can be the unit of its cells."""
        return bool(self.unit) or not self.is_text

    def in_unit(self, raw: Any, unit: str) -> Any:
        """A bare number with the unit after it. Anything else stays as it is."""
        try:
            number, typed = split_number(raw)
        except CellError:
            return raw
        return raw if typed else f"{str(number).removesuffix('.0')} {unit}"

    def remark(self, raw: Any, value: Any) -> tuple[str, Severity] | None:
        """The finding that tells how this was read, where it could be read in another way."""
        return None

    def describe(self) -> Message:
        """What it accepts, for the reference page."""
        return Message("input.kind_text")


class Text(Kind):
    """Free text, kept as typed."""

    reads_format = False

    def parse(self, raw: Any, context: Context) -> str:
        if isinstance(raw, datetime.date):
            return raw.isoformat().removesuffix("T00:00:00")
        if isinstance(raw, (list, tuple, dict)):
            raise CellError("input.not_text", value=shown(raw))
        text = compose(str(int(raw) if isinstance(raw, float) and raw.is_integer() else raw))
        if len(text) > MAX_TEXT:
            raise CellError("input.text_too_long", limit=MAX_TEXT)
        return text.replace("\r\n", "\n").replace("\r", "\n").strip()


class Name(Kind):
    """An id, or a reference to one. Ｗ１ and W1 are the same."""

    reads_format = False

    def parse(self, raw: Any, context: Context) -> str:
        if type(raw) is str and raw.isascii() and "\r" not in raw:
            name = raw.strip()
        elif isinstance(raw, datetime.date | datetime.time):
            raise CellError("input.date_as_name", value=str(raw))
        else:
            name = narrow(TEXT.parse(raw, {}))
        if not name or len(name) > MAX_TEXT:
            raise CellError("input.text_too_long" if name else "input.missing", limit=MAX_TEXT)
        if name in ("〃", "同上", "々", "↑", "″"):
            raise CellError("input.ditto", value=name)
        return name


TEXT = Text()
NAME = Name()


class Number(Kind):
    """A quantity in ``unit`` within a plausible range. Other units are converted."""

    is_text = False

    def __init__(self, unit: str, low: float, high: float, *, amount: bool = False, zero: bool = False) -> None:
        """``zero`` allows 0 besides the range, for a quantity that is either absent or not tiny."""
        self.unit, self.low, self.high, self.is_amount, self.zero = unit, low, high, amount, zero

    def parse(self, raw: Any, context: Context) -> float:
        if type(raw) in (int, float) and self.low <= raw <= self.high:
            return float(raw)
        number, unit = split_number(raw)
        value = old_length_mm(f"{number}{unit}", context.get("module_mm")) if self.unit == "mm" else None
        if value is None:
            value = float(number * self._factor(unit, raw, context)) if unit else float(number)
        if self.low <= value <= self.high or (self.zero and value == 0):
            return value
        if value < 0 <= self.low:
            raise CellError("input.negative", value=shown(raw))
        hint = Message("input.check_value") if unit else self._likely_unit(number)
        suffix = f" {self.unit}" if self.unit else ""
        raise CellError("input.out_of_range", value=value, low=self.low, high=self.high, unit=suffix, hint=hint)

    def _factor(self, unit: str, raw: Any, context: Context) -> Decimal:
        if unit_key(unit) == "p" and self.unit == "mm" and context.get("module_mm"):
            return Decimal(repr(context["module_mm"]))
        if unit in ("帖", "畳") and self.unit == "m²" and context.get("module_mm"):
            return 2 * (Decimal(repr(context["module_mm"])) / 1000) ** 2
        factor = conversion(unit, self.unit)
        if factor is None and not self.unit:
            raise CellError("input.not_a_ratio", value=shown(raw), unit=unit[:20])
        if factor is None:
            raise CellError("input.wrong_unit", value=shown(raw), unit=unit[:20], units=related_units(self.unit))
        return factor

    def remark(self, raw: Any, value: Any) -> tuple[str, Severity] | None:
        """4寸 may mean 120 or 121 mm, and mats differ, so the size that was taken is told."""
        if isinstance(raw, str) and (old := _OLD_UNITS.search(raw)):
            return {"坪": "tsubo", "帖": "mats", "畳": "mats"}.get(old[0], "old_unit"), "note"
        return None

    def _likely_unit(self, number: Decimal) -> Message:
        for unit in related_units(self.unit):
            meant = float(number * (conversion(unit, self.unit) or 1))
            if self.low <= meant <= self.high:
                values = {"given": unit, "meant": meant, "typed": f"{float(number):g} {unit}"}
                return Message("input.likely_unit", values)
        return Message("input.check_value")

    def to_toml(self, value: float) -> float:
        return int(value) if float(value).is_integer() and abs(value) < 1e15 else value

    def describe(self) -> Message:
        return Message("input.kind_number", {"low": float(self.low), "high": float(self.high)})


class Count(Number):
    """A whole number, with or without its counter word."""

    def __init__(self, low: int, high: int, *, amount: bool = False) -> None:
        super().__init__("", low, high, amount=amount)

    def parse(self, raw: Any, context: Context) -> int:
        value = super().parse(raw, context)
        if not value.is_integer():
            raise CellError("input.not_whole", value=shown(raw))
        return int(value)

    def _factor(self, unit: str, raw: Any, context: Context) -> Decimal:
        if not re.fullmatch("[本枚個面組基回台段対丁ヶケ]|[箇個かカヶケヵ]所|セット|pcs", unit):
            raise CellError("input.not_whole", value=shown(raw))
        return Decimal(1)

    def _likely_unit(self, number: Decimal) -> Message:
        return Message("input.check_value")


class Choice(Kind):
    """One of a few values, each given as (Japanese name, other spellings…). The value is its English name."""

    def __init__(self, names: Mapping[Any, tuple[str, ...]]) -> None:
        self.names = names
        self._values = {fold(name): value for value, known in names.items() for name in (str(value), *known)}
        self._own = {value: value for value in names if type(value) in (str, int)}
        self._shown = {fold(name): name for value, known in names.items() for name in (*known[:1], str(value))}

    def parse(self, raw: Any, context: Context) -> Any:
        if type(raw) in (str, int) and raw in self._own:
            return self._own[raw]
        text = str(raw) if isinstance(raw, str | int) else TEXT.parse(raw, context)
        if (key := fold(text)) not in self._values or (key[0].isdigit() and _HAS_HYPHEN.search(text)):
            return self._other(text, context)
        return self._values[key]

    def _other(self, text: str, context: Context) -> Any:
        """What is none of its spellings."""
        hint = suggestion(text, self._shown, [self.label(value) for value in self.names])
        raise CellError("input.unknown_choice", value=shown(text), hint=hint)

    def label(self, value: Any) -> Label:
        return Label(self.names[value][0], str(value).replace("_", " "))

    def to_cell(self, value: Any, lang: Lang) -> str:
        return self.label(value).text(lang)

    def options(self, lang: Lang) -> list[str]:
        return [self.to_cell(value, lang) for value in self.names]

    def describe(self) -> Message:
        names = [
            f"`{str(value).lower() if isinstance(value, bool) else value}` {n[0]}" for value, n in self.names.items()
        ]
        return Message("input.kind_choice", {"names": names})


class _Flag(Choice):
    def label(self, value: Any) -> Label:
        return Label(self.names[value][0], "yes" if value else "no")


FLAG = _Flag(
    {
        True: ("有", "有り", "あり", "○", "〇", "◯", "●", "✓", "✔", "はい", "する", "yes", "y", "on", "1"),
        False: ("無", "無し", "なし", "×", "✕", "✗", "いいえ", "しない", "no", "n", "off", "0"),
    }
)
AXIS = Choice({axis: (axis, f"{axis}方向", f"{axis}軸", f"{axis} direction") for axis in "XY"})


class _Direction(Choice):
    """Also 桁行 and 梁間, once the file says which way its ridge runs."""

    def _other(self, text: str, context: Context) -> Any:
        words = re.sub("方向|軸|directions?", "", fold(text))
        if re.fullmatch(
            r"(?:x|桁行き?)\W?(?:and|と|及び)?(?:y|[梁張]り?[間行])(?:両|とも|共)?|y\W?x|両方?|both", words
        ):
            raise CellError("input.both_directions", value=shown(text))
        if not re.fullmatch("(?:桁|けた)(?:行き?|ゆき)?|(?:梁|張り?|はり)(?:間|行き?|ま)", words):
            return super()._other(text, context)
        if not context.get("ridge"):
            raise CellError("input.ridge_unset" if "ridge" in context else "input.x_or_y", value=shown(text))
        return context["ridge"] if words[0] in "桁け" else "Y" if context["ridge"] == "X" else "X"


DIRECTION = _Direction(AXIS.names)


def levels(highest: int) -> Choice:
    """Storey numbers, as 1, 1階 or 1F."""
    return Choice(
        {
            n: (f"{n}階", f"{n}F", f"{n}FL", f"{n}層", f"{kanji}階", f"storey {n}", f"{n}.0")
            for n, kanji in enumerate("一二三四"[:highest], start=1)
        }
    )

"""A number as people type it, with the unit that may follow."""

import datetime
import math
import numbers
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from typing import Any, cast

from genkai.common.errors import CellError
from genkai.common.files.spelling import OPENING, narrow
from genkai.common.units import GRAVITY

_G = Decimal(str(GRAVITY))
_FAMILIES: tuple[dict[str, Decimal | int | str], ...] = (
    {"mm": 1, "m": 1000, "cm": 10},
    {"m²": 1, "mm²": "1e-6", "cm²": "1e-4", "坪": Decimal(400) / 121},
    {"kN": 1000, "N": 1, "kgf": _G, "tf": 1000 * _G},
    {
        "N/m²": 1,
        "kN/m²": 1000,
        "kgf/m²": _G,
        "N/mm²": 10**6,
        "kN/mm²": 10**9,
        "tf/m²": 1000 * _G,
        "kgf/cm²": 10**4 * _G,
    },
    {"kN/m": 1000, "N/m": 1, "kgf/m": _G, "tf/m": 1000 * _G, "N/mm": 1000, "N/cm": 100},
    {"kN·m": 1000, "N·m": 1, "N·mm": "1e-3", "kN·mm": 1, "kN·cm": 10, "kgf·m": _G, "tf·m": 1000 * _G},
    {"kN/m³": 1000, "N/m³": 1, "kgf/m³": _G, "tf/m³": 1000 * _G},
    {"": 1, "%": "0.01"},
)
_ALIASES = {"ミリ": "mm", "センチ": "cm", "メートル": "m", "平米": "m2", "平方メートル": "m2", "度": "°", "deg": "°"}
_ALIASES |= {"秒": "s", "sec": "s", "pa": "n/m2", "kpa": "kn/m2", "mpa": "n/mm2", "gpa": "kn/mm2"}
_ALIASES |= {
    "キログラム": "kgf",
    "ニュートン": "n",
    "キロニュートン": "kn",
    "ミリメートル": "mm",
    "センチメートル": "cm",
}
_OTHER_UNITS = re.compile(
    "[間尺寸分帖畳貫匁斤石俵丈反畝枚本個基面円°pgs]|[箇かヶ]所|[千万]円|キロ|m?rad|km|mn|lbf?|kip|ft|in(ch)?|psf"
)
_NUMBER = re.compile(
    r"([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+(?!\d)|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][+-]?\d{1,3})?)\s*(.*)", re.A
)
_OLD_LENGTH = re.compile(r"(-)?(?:{0}間(半)?)?(?:{0}尺)?(?:{0}寸)?(?:{0}分)?".format(r"(\d+\.?\d*)\s*"), re.A)
_BRACKETED = re.compile(rf"(.*?)\s*[{OPENING}]([^{OPENING})\]]*)[)\]】〕〉》>}}]", re.DOTALL)
_BEFORE_UNIT = re.compile(r"[_\s/:,]+|(?<=[^\x00-\x7f])(?=[!-~×㎀-㏟坪帖尺寸])")
_NUMERALS = "一二三四五六七八九十"
_MINUS = str.maketrans("−‐‑–▲△", "------")


def unit_key(unit: str) -> str:
    """One spelling for ㎡, m2 and m^2, or for kN·m and kNm."""
    key = re.sub(r"[\s·・⋅*^]", "", unicodedata.normalize("NFKC", unit).casefold()).replace("∕", "/")
    key = re.sub("^(?:ton|トン|t)(?=$|/|m$)", "tf", key.replace("/平米", "/m2"))
    return _ALIASES.get(key) or re.sub("kg(?!f)", "kgf", key)


_UNITS = {unit_key(unit): (family, Decimal(size)) for family in _FAMILIES for unit, size in family.items()}


_UNITS["n/坪"] = (_UNITS["n/m2"][0], Decimal(121) / 400)
_UNITS |= {f"{unit}/坪": (_UNITS["n/坪"][0], _UNITS[unit][1] * _UNITS["n/坪"][1]) for unit in ("kn", "kgf", "tf")}


def is_unit(text: str) -> bool:
    """Whether it is a unit at all, even one that is not converted."""
    key = unit_key(text)
    return (
        bool(key)
        and all(part in _UNITS or _OTHER_UNITS.fullmatch(part) for part in key.split("/") if part)
        and key != "/"
    )


def split_heading(text: str, is_known: Callable[[str], object] = is_unit) -> tuple[str, str]:
    """The name and unit of 荷重 (kN), 荷重【kN】, 荷重/kN or 荷重kN. Only a unit in brackets may be unknown."""
    if match := _BRACKETED.fullmatch(text):
        return match[1], match[2].strip()
    for gap in _BEFORE_UNIT.finditer(text[:200]):
        name, unit = text[: gap.start()], text[gap.end() :]
        if name and is_known(unit) and (gap[0] or not re.fullmatch("[A-MO-Z]", unit)):  # 引抜力T is no tonnes
            return name, unit
    return text, ""


def conversion(given: str, wanted: str) -> Decimal | None:
    """The factor from one unit to another, or None if they measure different things."""
    given, wanted = unit_key(given), unit_key(wanted)
    if given == wanted:
        return Decimal(1)
    if given in _UNITS and wanted in _UNITS and _UNITS[given][0] is _UNITS[wanted][0]:
        return _UNITS[given][1] / _UNITS[wanted][1]
    return None


def related_units(unit: str) -> list[str]:
    """The units that convert to this one, the likeliest mistakes first."""
    key = unit_key(unit)
    return [name for name in _UNITS[key][0] if name] if key in _UNITS else [unit]


def split_number(raw: Any) -> tuple[Decimal, str]:
    """The number in a cell and the text after it. Decimal, so that 1.82 m is exactly 1820 mm."""
    if isinstance(raw, datetime.date | datetime.time | datetime.timedelta):
        raise CellError("input.date_as_number", value=str(raw))
    if isinstance(raw, numbers.Real) and not isinstance(raw, bool):
        if not abs(cast(float, raw)) < 1e300:  # NaN fails this too
            raise CellError("input.not_finite", value=shown(raw))
        return Decimal(repr(float(raw))), ""
    if not isinstance(raw, str):
        raise CellError("input.not_a_number", value=shown(raw))
    text = narrow(raw).translate(_MINUS)
    text = text if text.isascii() else _in_figures(text)
    match = _NUMBER.fullmatch(text)
    if match is None:
        odd = text.lstrip("+-").casefold() in ("nan", "inf", "infinity", "∞")
        raise CellError("input.not_finite" if odd else "input.not_a_number", value=shown(raw))
    rest = match[2]
    if rest and unicodedata.category(rest[0]) == "No":  # NFKC would read 10² as 102 and 1½ as 11/2
        raise CellError("input.superscript", value=shown(raw))
    if rest[:1] == "," or rest[:1].isdigit():
        raise CellError("input.separator", value=shown(raw))
    number = Decimal(match[1].replace(",", ""))
    if not math.isfinite(number):
        raise CellError("input.not_finite", value=shown(raw))
    return number, rest


def old_length_mm(text: str, module_mm: float | None) -> float | None:
    """A length such as 1間半, 6尺5寸 or 4寸. 1 間 is two modules, and 1 尺 is 10/33 m."""
    match = _OLD_LENGTH.fullmatch(text)
    if match is None or not any(match.groups()[1:]) or (match[2] and not module_mm):
        return None
    _, ken, half, shaku, sun, bu = (part or "" for part in match.groups())
    in_bu = float(shaku or 0) * 100 + float(sun or 0) * 10 + float(bu or 0)
    length = (float(ken or 0) + 0.5 * bool(half)) * 2 * (module_mm or 0) + in_bu * 100 / 33
    return round(-length if match[1] else length, 6)


def _in_figures(text: str) -> str:
    """四寸, 一間半 and 半間 in figures."""
    if not re.fullmatch(f"半間|(?:[{_NUMERALS}][間尺寸分]半?)+", text):
        return text
    return re.sub(f"[{_NUMERALS}]", lambda digit: str(_NUMERALS.index(digit[0]) + 1), text.replace("半間", "0間半"))


def shown(raw: Any) -> str:
    """A value as it is quoted in a message."""
    text = str(raw)
    return text if len(text) <= 60 else f"{text[:60]}…"

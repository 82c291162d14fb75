"""The formatting that changes what a cell says: strikes, raised characters, and words in a number format."""

import operator
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, Self
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from genkai.common.files.grid import Mark
from genkai.common.files.package import is_on

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_JAPANESE_DATES = {*range(27, 37), *range(50, 59)}  # built in, so the file does not spell them out
_SECTION = re.compile(r'((?:"[^"]*"|[\\_*].|[^;])*);')
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<test><[=>]?|>=?|=)(?P<bound>-?\d+\.?\d*)\]|\[[^\]]*\]"
    r"|(?P<digits>(?i:General)|G/標準|@|\.?[0#?][0#?,.]*(?:[eE][-+][0#]+|/[0#?\d]+)?)|(?P<plain>.)"
)
_SIGNS = " \u3000()（）[]+-±▲△約≒"


class _Section(NamedTuple):
    """One of the parts between a number format's semicolons."""

    words: tuple[str, ...]
    """What stands before, between and after its digits."""
    scale: Decimal
    test: tuple[str, float] | None
    is_for_text: bool

    def show(self, number: str) -> str:
        return number.join(self.words)


@dataclass(frozen=True)
class Style:
    is_struck: bool = False
    is_raised: bool = False
    is_japanese_date: bool = False
    sections: tuple[_Section, ...] = ()
    """Empty unless the number format adds to the number."""

    @property
    def rescales(self) -> bool:
        """Whether it does more than put the same words beside every number."""
        return self.is_japanese_date or any(part.scale != 1 or part.test for part in self.sections)

    def shown(self, value: Any) -> str | None:
        """The value with the format's words, such as 20坪 or 1/30, and unrounded. None if the format adds nothing."""
        if isinstance(value, str):
            text = next((part.show(value) for part in self.sections if part.is_for_text), value)
            return None if text == value else text
        if type(value) not in (int, float) or not value or not (parts := self.sections):
            return None
        if any(part.test for part in parts):
            part = next((it for it in parts if not it.test or COMPARISONS[it.test[0]](value, it.test[1])), parts[0])
        else:
            part = parts[1] if value < 0 and parts[1:] else parts[0]
        if part.words == ("", "") and part.scale == 1:
            return None
        return part.show(f"{(Decimal(repr(value)) * part.scale).normalize():f}")


PLAIN = Style()


class Styles:
    """A workbook's styles by their number. What is missing or empty is plain."""

    def __init__(self, root: Element | None) -> None:
        root = Element("styleSheet") if root is None else root
        codes = {int(it.get("numFmtId", 0)): it.get("formatCode", "") for it in root.iterfind("{*}numFmts/*")}
        # Some programs wrap a font in alternatives, so each is searched to any depth.
        fonts = {str(index): _font(font) for index, font in enumerate(root.iterfind("{*}fonts/*"))}
        self.dates: set[int] = set()
        self.telling: dict[int, Style] = {}
        """Those that are not plain."""
        self.striking = {str(index) for index, it in enumerate(root.iterfind("{*}dxfs/*")) if _font(it)[0]}
        """The conditional styles that strike through."""
        for index, style in enumerate(root.iterfind("{*}cellXfs/*")):
            number = int(style.get("numFmtId") or 0)
            code = codes.get(number, BUILTIN_FORMATS.get(number, ""))[:255]
            if is_date := is_date_format(code):
                self.dates.add(index)
            font = fonts.get(style.get("fontId", "0"), (False, False))
            found = Style(*font, not code and number in _JAPANESE_DATES, () if is_date else _sections(code))
            if found != PLAIN:
                self.telling[index] = found


class RichText(str):
    """A text whose characters have fonts of their own."""

    runs: list[tuple[str, tuple[bool, bool] | None]]

    @classmethod
    def of(cls, node: Element, tag: str) -> Self | str:
        """The text of a string's node, without its furigana. ``tag`` is the namespace in braces."""
        first = node.findtext(f"{tag}t") or ""
        if not (parts := node.findall(f"{tag}r")):
            return first
        fonts = [None if (font := part.find(f"{tag}rPr")) is None else _font(font) for part in parts]
        runs = [(first, None), *zip((part.findtext(f"{tag}t") or "" for part in parts), fonts, strict=True)]
        text = cls("".join(run for run, _ in runs))
        text.runs = runs
        return text

    def mark(self, style: Style) -> Mark:
        """A run with no font has the cell's."""
        kept, cause = "", ""
        for run, font in self.runs:
            is_struck, is_raised = font or (style.is_struck, style.is_raised)
            if is_struck and run.strip():
                cause = "struck_text"
            elif is_raised and run.strip() and _is_footnote(kept, run, self):
                cause = cause or "raised_text"
            else:
                kept += run
        if not kept.strip():
            return Mark(is_struck=cause == "struck_text")
        # A correction is often written 75→60.
        return Mark(text=kept.strip().strip("→⇒").strip(), cause=cause) if cause else Mark()


def _is_footnote(before: str, run: str, whole: str) -> bool:
    """Raised or lowered, but not the 2 of m², the power of ×10⁻³, or the index of Pmax and P120."""
    if run == whole or re.search(r"[x×*]\s*10$", before):
        return False
    return not (re.search("[A-Za-zａ-ｚδγθ]$", before) and re.fullmatch(r"[\w/]+", run.strip()))


def _font(node: Element) -> tuple[bool, bool]:
    strike, align = node.find(".//{*}strike"), node.find(".//{*}vertAlign")
    return (
        strike is not None and is_on(strike.get("val", "1")),
        align is not None and align.get("val") in ("superscript", "subscript"),
    )


@lru_cache(maxsize=256)
def _sections(code: str) -> tuple[_Section, ...]:
    parts = tuple(map(_section, _SECTION.findall(f"{code};"))) if code else ()
    return parts if any(part.words != ("", "") or part.scale != 1 for part in parts) else ()


def _section(code: str) -> _Section:
    words, scale, test, is_for_text = [""], Decimal(1), None, False
    for token in _TOKEN.finditer(code):
        if digits := token["digits"]:
            scale /= 1000 ** (len(digits) - len(digits.rstrip(",")))  # each comma at the end shows thousands
            is_for_text = digits == "@"
            if not words[1:] or words[-1].strip():  # the two numbers of a mixed fraction are one value
                words.append("")
        elif token["test"]:
            test = token["test"], float(token["bound"])
        else:
            scale *= 100 if token["plain"] == "%" else 1
            words[-1] += token["quoted"] or token["escaped"] or token["currency"] or token["plain"] or ""
    return _Section(tuple(word.strip(_SIGNS) for word in words), scale, test, is_for_text)

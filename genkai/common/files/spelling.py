"""The many ways of typing one name."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from genkai.common.text import Label, Message

OPENING = r"(\[【〔〈《<{"
"""Opening brackets, for a class of characters in a pattern."""
_MOST_NAMES = 200

_WIDTH_VARIANTS = re.compile("[\uff01-\uff9f\u3000\u00a0]+")
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_KANJI = re.compile("[\u4e00-\u9fff]")
_LOOKALIKES = "璧圧"  # what an input method offers for 壁 and 厚
_SEPARATORS = re.compile(r"[\s_\-‐−・]+")


def compose(text: str) -> str:
    """Joins the split dakuten of a Mac. Plain NFC would also replace kanji such as 神 in a family's name."""
    return _DECOMPOSED.sub(lambda match: unicodedata.normalize("NFC", match[0]), text)


@lru_cache(maxsize=4096)
def narrow(text: str) -> str:
    """Full-width letters and half-width kana in their usual form. Unlike NFKC, it keeps ① and ²."""
    if text.isascii():
        return text.strip()
    text = _WIDTH_VARIANTS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text.translate(_INVISIBLE))
    return compose(text).strip()


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """What two spellings of a name have in common: no width, case, spacing or choice of kana."""
    return _SEPARATORS.sub("", unicodedata.normalize("NFKC", narrow(text)).casefold()).translate(_HIRAGANA)


def nearest(text: str, names: Mapping[str, str], cutoff: float = 0.5) -> str | None:
    """The closest name. ``names`` maps each folded spelling to the name to show."""
    matches = difflib.get_close_matches(fold(text[:80]), list(names), n=1, cutoff=cutoff)
    return names[matches[0]] if matches else None


def suggestion(text: str, names: Mapping[str, str], listed: Sequence[Label | str] = ()) -> Message:
    """The sentence that offers the names that may be meant, or else lists all. ``listed`` has no variants."""
    key = fold(text[:80])
    fuller = list(dict.fromkeys(name for known, name in names.items() if key[1:] and key in known))
    if fuller[1:] and not key.isascii():
        return Message("input.one_of_these", {"names": fuller})
    if fuller and not key.isascii() and not fold(fuller[0]).startswith(key):  # a 筋かい need not be a たすき筋かい
        return Message("input.only_narrower", {"name": fuller[0]})
    close = difflib.get_close_matches(key, list(names), n=5, cutoff=0.6)
    if match := next((names[known] for known in close if _is_slip(key, known)), None):
        return Message("input.did_you_mean", {"name": match})
    shown = list(listed or dict.fromkeys(names.values()))
    if len(shown) > _MOST_NAMES:
        return Message("input.one_of_many", {"names": shown[:_MOST_NAMES], "more": len(shown) - _MOST_NAMES})
    return Message("input.one_of", {"names": shown}) if shown else Message("input.none_defined")


def _is_slip(typed: str, known: str) -> bool:
    """A slip of the hand, and not another thing: 通し柱 is no 通し貫, 4階 no 1階, and XY no Y."""
    if len(known) < 2 or re.findall(r"\d+", typed) != re.findall(r"\d+", known):
        return False
    for change, start, end, known_start, known_end in difflib.SequenceMatcher(None, typed, known).get_opcodes():
        ours, theirs = _KANJI.search(typed[start:end]), _KANJI.search(known[known_start:known_end])
        if change != "equal" and ours and (theirs or change == "delete" or start == 0) and ours[0] not in _LOOKALIKES:
            return False
    return True


def spellings(*names: str) -> dict[str, str]:
    return {fold(name): name for name in names}

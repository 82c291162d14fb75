"""The many ways of typing one name."""

import difflib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from genkai.common.text import Label, Message

_WIDTH_VARIANTS = re.compile("[\uff01-\uff9f\u3000\u00a0]+")
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヶ") + 1)}
_SEPARATORS = re.compile(r"[\s_\-‐−・]+")


def compose(text: str) -> str:
    """Joins the split dakuten of a Mac. Plain NFC would also replace kanji such as 神 in a family's name."""
    return _DECOMPOSED.sub(lambda match: unicodedata.normalize("NFC", match[0]), text)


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


def suggestion(text: str, names: Mapping[str, str], listed: Sequence[Label] = ()) -> Message:
    """The sentence that offers the closest name, or else lists them. ``listed`` is a list without the variants."""
    match = nearest(text, names)
    if match is not None:
        return Message("input.did_you_mean", {"name": match})
    distinct = list(dict.fromkeys(names.values()))
    shown = listed or distinct
    return Message("input.one_of", {"names": shown[:30]}) if shown else Message("input.none_defined")


def spellings(*names: str) -> dict[str, str]:
    return {fold(name): name for name in names}

"""Everything that users read, in Japanese and English.

A key such as ``input.missing`` names the entry ``missing`` of ``input.toml`` in this folder.
"""

import math
import os
import re
import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypeAlias

import rtoml

Lang: TypeAlias = Literal["ja", "en"]
LANGS: tuple[Lang, ...] = ("ja", "en")

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def default_lang() -> Lang:
    """Japanese, unless ``GENKAI_LANG`` asks for English."""
    return "en" if os.environ.get("GENKAI_LANG", "").strip().lower().startswith("en") else "ja"


@dataclass(frozen=True)
class Label:
    """A name in both languages."""

    ja: str
    en: str

    def text(self, lang: Lang) -> str:
        return self.ja if lang == "ja" else self.en


@dataclass(frozen=True)
class Message:
    """A catalogue entry with its values, put into words only when the language is known."""

    key: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def text(self, lang: Lang) -> str:
        return say(self.key, lang, **self.values)


def say(key: str, lang: Lang, /, **values: Any) -> str:
    """The entry's text. ``{x:drift}`` prints 1/n, ``{x:margin}`` rounds down and ``{x:ratio}`` up; lists are joined."""
    topic, name = key.split(".", 1)
    return _Formatter(lang).vformat(catalogue(topic)[name][lang], (), values)


def sentences(texts: Iterable[str], lang: Lang) -> str:
    return ("" if lang == "ja" else " ").join(texts)


@cache
def catalogue(topic: str) -> dict[str, dict[str, str]]:
    return rtoml.loads((Path(__file__).parent / f"{topic}.toml").read_text(encoding="utf-8"))


def drift_text(drift: float) -> str:
    """1/n, rounded towards the larger drift so that one just past a limit never reads as on it."""
    if drift == 0:
        return "0"
    n = 1 / abs(drift) + 1e-6
    shown = f"{math.floor(n)}" if n >= 100 else f"{math.floor(n * 10) / 10:g}"
    return f"{'-' if drift < 0 else ''}1/{shown}"


def margin_text(margin: float) -> str:
    """Two decimals, rounded down so that a failing 0.996 never reads as 1.00."""
    return f"{math.floor(margin * 100 + 1e-9) / 100:.2f}"


def ratio_text(ratio: float) -> str:
    """Of a demand to its capacity: rounded up, so that a failing 1.004 never reads as 1.00."""
    return f"{math.ceil(ratio * 100 - 1e-12) / 100 + 0:.2f}" if math.isfinite(ratio) else "∞"


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that it cannot steer a terminal."""
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


class _Formatter(string.Formatter):
    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def format_field(self, value: Any, format_spec: str) -> str:
        if hasattr(value, "text"):
            return str(value.text(self.lang))
        if isinstance(value, list | tuple):
            return ("、" if self.lang == "ja" else ", ").join(self.format_field(item, format_spec) for item in value)
        if format_spec == "drift":
            return drift_text(value)
        if format_spec == "margin":
            return margin_text(value)
        if format_spec == "ratio":
            return ratio_text(value)
        return format(value, format_spec or (",.10g" if isinstance(value, float) else ""))

"""The phrases and tables that the terminal, the report and the pictures share."""

import math
from typing import Any

from genkai.common.findings import Verdict
from genkai.common.text import Lang, say
from genkai.companions.foundation.bars import bars_text
from genkai.companions.foundation.checks import Place
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult


class Words:
    """``words("span")`` is that entry of the foundation catalogue."""

    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: Any) -> str:
        return say(f"foundation.{key}", self.lang, **values)

    def each(self, *keys: str) -> list[str]:
        return [self(key) for key in keys]

    def verdict(self, verdict: Verdict) -> str:
        return say(f"common.{verdict}", self.lang)

    def headline(self, result: FoundationResult) -> str:
        if (governing := result.governing) is None:
            return self("headline_lifts_off" if result.verdict == "fail" else "headline_forces")
        line, place = governing
        assert place.worst is not None
        what = {"kind": self(place.worst.kind), "case": self(place.worst.forces.case), "place": line.label(place)}
        return self("headline", verdict=self.verdict(result.verdict), ratio=ratio_text(place.worst.ratio), **what)

    def method(self, result: FoundationResult) -> str:
        return self(f"method_{result.foundation.method}", cycles=result.foundation.cycles)

    def line_title(self, line: LineResult) -> str:
        return self("line_title", name=line.plan.name) if line.plan.name else self("only_line")

    def provided(self, place: Place) -> list[str]:
        """Top bars, bottom bars and stirrups."""
        section = place.section
        assert section is not None
        return [
            str(it or "-") for it in (bars_text(section.top.bars), bars_text(section.bottom.bars), section.stirrups)
        ]

    def needed(self, place: Place) -> list[str]:
        """In the same order."""
        return [str(need.steel or self("not_needed" if need.is_possible else "enlarge")) for _, need in place.needs]

    def safe_centres(self, place: Place) -> str:
        ranges = [self("range", start=start, end=end) for start, end in place.safe_centres_mm or ()]
        return ", ".join(ranges) or self("nowhere")


def ratio_text(ratio: float) -> str:
    """Rounded up, so that a failing 1.004 never reads as 1.00."""
    return f"{math.ceil(ratio * 100 - 1e-12) / 100 + 0:.2f}" if math.isfinite(ratio) else "∞"


def number_text(value: float, digits: int = 3) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}"


def end_names(line: LineResult, members: list[tuple[int, int]]) -> list[str]:
    """AB, BA, BC, CB, …"""
    return [line.plan.between(*ends) for start, end in members for ends in ((start, end), (end, start))]

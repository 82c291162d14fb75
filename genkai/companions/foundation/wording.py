"""The phrases and tables that the terminal, the report and the pictures share."""

from functools import cache
from typing import Any

from genkai.common.findings import Verdict
from genkai.common.text import Lang, ratio_text, say
from genkai.companions.foundation.bars import bars_text
from genkai.companions.foundation.checks import Forces, Place
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult

_word = cache(say)  # a report has the same few words in thousands of cells


class Words:
    """``words("span")`` is that entry of the foundation catalogue."""

    ON_SPRINGS = ("case", "modulus", "m_most", "m_least", "q_design", "ground_pressure", "contact")

    def __init__(self, lang: Lang) -> None:
        self.lang = lang

    def __call__(self, key: str, /, **values: Any) -> str:
        return say(f"foundation.{key}", self.lang, **values) if values else _word(f"foundation.{key}", self.lang)

    def each(self, *keys: str) -> list[str]:
        return [self(key) for key in keys]

    def verdict(self, verdict: Verdict) -> str:
        return _word(f"common.{verdict}", self.lang)

    def headline(self, result: FoundationResult) -> str:
        if (governing := result.governing) is None:
            return self("headline_lifts_off" if result.verdict == "fail" else "headline_forces")
        words = self("headline", verdict=self.verdict(result.verdict), **self._worst(*governing))
        on_springs = result.governing_on_springs
        return words + (self("headline_springs", **self._worst(*on_springs)) if on_springs else "")

    def _worst(self, line: LineResult, place: Place) -> dict[str, str]:
        assert place.worst is not None
        what = {"kind": self(place.worst.kind), "case": self(place.worst.forces.case), "place": line.label(place)}
        return what | {"ratio": ratio_text(place.worst.ratio)}

    def ground(self, result: FoundationResult) -> str:
        key = "ground_given" if result.foundation.subgrade_modulus_kn_m3 else "ground_assumed"
        widths = sorted({width for line in result.lines for width in line.springs.widths_mm})
        return self(key, moduli=[f"{k:,.0f}" for k in result.moduli_kn_m3], widths=[f"{width:g}" for width in widths])

    def titled(self, key: str, springs: bool) -> str:
        return self("on_springs", title=self(key)) if springs else self(key)

    def case(self, forces: Forces) -> str:
        return self(forces.case) + (f" k={forces.modulus_kn_m3:,.0f}" if forces.modulus_kn_m3 else "")

    def on_springs(self, line: LineResult) -> list[tuple[str, float, float, float, float, float, float]]:
        """The worst of each case along the whole line, under ``ON_SPRINGS``."""
        rows = []
        for number, case in enumerate(line.springs.cases):
            forces = [place.forces[number] for place in line.springs.places]
            bottom, top, shear = (
                max(getattr(it, key) for it in forces) for key in ("bottom_knm", "top_knm", "shear_kn")
            )
            ground = float(case.pressures_kn_m2.max()), case.contact_ratio
            rows.append(
                (self(case.name), case.modulus_kn_m3, round(bottom, 6) + 0.0, round(-top, 6) + 0.0, shear, *ground)
            )
        return rows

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


def number_text(value: float, digits: int = 3) -> str:
    return f"{value:z.{digits}f}"


def end_names(line: LineResult, members: list[tuple[int, int]]) -> list[str]:
    """AB, BA, BC, CB, …"""
    return [line.plan.between(*ends) for start, end in members for ends in ((start, end), (end, start))]

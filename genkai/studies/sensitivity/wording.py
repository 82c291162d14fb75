"""The lines that the terminal, the report and the pictures share."""

import math

from genkai.common.text import Lang, Message, say
from genkai.diagnosis.result import Diagnosis
from genkai.studies.sensitivity.cases import Case
from genkai.studies.sensitivity.result import Sensitivity, governing
from genkai.studies.sensitivity.sampling import CONFIDENCE, Sampling


def words(lang: Lang, *keys: str) -> list[str]:
    return [say(f"sensitivity.{key}", lang) for key in keys]


def headline(result: Sensitivity, lang: Lang) -> tuple[str, str]:
    """Whether the verdict survives, and the style to say it in."""
    verdict, total = Message(f"common.{result.verdict}"), len(result.ranked_cases)
    if result.verdict == "fail":
        count = len(result.overturning)
        key, style = ("could_hold", "review") if count else ("fails_anyway", "fail")
        return say(f"sensitivity.{key}", lang, count=count, total=total), style
    if count := len(result.overturning):
        return say("sensitivity.overturned", lang, verdict=verdict, count=count, total=total), "fail"
    return say("sensitivity.survives", lang, verdict=verdict, total=total), result.verdict


def outcome(case: Case, lang: Lang) -> str:
    """What a case does to the verdict."""
    key = "outcome_columns" if case.fails_by_columns else "outcome_beside" if case.fails_beside_margin else "outcome"
    verdict = Message(f"common.{case.verdict}")
    return say(f"sensitivity.{key}", lang, case=case.label, margin=case.margin, verdict=verdict)


def place(zone: str | None, direction: str, level: str, lang: Lang) -> str:
    text = say("sensitivity.place", lang, direction=direction, level=Message(f"check.{level}"))
    return text if zone is None else f"{zone} {text}"


def governing_text(diagnosis: Diagnosis, lang: Lang) -> str:
    at = governing(diagnosis)
    return f"{place(at['zone'], at['direction'], at['level'], lang)} {say('common.storey', lang, level=at['storey'])}"


def new_codes(case: Case) -> list[str]:
    return list(dict.fromkeys(item.code for item in case.new_findings))


def rounded_share(share: float, *, up: bool = False) -> float:
    """To four decimals, and down unless asked, so that one failing sample in many never reads as 100 %."""
    hundredths = math.ceil(share * 10_000 - 1e-9) if up else math.floor(share * 10_000 + 1e-9)
    return hundredths / 10_000


def percent(share: float, *, up: bool = False) -> str:
    return f"{rounded_share(share, up=up):.2%}"


def share_line(sampling: Sampling, lang: Lang) -> str:
    if sampling.interval is None or sampling.pass_probability is None:
        return say("sensitivity.no_samples", lang)
    return say(
        "sensitivity.share",
        lang,
        share=percent(sampling.pass_probability),
        passed=sampling.passed,
        samples=sampling.samples,
        confidence=CONFIDENCE,
        low=percent(sampling.interval[0]),
        high=percent(sampling.interval[1], up=True),
    )


def spreads_line(sampling: Sampling, lang: Lang) -> str:
    spreads = sampling.spreads
    values = {
        "weight": 100 * spreads.weight_cov,
        "height": spreads.height_sd_mm,
        "strength": 100 * spreads.strength_cov,
    }
    return say("sensitivity.spreads", lang, seed=sampling.seed, **values)

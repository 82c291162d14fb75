"""The symbols and sentences that the terminal, the report and the pictures share."""

from genkai.common.text import Lang, Message, drift_text, say
from genkai.companions.specimen.procedure import Procedure
from genkai.companions.specimen.result import SpecimenResult


def criterion_label(result: SpecimenResult, criterion: str) -> str:
    rules, p = result.rules, result.procedure.symbol
    return {
        "yield": f"{p}y",
        "ductile": f"{rules.ductile_factor:g}{p}u/Ds",
        "peak": f"2/3 {p}max" if rules.peak_safety_factor == 1.5 else f"{p}max/{rules.peak_safety_factor:g}",
        "spec": f"{p}({drift_text(result.spec_drift or 0)})",
    }[criterion]


def drift_label(procedure: Procedure, drift: float | None) -> str:
    return "-" if drift is None else drift_text(drift) if procedure.has_angle else f"{drift:.2f}"


def headline(result: SpecimenResult, lang: Lang) -> list[str]:
    """The design value, or that there is none."""
    procedure, series = result.procedure, result.series
    if not result.specimens:
        return []
    name = Message(f"specimen.base_{procedure.kind}")
    if series.base is None or series.governing is None:
        key = "headline_few" if series.k is None else "headline_none"
        return [say(f"specimen.{key}", lang, name=name, needed=result.rules.fewest_specimens)]
    values = {"unit": procedure.load_unit, "by": criterion_label(result, series.governing)}
    lines = [
        say("specimen.headline", lang, name=name, value=series.base, count=len(result.specimens), **values),
        say(
            "specimen.allowable",
            lang,
            p=procedure.symbol,
            value=result.allowable,
            alpha=result.settings.reduction,
            **values,
        ),
    ]
    if result.wall_multiplier is not None:
        lines.append(say("specimen.multiplier", lang, value=result.wall_multiplier, length=result.settings.length_mm))
    return lines


def screw_lines(result: SpecimenResult, lang: Lang) -> list[str]:
    if (screw := result.lag_screw) is None:
        return []
    grain = Message("specimen.grain_end" if screw.end_grain else "specimen.grain_side")
    values = {"diameter": screw.diameter_mm, "gravity": screw.specific_gravity, "grain": grain}
    lines = [say("specimen.screw_per_cm", lang, value=screw.allowable_n_cm, **values)]
    if screw.allowable_kn is not None:
        lines.append(say("specimen.screw_total", lang, value=screw.allowable_kn, length=screw.embedment_mm))
    return lines

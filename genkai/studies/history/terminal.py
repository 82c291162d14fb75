"""A time history on the terminal: the peaks beside the limit-capacity response, then what they rest on."""

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import drift_text, say
from genkai.studies.history.result import History
from genkai.studies.history.wording import (
    damping_label,
    damping_line,
    headline,
    peak_text,
    place,
    places,
    settings_line,
    verdict_line,
    words,
)


def show(result: History, terminal: Terminal) -> None:
    lang, house, spots = terminal.lang, result.base.house, places(result)
    names = [place(*at, lang) for at in spots]

    def peak(drift: float) -> Text:
        is_past = result.is_past(drift)
        return styled(peak_text(drift, lang) + (" *" if is_past else "  "), "fail" * is_past)

    terminal.line(styled(say("history.title", lang), "bold"), "  ", house.name or house.origin.file)
    terminal.line(styled(*headline(result, lang)))
    terminal.line(verdict_line(result, lang))

    terminal.heading(say("history.peaks", lang))
    rows: list[list[str | Text]] = []
    for label, (name, index) in zip(names, spots, strict=True):
        one, response = result.directions[name], result.response_drifts(name)
        drifts = [peak(one.median_drifts[index]), peak(one.largest_drifts[index])]
        beside = peak(response[index]) if response else say("history.no_response", lang)
        past = sum(result.is_past(run.peak_drifts[index]) for run in one.runs)
        rows.append([label, *drifts, beside, drift_text(result.limit), f"{past} / {len(one.runs)}"])
    terminal.table(words(lang, "storey", "median", "largest", "response", "limit", "runs_past"), rows)
    terminal.line(styled(say("history.star", lang), "dim"))

    terminal.heading(say("history.by_damping", lang))
    rows = [
        [
            damping_label(result, damping, lang),
            *(peak(directions[name].median_drifts[index]) for name, index in spots),
            f"{sum(one.collapses for one in directions.values())} / {len(directions) * len(result.motions)}",
        ]
        for damping, directions in result.by_damping.items()
    ]
    terminal.table([*words(lang, "damping"), *names, *words(lang, "collapses")], rows)
    terminal.line(damping_line(result, lang))

    terminal.heading(say("history.motions", lang))
    rows = [
        [
            motion.name,
            f"{motion.scale:.3g}",
            f"{motion.pga_m_s2:.2f}",
            f"{motion.pgv_cm_s:.1f}",
            *(peak(result.directions[name].runs[number].peak_drifts[index]) for name, index in spots),
        ]
        for number, motion in enumerate(result.motions)
    ]
    terminal.table([*words(lang, "motion", "scale", "pga_short", "pgv_short"), *names], rows)
    terminal.line(settings_line(result, lang))
    terminal.line(styled(say("history.settings_hint", lang), "dim"))
    terminal.line(styled(say("history.left_out", lang), "dim"))
    terminal.findings(result.findings)

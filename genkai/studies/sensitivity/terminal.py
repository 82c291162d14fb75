"""A sensitivity study on the terminal: what overturns the verdict first."""

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import margin_text, say
from genkai.report.terminal import verdict_reason
from genkai.studies.sensitivity.result import Sensitivity
from genkai.studies.sensitivity.sampling import Sampling
from genkai.studies.sensitivity.wording import (
    governing_text,
    headline,
    new_codes,
    outcome,
    percent,
    place,
    share_line,
    spreads_line,
    words,
)

_INFLUENCES = 3


def show(result: Sensitivity, terminal: Terminal) -> None:
    lang, house = terminal.lang, result.base.house
    terminal.line(styled(*headline(result, lang)), "  ", house.name or house.origin.file)
    for case in result.overturning:
        terminal.line(styled(outcome(case, lang), case.verdict), indent=2)
        terminal.line(f"→ {case.advice.text(lang)}", indent=4)
    terminal.line(say("sensitivity.entered", lang, reason=verdict_reason(result.base, lang)))
    _show_cases(result, terminal)
    _show_sampling(result.sampling, terminal)
    terminal.findings(result.findings)


def _show_cases(result: Sensitivity, terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.heading(say("sensitivity.cases", lang))
    rows: list[list[str | Text]] = [
        [
            case.label.text(lang),
            styled(margin_text(case.margin), "fail" if case.margin < 1 else ""),
            f"{float(margin_text(case.margin)) - float(margin_text(result.margin)):+z.2f}",
            styled(say(f"common.{case.verdict}", lang) + " *" * case.overturns, case.verdict),
            governing_text(case.diagnosis, lang),
        ]
        for case in result.ranked_cases
    ]
    terminal.table(words(lang, "case", "margin", "change", "verdict", "governs"), rows, align="lrrll")
    if result.overturning:
        terminal.line(styled(say("sensitivity.star", lang), "dim"))
    for case in result.ranked_cases:
        if case.verdict == "review" and result.verdict == "pass":
            terminal.line(say("sensitivity.only_warns", lang, case=case.label, codes=new_codes(case)))
    for case in result.cases:
        if case.skipped:
            terminal.line(styled(say("sensitivity.skipped", lang, case=case.label, reason=case.skipped), "dim"))


def _show_sampling(sampling: Sampling, terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.heading(say("sensitivity.sampling", lang))
    terminal.line(styled(share_line(sampling, lang), "bold"))
    if not sampling.samples:
        return
    terminal.line(say("sensitivity.not_collapse", lang))
    low, median, high = sampling.percentiles.values()
    terminal.line(say("sensitivity.percentiles", lang, low=low, median=median, high=high))
    shortfalls = [
        f"{place(item.zone, item.direction, item.level, lang)} {percent(item.samples / sampling.samples, up=True)}"
        for item in sorted(sampling.shortfalls, key=lambda item: -item.samples)
        if item.samples
    ]
    if shortfalls:
        terminal.line(say("sensitivity.shortfalls", lang, places=shortfalls))
    if strongest := [f"{item.label.text(lang)} {item.correlation:+z.2f}" for item in sampling.influences[:_INFLUENCES]]:
        terminal.line(say("sensitivity.strongest", lang, quantities=strongest))
    terminal.line(spreads_line(sampling, lang))
    terminal.line(styled(say("sensitivity.spreads_hint", lang), "dim"))
    terminal.line(styled(say("sensitivity.left_out", lang), "dim"))

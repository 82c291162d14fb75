"""A retrofit on the terminal: the answer first, then the measures, then the other plans."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, margin_text, say
from genkai.studies.retrofit import wording
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.search import Progress
from genkai.studies.retrofit.shortfall import Shortfall
from genkai.studies.retrofit.wording import cost_text, word

_LOG_EVERY_S = 5


def show(result: Retrofit, terminal: Terminal, number: int = 1) -> None:
    lang, house = terminal.lang, result.before.house
    plan, name = wording.shown_plan(result, number, lang)
    terminal.line(styled(*wording.headline(result, lang)), "  ", house.name or house.origin.file)
    for line in wording.standing(result, plan, lang):
        terminal.line(line)
    if plan.measures:
        _show_measures(result, plan, name, terminal)
        _show_comparison(result, plan, terminal)
    if result.offered[1:]:
        _show_plans(result, terminal)
    if plan.obstacles:
        _show_shortfall(result, "remaining" if plan.measures else "shortfall", result.remaining_shortfall, terminal)
        terminal.heading(word(lang, "still_governs"))
        for item in plan.obstacles:
            terminal.line(f"- {item.text(lang)}")
    told = {item.code for item in plan.obstacles}
    others = [item for item in plan.diagnosis.findings if item.severity != "note" and item.code not in told]
    terminal.findings([*plan.cautions, *others, *result.findings])
    terminal.line()
    hints = {
        "hint_candidates": result.status == "no_candidates" and not house.derived,
        "hint_measures": result.status == "no_candidates" and bool(house.derived),
        "hint_margin": bool(result.plans)
        and plan.diagnosis.verdict == "review"
        and not result.cheapest_pass_proved
        and not result.cheapest_pass,
        "hint_unit": bool(plan.measures) and not wording.is_yen(result),
        "hint_apply": bool(result.plans and plan.measures),
        "hint_calculation": bool(result.plans and plan.measures),
    }
    for key in filter(hints.get, hints):
        terminal.line(styled(word(lang, key), "dim"))
    if plan.measures:
        terminal.line(styled(wording.left_to_engineer(plan, lang), "dim"))


@contextmanager
def showing_progress(lang: Lang, *, in_yen: bool) -> Iterator[Callable[[Progress], None]]:
    """On standard error: a line that keeps changing, or in a log a new line every few seconds."""
    terminal, spinner, due = Terminal(lang, stderr=True), Spinner("line"), _LOG_EVERY_S

    def price(cost: float) -> str:
        return word(lang, "yen", cost=cost_text(cost)) if in_yen else cost_text(cost)

    def show(progress: Progress) -> None:
        nonlocal due
        best = word(lang, "none_yet") if progress.best_cost is None else price(progress.best_cost)
        values = {"elapsed": progress.elapsed_s, "responses": progress.responses, "best": best}
        text = word(lang, "progress", **values, bound=price(progress.none_cheaper_than))
        if terminal.console.is_terminal:
            spinner.update(text=Text(text))
        elif progress.elapsed_s >= due:
            due += _LOG_EVERY_S
            terminal.line(text)

    if terminal.console.is_terminal:
        with Live(spinner, console=terminal.console, transient=True):
            yield show
    else:
        yield show


def _show_measures(result: Retrofit, plan: Plan, name: str, terminal: Terminal) -> None:
    lang, price = terminal.lang, partial(wording.price_text, result, lang=terminal.lang)
    terminal.heading(word(lang, "measures_of", plan=name))
    rows = [
        [
            wording.name_of(measure),
            wording.place(measure, lang),
            str(count),
            price(count * measure.candidate.cost),
            " / ".join(filter(None, (wording.description(measure, lang), measure.candidate.memo))),
        ]
        for measure, count in plan.measures
    ]
    rows += [[name, "", "1", price(cost), word(lang, "once")] for name, cost in plan.costs_once.items()]
    headers = [word(lang, key) for key in ("id", "place", "count", "cost", "what")]
    terminal.table(headers, [*rows, [word(lang, "total"), "", "", price(plan.cost), ""]], align="llrrl")
    if plan.fixings:
        terminal.heading(word(lang, "fixings"))
        terminal.table(*wording.fixings_table(plan, lang), align="lrl")
        terminal.line(styled(word(lang, "fixings_note"), "dim"))


def _show_comparison(result: Retrofit, plan: Plan, terminal: Terminal) -> None:
    lang = terminal.lang
    pair = result.before, plan.diagnosis
    rows = *wording.comparison(pair, result.required_margin, lang), *wording.beside_margins(pair, lang)
    terminal.line()
    terminal.table(
        ["", word(lang, "before"), word(lang, "after")],
        [[row.name, *map(styled, row.texts, row.styles)] for row in rows if not row.is_detail],
    )


def _show_plans(result: Retrofit, terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.heading(word(lang, "all_plans"))
    rows: list[list[str | Text]] = [
        [
            str(number),
            wording.price_text(result, plan.cost, lang),
            margin_text(plan.margin),
            "-" if plan.eccentricity is None else f"{plan.eccentricity:.3f}",
            styled(say(f"common.{plan.diagnosis.verdict}", lang), plan.diagnosis.verdict),
            wording.difference(plan, result.plans[0]),
            wording.open_warnings(plan, lang),
        ]
        for number, plan in enumerate(result.offered, start=1)
    ]
    keys = ("plan", "cost", "least_margin", "largest_re", "verdict", "difference", "warnings")
    terminal.table([word(lang, key) for key in keys], rows, align="lrrrlll")
    if result.optimal and not result.runners_up_proved:
        terminal.line(styled(word(lang, "runners_up_unproved"), "dim"))


def _show_shortfall(result: Retrofit, title: str, items: tuple[Shortfall, ...], terminal: Terminal) -> None:
    if all(item.panels == 0 for item in items):
        return
    terminal.heading(word(terminal.lang, title))
    headers, rows = wording.shortfall_table(items, terminal.lang)
    terminal.table(headers, rows, align="l" * (len(headers) - 2))
    for note in wording.shortfall_notes(result, items, terminal.lang):
        terminal.line(styled(note, "dim"))

"""The panels of the retrofit, the sensitivity study and the time history."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Annotated, Any

from nicegui import ui

import genkai
from genkai.app.editor import Editor
from genkai.app.forms import Form, asked
from genkai.app.jobs import Job
from genkai.app.reading import PageTerminal, show_result
from genkai.app.scene import kept_open
from genkai.app.screen import Screen, box, problems_text, text
from genkai.app.sheets import edit_row, show_sheets
from genkai.building.editing.rows import Keys, read_record, with_content
from genkai.common.files.kinds import Number
from genkai.common.files.schema import Record, stated_values
from genkai.common.text import margin_text, say
from genkai.house.measures import MEASURES, MeasureRow
from genkai.studies.history import PROGRESS_TOTAL
from genkai.studies.sensitivity import DEFAULT_SAMPLES

_MEASURES: dict[str, dict[str, Any]] = {
    "wall": {"wall": "mud_panel", "unit_weight_n_m2": None, "cost_per_m": None, "storey": None, "lines": None},
    "roof_specs": {"roof_specs": ["sheet_metal", "purlins_2m"], "cost_per_m2": None, "cost_once": None},
    "column_mm": {"column_mm": 150, "cost": None},
}
"""Each kind of measure, with the keys that its form shows first. Prices are the user's to give."""
_OTHERS = {"sensitivity": ("assess_sensitivity", DEFAULT_SAMPLES), "history": ("run_history", PROGRESS_TOTAL)}
_POLL_S = 0.25


class _Aim(Record):
    margin: Annotated[float, asked(Number("", 1, 10), "aim_margin")] = 1.0
    time_limit_s: Annotated[float, asked(Number("s", 1, 3600), "aim_time")] = 30.0


def show_retrofit(screen: Screen) -> None:
    editor, view = screen.editor, screen.editor.view
    aim = view.presets.setdefault("retrofit", {})

    def set_aim(changes: Keys) -> None:
        read_record(editor.house, _Aim, aim | dict(changes))
        aim.update(changes)

    def study() -> Callable[..., Any]:
        editor.pick_tool("select")
        return partial(genkai.plan_retrofit, **vars(read_record(editor.house, _Aim, aim)))

    def has_plans() -> bool:
        return bool((job := editor.job("retrofit")) and job.result)

    def brief() -> None:
        if not has_plans():
            _measures(screen)
            screen.panel("", lambda: None, lambda: Form(screen, _Aim.columns(), lambda: aim, set_aim, vars(_Aim())))

    def brief_key() -> object:
        kept = len(kept_open(editor.plan)) if editor.can_draw else 0
        return editor.house.measures, len(editor.house.candidates), kept, view.tool == "keep", has_plans()

    screen.panel("stack", brief_key, brief)
    _runner(screen, "retrofit", study, _plans)


def show_others(screen: Screen) -> None:
    for name, (function, _) in _OTHERS.items():
        text(screen.say(name), "caption")
        text(screen.say(f"{name}_help"), "help")
        _runner(screen, name, partial(getattr, genkai, function), partial(_headline, name))


def preview_words(editor: Editor) -> str:
    from genkai.studies.retrofit import wording

    result = editor.view.jobs["retrofit"].result
    plan, name = wording.shown_plan(result, (editor.view.preview or 0) + 1, editor.lang)
    return editor.say("previewing", plan=name, cost=wording.price_text(result, plan.cost, editor.lang))


def _runner(
    screen: Screen, name: str, study: Callable[[], Callable[..., Any]], show: Callable[[Screen, Any], None]
) -> None:
    editor, view = screen.editor, screen.editor.view

    def start() -> None:
        run, house = study(), editor.house
        view.jobs[name] = Job(editor.work.text, lambda tell: run(house, editor.tables, progress=tell))

    def key() -> object:
        job = editor.job(name)
        return job, job and job.is_running, editor.work.outcome.diagnosis is None, view.preview

    def build() -> None:
        job = editor.job(name)
        if job and job.is_running:
            _progress(screen, name, job)
        elif job and job.result:
            show(screen, job.result)
        else:
            text(problems_text(job.error.problems, editor.lang) if job and job.error else "", "error lines")
            button = screen.button(f"run_{name}", screen.action(start), "play_arrow", "unelevated").classes("full")
            button.set_enabled(editor.work.outcome.diagnosis is not None)

    screen.panel("stack", key, build).props(f"data-study={name}")


def _progress(screen: Screen, name: str, job: Job) -> None:
    editor = screen.editor

    def tick() -> None:
        done = job.progress
        if not job.is_running:
            if name == "retrofit" and job.result and job.result.plans and editor.view.tool == "select":
                _preview(screen, 0)
            screen.refresh()
        elif name in _OTHERS:
            bar.value = (done or 0) / _OTHERS[name][1]
            words.text = f"{bar.value:.0%}"
        elif done:
            best = "—" if done.best_cost is None else f"{done.best_cost:,.12g}"
            words.text = screen.say("searching", elapsed=done.elapsed_s, responses=done.responses, best=best)

    bar = ui.linear_progress(0, show_value=False).props("rounded" + " indeterminate" * (name not in _OTHERS))
    with box("bar"):
        words = text("", "help grow")
        screen.button("stop", job.cancel, "stop")
    ui.timer(_POLL_S, tick)


def _headline(name: str, screen: Screen, result: Any) -> None:
    home = f"genkai.studies.{name}"
    words, verdict = import_module(f"{home}.wording").headline(result, screen.editor.lang)
    text(words, f"headline ink-{verdict}")
    with box("bar"):
        screen.button("details", partial(show_result, screen, screen.say(name), result, home))
        screen.button("again", screen.action(screen.editor.view.jobs.pop, name), look="flat")


def _measures(screen: Screen) -> None:
    editor, lang = screen.editor, screen.editor.lang
    if not editor.can_draw:
        with box("entry", partial(show_sheets, screen, "candidates")):
            text(editor.house.sheets()["candidates"].label.text(lang))
            text(str(len(editor.house.candidates)), "count")
        return
    text(MEASURES.label.text(lang), "caption")
    text("" if editor.house.measures else screen.say("measures_help"), "help")
    for index, row in enumerate(editor.house.measures):
        with box("entry", partial(edit_row, screen, "measures", index, first=_first(row))):
            text(row.id)
            prices = [screen.say(key, cost=it) for key, it in stated_values(row).items() if key.startswith("cost")]
            text(" + ".join(prices), "count")
    with box("bar"):
        for kind, keys in _MEASURES.items():
            start = {"id": screen.say(f"measure_{kind}"), **keys}
            screen.button(
                f"add_{kind}", partial(edit_row, screen, "measures", None, start, tuple(start)), "add"
            ).classes("grow")
    is_marking = editor.view.tool == "keep"
    with box("bar"):
        mark = screen.action(editor.pick_tool, "select" if is_marking else "keep")
        screen.button("tool_keep", mark, "lock", "unelevated" if is_marking else "outline").classes("grow")
        text(screen.say("kept", count=len(kept_open(editor.plan))), "count")


def _first(row: MeasureRow) -> list[str]:
    usual = next(keys for kind, keys in _MEASURES.items() if getattr(row, kind))
    return list(dict.fromkeys(["id", *usual, *stated_values(row)]))


def _preview(screen: Screen, index: int | None) -> None:
    """On a storey where it does something."""
    editor = screen.editor
    editor.pick_tool("select")
    editor.select(())
    editor.view.preview = index
    storeys = [it.work.after.storey for it, _ in editor.previewed.measures if it.work] if editor.previewed else []
    if storeys and editor.view.storey not in storeys:
        editor.show_storey(min(storeys))


def _shortfall(screen: Screen, result: Any) -> None:
    from genkai.studies.retrofit import wording

    lang, items = screen.editor.lang, result.remaining_shortfall
    if any(item.panels != 0 for item in items):
        text(wording.word(lang, "remaining" if result.best_attempt.measures else "shortfall"), "caption")
        PageTerminal(lang).table(*wording.shortfall_table(items, lang))
        for note in wording.shortfall_notes(result, items, lang):
            text(note, "help")


def _plans(screen: Screen, result: Any) -> None:
    from genkai.studies.retrofit import wording

    editor, view, lang = screen.editor, screen.editor.view, screen.editor.lang

    def apply(plan: Any) -> None:
        editor.edit(with_content(editor.house, plan.house))
        view.tab = "results"
        screen.tell("applied")

    words, verdict = wording.headline(result, lang)
    text(words, f"headline ink-{verdict}")
    text(wording.word(lang, result.stopped) if result.stopped else "", "help")
    if not result.plans:
        _shortfall(screen, result)
    for index, plan in enumerate(result.offered or (result.best_attempt,) * bool(result.best_attempt.measures)):
        is_on, verdict = index == view.preview, plan.diagnosis.verdict
        with box("plan" + " is-on" * is_on).props(f"data-plan={index + 1}"):
            with box("bar", screen.action(_preview, screen, None if is_on else index)):
                text(wording.shown_plan(result, index + 1, lang)[1])
                text(wording.price_text(result, plan.cost, lang), "figure grow")
                text(f"{say(f'common.{verdict}', lang)} {margin_text(plan.margin)}", f"ink-{verdict}")
            if not is_on:
                continue
            for measure, count in plan.measures:
                with box("bar small") as line:
                    line.props["title"] = wording.description(measure, lang)
                    text(
                        f"{wording.name_of(measure)}{f' ×{count}' * (count > 1)}: {wording.place(measure, lang)}",
                        "grow",
                    )
                    text(wording.price_text(result, count * measure.candidate.cost, lang), "count")
            for name, cost in plan.costs_once.items():
                with box("bar small"):
                    text(f"{name}: {wording.word(lang, 'once')}", "grow")
                    text(wording.price_text(result, cost, lang), "count")
            text(screen.say("fixings", count=len(plan.fixings)) if plan.fixings else "", "help")
            with box("bar"):
                if result.plans and plan.measures:
                    screen.button("apply", screen.action(apply, plan), "check", "unelevated").classes("grow")
                home = "genkai.studies.retrofit"
                screen.button("details", partial(show_result, screen, screen.say("retrofit"), result, home, index + 1))
    screen.button(
        "change_brief",
        screen.actions(partial(_preview, screen, None), partial(view.jobs.pop, "retrofit")),
        "undo",
        "flat",
    )

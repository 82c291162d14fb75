"""The right panel: the verdict, the margins, the curves and the findings."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from nicegui import ui

from genkai.app.charts import response_svg
from genkai.app.forms import ask
from genkai.app.reading import show_result
from genkai.app.scene import place_of
from genkai.app.screen import Screen, box, problem_text, row_of, text
from genkai.app.sheets import edit_row, show_sheets
from genkai.app.studies import preview_words
from genkai.building.editing.rows import Keys, set_row
from genkai.common.errors import Problem
from genkai.common.findings import Finding, finding_title, group_findings
from genkai.common.text import Lang, drift_text, margin_text, printable, say
from genkai.diagnosis.assessment import DirectionResult
from genkai.house.schema import Answer
from genkai.report.series import response_series
from genkai.report.terminal import scope_text, verdict_reason

_MOST_LISTED = 60
_FULL_BAR = 2.0


def show_verdict(screen: Screen) -> None:
    editor = screen.editor

    def build() -> None:
        result, lang, preview = editor.shown.diagnosis, editor.lang, editor.previewed
        verdict = result.verdict if result else "unfinished"
        with box(f"verdict is-{verdict}").props(f"data-verdict={verdict}"):
            if preview:
                text(preview_words(editor), "ribbon")
            with box("bar"):
                text(say(f"common.{verdict}", lang) if result else screen.say("unfinished"), "word grow")
                if result:
                    text(screen.say("least_margin") + _change(screen, result.margin), "small")
                    text(margin_text(result.margin), "figure")
            text(verdict_reason(result, lang) if result else screen.say("unfinished_help"), "small")
            if result and result.margin >= 1 and (count := sum(it.severity == "failure" for it in result.findings)):
                text(screen.say("other_failures", count=count), "small")
            if result and (count := sum(item.is_open for item in result.findings)):
                text(say("check.open_warnings", lang, count=count), "small")

    screen.panel("live", lambda: (editor.work.outcome, editor.previewed), build)


def _change(screen: Screen, margin: float) -> str:
    """What the last step did, or what the plan on show would."""
    work = screen.editor.work
    before = work.outcome.diagnosis.margin if screen.editor.previewed and work.outcome.diagnosis else work.margin_before
    if before is None or margin_text(before) == margin_text(margin):
        return ""
    return f"  {margin_text(before)} →"


def show_results(screen: Screen) -> None:
    editor, view = screen.editor, screen.editor.view

    def figures() -> None:
        if (result := editor.shown.diagnosis) is None:
            _needs(screen, editor.shown.problems)
            return
        with box("pair"):
            for direction in result.directions.values():
                _direction(screen, direction)
        with box("key"):
            for name in ("capacity", "damage", "safety"):
                text(screen.say(f"key_{name}"), f"is-{name}")
        for zone in result.zones:
            with box("bar"):
                text(
                    say("check.zone", editor.lang, zone=zone.zone, verdict=say(f"common.{zone.verdict}", editor.lang)),
                    "grow",
                )
                text(margin_text(zone.governing[1].margin), f"ink-{zone.governing[1].verdict}")
        with box("bar"):
            text(say("common.findings", editor.lang), "caption grow")
            screen.button(
                "details", partial(show_result, screen, screen.say("details"), result, "genkai.report"), look="flat"
            )

    def findings() -> None:
        if result := editor.shown.diagnosis:
            for group in group_findings(result.findings):
                _group(screen, group)
            text(scope_text(result, editor.lang), "help")

    screen.panel("stack live", lambda: (editor.work.outcome, editor.previewed), figures)
    screen.panel(
        "findings live", lambda: (editor.work.outcome, editor.previewed, view.unfolded, view.spotted), findings
    )


def _direction(screen: Screen, direction: DirectionResult) -> None:
    lang = screen.editor.lang
    with box("direction").props(f"data-direction={direction.name}"):
        text(say("common.at_direction", lang, value=direction.name), "caption")
        for level in direction.levels:
            drift = drift_text(max(level.response.drifts)) if level.response else say("check.no_response", lang)
            with box(f"margin is-{level.verdict}").style(f"--share: {min(1, level.margin / _FULL_BAR):.1%}") as row:
                row.props["title"] = screen.say("margin_help", drift=drift, limit=level.limit)
                text(say(f"check.{level.name}", lang), "grow")
                text(drift if level.response else "", "count")
                text(margin_text(level.margin), "figure")
        if series := response_series(direction, lang):
            ui.html(response_svg(series, direction.safety.limit), sanitize=False).classes("chart")
        else:
            text(say("report.does_not_stand", lang), "help")


def _needs(screen: Screen, problems: Sequence[Problem]) -> None:
    editor = screen.editor

    def go(problem: Problem) -> None:
        table, index, _ = row_of(problem)
        if problem.code == "no_columns":
            editor.show_storey(problem.message.values["storey"])
            editor.pick_tool("wall")
        elif problem.code == "no_weight" and editor.can_draw and table == "storeys":
            editor.show_storey(editor.house.storeys[index or 0].level)
            editor.pick_tool("roof")
        elif index is None:
            show_sheets(screen, table)
        else:
            edit_row(screen, table, index)

    for problem in problems[:_MOST_LISTED]:
        with box("need", screen.action(go, problem)):
            text(problem_text(problem, editor.lang), "grow")
            ui.icon("chevron_right")
    if any(problem.code == "no_columns" for problem in problems):
        text(screen.say("guide"), "caption")
        with ui.element("ol").classes("guide"):
            for step in screen.say("guide_steps").splitlines():
                with ui.element("li"):
                    text(step)


def _group(screen: Screen, group: list[Finding]) -> None:
    """Findings of one kind: their title, until they are unfolded."""
    editor, view, lang, first = screen.editor, screen.editor.view, screen.editor.lang, group[0]
    is_unfolded = view.unfolded == (first.code, first.kind)

    def unfold() -> None:
        view.unfolded = None if is_unfolded else (first.code, first.kind)
        _spot(screen, () if is_unfolded else group)

    with box(f"finding is-{first.kind}") as card:
        card.props["data-code"] = first.code
        with box("words", screen.action(unfold)):
            with box("bar"):
                text(say(f"common.{first.kind}", lang), "badge")
                text(finding_title(first.code, lang), "strong grow")
                text(f"×{len(group)}" * (len(group) > 1), "count")
            if not is_unfolded and first.severity != "note":
                text(printable(first.statement(lang)), "brief")
        if not is_unfolded:
            return
        for item, after in zip(listed := group[:_MOST_LISTED], (*listed[1:], None), strict=True):
            with box("words" + " is-on" * (view.spotted == (item,)), screen.action(_spot, screen, [item])):
                text(_words(item, lang))
            if item.answer not in (None, after and after.answer):
                with box("words", partial(show_sheets, screen, "answers")):
                    text(say("common.answer", lang, reason=item.answer), "quote")
            elif item.is_open and not editor.previewed:
                screen.button("answer", partial(_answer, screen, [item]), "edit_note", "flat")
        if first.is_open and 1 < len(group) <= _MOST_LISTED and not editor.previewed:
            screen.button("answer_all", partial(_answer, screen, group), "playlist_add_check", "flat")
        if rest := group[_MOST_LISTED:]:
            text(screen.say("more_findings", count=len(rest)), "help")


def _spot(screen: Screen, findings: Sequence[Finding]) -> None:
    """Shows their place, on this storey if any of them is here."""
    editor, view = screen.editor, screen.editor.view
    places = [place_of(item, editor.shown.plan) for item in findings]
    storeys = [min(storey, len(editor.house.storeys)) for storey, _ in places if storey]
    if storeys:
        editor.show_storey(view.storey if view.storey in storeys else storeys[0])
    editor.select(())
    if len(findings) == 1 and findings[0].subject and len(places[0][1]) == 1 and not editor.previewed:
        editor.pick_tool("select")
        editor.select(places[0][1])
    view.spotted = tuple(findings)


def _answer(screen: Screen, findings: Sequence[Finding]) -> None:
    """A row for each, as narrow as it can be, so that it covers no other warning."""
    editor = screen.editor

    def accept(keys: Keys) -> None:
        house = editor.house
        for item in findings:
            place = {key: item.values.get(key) for key in ("storey", "direction")}
            stated = {"code": item.code, "element": item.subject and [item.subject], "zone": item.zone, **place}
            house = set_row(house, "answers", None, stated | dict(keys))
        editor.edit(house)

    words = "\n".join(_words(item, editor.lang) for item in findings)
    ask(screen, screen.say("answer"), {"reason": Answer.columns()["reason"]}, {}, accept, note=words)


def _words(item: Finding, lang: Lang) -> str:
    """Without the cell: the plan shows its place."""
    return printable(replace(item, cells=()).text(lang))

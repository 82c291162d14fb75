"""The retrofit's report (補強計画書): the summary, the house, the measures, the drawings, and the other plans."""

import math
from collections import Counter
from pathlib import Path

from genkai.common.files.saving import check_target
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import Sketched, png_bytes
from genkai.common.text import Lang, margin_text, say
from genkai.design import workbook as design
from genkai.report.sheets import overview
from genkai.report.sheets.base import Report, Sheet
from genkai.report.sheets.damage import write_damage
from genkai.report.sheets.drawings import add_sheets
from genkai.report.sheets.references import References, write_references
from genkai.report.sheets.values import used_values
from genkai.studies.retrofit import pictures, summary, wording
from genkai.studies.retrofit.measures import paid_once
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.shortfall import Shortfall
from genkai.studies.retrofit.wording import word

_MOST_STEPS = 12
_MOST_SQUEEZED = 1.15  # of a page: a sheet up to this long is shrunk to one


def write_report(result: Retrofit, path: str | Path, lang: Lang, number: int = 1) -> None:
    house, tables = result.before.house, result.before.tables
    check_target(Path(path), (*house.origin.files, *tables.files), suffixes=(".xlsx",))
    plan, name = wording.shown_plan(result, number, lang)
    report = Report(plan.diagnosis, lang)
    book = report.book
    book.title = f"{word(lang, 'short_title')}  {house.name or ''}"
    summary.write_summary(Sheet(report, "tab_retrofit", summary.WIDTHS), result, plan, name)
    front = book.page(word(lang, "sheet_front"), overview.WIDTHS)
    _work(book, result, plan, name)
    _drawings(book, result, plan)
    if result.offered[1:] or result.frontier[1:]:
        _plans(book, result, plan)
    _grounds(book, result, plan)
    front.contents(overview.overview_titles(lang))
    for write in (overview.write_overview, overview.write_signer, write_damage):
        write(front, result.before)
    book.save(path)


def _work(book: Book, result: Retrofit, plan: Plan, name: str) -> None:
    lang = book.lang
    page = book.page(word(lang, "sheet_work" if plan.measures else "now"), (14, 21, 44, 8, 5, 11, 12))
    if plan.measures:
        _measures(page, result, plan, name)
    if any(item.panels != 0 for item in result.remaining_shortfall):
        _shortfall(page, result, "remaining" if plan.measures else "shortfall", result.remaining_shortfall)
    with page.together():
        _figures(page, result, plan)
    page.is_one_page = page.used_pt <= _MOST_SQUEEZED * page.room_pt


def _figures(page: Page, result: Retrofit, plan: Plan) -> None:
    lang, shown = page.book.lang, wording.sides(result, plan)
    page.title(word(lang, "side_by_side" if plan.measures else "figures_now"))
    span = 4 // len(shown)
    rows = [
        [
            Cell(row.name, span=3),
            *(Cell(row.texts[at], f"centre {row.styles[at]}", span=span) for at in range(len(shown))),
        ]
        for row in wording.beside_margins((result.before, plan.diagnosis), lang)
    ]
    page.table([Cell(say("common.item", lang), span=3), *(Cell(word(lang, key), span=span) for key in shown)], rows)
    page.heading(title := word(lang, "curves"))
    page.picture(png_bytes(Sketched(pictures.draw_curves, result, plan, lang), 150), title)


def _measures(page: Page, result: Retrofit, plan: Plan, name: str) -> None:
    lang, money, labels = page.book.lang, _money(result, page.book.lang), wording.labels_of(plan)
    page.title(word(lang, "measures_of", plan=name))
    keys = ("id", "place", "what", "weight_change", "count", "unit_cost", "cost")
    first = page.table([word(lang, key) for key in keys], [])
    for measure, count in plan.measures:
        candidate, row = measure.candidate, page.row + 1
        what = "\n".join(filter(None, (wording.description(measure, lang), candidate.memo)))
        inputs = [Cell(count, "input"), Cell(candidate.cost, "input", money)]
        cost = Cell(Formula(f"E{row}*F{row}", count * candidate.cost), number=money)
        weight = Cell(measure.weight_change_kn * count, number="+0.0;-0.0;0.0")
        own = wording.name_of(measure)
        page.line([f"{labels[own]} {own}", wording.place(measure, lang), what, weight, *inputs, cost])
    for measure_id, amount in plan.costs_once.items():
        cost = Cell(Formula(f"E{page.row + 1}*F{page.row + 1}", amount), number=money)
        inputs = [Cell(1, "input"), Cell(amount, "input", money)]
        page.line([f"{labels[measure_id]} {measure_id}", "", word(lang, "once"), "", *inputs, cost])
    total = Cell(Formula(f"SUM(G{first + 1}:G{page.row})", plan.cost), number=money)
    page.line([Cell(word(lang, "total"), span=6), total], style="cell total")
    if plan.fixings:
        page.heading(word(lang, "fixings"))
        headers, rows = wording.fixings_table(plan, lang)
        cells = [[Cell(name, span=2), Cell(columns, span=4), Cell(n, "right")] for name, n, columns in (headers, *rows)]
        page.table(cells[0], cells[1:])
        page.paragraph(word(lang, "fixings_note"), "small", size=8)


def _shortfall(page: Page, result: Retrofit, title: str, items: tuple[Shortfall, ...]) -> None:
    lang = page.book.lang
    headers, rows = wording.shortfall_table(items, lang)
    spans = (2, 1, 2, 1, 1) if len(headers) == 5 else (2, 1, 2, 2)
    cells = [
        [Cell(text, "centre", span=span) for text, span in zip(row, spans, strict=True)] for row in (headers, *rows)
    ]
    page.title(word(lang, title))
    page.table(cells[0], cells[1:])
    for note in wording.shortfall_notes(result, items, lang):
        page.paragraph(note, "small", size=8)


def _plans(book: Book, result: Retrofit, chosen: Plan) -> None:
    lang, count = book.lang, max(1, len(result.offered))
    widths = (12, 21, 24) if result.before.house.derived else (7, 11, 32)
    page = book.page(word(lang, "sheet_plans"), (*widths, 11, 5, *[11] * count), landscape=count > 6)
    page.title(word(lang, "all_plans"))
    page.paragraph(wording.headline(result, lang)[0])
    for key, values in wording.search_notes(result, lang):
        page.paragraph(word(lang, key, **values))
    if result.offered[1:]:
        _compared(page, result, chosen)
    if result.frontier[1:]:
        _frontier(page, result)


def _compared(page: Page, result: Retrofit, chosen: Plan) -> None:
    lang, plans, money = page.book.lang, result.offered, _money(result, page.book.lang)
    page.paragraph(word(lang, "plans_differ"), "small", size=8)
    if not result.runners_up_proved:
        page.paragraph(word(lang, "runners_up_unproved"), "small", size=8)
    names = [
        word(lang, "chosen_n" if plan is chosen else "plan_n", number=at) for at, plan in enumerate(plans, start=1)
    ]
    rows = [
        [
            wording.name_of(measure),
            wording.place(measure, lang),
            measure.work.what.text(lang) if measure.work else wording.description(measure, lang),
            Cell(measure.candidate.cost, "input", money),
            measure.candidate.count,
            *(Cell(plan.picks.get(measure.candidate.id), "centre bold") for plan in plans),
        ]
        for measure in result.measures
        if any(measure.candidate.id in plan.picks for plan in plans)
    ]
    for name, amount in paid_once(measure for plan in plans for measure, _ in plan.measures).items():
        counts = [Cell(1 if name in plan.costs_once else None, "centre bold") for plan in plans]
        rows.append([name, "", word(lang, "once"), Cell(amount, "input", money), 1, *counts])
    headers = [word(lang, key) for key in ("id", "place", "what", "unit_cost", "most")]
    first = page.table([*headers, *names], rows)

    def column(index: int) -> str:
        return page.down(first, first + len(rows) - 1, index, sheet=False)

    totals = {
        "cost": [
            Cell(Formula(f"SUMPRODUCT({column(3)},{column(5 + index)})", plan.cost), number=money)
            for index, plan in enumerate(plans)
        ],
        "least_margin": [Cell(margin_text(plan.margin), "right") for plan in plans],
        "largest_re": [Cell(plan.eccentricity, number="0.000") for plan in plans],
        "verdict": [Cell(say(f"common.{p.diagnosis.verdict}", lang), f"right {p.diagnosis.verdict}") for p in plans],
    }
    for key, cells in totals.items():
        page.tie()
        page.line([Cell(word(lang, key), span=5), *cells], style="cell total")
    warned = [(at, wording.open_warnings(plan, lang)) for at, plan in enumerate(plans, start=1)]
    if lines := [[word(lang, "plan_n", number=at), Cell(text, span=4 + len(plans))] for at, text in warned if text]:
        page.heading(word(lang, "warnings"))
        for line in lines:
            page.line(line)


def _frontier(page: Page, result: Retrofit) -> None:
    lang, title, span = page.book.lang, word(page.book.lang, "frontier"), len(page.widths) - 3
    page.title(title)
    page.paragraph(word(lang, "frontier_means"), "small", size=8)
    page.picture(png_bytes(Sketched(pictures.draw_frontier, result, lang), 150), title)
    steps = [step for step in result.frontier if step.good] or result.frontier
    names = {measure.candidate.id: wording.name_of(measure) for measure in result.measures}
    rows = [
        [
            Cell(step.cost, number=_money(result, lang), span=2),
            Cell(f"{margin_text(step.margin)}  {word(lang, 'is_good' if step.good else 'is_not_good')}", "centre"),
            Cell(wording.picks_text(Counter(names[pick] for pick in Counter(step.picks).elements())), span=span),
        ]
        for step in steps[:: math.ceil(len(steps) / _MOST_STEPS)]
    ]
    page.table(
        [Cell(word(lang, key), span=n) for key, n in (("cost", 2), ("least_margin", 1), ("measures", span))], rows
    )


def _drawings(book: Book, result: Retrofit, plan: Plan) -> None:
    lang = book.lang
    if plans := pictures.paired_plans(result, plan, lang):
        page = book.page(word(lang, "sheet_drawings"), (100,))
        for storey, sheet in plans.items():
            page.title(word(lang, "on_plan" if plan.measures else "plan_now", storey=storey))
            add_sheets(page, [sheet])
    if elevations := pictures.marked_elevations(plan, lang):
        page = book.page(word(lang, "sheet_elevations"), (100,))
        page.title(word(lang, "on_elevations"))
        add_sheets(page, elevations)


def _grounds(book: Book, result: Retrofit, plan: Plan) -> None:
    """The findings, the measures' design values, and the references."""
    lang = book.lang
    page = book.page(word(lang, "sheet_grounds"), (17, *design.WIDTHS[1:]))
    values = [value for measure, _ in plan.measures for value in measure.design_values]
    references = References(plan.diagnosis, lang, used_values(plan.diagnosis, values))
    page.title(say("common.findings", lang))
    if plan.measures and (before := [item for item in result.before.findings if item.severity != "note"]):
        page.heading(word(lang, "findings_before"))
        page.findings(before, (1, 1, 4))
    page.heading(word(lang, "findings_after" if plan.measures else "now"))
    page.findings([*plan.findings, *(item for item in result.findings if item not in plan.findings)], (1, 1, 4))
    if values:
        page.title(word(lang, "values_title"))
        design.write_design_values(page, values, lambda item: references.cite(item.source, item.grade))
    write_references(page, references)
    page.is_one_page = page.used_pt <= _MOST_SQUEEZED * page.room_pt


def _money(result: Retrofit, lang: Lang) -> str:
    digits = "#,##0" if all(float(measure.candidate.cost).is_integer() for measure in result.measures) else "#,##0.0##"
    return f'{digits}"{word(lang, "yen", cost="")}"' if wording.is_yen(result) else digits

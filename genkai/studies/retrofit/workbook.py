"""The retrofit report: before and after side by side, the plans, the drawings, and cost against margin."""

import math
from functools import partial
from pathlib import Path

from genkai.common.files.saving import check_target
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import Drawing, png_bytes
from genkai.common.text import Lang, margin_text, say
from genkai.common.version import __version__
from genkai.design.workbook import add_design_values
from genkai.report.terminal import scope_text
from genkai.studies.retrofit import pictures, wording
from genkai.studies.retrofit.measures import paid_once
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.shortfall import Shortfall
from genkai.studies.retrofit.wording import word

_MOST_STEPS = 40


def write_report(result: Retrofit, path: str | Path, lang: Lang, number: int = 1) -> None:
    house, tables = result.before.house, result.before.tables
    check_target(Path(path), (*house.origin.files, *tables.files), suffixes=(".xlsx",))
    plan, name = wording.shown_plan(result, number, lang)
    book = Book(f"{word(lang, 'title')}  {house.name}", lang)
    _summary(book, result, plan, name)
    if any(one.measures for one in result.offered):
        _plans(book, result)
    _drawings(book, result, plan)
    if result.frontier[1:]:
        _frontier(book, result)
    book.add_findings([*plan.findings, *(item for item in result.findings if item not in plan.findings)])
    if values := [
        value for one in (plan, *result.offered) for measure, _ in one.measures for value in measure.design_values
    ]:
        add_design_values(book, values)
    book.save(path)


def _summary(book: Book, result: Retrofit, plan: Plan, name: str) -> None:
    lang, house = book.lang, result.before.house
    widths = (12, 22, 48) if house.derived else (8, 14, 50)
    page = book.page(word(lang, "sheet_summary"), (*widths, 10, 7, 12, 12))
    page.title(f"{word(lang, 'title')}  {house.name}")
    page.paragraph(*wording.headline(result, lang), size=10)
    for line in wording.standing(result, plan, lang):
        page.paragraph(line)
    if plan.measures:
        _measures(page, result, plan, name)
    if plan.obstacles:
        page.heading(word(lang, "still_governs"))
        page.findings(plan.obstacles, (1, 1, 5))
    elif warnings := [item for item in plan.findings if item.is_open]:
        page.heading(word(lang, "warnings"))
        page.findings(warnings, (1, 1, 5))
    if plan.measures:
        page.heading(word(lang, "side_by_side"))
        rows = wording.comparison((result.before, plan.diagnosis), result.required_margin, lang)
        page.table(
            [Cell(say("common.item", lang), span=3), *(Cell(word(lang, key), span=2) for key in ("before", "after"))],
            [
                [
                    Cell(row.name, span=3),
                    *(Cell(text, f"centre {style}", span=2) for text, style in zip(row.texts, row.styles, strict=True)),
                ]
                for row in rows
            ],
        )
    if any(item.panels != 0 for item in result.remaining_shortfall):
        _shortfall(page, result, "remaining" if plan.measures else "shortfall", result.remaining_shortfall)
    page.row += 1
    origin = house.origin
    source = word(lang, "source", file=Path(origin.file).name, sha=origin.sha256[:16], version=__version__)
    notes = [word(lang, "confirmed"), wording.left_to_engineer(plan, lang)] if result.plans and plan.measures else []
    for text in (*notes, scope_text(plan.diagnosis, lang), source):
        page.paragraph(text, "small", size=8)


def _measures(page: Page, result: Retrofit, plan: Plan, name: str) -> None:
    lang, money = page.book.lang, _money(result)
    page.heading(word(lang, "measures_of", plan=name))
    keys = ("id", "place", "what", "weight_change", "count", "unit_cost", "cost")
    first = page.table([word(lang, key) for key in keys], [])
    for measure, count in plan.measures:
        candidate, row = measure.candidate, page.row + 1
        what = "\n".join(filter(None, (wording.description(measure, lang), candidate.memo)))
        inputs = [Cell(count, "input"), Cell(candidate.cost, "input", money)]
        cost = Cell(Formula(f"E{row}*F{row}", count * candidate.cost), number=money)
        weight = Cell(measure.weight_change_kn * count, number="+0.0;-0.0;0.0")
        page.line([wording.name_of(measure), wording.place(measure, lang), what, weight, *inputs, cost])
    for measure_id, amount in plan.costs_once.items():
        cost = Cell(Formula(f"E{page.row + 1}*F{page.row + 1}", amount), number=money)
        page.line([measure_id, "", word(lang, "once"), "", Cell(1, "input"), Cell(amount, "input", money), cost])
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
    page.heading(word(lang, title))
    page.table(cells[0], cells[1:])
    for note in wording.shortfall_notes(result, items, lang):
        page.paragraph(note, "small", size=8)


def _plans(book: Book, result: Retrofit) -> None:
    lang, plans, money = book.lang, result.offered, _money(result)
    widths = (12, 22, 52) if result.before.house.derived else (7, 11, 40)
    page = book.page(word(lang, "sheet_plans"), (*widths, 11, 7, *[11] * len(plans)), landscape=len(plans) > 5)
    page.title(word(lang, "all_plans"))
    page.paragraph(word(lang, "plans_differ"), "small", size=8)
    if not result.runners_up_proved:
        page.paragraph(word(lang, "runners_up_unproved"), "small", size=8)
    names = [word(lang, "plan_n", number=number) for number in range(1, len(plans) + 1)]
    rows = [
        [
            wording.name_of(measure),
            wording.place(measure, lang),
            wording.description(measure, lang),
            Cell(measure.candidate.cost, "input", money),
            measure.candidate.count,
            *(Cell(plan.picks.get(measure.candidate.id), "centre bold") for plan in plans),
        ]
        for measure in result.measures
        if not measure.work or any(measure.candidate.id in plan.picks for plan in plans)
    ]
    for name, amount in paid_once(measure for plan in plans for measure, _ in plan.measures).items():
        counts = [Cell(1 if name in plan.costs_once else None, "centre bold") for plan in plans]
        rows.append([name, "", word(lang, "once"), Cell(amount, "input", money), 1, *counts])
    headers = [word(lang, key) for key in ("id", "place", "what", "unit_cost", "most")]
    first = page.table([*headers, *names], rows, repeat=True)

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
        page.line([Cell(word(lang, key), span=5), *cells], style="cell total")
    for name, plan in zip(names, plans, strict=True):
        if warnings := [item for item in plan.findings if item.is_open]:
            page.heading(f"{name}  {word(lang, 'warnings')}")
            page.findings(warnings, (1, 1, 3 + len(plans)))


def _drawings(book: Book, result: Retrofit, plan: Plan) -> None:
    lang = book.lang
    page = book.page(word(lang, "sheet_drawings"), (50, 50))
    for name, drawing in pictures.marked(result, plan, lang).items():
        kind, _, place = name.partition("_")
        _picture(page, word(lang, f"on_{kind}", storey=place, line=place), drawing)
    _picture(page, word(lang, "curves"), partial(pictures.draw_curves, result, plan, lang))


def _frontier(book: Book, result: Retrofit) -> None:
    lang, title = book.lang, word(book.lang, "sheet_frontier")
    page = book.page(title, (13, 11, 16, 60))
    _picture(page, title, partial(pictures.draw_frontier, result, lang))
    page.paragraph(word(lang, "frontier_means"), "small", size=8)
    steps = [step for step in result.frontier if step.good] or result.frontier
    rows = [
        [
            Cell(step.cost, number=_money(result)),
            Cell(margin_text(step.margin), "right"),
            word(lang, "is_good" if step.good else "is_not_good"),
            wording.picks_text(step.picks),
        ]
        for step in steps[:: math.ceil(len(steps) / _MOST_STEPS)]
    ]
    page.table([word(lang, key) for key in ("cost", "least_margin", "verdict", "measures")], rows, repeat=True)


def _picture(page: Page, title: str, drawing: Drawing) -> None:
    page.heading(title)
    page.picture(png_bytes(drawing), title)


def _money(result: Retrofit) -> str:
    return "#,##0" if all(float(measure.candidate.cost).is_integer() for measure in result.measures) else "#,##0.0##"

"""The take-down's report sheets."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from genkai.common.names import shown_name
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.text import Lang, say
from genkai.design.workbook import add_design_values
from genkai.gravity.takedown.loads import CASES, Applied, Layer
from genkai.gravity.takedown.result import TakeDown
from genkai.house.framing import MEMBER_KINDS, place
from genkai.report.takedown.terminal import METHODS, kind_name, row_name, sender_name

_CASE_HEADINGS = ("takedown.dead", "takedown.live", "takedown.seismic_live", "takedown.snow")
_LAYER_NAMES = {"dead": "takedown.typed_dead", "live": "takedown.typed_live", "snow": "takedown.snow_layer"}
_KN = "#,##0.00"
FORCE_WIDTHS = (12, 12, 7, 27, 9, 9, 9, 9, 10, 9, 9)


def write_report(result: TakeDown, path: str | Path, lang: Lang) -> None:
    book = Book(f"{say('takedown.title', lang)}  {result.house.name}", lang)
    _add_sheets(book, result)
    book.add_findings(result.findings)
    if result.design_values:
        add_design_values(book, result.design_values)
    book.save(path)


def _add_sheets(book: Book, result: TakeDown) -> None:
    """The forces, plans, loads, areas and traces.

    Each force is a formula: the sum, over the loads that reach the member, of its share of each.
    """
    lang = book.lang
    forces = book.page(say("takedown.sheet_forces", lang), FORCE_WIDTHS)
    _plans(book.page(say("takedown.sheet_plans", lang), (100,)), result)
    loads = _loads(book.page(say("takedown.sheet_loads", lang), (26, 8, 22, 8, 7, 9, 8, 8, 8, 8)), result)
    _areas(book.page(say("takedown.sheet_areas", lang), (32, 16, 14, 10, 10, 10)), result)
    _inflows(book.page(say("takedown.sheet_inflows", lang), (16, 36, 11, 11, 11, 11)), result)
    sums = _sources(book.page(say("takedown.sheet_sources", lang), (16, 28, 9, 11, 11, 11, 11)), result, loads)
    forces.title(say("takedown.title", lang))
    write_forces(forces, result, sums, loads[None])


def _headings(page: Page, *keys: str) -> list[str]:
    return [say(key, page.book.lang) for key in keys]


def _open(page: Page, title: str, note: str, *keys: str) -> None:
    page.title(say(title, page.book.lang))
    page.paragraph(say(note, page.book.lang), "small")
    page.table(_headings(page, *keys), (), repeat=True)


def _plans(page: Page, result: TakeDown) -> None:
    from genkai.common.output.pictures import png_bytes
    from genkai.report.takedown.pictures import drawings

    page.title(say("takedown.sheet_plans", page.book.lang))
    for index, (name, draw) in enumerate(drawings(result, page.book.lang).items()):
        if index:
            page.new_page()
        page.picture(png_bytes(draw), name)


def _loads(page: Page, result: TakeDown) -> dict[Applied | None, list[str]]:
    """Returns, for each load and under None for all, an expression for each case."""
    lang = page.book.lang
    keys = ("takedown.id", "takedown.kind", "takedown.item", "takedown.area", "takedown.factor", "takedown.unit_load")
    _open(page, "takedown.title_loads", "takedown.loads_note", *keys, *_CASE_HEADINGS)
    top = page.row
    cells: dict[Applied | None, list[str]] = {}
    for load in result.loads:
        first, named = page.row, [shown_name(load.row.id, lang), kind_name(load.row, lang)]
        if not load.layers:
            page.line(
                [*named, say("takedown.own_weight", lang), None, None, None, load.force.dead_kn, *[None] * 3],
                [_KN] * 10,
            )
        for layer in load.layers:
            for case, unit in enumerate(layer.per_m2.cases):
                if unit:
                    product = "*".join(page.ref(page.row, column, sheet=False) for column in (3, 4, 5))
                    values: list[Any] = [None] * len(CASES)
                    values[case] = Formula(f"{product}/1000", (load.area_m2 or 0) * layer.factor * unit)
                    row = [*named, _layer_name(layer, lang), load.area_m2, layer.factor, unit * 1000, *values]
                    page.line(row, ["", "", "", _KN, "0.000", "#,##0", *[_KN] * 4])
        cells[load] = [f"SUM({page.down(first, page.row - 1, 6 + case)})" for case in range(len(CASES))]
    sums = [f"SUM({page.down(top, page.row - 1, 6 + case)})" if result.loads else "0" for case in range(len(CASES))]
    totals = [Formula(text, value) for text, value in zip(sums, result.applied.cases, strict=True)]
    last = page.line([Cell(say("takedown.sum", lang), span=6), *totals], [_KN] * 5, "cell total")
    cells[None] = [page.ref(last, 6 + case) for case in range(len(CASES))]
    return cells


def _layer_name(layer: Layer, lang: Lang) -> str:
    if layer.spec is None:
        return say(_LAYER_NAMES[layer.name], lang)
    return layer.spec.row.label.text(lang) + (f" {layer.thickness_mm:g} mm" if layer.thickness_mm else "")


def _areas(page: Page, result: TakeDown) -> None:
    lang = page.book.lang
    keys = ("takedown.region", "takedown.method", "takedown.member", "takedown.kind", "takedown.area", "takedown.share")
    _open(page, "takedown.sheet_areas", "takedown.areas_note", *keys)
    for one in result.regions:
        first, last = page.row, page.row + len(one.areas)
        whole = sum(area.area_m2 for area in one.areas)
        for area in one.areas:
            share = Formula(
                f"{page.ref(page.row, 4, sheet=False)}/{page.ref(last, 4, sheet=False)}", area.area_m2 / whole
            )
            row = [
                shown_name(one.region.id, lang),
                say(METHODS[one.method], lang),
                area.member.id,
                kind_name(area.member, lang),
            ]
            page.line([*row, area.area_m2, share], ["", "", "", "", "#,##0.000", "0.0000"])
        cells = [
            Cell(say("takedown.sum", lang), span=4),
            Formula(f"SUM({page.down(first, page.row - 1, 4)})", whole),
            None,
        ]
        page.line(cells, ["", "#,##0.000"], "cell total")


def _inflows(page: Page, result: TakeDown) -> None:
    _open(
        page, "takedown.title_inflows", "takedown.inflows_note", "takedown.member", "takedown.sender", *_CASE_HEADINGS
    )
    for one in result.members:
        for inflow in one.inflows:
            cases = [value or None for value in inflow.force.cases]
            page.line([one.id, sender_name(inflow, one.member, page.book.lang), *cases], [_KN] * 6)


def _sources(page: Page, result: TakeDown, loads: dict[Applied | None, list[str]]) -> dict[str, list[str]]:
    """Returns, for each member that carries anything, an expression for each case."""
    keys = ("takedown.member", "takedown.source", "takedown.share")
    _open(page, "takedown.title_sources", "takedown.sources_note", *keys, *_CASE_HEADINGS)
    sums = {}
    for one in (one for one in result.members if one.sources):
        first = page.row
        for source in one.sources:
            share = page.ref(page.row, 2, sheet=False)
            cases = [
                Formula(f"{share}*{whole}", value) if value else None
                for whole, value in zip(loads[source.load], source.force.cases, strict=True)
            ]
            page.line(
                [one.id, row_name(source.load.row, page.book.lang), source.share, *cases],
                ["", "", "0.0000", *[_KN] * 4],
            )
        sums[one.id] = [f"SUM({page.down(first, page.row - 1, 3 + case)})" for case in range(len(CASES))]
    return sums


def write_forces(page: Page, result: TakeDown, sums: dict[str, list[str]], applied: Sequence[str]) -> None:
    """``sums`` and ``applied`` are formulas for each case. Where there is none, the force is a number."""
    lang = page.book.lang
    page.paragraph(say("takedown.headline", lang, total=result.total_kn, applied=result.applied.axial_kn), "bold")
    page.paragraph(say("takedown.legend", lang), "small")
    page.paragraph(say("takedown.forces_note", lang), "small")
    keys = ("takedown.id", "takedown.kind", "takedown.storey", "takedown.place", *_CASE_HEADINGS)
    page.table(_headings(page, *keys, "takedown.axial", "takedown.seismic", "takedown.for_element"), (), repeat=True)

    def line(names: list[Any], texts: Sequence[str], values: Sequence[float], element: float | None = None) -> None:
        dead, live, seismic = (page.ref(page.row, column, sheet=False) for column in (4, 5, 6))
        cases = [Formula(text, value) if text else value for text, value in zip(texts, values, strict=True)]
        both = [Formula(f"{dead}+{live}", values[0] + values[1]), Formula(f"{dead}+{seismic}", values[0] + values[2])]
        style = "cell" if names[1:] else "cell total"
        page.line([*names, *cases, *both, element], [""] * len(names) + [_KN] * 7, style)

    first = page.row
    for is_on_ground in (True, False):
        members = [one for one in result.members if one.is_on_ground == is_on_ground]
        for one in sorted(
            members, key=lambda one: (one.member.storey, list(MEMBER_KINDS.names).index(one.member.kind))
        ):
            member = one.member
            where = [Cell(member.storey, "centre"), place(member.start_mm, member.end_mm)]
            element = one.element_kn if member.kind == "column" else None
            line(
                [one.id, kind_name(member, lang), *where], sums.get(one.id, [""] * len(CASES)), one.force.cases, element
            )
        if is_on_ground and members:
            texts = [f"SUM({page.down(first, page.row - 1, 4 + case)})" for case in range(len(CASES))]
            line([Cell(say("takedown.at_ground", lang), span=4)], texts, result.at_ground.cases)
            line([Cell(say("takedown.applied", lang), span=4)], applied, result.applied.cases)

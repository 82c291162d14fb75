"""The report of the area limits. Its cells follow a change of soil, allowance or share."""

import math
from pathlib import Path

from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.text import Lang, say
from genkai.common.units import GRAVITY
from genkai.common.version import __version__
from genkai.companions.garden.limits.arguments import PURPOSES, ROUNDING
from genkai.companions.garden.limits.result import DECK, GardenLimits, Mix, Surface
from genkai.companions.garden.wording import words
from genkai.design.workbook import add_design_values


def write_report(result: GardenLimits, path: str | Path, lang: Lang) -> None:
    book = Book(say("garden.limits_title", lang), lang)
    page = book.page(say("garden.limits_sheet", lang), (27, *[11.5] * 9))
    page.title(book.title)
    page.paragraph(f"genkai {__version__}", "small")

    page.heading(say("garden.design_loads", lang))
    keys = ("surface", "soil_depth", "soil_gravity", "fixed", "movable", "people", "movable_seismic", *PURPOSES)
    page.line(words(lang, *keys), style="cell header")
    rows = {name: _surface_line(page, surface) for name, surface in result.surfaces.items()}
    allowances = [Cell(value, "input", "#,##0") for value in result.allowances_n_m2.values()]
    limit = page.line([Cell(say("garden.allowance", lang), "total", span=7), *allowances]) + 1
    page.paragraph(say("garden.soil_method", lang), "small")

    page.heading(say("garden.limits_heading", lang))
    page.line([say("garden.planting", lang), Cell(say("garden.largest_share", lang), span=2)], style="cell header")
    for name, ratio in result.max_area_ratio.items():
        own, deck, most = f"J{rows[name]}", f"J{rows[DECK]}", f"J{limit}"
        share = f"IF({own}<={most},1,IF({deck}<{most},({most}-{deck})/({own}-{deck}),0))"
        rounded = Formula(f"ROUNDDOWN({share},3)", math.floor(ratio * 1000 + ROUNDING) / 1000)
        page.line([result.surfaces[name].row.label.text(lang), Cell(rounded, "bold", "0.0%", 2)])
    page.paragraph(f"{say('garden.limits_method', lang)} {say('garden.limits_alone', lang)}", "small")
    if result.mix is not None:
        _mix(page, result, result.mix, rows, limit)
    page.heading(say("common.findings", lang))
    page.findings(result.findings, (1, 2, 7))
    add_design_values(book, result.design_values)
    book.save(path)


def _surface_line(page: Page, surface: Surface) -> int:
    """Returns the row as Excel numbers it."""
    row, n = surface.row, page.row + 1
    fixed: float | Formula = surface.fixed_n_m2
    if surface.soil_depth_mm is not None:
        change = f"B{n}*C{n}-{row['soil_depth_mm']}*{row['soil_specific_gravity']}"
        fixed = Formula(f"{row['fixed_n_m2']}+({change})*{GRAVITY}", surface.fixed_n_m2)
    sums = (f"D{n}+E{n}+F{n}", f"D{n}+E{n}+F{n}", f"D{n}+G{n}")
    cells = [
        row.label.text(page.book.lang),
        Cell(surface.soil_depth_mm, "input"),
        Cell(surface.soil_specific_gravity, "input"),
        fixed,
        *(row[key] for key in ("movable_n_m2", "people_n_m2", "movable_seismic_n_m2")),
        *(Cell(Formula(text, load), "bold") for text, load in zip(sums, surface.loads_n_m2.values(), strict=True)),
    ]
    page.line(cells, ("", "", "", *["#,##0"] * 7))
    return n


def _mix(page: Page, result: GardenLimits, mix: Mix, rows: dict[str, int], limit: int) -> None:
    lang = page.book.lang
    page.heading(say("garden.mix_title", lang))
    page.line(words(lang, "surface", "share"), style="cell header")
    at = {name: f"B{page.row + 1 + index}" for index, name in enumerate(mix.shares)}
    planted = ",".join(cell for name, cell in at.items() if name != DECK)
    for name, share in mix.shares.items():
        cell = Cell(Formula(f"ROUND(1-SUM({planted}),12)", share)) if name == DECK else Cell(share, "input")
        page.line([result.surfaces[name].row.label.text(lang), cell], ("", "0.0%"))
    page.row += 1
    page.line(words(lang, "purpose", "load", "allowance", "ratio", "verdict"), style="cell header")
    passes, fails = say("common.pass", lang), say("common.fail", lang)
    for (purpose, check), column in zip(mix.checks.items(), "HIJ", strict=True):
        n = page.row + 1
        if purpose == "seismic":
            load = "+".join(f"{at[name]}*{column}{row}" for name, row in rows.items())
        else:
            load = "MAX({})".format(",".join(f"({at[name]}>0)*{column}{row}" for name, row in rows.items()))
        verdict = Formula(f'IF(D{n}<=1+{ROUNDING:.9f},"{passes}","{fails}")', say(f"common.{check.verdict}", lang))
        cells = [
            say(f"garden.{purpose}", lang),
            Formula(load, check.load_n_m2),
            Formula(f"{column}{limit}", check.allowance_n_m2),
            Formula(f"B{n}/C{n}", check.ratio),
            Cell(verdict, "bold centre"),
        ]
        page.line(cells, ("", "#,##0.0", "#,##0.0", "0.000"))
    page.paragraph(say("garden.mix_method", lang), "small")

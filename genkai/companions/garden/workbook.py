"""The report of a survey. The fits are live formulas on the sheet of samples."""

from dataclasses import astuple
from pathlib import Path
from typing import Any

from genkai.common.files.grid import column_letters
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import png_bytes
from genkai.common.text import Lang, say
from genkai.common.version import __version__
from genkai.companions.garden.cautions import series_name
from genkai.companions.garden.fitting import FAMILIES, PROBABILITY
from genkai.companions.garden.mesh import COMBINATIONS
from genkai.companions.garden.pictures import statistics_drawings
from genkai.companions.garden.result import MEMBERS, STRUCTURES, EquivalentLoad, SurveyResult
from genkai.companions.garden.terminal import survey_headline
from genkai.companions.garden.wording import ROOF_HEADERS, UNIT_HEADERS, words
from genkai.design.workbook import add_design_values

_DPI = 110
_WHOLE = "#,##0"
_FIRST_SAMPLE = 3  # the column after roof, grid and size
_QUANTILES = {  # of the mean m, the deviation s and Fréchet's shape k, at the probability p
    "normal": "NORMINV({p},{m},{s})",
    "lognormal": "LOGINV({p},LN({m})-LN(1+({s}/{m})^2)/2,SQRT(LN(1+({s}/{m})^2)))",
    "gamma": "GAMMAINV({p},({m}/{s})^2,{s}^2/{m})",
    "gumbel": "{m}-{s}*SQRT(6)/PI()*(0.577215664901533+LN(-LN({p})))",
    "frechet": "{m}/EXP(GAMMALN(1-1/{k}))*(-LN({p}))^(-1/{k})",
}


def write_report(result: SurveyResult, path: str | Path, lang: Lang) -> None:
    book = Book(result.survey.name or result.survey.TITLE.text(lang), lang)
    drawings = statistics_drawings(result, lang)
    page = book.page(say("garden.summary_sheet", lang), (24, *[12.5] * 7))
    _summary(page, result)
    page.row += 1
    page.picture(png_bytes(drawings["unit_loads"], _DPI), say("garden.unit_loads", lang))
    _roofs(book.page(say("garden.roofs", lang), (22, *[13] * 6)), result)
    if result.survey.grids:
        fits = book.page(say("garden.fits_sheet", lang), (46, *[9] * 6, *[11] * 10), landscape=True)
        samples = book.page(say("garden.samples_sheet", lang), (10, 6, 15, *[8] * 18), landscape=True)
        _fits(fits, result, _samples(samples, result))
        page = book.page(say("garden.pictures_sheet", lang), (100,))
        for structure in STRUCTURES:
            if page.row:
                page.new_page()
            for kind in ("histograms", "fits"):
                page.picture(png_bytes(drawings[f"{kind}_{structure}"], _DPI), say(f"garden.{structure}", lang))
    book.add_findings(result.findings)
    add_design_values(book, result.design_values)
    book.save(path)


def _summary(page: Page, result: SurveyResult) -> None:
    lang, origin = page.book.lang, result.survey.origin
    page.title(result.survey.TITLE.text(lang))
    page.paragraph(survey_headline(result, lang))
    source = f"  {Path(origin.file).name}  SHA-256 {origin.sha256}" if origin.file else ""
    page.paragraph(f"genkai {__version__}{source}", "small")
    if warnings := sum(item.is_open for item in result.findings):
        page.paragraph(say("garden.see_warnings", lang, count=warnings), "review")
    for structure in STRUCTURES:
        page.heading(say("garden.equivalent_of", lang, structure=say(f"garden.{structure}", lang)))
        rows = []
        for combination in COMBINATIONS:
            cells: list[Any] = [Cell(say(f"garden.{combination}", lang), span=2)]
            for fits in (result.equivalent(structure, member, combination).fits for member in MEMBERS):
                best = fits.best
                key = f"status_{fits.status}" if best is None else best.curve.family
                cells.append(Cell(say(f"garden.{key}", lang), "centre"))
                cells.append(Cell(None if best is None else best.p99_n_m2, "bold", _WHOLE))
            rows.append(cells)
        headers = [f"{say(f'garden.member_{member}', lang)}: {say('garden.p99', lang)}" for member in MEMBERS]
        page.table([Cell(text, span=2) for text in (say("garden.combination", lang), *headers)], rows)
        page.paragraph(say(f"garden.{structure}_method", lang), "small")
    page.paragraph(say("garden.people_method", lang, load=result.people_n_m2), "small")
    page.paragraph(say("garden.fit_method", lang, percent=100 * result.tail_share), "small")
    page.heading(say("garden.unit_loads", lang))
    units = [("{} {:g}×{:g}".format(unit.name, *unit.size_mm), *astuple(unit.statistics)) for unit in result.units]
    page.table(words(lang, *UNIT_HEADERS), units, ("", _WHOLE, _WHOLE, "0.0", "0.0", "0.00", _WHOLE, _WHOLE))


def _roofs(page: Page, result: SurveyResult) -> None:
    lang = page.book.lang
    page.title(say("garden.roofs", lang))
    numbers = ("", "0.0", "0.0%", "0.0%", _WHOLE, _WHOLE, _WHOLE)
    rows = [(roof.id, *roof.summary.values()) for roof in result.roofs]
    first = page.table(words(lang, *ROOF_HEADERS), rows, numbers)
    columns = list(zip(*rows, strict=True))[1:]
    for key, function, total in (("mean", "AVERAGE", lambda values: sum(values) / len(rows)), ("max", "MAX", max)):
        cells = [
            Formula(f"{function}({_span(index, first, len(rows))})", total(values))
            for index, values in enumerate(columns, start=1)
        ]
        page.line([*words(lang, key), *cells], numbers, "cell total")
    page.heading(say("garden.items", lang))
    headers = words(lang, "item_name", "item_count", "item_mean", "item_deviation", "roof_mean", "roof_max")
    kinds = [(kind.name or say("garden.unnamed", lang), *astuple(kind)[1:]) for kind in result.items]
    page.table(headers, kinds, ("", *[_WHOLE] * 5))


def _samples(page: Page, result: SurveyResult) -> list[str]:
    """Returns the range of each series."""
    lang, loads = page.book.lang, result.equivalent_loads
    page.title(say("garden.samples_title", lang))
    top, blank = page.row, Cell(None, span=_FIRST_SAMPLE)
    page.line([blank, *(Cell(text, span=9) for text in words(lang, *STRUCTURES))], style="cell header")
    page.line([blank, *(Cell(text, span=3) for text in words(lang, *COMBINATIONS * 2))], style="cell header")
    grids = [(roof.id, grid) for roof in result.roofs for grid in roof.grids]
    rows = []
    for index, (roof, grid) in enumerate(grids):
        x0, y0, x1, y1 = grid.bounds_mm
        size = f"{x1 - x0:g}×{y1 - y0:g} {grid.direction}"
        rows.append([roof, Cell(grid.number, "centre"), size, *(load.samples_n_m2[index] for load in loads)])
    headers = words(lang, "roof", "grid", "grid_size", *(f"member_{load.member}" for load in loads))
    first = page.table(headers, rows, ("", "", "", *[_WHOLE] * len(loads)))
    page.sheet.repeat_rows(top, first - 1)
    page.sheet.freeze_panes(first, _FIRST_SAMPLE)
    return [f"'{page.name}'!{_span(_FIRST_SAMPLE + index, first, len(rows))}" for index in range(len(loads))]


def _fits(page: Page, result: SurveyResult, ranges: list[str]) -> None:
    lang = page.book.lang
    page.title(say("garden.fits_sheet", lang))
    page.paragraph(say("garden.fit_method", lang, percent=100 * result.tail_share))
    page.paragraph(say("garden.fits_legend", lang), "small")
    groups = (
        Cell(text, span=span) for text, span in zip(words(lang, "loaded", "p99", "distance"), (5, 5, 5), strict=True)
    )
    page.line([Cell(None, span=2), *groups], style="cell header")
    keys = ("samples", "samples", "mean", "deviation", "probability", "frechet_shape", *FAMILIES, *FAMILIES)
    page.line([None, *words(lang, *keys)], style="cell header")
    numbers = ("", _WHOLE, _WHOLE, "#,##0.0", "#,##0.0", "0.0000", "0.000", *[_WHOLE] * 5, *["0.000"] * 5)
    for load, samples in zip(result.equivalent_loads, ranges, strict=True):
        page.line([series_name(load).text(lang), *_fit_cells(load, samples, page.row + 1, lang)], numbers)


def _fit_cells(load: EquivalentLoad, samples: str, n: int, lang: Lang) -> list[Any]:
    count, loaded = len(load.samples_n_m2), load.samples_n_m2[load.samples_n_m2 > 0]
    cells: list[Any] = [Formula(f"COUNT({samples})", count), Formula(f'COUNTIF({samples},">0")', len(loaded))]
    if not load.fits.by_family:
        return [*cells, Cell(say(f"garden.status_{load.fits.status}", lang), span=14)]
    cells += [
        Formula(f"SUM({samples})/C{n}", loaded.mean()),
        Formula(f"SQRT((SUMSQ({samples})-C{n}*D{n}^2)/(C{n}-1))", loaded.std(ddof=1)),
        Formula(f"1-(1-{PROBABILITY})*B{n}/C{n}", 1 - (1 - PROBABILITY) * count / len(loaded)),
        Cell(load.fits.by_family["frechet"].curve.shape, "solved"),
    ]
    looks = {family: "total" if fit is load.fits.best else "" for family, fit in load.fits.by_family.items()}
    for family, fit in load.fits.by_family.items():
        quantile = _QUANTILES[family].format(m=f"D{n}", s=f"E{n}", p=f"F{n}", k=f"G{n}")
        cells.append(Cell(Formula(f"IF(F{n}>0,MAX(0,{quantile}),0)", fit.p99_n_m2), looks[family]))
    return cells + [Cell(fit.ks_distance, looks[family]) for family, fit in load.fits.by_family.items()]


def _span(column: int, first: int, count: int) -> str:
    return f"{column_letters(column)}{first + 1}:{column_letters(column)}{first + count}"

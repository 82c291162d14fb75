"""The report of a sensitivity study."""

from pathlib import Path
from statistics import NormalDist

from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import png_bytes
from genkai.common.text import Lang, margin_text, say
from genkai.common.version import __version__
from genkai.design.workbook import add_design_values
from genkai.diagnosis.response import LEVELS
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.report.terminal import scope_text, verdict_reason
from genkai.studies.sensitivity.pictures import drawings
from genkai.studies.sensitivity.result import Sensitivity
from genkai.studies.sensitivity.sampling import CONFIDENCE, Sampling
from genkai.studies.sensitivity.wording import (
    governing_text,
    headline,
    outcome,
    place,
    rounded_share,
    share_line,
    spreads_line,
    words,
)

_MARGIN = "0.00"
_SHARE = "0.00%"
_INFLUENCES = 6


def write_report(result: Sensitivity, path: str | Path, lang: Lang) -> None:
    book = Book(f"{say('sensitivity.title', lang)}  {result.base.house.name}".strip(), lang)
    _summary(book, result)
    _cases(book, result)
    if result.samples:
        _sampling(book, result)
    add_design_values(book, result.design_values)
    book.save(path)


def _summary(book: Book, result: Sensitivity) -> None:
    lang, base = book.lang, result.base
    page = book.page(say("sensitivity.summary", lang), (10, 24, 66))
    page.title(book.title)
    origin = base.house.origin
    digests = {"house": origin.sha256[:16] or "-", "tables": base.tables.sha256[:16]}
    page.paragraph(
        say("sensitivity.made_from", lang, version=__version__, file=Path(origin.file).name, **digests), "small"
    )
    page.row += 1
    text, style = headline(result, lang)
    page.paragraph(text, f"heading {style}", size=11)
    page.paragraph(say("sensitivity.entered", lang, reason=verdict_reason(base, lang)))
    if result.overturning:
        outcomes = [(Cell(outcome(case, lang), span=2), case.advice.text(lang)) for case in result.overturning]
        overturns, survey = words(lang, "overturns", "survey")
        page.table([Cell(overturns, span=2), survey], outcomes)
    page.row += 1
    page.picture(png_bytes(drawings(result, lang)["tornado"]), say("sensitivity.cases", lang))
    page.paragraph(share_line(result.sampling, lang), "bold")
    page.paragraph(say("sensitivity.not_collapse", lang))
    page.heading(say("common.findings", lang))
    held = [item for item in base.findings if item.severity == "failure" or item.is_open]
    page.findings([*result.findings, *held])
    page.row += 1
    page.paragraph(scope_text(base, lang), "small")


def _cases(book: Book, result: Sensitivity) -> None:
    lang = book.lang
    page = book.page(say("sensitivity.cases", lang), (28, *[8.5] * 6, 9, 22))
    page.title(page.name)
    places = [place(None, direction, level, lang) for direction in DIRECTIONS for level in LEVELS]
    page.line(
        [*words(lang, "case"), *places, *words(lang, "least_margin", "change", "verdict", "governs")],
        style="cell header",
    )
    base_row = page.row + 1

    def line(label: str, diagnosis: Diagnosis, mark: str = "") -> None:
        n, parts = page.row + 1, diagnosis.parts
        margins = [
            min(getattr(part.directions[direction], level).margin for part in parts)
            for direction in DIRECTIONS
            for level in LEVELS
        ]
        cells = [
            label,
            *(Cell(_rounded_down(margin), "fail" if margin < 1 else "") for margin in margins),
            Cell(Formula(f"MIN(B{n}:E{n})", least := _rounded_down(diagnosis.margin)), "bold"),
            Formula(f"F{n}-F${base_row}", least - _rounded_down(result.margin)),
            Cell(say(f"common.{diagnosis.verdict}", lang) + mark, f"{diagnosis.verdict} centre"),
            governing_text(diagnosis, lang),
        ]
        page.line(cells, ("", *[_MARGIN] * 5, "+0.00;-0.00;0.00"))

    line(say("sensitivity.as_entered", lang), result.base)
    for case in result.ranked_cases:
        line(case.label.text(lang), case.diagnosis, " *" * case.overturns)
    page.paragraph(" ".join(words(lang, "star", "cases_table")), "small")
    for case in result.cases:
        if case.skipped:
            page.paragraph(say("sensitivity.skipped", lang, case=case.label, reason=case.skipped))
    page.paragraph(say("sensitivity.cases_method", lang), "small")
    for case in result.ranked_cases:
        # The table already shows each margin under 1.
        if found := [item for item in case.new_findings if not item.code.endswith("_limit_exceeded")]:
            page.heading(say("sensitivity.new_findings", lang, case=case.label))
            page.findings(found, (1, 3, 5))


def _rounded_down(margin: float) -> float:
    return float(margin_text(margin))


def _sampling(book: Book, result: Sensitivity) -> None:
    lang, sampling = book.lang, result.sampling
    page = book.page(say("sensitivity.sampling", lang), (40, 14, 14, 44))
    page.title(page.name)
    page.paragraph(spreads_line(sampling, lang))
    page.paragraph(say("sensitivity.sampling_method", lang), "small")
    page.paragraph(say("sensitivity.left_out", lang), "small")
    page.picture(png_bytes(drawings(result, lang)["margins"]), page.name)
    total = _share(page, sampling)
    for rank, margin in sampling.percentiles.items():
        page.line([say("sensitivity.percentile", lang, rank=rank), _rounded_down(margin)], ("", _MARGIN))
    if shortfalls := [item for item in sampling.shortfalls if item.samples]:
        page.row += 1
        page.line(words(lang, "short_in", "samples", "of_all"), style="cell header")
        for item in shortfalls:
            share = Formula(
                f"ROUNDUP(B{page.row + 1}/{total},4)", rounded_share(item.samples / sampling.samples, up=True)
            )
            page.line([place(item.zone, item.direction, item.level, lang), item.samples, share], ("", "#,##0", _SHARE))
    if sampling.influences:
        page.row += 1
        rows = [(item.label.text(lang), item.correlation) for item in sampling.influences[:_INFLUENCES]]
        page.table(words(lang, "quantity", "correlation"), rows, ("", "+0.00;-0.00"))


def _share(page: Page, sampling: Sampling) -> str:
    """The share and its interval, live. Returns the cell with the number of samples."""
    assert sampling.interval is not None and sampling.pass_probability is not None
    low, high = sampling.interval
    n, k, level, z = (f"B{page.row + offset}" for offset in (1, 2, 4, 5))
    bound = f"({k}+{z}^2/2{{}}{z}*SQRT({k}*({n}-{k})/{n}+{z}^2/4))/({n}+{z}^2)"
    rows = {
        "samples": Cell(sampling.samples, "solved", "#,##0"),
        "passed": Cell(sampling.passed, "solved", "#,##0"),
        "pass_share": Cell(Formula(f"ROUNDDOWN({k}/{n},4)", rounded_share(sampling.pass_probability)), "bold", _SHARE),
        "confidence": Cell(CONFIDENCE, "input", "0%"),
        "z": Cell(Formula(f"NORMSINV((1+{level})/2)", NormalDist().inv_cdf((1 + CONFIDENCE) / 2)), "", "0.000"),
        "lower": Cell(Formula(f"ROUNDDOWN(MAX(0,{bound.format('-')}),4)", rounded_share(low)), "", _SHARE),
        "upper": Cell(Formula(f"ROUNDUP(MIN(1,{bound.format('+')}),4)", rounded_share(high, up=True)), "", _SHARE),
    }
    for key, cell in rows.items():
        page.line([say(f"sensitivity.{key}", page.book.lang), cell])
    return n

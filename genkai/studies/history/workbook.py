"""The report of a time history. The peaks are solved values, and what is made of them is live."""

from pathlib import Path

from genkai.common.names import shown_name
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import png_bytes
from genkai.common.text import Lang, drift_text, say
from genkai.common.units import DRIFT_DENOMINATORS
from genkai.common.version import __version__
from genkai.design.workbook import add_design_values
from genkai.studies.history.pictures import drawings
from genkai.studies.history.result import History
from genkai.studies.history.stepping import COLLAPSE_DRIFT
from genkai.studies.history.waves import fit
from genkai.studies.history.wording import (
    damping_label,
    damping_line,
    headline,
    peak_text,
    place,
    places,
    settings_line,
    verdict_line,
    words,
)

_DRIFT = "0.0000"


def write_report(result: History, path: str | Path, lang: Lang) -> None:
    book = Book(f"{say('history.title', lang)}  {result.base.house.name}".strip(), lang)
    pictures = {name: png_bytes(draw) for name, draw in drawings(result, lang).items()}
    summary = book.page(say("history.summary", lang), (16, *[11.5] * 8))
    page = book.page(say("history.traces", lang), (100,))
    page.title(page.name)
    page.paragraph(say("history.traces_note", lang), "small")
    for name in ("drifts", "loops"):
        with page.together():
            page.heading(say(f"history.{name}", lang))
            page.picture(pictures[name], say(f"history.{name}", lang))
    _motions(book, result, pictures["spectra"])
    _summary(summary, result, _runs(book, result), pictures["peaks"])
    _model(book, result)
    add_design_values(book, result.design_values)
    book.save(path)


def _summary(page: Page, result: History, areas: dict[tuple[float, str, int], str], picture: bytes) -> None:
    lang, base, limit = page.book.lang, result.base, result.limit
    page.title(page.book.title)
    origin = base.house.origin
    digests = {"house": origin.sha256[:16] or "-", "tables": base.tables.sha256[:16]}
    page.paragraph(say("history.made_from", lang, version=__version__, file=Path(origin.file).name, **digests), "small")
    text, style = headline(result, lang)
    page.paragraph(text, f"heading {style}", size=11)
    page.paragraph(verdict_line(result, lang))

    def pair(drift: float, formula: str = "") -> list[Cell]:
        """In rad, and as 1/n."""
        look = "fail" * result.is_past(drift)
        value = Formula(formula, drift) if formula else drift
        return [
            Cell(value, look if formula else f"solved {look}", _DRIFT),
            Cell(peak_text(drift, lang), f"right {look}"),
        ]

    page.heading(say("history.peaks_rad", lang))
    pairs = [Cell(text, span=2) for text in words(lang, "median", "largest", "response")]
    rows: list[list[object]] = []
    for name, index in places(result):
        one, response = result.directions[name], result.response_drifts(name)
        area = areas[result.settings.damping, name, index]
        past = sum(result.is_past(run.peak_drifts[index]) for run in one.runs)
        beyond = f"({area}>H{page.row + len(rows) + 2})+({area}>={COLLAPSE_DRIFT})"
        rows.append(
            [
                place(name, index, lang),
                *pair(one.median_drifts[index], f"MEDIAN({area})"),
                *pair(one.largest_drifts[index], f"MAX({area})"),
                *(pair(response[index]) if response else [Cell(say("history.no_response", lang), "centre", span=2)]),
                Cell(limit, "input", f'"{drift_text(limit)}"'),
                Formula(f"SUMPRODUCT(SIGN({beyond}))", past),
            ]
        )
    page.table([*words(lang, "storey"), *pairs, *words(lang, "limit", "runs_past")], rows)
    page.advance(8)
    page.picture(picture, say("history.peaks", lang))

    page.heading(say("history.by_damping", lang))
    page.paragraph(damping_line(result, lang))
    tried = result.by_damping
    rows = [
        [
            place(name, index, lang),
            *(
                cell
                for zeta, of in tried.items()
                for cell in pair(of[name].median_drifts[index], f"MEDIAN({areas[zeta, name, index]})")
            ),
        ]
        for name, index in places(result)
    ]
    counts = [Cell(sum(one.collapses for one in of.values()), "solved", span=2) for of in tried.values()]
    headers = [*words(lang, "storey"), *(Cell(damping_label(result, zeta, lang), span=2) for zeta in tried)]
    page.table(headers, [*rows, [*words(lang, "collapses"), *counts]])
    page.paragraph(settings_line(result, lang), "small")
    page.paragraph(say("history.left_out", lang), "small")
    page.heading(say("common.findings", lang))
    page.findings(result.findings, (1, 2, 6))


def _motions(book: Book, result: History, picture: bytes) -> None:
    lang = book.lang
    page = book.page(say("history.motions", lang), (24, 9, *[8] * 8, 17))
    page.title(page.name)
    page.picture(picture, say("history.spectra", lang))
    if result.motions[0].is_matched:
        page.paragraph(say("history.waves_method", lang, seed=result.seed), "small")
    if not result.motions[-1].is_matched:
        page.paragraph(say("history.records_method", lang), "small")
    keys = ("motion", "format", "scale", "step", "duration", "pga", "pgv", "least", "mean", "cov", "digest")
    rows = [
        [
            shown_name(motion.name, lang),
            say(f"history.format_{motion.format}", lang),
            *(motion.scale, motion.step_s, motion.duration_s, motion.pga_m_s2, motion.pgv_cm_s, *fit(ratios)),
            Cell(motion.sha256[:16], "small"),
        ]
        for motion, ratios in zip(result.motions, result.spectrum_ratios, strict=True)
    ]
    page.table(words(lang, *keys), rows, ("", "", "0.000", "0.0000", "0.0", "0.00", "0.0", *["0.000"] * 3), repeat=True)


def _runs(book: Book, result: History) -> dict[tuple[float, str, int], str]:
    """Returns the cells of the peaks, by damping, direction and storey."""
    lang, spots = book.lang, places(result)
    areas: dict[tuple[float, str, int], str] = {}
    page = book.page(say("history.runs", lang), (32, *[78 / len(spots)] * len(spots)))
    page.title(page.name)
    page.paragraph(say("history.runs_note", lang, collapse=COLLAPSE_DRIFT), "small")
    for damping in sorted(result.by_damping, key=lambda damping: damping != result.settings.damping):
        page.heading(damping_label(result, damping, lang))
        rows = []
        for number, motion in enumerate(result.motions):
            drifts = [result.by_damping[damping][name].runs[number].peak_drifts[index] for name, index in spots]
            cells = [Cell(one, "solved" + " fail" * result.is_past(one), _DRIFT) for one in drifts]
            rows.append([shown_name(motion.name, lang), *cells])
        first = page.table([*words(lang, "motion"), *(place(*at, lang) for at in spots)], rows)
        areas |= {(damping, *at): page.down(first, page.row - 1, column) for column, at in enumerate(spots, start=1)}
    return areas


def _model(book: Book, result: History) -> None:
    lang, zeta = book.lang, result.settings.damping
    page = book.page(say("history.model", lang), (14, 10, *[8.5] * 10))
    page.title(page.name)
    for text in (*words(lang, "model_method", "loop_method", "step_method"), settings_line(result, lang)):
        page.paragraph(text)
    page.heading(say("history.stick", lang))
    rows: list[list[object]] = []
    springs = []
    for name, index in places(result):
        one, label = result.directions[name], place(name, index, lang)
        stick, n = one.stick, page.row + len(rows) + 2
        dashpot = Formula(f"2*H{n}*E{n}*G{n}/(2*PI())", stick.dashpots(zeta)[index]) if stick.stands else None
        sizes = (stick.masses_t[index], stick.heights_m[index], stick.p_delta_kn[index])
        stiffness = Cell(stick.stiffness_kn_m[index], span=2)
        step = min(run.shaking.step_s for run in one.runs)
        rows.append([label, *sizes, stiffness, stick.period_s, zeta, Cell(dashpot, span=2), Cell(step, span=2)])
        kinds = zip(words(lang, "elastic", "slip", "friction"), stick.springs[index].tolist(), strict=True)
        springs += [[label, kind, *shears] for kind, shears in kinds if any(shears)]
    spans = {"storey": 1, "mass": 1, "height": 1, "carried": 1, "k0": 2, "t1": 1, "damping": 1, "dashpot": 2, "dt": 2}
    headers = [Cell(say(f"history.{key}", lang), span=span) for key, span in spans.items()]
    page.table(headers, rows, ("", "0.00", "0.000", "0.0", "#,##0", "0.000", "0.0%", "0.00", "0.000000"))
    page.heading(say("history.backbones", lang))
    headers = [Cell(text) for text in (*words(lang, "storey", "spring"), *(f"1/{n}" for n in DRIFT_DENOMINATORS))]
    page.table(headers, springs, ("", "", *["0.00"] * len(DRIFT_DENOMINATORS)))

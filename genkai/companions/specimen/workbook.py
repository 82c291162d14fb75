"""The report workbook. What follows from the points read off an envelope is a live formula."""

from functools import partial
from pathlib import Path
from typing import Any

from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.common.output.pictures import png_bytes
from genkai.common.text import Lang, drift_text, say
from genkai.common.units import GRAVITY
from genkai.common.version import __version__
from genkai.companions.specimen.characteristics import Construction, Specimen
from genkai.companions.specimen.curve import SeriesCurve
from genkai.companions.specimen.pictures import draw_series, draw_specimen
from genkai.companions.specimen.result import SpecimenResult, basis_text
from genkai.companions.specimen.series import criterion_value
from genkai.companions.specimen.wording import criterion_label, drift_label, headline, screw_lines
from genkai.design.workbook import add_design_values

_LOAD = "0.000"
_MOST_LOOPS = 200


def write_report(result: SpecimenResult, path: str | Path, lang: Lang) -> None:
    title = say(f"specimen.title_{result.procedure.kind}", lang)
    book = Book(title, lang)
    summary = book.page(say("specimen.sheet_summary", lang), (36, 15, 15, 15, 15))
    summary.title(title)
    for line in (*headline(result, lang), *screw_lines(result, lang)):
        summary.paragraph(line, "bold")
    for item in result.findings:
        if item.is_open:
            summary.paragraph(f"[{say('common.warning', lang)}] {item.statement(lang)}", "review")
    summary.paragraph(f"genkai {__version__}. {say('specimen.legend', lang)}", "small")
    links = [
        _specimen_page(book, result, item, item.construction, number) if item.construction else {}
        for number, item in enumerate(result.specimens, start=1)
    ]
    if result.specimens:
        k, alpha = _series(summary, result, links)
        if result.curve is not None:
            _curve_page(book, result, result.curve, k, alpha)
    _fasteners(summary, result)
    if tabulated := [item.source for item in result.specimens if item.construction is None]:
        summary.heading(say("common.source", lang))
        for file, digest in dict.fromkeys((source.file, source.sha256) for source in tabulated):
            summary.paragraph(f"{Path(file).name}  SHA-256 {digest}", "small")
    book.add_findings(result.findings)
    add_design_values(book, result.design_values)
    book.save(path)


def _step(
    page: Page, label: str, value: Any, unit: str = "", how: str = "", *, number: str = _LOAD, style: str = ""
) -> str:
    """One line of a calculation. Returns the address of its value."""
    shown = Cell("-" if value is None else value, f"{style} right", number)
    return page.ref(page.line([label, shown, unit, Cell(how, span=len(page.widths) - 3)]), 1)


def _series(page: Page, result: SpecimenResult, links: list[dict[str, str]]) -> tuple[str, str]:
    """Returns the addresses of k and α."""
    lang, series, procedure, rules = page.book.lang, result.series, result.procedure, result.rules
    page.heading(say("specimen.conditions", lang))
    how = say("specimen.how_k", lang, content=series.content, confidence=rules.confidence)
    k = _step(page, f"k (n = {len(result.specimens)})", series.k, how=how, style="solved")
    alpha = _step(page, say("specimen.alpha", lang), result.settings.reduction, number="0.00", style="input")
    length = result.settings.length_mm and _step(
        page, say("specimen.length", lang), result.settings.length_mm, "mm", number="0", style="input"
    )

    page.heading(say("specimen.criteria", lang, unit=procedure.load_unit))
    rows = []
    for item, link in zip(result.specimens, links, strict=True):
        cells: list[Any] = [item.name]
        for name in procedure.criteria:
            value = criterion_value(item.values, name, rules)
            cells.append(
                Cell("-", "right") if value is None else Formula(link[name], value) if link else Cell(value, "input")
            )
        rows.append(cells)
    headers = [say("specimen.specimen", lang), *(criterion_label(result, name) for name in procedure.criteria)]
    top = page.table(headers, rows, ["", *[_LOAD] * 4])
    if series.k is None:
        return k, alpha
    end = page.row
    for key in ("mean", "deviation", "variation", "scatter_factor", "lower"):
        cells = [say(f"specimen.{key}", lang)]
        for column, criterion in enumerate(series.criteria, start=1):
            tested = page.down(top, end - 1, column, sheet=False)
            mean, deviation, variation, factor = (page.ref(end + row, column, sheet=False) for row in range(4))
            text = {
                "mean": f"AVERAGE({tested})",
                "deviation": f"STDEV({tested})",
                "variation": f"IF({mean}=0,0,{deviation}/{mean})",
                "scatter_factor": f"1-{variation}*{k}",
                "lower": f"{mean}*{factor}",
            }[key]
            cells.append(Cell("-", "right") if criterion.mean is None else Formula(text, getattr(criterion, key)))
        page.line(cells, ["", *[_LOAD] * 4], "cell total" if key == "lower" else "cell")
    if series.base is None or result.allowable is None:
        return k, alpha

    page.heading(say("specimen.design_value", lang))
    lowest = Formula(f"MIN({page.area((end + 4, 1), (end + 4, len(series.criteria)), sheet=False)})", series.base)
    unit, name = procedure.load_unit, say(f"specimen.base_{procedure.kind}", lang)
    base = _step(page, name, lowest, unit, say("specimen.how_base", lang), style="bold")
    reduced = Formula(f"{base}*{alpha}", result.allowable)
    allowable = _step(page, f"{procedure.symbol}a", reduced, unit, f"{procedure.base_symbol} × α")
    if result.wall_multiplier is not None:
        multiplier = Formula(f"{allowable}/({rules.unit_wall_kn_m}*{length}/1000)", result.wall_multiplier)
        _step(
            page,
            say("specimen.wall_multiplier", lang),
            multiplier,
            how=f"Pa / ({rules.unit_wall_kn_m:g} kN/m × L)",
            style="bold",
        )
    return k, alpha


def _specimen_page(
    book: Book, result: SpecimenResult, specimen: Specimen, made: Construction, number: int
) -> dict[str, str]:
    """Returns the address of each criterion."""
    lang, procedure = book.lang, result.procedure
    page = book.page(say("specimen.sheet_specimen", lang, number=number), (30, 14, 14, 14, 14, 16))
    page.title(specimen.name)
    page.paragraph(f"{Path(specimen.source.file).name}: {specimen.source.reading.text(lang)}", "small")
    page.paragraph(f"SHA-256 {specimen.source.sha256}", "small")
    page.picture(png_bytes(partial(draw_specimen, result, specimen, lang)), specimen.name)
    links = _construction(page, result, specimen, made)
    if loops := made.record.loops:
        page.new_page()
        page.heading(say("specimen.loops", lang))
        page.paragraph(say("specimen.how_damping", lang), "small")
        drift, load = f"({procedure.drift_unit})", f"({procedure.load_unit})"
        headers = [
            "No.",
            *(f"{name}{sign} {unit}" for sign in "+−" for name, unit in (("δ", drift), (procedure.symbol, load))),
        ]
        rows = [[index, *vars(loop).values()] for index, loop in enumerate(loops[:_MOST_LOOPS], start=1)]
        page.table([*headers, "heq"], rows, ["0", "0.00000", _LOAD, "0.00000", _LOAD, "0.000"])
        if rest := loops[_MOST_LOOPS:]:
            page.paragraph(say("specimen.more_loops", lang, count=len(rest)), "small")
    return links


def _construction(page: Page, result: SpecimenResult, specimen: Specimen, made: Construction) -> dict[str, str]:
    lang, procedure, rules, values, lines = page.book.lang, result.procedure, result.rules, specimen.values, made.lines
    p, load, drift = procedure.symbol, procedure.load_unit, procedure.drift_unit
    per = f"{load}/{drift}"

    def words(key: str, **given: Any) -> str:
        return say(f"specimen.{key}", lang, p=p, **given)

    def read_drift(label: str, value: float | None, how: str = "") -> str:
        shown = drift_label(procedure, value) if procedure.has_angle else ""
        return _step(page, label, value, drift, f"{shown} {how}".strip(), number="0.000000", style="solved")

    _step(page, words("peak"), values.peak, load, style="solved")
    peak = _step(page, words("rated_peak"), values.rated_peak, load, style="solved")
    x1, x2, x3 = (
        read_drift(words("drift_at", share=share), point[0])
        for share, point in zip((rules.line_low, rules.line_middle, rules.line_high), lines.points, strict=False)
    )
    x4 = read_drift(words("touch_drift"), lines.points[3][0])
    y4 = _step(page, words("touch_load"), lines.points[3][1], load, style="solved")
    low, middle, high = rules.line_low, rules.line_middle, rules.line_high
    k1, k2 = (
        _step(page, words("slope", numeral=numeral), Formula(text, line.slope), per, number="0.0")
        for numeral, text, line in (
            ("I", f"({middle}-{low})*{peak}/({x2}-{x1})", lines.first),
            ("II, III", f"({high}-{middle})*{peak}/({x3}-{x2})", lines.second),
        )
    )
    ultimate = read_drift(words("ultimate_drift"), values.ultimate_drift)
    area = _step(page, words("area"), made.area, f"{load}·{drift}", number="0.00000", style="solved")
    links = {}
    if values.yield_load and values.stiffness:
        meeting = Formula(f"({k1}*({y4}-{k2}*{x4})-{k2}*({middle}*{peak}-{k1}*{x2}))/({k1}-{k2})", values.yield_load)
        if made.is_knee:
            links["yield"] = _step(
                page, words("yield_load"), values.yield_load, load, words("how_knee"), style="solved bold"
            )
        else:
            links["yield"] = _step(page, words("yield_load"), meeting, load, words("how_yield"), style="bold")
        _step(page, words("yield_range"), "{:.2f}–{:.2f}".format(*values.yield_range or ()), load, style="solved")
        yield_drift = read_drift(words("yield_drift"), values.yield_drift)
        secant = Formula(f"{links['yield']}/{yield_drift}", values.stiffness)
        k = _step(page, words("stiffness"), secant, per, f"{p}y / δy", number="0.0")
        if values.ultimate_load and values.ductility and values.ds and values.ductile:
            plastic = Formula(f"{k}*({ultimate}-SQRT({ultimate}^2-2*{area}/{k}))", values.ultimate_load)
            pu = _step(page, words("ultimate_load"), plastic, load, "K (δu − √(δu² − 2S/K))")
            mu = _step(page, words("ductility"), Formula(f"{ultimate}*{k}/{pu}", values.ductility), how=f"δu K / {p}u")
            ds = _step(page, words("ds"), Formula(f"1/SQRT(2*{mu}-1)", values.ds), how="1 / √(2μ − 1)")
            if procedure.has_angle:
                ductile = Formula(f"{rules.ductile_factor}*{pu}/{ds}", values.ductile)
                links["ductile"] = _step(page, criterion_label(result, "ductile"), ductile, load, style="bold")
    share = Formula(f"{peak}/{rules.peak_safety_factor}", values.rated_peak / rules.peak_safety_factor)
    links["peak"] = _step(page, criterion_label(result, "peak"), share, load, style="bold")
    if procedure.has_angle:
        links["spec"] = _step(page, criterion_label(result, "spec"), values.at_spec, load, style="solved bold")
    return links


def _curve_page(book: Book, result: SpecimenResult, curve: SeriesCurve, k: str, alpha: str) -> None:
    lang, count, height = book.lang, len(result.specimens), result.settings.frame_height_mm
    page = book.page(
        say("specimen.sheet_curve", lang), (9, *[max(10, 50 / count)] * count, 11, 13, 13), landscape=count > 6
    )
    page.title(say("specimen.sheet_curve", lang))
    page.paragraph(say("specimen.curve", lang, basis=basis_text(result, curve, lang)))
    names = [*(item.name for item in result.specimens), say("specimen.mean", lang), say("specimen.lower", lang)]
    headers = ["rad", *(f"{name} ({result.procedure.load_unit})" for name in names), say("specimen.house_shear", lang)]
    page.line(headers, style="cell header")
    for index, drift in enumerate(curve.drifts):
        tested = page.area((page.row, 1), (page.row, count), sheet=False)
        chosen = page.ref(page.row, count + (2 if curve.basis == "lower" else 1), sheet=False)
        shear = f"{chosen}*{alpha}" + (f"*1000/{height}" if height else "")
        cells = [
            drift_text(drift),
            *(Cell(load, "solved") for load in curve.loads[index]),
            Formula(f"AVERAGE({tested})", curve.means[index]),
            Formula(f"MAX(0,AVERAGE({tested})-{k}*STDEV({tested}))", curve.lowers[index]) if curve.lowers else "-",
            Cell(Formula(shear, curve.shears_kn[index]), "bold") if curve.shears_kn else "-",
        ]
        page.line(cells, ["", *[_LOAD] * (count + 3)], "cell right")
    page.row += 1
    page.picture(png_bytes(partial(draw_series, result, lang)), say("specimen.envelope", lang))


def _fasteners(page: Page, result: SpecimenResult) -> None:
    lang, rules, distances = page.book.lang, result.rules, result.settings.bolts_mm
    if distances:
        page.heading(say("specimen.bolts", lang))
        ratio = _step(page, say("specimen.face_ratio", lang), result.face_ratio, style="input")
        squares = "+".join(f"{distance:g}^2" for distance in distances)
        page.line([say("specimen.specimen", lang), "Mmax (kN·m)", "L (mm)", "M·L/ΣL² (kN)"], style="cell header")
        for item in result.specimens:
            for distance, tension in dict(zip(distances, result.bolt_tensions_kn(item), strict=True)).items():
                text = f"1000*{page.ref(page.row, 1)}*{ratio}*{page.ref(page.row, 2)}/({squares})"
                page.line(
                    [item.name, item.values.peak, Cell(distance, "input"), Formula(text, tension)],
                    ["", _LOAD, "0", _LOAD],
                )
    if (screw := result.lag_screw) is not None:
        page.heading(say("specimen.screw", lang))
        diameter = _step(page, say("specimen.diameter", lang), screw.diameter_mm, "mm", number="0.0", style="input")
        gravity = _step(page, say("specimen.gravity", lang), screw.specific_gravity, number="0.00", style="input")
        grain = rules.screw_end_grain if screw.end_grain else 1
        factors = f"{grain:g}*{rules.screw_short_term:g}*{rules.screw_coefficient:g}"
        strength = Formula(f"{factors}*{gravity}^{rules.screw_exponent}*{diameter}/10*{GRAVITY}", screw.allowable_n_cm)
        how = f"{factors.replace('*', ' × ')} ρ^{rules.screw_exponent:g} d [kgf/cm, cm]"
        per_cm = _step(page, "sPw", strength, "N/cm", how, number="0", style="bold")
        if screw.allowable_kn is not None:
            length = _step(page, say("specimen.embedment", lang), screw.embedment_mm, "mm", number="0", style="input")
            _step(page, "sPw × l", Formula(f"{per_cm}*{length}/10000", screw.allowable_kn), "kN", style="bold")

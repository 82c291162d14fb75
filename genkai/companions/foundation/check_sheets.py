"""The report's sheets of section checks. Change a size or a bar area in Excel, and the capacity and ratio follow."""

import math
from collections.abc import Iterator
from itertools import product

from genkai.common.findings import Verdict
from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.companions.foundation.bars import bars_text
from genkai.companions.foundation.checks import NO_FORCE, Check, worst_place
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.section import LEVER, Section, concrete_moment_knm, neutral_axis_ratio
from genkai.companions.foundation.values import Allowables
from genkai.companions.foundation.wording import Words

_STRESSES = {
    "fc": "fc (N/mm²)",
    "fs": "fs (N/mm²)",
    "ft": "ft (N/mm²)",
    "wft": "wft (N/mm²)",
    "modular_ratio": "n",
    "alpha_max": "α max",
    "pw_min": "pw min",
    "pw_max": "pw max",
}


def add_checks(book: Book, result: FoundationResult, words: Words) -> None:
    page = book.page(words("sheet_bending"), (18, 20, 13, 12, *[10.5] * 10), landscape=True)
    cells = _start(page, result, words, "sheet_bending", "bending_formula")
    sizes = ("b (mm)", "d (mm)", "at (mm²)", "xn/d", "at·ft·j (kN·m)", "Mc (kN·m)", "Ma (kN·m)", "M (kN·m)")
    page.table([*words.each("place", "case", "face", "bars"), *sizes, *words.each("ratio", "verdict")], [], repeat=True)
    for name, section, check, over in _checks(result, shear=False):
        stresses = result.allowables[check.forces.term]
        _bending_row(page, words, name, section, check, stresses, cells[check.forces.term], over)

    page = book.page(words("sheet_shear"), (18, 20, 14, *[9.5] * 10), landscape=True)
    cells = _start(page, result, words, "sheet_shear", "shear_formula")
    factors = {case.shear_factor for line in result.lines for case in line.cases if case.horizontal}
    for factor in factors:
        page.paragraph(words("shear_factor", factor=factor))
    sizes = ("b (mm)", "d (mm)", "j (mm)", "pw", "M/Q (mm)", "α", "Qa (kN)", "Q (kN)")
    page.table([*words.each("place", "case", "stirrups"), *sizes, *words.each("ratio", "verdict")], [], repeat=True)
    for name, section, check, over in _checks(result, shear=True):
        _shear_row(page, words, name, section, check, cells[check.forces.term], over)


def _checks(result: FoundationResult, *, shear: bool) -> Iterator[tuple[str, Section, Check, Verdict]]:
    """On rigid supports every check. On springs the worst of each line, and of each place that fails."""
    for springs, line in product((False, True), result.lines):
        places = line.places_on(springs)
        worst = worst_place(places)
        for place in (place for place in places if not springs or place.fails or place is worst):
            checks = [check for check in place.checks if (check.kind == "shear") == shear]
            for check in sorted(checks, key=lambda check: check.ratio)[-1:] if springs else checks:
                assert place.section is not None
                yield line.label(place), place.section, check, result.verdict_over_one(springs)


def _start(page: Page, result: FoundationResult, words: Words, title: str, formula: str) -> dict[str, dict[str, str]]:
    """The heading and the allowable stresses. Returns their cells."""
    materials = result.foundation.materials
    page.title(words(title))
    page.paragraph(words(formula))
    page.paragraph(words("springs_rows"))
    page.paragraph(words("signs"), "small")
    page.paragraph(
        words("materials", fc=materials.concrete_n_mm2, steel=materials.steel, stirrup=materials.stirrup_steel)
    )
    page.table(["", *_STRESSES.values()], [])
    cells: dict[str, dict[str, str]] = {}
    for term, stresses in result.allowables.items():
        row = page.line([words(f"term_{term}"), *(Cell(getattr(stresses, key), "input") for key in _STRESSES)])
        cells[term] = {key: page.ref(row, column, sheet=False) for column, key in enumerate(_STRESSES, start=1)}
    page.row += 1
    return cells


def _bending_row(
    page: Page,
    words: Words,
    name: str,
    section: Section,
    check: Check,
    stresses: Allowables,
    cells: dict[str, str],
    over: Verdict,
) -> None:
    face = check.kind
    assert face != "shear"
    row, steel = page.row + 1, section.steel(face)
    npt = f"{cells['modular_ratio']}*G{row}/(E{row}*F{row})"
    by_steel = steel.area_mm2 * stresses.ft * LEVER * steel.effective_depth_mm / 1e6
    page.line(
        [
            *(name, words.case(check.forces), words(f"{face}_bars"), bars_text(steel.bars) or "-"),
            *(Cell(value, "input") for value in (section.width_mm, steel.effective_depth_mm, steel.area_mm2)),
            Formula(f"SQRT({npt}*({npt}+2))-{npt}", neutral_axis_ratio(section, face, stresses)),
            Formula(f"G{row}*{cells['ft']}*7/8*F{row}/10^6", by_steel),
            Formula(
                f"{cells['fc']}*E{row}*F{row}^2*H{row}*(1-H{row}/3)/2/10^6",
                concrete_moment_knm(section, face, stresses),
            ),
            Formula(f"MIN(I{row},J{row})", check.capacity),
            Cell(check.demand, "solved"),
            *_outcome(words, check, over, f"L{row}", f"K{row}", f"M{row}"),
        ],
        ("", "", "", "", "0", "0", "0.0", "0.000", *["0.00"] * 4, "0.000"),
    )


def _shear_row(
    page: Page, words: Words, name: str, section: Section, check: Check, cells: dict[str, str], over: Verdict
) -> None:
    row = page.row + 1
    surplus = f"MAX(MIN(G{row},{cells['pw_max']})-{cells['pw_min']},0)"
    alpha = f"IF(G{row}<{cells['pw_min']},1,MIN(MAX(4/(H{row}/E{row}+1),1),{cells['alpha_max']}))"
    page.line(
        [
            *(name, words.case(check.forces), str(section.stirrups or "-")),
            *(Cell(value, "input") for value in (section.width_mm, section.shear_depth_mm)),
            Formula(f"7/8*E{row}", LEVER * section.shear_depth_mm),
            Cell(section.stirrup_ratio, "input"),
            Cell(check.forces.shear_span_mm, "solved"),
            Formula(alpha, check.alpha or 1),
            Formula(f"D{row}*F{row}*(I{row}*{cells['fs']}+0.5*{cells['wft']}*{surplus})/1000", check.capacity),
            Cell(check.demand, "solved"),
            *_outcome(words, check, over, f"K{row}", f"J{row}", f"L{row}"),
        ],
        ("", "", "", "0", "0", "0.0", "0.0000", "0", "0.00", "0.00", "0.00", "0.000"),
    )


def _outcome(words: Words, check: Check, over: Verdict, demand: str, capacity: str, ratio: str) -> list[Cell]:
    value = check.ratio if math.isfinite(check.ratio) else "∞"
    passes, fails = words.verdict("pass"), words.verdict(over)
    verdict = Formula(
        f'IF(ISNUMBER({ratio}),IF({ratio}<=1,"{passes}","{fails}"),"{fails}")', fails if check.ratio > 1 else passes
    )
    quotient = Formula(f'IF({demand}<{NO_FORCE:f},0,IF({capacity}>0,{demand}/{capacity},"∞"))', value)
    return [Cell(quotient, "right"), Cell(verdict, f"centre {over}" if check.ratio > 1 else "centre")]

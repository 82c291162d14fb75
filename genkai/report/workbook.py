"""The report as a whole. Its sheets stand in a reviewer's order, and are filled in the order of the calculation."""

from collections.abc import Sequence
from pathlib import Path

from genkai.common.errors import InputError
from genkai.common.files.saving import check_target
from genkai.common.output.book import Formula
from genkai.common.text import Lang, default_lang, say
from genkai.design.table import DesignValue
from genkai.diagnosis.result import Diagnosis
from genkai.report.sheets.axial import axial_sheet, write_axial
from genkai.report.sheets.base import Report, Sheet
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.columns import Known, columns_sheet, write_columns
from genkai.report.sheets.conditions import conditions_sheet, write_conditions
from genkai.report.sheets.damage import write_damage
from genkai.report.sheets.elements import elements_sheet, write_elements
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.loads import loads_sheet, write_loads
from genkai.report.sheets.losses import losses_sheet, write_brittle, write_sliding
from genkai.report.sheets.masses import masses_sheet, write_masses
from genkai.report.sheets.moments import moments_sheet, write_moments
from genkai.report.sheets.overview import WIDTHS, overview_titles, write_overview, write_signer
from genkai.report.sheets.references import write_references
from genkai.report.sheets.response import Responses, response_sheet, write_response
from genkai.report.sheets.shears import shears_sheets, write_shears
from genkai.report.sheets.small_walls import small_walls_sheet, write_small_walls
from genkai.report.sheets.stale import write_originals
from genkai.report.sheets.states import Model
from genkai.report.sheets.storeys import storeys_sheet, write_storeys
from genkai.report.sheets.summary import Checks, summary_sheet, write_summary
from genkai.report.sheets.twist import twist_sheet, write_twist
from genkai.report.sheets.values import values_sheet, write_values
from genkai.report.sheets.wind import wind_sheet, write_wind


def write_report(result: Diagnosis, path: str | Path, lang: Lang | None = None) -> None:
    """Writes the calculation report (構造計算書) of a diagnosis as an ``.xlsx`` workbook.

    Raises InputError if ``path`` is one of the input files, or cannot be written. An older report then stays whole.
    """
    check_target(Path(path), [*result.house.origin.files, *result.tables.files], suffixes=(".xlsx",))
    report = Report(result, lang or default_lang())
    summary, front = summary_sheet(report), report.book.page(say("overview.tab", report.lang), WIDTHS)
    conditions_page, loads_page = conditions_sheet(report), loads_sheet(report)
    masses_page, values_page, elements_page = masses_sheet(report), values_sheet(report), elements_sheet(report)
    walls_page, shears_pages, moments_page = small_walls_sheet(report), shears_sheets(report), moments_sheet(report)
    storeys_page, response_page = storeys_sheet(report), response_sheet(report)
    columns_page, twist_page, losses_page = columns_sheet(report), twist_sheet(report), losses_sheet(report)
    findings_page = Sheet(report, "tab_findings", (9, 27, 72))
    findings_page.open("findings_title", "findings_note")
    findings_page.findings(result.findings)
    wind_page, axial_page = wind_sheet(report), axial_sheet(report)
    framing_values = _add_take_down(findings_page)
    charts = Charts(Sheet(report, "tab_charts", ()))

    conditions = write_conditions(conditions_page)
    values = write_values(values_page, framing_values)
    write_references(values_page, values.references)
    masses = write_masses(masses_page, conditions, write_loads(loads_page, conditions, values) if loads_page else None)
    inputs = write_elements(elements_page)
    walls = write_small_walls(walls_page, inputs, values, masses) if walls_page else {}
    sources = Sources(conditions, values, inputs, walls)
    shears = write_shears(*shears_pages, sources, masses)
    curves = write_storeys(storeys_page, shears, masses, charts)
    models = [
        Model(part, direction, conditions, values, own, curves)
        for part, own in zip(report.parts, masses, strict=True)
        for direction in part.directions.values()
    ]
    responses = write_response(response_page, models, charts)
    eccentricity, swings = write_twist(twist_page, sources, masses[0], curves, responses, charts)
    moments = write_moments(moments_page, sources, masses) if moments_page else {}
    known = Known(sources, masses, responses, moments, swings)
    stresses, at_damage = write_columns(columns_page, known) if columns_page else (None, None)
    checks = Checks(
        stresses,
        at_damage,
        eccentricity,
        write_sliding(losses_page, conditions, masses, curves, responses),
        write_brittle(losses_page, conditions, shears, responses),
        write_wind(wind_page, sources, masses[0], curves) if wind_page else None,
        *(write_axial(axial_page, sources, shears) if axial_page else (None, None)),
    )
    is_stale = write_originals(Sheet(report, "tab_originals", ()), _headlines(responses, checks))
    write_summary(summary, is_stale, conditions, responses, checks, charts)
    front.contents(overview_titles(report.lang))
    for write in (write_overview, write_signer, write_damage):
        write(front, result)
    report.book.save(path)


def _add_take_down(findings: Sheet) -> Sequence[DesignValue]:
    """Adds its sheets and findings if the house has framing, and returns its design values."""
    report, result = findings.report, findings.report.result
    if result.framing is None:
        return ()
    from genkai.report.takedown.workbook import add_takedown_sheets

    try:
        takedown = result.framing.takedown
    except InputError as error:  # the diagnosis needs the framing's weights, but not that all of it is supported
        findings.heading(report.word("takedown_findings"))
        findings.paragraph(report.word("no_takedown"), "review")
        for problem in error.problems:
            findings.paragraph(problem.message.text(report.lang))
        return ()
    told = {(item.code, item.subject) for item in result.findings}
    if others := [item for item in takedown.findings if (item.code, item.subject) not in told]:
        findings.heading(report.word("takedown_findings"))
        findings.findings(others)
    add_takedown_sheets(report.book, takedown, traces=False)
    return takedown.design_values


def _headlines(responses: Responses, checks: Checks) -> dict[str, float]:
    """The figures that the verdict rests on, by their formulas."""
    found = {
        cells.ratios[level.name, "at_margin"]: level.margin
        for direction, cells in responses.items()
        for level in direction.levels
        if cells.ratios
    }
    return found | {worst.text: float(worst.value) for worst in vars(checks).values() if isinstance(worst, Formula)}

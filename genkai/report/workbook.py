"""The report as a whole. Its sheets stand in a reviewer's order, and are filled in the order of the calculation."""

from pathlib import Path

from genkai.common.errors import InputError
from genkai.common.files.saving import check_target
from genkai.common.output.book import Formula
from genkai.common.text import Lang, default_lang, say
from genkai.diagnosis.result import Diagnosis
from genkai.gravity.takedown.result import TakeDown
from genkai.report.sheets.axial import axial_sheet, write_axial
from genkai.report.sheets.base import Report, Sheet
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.columns import Known, columns_sheet, write_columns
from genkai.report.sheets.conditions import conditions_sheet, write_conditions
from genkai.report.sheets.damage import write_damage
from genkai.report.sheets.drawings import add_drawings
from genkai.report.sheets.elements import elements_sheet, write_elements
from genkai.report.sheets.forces import add_forces, take_down_of
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.loads import loads_sheet, write_loads
from genkai.report.sheets.losses import write_brittle, write_sliding
from genkai.report.sheets.masses import write_masses
from genkai.report.sheets.moments import moments_sheet, write_moments
from genkai.report.sheets.overview import WIDTHS, overview_titles, write_overview, write_signer
from genkai.report.sheets.references import write_references
from genkai.report.sheets.response import Responses, response_sheet, write_response
from genkai.report.sheets.shears import shears_sheet, write_shears
from genkai.report.sheets.small_walls import small_walls_sheet, write_small_walls
from genkai.report.sheets.stale import write_originals
from genkai.report.sheets.states import Model
from genkai.report.sheets.storeys import storeys_sheet, write_storeys
from genkai.report.sheets.summary import Checks, summary_sheet, write_summary
from genkai.report.sheets.twist import twist_sheet, write_twist
from genkai.report.sheets.units import write_units
from genkai.report.sheets.values import values_sheet, write_values
from genkai.report.sheets.wind import wind_sheet, write_wind


def write_report(result: Diagnosis, path: str | Path, lang: Lang | None = None) -> None:
    """Writes the calculation report (構造計算書) of a diagnosis as an ``.xlsx`` workbook.

    Raises InputError if ``path`` is one of the input files, or cannot be written. An older report then stays whole.
    """
    check_target(Path(path), [*result.house.origin.files, *result.tables.files], suffixes=(".xlsx",))
    report = Report(result, lang or default_lang())
    takedown = take_down_of(report)
    summary, front = summary_sheet(report), report.book.page(say("overview.tab", report.lang), WIDTHS)
    add_drawings(report)
    conditions_page, loads_page, values_page = conditions_sheet(report), loads_sheet(report), values_sheet(report)
    elements_page, walls_page, shears_page = elements_sheet(report), small_walls_sheet(report), shears_sheet(report)
    storeys_page, response_page = storeys_sheet(report), response_sheet(report)
    moments_page, columns_page, twist_page = moments_sheet(report), columns_sheet(report), twist_sheet(report)
    wind_page, axial_page = wind_sheet(report), axial_sheet(report)
    if isinstance(takedown, TakeDown):
        add_forces(report, takedown)
    closing = Sheet(report, "tab_findings", (9, 22, 78))
    charts = Charts(Sheet(report, "tab_charts", ()))

    conditions = write_conditions(conditions_page)
    values = write_values(values_page, takedown.design_values if isinstance(takedown, TakeDown) else ())
    masses = write_masses(storeys_page, conditions, write_loads(loads_page, conditions, values) if loads_page else None)
    inputs = write_elements(elements_page, masses)
    sources = Sources(conditions, values, inputs, write_small_walls(walls_page, inputs, values) if walls_page else {})
    units = write_units(elements_page, sources)
    curves = write_storeys(storeys_page, write_shears(shears_page, units, values), masses, charts)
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
        write_sliding(twist_page, conditions, masses, curves, responses),
        write_brittle(twist_page, conditions, units, responses),
        write_wind(wind_page, sources, masses[0], curves) if wind_page else None,
        *(write_axial(axial_page, sources, units) if axial_page else (None, None)),
    )
    is_stale = write_originals(Sheet(report, "tab_originals", ()), _headlines(responses, checks))
    write_summary(summary, is_stale, conditions, responses, checks, charts)
    _write_findings(closing, takedown)
    write_references(closing, values.references)
    front.contents(overview_titles(report.lang))
    for write in (write_overview, write_signer, write_damage):
        write(front, result)
    report.book.save(path)


def _write_findings(page: Sheet, takedown: TakeDown | InputError | None) -> None:
    report, result = page.report, page.report.result
    page.open("findings_title", "findings_note")
    page.findings(result.findings)
    if isinstance(takedown, InputError):
        page.heading(report.word("takedown_findings"))
        page.paragraph(report.word("no_takedown"), "review")
        for problem in takedown.problems:
            page.paragraph(problem.message.text(report.lang))
    elif takedown:
        told = {(item.code, item.subject) for item in result.findings}
        if others := [item for item in takedown.findings if (item.code, item.subject) not in told]:
            page.heading(report.word("takedown_findings"))
            page.findings(others)


def _headlines(responses: Responses, checks: Checks) -> dict[str, float]:
    """The figures that the verdict rests on, by their formulas."""
    found = {
        cells.ratios[level.name, "at_margin"]: level.margin
        for direction, cells in responses.items()
        for level in direction.levels
        if cells.ratios
    }
    return found | {worst.text: float(worst.value) for worst in vars(checks).values() if isinstance(worst, Formula)}

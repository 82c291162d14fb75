"""The conditions and assumptions, and what identifies the input."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from genkai.common.files.schema import Checked, columns_of
from genkai.common.output.book import Cell
from genkai.common.units import GRAVITY
from genkai.common.version import __version__
from genkai.diagnosis.settings import RULE_OF
from genkai.report.sheets.base import ONE_OVER, Report, Sheet, given

_METHOD = (
    "ours_verdict",
    "ours_margin",
    "ours_p_delta",
    "ours_small_walls",
    "ours_columns",
    "ours_twist",
    "ours_rows",
    "ours_curves",
    "ours_estimates",
)


@dataclass
class Conditions:
    """Addresses, by the house file's keys. A drift's cell holds the n of 1/n."""

    cells: dict[str, str] = field(default_factory=dict)
    gs_periods: str = ""
    gs_values: str = ""

    def __getitem__(self, key: str) -> str:
        return self.cells[key]


def conditions_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_conditions", (29, 11, 8, 64))


def write_conditions(page: Sheet) -> Conditions:
    report, found = page.report, Conditions()
    house = report.result.house
    page.open("conditions_title", "conditions_note")
    _identity(page)

    def record(values: Checked, *keys: str) -> None:
        for key in keys:
            column, value = columns_of(type(values))[key], getattr(values, key)
            if value is not None:
                source = report.word("from_house" if key in values.model_fields_set else "from_default")
                found.cells[key] = page.here(1)
                shown = given(report.shown(column, value), style="right")
                page.line([column.label.text(report.lang), shown, column.kind.unit, source])

    def header(key: str) -> None:
        page.heading(report.word(key))
        page.table([report.common(name) for name in ("item", "value", "unit", "source")], ())

    with page.together():
        header("house_and_site")
        record(house, "base", "module_mm")
        record(house.site, "zone_factor", "soil_class", "heavy_snow")
        record(house.site, "snow_depth_cm", "snow_unit_weight_n_m2_cm", *["snow_guards"] * house.site.heavy_snow)
        if report.result.wind:
            record(house.site, "wind_speed_m_s", "terrain")
        found.cells["gravity"] = page.here(1)
        page.line([report.word("gravity"), given(GRAVITY), "m/s²", report.word("standard_gravity")])
    if house.site.gs:
        _gs(page, found)
    with page.together():
        header("criteria")
        record(house.analysis, "p_delta", "use_pq", "mud_model")
        for key in RULE_OF:
            found.cells[key] = page.here(1)
            page.line(_setting(report, key))
        if house.criteria.justification:
            label = house.criteria.columns()["justification"].label.text(report.lang)
            page.line([label, Cell(house.criteria.justification, span=3)])
        page.note("damage_limit_note")
    page.heading(report.word("method"))
    page.paragraph(report.word("method_text"))
    page.heading(report.word("ours"))
    for key in (*_METHOD, *["ours_wind"] * bool(report.result.wind), *["ours_uplift"] * bool(report.result.uplift)):
        page.paragraph(f"・{report.word(key)}")
    return found


def _identity(page: Sheet) -> None:
    report = page.report
    house, tables = report.result.house, report.result.tables
    files = [PurePath(name).name for name in house.origin.files]
    own = [PurePath(name).name for name in tables.files]
    rows: list[tuple[str, Any]] = [
        *(
            (columns_of(type(house))[key].label.text(report.lang), getattr(house, key))
            for key in ("name", "memo")
            if getattr(house, key)
        ),
        (report.word("program"), f"genkai {__version__}"),
        (report.word("input_file"), ", ".join(files) or report.word("no_file")),
        (report.word("input_hash"), house.origin.sha256 or "-"),
        (report.common("design_values"), report.word("own_tables", files=own) if own else report.word("our_tables")),
        (report.word("tables_hash"), tables.sha256),
    ]
    for label, text in rows:
        page.line([label, Cell(text, "small" if len(text) == 64 else "", span=3)])


def _gs(page: Sheet, found: Conditions) -> None:
    report, spectrum = page.report, page.report.result.spectrum
    page.heading(report.word("given_gs"))
    periods = spectrum.gs_periods_s or (None,)
    rows = [[given(period, style="right"), given(value)] for period, value in zip(periods, spectrum.gs, strict=True)]
    first = page.table([report.word("period") + " (s)", "Gs"], rows)
    found.gs_periods, found.gs_values = (page.down(first, page.row - 1, column) for column in (0, 1))
    found.cells["gs"] = page.ref(first, 1)


def _setting(report: Report, key: str) -> list[Any]:
    house, settings = report.result.house, report.result.settings
    column = (house.criteria.columns() | house.analysis.columns())[key]
    value, rule = getattr(settings, key), report.result.tables["rules"][RULE_OF[key]].value()
    if key in settings.given:
        source, look = report.word("from_house"), ""
    elif rule.grade == "estimated":
        source, look = report.word("our_assumption"), rule.grade
    else:
        source, look = report.word("graded", grade=report.common(rule.grade), source=rule.source), rule.grade
    cell = given(1 / value, ONE_OVER, look) if key.endswith("_drift") else given(value, style=look)
    return [column.label.text(report.lang), cell, "rad" if key.endswith("_drift") else None, source]

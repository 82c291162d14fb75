"""The design values used, each with its grade and source, and the house's own curves."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from genkai.common.files.grid import column_letters
from genkai.common.output.book import Cell, Formula
from genkai.common.text import Label, say
from genkai.common.units import DRIFT_DENOMINATORS, STANDARD_DRIFTS
from genkai.design.specs.diagnosis import DRIFT_COLUMNS
from genkai.design.table import DesignValue, TableRow
from genkai.diagnosis.elements.frames import at_standard_drifts
from genkai.diagnosis.elements.working import CurveWorking
from genkai.diagnosis.result import Diagnosis
from genkai.house.curves import Curve
from genkai.report.sheets.base import FRACTION, ONE_OVER, Report, Sheet, Strip, between, given, segment_number
from genkai.report.sheets.references import References

_FRAME_SIZES = ("base_length_mm", "base_height_mm", "faces")


@dataclass
class Values:
    references: References
    cells: dict[tuple[str, str, str], str] = field(default_factory=dict)
    """By table, row and column. The house's own curves are the table ""."""
    curves: dict[tuple[str, str], Strip] = field(default_factory=dict)
    """By table and row, the values at the standard drifts."""

    def of(self, row: TableRow, column: str) -> str:
        return self.cells[row.spec.name, row.id, column]

    def figure(self, name: str, table: str = "spectrum") -> str:
        return self.cells[table, name, "value"]


def values_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_values", (32, 7, 7.4, 7.4, 8.4, 9.2, *[7.6] * 6))


def curve_key(working: CurveWorking, row: TableRow | None) -> tuple[str, str]:
    return (row.spec.name, row.id) if row else ("", working.curve.name if working.curve else "")


def used_values(result: Diagnosis, others: Iterable[DesignValue] = ()) -> list[DesignValue]:
    """All that its report rests on, each once. ``others`` are those that only a take-down or a retrofit uses."""
    of_rows = (value for row in _curve_rows(result) for value in row.values())
    return list(dict.fromkeys([*result.design_values, *others, *of_rows, *_constants(result), *_of_building(result)]))


def write_values(page: Sheet, others: Iterable[DesignValue]) -> Values:
    report, result = page.report, page.report.result
    used = used_values(result, others)
    found = Values(References(result, report.lang, used))
    page.title(report.word("values_title"))
    page.paragraph(say("overview.numbers_cite", report.lang, note=report.word("values_note")), "small", size=8)
    if rows := [row for row in _curve_rows(result) if DRIFT_COLUMNS[0] in row.cells]:
        _rows_by_drift(page, rows, found)
    units = (item.unit for part in report.parts for item in part.elements if item.unit.points)
    for key, unit in {curve_key(unit.working, unit.row): unit for unit in units}.items():
        _curve(page, key, unit.working, unit.row, found)
    _singles(page, [item for item in used if item.column not in DRIFT_COLUMNS and item.table != "unit_frames"], found)
    return found


def _curve_rows(result: Diagnosis) -> list[TableRow]:
    units = (item.unit for part in result.parts for item in part.elements)
    return list(dict.fromkeys(row for unit in units for row in (unit.row, *unit.other_rows) if row))


def _constants(result: Diagnosis) -> list[DesignValue]:
    """The rules and the figures of the spectrum that this house's calculation uses."""
    rules = list(dict.fromkeys(name for item in result.elements for name in item.unit.rules))
    if timbers := [check.column.section.timber for part in result.parts for check in part.columns]:
        rules += ["short_term_divisor", *["fc_over_fb"] * any(not row.get("fc_n_mm2") for row in timbers)]
    rules.append("twist_failure_ratio")
    if any(item.is_snow for item in result.weights.items):
        rules += ["snow_seismic_ratio", "snow_shape_coefficient", "snow_free_degrees"]
    soil = result.spectrum.soil_class
    wanted = ["gs_short", *["gs_least"] * bool(result.spectrum.gs)]
    wanted += [f"gs{soil}_long", "gs1_corner_s" if soil == 1 else "gs_corner_s"] if soil else []
    if result.settings.use_pq:
        counts = {len(part.weights.heights_mm) for part in result.parts}
        wanted += ["p_corner_s", "q_mass_ratio", *(f"p_drop_{count}" for count in counts)]
    figures = [
        row for row in result.tables["spectrum"] if row.id in wanted or not row.id.startswith(("gs", "p_", "q_"))
    ]
    return [row.value() for row in (*(result.tables["rules"][name] for name in rules), *figures)]


def _of_building(result: Diagnosis) -> Iterator[DesignValue]:
    """Those of wind, buckling and pull-out."""
    tables, site = result.tables, result.house.site
    if wind := result.wind:
        has_roof = any(band.face == "roof" for bands in wind.load.bands.values() for band in bands)
        unused = (*["ground_mm"] * wind.load.is_ground_given, *["windward_roof"] * (not has_roof))
        yield from (row.value() for row in tables["wind"] if not row.id.startswith(unused))
        yield from wind.load.terrain.values()
    if result.buckling:
        unused = (*["long_snow"] * (not site.heavy_snow), *["short_snow", "extreme_snow"] * (not site.snow_depth_cm))
        yield from (row.value() for row in tables["column_rules"] if not row.id.startswith(unused))
        yield tables["rules"]["short_term_divisor"].value()
    for section in dict.fromkeys(check.section for check in result.buckling):
        has_fc = bool(section.timber.get("fc_n_mm2"))
        yield section.timber.value("fc_n_mm2" if has_fc else "fb_n_mm2")
        yield from filter(None, (section.decay, None if has_fc else tables["rules"]["fc_over_fb"].value()))
    used = {row for check in result.uplift for row in (check.fixing, check.needed)}
    yield from (row.value("tension_kn") for row in tables["fixings"] if row in used)
    yield from (check.decay for check in result.uplift if check.decay)


def _rows_by_drift(page: Sheet, rows: Sequence[TableRow], found: Values) -> None:
    report, lang = page.report, page.report.lang
    letters: dict[str, str] = {}
    page.heading(report.word("element_values"))
    page.table([report.common("item"), report.common("unit"), *(f"1/{n}" for n in DRIFT_DENOMINATORS)], ())
    page.tie()
    for row in rows:
        values = [row.value(column) for column in DRIFT_COLUMNS]
        cited = [found.references.cite(item.source, item.grade) for item in values]
        with page.together():
            cells = [given(item.value, style=item.grade) for item in values]
            found.curves[row.spec.name, row.id] = page.strip(
                [Cell(row.label.text(lang), "bold"), values[0].unit], cells, ""
            )
            notes = [letters.setdefault(text, column_letters(len(letters)).lower()) for text in cited]
            marks = [
                Cell(f"{report.word(f'mark_{item.grade}')} ({note})", "small right")
                for item, note in zip(values, notes, strict=True)
            ]
            page.line([Cell(say("overview.grade_and_source", lang), "small right", span=2), *marks])
    page.tie()
    page.note("marks")
    page.paragraph("　".join(f"({letter}) {text}" for text, letter in letters.items()), "small", size=8)


def _name(report: Report, item: DesignValue) -> str:
    name = item.label.text(report.lang)
    return (
        name
        if item.column in ("value", "unit_weight_n_m2", "ratio")
        else f"{name}: {item.column_label.text(report.lang)}"
    )


def _singles(page: Sheet, values: Sequence[DesignValue], found: Values) -> None:
    """One list, with a band for each table."""
    report, tables = page.report, page.report.result.tables
    page.heading(say("overview.other_values", report.lang))
    spans = {"item": 3, "value": 1, "unit": 1, "grade": 1, "source": 6}
    page.repeat(page.table([Cell(report.common(key), span=span) for key, span in spans.items()], ()) - 1)
    page.tie()
    for table in dict.fromkeys(item.table for item in values):
        page.band(tables[table].spec.label.text(report.lang))
        order = {row.id: index for index, row in enumerate(tables[table])}
        for item in sorted((item for item in values if item.table == table), key=lambda item: order.get(item.row, 0)):
            row = tables[table].find(item.row) if table == "unit_weights" else None
            cells = [
                Cell(_name(report, item), span=3),
                given(item.value, style=item.grade),
                Cell(item.unit + ("/cm" if row and row.get("per_cm") else ""), "small"),
                Cell(report.common(item.grade), f"small centre {item.grade}"),
                Cell(found.references.cite(item.source, item.grade), "small", span=6),
            ]
            found.cells[table, item.row, item.column] = page.ref(page.line(cells), 3)


def _curve(page: Sheet, key: tuple[str, str], working: CurveWorking, row: TableRow | None, found: Values) -> None:
    """Its points run down the sheet, since a tested curve may have many."""
    report, lang = page.report, page.report.lang
    with page.together():
        if row:
            name, damping = row.label.text(lang), row.get("damping")
            grades = [row.provenance[column] for column in ("drifts", "shears_kn")]
        else:
            assert working.curve is not None
            name, damping = working.curve.name, working.curve.damping
            source = working.curve.source or report.word("no_source")
            grades = [("estimated" if working.curve.estimated else "user", Label(source, source))] * 2
        page.heading(report.word("curve_named", name=name))
        for grade, origin in dict.fromkeys(row.provenance.values() if row else grades):
            cited = found.references.cite(origin, grade) if row else origin
            page.paragraph(report.word("graded", grade=report.common(grade), source=cited), grade)
        for column in (column for column in _FRAME_SIZES if row and row.get(column)):
            assert row is not None
            found.cells[*key, column] = page.here(2)
            described = row.spec.columns[column]
            page.line([described.label.text(lang), described.kind.unit, given(row[column])])
        if damping is not None:
            found.cells[*key, "damping"] = page.here(2)
            look = row.provenance["damping"][0] if row else grades[0][0]
            page.line([Curve.columns()["damping"].label.text(lang), None, given(damping, style=look)])
        xs, ys, last = _points(page, working, grades[0][0], grades[1][0])
    with page.together():
        labels = [Cell(report.word("standard_drifts"), span=2)]
        drifts = page.strip(labels, (Formula(f"1/{n}", 1 / n) for n in DRIFT_DENOMINATORS), FRACTION, "cell header")
        knots = [drift for drift in working.drifts if drift]
        but_last = xs.rsplit(":", 1)[0] + f":{page.ref(last - 1, 3, sheet=False)}"
        segments = page.strip(
            [Cell(report.word("segment"), span=2)],
            (
                Formula(f"MATCH({drifts[index]}+10^-10,{but_last},1)", segment_number(drift, knots))
                for index, drift in enumerate(STANDARD_DRIFTS)
            ),
            "0",
        )
        shears = []
        for index, value in enumerate(at_standard_drifts(working.drifts, working.shears_kn)):
            is_past = f"ROUND({drifts[index]}-{page.ref(last, 3)},14)>0"
            shears.append(Formula(f"IF({is_past},0,{between(drifts[index], segments[index], xs, ys)})", value))
        found.curves[key] = page.strip([report.word("shear"), "kN"], shears, style="cell total")


def _points(page: Sheet, working: CurveWorking, drift_grade: str, shear_grade: str) -> tuple[str, str, int]:
    """The ranges of its drifts and shears from the origin on, and the last row."""
    report = page.report
    first = page.table([Cell(report.word("point"), span=2), "1/n", "R rad", "Q kN"], [[Cell(1, span=2), None, 0, 0]])
    for drift, shear in zip(working.drifts, working.shears_kn, strict=True):
        if drift:
            cells = [
                given(1 / drift, ONE_OVER, drift_grade),
                Cell(Formula(f"1/{page.here(2)}", drift), number="0.0000"),
            ]
            page.line([Cell(page.row - first + 1, span=2), *cells, given(shear, style=shear_grade)])
    last = page.row - 1
    return page.down(first, last, 3), page.down(first, last, 4), last

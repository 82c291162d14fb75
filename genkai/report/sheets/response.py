"""The response: the hand method's step table, and the same at each point that the solver found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from genkai.common.names import shown_name
from genkai.common.output.book import Cell, Formula
from genkai.common.text import drift_text
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import DirectionResult, LevelResult
from genkai.diagnosis.response import State
from genkai.report.sheets.base import (
    RAD,
    RATIO,
    Report,
    Sheet,
    between,
    drift_cell,
    margin_cell,
    segment_number,
    solved,
)
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.states import RESIDUAL, Model, StateTable

Kind: TypeAlias = Literal["at_response", "at_margin", "at_margin_without_pq"]


@dataclass(frozen=True)
class Point:
    level: LevelResult
    kind: Kind
    state: State
    ratio: float
    """Capacity over the level's demand."""


@dataclass(frozen=True)
class DriftCells:
    drift: str
    segment: str
    """Its segment on a storey curve, counted from the origin."""


@dataclass
class ResponseCells:
    """One direction's addresses, by level. All are empty where the house does not stand."""

    ratios: dict[tuple[str, Kind], str] = field(default_factory=dict)
    base_shears: dict[tuple[str, Kind], str] = field(default_factory=dict)
    drifts: dict[tuple[str, int], DriftCells] = field(default_factory=dict)
    """By level, or "reached" or "reached_damage", and storey."""
    kinks: dict[tuple[str, int], str] = field(default_factory=dict)
    """By those two and the lower storey, where a through-column needs it: the largest difference of two drifts."""
    shares: dict[tuple[str, str, int], str] = field(default_factory=dict)
    """By grade, level and storey."""


Responses: TypeAlias = Mapping[DirectionResult, ResponseCells]


def response_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_response", (26, 4.5, *[8.8] * 10))


def write_response(page: Sheet, models: list[Model], charts: Charts) -> Responses:
    report, found = page.report, {}
    page.open("response_title", "response_note")
    for model in models:
        direction, place = model.direction, report.place(model.part, model.direction.name)
        found[direction] = cells = ResponseCells()
        with page.together():
            page.heading(report.word("against_demand", place=place))
            if direction.path is None:
                page.paragraph(report.word("does_not_stand"), "fail")
                continue
            charts.response(page, direction, place)
        with page.together():
            _steps(page, model, place)
        points = list(_points(report, model))
        with page.together():
            page.heading(report.word("points", place=place))
            table = _at_points(page, model, points, cells)
        with page.together():
            page.heading(report.word("check_drifts", place=place))
            _check_drifts(page, model, points, table, cells)
    return found


def _steps(page: Sheet, model: Model, place: str) -> None:
    report, steps = page.report, model.direction.steps
    # Where no shear is left the period is infinite, and there is nothing to work out.
    steps = tuple(state for state in steps if state.base_shear_kn > 1e-4 * steps[0].base_shear_kn)
    if not steps:
        return
    page.heading(report.word("steps", place=place))
    page.table([Cell(report.word("leading_drift"), span=2), *(drift_text(max(state.drifts)) for state in steps)], ())
    table = StateTable(page, model, steps, [report.result.settings.use_pq] * len(steps), explained=False)
    for level, demand in table.demands.items():
        ratios = [
            Formula(f"{table.capacity[i]}/{demand[i]}", state.base_shear_kn / getattr(state, f"{level}_demand_kn"))
            for i, state in enumerate(steps)
        ]
        table.cells("level_ratio", "", ratios, RATIO, level=report.level(level))
    table.mode_residual()


def _points(report: Report, model: Model) -> Iterator[Point]:
    for level in model.direction.levels:
        if level.response:
            yield Point(level, "at_response", level.response, 1.0)
        if level.at_margin:
            yield Point(level, "at_margin", level.at_margin, level.margin)
        if level.at_margin_without_pq and report.result.settings.use_pq:
            yield Point(level, "at_margin_without_pq", level.at_margin_without_pq, level.margin_without_pq)


def _at_points(page: Sheet, model: Model, points: list[Point], found: ResponseCells) -> StateTable:
    report, rest = page.report, len(page.widths) - 2 - len(points)
    if column := model.direction.safety.breaking_column:
        page.paragraph(report.word("margin_ends_at_column", id=shown_name(column, report.lang)))
    for level in model.direction.levels:
        if level.response is None:
            page.paragraph(report.word("no_response_at", level=report.level(level.name)), "fail")
    headers = [report.word(point.kind, level=report.level(point.level.name)) for point in points]
    page.table([Cell(report.common("item"), span=2), *headers, Cell(report.word("equation"), span=rest)], ())
    use_pq = [report.result.settings.use_pq and point.kind != "at_margin_without_pq" for point in points]
    table = StateTable(page, model, [point.state for point in points], use_pq, explained=True)
    ratios = [f"{table.capacity[i]}/{table.demands[point.level.name][i]}" for i, point in enumerate(points)]
    shown = [
        Cell(Formula(ratio, 1.0), number="0.00") if point.kind == "at_response" else margin_cell(ratio, point.ratio)
        for ratio, point in zip(ratios, points, strict=True)
    ]
    table.cells("point_ratio", "", shown, "", "cell total")
    residuals = [
        Formula(
            f"ABS({ratios[i]}-1)",
            abs(point.state.base_shear_kn / getattr(point.state, f"{point.level.name}_demand_kn") - 1),
        )
        if point.kind == "at_response"
        else None
        for i, point in enumerate(points)
    ]
    table.cells("response_residual", "", residuals, RESIDUAL)
    table.mode_residual()
    for i, point in enumerate(points):
        found.ratios[point.level.name, point.kind] = ratios[i]
        found.base_shears[point.level.name, point.kind] = table.capacity[i]
    return table


def _check_drifts(page: Sheet, model: Model, points: list[Point], table: StateTable, found: ResponseCells) -> None:
    """A drift is linked to the table above where it is one of its states, and else it is the solver's."""
    report, direction = page.report, model.direction
    columns = {level.name: level.final.drifts for level in direction.levels if level.final}
    columns["reached"] = direction.safety.reached_drifts
    if model.part.columns:
        columns["reached_damage"] = direction.damage.reached_drifts
    names = [
        *(report.word("final", level=report.level(level.name)) for level in direction.levels),
        *report.words(*list(columns)[len(direction.levels) :]),
    ]
    page.note("check_drifts_note")
    page.table([Cell(report.common("item"), span=2), *names], ())
    for index, curve in enumerate(direction.storeys):
        cells, angles = model.curves[curve], [drifts[index] for drifts in columns.values()]
        known = {point.state.drifts[index]: table.drifts[index][i] for i, point in reversed(list(enumerate(points)))}
        drifts = (Formula(known[angle], angle) if angle in known else solved(angle) for angle in angles)
        drift = page.strip([report.word("drift", storey=curve.level), "rad"], drifts, RAD)
        page.strip([report.word("one_over"), None], (drift_cell(drift[i], angle) for i, angle in enumerate(angles)))
        segments = (
            Formula(cells.drifts.segment(drift[i]), segment_number(angle, STANDARD_DRIFTS))
            for i, angle in enumerate(angles)
        )
        segment = page.strip([report.word("in_segment"), None], segments, "0")
        for grade, graded in cells.graded.items():
            shares: list[Any] = [None] * len(columns)
            for i, level in enumerate(direction.levels):
                part, whole = (between(drift[i], segment[i], cells.drifts, ys) for ys in (graded, cells.shears))
                shares[i] = Formula(f"IFERROR({part}/{whole},0)", getattr(level, f"{grade}_shares")[index])
            share = page.strip([report.word(f"{grade}_share"), None], shares, "0%")
            found.shares |= {(grade, name, curve.level): share[i] for i, name in enumerate(columns)}
        found.drifts |= {(name, curve.level): DriftCells(drift[i], segment[i]) for i, name in enumerate(columns)}
    for storey in sorted({storey for check in model.part.columns for storey in check.column.through}):
        kinks = {"reached": direction.safety, "reached_damage": direction.damage}
        values = [None, None, *(solved(level.reached_kinks[storey - 1]) for level in kinks.values())]
        strip = page.strip([report.word("kink", low=storey, high=storey + 1), "rad"], values, RAD)
        found.kinks |= {(name, storey): strip[i] for i, name in enumerate(kinks, start=2)}

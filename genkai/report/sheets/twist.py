"""Eccentricity (偏心率) and each line's drift, with the plan of each storey."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from genkai.common.output.book import Cell, Formula
from genkai.common.units import AT_1_120
from genkai.diagnosis.checks.twist import Twist
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.report.sheets.base import MM, RATIO, Report, Sheet, between, drift_cell, given
from genkai.report.sheets.charts import Charts
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.response import Responses
from genkai.report.sheets.storeys import Curves

_ROWS = (
    ("twist_drift", ""),
    ("stiffness_sum", "kN/rad"),
    ("weight_position", "mm"),
    ("rigidity_position", "mm"),
    ("distance", "mm"),
    ("own_torsion", "kN·m²"),
    ("torsion", "kN·m²"),
    ("radius", "mm"),
    ("eccentricity", ""),
    ("result", ""),
)
_STATE_COLUMNS = 4

Swings: TypeAlias = dict[tuple[int, str], Callable[[str], str]]
"""By storey and direction, the formula for the amplification at 1/120 of a position."""


@dataclass(frozen=True)
class _Cells:
    sources: Sources
    masses: Masses
    curves: Curves
    responses: Responses


def twist_sheet(report: Report) -> Sheet:
    return Sheet(report, "tab_twist", (25, 9, *[9.6] * 2 * _STATE_COLUMNS))


def write_twist(
    page: Sheet, sources: Sources, masses: Masses, curves: Curves, responses: Responses, charts: Charts
) -> tuple[Formula | None, Swings]:
    """The first is the largest eccentricity ratio."""
    report, result = page.report, page.report.result
    page.open("twist_title", "twist_note")
    ratios: dict[str, float] = {}
    swings: Swings = {}
    for storey in range(1, len(result.weights.heights_mm) + 1):
        with page.together():
            page.heading(report.word("storey_named", storey=storey))
            if not result.house.derived:  # a building has real plans
                charts.plan(page, storey)
            checks = [result.twist(storey, name) for name in DIRECTIONS]
            if not any(check.elastic or check.at_response for check in checks):
                page.paragraph(report.word("twist_not_made"), "review")
                for finding in (finding for check in checks for finding in check.findings):
                    page.paragraph(finding.statement(report.lang))
                continue
            table = _Storey(page, storey, _Cells(sources, masses, curves, responses))
        for name in DIRECTIONS:
            table.lines(name)
            if (elastic := result.twist(storey, name).elastic) and elastic.ratio is not None:
                swings[storey, name] = partial(table.amplification, name, 0)
        ratios |= table.ratios
    return Formula(f"MAX({','.join(ratios)})", max(ratios.values())) if ratios else None, swings


class _Storey:
    """The results stand above the lines that they sum, so their rows are laid out first and filled in later."""

    def __init__(self, page: Sheet, storey: int, cells: _Cells) -> None:
        self.page, self.storey, self.cells, self.report = page, storey, cells, page.report
        self.ratios: dict[str, float] = {}
        word = self.report.word
        names = [
            Cell(word(key, direction=name), span=2) for name in DIRECTIONS for key in ("when_elastic", "when_safety")
        ]
        page.table([Cell(self.report.common("item"), span=2), *names], ())
        self.rows = {key: page.line([word(key), unit]) for key, unit in _ROWS}

    def at(self, key: str, direction: str, state: int) -> str:
        return self.page.ref(self.rows[key], self._column(direction, state))

    def _column(self, direction: str, state: int) -> int:
        return 2 + 2 * (2 * DIRECTIONS.index(direction) + state)

    def amplification(self, direction: str, state: int, position: str) -> str:
        keys = ("stiffness_sum", "weight_position", "rigidity_position", "torsion")
        total, weight, rigidity, torsion = (self.at(key, direction, state) for key in keys)
        return f"1+{total}*({weight}-{rigidity})*({position}-{rigidity})/10^6/{torsion}"

    def lines(self, direction: str) -> None:
        page, report = self.page, self.report
        check = report.result.twist(self.storey, direction)
        twists = (check.elastic, check.at_response)
        first = page.row
        if known := check.elastic or check.at_response:
            with page.together():
                page.heading(report.word("lines_of", storey=self.storey, direction=direction))
                states = [
                    Cell(report.word(key, direction=direction), span=4) for key in ("when_elastic", "when_safety")
                ]
                page.line([Cell(None, span=2), *states], style="cell header")
                each = ["K\nkN/rad", "K·d²\nkN·m²", report.word("amplification")]
                headers = [*report.words("line", "position"), *each, report.word("damage_line_drift"), *each]
                first = page.table([*headers, report.word("safety_line_drift")], ())
                for index, line in enumerate(known.lines):
                    cells = [
                        cell
                        for state, twist in enumerate(twists)
                        for cell in self._line(direction, state, twist, index)
                    ]
                    page.line(
                        [line.label, given(line.position_mm), *cells],
                        ["", MM, *[MM, MM, RATIO, ""] * 2],
                    )
                self._edges(direction, twists, first)
        for state, twist in enumerate(twists):
            results = self._results(direction, state, twist, first) if twist else {}
            for key, row in self.rows.items():
                value, number = results.get(key, ("-", ""))
                cell = (
                    value
                    if isinstance(value, Cell)
                    else Cell(value, "right" if isinstance(value, str) else "", number, 2)
                )
                page.put(row, self._column(direction, state), cell, "cell total" if key == "eccentricity" else "cell")

    def _line(self, direction: str, state: int, twist: Twist | None, index: int) -> list[Any]:
        if twist is None:
            return [None] * _STATE_COLUMNS
        page, result, line = self.page, self.report.result, twist.lines[index]
        whole = result.directions[direction]
        curve, level = self.cells.curves[whole.storeys[self.storey - 1]], whole.levels[state]
        final = self.cells.responses[whole].drifts.get((level.name, self.storey))
        if state and final:
            secant = f"{between(final.drift, final.segment, curve.drifts, curve.lines[line])}/{final.drift}"
        else:
            secant = f"{curve.lines[line][AT_1_120 + 1]}/{curve.drifts[AT_1_120 + 1]}"
        column, arm = 2 + state * _STATE_COLUMNS, f"({page.here(1)}-{self.at('rigidity_position', direction, state)})"
        stiffness = twist.stiffnesses_kn_rad[index]
        cells: list[Any] = [
            Formula(secant, stiffness),
            Formula(f"{page.here(column)}*({arm}/1000)^2", _second_moment(twist, index)),
        ]
        if twist.ratio is None:
            return [*cells, None, None]
        return [*cells, *self._swing(direction, state, twist.amplifications[index])]

    def _edges(self, direction: str, twists: tuple[Twist | None, ...], first: int) -> None:
        """Those beyond the lines. They have no stiffness, so they add nothing to the sums."""
        page, lines = self.page, self.page.down(first, self.page.row - 1, 1)
        edges = [dict(twist.edges) if twist else {} for twist in twists]
        centre = self.report.result.weights.centres_mm[self.storey - 1] or (0, 0)
        for edge in edges[0] or edges[1]:
            far = "MAX" if edge < centre[direction == "X"] else "MIN"
            mirrored = Formula(f"2*{self.cells.masses.centres[self.storey - 1][direction == 'X']}-{far}({lines})", edge)
            cells: list[Any] = [
                self.report.word("plan_edge"),
                given(edge) if self.report.result.house.derived else mirrored,
            ]
            for state, own in enumerate(edges):
                cells += [None, None, *(self._swing(direction, state, own[edge]) if own else [None, None])]
            page.line(cells, ["", MM, *[MM, MM, RATIO, ""] * 2])

    def _swing(self, direction: str, state: int, factor: float) -> list[Any]:
        """The amplification and the drift of the row that is written next."""
        page, whole = self.page, self.report.result.directions[direction]
        level, cell = whole.levels[state], Formula(self.amplification(direction, state, page.here(1)), factor)
        final = self.cells.responses[whole].drifts.get((level.name, self.storey))
        if not final or not level.final:
            return [cell, None]
        drift, own = abs(factor) * level.final.drifts[self.storey - 1], page.here(4 + state * _STATE_COLUMNS)
        return [cell, drift_cell(f"{own}*{final.drift}", drift, "fail" if drift > level.limit * (1 + 1e-9) else "")]

    def _results(self, direction: str, state: int, twist: Twist, first: int) -> dict[str, tuple[Any, str]]:
        page, result = self.page, self.report.result
        at = {key: self.at(key, direction, state) for key in self.rows}
        column, other = 2 + state * _STATE_COLUMNS, "Y" if direction == "X" else "X"
        positions, stiffness, moments = (page.down(first, page.row - 1, index) for index in (1, column, column + 1))
        across = f"+{self.at('own_torsion', other, 0)}" if result.twist(self.storey, other).elastic else ""
        final = self.cells.responses[result.directions[direction]].drifts.get(("safety", self.storey))
        total, own = sum(twist.stiffnesses_kn_rad), sum(_second_moment(twist, i) for i in range(len(twist.lines)))
        centre = self.cells.masses.centres[self.storey - 1][direction == "X"]
        found: dict[str, tuple[Any, str]] = {
            "twist_drift": (drift_cell(final.drift if state and final else "1/120", twist.drift, span=2), ""),
            "stiffness_sum": (Formula(f"SUM({stiffness})", total), MM),
            "weight_position": (Formula(centre, twist.weight_centre_mm), MM),
            "rigidity_position": (
                Formula(f"SUMPRODUCT({stiffness},{positions})/{at['stiffness_sum']}", twist.rigidity_centre_mm),
                MM,
            ),
            "distance": (Formula(f"ABS({at['weight_position']}-{at['rigidity_position']})", twist.eccentricity_mm), MM),
            "own_torsion": (Formula(f"SUM({moments})", own), MM),
            "torsion": (Formula(at["own_torsion"] + across, twist.torsional_stiffness / 1e6), MM),
        }
        if twist.ratio is None:
            return found | {"result": (Cell(self.report.word("no_torsion"), "centre fail", span=2), "")}
        self.ratios[at["eccentricity"]] = twist.ratio
        within = f"{at['eccentricity']}<={self.cells.sources.conditions['eccentricity_limit']}"
        holds, can_judge = twist.ratio <= result.settings.eccentricity_limit, result.directions[direction].can_judge
        return found | {
            "radius": (Formula(f"1000*SQRT({at['torsion']}/{at['stiffness_sum']})", twist.radius_mm), MM),
            "eccentricity": (Formula(f"{at['distance']}/{at['radius']}", twist.ratio), RATIO),
            "result": (page.judged(within, holds, "warning", 2, can_judge=can_judge), ""),
        }


def _second_moment(twist: Twist, index: int) -> float:
    """K·d² of one line, in kN·m²."""
    arm_m = ((twist.lines[index].position_mm or 0) - twist.rigidity_centre_mm) / 1000
    return twist.stiffnesses_kn_rad[index] * arm_m**2

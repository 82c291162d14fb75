"""A table of states, one to a column, worked out in formulas from the solver's drifts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.response import State
from genkai.diagnosis.storeys import value_at
from genkai.report.sheets.base import KN, RAD, RATIO, Sheet, Strip, between, drift_cell, segment_number, solved
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.storeys import Curves
from genkai.report.sheets.values import Values

RESIDUAL = "0.000000"


@dataclass(frozen=True)
class Model:
    """The house or a zone in one direction, and the cells that describe it."""

    part: Assessment
    direction: DirectionResult
    conditions: Conditions
    values: Values
    masses: Masses
    curves: Curves


class StateTable:
    """Writes its rows when it is made. With ``explained``, each row ends in its equation."""

    def __init__(
        self, page: Sheet, model: Model, states: Sequence[State], use_pq: Sequence[bool], explained: bool
    ) -> None:
        self.page, self.model, self.states, self.explained = page, model, states, explained
        self.storeys = range(len(model.direction.storeys))
        self._storey_rows()
        self._single_mass_rows()
        self._demand_rows(use_pq)

    def row(
        self,
        key: str,
        unit: str,
        text: Callable[[int], str | None],
        values: Iterable[float],
        number: str = RATIO,
        style: str = "cell",
        **names: Any,
    ) -> Strip:
        """``text`` gives a column's formula, or None where the value is fixed."""
        cells = [Formula(formula, value) if (formula := text(i)) else value for i, value in enumerate(values)]
        return self.cells(key, unit, cells, number, style, **names)

    def cells(self, key: str, unit: str, cells: list[Any], number: str, style: str = "cell", **names: Any) -> Strip:
        page, report = self.page, self.page.report
        rest = len(page.widths) - 2 - len(cells)
        how = [Cell(report.word(f"{key}_how"), "small indent", span=rest)] if self.explained else []
        return page.strip([report.word(key, **names), unit], [*cells, *how], number, style)

    def _each(self, name: str) -> list[Any]:
        return [getattr(state, name) for state in self.states]

    def _storey_rows(self) -> None:
        self.drifts: list[Strip] = []
        self._gross: list[Strip] = []
        self._net: list[Strip] = []
        self._damping: list[Strip] = []
        self._moved: list[Strip] = []
        heights = self.model.part.weights.heights_mm
        self._displacements = [
            list(accumulate(drift * height for drift, height in zip(state.drifts, heights, strict=True)))
            for state in self.states
        ]
        for index in self.storeys:
            self._storey(index)

    def _storey(self, index: int) -> None:
        model, storey = self.model, index + 1
        curve = model.direction.storeys[index]
        cells, angles = model.curves[curve], [state.drifts[index] for state in self.states]
        drift = self.cells("drift", "rad", [solved(angle) for angle in angles], RAD, storey=storey)
        self.cells("one_over", "", [drift_cell(drift[i], angle) for i, angle in enumerate(angles)], "")
        numbers = (segment_number(angle, STANDARD_DRIFTS) for angle in angles)
        segment = self.row("in_segment", "", lambda i: cells.drifts.segment(drift[i]), numbers, "0")

        def read(ys: Strip) -> Callable[[int], str]:
            return lambda i: between(drift[i], segment[i], cells.drifts, ys)

        gross = self.row(
            "storey_gross", "kN", read(cells.shears), (value_at(curve.shear_kn, angle) for angle in angles), KN
        )
        net = self.row("storey_net", "kN", read(cells.net), (state.shears_kn[index] for state in self.states), KN)
        dampings = (value_at(curve.damping, max(angle, STANDARD_DRIFTS[0])) for angle in angles)
        damping = self.row("storey_heq", "", read(cells.damping), dampings)
        moved = self.row(
            "displacement",
            "mm",
            lambda i: (f"{self._moved[-1][i]}+" if index else "") + f"{drift[i]}*{model.masses.heights[index]}",
            (displacements[index] for displacements in self._displacements),
            "0.0",
        )
        if index:
            ratios = (displacements[index] / displacements[0] for displacements in self._displacements)
            self.row("mode_ratio", "", lambda i: f"{moved[i]}/{self._moved[0][i]}", ratios, storey=storey)
        rows = (self.drifts, self._gross, self._net, self._damping, self._moved)
        for strips, strip in zip(rows, (drift, gross, net, damping, moved), strict=True):
            strips.append(strip)

    def _moment(self, i: int, lowest: int = 0, power: str = "") -> str:
        """Σ m·u from a storey up."""
        return (
            "("
            + "+".join(f"{self.model.masses.masses[j]}*{self._moved[j][i]}{power}" for j in self.storeys[lowest:])
            + ")"
        )

    def _single_mass_rows(self) -> None:
        figure, base, moment = self.model.values.figure, self._net[0], self._moment
        self._mass = self.row(
            "effective_mass", "t", lambda i: f"{moment(i)}^2/{moment(i, 0, '^2')}", self._each("effective_mass_t"), KN
        )
        delta = self.row(
            "delta", "m", lambda i: f"{moment(i, 0, '^2')}/{moment(i)}/1000", self._each("displacement_m"), "0.0000"
        )
        self._period = self.row(
            "period", "s", lambda i: f"2*PI()*SQRT({self._mass[i]}*{delta[i]}/{base[i]})", self._each("period_s")
        )

        def damping(i: int) -> str:
            energies = [f"{self._gross[j][i]}*{self.drifts[j][i]}*{self.model.masses.heights[j]}" for j in self.storeys]
            damped = "+".join(f"{strip[i]}*{energy}" for strip, energy in zip(self._damping, energies, strict=True))
            return f"MIN({figure('max_damping')},{figure('base_damping')}+({damped})/({'+'.join(energies)}))"

        total = self.row("total_damping", "", damping, self._each("damping"))
        self._fh = self.row(
            "fh", "", lambda i: f"{figure('fh_numerator')}/(1+{figure('fh_slope')}*{total[i]})", self._each("fh")
        )

    def _demand_rows(self, use_pq: Sequence[bool]) -> None:
        model, figure, period, mass = self.model, self.model.values.figure, self._period, self._mass
        zero, plateau = figure("s0_zero"), figure("s0_plateau")
        s0 = self.row(
            "s0",
            "m/s²",
            lambda i: (
                f"MIN({zero}+({plateau}-{zero})*{period[i]}/{figure('s0_rise_s')},{plateau},"
                f"{plateau}*{figure('s0_corner_s')}/{period[i]})"
            ),
            self._each("s0_m_s2"),
        )
        gs = self.row("gs", "", lambda i: self._gs(period[i]), self._each("gs"))
        damage_gs = gs
        if self.page.report.result.spectrum.gs:
            damage_gs = self.row(
                "damage_gs", "", lambda i: f"MAX({gs[i]},{self._class_gs(period[i])})", self._each("damage_gs")
            )

        def storey_factor(i: int) -> str:
            return f"1-{figure(f'p_drop_{len(self.storeys)}')}*MIN({period[i]}/{figure('p_corner_s')},1)"

        def mass_factor(i: int) -> str:
            return f"MAX(1,{figure('q_mass_ratio')}*({'+'.join(model.masses.masses)})/{mass[i]})"

        p = self.row("p", "", lambda i: storey_factor(i) if use_pq[i] else None, self._each("p"))
        q = self.row("q", "", lambda i: mass_factor(i) if use_pq[i] else None, self._each("q"))

        def demand(i: int, gs: Strip) -> str:
            return f"{mass[i]}*{s0[i]}*{model.conditions['zone_factor']}*{gs[i]}*{p[i]}*{q[i]}"

        self.demands = {
            "damage": self.row(
                "damage_demand",
                "kN",
                lambda i: f"{demand(i, damage_gs)}*{figure('rare_ratio')}",
                self._each("damage_demand_kn"),
                KN,
                "cell total",
            ),
            "safety": self.row(
                "safety_demand",
                "kN",
                lambda i: f"{demand(i, gs)}*{self._fh[i]}",
                self._each("safety_demand_kn"),
                KN,
                "cell total",
            ),
        }
        self.capacity = self.row(
            "capacity", "kN", lambda i: self._net[0][i], self._each("base_shear_kn"), KN, "cell total"
        )

    def _gs(self, period: str) -> str:
        spectrum, site, figure = self.page.report.result.spectrum, self.model.conditions, self.model.values.figure
        if not spectrum.gs:
            return self._class_gs(period)
        stated, periods = site["gs"], site.gs_periods
        if spectrum.gs[1:]:
            within = f"MEDIAN(MIN({periods}),{period},MAX({periods}))"
            stated = between(
                within, f"MIN(MATCH({within},{periods},1),{len(spectrum.gs) - 1})", periods, site.gs_values
            )
        return f"MAX({stated},{figure('gs_least')})"

    def _class_gs(self, period: str) -> str:
        spectrum, figure = self.page.report.result.spectrum, self.model.values.figure
        if spectrum.soil_class is None:
            return figure("gs_short")
        short, long = figure("gs_short"), figure(f"gs{spectrum.soil_class}_long")
        if spectrum.soil_class == 1:
            return f"MAX(MIN({short}*{figure('gs1_corner_s')}/{period},{short}),{long})"
        return f"MIN(MAX({short}*{period}/{figure('gs_corner_s')},{short}),{long})"

    def mode_residual(self) -> None:
        """How far the upper storeys' shears are from ω²·Σm·u. The solver makes it zero; one storey has none."""
        if len(self.storeys) == 1:
            return
        weights, results = self.model.part.weights.lumped_kn, []
        for state, displacements in zip(self.states, self._displacements, strict=True):
            moments = [weight * moved for weight, moved in zip(weights, displacements, strict=True)]
            results.append(
                max(
                    abs(state.shears_kn[j] / state.base_shear_kn - sum(moments[j:]) / sum(moments))
                    for j in self.storeys
                )
            )

        def text(i: int) -> str:
            gaps = (
                f"ABS({self._net[j][i]}/{self._net[0][i]}-{self._moment(i, j)}/{self._moment(i)})"
                for j in self.storeys[1:]
            )
            return f"MAX({','.join(gaps)})"

        self.row("mode_residual", "", text, results, RESIDUAL)

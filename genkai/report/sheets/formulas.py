"""The formula for one wall, joint or column of each element type."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import singledispatch
from typing import TypeAlias

from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.settings import Settings
from genkai.house.elements import (
    BeamJoint,
    CurveElement,
    Element,
    LongTenon,
    MudWall,
    Nuki,
    RockingColumn,
    SmallWall,
)
from genkai.report.kinds import Kind
from genkai.report.sheets.base import Strip
from genkai.report.sheets.conditions import Conditions
from genkai.report.sheets.elements import Inputs
from genkai.report.sheets.mud import solid_formula
from genkai.report.sheets.small_walls import Walls
from genkai.report.sheets.values import Values, curve_key

AtDrift: TypeAlias = Callable[[int], str]
"""A formula, by the standard drift's index."""


@dataclass(frozen=True)
class Sources:
    """The cells that the shears are worked from."""

    conditions: Conditions
    values: Values
    inputs: Inputs
    walls: Walls


@dataclass(frozen=True)
class Line:
    """One kind's line in the table of shears."""

    kind: Kind
    drifts: Strip
    sources: Sources
    settings: Settings

    @property
    def own(self) -> Mapping[str, str]:
        return self.sources.inputs[self.kind]

    @property
    def item(self) -> ElementCurve:
        return self.kind.first

    @property
    def height(self) -> str:
        return self.own["frame_height_mm"]

    @property
    def table(self) -> Strip:
        row = self.item.unit.row
        assert row is not None
        return self.sources.values.curves[row.spec.name, row.id]


@singledispatch
def unit_formula(element: Element, line: Line) -> AtDrift:
    """For an element that gives something."""
    raise NotImplementedError(type(element))


@unit_formula.register
def _mud_wall(_: MudWall, line: Line) -> AtDrift:
    assert line.item.unit.row is not None
    return solid_formula(line.item.unit.row, line.own, line.sources.values, line.settings)


@unit_formula.register
def _small_wall(_: SmallWall, line: Line) -> AtDrift:
    return lambda i: line.sources.walls[line.kind].at_standard[i + 1]


@unit_formula.register
def _joint(_: Nuki | LongTenon | BeamJoint, line: Line) -> AtDrift:
    unit = line.item.unit
    moments = line.own["ends"] if "ends" in unit.defaults else unit.working.moments
    return lambda i: f"{line.table[i]}*{moments}/({line.height}/1000)"


@unit_formula.register
def _rocking_column(_: RockingColumn, line: Line) -> AtDrift:
    axial, drifts = line.own["axial_kn"], line.drifts
    force = f"{axial}*{line.own['column_width_mm']}/(2*{line.height})"

    def rocking(i: int) -> str:
        held = f"{force}*MIN({drifts[i]}*{line.sources.conditions['rocking_drift']},1)"
        return held if line.settings.p_delta else f"MAX({held}-{axial}*{drifts[i]},0)"

    return rocking


@unit_formula.register
def _curve(_: CurveElement, line: Line) -> AtDrift:
    item, values = line.item, line.sources.values
    points = values.curves[curve_key(item.unit.working, item.unit.row)]
    return lambda i: points[i] + _scale(item, line.own, line.height, values)


def _scale(item: ElementCurve, own: Mapping[str, str], height: str, values: Values) -> str:
    """What a unit frame's shear is multiplied by."""
    row, entered = item.unit.row, vars(item.element)
    if row is None:
        return ""
    base_height = values.of(row, "base_height_mm")
    if row["scales_with"] == "inverse_height":
        text = f"*{base_height}/{height}"
    else:
        base = values.of(row, "base_length_mm")
        length = own["length_mm"] if entered["length_mm"] else base
        text = f"*{length}/{base}"
        if row["scales_with"] == "brace_cosine":
            text += f"*SQRT(SUMSQ({base},{base_height})/SUMSQ({length},{height}))"
    return text + (f"*{own['faces']}/{values.of(row, 'faces')}" if entered["faces"] else "")

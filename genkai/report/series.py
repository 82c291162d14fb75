"""What the curves show, for both the pictures and the report's charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.text import Lang, Message, drift_text, say
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import DirectionResult
from genkai.diagnosis.storeys import StoreyCurve
from genkai.house.elements import ELEMENT_TYPES, TYPES

TICK = 1 / 60
"""Its multiples up to 1/10 all read as 1/n."""


@dataclass(frozen=True)
class Series:
    name: str
    x: Sequence[float | None]
    y: Sequence[float | None]
    """None leaves a gap."""
    colour: str
    kind: Literal["solid", "dashed", "dotted", "circle", "diamond"] = "solid"
    width_pt: float = 1.5


def storey_series(curve: StoreyCurve, lang: Lang) -> tuple[list[Series], Series]:
    """The layers to stack, and the net curve. A type has one colour in every chart."""
    drifts, colours = (0.0, *STANDARD_DRIFTS), dict(zip(ELEMENT_TYPES, COLOURS, strict=False))
    layers = [
        Series(TYPES.label(kind).text(lang), drifts, [0, *shears], colours.get(kind, COLOURS[-1]))
        for kind, shears in curve.by_type.items()
    ]
    name = say("report.net_curve" if curve.p_delta_kn.any() else "report.total", lang)
    return layers, Series(name, drifts, [0, *curve.net_shear_kn], "#000000")


def response_series(direction: DirectionResult, lang: Lang) -> list[Series]:
    """Against the largest storey drift, so that each limit is an upright line."""
    path = direction.path
    if path is None:
        return []
    drifts = path.drifts.max(axis=0).tolist()
    top = max(path.shears_kn[0].max(), path.safety_demand_kn.max())
    found = [Series(say("report.capacity", lang), [0, *drifts], [0, *path.shears_kn[0]], "#000000", width_pt=2)]
    for level, colour in zip(direction.levels, (COLOURS[0], TROUBLE), strict=True):
        name, is_safety = Message(f"check.{level.name}"), level is direction.safety
        demand = getattr(path, f"{level.name}_demand_kn").tolist()
        found.append(
            Series(
                say("report.demand_curve", lang, level=name), drifts, demand, colour, "dashed" if is_safety else "solid"
            )
        )
        limit = say("report.limit_line", lang, level=name, limit=drift_text(level.limit))
        found.append(Series(limit, [level.limit] * 2, [0, top], colour, "dotted", 1))
        if state := level.response:
            label = say("report.response_point", lang, level=name, drift=drift_text(max(state.drifts)))
            found.append(
                Series(label, [max(state.drifts)], [state.base_shear_kn], colour, "diamond" if is_safety else "circle")
            )
    return found

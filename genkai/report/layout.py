"""What the plan of a storey shows, for both the picture and the report's chart.

An element has a line but no place along it, so each line is drawn across the whole plan.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from genkai.common.findings import Finding
from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.text import Lang, printable, say
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS, GridLine, total_shear, value_at
from genkai.report.terminal import eccentricity_text

_LEAST_SIZE_MM = 1820
_MOST_LABELS = 16


@dataclass(frozen=True)
class PlanLine:
    direction: str
    position_mm: float
    name: str
    shear_kn: float
    """At 1/120, the drift at which the centre of rigidity is drawn."""
    troubles: tuple[str, ...]
    new: str
    """Names the highlighted elements on it, if there are any."""

    @property
    def colour(self) -> str:
        return TROUBLE if self.troubles else COLOURS[0]

    @property
    def label(self) -> str:
        return f"{self.name}  {self.shear_kn:.1f} kN"


@dataclass(frozen=True)
class Plan:
    title: str
    lines: tuple[PlanLine, ...]
    x_mm: tuple[float, float]
    y_mm: tuple[float, float]
    weight_centre_mm: tuple[float, float] | None
    rigidity_centre_mm: tuple[float | None, float | None]
    notes: tuple[str, ...]

    def ends(self, line: PlanLine) -> tuple[tuple[float, float], tuple[float, float]]:
        """Its two x, and its two y."""
        across = (line.position_mm, line.position_mm)
        return (self.x_mm, across) if line.direction == "X" else (across, self.y_mm)

    def width_pt(self, line: PlanLine) -> float:
        """In steps of a quarter point, as Excel takes them."""
        return 0.5 + round(30 * line.shear_kn / (max(item.shear_kn for item in self.lines) or 1)) / 4

    def labelled(self, direction: str) -> list[PlanLine]:
        """In order of position. Of very many lines, those in trouble and the strongest."""
        lines = [line for line in self.lines if line.direction == direction]
        lines.sort(key=lambda line: (not line.troubles, not line.new, -line.shear_kn))
        return sorted(lines[:_MOST_LABELS], key=lambda line: line.position_mm)


def plan_of(result: Diagnosis, storey: int, lang: Lang, highlight: Collection[str] = ()) -> Plan:
    curves = {name: result.directions[name].storeys[storey - 1] for name in DIRECTIONS}
    lines = []
    for name, curve in curves.items():
        for position in dict.fromkeys(line.position_mm for line in curve.lines if line.position_mm is not None):
            together = [line for line in curve.lines if line.position_mm == position]
            elements = [item for line in together for item in line.elements]
            new = [item.element.id for item in elements if item.element.id in highlight]
            lines.append(
                PlanLine(
                    name,
                    position,
                    _short("/".join(line.label for line in together)),
                    value_at(total_shear(elements), ELASTIC_DRIFT),
                    tuple(_troubles(result, storey, name, together, lang)),
                    say("report.plan_new", lang, ids=_some(new)) if new else "",
                )
            )
    along_x, along_y = (result.twist(storey, name).elastic for name in DIRECTIONS)
    ratios = [
        f"{name} {eccentricity_text(twist, lang)}"
        for name, twist in zip(DIRECTIONS, (along_x, along_y), strict=True)
        if twist
    ]
    notes = [say("report.plan_key", lang)]
    unplaced = [
        item.element.id for curve in curves.values() for item in curve.elements if item.element.position_mm is None
    ]
    if unplaced:
        notes.append(say("report.plan_unplaced", lang, count=len(unplaced), ids=_some(unplaced)))
    return Plan(
        say("report.plan_title", lang, storey=storey, ratios=ratios or say("check.not_checked", lang)),
        tuple(lines),
        _extent(result, "Y", 0),
        _extent(result, "X", 1),
        result.weights.centres_mm[storey - 1],
        (along_y.rigidity_centre_mm if along_y else None, along_x.rigidity_centre_mm if along_x else None),
        tuple(notes),
    )


def spread(places: Sequence[float], gap: float) -> list[float]:
    """Rising places, moved as little as will leave ``gap`` between neighbours."""
    steps = gap * np.arange(len(places))
    packed = np.array(places) - steps
    pushed_up, pushed_down = np.maximum.accumulate(packed), np.minimum.accumulate(packed[::-1])[::-1]
    return list((pushed_up + pushed_down) / 2 + steps)


def _extent(result: Diagnosis, direction: str, axis: int) -> tuple[float, float]:
    """Over all storeys, so that their plans can be laid on one another."""
    places = [line.position_mm for curve in result.directions[direction].storeys for line in curve.lines]
    places += [centre[axis] for centre in result.weights.centres_mm if centre]
    known = [place for place in places if place is not None] or [0.0]
    lacking = max(0, _LEAST_SIZE_MM - (max(known) - min(known))) / 2
    return min(known) - lacking, max(known) + lacking


def _troubles(result: Diagnosis, storey: int, direction: str, lines: list[GridLine], lang: Lang) -> Iterator[str]:
    ids = {item.element.id for line in lines for item in line.elements}
    labels = {line.label for line in lines}

    def found(code: str) -> list[Finding]:
        here = (code, storey, direction)
        return [
            item
            for item in result.findings
            if (item.code, item.values.get("storey"), item.values.get("direction")) == here
        ]

    if any(item.values["line"] in labels for item in found("eccentricity")):
        yield say("report.plan_weak", lang)
    if any(labels & set(item.values["lines"]) for item in found("line_passes_limit")):
        yield say("report.plan_past_safety", lang)
    elif any(labels & set(item.values["lines"]) for item in found("line_passes_damage_limit")):
        yield say("report.plan_past_damage", lang)
    for code, key in (("column_breaks", "report.plan_breaks"), ("brittle_element", "report.plan_brittle")):
        if subjects := list(dict.fromkeys(item.subject or "" for item in found(code) if item.subject in ids)):
            yield say(key, lang, ids=_some(subjects))


def _some(ids: Sequence[str]) -> list[str]:
    return [*map(_short, ids[:2]), *([f"+{len(ids) - 2}"] if ids[2:] else [])]


def _short(name: str) -> str:
    name = printable(name)
    return name if len(name) <= 14 else f"{name[:13]}…"

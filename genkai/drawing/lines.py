"""The lines of a storey with their strength and trouble, for both the pictures and the report's chart.

In a house of rows an element has a line but no place along it, so each is drawn across the whole plan.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from genkai.common.findings import Finding
from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.text import Lang, printable, say
from genkai.diagnosis.checks.twist import ELASTIC_DRIFT
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS, GridLine, total_shear, value_at

_LEAST_SIZE_MM = 1820
_MOST_LABELS = 16
_TROUBLES = {
    "eccentricity": "report.plan_weak",
    "twist_exceeds_limit": "report.plan_past_safety",
    "line_passes_limit": "report.plan_past_safety",
    "line_passes_damage_limit": "report.plan_past_damage",
    "column_breaks": "report.plan_breaks",
    "brittle_element": "report.plan_brittle",
}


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
    findings: tuple[Finding, ...]
    """Those of the line as a whole."""

    @property
    def colour(self) -> str:
        return TROUBLE if self.troubles else COLOURS[0]

    @property
    def label(self) -> str:
        return f"{self.name}  {self.shear_kn:.1f} kN"


@dataclass(frozen=True)
class LinePlan:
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


def line_plan(result: Diagnosis, storey: int, lang: Lang, highlight: Collection[str] = ()) -> LinePlan:
    curves = {name: result.directions[name].storeys[storey - 1] for name in DIRECTIONS}
    lines = []
    for name, curve in curves.items():
        for position in dict.fromkeys(line.position_mm for line in curve.lines if line.position_mm is not None):
            together = [line for line in curve.lines if line.position_mm == position]
            elements = [item for line in together for item in line.elements]
            new = [item.element.id for item in elements if item.element.id in highlight]
            findings = list(_findings(result, storey, name, together))
            lines.append(
                PlanLine(
                    name,
                    position,
                    _short("/".join(line.label for line in together)),
                    value_at(total_shear(elements), ELASTIC_DRIFT),
                    tuple(_troubles(findings, lang)),
                    say("report.plan_new", lang, ids=_some(new)) if new else "",
                    tuple(item for item in findings if item.subject is None),
                )
            )
    along_x, along_y = (result.twist(storey, name).elastic for name in DIRECTIONS)
    notes = [say("report.plan_key", lang)]
    unplaced = [
        item.element.id for curve in curves.values() for item in curve.elements if item.element.position_mm is None
    ]
    if unplaced:
        notes.append(say("report.plan_unplaced", lang, count=len(unplaced), ids=_some(unplaced)))
    return LinePlan(
        say("report.plan_title", lang, storey=storey, ratios=eccentricities(result, storey, lang)),
        tuple(lines),
        _extent(result, "Y", 0),
        _extent(result, "X", 1),
        result.weights.centres_mm[storey - 1],
        (along_y.rigidity_centre_mm if along_y else None, along_x.rigidity_centre_mm if along_x else None),
        tuple(notes),
    )


def eccentricities(result: Diagnosis, storey: int, lang: Lang) -> list[str]:
    """At 1/120, for each direction that has one."""
    ratios = [
        f"{name} {say('check.no_torsion', lang) if twist.ratio is None else format(twist.ratio, '.3f')}"
        for name in DIRECTIONS
        if (twist := result.twist(storey, name).elastic)
    ]
    return ratios or [say("check.not_checked", lang)]


def _extent(result: Diagnosis, direction: str, axis: int) -> tuple[float, float]:
    """Over all storeys, so that their plans can be laid on one another."""
    places = [line.position_mm for curve in result.directions[direction].storeys for line in curve.lines]
    places += [centre[axis] for centre in result.weights.centres_mm if centre]
    known = [place for place in places if place is not None] or [0.0]
    lacking = max(0, _LEAST_SIZE_MM - (max(known) - min(known))) / 2
    return min(known) - lacking, max(known) + lacking


def _findings(result: Diagnosis, storey: int, direction: str, lines: list[GridLine]) -> Iterator[Finding]:
    """Those that name one of the lines, or an element or a column on one."""
    names = {*(line.label for line in lines), *(item.element.id for line in lines for item in line.elements)}
    posts = result.house.derived.posts if result.house.derived else ()
    names |= {post.id for post in posts if post.at_mm[direction == "X"] == lines[0].position_mm}
    for item in result.findings:
        if (item.values.get("storey"), item.values.get("direction")) == (storey, direction) and item.code in _TROUBLES:
            named = [item.subject, item.values.get("line"), *item.values.get("lines", ())]
            if any(isinstance(name, str) and name in names for name in named):
                yield item


def _troubles(findings: Sequence[Finding], lang: Lang) -> Iterator[str]:
    for key in dict.fromkeys(_TROUBLES.values()):
        found = [item for item in findings if _TROUBLES[item.code] == key]
        is_outdone = key == "report.plan_past_damage" and any("_safety" in _TROUBLES[it.code] for it in findings)
        if found and not is_outdone:
            yield say(key, lang, ids=_some(list(dict.fromkeys(item.subject or "" for item in found))))


def _some(ids: Sequence[str]) -> list[str]:
    return [*map(_short, ids[:2]), *([f"+{len(ids) - 2}"] if ids[2:] else [])]


def _short(name: str) -> str:
    name = printable(name)
    return name if len(name) <= 14 else f"{name[:13]}…"

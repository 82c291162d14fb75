"""The drawings of a diagnosed house."""

from collections.abc import Iterable, Iterator

from genkai.building.plan import Built, plan_of
from genkai.common.files.spelling import fold
from genkai.common.findings import Finding, first_few
from genkai.common.text import Lang, printable, say
from genkai.diagnosis.result import Diagnosis
from genkai.drawing import lines
from genkai.drawing.elevation import elevation_sheet, lines_with_bays
from genkai.drawing.overlay import LineResult, Mark, Overlay, StoreyResult, owner_of, trouble_words
from genkai.drawing.plan import plan_sheet
from genkai.drawing.rows import rows_sheet
from genkai.drawing.shapes import Sheet


def sheets_of(result: Diagnosis, lang: Lang, marks: Iterable[Mark] = ()) -> dict[str, Sheet]:
    """``plan_1`` upwards and, for a building, ``elevation_X1`` and so on for each line that has bays.

    Each mark is drawn on its part wherever that shows, and listed in the legend. One on no part of the building
    raises ValueError. In a house of rows, a mark names an element and highlights its line.
    """
    storeys = range(1, len(result.weights.heights_mm) + 1)
    if (plan := plan_of(result.house)) is None:
        new = {mark.id for mark in marks}
        return {f"plan_{storey}": rows_sheet(result, storey, lang, new) for storey in storeys}
    overlay = overlay_of(result, lang, marks)
    plans = {f"plan_{storey}": plan_sheet(plan, storey, lang, overlay, below=True) for storey in storeys}
    return plans | {f"elevation_{line}": elevation_sheet(plan, line, lang, overlay) for line in lines_with_bays(plan)}


def overlay_of(result: Diagnosis, lang: Lang, marks: Iterable[Mark] = ()) -> Overlay:
    """What the diagnosis of a building adds to its drawings."""
    built = result.house.derived
    if not isinstance(built, Built):
        raise ValueError("a house of rows has no building to draw")
    own, frames = {fold(curve.name) for curve in result.house.curves}, result.tables["unit_frames"]
    walls = {bay.wall for bay in built.plan.bays if bay.wall and fold(bay.wall) not in own}
    return Overlay(
        result.house.name or "",
        result.findings,
        tuple(marks),
        {storey: _storey(result, built, storey, lang) for storey in built.plan.storeys},
        {wall: row.label for wall in walls if (row := frames.find(wall))},
        built.entered.building.ground_mm,
    )


def _storey(result: Diagnosis, built: Built, storey: int, lang: Lang) -> StoreyResult:
    plan = lines.line_plan(result, storey, lang)
    x, y = plan.rigidity_centre_mm
    return StoreyResult(
        plan.weight_centre_mm,
        None if x is None or y is None else (x, y),
        tuple(LineResult(line.direction, line.position_mm, line.shear_kn, line.findings) for line in plan.lines),
        tuple(_notes(result, built, storey, lang)),
        tuple(dict.fromkeys(_alarms(result, built, storey, [it for line in plan.lines for it in line.findings], lang))),
    )


def _alarms(result: Diagnosis, built: Built, storey: int, placed: list[Finding], lang: Lang) -> Iterator[str]:
    """Trouble with no part or line to show it on is said in words, so that a failing storey never looks sound."""
    for item in result.findings:
        if item.values.get("storey") != storey or item.severity == "note" or item in placed:
            continue
        if not owner_of(item.subject or "", built.plan.parts):
            direction = "direction" in item.values and say("drawing.direction", lang, name=item.values["direction"])
            where = printable(item.subject or "") or direction or say("drawing.this_storey", lang)
            words = f"{where}: {trouble_words(item, lang)}"
            yield words if item.zone is None else say("common.in_zone", lang, zone=printable(item.zone), words=words)


def _notes(result: Diagnosis, built: Built, storey: int, lang: Lang) -> Iterator[str]:
    yield say("drawing.eccentricity", lang, ratios=lines.eccentricities(result, storey, lang))
    if typed := [printable(row.id)[:20] for row in built.entered.elements if row.storey == storey]:
        yield say("drawing.typed_rows", lang, count=len(typed), ids=first_few(typed, 4))

"""The plan of a house of rows: its lines as thick as they are strong, both centres, and what is in trouble."""

from collections.abc import Collection

from genkai.building.plan import ALONG
from genkai.common.text import Lang, say
from genkai.diagnosis.result import Diagnosis
from genkai.drawing.canvas import Canvas
from genkai.drawing.dimensions import oriented, spread
from genkai.drawing.lines import LinePlan, PlanLine, line_plan
from genkai.drawing.paper import Paper, finish
from genkai.drawing.shapes import Line, Sheet, Text, around, grown, hull, middle, rectangle, text_width
from genkai.drawing.symbols import draw_centres

_SIZE = 95.0
_POINT_MM = 25.4 / 72
_ROW = 3.3


def rows_sheet(result: Diagnosis, storey: int, lang: Lang, highlight: Collection[str] = ()) -> Sheet:
    """``highlight`` holds the ids of elements to mark as new."""
    plan = line_plan(result, storey, lang, highlight)
    paper = Paper(max(plan.x_mm[1] - plan.x_mm[0], plan.y_mm[1] - plan.y_mm[0]) / _SIZE, 0)
    canvas = Canvas(paper.scale, lang)
    extent = canvas.box((plan.x_mm[0], plan.y_mm[0], plan.x_mm[1], plan.y_mm[1]))
    canvas.add(rectangle("target", grown(extent, 2)))
    for line in plan.lines:
        _stripe(canvas, plan, line)
    if not plan.lines:
        canvas.write(Text("name", (middle(extent)[0], extent[3] + 5), say("report.plan_empty", lang)))
    for direction, along in ALONG.items():
        _label(canvas, plan.labelled(direction), along, (extent[along], extent[along + 2]))
    x, y = plan.rigidity_centre_mm
    draw_centres(canvas, plan.weight_centre_mm, None if x is None or y is None else (x, y))
    if any(line.new for line in plan.lines):
        canvas.legend[say("report.plan_new_key", lang)] = lambda box: [rectangle("measure", box)]
    canvas.notes += plan.notes
    return finish(canvas, paper, plan.title, is_to_scale=False)


def _stripe(canvas: Canvas, plan: LinePlan, line: PlanLine) -> None:
    ends = tuple(map(canvas.at, zip(*plan.ends(line), strict=True)))
    along, box = ALONG[line.direction], hull(ends)
    band = around(middle(box), *oriented(along, box[along + 2] - box[along], plan.width_pt(line) * _POINT_MM))
    if line.new:
        canvas.add(rectangle("measure", grown(band, 1)))
    if line.shear_kn or line.troubles:
        canvas.add(rectangle("trouble_stripe" if line.troubles else "stripe", band))
    else:
        canvas.add(Line("idle_stripe", ends))


def _label(canvas: Canvas, lines: list[PlanLine], along: int, ends: tuple[float, float]) -> None:
    """The name and strength at the near end, and all else at the far one. They are level wherever they have room."""
    names = [
        [(text, "trouble_tag" if it.troubles else "name") for text in it.label.rsplit("  ", along)] for it in lines
    ]
    remarks = [
        [*((text, "trouble_tag") for text in line.troubles), *([(line.new, "measure_tag")] if line.new else [])]
        for line in lines
    ]
    for side, edge, words in ((-1, ends[0], names), (1, ends[1], remarks)):
        told = [(line.position_mm / canvas.scale, rows) for line, rows in zip(lines, words, strict=True) if rows]
        width = max((text_width(*row) + 1.5 for _, rows in told for row in rows), default=0)
        is_stacked = along == 1 and width * (len(told) - 1) <= _SIZE
        gap = width if is_stacked else _ROW * max((len(rows) for _, rows in told), default=0)
        for (at, rows), place in zip(told, spread([at for at, _ in told], gap), strict=True):
            canvas.add(Line("slope", (oriented(along, edge, at), oriented(along, edge + 4 * side, place))))
            for index, (text, style) in enumerate(rows):
                if is_stacked:
                    canvas.write(Text(style, (place, edge + side * (6 + _ROW * index)), text))
                else:
                    shift = _ROW * (index - (len(rows) - 1) / 2) * (1 if along else -1)
                    point = oriented(along, edge + 4.6 * side, place + shift)
                    canvas.write(Text(style, point, text, anchor="start" if side > 0 else "end", angle=90 * along))

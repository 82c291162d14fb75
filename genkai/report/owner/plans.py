"""A plan with only what an owner needs: the walls, where the house is weak, and where the work goes."""

from collections.abc import Container, Iterable, Iterator, Sequence

from genkai.building.plan import ALONG, Bay, Column, Plan, Roof, plan_of
from genkai.common.findings import Finding
from genkai.common.text import Lang
from genkai.diagnosis.result import Diagnosis
from genkai.drawing.canvas import Canvas, Place, Tag
from genkai.drawing.dimensions import oriented
from genkai.drawing.lines import line_plan
from genkai.drawing.overlay import owner_of
from genkai.drawing.shapes import (
    Box,
    Line,
    Polygon,
    Sheet,
    Text,
    around,
    bounds_of,
    grown,
    hull,
    middle,
    rectangle,
    shortened,
    text_box,
)
from genkai.report.owner.content import Concern, Work

MARGIN_MM = 18.0
"""Of paper, that the names and arrows add to a plan's width and height."""
_OF_THE_STOREY = ("standing", "safety", "damage", "wind")


def extent_mm(results: Sequence[Diagnosis], lang: Lang) -> Box | None:
    """Of all storeys. None where no element has a position."""
    if plan := plan_of(results[0].house):
        xs, ys = (lines.values() for lines in plan.grid.lines)
        return hull([(min(xs), min(ys)), (max(xs), max(ys)), *(column.at_mm for column in plan.columns.values())])
    if all(item.element.position_mm is None for result in results for item in result.elements):
        return None
    plans = [line_plan(result, 1, lang) for result in results]
    return hull(corner for one in plans for corner in zip(one.x_mm, one.y_mm, strict=True))


class PlainPlan:
    def __init__(self, result: Diagnosis, storey: int, extent: Box, scale: float, lang: Lang) -> None:
        self._result, self._storey, self._canvas = result, storey, Canvas(scale, lang)
        self._extent, self._plan = self._canvas.box(extent), plan_of(result.house)
        self._lines = line_plan(result, storey, lang).lines
        self._boxes: dict[str, Box] = {}
        """What each part or element of the storey takes."""

    def sheet(self, concerns: Sequence[Concern], side: int, works: Sequence[Work]) -> Sheet:
        """``side`` says which of each concern's findings are those of this house."""
        canvas = self._canvas
        if self._plan:
            self._building(self._plan, {name for work in works for name in work.ids})
        else:
            self._rows()
        self._names()
        self._arrows(concerns, side)
        signs: dict[tuple[Box, str], list[str]] = {}
        for work in works:
            for box in self._boxes_of(work.ids):
                signs.setdefault((box, "measure"), []).append(work.label)
        for concern in concerns:
            for item in concern.findings[side]:
                for box in self._places(item):
                    signs.setdefault((box, "trouble" if item.answer is None else "answered"), []).append(concern.letter)
        for (box, style), labels in signs.items():
            self._flag(box, style, list(filter(None, dict.fromkeys(labels))))
        canvas.place_tags()
        x0, y0, x1, y1 = (edge + 1.5 for edge in grown(self._extent, MARGIN_MM / 2))
        drawn = bounds_of(canvas.shapes)
        return Sheet("", canvas.scale, hull([(x0, y0), (x1, y1), drawn[:2], drawn[2:]]), tuple(canvas.shapes))

    def _building(self, plan: Plan, new: Container[str]) -> None:
        canvas = self._canvas
        canvas.area("below", plan.enclosed(1))
        canvas.area("floor", plan.enclosed(self._storey))
        for part in (part for part in plan.parts.values() if part.storey == self._storey):
            if isinstance(part, Bay):
                ends = canvas.at(part.start_mm), canvas.at(part.end_mm)
                box = self._band(part.direction, hull(ends), 1.0)
                if part.id not in new:
                    canvas.add(rectangle("mud", box) if part.has_strong_wall else Line("slope", ends))
                canvas.solid.add(box)
            elif isinstance(part, Column):
                canvas.add(rectangle("column", box := around(canvas.at(part.at_mm), 1.2, 1.2)))
                canvas.solid.add(box)
            elif isinstance(part, Roof):
                box = canvas.box(part.corners.bounds)
            else:
                continue
            self._boxes[part.id] = box

    def _rows(self) -> None:
        """A row has a line but no place along it, so each line is as thick as it is strong."""
        self._canvas.add(rectangle("floor", self._extent))
        strongest = max((line.shear_kn for line in self._lines), default=0) or 1
        for line in self._lines:
            box = self._across(line.direction, line.position_mm, 0.15 + 1.2 * line.shear_kn / strongest)
            self._canvas.add(rectangle("mud", box))
        for element in (item.element for item in self._result.elements):
            if element.storey == self._storey and element.position_mm is not None:
                self._boxes[element.id] = self._across(element.direction, element.position_mm, 1.0)

    def _names(self) -> None:
        """Of the lines, at the left and the foot, for as many as have room."""
        canvas = self._canvas
        named = [(1 - ALONG[line.direction], line.name, line.position_mm) for line in self._lines]
        if self._plan:
            named = [(axis, *line) for axis, lines in enumerate(self._plan.grid.lines) for line in lines.items()]
        for axis, name, at in named:
            point = oriented(1 if axis else 0, at / canvas.scale, self._extent[1 - axis] - (2.4 if axis else 3.6))
            text = Text("note", point, shortened(name, "note", 7), anchor="end" if axis else "middle")
            if not canvas.solid.meets(grown(text_box(text), 0.2)):
                canvas.write(text)

    def _arrows(self, concerns: Sequence[Concern], side: int) -> None:
        """Above and to the right: the directions in which the whole storey is weak."""
        for direction, along in ALONG.items():
            letters = [
                concern.letter
                for concern in concerns
                if concern.topic in _OF_THE_STOREY
                and any(
                    self._is_here(item) and item.values.get("direction") == direction for item in concern.findings[side]
                )
            ]
            if letters:
                centre, edge = middle(self._extent)[along], self._extent[3 - along] + 6.2
                half = min(11.0, max(4.0, (self._extent[along + 2] - self._extent[along]) / 2))
                head = [(half, 0.0), (half - 2.4, 1.3), (half - 2.4, 0.4)]
                upper = [*head, *((-a, b) for a, b in reversed(head))]
                outline = [*upper, *((a, -b) for a, b in reversed(upper))]
                points = tuple(oriented(along, centre + a, edge + b) for a, b in outline)
                self._canvas.add(Polygon("trouble_stripe", points))
                self._canvas.solid.add(hull(points))
                words = " ".join(letters)
                self._canvas.write(Text("trouble_tag", oriented(along, centre, edge + 2.6), words, angle=90 * along))

    def _is_here(self, item: Finding) -> bool:
        return item.values.get("storey") == self._storey

    def _places(self, item: Finding) -> Iterator[Box]:
        yield from self._boxes_of([item.subject] if item.subject else map(str, item.values.get("ids", ())))
        for line in self._lines:
            if item in line.findings:
                yield self._across(line.direction, line.position_mm, 1.0)

    def _boxes_of(self, names: Iterable[str]) -> Iterator[Box]:
        return (self._boxes[owner] for name in names if (owner := owner_of(name, self._boxes)))

    def _flag(self, box: Box, style: str, labels: list[str]) -> None:
        sides = box[2] - box[0], box[3] - box[1]
        is_line = any(box == self._across(line.direction, line.position_mm, 1.0) for line in self._lines)
        place: Place = "inside" if min(sides) > 2 else "corner" if max(sides) < 2 else "side"
        if place == "inside":  # a roof
            self._canvas.add(rectangle("new" if style == "measure" else style, grown(box, -min(1.6, min(sides) / 4))))
        else:
            box = grown(box, 0.3 if style == "measure" and place == "side" and self._plan else 0.7)
            self._canvas.add(rectangle(style, box))
        if not labels:
            return
        words = " ".join(labels if len(labels) <= 4 else [*labels[:3], "…"])
        look = "measure_tag" if style == "measure" else "trouble_tag"
        if style != "measure" and is_line:
            along = int(sides[1] > sides[0])
            end = oriented(along, box[along + 2] + 0.6, middle(box)[1 - along])
            text = Text(look, end, words, anchor="start", angle=90 * along)
            if not self._canvas.solid.meets(text_box(text)):
                self._canvas.write(text)
                return
        self._canvas.tags.append(Tag(words, look, box, place, is_needed=True))

    def _across(self, direction: str, position_mm: float, width: float) -> Box:
        along, at = ALONG[direction], position_mm / self._canvas.scale
        return self._band(direction, hull(oriented(along, self._extent[along + end], at) for end in (0, 2)), width)

    @staticmethod
    def _band(direction: str, line: Box, width: float) -> Box:
        along = ALONG[direction]
        return around(middle(line), *oriented(along, line[along + 2] - line[along], width))

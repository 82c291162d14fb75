"""The symbols of a plan, and the short labels that a plan and an elevation share."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from genkai.building.plan import Bay, Column, Plan
from genkai.common.files.spelling import fold
from genkai.common.text import Label, say
from genkai.drawing.canvas import Canvas, Sample
from genkai.drawing.dimensions import oriented
from genkai.drawing.overlay import Overlay, sign_sample
from genkai.drawing.shapes import (
    Box,
    Circle,
    Line,
    Point,
    Polygon,
    Shape,
    around,
    hatch,
    middle,
    rectangle,
    shortened,
)

_PATTERNS = ((45,), (45, 135), (90,), (135,), (0, 90))  # of hatching; after these only the label differs
_DECAYS = {"partial": "△", "severe": "▲"}
_SIZES = {"hanging": "hanging_mm", "waist": "waist_mm", "lintel": "lintel_mm", "tie": "tie_mm", "rails": "rails"}
_MANY = 40  # a size that so many bays share is told once, in a note
_ORDER = ("mud", "panel", "light", "hanging", "transom", "waist", "both", "rails", "lintel", "tie", "open")


class Kinds:
    """What kinds a building has. The commonest column and mud go in the legend, and only others are labelled."""

    def __init__(self, canvas: Canvas, plan: Plan, overlay: Overlay) -> None:
        self._canvas = canvas
        self._panels: dict[str, tuple[int, str]] = {}
        self._numbers: dict[str, int] = {}
        for wall in sorted({bay.wall for bay in plan.bays if bay.wall not in (None, "mud", "light") and bay.wall}):
            name = overlay.wall_names.get(wall, Label(wall, wall)).text(canvas.lang)
            self._numbers[wall] = self._panels.setdefault(fold(name), (len(self._panels) + 1, name))[0]
        muds = Counter(bay.infill.mud_mm for bay in plan.bays if bay.wall == "mud" or bay.small_walls_mm)
        sizes = Counter((column.width_mm, column.depth_mm) for column in plan.columns.values())
        self._mud, self._size = (
            max(muds, key=muds.__getitem__, default=0),
            max(sizes, key=sizes.__getitem__, default=None),
        )
        self._words = {kind: canvas.word(f"short_{kind}") for kind in _SIZES}
        counts = Counter((kind, size) for bay in plan.bays for kind, size in _sizes(bay))
        self._usual = {kind: size for (kind, size), count in counts.most_common()[::-1] if count >= _MANY}
        self._seen: set[str] = set()

    def of_bay(self, bay: Bay) -> list[str]:
        """Each unit frame or curve is a kind of its own, as "panel 2"."""
        infill = bay.infill
        if bay.wall:
            kinds = [f"panel {self._numbers[bay.wall]}" if bay.wall in self._numbers else bay.wall]
        else:
            kinds = ["transom" if kind == "hanging" and infill.transom else kind for kind in bay.small_walls_mm]
        kinds += [kind for kind in ("rails", "lintel", "tie") if getattr(infill, kind)]
        self._seen.update(kinds or ["open"], ["both"] * (kinds[:2] == ["hanging", "waist"]), [infill.decay])
        return kinds or ["open"]

    def bay_labels(self, bay: Bay) -> tuple[list[str], list[str]]:
        """What must be said of it, and its sizes."""
        infill = bay.infill
        signs = [f"W{self._numbers[bay.wall]}"] if bay.wall in self._numbers else []
        signs += [_DECAYS[infill.decay]] if infill.decay in _DECAYS else []
        sizes = [f"{self._words[kind]}{size:g}" for kind, size in _sizes(bay) if size != self._usual.get(kind)]
        if infill.mud_mm != self._mud and (bay.wall == "mud" or bay.small_walls_mm):
            sizes.append(f"t{infill.mud_mm:g}")
        return signs, sizes

    def column_label(self, column: Column) -> str:
        self._seen.update(["through" if column.is_through else "column", column.decay])
        size = (column.width_mm, column.depth_mm)
        return _DECAYS.get(column.decay, "") + ("" if size == self._size else self._section(size))

    def explain(self, sample: Callable[[str, Box], Iterable[Shape]], *, is_plan: bool) -> None:
        """Lists the kinds that were drawn. ``sample`` takes a kind and a box."""
        canvas, seen = self._canvas, self._seen
        if self._size and seen & {"column", "through"}:
            canvas.explain("column", partial(sample, "column"), size=self._section(self._size))
        if "through" in seen:
            canvas.explain("through", partial(sample, "through"))
        for kind in _ORDER:
            if kind == "panel":
                for number, name in (it for it in self._panels.values() if f"panel {it[0]}" in seen):
                    canvas.legend[f"W{number} {shortened(name, 'note', 80)}"] = partial(sample, f"panel {number}")
            elif kind in seen and (is_plan or kind not in ("both", "open")):
                canvas.explain(kind, partial(sample, kind), mud=self._mud, short=self._words.get(kind))
        if usual := [f"{self._words[kind]}{size:g}" for kind, size in self._usual.items()]:
            canvas.notes.append(canvas.word("usual", sizes=usual))
        for decay, sign in _DECAYS.items():
            if decay in seen:
                canvas.explain(f"decay_{decay}", partial(sign_sample, sign, "tag"))

    def _section(self, size: tuple[float, float]) -> str:
        return self._canvas.word("square", side=size[0]) if size[0] == size[1] else f"{size[0]:g}×{size[1]:g}"


def _sizes(bay: Bay) -> list[tuple[str, float]]:
    return [(kind, size) for kind, key in _SIZES.items() if (size := getattr(bay.infill, key))]


def panel_pattern(kind: str, style: str, box: Box, pitch: float, part: str | None, turn: float = 0) -> Iterator[Line]:
    for angle in _PATTERNS[(int(kind.split()[1]) - 1) % len(_PATTERNS)]:
        yield from hatch(style, box, angle + turn, pitch, part)


def bay_symbol(kind: str, box: Box, axis: int, part: str | None = None) -> Iterator[Shape]:
    """``box`` is the wall's, between the faces of its columns. A lintel and a tie run beside it."""
    low, high, centre, half = box[axis], box[axis + 2], middle(box)[1 - axis], (box[3 - axis] - box[1 - axis]) / 2

    def line(style: str, offset: float) -> Line:
        return Line(style, (oriented(axis, low, centre + offset), oriented(axis, high, centre + offset)), part)

    def band(style: str, share: float) -> Polygon:
        corners = (*oriented(axis, low, centre - share * half), *oriented(axis, high, centre + share * half))
        return rectangle(style, corners, part)

    def stations(pitch: float) -> list[float]:
        count = max(1, round((high - low) / pitch))
        return [low + (high - low) * (index + 0.5) / count for index in range(count)]

    if kind == "mud":
        yield band("mud", 1)
    elif kind.startswith("panel"):
        yield band("panel", 1)
        yield from panel_pattern(kind, "pattern", box, 0.9, part, 90 * axis)
    elif kind == "light":
        yield band("partition", 0.7)
    elif kind in ("hanging", "transom", "both"):
        yield band("mask", 1)
        yield from (line("hanging", side * half) for side in (1, -1))
        if kind == "transom":
            yield from (Circle("pattern", oriented(axis, at, centre), 0.55 * half, part) for at in stations(2.4))
    elif kind == "rails":
        yield line("rail", 0)
        for at in stations(2.4):
            yield Line("rail", (oriented(axis, at, centre - half), oriented(axis, at, centre + half)), part)
    elif kind in ("lintel", "tie"):
        yield line(kind, (half + 0.6) * (1 if (kind == "lintel") == (axis == 0) else -1))
    elif kind == "open":
        yield line("open", 0)
    if kind in ("waist", "both"):
        yield band("waist", 0.35)


def column_symbol(box: Box, is_through: bool, part: str | None = None) -> Iterator[Shape]:
    """A through-column (通し柱) is ringed, as on any 伏図."""
    if is_through:
        yield Circle("ring", middle(box), ring_radius(box), part)
    yield rectangle("column", box, part)


def ring_radius(box: Box) -> float:
    return abs(complex(box[2] - box[0], box[3] - box[1])) / 2 + 0.45


def plan_sample(kind: str, box: Box) -> Iterable[Shape]:
    if kind in ("column", "through"):
        return column_symbol(around(middle(box), 1.5, 1.5), kind == "through")
    wall = around(middle(box), box[2] - box[0], 1.4)
    return [*bay_symbol(kind, wall, 0), *(bay_symbol("open", wall, 0) if kind in ("lintel", "tie") else ())]


def line_sample(style: str) -> Sample:
    return lambda box: [Line(style, ((box[0], middle(box)[1]), (box[2], middle(box)[1])))]


def draw_centres(canvas: Canvas, weight_mm: Point | None, rigidity_mm: Point | None) -> None:
    """The one fits inside the other, so that both show where they coincide."""
    centres = (("weight", weight_mm, _weight, 3.0), ("rigidity", rigidity_mm, _rigidity, 5.2))
    for name, centre, symbol, size in centres:
        if centre:
            box = around(canvas.at(centre), size, size)
            canvas.add(*symbol(box))
            canvas.solid.add(box)
            canvas.legend[say(f"report.{name}_centre", canvas.lang)] = symbol
    if weight_mm and rigidity_mm:
        canvas.line("slope", (canvas.at(weight_mm), canvas.at(rigidity_mm)))


def _weight(box: Box) -> Iterator[Shape]:
    x, y = middle(box)
    yield Circle("weight", (x, y), 1.4)
    for side in (1.4, -1.4):
        arc = ((1, 0), (0.924, 0.383), (0.707, 0.707), (0.383, 0.924), (0, 1), (0, 0))
        yield Polygon("dot", tuple((x + side * dx, y + side * dy) for dx, dy in arc))


def _rigidity(box: Box) -> Iterator[Shape]:
    (x, y), half = middle(box), max(1.9, (box[3] - box[1]) / 2)
    yield Polygon("rigidity", ((x + half, y), (x, y + half), (x - half, y), (x, y - half)))

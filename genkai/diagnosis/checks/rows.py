"""Typed elements that cannot all be there as they were entered. A building's own rows only take up room."""

from collections.abc import Iterator, Sequence

from genkai.common.findings import Finding
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.elements.bays import bays_of
from genkai.diagnosis.elements.decay import COLUMN
from genkai.diagnosis.extent import ACROSS, line_length_mm
from genkai.diagnosis.storeys import StoreyCurve, Structure
from genkai.house.elements import Element

_SLACK = 1.05  # of a line's length, for walls measured over their columns
_FACES = 2


def row_findings(whole: Structure) -> Iterator[Finding]:
    derived = whole.setting.derived_ids
    typed = [item for item in whole.elements if item.element.id not in derived and item.element.count]
    if not typed:
        return
    yield from _repeats([item.element for item in typed])
    yield from _bays(whole, typed)
    yield from _thicknesses(whole, typed)
    for item in typed:
        yield from _one_row(item, whole)
    for direction, curves in whole.curves.items():
        if length := line_length_mm(whole, direction):
            for line in (line for curve in curves for line in _lines(curve)):
                if any(item.element.id not in derived for item in line):
                    yield from _room(line, length, whole)


def _line_of(element: Element) -> float | str | None:
    return element.line if element.position_mm is None else element.position_mm


def _lines(curve: StoreyCurve) -> list[list[ElementCurve]]:
    """What has strength, by position whatever the line is called."""
    lines: dict[object, list[ElementCurve]] = {}
    for item in curve.elements:
        if item.counts and (line := _line_of(item.element)) is not None:
            lines.setdefault(line, []).append(item)
    return list(lines.values())


def _repeats(elements: Sequence[Element]) -> Iterator[Finding]:
    """Like rows on a line are usually different walls. With the same memo too, one was pasted twice."""
    firsts: dict[object, str] = {}
    for element in elements:
        if element.memo and element.factor:
            key = tuple(value for name, value in vars(element).items() if name != "id")
            if (first := firsts.setdefault(key, element.id)) != element.id:
                yield Finding("row_repeated", "warning", {"other": first}, element.id)


def _bays(whole: Structure, typed: Sequence[ElementCurve]) -> Iterator[Finding]:
    curves = {item.element.id: item for item in typed}
    for bay in bays_of(whole.setting.house.elements):
        heights = sum(wall.get("wall_height_mm") for wall in bay)
        is_uneven = len({(wall.get("length_mm"), wall.get("frame_height_mm")) for wall in bay}) > 1
        for wall in (wall for wall in bay if bay[1:] and wall.id in curves):
            is_crowded = len(bay) > 2 or heights >= curves[wall.id].frame_height_mm
            if is_crowded or is_uneven or wall.get("effective_columns") > 1:
                yield Finding("bay_inconsistent", "warning", {"bay": wall.get("bay")}, wall.id)


def _thicknesses(whole: Structure, typed: Sequence[ElementCurve]) -> Iterator[Finding]:
    """Against its own column, or the thickest known on its line, in its storey or in the house."""
    known: dict[object, float] = {}

    def know(size: float, storey: int, direction: str, line: object) -> None:
        for key in ((storey, direction, line), storey, None):
            if size > known.get(key, 0):
                known[key] = size

    house = whole.setting.house
    for element in house.elements:
        if element.count and not element.ROCKS and (size := _column_depth(element)):  # a 大黒柱 holds no wall
            know(size, element.storey, element.direction, _line_of(element))
    for post in house.derived.posts if house.derived else ():
        know(post.depth_mm, post.storey, "X", post.at_mm[1])
        know(post.width_mm, post.storey, "Y", post.at_mm[0])
    for wall in (item.element for item in typed if item.element.IS_MUD and item.counts):
        keys = ((wall.storey, wall.direction, _line_of(wall)), wall.storey, None)
        column = _column_depth(wall) or next((known[key] for key in keys if key in known), None)
        if column and wall.get("thickness_mm") > column:
            values = {"thickness": wall.get("thickness_mm"), "column": column}
            yield Finding("mud_thicker_than_columns", "warning", values, wall.id)


def _column_depth(element: Element) -> float | None:
    size: float | None = element.get("column_depth_mm") or element.get("column_width_mm")
    return size


def _one_row(item: ElementCurve, whole: Structure) -> Iterator[Finding]:
    element, house = item.element, whole.setting.house
    if element.decay == "severe" and item.decay_row and item.decay_row.id == COLUMN:
        yield Finding("severe_decay", "warning", subject=element.id)
    if element.get("frame_height_mm") and not any(one.code == "height_not_used" for one in item.unit.findings):
        storey = whole.weights.heights_mm[element.storey - 1]
        least, share = whole.setting.tables["rules"].number("least_frame_height"), item.frame_height_mm / storey
        # A low frame is stronger, and a tall one spares its column.
        if (share < least and item.counts) or (share > 1 / least and item.unit.bending):
            values = {"height": item.frame_height_mm, "of_storey": storey}
            yield Finding("frame_height_doubtful", "warning", values, element.id)
    if element.ROCKS and item.counts:
        posts = house.derived.posts if house.derived else ()
        stones = {post.at_mm[ACROSS[element.direction]] for post in posts if post.base == "stone"}
        if element.storey > 1 or not (house.base == "stone" or element.position_mm in stones):
            yield Finding("rocking_not_on_stones", "warning", {"storey": element.storey}, element.id)


def _room(line: Sequence[ElementCurve], length_mm: float, whole: Structure) -> Iterator[Finding]:
    first, rule, module = line[0].element, whole.setting.tables["rules"].number, whole.setting.settings.module_mm
    name = next((item.element.line for item in line if item.element.line), None) or f"{first.position_mm:g}"
    where = {"storey": first.storey, "direction": first.direction, "line": name, "length": length_mm}
    mud, filled, boards = _wall_lengths(line)
    if (walls := max(filled, boards / _FACES)) > length_mm * _SLACK:
        ids = [item.element.id for item in line if item.element.COUNTS == "walls"]
        yield Finding("line_overfilled", "warning", where | {"walls": walls, "ids": ids}, size=walls / length_mm)
    columns = int(length_mm / (rule("least_column_spacing_p") * module) + 1e-9) + 1
    for kind in dict.fromkeys(item.element.type for item in line if item.element.COUNTS != "walls"):
        rows = [item.element for item in line if item.element.type == kind]
        most = columns * (int(rule("most_joints_per_column")) if rows[0].COUNTS == "joints" else 1)
        typed = [row for row in rows if row.id not in whole.setting.derived_ids]
        if typed and (count := sum(row.count for row in rows)) > most:
            values = where | {"count": count, "most": most, "ids": [row.id for row in typed]}
            yield Finding("too_many_columns", "warning", values, size=count / most)
        elif mud > length_mm - module / 2:
            yield from (Finding("rails_in_wall", "warning", where, row.id) for row in typed if row.IS_IN_WALLS)


def _wall_lengths(line: Sequence[ElementCurve]) -> tuple[float, float, float]:
    """Of mud walls; the least of the line that all infill takes; and of what can be fixed to either face."""
    mud = panels = boards = 0.0
    small: list[Element] = []
    for item in line:
        element, points = item.element, item.unit.points
        if element.BENDS_COLUMNS:
            small.append(element)
        elif element.IS_MUD:
            mud += element.count * element.get("length_mm")
        elif points and points.is_wall and points.length_mm and points.faces:
            panels += element.count * points.length_mm * points.faces / _FACES
        elif points and points.is_wall and points.length_mm:
            boards += element.count * points.length_mm
    # Two small walls may share a bay, but not two of one row.
    named = sum(max(wall.count * wall.get("length_mm") for wall in bay) for bay in bays_of(small))
    lengths = [wall.count * wall.get("length_mm") for wall in small]
    return mud, mud + panels + max([named, sum(lengths) / 2, *lengths]), boards

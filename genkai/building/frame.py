"""Bays and columns, from their rows. A column stands at every stop, and cuts every bay that it stands on."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any, TypeAlias

from genkai.building.grid import Grid
from genkai.building.plan import ALONG, Bay, Path
from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, flaw
from genkai.common.files.spelling import fold
from genkai.house.bays import BayRow, Infill, kind_of
from genkai.house.framing import Point
from genkai.house.grid import SHORTEST_BAY_MM
from genkai.house.model import House

Site: TypeAlias = tuple[int, Point]
"""A storey, and a point in it."""

MAX_BAYS = 10_000
DEFAULTS = ("mud_mm", "second_coat", "rail_mm")


@contextmanager
def noting(flaws: list[Flaw], *path: str | int) -> Iterator[None]:
    """Turns a value that was not understood into a flaw at ``path``."""
    try:
        yield
    except CellError as error:
        flaws.append(Flaw(path, error.message))


@dataclass(frozen=True)
class Span:
    """A bay as it was typed."""

    storey: int
    direction: str
    position_mm: float
    low_mm: float
    high_mm: float
    wall: str | None
    infill: Infill
    cells: dict[str, Path]

    def point(self, along: float) -> Point:
        return (along, self.position_mm) if self.direction == "X" else (self.position_mm, along)


def column_id(grid: Grid, site: Site) -> str:
    return f"{site[0]}F/{grid.point_name(site[1])}"


def read_spans(house: House, grid: Grid, sites: dict[Site, Path], flaws: list[Flaw]) -> list[Span]:
    """Adds each stop to ``sites``."""
    spans = []
    for index, row in enumerate(house.bays):
        if (found := placed(row, grid, ("bays", index), flaws)) is None:
            continue
        direction, position, stops = found
        names = (row.fills or ("",)) * (len(stops) - 1)
        infills = {name: _infill(house, index, name) for name in dict.fromkeys(names)}
        for storey in row.storey:
            for at in stops:
                sites.setdefault(
                    (storey, (at, position) if direction == "X" else (position, at)), ("bays", index, "stops")
                )
            for ends, name in zip(pairwise(stops), names, strict=False):
                if infill := infills[name]:
                    spans.append(Span(storey, direction, position, min(ends), max(ends), *infill))
        if len(spans) > MAX_BAYS or len(sites) > MAX_BAYS:
            house.refuse([flaw(("bays", index), "building.too_many", most=MAX_BAYS)])
    flaws += _overlaps(house, grid, spans)
    return spans


def cut_bays(spans: list[Span], grid: Grid, sites: dict[Site, Path]) -> list[Bay]:
    on_line: dict[tuple[int, str, float], list[float]] = {}
    for storey, (x, y) in sorted(sites):
        on_line.setdefault((storey, "X", y), []).append(x)
        on_line.setdefault((storey, "Y", x), []).append(y)
    ids = {site: column_id(grid, site) for site in sites}
    bays = []
    for span in sorted(spans, key=lambda span: (span.storey, span.direction, span.position_mm, span.low_mm)):
        stops = on_line[span.storey, span.direction, span.position_mm]
        for low, high in pairwise(stops[bisect_left(stops, span.low_mm) : bisect_right(stops, span.high_mm)]):
            start, end, (line, name) = span.point(low), span.point(high), _names(grid, span, low, high)
            ends, share = (ids[span.storey, start], ids[span.storey, end]), (high - low) / (span.high_mm - span.low_mm)
            bays.append(
                Bay(
                    name, span.storey, span.cells, span.direction, line, start, end, ends, span.wall, span.infill, share
                )
            )
    return bays


def bay_flaws(bay: Bay, height_mm: float) -> Iterator[Flaw]:
    infill, small = bay.infill, bay.small_walls_mm
    if bay.wall:
        for key in (key for key in ("hanging_mm", "waist_mm", "rails") if getattr(infill, key)):
            yield flaw(bay.cell(key), "building.wall_and_more", bay=bay.id, what=Infill.columns()[key].label)
    elif sum(small.values()) >= height_mm:
        values = {"bay": bay.id, "walls": sum(small.values()), "height": height_mm}
        yield flaw(bay.cell(f"{next(iter(small))}_mm"), "building.no_opening", **values)
    if (bay.wall == "mud" or small) and infill.mud_mm is None:
        yield flaw(("building", "mud_mm"), "input.required", name=Infill.columns()["mud_mm"].label)
    for joint in ("lintel", "tie"):
        keys = (joint, f"{joint}_mm")
        for given, key in (keys, keys[::-1]):
            if getattr(infill, given) and not getattr(infill, key):
                yield flaw(bay.cell(given), "input.required", name=Infill.columns()[key].label)


def crowding(house: House, grid: Grid, sites: dict[Site, Path]) -> Iterator[Flaw]:
    """Two columns in nearly one place are one that was typed in two ways."""
    cells: dict[tuple[int, int, int], list[Site]] = {}
    for site in sites:
        storey, (x, y) = site
        i, j = int(x // SHORTEST_BAY_MM), int(y // SHORTEST_BAY_MM)
        for key in product((storey,), (i - 1, i, i + 1), (j - 1, j, j + 1)):
            for other in cells.get(key, ()):
                if max(abs(other[1][0] - x), abs(other[1][1] - y)) < SHORTEST_BAY_MM:
                    names = {"first": column_id(grid, other), "second": column_id(grid, site)}
                    where = house.origin.where(*sites[other])
                    yield flaw(sites[site], "building.columns_too_close", **names, other=where, least=SHORTEST_BAY_MM)
        cells.setdefault((storey, i, j), []).append(site)


def placed(row: BayRow, grid: Grid, path: Path, flaws: list[Flaw]) -> tuple[str, float, list[float]] | None:
    """Its direction, its line's position and its stops."""
    before, axis, stops = len(flaws), None, []
    with noting(flaws, *path, "line"):
        axis = grid.line(row.line)[0]
    for stop in row.stops if axis is None and len(flaws) == before else ():
        with noting(flaws, *path, "stops"):
            if (crossing := grid.line(stop)[0]) is not None:
                axis = 1 - crossing
    if len(flaws) > before:
        return None
    if axis is None:
        flaws.append(flaw((*path, "line"), "building.line_without_axis", name=row.line))
        return None
    for stop in row.stops:
        with noting(flaws, *path, "stops"):
            stops.append(grid.position(stop, 1 - axis))
    steps = [after - before for before, after in pairwise(stops)]
    if len(flaws) == before and not (min(steps) > 0 or max(steps) < 0):
        flaws.append(flaw((*path, "stops"), "building.stop_order", line=row.line))
    return None if len(flaws) > before else ("YX"[axis], grid.position(row.line, axis), stops)


def _infill(house: House, index: int, name: str) -> tuple[str | None, Infill, dict[str, Path]] | None:
    """A fill's keys lie over the row's, and those over the building's. None for no bay."""
    kind = kind_of(name) if name else None
    if kind == "-":
        return None
    layers: list[tuple[Path, Any, Any]] = [(("building",), house.building, DEFAULTS)]
    layers.append((("bays", index), house.bays[index], house.bays[index].model_fields_set))
    fills = [
        (("fills", at), fill, fill.model_fields_set)
        for at, fill in enumerate(house.fills)
        if fold(fill.id) == fold(name)
    ]
    values: dict[str, Any] = {}
    cells: dict[str, Path] = {"": ("bays", index)}
    for path, record, keys in (*layers, *sorted(fills, key=lambda layer: layer[1].id != name)[:1]):
        for key in Infill.columns().keys() & keys:
            values[key], cells[key] = getattr(record, key), (*path, key)
    if name and not fills:  # a wall's name will do for a fill
        values["wall"], cells["wall"] = name, ("bays", index, "fills")
    wall = values.get("wall") and (kind_of(values["wall"]) or values["wall"])
    return None if wall in ("open", "-") else wall, Infill.unchecked(values), cells


def _names(grid: Grid, span: Span, low: float, high: float) -> tuple[str, str]:
    """Its line, and the id of a stretch of it."""
    along = ALONG[span.direction]
    line, ends = grid.name(1 - along, span.position_mm), (low, high)[:: grid.senses[along]]
    return line, f"{span.storey}F/{line}/{grid.name(along, ends[0])}-{grid.name(along, ends[1])}"


def _overlaps(house: House, grid: Grid, spans: list[Span]) -> Iterator[Flaw]:
    """Lines nearer than a column is wide count as one."""
    groups: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: (span.storey, span.direction, span.position_mm)):
        last = groups[-1][0] if groups else None
        is_near = last and (last.storey, last.direction) == (span.storey, span.direction)
        if not (last and is_near and span.position_mm - last.position_mm < SHORTEST_BAY_MM):
            groups.append([])
        groups[-1].append(span)
    for first, *rest in (sorted(group, key=lambda span: span.low_mm) for group in groups):
        for span in rest:
            if span.low_mm < first.high_mm:
                earlier, later = sorted((first.cells[""], span.cells[""]))
                place = _names(grid, span, span.low_mm, min(span.high_mm, first.high_mm))[1]
                yield flaw(
                    (*later, "stops"), "building.overlap", place=place, other=house.origin.where(*earlier, "stops")
                )
            first = max(first, span, key=lambda span: span.high_mm)

"""Which members carry each roof, floor and user region (負担対象材), and the area that each takes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Any, Generic, Literal, NamedTuple, TypeAlias, TypeVar

import numpy as np
import shapely

from genkai.common.findings import Finding
from genkai.gravity.takedown.line import IN_LINE_MM, NEAR_MM, NOISE_MM, Bearing, borders, gather
from genkai.gravity.takedown.perimeter import Perimeter, grown
from genkai.gravity.takedown.plan import Bar, Contact, Plan
from genkai.gravity.takedown.tributary import Line, Reach, Support, Tile, divide
from genkai.house.framing import Region

Method: TypeAlias = Literal["roof_beams", "rafters_a", "rafters_b", "joists", "hosted", "nearest"]
Holder: TypeAlias = tuple[Bar, int | None]
"""A member, and for a beam the bearing whose part of it this is."""

_H = TypeVar("_H")
_RANKS = {"wall": 0, "beam": 1, "lintel": 2, "strut": 3, "column": 4, "floor_post": 4}
_SLIVER_MM2 = 1e-4
_MOST_STEPS = 16


class Joists(NamedTuple):
    """What carries a cell: the one or two lines under its joists, or else the member beside them whose strip it is."""

    axis: int
    lines: tuple[Line[Holder], ...]
    is_strip: bool


class Part(NamedTuple, Generic[_H]):
    """Part of a region. ``share`` is under 1 where members that coincide have it in common."""

    holder: _H
    shape: Any
    area_mm2: float
    share: float = 1.0


Piece: TypeAlias = Part[Holder]
Cell: TypeAlias = Part[Joists]


@dataclass(frozen=True)
class Division:
    """A region that nothing supports has no pieces."""

    region: Region
    method: Method
    pieces: Sequence[Piece] = ()
    """Its tributary areas."""
    cells: Sequence[Cell] = ()
    """The same ground cut at the supports, for the lever rule."""


class Surface:
    """The pieces of some regions, for finding what lies under a load that stands on them."""

    def __init__(self, divisions: Sequence[Division]) -> None:
        self._pieces = [piece for division in divisions for piece in division.pieces]
        self._cells = [cell for division in divisions for cell in division.cells]
        self._trees = [shapely.STRtree([part.shape for part in parts]) for parts in (self._pieces, self._cells)]

    def under(self, shape: Any) -> list[Piece]:
        return _clipped(self._pieces, self._trees[0], shape)

    def cells_under(self, shape: Any) -> list[Cell]:
        return _clipped(self._cells, self._trees[1], shape)


def _clipped(parts: Sequence[Part[_H]], tree: Any, shape: Any) -> list[Part[_H]]:
    near = sorted(tree.query(shape).tolist())
    inside = shapely.intersection(tree.geometries[near], shape)
    return [
        parts[index]._replace(shape=part, area_mm2=area)
        for index, part, area in zip(near, inside, shapely.area(inside).tolist(), strict=True)
        if area > _SLIVER_MM2
    ]


def _laid(tiles: Sequence[Tile[_H]], outline: Any, axis: int) -> list[tuple[_H, Any, float]]:
    """Each tile's owner, with its shape and area within the outline."""
    shapes = shapely.box(*np.array([tile[:4] for tile in tiles])[:, [axis, 1 - axis, 2 + axis, 3 - axis]].T)
    sticks_out = ~shapely.covers(outline, shapes)
    shapes[sticks_out] = shapely.intersection(shapes[sticks_out], outline)
    laid = zip(tiles, shapes, shapely.area(shapes).tolist(), strict=True)
    return [(tile.owner, shape, area) for tile, shape, area in laid if area > _SLIVER_MM2]


def _steps(support: Support[Holder], axis: int) -> list[Support[Holder]]:
    """A diagonal beam as a staircase, so that the lever rule has each joist's true span."""
    bar = support.holder[0]
    if bar.runs_along(1 - axis) or support.hi == support.lo:
        return [support]
    count = min(_MOST_STEPS, 1 + int(support.slack / IN_LINE_MM))
    ends = [bar.point(bar.length * step / count) for step in range(count + 1)]
    return [
        support._replace(line=(a[axis] + b[axis]) / 2, lo=lo, hi=hi, slack=support.slack / count)
        for a, b in pairwise(ends)
        for lo, hi in [sorted((a[1 - axis], b[1 - axis]))]
    ]


class Divider:
    def __init__(self, plan: Plan, bearings: Mapping[Bar, list[Bearing[Contact]]], regions: Sequence[Region]) -> None:
        self.plan, self.bearings, self.regions = plan, bearings, regions
        self.outlines = [shapely.Polygon(region.corners_mm) for region in regions]
        self.findings: list[Finding] = []
        self._perimeter = cache(partial(Perimeter, plan, regions))
        self._hosts: dict[tuple[str, int], tuple[Any, Surface]] = {}

    def divide_all(self) -> list[Division]:
        """One for each region, in order."""
        pairs = list(zip(self.regions, self.outlines, strict=True))
        own = {region.id: self._divide(region, outline) for region, outline in pairs if region.kind != "user"}
        return [own.get(region.id) or self._user(region, outline, own) for region, outline in pairs]

    def _user(self, region: Region, outline: Any, own: Mapping[str, Division]) -> Division:
        """Within a floor or a roof it lies on their joists, unless it has joists of its own that run another way."""
        hosted = None
        for kind in ("floor", "roof"):
            hosts = [
                (other, shape)
                for other, shape in zip(self.regions, self.outlines, strict=True)
                if (other.kind, other.storey) == (kind, region.storey)
            ]
            if (kind, region.storey) not in self._hosts:
                cover = grown(shapely.union_all([shape for _, shape in hosts]))
                self._hosts[kind, region.storey] = cover, Surface([own[other.id] for other, _ in hosts])
            cover, surface = self._hosts[kind, region.storey]
            if cover.covers(outline):
                hosted = Division(region, "hosted", surface.under(outline), surface.cells_under(outline))
                core = outline.buffer(-NEAR_MM)
                if region.direction in (None, *(other.direction for other, shape in hosts if shape.intersects(core))):
                    return hosted
                break
        if region.direction is None:
            return Division(region, "hosted")
        division = self._divide(region, outline)
        return division if division.pieces or hosted is None else hosted

    def _divide(self, region: Region, outline: Any) -> Division:
        if region.direction is not None:
            return self._divide_along(region, outline, "XY".index(region.direction))
        x0, y0, x1, y1 = outline.bounds
        short, before = int(y1 - y0 < x1 - x0 - NEAR_MM), len(self.findings)
        tried = []
        for axis in (short, 1 - short):
            tried.append((self._divide_along(region, outline, axis), self.findings[before:], axis))
            del self.findings[before:]
        division, doubts, axis = min(tried, key=lambda one: (not one[0].pieces, len(one[1])))
        self.findings += doubts
        self.findings.append(Finding("direction_assumed", "warning", {"axis": "XY"[axis]}, region.id, topic="takedown"))
        return division

    def _divide_along(self, region: Region, outline: Any, axis: int) -> Division:
        level = region.storey
        kinds = [("beam", level), *((kind, max(1, level - 1)) for kind in ("wall", "column"))]
        kinds += [("floor_post", 1)] if level == 1 else [("lintel", level - 1)]
        kinds += [("strut", level)] if region.kind == "roof" else []
        shapely.prepare(outline)
        bars = [bar for bar in self.plan.within(outline, kinds) if bar.kind != "lintel" or self._counts(bar)]
        method: Method = "joists"
        if region.kind != "roof":
            reaches = {bar: self._floor_reach(bar, axis, level) for bar in bars}
        else:
            has_struts = any(bar.kind == "strut" for bar in bars)
            method = "roof_beams" if has_struts else "rafters_a" if region.walls_carry_roof else "rafters_b"
            reaches = self._roof_reaches(bars, axis, level, method)
        if all(bar.runs_along(axis) for bar in reaches):  # nothing is across, so the members beside must serve
            spare = [bar for bar in bars if bar.runs_along(axis) and (bar in reaches or bar.kind == "beam")]
            if not spare:
                return Division(region, method)
            self.findings.append(Finding("nothing_across", "warning", subject=region.id, topic="takedown"))
            axis, bars, reaches = 1 - axis, spare, dict.fromkeys(spare, "open")
        elif all(reach == "none" or bar.runs_along(axis) for bar, reach in reaches.items()):
            self.findings.append(Finding("nothing_across", "warning", subject=region.id, topic="takedown"))
        return Division(region, method, *self._pieces(region, outline, axis, reaches, bars))

    def _counts(self, lintel: Bar) -> bool:
        """A lintel takes no area if it has no support, or lies under a beam."""
        above = self.plan.contacts(lintel, ("beam",), lintel.storey + 1)
        return bool(self.bearings[lintel]) and not any(contact.is_overlap for contact in above)

    def _floor_reach(self, bar: Bar, axis: int, level: int) -> Reach:
        """A column under a beam or in a wall is reached through them, not by the joists."""
        if bar.length:
            return "open"
        over = self.plan.contacts(bar, ("beam",), level)
        over += self.plan.contacts(bar, ("wall", "lintel") if level > 1 else ("wall",), bar.storey)
        carriers = (one.other for one in over)  # a diagonal wall is itself no more than a post
        return (
            "none" if any(one.kind != "wall" or one.runs_along(0) or one.runs_along(1) for one in carriers) else "open"
        )

    def _roof_reaches(self, bars: list[Bar], axis: int, level: int, method: Method) -> dict[Bar, Reach]:
        across = [bar for bar in bars if not bar.runs_along(axis) and (bar.kind != "column" or method == "roof_beams")]
        eaves = self._perimeter(level - 1).on_eaves(across, axis)
        reaches: dict[Bar, Reach] = {}
        for bar in across:
            if bar.kind == "strut":
                reaches[bar] = "purlin"
            elif method == "roof_beams" and self.plan.contacts(bar, ("strut",), level):
                continue
            elif bar in eaves:
                reaches[bar] = "open" if bar.length else self._floor_reach(bar, axis, level)
            elif bar.kind == "lintel" or method == "rafters_a" or (method, bar.kind) == ("rafters_b", "beam"):
                reaches[bar] = "own" if bar.runs_along(1 - axis) else "open"
        for bar in bars if method != "roof_beams" else ():
            gables = self.plan.contacts(bar, ("gable",), level) if bar.runs_along(axis) else ()
            if any(contact.is_overlap for contact in gables) or (bar.kind == "lintel" and bar.runs_along(axis)):
                reaches[bar] = "open"
        return reaches

    def _pieces(
        self, region: Region, outline: Any, axis: int, reaches: Mapping[Bar, Reach], bars: list[Bar]
    ) -> tuple[list[Piece], list[Cell]]:
        across: list[Support[Holder]] = []
        beside: list[Support[Holder]] = []
        for bar, reach in reaches.items():
            (beside if bar.runs_along(axis) else across).extend(self._supports(bar, axis, reach, outline))
        stops = [
            support for bar in bars if bar.runs_along(axis) for support in self._supports(bar, axis, "open", outline)
        ]
        hull = shapely.convex_hull(shapely.geometrycollections([self.plan.shapes[bar.index] for bar in reaches]))
        if len(set(gather((support.line for support in across), IN_LINE_MM).values())) == 1:
            self.findings.append(Finding("one_line", "warning", subject=region.id, topic="takedown"))
        elif not shapely.dwithin(hull, outline.centroid, NEAR_MM):
            self.findings.append(Finding("off_supports", "warning", subject=region.id, topic="takedown"))
        corners = [(corner[axis], corner[1 - axis]) for corner in region.corners_mm]

        def is_outside(u: float, v: float) -> bool:
            return not shapely.dwithin(outline, shapely.Point((v, u) if axis else (u, v)), 2 * IN_LINE_MM)

        areas, spans = divide(corners, across, beside, stops, region.pitch_mm or 0.0, is_outside)
        if (stepped := [step for support in across for step in _steps(support, axis)]) != across:
            spans = divide(corners, stepped, beside, stops, region.pitch_mm or 0.0, is_outside)[1]
        pieces = [
            Part(holder, shape, area, 1 / len(holders))
            for holders, shape, area in _laid(areas, outline, axis)
            for holder in holders
        ]
        return pieces, [Part(Joists(axis, *owner), shape, area) for owner, shape, area in _laid(spans, outline, axis)]

    def _supports(self, bar: Bar, axis: int, reach: Reach, outline: Any) -> list[Support[Holder]]:
        """A beam is cut at the middle of each span, so that each part's area goes to the bearing next to it."""
        along = axis if bar.runs_along(axis) else 1 - axis
        rank, middle = _RANKS[bar.kind], bar.middle
        if not bar.runs_along(along):  # a post, or a diagonal member, which stands for a post at its middle
            if bar.length and not shapely.dwithin(outline, shapely.Point(middle), NEAR_MM):
                inside = shapely.intersection(self.plan.shapes[bar.index], grown(outline))
                middle = middle if inside.is_empty else inside.centroid.coords[0]
            slack = abs(bar.end[axis] - bar.start[axis]) / 2
            if bar in self.bearings:  # a corner brace (火打梁) must not become a line across the whole region
                lo, hi = sorted((bar.start[along], bar.end[along]))
                return [Support(middle[axis], lo, hi, rank, (bar, None), "own", slack)]
            return [Support(middle[axis], middle[along], middle[along], rank, (bar, None), reach, slack)]
        start, end, found = bar.start[along], bar.end[along], self.bearings.get(bar)
        slack = abs(bar.end[1 - along] - bar.start[1 - along]) / 2
        if not found:
            return [Support(middle[1 - along], min(start, end), max(start, end), rank, (bar, None), reach, slack)]
        ends = [start + (end - start) * min(1, max(0, station / bar.length)) for station in borders(found)]
        return [
            Support(middle[1 - along], min(a, b), max(a, b), rank, (bar, index), reach, slack)
            for index, (a, b) in enumerate(pairwise(ends))
            if abs(b - a) > NOISE_MM
        ]

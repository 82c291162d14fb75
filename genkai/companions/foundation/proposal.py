"""Beam lines for a building, so that its engineer gives only sections and bars."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import shapely

from genkai.building.plan import ALONG, Plan
from genkai.common.files.saving import write_file
from genkai.common.files.writer import blank_block, toml_text, write_document
from genkai.common.text import Lang
from genkai.companions.foundation.beam_rows import Line, Node, Span
from genkai.companions.foundation.load_rows import SillForce
from genkai.companions.foundation.model import Foundation
from genkai.house.framing import Point
from genkai.house.model import House

_NEAR_MM = 1.0
_SHORTEST_MM = 100.0


class _Run(NamedTuple):
    along: int
    nodes: list[Point]
    has_bay: bool


def propose_foundation(house: House, plan: Plan, sill_rows: Sequence[Mapping[str, Any]]) -> Foundation:
    """It has no sections yet, so it is not checked until it is read again."""
    runs = [run for along in ALONG.values() for run in _runs(plan, along)]
    kept = [run for run in runs if run.has_bay]
    for column in plan.columns_of(1):  # one that stands free gets the shortest line through it
        if not any(column.at_mm in run.nodes for run in kept):
            kept += sorted((run for run in runs if column.at_mm in run.nodes), key=lambda run: len(run.nodes))[:1]
    corners = {corner for storey in plan.storeys for corner in _outer_corners(plan, storey)}
    lines, spans, nodes = [], [], []
    for (along, at), group in groupby(
        (run for run in runs if run in kept), lambda run: (run.along, run.nodes[0][1 - run.along])
    ):
        pieces = list(group)
        for number, (_, points, _) in enumerate(pieces, start=1):
            name = plan.grid.name(1 - along, at) + (f"({number})" if pieces[1:] else "")
            names = tuple(plan.grid.name(along, point[along]) for point in points)
            lines.append(Line.unchecked({"id": name, "nodes": names, "start_mm": points[0], "end_mm": points[-1]}))
            spans += [
                Span.unchecked({"line": name, "length_mm": round(b[along] - a[along], 6)}) for a, b in pairwise(points)
            ]
            nodes += [
                Node.unchecked({"line": name, "node": node, "corner": point in corners})
                for node, point in zip(names, points, strict=True)
                if point in corners or point in (points[0], points[-1])
            ]
    sill = tuple(SillForce.unchecked({key: it for key, it in row.items() if it is not None}) for row in sill_rows)
    return Foundation.model_construct(
        name=house.name,
        heavy_snow=bool(house.site.heavy_snow),
        lines=tuple(lines),
        spans=tuple(spans),
        nodes=tuple(nodes),
        sill_forces=sill,
    )


def write_proposal(foundation: Foundation, path: Path, lang: Lang) -> None:
    """A workbook has a cell for every setting. TOML gets those that are still needed as comments."""
    if path.suffix.lower() != ".toml":
        write_document(foundation, path, lang, overwrite=True)
        return
    top, _, tables = toml_text(foundation).partition("\n\n")
    sections = Foundation.sections()
    blanks = [blank_block(f"[{name}]", sections[name].model.columns(), lang) for name in ("materials", "section")]
    write_file(path, "\n".join([f"{top}\n", *blanks, tables]).encode())


def _runs(plan: Plan, along: int) -> Iterator[_Run]:
    """Each row of the ground storey's columns, cut where it leaves both the house and the bays of every storey."""
    bays = [shapely.LineString([bay.start_mm, bay.end_mm]) for bay in plan.bays if ALONG[bay.direction] == along]
    walls, inside = shapely.union_all(bays), plan.outline(1).buffer(_NEAR_MM, join_style="mitre")
    points = sorted((column.at_mm for column in plan.columns_of(1)), key=lambda at: (at[1 - along], at[along]))
    for _, row in groupby(points, lambda at: at[1 - along]):
        nodes, has_bay = [next(row)], False
        for point in row:  # noqa: B031  (it goes on after the first)
            span = shapely.LineString([nodes[-1], point])
            if span.length < _SHORTEST_MM:
                continue
            is_under_bay = span.intersection(walls).length > _NEAR_MM
            if not (is_under_bay or inside.covers(span)):
                yield from [_Run(along, nodes, has_bay)] if nodes[1:] else []
                nodes, has_bay = [], False
            nodes.append(point)
            has_bay |= is_under_bay
        yield from [_Run(along, nodes, has_bay)] if nodes[1:] else []


def _outer_corners(plan: Plan, storey: int) -> Iterator[Point]:
    """The columns (出隅柱) round which the storey fills no more than a quarter turn."""
    outline = plan.outline(storey)
    for column in plan.columns_of(storey):
        around = shapely.Point(column.at_mm).buffer(_SHORTEST_MM / 2, cap_style="square")
        if around.intersection(outline).area < 0.4 * around.area:
            yield column.at_mm

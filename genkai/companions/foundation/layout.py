"""Puts every row of a foundation file on its line, and finds those that do not fit.

This also runs on a file with bad cells, where any value may be None.
"""

import math
from dataclasses import dataclass
from typing import Any, TypeAlias

from genkai.common.files.schema import Flaw, flaw, unknown_name
from genkai.common.text import Label
from genkai.companions.foundation.beam_rows import Opening, Span, UsualSection
from genkai.companions.foundation.load_rows import Crossing, PointLoad, Pressure
from genkai.companions.foundation.plan import LinePlan, PlacedOpening, PlacedWall, states
from genkai.companions.foundation.schema import FoundationTables

_Path: TypeAlias = tuple[str, int]

MAX_SPANS = 200
MAX_CROSSINGS = 200
_SLACK_MM = 1e-6
_PLAN_SLACK_MM = 20
_LINE, _SPAN, _NODE = Label("通り", "line"), Label("区間", "span"), Label("節点", "node")


@dataclass(frozen=True)
class PlacedCrossing:
    name: str
    places: tuple[tuple[int, float], ...]
    """On each of its two beams: the line's number, and mm from that line's start."""
    row: Crossing


def lay_out(foundation: FoundationTables) -> "Layout":
    layout = Layout(foundation)
    if layout.gather_spans():  # with a span astray, every name and position on its line would be wrong
        layout.place_nodes()
        layout.place_loads()
        layout.place_openings()
        layout.place_walls()
        layout.place_crossings()
        for line in layout.lines:
            layout.check_supports(line)
            layout.check_pressure(line)
    layout.check_sizes()
    layout.check_materials()
    return layout


class Layout:
    def __init__(self, foundation: FoundationTables) -> None:
        self.file = foundation
        self.lines: list[LinePlan] = []
        self.crossings: list[PlacedCrossing] = []
        self.flaws: list[Flaw] = []
        self.unloaded: list[Flaw] = []
        """Lines that wait for sill forces. These are told later, or a CSV that failed would bring one for each."""

    def gather_spans(self) -> bool:
        file = self.file
        if any(row.id is None for row in file.lines):
            return False
        plans = {row.id.casefold(): LinePlan(row.id, row) for row in file.lines}
        for span in () if plans else file.spans:
            if span.line:
                plans.setdefault(span.line.casefold(), LinePlan(span.line))
        self.lines = list(plans.values()) or ([LinePlan("")] if file.spans else [])
        are_named = any(span.line for span in file.spans)
        for index, span in enumerate(file.spans):
            if are_named and not states(span, "line"):  # it may mean "as above"
                self._refuse(("spans", index), "line", "foundation.line_needed")
            elif line := self._line(("spans", index), span):
                line.spans.append(self._with_section(span))
                line.span_indices.append(index)
        if sum(len(line.spans) for line in self.lines) < len(file.spans):
            return False
        for index, row in enumerate(file.lines):
            if (line := plans[row.id.casefold()]).row is row:
                self._check_line(("lines", index), line)
            elif line.name != row.id:
                self._refuse(("lines", index), "id", "input.duplicate", name=row.id)
        for line in self.lines:
            if len(line.spans) > MAX_SPANS:
                self._refuse(("spans", line.span_indices[MAX_SPANS]), "line", "foundation.too_many", limit=MAX_SPANS)
                return False
            for at, name in enumerate(line.span_names):
                if line.find_span(name) != at:
                    self._refuse(("spans", line.span_indices[at]), "id", "input.duplicate", name=name)
        return bool(self.lines) and all(line.spans for line in self.lines)

    def place_nodes(self) -> None:
        for index, row in enumerate(self.file.nodes):
            path = ("nodes", index)
            if (line := self._line(path, row)) is None or (at := self._node(path, row, "node", line)) is None:
                continue
            if line.nodes.setdefault(at, row) is not row:
                self._refuse(path, "node", "input.duplicate", name=row.node)
            if row.support == "fixed" and 0 < at < len(line.spans):
                self._refuse(path, "support", "foundation.fixed_inside")
            if row.axial_kn is not None and self.file.sill_forces:
                self._refuse(path, "axial_kn", "foundation.axial_twice")

    def place_loads(self) -> None:
        for index, row in enumerate(self.file.loads):
            path = ("loads", index)
            if (place := self._span(path, row)) is None:
                continue
            line, at = place
            line.loads.append((at, row))
            length = line.spans[at].length_mm
            keys = ("from_mm", "to_mm", "apex_mm", "position_mm")
            fits = [self._is_within(path, row, key, length) for key in keys]
            if not all(fits) or not isinstance(row, Pressure):
                continue
            start, end = row.from_mm or 0, length if row.to_mm is None else row.to_mm
            apex = getattr(row, "apex_mm", None)
            if end <= start:
                self._refuse(path, "to_mm", "foundation.empty_stretch")
            elif apex is not None and not start <= apex <= end:
                self._refuse(path, "apex_mm", "foundation.apex_outside", start=start, end=end)
            elif 2 * (getattr(row, "ramp_mm", 0) or 0) > end - start + _SLACK_MM:
                self._refuse(path, "ramp_mm", "foundation.ramp_too_long", limit=(end - start) / 2)

    def place_openings(self) -> None:
        for index, row in enumerate(self.file.openings):
            path = ("openings", index)
            if (place := self._span(path, row)) is None:
                continue
            line, at = place
            span = line.spans[at]
            if row.height_mm and span.depth_mm and row.height_mm >= span.depth_mm:
                self._refuse(path, "height_mm", "foundation.opening_too_deep", depth=span.depth_mm)
            if None in (row.centre_mm, row.width_mm, span.length_mm):
                continue
            start, end = row.centre_mm - row.width_mm / 2, row.centre_mm + row.width_mm / 2
            if start < -_SLACK_MM or end > span.length_mm + _SLACK_MM:
                self._refuse(
                    path, "centre_mm", "foundation.opening_outside", start=start, end=end, length=span.length_mm
                )
            for other in (item for item in line.openings if item.span == at):
                if abs(other.row.centre_mm - row.centre_mm) < (other.row.width_mm + row.width_mm) / 2 + _SLACK_MM:
                    self._refuse(path, "centre_mm", "foundation.openings_overlap", other=other.name)
                    break
            else:
                line.openings.append(PlacedOpening(row.id or f"#{index + 1}", index, at, row))

    def place_walls(self) -> None:
        for index, row in enumerate(self.file.walls):
            path = ("walls", index)
            if (line := self._line(path, row)) is None:
                continue
            start, end = (self._node(path, row, key, line) for key in ("start", "end"))
            if start is None or end is None:
                continue
            if start == end:
                self._refuse(path, "end", "foundation.wall_without_length")
            line.walls.append(PlacedWall(row.id or f"#{index + 1}", min(start, end), max(start, end), row))

    def place_crossings(self) -> None:
        if len(self.file.crossings) > MAX_CROSSINGS:
            self._refuse(("crossings", MAX_CROSSINGS), "id", "foundation.too_many", limit=MAX_CROSSINGS)
            return
        pairs = set()
        for index, row in enumerate(self.file.crossings):
            path = ("crossings", index)
            places = tuple(filter(None, [self._crossing_place(path, row, side) for side in "ab"]))
            if len(places) < 2:
                continue
            pair = frozenset(number for number, _ in places)
            if len(pair) < 2 or pair in pairs:
                self._refuse(path, "line_b", "foundation.crosses_once")
            pairs.add(pair)
            self.crossings.append(PlacedCrossing(row.id or f"#{index + 1}", places, row))

    def check_supports(self, line: LinePlan) -> None:
        held = [support for support in line.supports if support != "free"]
        if len(held) < 2 and "fixed" not in held and None not in held:
            row = next(row for row in line.nodes.values() if row.support == "free")
            self._refuse(("nodes", self.file.nodes.index(row)), "support", "foundation.too_few_supports")

    def check_pressure(self, line: LinePlan) -> None:
        """No span may be left without ground pressure by oversight."""
        has_columns = bool(self.file.sill_forces) or any(states(row, "axial_kn") for row in line.nodes.values())
        loaded = {at for at, row in line.loads if not isinstance(row, PointLoad)}
        is_given = line.has_given_pressure
        if not (is_given or has_columns) and line.row and line.row.start_mm:
            self.unloaded.append(flaw(("spans", line.span_indices[0], "load_kn_m"), "foundation.no_pressure"))
            return
        for at, (span, index) in enumerate(zip(line.spans, line.span_indices, strict=True)):
            if has_columns and not is_given:
                if span.snow_kn_m is not None:
                    self._refuse(("spans", index), "snow_kn_m", "foundation.snow_needs_pressure")
            elif not states(span, "load_kn_m") and at not in loaded:
                self._refuse(("spans", index), "load_kn_m", "foundation.no_pressure")
        if self.file.sill_forces and not (line.row and (states(line.row, "start_mm") or states(line.row, "end_mm"))):
            path = ("lines", self.file.lines.index(line.row)) if line.row else ("spans", line.span_indices[0])
            self._refuse(path, "start_mm" if line.row else "line", "foundation.no_place")

    def check_sizes(self) -> None:
        """Where no span has a size, the usual section is asked for once."""
        spans, section = self.file.spans, self.file.section
        for key in (key for key in ("width_mm", "depth_mm") if not states(section, key)):
            bare = [index for index, span in enumerate(spans) if key not in span.model_fields_set]
            if len(bare) == len(spans) > 1:
                self.flaws.append(flaw(("section", key), "input.required", name=section.columns()[key].label))
                continue
            for index in bare:
                self._refuse(("spans", index), key, "input.required", name=Span.columns()[key].label)

    def check_materials(self) -> None:
        rows: list[Span | Opening | UsualSection] = [self.file.section, *self.file.spans, *self.file.openings]
        if any(row.top_bars or row.bottom_bars for row in rows):
            for key, column in self.file.materials.columns().items():
                if not states(self.file.materials, key):
                    self.flaws.append(flaw(("materials", key), "input.required", name=column.label))

    def _with_section(self, span: Span) -> Span:
        usual = {
            key: value for key, value in self.file.section if value is not None and key not in span.model_fields_set
        }
        return span.model_copy(update=usual) if usual else span

    def _check_line(self, path: _Path, line: LinePlan) -> None:
        row = line.row
        assert row is not None
        if not line.spans:
            self._refuse(path, "id", "foundation.line_without_spans")
            return
        if row.nodes and not len(row.nodes) == len(set(map(str.casefold, row.nodes))) == len(line.spans) + 1:
            self._refuse(path, "nodes", "foundation.node_count", count=len(line.spans) + 1)
        if row.start_mm and row.end_mm and all(span.length_mm for span in line.spans):
            distance, length = math.dist(row.start_mm, row.end_mm), line.positions_mm[-1]
            if abs(distance - length) > _PLAN_SLACK_MM:
                self._refuse(path, "end_mm", "foundation.length_differs", distance=distance, length=length)

    def _crossing_place(self, path: _Path, row: Crossing, side: str) -> tuple[int, float] | None:
        key = f"position_{side}_mm"
        if (place := self._span(path, row, f"_{side}")) is None:
            return None
        line, at = place
        position, length = getattr(row, key), line.spans[at].length_mm
        if not self._is_within(path, row, key, length) or None in (position, *(span.length_mm for span in line.spans)):
            return None
        if any(abs(position - x) < 1 and line.supports[node] != "free" for node, x in ((at, 0), (at + 1, length))):
            self._refuse(path, key, "foundation.crossing_on_support")
        return self.lines.index(line), line.positions_mm[at] + position

    def _line(self, path: _Path, row: Any, key: str = "line") -> LinePlan | None:
        name = getattr(row, key)
        if name is None:
            if len(self.lines) == 1:
                return self.lines[0]
            if not states(row, key):
                self._refuse(path, key, "foundation.line_needed")
            return None
        found = next((line for line in self.lines if line.name.casefold() == name.casefold()), None)
        if found is None:
            self.flaws.append(unknown_name((*path, key), name, _LINE, [line.name for line in self.lines if line.name]))
        return found

    def _span(self, path: _Path, row: Any, side: str = "") -> tuple[LinePlan, int] | None:
        line, name = self._line(path, row, f"line{side}"), getattr(row, f"span{side}")
        if line is None or name is None:
            return None
        if (at := line.find_span(name)) is None:
            self.flaws.append(unknown_name((*path, f"span{side}"), name, _SPAN, list(line.span_names)))
            return None
        return line, at

    def _node(self, path: _Path, row: Any, key: str, line: LinePlan) -> int | None:
        if (name := getattr(row, key)) is None:
            return None
        if (at := line.find_node(name)) is None:
            self.flaws.append(unknown_name((*path, key), name, _NODE, list(line.node_names)))
        return at

    def _is_within(self, path: _Path, row: Any, key: str, length: float | None) -> bool:
        if length is not None and (getattr(row, key, 0) or 0) > length:
            self._refuse(path, key, "foundation.outside_span", length=length)
            return False
        return length is not None

    def _refuse(self, path: _Path, key: str, message: str, /, **values: Any) -> None:
        self.flaws.append(flaw((*path, key), message, **values))

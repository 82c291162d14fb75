"""Where each of a building's ``[[measures]]`` can go, and what it makes of the bay, roof or column there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from genkai.building.elements import Elements, Made
from genkai.building.frame import DEFAULTS, noting
from genkai.building.loads import Loads
from genkai.building.parts import Zoning
from genkai.building.plan import ALONG, Bay, Built, Column, Path, Roof
from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, FlawedRecord, Row, flaw
from genkai.common.text import Message
from genkai.design.unit_loads import spec_row
from genkai.diagnosis.checks.columns import ColumnCheck, largest_up_to
from genkai.diagnosis.elements import ElementCurve, element_curve
from genkai.diagnosis.inputs import Prepared
from genkai.diagnosis.run import diagnose
from genkai.gravity.building.run import Carried, Pieces
from genkai.gravity.items import slope_factor, weigh_loads
from genkai.house.bays import Infill, kind_of
from genkai.house.loads import Load
from genkai.house.measures import MeasureRow
from genkai.house.surfaces import RoofRow
from genkai.house.zones import share_in

MOST_WORKS = 2000
_NEARLY_BUCKLING = 0.9
_OF_THE_WALL = ("wall", "specs", "unit_weight_n_m2", "mud_mm", "faces")
_OF_THE_FRAME = ("lintel", "lintel_mm", "tie", "tie_mm", "frame_height_mm", "decay", "damage")
_OF_THE_ROOFING = {"specs": "roof_specs", "unit_weight_n_m2": "unit_weight_n_m2", "thickness_mm": "thickness_mm"}


@dataclass(frozen=True, eq=False)
class Work:
    """One measure in one place."""

    row: MeasureRow
    before: Bay | Column | Roof
    after: Bay | Column | Roof
    cost: float
    """In whole yen, without what is paid once."""
    place: Message
    what: Message
    """The same wherever the measure goes."""
    detail: Message
    """How much of it, and what it takes the place of."""
    old: Pieces
    new: Pieces
    curves: tuple[ElementCurve | None, ...]
    """A wall's, in the whole house and in each zone."""
    lines: tuple[str, ...]
    """The grid lines that a bay or column stands on."""

    @property
    def id(self) -> str:
        return f"{self.row.id}@{self.before.id}"


def stated(row: Row) -> dict[str, Any]:
    return {key: value for key, value in vars(row).items() if key in row.model_fields_set and value is not None}


def wall_keys(row: MeasureRow, bay: Bay) -> dict[str, Any]:
    """Of the bay with its new wall. The frame keeps its decay, and its factor for as long as a joint needs that."""
    kept = (*_OF_THE_FRAME, *(("factor",) if bay.infill.lintel or bay.infill.tie else ()))
    own = {key: value for key, value in stated(row).items() if key in _OF_THE_WALL}
    return own | {key: value for key, value in stated(bay.infill).items() if key in kept}


class Offers:
    """Problems of the measures are added to ``flaws``."""

    def __init__(self, prepared: Prepared, flaws: list[Flaw]) -> None:
        built, carried = prepared.house.derived, prepared.gravity.framing
        assert isinstance(built, Built) and isinstance(carried, Carried)
        self._prepared, self._flaws, self._house, self._plan = prepared, flaws, built.entered, built.plan
        self._zoning = Zoning(built.plan)
        self._pieces: dict[str, Pieces] = {}
        for piece, items in carried.pieces.items():
            if piece.part and piece.id == piece.part.id:  # a roof's framing and gables stay
                self._pieces[piece.id] = {piece: items}

    def works(self) -> list[Work]:
        found: list[Work] = []
        for index, row in enumerate(self._house.measures):
            path, flaws = ("measures", index), list[Flaw]()
            changes = self._walls if row.wall else self._roofs if row.roof_specs else self._columns
            lines = set[tuple[int, float]]()
            for name in row.lines or ():
                with noting(flaws, *path, "lines"):
                    axis, at = self._plan.grid.line(name)
                    if axis is None:
                        raise CellError("building.line_without_axis", name=name)
                    lines.add((axis, at))
            for before, after in changes(row, path, flaws):
                is_wanted = before.storey in (row.storey or self._plan.storeys) and _is_on(before, lines)
                if is_wanted and not flaws and (work := self._work(row, path, before, after, flaws)):
                    found.append(work)
                if len(found) > MOST_WORKS:
                    self._house.refuse([flaw((*path, "lines"), "retrofit.too_many_places", most=MOST_WORKS)])
            self._flaws += flaws
        return found

    def _walls(self, row: MeasureRow, path: Path, flaws: list[Flaw]) -> Iterator[tuple[Bay, Bay]]:
        wall, usual = kind_of(row.wall or "") or row.wall, self._house.building
        if wall in ("light", "open", "-"):
            flaws.append(flaw((*path, "wall"), "retrofit.wall_without_strength", name=row.wall))
        elif wall == "mud" and not (row.mud_mm or usual.mud_mm):
            flaws.append(flaw((*path, "mud_mm"), "input.required", name=row.columns()["mud_mm"].label))
        for bay in self._plan.bays:
            if not bay.has_strong_wall and not bay.infill.keep:
                infill = Infill.model_construct(**{key: getattr(usual, key) for key in DEFAULTS} | wall_keys(row, bay))
                cells = {**bay.cells, **{key: (*path, key) for key in _OF_THE_WALL}}
                yield bay, replace(bay, cells=cells, wall=wall, infill=infill, share=1.0)

    def _roofs(self, row: MeasureRow, path: Path, flaws: list[Flaw]) -> Iterator[tuple[Roof, Roof]]:
        new = {key: getattr(row, own) for key, own in _OF_THE_ROOFING.items() if getattr(row, own) is not None}
        for roof in self._plan.roofs:
            kept = {key: value for key, value in stated(roof.row).items() if key not in _OF_THE_ROOFING}
            cells = {**roof.cells, **{key: (*path, own) for key, own in _OF_THE_ROOFING.items()}}
            yield roof, replace(roof, cells=cells, row=RoofRow.model_construct(**kept, **new))

    def _columns(self, row: MeasureRow, path: Path, flaws: list[Flaw]) -> Iterator[tuple[Column, Column]]:
        size = row.column_mm or 0
        for column in self._plan.columns.values():
            if column.id in self._breaking and min(column.width_mm, column.depth_mm) < size:
                yield column, replace(column, width_mm=max(column.width_mm, size), depth_mm=max(column.depth_mm, size))

    @cached_property
    def _breaking(self) -> set[str]:
        """As the house stands, or by the safety limit: a stronger storey can take the next one that far.

        Those that buckle, or nearly enough for a new wall's weight to do it, or are too slender, count too.
        """
        limit, result = self._prepared.settings.safety_drift, diagnose(self._prepared)
        checks = (check for part in result.parts for check in part.columns)
        weak = {check.post.id for check in result.buckling if check.ratio > _NEARLY_BUCKLING}
        weak |= {item.subject or "" for item in result.findings if item.code == "column_slender"}
        return weak | {check.id for check in checks if check.breaks or _ratio_at(check, limit) > 1}

    def _work(self, row: MeasureRow, path: Path, before: Any, after: Any, flaws: list[Flaw]) -> Work | None:
        """None for a roof that has this roofing already."""
        plan, house, tables = self._plan, self._house, self._prepared.tables
        loads, new = Loads(plan, house, tables), {}
        for piece in (piece for piece in loads.of(after) if piece.id == after.id):
            rows = [Load.model_construct(**keys, **self._zoning.keys(piece)) for keys in piece.loads]
            new[piece] = weigh_loads(rows, house, tables, flaws)
        flaws += loads.flaws
        old, curves = self._pieces.get(before.id, {}), self._curves(after, flaws)
        if flaws or (isinstance(after, Roof) and _layers(old) == _layers(new)):
            return None
        length = area = 0.0
        lines: tuple[str, ...] = ()
        if isinstance(after, Bay):
            length, area = after.length_mm / 1000, after.length_mm * plan.frame_height_mm(after) / 1e6
            words, lines = self._wall_words(before, after, curves[0]), (after.line,)
        elif isinstance(after, Roof):
            area = after.outline.area / 1e6 * slope_factor(after.row.slope or 0)
            words = self._roof_words(before, after, area)
        else:
            lines = tuple(plan.grid.name(axis, at) for axis, at in enumerate(after.at_mm))
            sizes = {"width": before.width_mm, "depth": before.depth_mm}
            words = (
                Message("retrofit.at_column", {"storey": after.storey, "point": plan.grid.point_name(after.at_mm)}),
                Message("retrofit.new_column", {"size": row.column_mm}),
                Message("retrofit.of_column", sizes | {"new_width": after.width_mm, "new_depth": after.depth_mm}),
            )
        cost = (row.cost or 0) + (row.cost_per_m or 0) * length + (row.cost_per_m2 or 0) * area
        return Work(row, before, after, float(round(cost)), *words, old, new, curves, lines)

    def _curves(self, part: Bay | Column | Roof, flaws: list[Flaw]) -> tuple[ElementCurve | None, ...]:
        structures, elements = self._prepared.structures, Elements(self._plan, self._house, self._prepared.tables)
        made: list[Made] = list(elements.of(part)) if isinstance(part, Bay) else []
        flaws += elements.flaws
        try:
            for one in made[:1] if not flaws else ():
                wall = one.model.model_construct(**one.values, **self._zoning.keys(one))
                shares = [(it.setting, share_in(wall, it.zone)) for it in structures]
                return tuple(element_curve(wall, setting, share) if share else None for setting, share in shares)
        except FlawedRecord as error:
            for found in error.flaws:
                key = str(found.path[0]) if found.path else ""
                key = made[0].keys[key][1] if key in made[0].keys else key
                flaws.append(Flaw(part.cell(key if key in _OF_THE_WALL else "wall"), found.message))
        return (None,) * len(structures)

    def _wall_words(self, old: Bay, bay: Bay, curve: ElementCurve | None) -> tuple[Message, Message, Message]:
        grid, along = self._plan.grid, ALONG[bay.direction]
        start, end = [grid.name(along, at[along]) for at in (bay.start_mm, bay.end_mm)][:: grid.senses[along]]
        place = Message("retrofit.at_bay", {"storey": bay.storey, "line": bay.line, "start": start, "end": end})
        what = Message("retrofit.new_mud", {"thickness": bay.infill.mud_mm})
        if bay.wall != "mud":
            what = Message(
                "retrofit.new_wall", {"name": curve.unit.row.label if curve and curve.unit.row else bay.wall}
            )
        gone = [*old.small_walls_mm, *["rails"] * bool(old.infill.rails), *["light"] * bool(old.wall)]
        values = {"length": bay.length_mm, "gone": [Message(f"retrofit.gone_{kind}") for kind in gone]}
        return place, what, Message("retrofit.of_wall_for" if gone else "retrofit.of_wall", values)

    def _roof_words(self, old: Roof, roof: Roof, area: float) -> tuple[Message, Message, Message]:
        shape = roof.row.shape if roof.row.shape in ("shed", "pent") else "roof"
        grid, bounds = self._plan.grid, roof.corners.bounds
        place = {"storey": roof.storey, "start": grid.point_name(bounds[:2]), "end": grid.point_name(bounds[2:])}
        specs = [spec_row(spec, self._prepared.tables).label for spec in roof.row.specs or ()]
        return (
            Message(f"retrofit.at_{shape}", place),
            Message("retrofit.new_roofing", {"specs": specs}),
            Message("retrofit.of_roof", {"area": area}),
        )


def _ratio_at(check: ColumnCheck, drift: float) -> float:
    """With its storey at that drift, and a through-column's bend as it is."""
    column = check.column
    moment = largest_up_to(drift * check.amplification, column.bending.drifts, column.bending.moments_knm)
    axial = (column.axial_kn or 0) / column.section.capacity_kn
    return axial + (moment + check.through_moment_knm) / column.section.capacity_knm


def _is_on(part: Bay | Column | Roof, lines: set[tuple[int, float]]) -> bool:
    """A roof is on each line that runs under it."""
    if isinstance(part, Bay):
        return not lines or (1 - ALONG[part.direction], part.position_mm) in lines
    bounds = part.corners.bounds if isinstance(part, Roof) else part.at_mm * 2
    return not lines or any(bounds[axis] <= at <= bounds[axis + 2] for axis, at in lines)


def _layers(pieces: Pieces) -> set[tuple[str, float]]:
    return {(item.load.id, item.weight_kn) for items in pieces.values() for item in items}

"""A building as a house of rows, with the axial force of each column."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely

from genkai.building.elements import Made
from genkai.building.loads import Piece
from genkai.building.parts import LeanTos
from genkai.building.plan import Bay, Built, Column, Part, Plan, finding
from genkai.building.run import derive
from genkai.common.errors import Location
from genkai.common.files.schema import Flaw, Origin, unknown_name
from genkai.common.findings import Finding
from genkai.common.text import Label
from genkai.design.tables import Tables
from genkai.gravity.building.paths import Paths
from genkai.gravity.building.takedown import building_takedown, force_of, layers_of
from genkai.gravity.items import WeightItem, weigh_loads
from genkai.gravity.takedown.result import TakeDown
from genkai.house.derived import Core, Post
from genkai.house.grid import Building
from genkai.house.model import House
from genkai.house.references import BUILDING_TABLES

Pieces: TypeAlias = Mapping[Piece, Sequence[WeightItem]]

_QUARTERS_MM = 10 * np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


class Axial(NamedTuple):
    """A column's forces, as ``Post`` names them."""

    axial_kn: float
    dead_kn: float
    live_kn: float
    snow_kn: float


class Carried:
    """A building, derived and weighed. Raises InputError."""

    def __init__(self, house: House, tables: Tables) -> None:
        self._entered, self._tables = house, tables
        self._rows = rows = derive(house, tables)
        self._paths = Paths(rows.plan, by_lever=house.analysis.takedown == "lever")
        flaws = list(_unknown_columns(house, rows.plan))
        typed = weigh_loads(house.loads, house, tables, flaws)
        self.pieces = typed_pieces(typed)
        for piece, loads in rows.loads.items():
            self.pieces[piece] = weigh_loads(loads, house, tables, flaws)
        house.refuse(flaws)
        self.items = [item for items in self.pieces.values() for item in items]
        self._landings = {piece: self._paths.landing(piece) for piece in self.pieces}
        self._by_id = {piece.id: shares for piece, shares in self._landings.items() if piece.part}
        unplaced = [load.id for load in house.loads if load.centre_mm is None]
        spread = [finding("load_spread_evenly", "note", name) for name in unplaced]
        axial = self.axial_forces(self.pieces)
        self._findings = (*rows.findings, *self._paths.findings, *spread, *_lifted(axial))
        self.house = self._as_rows(axial)

    @cached_property
    def takedown(self) -> TakeDown:
        findings = (*self._entered.origin.notes, *self._tables.notes, *self._findings)
        result = building_takedown(
            self._entered, self._tables, self._paths, self.pieces, self._landings, findings, self._rows.design_values
        )
        return replace(result, rows=self.house)

    def axial_forces(self, pieces: Pieces) -> dict[str, Axial]:
        """At mid-height, so that a storey's columns carry just what the storey does."""
        index = {name: at for at, name in enumerate(self._rows.plan.columns)}
        shares = np.zeros((len(index), len(pieces)))
        for at, piece in enumerate(pieces):
            landing = self._by_id.get(piece.id) if piece.part else None
            for name, share in (landing or self._paths.landing(piece)).items():
                shares[index[name], at] = share
        parts = np.array([self._parts(piece, items) for piece, items in pieces.items()])
        forces = (shares @ parts.reshape(len(pieces), 8)).reshape(-1, 2, 4)
        for upper, below in reversed(self._paths.below.items()):
            for name, share in below.items():
                forces[index[name]] += forces[index[upper], 1] * share
        forces[:, 0, 0] = forces[:, 0, 0].clip(0)  # the elements know no tension, which has its own warning
        return dict(zip(index, map(Axial._make, forces[:, 0].round(9).tolist()), strict=True))

    def _parts(self, piece: Piece, items: Sequence[WeightItem]) -> list[float]:
        """The figures of ``Axial``: what reaches the top of its columns, and then all of it."""
        if isinstance(piece.part, Bay | Column):
            upper = sum(item.weight_kn * item.share_at(piece.storey) for item in items)
            whole = sum(item.weight_kn for item in items)
            return [upper, upper, 0, 0, whole, whole, 0, 0]
        parts = np.zeros((2, 4))
        for item in (item for item in items if not item.is_snow):
            force = force_of(item, layers_of(item, piece, self._entered, self._tables))
            own = item.weight_kn, force.dead_kn, force.live_kn, force.snow_kn
            parts += np.outer((item.share_at(piece.storey), 1), own)
        return list(parts.flat)

    def _as_rows(self, axial: Mapping[str, Axial]) -> House:
        """Typed rows stay first, so that they keep their cells."""
        house, rows, plan = self._entered, self._rows, self._rows.plan
        forces = {name: one.axial_kn for name, one in axial.items()}

        def resolved(row: Any) -> Any:
            name = vars(row).get("member")
            return row if name is None else row.model_copy(update={"axial_kn": forces[name], "member": None})

        def element(made: Made) -> Any:
            force: dict[str, Any] = {"axial_kn": max(forces[name] for name in made.columns)} if made.columns else {}
            return made.model.unchecked(made.values | force)

        loads = [(piece, load) for piece, own in rows.loads.items() for load in own]
        update: dict[str, Any] = {"building": Building.model_construct(), **dict.fromkeys(BUILDING_TABLES, ())}
        update |= {
            "elements": (*map(resolved, house.elements), *map(element, rows.elements)),
            "candidates": tuple(map(resolved, house.candidates)),
            "loads": (*house.loads, *(load for _, load in loads)),
            "zones": tuple(zone.model_copy(update={"corners": None}) for zone in house.zones),
        }
        places = dict(house.origin.places)
        for index, made in enumerate(rows.elements, start=len(house.elements)):
            places["elements", index] = _Place(house.origin, made.part, made.keys)
        derived = Built(
            tuple(_posts(self._paths, rows.elements, axial)),
            frozenset([*(made.id for made in rows.elements), *(load.id for _, load in loads)]),
            tuple(_bounds(plan, storey) for storey in plan.storeys),
            tuple(plan.outline(storey).area / 1e6 for storey in plan.storeys),
            self._core(),
            plan=plan,
            entered=house,
        )
        result = house.model_copy(update=update).with_derived(derived)
        result._origin = replace(house.origin, notes=(*house.origin.notes, *self._findings), places=places)
        return result

    def _core(self) -> Core | None:
        plan = self._rows.plan
        if plan.zones or not (lean_tos := LeanTos(plan)):
            return None
        whole, kept = self.lumped(self.pieces, lean_tos)
        left_out = frozenset(lean_tos.elements(self._rows.elements, self._entered.elements))
        return Core(left_out, tuple(part / total if total else 1.0 for part, total in zip(kept, whole, strict=True)))

    def lumped(self, pieces: Pieces, lean_tos: LeanTos) -> tuple[list[float], list[float]]:
        """At the top of each storey: all of their weight, and what the part under the upper storey takes."""
        whole, kept = ([0.0] * len(self._rows.plan.storeys) for _ in range(2))
        for piece, items in pieces.items():
            share = lean_tos.share(piece)
            for level in (level for level in (piece.storey, piece.storey - 1) if level):
                weight = sum(item.weight_kn * item.share_at(level) for item in items)
                whole[level - 1] += weight
                kept[level - 1] += weight * (share if level == piece.storey else 1)
        return whole, kept


@dataclass(frozen=True)
class _Place:
    """Where a derived element's key was typed."""

    origin: Origin
    part: Part
    keys: Mapping[str, tuple[Part, str]]

    def where(self, key: str = "") -> Location:
        part, own = self.keys.get(key, (self.part, key))
        location = self.origin.where(*part.cell(own))
        return replace(location, key=f"{location.key} [{self.part.id}]".strip())


def typed_pieces(items: Sequence[WeightItem]) -> dict[Piece, list[WeightItem]]:
    return {_typed_piece(item): [item] for item in items}


def _typed_piece(item: WeightItem) -> Piece:
    load = item.load
    return Piece(load.id, None, max(1, load.storey - (load.part in ("floor", "live"))), load.centre_mm)


def _lifted(axial: Mapping[str, Axial]) -> Iterator[Finding]:
    for name, force in axial.items():
        if (pull := -(force.dead_kn + min(force.live_kn, 0) + min(force.snow_kn, 0))) > 0:
            yield finding("lifted_by_overhang", "warning", name, force_kn=pull)


def _unknown_columns(house: House, plan: Plan) -> Iterator[Flaw]:
    for table in ("elements", "candidates"):
        for index, row in enumerate(getattr(house, table)):
            known = [column.id for column in plan.columns_of(row.storey)] if vars(row).get("member") else None
            if known is not None and row.member not in known:
                yield unknown_name((table, index, "member"), row.member, Label("柱", "column"), known)


def _posts(paths: Paths, elements: Sequence[Made], forces: Mapping[str, Axial]) -> Iterator[Post]:
    plan = paths.plan
    corners = {name for storey in plan.storeys for name in _corners(plan, storey)}
    of_bay: dict[str, list[Made]] = defaultdict(list)
    for made in elements:
        of_bay[made.part.id].append(made)
    for column in plan.columns.values():
        own = [made for bay in plan.bays_at(column.id) for made in of_bay[bay.id]]
        keys = ("id", "storey", "at_mm", "width_mm", "depth_mm", "species", "decay", "net_section", "height_mm")
        yield Post(
            **{key: getattr(column, key) for key in (*keys, "base", "fixing", "above")},
            walls=tuple(made.id for made in own if made.model.BENDS_COLUMNS),
            joints=tuple(made.id for made in own if "joint" in made.values),
            **forces[column.id]._asdict(),
            rests_on=tuple(paths.below.get(column.id, {}).items()),
            is_corner=column.id in corners,
            meets_floor=bool(column.above)
            and any(
                floor.storey == column.storey + 1 and shapely.intersects_xy(floor.shape, *column.at_mm)
                for floor in plan.floors
            ),
        )


def _corners(plan: Plan, storey: int) -> list[str]:
    """The columns with the storey in at most one of the four quarters around them."""
    columns = plan.columns_of(storey)
    around = np.array([column.at_mm for column in columns]).reshape(-1, 1, 2) + _QUARTERS_MM
    inside = shapely.contains_xy(plan.outline(storey), around[..., 0], around[..., 1]).sum(axis=1)
    return [column.id for column, count in zip(columns, inside.tolist(), strict=True) if count <= 1]


def _bounds(plan: Plan, storey: int) -> tuple[float, float, float, float]:
    points = shapely.multipoints([column.at_mm for column in plan.columns_of(storey)])
    x0, y0, x1, y1 = shapely.total_bounds([points, plan.outline(storey)]).tolist()
    return x0, y0, x1, y1

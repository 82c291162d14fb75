"""The elements that a plan's bays and columns give."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from genkai.building.plan import ALONG, Bay, Column, Plan, finding, worst_decay
from genkai.common.files.schema import Flaw, unknown_name
from genkai.common.files.spelling import fold
from genkai.common.findings import Finding
from genkai.common.text import Label
from genkai.design.specs.diagnosis import SCALED_BY
from genkai.design.tables import Tables
from genkai.house.bays import KINDS
from genkai.house.elements import (
    JOINTS,
    BeamJoint,
    CurveElement,
    Element,
    LongTenon,
    MudWall,
    Nuki,
    RockingColumn,
    SmallWall,
)
from genkai.house.model import House


@dataclass(frozen=True, eq=False)
class Made:
    """An element's keys, before its zone and its axial force are known."""

    model: type[Element]
    values: dict[str, Any]
    part: Bay | Column
    keys: dict[str, tuple[Bay | Column, str]]
    """For a key of the element, the part and the key that gave it."""
    columns: tuple[str, ...] = ()
    """It takes the largest of their axial forces."""

    @property
    def id(self) -> str:
        return str(self.values["id"])


class Elements:
    def __init__(self, plan: Plan, house: House, tables: Tables) -> None:
        self.plan, self.house, self.tables = plan, house, tables
        self.flaws: list[Flaw] = []
        self.findings: list[Finding] = []

    def __iter__(self) -> Iterator[Made]:
        timber = self.tables["timber"]
        for column in self.plan.columns.values():
            if timber.find(column.species) is None:
                self.flaws.append(timber.unknown(column.cell("species"), column.species))
        if self.flaws:
            return
        for bay in self.plan.bays:
            yield from self.of(bay)
        for column in self.plan.columns.values():
            yield from self.of(column)

    def of(self, part: Bay | Column) -> Iterator[Made]:
        """A bay's depend on its columns and the bays that adjoin it on its line, and a column's on its bays.

        The retrofit's search relies on that.
        """
        if isinstance(part, Bay):
            yield from self._wall(part)
            yield from self._small_walls(part)
            yield from self._joints(part)
        else:
            for direction in ALONG:
                yield from self._rails(part, direction)
                yield from self._tenon(part, direction)
                yield from self._rocking(part, direction)

    def _wall(self, bay: Bay) -> Iterator[Made]:
        if bay.wall == "mud":
            yield self._of_bay(MudWall, bay, "wall", **_mud(bay))
        elif bay.wall and bay.has_strong_wall:
            is_own = any(fold(curve.name) == fold(bay.wall) for curve in self.house.curves)
            frames = self.tables["unit_frames"]
            if (row := None if is_own else frames.find(bay.wall)) is None and not is_own:
                names = [name for kind in ("mud", "light", "open") for name in (KINDS[kind][0], kind)]
                names += [*(fill.id for fill in self.house.fills), *(curve.name for curve in self.house.curves)]
                known = [*names, *frames.spellings.values()]
                self.flaws.append(
                    unknown_name(bay.cell("wall"), bay.wall, Label("壁・柱間の型", "wall or fill"), known)
                )
                return
            takes = SCALED_BY[row["scales_with"]] if row else ()
            made = self._of_bay(CurveElement, bay, "wall", curve=bay.wall)
            made.values.update({"length_mm": bay.length_mm} if "length_mm" in takes else {})
            made.values.update({"faces": bay.infill.faces} if bay.infill.faces else {})
            if "frame_height_mm" not in takes:
                made.values.pop("frame_height_mm", None)
            if bay.share < 1 and not (row and row["scales_with"] == "length"):  # it is one frame, however it is cut
                made.values["factor"] = bay.infill.factor * bay.share
            yield made

    def _small_walls(self, bay: Bay) -> Iterator[Made]:
        if not (heights := bay.small_walls_mm):
            return
        infill, ends = bay.infill, [self.plan.columns[name] for name in bay.columns]
        ranks = [self._stiffness(column, bay.direction) for column in ends]
        weaker = [column for column, rank in zip(ends, ranks, strict=True) if rank == min(ranks)]
        beside = (other for name in bay.columns for other in self.plan.bays_at(name, bay.direction) if other is not bay)
        is_alone = len(heights) == 1 and not infill.pulls_out and not any(other.small_walls_mm for other in beside)
        width, depth = weaker[0].sides_mm(bay.direction)
        values = _mud(bay) | {"column_width_mm": width, "species": weaker[0].species, "bay": bay.id}
        values |= {"effective_columns": 2 if is_alone else 1} | ({"column_depth_mm": depth} if depth != width else {})
        flags = {"post": infill.post, "through": any(column.is_through for column in weaker)}
        values |= {key: True for key, is_set in flags.items() if is_set}
        for kind, height in heights.items():
            if kind == "waist" or not infill.transom:
                columns = tuple(column.id for column in weaker)
                yield self._of_bay(SmallWall, bay, kind, columns, wall_height_mm=height, **values)

    def _stiffness(self, column: Column, direction: str) -> tuple[float, float]:
        """E·I, and between equals the strength."""
        (width, depth), timber = column.sides_mm(direction), self.tables["timber"][column.species]
        return timber["e_kn_mm2"] * depth * width**3, timber["fb_n_mm2"] * depth * width**2

    def _joints(self, bay: Bay) -> Iterator[Made]:
        for kind in ("lintel", "tie"):
            if joint := getattr(bay.infill, kind):
                depth = getattr(bay.infill, f"{kind}_mm")
                made = self._of_bay(BeamJoint, bay, kind, joint=joint, beam_depth_mm=depth, count=2)
                rows = [row for row in self.tables["beam_joints"] if row.key[0] == joint and row.key[1] <= depth]
                if not any(row.values() for row in rows):
                    made.values["factor"] = 0.0
                    self.findings.append(finding("joint_without_values", "note", made.id, joint=JOINTS.label(joint)))
                yield made

    def _of_bay(
        self, model: type[Element], bay: Bay, kind: str, columns: tuple[str, ...] = (), /, **values: Any
    ) -> Made:
        infill = bay.infill
        decay = worst_decay(infill.decay, *(self.plan.columns[name].decay for name in bay.columns))
        values = (
            _placed(bay.id, kind, bay.storey, bay.direction, bay.line, bay.position_mm, decay, infill.frame_height_mm)
            | values
        )
        values |= {"factor": infill.factor} if "factor" in infill.model_fields_set else {}
        keys = {"thickness_mm": "mud_mm", "curve": "wall", "wall_height_mm": f"{kind}_mm", "joint": kind}
        return Made(model, values, bay, {key: (bay, own) for key, own in keys.items()}, columns)

    def _rails(self, column: Column, direction: str) -> Iterator[Made]:
        bays = self.plan.bays_at(column.id, direction)
        count = max((bay.infill.rails for bay in bays), default=0)
        if not count or any(bay.has_strong_wall for bay in bays):
            return
        # Where its two bays have as many, the weaker reading of each key is taken.
        own = [bay for bay in bays if bay.infill.rails == count]
        thinnest = min(row.key[0] for row in self.tables["nuki"])
        if not all(bay.infill.rail_mm for bay in own) and not any(
            item.code == "rail_assumed" for item in self.findings
        ):
            self.findings.append(finding("rail_assumed", "note", thickness=thinnest))
        values = {"count": count, "thickness_mm": min(bay.infill.rail_mm or thinnest for bay in own)}
        values["column_width_mm"] = column.sides_mm(direction)[0]
        if (factor := min(bay.infill.factor for bay in own)) != 1:
            values["factor"] = factor
        decay = worst_decay(column.decay, *(bay.infill.decay for bay in own))
        height = max(own, key=self.plan.frame_height_mm).infill.frame_height_mm
        made = self._of_column(Nuki, column, "rails", direction, decay, height, **values)
        made.keys["thickness_mm"] = own[0], "rails"
        yield made

    def _tenon(self, column: Column, direction: str) -> Iterator[Made]:
        strong = {column.tenon}
        if column.tenon == "along":
            strong = {bay.direction for bay in self.plan.bays_at(column.id)} or set(ALONG)
        # A through-column has no tenon where it passes the floor.
        ends = (not column.above) + (not column.below and column.base != "stone")
        if direction in strong and ends:
            values: dict[str, Any] = {"factor": 0.5} if len(strong) == 2 else {}
            values |= {"ends": ends} if column.base or column.storey > 1 else {}
            made = self._of_column(LongTenon, column, "tenon", direction, column.decay, column.height_mm, **values)
            made.keys["ends"] = column, "base"
            yield made

    def _rocking(self, column: Column, direction: str) -> Iterator[Made]:
        width, slenderness = column.sides_mm(direction)[0], self.tables["rules"].number("rocking_slenderness")
        if column.base == "stone" and self.plan.column_height_mm(column) < slenderness * width:
            made = self._of_column(
                RockingColumn, column, "rocking", direction, column.decay, column.height_mm, column_width_mm=width
            )
            yield replace(made, columns=(column.id,))

    def _of_column(
        self,
        model: type[Element],
        column: Column,
        kind: str,
        direction: str,
        decay: str,
        height: float | None,
        **values: Any,
    ) -> Made:
        across = 1 - ALONG[direction]
        line, position = self.plan.grid.name(across, column.at_mm[across]), column.at_mm[across]
        placed = _placed(column.id, f"{kind}-{direction}", column.storey, direction, line, position, decay, height)
        return Made(model, placed | values, column, {})


def _placed(
    owner: str, kind: str, storey: int, direction: str, line: str, position: float, decay: str, height: float | None
) -> dict[str, Any]:
    values = {"id": f"{owner}/{kind}", "storey": storey, "direction": direction, "line": line, "position_mm": position}
    return values | ({"decay": decay} if decay != "none" else {}) | ({"frame_height_mm": height} if height else {})


def _mud(bay: Bay) -> dict[str, Any]:
    values = {"length_mm": bay.length_mm, "thickness_mm": bay.infill.mud_mm}
    return values if bay.infill.second_coat else values | {"second_coat": False}

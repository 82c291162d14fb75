"""The columns that are checked, and what bends each: a small wall, beam joints, and the storey above or below.

A typed small wall brings its own column. A building's are its posts, each taken as the one that bends.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from genkai.common.units import DRIFTS, Array
from genkai.design.table import DesignValue, TableRow
from genkai.diagnosis.elements import ElementCurve, Setting
from genkai.diagnosis.elements.decay import COLUMN
from genkai.house.derived import Post
from genkai.house.elements import Element


class Section(NamedTuple):
    width_mm: float
    """Along the force."""
    depth_mm: float
    timber: TableRow
    fc_n_mm2: float
    net: float
    """What mortises leave of it."""
    decay: DesignValue | None
    """None where it is sound."""

    @property
    def area_mm2(self) -> float:
        return float(self.net * (self.decay.value if self.decay else 1) * self.width_mm * self.depth_mm)

    @property
    def modulus_mm3(self) -> float:
        return self.area_mm2 * self.width_mm / 6

    @property
    def rigidity(self) -> float:
        """E·I of the full section, in kN·mm²."""
        return float(self.timber["e_kn_mm2"] * self.depth_mm * self.width_mm**3 / 12)

    @property
    def capacity_knm(self) -> float:
        """Zs·Fb."""
        return float(self.modulus_mm3 * self.timber["fb_n_mm2"] / 1e6)

    @property
    def capacity_kn(self) -> float:
        """A·Fc."""
        return self.area_mm2 * self.fc_n_mm2 / 1000


@dataclass(frozen=True, eq=False)
class Bending:
    """A column's moment against its line's drift. Every curve starts at the origin, and is level after its end."""

    free_length_mm: float
    """h1 or, between two small walls, h0."""
    wall_drifts: Array
    wall_moments_knm: Array
    """The small wall's own points, which may fall again."""
    joint_drifts: Array
    joint_moments_knm: Array
    drifts: Array
    moments_knm: Array
    """The largest so far of the wall's, plus that of the joints'."""


class Column(NamedTuple):
    """A column in one direction with one of its small walls. It is there as often as it has such walls."""

    id: str
    storey: int
    direction: str
    position_mm: float | None
    section: Section
    axial_kn: float | None
    bending: Bending
    wall: ElementCurve | None
    partner: Element | None = None
    """The other small wall of the bay, if the column stands free between the two."""
    joints: tuple[ElementCurve, ...] = ()
    through: tuple[int, ...] = ()
    """For a through-column (通し柱), the lower storey of each two that it joins."""
    post: Post | None = None
    """None for the column of a typed row."""


class Columns:
    """Lists the columns of a house or a zone. Alike ones share their working."""

    def __init__(self, setting: Setting) -> None:
        self.setting, self.storeys = setting, len(setting.heights_mm)
        self._sections: dict[object, Section | None] = {}
        self._bendings: dict[object, Bending] = {}

    def all(
        self, elements: Iterable[ElementCurve], is_zone: bool = False, only: Iterable[Post] | None = None
    ) -> list[Column]:
        """A zone has the posts that its small walls and joints meet. ``only`` stands in for the house's posts."""
        setting, present = self.setting, {item.element.id: item for item in elements}
        typed = (item for name, item in present.items() if name not in setting.derived_ids)
        columns = [column for item in typed if (column := self.of_row(item, setting.partners.get(item.element.id)))]
        own = setting.house.derived.posts if setting.house.derived else ()
        posts = {post.id: post for post in (own if only is None else only)}
        below = {post.above: post for post in posts.values() if post.above}
        for post in posts.values():
            upper, lower = posts.get(post.above or ""), below.get(post.id)
            timber = filter(None, (post, upper, lower))
            is_there = not is_zone or any(name in present for one in timber for name in (*one.walls, *one.joints))
            if is_there and post.storey <= self.storeys:
                joined = [one.storey for one in (lower, upper and post) if one and one.storey < self.storeys]
                columns += self._of_post(post, tuple(joined), present)
        return columns

    def of_row(self, item: ElementCurve, partner: Element | None) -> Column | None:
        """None for any element but a small wall that bends a column which has a section left."""
        wall = item.element
        if item.unit.bending is None:
            return None
        width = wall.get("column_width_mm")
        section = self.section(width, wall.get("column_depth_mm") or width, wall.get("species"), None, wall.decay)
        if section is None:
            return None
        floors = (wall.storey - 1, wall.storey) if wall.get("through") else ()
        through = tuple(storey for storey in floors if 0 < storey < self.storeys)
        partner = _if_room(item, partner)
        bending = self._bending(section, item, partner, ())
        place = wall.id, wall.storey, wall.direction, wall.position_mm
        return Column(*place, section, wall.get("axial_kn"), bending, item, partner, (), through)

    def _of_post(self, post: Post, through: tuple[int, ...], present: Mapping[str, ElementCurve]) -> Iterator[Column]:
        all_walls = [present[name] for name in post.walls if name in present and present[name].unit.bending]
        all_joints = [present[name] for name in post.joints if name in present and present[name].unit.row]
        sides = ("X", post.at_mm[1], post.width_mm, post.depth_mm), ("Y", post.at_mm[0], post.depth_mm, post.width_mm)
        for direction, position, width, depth in sides:
            walls: list[ElementCurve | None] = [item for item in all_walls if item.element.direction == direction]
            joints = tuple(item for item in all_joints if item.element.direction == direction)
            walls += [None] * bool(joints or through)  # these bend it even if a retrofit takes its walls away
            if walls and (section := self.section(width, depth, post.species, post.net_section, post.decay)):
                for wall in walls:
                    partner = _if_room(wall, self.setting.partners.get(wall.element.id)) if wall else None
                    bending = self._bending(section, wall, partner, joints)
                    place = post.id, post.storey, direction, position
                    yield Column(*place, section, post.axial_kn, bending, wall, partner, joints, through, post)

    def section(self, width: float, depth: float, species: str, net: float | None, decay: str) -> Section | None:
        """None for a severely decayed column, which is a warning of its own."""
        key = width, depth, species, net, decay
        if key not in self._sections:
            tables = self.setting.tables
            timber, loss = tables["timber"][species], None if decay == "none" else tables["decay"][COLUMN].value(decay)
            fc = timber.get("fc_n_mm2") or tables["rules"].number("fc_over_fb") * timber["fb_n_mm2"]
            section = Section(width, depth, timber, fc, net or self.setting.settings.section_factor, loss)
            if loss and not loss.value:  # a user's table may leave nothing of a partly decayed one: it breaks
                section = section._replace(decay=replace(loss, value=1e-6))
            self._sections[key] = None if decay == "severe" else section
        return self._sections[key]

    def _bending(
        self, section: Section, wall: ElementCurve | None, partner: Element | None, joints: tuple[ElementCurve, ...]
    ) -> Bending:
        other_mm = partner.get("wall_height_mm") if partner else 0
        of_wall = wall and (wall.unit.working, self.lowness(wall), other_mm, section.rigidity)
        key = of_wall, *((item.unit.row, self.lowness(item)) for item in joints)
        if key not in self._bendings:
            free_length, drifts, moments = 0.0, DRIFTS, np.zeros_like(DRIFTS)
            if wall:
                free_length, drifts, moments = _wall_points(wall, other_mm, section.rigidity)
                drifts = drifts * self.lowness(wall)
            at_joints = DRIFTS * min(map(self.lowness, joints), default=1)
            in_joints = sum((item.unit.shear_kn * item.frame_height_mm / 1000 for item in joints), 0 * DRIFTS)
            points = [np.concatenate(((0.0,), values)) for values in (drifts, moments, at_joints, in_joints)]
            curves = [_largest_so_far(*points[:2]), _largest_so_far(*points[2:])]
            knots = np.array(sorted({*curves[0][0], *curves[1][0]}))
            total = np.interp(knots, *curves[0]) + np.interp(knots, *curves[1])
            self._bendings[key] = Bending(free_length, points[0], points[1], points[2], points[3], knots, total)
        return self._bendings[key]

    def lowness(self, item: ElementCurve) -> float:
        """A building's frame that is lower than its storey leans further: by one over this."""
        if item.element.id not in self.setting.derived_ids:
            return 1.0
        return min(item.frame_height_mm / self.setting.heights_mm[item.element.storey - 1], 1.0)


def through_moment_knm(column: Column, storey: int, heights_mm: tuple[float, ...]) -> float:
    """3·E·I / (H1 + H2), for each radian between the drifts of a storey and the next."""
    return 3 * column.section.rigidity / (heights_mm[storey - 1] + heights_mm[storey]) / 1000


def _if_room(wall: ElementCurve, partner: Element | None) -> Element | None:
    """Two walls that leave no column free are no pair."""
    return partner if partner and partner.get("wall_height_mm") < wall.unit.working.clear_height_mm else None


def _wall_points(wall: ElementCurve, other_mm: float, rigidity: float) -> tuple[float, Array, Array]:
    """The free length, and δ/H and M at each table drift. Qw is not capped, since the wall may be that strong."""
    shear, height, h2 = wall.unit.working.free_shear_kn, wall.frame_height_mm, wall.element.get("wall_height_mm")
    free = height - h2 - other_mm
    sharing = 1 if other_mm else wall.element.get("effective_columns")
    deflection = shear / sharing * free**2 * h2 / ((6 if other_mm else 3) * rigidity)
    return free, np.maximum.accumulate(DRIFTS + deflection / height), shear / sharing * h2 / height * free / 1000


def _largest_so_far(drifts: Array, moments: Array) -> tuple[list[float], list[float]]:
    xs, ys = [0.0], [0.0]
    points = list(zip(drifts.tolist(), moments.tolist(), strict=True))
    for (x0, y0), (x1, y1) in pairwise(points):
        if y1 > ys[-1]:
            if x0 > xs[-1]:  # it climbs out of a dip
                xs.append(x0 + (x1 - x0) * (ys[-1] - y0) / (y1 - y0))
                ys.append(ys[-1])
            xs.append(x1)
            ys.append(y1)
    return xs, ys

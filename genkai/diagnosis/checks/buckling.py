"""A building's columns under gravity and snow (座屈): 建築基準法施行令 43条, 82条の5 and 89条, and 平13国交告1024."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.diagnosis.checks.posts import Columns, Section
from genkai.diagnosis.elements import Setting
from genkai.house.derived import Post

if TYPE_CHECKING:
    from genkai.building.plan import Built


class Case(NamedTuple):
    """Dead and live load with so much of the snow, against this share of Fc."""

    name: str
    snow: float
    strength: float


@dataclass(frozen=True, eq=False)
class BucklingCheck:
    post: Post
    section: Section
    lengths_mm: tuple[float, float]
    """Over which it buckles in X, and in Y."""
    slenderness: float
    factor: float
    """η."""
    cases: tuple[Case, ...]

    @property
    def strength_kn(self) -> float:
        """At Fc: the full section buckles, unless what mortises leave of it is crushed first."""
        return self.section.capacity_kn * min(self.factor / self.section.net, 1)

    def force_kn(self, case: Case) -> float:
        return self.post.dead_kn + self.post.live_kn + case.snow * self.post.snow_kn

    def ratio_in(self, case: Case) -> float:
        return self.force_kn(case) / (case.strength * self.strength_kn)

    @property
    def governing(self) -> Case:
        return max(self.cases, key=self.ratio_in)

    @property
    def ratio(self) -> float:
        return max(map(self.ratio_in, self.cases))


class Buckling:
    def __init__(self, setting: Setting, built: "Built") -> None:
        self._setting, self._plan, self._columns = setting, built.plan, Columns(setting)
        self._posts = {post.id: post for post in built.posts}
        self._rules = {row.id: float(row["value"]) for row in setting.tables["column_rules"]}
        rules, site = self._rules, setting.house.site
        self.most_slenderness = rules["most_slenderness"]
        long = rules["long_term_factor"] / rules["long_term_divisor"]
        short = 1 / setting.tables["rules"].number("short_term_divisor")
        self.cases: tuple[Case, ...] = (Case("long", 0, long),)
        if site.heavy_snow:
            self.cases += (Case("long_snow", rules["long_snow_share"], long * rules["long_snow_factor"]),)
        if site.snow_depth_cm:
            self.cases += (
                Case("short_snow", 1, short * rules["short_snow_factor"]),
                Case("extreme_snow", rules["extreme_snow_share"], rules["extreme_snow_factor"]),
            )

    def all(self) -> tuple[BucklingCheck, ...]:
        return tuple(filter(None, map(self.check, self._posts.values())))

    def check(self, post: Post) -> BucklingCheck | None:
        """None for a severely decayed column, which is a warning of its own."""
        section = self._columns.section(post.width_mm, post.depth_mm, post.species, post.net_section, post.decay)
        if section is None:
            return None
        x, y = self._length_mm(post, "X"), self._length_mm(post, "Y")
        slenderness = max(x / post.width_mm, y / post.depth_mm) * math.sqrt(12)
        return BucklingCheck(post, section, (x, y), slenderness, self._factor(slenderness), self.cases)

    def findings(self, checks: Sequence[BucklingCheck]) -> Iterator[Finding]:
        most = self.most_slenderness
        for check in checks:
            post = check.post
            values = {
                "storey": post.storey,
                "width": post.width_mm,
                "depth": post.depth_mm,
                "slender": check.slenderness,
            }
            if (ratio := check.ratio) > 1:
                case = check.governing
                forces = {"force": check.force_kn(case), "ratio": ratio, "case": Message(f"check.case_{case.name}")}
                yield Finding("column_buckles", "failure", values | forces, post.id, size=ratio)
            if check.slenderness > most:
                yield Finding("column_slender", "warning", values | {"most": most}, post.id, size=check.slenderness)
        for timber in dict.fromkeys(check.section.timber for check in checks):
            if not timber.get("fc_n_mm2"):
                share = self._setting.tables["rules"].number("fc_over_fb")
                yield Finding("fc_assumed", "note", {"share": share}, timber.label.ja)

    def _factor(self, slenderness: float) -> float:
        rules = self._rules
        if slenderness > rules["elastic_slenderness"]:
            return rules["elastic_factor"] / slenderness**2
        return min(rules["buckling_intercept"] - rules["buckling_slope"] * slenderness, 1)

    def _length_mm(self, post: Post, direction: str) -> float:
        """A through-column buckles past a storey's top where no floor, and no bay that way, holds it."""
        length, is_reached = 0.0, False
        for column in self._plan.timber(post.id):
            one = self._posts[column.id]
            length += one.height_mm or self._setting.heights_mm[one.storey - 1]
            is_reached = is_reached or one.id == post.id
            if not one.above or one.meets_floor or self._plan.bays_at(one.id, direction):
                if is_reached:
                    break
                length = 0.0
        return length

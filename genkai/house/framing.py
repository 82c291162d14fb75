"""Members and regions, for the take-down."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Annotated, TypeAlias

from genkai.common.files.angles import Slope
from genkai.common.files.kinds import DIRECTION, FLAG, NAME, Choice, Number, levels
from genkai.common.files.lists import POINT, Many, Outline
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.common.files.sizes import Signed
from genkai.house.columns import ID, LAYER_THICKNESS, MAX_STOREYS, ZONE

Point: TypeAlias = tuple[float, float]

MEMBER_KINDS = Choice(
    {
        "wall": ("耐力壁", "支持壁", "bearing wall"),
        "column": ("柱", "管柱"),
        "beam": ("梁", "桁", "軒桁", "胴差", "小屋梁", "床梁", "大引", "足固め"),
        "lintel": ("まぐさ", "楣"),
        "strut": ("小屋束", "roof strut"),
        "gable": ("妻壁",),
        "inner_wall": ("内壁", "間仕切壁", "間仕切り壁", "partition"),
        "outer_wall": ("外壁",),
        "hanging_wall": ("垂れ壁", "垂壁", "たれ壁", "下がり壁"),
        "floor_post": ("床束",),
    }
)
REGION_KINDS = Choice(
    {"floor": ("床",), "roof": ("屋根",), "user": ("追加荷重", "ユーザー設定", "ユーザー設定領域", "ユーザー")}
)
POSTS = ("column", "strut", "floor_post")
PANELS = ("wall", "gable", "inner_wall", "outer_wall", "hanging_wall")
SHORTEST_MM = 60.0
"""Over twice the distance within which coordinates are drawn together, so that no member collapses to a point."""

_LEAST_AREA_MM2 = SHORTEST_MM**2
_MAX_CORNERS = 200
_LEVEL = levels(MAX_STOREYS + 1)
_UNIT_WEIGHT = Number("N/m²", 10, 20_000, zero=True)
_SPECS = Column(
    Many(NAME),
    "仕様",
    "Specs",
    "設計用データの名称。複数は ; 区切りで、すべて加算します（例: 畳敷き床; 住宅の居室）",
    "Names from the design tables, which are added up, such as tatami; dwelling",
    aliases=("spec",),
    suggest="specs",
)


class Member(Row):
    id: Annotated[str, ID]
    kind: Annotated[
        str,
        Column(
            MEMBER_KINDS,
            "種類",
            "Kind",
            "耐力壁は鉛直荷重を支える壁。柱の間の土壁は内壁・外壁とします",
            "A wall carries vertical load. A mud wall between columns is an inner or outer wall",
            aliases=("種別",),
        ),
    ]
    storey: Annotated[
        int,
        Column(
            _LEVEL,
            "階",
            "Storey",
            "梁・小屋束・妻壁は、それを支える柱の階 + 1（平屋の小屋梁は 2階）",
            "Beams, struts and gables take the number above the columns that carry them",
        ),
    ]
    start_mm: Annotated[
        Point,
        Column(POINT, "始点", "Start", "材の芯の座標。柱・束はその位置", "On its centre line; for a post, its place"),
    ]
    end_mm: Annotated[Point | None, Column(POINT, "終点", "End", "柱・束は空欄", "Not for columns and posts")] = None
    weight_kn: Annotated[
        float,
        Column(
            Number("kN", 0, 2000, amount=True),
            "自重",
            "Weight",
            "その部材だけの重量。空欄は 0",
            "Its own weight; by default 0",
            aliases=("重量",),
        ),
    ] = 0.0
    specs: Annotated[tuple[str, ...] | None, _SPECS] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(_UNIT_WEIGHT, "単位重量", "Unit weight", "壁のみ。壁面 1 m² 当たり", "Walls only, per area of face"),
    ] = None
    height_mm: Annotated[
        float | None,
        Column(
            Number("mm", 50, 10_000),
            "高さ",
            "Height",
            "壁の重量を仕様・単位重量から求めるときの高さ（妻壁は平均高さ）",
            "Of a wall that is weighed by specs or unit weight; for a gable, its mean height",
        ),
    ] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None
    zone: Annotated[tuple[tuple[str, float], ...] | None, ZONE] = None

    @property
    def length_mm(self) -> float:
        return math.dist(self.start_mm, self.end_mm or self.start_mm)

    @property
    def centre_mm(self) -> Point:
        (x0, y0), (x1, y1) = self.start_mm, self.end_mm or self.start_mm
        return (x0 + x1) / 2, (y0 + y1) / 2

    def flaws(self) -> Iterator[Flaw]:
        if self.kind in POSTS:
            if self.length_mm:
                yield flaw("end_mm", "takedown.not_for_kind", kind=MEMBER_KINDS.label(self.kind))
        elif self.end_mm is None:
            yield flaw("end_mm", "input.required", name=self.columns()["end_mm"].label)
        elif self.length_mm < SHORTEST_MM:
            yield flaw("end_mm", "takedown.too_short", id=self.id, length=self.length_mm, least=SHORTEST_MM)
        is_by_area = bool(self.specs) or self.unit_weight_n_m2 is not None
        if self.kind not in PANELS:
            for key in ("specs", "unit_weight_n_m2", "height_mm", "thickness_mm"):
                if getattr(self, key):
                    yield flaw(key, "takedown.not_for_kind", kind=MEMBER_KINDS.label(self.kind))
        elif is_by_area and self.weight_kn:
            yield flaw("weight_kn", "takedown.weight_twice")
        elif is_by_area != (self.height_mm is not None):
            yield flaw("height_mm", "takedown.height_with_specs")
        elif self.thickness_mm and not self.specs:
            yield flaw("thickness_mm", "house.needs_spec")


class Region(Row):
    id: Annotated[str, ID]
    kind: Annotated[
        str,
        Column(
            REGION_KINDS,
            "種類",
            "Kind",
            "追加荷重は、床・屋根の荷重に加算します",
            "A user region's load adds to that of the floor or roof under it",
            aliases=("種別",),
        ),
    ]
    storey: Annotated[
        int,
        Column(
            _LEVEL,
            "階",
            "Storey",
            "床はその床の階。屋根は覆っている階 + 1（平屋の屋根は 2階）",
            "A floor has the number of the storey that stands on it; a roof, the number above the storey it covers",
        ),
    ]
    outline_mm: Annotated[
        tuple[Point, ...],
        Column(
            Outline(),
            "外形",
            "Outline",
            "頂点を順に（例: (0, 0); (3640, 0); (3640, 2730); (0, 2730)）。屋根は軒の出を含む",
            "Its corners in order, as (0, 0); (3640, 0); (3640, 2730); (0, 2730). A roof's includes the eaves",
            aliases=("頂点", "輪郭"),
        ),
    ]
    direction: Annotated[
        str | None,
        Column(
            DIRECTION,
            "方向",
            "Direction",
            "根太・垂木が架かる方向。空欄の床・屋根は短辺方向と仮定して警告し、追加荷重は下の床・屋根に従います",
            "The way the joists or rafters run. Unset, a floor or roof spans the short way, with a warning",
            aliases=("根太方向", "垂木方向"),
        ),
    ] = None
    pitch_mm: Annotated[
        float | None,
        Column(
            Signed("mm", 30, 5000, "@", "@"),
            "間隔",
            "Pitch",
            "根太・垂木の間隔。平行な材はその半分の幅を負担します。空欄なら負担しません",
            "Of the joists or rafters. A member beside them takes half a pitch; without it, nothing",
            aliases=("ピッチ",),
        ),
    ] = None
    specs: Annotated[tuple[str, ...] | None, _SPECS] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(
            _UNIT_WEIGHT,
            "単位重量",
            "Unit weight",
            "固定荷重。仕様に加算します。屋根は屋根面 1 m² 当たり",
            "Dead load, added to the specs; per sloping area on a roof",
            aliases=("固定荷重",),
        ),
    ] = None
    live_n_m2: Annotated[
        float | None,
        Column(_UNIT_WEIGHT, "架構用積載荷重", "Live load", "仕様にない積載荷重", "For frames, where no spec gives it"),
    ] = None
    seismic_live_n_m2: Annotated[
        float | None,
        Column(_UNIT_WEIGHT, "地震用積載荷重", "Seismic live load", "架構用と組で入力", "Goes with the live load"),
    ] = None
    slope: Annotated[
        float | None, Column(Slope(), "勾配", "Slope", "屋根のみ（例: 4/10、4寸）", "Roofs only", aliases=("屋根勾配",))
    ] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None
    soil_specific_gravity: Annotated[
        float | None,
        Column(Number("", 0.2, 2.5), "土の比重", "Soil specific gravity", "屋上緑化のみ", "Roof gardens only; wet"),
    ] = None
    snow: Annotated[
        bool,
        Column(
            FLAG,
            "積雪",
            "Snow",
            "雪が載らない屋根は「無」、バルコニーや屋上の床は「有」",
            "Off for a roof where no snow lies; on for a balcony or a terrace",
        ),
    ] = True
    walls_carry_roof: Annotated[
        bool,
        Column(
            FLAG,
            "耐力壁を屋根支持とする",
            "Walls carry the roof",
            "小屋束のない屋根で、内部の耐力壁も垂木を支えるか。空欄は「有」（垂木方式A）",
            "Without struts: whether inner bearing walls carry the rafters too (method A, the default)",
        ),
    ] = True
    zone: Annotated[tuple[tuple[str, float], ...] | None, ZONE] = None

    @property
    def corners_mm(self) -> list[Point]:
        """The outline without repeats, such as a last corner that closes it."""
        return [point for point, after in _edges(self.outline_mm) if point != after]

    @property
    def area_m2(self) -> float:
        return abs(_moments(self.corners_mm)[0]) / 1e6

    @property
    def centre_mm(self) -> Point:
        corners = self.corners_mm
        area, about_y, about_x = _moments(corners)
        return corners[0][0] + about_y / area, corners[0][1] + about_x / area

    def flaws(self) -> Iterator[Flaw]:
        corners = self.corners_mm
        if not 3 <= len(corners) <= _MAX_CORNERS:
            yield flaw("outline_mm", "takedown.corners", id=self.id, most=_MAX_CORNERS)
        elif edges := _crossing(corners):
            yield flaw(
                "outline_mm", "takedown.self_crossing", id=self.id, first=place(*edges[0]), second=place(*edges[1])
            )
        elif self.area_m2 * 1e6 < _LEAST_AREA_MM2:
            yield flaw("outline_mm", "takedown.no_area", id=self.id)
        if not self.specs and self.unit_weight_n_m2 is None and self.live_n_m2 is None:
            yield flaw("unit_weight_n_m2", "takedown.no_weight")
        if (self.live_n_m2 is None) != (self.seismic_live_n_m2 is None):
            yield flaw("live_n_m2", "takedown.both_live")
        if self.slope and self.kind == "floor":
            yield flaw("slope", "takedown.not_for_kind", kind=REGION_KINDS.label(self.kind))
        for key in ("thickness_mm", "soil_specific_gravity"):
            if getattr(self, key) and not self.specs:
                yield flaw(key, "house.needs_spec")


MEMBERS = Sheet(
    Member, "部材", "Members", "任意。軸力の計算に使う柱・梁・壁", "The columns, beams and walls of the take-down"
)
REGIONS = Sheet(Region, "領域", "Regions", "任意。軸力の計算に使う屋根・床", "The roofs and floors of the take-down")


def place(*points: Point | None) -> str:
    """A point, or a line between points, as messages give it."""
    return "-".join(f"({point[0]:.8g}, {point[1]:.8g})" for point in dict.fromkeys(points) if point)


def _edges(corners: Sequence[Point]) -> list[tuple[Point, Point]]:
    return list(zip(corners, (*corners[1:], *corners[:1]), strict=True))


def _turn(a: Point, b: Point, c: Point) -> float:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _moments(corners: Sequence[Point]) -> tuple[float, float, float]:
    """The signed area and its first moments, about the first corner so that far-off coordinates lose no digits."""
    first = corners[0]
    fan = [(_turn(first, a, b) / 2, a, b) for a, b in _edges(corners)]
    x, y = (math.fsum(area * (a[i] + b[i] - 2 * first[i]) / 3 for area, a, b in fan) for i in (0, 1))
    return math.fsum(area for area, _, _ in fan), x, y


def _crossing(corners: Sequence[Point]) -> tuple[tuple[Point, Point], tuple[Point, Point]] | None:
    """Two edges that meet although they are not neighbours."""
    for (i, (a, b)), (j, (c, d)) in combinations(enumerate(_edges(corners)), 2):
        if (
            1 < j - i < len(corners) - 1
            and all(min(a[k], b[k]) <= max(c[k], d[k]) and min(c[k], d[k]) <= max(a[k], b[k]) for k in (0, 1))
            and _turn(a, b, c) * _turn(a, b, d) <= 0
            and _turn(c, d, a) * _turn(c, d, b) <= 0
        ):
            return (a, b), (c, d)
    return None

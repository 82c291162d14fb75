"""A building's floors and roofs."""

from collections.abc import Iterator
from typing import Annotated, Any

from genkai.common.files.angles import Slope
from genkai.common.files.kinds import DIRECTION, FLAG, NAME, Choice, Context, Number, levels
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.common.files.spelling import fold
from genkai.common.text import Label, Lang
from genkai.house.bays import SPECS, UNIT_WEIGHT
from genkai.house.columns import LAYER_THICKNESS, LEVEL, MAX_STOREYS
from genkai.house.framing import Region
from genkai.house.grid import CORNERS, HAS_GRID, PLACE, PLACES, Several

SHAPES = Choice(
    {
        "gable": ("切妻",),
        "hip": ("寄棟",),
        "hip_gable": ("入母屋",),
        "shed": ("片流れ・下屋", "片流れ", "下屋", "lean-to"),
        "pent": ("庇", "ひさし"),
    }
)
_OVERHANG = Several(Number("mm", 30, 5000, zero=True))


class _GableSpecs(Many):
    """An empty list says that there are no gables, where an empty cell means the usual ones."""

    keeps_empty = True

    def parse(self, raw: Any, context: Context) -> tuple[Any, ...]:
        names = super().parse(raw, context)
        return () if [fold(name) for name in names] in (["なし"], ["無"], ["none"], ["[]"], [""]) else names

    def to_cell(self, value: tuple[Any, ...], lang: Lang) -> str:
        return super().to_cell(value, lang) or Label("なし", "none").text(lang)


class FloorRow(Row):
    storey: Annotated[
        tuple[int, ...],
        Column(
            Several(levels(MAX_STOREYS + 1)),
            "階",
            "Storey",
            "その床の階。最上階 + 1 は小屋裏（つし）",
            "The storey that stands on it. One above the top storey is an attic (つし)",
        ),
    ]
    corners: Annotated[tuple[str, ...], CORNERS]
    specs: Annotated[
        tuple[str, ...] | None,
        Column(
            SPECS,
            "仕様",
            "Specs",
            "床・床梁・積載荷重・下の天井を ; 区切りで（例: 畳敷き床; 床梁（張り間 4 m 以下）; 住宅の居室）",
            "Floor, beams, live load and the ceiling under it, which are added up",
            suggest="floor_specs",
        ),
    ] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(UNIT_WEIGHT, "単位重量", "Unit weight", "固定荷重。仕様に加算します", "Dead load, added to the specs"),
    ] = None
    live_n_m2: Annotated[float | None, Region.columns()["live_n_m2"]] = None
    seismic_live_n_m2: Annotated[float | None, Region.columns()["seismic_live_n_m2"]] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None
    soil_specific_gravity: Annotated[float | None, Region.columns()["soil_specific_gravity"]] = None
    snow: Annotated[
        bool,
        Column(
            FLAG,
            "積雪",
            "Snow",
            "上に屋根のない部分に雪が載るか。空欄は「有」",
            "Whether snow lies where nothing covers it",
        ),
    ] = True

    def flaws(self) -> Iterator[Flaw]:
        yield from _weight_flaws(self)
        if (self.live_n_m2 is None) != (self.seismic_live_n_m2 is None):
            yield flaw("live_n_m2", "takedown.both_live")


class RoofRow(Row):
    storey: Annotated[int, Column(LEVEL, "階", "Storey", "その屋根が覆う階", "The storey that it covers")]
    corners: Annotated[
        tuple[str, ...],
        Column(
            PLACES,
            "範囲",
            "Corners",
            "下の壁の対角の 2 隅。軒の出は含みません（庇はその外形）",
            "Two opposite corners of the walls under it, without eaves. For a pent, its own outline",
        ),
    ]
    shape: Annotated[
        str,
        Column(
            SHAPES,
            "形",
            "Shape",
            "L 形は 2 行に分け、主な屋根を先に書きます。空欄は切妻",
            "A roof is a rectangle. An L is two, the main one first",
            aliases=("形状", "屋根形状"),
        ),
    ] = "gable"
    ridge: Annotated[
        str | None,
        Column(
            DIRECTION,
            "棟の方向",
            "Ridge",
            "片流れは水上の辺の方向。空欄は長辺方向",
            "The way its ridge or high edge runs; by default the longer side",
        ),
    ] = None
    slope: Annotated[
        float | None, Column(Slope(), "勾配", "Slope", "例: 4/10、4寸", "Rise over run", aliases=("屋根勾配",))
    ] = None
    eaves_mm: Annotated[
        tuple[float, ...] | None,
        Column(
            _OVERHANG,
            "軒の出",
            "Eaves",
            "両側で違うときは座標の小さい側から ; 区切りで",
            "Across the ridge. A pair gives the lower coordinate first",
        ),
    ] = None
    verge_mm: Annotated[
        tuple[float, ...] | None,
        Column(_OVERHANG, "けらばの出", "Verge", "空欄は軒の出と同じ", "Along the ridge; by default the eaves"),
    ] = None
    specs: Annotated[
        tuple[str, ...] | None,
        Column(
            SPECS,
            "仕様",
            "Specs",
            "葺き材と母屋を ; 区切りで（例: 瓦葺（葺き土あり）; 母屋（支点間 2 m 以下））",
            "Roofing and purlins, which are added up",
            suggest="roof_specs",
        ),
    ] = None
    high: Annotated[
        str | None,
        Column(
            PLACE,
            "水上の通り",
            "High line",
            "片流れと庇の高い側の通り。庇では必須",
            "The line of a shed's or a pent's high edge. A pent needs it",
        ),
    ] = None
    ceiling: Annotated[
        tuple[str, ...] | None,
        Column(
            Several(NAME),
            "天井",
            "Ceiling",
            "この屋根の下の天井の仕様",
            "The spec of the ceiling under it",
            suggest="ceiling_specs",
        ),
    ] = None
    framing_n_m2: Annotated[
        float | None,
        Column(
            UNIT_WEIGHT,
            "小屋組の重量",
            "Framing",
            "水平面 1 m² 当たり。空欄は 200。丸太梁はこれより重くなります",
            "Per area inside the corners; by default 200. Logs weigh more",
        ),
    ] = None
    gable_specs: Annotated[
        tuple[str, ...] | None,
        Column(
            _GableSpecs(NAME),
            "妻壁の仕様",
            "Gable specs",
            "空欄は軸組と標準の厚さの壁土。妻壁がなければ「なし」",
            "By default the frame and mud of the usual thickness; [] for none",
            suggest="wall_specs",
        ),
    ] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(
            UNIT_WEIGHT,
            "単位重量",
            "Unit weight",
            "屋根面 1 m² 当たり。仕様に加算します",
            "Per sloping area, added to the specs",
        ),
    ] = None
    snow: Annotated[bool, Column(FLAG, "積雪", "Snow", "雪が載らない屋根は「無」", "Off where no snow lies")] = True

    def flaws(self) -> Iterator[Flaw]:
        yield from _weight_flaws(self)
        yield from (
            flaw(key, "building.one_or_pair") for key in ("eaves_mm", "verge_mm") if (vars(self)[key] or ())[2:]
        )
        unused = {"pent": ("eaves_mm", "verge_mm", "framing_n_m2"), "shed": ()}.get(self.shape, ("high",))
        for key in unused:
            if vars(self)[key] not in (None, 0, (0,)):
                yield flaw(key, "takedown.not_for_kind", kind=SHAPES.label(self.shape))
        if self.shape == "pent" and self.high is None:
            yield flaw("high", "input.required", name=self.columns()["high"].label)


def _weight_flaws(row: FloorRow | RoofRow) -> Iterator[Flaw]:
    if not row.specs and row.unit_weight_n_m2 is None and not vars(row).get("live_n_m2"):
        yield flaw("specs", "takedown.no_weight")
    for key in ("thickness_mm", "soil_specific_gravity"):
        if vars(row).get(key) and not row.specs:
            yield flaw(key, "house.needs_spec")


FLOORS = Sheet(
    FloorRow,
    "床",
    "Floors",
    "吹抜けは床を入力しない部分です",
    "A void is where no floor is",
    unique=None,
    needs=HAS_GRID,
)
ROOFS = Sheet(
    RoofRow,
    "屋根",
    "Roofs",
    "下屋と庇も 1 行ずつ入力します",
    "Lean-tos and pent roofs too",
    unique=None,
    needs=HAS_GRID,
)

"""The site, the criteria and the analysis settings. An empty setting takes its value from ``tables/rules.csv``."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from genkai.common.files.angles import Drift
from genkai.common.files.kinds import FLAG, TEXT, Choice, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, Record, flaw

SOIL_CLASSES = Choice(
    {
        n: (
            f"第{n}種",
            f"第{n}種地盤",
            f"第{kanji}種",
            f"第{kanji}種地盤",
            f"{n}種",
            f"{kanji}種",
            f"{n}種地盤",
            roman,
            f"第{roman}種",
            f"第{roman}種地盤",
            f"class {n}",
        )
        for n, kanji, roman in ((1, "一", "I"), (2, "二", "II"), (3, "三", "III"))
    }
)
TAKEDOWN_RULES = Choice({"lever": ("てこの原理", "lever rule"), "manual": ("スパン中央で分割", "手引き")})
TERRAINS = Choice(
    {n: (roman, f"区分{roman}", f"terrain {n}") for n, roman in enumerate(("I", "II", "III", "IV"), start=1)}
)
WEIGHT_SOURCES = Choice({"loads": ("荷重表", "荷重の表"), "framing": ("部材と領域",), "both": ("両方を加算",)})
MUD_MODELS = Choice({"course": ("設計資料",), "2019": ("2019年版", "2019 book")})
_GS = Number("", 1, 5)


class Site(Record):
    zone_factor: Annotated[
        float | None,
        Column(
            Number("", 0.7, 1.5),
            "地震地域係数 Z",
            "Zone factor Z",
            "診断に必須。0.7～1.0（昭55建告1793）。条例などによる割増しも入力できます",
            "Needed for a diagnosis: 0.7 to 1.0 (昭55建告1793), or a higher local value",
            aliases=("地域係数", "地震地域係数", "Z"),
        ),
    ] = None
    soil_class: Annotated[
        int | None,
        Column(
            SOIL_CLASSES,
            "地盤種別",
            "Soil class",
            "診断に必須（Gs を直接入力する場合を除く）",
            "Needed for a diagnosis, unless Gs is given",
        ),
    ] = None
    gs: Annotated[
        tuple[float, ...] | None,
        Column(
            Many(_GS),
            "増幅率 Gs",
            "Amplification Gs",
            "地盤調査などによる値。一定値、または周期ごとの値を ; 区切りで。地盤種別より優先します"
            "（下限 1.23。損傷限界は地盤種別の値以上）",
            "From a soil study: a constant, or one value for each period. It takes the place of the soil class, "
            "but counts as 1.23 at least, and at the damage level as no less than the class gives",
        ),
    ] = None
    gs_periods_s: Annotated[
        tuple[float, ...] | None,
        Column(
            Many(Number("s", 0, 20)),
            "Gs の周期",
            "Periods of Gs",
            "Gs を表で与えるときの周期を ; 区切りで。範囲外は端の値を使います",
            "The periods of a Gs table; outside them its end values hold",
        ),
    ] = None
    heavy_snow: Annotated[
        bool,
        Column(
            FLAG,
            "多雪区域",
            "Heavy-snow area",
            "「有」のとき、屋根の積雪を地震用重量に加えます。空欄は「無」",
            "Adds the snow on each roof to the seismic weight",
        ),
    ] = False
    snow_depth_cm: Annotated[
        float | None,
        Column(
            Number("cm", 5, 600, zero=True),
            "垂直積雪量",
            "Snow depth",
            "多雪区域では必須。入力すると建物の柱を積雪時についても検討します",
            "Needed in a heavy-snow area. With it a building's columns are checked under snow",
        ),
    ] = None
    snow_unit_weight_n_m2_cm: Annotated[
        float | None,
        Column(
            Number("N/m²/cm", 20, 60),
            "積雪の単位荷重",
            "Unit weight of snow",
            "多雪区域では必須（特定行政庁が定める値）",
            "Needed in a heavy-snow area, which sets its own",
        ),
    ] = None
    snow_guards: Annotated[
        bool,
        Column(
            FLAG,
            "雪止め",
            "Snow guards",
            "「有」のとき屋根形状係数は 1。空欄は「無」",
            "With them the roof's shape factor is 1",
        ),
    ] = False
    wind_speed_m_s: Annotated[
        float | None,
        Column(
            Number("m/s", 30, 60),
            "基準風速 V0",
            "Basic wind speed V0",
            "市町村ごとに 30～46（平12建告1454）。入力すると建物の風圧力を検討します",
            "30 to 46 by municipality (平12建告1454). With it a building is checked for wind",
            aliases=("基準風速", "V0"),
        ),
    ] = None
    terrain: Annotated[
        int,
        Column(
            TERRAINS, "地表面粗度区分", "Terrain", "I～IV（1～4）。空欄は III", "I to IV, or 1 to 4; by default III"
        ),
    ] = 3

    def flaws(self) -> Iterator[Flaw]:
        periods, values = self.gs_periods_s or (), self.gs or ()
        if len(values) != len(periods) and (periods or len(values) > 1):
            yield flaw("gs", "house.unequal_lists", first=len(periods), second=len(values))
        if any(later <= earlier for earlier, later in pairwise(periods)):
            yield flaw("gs_periods_s", "house.not_rising")
        for key in ("snow_depth_cm", "snow_unit_weight_n_m2_cm"):
            if self.heavy_snow and not getattr(self, key):
                yield flaw(key, "input.required", name=self.columns()[key].label)


class Criteria(Record):
    damage_drift: Annotated[
        float | None,
        Column(
            Drift(1 / 480, 1 / 30),
            "損傷限界変形角",
            "Damage drift limit",
            "稀に発生する地震動に対する限界。空欄は 1/120",
            "For the rare earthquake; by default 1/120",
            aliases=("損傷限界",),
        ),
    ] = None
    safety_drift: Annotated[
        float | None,
        Column(
            Drift(1 / 200, 1 / 10),
            "安全限界変形角",
            "Safety drift limit",
            "極めて稀に発生する地震動に対する限界。空欄は 1/30",
            "For the very rare earthquake; by default 1/30",
            aliases=("安全限界",),
        ),
    ] = None
    justification: Annotated[
        str | None,
        Column(
            TEXT,
            "限界変形角の根拠",
            "Justification",
            "安全限界を 1/30 より大きくするときは、その根拠を書きます",
            "Why a safety limit past 1/30 is acceptable",
        ),
    ] = None


class Analysis(Record):
    p_delta: Annotated[
        bool, Column(FLAG, "P-Δ効果", "P-Δ effect", "空欄は「有」", "Takes weight × drift from each storey's shear")
    ] = True
    use_pq: Annotated[
        bool, Column(FLAG, "調整係数 p・q", "Factors p and q", "空欄は「有」。「無」で p = q = 1", "Off, both are 1")
    ] = True
    mud_model: Annotated[
        str,
        Column(
            MUD_MODELS,
            "土塗り壁の算定式",
            "Mud-wall model",
            "空欄は「設計資料」。「2019年版」は「伝統的構法のための木造耐震設計法」の式",
            "By default the course's. 2019 takes the panel formula of 「伝統的構法のための木造耐震設計法」",
            aliases=("土壁の算定式",),
        ),
    ] = "course"
    weights_from: Annotated[
        str | None,
        Column(
            WEIGHT_SOURCES,
            "重量の算定元",
            "Weights from",
            "シート「荷重」と部材・領域の両方があるときに選びます",
            "Needed when the house has both loads and framing",
        ),
    ] = None
    takedown: Annotated[
        str,
        Column(
            TAKEDOWN_RULES,
            "軸力の分担",
            "Take-down rule",
            "荷重の伝え方。空欄はてこの原理",
            "By default the lever rule; manual divides loads at mid-span",
        ),
    ] = "lever"
    min_wall_length_p: Annotated[
        float | None,
        Column(
            Number("", 0.5, 1.5),
            "算入する最小壁長（P）",
            "Shortest wall, in P",
            "空欄は 0.8",
            "Shorter walls give zero; by default 0.8",
        ),
    ] = None
    rocking_drift: Annotated[
        float | None,
        Column(
            Drift(1 / 480, 1 / 10),
            "傾斜復元力の到達変形角",
            "Rocking drift",
            "傾斜復元力が最大に達する変形角。空欄は 1/60",
            "Where a rocking column reaches its force; by default 1/60",
        ),
    ] = None
    section_factor: Annotated[
        float | None,
        Column(
            Number("", 0.1, 1),
            "柱の有効断面率",
            "Net section factor",
            "ほぞ穴による欠損を除いた割合。空欄は 0.75",
            "What mortises leave of a column's A and Z; by default 0.75",
        ),
    ] = None
    eccentricity_limit: Annotated[
        float | None,
        Column(Number("", 0.01, 0.45), "偏心率の上限", "Eccentricity limit", "空欄は 0.15", "By default 0.15"),
    ] = None
    friction: Annotated[
        float | None,
        Column(Number("", 0.05, 1), "礎石の摩擦係数", "Friction on stones", "空欄は 0.4", "By default 0.4"),
    ] = None
    brittle_loss: Annotated[
        float | None,
        Column(
            Number("", 0.05, 1),
            "脆性的とする耐力低下率",
            "Brittle loss",
            "空欄は 0.5",
            "The loss of its peak that marks an element as brittle; by default 0.5",
        ),
    ] = None
    estimated_reduction: Annotated[
        float | None,
        Column(
            Number("", 0.05, 1),
            "推定値の低減率",
            "Reduction of estimates",
            "推定値を含む要素をこの割合だけ下げて再判定します。空欄は 0.25",
            "The house is checked again with estimated elements this much lower; by default 0.25",
        ),
    ] = None

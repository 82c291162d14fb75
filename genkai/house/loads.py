"""One item of weight."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.angles import Slope
from genkai.common.files.kinds import FLAG, NAME, Choice, Number
from genkai.common.files.lists import POINT
from genkai.common.files.schema import Column, Flaw, Row, flaw
from genkai.house.columns import ID, LAYER_THICKNESS, LEVEL, ZONE

PARTS = Choice(
    {
        "roof": ("屋根",),
        "roof_framing": ("小屋組", "小屋組み", "母屋"),
        "wall": ("壁", "外壁", "内壁"),
        "upper_wall": ("垂れ壁・妻壁", "垂れ壁", "垂壁", "たれ壁", "下がり壁", "妻壁", "gable", "hanging wall"),
        "lower_wall": ("腰壁", "waist wall"),
        "floor": ("床",),
        "attic": ("小屋裏の床", "つし"),
        "ceiling": ("天井",),
        "live": ("積載", "積載荷重", "live load"),
    }
)


class Load(Row):
    id: Annotated[str, ID]
    storey: Annotated[
        int,
        Column(
            LEVEL,
            "階",
            "Storey",
            "屋根は覆っている階。床・積載はその床の階（2階床は 2階）",
            "For a roof the storey that it covers; for a floor the storey that stands on it",
        ),
    ]
    part: Annotated[
        str,
        Column(
            PARTS,
            "部位",
            "Part",
            "壁は上下に半分ずつ、床・積載・腰壁は下端、その他は上端に集めます",
            "A wall goes half up and half down; floor, live load and a waist wall to the bottom; the rest to the top",
        ),
    ]
    spec: Annotated[
        str | None,
        Column(
            NAME,
            "仕様",
            "Spec",
            "設計用データの名称。仕様・単位重量・重量のどれか 1 つを入力",
            "A name from the design tables. Give one of spec, unit weight and weight",
            suggest="specs",
        ),
    ] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(
            Number("N/m²", 10, 20_000, zero=True),
            "単位重量",
            "Unit weight",
            "屋根・小屋組は屋根面 1 m² 当たり。積載は地震用の値",
            "Per sloping area for a roof; the seismic value for live load",
            aliases=("単位荷重",),
        ),
    ] = None
    area_m2: Annotated[
        float | None,
        Column(
            Number("m²", 0, 5000, amount=True),
            "面積",
            "Area",
            "屋根は軒の出を含む水平投影面積、壁は見付面積",
            "For a roof the plan area with its eaves",
        ),
    ] = None
    slope: Annotated[
        float | None,
        Column(
            Slope(),
            "勾配",
            "Slope",
            "屋根・小屋組のみ（例: 4/10、4寸）",
            "Roof and roof framing only",
            aliases=("屋根勾配",),
        ),
    ] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None
    soil_specific_gravity: Annotated[
        float | None,
        Column(
            Number("", 0.2, 2.5),
            "土の比重",
            "Soil specific gravity",
            "屋上緑化のみ。湿潤時の比重",
            "Roof gardens only; wet",
        ),
    ] = None
    weight_kn: Annotated[
        float | None,
        Column(
            Number("kN", 0, 2000, amount=True),
            "重量",
            "Weight",
            "棟・水槽など。面積は空欄にします",
            "For a ridge, a tank and the like, with no area",
        ),
    ] = None
    snow: Annotated[
        bool,
        Column(
            FLAG,
            "積雪",
            "Snow",
            "多雪区域で、同じ屋根面を 2 行に分けたとき一方を「無」に",
            "In a heavy-snow area, turn it off on a second row of the same roof",
        ),
    ] = True
    centre_mm: Annotated[
        tuple[float, float] | None,
        Column(
            POINT,
            "重心",
            "Centre",
            "平面上の位置。すべての荷重にあれば階の重心を求めます",
            "Its place in plan. If every load has one, they give the centre of weight",
        ),
    ] = None
    zone: Annotated[tuple[tuple[str, float], ...] | None, ZONE] = None

    def flaws(self) -> Iterator[Flaw]:
        ways = [key for key in ("spec", "unit_weight_n_m2", "weight_kn") if getattr(self, key) is not None]
        if len(ways) != 1:
            yield flaw(ways[-1] if ways else "spec", "house.one_weight")
        elif self.weight_kn is None and self.area_m2 is None:
            yield flaw("area_m2", "input.required", name=self.columns()["area_m2"].label)
        elif self.weight_kn is not None:
            unused = (key for key in ("area_m2", "slope") if getattr(self, key) is not None)
            yield from (flaw(key, "house.unused_with_weight") for key in unused)
        if self.slope and self.part not in ("roof", "roof_framing", "ceiling"):
            yield flaw("slope", "house.slope_unused")
        for key in ("thickness_mm", "soil_specific_gravity"):
            if self.spec is None and getattr(self, key) is not None:
                yield flaw(key, "house.needs_spec")

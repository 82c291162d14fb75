"""The rows that load the beams: ground pressure, point loads, crossings, walls and the forces at the sill."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.kinds import NAME, TEXT, Choice, Number
from genkai.common.files.lists import COORDINATE
from genkai.common.files.schema import Column, Flaw, Row, flaw
from genkai.companions.foundation.beam_rows import FORCE, ID, LINE, LINE_LOAD, POSITION, SPAN

TYPES = Choice(
    {
        "uniform": ("等分布",),
        "triangle": ("三角形", "三角形分布", "triangular"),
        "trapezoid": ("台形", "台形分布", "trapezoidal"),
        "point": ("集中", "集中荷重"),
    }
)
_SENSE = Column(
    Choice({"up": ("上向き", "上"), "down": ("下向き", "下")}),
    "向き",
    "Sense",
    "地反力は上向き、柱・束は下向き",
    "The ground pushes up; a post pushes down",
)
_SILL_FORCE = Number("kN", -5000, 5000, amount=True)


def _position(ja: str, en: str) -> Column:
    return Column(POSITION, ja, en, "区間の始点から", "From the span's start")


class Load(Row):
    line: Annotated[str | None, LINE] = None
    span: Annotated[str, SPAN]
    type: Annotated[str, Column(TYPES, "種類", "Type", "荷重の形", "Its shape")]


class Pressure(Load):
    load_kn_m: Annotated[
        float | None,
        Column(
            LINE_LOAD, "最大値", "Peak", "上向き。接地圧と負担幅で与えるなら空欄", "Upwards; or give pressure and width"
        ),
    ] = None
    pressure_kn_m2: Annotated[
        float | None, Column(Number("kN/m²", 0, 500), "接地圧", "Pressure", "長期", "Long-term ground pressure")
    ] = None
    tributary_mm: Annotated[
        float | None,
        Column(Number("mm", 50, 10_000), "負担幅", "Tributary width", "最も広い位置で", "At its widest"),
    ] = None
    from_mm: Annotated[
        float, Column(POSITION, "載荷始点", "From", "区間の始点から。空欄は 0", "From the span's start; by default 0")
    ] = 0.0
    to_mm: Annotated[
        float | None,
        Column(
            POSITION, "載荷終点", "To", "区間の始点から。空欄は区間の終点", "From the span's start; by default its end"
        ),
    ] = None

    @property
    def peak_kn_m(self) -> float:
        return self.load_kn_m or (self.pressure_kn_m2 or 0) * (self.tributary_mm or 0) / 1000

    def flaws(self) -> Iterator[Flaw]:
        given = tuple(value is not None for value in (self.load_kn_m, self.pressure_kn_m2, self.tributary_mm))
        if given not in ((True, False, False), (False, True, True)):
            yield flaw("load_kn_m", "foundation.one_intensity")


class Triangle(Pressure):
    apex_mm: Annotated[
        float | None,
        Column(
            POSITION,
            "頂点の位置",
            "Apex",
            "区間の始点から。空欄は載荷範囲の中央",
            "From the span's start; by default midway",
        ),
    ] = None


class Trapezoid(Pressure):
    ramp_mm: Annotated[
        float,
        Column(
            POSITION,
            "傾斜部の長さ",
            "Ramp",
            "片側の長さ。亀甲分割では短辺の 1/2",
            "Of each sloping end; half a slab's short side",
        ),
    ]


class PointLoad(Load):
    force_kn: Annotated[float, Column(FORCE, "集中荷重", "Force", "長期", "Long-term")]
    sense: Annotated[str, _SENSE]
    position_mm: Annotated[float, _position("作用位置", "Position")]


LOAD_TYPES: dict[str, type[Row]] = {
    "uniform": Pressure,
    "triangle": Triangle,
    "trapezoid": Trapezoid,
    "point": PointLoad,
}


class Crossing(Row):
    id: Annotated[str | None, ID] = None
    line_a: Annotated[str, Column(NAME, "通り A", "Line A")]
    span_a: Annotated[str, Column(NAME, "区間 A", "Span A", SPAN.help_ja, SPAN.help_en)]
    position_a_mm: Annotated[float, _position("交点の位置 A", "Position A")]
    line_b: Annotated[str, Column(NAME, "通り B", "Line B")]
    span_b: Annotated[str, Column(NAME, "区間 B", "Span B", SPAN.help_ja, SPAN.help_en)]
    position_b_mm: Annotated[float, _position("交点の位置 B", "Position B")]
    force_kn: Annotated[
        float, Column(FORCE, "集中荷重", "Force", "交点に加わる長期荷重 P。空欄は 0", "P at the crossing, long-term")
    ] = 0.0
    sense: Annotated[str | None, _SENSE] = None

    def flaws(self) -> Iterator[Flaw]:
        if self.force_kn and self.sense is None:
            yield flaw("sense", "input.required", name=_SENSE.label)


class Wall(Row):
    id: Annotated[str | None, ID] = None
    line: Annotated[str | None, LINE] = None
    start: Annotated[str, Column(NAME, "始点の節点", "Start node", "壁端の力を受ける柱", "The column under one end")]
    end: Annotated[str, Column(NAME, "終点の節点", "End node", "もう一方の柱", "The column under the other")]
    shear_kn: Annotated[
        float,
        Column(
            Number("kN", 0, 500, amount=True), "せん断耐力 Q", "Shear Q", "短期許容せん断耐力", "Short-term allowable"
        ),
    ]
    height_mm: Annotated[
        float, Column(Number("mm", 500, 10_000), "高さ H", "Height H", "横架材天端間", "Between the tops of the beams")
    ]
    inflection: Annotated[
        float | None,
        Column(
            Number("", 0.1, 1),
            "反曲点高比 y",
            "Inflection y",
            "空欄は 0.5、出隅柱では 0.8（設計用データの値）",
            "By default the tables' 0.5, or 0.8 at an outer corner",
        ),
    ] = None


class SillForce(Row):
    """A row of ``genkai takedown --export``."""

    id: Annotated[str, Column(NAME, "ID", "ID", "部材のID", "The member's id")]
    kind: Annotated[
        str | None, Column(TEXT, "種類", "Kind", "genkai takedown が記入します", "As genkai takedown writes it")
    ] = None
    x_mm: Annotated[float, Column(COORDINATE, "X", "X", "柱の位置、または壁の始点", "A column, or a wall's start")]
    y_mm: Annotated[float, Column(COORDINATE, "Y", "Y")]
    end_x_mm: Annotated[float | None, Column(COORDINATE, "終点 X", "End X", "壁のみ", "Only for a line load")] = None
    end_y_mm: Annotated[float | None, Column(COORDINATE, "終点 Y", "End Y")] = None
    dead_kn: Annotated[float, Column(_SILL_FORCE, "固定荷重", "Dead", "下向きが正", "Downwards")]
    live_kn: Annotated[float, Column(_SILL_FORCE, "積載荷重", "Live", "架構用", "For frames")] = 0.0
    seismic_live_kn: Annotated[float, Column(_SILL_FORCE, "地震用積載荷重", "Seismic live")] = 0.0
    snow_kn: Annotated[float, Column(_SILL_FORCE, "積雪荷重", "Snow")] = 0.0
    shear_kn: Annotated[float | None, Wall.columns()["shear_kn"]] = None
    height_mm: Annotated[float | None, Wall.columns()["height_mm"]] = None
    doubt: Annotated[
        str | None,
        Column(
            Choice({"left_out": ("未算入",), "assumed": ("位置は仮定",)}),
            "要確認",
            "Doubt",
            "genkai takedown が位置を決められなかった行。位置と荷重を直したら空欄にします",
            "A row that genkai takedown could not place. Clear it once its place and load are mended",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if (self.end_x_mm is None) != (self.end_y_mm is None):
            yield flaw("end_x_mm" if self.end_x_mm is None else "end_y_mm", "input.missing")
        is_bracing = (self.shear_kn or self.kind == "bracing_wall") and self.doubt != "left_out"
        for key in ("end_x_mm", "shear_kn", "height_mm") if is_bracing else ():
            if getattr(self, key) is None:
                yield flaw(key, "input.missing")

"""The rows that describe the beams: lines, spans, nodes and openings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from genkai.common.files.kinds import FLAG, NAME, Choice, Number
from genkai.common.files.lists import POINT, Many
from genkai.common.files.schema import Column, Flaw, Record, Row, flaw
from genkai.common.files.sizes import Signed
from genkai.companions.foundation.bars import MAIN_BARS, STIRRUPS, Bars, Stirrups

LINE_LOAD = Number("kN/m", 0, 1000)
FORCE = Number("kN", 0, 2000, amount=True)
POSITION = Number("mm", 10, 30_000, zero=True)
_WIDTH = Signed("mm", 50, 2000, "b|w|t|幅")
_OFFSET = Number("mm", 20, 300)
_UPLIFT = Number("kN", -2000, 2000, amount=True)
FOOTING_WIDTH = Number("mm", 100, 10_000)

LINE = Column(NAME, "通り", "Line", "通りが 1 本なら空欄でも可", "May be left out if there is only one line")
SPAN = Column(
    NAME, "区間", "Span", "区間のID、両端の節点名（AB）、または番号", "Its id, its nodes as AB, or its number"
)
ID = Column(NAME, "ID", "ID", "任意。重複しない記号", "Optional; a name of its own", aliases=("符号", "記号"))
SUPPORTS = Choice({"pinned": ("ピン", "pin", "ピン支持"), "fixed": ("固定", "固定端"), "free": ("自由", "自由端")})


class Line(Row):
    id: Annotated[str, Column(NAME, "通り", "Line", "通りの名前（例: X6）", "Its name, such as X6")]
    nodes: Annotated[
        tuple[str, ...] | None,
        Column(
            Many(NAME),
            "節点名",
            "Node names",
            "始端から順に ; 区切りで。空欄は A, B, C…",
            "From the start; by default A, B, C…",
        ),
    ] = None
    start_mm: Annotated[
        tuple[float, float] | None,
        Column(POINT, "始端", "Start", "平面座標。柱脚の軸力を読むときに必要", "In plan; needed for the sill forces"),
    ] = None
    end_mm: Annotated[
        tuple[float, float] | None,
        Column(POINT, "終端", "End", "平面座標。柱脚の軸力を読むときに必要", "In plan; needed for the sill forces"),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if (self.start_mm is None) != (self.end_mm is None):
            yield flaw("end_mm" if self.start_mm else "start_mm", "input.missing")


class Span(Row):
    line: Annotated[str | None, LINE] = None
    id: Annotated[
        str | None, Column(NAME, "区間", "Span", "任意。空欄は両端の節点名（AB など）", "By default its nodes, as AB")
    ] = None
    length_mm: Annotated[
        float, Column(Signed("mm", 100, 30_000, "l"), "スパン", "Length", "節点（柱）の芯々", "Between nodes (columns)")
    ]
    width_mm: Annotated[
        float,
        Column(
            _WIDTH,
            "梁幅",
            "Width",
            "立上りの幅 b。空欄は標準断面",
            "Of the web, b; by default the section's",
            aliases=("幅",),
        ),
    ] = 0.0
    depth_mm: Annotated[
        float,
        Column(
            Signed("mm", 100, 3000, "d|h|せい"),
            "梁せい",
            "Depth",
            "全せい D。空欄は標準断面",
            "Overall, D; by default the section's",
            aliases=("せい",),
        ),
    ] = 0.0
    load_kn_m: Annotated[
        float | None,
        Column(
            LINE_LOAD,
            "地反力 w",
            "Load w",
            "長期の上向き等分布荷重（基礎梁の自重分を含む）。柱の軸力から求める通りでは空欄",
            "Long-term ground pressure, upwards, with the beam's own weight. Leave it out to use the column forces",
            aliases=("w", "地反力"),
        ),
    ] = None
    midspan_load_kn_m: Annotated[
        float | None,
        Column(
            LINE_LOAD,
            "中央曲げ用 wA",
            "Mid-span load wA",
            "任意。中央部曲げ M0 = wA·L²/8 を与える等価等分布荷重",
            "The equivalent load that gives M0 = wA·L²/8",
            aliases=("wA",),
        ),
    ] = None
    fixed_end_load_kn_m: Annotated[
        float | None,
        Column(
            LINE_LOAD,
            "端部曲げ用 wB",
            "Fixed-end load wB",
            "任意。固定端モーメント C = wB·L²/12 を与える等価等分布荷重",
            "The equivalent load that gives C = wB·L²/12",
            aliases=("wB",),
        ),
    ] = None
    snow_kn_m: Annotated[
        float | None,
        Column(
            LINE_LOAD,
            "積雪による地反力",
            "Snow load",
            "任意。地反力を直接入力する通りで、積雪荷重の全量による分",
            "Ground pressure from the full snow, on a line whose pressure is given",
        ),
    ] = None
    footing_kn_m: Annotated[
        float,
        Column(
            Number("kN/m", 0, 100),
            "底盤の自重",
            "Footing weight",
            "任意。梁の外側の底盤・フーチングの重量。引抜きの相殺と、地盤ばね上の計算に使います",
            "Of the slab or footing outside the web; it offsets uplift, and counts on springs",
        ),
    ] = 0.0
    footing_width_mm: Annotated[
        float | None,
        Column(
            FOOTING_WIDTH, "接地幅", "Footing width", "任意。空欄は全体の接地幅", "On the ground; by default the file's"
        ),
    ] = None
    top_bars: Annotated[
        tuple[Bars, ...] | None,
        Column(MAIN_BARS, "上端筋", "Top bars", "例: 1-D13、1-D13+1-D16", "As 1-D13 or 1-D13+1-D16"),
    ] = None
    bottom_bars: Annotated[
        tuple[Bars, ...] | None,
        Column(MAIN_BARS, "下端筋", "Bottom bars", "配筋が空欄なら応力のみ", "Without bars, only forces are given"),
    ] = None
    stirrups: Annotated[
        Stirrups | None,
        Column(STIRRUPS, "あばら筋", "Stirrups", "例: D10@200、2-D10@150", "As D10@200 or 2-D10@150"),
    ] = None
    hooked: Annotated[
        bool,
        Column(
            FLAG,
            "フック",
            "Hooked",
            "あばら筋のフック（同等の定着）。空欄は無で、耐力に算入しません",
            "Stirrups count only with hooks or an equal anchorage; by default no",
        ),
    ] = False
    top_offset_mm: Annotated[
        float | None,
        Column(
            _OFFSET, "上端筋の位置", "Top offset", "上端から鉄筋の重心まで", "From the top face to the bars' centre"
        ),
    ] = None
    bottom_offset_mm: Annotated[
        float | None,
        Column(
            _OFFSET,
            "下端筋の位置",
            "Bottom offset",
            "下端から鉄筋の重心まで",
            "From the bottom face to the bars' centre",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if self.load_kn_m is None and (self.midspan_load_kn_m, self.fixed_end_load_kn_m) != (None, None):
            yield flaw("load_kn_m", "foundation.equivalents_need_w")


def _for_all(key: str, ja: str, en: str, help_ja: str, help_en: str) -> Column:
    return replace(Span.columns()[key], ja=ja, en=en, help_ja=help_ja, help_en=help_en, aliases=())


class UsualSection(Record):
    """What a span takes where its own cell is empty."""

    width_mm: Annotated[
        float | None,
        _for_all("width_mm", "標準の梁幅", "Usual width", "区間の空欄に使います", "For spans that give none"),
    ] = None
    depth_mm: Annotated[float | None, _for_all("depth_mm", "標準の梁せい", "Usual depth", "全せい D", "Overall, D")] = (
        None
    )
    footing_kn_m: Annotated[
        float | None,
        _for_all("footing_kn_m", "標準の底盤の自重", "Usual footing weight", "梁の外側の分", "Outside the web"),
    ] = None
    top_bars: Annotated[
        tuple[Bars, ...] | None, _for_all("top_bars", "標準の上端筋", "Usual top bars", "例: 1-D13", "As 1-D13")
    ] = None
    bottom_bars: Annotated[
        tuple[Bars, ...] | None, _for_all("bottom_bars", "標準の下端筋", "Usual bottom bars", "例: 1-D13", "As 1-D13")
    ] = None
    stirrups: Annotated[
        Stirrups | None, _for_all("stirrups", "標準のあばら筋", "Usual stirrups", "例: D10@200", "As D10@200")
    ] = None
    hooked: Annotated[
        bool | None, _for_all("hooked", "標準のフック", "Usually hooked", "空欄は無", "By default no")
    ] = None


class Node(Row):
    line: Annotated[str | None, LINE] = None
    node: Annotated[str, Column(NAME, "節点", "Node", "始端から A, B, C…", "A, B, C… from the start")]
    support: Annotated[
        str,
        Column(
            SUPPORTS,
            "支持条件",
            "Support",
            "空欄はピン。固定は両端のみ。柱のない節点・片持ちの先端は自由",
            "Pinned by default; fixed only at an end; free where no column stands",
        ),
    ] = "pinned"
    corner: Annotated[
        bool | None,
        Column(
            FLAG, "出隅", "Corner", "空欄は、通りの両端を出隅とみなします", "By default a line's two ends are corners"
        ),
    ] = None
    axial_kn: Annotated[
        float | None,
        Column(
            FORCE,
            "柱の軸力",
            "Axial force",
            "鉛直荷重時。引抜きと相殺します。シート「柱脚の軸力」を使うなら空欄",
            "Under vertical load; it offsets uplift. Leave it out to use the sill forces",
        ),
    ] = None
    uplift_forward_kn: Annotated[
        float,
        Column(
            _UPLIFT,
            "引抜き（正加力）",
            "Uplift forward",
            "任意。耐力壁の分に加える相殺前の値。圧縮は負。正加力は始端から終端の向き",
            "Added to the walls', before offsets; compression is negative. Forward is from start to end",
        ),
    ] = 0.0
    uplift_backward_kn: Annotated[
        float,
        Column(_UPLIFT, "引抜き（負加力）", "Uplift backward", "任意。逆向きの加力時", "The same in the other sense"),
    ] = 0.0

    def flaws(self) -> Iterator[Flaw]:
        if self.support == "free" and self.axial_kn:
            yield flaw("axial_kn", "foundation.axial_at_free_node")


class Opening(Row):
    id: Annotated[str | None, ID] = None
    line: Annotated[str | None, LINE] = None
    span: Annotated[str, SPAN]
    centre_mm: Annotated[
        float,
        Column(POSITION, "中心位置", "Centre", "区間の始点から開口の中心まで", "From the span's start to its centre"),
    ]
    width_mm: Annotated[
        float, Column(Signed("mm", 50, 5000, "w|幅"), "開口幅", "Width", "梁に沿った長さ", "Along the beam")
    ]
    height_mm: Annotated[
        float,
        Column(
            Signed("mm", 20, 3000, "h|高さ"),
            "開口高さ",
            "Height",
            "梁天端から開口の下端まで",
            "From the beam's top face down",
        ),
    ]
    extra_depth_mm: Annotated[
        float,
        Column(
            Number("mm", 10, 2000, zero=True),
            "下方への増しせい",
            "Extra depth",
            "任意。開口の下で梁を掘り下げる寸法",
            "By which the beam is deepened below the opening",
        ),
    ] = 0.0
    beam_width_mm: Annotated[
        float | None,
        Column(_WIDTH, "開口下の梁幅", "Beam width", "空欄は区間の梁幅", "Below it; by default the span's"),
    ] = None
    top_bars: Annotated[
        tuple[Bars, ...] | None,
        Column(
            MAIN_BARS,
            "上端筋",
            "Top bars",
            "開口直下の補強筋。区間の上端筋は切れるため、空欄は無筋",
            "Just below it. The span's are cut, so by default there are none",
        ),
    ] = None
    bottom_bars: Annotated[
        tuple[Bars, ...] | None,
        Column(
            MAIN_BARS,
            "下端筋",
            "Bottom bars",
            "空欄は区間の下端筋（増しせいがあるときは無筋）",
            "By default the span's, or none with an extra depth",
        ),
    ] = None
    stirrups: Annotated[Stirrups | None, Column(STIRRUPS, "あばら筋", "Stirrups", "空欄は無し", "By default none")] = (
        None
    )
    hooked: Annotated[bool, Column(FLAG, "フック", "Hooked", "あばら筋のフック。空欄は無", "By default no")] = False
    top_offset_mm: Annotated[
        float | None,
        Column(
            _OFFSET,
            "上端筋の位置",
            "Top offset",
            "開口の下端から鉄筋の重心まで。空欄は区間と同じ",
            "From the opening's floor to the bars' centre; by default the span's",
        ),
    ] = None
    bottom_offset_mm: Annotated[
        float | None, Column(_OFFSET, "下端筋の位置", "Bottom offset", "空欄は区間と同じ", "By default the span's")
    ] = None

"""The survey file: roofs, their structural grids, their planted or finished areas, and the items on them."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from genkai.common.files.kinds import DIRECTION, NAME, TEXT, Count, Name, Number
from genkai.common.files.lists import POINT, Outline
from genkai.common.files.schema import Column, Document, Flaw, Row, Sheet, flaw
from genkai.common.text import Label, Lang
from genkai.design.specs.garden import LOAD, SOIL_DEPTH, SOIL_GRAVITY
from genkai.design.tables import load_tables

SURFACE_TABLES = ("garden_loads", "garden_finishes")


class _SurfaceName(Name):
    """Any name, since the user's tables may add some; the workbook offers ours."""

    def options(self, lang: Lang) -> list[str]:
        return [row.label.ja if lang == "ja" else row.id for name in SURFACE_TABLES for row in load_tables()[name]]


_ID = Column(NAME, "ID", "ID", "重複しない記号（例: R1）", "A name of its own, such as R1", aliases=("符号", "記号"))
_ROOF = Column(NAME, "屋上", "Roof", "屋上のID", "The id of its roof", aliases=("屋上ID", "物件"))
_START = Column(POINT, "始点", "Start", "長方形の 1 つの隅", "One corner of a rectangle")
_END = Column(POINT, "終点", "End", "始点と対角の隅", "The opposite corner")
_OUTLINE = Column(
    Outline(),
    "輪郭",
    "Outline",
    "長方形でないとき、始点・終点の代わりに頂点を順に入力: (0, 0); (3660, 0); …",
    "For another shape, instead of start and end: its corners in order, as (0, 0); (3660, 0); …",
)
_SIZE = Number("mm", 20, 10_000)


class _Shaped(Row):
    """A rectangle or an outline. Subclasses declare the fields, so that their own columns come first."""

    def flaws(self) -> Iterator[Flaw]:
        given = [key for key in ("start_mm", "end_mm", "outline_mm") if getattr(self, key) is not None]
        if given not in (["start_mm", "end_mm"], ["outline_mm"]):
            yield flaw(given[-1] if given else "start_mm", "garden.one_shape")


class Roof(_Shaped):
    id: Annotated[str, _ID]
    start_mm: Annotated[tuple[float, float] | None, _START] = None
    end_mm: Annotated[tuple[float, float] | None, _END] = None
    outline_mm: Annotated[tuple[tuple[float, float], ...] | None, _OUTLINE] = None


class Grid(Row):
    """A rectangle with a girder on each side and a column at each corner."""

    roof: Annotated[str, _ROOF]
    start_mm: Annotated[tuple[float, float], _START]
    end_mm: Annotated[tuple[float, float], _END]
    direction: Annotated[
        str,
        Column(
            DIRECTION,
            "床版の方向",
            "Panel direction",
            "一方向床版のスパン方向（X または Y）。小梁はこれに直交します",
            "The direction in which one-way panels span, X or Y. Joists run across it",
            aliases=("方向",),
        ),
    ]


class Area(_Shaped):
    """A planting or a finish, which gives the fixed load (不動積載荷重)."""

    roof: Annotated[str, _ROOF]
    spec: Annotated[
        str,
        Column(
            _SurfaceName(),
            "仕様",
            "Spec",
            "芝生、草花・低木、菜園・中木、仕上床、人工芝",
            "lawn, shrubs, vegetables, deck or light_finish",
        ),
    ]
    start_mm: Annotated[tuple[float, float] | None, _START] = None
    end_mm: Annotated[tuple[float, float] | None, _END] = None
    outline_mm: Annotated[tuple[tuple[float, float], ...] | None, _OUTLINE] = None
    thickness_mm: Annotated[
        float | None,
        Column(
            SOIL_DEPTH,
            "土壌厚",
            "Soil depth",
            "空欄なら設計用データの値",
            "If empty, that of the design table",
            aliases=("厚さ", "土の厚さ", "thickness"),
        ),
    ] = None
    soil_specific_gravity: Annotated[
        float | None,
        Column(
            SOIL_GRAVITY,
            "土の比重",
            "Soil specific gravity",
            "湿潤時。空欄なら設計用データの値",
            "Wet. If empty, that of the design table",
            aliases=("比重",),
        ),
    ] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(
            LOAD,
            "単位重量",
            "Unit weight",
            "実測値・カタログ値。仕様の不動積載荷重の代わりに使います",
            "Measured or from a catalogue; it replaces the spec's fixed load",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.unit_weight_n_m2 is not None and (self.thickness_mm or self.soil_specific_gravity):
            yield flaw("unit_weight_n_m2", "garden.weight_or_soil")


class Item(Row):
    """Something that can be moved, which gives the movable load (移動積載荷重)."""

    roof: Annotated[str, _ROOF]
    name: Annotated[
        str | None,
        Column(
            NAME,
            "名称",
            "Name",
            "植木鉢、プランターなど。同じ名称ごとに集計します",
            "Pot, planter and so on; items of one name are summed up together",
            aliases=("品名", "積載物"),
        ),
    ] = None
    position_mm: Annotated[tuple[float, float], Column(POINT, "位置", "Position", "中心の位置", "Of its centre")]
    weight_n: Annotated[
        float,
        Column(
            Number("N", 1, 50_000, amount=True),
            "重量",
            "Weight",
            "1 個当たり。「12 kg」のようにも入力できます",
            'Of one piece. "12 kg" is understood too',
        ),
    ]
    count: Annotated[
        int,
        Column(Count(1, 1000, amount=True), "個数", "Count", "空欄なら 1", "1 if empty", aliases=("数量",)),
    ] = 1
    width_mm: Annotated[
        float | None,
        Column(_SIZE, "幅", "Width", "X 方向の寸法。空欄なら集中荷重", "Its size along X. If empty, a point load"),
    ] = None
    depth_mm: Annotated[
        float | None, Column(_SIZE, "奥行", "Depth", "Y 方向の寸法", "Its size along Y", aliases=("奥行き",))
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if (self.width_mm is None) != (self.depth_mm is None):
            yield flaw("width_mm" if self.width_mm is None else "depth_mm", "garden.both_sizes")


class SurveyTables(Document):
    TITLE: ClassVar[Label] = Label("屋上緑化の積載荷重調査", "Roof-garden load survey")

    name: Annotated[str | None, Column(TEXT, "調査名", "Name", aliases=("名称",))] = None
    roofs: Annotated[
        tuple[Roof, ...],
        Sheet(Roof, "屋上", "Roofs", "座標は屋上ごとに定めます", "Each roof has its own coordinates"),
    ] = ()
    grids: Annotated[
        tuple[Grid, ...],
        Sheet(
            Grid,
            "グリッド",
            "Grids",
            "4 辺に大梁、4 隅に柱がある長方形",
            "Rectangles with a girder on each side and a column at each corner",
            unique=None,
        ),
    ] = ()
    areas: Annotated[
        tuple[Area, ...],
        Sheet(
            Area,
            "緑化・仕上げ",
            "Areas",
            "入力しない部分は仕上げなしとします",
            "What is not listed is bare roof",
            unique=None,
        ),
    ] = ()
    items: Annotated[
        tuple[Item, ...],
        Sheet(Item, "積載物", "Items", "移動できる物", "Things that can be moved", unique=None),
    ] = ()

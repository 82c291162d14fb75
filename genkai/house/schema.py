"""The tables of the house file."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from statistics import fmean
from typing import Annotated, Any, ClassVar

from genkai.common.errors import CellError
from genkai.common.files.kinds import AXIS, DIRECTION, NAME, TEXT, Context, Count, Number
from genkai.common.files.lists import POINT, Many
from genkai.common.files.schema import REASON, Column, Document, Flaw, Row, Section, Sheet, flaw
from genkai.common.text import Label
from genkai.house.bays import BAYS, COLUMNS, FILLS, BayRow, ColumnRow, Fill
from genkai.house.candidates import CANDIDATES, Candidate
from genkai.house.columns import BASES, HEIGHT, ID, LEVEL, STOREY_WEIGHT
from genkai.house.conditions import Analysis, Criteria, Site
from genkai.house.curves import Curve
from genkai.house.elements import ELEMENT_TYPES, Element
from genkai.house.framing import MEMBERS, REGIONS, Member, Region
from genkai.house.grid import BUILDING, CORNERS, HAS_GRID, Building
from genkai.house.joints import JOINT_VALUES, JointRow
from genkai.house.loads import Load
from genkai.house.measures import MEASURES, MeasureRow
from genkai.house.overview import FLOOR_AREA, OVERVIEW, PHOTOS, SIGNER, Overview, Photo, Signer
from genkai.house.spreads import SPREADS, Spreads
from genkai.house.surfaces import FLOORS, ROOFS, FloorRow, RoofRow
from genkai.house.underlays import UNDERLAYS, Underlay

_MODULE = Number("mm", 600, 1200)


class Storey(Row):
    level: Annotated[int, Column(LEVEL, "階", "Level", "1階から順に", "From the ground up", aliases=("storey",))]
    height_mm: Annotated[
        float | None,
        Column(
            HEIGHT,
            "階高",
            "Height",
            "土台芯（石場建ては礎石天端）から梁桁芯まで。上階は梁桁の芯々",
            "From the sill's centre, or the top of the stone, to the beam's centre; above that, between beam centres",
        ),
    ] = None
    height_parts_mm: Annotated[
        tuple[float, ...] | None,
        Column(
            Many(HEIGHT),
            "部分ごとの階高",
            "Height of each part",
            "高さがそろわないとき、階高の代わりに ; 区切りで（例: 1493; 1448）。平均を使います",
            "In place of the height where levels differ; their mean is used",
        ),
    ] = None
    main_part: Annotated[
        int | None,
        Column(
            Count(1, 20),
            "主な部分の番号",
            "Main part",
            "平均ではなく、何番目の部分の高さを使うか",
            "Which part's height to use instead of the mean, counted from 1",
        ),
    ] = None
    weight_kn: Annotated[
        float | None,
        Column(
            STOREY_WEIGHT,
            "重量",
            "Weight",
            "その階の上端に集めた地震用重量（上階分を含まない）。シート「荷重」で拾うなら空欄",
            "Lumped at its top, without the storeys above. Leave it out to use the loads",
        ),
    ] = None
    centre_mm: Annotated[
        tuple[float, float] | None,
        Column(
            POINT,
            "重心",
            "Centre",
            "この階が支える全重量の重心。空欄なら荷重の位置から求めます",
            "Of all the weight that this storey carries; otherwise from the loads' positions",
        ),
    ] = None
    floor_area_m2: Annotated[float | None, FLOOR_AREA] = None

    @property
    def counted_height_mm(self) -> float:
        """As given; where levels differ, the main part's or else the mean of the parts."""
        parts = self.height_parts_mm or ()
        return self.height_mm or (parts[self.main_part - 1] if self.main_part else fmean(parts))

    def flaws(self) -> Iterator[Flaw]:
        if (self.height_mm is None) == (not self.height_parts_mm):
            yield flaw("height_mm", "house.one_height")
        elif (self.main_part or 0) > len(self.height_parts_mm or ()):
            yield flaw("main_part", "house.main_part", count=len(self.height_parts_mm or ()))


class Zone(Row):
    id: Annotated[str, ID]
    heights_mm: Annotated[
        tuple[float, ...] | None,
        Column(
            Many(HEIGHT),
            "階高",
            "Heights",
            "1階から順に ; 区切りで。空欄なら建物全体の階高",
            "From the ground up; by default the house's",
        ),
    ] = None
    weights_kn: Annotated[
        tuple[float, ...] | None,
        Column(
            Many(STOREY_WEIGHT),
            "重量",
            "Weights",
            "1階から順に ; 区切りで。荷重にゾーンを付けるなら空欄",
            "From the ground up. Leave it out if the loads name their zones",
        ),
    ] = None
    corners: Annotated[tuple[str, ...] | None, CORNERS] = None


class Answer(Row):
    code: Annotated[
        str,
        Column(
            NAME, "警告コード", "Code", "診断結果に表示されるコード", "As the diagnosis prints it", aliases=("コード",)
        ),
    ]
    element: Annotated[
        tuple[str, ...] | None,
        Column(
            Many(NAME),
            "対象ID",
            "Element",
            "要素についての警告では、そのID（複数は ; 区切り）",
            "For a warning about an element, its id or several",
        ),
    ] = None
    storey: Annotated[
        int | None,
        Column(LEVEL, "階", "Storey", "任意。回答をこの階の警告に限ります", "Answers only the warnings of this storey"),
    ] = None
    direction: Annotated[
        str | None,
        Column(
            DIRECTION,
            "方向",
            "Direction",
            "任意。回答をこの方向の警告に限ります",
            "Answers only the warnings of this direction",
        ),
    ] = None
    zone: Annotated[
        str | None,
        Column(
            NAME, "ゾーン", "Zone", "任意。回答をこのゾーンの警告に限ります", "Answers only the warnings of this zone"
        ),
    ] = None
    reason: Annotated[str, REASON]


CURVES = Sheet(
    Curve,
    "復元力特性",
    "Curves",
    "試験値など、設計者が指定するもの。1 点を 1 行に、同じ名称で続けます",
    "Curves of your own; in a table, one row for each point",
    unique="name",
    spread=("drifts", "shears_kn"),
    aliases=("曲線",),
    former=("任意曲線",),
    is_catalogue=True,
)


class HouseTables(Document):
    TITLE: ClassVar[Label] = Label("限界耐力計算 建物入力シート", "House input for the limit-capacity calculation")

    name: Annotated[
        str,
        Column(
            TEXT,
            "建物名",
            "Name",
            "計算書の各ページに載ります",
            "Printed on each page of the report",
            aliases=("名称", "物件名"),
        ),
    ] = ""
    base: Annotated[
        str | None,
        Column(
            BASES,
            "柱脚の形式",
            "Base",
            "土台、または石場建て",
            "Columns on a sill (土台), or on stones (石場建て)",
            aliases=("柱脚",),
        ),
    ] = None
    module_mm: Annotated[
        float, Column(_MODULE, "モジュール 1P", "Module 1P", "空欄は 910。京間などでは変更します", "The length of 1P")
    ] = 910.0
    ridge_direction: Annotated[
        str | None,
        Column(
            AXIS,
            "桁行方向",
            "Ridge direction",
            "X または Y。入力すると、方向を「桁行」「梁間」とも書けます",
            "With it, a direction may be written 桁行 (along the ridge) or 梁間 (across it)",
            aliases=("桁行の方向", "桁行"),
        ),
    ] = None
    memo: Annotated[
        str | None,
        Column(TEXT, "備考", "Memo", "自由記入。計算には使いません", "Free text; not used in the calculation"),
    ] = None
    site: Annotated[Site, Section(Site, "敷地", "Site")] = Site.model_construct()
    building: Annotated[Building, BUILDING] = Building.model_construct()
    criteria: Annotated[Criteria, Section(Criteria, "判定基準", "Criteria")] = Criteria.model_construct()
    analysis: Annotated[Analysis, Section(Analysis, "計算条件", "Analysis")] = Analysis.model_construct()
    sensitivity: Annotated[Spreads, SPREADS] = Spreads.model_construct()
    overview: Annotated[Overview, OVERVIEW] = Overview.model_construct()
    signer: Annotated[Signer, SIGNER] = Signer.model_construct()
    storeys: Annotated[
        tuple[Storey, ...], Sheet(Storey, "階", "Storeys", "3階まで", "One to three", unique="level", aliases=("階高",))
    ] = ()
    bays: Annotated[tuple[BayRow, ...], BAYS] = ()
    fills: Annotated[tuple[Fill, ...], FILLS] = ()
    columns: Annotated[tuple[ColumnRow, ...], COLUMNS] = ()
    floors: Annotated[tuple[FloorRow, ...], FLOORS] = ()
    roofs: Annotated[tuple[RoofRow, ...], ROOFS] = ()
    measures: Annotated[tuple[MeasureRow, ...], MEASURES] = ()
    joints: Annotated[tuple[JointRow, ...], JOINT_VALUES] = ()
    loads: Annotated[
        tuple[Load, ...],
        Sheet(Load, "荷重", "Loads", "地震用重量の拾い出し", "The seismic weight, item by item", aliases=("重量",)),
    ] = ()
    elements: Annotated[
        tuple[Element, ...],
        Sheet(
            Element,
            "耐震要素",
            "Elements",
            "種類を選ぶと、使わない欄が灰色になります",
            "Each type uses only its own columns",
            variants=ELEMENT_TYPES,
            aliases=("要素",),
        ),
    ] = ()
    curves: Annotated[tuple[Curve, ...], CURVES] = ()
    zones: Annotated[
        tuple[Zone, ...],
        Sheet(
            Zone,
            "ゾーン",
            "Zones",
            "任意。床が柔らかい場合や階高が異なる場合に、別々に検討する部分",
            "Parts that are each checked as a house, for soft floors and uneven heights",
        ),
    ] = ()
    answers: Annotated[
        tuple[Answer, ...],
        Sheet(
            Answer,
            "警告への回答",
            "Answers",
            "任意。回答した警告は「要検討」の理由から外れます",
            "An answered warning no longer holds the verdict",
            unique=None,
            aliases=("回答",),
        ),
    ] = ()
    candidates: Annotated[tuple[Candidate, ...], CANDIDATES] = ()
    members: Annotated[tuple[Member, ...], MEMBERS] = ()
    regions: Annotated[tuple[Region, ...], REGIONS] = ()
    underlays: Annotated[tuple[Underlay, ...], UNDERLAYS] = ()
    photos: Annotated[tuple[Photo, ...], PHOTOS] = ()

    @classmethod
    def reading_context(cls, settings: Mapping[str, Any]) -> Context:
        context = {"module_mm": cls.model_fields["module_mm"].default, "ridge": None}
        with suppress(CellError, KeyError):
            context["module_mm"] = _MODULE.read(settings["module_mm"])
        with suppress(CellError, KeyError):
            context["ridge"] = AXIS.read(settings["ridge_direction"])
        return context

    @property
    def has_building(self) -> bool:
        return bool(self.building.x_mm)

    def sheets_in_form(self) -> dict[str, bool]:
        """A blank shows what a building needs first. A house of rows has no sheets for a building."""
        sheets, used = self.sheets(), {name for name in self.sheets() if getattr(self, name)}
        if not self.has_building and used - {"storeys", "photos"}:
            return {name: True for name, sheet in sheets.items() if name in used or sheet.needs != HAS_GRID}
        shown = (
            used
            | {"storeys", "bays", "fills", "columns", "floors", "roofs"}
            | ({"answers", "measures", "photos"} if used else set())
        )
        return {name: name in shown for name in sheets}

    @property
    def ordered_storeys(self) -> list[Storey]:
        """From the ground up."""
        return sorted(self.storeys, key=lambda storey: storey.level)

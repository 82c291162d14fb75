"""The foundation file."""

from typing import Annotated, ClassVar

from genkai.common.files.kinds import FLAG, NAME, TEXT, Choice, Count, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import REASON, Column, Document, Record, Row, Section, Sheet
from genkai.common.files.sizes import Signed
from genkai.common.text import Label
from genkai.companions.foundation.beam_rows import FOOTING_WIDTH, Line, Node, Opening, Span, UsualSection
from genkai.companions.foundation.load_rows import LOAD_TYPES, Crossing, Load, SillForce, Wall

METHODS = Choice({"exact": ("厳密解", "精算"), "distribution": ("固定モーメント法", "固定法", "moment distribution")})


class Materials(Record):
    concrete_n_mm2: Annotated[
        float | None,
        Column(
            Signed("N/mm²", 12, 36, "fc"),
            "コンクリートの設計基準強度 Fc",
            "Concrete strength Fc",
            "普通コンクリート。配筋を入力するときは必須",
            "Of normal-weight concrete; needed with bars",
        ),
    ] = None
    steel: Annotated[
        str | None,
        Column(
            NAME,
            "主筋の種類",
            "Steel of main bars",
            "SD295、SD345、SD390。配筋を入力するときは必須",
            "SD295, SD345 or SD390; needed with bars",
        ),
    ] = None
    stirrup_steel: Annotated[
        str, Column(NAME, "あばら筋の種類", "Steel of stirrups", "空欄は SD295", "By default SD295")
    ] = "SD295"


class Earthquake(Record):
    offset_axial: Annotated[
        bool,
        Column(FLAG, "引抜きを柱の軸力と相殺", "Offset uplift by axial force", "空欄は有", "By default yes"),
    ] = True
    offset_weight: Annotated[
        bool,
        Column(FLAG, "引抜きを基礎自重と相殺", "Offset uplift by own weight", "空欄は有", "By default yes"),
    ] = True
    shear_factor: Annotated[
        float | None,
        Column(
            Number("", 1, 3),
            "地震時せん断力の割増係数",
            "Factor on earthquake shear",
            "せん断の検定に使います。空欄は設計用データの値",
            "For the shear check; by default the tables' value",
        ),
    ] = None


class Answer(Row):
    code: Annotated[str, Column(NAME, "警告コード", "Code", "結果に表示されるコード", "As the result prints it")]
    element: Annotated[
        tuple[str, ...] | None,
        Column(
            Many(NAME),
            "対象",
            "Element",
            "警告が通りや節点の名前で始まるときは、その名前（複数は ; 区切り）",
            "The line or node with which the warning begins, or several",
        ),
    ] = None
    reason: Annotated[str, REASON]


class FoundationTables(Document):
    TITLE: ClassVar[Label] = Label("基礎梁 入力シート", "Foundation beams")

    name: Annotated[str, Column(TEXT, "建物名", "Name", "計算書の各ページに載ります", "Printed on each page")] = ""
    method: Annotated[
        str,
        Column(
            METHODS,
            "解法",
            "Method",
            "空欄は厳密解。固定モーメント法では分配表も出力します",
            "Exact by default; distribution also gives the moment-distribution table",
        ),
    ] = "exact"
    cycles: Annotated[
        int,
        Column(
            Count(1, 1000), "分配の回数", "Cycles", "固定モーメント法のみ。空欄は 3", "Of distribution; by default 3"
        ),
    ] = 3
    heavy_snow: Annotated[
        bool | None,
        Column(
            FLAG,
            "多雪区域",
            "Heavy-snow area",
            "積雪荷重があるとき。空欄は多雪区域とみなします",
            "Where there is snow; by default it is taken to be one",
        ),
    ] = None
    members_elsewhere: Annotated[
        bool,
        Column(
            FLAG,
            "基礎梁以外で支える部材",
            "Members stand elsewhere",
            "「柱脚の軸力」のうち基礎梁に載らないものを、束石など別の基礎で支えるなら有",
            "Yes if the sill forces that lie on no beam have other foundations, such as stones",
        ),
    ] = False
    subgrade_modulus_kn_m3: Annotated[
        float | None,
        Column(
            Number("kN/m³", 1000, 5_000_000),
            "地盤反力係数",
            "Subgrade modulus",
            "空欄は 10,000 と 100,000 の両方を仮定。入力すると、地盤ばね上で許容値を超える梁は不適合になります",
            "By default both 10,000 and 100,000. If it is given, a beam that fails on springs is a failure",
        ),
    ] = None
    footing_width_mm: Annotated[
        float | None,
        Column(
            FOOTING_WIDTH, "接地幅", "Footing width", "地盤ばねが働く幅。空欄は 450", "On the ground; by default 450"
        ),
    ] = None
    memo: Annotated[str | None, Column(TEXT, "備考", "Memo", "計算には使いません", "Not used in the calculation")] = (
        None
    )
    materials: Annotated[Materials, Section(Materials, "材料", "Materials")] = Materials.model_construct()
    section: Annotated[UsualSection, Section(UsualSection, "標準断面", "Usual section")] = (
        UsualSection.model_construct()
    )
    earthquake: Annotated[Earthquake, Section(Earthquake, "地震時", "Earthquake")] = Earthquake.model_construct()
    lines: Annotated[
        tuple[Line, ...],
        Sheet(Line, "通り", "Lines", "任意。節点名と平面上の位置", "Optional: node names and places in plan"),
    ] = ()
    spans: Annotated[
        tuple[Span, ...],
        Sheet(Span, "区間", "Spans", "通りごとに始端から順に", "Each line's in order from its start", unique=None),
    ] = ()
    nodes: Annotated[
        tuple[Node, ...],
        Sheet(Node, "節点", "Nodes", "任意。入力する値のある節点だけ", "Only those with something to say", unique=None),
    ] = ()
    loads: Annotated[
        tuple[Load, ...],
        Sheet(
            Load,
            "地反力・集中荷重",
            "Beam loads",
            "任意。区間の地反力 w に加算します",
            "Added to the span's own load",
            variants=LOAD_TYPES,
            unique=None,
        ),
    ] = ()
    openings: Annotated[
        tuple[Opening, ...], Sheet(Opening, "開口", "Openings", "人通口・換気口", "Crawl holes and vents")
    ] = ()
    walls: Annotated[
        tuple[Wall, ...],
        Sheet(Wall, "耐力壁", "Walls", "上階の壁も 1 枚ずつ入力します", "One row each, those of upper storeys too"),
    ] = ()
    crossings: Annotated[
        tuple[Crossing, ...],
        Sheet(
            Crossing, "交差", "Crossings", "柱のない位置で交わる基礎梁（格子梁）", "Beams that cross between supports"
        ),
    ] = ()
    sill_forces: Annotated[
        tuple[SillForce, ...],
        Sheet(
            SillForce, "柱脚の軸力", "Sill forces", "genkai takedown --export の出力", "From genkai takedown --export"
        ),
    ] = ()
    answers: Annotated[
        tuple[Answer, ...],
        Sheet(
            Answer,
            "警告への回答",
            "Answers",
            "任意。回答した警告は「要検討」の理由から外れます",
            "An answered warning no longer holds the verdict at review",
            unique=None,
            needs=("answers",),  # no such setting: a stored workbook may have a sheet of the user's own by this name
        ),
    ] = ()

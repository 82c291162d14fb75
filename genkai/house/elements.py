"""The resisting elements (耐震要素) as they are entered. Their curves come from ``genkai.diagnosis.elements``."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import model_validator

from genkai.common.files.kinds import DIRECTION, FLAG, NAME, Count, Number
from genkai.common.files.lists import COORDINATE
from genkai.common.files.schema import Column, Flaw, FlawedRecord, Row, flaw
from genkai.common.files.sizes import Signed, thickness
from genkai.house.columns import DECAY, ID, LEVEL, ZONE
from genkai.house.element_keys import AXIAL, FRAME_HEIGHT, LENGTH, MEMBER, TENONS, THICKNESS
from genkai.house.element_keys import COLUMN_WIDTH as COLUMN_WIDTH
from genkai.house.element_keys import JOINTS as JOINTS
from genkai.house.element_keys import TYPE as TYPE
from genkai.house.element_keys import TYPES as TYPES
from genkai.house.type_names import unit_frame


class Element(Row):
    """Other code asks for a trait or for a key, and never for the type."""

    IS_MUD: ClassVar[bool] = False
    """It is as strong as its mud is thick."""
    ROCKS: ClassVar[bool] = False
    """It is as strong as its axial force is large."""
    BENDS_COLUMNS: ClassVar[bool] = False
    """It does so even where it is given no credit."""
    COUNTS: ClassVar[str] = "walls"
    """What its ``count`` is of: walls, columns or joints."""
    IS_IN_WALLS: ClassVar[bool] = False
    """A mud wall's strength includes those that stand in it."""

    id: Annotated[str, ID]
    type: Annotated[str, TYPE]
    storey: Annotated[int, Column(LEVEL, "階", "Storey", "その要素がある階", "The storey that it stands in")]
    direction: Annotated[
        str, Column(DIRECTION, "方向", "Direction", "抵抗する力の方向", "The direction of the force that it resists")
    ]
    line: Annotated[
        str | None,
        Column(
            NAME, "通り", "Line", "通りの名前（例: Y1、い）", "The name of its grid line", aliases=("通り名", "通り芯")
        ),
    ] = None
    position_mm: Annotated[
        float | None,
        Column(
            COORDINATE,
            "通り位置",
            "Position",
            "X方向の要素は y 座標、Y方向の要素は x 座標。偏心率に必要",
            "The line's y for an X element, its x for a Y element. Eccentricity needs it",
            aliases=("位置",),
        ),
    ] = None
    count: Annotated[
        int,
        Column(
            Count(0, 10_000, amount=True),
            "数量",
            "Count",
            "壁は枚数、通し貫・差鴨居は仕口の数、長ほぞ・傾斜復元力は柱の本数。空欄は 1",
            "Walls; joints for rails and beams; columns for tenons and rocking",
            aliases=("数", "個数", "箇所数"),
        ),
    ] = 1
    factor: Annotated[
        float,
        Column(
            Number("", 0, 10),
            "低減係数",
            "Factor",
            "劣化などによる係数。空欄は 1。0 で計算から除きます",
            "For deterioration and the like; 0 leaves the element out",
            aliases=("劣化係数", "係数"),
        ),
    ] = 1.0
    decay: Annotated[str, DECAY] = "none"
    zone: Annotated[tuple[tuple[str, float], ...] | None, ZONE] = None

    def get(self, key: str) -> Any:
        """None for a key that its type does not take."""
        return self.__dict__.get(key)


class _Mud(Element):
    IS_MUD = True

    length_mm: Annotated[float, LENGTH]
    thickness_mm: Annotated[float, THICKNESS]
    second_coat: Annotated[
        bool,
        Column(
            FLAG,
            "中塗り",
            "Second coat",
            "片面以上に中塗りがあるか。空欄は「有」",
            "Whether at least one face has a second coat (中塗り)",
            aliases=("中塗",),
        ),
    ] = True
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None
    lath_gap_mm: Annotated[
        float | None,
        Column(
            Signed("mm", 5, 300, "@", "@"),
            "小舞間隔",
            "Lath gap",
            "竹小舞の内法間隔（任意。適用範囲の確認用）",
            "Clear gap between laths, to check the tested range",
        ),
    ] = None


class MudWall(_Mud):
    """土塗り壁."""

    type: Annotated[str, TYPE] = "mud_wall"
    rail_count: Annotated[
        int | None,
        Column(
            Count(0, 20), "壁内の貫の段数", "Rails in the wall", "任意。適用範囲の確認用", "To check the tested range"
        ),
    ] = None
    rail_thickness_mm: Annotated[
        float | None,
        Column(
            thickness(5, 200), "壁内の貫厚", "Rail thickness", "任意。適用範囲の確認用", "To check the tested range"
        ),
    ] = None
    rail_depth_mm: Annotated[
        float | None,
        Column(
            Number("mm", 30, 500), "壁内の貫せい", "Rail depth", "任意。適用範囲の確認用", "To check the tested range"
        ),
    ] = None


class SmallWall(_Mud):
    """垂れ壁・腰壁."""

    BENDS_COLUMNS = True

    type: Annotated[str, TYPE] = "small_wall"
    wall_height_mm: Annotated[
        float,
        Column(
            Signed("mm", 50, 5000, "h|高さ"),
            "小壁高さ",
            "Small wall height",
            "小壁だけの高さ h2。垂れ壁と腰壁は別の行にします",
            "h2. A bay with a hanging wall and a waist wall is two rows",
        ),
    ]
    column_width_mm: Annotated[float, COLUMN_WIDTH]
    species: Annotated[
        str,
        Column(
            NAME, "樹種", "Species", "小壁が付く柱の樹種。空欄はすぎ", "Of the columns that carry it", suggest="timber"
        ),
    ] = "すぎ"
    effective_columns: Annotated[
        int,
        Column(
            Count(1, 2),
            "有効柱本数",
            "Effective columns",
            "1 または 2。連続する小壁、垂れ壁と腰壁の併存、抜けやすい仕口は 1。空欄は 1",
            "1 for a run of small walls, a bay with both kinds, or a joint that pulls out",
            suggest="one_or_two",
        ),
    ] = 1
    post: Annotated[
        bool, Column(FLAG, "束", "Post", "小壁の中に束があるか。空欄は「無」", "Whether a post (束) divides it")
    ] = False
    axial_kn: Annotated[float | None, AXIAL] = None
    member: Annotated[str | None, MEMBER] = None
    bay: Annotated[
        str | None,
        Column(
            NAME,
            "柱間",
            "Bay",
            "同じ柱間の垂れ壁と腰壁に同じ名前を付けます",
            "A name that the hanging and the waist wall of one bay share",
        ),
    ] = None
    column_depth_mm: Annotated[
        float | None,
        Column(
            COLUMN_WIDTH.kind,
            "柱の見込み",
            "Column depth",
            "壁に直交する向きの寸法。空欄は正方形断面",
            "Across the wall; by default the column is square",
        ),
    ] = None
    through: Annotated[
        bool,
        Column(
            FLAG,
            "通し柱",
            "Through-column",
            "小壁の付く柱が通し柱か。空欄は「無」",
            "Whether its column runs through two storeys (通し柱)",
        ),
    ] = False

    def flaws(self) -> Iterator[Flaw]:
        if self.axial_kn is not None and self.member is not None:
            yield flaw("member", "house.axial_or_member")


class Nuki(Element):
    """通し貫."""

    COUNTS = "joints"
    IS_IN_WALLS = True

    type: Annotated[str, TYPE] = "nuki"
    thickness_mm: Annotated[float, THICKNESS]
    column_width_mm: Annotated[float, COLUMN_WIDTH]
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None


class LongTenon(Element):
    """長ほぞ."""

    COUNTS = "columns"

    type: Annotated[str, TYPE] = "long_tenon"
    ends: Annotated[
        int | None,
        Column(
            Count(1, 2),
            "ほぞの数",
            "Ends",
            "柱 1 本の長ほぞの数。空欄は 2（石場建ての1階は 1）",
            "Long tenons on one column; by default 2, or 1 in the ground storey on stones",
            suggest="one_or_two",
        ),
    ] = None
    tenon: Annotated[
        str,
        Column(
            TENONS,
            "ほぞの種類",
            "Tenon",
            "弱軸と短ほぞは耐力 0。空欄は長ほぞ・強軸",
            "Weak-axis and short tenons give zero",
        ),
    ] = "long"
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None


class BeamJoint(Element):
    """差鴨居・足固め."""

    COUNTS = "joints"

    type: Annotated[str, TYPE] = "beam_joint"
    joint: Annotated[
        str,
        Column(
            JOINTS,
            "仕口",
            "Joint",
            "差鴨居・足固めの仕口。値はシート「仕口の値」に入力します",
            "Its moments come from the user's own design tables",
        ),
    ]
    beam_depth_mm: Annotated[
        float,
        Column(
            Signed("mm", 50, 1000, "h|d|せい|成"),
            "横架材せい",
            "Beam depth",
            "差鴨居・足固めのせい",
            "The depth of the beam",
            aliases=("梁せい",),
        ),
    ]
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None


class RockingColumn(Element):
    """傾斜復元力."""

    ROCKS = True
    COUNTS = "columns"

    type: Annotated[str, TYPE] = "rocking_column"
    column_width_mm: Annotated[float, COLUMN_WIDTH]
    axial_kn: Annotated[float | None, AXIAL] = None
    member: Annotated[str | None, MEMBER] = None
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None

    def flaws(self) -> Iterator[Flaw]:
        if (self.axial_kn is None) == (self.member is None):
            yield flaw("axial_kn", "house.axial_or_member")


class CurveElement(Element):
    """The user's own curve, or a unit frame."""

    type: Annotated[str, TYPE] = "curve"
    curve: Annotated[
        str,
        Column(
            NAME,
            "復元力特性の名称",
            "Curve",
            "シート「復元力特性」の名称、または単位フレーム",
            "A name from the curves, or a unit frame",
            aliases=("曲線名",),
            suggest="curves",
        ),
    ]
    length_mm: Annotated[float | None, LENGTH] = None
    frame_height_mm: Annotated[float | None, FRAME_HEIGHT] = None
    faces: Annotated[
        int | None,
        Column(
            Count(1, 2),
            "面数",
            "Faces",
            "荒壁パネルの張り面数。空欄は両面",
            "Of a dry mud panel; by default both",
            suggest="one_or_two",
        ),
    ] = None

    @model_validator(mode="before")
    @classmethod
    def _frame_as_type(cls, values: Any) -> Any:
        """A unit frame's name as the type names the curve too."""
        if not isinstance(values, dict) or not (frame := unit_frame(values.get("type"))):
            return values
        if unit_frame(values.get("curve") or frame) != frame:
            raise FlawedRecord([flaw("curve", "house.frame_and_curve", frame=frame)])
        return values | {"curve": values.get("curve") or frame}


ELEMENT_TYPES: dict[str, type[Element]] = {
    model.model_fields["type"].default: model
    for model in (MudWall, SmallWall, Nuki, LongTenon, BeamJoint, RockingColumn, CurveElement)
}

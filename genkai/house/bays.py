"""What stands on the grid: the bays (柱間), and the columns that differ from the usual."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.kinds import FLAG, NAME, TEXT, Count, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.common.files.sizes import Signed
from genkai.common.files.spelling import fold
from genkai.house.columns import BASES, DECAY, HEIGHT
from genkai.house.elements import JOINTS
from genkai.house.grid import (
    COLUMN_SIZE,
    FIXING,
    HAS_GRID,
    MUD,
    PLACE,
    PLACES,
    RAIL,
    SECOND_COAT,
    SPECIES,
    STOREYS,
    TENON,
)

KINDS = {
    "mud": ("土壁", "土塗り壁", "土塗壁", "mud_wall"),
    "light": ("間仕切", "間仕切り", "軽い壁", "雑壁"),
    "open": ("開口", "開放"),
    "-": ("なし", "無"),
}
"""What a bay may be without a fill of its own. "-" is no bay at all."""
_KIND_OF = {fold(name): kind for kind, names in KINDS.items() for name in (kind, *names)} | {"ー": "-", "―": "-"}

UNIT_WEIGHT = Number("N/m²", 10, 20_000, zero=True)
SPECS = Many(NAME)
_SMALL = Signed("mm", 50, 5000, "h|高さ", zero=True)
_BEAM = Signed("mm", 50, 1000, "h|d|せい|成")
_DAMAGE = Column(
    TEXT,
    "損傷の記録",
    "Damage",
    "調査で見た損傷・劣化。計算には使いません",
    "What the survey saw; not used in the calculation",
)


def kind_of(name: str) -> str | None:
    return _KIND_OF.get(fold(name))


class Infill(Row):
    """What a bay holds."""

    wall: Annotated[
        str | None,
        Column(
            NAME,
            "壁",
            "Wall",
            "土壁、間仕切（重量のみ）、単位フレームまたは復元力特性の名称。空欄は開口",
            "mud, light (weight and no strength), a unit frame or a curve's name. Unset, the bay is open",
            suggest="walls",
        ),
    ] = None
    hanging_mm: Annotated[
        float | None,
        Column(
            _SMALL,
            "垂れ壁の高さ",
            "Hanging wall",
            "梁の芯から鴨居の芯まで",
            "垂れ壁: from the beam's centre to the lintel's",
            aliases=("垂れ壁",),
        ),
    ] = None
    waist_mm: Annotated[
        float | None,
        Column(
            _SMALL,
            "腰壁の高さ",
            "Waist wall",
            "階の下端から窓台まで",
            "腰壁: from the storey's base to the window sill",
            aliases=("腰壁",),
        ),
    ] = None
    rails: Annotated[
        int,
        Column(
            Count(0, 20),
            "通し貫の段数",
            "Rails",
            "壁のない柱間に現れた通し貫",
            "The levels of exposed through-rails (通し貫)",
            aliases=("貫の段数",),
        ),
    ] = 0
    lintel: Annotated[
        str | None,
        Column(
            JOINTS, "差鴨居の仕口", "Lintel joint", "差鴨居があるとき", "The joint of a 差鴨居", aliases=("差鴨居",)
        ),
    ] = None
    lintel_mm: Annotated[
        float | None, Column(_BEAM, "差鴨居のせい", "Lintel depth", "仕口と組で入力", "The depth of the 差鴨居")
    ] = None
    tie: Annotated[
        str | None,
        Column(JOINTS, "足固めの仕口", "Tie joint", "足固めがあるとき", "The joint of a 足固め", aliases=("足固め",)),
    ] = None
    tie_mm: Annotated[
        float | None, Column(_BEAM, "足固めのせい", "Tie depth", "仕口と組で入力", "The depth of the 足固め")
    ] = None
    post: Annotated[
        bool, Column(FLAG, "束", "Post", "小壁の中に束があるか", "Whether a post (束) divides its small walls")
    ] = False
    transom: Annotated[
        bool,
        Column(
            FLAG,
            "欄間",
            "Transom",
            "欄間のある垂れ壁は重量だけを見込みます",
            "With a 欄間 the hanging wall weighs and gives no strength",
        ),
    ] = False
    pulls_out: Annotated[
        bool,
        Column(
            FLAG,
            "抜けやすい仕口",
            "Pulls out",
            "鴨居・窓台が柱から抜けやすいとき。有効柱本数を 1 にします",
            "The lintel or sill pulls out of its column, so only one column is effective",
        ),
    ] = False
    specs: Annotated[
        tuple[str, ...] | None,
        Column(
            SPECS,
            "仕上げの仕様",
            "Specs",
            "外装材、または土壁以外の壁の仕様。複数は ; 区切り",
            "Cladding, or the weight of a wall that is not mud",
            aliases=("仕様",),
            suggest="wall_specs",
        ),
    ] = None
    unit_weight_n_m2: Annotated[
        float | None,
        Column(
            UNIT_WEIGHT,
            "単位重量",
            "Unit weight",
            "壁面 1 m² 当たり（軸組を除く）。仕様に加算します",
            "Per area of wall, without the frame; added to the specs",
        ),
    ] = None
    mud_mm: Annotated[float | None, MUD] = None
    second_coat: Annotated[bool, SECOND_COAT] = True
    rail_mm: Annotated[float | None, RAIL] = None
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
    frame_height_mm: Annotated[
        float | None,
        Column(
            HEIGHT,
            "構面高さ",
            "Frame height",
            "横架材の芯々。空欄は階高",
            "Between beam centres; by default the storey's height",
        ),
    ] = None
    factor: Annotated[
        float,
        Column(
            Number("", 0, 10),
            "低減係数",
            "Factor",
            "耐力に掛ける係数。空欄は 1",
            "On the strength of all that it holds",
        ),
    ] = 1.0
    decay: Annotated[str, DECAY] = "none"
    damage: Annotated[str | None, _DAMAGE] = None
    keep: Annotated[
        bool, Column(FLAG, "補強しない", "Keep", "「有」の柱間には補強の壁を入れません", "No retrofit puts a wall here")
    ] = False


class Fill(Infill):
    id: Annotated[
        str,
        Column(
            NAME, "名称", "Name", "柱間の「構成」に書く名前（例: 窓）", "What a bay's fills call it", aliases=("ID",)
        ),
    ]

    def flaws(self) -> Iterator[Flaw]:
        if kind_of(self.id):
            yield flaw("id", "building.fill_name_taken", name=self.id)


class BayRow(Infill):
    storey: Annotated[tuple[int, ...], STOREYS]
    line: Annotated[
        str,
        Column(
            PLACE,
            "通り",
            "Line",
            "柱間が並ぶ通り（例: Y1、Y1+455）",
            "The grid line that the bays stand on, as Y1 or Y1+455",
        ),
    ]
    stops: Annotated[
        tuple[str, ...],
        Column(
            PLACES,
            "柱の位置",
            "Stops",
            "交わる通りを順に ; 区切りで（例: X1; X2; X4）。それぞれに柱が立ち、その間が柱間です",
            "The crossing lines in order. A column stands at each, and a bay between each two",
        ),
    ]
    fills: Annotated[
        tuple[str, ...] | None,
        Column(
            SPECS,
            "構成",
            "Fills",
            "柱間ごとに 土壁・間仕切・開口・なし、またはシート「柱間の型」の名称（例: 土壁; 窓; 開口）",
            "One for each bay: mud, light, open, - (no bay), or a fill of your own",
            suggest="fills",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        if len(self.stops) < 2:
            yield flaw("stops", "building.two_stops")
        elif self.fills and len(self.fills) not in (1, len(self.stops) - 1):
            yield flaw("fills", "building.fill_count", bays=len(self.stops) - 1, fills=len(self.fills))
        if self.fills and self.wall:
            yield flaw("wall", "building.wall_and_fills")


class ColumnRow(Row):
    storey: Annotated[tuple[int, ...], STOREYS]
    at: Annotated[
        tuple[str, ...] | None,
        Column(
            PLACES,
            "位置",
            "At",
            "通りの交点（例: X2-Y1、ろ三）。複数は ; 区切り",
            "Points, as X2-Y1 or ろ三. A column stands at each",
        ),
    ] = None
    line: Annotated[
        str | None,
        Column(
            PLACE,
            "通り",
            "Line",
            "位置の代わりに。その通りの柱すべて",
            "In place of points: all the columns on this line",
        ),
    ] = None
    width_mm: Annotated[
        float | None,
        Column(
            COLUMN_SIZE,
            "X方向の寸法",
            "Width",
            "空欄は標準の寸法",
            "Along X; by default the building's column_mm",
            aliases=("寸法", "柱幅"),
        ),
    ] = None
    depth_mm: Annotated[
        float | None,
        Column(COLUMN_SIZE, "Y方向の寸法", "Depth", "空欄は正方形", "Along Y; by default the column is square"),
    ] = None
    through: Annotated[
        bool,
        Column(
            FLAG, "通し柱", "Through", "上下の階で 1 本の柱か", "One timber with the column above or below (通し柱)"
        ),
    ] = False
    species: Annotated[str | None, SPECIES] = None
    tenon: Annotated[str | None, TENON] = None
    fixing: Annotated[str | None, FIXING] = None
    base: Annotated[
        str | None,
        Column(
            BASES,
            "柱脚の形式",
            "Base",
            "1階の柱のみ。空欄は建物と同じ",
            "In the ground storey; by default the house's",
            aliases=("柱脚",),
        ),
    ] = None
    height_mm: Annotated[
        float | None,
        Column(
            HEIGHT,
            "柱の長さ",
            "Height",
            "空欄は、取り付く柱間の最大の構面高さ",
            "By default the largest frame height of its bays",
        ),
    ] = None
    net_section: Annotated[
        float | None,
        Column(
            Number("", 0.1, 1),
            "有効断面率",
            "Net section",
            "ほぞ穴の欠損を除いた割合。空欄は計算条件の値",
            "What mortises leave of its A and Z; by default the analysis's",
        ),
    ] = None
    decay: Annotated[str, DECAY] = "none"
    damage: Annotated[str | None, _DAMAGE] = None

    def flaws(self) -> Iterator[Flaw]:
        if bool(self.at) == bool(self.line):
            yield flaw("at", "building.at_or_line")


BAYS = Sheet(
    BayRow,
    "柱間",
    "Bays",
    "通りごとに、柱の位置とその間にあるものを入力します",
    "Line by line: where columns stand, and what is between them",
    unique=None,
    needs=HAS_GRID,
    first=("storey", "line", "stops", "fills"),
)
FILLS = Sheet(
    Fill,
    "柱間の型",
    "Fills",
    "任意。窓など、繰り返す柱間の内容に名前を付けます",
    "Any keys of a bay under a name, such as a window",
    needs=HAS_GRID,
    first=("id",),
    is_catalogue=True,
)
COLUMNS = Sheet(
    ColumnRow,
    "柱",
    "Columns",
    "独立した柱と、標準と違う柱だけを入力します",
    "Only those that stand free, or differ from the usual",
    unique=None,
    needs=HAS_GRID,
)

"""The choices and columns that several element types share."""

from genkai.common.files.kinds import NAME, Choice, Number
from genkai.common.files.schema import Column
from genkai.common.files.sizes import Signed, Square, thickness
from genkai.house.columns import HEIGHT
from genkai.house.type_names import Types

TYPES = Types(
    {
        "mud_wall": ("土塗り壁", "土壁", "土塗壁", "土塗りかべ", "全面土壁"),
        "small_wall": (
            "小壁",
            "土塗り小壁",
            "土塗小壁",
            "垂れ壁",
            "垂壁",
            "たれ壁",
            "下がり壁",
            "腰壁",
            "垂れ壁・腰壁",
            "hanging wall",
            "waist wall",
        ),
        "nuki": ("通し貫", "通貫", "貫", "through rail"),
        "long_tenon": ("長ほぞ", "長枘", "柱ほぞ"),
        "beam_joint": ("差鴨居・足固め", "差鴨居", "差し鴨居", "足固め", "足固", "横架材仕口"),
        "rocking_column": ("傾斜復元力", "柱傾斜復元力", "柱の傾斜復元力"),
        "curve": ("指定の復元力特性", "任意曲線", "曲線", "単位フレーム", "復元力特性", "unit frame"),
    }
)
JOINTS = Choice(
    {
        "yatoi_komisen": ("雇いほぞ込み栓打ち", "雇いほぞ込栓打ち", "雇いほぞ込み栓", "雇いほぞ込栓"),
        "yatoi_shachisen": ("雇いほぞ車知栓打ち", "雇いほぞ車知栓"),
        "kone_shachisen": ("小根ほぞ車知栓打ち", "小根ほぞ車知栓"),
        "kone_hanasen": ("小根ほぞ鼻栓打ち", "小根ほぞ鼻栓"),
        "kone_komisen": ("小根ほぞ込み栓打ち", "小根ほぞ込栓打ち", "小根ほぞ込み栓", "小根ほぞ込栓"),
        "kone_warikusabi": ("小根ほぞ割り楔締め", "小根ほぞ割楔締め", "小根ほぞ割り楔", "小根ほぞ割楔"),
    }
)
TENONS = Choice(
    {"long": ("長ほぞ・強軸", "強軸", "strong axis"), "weak_axis": ("長ほぞ・弱軸", "弱軸"), "short": ("短ほぞ",)}
)

TYPE = Column(
    TYPES,
    "種類",
    "Type",
    "横架材まで届かない壁は土塗り壁ではありません。垂れ壁・腰壁は「小壁」",
    "A wall that stops short of the beam is no mud wall. Hanging and waist walls are small walls",
    aliases=("種別", "要素の種類"),
)
COLUMN_WIDTH = Column(
    Square(45, 1200),
    "柱幅",
    "Column width",
    "力の方向の柱の幅（小壁・通し貫・傾斜復元力）",
    "Along the force",
    aliases=("柱径", "柱寸法"),
)
LENGTH = Column(
    Signed("mm", 100, 50_000, "l|w|長さ|幅"),
    "壁長",
    "Length",
    "柱芯々の長さ（2P とも書けます）",
    "Between column centres; 2P is accepted too",
    aliases=("長さ", "壁長さ"),
)
THICKNESS = Column(
    thickness(9, 400),
    "厚さ",
    "Thickness",
    "壁は総壁厚、通し貫は貫厚",
    "A wall's whole thickness, or a rail's",
    aliases=("壁厚", "貫厚", "厚"),
)
FRAME_HEIGHT = Column(
    HEIGHT,
    "構面高さ",
    "Frame height",
    "横架材の芯々（長ほぞは柱長さ）。空欄なら階高",
    "Between beam centres, or a column's length; by default the storey's height",
    aliases=("柱長さ",),
)
AXIAL = Column(
    Number("kN", 0, 1000),
    "軸力",
    "Axial force",
    "柱 1 本の軸力（固定＋地震用積載）",
    "In one column: dead plus seismic live load",
)
MEMBER = Column(
    NAME,
    "部材ID",
    "Member",
    "軸力を荷重伝達の計算から取る柱のID（軸力は空欄）",
    "The column of the take-down whose axial force it takes",
)

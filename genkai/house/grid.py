"""The building's grid (通り芯), what holds unless a row says otherwise, and how a place on the grid is typed."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any

from genkai.common.files.kinds import FLAG, NAME, Choice, Context, Name, Number
from genkai.common.files.lists import COORDINATE, Many
from genkai.common.files.schema import Column, Flaw, Record, Section, flaw
from genkai.common.files.sizes import Square, thickness
from genkai.common.files.spelling import fold, narrow
from genkai.common.text import Lang, Message
from genkai.house.columns import LEVEL

MAX_LINES = 200
SHORTEST_BAY_MM = 100.0
HAS_GRID = ("building", "x_mm")


class Place(Name):
    """A line, a stop or a point, kept as typed: only the grid can tell what it means."""

    reads_format = True

    def parse(self, raw: Any, context: Context) -> str:
        if isinstance(raw, list | tuple) and len(raw) == 2:
            return "({} {})".format(*(NAME.read(part) for part in raw))
        return str(NAME.read(raw))

    def describe(self) -> Message:
        return Message("building.kind_place")


class Places(Many):
    def __init__(self) -> None:
        super().__init__(Place())

    def parse(self, raw: Any, context: Context) -> tuple[Any, ...]:
        return super().parse(_PAIR.sub(r"(\1 \2)", narrow(raw)) if isinstance(raw, str) else raw, context)


class Several(Many):
    """One value, or a list where one is not enough."""

    def to_toml(self, value: tuple[Any, ...]) -> Any:
        return super().to_toml(value) if value[1:] else self.item.to_toml(value[0])

    def options(self, lang: Lang) -> list[str]:
        return self.item.options(lang)

    def describe(self) -> Message:
        return Message("building.kind_several", {"item": self.item.describe()})


_PAIR = re.compile(r"\(\s*([^(),\s]+)\s*[,、]\s*([^(),\s]+)\s*\)")  # its comma would part the list
PLACE, PLACES = Place(), Places()
STOREYS = Column(Several(LEVEL), "階", "Storey", "複数の階は ; 区切り（例: 1; 2）", "One storey, or several")
CORNERS = Column(
    PLACES,
    "範囲",
    "Corners",
    "対角の 2 隅（例: X1-Y1; X4-Y3）、またはすべての隅を順に",
    "Two opposite corners, as X1-Y1; X4-Y3, or every corner in order",
)

TENONS = Choice(
    {
        "short": ("短ほぞ", "なし"),
        "along": ("長ほぞ（柱間に沿う）", "長ほぞ"),
        "X": ("長ほぞ（X方向）", "X方向"),
        "Y": ("長ほぞ（Y方向）", "Y方向"),
    }
)
FIXINGS = Choice({name: (name, f"({name})") for name in "いろはにほへとちりぬ"})
COLUMN_SIZE = Square(45, 1200)
SPECIES = Column(
    NAME, "柱の樹種", "Species", "空欄はすぎ", "Of a column; by default すぎ", aliases=("樹種",), suggest="timber"
)
TENON = Column(
    TENONS,
    "柱のほぞ",
    "Tenon",
    "長ほぞは、その強軸の向き。空欄は短ほぞ（耐力なし）",
    "A long tenon, strong in X, in Y, or along its bays. By default short, which gives nothing",
    aliases=("ほぞ",),
)
FIXING = Column(
    FIXINGS,
    "柱頭・柱脚の接合",
    "Fixing",
    "平12建告1460 表三の区分（い～ぬ）。空欄は、長ほぞなら ろ、短ほぞなら い",
    "The class of its ends' fixing (平12建告1460 表三); by default ろ for a long tenon, else い",
)
MUD = Column(
    thickness(9, 400),
    "壁土の厚さ",
    "Mud thickness",
    "土塗り壁・小壁の総壁厚",
    "The whole thickness of mud walls and small walls",
    aliases=("壁厚",),
)
SECOND_COAT = Column(
    FLAG,
    "中塗り",
    "Second coat",
    "片面以上に中塗りがあるか。空欄は「有」",
    "Whether at least one face has a second coat (中塗り); by default yes",
)
RAIL = Column(
    thickness(9, 200),
    "貫厚",
    "Rail thickness",
    "現しの通し貫の厚さ。空欄は設計用データの最も薄いもの",
    "Of exposed through-rails; by default the thinnest in the design tables",
)


def _positions(axis: str) -> Column:
    return Column(
        Many(COORDINATE),
        f"{axis}通りの位置",
        f"{axis} lines",
        f"{axis}1、{axis}2、… の {axis.lower()} 座標を順に ; 区切りで（例: 0; 1820; 3640）。2P、1間 とも書けます",
        f"The {axis.lower()} of the lines {axis}1, {axis}2, … in order",
    )


def _names(axis: str, example: str) -> Column:
    return Column(
        Many(NAME),
        f"{axis}通りの名前",
        f"Names of the {axis} lines",
        f"位置と同じ順に（例: {example}）。空欄は {axis}1、{axis}2、…",
        f"One for each line, as {example}; by default {axis}1, {axis}2, …",
    )


class Building(Record):
    x_mm: Annotated[tuple[float, ...] | None, _positions("X")] = None
    y_mm: Annotated[tuple[float, ...] | None, _positions("Y")] = None
    x_names: Annotated[tuple[str, ...] | None, _names("X", "い; ろ; は")] = None
    y_names: Annotated[tuple[str, ...] | None, _names("Y", "一; 二; 三")] = None
    column_mm: Annotated[
        float | None,
        Column(
            COLUMN_SIZE,
            "柱の寸法",
            "Column size",
            "正方形断面の一辺。これと違う柱だけシート「柱」に入力します",
            "The side of the usual square column",
        ),
    ] = None
    species: Annotated[str, SPECIES] = "すぎ"
    tenon: Annotated[str, TENON] = "short"
    fixing: Annotated[str | None, FIXING] = None
    mud_mm: Annotated[float | None, MUD] = None
    second_coat: Annotated[bool, SECOND_COAT] = True
    rail_mm: Annotated[float | None, RAIL] = None
    ground_mm: Annotated[
        float | None,
        Column(
            Number("mm", 30, 5000, zero=True),
            "地盤面からの高さ",
            "Height above ground",
            "地盤面から1階の下端まで。風圧力に使います。空欄は 500",
            "From the ground to the base of storey 1, for wind; by default 500",
        ),
    ] = None

    def names(self, axis: str) -> tuple[str, ...]:
        """``axis`` is x or y."""
        count = len(getattr(self, f"{axis}_mm") or ())
        return getattr(self, f"{axis}_names") or tuple(f"{axis.upper()}{number + 1}" for number in range(count))

    def flaws(self) -> Iterator[Flaw]:
        for axis in "xy" if self.x_mm or self.y_mm else "":
            key, positions = f"{axis}_mm", getattr(self, f"{axis}_mm") or ()
            steps = [after - before for before, after in pairwise(positions)]
            if not 2 <= len(positions) <= MAX_LINES:
                yield flaw(key, "building.line_count", most=MAX_LINES)
            elif not (min(steps) >= SHORTEST_BAY_MM or max(steps) <= -SHORTEST_BAY_MM):
                yield flaw(key, "building.line_order", least=SHORTEST_BAY_MM)
            elif len(self.names(axis)) != len(positions):
                yield flaw(f"{axis}_names", "house.unequal_lists", first=len(positions), second=len(self.names(axis)))
        seen = set()
        for key, name in ((f"{axis}_names", name) for axis in "xy" for name in self.names(axis)):
            if fold(name) in seen:
                yield flaw(key, "input.duplicate", name=name)
            seen.add(fold(name))


BUILDING = Section(Building, "通り芯と標準の仕様", "Grid and usual construction")

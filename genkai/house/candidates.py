"""Retrofit candidates (補強候補): an element or a load, with what it costs and what it takes the place of."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Any

from genkai.common.errors import CellError
from genkai.common.files.kinds import NAME, Context, Count, Number
from genkai.common.files.lists import POINT, Many
from genkai.common.files.numbers import shown
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.common.text import Message
from genkai.house import elements
from genkai.house.columns import ID, LEVEL
from genkai.house.elements import Element
from genkai.house.loads import Load
from genkai.house.type_names import Types

_TYPE = Column(
    Types({**elements.TYPES.names, "load": ("荷重", "荷重の変更")}),
    "種類",
    "Type",
    "耐震要素の種類。屋根の軽量化などは「荷重」",
    "An element's type, or load for a lighter roof and the like",
    aliases=elements.TYPE.aliases,
)


_YEN = {"円": 1, "yen": 1, "jpy": 1, "¥": 1, "千円": 1000, "万円": 10_000, "万": 10_000}


class _Cost(Number):
    """A bare number is in the user's own unit. One in 円, 千円 or 万円 becomes yen."""

    def parse(self, raw: Any, context: Context) -> float:
        # Excel saves a cell in its currency format to Shift_JIS with a backslash for the yen sign.
        return super().parse(raw.strip().lstrip("¥￥\\") if isinstance(raw, str) else raw, context)

    def _factor(self, unit: str, raw: Any, context: Context) -> Decimal:
        if unit.lower() not in _YEN:
            raise CellError("input.wrong_unit", value=shown(raw), unit=unit[:20], units=["円", "千円", "万円"])
        return Decimal(_YEN[unit.lower()])

    def _likely_unit(self, number: Decimal) -> Message:
        return Message("input.check_value")


COST = _Cost("", 0, 1e10, amount=True)


class Candidate(Row):
    id: Annotated[str, ID]
    type: Annotated[str, _TYPE]
    cost: Annotated[
        float,
        Column(
            COST,
            "費用",
            "Cost",
            "1 枚（1 か所）当たり。単位（円・万円など）は全候補でそろえます",
            "Of one, in any unit that all candidates share",
            aliases=("単価", "工事費", "コスト"),
        ),
    ]
    count: Annotated[
        int,
        Column(
            Count(0, 1000, amount=True),
            "最大数量",
            "Count",
            "0 からこの数までの間で選びます。空欄は 1。0 で候補から外します",
            "A plan takes from none up to this many; 0 leaves the candidate out",
            aliases=("数量", "数", "個数", "箇所数"),
        ),
    ] = 1
    replaces: Annotated[
        tuple[str, ...] | None,
        Column(
            Many(NAME),
            "置き換える対象",
            "Replaces",
            "撤去する耐震要素・荷重のID（複数は ; 区切り）。要素は 1 つにつき 1 つ、荷重は全体を置き換えます",
            "The ids of what it takes the place of: an element one for one, a load as a whole",
            aliases=("置換対象", "置き換え"),
        ),
    ] = None
    excludes: Annotated[
        tuple[str, ...] | None,
        Column(
            Many(NAME),
            "併用できない候補",
            "Excludes",
            "同じ柱間を使うなど、同時に選べない候補のID（複数は ; 区切り）。片方に書けば足ります",
            "The ids of candidates that cannot go with it, as in the same bay. One of the two need say so",
            aliases=("併用不可", "排他"),
        ),
    ] = None
    storey: Annotated[int, Column(LEVEL, "階", "Storey", "耐震要素・荷重と同じ数え方", "As for an element or a load")]


class ElementCandidate(Candidate, Element):
    added_weight_kn: Annotated[
        float | None,
        Column(
            Number("kN", 0, 200, amount=True),
            "増加重量",
            "Added weight",
            "1 枚（1 か所）当たり。壁と同じく階の上下に半分ずつ加えます",
            "Of one. Like a wall's, it goes half to the top of its storey and half to the bottom",
            aliases=("追加重量", "増える重量"),
        ),
    ] = None
    centre_mm: Annotated[
        tuple[float, float] | None,
        Column(
            POINT,
            "重心",
            "Centre",
            "重量の平面上の位置。空欄なら、要素は通り上で階の重心に最も近い点、荷重は置き換える荷重の位置",
            "Where its weight stands. By default the point of an element's line nearest the centre of weight, "
            "or the place of the load that it replaces",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.centre_mm is not None and self.added_weight_kn is None:
            yield flaw("centre_mm", "retrofit.centre_without_weight")


class LoadCandidate(Candidate, Load):
    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.count > 1:
            yield flaw("count", "retrofit.load_count")


def _candidate(model: type[Element]) -> type[Row]:
    name = f"{model.__name__}Candidate"
    made = globals()[name] = type(name, (ElementCandidate, model), {"__module__": __name__})  # so that it pickles
    return made


CANDIDATES = Sheet(
    Candidate,
    "補強候補",
    "Candidates",
    "任意。genkai retrofit がここから最も安い組合せを選びます。診断には算入しません",
    "genkai retrofit picks the cheapest set that passes. A diagnosis leaves them out",
    variants={name: _candidate(model) for name, model in elements.ELEMENT_TYPES.items()} | {"load": LoadCandidate},
    aliases=("候補", "補強"),
)

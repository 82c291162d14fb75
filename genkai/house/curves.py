"""A restoring-force curve (復元力特性) of the user's own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from genkai.common.files.angles import Drift
from genkai.common.files.kinds import FLAG, NAME, TEXT, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, Row, flaw

SHEAR = Number("kN", 0, 5000)
DAMPING = Number("", 0, 0.6)


class Curve(Row):
    name: Annotated[
        str,
        Column(
            NAME,
            "名称",
            "Name",
            "耐震要素の「復元力特性の名称」に書く名前",
            "What an element's curve refers to",
            aliases=("復元力特性の名称", "曲線名"),
        ),
    ]
    drifts: Annotated[
        tuple[float, ...],
        Column(
            Many(Drift(zero=True)),
            "変形角",
            "Drift",
            "小さい順に（例: 1/120）。原点は不要。最後の点より先の耐力は 0",
            "In rising order; the origin is implied, and past the last point the shear is zero",
        ),
    ]
    shears_kn: Annotated[
        tuple[float, ...],
        Column(
            Many(SHEAR), "せん断力", "Shear", "その変形角での 1 枚（1 か所）当たりの値", "For one unit, at each drift"
        ),
    ]
    damping: Annotated[
        float | None,
        Column(
            DAMPING,
            "減衰定数",
            "Damping",
            "ダンパーなど固有の等価粘性減衰定数。空欄なら割線剛性から算定",
            "Its own equivalent damping, as for a damper; otherwise from its secant stiffness",
        ),
    ] = None
    estimated: Annotated[
        bool,
        Column(
            FLAG,
            "推定値",
            "Estimated",
            "根拠が推定なら「有」。推定値の寄与率に数えます",
            "Counts it among the estimated elements",
        ),
    ] = False
    source: Annotated[
        str | None,
        Column(
            TEXT,
            "出典",
            "Source",
            "試験報告書・文献など。計算書に載ります",
            "The test report or publication, printed in the report",
        ),
    ] = None

    def flaws(self) -> Iterator[Flaw]:
        yield from curve_flaws(self.drifts, self.shears_kn)


def curve_flaws(drifts: Sequence[float], shears_kn: Sequence[float]) -> Iterator[Flaw]:
    if not any(drifts):
        yield flaw("drifts", "input.missing")
    elif len(drifts) != len(shears_kn):
        yield flaw("shears_kn", "house.unequal_lists", first=len(drifts), second=len(shears_kn))
    elif any(later <= earlier for earlier, later in pairwise(drifts)):
        yield flaw("drifts", "house.not_rising")
    elif drifts[0] == 0 and shears_kn[0] != 0:
        yield flaw("shears_kn", "house.curve_origin")

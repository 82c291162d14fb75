"""The spreads and case sizes of the sensitivity study. An empty one takes its value from ``tables/sensitivity.csv``."""

from typing import Annotated

from genkai.common.files.kinds import Number
from genkai.common.files.schema import Column, Record, Section


class Spreads(Record):
    # The ranges of the two heights keep the lowest storey that a file may hold above zero.
    weight_cov: Annotated[
        float | None,
        Column(
            Number("", 0, 0.3),
            "重量の変動係数",
            "Spread of weights",
            "標準偏差 ÷ 平均。空欄は 0.05。0 でばらつきなし",
            "Their coefficient of variation; by default 0.05",
        ),
    ] = None
    height_sd_mm: Annotated[
        float | None,
        Column(
            Number("mm", 1, 150, zero=True),
            "階高の標準偏差",
            "Spread of heights",
            "空欄は 50。0 でばらつきなし",
            "Their standard deviation; by default 50",
        ),
    ] = None
    strength_cov: Annotated[
        float | None,
        Column(
            Number("", 0, 0.6),
            "耐力の変動係数",
            "Spread of strengths",
            "標準偏差 ÷ 平均。空欄は 0.15。0 でばらつきなし",
            "Their coefficient of variation; by default 0.15",
        ),
    ] = None
    height_change_mm: Annotated[
        float | None,
        Column(
            Number("mm", 5, 400),
            "階高の増減",
            "Change of height",
            "階高を増減するケースの幅。空欄は 100",
            "In the named cases, up and down; by default 100",
        ),
    ] = None
    weight_change: Annotated[
        float | None,
        Column(
            Number("", 0.01, 0.5),
            "重量の増減率",
            "Change of weights",
            "重量を増減するケースの割合。空欄は 0.1",
            "In the named cases, up and down; by default 0.1",
        ),
    ] = None
    mud_loss_mm: Annotated[
        float | None,
        Column(
            Number("mm", 1, 40),
            "壁厚の減少",
            "Loss of mud",
            "壁土を薄くするケースの幅。空欄は 10",
            "How much thinner the mud is in its named case; by default 10",
        ),
    ] = None
    strength_loss: Annotated[
        float | None,
        Column(
            Number("", 0.01, 0.9),
            "耐力の低下率",
            "Loss of strength",
            "全要素の耐力を下げるケースの割合。空欄は 0.2",
            "How much weaker every element is in its named case; by default 0.2",
        ),
    ] = None
    column_gain_mm: Annotated[
        float | None,
        Column(
            Number("mm", 1, 60),
            "柱寸法の増加",
            "Gain of column size",
            "不適合の建物で、柱を太くするケースの幅。空欄は 15",
            "How much larger the columns are in a failing house's named case; by default 15",
        ),
    ] = None


SPREADS = Section(Spreads, "ばらつき（感度解析）", "Spreads (sensitivity)")

"""Drawings that the editor shows under a storey (下絵). No calculation reads them."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.kinds import TEXT, Count, Number
from genkai.common.files.lists import COORDINATE, Many
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.house.columns import LEVEL
from genkai.house.grid import HAS_GRID


class Underlay(Row):
    storey: Annotated[int, Column(LEVEL, "階", "Storey", "下絵を敷く階", "The storey that it lies under")]
    file: Annotated[
        str,
        Column(
            TEXT,
            "ファイル",
            "File",
            "建物ファイルと同じフォルダーの JWW・DXF・PDF・画像",
            "A JWW, DXF, PDF or image in the house's folder",
        ),
    ]
    page: Annotated[
        int, Column(Count(1, 9999), "ページ", "Page", "PDF のページ。空欄は 1", "Of a PDF; by default 1")
    ] = 1
    points: Annotated[
        tuple[float, ...],
        Column(
            Many(Number("", -1e12, 1e12)),
            "図面上の 2 点",
            "Two points of it",
            "図面の座標で x; y; x; y",
            "x, y, x, y in the drawing's own units, with y upwards",
        ),
    ]
    at_mm: Annotated[
        tuple[float, ...],
        Column(Many(COORDINATE), "その 2 点の位置", "Where they lie", "建物の座標で x; y; x; y", "x, y, x, y in plan"),
    ]

    def flaws(self) -> Iterator[Flaw]:
        for key in ("points", "at_mm"):
            if len(values := vars(self)[key]) != 4 or values[:2] == values[2:]:
                yield flaw(key, "building.two_points")


UNDERLAYS = Sheet(
    Underlay,
    "下絵",
    "Underlays",
    "任意。genkai app で下に敷く図面。計算には使いません",
    "Drawings to trace in genkai app; not used in the calculation",
    unique="storey",
    needs=HAS_GRID,
)

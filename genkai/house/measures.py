"""Retrofit measures (補強方法): what can be done to a building, and at what price."""

from collections.abc import Iterator
from typing import Annotated

from genkai.common.files.kinds import NAME
from genkai.common.files.schema import Column, Flaw, Row, Sheet, flaw
from genkai.house.bays import SPECS, Infill
from genkai.house.candidates import COST
from genkai.house.columns import ID, LAYER_THICKNESS
from genkai.house.grid import COLUMN_SIZE, HAS_GRID, MUD, PLACES, STOREYS

_TAKES = {
    "wall": ("specs", "unit_weight_n_m2", "mud_mm", "faces", "cost_per_m", "cost_per_m2", "cost"),
    "roof_specs": ("unit_weight_n_m2", "thickness_mm", "cost_per_m2", "cost"),
    "column_mm": ("cost",),
}


class MeasureRow(Row):
    id: Annotated[str, ID]
    wall: Annotated[
        str | None,
        Column(
            NAME,
            "壁",
            "Wall",
            "耐力のある壁がない柱間に入れる壁。小壁・通し貫と置き換えます",
            "Goes into any bay that has no wall with strength, in place of its small walls and rails",
            suggest="walls",
        ),
    ] = None
    roof_specs: Annotated[
        tuple[str, ...] | None,
        Column(
            SPECS,
            "屋根の仕様",
            "Roof specs",
            "葺き替えた後の仕様。屋根 1 つずつ選びます",
            "A new roofing, with its purlins, for a whole roof at a time",
            suggest="roof_specs",
        ),
    ] = None
    column_mm: Annotated[
        float | None,
        Column(
            COLUMN_SIZE,
            "柱の寸法",
            "Column size",
            "折損する柱を、この寸法の柱（添え柱）にします",
            "A larger or sistered column (添え柱), offered where one breaks",
        ),
    ] = None
    cost_per_m: Annotated[
        float | None, Column(COST, "1 m 当たりの費用", "Cost per m", "円。壁の長さ当たり", "Yen, by a wall's length")
    ] = None
    cost_per_m2: Annotated[
        float | None,
        Column(
            COST,
            "1 m² 当たりの費用",
            "Cost per m²",
            "円。屋根面または壁面の面積当たり",
            "Yen, by a roof's sloping area or a wall's face",
        ),
    ] = None
    cost: Annotated[float | None, Column(COST, "1 か所当たりの費用", "Cost", "円", "Yen, for each place")] = None
    cost_once: Annotated[
        float | None,
        Column(
            COST,
            "一式の費用",
            "Cost once",
            "円。足場など、この方法を使えば 1 回だけ掛かる費用",
            "Yen, paid once if the measure is used at all, as for scaffolding",
        ),
    ] = None
    storey: Annotated[
        tuple[int, ...] | None, Column(STOREYS.kind, "階", "Storey", "任意。この階に限ります", "Only in these storeys")
    ] = None
    lines: Annotated[
        tuple[str, ...] | None,
        Column(PLACES, "通り", "Lines", "任意。この通りに限ります（; 区切り）", "Only on these lines"),
    ] = None
    specs: Annotated[
        tuple[str, ...] | None,
        Column(SPECS, "壁の仕様", "Specs", "新しい壁の重量", "The new wall's weight", suggest="wall_specs"),
    ] = None
    unit_weight_n_m2: Annotated[float | None, Infill.columns()["unit_weight_n_m2"]] = None
    mud_mm: Annotated[float | None, MUD] = None
    faces: Annotated[int | None, Infill.columns()["faces"]] = None
    thickness_mm: Annotated[float | None, LAYER_THICKNESS] = None

    def flaws(self) -> Iterator[Flaw]:
        given = {key for key, value in vars(self).items() if value not in (None, ())}
        kinds = [key for key in _TAKES if key in given]
        if len(kinds) != 1:
            yield flaw(kinds[-1] if kinds else "wall", "building.one_measure")
            return
        for key in sorted(given & {key for keys in _TAKES.values() for key in keys} - set(_TAKES[kinds[0]])):
            yield flaw(key, "takedown.not_for_kind", kind=self.columns()[kinds[0]].label)
        if not any(key.startswith("cost") for key in given):
            yield flaw("cost", "input.required", name=self.columns()["cost"].label)


MEASURES = Sheet(
    MeasureRow,
    "補強方法",
    "Measures",
    "任意。できる工事と単価を入力すると、補強計画がその場所を選びます",
    "What can be done and at what price. genkai retrofit finds where",
    needs=HAS_GRID,
)

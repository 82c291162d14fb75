"""The tables of roof-garden loads (屋上緑化荷重)."""

from collections.abc import Iterator, Mapping
from typing import Any

from genkai.common.files.kinds import Number
from genkai.common.files.schema import Column, Flaw, flaw
from genkai.common.text import Label
from genkai.common.units import GRAVITY
from genkai.design.table import NAMED, TableSpec, constants_table

SOIL_DEPTH = Number("mm", 10, 2000)
SOIL_GRAVITY = Number("", 0.2, 2.5)
SOIL_COLUMNS = ("soil_depth_mm", "soil_specific_gravity")
"""The soil that a row's fixed load already holds."""
LOAD = Number("N/m²", 10, 20_000, zero=True)

_LOADS = {
    "fixed_n_m2": Column(LOAD, "不動積載荷重", "Fixed"),
    "movable_n_m2": Column(LOAD, "移動積載荷重", "Movable"),
    "people_n_m2": Column(LOAD, "人間荷重", "People"),
    "movable_seismic_n_m2": Column(LOAD, "移動積載荷重（地震用）", "Movable, for earthquake"),
}


def soil_n_m2(depth_mm: float, specific_gravity: float) -> float:
    """A millimetre of water is 1 kg/m²."""
    return depth_mm * specific_gravity * GRAVITY


class _GardenLoads(TableSpec):
    def flaws(self, cells: Mapping[str, Any]) -> Iterator[Flaw]:
        absent = [column for column in SOIL_COLUMNS if column not in cells]
        if len(absent) == 1:
            yield flaw(absent[0], "input.required", name=absent[0])
        elif not absent and (soil := soil_n_m2(*(cells[column] for column in SOIL_COLUMNS))) > cells["fixed_n_m2"]:
            yield flaw("fixed_n_m2", "garden.lighter_than_soil", soil=soil)


TABLES = (
    _GardenLoads(
        "garden_loads",
        Label("屋上緑化の設計用積載荷重", "Design loads of roof gardens"),
        {
            **NAMED,
            "soil_depth_mm": Column(SOIL_DEPTH, "前提の土壌厚", "Soil depth assumed"),
            "soil_specific_gravity": Column(SOIL_GRAVITY, "前提の比重", "Specific gravity assumed"),
            **_LOADS,
        },
        (*SOIL_COLUMNS, *_LOADS),
        required=tuple(_LOADS),
    ),
    TableSpec(
        "garden_finishes",
        Label("屋上調査のその他の仕上げ", "Other finishes in a roof survey"),
        {**NAMED, "fixed_n_m2": _LOADS["fixed_n_m2"]},
        ("fixed_n_m2",),
        required=("fixed_n_m2",),
    ),
    constants_table("garden_survey", Label("屋上調査の解析条件", "Analysis of a roof survey")),
)

"""The tables that the check of foundation beams uses."""

from genkai.common.files.kinds import Number
from genkai.common.files.schema import Column
from genkai.common.text import Label
from genkai.design.table import NAMED, TableSpec, constants_table

_STRESS = Number("N/mm²", 100, 500)
_STRESSES = {
    "long_n_mm2": Column(_STRESS, "長期・主筋", "Main, long-term"),
    "short_n_mm2": Column(_STRESS, "短期・主筋", "Main, short-term"),
    "stirrup_long_n_mm2": Column(_STRESS, "長期・あばら筋", "Stirrup, long-term"),
    "stirrup_short_n_mm2": Column(_STRESS, "短期・あばら筋", "Stirrup, short-term"),
}

TABLES = (
    TableSpec(
        "bars",
        Label("異形鉄筋", "Deformed bars"),
        {
            "id": NAMED["id"],
            # Thicker bars have a lower allowable stress (令90条), which bar_steels.csv does not hold.
            "diameter_mm": Column(Number("mm", 4, 28), "公称直径", "Diameter"),
            "area_mm2": Column(Number("mm²", 10, 620), "公称断面積", "Area"),
        },
        ("diameter_mm", "area_mm2"),
        required=("diameter_mm", "area_mm2"),
    ),
    TableSpec(
        "bar_steels",
        Label("鉄筋の許容引張応力度", "Allowable tension of bars"),
        {"id": NAMED["id"], "aliases": NAMED["aliases"], **_STRESSES},
        tuple(_STRESSES),
        required=tuple(_STRESSES),
    ),
    constants_table("foundation_rules", Label("基礎梁の算定条件", "Rules for foundation beams")),
)

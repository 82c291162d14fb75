"""The tables of the checks beside the earthquake: wind, buckling and pull-out."""

from genkai.common.files.kinds import Number
from genkai.common.files.schema import Column
from genkai.common.text import Label
from genkai.design.table import NAMED, TableSpec, constants_table

_NAMES = {key: NAMED[key] for key in ("id", "name", "name_en")}
_TERRAIN = {
    "zb_m": Column(Number("m", 1, 30), "Zb", "Zb"),
    "zg_m": Column(Number("m", 100, 1000), "ZG", "ZG"),
    "alpha": Column(Number("", 0.05, 0.5), "α", "α"),
    "gf_low": Column(Number("", 1, 5), "Gf（低い建物）", "Gf of a low building"),
    "gf_high": Column(Number("", 1, 5), "Gf（高い建物）", "Gf of a tall building"),
}
_FIXING = {"tension_kn": Column(Number("kN", 0, 200), "短期許容引張耐力", "Short-term tension")}


def _table(name: str, label: Label, values: dict[str, Column]) -> TableSpec:
    return TableSpec(name, label, _NAMES | values, tuple(values), required=tuple(values), is_closed=True)


TABLES = (
    constants_table("wind", Label("風圧力", "Wind")),
    _table("terrains", Label("地表面粗度区分", "Terrain"), _TERRAIN),
    constants_table("column_rules", Label("柱の座屈と引抜き", "Buckling and pull-out of columns")),
    _table("fixings", Label("柱頭・柱脚の接合", "Fixings of columns"), _FIXING),
)

"""The tables that a diagnosis uses."""

from collections.abc import Iterator, Mapping
from typing import Any

from genkai.common.files.angles import Drift
from genkai.common.files.kinds import FLAG, NAME, TEXT, Choice, Count, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, flaw
from genkai.common.text import Label
from genkai.common.units import DRIFT_DENOMINATORS
from genkai.design.table import NAMED, TableSpec, constants_table
from genkai.house.curves import DAMPING, SHEAR, curve_flaws
from genkai.house.elements import COLUMN_WIDTH, JOINTS
from genkai.house.loads import PARTS

DRIFT_COLUMNS = tuple(f"R=1/{n}" for n in DRIFT_DENOMINATORS)
"""Excel would turn a bare 1/30 into a date."""
SCALED_BY = {
    "length": ("length_mm",),
    "inverse_height": ("frame_height_mm",),
    "brace_cosine": ("length_mm", "frame_height_mm"),
}
"""The keys of an element that each kind of unit frame scales with."""

_NAMES = {key: NAMED[key] for key in ("name", "name_en")}
_UNIT = {"unit": Column(NAME, "単位", "Unit")}
_UNIT_WEIGHT = Number("N/m²", 5, 20_000)
_MOMENT = Number("kN·m", 0, 50)
_SCALING = Choice({"length": ("長さ",), "inverse_height": ("高さの逆数",), "brace_cosine": ("筋かいの余弦",)})


def _curve_table(name: str, label: Label, keys: Mapping[str, Column], kind: Number) -> TableSpec:
    drifts = {
        key: Column(kind, key, key, aliases=(f"1/{n}", f"1/{n} rad", f"1月{n}日", f"{n}-Jan", f"Jan-{n}"))
        for key, n in zip(DRIFT_COLUMNS, DRIFT_DENOMINATORS, strict=True)
    }
    return TableSpec(
        name, label, {**keys, **_NAMES, **_UNIT, **drifts}, DRIFT_COLUMNS, tuple(keys), is_closed="id" in keys
    )


def _texts(name: str, label: Label, key: str, heading: Label) -> TableSpec:
    """A table of words alone: each row's name and one more text, in both languages."""
    more = {key: Column(TEXT, heading.ja, heading.en), f"{key}_en": Column(TEXT, f"英語の{heading.ja}", f"{key}_en")}
    return TableSpec(name, label, {"id": NAMED["id"], **_NAMES, **more}, ())


class _UnitFrames(TableSpec):
    def flaws(self, cells: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from curve_flaws(cells["drifts"], cells["shears_kn"])
        if cells["scales_with"] != "inverse_height" and "base_length_mm" not in cells:
            yield flaw("base_length_mm", "input.required", name="base_length_mm")


TABLES = (
    _curve_table(
        "walls",
        Label("土塗り壁・小壁のせん断応力度", "Shear stress of mud walls"),
        {"id": NAMED["id"]},
        Number("kN/m²", 1, 1000, zero=True),
    ),
    TableSpec(
        "small_wall_ratios",
        Label("小壁の耐力比", "Strength ratio of small walls"),
        {
            "id": NAMED["id"],
            **_NAMES,
            "from_p": Column(Number("", 0, 20), "壁長の下限（P）", "From length in P"),
            "post": Column(FLAG, "束", "Post"),
            "ratio": Column(Number("", 0, 10), "耐力比", "Ratio"),
        },
        ("ratio",),
        required=("from_p", "post", "ratio"),
        is_closed=True,
    ),
    _curve_table("tenons", Label("長ほぞの曲げモーメント", "Moment of a long tenon"), {"id": NAMED["id"]}, _MOMENT),
    _curve_table(
        "nuki",
        Label("通し貫の曲げモーメント（片面）", "Moment of a through-rail, per bearing face"),
        {
            "thickness_mm": Column(Number("mm", 5, 200), "貫厚", "Thickness"),
            "column_width_mm": COLUMN_WIDTH,
        },
        Number("kN·m", 0, 20),
    ),
    _curve_table(
        "beam_joints",
        Label("差鴨居・足固めの仕口の曲げモーメント", "Moment of a beam joint"),
        {
            "joint": Column(JOINTS, "仕口", "Joint"),
            "beam_depth_mm": Column(Number("mm", 50, 1000), "横架材せい", "Beam depth"),
        },
        _MOMENT,
    ),
    _UnitFrames(
        "unit_frames",
        Label("単位フレーム", "Unit frames"),
        {
            **NAMED,
            "scales_with": Column(_SCALING, "換算方法", "Scales with"),
            "base_length_mm": Column(Number("mm", 100, 10_000), "基準長さ", "Base length"),
            "base_height_mm": Column(Number("mm", 500, 10_000), "基準高さ", "Base height"),
            "faces": Column(Count(1, 2), "面数", "Faces"),
            "drifts": Column(Many(Drift(zero=True)), "変形角", "Drifts"),
            "shears_kn": Column(Many(SHEAR), "せん断力", "Shears"),
            "damping": Column(DAMPING, "減衰定数", "Damping"),
        },
        ("drifts", "shears_kn", "damping"),
        required=("scales_with", "base_height_mm", "drifts", "shears_kn"),
    ),
    TableSpec(
        "timber",
        Label("木材", "Timber"),
        {
            **NAMED,
            "fc_n_mm2": Column(Number("N/mm²", 5, 100), "圧縮基準強度", "Compressive strength"),
            "fb_n_mm2": Column(Number("N/mm²", 5, 100), "曲げ基準強度", "Bending strength"),
            "e_kn_mm2": Column(Number("kN/mm²", 2, 30), "ヤング係数", "Young's modulus"),
            "specific_gravity": Column(Number("", 0.1, 1.4), "気乾比重", "Air-dry specific gravity"),
        },
        ("fc_n_mm2", "fb_n_mm2", "e_kn_mm2", "specific_gravity"),
        required=("fb_n_mm2", "e_kn_mm2"),
    ),
    TableSpec(
        "decay",
        Label("劣化による低減係数", "Factors for decay"),
        {
            "id": NAMED["id"],
            **_NAMES,
            "top_storey": Column(FLAG, "最上階", "Top storey"),
            "from_kn_m": Column(Number("kN/m", 0, 100), "壁の耐力の下限", "From strength"),
            "partial": Column(Number("", 0, 1), "部分的な劣化", "Partial decay"),
            "severe": Column(Number("", 0, 1), "著しい劣化", "Severe decay"),
        },
        ("partial", "severe"),
        required=("partial", "severe"),
        is_closed=True,
    ),
    TableSpec(
        "unit_weights",
        Label("固定荷重", "Dead loads"),
        {
            **NAMED,
            "parts": Column(Many(PARTS), "部位", "Parts"),
            "per_cm": Column(FLAG, "厚さ1cm当たり", "Per cm of thickness"),
            "unit_weight_n_m2": Column(_UNIT_WEIGHT, "単位重量", "Unit weight"),
        },
        ("unit_weight_n_m2",),
        required=("unit_weight_n_m2",),
    ),
    TableSpec(
        "live_loads",
        Label("積載荷重", "Live loads"),
        {
            **NAMED,
            "floor_n_m2": Column(_UNIT_WEIGHT, "床用", "For floors"),
            "frame_n_m2": Column(_UNIT_WEIGHT, "架構用", "For beams, columns and foundations"),
            "seismic_n_m2": Column(_UNIT_WEIGHT, "地震用", "For earthquake"),
        },
        ("floor_n_m2", "frame_n_m2", "seismic_n_m2"),
        required=("floor_n_m2", "frame_n_m2", "seismic_n_m2"),
    ),
    constants_table("spectrum", Label("地震力", "Earthquake demand")),
    constants_table("rules", Label("判定基準・適用範囲・仮定", "Limits, tested ranges and assumptions")),
    _texts("sources", Label("出典", "Sources"), "cited", Label("引用の書き方", "Cited as")),
    _texts("publications", Label("参考文献", "Publications"), "reading", Label("確認の方法", "How it was read")),
)

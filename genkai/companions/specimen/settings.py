"""The options of an evaluation, checked."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from genkai.common.errors import CellError, InputError, Location, Problem, problem
from genkai.common.files.angles import Drift
from genkai.common.files.kinds import FLAG, NAME, Choice, Context, Kind, Number
from genkai.common.files.numbers import unit_key
from genkai.common.files.spelling import narrow
from genkai.house.columns import HEIGHT

FORCE_UNITS = ("kN", "N", "kgf", "tf")
MOMENT_UNITS = ("kN·m", "N·m", "kN·mm", "kN·cm", "N·mm", "kgf·m")
ANGLE_UNITS = {"rad": 1.0, "%": 0.01, "mrad": 0.001}
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0}

_UNITS = {unit_key(unit): unit for unit in (*FORCE_UNITS, *MOMENT_UNITS, *ANGLE_UNITS, *LENGTH_UNITS)}
_UNITS |= {"percent": "%", "%rad": "%", "rad.": "rad", "ラジアン": "rad"}


def known_unit(text: str) -> str | None:
    """A unit in our spelling. Loggers write milliradians as ×10⁻³ rad."""
    key = unit_key(text).replace("−", "-")
    return "mrad" if re.fullmatch(r"[x×]?(10-3|1/1000)rad\.?", key) else _UNITS.get(key.replace("-", ""))


class _Unit(Kind):
    def __init__(self, *units: str) -> None:
        self.units = units

    def parse(self, raw: Any, context: Context) -> str:
        unit = known_unit(str(raw))
        if unit is None or unit not in self.units:
            raise CellError("specimen.unknown_unit", unit=str(raw)[:20], units=self.units)
        return unit


class _Distances(Kind):
    def parse(self, raw: Any, context: Context) -> tuple[float, ...]:
        # Here 320,320 is two bolts, not a thousands comma.
        items = re.split(r"[,;、\s]+", narrow(raw)) if isinstance(raw, str) else raw
        if not (distances := tuple(Number("mm", 5, 3000).read(item) for item in items)):
            raise CellError("input.missing")
        return distances


@dataclass(frozen=True)
class Settings:
    kind: str | None = None
    load_column: str | None = None
    drift_column: str | None = None
    load_unit: str | None = None
    drift_unit: str | None = None
    sheet: str | None = None
    height_mm: float | None = None
    length_mm: float | None = None
    side: str | None = None
    spec_drift: float | None = None
    true_shear: bool = False
    alpha: float | None = None
    curve_basis: str | None = None
    curve_name: str | None = None
    frame_height_mm: float | None = None
    arm_mm: float | None = None
    face_mm: float | None = None
    bolts_mm: tuple[float, ...] = ()
    screw_diameter_mm: float | None = None
    specific_gravity: float | None = None
    embedment_mm: float | None = None
    end_grain: bool = False

    @property
    def sign(self) -> int | None:
        return None if self.side is None else 1 if self.side == "positive" else -1

    @property
    def reduction(self) -> float:
        return 1.0 if self.alpha is None else self.alpha

    def misfits(self, kind: str) -> Iterator[Problem]:
        """Options that this kind of test would ignore."""
        for name, kinds in _ONLY_FOR.items():
            if getattr(self, name) and kind not in kinds:
                yield problem(option(name), "specimen.not_for_kind", kind=kind, kinds=kinds)

    def record_options(self) -> list[str]:
        """The options that were given and that only a record can use."""
        names = ("load_column", "drift_column", "drift_unit", "height_mm", "side", "curve_basis", "curve_name")
        return [name for name in (*names, "frame_height_mm") if getattr(self, name)]


_SPAN = Number("mm", 100, 20_000)
_KINDS: dict[str, Kind] = {
    "kind": Choice({"wall": ("壁", "軸組"), "joint": ("接合部", "仕口"), "withdrawal": ("引抜き", "引抜")}),
    "load_unit": _Unit(*FORCE_UNITS, *MOMENT_UNITS),
    "drift_unit": _Unit(*ANGLE_UNITS, *LENGTH_UNITS),
    "side": Choice({"positive": ("正", "正側"), "negative": ("負", "負側")}),
    "spec_drift": Drift(1 / 600, 1 / 30),
    "alpha": Number("", 0.05, 1),
    "curve_basis": Choice({"lower": ("下限",), "mean": ("平均",)}),
    "frame_height_mm": HEIGHT,
    "bolts_mm": _Distances(),
    "screw_diameter_mm": Number("mm", 5, 50),
    "specific_gravity": Number("", 0.2, 1.2),
    "embedment_mm": Number("mm", 10, 1000),
    **dict.fromkeys(("height_mm", "length_mm", "arm_mm", "face_mm"), _SPAN),
    **dict.fromkeys(("load_column", "drift_column", "sheet", "curve_name"), NAME),
    **dict.fromkeys(("true_shear", "end_grain"), FLAG),
}
_ONLY_FOR = {
    "length_mm": ("wall",),
    **dict.fromkeys(("height_mm", "spec_drift", "true_shear", "curve_basis", "curve_name"), ("wall", "joint")),
    **dict.fromkeys(("frame_height_mm", "arm_mm", "face_mm", "bolts_mm"), ("joint",)),
}
_NEEDS = (
    ("face_mm", "arm_mm"),
    ("face_mm", "bolts_mm"),
    ("screw_diameter_mm", "specific_gravity"),
    *((name, "screw_diameter_mm") for name in ("specific_gravity", "embedment_mm", "end_grain")),
)


def option(name: str) -> Location:
    return Location(key=f"--{name.replace('_', '-')}")


def read_settings(given: Mapping[str, Any]) -> Settings:
    given = {name: raw for name, raw in given.items() if raw is not None and raw is not False}
    values, problems = {}, []
    for name, raw in given.items():
        try:
            values[name] = _KINDS[name].read(raw)
        except CellError as error:
            problems.append(Problem(error.message, option(name)))
    for name, other in _NEEDS:
        if name in given and other not in given:
            problems.append(problem(option(name), "specimen.needs_option", other=option(other).key))
    if "spec_drift" in given and "true_shear" in given:
        problems.append(problem(option("true_shear"), "specimen.not_both", other=option("spec_drift").key))
    if values.get("face_mm", 0) > values.get("arm_mm", _SPAN.high):
        problems.append(problem(option("face_mm"), "specimen.face_beyond_arm"))
    if problems:
        raise InputError(problems)
    return Settings(**values)

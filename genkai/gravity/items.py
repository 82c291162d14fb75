"""What one load weighs, and where that weight goes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw
from genkai.design.tables import Tables
from genkai.design.unit_loads import UnitLoad, unit_load
from genkai.house.loads import PARTS, Load
from genkai.house.model import House

TOP_SHARE = dict.fromkeys(PARTS.names, 1.0) | {"wall": 0.5, "lower_wall": 0, "floor": 0, "live": 0}
"""How much of each part goes to the top of its storey. The rest goes to the bottom."""


_LIKE = {"lower_wall": ("wall",), "attic": ("floor", "live", "ceiling")}
"""A part takes the specs of these too."""


@dataclass(frozen=True)
class WeightItem:
    """One load, or the snow on it: unit weight × area × ``area_factor``, or the weight as given."""

    load: Load
    weight_kn: float
    """The whole item, whatever its zones."""
    unit_weight_n_m2: float | None = None
    area_factor: float = 1.0
    """The slope factor; for snow, the roof's shape factor μb."""
    spec: UnitLoad | None = None
    is_snow: bool = False

    def share_at(self, level: int) -> float:
        """The part that is lumped at the top of storey ``level``. Level 0 is the base."""
        top = TOP_SHARE[self.load.part]
        return top if level == self.load.storey else 1 - top if level == self.load.storey - 1 else 0


def slope_factor(slope: float) -> float:
    """Sloping area over plan area (勾配係数)."""
    return math.hypot(1, slope)


def snow_shape_factor(slope: float, has_guards: bool, tables: Tables) -> float:
    """μb, the roof's shape factor (屋根形状係数, 建築基準法施行令 86条)."""
    angle, rules = math.atan(slope), tables["rules"]
    if has_guards:
        return 1.0
    if math.degrees(angle) > rules.number("snow_free_degrees"):
        return 0.0
    return math.sqrt(max(0, math.cos(rules.number("snow_shape_coefficient") * angle)))


def weigh_load(load: Load, house: House, tables: Tables) -> list[WeightItem]:
    """The load's own weight and, on a roof in a heavy-snow area, its snow. Raises CellError for a bad spec."""
    if load.weight_kn is not None:
        return [WeightItem(load, load.weight_kn)]
    spec, unit, area = None, load.unit_weight_n_m2 or 0.0, load.area_m2 or 0.0
    if load.spec is not None:
        spec = unit_load(
            load.spec, tables, thickness_mm=load.thickness_mm, soil_specific_gravity=load.soil_specific_gravity
        )
        if spec.parts and not {load.part, *_LIKE.get(load.part, ())} & set(spec.parts):
            raise CellError("house.spec_part", spec=load.spec, parts=[PARTS.label(part) for part in spec.parts])
        unit = spec.seismic_n_m2
    factor = slope_factor(load.slope or 0) if spec is None or spec.on_slope else 1.0
    items = [WeightItem(load, unit * area * factor / 1000, unit, factor, spec)]
    site = house.site
    is_under_roofing = spec is not None and "roof_framing" in spec.parts
    if site.heavy_snow and load.part == "roof" and load.snow and not is_under_roofing:
        depth_weight = (site.snow_unit_weight_n_m2_cm or 0) * (site.snow_depth_cm or 0)
        unit = tables["rules"].number("snow_seismic_ratio") * depth_weight
        shape = snow_shape_factor(load.slope or 0, site.snow_guards, tables)
        items.append(WeightItem(load, unit * area * shape / 1000, unit, shape, is_snow=True))
    return items


def weigh_loads(loads: Sequence[Load], house: House, tables: Tables, flaws: list[Flaw]) -> list[WeightItem]:
    """Problems are added to ``flaws``."""
    items: list[WeightItem] = []
    for index, load in enumerate(loads):
        try:
            items += weigh_load(load, house, tables)
        except CellError as error:
            flaws.append(Flaw(("loads", index, "spec"), error.message))
    return items

"""What the regions and members weigh."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.design.unit_loads import UnitLoad, unit_loads
from genkai.gravity.items import slope_factor, snow_shape_factor
from genkai.gravity.takedown.snow import open_floors
from genkai.house.framing import Member, Region
from genkai.house.loads import Load
from genkai.house.model import House

CASES = ("dead_kn", "live_kn", "seismic_live_kn", "snow_kn")


@dataclass(frozen=True, slots=True)
class Force:
    """A vertical force, downwards, by load case. The snow is its full weight."""

    dead_kn: float = 0.0
    live_kn: float = 0.0
    """The live load for beams, columns and foundations (架構用)."""
    seismic_live_kn: float = 0.0
    snow_kn: float = 0.0

    @property
    def axial_kn(self) -> float:
        """Dead plus frame live load (長期)."""
        return self.dead_kn + self.live_kn

    @property
    def seismic_kn(self) -> float:
        """Dead plus seismic live load."""
        return self.dead_kn + self.seismic_live_kn

    @property
    def cases(self) -> tuple[float, float, float, float]:
        return self.dead_kn, self.live_kn, self.seismic_live_kn, self.snow_kn

    def __bool__(self) -> bool:
        return any(self.cases)

    def __mul__(self, share: float) -> "Force":
        return Force(self.dead_kn * share, self.live_kn * share, self.seismic_live_kn * share, self.snow_kn * share)

    def to_dict(self) -> dict[str, float]:
        return {"axial_kn": self.axial_kn, **dict(zip(CASES, self.cases, strict=True))}


def total(forces: Iterable[Force]) -> Force:
    return Force(*map(math.fsum, zip(*(force.cases for force in forces), strict=True)))


@dataclass(frozen=True)
class Layer:
    """One of the loads on an area: ``per_m2`` × ``factor`` on each m² of plan, or of a wall's face."""

    name: str
    """A spec as it was typed, or else "dead", "live" or "snow"."""
    per_m2: Force
    factor: float = 1.0
    """The slope factor; for snow, the roof's shape factor μb."""
    spec: UnitLoad | None = None
    thickness_mm: float | None = None
    soil_specific_gravity: float | None = None


@dataclass(frozen=True, eq=False)
class Applied:
    """The load that one region or member brings."""

    row: Member | Region
    path: tuple[str, int]
    force: Force
    area_m2: float | None = None
    layers: tuple[Layer, ...] = ()


class FramingLoad(Load):
    """A load that was made from a region or a member, and not typed."""


def weigh_framing(house: House, tables: Tables, flaws: list[Flaw]) -> list[Applied]:
    """One for each region and then each member. Problems are added to ``flaws``."""
    applied, snowed = [], open_floors(house).snowed
    for table in ("regions", "members"):
        for index, row in enumerate(getattr(house, table)):
            try:
                applied.append(_weigh(row, (table, index), house, tables, table == "regions" and row.id in snowed))
            except CellError as error:
                flaws.append(Flaw((table, index, "specs"), error.message))
                applied.append(Applied(row, (table, index), Force()))
    return applied


def snow_unit_weight(house: House, tables: Tables) -> float:
    """N/m² for each cm of depth."""
    return house.site.snow_unit_weight_n_m2_cm or tables["rules"].number("snow_min_unit_weight")


def snow_layer(house: House, slope: float, tables: Tables) -> Layer:
    snow = Force(snow_kn=snow_unit_weight(house, tables) * (house.site.snow_depth_cm or 0) / 1000)
    return Layer("snow", snow, snow_shape_factor(slope, house.site.snow_guards, tables))


def design_values(house: House, tables: Tables, loads: Sequence[Applied]) -> Iterator[DesignValue]:
    for row in dict.fromkeys(layer.spec.row for load in loads for layer in load.layers if layer.spec):
        yield from (value for value in row.values() if value.column != "floor_n_m2")
    if any(load.force.snow_kn for load in loads):
        rules = [] if house.site.snow_guards else ["snow_shape_coefficient", "snow_free_degrees"]
        rules += [] if house.site.snow_unit_weight_n_m2_cm else ["snow_min_unit_weight"]
        yield from (tables["rules"][name].value() for name in rules)


def is_snowed_on(row: Member | Region, layers: Iterable[Layer]) -> bool:
    """A roof region that holds only purlins lies under another, which takes the snow."""
    specs = [layer.spec for layer in layers]
    is_under_roofing = all(spec and "roof_framing" in spec.parts for spec in specs)
    return isinstance(row, Region) and row.kind == "roof" and row.snow and not is_under_roofing


def _weigh(row: Member | Region, path: tuple[str, int], house: House, tables: Tables, is_open: bool) -> Applied:
    if isinstance(row, Member):
        if row.height_mm is None:
            return Applied(row, path, Force(row.weight_kn))
        area, slope, soil = row.length_mm * row.height_mm / 1e6, 0.0, None
    else:
        area, slope, soil = row.area_m2, row.slope or 0.0, row.soil_specific_gravity
    layers = list(_spec_layers(row, slope_factor(slope), soil, tables))
    if row.unit_weight_n_m2 is not None:
        layers.append(Layer("dead", Force(row.unit_weight_n_m2 / 1000), slope_factor(slope)))
    if isinstance(row, Region) and row.live_n_m2 is not None:
        layers.append(Layer("live", Force(0, row.live_n_m2 / 1000, (row.seismic_live_n_m2 or 0) / 1000)))
    if house.site.snow_depth_cm and (is_open or is_snowed_on(row, layers)):
        layers.append(snow_layer(house, slope, tables))
    return Applied(row, path, total(layer.per_m2 * (layer.factor * area) for layer in layers), area, tuple(layers))


def _spec_layers(row: Member | Region, factor: float, soil: float | None, tables: Tables) -> Iterator[Layer]:
    for name, spec, sizes in unit_loads(
        row.specs or (), tables, thickness_mm=row.thickness_mm, soil_specific_gravity=soil
    ):
        if isinstance(row, Member) and spec.parts and not {"wall", "upper_wall"} & set(spec.parts):
            raise CellError("takedown.not_a_wall_spec", spec=name)
        per_m2 = Force(spec.dead_n_m2, spec.live_frame_n_m2, spec.live_seismic_n_m2) * 0.001
        yield Layer(name, per_m2, factor if spec.on_slope else 1.0, spec, **sizes)

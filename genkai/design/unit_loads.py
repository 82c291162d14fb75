"""What a ``spec`` weighs: the lookup that loads and take-down regions share."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from genkai.common.errors import CellError
from genkai.common.files.spelling import suggestion
from genkai.design.specs.garden import SOIL_COLUMNS, soil_n_m2
from genkai.design.table import DesignValue, TableRow
from genkai.design.tables import Tables

SPEC_TABLES = ("unit_weights", "live_loads", "garden_loads")


@dataclass(frozen=True)
class UnitLoad:
    """N/m². The live load has one value for floors, one for frames and one for earthquake."""

    row: TableRow
    dead_n_m2: float = 0.0
    live_floor_n_m2: float = 0.0
    live_frame_n_m2: float = 0.0
    live_seismic_n_m2: float = 0.0
    parts: tuple[str, ...] = ()
    """The parts of a house that it can describe; empty for any."""
    seismic_values: tuple[DesignValue, ...] = ()
    """The design values behind ``seismic_n_m2``."""
    on_slope: bool = True
    """Whether it is stated per sloping area, rather than per plan area."""

    @property
    def seismic_n_m2(self) -> float:
        return self.dead_n_m2 + self.live_seismic_n_m2


def spec_row(spec: str, tables: Tables, names: Sequence[str] = SPEC_TABLES) -> TableRow:
    """Raises CellError."""
    row = next((row for name in names if (row := tables[name].find(spec))), None)
    if row is None:
        known = {key: name for table in names for key, name in tables[table].spellings.items()}
        listed = [row.label for table in names for row in tables[table]]
        raise CellError("input.unknown_choice", value=spec, hint=suggestion(spec, known, listed))
    return row


def sizes_taken(row: TableRow) -> tuple[str, ...]:
    if row.spec.name == "garden_loads":
        return "thickness_mm", "soil_specific_gravity"
    return ("thickness_mm",) if row.get("per_cm") else ()


def unit_loads(
    specs: Sequence[str], tables: Tables, **given: float | None
) -> Iterator[tuple[str, UnitLoad, dict[str, float | None]]]:
    """Each spec with the sizes that it takes. A size that none takes is refused. Raises CellError."""
    taken = [sizes_taken(spec_row(spec, tables)) for spec in specs]
    for spec, own in zip(specs, taken, strict=True):
        sizes = {key: size for key, size in given.items() if key in own or not any(key in keys for keys in taken)}
        yield spec, unit_load(spec, tables, **sizes), sizes


@lru_cache(maxsize=512)
def unit_load(
    spec: str, tables: Tables, *, thickness_mm: float | None = None, soil_specific_gravity: float | None = None
) -> UnitLoad:
    """``thickness_mm`` is that of mud or thatch, or the depth of a roof garden's soil. Raises CellError."""
    row = spec_row(spec, tables)
    if row.spec.name == "garden_loads":
        return garden_load(row, thickness_mm, soil_specific_gravity)
    if soil_specific_gravity is not None:
        raise CellError("house.soil_unused", spec=spec)
    if bool(row.get("per_cm")) != (thickness_mm is not None):
        raise CellError("house.thickness_needed" if thickness_mm is None else "house.thickness_unused", spec=spec)
    if row.spec.name == "live_loads":
        live = (row["floor_n_m2"], row["frame_n_m2"], row["seismic_n_m2"])
        return UnitLoad(row, 0.0, *live, parts=("live",), seismic_values=(row.value("seismic_n_m2"),), on_slope=False)
    dead = row["unit_weight_n_m2"] * (1 if thickness_mm is None else thickness_mm / 10)
    return UnitLoad(row, dead, parts=row.get("parts") or (), seismic_values=(row.value("unit_weight_n_m2"),))


def garden_load(row: TableRow, depth_mm: float | None = None, specific_gravity: float | None = None) -> UnitLoad:
    """A row of ``garden_loads``. Other soil replaces the row's own; drainage and plants stay. Raises CellError."""
    fixed = row["fixed_n_m2"]
    used = ["fixed_n_m2", "movable_seismic_n_m2"]
    if depth_mm is not None or specific_gravity is not None:
        if row.get("soil_depth_mm") is None:
            raise CellError("garden.no_soil", spec=row.label)
        own_depth, own_gravity = (row[column] for column in SOIL_COLUMNS)
        soil = soil_n_m2(depth_mm or own_depth, specific_gravity or own_gravity)
        fixed += soil - soil_n_m2(own_depth, own_gravity)
        used += SOIL_COLUMNS
    live = row["movable_n_m2"] + row["people_n_m2"]
    return UnitLoad(
        row,
        fixed,
        live,
        live,
        row["movable_seismic_n_m2"],
        parts=("roof", "floor", "live"),
        seismic_values=tuple(map(row.value, used)),
        on_slope=False,
    )

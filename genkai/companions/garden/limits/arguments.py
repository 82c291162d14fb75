"""The arguments of ``garden_limits``, read as cells are read."""

from collections.abc import Mapping
from typing import Any

from genkai.common.errors import CellError, Location, Problem
from genkai.common.files.kinds import Number
from genkai.common.files.rows import Log
from genkai.common.text import Message
from genkai.design.table import DesignValue, Table, TableRow

PURPOSES = ("floor", "frame", "seismic")
ROUNDING = 1e-9  # so that a mix exactly on its limit passes

_ALLOWANCE = Number("N/m²", 50, 20_000)
_AREA = Number("m²", 0, 100_000)
_ROOF_AREA = Number("m²", 1, 100_000)
_SHARE = Number("", 0, 1)


class Arguments:
    """Keeps every problem in ``log``, under the argument's name."""

    def __init__(self, table: Table) -> None:
        self.table, self.log = table, Log()

    def allowances(
        self, live_loads: Table, use: str, given: tuple[float | None, ...]
    ) -> tuple[dict[str, float], list[DesignValue]]:
        row = self._row("use", live_loads, use)
        allowances, values = {}, []
        for purpose, raw in zip(PURPOSES, given, strict=True):
            if raw is not None:
                allowances[purpose] = self._number(f"{purpose}_allowance_n_m2", raw, _ALLOWANCE)
            elif row is not None:
                values.append(row.value(f"{purpose}_n_m2"))
                allowances[purpose] = values[-1].value
        return allowances, values

    def soil(self, key: str, given: float | Mapping[str, float] | None, kind: Number) -> dict[str, float]:
        with_soil = [row.id for row in self.table if row.get("soil_depth_mm")]
        if not isinstance(given, Mapping):
            return {} if given is None else dict.fromkeys(with_soil, self._number(key, given, kind))
        values = self._by_surface(key, given, kind)
        for name in (name for name in values if name not in with_soil):
            self.log.refuse(Location(key=key), "garden.no_soil", spec=self.table[name].label)
        return values

    def mix(
        self, shares: Mapping[str, float] | None, areas_m2: Mapping[str, float] | None, roof_area_m2: float | None
    ) -> dict[str, float] | None:
        if (areas_m2 is None) != (roof_area_m2 is None):
            self.log.refuse(Location(key="areas_m2" if areas_m2 is None else "roof_area_m2"), "garden.areas_need_roof")
            return None
        if shares is None and areas_m2 is None:
            return None
        if shares is not None and areas_m2 is not None:
            self.log.refuse(Location(key="shares"), "garden.shares_or_areas")
            return None
        key = "shares" if areas_m2 is None else "areas_m2"
        if areas_m2 is None:
            planned = self._by_surface(key, shares or {}, _SHARE)
        else:
            roof = self._number("roof_area_m2", roof_area_m2, _ROOF_AREA)
            areas = self._by_surface(key, areas_m2, _AREA)
            planned = {name: area / roof for name, area in areas.items() if roof}
        if (total := sum(planned.values())) > 1 + ROUNDING:
            self.log.refuse(Location(key=key), "garden.shares_over", percent=100 * total)
        return planned

    def _by_surface(self, key: str, given: Mapping[str, float], kind: Number) -> dict[str, float]:
        values: dict[str, float] = {}
        for name, raw in given.items():
            row, value = self._row(key, self.table, name), self._number(key, raw, kind)
            if row is not None and row.id in values:
                self.log.refuse(Location(key=key), "input.duplicate", name=name)
            elif row is not None:
                values[row.id] = value
        return values

    def _row(self, key: str, table: Table, name: str) -> TableRow | None:
        if (row := table.find(name)) is None:
            self.log.problems.append(Problem(table.unknown((), name).message, Location(key=key)))
        return row

    def _number(self, key: str, raw: Any, kind: Number) -> float:
        """0 stands in for a value that was refused."""
        try:
            return float(kind.read(raw))
        except CellError as error:
            is_share = kind is _SHARE and error.message.key == "input.out_of_range"
            message = Message("garden.share_range", {"value": str(raw)}) if is_share else error.message
            self.log.problems.append(Problem(message, Location(key=key)))
            return 0.0

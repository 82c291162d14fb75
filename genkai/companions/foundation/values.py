"""The design values of one calculation, with a record of those that it used."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

from genkai.common.files.schema import Flaw
from genkai.companions.foundation.bars import Bars
from genkai.companions.foundation.model import Foundation
from genkai.design.table import DesignValue
from genkai.design.tables import Tables

Term: TypeAlias = Literal["long", "short"]


@dataclass(frozen=True)
class Allowables:
    """Stresses in N/mm² for one term, and the conditions that go with them."""

    fc: float
    fs: float
    ft: float
    wft: float
    modular_ratio: float
    alpha_max: float
    pw_min: float
    pw_max: float


class Values:
    def __init__(self, foundation: Foundation, tables: Tables) -> None:
        self._file, self._tables = foundation, tables
        self._used: dict[tuple[str, str, str], DesignValue] = {}

    @property
    def used(self) -> tuple[DesignValue, ...]:
        return tuple(sorted(self._used.values(), key=lambda item: item.table))

    def flaws(self) -> Iterator[Flaw]:
        """Names in the file that the tables do not have."""
        steels, sizes = self._tables["bar_steels"], self._tables["bars"]
        for key in ("steel", "stirrup_steel"):
            if name := getattr(self._file.materials, key):
                row = steels.find(name)
                yield from row.emptiness(("materials", key)) if row else [steels.unknown(("materials", key), name)]
        items: dict[tuple[str | int, ...], Any] = {("section",): self._file.section}
        for table in ("spans", "openings"):
            items |= {(table, index): item for index, item in enumerate(getattr(self._file, table))}
        for place, item in items.items():
            legs = item.stirrups and (item.stirrups.legs,)
            for key, groups in (("top_bars", item.top_bars), ("bottom_bars", item.bottom_bars), ("stirrups", legs)):
                for bars in groups or ():
                    row, path = sizes.find(bars.size), (*place, key)
                    yield from row.emptiness(path, "area_mm2") if row else [sizes.unknown(path, bars.size)]

    def rule(self, name: str, table: str = "foundation_rules") -> float:
        return self._value(table, name, "value")

    def area_mm2(self, *groups: Bars) -> float:
        return sum(bars.count * self.bar_mm2(bars.size) for bars in groups)

    def bar_mm2(self, size: str) -> float:
        return self._value("bars", size, "area_mm2")

    @cached_property
    def allowables(self) -> dict[Term, Allowables]:
        """令91条 and RC規準 6条. The short-term shear factor is the standard's, as its shear formula requires."""
        materials, rule = self._file.materials, self.rule
        strength, steel = materials.concrete_n_mm2, materials.steel
        assert strength is not None and steel is not None  # the file is refused if it has bars without these
        fc = strength / rule("compression_divisor")
        fs = min(strength / rule("shear_divisor"), rule("shear_cap_constant") + strength / rule("shear_cap_divisor"))
        factors: dict[Term, tuple[float, float]] = {
            "long": (1, 1),
            "short": (rule("compression_short_factor"), rule("shear_short_factor")),
        }
        return {
            term: Allowables(
                fc=fc * on_compression,
                fs=fs * on_shear,
                ft=self._value("bar_steels", steel, f"{term}_n_mm2"),
                wft=self._value("bar_steels", materials.stirrup_steel, f"stirrup_{term}_n_mm2"),
                modular_ratio=rule(
                    "modular_ratio" if strength <= rule("modular_ratio_up_to") else "modular_ratio_above"
                ),
                alpha_max=rule("alpha_max"),
                pw_min=rule("stirrup_ratio_min"),
                pw_max=rule(f"stirrup_ratio_max_{term}"),
            )
            for term, (on_compression, on_shear) in factors.items()
        }

    def _value(self, table: str, row: str, column: str) -> float:
        if (used := self._used.get((table, row, column))) is None:
            used = self._used[table, row, column] = self._tables[table][row].value(column)
        return float(used.value)

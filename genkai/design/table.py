"""One design table: how it is declared, and its rows once read."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, TypeAlias

from genkai.common.errors import CellError, Location
from genkai.common.files.kinds import NAME, TEXT, Number
from genkai.common.files.lists import Many
from genkai.common.files.schema import Column, Flaw, flaw
from genkai.common.files.spelling import fold, suggestion
from genkai.common.text import Label

Grade: TypeAlias = Literal["published", "secondary", "estimated", "user"]

NAMED = {
    "id": Column(NAME, "ID", "ID"),
    "name": Column(TEXT, "名称", "Name"),
    "name_en": Column(TEXT, "英語名", "English name"),
    "aliases": Column(Many(NAME), "別名", "Other spellings"),
}
"""The columns of a table whose rows users refer to by name."""


@dataclass(frozen=True, eq=False)
class TableSpec:
    """Declares ``tables/<name>.csv``. The columns in ``values`` are design values, with a grade and a source."""

    name: str
    label: Label
    columns: Mapping[str, Column]
    values: tuple[str, ...]
    keys: tuple[str, ...] = ("id",)
    required: tuple[str, ...] = ()
    """Other columns that a new row must fill."""
    is_closed: bool = False
    """Only our rows are ever looked up, so a row with another id is a slip that would leave ours in force."""

    def flaws(self, cells: Mapping[str, Any]) -> Iterator[Flaw]:
        """Cells of one row that do not go together."""
        yield from ()


class _Constants(TableSpec):
    def flaws(self, cells: Mapping[str, Any]) -> Iterator[Flaw]:
        try:
            if cells.get("value") is None:
                raise CellError("input.missing")
            Number(cells.get("unit") or "", cells.get("min", -1e9), cells.get("max", 1e9)).read(cells["value"])
        except CellError as error:
            yield Flaw(("value",), error.message)


def constants_table(name: str, label: Label) -> TableSpec:
    """A table of single figures. Each row states its own unit and plausible range."""
    number = Number("", -1e9, 1e9)
    columns = {key: NAMED[key] for key in ("id", "name", "name_en")} | {
        "value": Column(number, "値", "Value"),
        "unit": Column(TEXT, "単位", "Unit"),
        "min": Column(number, "下限", "Lowest"),
        "max": Column(number, "上限", "Highest"),
    }
    return _Constants(name, label, columns, ("value",), is_closed=True)


@dataclass(frozen=True)
class DesignValue:
    table: str
    row: str
    label: Label
    column: str
    value: Any
    unit: str
    grade: Grade
    source: Label
    column_label: Label


@dataclass(frozen=True, eq=False)
class TableRow:
    spec: TableSpec
    cells: Mapping[str, Any]
    """Empty cells are left out."""
    provenance: Mapping[str, tuple[Grade, Label]]
    where: Location = field(default_factory=Location)

    def __getitem__(self, column: str) -> Any:
        return self.cells[column]

    def get(self, column: str) -> Any:
        return self.cells.get(column)

    @cached_property
    def key(self) -> tuple[Any, ...]:
        return tuple(self.cells[column] for column in self.spec.keys)

    @cached_property
    def id(self) -> str:
        return " × ".join(f"{part:g}" if isinstance(part, float) else str(part) for part in self.key)

    @cached_property
    def label(self) -> Label:
        name = self.cells.get("name", self.id)
        return Label(name, self.cells.get("name_en", name))

    @cached_property
    def is_estimated(self) -> bool:
        return any(grade == "estimated" for grade, _ in self.provenance.values())

    @cached_property
    def is_secondary(self) -> bool:
        return any(grade == "secondary" for grade, _ in self.provenance.values())

    @cached_property
    def empty_columns(self) -> tuple[str, ...]:
        return tuple(column for column in self.spec.values if column not in self.cells)

    def value(self, column: str = "value") -> DesignValue:
        unit = self.spec.columns[column].kind.unit or self.cells.get("unit", "")
        label = self.spec.columns[column].label
        return DesignValue(
            self.spec.name, self.id, self.label, column, self[column], unit, *self.provenance[column], label
        )

    def values(self) -> list[DesignValue]:
        return [self.value(column) for column in self.spec.values if column in self.cells]

    def emptiness(self, path: tuple[str | int, ...], *columns: str) -> Iterator[Flaw]:
        """A flaw at ``path`` if any of these values, or by default of all, has not been filled in."""
        if empty := [column for column in columns or self.spec.values if column not in self.cells]:
            yield flaw(path, "input.empty_design_value", table=self.spec.name, row=self.id, columns=empty)


@dataclass(frozen=True, eq=False)
class Table:
    spec: TableSpec
    rows: tuple[TableRow, ...]

    def __iter__(self) -> Iterator[TableRow]:
        return iter(self.rows)

    def __getitem__(self, name: str) -> TableRow:
        return self._by_name[fold(name)]

    def find(self, name: str) -> TableRow | None:
        """The row with this id, name or other spelling."""
        return self._by_name.get(fold(name))

    def number(self, name: str) -> float:
        """A figure from a table of constants."""
        return float(self[name]["value"])

    @property
    def spellings(self) -> dict[str, str]:
        return {fold(name): name for row in self.rows for name in (row.label.ja, row.id)}

    def unknown(self, path: tuple[str | int, ...], name: str) -> Flaw:
        return flaw(
            path, "input.unknown_choice", value=name, hint=suggestion(name, self.spellings, [row.label for row in self])
        )

    @cached_property
    def _by_name(self) -> dict[str, TableRow]:
        names = {fold(name): row for row in self for name in (*(row.get("aliases") or ()), row.label.en, row.label.ja)}
        return names | {fold(row.id): row for row in self}

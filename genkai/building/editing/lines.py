"""Adding, moving, renaming and removing grid lines (通り芯)."""

import re
from contextlib import suppress
from itertools import chain, count
from string import ascii_lowercase
from typing import Any

from genkai.building.editing.rows import changed, set_settings
from genkai.building.grid import Axis, Grid
from genkai.common.errors import CellError
from genkai.house.grid import Place
from genkai.house.model import House

_POINTS = ("at", "corners")


def add_line(house: House, axis: Axis, at_mm: float) -> House:
    """The other lines keep their names, so that ids, and the answers that name them, still hold."""
    grid = _grid(house)
    lines, sense = grid.lines[axis], grid.senses[axis]
    before = [name for name, at in lines.items() if sense * at < sense * at_mm]
    stem = (before or list(lines))[-1 if before else 0]
    names = [stem + letter for letter in ascii_lowercase]
    if len(before) in (0, len(lines)) and (match := re.fullmatch(r"(\D+)(\d+)", stem)):
        number = int(match[2]) + (1 if before else -1)
        names[:0] = [f"{match[1]}{number}"] * (number >= 0)
    name = next(name for name in chain(names, (f"{stem}_{n}" for n in count())) if name not in lines)
    return _regridded(house, axis, sorted([*lines.items(), (name, at_mm)], key=lambda line: sense * line[1]))


def move_line(house: House, axis: Axis, name: str, at: Any) -> House:
    """What is placed by its name moves with it."""
    positions = _grid(house).lines[axis] | {name: at}
    return set_settings(house, "building", {f"{'xy'[axis]}_mm": list(positions.values())})


def rename_line(house: House, axis: Axis, name: str, new: str) -> House:
    lines = _grid(house).lines[axis]
    return _regridded(house, axis, [(new if old == name else old, at) for old, at in lines.items()])


def remove_line(house: House, axis: Axis, name: str) -> House:
    """What stood on it stays, and is named from the line before."""
    return _regridded(house, axis, [line for line in _grid(house).lines[axis].items() if line[0] != name])


def _grid(house: House) -> Grid:
    return Grid(house.building, house.module_mm)


def _regridded(house: House, axis: Axis, lines: list[tuple[str, float]]) -> House:
    """Nothing moves: a place that the new grid would read otherwise is typed anew."""
    names, positions = map(list, zip(*lines, strict=True))
    result = set_settings(house, "building", {f"{'xy'[axis]}_mm": positions, f"{'xy'[axis]}_names": names})
    old, new = _grid(house), _grid(result)

    def retyped(text: str, is_point: bool) -> str:
        try:
            meant: Any = old.point(text) if is_point else old.line(text)
        except CellError:
            return text
        with suppress(CellError):
            if meant == (new.point(text) if is_point else new.line(text)):
                return text
        return new.point_text(meant) if is_point else new.text(*meant)

    def row_of(row: Any) -> Any:
        changes: dict[str, Any] = {}
        for key, column in row.columns().items():
            if (value := getattr(row, key)) and isinstance(column.kind, Place):
                changes[key] = retyped(value, False)
            elif value and isinstance(getattr(column.kind, "item", None), Place):
                changes[key] = tuple(retyped(text, key in _POINTS) for text in value)
        return row.model_copy(update=changes) if changes else row

    return changed(result, **{table: tuple(map(row_of, getattr(house, table))) for table in house.sheets()})

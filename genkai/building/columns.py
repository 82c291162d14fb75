"""Each column's keys: the building's, under those of its line, under those of its own point."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from genkai.building.frame import Site, column_id, noting
from genkai.building.grid import Grid
from genkai.building.plan import Bay, Column, Path
from genkai.common.errors import CellError
from genkai.common.files.schema import Flaw, flaw
from genkai.house.bays import ColumnRow
from genkai.house.model import House

Stated: TypeAlias = dict[str, tuple[Any, Path]]
"""By key, a value and its cell."""

_PLACING = {"storey", "at", "line", "memo"}
_OF_THE_TIMBER = ("width_mm", "depth_mm", "species")


def named_sites(house: House, grid: Grid, sites: dict[Site, Path], flaws: list[Flaw]) -> dict[Site, list[int]]:
    """The rows of ``columns`` that concern each site. Their points are added to ``sites``."""
    rows: dict[Site, list[int]] = {}
    for index, row in enumerate(house.columns):
        for text in row.at or ():
            with noting(flaws, "columns", index, "at"):
                for site in ((storey, grid.point(text)) for storey in row.storey):
                    sites.setdefault(site, ("columns", index, "at"))
                    rows.setdefault(site, []).append(index)
    for index, row in enumerate(house.columns):
        with noting(flaws, "columns", index, "line"):
            for site in _on_line(row, grid, sites):
                rows.setdefault(site, []).append(index)
    return rows


def make_columns(
    house: House,
    grid: Grid,
    sites: dict[Site, Path],
    rows: dict[Site, list[int]],
    bays: Sequence[Bay],
    flaws: list[Flaw],
) -> dict[str, Column]:
    stated = {site: _stated(house, rows.get(site, ()), column_id(grid, site), flaws) for site in sorted(sites)}
    above = _through(stated, grid, flaws)
    below = {upper: lower for lower, upper in above.items()}
    for pair in (*above.items(), *reversed(below.items())):
        stated[pair[1]] = {key: it for key, it in stated[pair[0]].items() if key in _OF_THE_TIMBER} | stated[pair[1]]
    frames: dict[str, list[float | None]] = {}
    for bay in bays:
        for name in bay.columns:
            frames.setdefault(name, []).append(bay.infill.frame_height_mm)
    usual: Stated = {key: (getattr(house.building, key), ("building", key)) for key in ("species", "tenon", "fixing")}
    usual |= {"width_mm": (house.building.column_mm, ("building", "column_mm")), "base": (house.base, ("base",))}
    heights = [storey.counted_height_mm for storey in house.ordered_storeys]
    columns = {}
    for site, own in stated.items():
        name, keys, (storey, point) = column_id(grid, site), usual | own, site
        values = {key: value for key, (value, _) in keys.items()}
        if values["width_mm"] is None:
            flaws.append(
                flaw(("building", "column_mm"), "input.required", name=house.building.columns()["column_mm"].label)
            )
        tallest = max(frames.get(name, [None]), key=lambda height: height or heights[storey - 1])
        columns[name] = Column(
            name,
            storey,
            {key: cell for key, (_, cell) in keys.items()}
            | {"": ("columns", rows[site][0]) if site in rows else sites[site]},
            point,
            values["width_mm"],
            values.get("depth_mm") or values["width_mm"],
            values["species"],
            values["tenon"],
            values["fixing"],
            values["base"] if storey == 1 else None,
            values.get("height_mm") or tallest,
            values.get("net_section"),
            values.get("decay", "none"),
            values.get("damage"),
            column_id(grid, above[site]) if site in above else None,
            column_id(grid, below[site]) if site in below else None,
        )
    return columns


def _on_line(row: ColumnRow, grid: Grid, sites: dict[Site, Path]) -> list[Site]:
    if row.line is None:
        return []
    axis, at = grid.line(row.line)
    if axis is None:
        raise CellError("building.line_without_axis", name=row.line)
    found = [site for site in sites if site[0] in row.storey and site[1][axis] == at]
    if not found:
        raise CellError("building.no_columns_on_line", name=row.line)
    return found


def _stated(house: House, indices: Sequence[int], name: str, flaws: list[Flaw]) -> Stated:
    """Rows of points come first. Two rows of one rank may not differ, or their order would decide."""
    stated: Stated = {}
    ranks: dict[str, bool] = {}
    for index in indices:
        row = house.columns[index]
        for key in sorted(row.model_fields_set - _PLACING):
            value, cell = getattr(row, key), ("columns", index, key)
            if value is not None and key not in stated:
                stated[key], ranks[key] = (value, cell), bool(row.at)
            elif value is not None and ranks[key] == bool(row.at) and value != stated[key][0] and key != "damage":
                flaws.append(
                    flaw(cell, "building.column_differs", column=name, other=house.origin.where(*stated[key][1]))
                )
    return stated


def _through(stated: dict[Site, Stated], grid: Grid, flaws: list[Flaw]) -> dict[Site, Site]:
    """The upper part of each through-column. One that is marked in one storey alone goes on up, or else down."""
    marked = [site for site, keys in stated.items() if keys.get("through", (False,))[0]]
    above = {}
    for site in marked:
        upper, lower = (site[0] + 1, site[1]), (site[0] - 1, site[1])
        if upper in marked or (lower not in marked and upper in stated):
            above[site] = upper
        elif lower in stated:
            above[lower] = site
        else:
            flaws.append(flaw(stated[site]["through"][1], "building.not_through", column=column_id(grid, site)))
    return above

"""Drawing, changing and removing bays and columns. Only the rows that made them are touched."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from genkai.building.editing.rows import Keys, changed, memo, read_row, typed, without_storeys
from genkai.building.frame import Site, placed
from genkai.building.grid import Grid
from genkai.building.plan import ALONG, Bay, Column, Plan
from genkai.common.errors import CellError
from genkai.common.files.schema import stated_values
from genkai.house.bays import KINDS, BayRow, ColumnRow, kind_of
from genkai.house.framing import Point
from genkai.house.model import House

_SURVEYED = ("lintel", "lintel_mm", "tie", "tie_mm", "frame_height_mm", "factor", "decay", "damage", "keep", "memo")
_OF_AN_OPENING = ("hanging_mm", "waist_mm", "rails")
_PLACING = ("storey", "at", "line", "stops")


def bay_keys(bay: Bay) -> dict[str, Any]:
    """Those of its row and its fill, without the building's defaults."""
    keys = {key: value for key, value in typed(bay.infill).items() if bay.cell(key)[0] != "building"}
    return {key: value for key, value in keys.items() if key != "wall" or bay.wall}


def set_bays(house: House, plan: Plan, bays: Iterable[Bay], changes: Keys) -> House:
    """A wall takes the place of small walls and rails, and they take a wall's."""
    if changes.get("wall"):
        changes = {**dict.fromkeys(_OF_AN_OPENING), **changes}
    elif any(changes.get(key) not in (None, 0, "0") for key in _OF_AN_OPENING):
        changes = {**changes, "wall": None}

    def keys(bay: Bay) -> dict[str, Any]:
        own = bay_keys(bay)
        fill = next((house.fills[int(cell[1])] for cell in bay.cells.values() if cell[0] == "fills"), None)
        if fill and changes.keys().isdisjoint({"wall", *fill.model_fields_set}):  # it can stay that fill
            own = {key: it for key, it in own.items() if key not in fill.model_fields_set} | {"fills": [fill.id]}
        return _read(house, own | dict(changes))

    return _rewritten(house, plan, {_whole(house, plan, bay): keys(bay) for bay in bays})


def remove_bays(house: House, plan: Plan, bays: Iterable[Bay]) -> House:
    """A column goes with its last bay, unless a row of its own names it."""
    return _rewritten(house, plan, dict.fromkeys(_whole(house, plan, bay) for bay in bays))


def draw_bays(
    house: House, plan: Plan, storey: int, start: Point, end: Point, keys: Keys, *, is_one: bool = False
) -> House:
    """Fills a stretch of a line. New bays get a column at each grid line, unless they are to be one.

    A bay that is there already keeps its beams and what the survey found of it.
    """
    along = int(start[0] == end[0])
    (low, high), position = sorted((start[along], end[along])), start[1 - along]
    line = [
        _whole(house, plan, bay)
        for bay in plan.bays
        if (bay.storey, ALONG[bay.direction], bay.position_mm) == (storey, along, position)
    ]
    new: dict[Bay, Keys | None] = {}
    for bay in line:
        first, last = max(low, bay.start_mm[along]), min(high, bay.end_mm[along])
        if first < last:
            kept = {key: value for key, value in bay_keys(bay).items() if key in _SURVEYED}
            part = replace(bay, start_mm=_point(along, first, position), end_mm=_point(along, last, position))
            new[part] = _read(house, kept | {key: value for key, value in keys.items() if value is not None})
    taken = {(bay.start_mm[along], bay.end_mm[along]) for bay in new}
    lines = () if is_one else plan.grid.lines[along].values()
    stops = {at for at in lines if low < at < high and not any(first < at < last for first, last in taken)}
    added = [
        _row(house, plan.grid, storey, along, position, ends, keys)
        for ends in pairwise(sorted({low, high, *stops, *(at for ends in taken for at in ends)}))
        if ends not in taken
    ]
    return _rewritten(house, plan, new, added)


def column_keys(house: House, grid: Grid, site: Site) -> dict[str, Any]:
    """Those of the rows that name its point."""
    rows = [row for row in house.columns if site[0] in row.storey and _naming(row, grid, site[1])]
    return {key: value for row in rows for key, value in typed(row).items() if key not in _PLACING}


def set_columns(house: House, grid: Grid, sites: Iterable[Site], changes: Keys) -> House:
    """A column is placed where there is none."""
    for site in sites:
        keys = column_keys(house, grid, site) | dict(changes)
        row = read_row(house, "columns", keys | {"storey": site[0], "at": [grid.point_text(site[1])]})
        house = changed(house, columns=(*_without_point(house, grid, site), row))
    return house


def remove_column(house: House, plan: Plan, column: Column) -> House:
    """Two like bays on either side of it become one. Any other bay that it holds goes with it."""
    joined = []
    for direction, along in ALONG.items():
        pair = plan.bays_at(column.id, direction)
        if len(pair) == 2 and bay_keys(pair[0]) == bay_keys(pair[1]):
            ends, position = (pair[0].start_mm[along], pair[1].end_mm[along]), pair[0].position_mm
            joined.append(_row(house, plan.grid, column.storey, along, position, ends, bay_keys(pair[0])))
    site = column.storey, column.at_mm
    house = changed(house, columns=_without_point(house, plan.grid, site))
    return _rewritten(house, plan, dict.fromkeys(plan.bays_at(column.id)), joined, {site})


def split_row(row: BayRow, bays: Mapping[Bay, Keys | None], grid: Grid) -> Iterator[BayRow]:
    """Each of its ``bays`` gets a row of these keys, and leaves "-" in the old one, whose stops keep their columns."""
    storeys = {bay.storey for bay in bays}
    yield from without_storeys(row, storeys)
    for storey in (storey for storey in row.storey if storey in storeys):
        own = [bay for bay in bays if bay.storey == storey]
        along = ALONG[own[0].direction]
        known = {grid.position(stop, along): stop for stop in row.stops}
        taken = {(bay.start_mm[along], bay.end_mm[along]): bays[bay] for bay in own}
        is_plain = all((keys or {}).get("wall", "").isascii() for keys in taken.values())
        names = (row.fills or (row.wall or ("open" if is_plain else KINDS["open"][0]),)) * (len(known) - 1)
        spans = [(sorted(ends), name) for ends, name in zip(pairwise(known), names, strict=False)]
        # Where another row's column cuts a bay, it becomes a stop of this row too.
        places = sorted({*known, *(at for ends in taken for at in ends)}, reverse=list(known) != sorted(known))
        stops = {at: known.get(at) or grid.text(along, at) for at in places}
        line = row.line if grid.line(row.line)[0] is not None else grid.text(1 - along, own[0].position_mm)
        fills, new, is_kept = [], list[dict[str, Any]](), False
        for ends in pairwise(places):
            low, high = sorted(ends)
            if (keys := taken.get((low, high))) is not None:
                new.append({"storey": (storey,), "line": line, "stops": tuple(stops[at] for at in ends), **keys})
            is_kept |= keys is None
            fills.append("-" if (low, high) in taken else next(name for (a, b), name in spans if a <= low < b))
        if is_kept:
            kept = {key: value for key, value in stated_values(row).items() if key != "wall"}
            changes: dict[str, Any] = {"storey": (storey,), "stops": tuple(stops.values()), "fills": tuple(fills)}
            yield BayRow.model_construct(**kept | changes)
        elif row.memo:
            new[0]["memo"] = memo(row.memo, new[0].get("memo"))
        yield from (BayRow.model_construct(**keys) for keys in new)


def _rewritten(
    house: House,
    plan: Plan,
    new: Mapping[Bay, Keys | None],
    added: Iterable[BayRow] = (),
    freed: Collection[Site] = (),
) -> House:
    ends = {*freed, *((bay.storey, point) for bay in new for point in (bay.start_mm, bay.end_mm))}
    rows: list[BayRow] = []
    for index, old in enumerate(house.bays):
        own = {bay: keys for bay, keys in new.items() if bay.cell()[1] == index}
        rows += [row for part in split_row(old, own, plan.grid) for row in _trimmed(part, plan.grid, ends)]
    joined: list[BayRow] = []
    for row in (*rows, *added):
        if joined and _continues(joined[-1], row) and not any(row is old for old in house.bays):
            joined[-1] = joined[-1].model_copy(update={"stops": joined[-1].stops + row.stops[1:]})
        else:
            joined.append(row)
    return changed(house, bays=tuple(joined))


def _trimmed(row: BayRow, grid: Grid, sites: Collection[Site]) -> Iterator[BayRow]:
    """Without those of ``sites`` at which it has a stop and no bay."""
    found = placed(row, grid, (), []) if "-" in map(kind_of, row.fills or ()) else None
    if found is None:
        yield row
        return
    direction, position, stops = found
    fills = ["-", *((row.fills or ()) * len(stops))[: len(stops) - 1], "-"]
    bare = [index for index in range(len(stops)) if kind_of(fills[index]) == kind_of(fills[index + 1]) == "-"]
    gone = {
        storey: {index for index in bare if (storey, _point(ALONG[direction], stops[index], position)) in sites}
        for storey in row.storey
    }
    yield from without_storeys(row, filter(gone.get, gone))
    for storey in filter(gone.get, gone):
        left = [index for index in range(len(stops)) if index not in gone[storey]]
        if left[1:]:
            keys = {"stops": tuple(row.stops[at] for at in left), "fills": tuple(fills[at + 1] for at in left[:-1])}
            yield row.model_copy(update={"storey": (storey,), **keys})


def _continues(first: BayRow, second: BayRow) -> bool:
    is_next = first.stops[-1] == second.stops[0] and first.stops[-2] != second.stops[1]
    return is_next and not (first.fills or ())[1:] and typed(first) | {"stops": 0} == typed(second) | {"stops": 0}


def _whole(house: House, plan: Plan, bay: Bay) -> Bay:
    """A frame that a column cuts is edited as it was typed, or each part could come to count for the whole."""
    if bay.share == 1 or bay.wall in (None, "mud", "light"):
        return bay
    along = ALONG[bay.direction]
    stops = [plan.grid.position(stop, along) for stop in house.bays[int(bay.cell()[1])].stops]
    low, high = max(at for at in stops if at <= bay.start_mm[along]), min(at for at in stops if at >= bay.end_mm[along])
    return replace(bay, start_mm=_point(along, low, bay.position_mm), end_mm=_point(along, high, bay.position_mm))


def _read(house: House, keys: Keys) -> dict[str, Any]:
    row = read_row(house, "bays", {**keys, "storey": 1, "line": "0", "stops": ["0", "1"]})
    return {key: value for key, value in stated_values(row).items() if key not in _PLACING}


def _row(house: House, grid: Grid, storey: int, along: int, at: float, ends: Iterable[float], keys: Keys) -> Any:
    place = {"storey": storey, "line": grid.text(1 - along, at), "stops": [grid.text(along, end) for end in ends]}
    return read_row(house, "bays", {**keys, **place})


def _point(along: int, at: float, position: float) -> Point:
    return (position, at) if along else (at, position)


def _naming(row: ColumnRow, grid: Grid, point: Point) -> list[str]:
    found = []
    for text in row.at or ():
        with suppress(CellError):
            found += [text] * (grid.point(text) == point)
    return found


def _without_point(house: House, grid: Grid, site: Site) -> tuple[ColumnRow, ...]:
    rows = []
    for row in house.columns:
        texts = _naming(row, grid, site[1]) if site[0] in row.storey else []
        rows += without_storeys(row, site[:1] if texts else ())
        if texts and (rest := tuple(text for text in row.at or () if text not in texts)):
            rows.append(row.model_copy(update={"storey": site[:1], "at": rest}))
    return tuple(rows)

"""A building's rows after the work. Only those of the bays, columns and roofs that change are touched."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from genkai.building.frame import Site
from genkai.building.grid import Grid
from genkai.building.plan import ALONG, Bay, Built, Column, Plan, Roof
from genkai.common.errors import CellError
from genkai.house.bays import KINDS, BayRow, ColumnRow
from genkai.house.model import House
from genkai.studies.retrofit.works import Work, stated, wall_keys

_SIZES = ("width_mm", "depth_mm")


def rebuilt(resolved: House, works: Sequence[Work]) -> dict[str, Any]:
    """The tables that change. The measures go, so that none is taken twice."""
    assert isinstance(resolved.derived, Built)
    house, plan = resolved.derived.entered, resolved.derived.plan
    walls: dict[object, dict[Bay, Work]] = {}
    roofs = list(house.roofs)
    for work in works:
        index = int(work.before.cell()[1]) if isinstance(work.before, Bay | Roof) else 0
        if isinstance(work.before, Bay):
            walls.setdefault(index, {})[work.before] = work
        elif isinstance(work.after, Roof):
            roofs[index] = work.after.row.model_copy(update={"memo": _memo(work.after.row.memo, work.id)})
    bays = [new for index, row in enumerate(house.bays) for new in _bay_rows(row, walls.get(index, {}), plan.grid)]
    columns = _resized(house, plan, [work for work in works if isinstance(work.after, Column)])
    return {"bays": tuple(bays), "columns": tuple(columns), "roofs": tuple(roofs), "measures": ()}


def with_fixings(house: House, resolved: House, fixings: Mapping[str, str]) -> House:
    """``fixings`` are classes, by a column's id."""
    assert isinstance(resolved.derived, Built)
    plan = resolved.derived.plan
    changes = {(plan.columns[name].storey, plan.columns[name].at_mm): {"fixing": to} for name, to in fixings.items()}
    memos = {site: f"fixing@{name}" for site, name in zip(changes, fixings, strict=True)}
    return house.model_copy(update={"columns": tuple(_column_rows(house, plan, changes, memos, ("fixing",)))})


def _bay_rows(row: BayRow, works: Mapping[Bay, Work], grid: Grid) -> Iterator[BayRow]:
    """A new wall gets a row of its own, and leaves "-" in the old one, whose stops keep their columns."""
    storeys = {bay.storey for bay in works}
    if others := tuple(storey for storey in row.storey if storey not in storeys):
        yield row.model_copy(update={"storey": others})
    for storey in (storey for storey in row.storey if storey in storeys):
        own = {bay: work for bay, work in works.items() if bay.storey == storey}
        along = ALONG[next(iter(own)).direction]
        typed = {grid.position(stop, along): stop for stop in row.stops}
        taken = {(bay.start_mm[along], bay.end_mm[along]): bay for bay in own}
        is_plain = all((work.row.wall or "").isascii() for work in own.values())
        names = (row.fills or (row.wall or ("open" if is_plain else KINDS["open"][0]),)) * (len(typed) - 1)
        spans = [(sorted(ends), name) for ends, name in zip(pairwise(typed), names, strict=False)]
        # Where another row's column cuts a bay, it becomes a stop of this row too.
        places = sorted({*typed, *(at for ends in taken for at in ends)}, reverse=list(typed) != sorted(typed))
        stops = {at: typed.get(at) or _name(grid, along, at) for at in places}
        fills, new = [], list[dict[str, Any]]()
        for ends in pairwise(places):
            low, high = sorted(ends)
            if bay := taken.get((low, high)):
                is_named = grid.line(row.line)[0] is not None
                line = row.line if is_named else _name(grid, 1 - along, bay.position_mm)
                place = {"storey": (storey,), "line": line, "stops": tuple(stops[at] for at in ends)}
                new.append(place | wall_keys(own[bay].row, bay) | {"memo": own[bay].id})
            fills.append("-" if bay else next(name for (start, end), name in spans if start <= low < end))
        if len(new) < len(fills):
            kept = {key: value for key, value in stated(row).items() if key != "wall"}
            changes: dict[str, Any] = {"storey": (storey,), "stops": tuple(stops.values()), "fills": tuple(fills)}
            yield BayRow.model_construct(**kept | changes)
        else:
            new[0]["memo"] = _memo(row.memo, new[0]["memo"])
        yield from (BayRow.model_construct(**keys) for keys in new)


def _resized(house: House, plan: Plan, works: Sequence[Work]) -> Iterator[ColumnRow]:
    """The rest of a through-column states its old size, or it would take the new one."""
    done = {work.after.id: work for work in works}
    changes: dict[Site, dict[str, Any]] = {}
    memos = {}
    for name in done:
        timber = plan.timber(name)
        has_depth = any("depth_mm" in column.cells for column in timber)
        for old in timber:
            column = done[old.id].after if old.id in done else old
            changes[old.storey, old.at_mm] = {key: getattr(column, key) for key in _SIZES[: 1 + has_depth]}
            memos[old.storey, old.at_mm] = done[old.id].id if old.id in done else None
    return _column_rows(house, plan, changes, memos, _SIZES)


def _column_rows(
    house: House,
    plan: Plan,
    changes: Mapping[Site, dict[str, Any]],
    memos: Mapping[Site, str | None],
    changed: Sequence[str],
) -> Iterator[ColumnRow]:
    """A column leaves a row that states one of the ``changed`` keys, since two rows of one point may not differ."""
    waiting = dict(changes)
    for row in house.columns:
        points = {text: plan.grid.point(text) for text in row.at or ()}
        keys, left = stated(row), dict[tuple[str, ...], tuple[int, ...]]()
        split: list[dict[str, Any]] = []
        for storey in row.storey:
            rest: tuple[str, ...] = ()
            for text, point in points.items():
                new = changes.get((storey, point), {}) if keys.keys() & changed else {}
                waiting.pop((storey, point) if new else (0, point), None)
                if new.items() <= keys.items():
                    rest += (text,)
                else:
                    memo = _memo(row.memo, memos[storey, point])
                    split.append(keys | new | {"storey": (storey,), "at": (text,)} | ({"memo": memo} if memo else {}))
            left[rest] = (*left.get(rest, ()), storey)
        if not split:
            yield row
            continue
        yield from (row.model_copy(update={"storey": storeys, "at": at}) for at, storeys in left.items() if at)
        yield from (ColumnRow.model_construct(**own) for own in split)
    for (storey, point), new in waiting.items():
        at = "-".join(_name(plan.grid, axis, point[axis]) for axis in (0, 1))
        note: dict[str, Any] = {"memo": memos[storey, point]} if memos[storey, point] else {}
        yield ColumnRow.model_construct(storey=(storey,), at=(at,), **new, **note)


def _name(grid: Grid, axis: int, at: float) -> str:
    """A place as it can be typed: an offset of a few millimetres is not read, but a position is."""
    with suppress(CellError):
        if grid.position(name := grid.name(axis, at), axis) == at:
            return name
    return f"{at:.10g}"


def _memo(*texts: str | None) -> str:
    return " / ".join(filter(None, texts))

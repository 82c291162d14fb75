"""A building's rows after the work. Only those of the bays, columns and roofs that change are touched."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from genkai.building.editing.bays import split_row
from genkai.building.editing.rows import memo
from genkai.building.frame import Site
from genkai.building.plan import Bay, Built, Column, Plan, Roof
from genkai.house.bays import ColumnRow
from genkai.house.model import House
from genkai.studies.retrofit.works import Work, stated, wall_keys

_SIZES = ("width_mm", "depth_mm")


def rebuilt(resolved: House, works: Sequence[Work]) -> dict[str, Any]:
    """The tables that change. The measures go, so that none is taken twice."""
    assert isinstance(resolved.derived, Built)
    house, plan = resolved.derived.entered, resolved.derived.plan
    walls: dict[object, dict[Bay, dict[str, Any]]] = {}
    roofs = list(house.roofs)
    for work in works:
        index = int(work.before.cell()[1]) if isinstance(work.before, Bay | Roof) else 0
        if isinstance(work.before, Bay):
            walls.setdefault(index, {})[work.before] = wall_keys(work.row, work.before) | {"memo": work.id}
        elif isinstance(work.after, Roof):
            roofs[index] = work.after.row.model_copy(update={"memo": memo(work.after.row.memo, work.id)})
    bays = [new for index, row in enumerate(house.bays) for new in split_row(row, walls.get(index, {}), plan.grid)]
    columns = _resized(house, plan, [work for work in works if isinstance(work.after, Column)])
    return {"bays": tuple(bays), "columns": tuple(columns), "roofs": tuple(roofs), "measures": ()}


def with_fixings(house: House, resolved: House, fixings: Mapping[str, str]) -> House:
    """``fixings`` are classes, by a column's id."""
    assert isinstance(resolved.derived, Built)
    plan = resolved.derived.plan
    changes = {(plan.columns[name].storey, plan.columns[name].at_mm): {"fixing": to} for name, to in fixings.items()}
    memos = {site: f"fixing@{name}" for site, name in zip(changes, fixings, strict=True)}
    return house.model_copy(update={"columns": tuple(_column_rows(house, plan, changes, memos, ("fixing",)))})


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
                    words = memo(row.memo, memos[storey, point])
                    split.append(keys | new | {"storey": (storey,), "at": (text,)} | ({"memo": words} if words else {}))
            left[rest] = (*left.get(rest, ()), storey)
        if not split:
            yield row
            continue
        yield from (row.model_copy(update={"storey": storeys, "at": at}) for at, storeys in left.items() if at)
        yield from (ColumnRow.model_construct(**own) for own in split)
    for (storey, point), new in waiting.items():
        at = plan.grid.point_text(point)
        note: dict[str, Any] = {"memo": memos[storey, point]} if memos[storey, point] else {}
        yield ColumnRow.model_construct(storey=(storey,), at=(at,), **new, **note)

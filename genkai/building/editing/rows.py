"""Any row or setting of a house, from values as people type them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from genkai.common.errors import CellError, InputError, Location, Problem
from genkai.common.files.records import build_record, build_row
from genkai.common.files.rows import Log, Place, RawRecord
from genkai.common.files.schema import Checked, Record, Row, columns_of, stated_values
from genkai.house.model import House

Keys: TypeAlias = Mapping[str, Any]
"""Values by key. None takes a key away."""

_R = TypeVar("_R", bound=Record)


def changed(house: House, **content: Any) -> House:
    """What ``load_house`` would refuse is refused here, so that every state can be saved and opened again."""
    result = house.model_copy(update=content)
    result._origin = replace(result.origin, places={})  # its rows are no longer those of the file
    result.refuse(result.flaws())
    return result


def with_content(house: House, other: House) -> House:
    """All that ``other`` says, as a change to the file that ``house`` came from."""
    return changed(house, **{key: getattr(other, key) for key in house.model_fields_set | other.model_fields_set})


def typed(record: Checked) -> dict[str, Any]:
    """Its stated values, in a form that reads back as the same."""
    columns = columns_of(type(record))
    return {key: columns[key].kind.to_toml(value) for key, value in stated_values(record).items()}


def read_record(house: House, model: type[_R], keys: Keys) -> _R:
    log = Log()
    record = build_record(model, _raw(keys), house.reading_context(stated_values(house)), log)
    if log.problems:
        raise InputError(log.problems)
    return record


def read_row(house: House, table: str, keys: Keys) -> Any:
    log = Log()
    row = build_row(house.sheets()[table], _raw(keys), house.reading_context(stated_values(house)), log)
    if log.problems:
        raise InputError(log.problems)
    return row


def set_settings(house: House, section: str, changes: Keys) -> House:
    """The section "" is the top level."""
    if section:
        old = getattr(house, section)
        return changed(house, **{section: read_record(house, type(old), typed(old) | dict(changes))})
    values = {}
    for key, raw in changes.items():
        try:
            values[key] = House.model_fields[key].default if raw is None else columns_of(House)[key].kind.read(raw)
        except CellError as error:
            raise InputError([Problem(error.message, Location(key=key))]) from None
    return changed(house, **values)


def set_row(house: House, table: str, index: int | None, changes: Keys) -> House:
    """With no index, a new row."""
    rows = list(getattr(house, table))
    if index is None:
        rows.append(read_row(house, table, changes))
    else:
        rows[index] = read_row(house, table, typed(rows[index]) | dict(changes))
    return changed(house, **{table: tuple(rows)})


def remove_row(house: House, table: str, index: int) -> House:
    return changed(house, **{table: tuple(row for at, row in enumerate(getattr(house, table)) if at != index)})


def storeys_of(row: Row) -> tuple[int, ...]:
    stated = vars(row).get("storey") or ()
    return stated if isinstance(stated, tuple) else (stated,)


def without_storeys(row: _R, storeys: Iterable[int]) -> list[_R]:
    """What is left of a row for its other storeys, if anything."""
    assert isinstance(row, Row)
    own, gone = storeys_of(row), set(storeys)
    if gone.isdisjoint(own):
        return [row]
    left = tuple(storey for storey in own if storey not in gone)
    return [row.model_copy(update={"storey": left})] if left else []


def memo(*texts: str | None) -> str:
    return " / ".join(dict.fromkeys(filter(None, texts)))


def _raw(keys: Keys) -> RawRecord:
    return RawRecord({key: raw for key, raw in keys.items() if raw is not None}, Place(Location()))

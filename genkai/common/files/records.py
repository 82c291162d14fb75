"""From raw values to checked records, with every problem placed in its file."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, TypeVar

from pydantic import ValidationError

from genkai.common.errors import CellError, Problem
from genkai.common.files.angles import Drift, Slope
from genkai.common.files.kinds import Context, Kind
from genkai.common.files.rows import Log, RawRecord
from genkai.common.files.schema import Column, FlawedRecord, Record, Row, Sheet
from genkai.common.files.spelling import spellings, suggestion
from genkai.common.findings import Finding

_R = TypeVar("_R", bound=Record)
_DASHES = tuple("-－−―—ー")  # "does not apply", in a column that a row's type does not use


def build_record(model: type[_R], raw: RawRecord, context: Context, log: Log) -> _R:
    """The record. If it has problems they are logged, and it holds None where a value could not be read."""
    try:
        record = model.model_validate(raw.values, context=context)
    except ValidationError as error:
        for item in error.errors(include_url=False, include_input=False):
            _log_error(model, raw, item, log)
        return _salvage(model, raw.values, context)
    for key, column in _date_prone(model).items():
        if key in raw.values and column.kind.was_date(raw.values[key]):
            log.note(raw.place.where(key), "was_date", value=column.kind.to_cell(getattr(record, key), "en"))
    for key, column in _remarking(model).items():
        if key in raw.values:
            note_remark(raw, key, column, getattr(record, key), log)
    return record


def note_remark(raw: RawRecord, key: str, column: Column, value: Any, log: Log) -> None:
    """Tells how a value was read, where it could be read in another way."""
    if remark := column.kind.remark(raw.values[key], value):
        values = {"where": raw.place.where(key), "typed": raw.values[key], "value": value, "unit": column.kind.unit}
        log.notes.append(Finding(*remark, values, topic="input"))


def build_row(sheet: Sheet, raw: RawRecord, context: Context, log: Log) -> Row:
    try:
        model = sheet.model_for(raw.values)
    except CellError:  # the base model tells what is wrong with the type
        model = sheet.model
    if sheet.variants and not raw.values.keys() <= (own := model.columns()).keys():
        foreign = [key for key in raw.values if key in sheet.columns and key not in own]
        for key in foreign if model is not sheet.model else ():
            if raw.values[key] not in _DASHES:
                log.refuse(raw.place.where(key), "input.not_for_type", type=str(raw.values["type"]))
        if foreign:
            raw = replace(raw, values={key: value for key, value in raw.values.items() if key not in foreign})
    return build_record(model, raw, context, log)


def join_spread(sheet: Sheet, rows: list[RawRecord], context: Context, log: Log) -> list[RawRecord]:
    """One record from the rows that run on under one name, such as the points of a curve."""
    joined: list[RawRecord] = []
    name = sheet.unique or ""
    for row in rows:
        with suppress(CellError, KeyError):  # so that two spellings of one name stay one record
            row.values[name] = sheet.columns[name].kind.read(row.values[name])
        if not joined or row.values.get(name) not in (None, joined[-1].values.get(name)):
            joined.append(RawRecord({key: [] for key in sheet.spread}, row.place))
        record = joined[-1].values
        for key in sheet.spread:
            try:
                if key not in row.values:
                    raise CellError("input.missing")
                sheet.columns[key].kind.read(row.values[key], context)
            except CellError as error:
                log.problems.append(Problem(error.message, row.place.where(key)))
                break
        else:
            for key in sheet.spread:
                record[key].append(row.values[key])
        for key, value in row.values.items():
            if key == "memo" and record.get(key, value) != value:
                record[key] = f"{record[key]} / {value}"
            elif key not in sheet.spread and record.setdefault(key, value) != value:
                log.refuse(row.place.where(key), "input.differs_within")
    return joined


@cache
def _remarking(model: type[Record]) -> dict[str, Column]:
    return {key: item for key, item in model.columns().items() if type(item.kind).remark is not Kind.remark}


@cache
def _date_prone(model: type[Record]) -> dict[str, Column]:
    columns = model.columns().items()
    return {key: item for key, item in columns if isinstance(getattr(item.kind, "item", item.kind), Drift | Slope)}


def _log_error(model: type[Record], raw: RawRecord, item: Any, log: Log) -> None:
    key = str(item["loc"][0]) if item["loc"] else ""
    cause = item.get("ctx", {}).get("error")
    if isinstance(cause, FlawedRecord):
        log.problems += [Problem(found.message, raw.place.where(str(found.path[0]))) for found in cause.flaws]
    elif isinstance(cause, CellError):
        log.problems.append(Problem(cause.message, raw.place.where(key)))
    elif item["type"] == "missing":
        log.refuse(raw.place.where(key), "input.required", name=model.columns()[key].label)
    elif item["type"] == "extra_forbidden":
        hint = suggestion(key, spellings(*model.model_fields))
        log.refuse(raw.place.where(key), "input.unknown_key", name=key, hint=hint)
    else:
        log.refuse(raw.place.where(key), "input.not_understood", reason=item["msg"])


def _salvage(model: type[_R], values: Mapping[str, Any], context: Context) -> _R:
    good: dict[str, Any] = {key: None for key, info in model.model_fields.items() if info.is_required()}
    for key, column in model.columns().items():
        if key in values:
            good[key] = None
            with suppress(CellError):
                good[key] = column.kind.read(values[key], context)
    return model.model_construct(**good)

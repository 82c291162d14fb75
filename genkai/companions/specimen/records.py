"""Reads a logger's record into the units of the procedure."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from genkai.common.errors import CellError, InputError, Problem, problem, refusal
from genkai.common.files.kinds import Context, Kind
from genkai.common.files.numbers import conversion, shown, split_number
from genkai.common.findings import Finding
from genkai.common.text import Message
from genkai.common.units import Array
from genkai.companions.specimen.channels import Channel
from genkai.companions.specimen.characteristics import Record, Source
from genkai.companions.specimen.cycles import find_loops, reversals
from genkai.companions.specimen.layout import Layout, cell_at, find_layouts, is_number
from genkai.companions.specimen.listing import Listing, Row
from genkai.companions.specimen.procedure import JOINT, WITHDRAWAL, Procedure, finding
from genkai.companions.specimen.readings import Readings
from genkai.companions.specimen.screening import check_magnitudes, check_shape, oddities
from genkai.companions.specimen.settings import (
    ANGLE_UNITS,
    FORCE_UNITS,
    LENGTH_UNITS,
    MOMENT_UNITS,
    Settings,
    known_unit,
)

_MOST_PROBLEMS = 20


class _Gauge(Kind):
    """The cells of one column, read in its ``unit``. ``scale`` takes that to the procedure's."""

    def __init__(self, unit: str, scale: float, is_stated: bool) -> None:
        self.unit, self.scale, self.is_stated = unit, scale, is_stated

    def parse(self, raw: Any, context: Context) -> float:
        if isinstance(raw, str) and not raw.strip():
            raise CellError("input.missing")
        number, rest = split_number(raw)
        unit = known_unit(rest)
        if not rest or unit == self.unit:
            return float(number)
        if self.unit == "rad" and rest[0] == "/" and rest[1:].isdecimal() and len(rest) < 9 and int(rest[1:]):
            return float(number) / int(rest[1:])
        if unit in ANGLE_UNITS and self.unit in ANGLE_UNITS:
            return float(number) * ANGLE_UNITS[unit] / ANGLE_UNITS[self.unit]
        if unit is None or (factor := conversion(unit, self.unit)) is None:
            raise CellError("input.not_a_number", value=shown(raw))
        return float(number * factor)


def read_records(
    listing: Listing, name: str, procedure: Procedure, settings: Settings
) -> tuple[list[Record], list[Finding]]:
    """One record, or one for each specimen that stands side by side."""
    layouts = find_layouts(listing, settings)
    records, found = [], list(listing.notes)
    if layouts[1:]:
        listing = replace(listing, head=list(listing.rows))
        columns = [Message("specimen.in_columns", {"name": it.specimen, "load": it.load.label}) for it in layouts]
        found.append(finding("side_by_side", "note", name, columns=columns))
    for layout in layouts:
        record, notes = _read_record(listing, layout, f"{name} {layout.specimen}".strip(), procedure, settings)
        records.append(record)
        found += [note for note in notes if note not in found]
    return records, found


def _read_record(
    listing: Listing, layout: Layout, name: str, procedure: Procedure, settings: Settings
) -> tuple[Record, list[Finding]]:
    gauges = (
        _load_gauge(listing, layout.load, procedure, settings),
        _drift_gauge(listing, layout.drift, procedure, settings),
    )
    readings = Readings(listing, layout, gauges)
    rows, raw_load, raw_drift = _read_numbers(listing, layout, gauges, readings)
    load, drift = raw_load * gauges[0].scale, raw_drift * gauges[1].scale
    where = listing.where()
    check_magnitudes(where, rows, raw_load, load, drift, procedure, is_unit_stated=gauges[0].is_stated)
    turns = reversals(drift)
    values = {"first": rows[0], "last": rows[-1], "count": len(rows), "load": layout.load.label}
    values |= {"load_unit": gauges[0].unit, "drift": layout.drift.label, "drift_unit": gauges[1].unit}
    source = Source(where.file, listing.sha256, Message("specimen.read_record", values))
    record = Record(name, source, drift, load, turns, find_loops(drift, load, turns))
    check_shape(where, record, settings.sign)

    found = [*oddities(record, rows), *readings.findings(name)]
    if not gauges[0].is_stated:
        found.append(finding("unit_assumed", "note", name, unit=gauges[0].unit))
    if layout.is_guess:
        found.append(finding("columns_assumed", "warning", name, load=layout.load.label, drift=layout.drift.label))
    if hidden := sorted(listing.grid.hidden_rows.intersection(rows)):
        found.append(
            Finding("hidden_rows", "note", {"where": where, "count": len(hidden), "rows": hidden[:10]}, topic="input")
        )
    return record, found


def _stated_unit(
    listing: Listing, channel: Channel, given: str | None, flag: str, units: tuple[str, ...]
) -> str | None:
    """The option's unit or the heading's. They must agree, and suit the test."""
    headed = known_unit(channel.unit)
    if given and headed and given != headed:
        raise refusal(listing.where(), "specimen.units_differ", column=channel.label, flag=flag, given=given)
    unit = given or headed or channel.unit.strip("-")
    if unit and unit not in units:
        values = {"column": channel.label, "unit": unit[:20], "flag": flag, "units": units}
        raise refusal(listing.where(), "specimen.unit_misfit", **values)
    return unit or None


def _load_gauge(listing: Listing, channel: Channel, procedure: Procedure, settings: Settings) -> _Gauge:
    units = (*FORCE_UNITS, *MOMENT_UNITS) if procedure is JOINT else FORCE_UNITS
    stated = _stated_unit(listing, channel, settings.load_unit, "--load-unit", units)
    unit = stated or ("kN" if settings.arm_mm else procedure.load_unit)
    if (factor := conversion(unit, procedure.load_unit)) is not None:
        return _Gauge(unit, float(factor), stated is not None)
    if settings.arm_mm is None:
        raise refusal(listing.where(), "specimen.needs_arm", column=channel.label)
    return _Gauge(unit, float(conversion(unit, "kN") or 1) * settings.arm_mm / 1000, stated is not None)


def _drift_gauge(listing: Listing, channel: Channel, procedure: Procedure, settings: Settings) -> _Gauge:
    units = (*LENGTH_UNITS,) if procedure is WITHDRAWAL else (*ANGLE_UNITS, *LENGTH_UNITS)
    stated = _stated_unit(listing, channel, settings.drift_unit, "--drift-unit", units)
    is_length = procedure is WITHDRAWAL or (settings.height_mm is not None and channel.role != "angle")
    unit = stated or ("mm" if is_length else "rad")
    if procedure is WITHDRAWAL:
        return _Gauge(unit, LENGTH_UNITS[unit], stated is not None)
    if unit in ANGLE_UNITS:
        if settings.height_mm is not None:
            raise refusal(listing.where(), "specimen.height_unused", column=channel.label)
        return _Gauge(unit, ANGLE_UNITS[unit], stated is not None)
    if settings.height_mm is None:
        raise refusal(listing.where(), "specimen.needs_height", column=channel.label)
    return _Gauge(unit, LENGTH_UNITS[unit] / settings.height_mm, stated is not None)


def _read_numbers(
    listing: Listing, layout: Layout, gauges: tuple[_Gauge, _Gauge], readings: Readings
) -> tuple[list[int], Array, Array]:
    """The rows' numbers, their loads and their drifts."""
    rows: list[int] = []
    pairs: list[float] = []
    problems: list[Problem] = []
    load_at, drift_at, width = layout.load.index, layout.drift.index, layout.width
    for row in readings:
        number, cells = row
        pair = _plain_pair(cells[load_at], cells[drift_at]) if max(load_at, drift_at) < len(cells) == width else None
        if pair is None:
            if readings.is_remark(row):
                continue
            pair = _careful_pair(listing, row, layout, gauges, problems)
        if len(problems) >= _MOST_PROBLEMS:
            break
        rows.append(number)
        pairs += pair
    if problems:
        raise InputError(problems)
    return rows, np.array(pairs[::2]), np.array(pairs[1::2])


def _plain_pair(load: Any, drift: Any) -> tuple[float, float] | None:
    """The fast way, for the rows that are just numbers."""
    try:
        pair = float(load), float(drift)
    except (TypeError, ValueError, OverflowError):
        return None
    # float() also takes TRUE, and 1_000.
    is_odd = type(load) is not type(drift) or type(load) is bool or (type(load) is str and "_" in load + drift)
    return pair if math.isfinite(pair[0] + pair[1]) and not is_odd else None


def _careful_pair(
    listing: Listing, row: Row, layout: Layout, gauges: tuple[_Gauge, _Gauge], problems: list[Problem]
) -> tuple[float, float]:
    number, cells = row
    # 1,234.5 split at its comma, or a blank between spaces, would shift the columns.
    is_shifted = any(map(is_number, cells[layout.width :])) or (listing.is_spaced and len(cells) < layout.width)
    if is_shifted and not listing.grid.sheet:
        problems.append(problem(listing.where(number), "specimen.ragged_row", found=len(cells), expected=layout.width))
        return 0.0, 0.0
    pair = [0.0, 0.0]
    for side, (channel, gauge) in enumerate(zip((layout.load, layout.drift), gauges, strict=True)):
        try:
            pair[side] = gauge.read(cell_at(row, channel.index))
        except CellError as error:
            message = Message("specimen.in_column", {"column": channel.label, "words": error.message})
            problems.append(Problem(message, listing.where(number, channel.index)))
    return pair[0], pair[1]

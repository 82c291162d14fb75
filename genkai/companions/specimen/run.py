"""From files and options to the result."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from genkai.common.errors import InputError, Location, Problem, problem, refusal
from genkai.common.findings import Finding
from genkai.common.units import STANDARD_DRIFTS
from genkai.companions.specimen.characteristics import Record, Specimen, characterise
from genkai.companions.specimen.curve import SeriesCurve, series_curve
from genkai.companions.specimen.fasteners import lag_screw
from genkai.companions.specimen.listing import open_listing
from genkai.companions.specimen.procedure import JOINT, PROCEDURES, WALL, WITHDRAWAL, Procedure, Rules, finding
from genkai.companions.specimen.records import read_records
from genkai.companions.specimen.result import SpecimenResult
from genkai.companions.specimen.series import Series, evaluate_series
from genkai.companions.specimen.settings import Settings, option, read_settings
from genkai.companions.specimen.tabulated import read_table, table_symbol
from genkai.design.table import DesignValue
from genkai.design.tables import Tables, as_tables


def evaluate_specimens(
    records: str | PathLike[str] | Iterable[str | PathLike[str]] = (),
    *,
    kind: str | None = None,
    load_column: str | int | None = None,
    drift_column: str | int | None = None,
    load_unit: str | None = None,
    drift_unit: str | None = None,
    sheet: str | None = None,
    height_mm: float | str | None = None,
    length_mm: float | str | None = None,
    side: str | None = None,
    spec_drift: float | str | None = None,
    true_shear: bool = False,
    alpha: float | str | None = None,
    curve_basis: str | None = None,
    curve_name: str | None = None,
    frame_height_mm: float | str | None = None,
    arm_mm: float | str | None = None,
    face_mm: float | str | None = None,
    bolts_mm: Sequence[float] | str | None = None,
    screw_diameter_mm: float | str | None = None,
    specific_gravity: float | str | None = None,
    embedment_mm: float | str | None = None,
    end_grain: bool = False,
    tables: Tables | str | Path | None = None,
) -> SpecimenResult:
    """Evaluates one series: a file for each specimen, or a table of their characteristic values.

    The keywords are the options of ``genkai specimen``. Raises InputError with the problems of every file.
    """
    settings = read_settings({name: raw for name, raw in locals().items() if name not in ("records", "tables")})
    paths = [Path(path) for path in ([records] if isinstance(records, str | PathLike) else records)]
    if not paths and settings.screw_diameter_mm is None:
        raise refusal(Location(), "specimen.no_records")
    data = as_tables(tables)
    rules = Rules.of(data)
    inputs = _read_inputs(paths, settings, rules)
    procedure, found = inputs.procedure, inputs.findings
    drift = _spec_drift(inputs, settings, rules)

    specimens = []
    for item in inputs.items:
        if isinstance(item, Record):
            item, notes = characterise(item, procedure, settings.sign, drift, rules)
            found += notes
        specimens.append(item)
    series, curve = Series(rules.withdrawal_content, None, ()), None
    if specimens:
        series, notes = evaluate_series(specimens, procedure, rules)
        copies = _copies(specimens)
        curve, curve_notes = _curve(specimens, series, procedure, settings, has_copies=bool(copies))
        found += [*copies, *notes, *curve_notes]
    if series.base is not None and settings.alpha is None:
        found.append(finding("alpha_assumed", "note"))
    if series.base is not None and procedure is WALL and settings.length_mm is None:
        found.append(finding("no_length", "note"))
    if settings.bolts_mm:
        found.append(finding("bolt_split", "note"))
    screw = None
    if settings.screw_diameter_mm and settings.specific_gravity:
        screw = lag_screw(
            settings.screw_diameter_mm, settings.specific_gravity, settings.end_grain, settings.embedment_mm, rules
        )
        if screw.end_grain:
            found.append(finding("end_grain", "note", factor=rules.screw_end_grain))
        if procedure is WITHDRAWAL and series.base and screw.allowable_kn and series.base < screw.allowable_kn:
            found.append(finding("below_formula", "warning", tested=series.base, formula=screw.allowable_kn))
    used = _design_values(data, procedure, has_specimens=bool(specimens), has_screw=screw is not None)
    findings, files = (*found, *data.notes), (*map(str, paths), *data.files)
    return SpecimenResult(
        procedure, settings, rules, drift, tuple(specimens), series, curve, screw, findings, used, files
    )


@dataclass
class _Inputs:
    procedure: Procedure
    items: list[Record | Specimen] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    headed_drifts: dict[float, Location] = field(default_factory=dict)
    """The specified drifts that the headings of tables name."""


def _read_inputs(paths: list[Path], settings: Settings, rules: Rules) -> _Inputs:
    inputs = _Inputs(PROCEDURES[settings.kind or ("wall" if paths else "withdrawal")])
    problems: list[Problem] = []
    for index, path in enumerate(paths):
        try:
            listing = open_listing(path, settings.sheet)
            symbol = table_symbol(listing)
            if symbol == "M" and settings.kind is None and index == 0:
                inputs.procedure = JOINT
            if symbol is None:
                records, found = read_records(listing, path.stem, inputs.procedure, settings)
                inputs.items += records
            elif symbol != inputs.procedure.symbol:
                raise refusal(
                    listing.where(), "specimen.table_of_other_kind", symbol=symbol, kind=inputs.procedure.kind
                )
            else:
                specimens, drift, found = read_table(listing, inputs.procedure, settings.load_unit, rules)
                inputs.items += specimens
                inputs.headed_drifts |= {drift: listing.where()} if drift else {}
            inputs.findings += found
        except InputError as error:
            problems += error.problems
    if not problems and not any(isinstance(item, Record) for item in inputs.items):
        problems += [problem(option(name), "specimen.records_only") for name in settings.record_options()]
    if problems := [*settings.misfits(inputs.procedure.kind), *problems]:
        raise InputError(problems)
    uses = Counter(item.name for item in inputs.items)
    inputs.items = [
        replace(item, name=f"{item.name} ({number})") if uses[item.name] > 1 else item
        for number, item in enumerate(inputs.items, start=1)
    ]
    return inputs


def _spec_drift(inputs: _Inputs, settings: Settings, rules: Rules) -> float | None:
    if not inputs.procedure.has_angle:
        return None
    drift = settings.spec_drift or (None if settings.true_shear else next(iter(inputs.headed_drifts), None))
    is_true = settings.true_shear or inputs.procedure is JOINT
    drift = drift or 1 / (rules.true_drift_inverse if is_true else rules.apparent_drift_inverse)
    for headed, where in inputs.headed_drifts.items():
        if abs(headed / drift - 1) > 0.005:
            raise refusal(where, "specimen.spec_drift_differs", headed=headed, drift=drift)
    return drift


def _copies(specimens: list[Specimen]) -> list[Finding]:
    """One test counted twice would hide the scatter."""
    alike: dict[object, list[str]] = {}
    for item in specimens:
        alike.setdefault(item.values, []).append(item.name)
    return [finding("same_values", "warning", names=names) for names in alike.values() if names[1:]]


def _curve(
    specimens: list[Specimen], series: Series, procedure: Procedure, settings: Settings, *, has_copies: bool
) -> tuple[SeriesCurve | None, list[Finding]]:
    envelopes = [item.construction.envelope for item in specimens if item.construction]
    if not procedure.has_angle or len(envelopes) < len(specimens):
        return None, []
    if settings.curve_basis == "lower" and series.k is None:
        raise refusal(option("curve_basis"), "specimen.lower_needs_series", count=len(specimens))
    basis = settings.curve_basis or ("mean" if series.k is None else "lower")
    to_shear: float | None = settings.reduction
    if procedure is JOINT:  # by virtual work, a moment M in a frame of height H resists a shear of M/H
        to_shear = settings.frame_height_mm and settings.reduction * 1000 / settings.frame_height_mm
    curve = series_curve(envelopes, series.k, basis, to_shear, estimated=series.k is None or has_copies)
    if curve is None or curve.drifts == STANDARD_DRIFTS:
        return curve, []
    shortest = min(zip(envelopes, specimens, strict=True), key=lambda pair: pair[0].end)
    return curve, [finding("curve_ends", "note", shortest[1].name, end=shortest[0].end, last=curve.drifts[-1])]


def _design_values(
    data: Tables, procedure: Procedure, *, has_specimens: bool, has_screw: bool
) -> tuple[DesignValue, ...]:
    unused = {"withdrawal_content"} if procedure.has_angle else {"racking_content", "ductile_factor"}
    unused |= set() if procedure is WALL else {"unit_wall_kn_m", "apparent_drift_inverse"}
    unused |= set() if procedure.has_angle else {"true_drift_inverse", "ultimate_drift_inverse"}
    rows = (row for row in data["specimen"] if row.id not in unused)
    return tuple(row.value() for row in rows if (has_screw if row.id.startswith("screw_") else has_specimens))

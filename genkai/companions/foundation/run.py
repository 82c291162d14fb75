"""From a foundation file to its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from genkai.common.answers import apply_answers
from genkai.common.files.schema import flaw
from genkai.common.findings import first_few
from genkai.companions.foundation.beam import Beam, solve
from genkai.companions.foundation.cases import Case, CaseName
from genkai.companions.foundation.checks import Stretches, check_line, section_flaws
from genkai.companions.foundation.crossings import Grillage, Joint
from genkai.companions.foundation.diagram import Loading
from genkai.companions.foundation.earthquake import has_earthquake, lifted, node_uplifts, wall_ends, without_offsets
from genkai.companions.foundation.ground import Combination, moduli_kn_m3, on_springs
from genkai.companions.foundation.layout import Layout, lay_out
from genkai.companions.foundation.model import Foundation
from genkai.companions.foundation.parts import CrossingResult, LineResult
from genkai.companions.foundation.plan import LinePlan
from genkai.companions.foundation.remarks import distribution_findings, file_findings, finding
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.sill import SNOW, Standing, Stray, place_bracing, place_sill_forces
from genkai.companions.foundation.values import Values
from genkai.companions.foundation.vertical import beam_of, gravity_loads, upward
from genkai.design.tables import Tables, as_tables


@dataclass(frozen=True, eq=False)
class _LoadedLine:
    plan: LinePlan
    beam: Beam
    standing: Standing
    long_term: Combination
    snow: Combination | None
    in_earthquake: Combination


def check_foundation(foundation: Foundation, tables: Tables | str | Path | None = None) -> FoundationResult:
    """The forces in every beam line, and the checks of those with bars. Raises InputError."""
    data = as_tables(tables)
    layout, values = lay_out(foundation), Values(foundation, data)
    empty = [] if foundation.spans else [flaw("spans", "foundation.no_spans")]
    foundation.refuse([*empty, *layout.flaws, *layout.unloaded, *values.flaws()])
    plans = layout.lines
    foundation.refuse([found for plan in plans for found in section_flaws(plan, values)])

    beams = [beam_of(plan) for plan in plans]
    standing = [Standing.typed(plan) for plan in plans]
    strays: list[Stray] = []
    loose: list[str] = []
    if foundation.sill_forces:
        placing = foundation.sill_forces, plans, beams, values.rule("reach_mm") / 1000
        standing, strays = place_sill_forces(*placing)
        loose = place_bracing(*placing)
    grillage = Grillage(beams, _joints(layout))
    gravity = [gravity_loads(*line, values) for line in zip(plans, beams, standing, grillage.loaded(), strict=True)]
    has_snow = [loads.snow != Loading() or it.axial[:, SNOW].any() for loads, it in zip(gravity, standing, strict=True)]
    long_share = seismic_share = 0.0
    if any(has_snow) and foundation.heavy_snow is not False:
        long_share, seismic_share = values.rule("snow_long_term_ratio"), values.rule("snow_seismic_ratio", "rules")

    shares = {long_share, seismic_share, 1.0 if any(has_snow) else 0.0}
    loadings = {share: grillage.loaded([loads.with_snow(share) for loads in gravity]) for share in shares}
    loaded = []
    for at, line in enumerate(zip(plans, beams, standing, strict=True)):
        # A line without snow of its own may get some through a crossing.
        is_snowed = has_snow[at] or loadings[max(shares)][at] != loadings[long_share][at]
        long_term, snow, seismic = (
            Combination(loadings[share][at], share) for share in (long_share, max(shares), seismic_share)
        )
        loaded.append(_LoadedLine(*line, long_term, snow if is_snowed else None, seismic))

    cycles = foundation.cycles if foundation.method == "distribution" else None
    lines = tuple(_analyse(line, foundation, values, cycles) for line in loaded)
    findings = [*file_findings(foundation, lines, strays, values)]
    if loose:
        findings.append(finding("bracing_on_no_beam", "warning", ids=first_few(loose, 40), count=len(loose)))
    if cycles is not None:
        findings += distribution_findings(lines, [_converged(line, values) for line in lines], cycles)
    if any(has_snow) and foundation.heavy_snow is None:
        findings.append(finding("heavy_snow_assumed", "note", long=long_share, seismic=seismic_share))
    return FoundationResult(
        foundation=foundation,
        lines=lines,
        crossings=_crossing_results(layout, grillage, [loads.with_snow(long_share) for loads in gravity]),
        allowables=values.allowables if any(line.worst for line in lines) else {},
        moduli_kn_m3=moduli_kn_m3(foundation, values),
        findings=tuple(apply_answers([*findings, *foundation.origin.notes, *data.notes], foundation.answers)),
        design_values=values.used,
        tables_sha256=data.sha256,
    )


def _analyse(line: _LoadedLine, file: Foundation, values: Values, cycles: int | None) -> LineResult:
    plan, beam = line.plan, line.beam
    cases = [Case("long_term", solve(beam, line.long_term.loading, cycles))]
    combinations: dict[CaseName, Combination] = {"long_term": line.long_term}
    if line.snow is not None:
        cases.append(Case("snow", solve(beam, line.snow.loading, cycles)))
        combinations["snow"] = line.snow
    ends = wall_ends(plan, values)
    uplifts = node_uplifts(plan, beam, line.standing, ends, file.earthquake, values) if has_earthquake(plan) else {}
    for sense, nodes in uplifts.items():
        combinations[sense] = line.in_earthquake
        remaining, pulls = lifted(beam, nodes)
        if remaining.is_stable:
            vertical = solve(beam, without_offsets(beam, line.in_earthquake.loading, nodes), cycles)
            factor = file.earthquake.shear_factor or values.rule("seismic_shear_factor")
            cases.append(Case(sense, vertical, solve(remaining, pulls, cycles), factor))
    stretches = Stretches(plan, values)
    springs = on_springs(stretches, beam, line.standing, combinations, uplifts, file, values)
    return LineResult(
        plan, beam, line.standing, ends, uplifts, tuple(cases), check_line(stretches, cases, values), springs
    )


def _converged(line: LineResult, values: Values) -> LineResult:
    cases = tuple(case.converged for case in line.cases)
    return replace(line, cases=cases, places=check_line(Stretches(line.plan, values), cases, values, advise=False))


def _joints(layout: Layout) -> list[Joint]:
    return [
        Joint(tuple((line, x / 1000) for line, x in item.places), upward(item.row.force_kn, item.row.sense))
        for item in layout.crossings
    ]


def _crossing_results(layout: Layout, grillage: Grillage, long_term: Sequence[Loading]) -> tuple[CrossingResult, ...]:
    results = []
    for item, alone, whole in zip(layout.crossings, grillage.forces(), grillage.forces(long_term), strict=True):
        first, second = (layout.lines[line].name for line, _ in item.places)
        force = upward(item.row.force_kn, item.row.sense)
        results.append(CrossingResult(item.name, (first, second), force, tuple(alone.tolist()), tuple(whole.tolist())))
    return tuple(results)

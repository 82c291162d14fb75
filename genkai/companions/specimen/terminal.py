"""The evaluation on a terminal."""

from genkai.common.output.console import Terminal, styled
from genkai.common.text import drift_text, say
from genkai.companions.specimen.characteristics import Specimen
from genkai.companions.specimen.result import SpecimenResult, basis_text
from genkai.companions.specimen.series import criterion_value
from genkai.companions.specimen.wording import criterion_label, drift_label, headline, screw_lines

_MOST_LOOPS = 24


def show(result: SpecimenResult, terminal: Terminal) -> None:
    lang = terminal.lang
    for line in (*headline(result, lang), *screw_lines(result, lang)):
        terminal.line(styled(line, "bold"))
    if result.specimens:
        _characteristics(result, terminal)
        _criteria(result, terminal)
    if result.settings.bolts_mm:
        terminal.heading(say("specimen.bolts", lang))
        headers = [say("specimen.specimen", lang), *(f"{distance:g} mm" for distance in result.settings.bolts_mm)]
        terminal.table(
            headers, [[item.name, *map(_number, result.bolt_tensions_kn(item))] for item in result.specimens]
        )
    if (curve := result.curve) is not None and curve.shears_kn is not None:
        terminal.heading(say("specimen.curve", lang, basis=basis_text(result, curve, lang)))
        shears = [f"{shear:.2f}" for shear in curve.shears_kn]
        terminal.table(["rad", *map(drift_text, curve.drifts)], [["kN", *shears]])
    if records := [item for item in result.specimens if item.construction]:
        terminal.heading(say("specimen.records", lang))
        for item in records:
            _record(item, terminal)
    terminal.findings(result.findings)


def _number(value: float | None, digits: int = 3) -> str:
    return "-" if value is None else f"{value:.{digits}f}"


def _characteristics(result: SpecimenResult, terminal: Terminal) -> None:
    procedure, lang = result.procedure, terminal.lang
    p = procedure.symbol
    terminal.heading(say("specimen.characteristics", lang, load=procedure.load_unit, drift=procedure.drift_unit))
    rows = [
        [
            item.name,
            _number(values.peak),
            _number(values.yield_load),
            drift_label(procedure, values.yield_drift),
            _number(values.stiffness, 1),
            _number(values.ultimate_load),
            drift_label(procedure, values.ultimate_drift),
            _number(values.ductility, 2),
            _number(values.ds),
        ]
        for item in result.specimens
        for values in (item.values,)
    ]
    terminal.table([say("specimen.specimen", lang), f"{p}max", f"{p}y", "δy", "K", f"{p}u", "δu", "μ", "Ds"], rows)


def _criteria(result: SpecimenResult, terminal: Terminal) -> None:
    series, lang, names = result.series, terminal.lang, result.procedure.criteria
    terminal.heading(say("specimen.criteria", lang, unit=result.procedure.load_unit))
    rows = [
        [item.name, *(_number(criterion_value(item.values, name, result.rules)) for name in names)]
        for item in result.specimens
    ]
    for key in ("mean", "deviation", "variation", "scatter_factor", "lower") if series.k is not None else ():
        rows.append([say(f"specimen.{key}", lang), *(_number(getattr(item, key)) for item in series.criteria)])
    terminal.table([say("specimen.specimen", lang), *(criterion_label(result, name) for name in names)], rows)
    if series.k is not None:
        terminal.line(say("specimen.k", lang, k=series.k, content=series.content, confidence=result.rules.confidence))


def _record(specimen: Specimen, terminal: Terminal) -> None:
    lang, made = terminal.lang, specimen.construction
    assert made is not None
    terminal.line(f"{specimen.name} ({say(f'specimen.side_{made.side}', lang)}): {specimen.source.reading.text(lang)}")
    loops = [
        f"{loop.damping:.3f} ({drift_label(specimen.procedure, loop.positive_drift or loop.negative_drift)})"
        for loop in made.record.loops[:_MOST_LOOPS]
    ]
    if loops:
        terminal.line(say("specimen.loop_list", lang, loops=loops), indent=2)
    if rest := made.record.loops[_MOST_LOOPS:]:
        terminal.line(say("common.more_unnamed", lang, count=len(rest)), indent=2)

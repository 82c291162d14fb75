"""A take-down in the terminal."""

from collections.abc import Sequence

from genkai.common.names import shown_name
from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, say
from genkai.gravity.takedown.loads import Force
from genkai.gravity.takedown.result import Inflow, MemberForce, TakeDown
from genkai.house.framing import MEMBER_KINDS, REGION_KINDS, Member, Region, place

FORCE_HEADINGS = ("takedown.dead", "takedown.live", "takedown.axial", "takedown.seismic", "takedown.snow")
METHODS = {
    "roof_beams": "takedown.roof_beams",
    "rafters_a": "takedown.rafters_a",
    "rafters_b": "takedown.rafters_b",
    "joists": "takedown.by_joists",
    "hosted": "takedown.hosted",
    "nearest": "takedown.nearest",
}


def kind_name(row: Member | Region, lang: Lang) -> str:
    if row.kind in ("bay", "load"):  # a building's, which no row of members can be
        return say(f"takedown.kind_{row.kind}", lang)
    return (MEMBER_KINDS if isinstance(row, Member) else REGION_KINDS).label(row.kind).text(lang)


def row_name(row: Member | Region, lang: Lang) -> str:
    """With its kind, which the name of a derived one tells already."""
    name = shown_name(row.id, lang)
    return f"{kind_name(row, lang)} {name}" if name == row.id else name


def sender_name(inflow: Inflow, receiver: Member, lang: Lang) -> str:
    if inflow.sender is receiver:
        return say("takedown.own_weight", lang)
    name = row_name(inflow.sender, lang)
    return say("takedown.via_floor", lang, name=name) if inflow.through_floor else name


def show(result: TakeDown, terminal: Terminal, traced: Sequence[str] = ()) -> None:
    if traced:
        _show_traces(result, [result[name] for name in traced], terminal)
    else:
        _show_forces(result, terminal)


def _show_forces(result: TakeDown, terminal: Terminal) -> None:
    """The total, how each region was divided, and the walls and columns from the top down."""
    lang = terminal.lang
    _headline(result, terminal)
    if result.regions:
        terminal.heading(say("takedown.regions", lang))
        keys = ("takedown.id", "takedown.kind", "takedown.storey", "takedown.method", "takedown.area")
        rows = [
            [
                shown_name(one.region.id, lang),
                kind_name(one.region, lang),
                str(one.region.storey),
                say(METHODS[one.method], lang),
                f"{one.region.area_m2:,.2f}",
            ]
            for one in result.regions
        ]
        terminal.table([say(key, lang) for key in keys], rows, "llrl")
    uprights = [one for one in result.members if one.member.kind in ("wall", "column", "floor_post")]
    for storey in sorted({one.member.storey for one in uprights}, reverse=True):
        terminal.heading(say("takedown.storey_forces", lang, level=storey))
        here = [one for one in uprights if one.member.storey == storey]
        names = [[one.id, kind_name(one.member, lang), place(one.member.start_mm, one.member.end_mm)] for one in here]
        keys_here = ("takedown.id", "takedown.kind", "takedown.place")
        _force_table(terminal, result, keys_here, names, [one.force for one in here])
    terminal.line()
    terminal.line(say("takedown.legend", lang))
    terminal.line(say("takedown.trace_hint", lang))
    terminal.findings(result.findings)


def _show_traces(result: TakeDown, members: Sequence[MemberForce], terminal: Terminal) -> None:
    """Where the force in each of these members comes from."""
    lang = terminal.lang
    _headline(result, terminal)
    for one in members:
        member = one.member
        name = f"{kind_name(member, lang)} {member.id}"
        terminal.heading(say("takedown.trace_of", lang, name=name, force=one.axial_kn))
        if one.inflows:
            names = [[sender_name(inflow, member, lang)] for inflow in one.inflows]
            _force_table(terminal, result, ("takedown.sender",), names, [inflow.force for inflow in one.inflows])
            terminal.line()
            names = [[row_name(s.load.row, lang), f"{s.share:.4f}"] for s in one.sources]
            keys = ("takedown.source", "takedown.share")
            _force_table(terminal, result, keys, names, [source.force for source in one.sources])
        if member.kind == "column":
            terminal.line(say("takedown.element_force", lang, force=one.element_kn))
    terminal.findings(result.findings)


def _headline(result: TakeDown, terminal: Terminal) -> None:
    values = {"total": result.total_kn, "applied": result.applied.axial_kn}
    terminal.line(styled(say("takedown.headline", terminal.lang, **values), "bold"))
    if result.house.name:
        terminal.line(result.house.name)


def _force_table(
    terminal: Terminal, result: TakeDown, keys: Sequence[str], names: Sequence[list[str]], forces: Sequence[Force]
) -> None:
    headings = FORCE_HEADINGS if result.applied.snow_kn else FORCE_HEADINGS[:-1]
    rows = []
    for cells, force in zip(names, forces, strict=True):
        values = (force.dead_kn, force.live_kn, force.axial_kn, force.seismic_kn, force.snow_kn)
        rows.append([*cells, *(f"{value:z,.2f}" for value in values[: len(headings)])])
    terminal.table([say(key, terminal.lang) for key in (*keys, *headings)], rows, "l" * len(keys))

"""The result on the terminal."""

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import ratio_text
from genkai.companions.foundation.beam import Solution
from genkai.companions.foundation.checks import Place
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.wording import Words, end_names, number_text

_ENDS_ACROSS = 8
_STEPS_SHOWN = 12
_RATIOS = [f"{term}_{kind}" for term in ("long", "short") for kind in ("top", "bottom", "shear")]


def show(result: FoundationResult, terminal: Terminal) -> None:
    words = Words(terminal.lang)
    terminal.line(styled(words.headline(result), result.verdict))
    terminal.line("  ".join(filter(None, (result.foundation.name, words.method(result)))))
    terminal.line(words.ground(result))
    terminal.line(words("signs"))
    for line in result.lines:
        terminal.heading(f"■ {words.line_title(line)}")
        _forces(terminal, words, line)
        _uplifts(terminal, words, line)
        for case in line.cases:
            title = words("horizontal_of", case=words(case.name)) if case.horizontal else words(case.name)
            _distribution(terminal, words, line, case.horizontal or case.vertical, title)
        _checks(terminal, words, result, line, springs=False)
        _openings(terminal, words, line, springs=False)
        _springs(terminal, words, line)
        _checks(terminal, words, result, line, springs=True)
        _openings(terminal, words, line, springs=True)
    if result.crossings:
        terminal.heading(words("crossings"))
        rows = [
            [
                item.name,
                item.lines[side],
                *map(number_text, (item.force_kn, item.shares_kn[side], item.long_term_kn[side])),
            ]
            for item in result.crossings
            for side in (0, 1)
        ]
        terminal.table(words.each("crossing", "line", "crossing_force", "share", "share_total"), rows, "ll")
    terminal.findings(result.findings)


def _forces(terminal: Terminal, words: Words, line: LineResult) -> None:
    nodes, rows = line.beam.nodes, []
    for number, case in enumerate(line.cases):
        moments, shears = case.diagram.forces(nodes)[0], case.diagram.end_shears(nodes)
        for place in (place for place in line.places if not place.opening):
            at = place.span
            worst = place.forces[number]
            numbers = (moments[at], moments[at + 1], worst.bottom_knm, -worst.top_knm, *shears[at])
            rows.append(["" if at else words(case.name), place.name, *map(number_text, numbers)])
    terminal.table(words.each("case", "span", "m_start", "m_end", "m_most", "m_least", "q_start", "q_end"), rows, "ll")


def _uplifts(terminal: Terminal, words: Words, line: LineResult) -> None:
    rows = [
        [words(sense), name, *(number_text(x, 2) for x in (node.uplift_kn, node.axial_kn, node.weight_kn, node.net_kn))]
        for sense, nodes in line.uplifts.items()
        for name, node in zip(line.plan.node_names, nodes, strict=True)
        if node.uplift_kn > 0
    ]
    if rows:
        terminal.heading(words("uplifts"))
        terminal.table(words.each("case", "node", "uplift", "axial", "weight", "net_uplift"), rows, "ll")


def _distribution(terminal: Terminal, words: Words, line: LineResult, solution: Solution, title: str) -> None:
    table = solution.distribution
    if table is None or not table.steps[0][1].any():
        return
    terminal.heading(words("distribution_title", case=title))
    terminal.line(words("table_signs"))
    names = end_names(line, solution.beam.members)
    rows = [("DF", table.factors), *table.steps[:_STEPS_SHOWN], ("ΣM", table.totals)]
    for first in range(0, len(names), _ENDS_ACROSS):
        shown = slice(first, first + _ENDS_ACROSS)
        cells = [[name, *map(number_text, values.ravel()[shown])] for name, values in rows]
        if table.steps[_STEPS_SHOWN:]:
            cells.insert(-1, ["…"])
        terminal.table(["", *names[shown]], cells)


def _springs(terminal: Terminal, words: Words, line: LineResult) -> None:
    rows = [[name, f"{k:,.0f}", *(number_text(x, 2) for x in rest)] for name, k, *rest in words.on_springs(line)]
    if rows:
        terminal.heading(words("springs_forces"))
        terminal.table(words.each(*words.ON_SPRINGS), rows)


def _checks(terminal: Terminal, words: Words, result: FoundationResult, line: LineResult, *, springs: bool) -> None:
    places = [place for place in line.places_on(springs) if place.checks]
    if not places:
        return
    terminal.heading(words.titled("ratios", springs))
    rows = []
    for place in places:
        ratios = {f"{check.forces.term}_{check.kind}": _ratio(check.ratio) for check in place.checks}
        outcome = result.verdict_over_one(springs) if place.fails else "pass"
        rows.append([_name(place), *(ratios.get(key, "-") for key in _RATIOS), styled(words.verdict(outcome), outcome)])
    terminal.table(words.each("place", *_RATIOS, "verdict"), rows)
    if springs and not any(place.fails for place in places):
        return
    terminal.heading(words.titled("steel_title", springs))
    steel = [
        [
            _name(place),
            *(f"{has} ({needs})" for has, needs in zip(words.provided(place), words.needed(place), strict=True)),
        ]
        for place in places
    ]
    terminal.table(words.each("place", "top_bars", "bottom_bars", "stirrups"), steel, "llll")


def _openings(terminal: Terminal, words: Words, line: LineResult, *, springs: bool) -> None:
    rows = []
    for place in (place for place in line.places_on(springs) if place.opening):
        forces = [max(getattr(item, key) for item in place.forces) for key in ("top_knm", "bottom_knm", "shear_kn")]
        where = (place.name, line.plan.span_names[place.span], f"{(place.start_mm + place.end_mm) / 2:g}")
        rows.append([*where, *(number_text(x, 2) for x in forces), words.safe_centres(place) if place.checks else "-"])
    if rows:
        terminal.heading(words.titled("openings_title", springs))
        headers = words.each("opening", "span", "centre", "m_top", "m_bottom", "q_design", "safe_centres")
        terminal.table(headers, rows, "llrrrrl")


def _name(place: Place) -> str:
    return f"└ {place.name}" if place.opening else place.name


def _ratio(ratio: float) -> str | Text:
    return styled(f"*{ratio_text(ratio)}", "fail") if ratio > 1 else ratio_text(ratio)

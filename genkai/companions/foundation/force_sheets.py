"""The report's sheet of forces, in the order of a hand calculation."""

from genkai.common.output.book import Book, Cell, Formula, Page
from genkai.companions.foundation.beam import Solution
from genkai.companions.foundation.cases import Case
from genkai.companions.foundation.parts import LineResult
from genkai.companions.foundation.result import FoundationResult
from genkai.companions.foundation.sill import DEAD, LIVE, SNOW
from genkai.companions.foundation.wording import Words, end_names

_ENDS_ACROSS = 12
_FINE = "0.000"


class _ForcesPage(Page):
    """A page that breaks between tables, not through them."""

    def __init__(self, book: Book, name: str) -> None:
        super().__init__(book, name, (15, *[9.5] * _ENDS_ACROSS), landscape=False)
        self._starts: list[int] = []

    def caption(self, text: str, line: str = "") -> None:
        """Starts a table, and with ``line`` a beam line."""
        self._starts.append(self.row)
        if line:
            self.heading(f"■ {line}")
        self.row += not line
        self.paragraph(text, "bold")

    def finish(self) -> None:
        """No table is split between pages."""
        self._tied.update(set(range(self.row)).difference(self._starts))
        super().finish()


def add_forces(book: Book, result: FoundationResult, words: Words) -> None:
    page = _ForcesPage(book, words("sheet_forces"))
    page.title(words("sheet_forces"))
    page.paragraph(words.method(result))
    page.paragraph(words("signs"))
    if result.crossings:
        page.caption(words("crossings"))
        rows = [
            (item.name, item.lines[side], item.force_kn, item.shares_kn[side], item.long_term_kn[side])
            for item in result.crossings
            for side in (0, 1)
        ]
        page.table(words.each("crossing", "line", "crossing_force", "share", "share_total"), rows, [_FINE] * 5)
    for line in result.lines:
        _spans(page, words, line)
        _columns(page, words, line)
        _point_loads(page, words, line)
        _uplifts(page, words, line, result)
        for case in line.cases:
            _case(page, words, line, case)
        _openings(page, words, line)


def _columns(page: _ForcesPage, words: Words, line: LineResult) -> None:
    standing = line.standing
    if not standing.carried.any():
        return
    page.caption(words("columns_given" if line.plan.has_given_pressure else "columns_spread"))
    rows = [
        [
            line.plan.node_names[at],
            *standing.axial[at],
            standing.carried[at, DEAD] + standing.carried[at, LIVE],
            standing.carried[at, SNOW],
            line.beam.zones[at, 1] - line.beam.zones[at, 0],
            Cell(", ".join(standing.members[at]), span=5),
        ]
        for at in line.beam.held
    ]
    keys = ("node", "dead", "live", "seismic_live", "snow_load", "carried", "carried_snow", "zone")
    page.table([*words.each(*keys), Cell(words("members"), span=5)], rows, [_FINE] * 8)


def _spans(page: _ForcesPage, words: Words, line: LineResult) -> None:
    page.caption(words("span_terms"), words.line_title(line))
    units = ("b (mm)", "D (mm)", "L (m)", "I (cm⁴)", "w (kN/m)", "wA (kN/m)", "wB (kN/m)")
    page.table([words("span"), *units, *words.each("c_start", "c_end"), "M0", *words.each("q0_start", "q0_end")], [])
    for name, span, terms in zip(line.plan.span_names, line.plan.spans, line.span_terms, strict=True):
        row = page.row + 1
        inertia = Formula(f"B{row}*C{row}^3/120000", span.width_mm * span.depth_mm**3 / 120_000)
        sizes = (span.width_mm, span.depth_mm, terms.length, inertia)
        forces = (*terms.equivalents, *terms.fixed_end, terms.midspan, *terms.shears)
        page.line([name, *sizes, *map(_clean, forces)], ("", "0", "0", _FINE, "#,##0", *[_FINE] * 8))


def _point_loads(page: _ForcesPage, words: Words, line: LineResult) -> None:
    if points := line.long_term.vertical.loading.points:
        page.caption(words("point_loads"))
        page.table(["x (m)", "P (kN)"], sorted(points), [_FINE] * 2)


def _openings(page: _ForcesPage, words: Words, line: LineResult) -> None:
    rows = [
        [
            *(place.name, line.plan.span_names[place.span], place.start_mm, place.end_mm, place.opening.height_mm),
            *(words(forces.case), forces.top_knm, forces.bottom_knm, forces.shear_kn),
        ]
        for place in line.places
        if place.opening
        for forces in place.forces
    ]
    if rows:
        page.caption(words("openings_title"))
        headers = words.each("opening", "span", "from", "to", "height", "case", "m_top", "m_bottom", "q_design")
        page.table(headers, rows, ["0"] * 6 + [_FINE] * 3)


def _uplifts(page: _ForcesPage, words: Words, line: LineResult, result: FoundationResult) -> None:
    names, settings = line.plan.node_names, result.foundation.earthquake
    cells = []
    if line.wall_ends:
        page.caption(words("wall_ends"))
        page.table([*words.each("wall", "node"), "y", "Q (kN)", "L (mm)", "H (mm)", "N (kN)"], [])
    for end in line.wall_ends:
        row = page.row + 1
        force = Formula(f"C{row}*D{row}/E{row}*F{row}", end.force_kn)
        sizes = (end.inflection, end.shear_kn, end.length_mm, end.height_mm)
        page.line([end.wall, names[end.node], *sizes, force], ("", "", "0.00", "0.00", "0", "0", _FINE))
        cells.append((end, f"G{row}"))
    if line.uplifts:
        page.caption(words("uplifts"))
        page.table(words.each("case", "node", "uplift", "axial", "weight", "offset", "net_uplift", "released"), [])
    for sense, nodes in line.uplifts.items():
        for at, node in ((at, node) for at, node in enumerate(nodes) if node.uplift_kn):
            row = page.row + 1
            given = getattr(line.plan.nodes[at], f"uplift_{sense}_kn") if at in line.plan.nodes else 0
            terms = "".join(("+" if end.lifts_in == sense else "-") + cell for end, cell in cells if end.node == at)
            uplift = Formula(f"{given or ''}{terms}".lstrip("+"), node.uplift_kn)
            held = "+".join([f"D{row}"] * settings.offset_axial + [f"E{row}"] * settings.offset_weight) or "0"
            offset = Formula(f"MIN(MAX(C{row},0),{held})", node.offset_kn)
            net = Formula(f"MAX(C{row}-F{row},0)", max(node.net_kn, 0))
            numbers = (uplift, node.axial_kn, node.weight_kn, offset, net, node.released_kn)
            page.line([words(sense), names[at], *numbers], [_FINE] * 8)


def _case(page: _ForcesPage, words: Words, line: LineResult, case: Case) -> None:
    name = words(case.name)
    if case.horizontal is None:
        _distribution(page, words, line, case.vertical, name)
        diagrams = [case.diagram]
        page.caption(words("forces_of", case=name))
    else:
        _distribution(page, words, line, case.horizontal, words("horizontal_of", case=name))
        _distribution(page, words, line, case.vertical, words("vertical_of", case=name))
        diagrams = [case.vertical.diagram, case.horizontal.diagram, case.diagram]
        page.caption(words("combined_of", case=name))
        page.table(
            ["", *(Cell(text, span=4) for text in words.each("part_vertical", "part_horizontal", "part_sum"))], []
        )
    page.table([words("span"), *words.each("m_start", "m_end", "q_start", "q_end") * len(diagrams)], [])
    nodes = line.beam.nodes
    forces = [(diagram.forces(nodes)[0], diagram.end_shears(nodes)) for diagram in diagrams]
    for at, span in enumerate(line.plan.span_names):
        values = [_clean(x) for moments, shears in forces for x in (moments[at], moments[at + 1], *shears[at])]
        sums = [
            Formula(f"{_ref(page, page.row, 1 + index)}+{_ref(page, page.row, 5 + index)}", value)
            for index, value in enumerate(values[8:])
        ]
        page.line([span, *values[:8], *sums], [_FINE] * 13)
    if case.horizontal is None:
        total = {"load": case.vertical.loading.total, "reactions": float(case.vertical.reactions.sum())}
        page.paragraph(words("balance", **total), "small")


def _distribution(page: _ForcesPage, words: Words, line: LineResult, solution: Solution, title: str) -> None:
    """A long table is folded into blocks, and its formulas reach across them."""
    table = solution.distribution
    if table is None or not table.steps[0][1].any():
        return
    page.caption(words("distribution_title", case=title))
    page.paragraph(words("table_signs"), "small")
    names = end_names(line, solution.beam.members)
    given = [
        (words("stiffness_ratio"), table.stiffness_ratios),
        ("DF", table.factors),
        (words("carry"), table.carry_over),
    ]
    rows = [*given, *table.steps, ("ΣM", table.totals)]
    top, fixed_end = page.row, len(given)

    def cell(row: int, end: int) -> str:
        return _ref(page, top + end // _ENDS_ACROSS * (len(rows) + 1) + 1 + row, 1 + end % _ENDS_ACROSS)

    def content(row: int, end: int) -> float | Formula:
        value = _clean(rows[row][1].ravel()[end])
        if row <= fixed_end:
            return value
        if row == len(rows) - 1:
            return Formula(f"SUM({cell(fixed_end, end)}:{cell(row - 1, end)})", value)
        if rows[row][0].startswith("C"):
            return Formula(f"{cell(2, end ^ 1)}*{cell(row - 1, end ^ 1)}", value)
        joint = [other for other in (end, end + (1 if end % 2 else -1)) if 0 <= other < len(names)]
        return Formula(f"-{cell(1, end)}*({'+'.join(cell(row - 1, other) for other in joint)})", value)

    for first in range(0, len(names), _ENDS_ACROSS):
        ends = range(first, min(first + _ENDS_ACROSS, len(names)))
        page.table(["", *(names[end] for end in ends)], [])
        for row, (name, _) in enumerate(rows):
            style = "cell total" if row == len(rows) - 1 else "cell"
            page.line([name, *(content(row, end) for end in ends)], [_FINE] * (_ENDS_ACROSS + 1), style)


def _ref(page: _ForcesPage, row: int, column: int) -> str:
    return page.ref(row, column, sheet=False).replace("$", "")


def _clean(value: float) -> float:
    """Without the noise that would print as −0.000."""
    return round(float(value), 10) + 0.0

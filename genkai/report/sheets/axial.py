"""A building's columns along their length: buckling (座屈), and pull-out or uplift (引抜き・浮上り).

Columns that differ only in their load are worked once, for the worst of them.
"""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from genkai.common.output.book import Cell, Formula
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.checks.buckling import BucklingCheck
from genkai.diagnosis.checks.uplift import Lift, Side, UpliftCheck, restraint_row
from genkai.house.derived import Post
from genkai.report.sheets.base import CHECK, KN, MM, RAD, RATIO, Report, Sheet, given, largest, rounded_up, solved
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.units import Units

_T = TypeVar("_T")
_WIDTHS = (13, 8, *[6.8] * 17, 8)
_RATIO, _EXCESS = 18, 14


def axial_sheet(report: Report) -> Sheet | None:
    return Sheet(report, "tab_axial", _WIDTHS, landscape=True) if report.result.buckling else None


def write_axial(page: Sheet, sources: Sources, units: Units) -> tuple[Formula, Formula | None]:
    """Returns the largest buckling ratio, and the most by which a tension passes what holds it."""
    page.open("axial_title", "axial_forces_note")
    buckling = _buckling(page, sources)
    return buckling, None if "pull_out" in page.report.result.not_covered else _Lifts(page, sources, units).write()


def _groups(items: Iterable[_T], key: Callable[[_T], Hashable]) -> list[list[_T]]:
    """Each in the order of ``items``."""
    found: dict[Hashable, list[_T]] = {}
    for item in items:
        found.setdefault(key(item), []).append(item)
    return list(found.values())


def _others(page: Sheet, posts: Sequence[Post]) -> None:
    if posts:
        page.tie()
        places = ", ".join(sorted(post.id.partition("/")[2] for post in posts))
        page.line([Cell(page.report.word("alike", count=len(posts), places=places), "small", span=len(_WIDTHS))])


def _buckling(page: Sheet, sources: Sources) -> Formula:
    report = page.report
    checks = sorted(report.result.buckling, key=lambda check: (check.post.storey, -check.ratio))
    page.heading(report.word("buckling"))
    page.note("buckling_note")
    sizes = ["bx\nmm", "by\nmm", "lx\nmm", "ly\nmm", "λ", "η", report.word("net_section"), "Fc\nN/mm²", "Nu\nkN"]
    cases = report.words("case_long", "case_long_snow", "case_short_snow", "case_extreme_snow", "check_ratio", "result")
    first = page.table(
        [report.word("column"), report.word("column_species"), *sizes, "G\nkN", "P\nkN", "S\nkN", *cases], ()
    )
    for worst, *others in _groups(checks, lambda check: (check.post.storey, check.section, check.lengths_mm)):
        numbers = ["", "", MM, MM, MM, MM, "0.0", RATIO, "0.00", "0.0", "0.0", KN, KN, KN, *[CHECK] * 5]
        page.line(_buckling_cells(page, worst, sources), numbers)
        _others(page, [check.post for check in others])
    return largest(page.down(first, page.row - 1, _RATIO), (check.ratio for check in checks))


def _buckling_cells(page: Sheet, check: BucklingCheck, sources: Sources) -> list[Any]:
    post, section, values = check.post, check.section, sources.values
    width, depth, in_x, in_y, slender, factor, net, fc, strength, dead, live, snow = map(page.here, range(2, 14))

    def rule(name: str, table: str = "column_rules") -> str:
        return values.figure(name, table)

    long = f"{rule('long_term_factor')}/{rule('long_term_divisor')}"
    ratios: dict[str, Formula | None] = dict.fromkeys(("long", "long_snow", "short_snow", "extreme_snow"))
    for case in check.cases:
        force, share = f"{dead}+{live}", long
        if case.name == "short_snow":
            force, share = f"{force}+{snow}", f"{rule('short_snow_factor')}/{rule('short_term_divisor', 'rules')}"
        elif case.name != "long":
            force += f"+{rule(f'{case.name}_share')}*{snow}"
            share = rule(f"{case.name}_factor") + f"*{long}" * (case.name == "long_snow")
        ratios[case.name] = rounded_up(f"({force})/({share}*{strength})", check.ratio_in(case))
    timber, decay = section.timber, section.decay
    of_timber = (
        values.of(timber, "fc_n_mm2")
        if timber.get("fc_n_mm2")
        else f"{rule('fc_over_fb', 'rules')}*{values.of(timber, 'fb_n_mm2')}"
    )
    loss = f"*{values.cells['decay', decay.row, decay.column]}" if decay else ""
    elastic = f"{rule('elastic_factor')}/{slender}^2"
    stocky = f"MIN(1,{rule('buckling_intercept')}-{rule('buckling_slope')}*{slender})"
    is_slender = check.slenderness > page.report.result.tables["column_rules"].number("most_slenderness")
    return [
        post.id,
        Cell(timber.label.text(page.report.lang), "small"),
        *map(given, (post.width_mm, post.depth_mm, *check.lengths_mm)),
        Cell(Formula(f"MAX({in_x}/{width},{in_y}/{depth})*SQRT(12)", check.slenderness), "review" * is_slender),
        Formula(f"IF({slender}>{rule('elastic_slenderness')},{elastic},{stocky})", check.factor),
        given(section.net) if post.net_section else Formula(sources.conditions["section_factor"], section.net),
        Formula(of_timber, section.fc_n_mm2),
        Formula(f"MIN({factor},{net})*{width}*{depth}*{fc}{loss}/1000", check.strength_kn),
        *map(given, (post.dead_kn, post.live_kn, post.snow_kn)),
        *ratios.values(),
        Cell(largest(f"{page.here(_RATIO - 4)}:{page.here(_RATIO - 1)}", [check.ratio]), "bold"),
        page.judged(f"{page.here(_RATIO)}<=1", check.ratio <= 1, "fail"),
    ]


def _sum_key(lift: Lift) -> Hashable:
    """Equal for columns that are lifted alike."""
    sides = sorted((round(side.shear_kn, 9), side.height_mm, side.length_mm) for side in lift.sides)
    return lift.post.storey, lift.direction, lift.drift, *sides, lift.restraint, round(lift.lift_kn, 9)


def _feeding(lift: Lift) -> Iterator[Lift]:
    for upper, _ in lift.above:
        yield upper
        yield from _feeding(upper)


class _Lifts:
    def __init__(self, page: Sheet, sources: Sources, units: Units) -> None:
        self.page, self.values, self.units, self.result = page, sources.values, units, page.report.result
        self._sums: dict[Hashable, str] = {}

    def write(self) -> Formula:
        page, report = self.page, self.page.report
        checks = sorted(self.result.uplift, key=lambda check: check.capacity_kn - check.lift.tension_kn)
        shown = [check for check in checks if check.lift.tension_kn > 0 or check is checks[0]]
        groups = _groups(shown, lambda one: (_sum_key(one.lift), one.fixing, one.decay, one.needed, one.holds))
        page.heading(report.word("uplift"))
        page.note("uplift_note", count=len(checks) - len(shown))
        sides = ["Q1\nkN", "H1/L1", "Q2\nkN", "H2/L2", "B", *report.words("from_above", "lift"), "G\nkN", "T\nkN"]
        held = [*report.words("held_by", "held", "excess"), Cell(report.word("needed_fixing"), span=4)]
        first = page.table(
            [report.word("column"), *report.words("direction", "drift_in_rad"), *sides, *held, report.word("result")],
            (),
        )
        page.repeat(first - 1)
        for storey in range(len(self.result.weights.heights_mm), 0, -1):
            for worst, *others in (group for group in groups if group[0].lift.post.storey == storey):
                self._line(worst.lift, worst)
                _others(page, [check.lift.post for check in others])
            for upper in (upper for group in groups for upper in _feeding(group[0].lift)):
                if upper.post.storey == storey and _sum_key(upper) not in self._sums:
                    self._line(upper, None)
        excess = checks[0].lift.tension_kn - checks[0].capacity_kn
        return Formula(f"MAX({page.down(first, page.row - 1, _EXCESS)})", excess)

    def _line(self, lift: Lift, check: UpliftCheck | None) -> None:
        """With no ``check``, it is there only for the column under it."""
        page = self.page
        drift, one, one_arm, other, other_arm, restraint, above, total = map(page.here, range(2, 10))
        sides = [cell for side in lift.sides for cell in self._side(side, lift.drift, drift)]
        uppers = [self._sums[_sum_key(upper)] + f"*{share!r}" * (share != 1) for upper, share in lift.above]
        cells = [
            lift.post.id,
            Cell(lift.direction, "centre"),
            solved(lift.drift) if sides else None,
            *sides,
            *[None] * (4 - len(sides)),
            Formula(self.values.of(restraint_row(lift.post, self.result.tables), "value"), lift.restraint),
            Formula("+".join(uppers), sum(upper.lift_kn * share for upper, share in lift.above)) if uppers else None,
            Formula(f"{restraint}*ABS({one}*{one_arm}-{other}*{other_arm})+{above}", lift.lift_kn),
            *(self._held(check) if check else [Cell(page.report.word("feeds"), "small", span=10)]),
        ]
        page.line(cells, ["", "", RAD, KN, "0.00", KN, "0.00", "0.0", KN, KN, KN, KN, "", KN, KN])
        self._sums.setdefault(_sum_key(lift), total)

    def _side(self, side: Side, drift: float, at: str) -> list[Formula]:
        """Its elements' shears lie between two standard drifts, or between the origin and the first."""
        high, drifts = min(bisect_left(STANDARD_DRIFTS, drift), len(STANDARD_DRIFTS) - 1), self.units.drifts
        rows = [(self.units.shears[self.page.report.kinds[None, one.element.id]], one) for one in side.elements]
        terms = ([f"{row[index]}*{one.multiplier!r}" for row, one in rows] for index in (high - 1, high))
        start, end = (f"({'+'.join(one)})" for one in terms)
        shear = f"{end}*{at}/{drifts[0]}"
        if high:
            shear = f"{start}+({end}-{start})*({at}-{drifts[high - 1]})/({drifts[high]}-{drifts[high - 1]})"
        arm = Formula(f"{side.height_mm!r}/{side.length_mm!r}", side.height_mm / side.length_mm)
        return [Formula(shear, side.shear_kn), arm]

    def _held(self, check: UpliftCheck) -> list[Any]:
        page, report, lift, decay = self.page, self.page.report, check.lift, check.decay
        total, dead, tension, _, held, excess = map(page.here, range(9, 15))
        loss = f"*{self.values.cells['decay', decay.row, decay.column]}" if decay else ""
        can_judge = all(direction.can_judge for part in report.parts for direction in part.directions.values())
        return [
            given(lift.post.dead_kn),
            Cell(Formula(f"{total}-{dead}", lift.tension_kn), "bold"),
            Cell(check.fixing.id if check.fixing else report.word("on_stone"), "centre"),
            Formula(self.values.of(check.fixing, "tension_kn") + loss, check.capacity_kn) if check.fixing else 0,
            Formula(f"{tension}-{held}", lift.tension_kn - check.capacity_kn),
            Cell(check.needed_words.text(report.lang) if check.fixing else "-", "small", span=4),
            page.judged(f"{excess}<=0", check.holds, "warning", can_judge=can_judge),
        ]

"""The columns' stresses (柱の折損)."""

from dataclasses import dataclass, replace
from typing import Any

from genkai.common.output.book import Cell, Formula
from genkai.common.text import drift_text
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.checks.columns import ColumnCheck, largest_up_to
from genkai.diagnosis.extent import ACROSS
from genkai.report.sheets.base import (
    CHECK,
    KN,
    MM,
    RATIO,
    Report,
    Sheet,
    between,
    drift_cell,
    given,
    largest,
    rounded_up,
)
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.moments import Moments, Points, section_sizes
from genkai.report.sheets.response import Responses
from genkai.report.sheets.twist import Swings

_COLUMNS = {
    "id": (10.5, ""),
    "position": (6, MM),
    "width": (3.8, "0"),
    "depth": (3.8, "0"),
    "net": (4.5, "0.00"),
    "axial": (5.2, KN),
    "area": (6, MM),
    "modulus": (7.5, MM),
    "fc": (4, "0.0"),
    "fb": (4, "0.0"),
    "amplification": (5.2, RATIO),
    "drift": (6, ""),
    "wall": (5, KN),
    "joints": (5, KN),
    "through": (5.5, KN),
    "ratio": (5.5, CHECK),
    "breaking": (6, ""),
    "result": (7.5, ""),
    "damage": (5.5, CHECK),
}


@dataclass(frozen=True)
class Known:
    """The cells that the stresses are worked from."""

    sources: Sources
    masses: list[Masses]
    responses: Responses
    moments: Moments
    swings: Swings


def columns_sheet(report: Report) -> Sheet | None:
    if not any(part.columns for part in report.parts):
        return None
    return Sheet(report, "tab_columns", [width for width, _ in _COLUMNS.values()])


def write_columns(page: Sheet, known: Known) -> tuple[Formula, Formula]:
    """Returns the largest stress ratio, and the largest at the damage level."""
    report = page.report
    page.open("columns_title", "columns_note")
    headers = [*report.words("column", "position"), "b\nmm", "d\nmm", report.word("net_section"), "N\nkN", "A\nmm²"]
    headers += ["Zs\nmm³", "Fc", "Fb", *report.words("amplification", "reached", "of_wall", "of_joints", "of_through")]
    headers += report.words("stress_ratio", "breaking_drift", "result", "damage_ratio")
    first = page.table([Cell(words, "small") for words in headers], ())
    page.keep_in_view(first - 1)
    for part, masses in zip(report.parts, known.masses, strict=True):
        place = ""
        for check in sorted(part.columns, key=lambda one: (one.column.direction, one.column.storey)):
            if place != (place := report.place(part, check.column.direction, check.column.storey)):
                page.band(place)
            cells = _Line(page, part, masses, check, known).cells()
            page.line([cells[key] for key in _COLUMNS], [number for _, number in _COLUMNS.values()])
    checks = [check for part in report.parts for check in part.columns]
    safety, damage = (page.down(first, page.row - 1, list(_COLUMNS).index(key)) for key in ("ratio", "damage"))
    return (
        largest(safety, (check.stress_ratio for check in checks)),
        largest(damage, (check.damage_stress_ratio for check in checks)),
    )


class _Line:
    def __init__(self, page: Sheet, part: Assessment, masses: Masses, check: ColumnCheck, known: Known) -> None:
        self.page, self.part, self.masses, self.check, self.known = page, part, masses, check, known
        self.column, self.values = check.column, known.sources.values
        self.direction = part.directions[self.column.direction]
        self.response = known.responses[self.direction]
        self.at = {key: page.here(index) for index, key in enumerate(_COLUMNS)}

    def cells(self) -> dict[str, Any]:
        page, at, check, column = self.page, self.at, self.check, self.column
        bending, reached = column.bending, self.response.drifts.get(("reached", column.storey))
        swung = f"({reached.drift}*{at['amplification']})" if reached else "0"
        wall, joints, through = self._moments(check, "reached", swung)
        of_wall = largest_up_to(check.drift, bending.wall_drifts, bending.wall_moments_knm)
        of_joints = largest_up_to(check.drift, bending.joint_drifts, bending.joint_moments_knm)
        early = self.response.drifts.get(("reached_damage", column.storey))
        drift = f"{early.drift}*{at['amplification']}" if early else "0"
        at_damage = "+".join(filter(None, self._moments(check.at_damage or check, "reached_damage", drift)))
        damage = f"{self.values.figure('short_term_divisor', 'rules')}*({self._ratio(at_damage)})"
        ratio = self._ratio("+".join(at[key] for key in ("wall", "joints", "through")))
        return self._section() | {
            "id": check.id,
            "amplification": self._amplification(),
            "drift": drift_cell(swung, check.drift) if reached else Cell(0, number="0"),
            "wall": Formula(wall, of_wall) if wall else None,
            "joints": Formula(joints, of_joints) if joints else None,
            "through": Formula(through, check.through_moment_knm) if through else None,
            "ratio": Cell(rounded_up(ratio, check.stress_ratio), "fail" if check.breaks else "bold"),
            "breaking": self._breaking(),
            "result": page.judged(f"{at['ratio']}<=1", not check.breaks, "fail", can_judge=self.direction.can_judge),
            "damage": Cell(rounded_up(damage, check.damage_stress_ratio), "review" * (check.damage_stress_ratio > 1)),
        }

    def _section(self) -> dict[str, Any]:
        at, column, sources, values = self.at, self.column, self.known.sources, self.values
        section, timber, post = column.section, column.section.timber, column.post
        kind = self.page.report.kinds[self.part.zone, column.wall.element.id] if column.wall else None
        width, depth = section_sizes(column, sources, kind)
        decay = f"*{values.cells['decay', section.decay.row, section.decay.column]}" if section.decay else ""
        fb = values.of(timber, "fb_n_mm2")
        fc = values.of(timber, "fc_n_mm2") if timber.get("fc_n_mm2") else f"{values.figure('fc_over_fb', 'rules')}*{fb}"
        net = Formula(sources.conditions["section_factor"], section.net)
        return {
            "position": given(post.at_mm[ACROSS[column.direction]] if post else column.position_mm),
            "width": width,
            "depth": depth,
            "net": given(section.net) if post and post.net_section else net,
            "axial": given(column.axial_kn),
            "area": Formula(f"{at['net']}*{at['width']}*{at['depth']}{decay}", section.area_mm2),
            "modulus": Formula(f"{at['area']}*{at['width']}/6", section.modulus_mm3),
            "fc": Formula(fc, section.fc_n_mm2),
            "fb": Formula(fb, timber["fb_n_mm2"]),
        }

    def _amplification(self) -> Formula | float:
        swing = self.known.swings.get((self.column.storey, self.column.direction)) if self.part.zone is None else None
        return Formula(f"MAX(1,ABS({swing(self.at['position'])}))", self.check.amplification) if swing else 1.0

    def _ratio(self, moment: str) -> str:
        at = self.at
        return f"{at['axial']}*1000/({at['area']}*{at['fc']})+({moment or 0})*10^6/({at['modulus']}*{at['fb']})"

    def _moments(self, check: ColumnCheck, state: str, drift: str) -> tuple[str, str, str]:
        """The formulas for its small wall's, its joints' and its through-bend's; empty where it has none."""
        at, column, heights = self.at, self.column, self.masses.heights
        wall, joints = (_largest(one, drift) for one in self.known.moments.get(check.column, (None, None)))
        kinks = self.response.kinks
        bends = [f"{kinks[state, low]}/({heights[low - 1]}+{heights[low]})" for low in column.through if kinks]
        rigidity = f"{self.values.of(column.section.timber, 'e_kn_mm2')}*{at['depth']}*{at['width']}^3/12"
        return wall, joints, f"3*{rigidity}*MAX({','.join(bends)})*{at['amplification']}/1000" if bends else ""

    def _breaking(self) -> Cell:
        at, drift = self.at, self.check.breaking_drift
        wall, joints = self.known.moments.get(self.column, (None, None))
        if joints or self.column.through or wall is None:  # a sum of curves has no points of its own on the sheets
            return Cell("-" if drift is None else drift_text(drift), "right solved" if drift else "right")
        spare = f"(1-{at['axial']}*1000/({at['area']}*{at['fc']}))*{at['modulus']}*{at['fb']}/10^6"
        segment = f"(SUMPRODUCT(MATCH(1,--({wall.moments}>{spare}),0))-1)"
        crossing = drift_cell(between(spare, segment, wall.moments, wall.drifts), drift or 0, "right")
        text = f'IF(MAX({wall.moments})<={spare},"-",IF({spare}<=0,"0",{crossing.value.text}))'
        return replace(crossing, value=Formula(text, "-" if drift is None else crossing.value.value if drift else "0"))


def _largest(points: Points | None, drift: str) -> str:
    """The formula for a curve's largest moment up to a drift."""
    if points is None:
        return ""
    drifts, moments = points.drifts, points.moments
    segment, within = drifts.segment(drift), f"MIN({drift},{drifts[-1]})"
    return f"MAX({moments[0]}:INDEX({moments},{segment}),IFERROR({between(within, segment, drifts, moments)},0))"

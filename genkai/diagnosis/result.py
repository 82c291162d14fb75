"""What a diagnosis gives."""

from dataclasses import dataclass
from typing import Any

from genkai.common.output.frames import Frame, frame
from genkai.common.text import Lang, default_lang
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.diagnosis import export
from genkai.diagnosis.assessment import Assessment
from genkai.diagnosis.checks.buckling import BucklingCheck
from genkai.diagnosis.checks.twist import TwistCheck
from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.checks.wind import Wind
from genkai.diagnosis.response import Spectrum
from genkai.diagnosis.settings import Settings
from genkai.gravity.run import LoadPaths
from genkai.house.model import House

_NEVER_COVERED = ("beams", "diaphragms", "lean_to_ties", "hidden_decay", "ground")


@dataclass(frozen=True, eq=False)
class Diagnosis(Assessment):
    """The whole house with its zones. Its findings, and so its verdict, include theirs."""

    house: House
    """With the loads and axial forces of its framing filled in."""
    tables: Tables
    settings: Settings
    spectrum: Spectrum
    twists: tuple[TwistCheck, ...]
    zones: tuple[Assessment, ...]
    framing: LoadPaths | None = None
    wind: Wind | None = None
    """None without a building, or a wind speed."""
    buckling: tuple[BucklingCheck, ...] = ()
    uplift: tuple[UpliftCheck, ...] = ()
    """Both are of a building's columns."""

    @property
    def not_covered(self) -> list[str]:
        """The codes of what is left to the engineer."""
        house, built = self.house, self.house.derived
        if not built:
            return ["wind", "buckling", "snow", "pull_out", *_NEVER_COVERED]
        stands = all(direction.path for part in self.parts for direction in part.directions.values())
        is_left = {
            "wind": self.wind is None,
            "wind_in_zones": bool(self.wind and self.zones[1:]),
            "snow": house.site.snow_depth_cm is None,
            "pull_out": not stands,
            "pull_out_by_rows": stands and any(row.id not in built.ids for row in house.elements),
        }
        return [*(code for code in is_left if is_left[code]), *_NEVER_COVERED]

    @property
    def parts(self) -> tuple[Assessment, ...]:
        """The whole house, then each zone."""
        return (self, *self.zones)

    @property
    def governing_part(self) -> Assessment:
        """The one with the least margin."""
        return min(self.parts, key=lambda part: part.governing[1].margin)

    @property
    def margin(self) -> float:
        """The least of all directions, levels and zones."""
        return self.governing_part.governing[1].margin

    @property
    def broken_columns(self) -> set[str]:
        """The ids of the posts that break, or of the small walls whose columns do, in any part."""
        return {check.id for part in self.parts for check in part.columns if check.breaks}

    @property
    def design_values(self) -> list[DesignValue]:
        """Those behind its weights, elements and columns, each once."""
        curves = {
            (id(one.unit.shear_kn), one.decay_row, one.element.decay): one
            for part in self.parts
            for one in part.elements
        }
        columns = {check.column.section: check for part in self.parts for check in part.columns}
        values = [value for curve in curves.values() for value in curve.design_values]
        values += [value for check in columns.values() for value in check.design_values]
        return list(dict.fromkeys([*self.weights.design_values, *values]))

    def twist(self, storey: int, direction: str) -> TwistCheck:
        return next(check for check in self.twists if (check.storey, check.direction) == (storey, direction))

    def to_dict(self, lang: Lang | None = None) -> dict[str, Any]:
        """What ``genkai check --json`` prints."""
        return {
            "format": 1,
            "name": self.house.name,
            "verdict": self.verdict,
            "margin": self.margin,
            **export.parts(self, self.zones, self.twists),
            **export.of_building(self.wind, self.buckling, self.uplift),
            "not_covered": self.not_covered,
            "findings": [item.to_dict(lang or default_lang()) for item in self.findings],
        }

    def summary_frame(self) -> Frame:
        """A row for each zone, direction, level and storey. The whole house has no zone."""
        return frame(export.summary_rows(self.parts))

    def elements_frame(self) -> Frame:
        """A row for each element, with its shears in kN under 1/480 to 1/10."""
        return frame(export.element_rows(self))

    def curves_frame(self) -> Frame:
        """A row for each direction, storey and standard drift."""
        return frame(export.curve_rows(self))

    def findings_frame(self, lang: Lang | None = None) -> Frame:
        return frame(item.to_dict(lang or default_lang()) for item in self.findings)

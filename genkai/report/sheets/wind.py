"""Wind (風圧力): the velocity pressure, the outline in level bands, and each storey against W and 1.6W."""

import math
from bisect import bisect_left

from genkai.common.output.book import Cell, Formula
from genkai.common.units import DRIFTS
from genkai.diagnosis.checks.wind import LEAST_KN, ROOF_DEGREES, Band, Wind, WindCheck
from genkai.report.sheets.base import CHECK, KN, RATIO, Report, Sheet, between, drift_cell, given, largest, rounded_up
from genkai.report.sheets.formulas import Sources
from genkai.report.sheets.masses import Masses
from genkai.report.sheets.storeys import Curves

_M = "0.000"
_AREA, _FORCE, _RATIO = 6, 9, 8


def wind_sheet(report: Report) -> Sheet | None:
    return Sheet(report, "tab_wind", (14, *[10.5] * 9)) if report.result.wind else None


def write_wind(page: Sheet, sources: Sources, masses: Masses, curves: Curves) -> Formula:
    """Returns the largest demand over capacity."""
    report, wind = page.report, page.report.result.wind
    assert wind is not None
    page.open("wind_title", "wind_note")
    sums = _Sums(page, wind, sources, masses)
    page.heading(report.word("wind_outline"))
    page.note("wind_outline_note")
    keys = ("wind_face", "wind_slope", "wind_low", "wind_high", "wind_low_width", "wind_high_width")
    page.table([*report.words(*keys), "A\nm²", "kz", "Cf", "q·Cf·A\nkN"], ())
    firsts = {}
    for direction, bands in wind.load.bands.items():
        page.band(report.word("direction_named", direction=direction))
        firsts[direction] = page.row
        for band in bands:
            sums.band(band)
    with page.together():
        page.heading(report.word("wind_storeys"))
        extreme = f"{wind.load.extreme_factor:g}W\nkN"
        headers = [*report.words("wind_place", "wind_cut"), "A\nm²", "W\nkN", *report.words("wind_drift", "wind_early")]
        first = page.table([*headers, extreme, *report.words("wind_most", "check_ratio", "result")], ())
        for check in wind.checks:
            sums.storey(check, firsts[check.direction], curves)
    return largest(page.down(first, page.row - 1, _RATIO), (check.ratio for check in wind.checks))


class _Sums:
    """Making one writes the velocity pressure."""

    def __init__(self, page: Sheet, wind: Wind, sources: Sources, masses: Masses) -> None:
        self.page, self.load, self.sources, self.masses = page, wind.load, sources, masses
        report, load, rule = page.report, wind.load, self._rule
        zb, zg, alpha, low, high = (sources.values.of(load.terrain, key) for key in load.terrain.spec.values)
        self.zb, self.power = zb, f"({rule('kz_power')}*{alpha})"
        page.heading(report.word("wind_pressure"))
        names = report.words("wind_ground", "wind_eaves", "wind_rise")
        page.table([report.word("wind_terrain"), "V0\nm/s", *names, "H\nm", "Er", "Gf", Cell("q\nN/m²", span=2)], ())
        speed, self.ground, eaves, rise, self.height, er, gust, self.pressure = map(page.here, range(1, 9))
        ground = load.ground_mm / 1000
        share = f"MEDIAN(0,1,({self.height}-{rule('gf_low_m')})/({rule('gf_high_m')}-{rule('gf_low_m')}))"
        cells = [
            load.terrain.label.text(report.lang),
            Formula(sources.conditions["wind_speed_m_s"], report.result.house.site.wind_speed_m_s or 0),
            given(ground) if load.is_ground_given else Formula(f"{rule('ground_mm')}/1000", ground),
            Formula(f"{self.ground}+({'+'.join(masses.heights)})/1000", load.eaves_m),
            given(load.top_m - load.eaves_m),
            Formula(f"{eaves}+{rise}/2", load.height_m),
            Formula(f"{rule('er_factor')}*(MAX({self.height},{zb})/{zg})^{alpha}", load.er),
            Formula(f"{low}+({high}-{low})*{share}", load.gust_factor),
            Cell(Formula(f"{rule('q_factor')}*{er}^2*{gust}*{speed}^2", load.pressure_n_m2), "bold", "0.0", 2),
        ]
        page.line(cells, ["", "", _M, _M, _M, _M, "0.0000", RATIO])

    def band(self, band: Band) -> None:
        page = self.page
        slope, low, high, below, above, area, kz, cf = map(page.here, range(1, 9))
        mean = f"MIN({self.zb}/{self.height},1)^{self.power}"
        if (band.low_m + band.high_m) / 2 >= (zb := self.load.terrain["zb_m"]) and self.load.height_m > zb:
            first, second = (f"({high}^({self.power}+{n})-{low}^({self.power}+{n}))/({self.power}+{n})" for n in (1, 2))
            mean = f"({below}*{first}+({above}-{below})/({high}-{low})*({second}-{low}*{first}))"
            mean += f"/{self.height}^{self.power}/{area}"
        windward = self._roof(band, slope) if band.face == "roof" else f"{self._rule('windward_wall')}*{kz}"
        force = self.load.pressure_n_m2 * band.coefficient * band.area_m2 / 1000
        leeward = self._rule("leeward_wall" if band.face == "wall" else "leeward_roof")
        cells = [
            page.report.word(f"wind_{band.face}"),
            given(band.slope) if band.face == "roof" else None,
            *map(given, (band.low_m, band.high_m, band.low_width_m, band.high_width_m)),
            Formula(f"({below}+{above})/2*({high}-{low})", band.area_m2),
            None if band.face == "roof" else Formula(mean, band.kz),
            Formula(f"{windward}-{leeward}", band.coefficient),
            Formula(f"{self.pressure}*{cf}*{area}/1000", force),
        ]
        page.line(cells, ["", "0.00", _M, _M, _M, _M, KN, RATIO, RATIO, KN])

    def storey(self, check: WindCheck, first: int, curves: Curves) -> None:
        page, result = self.page, self.page.report.result
        own = curves[result.directions[check.direction].storeys[check.storey - 1]]
        count = len(self.load.above(check.direction, check.storey))
        area, force = (f"SUM({page.down(first, first + count - 1, at)})" if count else "0" for at in (_AREA, _FORCE))
        shear, _, early, extreme, most, ratio = map(page.here, range(3, 9))
        below = "+".join([*self.masses.heights[: check.storey - 1], self._rule("cut_mm")])

        def capacity(level: str) -> str:
            limit = f"1/{self.sources.conditions[f'{level}_drift']}"
            segment = own.drifts.segment(limit)
            return f"MAX({own.net[0]}:INDEX({own.net},{segment}),{between(limit, segment, own.drifts, own.net)})"

        drift = Cell("-", "right")
        if check.drift:
            segment = str(1 + bisect_left(DRIFTS.tolist(), check.drift - 1e-12))
            drift = drift_cell(between(shear, segment, own.net, own.drifts), check.drift)
        cells = [
            page.report.word("wind_storey", direction=check.direction, storey=check.storey),
            Formula(f"{self.ground}+({below})/1000", self.load.cuts_m[check.storey - 1]),
            Formula(area, check.area_m2),
            Cell(Formula(force, check.shear_kn), "bold"),
            drift,
            Formula(capacity("damage"), check.damage_capacity_kn),
            Cell(Formula(f"{self._rule('extreme_factor')}*{shear}", check.extreme_kn), "bold"),
            Formula(capacity("safety"), check.capacity_kn),
            rounded_up(f"MAX({shear}/MAX({early},{LEAST_KN}),{extreme}/MAX({most},{LEAST_KN}))", check.ratio),
            page.judged(f"{ratio}<=1", check.holds, "fail"),
        ]
        page.line(cells, ["", _M, KN, KN, "", KN, KN, KN, CHECK])

    def _roof(self, band: Band, slope: str) -> str:
        """The windward Cpe, between the two slopes of the table that hold this one."""
        at = max(bisect_left(ROOF_DEGREES, math.degrees(math.atan(band.slope))), 1)
        low, high = ROOF_DEGREES[at - 1 : at + 1]
        start, end = (self._rule(f"windward_roof_{degrees}") for degrees in (low, high))
        return f"{start}+({end}-{start})*MAX(DEGREES(ATAN({slope}))-{low},0)/{high - low}"

    def _rule(self, name: str) -> str:
        return self.sources.values.figure(name, "wind")

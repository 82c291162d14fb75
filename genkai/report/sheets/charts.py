"""Native Excel charts. Their points are on a hidden sheet, and show the house as it was diagnosed."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.output.paging import width_pixels
from genkai.common.text import drift_text
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.assessment import Assessment, DirectionResult
from genkai.diagnosis.storeys import StoreyCurve
from genkai.drawing.dimensions import spread
from genkai.drawing.lines import LinePlan, line_plan
from genkai.report.series import TICK, Series, response_series, storey_series
from genkai.report.sheets.base import FRACTION, Sheet

_FONT = {"name": "Yu Gothic", "size": 8, "bold": False, "color": "#262626"}
_GRID = {"visible": True, "line": {"color": "#DDDDDD", "width": 0.5}}
_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "square_dot"}
_STEPS = 1440  # to the radian: an area chart spaces its points evenly, and every standard drift is one of these
_PLAN_PIXELS = 460


class Charts:
    def __init__(self, data: Sheet) -> None:
        self.data, self.report = data, data.report
        data.sheet.hide()

    def storeys(self, page: Sheet, part: Assessment, direction: DirectionResult) -> None:
        """Two to a row, and to one scale."""
        curves = [curve for curve in direction.storeys if curve.shear_kn.any()]
        top = max((curve.shear_kn.max() for curve in curves), default=1)
        step = 10 ** math.floor(math.log10(top)) / 2
        for pair in filter(None, (curves[:2], curves[2:])):
            charts = [
                (
                    self._storey(curve, step * math.ceil(top / step)),
                    self.report.place(part, direction.name, curve.level),
                )
                for curve in pair
            ]
            for chart, _ in charts:
                chart.set_legend({"font": _FONT, "position": "bottom" if pair[1:] else "right"})
            self._side_by_side(page, charts, height=270 if pair[1:] else 230, below=85 if pair[1:] else 0)

    def response(self, page: Sheet, direction: DirectionResult, place: str) -> None:
        self._place(page, self._response(direction), 270, place)

    def both_responses(self, page: Sheet, height: int) -> None:
        result = self.report.result
        standing = [direction for direction in result.directions.values() if direction.path is not None]
        charts = [(self._response(one), self.report.place(result, one.name)) for one in standing]
        for chart, _ in charts:
            chart.set_legend({"none": True})
        self._side_by_side(page, charts, height, below=48)
        if charts:
            page.note("chart_key")

    def _storey(self, curve: StoreyCurve, top_kn: float) -> Any:
        layers, net = storey_series(curve, self.report.lang)
        drifts = np.arange(round(STANDARD_DRIFTS[-1] * _STEPS) + 1) / _STEPS
        every = round(TICK * _STEPS)
        labels = self._cells([" " if index % every else drift_text(drift) for index, drift in enumerate(drifts)])

        def resampled(series: Series) -> dict[str, Any]:
            values = np.interp(drifts, np.array(series.x), np.array(series.y)).round(3).tolist()
            return {"name": self._cells([series.name])[:3], "categories": labels, "values": self._cells(values)}

        chart, line = self._chart("area", "stacked"), self._chart("line")
        for layer in layers:
            chart.add_series(
                resampled(layer) | {"fill": {"color": layer.colour}, "border": {"color": "#FFFFFF", "width": 0.25}}
            )
        line.add_series(resampled(net) | {"line": {"color": net.colour, "width": net.width_pt}})
        chart.combine(line)
        ticks = {"interval_unit": every, "major_tick_mark": "none", "position_axis": "on_tick"}
        chart.set_x_axis(self._axis("drift_axis") | ticks | {"num_font": _FONT | {"rotation": 0}})
        chart.set_y_axis(self._axis("shear_axis") | {"min": 0, "max": top_kn, "major_gridlines": _GRID})
        return chart

    def plan(self, page: Sheet, storey: int) -> None:
        """The axes' ranges are in the chart's own proportions, so that both are to one scale."""
        plan, word = line_plan(self.report.result, storey, self.report.lang), self.report.word
        width = 0.97 * width_pixels(page.widths)
        (left, right), (bottom, top) = plan.x_mm, plan.y_mm
        below = 70 + 14 * max((len(line.troubles) for line in plan.labelled("Y")), default=0)
        scale = max((right - left) / (width - 330), (top - bottom) / (_PLAN_PIXELS - below - 20))
        height = (top - bottom) / scale + below + 20
        chart = self._chart("scatter", "straight")
        hidden = [*_plan_lines(plan)]
        for series in hidden:
            self._add(chart, series)
        for series, position in _plan_labels(plan, scale):
            labels = {"series_name": True, "position": position, "font": _FONT | {"color": series.colour}}
            self._add(chart, series, data_labels=labels, line={"none": True})
            hidden.append(series)
        x, y = plan.rigidity_centre_mm
        centre = plan.weight_centre_mm
        weight = Series(word("weight_centre"), centre[:1], centre[1:], "#000000", "circle") if centre else None
        if weight:  # Excel draws the last series on top and LibreOffice the first, so this one comes twice
            self._add(chart, weight)
            hidden.append(weight)
        if x is not None and y is not None:
            self._add(chart, Series(word("rigidity_centre"), [x], [y], COLOURS[1], "diamond"), size=15)
        if weight:
            self._add(chart, weight)
        if chart.series:
            off = {"visible": False, "major_gridlines": {"visible": False}}
            middle = (left + right) / 2
            chart.set_x_axis(off | {"min": middle - width * scale / 2, "max": middle + width * scale / 2})
            chart.set_y_axis(off | {"min": bottom - below * scale, "max": top + 20 * scale})
            chart.set_plotarea(
                {"layout": {"x": 0.001, "y": 0.001, "width": 0.998, "height": 0.998}, "fill": {"none": True}}
            )
            has_centres = len(chart.series) > len(hidden)
            chart.set_legend(
                {
                    "none": not has_centres,
                    "font": _FONT,
                    "position": "bottom",
                    "delete_series": list(range(len(hidden))),
                }
            )
            self._place(page, chart, height, plan.title)
        page.paragraph(" ".join(plan.notes).replace("\n", " "), "small", size=8)

    def _response(self, direction: DirectionResult) -> Any:
        chart = self._chart("scatter", "straight")
        for series in response_series(direction, self.report.lang):
            self._add(chart, series)
        drifts = {"min": 0, "max": STANDARD_DRIFTS[-1], "major_unit": TICK, "num_format": f"{FRACTION};;0"}
        chart.set_x_axis(self._axis("largest_drift_axis") | drifts)
        chart.set_y_axis(self._axis("base_shear_axis") | {"min": 0, "major_gridlines": _GRID, "num_format": "0"})
        chart.set_legend({"font": _FONT})
        return chart

    def _chart(self, kind: str, subtype: str | None = None) -> Any:
        chart = self.report.book.workbook.add_chart({"type": kind} | ({"subtype": subtype} if subtype else {}))
        chart.set_title({"none": True})
        chart.set_chartarea({"border": {"none": True}})
        return chart

    def _axis(self, key: str) -> dict[str, Any]:
        return {"name": self.report.word(key), "name_font": _FONT, "num_font": _FONT, "line": {"color": "#808080"}}

    def _add(self, chart: Any, series: Series, size: int = 8, **options: Any) -> None:
        """Its name comes from a cell, where a user's words are sure to stay text."""
        look: dict[str, Any] = {"line": {"none": True}, "marker": {"type": "none"}}
        if series.kind in _DASHES:
            look["line"] = {"color": series.colour, "width": series.width_pt, "dash_type": _DASHES[series.kind]}
        else:
            look["marker"] = {
                "type": series.kind,
                "size": size,
                "fill": {"color": series.colour},
                "border": {"color": "#000000"},
            }
        cells = {
            "name": self._cells([series.name])[:3],
            "categories": self._cells(series.x),
            "values": self._cells(series.y),
        }
        chart.add_series(cells | look | options)

    def _cells(self, values: Sequence[float | str | None]) -> list[Any]:
        """Writes a row of the hidden sheet, and returns its range."""
        data = self.data
        for column, value in enumerate(values):
            if isinstance(value, str):
                data.put(data.row, column, value)
            elif value is not None:
                data.sheet.write_number(data.row, column, value)
        data.row += 1
        return [data.name, data.row - 1, 0, data.row - 1, len(values) - 1]

    def _side_by_side(self, page: Sheet, charts: Sequence[tuple[Any, str]], height: int, below: int) -> None:
        """Each with its title. ``below`` is the room under the plot, in pixels; 0 leaves the layout to Excel."""
        width = 0.98 * width_pixels(page.widths) / max(len(charts), 1)
        for index, (chart, title) in enumerate(charts):
            chart.set_title({"name": self._cells([title])[:3], "name_font": _FONT | {"size": 9, "bold": True}})
            if below:
                plot = {"x": 55 / width, "y": 30 / height, "width": 1 - 75 / width, "height": 1 - (30 + below) / height}
                chart.set_plotarea({"layout": plot})
            chart.set_size({"width": width, "height": height})
            page.sheet.insert_chart(
                page.row, 0, chart, {"x_offset": 2 + index * width, "y_offset": 6, "description": title}
            )
        if charts:
            page.tie()
            page.skip(height - 14)

    def _place(self, page: Sheet, chart: Any, height: float, description: str) -> None:
        chart.set_size({"width": 0.97 * width_pixels(page.widths), "height": height})
        page.sheet.insert_chart(page.row, 0, chart, {"x_offset": 4, "y_offset": 4, "description": description})
        page.skip(height - 16)


def _plan_lines(plan: LinePlan) -> Iterable[Series]:
    """Lines that look alike are one series, since a chart holds only 255."""
    groups: dict[Series, tuple[list[float | None], list[float | None]]] = {}
    for line in sorted(plan.lines, key=lambda line: bool(line.troubles)):
        look = Series("-", (), (), line.colour, "solid" if line.shear_kn else "dotted", plan.width_pt(line))
        for points, ends in zip(groups.setdefault(look, ([], [])), plan.ends(line), strict=True):
            points += [*ends, None]
    return (replace(look, x=x[:-1], y=y[:-1]) for look, (x, y) in groups.items())


def _plan_labels(plan: LinePlan, scale: float) -> Iterable[tuple[Series, str]]:
    """Unseen points whose names are the labels, and on which side each label goes. ``scale`` is mm to the pixel."""
    for direction, gap in (("X", 15), ("Y", 52)):
        lines = plan.labelled(direction)
        for line, place in zip(lines, spread([line.position_mm for line in lines], gap * scale), strict=True):
            colour = TROUBLE if line.troubles else "#262626"
            if direction == "X":
                yield Series(line.label, [plan.x_mm[0] - 6 * scale], [place], colour), "left"
                for index, text in enumerate(line.troubles):
                    yield Series(text, [plan.x_mm[1] + 6 * scale], [place - 13 * index * scale], colour), "right"
            else:
                for index, text in enumerate([*line.label.rsplit("  ", 1), *line.troubles]):
                    yield Series(text, [place], [plan.y_mm[0] - (14 + 14 * index) * scale], colour), "center"

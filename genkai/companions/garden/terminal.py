"""Area limits and survey results on the terminal."""

import math
from typing import TYPE_CHECKING

from rich.text import Text

from genkai.garden.arguments import PURPOSES
from genkai.garden.limits import GardenLimits, Mix
from genkai.output.console import Terminal, styled
from genkai.text import Lang, say

if TYPE_CHECKING:
    from genkai.garden.result import SurveyResult


UNIT_HEADERS = ("unit_area", "samples", "zeros", "mean", "deviation", "variation", "percentile", "max")
ROOF_HEADERS = (
    "roof",
    "roof_area",
    "planted_ratio",
    "finished_ratio",
    "movable_total",
    "movable_spread",
    "fixed_spread",
)


def words(lang: Lang, *keys: str) -> list[str]:
    return [say(f"garden.{key}", lang) for key in keys]


def limit_text(ratio: float) -> str:
    """Rounded down, so that the share shown is itself allowed."""
    return f"{math.floor(ratio * 1000 + 1e-9) / 10:.1f} %"


def show_limits(result: GardenLimits, lang: Lang) -> None:
    terminal = Terminal(lang)
    if result.mix is not None:
        _show_mix(result, result.mix, terminal)
        terminal.line()
    terminal.line(styled(say("garden.limits_headline", lang, allowance=result.allowances_n_m2["seismic"]), "bold"))
    terminal.table(
        words(lang, "planting", "largest_share"),
        [(result.surfaces[name].row.label.text(lang), limit_text(r)) for name, r in result.max_area_ratio.items()],
    )
    terminal.line(say("garden.limits_alone", lang))
    terminal.heading(say("garden.design_loads", lang))
    rows = [
        [
            surface.row.label.text(lang),
            _figure(surface.soil_depth_mm, "g"),
            _figure(surface.soil_specific_gravity, "g"),
            *map(_figure, (surface.fixed_n_m2, surface.row["movable_n_m2"], surface.row["people_n_m2"])),
            *map(_figure, surface.loads_n_m2.values()),
        ]
        for surface in result.surfaces.values()
    ]
    rows.append([say("garden.allowance", lang), *[""] * 5, *map(_figure, result.allowances_n_m2.values())])
    terminal.table(words(lang, "surface", "soil_depth", "soil_gravity", "fixed", "movable", "people", *PURPOSES), rows)
    terminal.findings(result.findings)


def _show_mix(result: GardenLimits, mix: Mix, terminal: Terminal) -> None:
    lang = terminal.lang
    verdict = styled(say(f"common.{mix.verdict}", lang), mix.verdict)
    terminal.line(styled(say("garden.mix_headline", lang), "bold"), " ", verdict)
    parts = [f"{result.surfaces[name].row.label.text(lang)} {100 * r:.1f} %" for name, r in mix.shares.items() if r]
    terminal.line(" / ".join(parts))
    rows: list[list[str | Text]] = [
        [
            say(f"garden.{purpose}", lang),
            _figure(check.load_n_m2, ",.1f"),
            _figure(check.allowance_n_m2, ",.1f"),
            f"{math.ceil(check.ratio * 100 - 1e-7) / 100:.2f}",  # up, so that a failing ratio never reads 1.00
            styled(say(f"common.{check.verdict}", lang), check.verdict),
        ]
        for purpose, check in mix.checks.items()
    ]
    terminal.table(words(lang, "purpose", "load", "allowance", "ratio", "verdict"), rows)
    terminal.line(say("garden.mix_method", lang))


def show_survey(result: "SurveyResult", lang: Lang) -> None:
    terminal = Terminal(lang)
    terminal.line(styled(survey_headline(result, lang), "bold"))
    for structure in dict.fromkeys(load.structure for load in result.equivalent_loads):
        terminal.heading(say("garden.equivalent_of", lang, structure=say(f"garden.{structure}", lang)))
        rows: list[list[str | Text]] = []
        for load in (load for load in result.equivalent_loads if load.structure == structure):
            best, figures = load.fits.best, load.statistics
            rows.append(
                [
                    *words(lang, load.combination, f"member_{load.member}"),
                    styled(_figure(None if best is None else best.p99_n_m2), "bold"),
                    *words(lang, f"status_{load.fits.status}" if best is None else best.curve.family),
                    _figure(None if best is None else best.ks_distance, ".3f"),
                    *map(_figure, (figures.zero_count, figures.mean_n_m2, figures.max_n_m2)),
                ]
            )
        headers = words(lang, "combination", "member", "p99", "distribution", "distance", "zeros", "mean", "max")
        terminal.table(headers, rows, "llrl")
    terminal.line(say("garden.fit_method", lang, percent=100 * result.tail_share))

    terminal.heading(say("garden.unit_loads", lang))
    rows = []
    for unit in result.units:
        figures = unit.statistics
        rows.append(
            [
                "{} {:g}×{:g}".format(unit.name, *unit.size_mm),
                *map(_figure, (figures.count, figures.zero_count, figures.mean_n_m2, figures.deviation_n_m2)),
                _figure(figures.variation, ".2f"),
                *map(_figure, (figures.percentile_99_n_m2, figures.max_n_m2)),
            ]
        )
    terminal.table(words(lang, *UNIT_HEADERS), rows)

    terminal.heading(say("garden.roofs", lang))
    summaries = [list(roof.summary.values()) for roof in result.roofs]
    columns = list(zip(*summaries, strict=True))
    totals = {"mean": [sum(column) / len(column) for column in columns], "max": [max(column) for column in columns]}
    formats = (",.1f", ".1%", ".1%", ",.0f", ",.0f", ",.0f")
    terminal.table(
        words(lang, *ROOF_HEADERS),
        [[*words(lang, key), *map(_figure, values, formats)] for key, values in totals.items()],
    )
    terminal.findings(result.findings)


def survey_headline(result: "SurveyResult", lang: Lang) -> str:
    return say(
        "garden.survey_headline",
        lang,
        name=result.survey.name or result.survey.TITLE,
        roofs=len(result.roofs),
        grids=len(result.survey.grids),
        items=sum(kind.count for kind in result.items),
    )


def _figure(value: float | None, style: str = ",.0f") -> str:
    return "-" if value is None else format(value, style)

"""A survey on the terminal."""

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, say
from genkai.companions.garden.result import SurveyResult
from genkai.companions.garden.wording import ROOF_HEADERS, UNIT_HEADERS, figure, words


def show(result: SurveyResult, terminal: Terminal) -> None:
    lang = terminal.lang
    terminal.line(styled(survey_headline(result, lang), "bold"))
    for structure in dict.fromkeys(load.structure for load in result.equivalent_loads):
        terminal.heading(say("garden.equivalent_of", lang, structure=say(f"garden.{structure}", lang)))
        rows: list[list[str | Text]] = []
        for load in (load for load in result.equivalent_loads if load.structure == structure):
            best, figures = load.fits.best, load.statistics
            rows.append(
                [
                    *words(lang, load.combination, f"member_{load.member}"),
                    styled(figure(None if best is None else best.p99_n_m2), "bold"),
                    *words(lang, f"status_{load.fits.status}" if best is None else best.curve.family),
                    figure(None if best is None else best.ks_distance, ".3f"),
                    *map(figure, (figures.zero_count, figures.mean_n_m2, figures.max_n_m2)),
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
                *map(figure, (figures.count, figures.zero_count, figures.mean_n_m2, figures.deviation_n_m2)),
                figure(figures.variation, ".2f"),
                *map(figure, (figures.percentile_99_n_m2, figures.max_n_m2)),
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
        [[*words(lang, key), *map(figure, values, formats)] for key, values in totals.items()],
    )
    terminal.findings(result.findings)


def survey_headline(result: SurveyResult, lang: Lang) -> str:
    return say(
        "garden.survey_headline",
        lang,
        name=result.survey.name or result.survey.TITLE,
        roofs=len(result.roofs),
        grids=len(result.survey.grids),
        items=sum(kind.count for kind in result.items),
    )

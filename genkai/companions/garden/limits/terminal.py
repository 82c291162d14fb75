"""The area limits on the terminal."""

import math

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import say
from genkai.companions.garden.limits.arguments import PURPOSES
from genkai.companions.garden.limits.result import GardenLimits, Mix
from genkai.companions.garden.wording import figure, words


def limit_text(ratio: float) -> str:
    """Rounded down, so that the share shown is itself allowed."""
    return f"{math.floor(ratio * 1000 + 1e-9) / 10:.1f} %"


def show(result: GardenLimits, terminal: Terminal) -> None:
    lang = terminal.lang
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
            figure(surface.soil_depth_mm, "g"),
            figure(surface.soil_specific_gravity, "g"),
            *map(figure, (surface.fixed_n_m2, surface.row["movable_n_m2"], surface.row["people_n_m2"])),
            *map(figure, surface.loads_n_m2.values()),
        ]
        for surface in result.surfaces.values()
    ]
    rows.append([say("garden.allowance", lang), *[""] * 5, *map(figure, result.allowances_n_m2.values())])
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
            figure(check.load_n_m2, ",.1f"),
            figure(check.allowance_n_m2, ",.1f"),
            f"{math.ceil(check.ratio * 100 - 1e-7) / 100:.2f}",  # up, so that a failing ratio never reads 1.00
            styled(say(f"common.{check.verdict}", lang), check.verdict),
        ]
        for purpose, check in mix.checks.items()
    ]
    terminal.table(words(lang, "purpose", "load", "allowance", "ratio", "verdict"), rows)
    terminal.line(say("garden.mix_method", lang))

"""genkai expand."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import HouseArgument, argument, command
from genkai.cli.running import Run
from genkai.common.output.console import Terminal
from genkai.common.text import Message, say


def register(app: typer.Typer) -> None:
    command(app, "expand", expand, "force", key="building.help_expand")


def expand(run: Run, house: HouseArgument, target: Annotated[Path, argument("OUT", "cli.new_file")]) -> None:
    from genkai.design.saving import save_house
    from genkai.diagnosis.expansion import expand

    result, terminal = expand(run.read_house(house), run.tables), Terminal(run.lang)
    rows = result.house(run.lang)
    save_house(rows, target, lang=run.lang, overwrite=run.force, tables=run.tables)
    terminal.line(say("building.expanded", run.lang, elements=len(rows.elements), loads=len(rows.loads)))
    for key, one in (("as_building", result.building), ("as_rows", result.rows)):
        terminal.line(say(f"building.{key}", run.lang, verdict=Message(f"common.{one.verdict}"), margin=one.margin))
    if result.lost:
        terminal.heading(say("building.lost", run.lang))
    for item in result.lost:
        terminal.line(f"[{say(f'common.{item.kind}', run.lang)}] {item.code}: {item.text(run.lang)}")
    run.announce([target])

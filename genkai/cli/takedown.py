"""genkai takedown."""

from pathlib import Path
from typing import Annotated

import typer

from genkai.cli.options import SHOWING, HouseArgument, command, option
from genkai.cli.running import Run
from genkai.common.errors import Location, refusal
from genkai.common.files.saving import write_file
from genkai.common.files.spelling import narrow, spellings, suggestion
from genkai.common.text import Message


def register(app: typer.Typer) -> None:
    command(app, "takedown", takedown, *SHOWING, "force")


def takedown(
    run: Run,
    path: HouseArgument,
    traced: Annotated[list[str] | None, option("--member", "takedown.help_member", "ID")] = None,
    export: Annotated[Path | None, option("--export", "takedown.help_export", "FILE.csv")] = None,
) -> None:
    from genkai.gravity.run import take_down
    from genkai.house.model import load_house
    from genkai.report.takedown.export import export_bytes

    house = run.read(load_house(path))
    run.check_target(export, (".csv",))
    result = take_down(house, run.tables)
    names, ids = [narrow(name) for name in traced or ()], [member.id for member in result.members]
    for name in (name for name in names if name not in ids):
        values = {"what": Message("takedown.member"), "name": name, "hint": suggestion(name, spellings(*ids))}
        raise refusal(Location(key="--member"), "input.unknown_reference", **values)
    if export is not None:
        write_file(export, export_bytes(result, run.tables))
        run.announce([export])
    run.show(result, "genkai.report.takedown", traced=names)

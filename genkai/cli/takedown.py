"""genkai takedown."""

from dataclasses import replace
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
    foundation: Annotated[Path | None, option("--foundation", "takedown.help_foundation", "FILE")] = None,
) -> None:
    from genkai.gravity.run import take_down
    from genkai.house.model import load_house
    from genkai.report.takedown.export import export_bytes, export_findings, export_rows

    house = run.read(load_house(path))
    run.check_target(export, (".csv",))
    run.check_target(foundation, (".xlsx", ".toml"))
    if foundation is not None and not house.has_building:
        raise refusal(Location(key="--foundation"), "takedown.foundation_needs_building")
    if foundation is not None and run.report is not None and foundation.resolve() == run.report.resolve():
        raise refusal(Location(key="--foundation"), "takedown.foundation_is_report")
    result = take_down(house, run.tables)
    names, ids = [narrow(name) for name in traced or ()], [member.id for member in result.members]
    for name in (name for name in names if name not in ids):
        values = {"what": Message("takedown.member"), "name": name, "hint": suggestion(name, spellings(*ids))}
        raise refusal(Location(key="--member"), "input.unknown_reference", **values)
    rows = export_rows(result, run.tables) if export or foundation else []
    result = replace(result, findings=(*result.findings, *export_findings(rows)))
    if export is not None:
        write_file(export, export_bytes(rows))
        run.announce([export])
    if foundation is not None and result.plan is not None:
        from genkai.companions.foundation.proposal import propose_foundation, write_proposal

        write_proposal(proposal := propose_foundation(house, result.plan, rows), foundation, run.lang)
        run.announce([foundation])
        run.tell("takedown.foundation_proposed", count=len(proposal.lines), path=str(foundation))
    run.show(result, "genkai.report.takedown", traced=names)

"""genkai tables."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from genkai.cli.shared import ForceOption, JsonOption, LangOption, TablesOption, announce, help_text, running
from genkai.common.output.console import Terminal, print_json
from genkai.common.text import Lang, say

if TYPE_CHECKING:
    from genkai.design.table import DesignValue, Table

_MARKS = {"published": "", "secondary": "'", "estimated": "*", "user": "#"}


def register(app: typer.Typer) -> None:
    app.command("tables", help=help_text("common.help_tables_command"))(list_tables)


def list_tables(
    export: Annotated[Path | None, typer.Option("--export", metavar="DIR", help=help_text("cli.tables_export"))] = None,
    force: ForceOption = False,
    as_json: JsonOption = False,
    tables: TablesOption = None,
    language: LangOption = None,
) -> None:
    from genkai.design.tables import export_tables, load_tables

    with running(language) as lang:
        data = load_tables(tables)
        listed = [table for table in data if table.spec.values]
        if export is not None:
            announce(export_tables(export, data, overwrite=force), lang)
        if as_json:
            print_json({"format": 1, "tables": {table.spec.name: _as_json(table, lang) for table in listed}})
        elif export is None:
            terminal = Terminal(lang)
            terminal.line(say("cli.tables_legend", lang))
            for table in listed:
                _show(table, terminal)
            terminal.findings(data.notes)


def _as_json(table: "Table", lang: Lang) -> list[dict[str, Any]]:
    def described(item: "DesignValue") -> dict[str, Any]:
        return {"value": item.value, "unit": item.unit, "grade": item.grade, "source": item.source.text(lang)}

    return [
        {
            "id": row.id,
            "name": row.label.text(lang),
            "values": dict.fromkeys(table.spec.values) | {item.column: described(item) for item in row.values()},
        }
        for row in table
    ]


def _show(table: "Table", terminal: Terminal) -> None:
    lang, spec = terminal.lang, table.spec
    terminal.heading(f"{spec.label.text(lang)} ({spec.name}.csv)")
    sources: dict[str, int] = {}
    rows = []
    for row in (row for row in table if row.values()):
        cells = dict.fromkeys(spec.values, "")
        for item in row.values():
            value = spec.columns[item.column].kind.to_cell(item.value, lang)
            cells[item.column] = (f"{value:.6g}" if isinstance(value, float) else str(value)) + _MARKS[item.grade]
        cited = [f"{say(f'common.{item.grade}', lang)}: {item.source.text(lang)}" for item in row.values()]
        numbers = sorted({sources.setdefault(text, len(sources) + 1) for text in cited})
        units = ", ".join(dict.fromkeys(item.unit for item in row.values() if item.unit))
        name = row.label.text(lang) + (f" [{row.id}]" if "aliases" in spec.columns else "")
        rows.append([name, *cells.values(), units, ",".join(map(str, numbers))])
    if rows:
        headers = [spec.columns[column].label.text(lang).removeprefix("R=") for column in spec.values]
        terminal.table([say("common.row", lang), *headers, say("common.unit", lang), say("common.source", lang)], rows)
    for text, number in sources.items():
        terminal.line(f"{number}) {text}", indent=2)
    if empty := len(table.rows) - len(rows):
        terminal.line(say("cli.tables_empty", lang, count=empty), indent=2)

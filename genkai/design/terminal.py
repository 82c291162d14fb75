"""The design tables, listed with their sources."""

from typing import Any

from genkai.common.output.console import Terminal
from genkai.common.text import Lang, say
from genkai.design.table import DesignValue, Table
from genkai.design.tables import Tables

_MARKS = {"published": "", "secondary": "'", "estimated": "*", "user": "#"}


def as_json(tables: Tables, lang: Lang) -> dict[str, Any]:
    return {"format": 1, "tables": {table.spec.name: _as_json(table, lang) for table in tables if table.spec.values}}


def show(tables: Tables, terminal: Terminal) -> None:
    terminal.line(say("cli.tables_legend", terminal.lang))
    for table in (table for table in tables if table.spec.values):
        _show(table, terminal)
    terminal.findings(tables.notes)


def _as_json(table: Table, lang: Lang) -> list[dict[str, Any]]:
    def described(item: DesignValue) -> dict[str, Any]:
        return {"value": item.value, "unit": item.unit, "grade": item.grade, "source": item.source.text(lang)}

    return [
        {
            "id": row.id,
            "name": row.label.text(lang),
            "values": dict.fromkeys(table.spec.values) | {item.column: described(item) for item in row.values()},
        }
        for row in table
    ]


def _show(table: Table, terminal: Terminal) -> None:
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

"""Every setting and every table of the house, including those that the plan does not draw."""

from collections.abc import Collection
from functools import partial

from nicegui import ui

from genkai.app.forms import Form, ask, defaults
from genkai.app.screen import Screen, box, text
from genkai.building.editing.rows import Keys, remove_row, set_row, set_settings, typed
from genkai.common.files.schema import columns_of, stated_values
from genkai.house.model import House


def show_sheets(screen: Screen, name: str = "") -> None:
    """``name`` is a section's or a table's; "" is the top level."""
    editor, current = screen.editor, [name]
    sections = {key: getattr(section, editor.lang) for key, section in House.sections().items()}

    def menu() -> None:
        tables = {key: sheet.label.text(editor.lang) for key, sheet in House.sheets().items()}
        for key, title in {"": screen.say("general"), **sections, **tables}.items():
            with box("entry" + " is-on" * (key == current[0]), screen.action(current.__setitem__, 0, key)) as entry:
                entry.props["data-sheet"] = key
                text(title)
                text(str(len(getattr(editor.house, key)) or "") if key in tables else "", "count")

    def body() -> None:
        (_table if current[0] in House.sheets() else _settings)(screen, current[0])

    with screen.dialog(screen.say("sheets"), "is-large"), box("split"):
        screen.panel("menu", lambda: (current[0], editor.work.text), menu)
        screen.panel("sheet-body", lambda: (current[0], current[0] in House.sheets() and editor.work.text), body)


def edit_row(
    screen: Screen, table: str, index: int | None, start: Keys | None = None, first: Collection[str] = ()
) -> None:
    """With no index, a new row that begins as ``start``."""
    editor, sheet = screen.editor, House.sheets()[table]
    values = (start or {}) if index is None else typed(getattr(editor.house, table)[index])
    ask(
        screen,
        sheet.label.text(editor.lang),
        sheet.columns,
        values,
        lambda keys: editor.edit(set_row(editor.house, table, index, keys)),
        defaults(sheet.model),
        first
        or ([key for key in sheet.columns if key in values or key in sheet.required] if index is not None else ()),
        None if index is None else lambda: editor.edit(remove_row(editor.house, table, index)),
    )


def _settings(screen: Screen, section: str) -> None:
    editor, model = screen.editor, House.sections()[section].model if section else House
    Form(
        screen,
        {key: column for key, column in columns_of(model).items() if key != "format"},
        lambda: typed(getattr(editor.house, section) if section else editor.house),
        lambda changes: editor.edit(set_settings(editor.house, section, changes)),
        defaults(model),
        has_help=True,
    )


def _table(screen: Screen, table: str) -> None:
    lang, sheet = screen.editor.lang, House.sheets()[table]
    stated = [stated_values(row) for row in getattr(screen.editor.house, table)]
    with box("bar"):
        text(getattr(sheet, f"help_{lang}"), "help grow")
        screen.button("add_row", partial(edit_row, screen, table, None), "add")
    columns = [
        {"name": key, "field": key, "label": f"{it.label.text(lang)} {it.kind.unit}".strip(), "align": "left"}
        for key, it in sheet.columns.items()
        if any(key in row for row in stated)
    ]
    rows = [
        {"#": number} | {key: str(sheet.columns[key].kind.to_cell(value, lang)) for key, value in row.items()}
        for number, row in enumerate(stated, start=1)
    ]
    if rows:
        grid = ui.table(
            rows=rows, columns=[{"name": "#", "field": "#", "label": ""}, *columns], row_key="#", pagination=50
        )
        grid.props("dense flat bordered" + " hide-bottom" * (len(rows) <= 50))
        grid.on("row-click", lambda event: edit_row(screen, table, event.args[1]["#"] - 1), [[], ["#"]])

"""A form for any columns of the schema. Values are as a user would type them, and the schema reads them."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from nicegui import ui
from rich.cells import cell_len

from genkai.app.screen import Screen, box, row_of, text
from genkai.building.editing.rows import Keys
from genkai.common.errors import CellError, InputError
from genkai.common.files.kinds import FLAG, Kind, Text
from genkai.common.files.lists import Many
from genkai.common.files.schema import Checked, Column, columns_of
from genkai.common.files.spelling import fold
from genkai.common.text import LANGS, say
from genkai.design.saving import suggestions
from genkai.house.bays import kind_of

MIXED = object()
"""The value of a key in which the selected parts differ."""


def asked(kind: Kind, key: str) -> Column:
    """A question of the app's own."""
    ja, en = (say(f"app.{key}", lang) for lang in LANGS)
    return Column(kind, ja, en)


def defaults(model: type[Checked]) -> dict[str, Any]:
    fields = {key: model.model_fields[key] for key in columns_of(model)}
    return {key: field.default for key, field in fields.items() if not field.is_required()}


class Form:
    """Each change goes to ``commit``. One that is refused is told, and goes again with the next: some need a pair."""

    def __init__(
        self,
        screen: Screen,
        columns: Mapping[str, Column],
        values: Callable[[], Keys],
        commit: Callable[[Keys], object],
        usual: Keys | None = None,
        first: Collection[str] = (),
        *,
        has_help: bool = False,
    ) -> None:
        """``usual`` holds what an empty field means. With ``first``, the other fields are folded away."""
        self._screen, self._columns, self._values, self._commit = screen, columns, values, commit
        self._usual, self._lang, self._has_help = usual or {}, screen.editor.lang, has_help
        self._names = suggestions(screen.editor.house, screen.editor.tables)
        self._fields: dict[str, Any] = {}
        self._shown: dict[str, Any] = {}
        self._pending: dict[str, Any] = {}
        self._is_showing = False
        self._add([key for key in first or columns if key in columns])
        self._error = text("", "error lines")
        if rest := [key for key in columns if first and key not in first]:
            more = ui.expansion(screen.say("more_keys")).props("dense duration=0").classes("more")

            def unfold() -> None:
                with more:
                    self._add([key for key in rest if key not in self._fields])

            more.on_value_change(unfold)
        screen.follow(self._error, self._show)

    def refuse(self, error: InputError) -> None:
        lines = []
        for problem in error.problems:
            column = self._columns.get(row_of(problem)[2])
            name = f"{column.label.text(self._lang)}: " if column and problem.code != "required" else ""
            lines.append(name + problem.message.text(self._lang))
        self._error.text = "\n".join([self._screen.say("not_taken"), *dict.fromkeys(lines)])

    def _add(self, keys: list[str]) -> None:
        if keys:
            values = self._values()
            with box("form"):
                for key in keys:
                    self._shown[key] = values.get(key)
                    self._fields[key] = self._field(key, values.get(key))

    def _field(self, key: str, raw: Any) -> Any:
        column, lang = self._columns[key], self._lang
        kind, options = column.kind, self._options(key, raw)
        label = column.label.text(lang) + (f" ({kind.unit})" if kind.unit else "")
        is_wide = isinstance(kind, Text) or (isinstance(kind, Many) and bool(column.suggest))
        is_long = (
            cell_len(label) > (20 if options is None else 14)
            or max(map(cell_len, (options or {}).values()), default=0) > 14
        )
        field: Any
        with box("field" + " wide" * is_wide + " long" * is_long) as holder:
            holder.props.update({"data-key": key, "title": column.help.text(lang)})
            if kind is FLAG:
                field = ui.checkbox(label, value=self._display(key, raw)).props("dense size=sm")
            elif options is None:
                field = ui.input(label, value=self._display(key, raw)).props("autocomplete=off")
                field.on("change", lambda event: self._change(key, str(event.args).strip() or None))
            else:
                field = ui.select(options, label=label, value=self._display(key, raw), multiple=isinstance(kind, Many))
                field.props("options-dense transition-duration=0" + " use-chips" * bool(field.multiple))
            if kind is FLAG or options is not None:
                field.on_value_change(partial(self._choose, key))
            if kind is not FLAG:
                field.props("dense outlined stack-label")
                self._hint(key, field, raw)
            if self._has_help:
                text(column.help.text(lang), "help")
        return field

    def _options(self, key: str, raw: Any) -> dict[str, str] | None:
        """What is stored, and what is shown for it. None for a field that is typed."""
        column, lang = self._columns[key], self._lang
        if column.suggest in self._names and column.suggest != "fills":  # a line's fills repeat
            names = self._names[column.suggest].items()
            options = {label.ja if lang == "ja" else name: label.text(lang) for name, label in names}
        elif not (options := {option: option for option in column.kind.options(lang)}):
            return None
        options |= {name: name for name in self._chosen(key, raw) if name not in options}
        return options if isinstance(column.kind, Many) else {"": "—"} | options

    def _chosen(self, key: str, raw: Any) -> list[str]:
        column = self._columns[key]
        items = [] if raw is None or raw is MIXED else raw if isinstance(raw, list | tuple) else [raw]
        if column.suggest not in self._names:
            return [self._typed(key, item) for item in items]
        known = {
            fold(spelling): label.ja if self._lang == "ja" else name
            for name, label in self._names[column.suggest].items()
            for spelling in (name, label.ja, label.en)
        }
        return [known.get(fold(kind_of(str(item)) or str(item)), str(item)) for item in items]

    def _typed(self, key: str, raw: Any) -> str:
        kind = self._columns[key].kind
        if isinstance(raw, str) and not kind.options(self._lang):  # as it was typed: 8P is not yet 7280
            return raw
        with suppress(CellError):
            return str(kind.to_cell(kind.read(raw, {"module_mm": self._screen.editor.house.module_mm}), self._lang))
        return str(raw)

    def _display(self, key: str, raw: Any) -> Any:
        kind = self._columns[key].kind
        if kind is FLAG:
            return None if raw is MIXED else bool(self._usual.get(key) if raw is None else raw)
        if self._options(key, None) is None:
            return "" if raw is None or raw is MIXED else self._typed(key, raw)
        chosen = self._chosen(key, raw)
        return chosen if isinstance(kind, Many) else next(iter(chosen), None)

    def _hint(self, key: str, field: Any, raw: Any) -> None:
        usual = self._usual.get(key)
        words = self._screen.say("mixed") if raw is MIXED else "" if usual in (None, "") else self._typed(key, usual)
        if isinstance(field, ui.input):
            field.props["placeholder"] = words
        elif raw is None or raw is MIXED:
            field.classes("is-unset").props["display-value"] = words
        else:
            field.classes(remove="is-unset").props(remove="display-value")

    def _show(self) -> None:
        """Only fields whose value has changed are touched, so that typing in another goes on."""
        values = {**self._values(), **self._pending}
        self._is_showing = True
        for key, field in self._fields.items():
            if (raw := values.get(key)) != self._shown[key]:
                self._shown[key] = raw
                if isinstance(field, ui.select):
                    field.set_options(self._options(key, raw) or {}, value=self._display(key, raw))
                else:
                    field.value = self._display(key, raw)
                if not isinstance(field, ui.checkbox):
                    self._hint(key, field, raw)
        self._is_showing = False

    def _choose(self, key: str, event: Any) -> None:
        if not self._is_showing:
            self._change(key, None if event.value in ("", []) else event.value)

    def _change(self, key: str, raw: Any) -> None:
        self._pending[key] = raw
        try:
            self._commit(dict(self._pending))
            self._pending, self._error.text = {}, ""
        except InputError as error:
            self.refuse(error)
        self._screen.refresh()


def ask(
    screen: Screen,
    title: str,
    columns: Mapping[str, Column],
    values: Keys,
    accept: Callable[[Keys], object],
    usual: Keys | None = None,
    first: Collection[str] = (),
    remove: Callable[[], object] | None = None,
    note: str = "",
) -> None:
    """A form in a dialog, taken whole or not at all. ``accept`` raises InputError to keep it open."""
    entered = dict(values)

    def finish(function: Callable[[], object]) -> None:
        try:
            function()
            dialog.close()
        except InputError as error:
            form.refuse(error)

    with screen.dialog(title) as dialog:
        with box("sheet-body"):
            text(note, "quote lines")
            form = Form(screen, columns, lambda: entered, entered.update, usual, first, has_help=True)
        with box("sheet-foot"):
            if remove:
                screen.button("delete", screen.action(finish, remove), "delete", "flat").classes("danger")
            screen.button("cancel", dialog.close, look="flat")
            screen.button("ok", screen.action(finish, lambda: accept(entered)), look="unelevated")

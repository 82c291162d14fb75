"""The reference page of a kind of file, as Markdown."""

from collections.abc import Mapping

from genkai.common.files.schema import Checked, Column, Document, columns_of


def reference_tables(model: type[Document]) -> str:
    parts = ["## Top level\n\n" + _table(model, columns_of(model))]
    for name, section in model.sections().items():
        parts.append(f"## `[{name}]` {section.ja}\n\n" + _table(section.model, section.model.columns()))
    for name, sheet in model.sheets().items():
        shared = dict(sorted(sheet.model.columns().items(), key=lambda item: item[0] not in sheet.first))
        text = "\n\n".join(filter(None, (f"## `[[{name}]]` {sheet.ja}", sheet.help_en, _table(sheet.model, shared))))
        for variant, row in sheet.variants.items():
            if own := {key: column for key, column in row.columns().items() if key not in shared}:
                text += f'\n### `type = "{variant}"`\n\n' + _table(row, own)
        parts.append(text)
    return "\n".join(parts)


def _table(model: type[Checked], columns: Mapping[str, Column]) -> str:
    lines = ["| key | heading | accepts | default | meaning |", "|---|---|---|---|---|"]
    for key in sorted(columns, key=lambda key: key == "memo"):
        column, info = columns[key], model.model_fields[key]
        default = "required" if info.is_required() else ""
        if not info.is_required() and info.default not in (None, (), ""):
            value = column.kind.to_toml(info.default)
            default = f"`{str(value).lower() if isinstance(value, bool) else value}`"
        accepts = f"{column.kind.describe().text('en')} {column.kind.unit}".strip()
        lines.append(f"| `{key}` | {column.ja} | {accepts} | {default} | {column.help_en or column.en} |")
    return "\n".join(lines) + "\n"

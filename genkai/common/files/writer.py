"""Writes any ``Document`` as TOML or as a workbook."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import tomli_w

from genkai.common.files.saving import check_target, write_file
from genkai.common.files.schema import Checked, Column, Document, columns_of, stated_values
from genkai.common.text import Lang

DOCUMENT_SUFFIXES = (".xlsx", ".toml")


def write_document(
    document: Document,
    path: str | Path,
    lang: Lang = "ja",
    *,
    overwrite: bool = False,
    suggestions: Mapping[str, list[str]] | None = None,
) -> None:
    """The format follows the file's ending. The files that the document was read from are never replaced."""
    path = Path(path)
    check_target(path, document.origin.files, overwrite=overwrite, suffixes=DOCUMENT_SUFFIXES)
    if path.suffix.lower() == ".toml":
        write_file(path, toml_text(document).encode())
    else:
        from genkai.common.files.form import form_bytes

        write_file(path, form_bytes(document, lang, suggestions or {}))


def toml_text(document: Document) -> str:
    blocks = [_toml_block("", document)]
    sections = {name: getattr(document, name) for name in document.sections()}
    blocks += [_toml_block(f"[{name}]\n", part) for name, part in sections.items() if stated_values(part)]
    for name, sheet in document.sheets().items():
        blocks += [_toml_block(f"[[{name}]]\n", row, sheet.first) for row in getattr(document, name)]
    return "\n".join(blocks)


def blank_toml(model: type[Document], lang: Lang) -> str:
    """Every key as a comment with its help, for the user to fill in."""
    block = partial(blank_block, lang=lang)
    blocks = [block(f"format = {model.FORMAT}", columns_of(model))]
    blocks += [block(f"[{name}]", section.model.columns()) for name, section in model.sections().items()]
    blocks += [block(f"# [[{name}]]", sheet.columns) for name, sheet in model.sheets().items()]
    return "\n".join(blocks)


def blank_block(header: str, columns: Mapping[str, Column], lang: Lang) -> str:
    lines = [header] if header else []
    for key, column in columns.items():
        words = (column.label.text(lang), column.help.text(lang), " / ".join(column.kind.options("en")))
        lines += [f"# {key} =    # " + " | ".join(filter(None, words))] if key != "format" else []
    return "\n".join(lines) + "\n"


def _toml_block(header: str, record: Checked, first: tuple[str, ...] = ()) -> str:
    columns = columns_of(type(record))
    values = sorted(stated_values(record).items(), key=lambda item: item[0] not in first)
    lines = [f"{key} = {_inline(columns[key].kind.to_toml(value))}\n" for key, value in values]
    return header + "".join(lines)


def _inline(value: Any) -> str:
    """tomli-w would give each item of a list its own line."""
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, dict):
        return f"{{ {', '.join(f'{_inline(key)} = {_inline(item)}' for key, item in value.items())} }}"
    return tomli_w.dumps({"v": value}).removeprefix("v = ").removesuffix("\n")

"""Saving over a user's file: what would be lost, a copy of it, and a write that is whole or not at all."""

import hashlib
import io
import re
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from pathlib import Path

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.decode import decode_text, read_bytes
from genkai.common.files.saving import SETTINGS_SHEET, check_target, write_file
from genkai.common.files.sheet_names import LISTS_SHEET
from genkai.common.files.writer import DOCUMENT_SUFFIXES
from genkai.common.findings import first_few
from genkai.common.text import Lang, Message
from genkai.design.saving import save_house
from genkai.design.tables import Tables
from genkai.house.model import House, load_house

_STRING_OR_COMMENT = re.compile(
    r"""\"{3}(?:\\.|[^\\])*?"{3,5}|'{3}.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(#)[^\n]*""", re.S
)
_WORKBOOK_PARTS = {"comments": "loses_comments", "drawings/drawing": "loses_pictures"}


def losses(path: Path, sha256: str | None, tables: Tables) -> list[Message]:
    """What saving there would cost. ``sha256`` is the file's when it was opened; None if it is another file."""
    check_target(path, suffixes=DOCUMENT_SUFFIXES)
    if not path.exists():
        return []
    if sha256 is None:
        return [Message("app.loses_other_file")]
    try:
        old = load_house(path)
    except InputError:
        return [Message("app.loses_changes")]
    found = [Message("app.loses_changes")] * (old.origin.sha256 != sha256)
    if included := [Path(file).name for file in old.origin.files[1:]]:
        found.append(Message("app.loses_csv", {"names": included}))
    data = read_bytes(path)
    if path.suffix.lower() == ".toml":
        has_comment = any(match[1] for match in _STRING_OR_COMMENT.finditer(decode_text(data, str(path))))
        return found + [Message("app.loses_comments")] * has_comment
    is_ours = data == _content(old, path, _lang_of(path, "ja"), tables)
    return found if is_ours else [*found, *_workbook_losses(data, path)]


def keep_copy(path: Path) -> Path:
    """Beside it, under a name that no file has."""
    stamp = time.strftime("%Y%m%d-%H%M%S")
    names = (path.with_name(f"{path.stem}.backup-{stamp}{f'-{n}' * (n > 1)}{path.suffix}") for n in count(1))
    copy = next(name for name in names if not name.exists())
    try:
        write_file(copy, path.read_bytes())
    except OSError as error:
        raise refusal(Location(str(path)), "input.cannot_read", reason=error.strerror) from None
    return copy


def write_house(house: House, path: Path, lang: Lang, tables: Tables, drawing: Callable[[str], bytes | None]) -> House:
    """With its underlays beside it. Gives the house as the commands will read it. Raises InputError."""
    rows, files = [], {}
    for row in house.underlays:
        if (content := drawing(row.file)) is not None:
            name = free_name(row.file, content, lambda name: read_beside(path, name))
            row, files[name] = row.model_copy(update={"file": name}), content
        rows.append(row)
    data = _content(house.model_copy(update={"underlays": tuple(rows)}), path, _lang_of(path, lang), tables)
    for name, content in files.items():
        if read_beside(path, name) is None:
            write_file(path.parent / name, content)
    write_file(path, data)
    return load_house(path)


def read_beside(house: Path, name: str) -> bytes | None:
    """Only within the house's folder, so that a stranger's file cannot point at anything else."""
    relative = Path(name.replace("\\", "/"))
    try:
        return None if relative.anchor or ".." in relative.parts else read_bytes(house.parent / relative)
    except (InputError, ValueError):
        return None


def free_name(name: str, content: bytes, read: Callable[[str], bytes | None]) -> str:
    """The name itself, unless another drawing has it."""
    if read(name) in (None, content):
        return name
    return f"{Path(name).stem}-{hashlib.sha256(content).hexdigest()[:8]}{Path(name).suffix}"


def _content(house: House, path: Path, lang: Lang, tables: Tables) -> bytes:
    """It is read back first, so that no file is replaced by one that would not open whole."""
    with tempfile.TemporaryDirectory() as folder:
        trial = Path(folder) / path.name
        house = house.kept_in(path.parent).model_copy()
        house._origin = replace(house.origin, folder=str(trial.parent.resolve()))  # its paths are already final
        save_house(house, trial, lang=lang, tables=tables)
        again = load_house(trial)
        if any(len(getattr(again, table)) != len(getattr(house, table)) for table in house.sheets()):
            raise refusal(Location(str(path)), "app.not_whole")
        return trial.read_bytes()


def _sheet_names(path: Path) -> list[str]:
    from genkai.common.files.xlsx import Workbook

    return Workbook(read_bytes(path), str(path)).sheet_names


def _lang_of(path: Path, otherwise: Lang) -> Lang:
    """A workbook stays in its language."""
    try:
        names = _sheet_names(path) if path.suffix.lower() == ".xlsx" else []
    except InputError:
        return otherwise
    return "en" if SETTINGS_SHEET.en in names else "ja" if SETTINGS_SHEET.ja in names else otherwise


def _workbook_losses(data: bytes, path: Path) -> Iterator[Message]:
    labels = (SETTINGS_SHEET, LISTS_SHEET, *(sheet.label for sheet in House.sheets().values()))
    if own := [name for name in _sheet_names(path) if not any(name in (it.ja, it.en) for it in labels)]:
        yield Message("app.loses_sheets", {"names": first_few(own, 10)})
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = " ".join(archive.namelist()).lower()
    yield from (Message(f"app.{key}") for part, key in _WORKBOOK_PARTS.items() if part in parts)
    yield Message("app.loses_formats")

"""Writing a file so that nothing is lost or left half-written."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from genkai.common.errors import Location, refusal
from genkai.common.text import Label

SETTINGS_SHEET = Label("基本情報", "General")
"""The sheet that every input workbook has."""


def check_target(
    path: Path, inputs: Iterable[str | Path] = (), *, overwrite: bool = True, suffixes: tuple[str, ...] = ()
) -> None:
    """Refuses a target that is an input, has the wrong ending, or may not be replaced."""
    where = Location(str(path))
    try:
        if path.exists() and any(Path(source).exists() and path.samefile(source) for source in inputs):
            raise refusal(where, "input.target_is_input")
        if suffixes and path.suffix.lower() not in suffixes:
            raise refusal(where, "input.target_suffix", suffixes=suffixes)
        if path.exists() and not path.is_file():
            raise refusal(where, "input.not_a_file")
        if path.exists() and not overwrite:
            raise refusal(where, "input.target_exists")
    except OSError as error:
        raise refusal(where, "input.cannot_write", reason=error.strerror) from None


def holds_input(path: Path) -> bool:
    """Whether this is a workbook that users fill in, which no report may replace."""
    import zipfile

    with suppress(Exception), zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as listing:
        names = listing.read(2**20).decode()
        return any(f' name="{name}"' in names for name in (SETTINGS_SHEET.ja, SETTINGS_SHEET.en))
    return False  # no file, or no workbook


def write_file(path: Path, data: bytes) -> None:
    """Writes beside the target and then renames, so that a full disk or Ctrl-C leaves the old file whole."""
    where = Location(str(path))
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".genkai-{secrets.token_hex(4)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        try:
            os.replace(temporary, target)
        except PermissionError:  # how Windows says that Excel has the file open
            raise refusal(where, "input.target_open") from None
    except OSError as error:
        raise refusal(where, "input.cannot_write", reason=error.strerror) from None
    finally:
        with suppress(OSError):
            temporary.unlink()

"""Unsaved work, kept on disk after every edit so that it outlives the server."""

import hashlib
import json
import os
import secrets
import shutil
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from genkai.common.errors import InputError
from genkai.common.files.saving import write_file
from genkai.house.model import House, load_house

_HEAD = "# "


def drafts_folder() -> Path:
    """``GENKAI_DRAFTS``, or the system's place for a program's state."""
    if own := os.environ.get("GENKAI_DRAFTS"):
        return Path(own)
    usual = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_STATE_HOME")
    return Path(usual or Path.home() / ".local" / "state") / "genkai" / "drafts"


@dataclass(frozen=True)
class About:
    name: str
    path: str
    """Empty for a house that has no file."""
    sha256: str
    """Of the file as it was when the work began."""


@dataclass(frozen=True)
class Draft:
    """A folder with an ordinary house file, whose first line tells what it is a draft of, and its new underlays."""

    folder: Path

    @classmethod
    def of(cls, path: Path | None) -> "Draft":
        name = secrets.token_hex(8) if path is None else hashlib.sha256(os.fsencode(path)).hexdigest()[:16]
        return cls(drafts_folder() / name)

    @property
    def file(self) -> Path:
        return self.folder / "house.toml"

    def about(self) -> About | None:
        with suppress(OSError, ValueError, TypeError), self.file.open(encoding="utf-8") as file:
            return About(**json.loads(file.readline().removeprefix(_HEAD)))
        return None

    def house(self) -> House | None:
        with suppress(InputError):
            return load_house(self.file)
        return None

    def drawings(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.glob("underlays/*")}

    def write(self, about: About, text: str, drawings: Mapping[str, bytes]) -> None:
        """Raises InputError."""
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name, content in drawings.items():
            if not (target := self.folder / "underlays" / name).exists():
                write_file(target, content)
        write_file(self.file, f"{_HEAD}{json.dumps(vars(about))}\n{text}".encode())

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def all_drafts() -> dict[Draft, About]:
    """The latest first."""
    files = sorted(drafts_folder().glob("*/house.toml"), key=lambda file: -file.stat().st_mtime)
    return {draft: about for file in files if (about := (draft := Draft(file.parent)).about())}

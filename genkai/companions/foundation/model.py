"""A foundation."""

from collections.abc import Iterator
from pathlib import Path

from genkai.common.files.reader import read_document
from genkai.common.files.schema import Flaw
from genkai.companions.foundation.layout import lay_out
from genkai.companions.foundation.schema import FoundationTables


class Foundation(FoundationTables):
    """Foundation beams as their file gives them. It is frozen: ``model_copy(update=...)`` makes a changed one."""

    def references(self) -> Iterator[Flaw]:
        yield from lay_out(self).flaws


def load_foundation(path: str | Path) -> Foundation:
    """Reads foundation beams from ``.xlsx`` or ``.toml``. Raises InputError with every problem in the file."""
    return read_document(Foundation, path)

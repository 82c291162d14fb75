"""The house."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Self, cast

from pydantic import PrivateAttr

from genkai.common.files.reader import read_document
from genkai.common.files.schema import Flaw
from genkai.house.derived import Derived
from genkai.house.references import house_flaws, placement_flaws
from genkai.house.schema import HouseTables


class House(HouseTables):
    """A house as its file gives it. It is frozen: ``model_copy(update=...)`` makes a changed one."""

    _derived: Derived | None = PrivateAttr(default=None)

    @property
    def derived(self) -> Derived | None:
        """Set once its building has become rows, as in a diagnosis's ``house``. Changed copies keep it."""
        # Not self._derived: pydantic finds that only after a failed look-up, which is slow.
        return cast("dict[str, Derived | None]", self.__pydantic_private__)["_derived"]

    def with_derived(self, derived: Derived | None) -> Self:
        copy = self.model_copy()
        copy._derived = derived
        return copy

    @property
    def photo_files(self) -> list[Path]:
        """Those that are there."""
        return [path for row in self.photos if (path := row.path(self.origin.folder)) and os.path.isfile(path)]

    @property
    def traced_files(self) -> list[Path]:
        return [Path(self.origin.folder, row.file) for row in self.underlays]

    def kept_in(self, folder: Path) -> Self:
        """For a file in that folder: its photographs are named from there."""
        old, new = self.origin.folder, folder.resolve()
        if not self.photos or old == str(new):
            return self
        moved = self.model_copy(update={"photos": tuple(row.seen_from(old, new) for row in self.photos)})
        moved._origin = replace(moved.origin, folder=str(new))
        return moved

    def references(self) -> Iterator[Flaw]:
        return house_flaws(self)

    def placement_flaws(self, path: tuple[str, int], row: Any) -> Iterator[Flaw]:
        """Whether the storey and the zones that a load or an element names exist."""
        return placement_flaws(self, path, row)


def load_house(path: str | Path) -> House:
    """Reads a house from ``.xlsx`` or ``.toml``. Raises InputError with every problem in the file."""
    return read_document(House, path)

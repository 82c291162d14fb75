"""Bad input: what is wrong, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from genkai.common.text import Lang, Message, default_lang, printable, say


@dataclass(frozen=True)
class Location:
    """A place in a user's file: a sheet and cell, a line, or a TOML key."""

    file: str = ""
    sheet: str = ""
    cell: str = ""
    line: int = 0
    key: str = ""

    def text(self, lang: Lang) -> str:
        parts = [self.file]
        if self.sheet:
            parts.append(say("input.at_sheet", lang, sheet=self.sheet))
        if self.line:
            parts.append(say("input.at_line", lang, line=self.line))
        if self.cell:
            parts.append(say("input.at_cell", lang, cell=self.cell))
        return " ".join(part for part in (*parts, self.key) if part)


@dataclass(frozen=True)
class Problem:
    message: Message
    where: Location

    @property
    def code(self) -> str:
        return self.message.key.split(".", 1)[1]

    def text(self, lang: Lang) -> str:
        return printable(": ".join(part for part in (self.where.text(lang), self.message.text(lang)) if part))


def problem(where: Location, key: str, /, **values: Any) -> Problem:
    return Problem(Message(key, values), where)


class InputError(ValueError):
    """Every problem that was found in the input. ``partial`` holds what could be read in spite of them."""

    def __init__(self, problems: Iterable[Problem], partial: Any = None) -> None:
        self.problems = tuple(problems)
        self.partial = partial
        super().__init__(self.problems)

    def text(self, lang: Lang) -> str:
        return "\n".join(item.text(lang) for item in self.problems)

    def __str__(self) -> str:
        return self.text(default_lang())


def refusal(where: Location, key: str, /, **values: Any) -> InputError:
    """An error of one problem."""
    return InputError([problem(where, key, **values)])


class CellError(ValueError):
    """One value was not understood. Whoever reads the file adds the place."""

    def __init__(self, key: str, /, **values: Any) -> None:
        super().__init__(key)
        self.message = Message(key, values)

    def __str__(self) -> str:
        return self.message.text(default_lang())

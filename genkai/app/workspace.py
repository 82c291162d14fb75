"""One open house: its edits, its file, and what the diagnosis says of it now."""

import logging
from collections import deque
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from genkai.app import keeping
from genkai.app.drafts import About, Draft
from genkai.building.editing.rows import changed, with_content
from genkai.building.plan import Plan, plan_of
from genkai.building.run import sketch
from genkai.common.errors import InputError, Location, Problem, problem, refusal
from genkai.common.files.watching import stamps
from genkai.common.files.writer import toml_text
from genkai.common.text import Lang, Message
from genkai.design.tables import Tables
from genkai.diagnosis.inputs import further_problems
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check, load_for_check
from genkai.house.model import House

_UNDO_STEPS = 500


@dataclass(frozen=True, eq=False)
class Outcome:
    """A diagnosis, or else what the house still needs. A house of rows has no plan."""

    plan: Plan | None
    diagnosis: Diagnosis | None
    problems: tuple[Problem, ...] = ()


def assess(house: House, tables: Tables) -> Outcome:
    house = changed(house)  # problems then name a row of the house, not a cell of the file
    try:
        result = check(house, tables)
        return Outcome(plan_of(result.house), result)
    except InputError as error:
        told = {(item.code, item.where) for item in error.problems}
        further = [item for item in further_problems(house, tables) if (item.code, item.where) not in told]
        problems = (*error.problems, *further)
    except Exception:  # the last verdict must not stand for this house
        logging.exception("genkai")
        problems = (problem(Location(), "app.internal_error"),)
    with suppress(InputError):
        return Outcome(sketch(house) if house.has_building else None, None, problems)
    return Outcome(None, None, problems)


class Workspace:
    def __init__(self, house: House, tables: Tables, path: Path | None = None, draft: Draft | None = None) -> None:
        self.tables, self.path, self.draft = tables, path, draft or Draft.of(path)
        self.drawings: dict[str, bytes] = {}
        """Underlays that may not be beside the file yet."""
        self.is_restored = False
        self.draft_error: InputError | None = None
        self.margin_before: float | None = None
        """Before the last step."""
        self.past: deque[House] = deque(maxlen=_UNDO_STEPS)
        self.future: list[House] = []
        self._take_as_saved(house)
        self._show(house)

    @property
    def is_dirty(self) -> bool:
        return self.text != self._saved_text

    @property
    def is_blank(self) -> bool:
        """Whether it has yet to be begun."""
        tables = (getattr(self.house, table) for table in House.sheets() if table != "storeys")
        return not (self.house.has_building or self.past or self.future or any(tables))

    @property
    def title(self) -> str:
        return self.house.name or (self.path.stem if self.path else "")

    def apply(self, house: House) -> None:
        """One undoable step, unless it begins the house: the start page has no redo."""
        if (text := toml_text(house)) != self.text:
            self.past += [] if self.is_blank else [self.house]
            self.future.clear()
            self._step_to(house, text)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.house)
            self._step_to(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.house)
            self._step_to(self.future.pop())

    def drawing(self, name: str) -> bytes | None:
        return self.drawings.get(name) or (keeping.read_beside(self.path, name) if self.path else None)

    def has_changed_outside(self) -> bool:
        return stamps(self._stamps) != self._stamps

    def reload(self) -> None:
        """Takes the file as it is now. Undo brings the edits back. Raises InputError."""
        assert self.path
        house = load_for_check(self.path, self.tables)
        self._take_as_saved(house)
        self.past.append(self.house)
        self._step_to(house)

    def losses(self, path: Path) -> list[Message]:
        return keeping.losses(path, self._sha256 if path == self.path else None, self.tables)

    def save(self, path: Path, lang: Lang) -> Path | None:
        """Gives the copy that was kept of the old file, if saving costs anything. Raises InputError."""
        copy = keeping.keep_copy(path) if self.losses(path) else None
        house = keeping.write_house(self.house, path, lang, self.tables, self.drawing)
        for draft in (self.draft, Draft.of(path)):
            draft.discard()
        self.path, self.draft, self.is_restored, self.draft_error = path, draft, False, None
        self._take_as_saved(house)
        self._show(house)
        return copy

    def restore(self) -> None:
        """Takes up its draft, as one step from the file."""
        about, house = self.draft.about(), self.draft.house()
        if about and house and toml_text(house := with_content(self.house, house)) != self.text:
            self._sha256, self.drawings, self.is_restored = about.sha256, self.draft.drawings(), True
            self.apply(house)

    def _take_as_saved(self, house: House) -> None:
        self._saved_text, self._sha256 = toml_text(house), house.origin.sha256
        self._stamps = stamps(map(Path, house.origin.files))

    def _show(self, house: House, text: str | None = None) -> None:
        self.house, self.outcome = house, assess(house, self.tables)
        self.text = text or toml_text(house)
        """As TOML. Two houses with one text are the same."""

    def _step_to(self, house: House, text: str | None = None) -> None:
        before = self.outcome.diagnosis
        self._show(house, text)
        self.margin_before, self.draft_error = before.margin if before else None, None
        if not self.is_dirty:
            self.draft.discard()
            return
        used = {row.file: self.drawings[row.file] for row in house.underlays if row.file in self.drawings}
        try:
            self.draft.write(About(self.title, str(self.path or ""), self._sha256), self.text, used)
        except InputError as error:
            self.draft_error = error


def open_file(path: Path, tables: Tables) -> Workspace:
    """With the unsaved work on it, if there is any. Raises InputError."""
    path = path.resolve()
    work = Workspace(load_for_check(path, tables), tables, path)
    work.restore()
    return work


def open_unsaved(house: House, tables: Tables) -> Workspace:
    """An example or a blank, which belongs to no file."""
    return Workspace(with_content(House(), house), tables)


def open_draft(draft: Draft, tables: Tables) -> Workspace:
    """Even where its file has gone, or no longer opens. Raises InputError."""
    about = draft.about()
    if about is None or draft.house() is None:
        raise refusal(Location(str(draft.file)), "app.bad_draft")
    path = Path(about.path) if about.path else None
    with suppress(InputError):
        if path:
            return open_file(path, tables)
    work = Workspace(House(), tables, path, draft)
    work.restore()
    return work

"""How a file's content is declared. Its readers, writers, blank workbook and reference page all follow from this.

A ``Document`` has single values (``Column``), groups of them (``Section``) and tables of records (``Sheet``).
"""

from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from copy import copy
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, cached_property
from typing import Annotated, Any, ClassVar, Self, TypeVar, cast

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationInfo, model_validator
from pydantic_core import core_schema

from genkai.common.errors import InputError, Location, Problem
from genkai.common.files.kinds import TEXT, Context, Count, Kind
from genkai.common.files.spelling import fold, suggestion
from genkai.common.findings import Finding
from genkai.common.text import Label, Lang, Message

_Mark = TypeVar("_Mark")
_CONTEXT: ContextVar[Context | None] = ContextVar("context", default=None)
"""That of a document which is being built from keys in Python."""


@dataclass(frozen=True, eq=False)
class Column:
    """One value: its kind, its heading and a line of help. It goes in a field's ``Annotated``."""

    kind: Kind
    ja: str
    en: str
    help_ja: str = ""
    help_en: str = ""
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    suggest: str = ""
    """The name of a list of suggestions, which the workbook offers without enforcing."""

    @property
    def label(self) -> Label:
        return Label(self.ja, self.en)

    @property
    def help(self) -> Label:
        return Label(self.help_ja, self.help_en)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        is_optional = type(None) in getattr(source, "__args__", ())
        read = self.kind.read

        def validate(raw: Any, info: ValidationInfo) -> Any:
            return None if raw is None and is_optional else read(raw, info.context or _CONTEXT.get())

        return core_schema.with_info_plain_validator_function(validate)


@dataclass(frozen=True)
class Flaw:
    """A problem that no single value shows. ``path`` leads to the key to blame, as ("elements", 3, "storey")."""

    path: tuple[str | int, ...]
    message: Message


def flaw(path: str | tuple[str | int, ...], key: str, /, **values: Any) -> Flaw:
    return Flaw((path,) if isinstance(path, str) else path, Message(key, values))


class FlawedRecord(ValueError):
    def __init__(self, flaws: list[Flaw]) -> None:
        super().__init__(flaws)
        self.flaws = flaws

    def under(self, table: str, index: int) -> list[Flaw]:
        """Its flaws, as those of that row of a document."""
        return [Flaw((table, index, *item.path), item.message) for item in self.flaws]

    def __str__(self) -> str:
        return "; ".join(f"{'.'.join(map(str, item.path))}: {item.message.text('en')}" for item in self.flaws)


class Checked(BaseModel):
    """Frozen values that have been checked."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def flaws(self) -> Iterator[Flaw]:
        """Values that are each fine but do not go together."""
        yield from ()

    @model_validator(mode="after")
    def _refuse_flaws(self) -> Self:
        if found := list(self.flaws()):
            raise FlawedRecord(found)
        return self


class Record(Checked):
    @classmethod
    def columns(cls) -> dict[str, Column]:
        return columns_of(cls)

    @classmethod
    def unchecked(cls, values: Mapping[str, Any]) -> Self:
        """As ``model_construct``, in a third of its time: a building makes hundreds of rows at every edit."""
        record = copy(_blank(cls))
        vars(record).update(values)
        record.model_fields_set.update(values)
        return cast(Self, record)


@cache
def _blank(model: type[Record]) -> Record:
    blank = model.model_construct()
    keys = {key: vars(blank).pop(key, None) for key in model.model_fields}
    vars(blank).update(keys)  # in the order of the fields, required ones too
    return blank


def columns_of(model: type[Checked]) -> dict[str, Column]:
    """Its single values. A document has no method for this, since a house has a table called ``columns``."""
    return marked_fields(model, Column)


MEMO = Column(TEXT, "備考", "Memo", "自由記入。計算には使いません", "Free text; not used in the calculation")
REASON = Column(
    TEXT, "理由", "Reason", "支障がないと判断した理由。計算書に載ります", "Why it does no harm; printed in the report"
)


class Row(Record):
    """One row of a table."""

    memo: Annotated[str | None, MEMO] = None


def stated_values(record: Checked) -> dict[str, Any]:
    """The values that were given, so that a default stays a default through a round trip."""
    stated = record.model_fields_set | {"format", "type"}
    columns = columns_of(type(record))
    values = {key: getattr(record, key) for key in sorted(columns, key=lambda key: key == "memo") if key in stated}
    return {
        key: it for key, it in values.items() if it not in (None, "") and (it != () or columns[key].kind.keeps_empty)
    }


@cache
def marked_fields(model: type[BaseModel], mark: type[_Mark]) -> dict[str, _Mark]:
    return {key: item for key, info in model.model_fields.items() for item in info.metadata if isinstance(item, mark)}


@dataclass(frozen=True, eq=False)
class Section:
    """A group of single values, such as ``[site]``."""

    model: type[Record]
    ja: str
    en: str


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table: ``[[name]]`` in TOML, a sheet in a workbook, or a CSV file beside either."""

    model: type[Row]
    ja: str
    en: str
    help_ja: str = ""
    help_en: str = ""
    _: KW_ONLY
    variants: Mapping[str, type[Row]] = field(default_factory=dict)
    """The subclass for each value of the column ``type``."""
    unique: str | None = "id"
    spread: tuple[str, ...] = ()
    """List columns that run down the sheet, one item a row, under one ``unique`` name."""
    aliases: tuple[str, ...] = ()
    former: tuple[str, ...] = ()
    """Its names in earlier forms. They come first, since today's name may be a user's own sheet there."""
    first: tuple[str, ...] = ()
    """Columns that stand before those of a base class."""
    needs: tuple[str, ...] = ()
    """The path of a setting. Without it, a sheet of this name is the user's own unless it has our title."""
    is_catalogue: bool = False
    """Its rows count only where another table names them."""

    @property
    def label(self) -> Label:
        return Label(self.ja, self.en)

    def title(self, lang: Lang) -> str:
        """The first cell of its sheet."""
        return "　".join(filter(None, (self.label.text(lang), getattr(self, f"help_{lang}"))))

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Those of every variant. What a variant requires comes before what it merely allows, and the memo last."""
        columns: dict[str, Column] = {}
        for model in (self.model, *self.variants.values()):
            columns |= {key: column for key, column in model.columns().items() if key not in columns}
        early = self.required | self.model.columns().keys()
        return {
            key: columns[key]
            for key in sorted(columns, key=lambda key: (key == "memo", key not in self.first, key not in early))
        }

    @cached_property
    def required(self) -> set[str]:
        """The keys that some rows cannot do without."""
        models = (self.model, *self.variants.values())
        return {key for model in models for key, info in model.model_fields.items() if info.is_required()}

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        def validate(rows: Any) -> tuple[Row, ...]:
            return tuple(row if isinstance(row, self.model) else self.model_for(row)(**row) for row in rows)

        return core_schema.no_info_plain_validator_function(validate)

    def model_for(self, values: Mapping[str, Any]) -> type[Row]:
        if not self.variants or "type" not in values:
            return self.model
        return self.variants[self.columns["type"].kind.read(values["type"])]


@dataclass(frozen=True)
class Origin:
    """Where a document came from, so that a problem found later can still name its cell."""

    file: str = ""
    files: tuple[str, ...] = ()
    sha256: str = ""
    notes: tuple[Finding, ...] = ()
    places: Mapping[tuple[str | int, ...], Any] = field(default_factory=dict)
    folder: str = ""
    """The file's, in full, so that the paths in it outlive a change of the current folder."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Origin)  # the same content is the same document, wherever it was read

    def __hash__(self) -> int:
        return 0

    def where(self, *path: str | int) -> Location:
        for depth in range(len(path), -1, -1):
            if (place := self.places.get(path[:depth])) is not None:
                location: Location = place.where(".".join(map(str, path[depth:])))
                return location
        key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
        return Location(self.file, key=key.lstrip("."))


class Document(Checked):
    """A whole file."""

    FORMAT: ClassVar[int] = 1
    TITLE: ClassVar[Label] = Label("入力", "Input")

    format: Annotated[
        int, Column(Count(1, 999), "ファイル形式", "File format", "変更しないでください", "Leave as it is")
    ] = 1
    _origin: Origin = PrivateAttr(default=Origin())

    @classmethod
    def sections(cls) -> dict[str, Section]:
        return marked_fields(cls, Section)

    @classmethod
    def sheets(cls) -> dict[str, Sheet]:
        return marked_fields(cls, Sheet)

    @classmethod
    def reading_context(cls, settings: Mapping[str, Any]) -> Context:
        """What reading a cell needs to know, from the raw top-level values."""
        return {}

    @model_validator(mode="wrap")
    @classmethod
    def _in_context(cls, values: Any, build: Callable[[Any], Self]) -> Self:
        token = _CONTEXT.set(cls.reading_context(values) if isinstance(values, Mapping) else None)
        try:
            return build(values)
        finally:
            _CONTEXT.reset(token)

    def sheets_in_form(self) -> dict[str, bool]:
        """The tables that its workbook has, and whether each is in view."""
        return dict.fromkeys(self.sheets(), True)

    @property
    def origin(self) -> Origin:
        return self._origin

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A changed copy is no longer the file, so it does not keep the file's hash."""
        changed = super().model_copy(update=update, deep=deep)
        if update:
            changed._origin = replace(self._origin, sha256="")
        return changed

    def flaws(self) -> Iterator[Flaw]:
        """Duplicate ids, and ``references``."""
        for table, sheet in self.sheets().items():
            seen = set()
            for index, row in enumerate(getattr(self, table) if sheet.unique else ()):
                name = getattr(row, sheet.unique or "", None)
                if name is not None and name in seen:
                    yield flaw((table, index, sheet.unique or ""), "input.duplicate", name=name)
                seen.add(name)
        yield from self.references()

    def references(self) -> Iterator[Flaw]:
        """Problems between rows.

        This also runs on a file with bad cells, so that all its problems are told at once. A value that could not
        be read is then None, even in a required field.
        """
        yield from ()

    def locate(self, found: Flaw) -> Problem:
        return Problem(found.message, self.origin.where(*found.path))

    def refuse(self, flaws: Iterator[Flaw] | list[Flaw]) -> None:
        """Raises an InputError that names the cell of each flaw, if there are any."""
        if problems := [self.locate(found) for found in flaws]:
            raise InputError(problems)


def unknown_name(path: tuple[str | int, ...], name: str, what: Label, known: Iterator[str] | list[str]) -> Flaw:
    """A reference to something that does not exist, with the nearest that does."""
    hint = suggestion(name, {fold(item): item for item in known})
    return flaw(path, "input.unknown_reference", what=what, name=name, hint=hint)

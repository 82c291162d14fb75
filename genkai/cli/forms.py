"""The kinds of input file, with their blanks and examples."""

import pkgutil
from collections import Counter
from pathlib import Path

from genkai.common.errors import Location, refusal
from genkai.common.files.decode import ZIP_MARK, parse_toml, read_bytes
from genkai.common.files.reader import read_document
from genkai.common.files.saving import check_target, write_file
from genkai.common.files.schema import Document
from genkai.common.files.spelling import fold, spellings, suggestion
from genkai.common.files.writer import blank_toml, write_document
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import Lang
from genkai.design.saving import save_house
from genkai.house.model import House

KINDS = {
    "house": "genkai.house.model:House",
    "foundation": "genkai.companions.foundation.model:Foundation",
    "survey": "genkai.companions.garden.model:Survey",
}
EXAMPLES = {
    "townhouse": "townhouse.toml",
    "farmhouse": "farmhouse.toml",
    "machiya": "machiya.toml",
    "minka": "minka.toml",
    "foundation": "foundation.toml",
    "survey": "survey.toml",
    "record": "record.csv",
}


def document_model(kind: str) -> type[Document]:
    model: type[Document] = pkgutil.resolve_name(_choose(kind, KINDS, "--kind"))
    return model


def read_any(path: Path) -> Document:
    """A house, a foundation or a survey,."""
    if path.suffix.lower() == ".csv":  # only a survey fits in one table
        from genkai.companions.garden.model import load_survey

        return load_survey(path)
    data = read_bytes(path)
    names: list[str] = []
    if data.startswith(ZIP_MARK):
        from genkai.common.files.xlsx import Workbook

        names = Workbook(data, str(path)).sheet_names
    elif path.suffix.lower() == ".toml":
        names = list(parse_toml(data, str(path)))

    return read_document(_kind_of(set(map(fold, names))), path)


def _kind_of(names: set[str]) -> type[Document]:
    """By the tables that only one kind has: a house and a survey both have roofs. In doubt, a house."""
    known = {model: _table_names(model) for model in map(document_model, KINDS)}
    everyone = Counter(name for own in known.values() for name in own)
    own = {model: sum(everyone[name] == 1 for name in names & tables) for model, tables in known.items()}
    if not any(own.values()) and fold("roofs") in names:  # a building's roofs need its grid
        return document_model("survey")
    return max(own, key=lambda model: own[model])


def _table_names(model: type[Document]) -> set[str]:
    telling = {key: sheet for key, sheet in model.sheets().items() if key != "photos"}  # any survey may have its 写真
    sheets = (name for key, sheet in telling.items() for name in (key, sheet.ja, sheet.en))
    return set(map(fold, (*model.sections(), *sheets)))


def write_any(document: Document, path: Path, lang: Lang, *, overwrite: bool, tables: Path | None = None) -> None:
    if isinstance(document, House):
        save_house(document, path, lang=lang, overwrite=overwrite, tables=tables)
    else:
        write_document(document, path, lang, overwrite=overwrite)


def write_blank(kind: str, path: Path, lang: Lang, *, overwrite: bool, tables: Path | None = None) -> None:
    model = document_model(kind)
    if path.suffix.lower() == ".toml":
        check_target(path, overwrite=overwrite)
        write_file(path, blank_toml(model, lang).encode())
    else:
        sections = {name: section.model.model_construct() for name, section in model.sections().items()}
        tables_left_empty = dict.fromkeys(model.sheets(), ())
        blank = model.model_construct(set(), **sections, **tables_left_empty)
        write_any(blank, path, lang, overwrite=overwrite, tables=tables)


def write_example(name: str, path: Path, lang: Lang, *, overwrite: bool, tables: Path | None = None) -> None:
    source = TEMPLATES_DIR / _choose(name, EXAMPLES, "--example")
    if source.suffix == ".toml" and path.suffix.lower() != ".toml":
        write_any(read_any(source), path, lang, overwrite=overwrite, tables=tables)
    else:  # copied, so that its comments stay
        check_target(path, [source], overwrite=overwrite, suffixes=(source.suffix,))
        write_file(path, source.read_bytes())


def _choose(name: str, choices: dict[str, str], option: str) -> str:
    if fold(name) not in choices:
        raise refusal(
            Location(key=option), "input.unknown_choice", value=name, hint=suggestion(name, spellings(*choices))
        )
    return choices[fold(name)]

"""Which sheet of a workbook holds which table."""

from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.rows import Headings, Log
from genkai.common.files.saving import SETTINGS_SHEET
from genkai.common.files.schema import Document, Sheet
from genkai.common.files.spelling import fold, nearest, spellings
from genkai.common.text import LANGS, Label

if TYPE_CHECKING:
    from genkai.common.files.xlsx import Workbook

LISTS_SHEET = Label("選択肢", "Lists")


_SETTINGS_NAMES = (SETTINGS_SHEET.ja, SETTINGS_SHEET.en, "設定", "settings")


def settings_sheet(book: "Workbook") -> str:
    if (title := _title(book, _SETTINGS_NAMES)) is None:
        raise refusal(Location(book.file), "input.no_sheet", name=SETTINGS_SHEET)
    return title


def find_sheets(
    model: type[Document],
    book: "Workbook",
    stated: Container[tuple[str, ...]],
    headings: Callable[[Sheet], Headings],
    log: Log,
) -> dict[str, str]:
    """Each table's sheet, given the settings that are ``stated``. Other sheets are accounted for in the log."""
    sheets = {
        key: sheet
        for key, sheet in model.sheets().items()
        if not sheet.needs or sheet.needs in stated or _is_ours(book, sheet)
    }
    names = {key: (*sheet.former, sheet.ja, sheet.en, key, *sheet.aliases) for key, sheet in sheets.items()}
    found = {key: title for key, known in names.items() if (title := _title(book, known))}

    absent = spellings(*(name for key, known in names.items() if key not in found for name in known))
    for title in book.sheet_names:
        if title in (*found.values(), settings_sheet(book), LISTS_SHEET.ja, LISTS_SHEET.en):
            continue
        where = Location(book.file, title)
        alike = [sheet for key, sheet in sheets.items() if any(fold(name) in fold(title) for name in names[key])]
        if meant := nearest(title, absent, cutoff=0.66):
            log.refuse(where, "input.misspelt_sheet", name=meant)
        elif table := next((sheet for sheet in alike if _has_rows_of(book, title, headings(sheet))), None):
            log.warn(where, "table_not_read", name=table.label)
        else:
            log.note(where, "sheet_not_read")
    return found


def _title(book: "Workbook", names: Sequence[str]) -> str | None:
    """The form's own name comes first, so that a user's scratch sheet called 重量 does not displace 荷重."""
    return next((title for name in names for title in book.sheet_names if fold(title) == fold(name)), None)


def _is_ours(book: "Workbook", sheet: Sheet) -> bool:
    with suppress(InputError):
        if title := _title(book, (sheet.ja, sheet.en)):
            return book.grid(title).rows.get(1, {}).get(0) in [sheet.title(lang) for lang in LANGS]
    return False


def _has_rows_of(book: "Workbook", title: str, known: Headings) -> bool:
    with suppress(InputError):  # a sheet that is not read may be as large as it likes
        rows = list(islice(book.grid(title).rows.values(), HEADER_ROWS))
        return any(sum(map(known.knows, row.values())) >= 3 for row in rows[:-1])
    return False

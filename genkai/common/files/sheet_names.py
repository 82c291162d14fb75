"""Which sheet of a workbook holds which table."""

from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.delimited import HEADER_ROWS
from genkai.common.files.rows import Headings, Log
from genkai.common.files.saving import SETTINGS_SHEET
from genkai.common.files.schema import Document, Sheet
from genkai.common.files.spelling import fold, nearest, spellings
from genkai.common.findings import Finding
from genkai.common.text import Label

if TYPE_CHECKING:
    from genkai.common.files.xlsx import Workbook

LISTS_SHEET = Label("選択肢", "Lists")


def find_sheets(
    model: type[Document], book: "Workbook", headings: Callable[[Sheet], Headings], log: Log
) -> dict[str, str]:
    """The title of each table's sheet, with the settings under "". Other sheets are accounted for in the log."""
    names: dict[str, tuple[str, ...]] = {"": (SETTINGS_SHEET.ja, SETTINGS_SHEET.en, "設定", "settings")}
    names |= {key: (sheet.ja, sheet.en, key, *sheet.aliases) for key, sheet in model.sheets().items()}
    titles = {fold(title): title for title in reversed(book.sheet_names)}
    # The form's own name comes first, so that a user's scratch sheet called 重量 does not displace 荷重.
    found = {
        key: titles[fold(name)] for key, known in names.items() for name in reversed(known) if fold(name) in titles
    }
    if "" not in found:
        raise refusal(Location(book.file), "input.no_sheet", name=SETTINGS_SHEET)

    absent = spellings(*(name for key, known in names.items() if key not in found for name in known))
    for title in book.sheet_names:
        if title in (*found.values(), LISTS_SHEET.ja, LISTS_SHEET.en):
            continue
        where = Location(book.file, title)
        alike = [
            sheet for key, sheet in model.sheets().items() if any(fold(name) in fold(title) for name in names[key])
        ]
        if meant := nearest(title, absent, cutoff=0.66):
            log.refuse(where, "input.misspelt_sheet", name=meant)
        elif table := next((sheet for sheet in alike if _has_rows_of(book, title, headings(sheet))), None):
            log.notes.append(Finding("table_not_read", "warning", {"where": where, "name": table.label}, topic="input"))
        else:
            log.note(where, "sheet_not_read")
    return found


def _has_rows_of(book: "Workbook", title: str, known: Headings) -> bool:
    with suppress(InputError):  # a sheet that is not read may be as large as it likes
        rows = list(islice(book.grid(title).rows.values(), HEADER_ROWS))
        return any(sum(map(known.knows, row.values())) >= 3 for row in rows[:-1])
    return False

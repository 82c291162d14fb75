"""Writing a house file, whose drop-down lists come from the design tables."""

from pathlib import Path

from genkai.common.files.writer import write_document
from genkai.common.text import Lang, default_lang
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import SPEC_TABLES
from genkai.house.model import House


def save_house(
    house: House,
    path: str | Path,
    *,
    lang: Lang | None = None,
    overwrite: bool = False,
    tables: Tables | str | Path | None = None,
) -> None:
    """Writes a house as ``.xlsx`` or ``.toml``. ``tables`` fills the workbook's drop-down lists."""
    lang, data = lang or default_lang(), as_tables(tables)

    def names(*sources: str) -> list[str]:
        return [row.label.ja if lang == "ja" else row.id for source in sources for row in data[source]]

    suggestions = {
        "specs": names(*SPEC_TABLES),
        "timber": names("timber"),
        "curves": [curve.name for curve in house.curves] + names("unit_frames"),
        "one_or_two": ["1", "2"],
    }
    write_document(house, path, lang, overwrite=overwrite, suggestions=suggestions)

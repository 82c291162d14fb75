"""Writing a house file, whose drop-down lists come from the design tables."""

from pathlib import Path

from genkai.common.files.writer import write_document
from genkai.common.text import Lang, default_lang
from genkai.design.tables import Tables, as_tables
from genkai.design.unit_loads import SPEC_TABLES
from genkai.house.bays import KINDS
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

    def specs(*parts: str) -> list[str]:
        rows = [row for row in data["unit_weights"] if set(parts) & set(row.get("parts") or parts)]
        return [row.label.ja if lang == "ja" else row.id for row in rows]

    kinds = [spellings[0] if lang == "ja" else kind for kind, spellings in KINDS.items()]
    curves = [curve.name for curve in house.curves] + names("unit_frames")
    suggestions = {
        "walls": kinds[:2] + curves,
        "fills": kinds + [fill.id for fill in house.fills],
        "wall_specs": specs("wall"),
        "floor_specs": specs("floor", "ceiling") + names("live_loads", "garden_loads"),
        "roof_specs": specs("roof"),
        "ceiling_specs": specs("ceiling"),
        "specs": names(*SPEC_TABLES),
        "timber": names("timber"),
        "curves": curves,
        "one_or_two": ["1", "2"],
    }
    write_document(house, path, lang, overwrite=overwrite, suggestions=suggestions)

"""Writing a house file, whose drop-down lists come from the design tables."""

from pathlib import Path

from genkai.common.files.writer import write_document
from genkai.common.text import Label, Lang, default_lang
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
    lang = lang or default_lang()
    lists = {
        name: [label.ja if lang == "ja" else key for key, label in labels.items()]
        for name, labels in suggestions(house, as_tables(tables)).items()
    }
    write_document(house.kept_in(Path(path).parent), path, lang, overwrite=overwrite, suggestions=lists)


def suggestions(house: House, data: Tables) -> dict[str, dict[str, Label]]:
    """For each ``Column.suggest``, the names that it offers by their ids."""

    def names(*sources: str) -> dict[str, Label]:
        return {row.id: row.label for source in sources for row in data[source]}

    def specs(*parts: str) -> dict[str, Label]:
        return {row.id: row.label for row in data["unit_weights"] if set(parts) & set(row.get("parts") or parts)}

    def own(*texts: str) -> dict[str, Label]:
        return {text: Label(text, text) for text in texts}

    kinds = {kind: Label(spellings[0], kind) for kind, spellings in KINDS.items()}
    curves = own(*(curve.name for curve in house.curves)) | names("unit_frames")
    return {
        "walls": {kind: kinds[kind] for kind in ("mud", "light")} | curves,
        "fills": kinds | own(*(fill.id for fill in house.fills)),
        "wall_specs": specs("wall"),
        "floor_specs": specs("floor", "ceiling") | names("live_loads", "garden_loads"),
        "roof_specs": specs("roof"),
        "ceiling_specs": specs("ceiling"),
        "specs": names(*SPEC_TABLES),
        "timber": names("timber"),
        "curves": curves,
        "one_or_two": own("1", "2"),
    }

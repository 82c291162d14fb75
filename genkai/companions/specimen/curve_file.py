"""Writes a series' curve in the two forms that a house takes."""

from pathlib import Path

from genkai.common.files.delimited import csv_bytes
from genkai.common.files.rows import headings
from genkai.common.files.saving import write_file
from genkai.common.files.schema import stated_values
from genkai.common.files.writer import toml_text
from genkai.common.text import Lang
from genkai.house.curves import Curve

CURVE_SUFFIXES = (".csv", ".toml")


def write_curve(curve: Curve, path: Path, lang: Lang) -> None:
    write_file(path, _toml(curve).encode() if path.suffix.lower() == ".toml" else _csv(curve, lang))


def _toml(curve: Curve) -> str:
    """Only the ``[[curves]]`` entry, after a line end, so that it can be appended to any house file."""
    from genkai.house.model import House

    sections = {name: section.model.model_construct() for name, section in House.sections().items()}
    text = toml_text(
        House.model_construct(set(), **sections, **(dict.fromkeys(House.sheets(), ()) | {"curves": (curve,)}))
    )
    return text[text.index("\n[[curves]]") :]


def _csv(curve: Curve, lang: Lang) -> bytes:
    """A row for each point. Drifts are decimals, since Excel would turn 1/30 into a date."""
    columns = {key: Curve.columns()[key] for key in stated_values(curve)}
    once = {key: column.kind.to_cell(getattr(curve, key), lang) for key, column in columns.items()}
    rows: list[list[object]] = [[headings(column, lang)[0] for column in columns.values()]]
    for drift, shear in zip(curve.drifts, curve.shears_kn, strict=True):
        cells = once | {"name": curve.name, "drifts": round(drift, 6), "shears_kn": shear}
        rows.append([cells.get(key, "") for key in columns])
        once = {}
    return csv_bytes(rows)

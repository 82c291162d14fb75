"""The names that a reviewer reads for the ids which a building or a study derives."""

import csv
import re
from functools import cache, lru_cache

from genkai.common.resources import TABLES_DIR
from genkai.common.text import Label, Lang, catalogue, say

_SPEC_TABLES = ("unit_weights", "live_loads", "garden_loads")
_SURFACE = re.compile(r"(?P<storey>\d+F)/(?P<kind>floor|roof)/(?P<span>[^/]+~[^/]+)(?:/(?P<rest>.+))?")
_OF_BAY = re.compile(r"(?P<place>\d+F/[^/]+/[^/]+-[^/]+)/(?P<rest>(?:wall|hanging|waist)(?:/[^/]+)?|lintel|tie|frame)")
_OF_COLUMN = re.compile(r"(?P<place>\d+F/[^/]+-[^/]+)/(?P<rest>(?:rails|tenon|rocking)-[XY]|timber)")
_WAVE = re.compile(r"matched-(\d+)")
_PLACED = ("rails", "tenon", "rocking", "gable")


@lru_cache(maxsize=4096)
def shown_name(id: str, lang: Lang) -> str:
    """``1F/Y1/X1-X2/hanging`` as ``1F/Y1/X1-X2 垂れ壁``. A bay's, a column's and a typed id stay as they are."""
    if found := _WAVE.fullmatch(id):
        return say("names.wave_at", lang, number=found[1])
    if found := _SURFACE.fullmatch(id):
        place = say(f"names.{found['kind']}_at", lang, storey=found["storey"], span=found["span"])
    elif found := _OF_BAY.fullmatch(id) or _OF_COLUMN.fullmatch(id):
        place = found["place"]
    else:
        return id
    parts = found["rest"].split("/") if found["rest"] else []
    return " ".join([place, *(_term(part, lang) for part in parts if part != "inside" or not parts[1:])])


def _term(part: str, lang: Lang) -> str:
    """A spec of the user's own tables keeps the id that they gave it."""
    kind, _, where = part.partition("-")
    if where and kind in _PLACED:
        return say(f"names.{kind}", lang, where=where)
    name = part.rstrip("'")
    if name in catalogue("names") and name not in _PLACED:
        return say(f"names.{name}", lang) + part[len(name) :]
    return _specs()[name].text(lang) + part[len(name) :] if name in _specs() else part


@cache
def _specs() -> dict[str, Label]:
    texts = ((TABLES_DIR / f"{table}.csv").read_text(encoding="utf-8-sig") for table in _SPEC_TABLES)
    return {
        row["id"]: Label(row["name"], row["name_en"]) for text in texts for row in csv.DictReader(text.splitlines())
    }

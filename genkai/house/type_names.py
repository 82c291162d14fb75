"""What people type as an element's type that is not one of the types."""

import re
from functools import cache
from typing import Any

from genkai.common.errors import CellError
from genkai.common.files.delimited import parse_csv
from genkai.common.files.kinds import Choice, Context
from genkai.common.files.numbers import shown
from genkai.common.files.spelling import fold, suggestion
from genkai.common.resources import TABLES_DIR
from genkai.common.text import Label

_ADVICE = {
    "house.type_brace": "筋(かい|交い?|違い?)|すじかい|ぶれーす|brace",
    "house.type_plywood": "合板|べにや",
    "house.type_column": "柱$|^(through)?(column|post)$",
}


class Types(Choice):
    """The name of one of our unit frames is the type "curve"."""

    def _other(self, text: str, context: Context) -> Any:
        if unit_frame(text):
            return "curve"
        if advice := next((key for key, words in _ADVICE.items() if re.search(words, fold(text))), None):
            raise CellError(advice, value=shown(text))
        listed: list[Label | str] = [*map(self.label, self.names), *dict.fromkeys(_frames().values())]
        raise CellError("house.type_unknown", value=shown(text), hint=suggestion(text, self._shown | _frames(), listed))


def unit_frame(name: Any) -> str | None:
    """The Japanese name of the unit frame that is spelled so."""
    return _frames().get(fold(name)) if isinstance(name, str) and name != "curve" else None


@cache
def _frames() -> dict[str, str]:
    """Only the names, since a house is read before any design tables are chosen."""
    path = TABLES_DIR / "unit_frames.csv"
    header, *lines = parse_csv(path.read_bytes(), str(path)).rows.values()
    rows = [{header[at]: cell for at, cell in line.items()} for line in lines]
    return {
        fold(name): row["name"]
        for row in rows
        for name in (row["id"], row["name"], row["name_en"], *row.get("aliases", "").split(";"))
        if name
    }

"""Rows that speak of the other rows: totals, means, maxima and samples."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

from genkai.common.files.grid import Grid
from genkai.common.files.kinds import Kind, Name, Text
from genkai.common.files.spelling import fold
from genkai.common.files.strays import is_data

_SUMS = "(?:総合|[合小総中累集])計[値欄]?|総和|総重量|総数|とーたる|(?:sub|grand)?totals?"
_STATISTICS = (
    "(?:平均|最大|最小|最高|最低)値?|中央値|標準偏差|変動係数|average|av[eg]|mean|median|max(?:imum)?|min(?:imum)?"
)
_GROUP = r"(?:\d+[階f層]|[一二三]階|[xy](?:方向|軸)?|方向|全体?|各階|壁量|耐力|[階別の]|storey\d|direction|of)*"
_BRACKETS = re.compile(r"[()\[\]【】〔〕<>〈〉《》「」:.*※■□●◆★=/、,]")
_SUM = re.compile(rf"{_GROUP}(?:(?:{_SUMS})[\da-z]?|計|sum|σ|∑|〆){_GROUP}|.*(?:小計|subtotal).*")
_OTHER = re.compile(rf"{_GROUP}(?:{_STATISTICS}){_GROUP}|(?:記入|入力)?例|さんぷる|example")
_NAMED = re.compile(rf"(.+?)の?(?:{_SUMS}|平均値?|(計))|(?:{_SUMS}|平均値?)(?:of)?(.+)")


@lru_cache(maxsize=4096)
def _label(text: str) -> tuple[str, str] | None:
    """What kind of label this is, and the group that it may sum up."""
    key = _BRACKETS.sub("", fold(text)) if len(text) < 40 else ""
    if _SUM.fullmatch(key):
        return "sum", ""
    if _OTHER.fullmatch(key):
        return "other", ""
    named = _NAMED.fullmatch(key)
    return named and ("word" if named[2] else "named", named[1] or named[3])  # 時計 and 設計 are words


def is_summary(text: str) -> bool:
    return (_label(text) or ("",))[0] in ("sum", "other")


class Totals:
    """Finds them in one table. In a catalogue, rows do not add up and 平均 is a good name."""

    def __init__(
        self, grid: Grid, columns: Mapping[int, tuple[str, Kind]], memos: list[int], is_catalogue: bool
    ) -> None:
        self.grid, self.columns, self.memos, self.is_catalogue = grid, columns, memos, is_catalogue
        self._name_at = next((at for at, (key, _) in columns.items() if key in ("id", "name")), None)
        self._rows_of: dict[str, set[int]] = {}

    def find(self, row: int) -> tuple[int, bool] | None:
        """The column that gives a row away, and whether it leaves no doubt."""
        return min(self._signs(row), key=lambda sign: not sign[1], default=None)

    def _signs(self, row: int) -> Iterator[tuple[int, bool]]:
        cells = self.grid.rows[row]
        for at, raw in cells.items():
            if type(raw) is str and (label := _label(raw)) and self._names_row(row, at, raw, label[0]):
                if label[0] == "sum" or (label[0] == "other" and not self.is_catalogue):
                    yield at, True
                elif not self.is_catalogue and ((is_sure := self._is_group(label[1], row)) or label[0] == "named"):
                    yield at, is_sure
        for at, mark in self.grid.marks.get(row, {}).items():
            if mark.is_sum and at in self.columns and (kind := self.columns[at][1]).is_amount:
                is_bare = not any(isinstance(cells.get(index), str) for index in self.columns)
                if is_bare or kind.unit != "m²":  # a roof's framing does have the area of all the roofs
                    yield at, is_bare

    def _names_row(self, row: int, at: int, raw: Any, label: str) -> bool:
        """Whether the word labels its row, and is neither a remark nor a reference to a curve called 平均."""
        cells = self.grid.rows[row]
        is_unnamed_sum = label == "sum" and self._name_at not in cells
        if at in self.memos:
            return is_unnamed_sum and self._name_at is not None
        kind = self.columns[at][1] if at in self.columns else None
        if kind is None or isinstance(getattr(kind, "item", kind), Text | Name):
            return (is_unnamed_sum and kind is not None) or at in (
                self._name_at,
                min(index for index in cells if (row, index) not in self.grid.merged or index == at),
            )
        return not is_data(raw, kind)

    def _is_group(self, word: str, row: int) -> bool:
        """Whether it names the sheet, a heading, or a value of other rows. The only roof may be called 屋根合計."""
        if not self._rows_of:
            for number, cells in ((0, {0: self.grid.sheet}), *self.grid.rows.items()):
                for text in (raw for raw in cells.values() if isinstance(raw, str)):
                    self._rows_of.setdefault(fold(re.sub(r"[(（].*", "", text)), set()).add(number)
        return any(number != row for number in self._rows_of.get(word, ()))

"""What a report says of the house beside the calculation: 建物概要, who signs it, and the survey's photographs."""

import datetime
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from genkai.common.errors import CellError
from genkai.common.files.kinds import TEXT, Choice, Context, Number, Text
from genkai.common.files.numbers import shown
from genkai.common.files.schema import Column, Record, Row, Section, Sheet
from genkai.common.files.spelling import narrow
from genkai.common.text import Message

_DATE = re.compile(r"(\d{4})(?:[-/.年](\d\d?)[-/.月](\d\d?)日?|(\d\d)(\d\d))")
_EXCEL_DAY_0 = datetime.date(1899, 12, 30)


class When(Text):
    """A whole date becomes 2026-12-01. Words such as 明治40年頃 and 不明 stay as typed."""

    def __init__(self, *, is_year: bool = False) -> None:
        self.is_year = is_year

    def parse(self, raw: Any, context: Context) -> str:
        if isinstance(raw, bool | datetime.time | datetime.timedelta):
            raise CellError("overview.not_a_date", value=shown(raw))
        if isinstance(raw, datetime.date):  # Excel makes 1975年4月 the first of that month
            return raw.isoformat()[: 7 if self.is_year and raw.day == 1 else 10]
        text = super().parse(raw, context)
        digits = narrow(text)
        if re.fullmatch(r"[1-6]\d{4}", digits) and not self.is_year:  # a date pasted into a text cell
            return str(_EXCEL_DAY_0 + datetime.timedelta(int(digits)))
        if match := _DATE.fullmatch(digits):
            with suppress(ValueError):
                return str(datetime.date(*(int(part) for part in match.groups() if part)))
        elif not re.fullmatch(r"-?\d+(\.\d{3,})?", digits) or re.fullmatch(r"[12]?\d{3}", digits):
            return text
        raise CellError("overview.not_a_date", value=shown(raw))

    def describe(self) -> Message:
        return Message("overview.kind_date")


LICENCES = Choice(
    {
        "first_class": ("一級建築士", "一級", "1級", "1級建築士"),
        "second_class": ("二級建築士", "二級", "2級", "2級建築士"),
        "wooden": ("木造建築士", "木造"),
        "structural_first_class": ("構造設計一級建築士", "構造設計一級", "構造一級", "構造設計1級建築士"),
    }
)
FLOOR_AREAS = Number("m²", 1, 5000, amount=True)
FLOOR_AREA = Column(
    FLOOR_AREAS,
    "床面積",
    "Floor area",
    "任意。計算書の建物概要に載せる値。空欄なら平面から求めます",
    "Only for the report's overview; by default from the plan",
)


class Overview(Record):
    address: Annotated[
        str | None, Column(TEXT, "所在地", "Address", "任意。以下、計算書に載ります", "This group is for the report")
    ] = None
    built: Annotated[
        str | None,
        Column(
            When(is_year=True),
            "建築年",
            "Year built",
            "例: 1907、明治40年頃、不明",
            "Such as 1907, about 1900 or unknown",
            aliases=("建築年代", "竣工年", "建設年"),
        ),
    ] = None
    use: Annotated[
        str | None, Column(TEXT, "用途", "Use", "例: 専用住宅", "Such as a dwelling", aliases=("主要用途",))
    ] = None
    construction: Annotated[
        str | None,
        Column(
            TEXT,
            "構造・仕上げ",
            "Construction",
            "例: 木造（伝統構法）、土塗り壁、桟瓦葺。階数と柱脚の形式は自動で載ります",
            "The frame, walls and roofing. The number of storeys and the base are printed anyway",
            aliases=("構造", "構法"),
        ),
    ] = None
    survey_date: Annotated[
        str | None,
        Column(
            When(),
            "調査日",
            "Date of survey",
            "例: 2026/12/1、令和8年12月1日",
            "Such as 2026-12-01, or words for several days",
            aliases=("調査年月日",),
        ),
    ] = None
    survey_extent: Annotated[
        str | None,
        Column(
            TEXT,
            "調査の範囲",
            "Extent of survey",
            "調べた箇所と方法、調べられなかった箇所",
            "What was inspected and how, and what could not be",
            aliases=("調査範囲",),
        ),
    ] = None


class Signer(Record):
    name: Annotated[
        str | None,
        Column(
            TEXT,
            "建築士の氏名",
            "Architect's name",
            "任意。空欄の項目は、計算書に手書きの欄ができます",
            "What is left out gets a blank in the report, to fill by hand",
            aliases=("氏名",),
        ),
    ] = None
    licence: Annotated[
        str | None,
        Column(LICENCES, "建築士の種別", "Architect's licence", "一級・二級・木造など", "The kind of 建築士"),
    ] = None
    registration: Annotated[
        str | None,
        Column(
            TEXT,
            "建築士の登録番号",
            "Architect's registration",
            "例: 大臣登録 第012345号",
            "The 登録番号, as text",
            aliases=("建築士登録番号",),
        ),
    ] = None
    office: Annotated[
        str | None,
        Column(TEXT, "建築士事務所", "Office", "事務所の名称", "The name of the 建築士事務所", aliases=("事務所名",)),
    ] = None
    office_registration: Annotated[
        str | None,
        Column(
            TEXT,
            "事務所の登録番号",
            "Office's registration",
            "例: ○○県知事登録 第01234号",
            "The office's 登録番号, as text",
            aliases=("事務所登録番号",),
        ),
    ] = None


class Photo(Row):
    file: Annotated[
        str | None,
        Column(
            TEXT,
            "ファイル",
            "File",
            "JPEG・PNG など。建物ファイルから見た場所（例: 写真/01.jpg）。空欄なら文だけの記録",
            "A JPEG, PNG or the like, relative to the house's file. Without one, the row is a record in words",
            aliases=("ファイル名", "写真"),
        ),
    ] = None
    place: Annotated[
        str | None,
        Column(
            TEXT, "位置", "Place", "例: 1階 X1-Y8 の柱脚", "Such as the foot of column X1-Y8", aliases=("場所", "部位")
        ),
    ] = None
    caption: Annotated[
        str | None,
        Column(
            TEXT,
            "説明",
            "Caption",
            "劣化・損傷の状況。耐力を減らすには、柱・柱間・耐震要素の「劣化」に入力します",
            "What was found. Only the decay of a column, bay or element lowers its strength",
            aliases=("状況",),
        ),
    ] = None

    def path(self, folder: str) -> Path | None:
        """Where its file is, for a house in ``folder``. Explorer's "copy as path" adds the quotes."""
        return Path(folder, re.sub(r"[\\¥]", "/", self.file.strip('"'))) if self.file else None

    def seen_from(self, folder: str, other: Path) -> "Photo":
        """The same photograph, for the house's copy in an ``other`` folder."""
        path, typed = self.path(folder), self.path("")
        if not path or not typed or re.match("/|[A-Za-z]:", typed.as_posix()):
            return self
        if not folder and not os.path.isfile(path):  # a house with no file yet: it is meant for the first one
            return self
        path = Path(os.path.abspath(path))
        with suppress(ValueError):  # on another drive it stays absolute
            path = Path(os.path.relpath(path, other))
        return self.model_copy(update={"file": path.as_posix()})


OVERVIEW = Section(Overview, "建物概要", "Overview")
SIGNER = Section(Signer, "作成者", "Signer")
PHOTOS = Sheet(
    Photo,
    "写真",
    "Photographs",
    "任意。計算書の「劣化・損傷の記録」に載せる写真",
    "For the report's record of decay and damage",
    unique=None,
    needs=("photos",),  # no such setting: a stored workbook may have a sheet of the user's own by this name
)

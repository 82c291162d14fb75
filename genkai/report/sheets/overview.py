"""建物概要 and the signer's block. What the house file leaves out is a blank, to fill by hand."""

import re
from collections.abc import Iterator
from typing import Any

from genkai.common.files.schema import Checked, columns_of
from genkai.common.output.book import Cell, Formula, Page
from genkai.common.text import Lang, say
from genkai.diagnosis.result import Diagnosis
from genkai.house.columns import BASES

WIDTHS = (15, 25, 11, 15, 25, 11)
"""Of a page that takes these parts or the record of damage: two halves, each a label and its value."""
BY_HAND_PT = 21
_AREA = '0.00" m²"_ '
_DATE = re.compile(r"(\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?")


def overview_titles(lang: Lang) -> list[str]:
    """Of the overview, the signer's block and the record of damage, for the contents."""
    return [say(f"overview.{key}", lang) for key in ("title", "signer", "damage")]


def write_overview(page: Page, result: Diagnosis) -> None:
    house, lang = result.house, page.book.lang
    stated = house.overview

    def own(record: Checked, key: str, shown: str | None = None) -> tuple[str, str | None]:
        return columns_of(type(record))[key].label.text(lang), shown or getattr(record, key)

    with page.together():
        page.title(say("overview.title", lang))
        _entries(page, own(house, "name"))
        _entries(page, own(stated, "address"))
        _entries(page, own(stated, "built", _date(stated.built, lang)), own(stated, "use"))
        count = say(f"overview.storeys_{len(house.storeys)}", lang)
        base = house.base and BASES.label(house.base).text(lang)
        _entries(page, (say("overview.storeys", lang), count), own(house, "base", base))
        _entries(page, own(stated, "construction"))
        _floor_areas(page, result)
        _entries(page, own(stated, "survey_date", _date(stated.survey_date, lang)))
        _entries(page, own(stated, "survey_extent"), lines=2)


def write_signer(page: Page, result: Diagnosis) -> None:
    signer, lang = result.house.signer, page.book.lang
    licence = signer.licence and say(f"overview.licence_{signer.licence}", lang)
    name, kind, number, office = (say(f"overview.{key}", lang) for key in ("name", "licence", "registration", "office"))
    with page.together():
        page.title(say("overview.signer", lang))
        _entries(page, (name, signer.name))
        page.fit_last(BY_HAND_PT)  # room to sign beside it
        _entries(page, (kind, licence), (number, signer.registration))
        _entries(page, (office, signer.office), (say("overview.office_number", lang), signer.office_registration))


def _entries(page: Page, *entries: tuple[str, str | None], lines: int = 1) -> None:
    """One label and value across the page, or two. A blank has room for so many ``lines`` of handwriting."""
    span = len(WIDTHS) // len(entries) - 1
    page.line([cell for label, text in entries for cell in (Cell(label, "band"), Cell(text or None, span=span))])
    if not all(text for _, text in entries):
        page.fit_last(lines * BY_HAND_PT)


def _date(text: str | None, lang: Lang) -> str | None:
    if lang != "ja" or not (match := _DATE.fullmatch(text or "")):
        return text
    return "".join(f"{int(part)}{unit}" for part, unit in zip(match.groups(), "年月日", strict=True) if part)


def _floor_areas(page: Page, result: Diagnosis) -> None:
    lang, first = page.book.lang, page.row
    areas = []
    for level, (area, working) in enumerate(_areas(result, lang), start=1):
        label = Cell(say("overview.floor_area", lang, level=level), "band")
        page.line([label, Cell(working, span=4), Cell(area, number=_AREA)])
        page.fit_last(0 if area else BY_HAND_PT)
        areas.append(area or 0)
    total: Any = Formula(f"SUM({page.down(first, page.row - 1, 5, sheet=False)})", sum(areas)) if all(areas) else None
    is_drawn = result.house.derived and not all(storey.floor_area_m2 for storey in result.house.storeys)
    basis = Cell(say("overview.area_basis", lang) if is_drawn else None, "small", span=4)
    page.line([Cell(say("overview.total_area", lang), "band"), basis, Cell(total, "bold", _AREA)])
    page.fit_last(0 if total else BY_HAND_PT)


def _areas(result: Diagnosis, lang: Lang) -> Iterator[tuple[float | None, str | None]]:
    """Each storey's, with its arithmetic. They are rounded here, so that the printed figures add up."""
    for storey in result.house.ordered_storeys:
        if storey.floor_area_m2:
            yield round(storey.floor_area_m2, 2), say("overview.area_given", lang)
        elif result.house.derived:
            from genkai.building.areas import floor_shape
            from genkai.building.loads import worked_area
            from genkai.building.plan import plan_of

            plan = plan_of(result.house)
            assert plan is not None
            worked = worked_area(floor_shape(plan, storey.level))
            yield round(worked["area_m2"], 2), worked["memo"]
        else:
            yield None, None

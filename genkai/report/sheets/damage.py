"""劣化・損傷の記録: what the house file says of its members, and the user's photographs."""

import io
from collections.abc import Iterator, Sequence

from genkai.common.findings import first_few
from genkai.common.output.book import Cell, Page
from genkai.common.output.paging import width_pixels
from genkai.common.text import Lang, say
from genkai.diagnosis.result import Diagnosis
from genkai.house.model import House
from genkai.house.overview import Photo
from genkai.report.photographs import Photograph, read_photographs
from genkai.report.sheets.overview import BY_HAND_PT, WIDTHS

_SPANS = (1, 1, 2, 2)
_HALF = len(WIDTHS) // 2
_PHOTO_PIXELS = 270
_MARGIN_PIXELS = 6
_MOST_PLACES = 60
_BLANK_ROWS = 3


def write_damage(page: Page, result: Diagnosis) -> None:
    """Raises InputError if a photograph cannot be read."""
    house, lang = result.house, page.book.lang
    photographs = list(zip(house.photos, read_photographs(house), strict=True))
    alike: dict[tuple[str, str, str | None], list[str]] = {}
    for member, place, degree, seen in _members(house, lang):
        alike.setdefault((member, degree, seen), []).append(place)
    rows: list[Sequence[str | None]] = [
        (member, say("common.listed", lang, names=first_few(places, _MOST_PLACES)), degree, seen)
        for (member, degree, seen), places in alike.items()
    ]
    rows += [(None, row.place, None, row.caption) for row, picture in photographs if not picture]
    page.title(say("overview.damage", lang))
    page.paragraph(say("overview.damage_note" if rows else "overview.no_damage", lang), "small", size=8)
    shown = [(row, picture) for row, picture in photographs if picture]
    if rows or not shown:
        headers = [say(f"overview.{key}", lang) for key in ("member", "place", "degree", "seen")]
        page.table(_cells(headers), map(_cells, rows))
    for _ in range(0 if rows or shown else _BLANK_ROWS):
        page.tie()
        page.line(_cells([None] * len(_SPANS)))
        page.fit_last(BY_HAND_PT)
    if shown:
        page.heading(say("overview.photographs", lang))
    else:
        page.tie()
        page.line([Cell(say("overview.photographs", lang), "band"), Cell(say("overview.no_photos", lang), span=5)])
    for first in range(0, len(shown), 2):
        _pair(page, shown[first : first + 2], first + 1)


def _cells(texts: Sequence[str | None]) -> list[Cell]:
    return [Cell(text, span=span) for text, span in zip(texts, _SPANS, strict=True)]


def _members(house: House, lang: Lang) -> Iterator[tuple[str, str, str, str | None]]:
    """The kind, name, degree and remarks of each column, bay and typed element that is not sound."""

    def degree(decay: str, factor: float = 1) -> str:
        words = [say(f"overview.decay_{decay}", lang)] if decay != "none" else []
        words += [say("overview.factor", lang, factor=factor)] * (factor < 1)
        return say("common.listed", lang, names=words) or say("overview.not_reduced", lang)

    if house.derived:
        from genkai.building.plan import plan_of

        plan = plan_of(house)
        assert plan is not None
        found = [("column", column.id, column.decay, column.damage) for column in plan.columns.values()]
        found += [("bay", bay.id, bay.infill.decay, bay.infill.damage) for bay in plan.bays]
        for kind, name, decay, damage in found:
            if damage or decay != "none":
                yield say(f"overview.{kind}", lang), name, degree(decay), damage
    for element in house.elements:
        is_typed = not house.derived or element.id not in house.derived.ids
        if is_typed and (element.decay != "none" or 0 < element.factor < 1):
            kind = element.columns()["type"].kind.to_cell(element.type, lang)
            yield kind, element.id, degree(element.decay, element.factor), element.memo


def _pair(page: Page, pair: Sequence[tuple[Photo, Photograph]], number: int) -> None:
    """Photographs side by side, over their captions."""
    lang, across = page.book.lang, width_pixels(page.widths[:_HALF])
    captions = []
    with page.together():
        top = page.line([Cell(None, span=_HALF)] * len(pair))
        page.fit_last(0.75 * (_PHOTO_PIXELS + 2 * _MARGIN_PIXELS))
        for index, (row, picture) in enumerate(pair):
            name = say("overview.photograph", lang, number=number + index, place=row.place or "").strip()
            captions.append(Cell("\n".join(filter(None, (name, row.caption))), "top", span=_HALF))
            scale = min((across - 2 * _MARGIN_PIXELS) / picture.width, _PHOTO_PIXELS / picture.height)
            options = {
                "image_data": io.BytesIO(picture.jpeg),
                "x_scale": scale,
                "y_scale": scale,
                "x_offset": round((across - scale * picture.width) / 2),
                "y_offset": round((_PHOTO_PIXELS - scale * picture.height) / 2) + _MARGIN_PIXELS,
                "description": say("overview.photograph", lang, number=number + index, place="").strip(),
            }
            page.sheet.insert_image(top, index * _HALF, "photograph.jpg", options)
        page.line(captions)

"""The two pages: the verdict, the lean and the concerns; then the plans, the work, and what is not said."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from genkai.common.files.saving import check_target, write_file
from genkai.common.findings import Finding, first_few
from genkai.common.output.colours import COLOURS, MEASURE, TROUBLE
from genkai.common.output.pdf import pdf_bytes
from genkai.common.output.sketch import Box
from genkai.common.text import Lang, Message, catalogue, sentences
from genkai.common.version import __version__
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import DIRECTIONS
from genkai.drawing.figure import paint
from genkai.report.owner.content import Concern, Proposal, concerns, leans, listed, word
from genkai.report.owner.leaning import draw_house
from genkai.report.owner.paper import FOOT, GREY, INK, LEFT, RIGHT, Paper, Words, clipped
from genkai.report.owner.plans import MARGIN_MM, PlainPlan, extent_mm

_AMBER = "#9C5700"
_VERDICTS = {"pass": COLOURS[0], "review": _AMBER, "fail": TROUBLE}
_KINDS = {"failure": TROUBLE, "warning": _AMBER, "answered": GREY, None: GREY}
_SIZES = (12.0, 11.5, 11.0, 10.5, 10.0, 9.5, 9.0, 8.5, 8.0, 7.5, 7.0, 6.5)
_LEAST_PLANS_PT, _MOST_PLANS_PT = 240.0, 470.0
_MOST_GROWTH_PT = 20.0  # of the leaning house, for each storey
_MM_PT = 72 / 25.4
_ZOOM = 1.15  # of a drawing's letters, which are sized for engineers


def write_sheet(result: Diagnosis, path: str | Path, lang: Lang, proposal: Proposal | None = None) -> None:
    check_target(
        Path(path), (*result.house.origin.files, *result.house.traced_files, *result.tables.files), suffixes=(".pdf",)
    )
    sheet = _Sheet(result, proposal, lang)
    write_file(Path(path), pdf_bytes([page.sketch for page in sheet.pages()], sheet.title))


def _fitted(write: Callable[[float, float], Paper], least_pt: float, most_pt: float) -> Paper:
    """Nothing is dropped to make room: a page takes the largest letters that fit, and its pictures what is left."""
    for size in _SIZES:
        if (spare := write(size, 0).spare) >= least_pt:
            break
    return write(size, min(most_pt, spare))


class _Sheet:
    def __init__(self, result: Diagnosis, proposal: Proposal | None, lang: Lang) -> None:
        self.result, self.proposal, self.lang = result, proposal, lang
        self.sides, findings = [result], [result.findings]
        if proposal:
            self.sides.append(proposal.after)
            findings.append((*proposal.after.findings, *proposal.findings))
        self.concerns = concerns(*findings)
        self.names = [self.word("now"), self.word("after")][: len(self.sides)]
        self.title = self.word("title_retrofit" if proposal else "title")
        self.storeys = range(1, len(result.weights.heights_mm) + 1)

    def word(self, key: str, **values: object) -> str:
        return word(self.lang, key, **values)

    def _sentences(self, keys: Iterable[str]) -> str:
        return sentences(map(self.word, keys), self.lang)

    def pages(self) -> tuple[Paper, Paper]:
        first = _fitted(self._first, 0, _MOST_GROWTH_PT * len(self.storeys))
        pages = first, _fitted(self._second, _LEAST_PLANS_PT, _MOST_PLANS_PT)
        origin = self.result.house.origin
        names = clipped(Path(origin.file).name, 7, 150), f"genkai {__version__}"
        source = self.word("source", names=list(filter(None, names)))
        for number, page in enumerate(pages, start=1):
            page.sketch.text(source, (LEFT, FOOT - 18), 7, (0, 0.5), colour=GREY)
            page.sketch.text(f"{number} / {len(pages)}", (RIGHT, FOOT - 18), 7, (1, 0.5), colour=GREY)
        return pages

    def _first(self, size: float, growth_pt: float) -> Paper:
        page, house = Paper(size), self.result.house
        page.paragraph(self.title, 1.8)
        page.paragraph(clipped(house.name or Path(house.origin.file).stem, 1.1 * size, RIGHT - LEFT - 1), 1.1, GREY)
        page.y -= 6
        self._verdicts(page)
        self._leaning(page, growth_pt)
        self._concerns(page)
        return page

    def _second(self, size: float, plans_pt: float) -> Paper:
        page = Paper(size)
        page.y += size
        page.heading(self.word("where_retrofit" if self.proposal else "where"))
        if extent := extent_mm(self.sides, self.lang):
            if plans_pt:
                self._plans(page, extent, plans_pt)
            page.note(self._sentences(self._legend()))
        else:
            page.paragraph(self.word("no_plan"))
        if self.proposal:
            self._works(page, self.proposal)
        page.heading(self.word("not_said"))
        left = [self._plain(code) for code in self.sides[-1].not_covered]
        for key in ("no_promise", "real_quakes", "unseen"):
            page.bullet(self.word(key))
        page.bullet(self.word("not_covered", items=left))
        page.bullet(self.word("ask"))
        house = self.result.house
        signer = " ".join(filter(None, (house.signer.office, house.signer.name)))
        for key, words in (("surveyed", house.overview.survey_date), ("engineer", signer)):
            if words:
                page.note(self.word(key, words=clipped(words, size, 420)))
        return page

    def _plain(self, code: str) -> Message:
        return Message(f"{'owner' if f'left_{code}' in catalogue('owner') else 'check'}.left_{code}")

    def _verdicts(self, page: Paper) -> None:
        verdict, proposal = self.result.verdict, self.proposal
        page.panel(_VERDICTS[verdict], self.word(f"now_{verdict}"), self.word(f"means_{verdict}"))
        if proposal:
            verdict = proposal.after.verdict
            if not proposal.is_good:
                verdict = "fail"
            elif verdict == "pass" and any(item.is_open for item in proposal.findings):
                verdict = "review"
            cost = self._price(sum(work.cost for work in proposal.works))
            page.panel(_VERDICTS[verdict], self.word(f"after_{verdict}"), self.word(f"then_{verdict}", cost=cost))

    def _leaning(self, page: Paper, growth_pt: float) -> None:
        lang, count = self.lang, len(self.sides)
        page.heading(self.word("lean"))
        page.paragraph(self.word("lean_means"))
        page.y -= 3
        left, foot, right, top = page.room(1.5 * page.size + max(80, 36 + 30 * len(self.storeys)) + growth_pt)
        half = (right - left) / 2
        for at, direction in enumerate(DIRECTIONS):
            title = self.word("shaken", direction=Message(f"owner.{direction}"))
            page.sketch.text(title, (left + (at + 0.5) * half, top), 0.92 * page.size, (0.5, 1))
            for side, (result, name) in enumerate(zip(self.sides, self.names, strict=True)):
                start = left + (at + side / count) * half
                box = start, foot, start + half / count, top - 1.5 * page.size
                draw_house(page.sketch, box, leans(result, direction, "safety"), name, lang)
        page.y -= 3
        shares, levels = (1.4, *[1.0] * (2 * count + 2)), ("safety", "damage")
        heads = [Words(self.word(level), anchor=0.5, span=count + 1) for level in levels]
        page.row(shares, [Words(""), *heads], is_shaded=True)
        heads = [Words(name, anchor=0.5) for name in (*self.names, self.word("limit"))]
        page.row(shares, [Words(""), *heads, *heads], is_shaded=True)
        is_unbounded = False
        for direction in DIRECTIONS:
            found = [[leans(result, direction, level) for result in self.sides] for level in levels]
            for storey in self.storeys:
                cells = [Words(self.word("place", storey=storey, direction=Message(f"owner.{direction}")))]
                for own in ([side[storey - 1] for side in level] for level in found):
                    cells += [Words(lean.text(lang), TROUBLE if lean.is_over else INK, 0.5) for lean in own]
                    cells.append(Words(self.word("cm", cm=own[0].limit_cm), GREY, 0.5))
                    is_unbounded |= any(lean.drift is None for lean in own)
                page.row(shares, cells)
        twists = any(concern.topic == "twist" for concern in self.concerns)
        notes = [
            "lean_note",
            *["twisting"] * twists,
            *["unbounded"] * is_unbounded,
            *["zones"] * bool(self.result.zones),
        ]
        page.note(self._sentences(notes))

    def _concerns(self, page: Paper) -> None:
        page.heading(self.word("concerns"))
        if not self.concerns:
            page.paragraph(self.word("no_concerns"))
            return
        shares = (0.4, 9.6 - 1.75 * len(self.sides), *[1.75] * len(self.sides))
        page.row(shares, [Words("", span=2), *(Words(name, anchor=0.5) for name in self.names)], is_shaded=True)
        for concern in self.concerns:
            kinds = [concern.kind(side) for side in range(len(self.sides))]
            states = [  # a failing house is not asked what its pass rests on, so it is never called free of that
                Words(
                    "–" if not kind and one.verdict == "fail" else self.word(f"is_{kind or 'absent'}"),
                    _KINDS[kind],
                    0.5,
                )
                for kind, one in zip(kinds, self.sides, strict=True)
            ]
            page.row(shares, [Words(concern.letter, TROUBLE), Words(self._concern(concern)), *states])
        if any(item.answer is not None for one in self.concerns for side in one.findings for item in side):
            page.note(self.word("answered_means"))

    def _concern(self, concern: Concern) -> str:
        words = self.word(f"topic_{concern.topic}")
        places = sorted(set(self._places([item for side in concern.findings for item in side])))
        return self.word("at", words=words, places=first_few(places, 3)) if places else words

    def _places(self, findings: Sequence[Finding]) -> Iterator[str]:
        for values in (item.values for item in findings):
            storey, direction = values.get("storey"), values.get("direction")
            if storey and direction in DIRECTIONS:
                yield self.word("place", storey=storey, direction=Message(f"owner.{direction}"))
            elif storey:
                yield self.word("storey", storey=storey)

    def _plans(self, page: Paper, extent: Box, height: float) -> None:
        """Side by side or in rows, whichever draws them larger."""
        panels = [(side, storey) for side in range(len(self.sides)) for storey in self.storeys]
        across, up = (max(extent[axis + 2] - extent[axis], 1.0) for axis in (0, 1))
        label, unit = 1.6 * page.size, _MM_PT * _ZOOM

        def scale_in(columns: int) -> float:
            room = (RIGHT - LEFT) / columns / unit, (height / math.ceil(len(panels) / columns) - label) / unit
            return max(across / max(room[0] - MARGIN_MM, 1), up / max(room[1] - MARGIN_MM, 1))

        columns = min({1, len(self.storeys), len(panels)}, key=scale_in)
        shown, rest = listed(self.proposal.works if self.proposal else ())
        works = [*shown, *(replace(work, label="") for work in rest)]
        scale, width = scale_in(columns), (RIGHT - LEFT) / columns
        for first in range(0, len(panels), columns):
            _, foot, _, top = page.room((up / scale + MARGIN_MM) * unit + label)
            for column, (side, storey) in enumerate(panels[first : first + columns]):
                left = LEFT + column * width
                title = f"{self.names[side] if self.proposal else ''} {self.word('storey', storey=storey)}".strip()
                page.sketch.text(title, (left + width / 2, top - label / 2), page.size)
                plan = PlainPlan(self.sides[side], storey, extent, scale, self.lang)
                paint(
                    page.sketch,
                    plan.sheet(self.concerns, side, works if side else ()),
                    (left, foot, left + width, top - label),
                )

    def _legend(self) -> Iterator[str]:
        yield "key_building" if self.result.house.derived else "key_rows"
        if self.concerns:
            yield "key_trouble"
        if self.proposal:
            yield "key_work"

    def _works(self, page: Paper, proposal: Proposal) -> None:
        page.heading(self.word("works"))
        shares, size, works = (0.6, 4.6, 2.8, 2.0), 0.92 * page.size, proposal.works
        heads = [Words(self.word("what"), span=2), Words(self.word("amount")), Words(self.word("cost"), anchor=1)]
        page.row(shares, heads, is_shaded=True)
        shown, rest = listed(works)
        for work in shown:
            cells = [Words(work.label, MEASURE), Words(clipped(work.what, size, 400)), Words(work.where)]
            page.row(shares, [*cells, Words(self._amount(work.cost), anchor=1)])
        if rest:
            words = self.word("more_works", count=len(rest))
            page.row(shares, [Words(words, span=3), Words(self._amount(sum(work.cost for work in rest)), anchor=1)])
        total = self._amount(sum(work.cost for work in works))
        page.row(shares, [Words(self.word("total"), span=3), Words(total, anchor=1)], is_shaded=True)
        page.y -= 3
        if proposal.fixings:
            page.bullet(self.word("fixings", count=proposal.fixings))
        if proposal.passing_cost is not None:
            page.bullet(self.word("passing", cost=self._price(proposal.passing_cost)))
        page.bullet(self.word("estimate" if proposal.is_yen else "estimate_no_unit"))

    def _amount(self, cost: float) -> str:
        return self.word("yen", cost=cost) if self.proposal and self.proposal.is_yen else f"{cost:,.12g}"

    def _price(self, cost: float) -> str:
        """In a sentence, where a bare number would be taken for yen."""
        is_yen = self.proposal and self.proposal.is_yen
        return self._amount(cost) if is_yen else self.word("no_unit", cost=self._amount(cost))

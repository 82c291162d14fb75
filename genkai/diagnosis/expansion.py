"""A building as a house of rows alone, and what is lost on the way."""

from dataclasses import dataclass, replace
from typing import Any

from genkai.common.files.kinds import MAX_TEXT
from genkai.common.files.schema import flaw
from genkai.common.findings import Finding
from genkai.common.text import Lang, say
from genkai.design.tables import Tables
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check
from genkai.house.model import House
from genkai.house.overview import FLOOR_AREAS, Photo
from genkai.house.schema import Storey


@dataclass(frozen=True, eq=False)
class Expansion:
    building: Diagnosis
    rows: Diagnosis
    lost: tuple[Finding, ...]
    """The building's failures and warnings that its rows do not raise."""

    def house(self, lang: Lang) -> House:
        """Its memo names what was lost."""
        subjects: dict[str, list[str]] = {}
        for item in self.lost:
            subjects.setdefault(item.code, []).extend([item.subject] if item.subject else [])
        # The codes come first, so that a memo cut to length still has them all.
        lines = [say("building.not_carried", lang, codes=list(subjects))] if subjects else []
        lines += [f"{code}: {', '.join(dict.fromkeys(names))}" for code, names in subjects.items() if names]
        own, told = self.rows.house.memo or "", "\n".join(lines)
        if len(told) > (room := max(MAX_TEXT - len(own) - 1, len(lines[0]) if lines else 0)):
            told = told[: room - 1] + "…"
        memo = f"{told}\n{own}".strip()[:MAX_TEXT] or None
        return self.rows.house.model_copy(update={"memo": memo, **_for_report(self.building.house)})


def _for_report(house: House) -> dict[str, Any]:
    """The floor areas and remarks on damage, which a report would have taken from the plan."""
    from genkai.building.areas import floor_shape
    from genkai.building.plan import plan_of

    plan = plan_of(house)
    assert plan is not None

    def with_area(storey: Storey) -> Storey:
        area = storey.floor_area_m2 or round(floor_shape(plan, storey.level).area / 1e6, 2)
        return (
            storey.model_copy(update={"floor_area_m2": area}) if FLOOR_AREAS.low <= area <= FLOOR_AREAS.high else storey
        )

    seen = {part.id: part.damage for part in plan.columns.values()} | {bay.id: bay.infill.damage for bay in plan.bays}
    remarks = (Photo(place=name, caption=text) for name, text in seen.items() if text)
    return {"storeys": tuple(map(with_area, house.storeys)), "photos": (*house.photos, *remarks)}


def expand(house: House, tables: Tables) -> Expansion:
    """Raises InputError."""
    if not house.has_building:
        house.refuse([flaw(("building", "x_mm"), "building.nothing_to_expand")])
    building = check(house, tables)
    bare = building.house.with_derived(None)
    bare._origin = replace(bare.origin, notes=house.origin.notes)
    rows = check(bare, tables)
    raised = {(*_kind(item), item.subject) for item in rows.findings}
    # A row has no column of its own, so its small wall is named in the column's place.
    walls = {post.id: post.walls for post in building.house.derived.posts} if building.house.derived else {}
    lost = (
        item
        for item in building.findings
        if item.severity != "note"
        and not any((*_kind(item), name) in raised for name in (item.subject, *walls.get(item.subject or "", ())))
    )
    return Expansion(building, rows, tuple(lost))


def _kind(item: Finding) -> tuple[object, ...]:
    return item.code, item.severity, item.zone, item.values.get("storey"), item.values.get("direction")

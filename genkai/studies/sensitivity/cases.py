"""The named cases: one thing changed at a time, and the whole house checked again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from genkai.common.findings import Finding, Verdict, first_few
from genkai.common.text import Message
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check
from genkai.house.conditions import SOIL_CLASSES
from genkai.house.model import House
from genkai.studies.sensitivity.assumptions import Assumptions
from genkai.studies.sensitivity.changes import (
    changed,
    with_heights,
    with_larger_columns,
    with_mud,
    with_strengths,
    with_weights,
    without_decay,
)

_LISTED_IDS = 8
_ADVICE = {"thicker": "mud", "better_soil": "soil", "mud_2019": "model", "mud_course": "model"}
_SUBJECTS = _ADVICE | {"stronger": "strength"}
"""The kinds of case that share their words with another."""


@dataclass(frozen=True, eq=False)
class Case:
    name: str
    """Stays the same in every language and whatever the case's size."""
    label: Message
    subject: Message
    """What is in doubt. A case that goes up shares it with the one that goes down."""
    advice: Message
    """What to survey again if this case matters."""
    base: Diagnosis
    diagnosis: Diagnosis
    skipped: Message | None = None
    """Why the house has nothing that this case could change. Its diagnosis is then the base's."""
    findings: tuple[Finding, ...] = ()
    """What a reader of its margin has to know."""

    @property
    def applies(self) -> bool:
        return self.skipped is None

    @property
    def margin(self) -> float:
        return self.diagnosis.margin

    @property
    def verdict(self) -> Verdict:
        return self.diagnosis.verdict

    @property
    def overturns(self) -> bool:
        """It fails a house that did not fail, or the other way round."""
        return (self.verdict == "fail") != (self.base.verdict == "fail")

    @property
    def fails_by_columns(self) -> bool:
        """The drifts hold, but a column breaks."""
        levels = [level for part in self.diagnosis.parts for one in part.directions.values() for level in one.levels]
        return bool(self.diagnosis.broken_columns) and all(level.margin_without_columns >= 1 for level in levels)

    @property
    def fails_beside_margin(self) -> bool:
        """Every margin holds, but something else fails, as twist does."""
        return self.verdict == "fail" and self.margin >= 1

    @property
    def new_findings(self) -> tuple[Finding, ...]:
        """Its failures and open warnings that the house as entered does not have."""
        known = {item.identity for item in self.base.findings}
        grave = (item for item in self.diagnosis.findings if item.severity == "failure" or item.is_open)
        return tuple(item for item in grave if item.identity not in known)


def message(key: str, /, **values: Any) -> Message:
    return Message(f"sensitivity.{key}", values)


def finding(code: str, /, is_warning: bool = False, **values: Any) -> Finding:
    return Finding(code, "warning" if is_warning else "note", values, topic="sensitivity")


def named_cases(house: House, base: Diagnosis, sizes: Assumptions) -> tuple[Case, ...]:
    """``base`` is the diagnosis of ``house``. A house that fails gets favourable cases too."""
    cases = _Cases(base)
    house = base.house if base.house.derived else house
    return (
        *cases.heights(sizes.height_change_mm),
        *cases.weights(sizes.weight_change),
        cases.mud(house, sizes.mud_loss_mm),
        cases.strength(sizes.strength_loss),
        cases.estimates(),
        cases.short_walls(),
        cases.soil(),
        cases.pq(),
        cases.mud_model(),
        *(cases.favourable(house, sizes) if base.verdict == "fail" else ()),
    )


class _Cases:
    def __init__(self, base: Diagnosis) -> None:
        self.base, self.house = base, base.house
        self.levels = range(1, len(base.weights.heights_mm) + 1)

    def heights(self, size_mm: float) -> Iterator[Case]:
        for level in self.levels:
            for way, change in (("up", size_mm), ("down", -size_mm)):
                house = with_heights(self.house, [change * (other == level) for other in self.levels])
                case = self._case(f"height_{level}_{way}", "height", house, storey=level, change=change)
                pairs = zip(house.elements, self.house.elements, strict=True)
                if shrunk := [new.id for new, old in pairs if new != old]:
                    case = _noted(case, "small_wall_shrunk", shrunk)
                yield case

    def weights(self, size: float) -> Iterator[Case]:
        for way, change in (("up", size), ("down", -size)):
            house = with_weights(self.house, [1 + change] * len(self.levels), self.base.weights, self.base.tables)
            yield self._case(f"weight_{way}", "weight", house, percent=100 * change)

    def mud(self, entered: House, loss_mm: float) -> Case:
        """From the house as entered, since thinner members change what its framing gives."""
        house = with_mud(entered, -loss_mm, self.base.tables)
        is_lighter = (house.loads, house.members) != (entered.loads, entered.members)
        has_mud = is_lighter or any(item.IS_MUD for item in house.elements)
        case = self._case("mud_thinner", "mud", house if has_mud else message("no_mud"), loss=loss_mm)
        least = self.base.tables["rules"].number("mud_min_thickness_mm")
        known = {item.subject for item in self.base.findings if item.code == "thin_wall"}
        thin = {item.subject for item in case.diagnosis.findings if item.code == "thin_wall"} - known
        if thin:
            ids = [item.id for item in house.elements if item.id in thin]
            case = _noted(case, "mud_below_tested", ids, is_warning=True, least=least)
        return _noted(case, "mud_weight_kept", []) if has_mud and not is_lighter else case

    def strength(self, loss: float) -> Case:
        house = with_strengths(self.house, {item.id: 1 - loss for item in self.house.elements})
        return self._case("strength_down", "strength", house, percent=100 * loss)

    def estimates(self) -> Case:
        loss = self.base.settings.estimated_reduction
        counted = (item for item in self.base.elements if item.shear_kn.any())
        factors = {item.element.id: 1 - loss for item in counted if item.unit.is_estimated}
        # Without this, check would lower them a second time and warn of that.
        house = with_strengths(self._analysed(estimated_reduction=0.0), factors)
        return self._case(
            "estimates_down", "estimates", house if factors else message("no_estimates"), percent=100 * loss
        )

    def short_walls(self) -> Case:
        short = {item.subject for item in self.base.findings if item.code == "wall_under_1p"}
        house = self._analysed(min_wall_length_p=1.0) if short else message("none_short")
        return self._case("no_short_walls", "short_walls", house)

    def soil(self) -> Case:
        site = self.house.site
        worse = (site.soil_class or 0) + 1
        if site.gs or worse not in SOIL_CLASSES.names:
            return self._case("worse_soil", "soil", message("gs_given" if site.gs else "worst_soil"))
        case = self._case("worse_soil", "soil", changed(self.house, site=changed(site, soil_class=worse)))
        return replace(case, label=message("case_soil_class", soil=worse))

    def pq(self) -> Case:
        house = self._analysed(use_pq=False) if self.base.settings.use_pq else message("pq_off")
        return self._case("no_pq", "pq", house)

    def mud_model(self) -> Case:
        """The one that the house does not use."""
        other = "course" if self.base.settings.mud_model == "2019" else "2019"
        house = self._analysed(mud_model=other) if self._has_mud else message("no_mud")
        return self._case(f"mud_{other}", f"mud_{other}", house)

    def favourable(self, entered: House, sizes: Assumptions) -> Iterator[Case]:
        """Single facts that a survey could confirm."""
        house, base, site = self.house, self.base, self.house.site
        thicker = with_mud(entered, sizes.mud_loss_mm, base.tables) if self._has_mud else message("no_mud")
        yield self._case("mud_thicker", "thicker", thicker, gain=sizes.mud_loss_mm)
        stronger = with_strengths(house, {item.id: 1 + sizes.strength_loss for item in house.elements})
        yield self._case("strength_up", "stronger", stronger, percent=100 * sizes.strength_loss)
        sound = without_decay(house, {item.subject for item in base.findings if item.code == "thin_wall"})
        is_changed = (sound.elements, sound.derived) != (house.elements, house.derived)
        yield self._case("no_decay", "sound", sound if is_changed else message("all_sound"))
        larger = with_larger_columns(house, sizes.column_gain_mm) if base.columns else message("no_columns")
        yield self._case("columns_larger", "columns", larger, gain=sizes.column_gain_mm)
        better = (site.soil_class or 0) - 1
        if site.gs or better not in SOIL_CLASSES.names:
            yield self._case("better_soil", "better_soil", message("gs_given" if site.gs else "best_soil"))
        else:
            case = self._case("better_soil", "better_soil", changed(house, site=changed(site, soil_class=better)))
            yield replace(case, label=message("case_soil_class", soil=better))
        yield self._wider_limit()

    def _wider_limit(self) -> Case:
        widest = 1 / self.base.tables["rules"].number("widest_drift_inverse")
        limit = next((drift for drift in STANDARD_DRIFTS if self.base.settings.safety_drift < drift <= widest), None)
        if limit is None:
            return self._case("wider_limit", "limit", message("widest_limit"))
        criteria = self.house.criteria  # the case supposes that the limit can be justified
        criteria = changed(criteria, safety_drift=limit, justification=criteria.justification or "wider_limit")
        case = self._case("wider_limit", "limit", changed(self.house, criteria=criteria))
        return replace(case, label=message("case_limit_of", limit=limit))

    @property
    def _has_mud(self) -> bool:
        return any(item.IS_MUD for item in self.house.elements)

    def _analysed(self, **settings: object) -> House:
        return changed(self.house, analysis=changed(self.house.analysis, **settings))

    def _case(self, name: str, kind: str, house: House | Message, **values: float) -> Case:
        """In place of a house, the reason why there is none to check."""
        storey = {key: value for key, value in values.items() if key == "storey"}
        words = (
            message(f"case_{kind}", **values),
            message(f"of_{_SUBJECTS.get(kind, kind)}", **storey),
            message(f"survey_{_ADVICE.get(kind, kind)}", **storey),
        )
        if isinstance(house, Message):
            return Case(name, *words, self.base, self.base, skipped=house)
        return Case(name, *words, self.base, check(house, self.base.tables))


def _noted(case: Case, code: str, ids: list[str], is_warning: bool = False, **values: float) -> Case:
    note = finding(code, is_warning, case=case.label, ids=first_few(ids, _LISTED_IDS), count=len(ids), **values)
    return replace(case, findings=(*case.findings, note))

"""The named cases: one thing changed at a time, and the whole house checked again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from genkai.common.findings import Finding, Verdict, first_few
from genkai.common.text import Message
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.run import check
from genkai.house.conditions import SOIL_CLASSES
from genkai.house.model import House
from genkai.studies.sensitivity.assumptions import Assumptions
from genkai.studies.sensitivity.changes import changed, with_heights, with_strengths, with_thinner_mud, with_weights

_LISTED_IDS = 8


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
        """Every margin holds, but a column breaks."""
        return self.verdict == "fail" and self.margin >= 1

    @property
    def new_findings(self) -> tuple[Finding, ...]:
        """Its failures and open warnings that the house as entered does not have."""
        known = set(map(_identity, self.base.findings))
        grave = (item for item in self.diagnosis.findings if item.severity == "failure" or item.is_open)
        return tuple(item for item in grave if _identity(item) not in known)


def _identity(item: Finding) -> tuple[object, ...]:
    return item.code, item.subject, item.zone, item.values.get("storey"), item.values.get("direction")


def message(key: str, /, **values: Any) -> Message:
    return Message(f"sensitivity.{key}", values)


def finding(code: str, /, is_warning: bool = False, **values: Any) -> Finding:
    return Finding(code, "warning" if is_warning else "note", values, topic="sensitivity")


def named_cases(house: House, base: Diagnosis, sizes: Assumptions) -> tuple[Case, ...]:
    """``base`` is the diagnosis of ``house``."""
    cases = _Cases(base)
    return (
        *cases.heights(sizes.height_change_mm),
        *cases.weights(sizes.weight_change),
        cases.mud(house, sizes.mud_loss_mm),
        cases.strength(sizes.strength_loss),
        cases.estimates(),
        cases.short_walls(),
        cases.soil(),
        cases.pq(),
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
        house = with_thinner_mud(entered, loss_mm, self.base.tables)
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
        case = self._case("no_short_walls", "short_walls", house)
        broken = [item.subject for item in self.base.findings if item.code == "column_breaks"]
        checked = {column.wall.id for column in case.diagnosis.columns}
        hidden = [name for name in dict.fromkeys(broken) if name and name not in checked]
        return _noted(case, "broken_column_hidden", hidden, is_warning=True) if hidden else case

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

    def _analysed(self, **settings: object) -> House:
        return changed(self.house, analysis=changed(self.house.analysis, **settings))

    def _case(self, name: str, kind: str, house: House | Message, **values: float) -> Case:
        """In place of a house, the reason why there is none to check."""
        storey = {key: value for key, value in values.items() if key == "storey"}
        words = message(f"case_{kind}", **values), message(f"of_{kind}", **storey), message(f"survey_{kind}", **storey)
        if isinstance(house, Message):
            return Case(name, *words, self.base, self.base, skipped=house)
        return Case(name, *words, self.base, check(house, self.base.tables))


def _noted(case: Case, code: str, ids: list[str], is_warning: bool = False, **values: float) -> Case:
    note = finding(code, is_warning, case=case.label, ids=first_few(ids, _LISTED_IDS), count=len(ids), **values)
    return replace(case, findings=(*case.findings, note))

"""The words and the rows that the terminal, the report and the pictures share."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median_low

from genkai.common.findings import finding_titles
from genkai.common.text import Lang, Message, catalogue, drift_text, margin_text, ratio_text, say, sentences
from genkai.diagnosis.assessment import LevelResult
from genkai.diagnosis.checks.twist import Twist
from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.result import Diagnosis
from genkai.diagnosis.storeys import value_at
from genkai.house.elements import TYPES
from genkai.house.loads import PARTS
from genkai.report.terminal import eccentricity_text
from genkai.studies.retrofit.measures import Measure
from genkai.studies.retrofit.result import Plan, Retrofit
from genkai.studies.retrofit.shortfall import MOST_PANELS, Shortfall, panel_strength_kn, standard_panel

_CIRCLED = 20  # ① to ⑳
_LEAST_YEN = 10_000  # in 千円, the usual measure would then cost ten million yen


@dataclass(frozen=True)
class Compared:
    """One quantity before and after, each with the verdict that colours it."""

    name: str
    texts: tuple[str, ...]
    styles: tuple[str, ...] = ("", "")
    is_detail: bool = False


def word(lang: Lang, key: str, **values: object) -> str:
    return say(f"retrofit.{key}", lang, **values)


def cost_text(cost: float) -> str:
    return f"{cost:,.12g}"


def is_yen(result: Retrofit) -> bool:
    """A building's measures are. Candidates alone may be in any unit, so they are only where no other makes sense."""
    costs = [measure.candidate.cost for measure in result.measures if measure.candidate.cost]
    return any(measure.work for measure in result.measures) or (bool(costs) and median_low(costs) >= _LEAST_YEN)


def price_text(result: Retrofit, cost: float, lang: Lang) -> str:
    return word(lang, "yen", cost=cost_text(cost)) if is_yen(result) else cost_text(cost)


def cost_heading(result: Retrofit, lang: Lang) -> str:
    return word(lang, "cost_yen" if is_yen(result) else "cost")


def cost_note(result: Retrofit, lang: Lang) -> str:
    if any(measure.work for measure in result.measures):
        return word(lang, "costs_mean")
    return word(lang, "costs_taken_as_yen" if is_yen(result) else "costs_without_unit")


def shown_plan(result: Retrofit, number: int, lang: Lang) -> tuple[Plan, str]:
    """The plan of that number or else the best attempt, and its name."""
    if result.best_attempt:
        return result.best_attempt, word(lang, "attempt")
    return result.offered[number - 1], word(lang, "plan_n", number=number)


def headline(result: Retrofit, lang: Lang) -> tuple[str, str]:
    """The words, and the verdict that colours them."""
    style = "fail" if not result.plans else "pass" if result.optimal else "review"
    return word(lang, result.status, cost=price_text(result, result.plans[0].cost, lang) if result.plans else ""), style


def sides(result: Retrofit, plan: Plan) -> dict[str, Diagnosis]:
    """The diagnoses to show, by the key of their name."""
    return {"before": result.before, "after": plan.diagnosis} if plan.measures else {"now": result.before}


def standing(result: Retrofit, plan: Plan, lang: Lang) -> Iterator[str]:
    """What follows the headline on the terminal."""
    before = result.before
    if result.best_attempt and plan.measures:
        yield word(
            lang, "best_margin", margin=plan.margin, cost=price_text(result, plan.cost, lang), before=before.margin
        )
    elif plan.measures:
        verdicts = {"before": Message(f"common.{before.verdict}"), "after": Message(f"common.{plan.diagnosis.verdict}")}
        number, cost = result.offered.index(plan) + 1, price_text(result, plan.cost, lang)
        yield word(
            lang, "change", number=number, cost=cost, **verdicts, margin_before=before.margin, margin_after=plan.margin
        )
    else:
        yield word(lang, "as_it_stands", verdict=Message(f"common.{before.verdict}"), margin=before.margin)
    for key, values in search_notes(result, lang):
        has_hint = f"{key}_hint" in catalogue("retrofit") and not ("number" in values and plan is result.cheapest_pass)
        keys = [key, *[f"{key}_hint"] * has_hint]
        yield sentences((word(lang, one, **values) for one in keys), lang)
    yield from criteria(result, lang)


def search_notes(result: Retrofit, lang: Lang) -> Iterator[tuple[str, dict[str, object]]]:
    """How far the search got, as keys with their values. As for findings, ``<key>_hint`` is for the user alone."""
    plan, is_proved = result.cheapest_pass, result.cheapest_pass_proved
    if plan and plan is not result.plans[0]:
        values = {"number": result.offered.index(plan) + 1, "cost": price_text(result, plan.cost, lang)}
        yield "pass_proved" if is_proved else "pass_found", values
    elif result.plans and not plan and result.lasting_warnings:
        yield "pass_barred", {"titles": finding_titles(result.lasting_warnings, lang), "codes": result.lasting_warnings}
    elif result.plans and not plan:
        yield "no_pass_exists" if is_proved else "no_pass_found", {}
    if result.stopped:
        yield result.stopped, {}
    if result.status in ("unproved", "none_found") and result.none_cheaper_than:
        yield "none_cheaper", {"cost": price_text(result, result.none_cheaper_than, lang)}


def criteria(result: Retrofit, lang: Lang) -> Iterator[str]:
    before = result.before
    yield word(lang, "criteria", margin=result.required_margin, limit=before.settings.eccentricity_limit)
    if before.house.derived:
        yield word(lang, "criteria_wind" if before.wind else "criteria_buckling")


def left_to_engineer(plan: Plan, lang: Lang) -> str:
    return word(lang, "left_of_building" if plan.diagnosis.house.derived else "left_to_engineer")


def name_of(measure: Measure) -> str:
    """Beside its place, one of a building's measures needs only its own id."""
    return measure.work.row.id if measure.work else measure.candidate.id


def labels_of(plan: Plan) -> dict[str, str]:
    """A number for each measure that the plan uses, by its name."""
    names = dict.fromkeys(name_of(measure) for measure, _ in plan.measures)
    return {name: chr(ord("①") + at) if at < _CIRCLED else f"({at + 1})" for at, name in enumerate(names)}


def place(measure: Measure, lang: Lang) -> str:
    if measure.work:
        return measure.work.place.text(lang)
    if (element := measure.element) is None:
        return word(lang, "place_load", storey=measure.candidate.storey)
    line = element.line or ("" if element.position_mm is None else f"{element.position_mm:g}")
    return word(lang, "place_element", storey=element.storey, direction=element.direction, line=line).strip()


def description(measure: Measure, lang: Lang) -> str:
    if work := measure.work:
        return word(lang, "work", what=work.what, detail=work.detail)
    replaced = measure.candidate.replaces
    return word(lang, "replacing", what=added(measure, lang), ids=replaced) if replaced else added(measure, lang)


def added(measure: Measure, lang: Lang) -> str:
    """What a candidate puts in."""
    element, curve = measure.element, measure.curves[0]
    if element and curve:
        what = TYPES.label(element.type).text(lang)
        if name := element.get("curve"):
            what = curve.unit.row.label.text(lang) if curve.unit.row else name
        if length := element.get("length_mm"):
            what += f" {length:,.0f} mm"
    else:
        item = measure.new_items[0]
        spec = item.spec.row.label.text(lang) if item.spec else f"{item.weight_kn:.1f} kN"
        what = f"{PARTS.label(item.load.part).text(lang)}: {spec}"
    return what


def picks_text(picks: dict[str, int]) -> str:
    return " ".join(name if count == 1 else f"{name}×{count}" for name, count in picks.items())


def difference(plan: Plan, first: Plan) -> str:
    """Such as "+K14 −K13"."""
    parts = []
    for sign, one, other in (("+", plan.picks, first.picks), ("−", first.picks, plan.picks)):
        more = {name: count - other.get(name, 0) for name, count in one.items()}
        parts += [sign + picks_text({name: count}) for name, count in more.items() if count > 0]
    return " ".join(parts)


def open_warnings(plan: Plan, lang: Lang) -> str:
    return say("common.listed", lang, names=finding_titles((item.code for item in plan.findings if item.is_open), lang))


def fixings_table(plan: Plan, lang: Lang) -> tuple[list[str], list[list[str]]]:
    """Headers and rows: one for each class, from the strongest down."""
    groups: dict[str, list[UpliftCheck]] = {}
    for check in sorted(plan.fixings, key=lambda one: -one.needed["tension_kn"] if one.needed else 0):
        groups.setdefault(check.needed_words.text(lang), []).append(check)
    rows = [
        [name, str(len(own)), ", ".join(f"{one.lift.post.id} ({one.lift.tension_kn:.1f})" for one in own)]
        for name, own in groups.items()
    ]
    return [word(lang, key) for key in ("fixing", "count", "fixed_columns")], rows


def shortfall_table(items: tuple[Shortfall, ...], lang: Lang) -> tuple[list[str], list[list[str]]]:
    """Headers and rows. What lacks is rounded up."""
    has_zones = any(item.zone for item in items)
    headers = [
        word(lang, "zone"),
        say("check.direction", lang),
        *(word(lang, key) for key in ("storey", "lacks_kn", "panels")),
    ]
    rows = [
        [
            item.zone or word(lang, "whole"),
            item.direction,
            str(item.storey),
            word(lang, "out_of_reach") if item.shear_kn is None else f"{math.ceil(item.shear_kn * 10) / 10:.1f}",
            word(lang, "out_of_reach") if item.panels is None else str(item.panels),
        ]
        for item in items
    ]
    first = 0 if has_zones else 1
    return headers[first:], [row[first:] for row in rows]


def shortfall_notes(result: Retrofit, items: tuple[Shortfall, ...], lang: Lang) -> Iterator[str]:
    length = standard_panel(result.before).unit.working.length_mm
    yield word(lang, "panel_means", length=length or 0, strength=panel_strength_kn(result.before))
    if any(item.panels is None for item in items):
        yield word(lang, "out_of_reach_means", count=MOST_PANELS)


def comparison(pair: tuple[Diagnosis, Diagnosis], margin: float, lang: Lang) -> Iterator[Compared]:
    def margins(name: str, values: list[float]) -> Compared:
        styles = tuple("pass" if value >= margin else "fail" for value in values)
        return Compared(name, tuple(map(margin_text, values)), styles)

    verdicts = tuple(result.verdict for result in pair)
    yield Compared(word(lang, "verdict"), tuple(say(f"common.{item}", lang) for item in verdicts), verdicts)
    before = pair[0]
    for name, direction in before.directions.items():
        for index, level in enumerate(direction.levels):
            levels = [result.directions[name].levels[index] for result in pair]
            title = word(lang, "row_margin", direction=name, level=Message(f"check.{level.name}"))
            yield margins(title, [item.margin for item in levels])
    for index, zone in enumerate(before.zones):
        yield margins(word(lang, "row_zone", zone=zone.zone), [item.zones[index].governing[1].margin for item in pair])


def beside_margins(pair: tuple[Diagnosis, Diagnosis], lang: Lang) -> Iterator[Compared]:
    before, settings = pair[0], pair[0].settings
    for check in before.twists:
        checks = [result.twist(check.storey, check.direction) for result in pair]
        if any(item.elastic for item in checks):
            twists = [[twist for twist in (item.elastic, item.at_response) if twist] for item in checks]
            is_over = [
                any(one.ratio is None or one.ratio > settings.eccentricity_limit for one in two) for two in twists
            ]
            yield Compared(
                word(lang, "row_twist", direction=check.direction, storey=check.storey),
                tuple(_ratios(two, lang) for two in twists),
                tuple("fail" if over else "" for over in is_over),
                is_detail=not any(is_over),
            )
    ratios = [[item.stress_ratio for part in one.parts for item in part.columns] for one in pair]
    if any(ratios):
        texts = tuple(ratio_text(max(some)) if some else "-" for some in ratios)
        yield Compared(word(lang, "row_columns"), texts, tuple("fail" * (max(some, default=0) > 1) for some in ratios))
    beside = {
        "wind": [max(check.ratio for check in one.wind.checks) for one in pair if one.wind],
        "buckling": [max(check.ratio for check in one.buckling) for one in pair if one.buckling],
    }
    for key, worst in (item for item in beside.items() if item[1]):
        texts = tuple(map(ratio_text, worst))
        yield Compared(word(lang, f"row_{key}"), texts, tuple("fail" * (ratio > 1) for ratio in worst))
    for index in range(len(before.weights.lumped_kn)):
        texts = tuple(f"{result.weights.lumped_kn[index]:.1f}" for result in pair)
        yield Compared(word(lang, "row_weight", storey=index + 1), texts, is_detail=True)
        for name in before.directions:
            curves = [result.directions[name].storeys[index].shear_kn for result in pair]
            texts = tuple(" / ".join(f"{value_at(curve, at):.1f}" for at in settings.limits) for curve in curves)
            where = {
                "direction": name,
                "storey": index + 1,
                "damage": settings.damage_drift,
                "safety": settings.safety_drift,
            }
            yield Compared(word(lang, "row_strength", **where), texts, is_detail=True)


def drifts_text(level: LevelResult, lang: Lang) -> str:
    return ", ".join(map(drift_text, level.response.drifts)) if level.response else say("check.no_response", lang)


def _ratios(twists: list[Twist], lang: Lang) -> str:
    texts = (eccentricity_text(twist, lang) for twist in twists)
    return " / ".join(texts) or say("check.not_checked", lang)

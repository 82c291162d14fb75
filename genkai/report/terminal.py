"""A diagnosis on the terminal: the verdict first, then what it rests on."""

from functools import partial

from rich.text import Text

from genkai.common.output.console import Terminal, styled
from genkai.common.text import Lang, Message, drift_text, margin_text, say
from genkai.diagnosis.assessment import Assessment, LevelResult
from genkai.diagnosis.checks.twist import Twist
from genkai.diagnosis.result import Diagnosis


def verdict_reason(result: Diagnosis, lang: Lang) -> str:
    """One line on what governs."""
    part = result.governing_part
    direction, level = part.governing
    words = say(
        "check.governs_column" if level.breaking_column else "check.governs",
        lang,
        margin=level.margin,
        direction=direction.name,
        level=Message(f"check.{level.name}"),
        storey=level.governing_storey,
        column=level.breaking_column,
    )
    return words if part.zone is None else say("common.in_zone", lang, zone=part.zone, words=words)


def other_failures(result: Diagnosis, lang: Lang) -> list[str]:
    """A line, if the house fails where its margin does not show it."""
    fails = {
        "wind": result.wind and not all(check.holds for check in result.wind.checks),
        "buckling": any(check.ratio > 1 for check in result.buckling),
    }
    items = [Message(f"check.left_{code}") for code in fails if fails[code]]
    return [say("check.other_failures", lang, items=items)] if items else []


def scope_text(result: Diagnosis, lang: Lang) -> str:
    """What is left to the engineer, and what input would have it checked."""
    codes, columns = result.not_covered, result.house.site.columns()
    left = say("check.left", lang, items=[Message(f"check.left_{code}") for code in codes])
    if "buckling" in codes:
        return left + _word(lang, "needs_building")
    keys = [
        columns[key].label for code, key in (("wind", "wind_speed_m_s"), ("snow", "snow_depth_cm")) if code in codes
    ]
    return left + (say("check.needs_keys", lang, keys=keys) if keys else "")


def eccentricity_text(twist: Twist | None, lang: Lang) -> str:
    return "-" if twist is None else _word(lang, "no_torsion") if twist.ratio is None else f"{twist.ratio:.3f}"


def show(result: Diagnosis, terminal: Terminal) -> None:
    lang = terminal.lang
    verdict = say("check.verdict", lang, verdict=Message(f"common.{result.verdict}"))
    terminal.line(styled(verdict, result.verdict), "  ", result.house.name or result.house.origin.file)
    terminal.line(verdict_reason(result, lang))
    if broken := result.broken_columns:
        terminal.line(styled(say("check.columns_break", lang, count=len(broken)), "failure"))
    for words in other_failures(result, lang):
        terminal.line(styled(words, "failure"))
    if count := sum(item.is_open for item in result.findings):
        terminal.line(styled(say("check.open_warnings", lang, count=count), "warning"))
    terminal.line()
    _show_response(result, terminal)
    _show_twist(result, terminal)
    _show_columns(result, terminal)
    _show_wind(result, terminal)
    for zone in result.zones:
        terminal.line()
        title = say("check.zone", lang, zone=zone.zone, verdict=Message(f"common.{zone.verdict}"))
        terminal.line(styled(title, zone.verdict))
        _show_response(zone, terminal)
    terminal.findings(result.findings)
    terminal.line()
    if any(item.is_open for item in result.findings):
        terminal.line(styled(say("check.how_to_answer", lang), "dim"))
    terminal.line(styled(scope_text(result, lang), "dim"))


def _show_response(part: Assessment, terminal: Terminal) -> None:
    word = partial(_word, terminal.lang)
    lang, weights = terminal.lang, part.weights
    storeys = [say("common.storey", lang, level=index + 1) for index in range(len(weights.heights_mm))]
    rows: list[list[str | Text]] = [
        [
            direction.name,
            word(level.name),
            *_drifts(level, lang),
            drift_text(level.limit),
            styled(margin_text(level.margin), level.verdict),
            margin_text(level.margin_without_pq),
            *("/".join(f"{share:.0%}" for share in one) for one in (level.estimated_shares, level.secondary_shares)),
            styled(say(f"common.{level.verdict}", lang), level.verdict),
        ]
        for direction in part.directions.values()
        for level in direction.levels
    ]
    headers = [
        word("direction"),
        word("level"),
        *storeys,
        *map(word, ("limit", "margin", "without_pq", "estimated", "secondary", "result")),
    ]
    terminal.table(headers, rows, align="ll")
    if any(level.response is None for direction in part.directions.values() for level in direction.levels):
        terminal.line(styled(word("no_response_means"), "dim"))
    if unjudged := [name for name, direction in part.directions.items() if not direction.can_judge]:
        terminal.line(styled(say("check.cannot_judge", lang, directions=unjudged), "dim"))
    masses = [
        say("check.storey_mass", lang, storey=name, weight=weight, height=height)
        for name, weight, height in zip(storeys, weights.lumped_kn, weights.heights_mm, strict=True)
    ]
    terminal.line(say("check.masses", lang, storeys=masses))
    if part.columns:
        worst = max(part.columns, key=lambda check: check.stress_ratio)
        terminal.line(say("check.worst_column", lang, ratio=worst.stress_ratio, id=worst.id, count=len(part.columns)))
    if part.sliding:
        slide = max(part.sliding, key=lambda check: check.base_shear_kn)
        terminal.line(say("check.sliding", lang, shear=slide.base_shear_kn, resistance=slide.resistance_kn))


def _drifts(level: LevelResult, lang: Lang) -> list[str | Text]:
    if level.response is None:
        return [_word(lang, "no_response")] * len(level.reached_drifts)
    return [styled(drift_text(drift), "fail" if drift > level.limit else "") for drift in level.response.drifts]


def _show_twist(result: Diagnosis, terminal: Terminal) -> None:
    lang = terminal.lang
    ratio = partial(eccentricity_text, lang=lang)
    for storey in range(1, len(result.weights.heights_mm) + 1):
        checks = [check for check in result.twists if check.storey == storey and check.elastic]
        parts = [f"{check.direction} {ratio(check.elastic)} → {ratio(check.at_response)}" for check in checks]
        terminal.line(say("check.eccentricity", lang, storey=storey, ratios=parts or _word(lang, "not_checked")))


def _show_columns(result: Diagnosis, terminal: Terminal) -> None:
    lang = terminal.lang
    if checks := result.buckling:
        worst, slender = max(checks, key=lambda check: check.ratio), max(check.slenderness for check in checks)
        values = {"ratio": worst.ratio, "id": worst.post.id, "case": Message(f"check.case_{worst.governing.name}")}
        terminal.line(say("check.buckling", lang, **values, slender=slender, count=len(checks)))
    if result.uplift and "pull_out" not in result.not_covered:
        lift = max((check.lift for check in result.uplift), key=lambda one: one.tension_kn)
        counts = {"over": sum(not check.holds for check in result.uplift), "count": len(result.uplift)}
        key = "check.uplift" if lift.tension_kn > 0 else "check.no_uplift"
        terminal.line(say(key, lang, tension=lift.tension_kn, id=lift.post.id, **counts))


def _show_wind(result: Diagnosis, terminal: Terminal) -> None:
    if result.wind is None:
        return
    lang, load, word = terminal.lang, result.wind.load, partial(_word, terminal.lang)
    values = {"speed": result.house.site.wind_speed_m_s, "terrain": load.terrain.label, "pressure": load.pressure_n_m2}
    terminal.heading(say("check.wind_title", lang, **values))
    rows: list[list[str | Text]] = [
        [
            check.direction,
            str(check.storey),
            f"{check.area_m2:.1f}",
            f"{check.shear_kn:.1f}",
            styled(
                word("no_response") if check.drift is None else drift_text(check.drift),
                "fail" * (check.shear_kn > check.damage_capacity_kn),
            ),
            styled(f"{check.extreme_kn:.1f}", "fail" * (check.extreme_kn > check.capacity_kn)),
            f"{check.capacity_kn:.1f}",
            styled(say(f"common.{(verdict := 'pass' if check.holds else 'fail')}", lang), verdict),
        ]
        for check in result.wind.checks
    ]
    extreme = f"{load.extreme_factor:g}W kN"
    headers = [*map(word, ("direction", "wind_storey", "wind_area")), "W kN", word("wind_drift"), extreme]
    terminal.table([*headers, word("wind_capacity"), word("result")], rows, align="l")


def _word(lang: Lang, key: str) -> str:
    return say(f"check.{key}", lang)

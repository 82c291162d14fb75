"""The lines that the terminal, the report and the pictures share."""

from genkai.common.text import Lang, Message, drift_text, say
from genkai.studies.history.result import History
from genkai.studies.history.stepping import COLLAPSE_DRIFT


def words(lang: Lang, *keys: str) -> list[str]:
    return [say(f"history.{key}", lang) for key in keys]


def peak_text(drift: float, lang: Lang) -> str:
    return say("history.collapse", lang) if drift >= COLLAPSE_DRIFT else drift_text(drift)


def places(result: History) -> list[tuple[str, int]]:
    """Each direction with each storey's index."""
    return [(name, index) for name in result.directions for index in range(len(result.base.weights.heights_mm))]


def place(direction: str, index: int, lang: Lang) -> str:
    return say("history.place", lang, direction=direction, storey=index + 1)


def headline(result: History, lang: Lang) -> tuple[str, str]:
    """The largest median against the limit, and the style to say it in. It is no verdict, so it is never green."""
    drift, directions = result.largest_median(), result.directions
    worst = next(at for at in places(result) if directions[at[0]].median_drifts[at[1]] == drift)
    runs = [run for one in directions.values() for run in one.runs]
    past, is_past = sum(result.is_past(run.peak) for run in runs), result.is_past(drift)
    key = "falls" if drift >= COLLAPSE_DRIFT else "past" if is_past else "within"
    text = say(f"history.{key}", lang, place=place(*worst, lang), drift=drift, limit=result.limit)
    text += say("history.counts", lang, total=len(runs), past=past, collapses=sum(run.collapsed for run in runs))
    if weak := len(result.weak_motions):
        text += say("history.weak", lang, count=weak, total=len(result.motions))
    return text, "fail" if is_past else "review" if past else "bold"


def verdict_line(result: History, lang: Lang) -> str:
    return say("history.beside", lang, verdict=Message(f"common.{result.verdict}"), margin=result.base.margin)


def damping_line(result: History, lang: Lang) -> str:
    """How far the answer moves with the damping."""
    medians = {damping: result.largest_median(damping) for damping in result.by_damping}
    cases = [
        say("history.at_damping", lang, percent=100 * damping, drift=peak_text(drift, lang))
        for damping, drift in medians.items()
    ]
    sides = set(map(result.is_past, medians.values()))
    key = "damping_decides" if len(sides) > 1 else "always_past" if True in sides else "always_within"
    return say("history.moves", lang, cases=cases) + say(f"history.{key}", lang) * (len(medians) > 1)


def damping_label(result: History, damping: float, lang: Lang) -> str:
    key = "history.zeta_taken" if damping == result.settings.damping else "history.zeta"
    return say(key, lang, percent=100 * damping)


def settings_line(result: History, lang: Lang) -> str:
    settings = result.settings
    seed = say("history.seed", lang, seed=result.seed) * result.motions[0].is_matched
    values = {"beta": settings.friction_share, "slip": settings.slip_ratio, "percent": 100 * settings.damping}
    return say("history.settings", lang, **values) + seed

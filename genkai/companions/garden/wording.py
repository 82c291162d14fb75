"""Words that the terminal and the workbooks share."""

from genkai.common.text import Lang, say

UNIT_HEADERS = ("unit_area", "samples", "zeros", "mean", "deviation", "variation", "percentile", "max")
ROOF_HEADERS = (
    "roof",
    "roof_area",
    "planted_ratio",
    "finished_ratio",
    "movable_total",
    "movable_spread",
    "fixed_spread",
)


def words(lang: Lang, *keys: str) -> list[str]:
    return [say(f"garden.{key}", lang) for key in keys]


def figure(value: float | None, style: str = ",.0f") -> str:
    return "-" if value is None else format(value, style)

"""The plan of a storey as a picture."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from genkai.common.output.colours import COLOURS, TROUBLE
from genkai.common.text import Lang, say
from genkai.diagnosis.result import Diagnosis
from genkai.report.layout import Plan, PlanLine, plan_of, spread

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEW = COLOURS[2]


def draw_plan(axes: "Axes", result: Diagnosis, storey: int, lang: Lang, highlight: Collection[str] = ()) -> None:
    """Grid lines as thick as they are strong, both centres, and what is in trouble.

    ``highlight`` holds the ids of elements to mark as new. The axes should be about 4 inches or more each way.
    """
    plan = plan_of(result, storey, lang, highlight)
    size = max(plan.x_mm[1] - plan.x_mm[0], plan.y_mm[1] - plan.y_mm[0])
    axes.set_title(plan.title, fontsize=10)
    axes.set(xlim=(plan.x_mm[0] - size / 20, plan.x_mm[1] + size / 20), aspect="equal", xticks=[], yticks=[])
    axes.set_ylim(plan.y_mm[0] - size / 20, plan.y_mm[1] + size / 20)
    axes.set_frame_on(False)
    for line in sorted(plan.lines, key=lambda line: bool(line.troubles)):
        width = plan.width_pt(line)
        if line.new:
            axes.plot(*plan.ends(line), color=_NEW, linewidth=width + 7, alpha=0.45, solid_capstyle="butt", zorder=1)
        style = "-" if line.shear_kn else ":"
        axes.plot(*plan.ends(line), style, color=line.colour, linewidth=width, solid_capstyle="butt")
    if not plan.lines:
        axes.text(0.5, 0.7, say("report.plan_empty", lang), ha="center", transform=axes.transAxes)
    _label_lines(axes, plan, size)
    _draw_centres(axes, plan, lang)
    if any(line.new for line in plan.lines):
        axes.plot([], [], color=_NEW, linewidth=7, alpha=0.45, label=say("report.plan_new_key", lang))
    # The room that the labels below take is known only in points.
    lines_below = max((len(_words(line)) for line in plan.labelled("Y")), default=0)
    legend = axes.legend(
        handles=axes.get_legend_handles_labels()[0],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=1.5 + 1.3 * (lines_below + 1),
        ncols=3,
        fontsize=8,
        title="\n".join(plan.notes),
        title_fontsize=7,
    )
    legend.get_title().set(color="#404040", multialignment="center")


def _words(line: PlanLine) -> list[tuple[str, str]]:
    """What is said of a line besides its name and strength, and in which colour."""
    return [*((text, TROUBLE) for text in line.troubles), *([(line.new, _NEW)] if line.new else [])]


def _label_lines(axes: "Axes", plan: Plan, size: float) -> None:
    leader = {"color": "#999999", "linewidth": 0.5, "clip_on": False, "scalex": False, "scaley": False}
    for direction, gap in (("X", size / 18), ("Y", size / 7)):
        lines = plan.labelled(direction)
        places = spread([line.position_mm for line in lines], min(gap, 1.3 * size / max(len(lines), 1)))
        for line, place in zip(lines, places, strict=True):
            colour = TROUBLE if line.troubles else "black"
            if direction == "X":
                left, right = plan.x_mm[0] - size / 20, plan.x_mm[1] + size / 20
                axes.plot([plan.x_mm[0], left], [line.position_mm, place], **leader)  # type: ignore[arg-type]
                axes.text(left, place, f"{line.label} ", ha="right", va="center", fontsize=8, color=colour)
                at, offset, align = (right, place), 5 * (len(_words(line)) - 1), "left"
            else:
                at, offset, align = (place, plan.y_mm[0] - size / 20), -26, "center"
                axes.plot([line.position_mm, place], [plan.y_mm[0], at[1]], **leader)  # type: ignore[arg-type]
                axes.text(*at, line.label.replace("  ", "\n"), ha="center", va="top", fontsize=8, color=colour)
            for index, (text, tint) in enumerate(_words(line)):
                axes.annotate(
                    text,
                    at,
                    (0, offset - 10 * index),
                    textcoords="offset points",
                    ha=align,
                    va="center",
                    fontsize=7.5,
                    color=tint,
                    annotation_clip=False,
                )


def _draw_centres(axes: "Axes", plan: Plan, lang: Lang) -> None:
    x, y = plan.rigidity_centre_mm
    if plan.weight_centre_mm:
        label = say("report.weight_centre", lang)
        axes.plot(*plan.weight_centre_mm, "o", color="black", markeredgecolor="white", ms=9, zorder=5, label=label)
    if x is not None and y is not None:
        label = say("report.rigidity_centre", lang)
        axes.plot(x, y, "D", color=COLOURS[1], markeredgecolor="black", ms=10, zorder=4, label=label)
        if plan.weight_centre_mm:
            axes.plot(*zip(plan.weight_centre_mm, (x, y), strict=True), "k--", linewidth=0.8, zorder=3)

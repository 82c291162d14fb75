"""The fixings (柱頭・柱脚の接合) that a plan needs. They are part of its work, though they have no price."""

from collections.abc import Iterable

from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.result import Diagnosis
from genkai.house.derived import Derived
from genkai.studies.retrofit.measures import Measure


def left_open(result: Diagnosis) -> set[str]:
    """The ids of the columns that pull out, with no answer."""
    return {item.subject or "" for item in result.findings if item.code == "column_pulls_out" and item.is_open}


def under_new_walls(built: Derived, measures: Iterable[Measure]) -> set[str]:
    """The ids of their columns, and of all that those stand on."""
    names = {name for measure in measures if measure.work for name in measure.work.columns}
    for post in reversed(built.posts):
        if post.id in names:
            names.update(name for name, _ in post.rests_on)
    return names


def needed_fixings(before: Diagnosis, after: Diagnosis, measures: Iterable[Measure]) -> tuple[UpliftCheck, ...]:
    """A column that pulled out before, and that no new wall stands on, is not the plan's doing: it stays a warning."""
    if after.house.derived is None:
        return ()
    names = left_open(after) - (left_open(before) - under_new_walls(after.house.derived, measures))
    return tuple(check for check in after.uplift if check.lift.post.id in names and check.needed)

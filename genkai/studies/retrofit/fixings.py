"""The fixings (柱頭・柱脚の接合) that a plan needs. They are part of its work, though they have no price."""

from genkai.diagnosis.checks.uplift import UpliftCheck
from genkai.diagnosis.result import Diagnosis
from genkai.studies.retrofit.review import obstacles


def left_unfixed(before: Diagnosis, margin: float) -> set[str]:
    """The columns that pull out in a house that is good as it stands. No measure is bought just for their fixings."""
    return set() if obstacles(before, margin) else _pulling_out(before)


def needed_fixings(before: Diagnosis, after: Diagnosis, margin: float) -> tuple[UpliftCheck, ...]:
    names = _pulling_out(after) - left_unfixed(before, margin)
    return tuple(check for check in after.uplift if check.lift.post.id in names and check.needed)


def _pulling_out(result: Diagnosis) -> set[str]:
    return {item.subject or "" for item in result.findings if item.code == "column_pulls_out" and item.is_open}

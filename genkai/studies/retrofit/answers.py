"""The answers that a retrofitted house may keep: those to what the house as given was warned of, and no worse."""

from collections.abc import Iterator
from typing import Any

from genkai.common.answers import concerns
from genkai.common.findings import Finding
from genkai.diagnosis.result import Diagnosis
from genkai.house.schema import Answer


def kept_answers(before: Diagnosis, after: Diagnosis) -> tuple[Answer, ...]:
    """Each as narrow as a row can be. One that would still cover something new, or worse, is dropped."""
    answered = [item for item in before.findings if item.answer is not None]
    warnings = [item for item in after.findings if item.severity == "warning"]

    def narrowed() -> Iterator[Answer]:
        for old in answered:
            place = {key: old.values.get(key) for key in ("storey", "direction")}
            stated: dict[str, Any] = {"element": old.subject and (old.subject,), "zone": old.zone, **place}
            answer = Answer.model_construct(
                code=old.code, reason=old.answer, **{key: value for key, value in stated.items() if value}
            )
            covered = [new for new in warnings if concerns(answer, old.subject, new)]
            if covered and all(any(_is_no_worse(new, one) for one in answered) for new in covered):
                yield answer

    return tuple(dict.fromkeys(narrowed()))


def _is_no_worse(new: Finding, old: Finding) -> bool:
    """An eccentricity may not change sides, nor another line join those that drift too far."""
    if new.identity != old.identity or new.values.get("line") != old.values.get("line"):
        return False
    if new.size is None or old.size is None:
        return new.values == old.values
    is_within = all(name in old.values.get(key, ()) for key in ("lines", "ids") for name in new.values.get(key, ()))
    return is_within and new.size <= old.size + 1e-9 * abs(old.size)

"""The engineer's answers to warnings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from genkai.common.files.spelling import fold
from genkai.common.findings import Finding


class Answer(Protocol):
    """A row of answers. A house's may also be narrowed by ``zone``, ``storey`` and ``direction``."""

    @property
    def code(self) -> str: ...
    @property
    def element(self) -> tuple[str, ...] | None: ...
    @property
    def reason(self) -> str: ...


def apply_answers(findings: Sequence[Finding], answers: Sequence[Answer]) -> list[Finding]:
    """The findings with their answers, and a note for each answer that no warning takes."""
    result = list(findings)
    for answer in answers:
        for subject in answer.element or (None,):
            matching = [index for index, item in enumerate(findings) if concerns(answer, subject, item)]
            warnings = [index for index in matching if findings[index].severity == "warning"]
            for index in warnings:
                reasons = filter(None, (result[index].answer, answer.reason))
                result[index] = replace(result[index], answer=" / ".join(dict.fromkeys(reasons)))
            if not warnings:
                is_failure = any(findings[index].severity == "failure" for index in matching)
                values = {"answered": " ".join(filter(None, (answer.code, subject)))}
                result.append(Finding("answer_to_failure" if is_failure else "answer_unmatched", "note", values))
    return result


def concerns(answer: Answer, subject: str | None, finding: Finding) -> bool:
    """A warning about an element must be answered by its id, so that no answer covers one added later."""
    return (
        fold(answer.code) == fold(finding.code)
        and subject == finding.subject
        and getattr(answer, "zone", None) in (None, finding.zone)
        and all(getattr(answer, key, None) in (None, finding.values.get(key)) for key in ("storey", "direction"))
    )

"""What reading a file has found."""

from dataclasses import dataclass, field
from typing import Any

from genkai.common.errors import Location, Problem, problem
from genkai.common.findings import Finding


@dataclass
class Log:
    problems: list[Problem] = field(default_factory=list)
    notes: list[Finding] = field(default_factory=list)
    kept: frozenset[Location] = frozenset()
    """Rows that count even if they are struck or named as totals, since the file does not open without them."""
    is_literal: bool = False
    """Cells are read as they are stored, whatever they show."""
    left_out: dict[Location, Any] = field(default_factory=dict)
    """The rows that were struck or named as totals, with their names."""
    changed: list[Location] = field(default_factory=list)
    """The cells that were read otherwise than they are stored."""

    def refuse(self, where: Location, key: str, /, **values: Any) -> None:
        self.problems.append(problem(where, key, **values))

    def note(self, where: Location, code: str, /, **values: Any) -> None:
        self.notes.append(Finding(code, "note", {"where": where, **values}, topic="input"))

    def warn(self, where: Location, code: str, /, **values: Any) -> None:
        self.notes.append(Finding(code, "warning", {"where": where, **values}, topic="input"))

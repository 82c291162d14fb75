"""Sliding of a house that stands on stones (石場建て)."""

from collections.abc import Iterator
from dataclasses import dataclass

from genkai.common.findings import Finding


@dataclass(frozen=True)
class SlidingCheck:
    direction: str
    base_shear_kn: float
    """At the safety response or, with none, at the drift limit."""
    total_weight_kn: float
    friction: float

    @property
    def resistance_kn(self) -> float:
        return self.friction * self.total_weight_kn

    @property
    def slides(self) -> bool:
        return self.base_shear_kn > self.resistance_kn

    def findings(self) -> Iterator[Finding]:
        if self.slides:
            values = {"shear": self.base_shear_kn, "resistance": self.resistance_kn, "friction": self.friction}
            ratio = self.base_shear_kn / self.resistance_kn
            yield Finding("sliding", "warning", {"direction": self.direction, **values}, size=ratio)

"""The assumptions in force, from ``tables/history.csv``."""

from dataclasses import dataclass, fields

from genkai.design.tables import Tables


@dataclass(frozen=True)
class Settings:
    friction_share: float
    """β."""
    slip_ratio: float
    """λ."""
    damping: float
    """ζ, on the initial stiffness."""
    damping_low: float
    damping_high: float
    fit_least: float
    fit_mean_error: float
    fit_cov: float
    peak_least_m_s2: float
    peak_most_m_s2: float
    weak_ratio: float

    @property
    def dampings(self) -> tuple[float, ...]:
        """ζ and those tried beside it, the least first."""
        return tuple(sorted({self.damping, self.damping_low, self.damping_high}))


def resolve_settings(tables: Tables) -> Settings:
    return Settings(*(tables["history"].number(field.name) for field in fields(Settings)))

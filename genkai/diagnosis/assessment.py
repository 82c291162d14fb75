"""What the response and the checks give for the whole house, or for one zone."""

from dataclasses import dataclass

from genkai.common.findings import Finding, Verdict, verdict_of
from genkai.common.units import STANDARD_DRIFTS
from genkai.diagnosis.checks.columns import ColumnCheck
from genkai.diagnosis.checks.sliding import SlidingCheck
from genkai.diagnosis.elements import ElementCurve
from genkai.diagnosis.response import State, States
from genkai.diagnosis.storeys import StoreyCurve
from genkai.gravity.weights import Weights


@dataclass(frozen=True, eq=False)
class LevelResult:
    """One direction at one earthquake level, ``damage`` or ``safety``. Tuples run from the ground up."""

    name: str
    limit: float
    margin: float
    """By what factor the earthquake could grow before a storey passes the limit, or a column breaks."""
    margin_without_pq: float
    margin_with_lower_estimates: float
    response: State | None
    at_margin: State | None
    """None only where a storey has no stiffness."""
    final: State | None
    """The response or, with none, the state at the limit or at the path's end."""
    reached_drifts: tuple[float, ...]
    """The largest on the path up to ``final``."""
    governing_storey: int
    estimated_shares: tuple[float, ...]
    """Of each storey's shear at ``final``, the share that rests on estimated values."""
    secondary_shares: tuple[float, ...] = ()
    """Likewise of the other elements that have values read at second hand."""
    reached_kinks: tuple[float, ...] = ()
    """The largest difference between each two neighbouring storeys' drifts, up to ``final``."""
    margin_without_p: float = 0.0
    margin_without_columns: float = 0.0
    breaking_column: str | None = None
    """The id of the column that ends the margin, if one does."""
    at_margin_without_pq: State | None = None

    @property
    def verdict(self) -> Verdict:
        return "pass" if self.margin >= 1 else "fail"


@dataclass(frozen=True, eq=False)
class DirectionResult:
    name: str
    storeys: tuple[StoreyCurve, ...]
    damage: LevelResult
    safety: LevelResult
    path: States | None
    """The whole equilibrium path, for drawing."""

    @property
    def levels(self) -> tuple[LevelResult, LevelResult]:
        return self.damage, self.safety

    @property
    def can_judge(self) -> bool:
        """With no safety response, a check beside the drift can fail, but cannot be said to pass."""
        return self.safety.response is not None

    @property
    def steps(self) -> tuple[State, ...]:
        """The hand method's step table: where the leading storey first reaches each standard drift."""
        if self.path is None:
            return ()
        leading = self.path.drifts.max(axis=0)
        reached = [leading >= drift * (1 - 1e-11) for drift in STANDARD_DRIFTS]
        return tuple(self.path.one(int(passed.argmax())) for passed in reached if passed.any())


@dataclass(frozen=True, eq=False)
class Assessment:
    """The whole house, or one zone of it."""

    zone: str | None
    weights: Weights
    elements: tuple[ElementCurve, ...]
    directions: dict[str, DirectionResult]
    columns: tuple[ColumnCheck, ...]
    sliding: tuple[SlidingCheck, ...]
    """Empty unless the house stands on stones."""
    findings: tuple[Finding, ...]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.findings)

    @property
    def governing(self) -> tuple[DirectionResult, LevelResult]:
        """The direction and level with the least margin."""
        pairs = [(direction, level) for direction in self.directions.values() for level in direction.levels]
        return min(pairs, key=lambda pair: pair[1].margin)

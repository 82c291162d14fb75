"""How far a storey reaches in plan. A building knows; rows only hint at it, by their lines and their centre."""

from genkai.diagnosis.storeys import Structure

ACROSS = {"X": 1, "Y": 0}
"""The axis on which the positions of a direction's lines lie."""


def edges_mm(whole: Structure, storey: int, direction: str) -> tuple[float, float] | None:
    """Across the direction. Without a building, an edge is no nearer than the far line mirrored about the centre."""
    axis, derived, centre = ACROSS[direction], whole.setting.house.derived, whole.weights.centres_mm[storey - 1]
    positions = _positions(whole, storey, direction)
    if derived:
        positions += derived.bounds_mm[storey - 1][axis::2]
    elif centre:
        positions += [2 * centre[axis] - position for position in positions]
    return (min(positions), max(positions)) if positions else None


def line_length_mm(whole: Structure, direction: str) -> float | None:
    """The longest that a line of this direction can be. An upper storey may have no element on its outer walls."""
    storeys = range(1, len(whole.weights.heights_mm) + 1)
    edges = [edges_mm(whole, storey, "Y" if direction == "X" else "X") for storey in storeys]
    length = max((high - low for low, high in filter(None, edges)), default=0)
    return length if length >= whole.setting.settings.module_mm else None


def plan_area_m2(whole: Structure, storey: int) -> float:
    """Without a building, that between its outermost lines; zero where they span none."""
    if derived := whole.setting.house.derived:
        return derived.areas_m2[storey - 1]
    spans = [_positions(whole, storey, direction) or [0.0] for direction in ACROSS]
    return (max(spans[0]) - min(spans[0])) * (max(spans[1]) - min(spans[1])) / 1e6


def _positions(whole: Structure, storey: int, direction: str) -> list[float]:
    return [line.position_mm for line in whole.curves[direction][storey - 1].lines if line.position_mm is not None]

"""What a building knows that its rows cannot say. A house of derived rows carries it on to the diagnosis."""

from dataclasses import dataclass

from genkai.common.findings import Finding


@dataclass(frozen=True)
class Post:
    """One column in one storey."""

    id: str
    storey: int
    at_mm: tuple[float, float]
    width_mm: float
    """Along X."""
    depth_mm: float
    """Along Y."""
    species: str
    decay: str = "none"
    net_section: float | None = None
    height_mm: float | None = None
    """None for the storey's."""
    base: str | None = None
    """None upstairs."""
    fixing: str | None = None
    above: str | None = None
    """For a through-column (通し柱), the post of the next storey that is the same timber."""
    walls: tuple[str, ...] = ()
    """The ids of the small walls of its bays, in both directions."""
    joints: tuple[str, ...] = ()
    """The ids of its bays' lintels and ties. One joint of each is in this column."""
    axial_kn: float = 0.0
    """Dead plus seismic live load, without the ground floor."""
    dead_kn: float = 0.0
    live_kn: float = 0.0
    """The live load for frames."""
    snow_kn: float = 0.0
    """At its full depth."""
    rests_on: tuple[tuple[str, float], ...] = ()
    """The posts of the storey below, each with its share."""
    is_corner: bool = False
    """At an outer corner (出隅) of its storey."""
    meets_floor: bool = False
    """Whether a floor holds a through-column at the top of this storey."""


@dataclass(frozen=True)
class Core:
    """The part under the upper storey, with the walls on its border and half of the lean-tos' weight."""

    left_out: frozenset[str]
    """The ids of the elements that stand in the lean-tos."""
    weight_shares: tuple[float, ...]
    """Of what is lumped at the top of each storey."""


@dataclass(frozen=True)
class Derived:
    """Tuples by storey run from the ground up."""

    posts: tuple[Post, ...]
    ids: frozenset[str]
    """Of the elements and loads that were derived, and not typed."""
    bounds_mm: tuple[tuple[float, float, float, float], ...]
    """Each storey's least x and y, and greatest x and y."""
    areas_m2: tuple[float, ...]
    core: Core | None = None
    """None without lean-tos (下屋), or where zones are given."""

    def located(self, finding: Finding) -> Finding:
        """With the cell that made its subject, where that is known."""
        return finding

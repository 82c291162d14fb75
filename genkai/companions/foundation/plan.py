"""One beam line with all the rows that concern it. Positions are in mm from the line's start."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from string import ascii_uppercase

from genkai.companions.foundation.beam_rows import Line, Node, Opening, Span
from genkai.companions.foundation.load_rows import Load, Pressure, Wall


@dataclass(frozen=True)
class PlacedOpening:
    name: str
    index: int
    """Of its row in the file."""
    span: int
    row: Opening


@dataclass(frozen=True)
class PlacedWall:
    name: str
    start: int
    end: int
    row: Wall


@dataclass(eq=False)
class LinePlan:
    name: str
    row: Line | None = None
    spans: list[Span] = field(default_factory=list)
    span_indices: list[int] = field(default_factory=list)
    """Of their rows in the file."""
    nodes: dict[int, Node] = field(default_factory=dict)
    loads: list[tuple[int, Load]] = field(default_factory=list)
    openings: list[PlacedOpening] = field(default_factory=list)
    walls: list[PlacedWall] = field(default_factory=list)

    @cached_property
    def node_names(self) -> tuple[str, ...]:
        count = len(self.spans) + 1
        given = self.row.nodes if self.row else None
        return given if given and len(given) == count else tuple(map(_letters, range(count)))

    @cached_property
    def span_names(self) -> tuple[str, ...]:
        return tuple(span.id or self.between(index, index + 1) for index, span in enumerate(self.spans))

    @cached_property
    def positions_mm(self) -> tuple[float, ...]:
        return tuple(accumulate((span.length_mm for span in self.spans), initial=0.0))

    @property
    def supports(self) -> tuple[str, ...]:
        return tuple(self.nodes[at].support if at in self.nodes else "pinned" for at in range(len(self.spans) + 1))

    @property
    def has_given_pressure(self) -> bool:
        """Otherwise the ground pressure follows from the column forces."""
        is_on_spans = any(states(span, "load_kn_m") for span in self.spans)
        return is_on_spans or any(isinstance(load, Pressure) for _, load in self.loads)

    def between(self, start: int, end: int) -> str:
        first, second = self.node_names[start], self.node_names[end]
        return first + second if len(first + second) == 2 and (first + second).isalpha() else f"{first}-{second}"

    def label(self, part: str) -> str:
        """A node's or span's name with its line's."""
        return f"{self.name} {part}".strip()

    def find_node(self, name: str) -> int | None:
        return next((at for at, known in enumerate(self.node_names) if known.casefold() == name.casefold()), None)

    def find_span(self, name: str) -> int | None:
        return self._span_spellings.get(name.casefold())

    @cached_property
    def _span_spellings(self) -> dict[str, int]:
        numbers = {str(at + 1): at for at in range(len(self.spans))}
        ends = {"-".join(pair).casefold(): at for at, pair in enumerate(pairwise(self.node_names))}
        joined = {self.between(at, at + 1).casefold(): at for at in range(len(self.spans))}
        return numbers | ends | joined | {name.casefold(): at for at, name in enumerate(self.span_names)}


def states(row: object, key: str) -> bool:
    """Whether the file gives this value, even one that could not be read."""
    return getattr(row, key) is not None or key in getattr(row, "model_fields_set", ())


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + ascii_uppercase[index % 26]

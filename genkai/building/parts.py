"""What belongs to each zone, and what to the part under the upper storey."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import shapely

from genkai.building.elements import Made
from genkai.building.loads import Piece
from genkai.building.plan import ALONG, Bay, Column, Floor, Part, Plan, Roof, Shape
from genkai.common.files.schema import Flaw, flaw
from genkai.house.elements import Element

Shares = tuple[tuple[str, float], ...]

_SLACK_MM = 1.0


def footprint(part: Part) -> Shape:
    """A roof's eaves go with what they overhang."""
    if isinstance(part, Bay):
        return shapely.LineString([part.start_mm, part.end_mm])
    if isinstance(part, Column):
        return shapely.Point(part.at_mm)
    assert isinstance(part, Floor | Roof)
    return part.shape if isinstance(part, Floor) else part.inside


def piece_footprint(piece: Piece) -> Shape:
    if piece.part is None:
        return shapely.Point(piece.centre_mm)
    return footprint(piece.part) if piece.shape is None or piece.id == piece.part.id else piece.shape


class Zoning:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.flaws: list[Flaw] = []
        # A wall on the border of a lean-to's zone is not that zone's, in a storey that the zone does not have.
        self._zones = {
            storey: {
                name: zone for name, zone in plan.zones.items() if shapely.intersection(zone, plan.outline(storey)).area
            }
            for storey in plan.storeys
            if plan.zones
        }
        self._known: dict[str, Shares] = {}

    def keys(self, thing: Made | Piece) -> dict[str, Any]:
        """Its ``zone``, for a house that has zones."""
        if not self._zones or thing.part is None:
            return {}
        part, name = thing.part, thing.id if isinstance(thing, Piece) else thing.part.id
        if name not in self._known:
            storey = thing.storey if isinstance(thing, Piece) else part.storey
            shape = piece_footprint(thing) if isinstance(thing, Piece) else footprint(part)
            self._known[name] = self._shares(shape, self._zones[storey] or self.plan.zones, part)
        return {"zone": self._known[name]}

    def _shares(self, shape: Shape, zones: Mapping[str, Shape], part: Part) -> Shares:
        shapes = list(zones.values())
        if shape.area:
            sizes = shapely.area(shapely.intersection(shape, shapes))
        elif shape.length:
            stretches = shapely.intersection(shape, shapes)
            shared = [shapely.union_all([*stretches[:at], *stretches[at + 1 :]]) for at in range(len(shapes))]
            sizes = shapely.length(stretches) - shapely.length(shapely.intersection(stretches, shared)) / 2
        else:
            sizes = shapely.covers(shapes, shape).astype(float)
        is_pent = isinstance(part, Roof) and part.row.shape == "pent"
        if is_pent and not sizes.any():  # it hangs on the zones that it touches
            sizes = shapely.area(shapely.intersection(shapely.buffer(shape, _SLACK_MM, join_style="mitre"), shapes))
        if not sizes.any() or (not is_pent and sizes.sum() < (shape.area or shape.length) * (1 - 1e-9)):
            self.flaws.append(flaw(part.cell(), "building.in_no_zone", name=part.id))
            return ()
        return tuple((name, size) for name, size in zip(zones, (sizes / sizes.sum()).tolist(), strict=True) if size)


class LeanTos:
    """What of each storey lies beyond the one above it (下屋)."""

    def __init__(self, plan: Plan) -> None:
        self._above = {
            storey: shapely.buffer(plan.outline(storey + 1), _SLACK_MM, join_style="mitre")
            for storey in plan.storeys[:-1]
        }
        shapely.prepare(list(self._above.values()))
        self._outside: set[str] = set()
        for storey, above in self._above.items():
            columns, bays = plan.columns_of(storey), [bay for bay in plan.bays if bay.storey == storey]
            shapes = [*shapely.points([column.at_mm for column in columns])]
            shapes += [*shapely.linestrings([(bay.start_mm, bay.end_mm) for bay in bays])] if bays else []
            inside = shapely.covers(above, shapes).tolist()
            self._outside |= {part.id for part, is_in in zip((*columns, *bays), inside, strict=True) if not is_in}

    def __bool__(self) -> bool:
        return bool(self._outside)

    def elements(self, made: Sequence[Made], typed: Sequence[Element]) -> Iterator[str]:
        """Those that stand in a lean-to. Of a typed row only its line is known."""
        yield from (item.id for item in made if item.part.id in self._outside)
        for element in typed:
            if element.position_mm is not None and element.storey in self._above:
                low, high = self._above[element.storey].bounds[1 - ALONG[element.direction] :: 2]
                if not low <= element.position_mm <= high:
                    yield element.id

    def share(self, piece: Piece) -> float:
        """Of its weight, what the part under the upper storey takes."""
        if isinstance(piece.part, Bay | Column):
            return 0.5 if piece.part.id in self._outside else 1.0
        if piece.storey not in self._above or piece.centre_mm is None:
            return 1.0
        shape, above = piece_footprint(piece), self._above[piece.storey]
        if isinstance(piece.part, Roof) and piece.part.row.shape == "pent" and shape.intersects(above):
            return 1.0  # it hangs on the upper storey's own line
        inside = shapely.intersection(shape, shapely.buffer(above, -_SLACK_MM, join_style="mitre"))
        return float(0.5 + 0.5 * (inside.area / shape.area if shape.area else above.covers(shape)))

"""A building's outline as the wind sees it (見付面), in level bands. Of faces in line, the harder pressed counts."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import shapely

from genkai.building.plan import ALONG, Plan, Roof, Shape
from genkai.gravity.items import slope_factor

Face = tuple[str, float]
"""``shed``, ``wall`` or ``roof``, and a roof's slope."""
Strip = tuple[Face, float, float, float, float]
"""With its lower and upper level, and its width at each."""

_WALL: Face = ("wall", 0.0)


class Outline:
    """Levels are in mm above the ground."""

    def __init__(self, plan: Plan, roofs: Sequence[Roof], heights_mm: Sequence[float], ground_mm: float) -> None:
        self.plan, self.roofs = plan, roofs
        self.levels_mm = list(accumulate(heights_mm, initial=ground_mm))
        ridges = (self._eaves(roof) + roof.rise_mm + _thickness(roof) for roof in roofs)
        self.top_mm = max([self.levels_mm[-1], *ridges])

    def strips(self, direction: str, cuts_mm: Sequence[float]) -> Iterator[Strip]:
        """For a force in that direction. None reaches across one of the cuts."""
        faces: dict[Face, list[Shape]] = {_WALL: list(self._walls(direction))}
        for roof in self.roofs:
            face, shapes = self._end(roof) if roof.ridge == direction else self._side(roof)
            faces.setdefault(face, []).extend(shape for shape in shapes if shape.area)
        covered = shapely.Polygon()
        for face in sorted(faces, key=lambda face: (("shed", "wall", "roof").index(face[0]), -face[1])):
            whole = shapely.union_all(faces[face])
            yield from ((face, *band) for band in _bands(shapely.difference(whole, covered), cuts_mm))
            covered = shapely.union(covered, whole)

    def _walls(self, direction: str) -> Iterator[Shape]:
        across = 1 - ALONG[direction]
        for storey, (foot, top) in enumerate(pairwise(self.levels_mm), start=1):
            spans = shapely.bounds(shapely.get_parts(self.plan.outline(storey)))[:, across::2].tolist()
            yield from (shapely.box(low, foot, high, top) for low, high in spans if high > low)
            for bay in (bay for bay in self.plan.bays if bay.storey == storey and bay.direction != direction):
                start, end, own = bay.start_mm[across], bay.end_mm[across], foot + (bay.infill.frame_height_mm or 0)
                if own > top or not any(low <= start and end <= high for low, high in spans):
                    yield shapely.box(start, foot, end, max(own, top))

    def _eaves(self, roof: Roof) -> float:
        """The level of its low wall. A pent hangs from the top of its storey."""
        return self.levels_mm[roof.storey] - roof.rise_mm * (roof.row.shape == "pent")

    def _profile(self, roof: Roof) -> list[tuple[float, float]]:
        """Its underside across the ridge, from the tip of one eave to the other's."""
        (low, high), slope, top = roof.span_mm, roof.row.slope or 0, roof.top_mm
        first, last = roof.outline.bounds[1 - ALONG[roof.ridge] :: 2]
        ridge = self._eaves(roof) + roof.rise_mm
        if top is None:  # either side may be the high one
            return [(first, ridge + slope * max(low - first, 0)), (last, ridge + slope * max(last - high, 0))]
        if top in (low, high):
            return [(at, ridge - slope * (at - low if top == low else high - at)) for at in (first, last)]
        return [(at, ridge - slope * abs(at - top)) for at in (first, min(max(top, first), last), last)]

    def _end(self, roof: Roof) -> tuple[Face, list[Shape]]:
        """Seen along the ridge. A hip counts as a wall, down to its eaves."""
        profile, eaves, thickness = self._profile(roof), self._eaves(roof), _thickness(roof)
        raised = [(at, level + thickness) for at, level in profile]
        if roof.row.shape in ("hip", "hip_gable"):
            lowest = min(level for _, level in profile)
            return _WALL, [_hull([*raised, *((at, lowest) for at, _ in profile)])]
        low, high = max(roof.span_mm[0], profile[0][0]), min(roof.span_mm[1], profile[-1][0])
        shapes = [_hull([*profile[at : at + 2], *raised[at : at + 2]]) for at in range(len(profile) - 1)]
        under = _hull([*profile, (profile[0][0], 0), (profile[-1][0], 0)])
        return _WALL, [*shapes, shapely.intersection(under, shapely.box(low, eaves, high, 2 * self.top_mm))]

    def _side(self, roof: Roof) -> tuple[Face, list[Shape]]:
        """Seen across the ridge. The file does not place a 入母屋's gables, so they stand at its verges."""
        along, eaves, thickness = ALONG[roof.ridge], self._eaves(roof), _thickness(roof)
        levels, (first, last) = [level for _, level in self._profile(roof)], roof.outline.bounds[along::2]
        lowest, highest = min(eaves, *levels), max(levels) + thickness
        if roof.row.shape in ("shed", "pent"):
            return ("shed", 0.0), [shapely.box(first, lowest, last, highest)]
        shape = shapely.box(first, lowest, last, highest)
        if roof.row.shape == "hip":
            (low, high), (start, end) = roof.span_mm, roof.corners.bounds[along::2]
            run = min(high - low, end - start) / 2
            points = [(at, level) for at in (first, last) for level in (lowest, lowest + thickness)]
            points += [
                (start, eaves + thickness),
                (end, eaves + thickness),
                (start + run, highest),
                (end - run, highest),
            ]
            shape = shapely.intersection(shape, _hull(points))
        return ("roof", roof.row.slope or 0.0), [shape]


def _thickness(roof: Roof) -> float:
    """Of thatch, measured upright."""
    return (roof.row.thickness_mm or 0) * slope_factor(roof.row.slope or 0)


def _hull(points: Sequence[tuple[float, float]]) -> Shape:
    return shapely.convex_hull(shapely.linestrings(points))


def _bands(shape: Shape, cuts_mm: Sequence[float]) -> Iterator[tuple[float, float, float, float]]:
    """Between two corners' levels the width is straight: the rising edges' places less the falling ones'."""
    polygons = [part for part in shapely.get_parts(shapely.normalize(shape)) if part.area]
    rings = (shapely.get_coordinates(ring).round(6).tolist() for ring in shapely.get_rings(polygons or None))
    edges = [(*one, *other) for ring in rings for one, other in pairwise(ring) if one[1] != other[1]]
    for low, high in pairwise(sorted({*cuts_mm, *(level for edge in edges for level in edge[1::2])})):
        crossing = [edge for edge in edges if min(edge[1::2]) < (low + high) / 2 < max(edge[1::2])]
        below, above = (
            abs(sum((u0 + (u1 - u0) * (at - z0) / (z1 - z0)) * (1 if z1 > z0 else -1) for u0, z0, u1, z1 in crossing))
            for at in (low, high)
        )
        if high - low > 1e-3 and below + above > 1e-3:
            yield low, high, below, above

"""A building's load paths, told as the take-down of members and regions tells its own."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import shapely

from genkai.building.loads import Piece
from genkai.building.plan import Bay, Column, Floor
from genkai.common.findings import Finding
from genkai.design.table import DesignValue
from genkai.design.tables import Tables
from genkai.gravity.building.paths import Paths, Shares
from genkai.gravity.items import WeightItem
from genkai.gravity.takedown.loads import Applied, Force, Layer, design_values, snow_layer, total
from genkai.gravity.takedown.result import Inflow, MemberForce, RegionAreas, Source, TakeDown, Tributary
from genkai.house.framing import Member, Region
from genkai.house.model import House


class _Surface(Region):
    """Another roof may have cut a hole in it, which an outline cannot show."""

    net_m2: float = 0.0

    @property
    def area_m2(self) -> float:
        return self.net_m2


def building_takedown(
    house: House,
    tables: Tables,
    paths: Paths,
    pieces: Mapping[Piece, Sequence[WeightItem]],
    landings: Mapping[Piece, Shares],
    findings: Sequence[Finding],
    assumed: Sequence[DesignValue],
) -> TakeDown:
    members = {
        name: Member.model_construct(id=name, kind="column", storey=column.storey, start_mm=column.at_mm)
        for name, column in paths.plan.columns.items()
    }
    inflows: dict[str, list[Inflow]] = defaultdict(list)
    sources: dict[str, dict[Applied, float]] = defaultdict(lambda: defaultdict(float))
    at_foot: dict[str, list[Force]] = defaultdict(list)
    loads: list[Applied] = []
    regions = []
    for piece, items in pieces.items():
        row = members[piece.id] if isinstance(piece.part, Column) else _row(piece, items[0])
        own = {item: _applied(item, piece, row, house, tables) for item in items if not item.is_snow}
        loads += own.values()
        for name, share in landings[piece].items():
            inflows[name].append(Inflow(row, total(load.force for load in own.values()) * share))
            for item, load in own.items():
                sources[name][load] += share
                at_foot[name].append(load.force * (share * (1 - item.share_at(piece.storey))))
        if isinstance(row, Region):
            areas = (Tributary(members[name], it.area / 1e6, (it,)) for name, it in paths.areas[piece].items())
            regions.append(RegionAreas(row, "nearest", tuple(areas)))

    def force(name: str) -> Force:
        return total(load.force * share for load, share in sources[name].items())

    for upper, shares in reversed(paths.below.items()):
        for name, share in shares.items():
            inflows[name].append(Inflow(members[upper], force(upper) * share))
            for load, part in sources[upper].items():
                sources[name][load] += part * share
    forces = (
        MemberForce(
            member,
            force(name),
            total(at_foot[name]),
            member.storey == 1,
            tuple(inflows[name]),
            tuple(Source(load, share) for load, share in sources[name].items()),
        )
        for name, member in members.items()
    )
    values = dict.fromkeys([*design_values(house, tables, loads), *assumed])
    return TakeDown(house, tuple(forces), tuple(regions), tuple(loads), tuple(findings), tuple(values))


def _row(piece: Piece, first: WeightItem) -> Member | Region:
    part, shape = piece.part, piece.shape
    if isinstance(part, Bay):
        return Member.model_construct(
            id=piece.id, kind="bay", storey=part.storey, start_mm=part.start_mm, end_mm=part.end_mm
        )
    if part is None or not shape.area:
        kind, at = "load" if part is None else "gable", piece.centre_mm or (0.0, 0.0)
        return Member.model_construct(id=piece.id, kind=kind, storey=first.load.storey, start_mm=at)
    outline = max(shapely.get_parts(shape), key=shapely.area).exterior.coords[:-1]
    kind, storey = ("floor", part.storey) if isinstance(part, Floor) else ("roof", part.storey + 1)
    return _Surface.model_construct(
        id=piece.id, kind=kind, storey=storey, outline_mm=tuple(outline), net_m2=shape.area / 1e6
    )


def _applied(item: WeightItem, piece: Piece, row: Member | Region, house: House, tables: Tables) -> Applied:
    layers = tuple(layers_of(item, piece, house, tables))
    named = row.model_copy(update={"id": item.load.id})
    return Applied(named, ("loads", 0), force_of(item, layers), item.load.area_m2, layers)


def force_of(item: WeightItem, layers: Iterable[Layer]) -> Force:
    forces = [layer.per_m2 * (layer.factor * (item.load.area_m2 or 0)) for layer in layers]
    if forces:
        return total(forces)
    return Force(0, item.weight_kn, item.weight_kn) if item.load.part == "live" else Force(item.weight_kn)


def layers_of(item: WeightItem, piece: Piece, house: House, tables: Tables) -> Iterator[Layer]:
    load, spec, unit = item.load, item.spec, (item.unit_weight_n_m2 or 0) / 1000
    if load.weight_kn is not None:
        return
    if spec:
        per_m2 = Force(spec.dead_n_m2, spec.live_frame_n_m2, spec.live_seismic_n_m2) * 0.001
        yield Layer(spec.row.id, per_m2, item.area_factor, spec, load.thickness_mm, load.soil_specific_gravity)
    elif load.part == "live" or (load.id.endswith("/live") and piece.part):
        yield Layer("live", Force(0, unit if piece.frame_live_n_m2 is None else piece.frame_live_n_m2 / 1000, unit))
    else:
        yield Layer("dead", Force(unit), item.area_factor)
    if house.site.snow_depth_cm and load.part == "roof" and load.snow and not (spec and "roof_framing" in spec.parts):
        yield snow_layer(house, load.slope or 0, tables)

"""Made-up framing plans for the take-down's tests."""

import random
from itertools import pairwise, product

import pytest

import genkai
from genkai.house.model import House

P = 910
MANUAL = {"takedown": "manual"}


def member(id, kind, storey, start, end=None, weight=0, **more):
    row = {"id": id, "kind": kind, "storey": storey, "start_mm": list(start), "weight_kn": weight, **more}
    return row | ({"end_mm": list(end)} if end else {})


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def region(id, kind, storey, outline, direction="X", pitch=500, **more):
    """It weighs 1 kN/m², so a force reads as an area."""
    row = {"id": id, "kind": kind, "storey": storey, "outline_mm": outline, "direction": direction, "pitch_mm": pitch}
    return {key: value for key, value in (row | {"unit_weight_n_m2": 1000} | more).items() if value is not None}


def room(x, y, storey=1, kind="wall"):
    """Four members round a rectangle, named S, E, N and W."""
    corners = box(0, 0, x, y)
    return [
        member(name, kind, storey, a, b) for name, (a, b) in zip("SENW", pairwise([*corners, corners[0]]), strict=True)
    ]


def columns(storey=1, **places):
    return [member(name, "column", storey, place) for name, place in places.items()]


def content(members=(), regions=(), storeys=2, **more):
    rows = (
        [{"level": level, "height_mm": 2800} for level in range(1, storeys + 1)]
        if isinstance(storeys, int)
        else storeys
    )
    return {"format": 1, "storeys": rows, "members": list(members), "regions": list(regions), **more}


def house(*arguments, **more):
    return House(**content(*arguments, **more))


def take(*arguments, **more):
    return genkai.take_down(house(*arguments, **more))


def assert_forces(result, **expected):
    """Every member on the ground that is not named must carry nothing."""
    expected = {one.id: 0 for one in result.members if one.is_on_ground} | expected
    assert {name: result[name].axial_kn for name in expected} == pytest.approx(expected, abs=1e-9)


def codes(result):
    return {(finding.code, finding.subject) for finding in result.findings}


def random_plan(seed):
    """An L-shaped house on an uneven grid, of walls or frames, with eaves and a partial upper storey."""
    draw = random.Random(seed)
    xs, ys = ([0], [0])
    for lines in (xs, ys):
        for _ in range(draw.randint(3, 4)):
            lines.append(lines[-1] + P * draw.randint(2, 4))
    cut_x, cut_y = draw.choice(xs[2:-1]), draw.choice(ys[1:-1])
    members, regions = [], []

    def add(kind, storey, start, end=None):
        members.append(member(f"M{len(members)}", kind, storey, start, end, round(draw.uniform(0, 2), 2)))

    def frame(storey, nodes):
        for x, y in sorted(nodes):
            add("column", storey, (x, y))
        bays = [((a, y), (b, y)) for y in ys for a, b in pairwise(xs)]
        bays += [((x, a), (x, b)) for x in xs for a, b in pairwise(ys)]
        for a, b in (bay for bay in bays if set(bay) <= nodes):
            style = draw.choice(("frame", "infill") if seed % 3 == 0 else ("frame", "infill", "wall", "opening"))
            third = (a[0] + P * (a[0] != b[0]), a[1] + P * (a[1] != b[1]))
            if style in ("frame", "infill"):
                add("beam", storey + 1, a, b)
            if style != "frame":
                add("outer_wall" if style == "infill" else "wall", storey, a, third if style == "opening" else b)
            if style == "opening":
                add("lintel", storey, third, b)

    def roof(storey, outline, nodes):
        has_struts = draw.random() < 0.4
        for node in sorted(nodes) if has_struts else ():
            add("strut", storey, node)
        extra = {"slope": 0.4, "walls_carry_roof": draw.random() < 0.5}
        regions.append(region(f"R{storey}", "roof", storey, outline, draw.choice("XY"), 455, **extra))

    nodes = {(x, y) for x, y in product(xs, ys) if x <= cut_x or y <= cut_y}
    upper = {(x, y) for x, y in nodes if x <= xs[1]}
    frame(1, nodes)
    frame(2, upper)
    roof(3, box(-600, -600, xs[1] + 600, ys[-1] + 600), upper)
    add("gable", 3, (0, 0), (xs[1], 0))
    right, back, inner_x, inner_y = xs[-1] + 600, ys[-1] + 600, cut_x + 600, cut_y + 600
    lean_to = [[xs[1], -600], [right, -600], [right, inner_y], [inner_x, inner_y], [inner_x, back], [xs[1], back]]
    roof(2, lean_to, {node for node in nodes if node[0] >= xs[1]})
    ground = [[0, 0], [xs[-1], 0], [xs[-1], cut_y], [cut_x, cut_y], [cut_x, ys[-1]], [0, ys[-1]]]
    for storey, outline in ((1, ground), (2, box(0, 0, xs[1], ys[-1]))):
        regions.append(region(f"F{storey}", "floor", storey, outline, draw.choice("XY"), 303, specs=["dwelling"]))
        add("inner_wall", storey, (300, 500), (xs[1] - 400, 700))
    add("beam", 2, (P, 0), (P, ys[1]))
    add("beam", 2, (P, P), (xs[1], P))
    add("column", 2, (P, 1400))
    add("column", 2, (xs[1] / 2, (ys[1] + ys[2]) / 2))
    add("wall", 1, (xs[1], ys[1] - P), (xs[1] + P, ys[1]))
    regions.append(region("U", "user", 2, [[200, 300], [1500, 900], [700, ys[1] + 500]], None, None))
    return content(members, regions, site={"snow_depth_cm": 40})


def scattered_plan(seed):
    """Members strewn on a coarse grid under a floor with a notch and a slanting edge. Many have no support."""
    draw = random.Random(seed)
    members = []
    for kind, storey, count in (
        ("column", 1, 14),
        ("wall", 1, 5),
        ("lintel", 1, 3),
        ("beam", 2, 12),
        ("wall", 2, 3),
        ("column", 2, 3),
        ("inner_wall", 2, 2),
    ):
        for _ in range(count):
            x, y, length = P * draw.randint(0, 6), P * draw.randint(0, 6), P * draw.randint(1, 4)
            dx, dy = draw.choice(((1, 0), (0, 1), (-1, 0), (0, -1)) * 3 + ((1, 1),))
            end = None if kind == "column" else (x + dx * length, y + dy * length)
            members.append(member(f"M{len(members)}", kind, storey, (x, y), end, 1))
    outline = [(0, 0), (6, 0), (6, 4), (5, 6), (4, 6), (4, 3), (2, 3), (2, 6), (0, 6)]
    kind = draw.choice(("floor", "floor", "roof"))
    return content(members, [region("F", kind, 2, [[P * x, P * y] for x, y in outline], draw.choice("XY"), 1200)])


def moved(plan, move):
    """The plan with every point passed through ``move``."""
    members = [
        row | {key: list(move(*row[key])) for key in ("start_mm", "end_mm") if key in row} for row in plan["members"]
    ]
    regions = [row | {"outline_mm": [list(move(*corner)) for corner in row["outline_mm"]]} for row in plan["regions"]]
    return plan | {"members": members, "regions": regions}

"""Small made-up buildings, as the dicts that a TOML file would hold."""

import random

import pytest

from genkai import House, InputError, check, load_tables
from genkai.gravity.run import weigh

ROOF = {"storey": 1, "corners": ["X1-Y1", "X4-Y3"], "ridge": "X", "slope": "4/10", "eaves_mm": 0, "specs": ["tile"]}
AROUND = {"Y1": "X1 X2 X3 X4", "Y3": "X1 X2 X3 X4", "X1": "Y1 Y2 Y3", "X4": "Y1 Y2 Y3"}


def bay(line, stops, storey=1, **keys):
    return {"storey": storey, "line": line, "stops": stops.split(), **keys}


def column(at, storey=1, **keys):
    return {"storey": storey, "at": at.split(), **keys}


def ring(storey=1, **keys):
    return [bay(line, stops, storey, **keys or {"wall": "mud"}) for line, stops in AROUND.items()]


def building(*bays, storeys=1, usual=None, **tables):
    """A grid of 3 × 2 bays of 1820 mm, with storeys 3000 mm high under a tiled gable."""
    grid = {"x_mm": [0, 1820, 3640, 5460], "y_mm": [0, 1820, 3640], "column_mm": 120, "mud_mm": 60, "rail_mm": 24}
    return {
        "base": "sill",
        "site": {"zone_factor": 1.0, "soil_class": 1},
        "building": grid | (usual or {}),
        "storeys": [{"level": level + 1, "height_mm": 3000} for level in range(storeys)],
        "bays": list(bays),
        "roofs": [ROOF | {"storey": storeys}],
    } | tables


def floor(storey=2, corners="X1-Y1 X4-Y3", **keys):
    return {"storey": storey, "corners": corners.split(), "specs": ["tatami", "dwelling"]} | keys


def weighed(content):
    return weigh(House(**content), load_tables(), [])


def elements(content):
    return {item.id: item for item in weighed(content).house.elements}


def weights_kn(content, containing=""):
    return sum(item.weight_kn for item in weighed(content).weights.items if containing in item.load.id)


def notes(content, severity="warning"):
    return [(item.code, item.subject) for item in weighed(content).house.origin.notes if item.severity == severity]


def refused(content):
    """The code, the key and the English words of its one problem."""
    with pytest.raises(InputError) as raised:
        check(House(**content))
    (found,) = raised.value.problems
    return found.code, found.where.key, found.text("en")


def random_plan(seed):
    """A building of one to three storeys on an uneven grid, with a lean-to. Places are indices, for ``written``."""
    rng = random.Random(seed)
    sizes = [rng.randint(3, 5), rng.randint(4, 5)]
    lines = [[0] for _ in sizes]
    for own, size in zip(lines, sizes, strict=True):
        while len(own) < size:
            own.append(own[-1] + rng.choice([910, 1365, 1820, 2730]))
    storeys, fills = rng.randint(1, 3), ["mud", "mud", "open", "low", "window", "rails", "panel", "lintel", "-"]
    reach = {level: (sizes[0] - 1, sizes[1] - 1 - (level > 1)) for level in range(1, storeys + 1)}
    bays, columns = [], []
    for level, last in reach.items():
        for axis in (0, 1):
            for at in range(last[axis] + 1):
                is_edge = at in (0, last[axis])
                stops = [0, *(n for n in range(1, last[1 - axis]) if rng.random() < 0.7), last[1 - axis]]
                if is_edge or rng.random() < 0.5:
                    names = [rng.choice(fills[:-1] if is_edge else fills) for _ in stops[1:]]
                    bays.append((level, axis, at, stops, ["mud", *names[1:]] if is_edge else names))
        for point in {(rng.randint(0, last[0]), rng.randint(0, last[1])) for _ in range(3)}:
            keys = {"tenon": rng.choice(["X", "Y", "along"]), "decay": rng.choice(["none", "none", "partial"])}
            columns.append((level, point, rng.choice([135, 240]), rng.choice([135, 270]), keys))
    return {"lines": lines, "reach": reach, "bays": bays, "columns": columns, "base": rng.choice(["sill", "stone"])}


def written(plan, mirror=False, turn=False, shuffle=None):
    """Mirrored in x, with x and y exchanged, or with its rows in another order."""
    lines = [[-at for at in plan["lines"][0]] if mirror else plan["lines"][0], plan["lines"][1]]
    letters = "YX" if turn else "XY"

    def name(axis, index):
        return f"{letters[axis]}{index + 1}"

    def corners(*points):
        return [f"{name(0, x)}-{name(1, y)}" for x, y in points]

    reach, top = plan["reach"], len(plan["reach"])
    roof = {"ridge": letters[0], "slope": "4/10", "eaves_mm": [900, 600], "verge_mm": 450, "specs": ["tile"]}
    roofs = [roof | {"storey": top, "corners": corners((0, 0), reach[top])}]
    roofs += [roof | {"storey": 1, "shape": "shed", "corners": corners((0, reach[top][1]), reach[1])}] * (top > 1)
    tables = {
        "bays": [
            {"storey": level, "line": name(axis, at), "stops": [name(1 - axis, n) for n in stops], "fills": fills}
            for level, axis, at, stops, fills in plan["bays"]
        ],
        "columns": [
            {"storey": level, "at": corners(point), "width_mm": sides[turn], "depth_mm": sides[not turn]}
            | keys
            | {"tenon": dict(zip("XY", letters, strict=True)).get(keys["tenon"], "along")}
            for level, point, *sides, keys in plan["columns"]
        ],
        "floors": [floor(level) | {"corners": corners((0, 0), last)} for level, last in reach.items()],
        "fills": [
            {"id": "low", "hanging_mm": 600},
            {"id": "window", "hanging_mm": 500, "waist_mm": 700, "specs": ["wall_boards"]},
            {"id": "rails", "rails": 3},
            {"id": "panel", "wall": "mud_panel", "unit_weight_n_m2": 300},
            {"id": "lintel", "hanging_mm": 900, "lintel": "kone_hanasen", "lintel_mm": 240},
        ],
    }
    if shuffle is not None:
        rng = random.Random(shuffle)
        for rows in (*tables.values(), roofs):
            rng.shuffle(rows)
        for row in tables["bays"][::2]:
            row.update(stops=row["stops"][::-1], fills=row["fills"][::-1])
    joint = {
        "joint": "kone_hanasen",
        "beam_depth_mm": 240,
        "moments_knm": [0.2, 0.4, 0.8, *[1] * 7],
        "source": "made up",
    }
    usual = {"x_mm": lines[turn], "y_mm": lines[not turn], "tenon": "along"}
    return building(storeys=top, usual=usual, base=plan["base"], roofs=roofs, joints=[joint]) | tables

"""Small made-up houses, as the dicts that a TOML file would hold."""

from genkai import House, check
from genkai.common.units import DRIFT_DENOMINATORS

DRIFTS = [f"1/{n}" for n in DRIFT_DENOMINATORS]
AT = {n: index for index, n in enumerate(DRIFT_DENOMINATORS)}


def element(kind, id="E", direction="X", storey=1, **keys):
    return {"id": id, "type": kind, "storey": storey, "direction": direction, **keys}


def wall(id="W", direction="X", **keys):
    return element("mud_wall", id, direction, **{"length_mm": 1820, "thickness_mm": 60, **keys})


def hanging_wall(id="S", direction="X", **keys):
    """The course's 土塗り小壁１."""
    sizes = {"length_mm": 770, "thickness_mm": 60, "wall_height_mm": 340, "column_width_mm": 110}
    return element("small_wall", id, direction, **sizes | keys)


def house(*elements, weight_kn=60, **tables):
    """One storey, 2870 mm high."""
    return {
        "format": 1,
        "name": "made up",
        "base": "sill",
        "site": {"zone_factor": 1.0, "soil_class": 2},
        "storeys": [{"level": 1, "height_mm": 2870, "weight_kn": weight_kn, "centre_mm": [2000, 3000]}],
        "elements": list(elements),
    } | tables


def box(*extra, count=3, **tables):
    """Walls on all four sides of a 6 m square about (2000, 3000). It passes."""
    sides = [("X", 0), ("X", 6000), ("Y", -1000), ("Y", 5000)]
    walls = [wall(f"{axis}{at}", axis, position_mm=at, count=count) for axis, at in sides]
    return house(*walls, *extra, **tables)


def diagnose(content, tables=None):
    return check(House(**content), tables)


def curve_of(item, design_tables=None, **tables):
    """The curve of one element in a house of its own."""
    return diagnose(house(item, **tables), design_tables).elements[0]


def codes(result, severity=None):
    return [item.code for item in result.findings if severity in (None, item.severity)]

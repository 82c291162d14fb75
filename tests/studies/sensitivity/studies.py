"""Made-up houses for the sensitivity tests."""

from genkai import House, assess_sensitivity
from tests.houses import element, hanging_wall, house, wall


def study(content, samples=1, **options):
    return assess_sensitivity(House(**content), samples=samples, **options)


def case(result, name):
    return next(item for item in result.cases if item.name == name)


def elastic(shear_kn, **tables):
    """One linear storey, 100 kN and 3000 mm, with ``shear_kn`` at 1/30 and no P-Δ."""
    frames = [element("curve", name, name, curve="spring") for name in "XY"]
    return house(
        *frames,
        storeys=[{"level": 1, "height_mm": 3000, "weight_kn": 100}],
        curves=[{"name": "spring", "drifts": ["1/10"], "shears_kn": [3 * shear_kn]}],
        analysis={"p_delta": False},
        **tables,
    )


def mixed(storeys=2, **tables):
    """Two zones, one of them low, with every element type that depends on height and some at the edge of a rule."""
    elements, loads = [], []
    for level in range(1, storeys + 1):
        for zone in ("main", "lean-to")[: 2 if level == 1 else 1]:
            at = {"storey": level, "zone": zone}
            loads += [
                {"id": f"w{level}{zone}", "part": "wall", "spec": "mud", "thickness_mm": 60, "area_m2": 30, **at},
                {"id": f"r{level}{zone}", "part": "roof_framing", "weight_kn": 25, **at},
                {"id": f"f{level}{zone}", "part": "floor", "spec": "tatami", "area_m2": 20, **at},
            ]
            for way in "XY":
                parts = [
                    wall(count=(storeys + 1 - level) * (2 if way == "X" else 1)),
                    hanging_wall(length_mm=1820, wall_height_mm=600, column_width_mm=150, axial_kn=5),
                    hanging_wall(length_mm=910, wall_height_mm=2370, column_width_mm=150, factor=0.5),
                    hanging_wall(length_mm=910, frame_height_mm=2000, column_width_mm=150),
                    element("nuki", thickness_mm=24, column_width_mm=120, count=8),
                    element("long_tenon", count=6),
                    element("long_tenon", count=0),
                    element("rocking_column", column_width_mm=187, axial_kn=12),  # counts below 2805 mm
                    element("curve", curve="knee_braces"),
                    element("curve", curve="joint_dampers", count=3),
                    element("curve", curve="crossed_braces", length_mm=910, factor=0.3),
                ]
                elements += [
                    part | {"id": f"{level}{zone}{way}{n}", "direction": way, **at} for n, part in enumerate(parts)
                ]
    elements.append(wall("shared", "Y", zone={"main": 0.7, "lean-to": 0.3}))
    heights = [{"height_parts_mm": [2700, 2900]}, {"height_mm": 2450}, {"height_mm": 2600}]
    return house(
        *elements,
        storeys=[{"level": index + 1, **height} for index, height in enumerate(heights[:storeys])],
        zones=[{"id": "main"}, {"id": "lean-to", "heights_mm": [2400]}],
        loads=loads,
        **tables,
    )

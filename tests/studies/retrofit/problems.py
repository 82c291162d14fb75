"""Made-up retrofit problems, and a way to judge their plans that shares no code with the planner."""

import copy
import itertools
import random

import genkai

SIZE_MM = 7280
DRIFTS = ["1/120", "1/60", "1/30", "1/15", "1/10"]
OWN_KEYS = ("cost", "replaces", "excludes", "added_weight_kn", "centre_mm")


def plain_house(strengths, weights, candidates=(), **more):
    """Each storey has one elastic-plastic frame of that strength in X, and a strong one in Y."""
    frame = {"type": "curve", "curve": "1 kN"}
    elements = [
        frame | {"id": f"{name}{level}", "storey": level, "direction": name, "count": count}
        for level, strength in enumerate(strengths, start=1)
        for name, count in (("X", strength), ("Y", 900))
    ]
    return {
        "site": {"zone_factor": 1.0, "soil_class": 2},
        "storeys": [{"level": i, "height_mm": 2800, "weight_kn": kn} for i, kn in enumerate(weights, start=1)],
        "curves": [{"name": f"{kn} kN", "drifts": ["1/120", "1/10"], "shears_kn": [kn, kn]} for kn in (1, 10)],
        "elements": elements,
        "candidates": [frame | {"storey": 1, "direction": "X"} | item for item in candidates],
        **more,
    }


def random_house(seed, count):
    """One to three storeys, with twist, weak columns, zones, weights, replacements and exclusions by chance."""
    rng = random.Random(seed)
    levels = range(1, rng.choice([1, 1, 2, 2, 2, 3]) + 1)
    has_zones, weighs, has_positions = rng.random() < 0.25, rng.choice([0, 0.3, 1]), rng.random() < 0.8
    house = {"site": {"zone_factor": 0.8, "soil_class": rng.choice([1, 2])}, "criteria": {"safety_drift": "1/20"}}
    house |= {"storeys": [{"level": level, "height_mm": 2800} for level in levels]}
    house |= {key: [] for key in ("loads", "elements", "curves", "candidates", "zones")}
    zone = {"zone": {"A": 0.5, "B": 0.5}} if has_zones else {}
    house["zones"] += [{"id": "A"}, {"id": "B"}] * has_zones

    def element(name, level, direction, position, strength):
        shape = rng.choice(
            [[0.6, 0.9, 1, 1, 0.8], [0.8, 1, 1, 0.9, 0.6], [0.9, 1, 0.6, 0.2, 0]],
        )
        house["curves"].append({"name": name, "drifts": DRIFTS, "shears_kn": [strength * part for part in shape]})
        place = {"position_mm": position} if has_positions else {}
        return {"id": name, "type": "curve", "curve": name, "storey": level, "direction": direction, **place, **zone}

    def small_wall(width):
        sizes = {"length_mm": 2730, "thickness_mm": 60, "wall_height_mm": 750, "column_width_mm": width}
        return {"type": "small_wall", "storey": 1, "direction": "X", "position_mm": 3640, **sizes, **zone}

    for level in levels:
        centre = [rng.uniform(3000, 4200), rng.uniform(3000, 4200)]
        roof = {"id": f"R{level}", "storey": level, "part": "roof", "weight_kn": 100, "centre_mm": centre}
        house["loads"].append(roof | zone)
        need = 62 * (len(levels) - level + 1) ** 0.65 * (1 if level == 1 else 1.3)
        for direction, position in itertools.product("XY", (0, SIZE_MM)):
            strength = need * rng.uniform(0.38, 0.6)
            house["elements"].append(element(f"{level}{direction}{position}", level, direction, position, strength))
    if has_column := rng.random() < 0.4:
        house["elements"].append(small_wall(120) | {"id": "S", "axial_kn": 20})

    # Each direction is scaled to fall a little short, so that most problems need several measures.
    for direction, found in genkai.check(genkai.House(**house)).directions.items():
        factor = rng.uniform(0.68, 0.92) / found.safety.margin
        for row in house["elements"]:
            row |= {"factor": factor} if row["direction"] == direction and row["type"] == "curve" else {}

    for index in range(count):
        name, kind = f"C{index}", rng.random()
        level, direction = rng.choice([1, 1, 1, *levels]), "XY"[index % 2]
        if index == 0 and has_column:
            candidate = small_wall(180) | {"id": name, "replaces": "S"}
        elif kind < 0.1:
            roof = house["loads"][-1]
            candidate = roof | {"id": name, "type": "load", "weight_kn": rng.uniform(60, 90), "replaces": roof["id"]}
        else:
            candidate = element(
                name, level, direction, rng.choice([0, 1820, 5460, SIZE_MM]), rng.uniform(6, 18) * len(levels) ** 0.7
            )
            if kind < 0.25:
                candidate["replaces"] = f"{level}{direction}{rng.choice([0, SIZE_MM])}"
                candidate["factor"] = 3
            elif kind < 0.4 and count < 9:
                candidate["count"] = 2
            if rng.random() < weighs:
                candidate |= {"added_weight_kn": rng.uniform(1, 12), "centre_mm": [rng.uniform(0, SIZE_MM)] * 2}
            if has_zones and rng.random() < 0.4:
                candidate["zone"] = rng.choice("AB")
            if rng.random() < 0.04:
                candidate.pop("position_mm", None)
        if index and rng.random() < 0.2:
            candidate["excludes"] = f"C{rng.randrange(index)}"
        house["candidates"].append(candidate | {"cost": rng.choice([rng.randint(1, 9) * 10, rng.uniform(5, 90)])})
    return house


def built(content, picks):
    """The house with those measures, put together by hand. None if they do not go together."""
    house = copy.deepcopy(content)
    for candidate in house.pop("candidates"):
        if not (count := picks.get(candidate["id"], 0)):
            continue
        table = house["loads" if candidate["type"] == "load" else "elements"]
        old = [row for row in table if row["id"] == candidate.get("replaces")]
        if picks.get(candidate.get("excludes")) or ("replaces" in candidate and not old):
            return None
        table[:] = [row for row in table if row not in old]
        row = {key: value for key, value in candidate.items() if key not in OWN_KEYS}
        if row["type"] == "load":
            del row["type"]
            table.append(row | {"centre_mm": candidate["centre_mm"]})
        else:
            table.append(row | {"count": count})
        if "added_weight_kn" in candidate:
            own = {key: candidate[key] for key in ("id", "storey", "centre_mm", "zone") if key in candidate}
            house["loads"].append(own | {"part": "wall", "weight_kn": candidate["added_weight_kn"] * count})
    return genkai.House(**house)


def is_good(result, margin=1):
    twists = [twist for check in result.twists for twist in (check.elastic, check.at_response) if twist]
    is_even = all(twist.ratio is not None and twist.ratio <= 0.15 for twist in twists)
    return result.verdict != "fail" and result.margin >= margin and is_even


def every_plan(content):
    """(cost, picks), cheapest first."""
    candidates = content["candidates"]
    plans = []
    for counts in itertools.product(*(range(item.get("count", 1) + 1) for item in candidates)):
        chosen = [(item, count) for item, count in zip(candidates, counts, strict=True) if count]
        plans.append((sum(item["cost"] * count for item, count in chosen), {item["id"]: n for item, n in chosen}))
    return sorted(plans, key=lambda plan: plan[0])


def brute_force(content, margin=1):
    """The least cost at which ``genkai.check`` finds the house good, or None."""
    for cost, picks in every_plan(content):
        if (house := built(content, picks)) and is_good(genkai.check(house), margin):
            return cost
    return None

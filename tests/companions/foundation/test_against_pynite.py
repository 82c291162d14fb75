"""Seeded random beams and grillages against PyNiteFEA, an independent finite-element solver.

Its models are built from the file's own rows, in kN and m, with Y upwards.
"""

import numpy as np
import pytest
from Pynite import FEModel3D

CLOSE = {"rel": 1e-6, "abs": 1e-6}


def random_line(rng, name, is_grillage=False):
    count = int(rng.integers(1, 6))
    supports = [str(rng.choice(["pinned", "pinned", "pinned", "free"])) for _ in range(count + 1)]
    for end in (0, -1):
        supports[end] = str(rng.choice(["pinned", "fixed"] if is_grillage else ["pinned", "fixed", "free"]))
    if supports.count("pinned") < 2 and "fixed" not in supports:
        supports[0] = "fixed"
    spans, loads = [], []
    for number in range(1, count + 1):
        length = int(rng.integers(90, 400)) * 10
        size = {"width_mm": int(rng.integers(120, 250)), "depth_mm": int(rng.integers(300, 900))}
        spans.append({"line": name, "length_mm": length, **size, "load_kn_m": rng.uniform(0, 15)})
        start, middle, end = sorted(int(x) for x in rng.choice(length + 1, 3, replace=False) // 10 * 10)
        row = {"line": name, "span": number}
        sense = str(rng.choice(["up", "down"]))
        loads.append(row | {"type": "point", "force_kn": rng.uniform(0, 20), "sense": sense, "position_mm": middle})
        if end - start >= 40:
            row |= {"load_kn_m": rng.uniform(1, 15), "from_mm": start, "to_mm": end}
            shapes = [
                {"type": "uniform"},
                {"type": "triangle", "apex_mm": middle},
                {"type": "trapezoid", "ramp_mm": (end - start) / 4},
            ]
            loads.append(row | shapes[rng.integers(3)])
    nodes = [{"line": name, "node": "ABCDEF"[at], "support": support} for at, support in enumerate(supports)]
    return {"spans": spans, "nodes": nodes, "loads": loads}


def new_model():
    model = FEModel3D()
    model.add_material("concrete", 2.1e7, 1e7, 0.2, 0)
    return model


def add_line(model, line, origin=(0, 0), axis=(1, 0)):
    """Returns each span's member. Only deflection and bending in the line's own plane are restrained at a support."""
    name = line["spans"][0]["line"]
    places = np.cumsum([0, *(span["length_mm"] / 1000 for span in line["spans"])])
    for node, x in zip(line["nodes"], places, strict=True):
        model.add_node(name + node["node"], origin[0] + axis[0] * x, 0, origin[1] + axis[1] * x)
        fixed = node["support"] == "fixed"
        turns = (True, True, fixed) if axis[0] else (fixed, True, True)
        model.def_support(name + node["node"], True, node["support"] != "free", True, *turns)
    members = []
    for at, span in enumerate(line["spans"]):
        member, inertia = f"{name}{at}", span["width_mm"] * span["depth_mm"] ** 3 / 12e12
        model.add_section(member, 1, inertia, inertia, 1e-15)  # next to no torsion
        model.add_member(member, name + "ABCDEF"[at], name + "ABCDEF"[at + 1], "concrete", member)
        model.add_member_dist_load(member, "FY", span["load_kn_m"], span["load_kn_m"])
        members.append(model.members[member])
    for load in line["loads"]:
        add_load(model, f"{name}{load['span'] - 1}", load)
    return members


def add_load(model, member, load):
    if load["type"] == "point":
        force = load["force_kn"] * (1 if load["sense"] == "up" else -1)
        model.add_member_pt_load(member, "FY", force, min(load["position_mm"] / 1000, model.members[member].L()))
        return
    start, end, peak = load["from_mm"], load["to_mm"], load["load_kn_m"]
    rise = load.get("apex_mm", start + load.get("ramp_mm", 0))
    fall = load.get("apex_mm", end - load.get("ramp_mm", 0))
    for first, last, a, b in ((0, peak, start, rise), (peak, peak, rise, fall), (peak, 0, fall, end)):
        if b > a:
            model.add_member_dist_load(member, "FY", first, last, a / 1000, min(b / 1000, model.members[member].L()))


def assert_same(model, members, name, solution):
    """PyNite's Mz is positive with the top in tension."""
    for member, origin in zip(members, solution.beam.nodes, strict=False):
        for x in member.L() * np.array([0.0013, 0.2371, 0.5019, 0.9987]):
            moment, shear = solution.diagram.forces(origin + x)
            assert moment == pytest.approx(-member.moment("Mz", x), **CLOSE)
            assert shear == pytest.approx(member.shear("Fy", x), **CLOSE)
    reactions = [-model.nodes[name + node].RxnFY["Combo 1"] for node in "ABCDEF"[: len(members) + 1]]
    assert solution.reactions == pytest.approx(reactions, **CLOSE)


def total_load(line):
    total = sum(span["load_kn_m"] * span["length_mm"] / 1000 for span in line["spans"])
    for load in line["loads"]:
        if load["type"] == "point":
            total += load["force_kn"] * (1 if load["sense"] == "up" else -1)
        else:
            fullness = {"uniform": 1, "triangle": 0.5, "trapezoid": 0.75}[load["type"]]
            total += fullness * load["load_kn_m"] * (load["to_mm"] - load["from_mm"]) / 1000
    return total


@pytest.mark.parametrize("seed", range(40))
def test_beams(make, seed):
    line, model = random_line(np.random.default_rng(seed), "P"), new_model()
    members = add_line(model, line)
    model.analyze_linear(check_stability=False, sparse=False)
    for method in ({}, {"method": "distribution", "cycles": 300}):
        solution = make.check(**line, **method).lines[0].long_term.vertical
        assert_same(model, members, "P", solution)
        assert solution.reactions.sum() == pytest.approx(total_load(line), rel=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_a_beam_crossed_by_one_or_two_others(make, seed):
    rng, model = np.random.default_rng(seed), new_model()
    lines = {name: random_line(rng, name, is_grillage=True) for name in "PQR"[: 2 + seed % 2]}
    members = {"P": add_line(model, lines["P"])}
    crossings = []
    for name, share in zip(list(lines)[1:], (0.3137, 0.7219), strict=False):
        row = {"force_kn": rng.uniform(1, 30), "sense": "down"}
        places = []
        for side, crossed in zip("ab", ("P", name), strict=True):
            lengths = [span["length_mm"] for span in lines[crossed]["spans"]]
            at = int(rng.integers(len(lengths)))
            row |= {f"line_{side}": crossed, f"span_{side}": at + 1, f"position_{side}_mm": lengths[at] * share}
            places.append((sum(lengths[:at]) + lengths[at] * share) / 1000)
        members[name] = add_line(model, lines[name], (places[0], -places[1]), (0, 1))
        model.add_node(f"joint {name}", places[0], 0, 0)  # PyNite splits both members at it
        model.add_node_load(f"joint {name}", "FY", -row["force_kn"])
        crossings.append(row)
    model.analyze_linear(check_stability=False, sparse=False)

    content = {key: [row for line in lines.values() for row in line[key]] for key in ("spans", "nodes", "loads")}
    solutions = [line.long_term.vertical for line in make.check(**content, crossings=crossings).lines]
    for name, solution in zip(lines, solutions, strict=True):
        assert_same(model, members[name], name, solution)
    applied = sum(map(total_load, lines.values())) - sum(row["force_kn"] for row in crossings)
    assert sum(solution.reactions.sum() for solution in solutions) == pytest.approx(applied, rel=1e-9)

"""Equivalent uniform loads against closed forms and PyNiteFEA."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Pynite import FEModel3D

from genkai.companions.garden.bay import Bay
from genkai.companions.garden.one_way import one_way_loads
from genkai.companions.garden.slab import slab_loads, support_reactions

CELL = 305


def bay(loads, direction="X", x0=0):
    nx, ny = loads.shape
    return Bay((x0, 0, x0 + nx * CELL, ny * CELL), direction, loads[None])


def on_cell(shape, cell, weight=1000.0):
    loads = np.zeros(shape)
    loads[cell] = weight
    return loads


def one_way(*bays):
    return [{key: value[0] for key, value in effects.items()} for effects in one_way_loads(bays, 1830, 610)]


def slab(loads):
    return {key: value[0] for key, value in slab_loads(bay(loads), 1).items()}


def test_one_cell_on_a_simple_span():
    """Five cells each way: the load is in the middle of one panel, and reaches the middle of two girders."""
    (found,) = one_way(bay(on_cell((5, 5), (2, 2))))
    p, span, c, width = 1000, 1.525, 0.305, 0.61
    deflection = p / 2 * (8 * span**3 - 4 * span * c**2 + c**3) / 384
    assert found == pytest.approx(
        {
            ("floor", "bending"): p * (span / 4 - c / 8) / (width * span**2 / 8),
            ("floor", "shear"): p / (width * span),
            ("beam", "bending"): p / 2 * (span / 4 - c / 8) / (span / 2 * span**2 / 8),
            ("beam", "shear"): p / span**2,
            ("beam", "deflection"): deflection / (5 * span / 2 * span**4 / 384),
            ("column", "axial"): p / span**2,
        }
    )


def test_a_true_point_load_is_twice_its_mean_in_bending():
    (found,) = one_way(Bay((0, 0, 1800, 1800), "X", on_cell((301, 301), (150, 150))[None]))
    mean = 1000 / 1.8**2
    assert found["beam", "bending"] == pytest.approx(2 * mean, rel=2e-3)
    assert found["beam", "deflection"] == pytest.approx(1.6 * mean, rel=1e-4)


def test_a_joist_hands_its_reaction_to_the_girder():
    (found,) = one_way(bay(on_cell((12, 12), (5, 0))))
    reaction = 1000 * (5.5 / 6) * (11.5 / 12)
    for effect in ("bending", "shear", "deflection"):
        assert found["beam", effect] == pytest.approx(reaction / 1.83**2)
    assert found["column", "axial"] == pytest.approx(1000 * (6.5 / 12) * (11.5 / 12) / 1.83**2)


def test_joists_between_mesh_lines_keep_the_lever_rule():
    (found,) = one_way(bay(on_cell((14, 9), (4, 2))))
    assert found["column", "axial"] == pytest.approx(1000 * (9.5 / 14) * (6.5 / 9) / (14 * 9 * 0.305**2 / 4))


def test_neighbours_share_a_girder_and_its_columns():
    full = np.full((6, 12), 1000 * 0.305**2)
    loaded, empty = one_way(bay(full), bay(0 * full, x0=1830))
    assert list(loaded.values()) == pytest.approx([1000] * 6)
    assert list(empty.values()) == pytest.approx([0, 0, 500, 500, 500, 500])


@given(st.integers(2, 18), st.integers(2, 18), st.integers(0, 99))
def test_turning_or_mirroring_the_plan_changes_nothing(nx, ny, seed):
    loads = np.random.default_rng(seed).exponential(50, (nx, ny))
    for other, direction in ((loads.T, "Y"), (loads[::-1], "X")):
        assert one_way(bay(other, direction))[0] == pytest.approx(one_way(bay(loads))[0])
        assert slab(other) == pytest.approx(slab(loads))
    assert support_reactions(loads[None], 305, 290, 1).sum() == pytest.approx(loads.sum())


def test_the_smallest_slab_by_hand():
    """2 × 2 cells. The middle node sends a quarter of its load to each side."""
    middle, unit = 1000 / 4 + 1000 / 16, 0.305**2 * (1 / 2 + 1 / 4)
    found = slab(on_cell((2, 2), (0, 0)))
    assert found["floor", "shear"] == pytest.approx(middle / unit)
    assert found["beam", "bending"] == pytest.approx(middle / unit)
    assert found["column", "axial"] == pytest.approx((1000 / 4 + middle) / 0.305**2)


def test_slab_beams_take_fixed_end_moments():
    loads = on_cell((8, 6), (1, 1))

    def moment(cells):
        edge = support_reactions(cells[None], CELL, CELL, 1)[0, 0]
        return sum(force * a * (6 - a) ** 2 / 36 for a, force in enumerate(edge))

    assert slab(loads)["beam", "bending"] == pytest.approx(moment(loads) / moment(np.full((8, 6), 0.305**2)))


@pytest.mark.parametrize(("dx", "dy", "torsion"), [(305, 305, 1.0), (290, 330, 0.4)])
def test_the_grillage_agrees_with_pynite(dx, dy, torsion):
    nx, ny = 7, 5
    loads = np.random.default_rng(1).exponential(100, (nx, ny))
    model = FEModel3D()
    model.add_material("m", 1e4, 1e4, 0.2, 0)
    for name, width in (("x", dy), ("y", dx)):
        model.add_section(name, 1e4, 1e4 * width, 1e4 * width, 1e4 * width * torsion)
    nodes = list(product(range(nx + 1), range(ny + 1)))
    for i, j in nodes:
        model.add_node(f"{i},{j}", i * dx, 0, j * dy)
        if i in (0, nx) or j in (0, ny):
            model.def_support(f"{i},{j}", *[True] * 6)
        model.add_node_load(f"{i},{j}", "FY", -loads[max(i - 1, 0) : i + 1, max(j - 1, 0) : j + 1].sum() / 4)
    for i, j in nodes:
        if i < nx:
            model.add_member(f"x{i},{j}", f"{i},{j}", f"{i + 1},{j}", "m", "x")
        if j < ny:
            model.add_member(f"y{i},{j}", f"{i},{j}", f"{i},{j + 1}", "m", "y")
    model.analyze_linear(check_stability=False)
    expected = [model.nodes[f"{i},{j}"].RxnFY["Combo 1"] for i, j in nodes]
    assert support_reactions(loads[None], dx, dy, torsion).ravel() == pytest.approx(expected, abs=1e-6)

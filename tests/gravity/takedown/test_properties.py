"""What must hold on any plan: tiling, equilibrium, and indifference to how it was drawn."""

import math
import random
from functools import cache

import numpy as np
import pytest
import shapely

import genkai
from genkai.gravity.takedown.loads import total
from genkai.house.model import House
from tests.gravity.takedown.plans import moved, random_plan, scattered_plan

PLANS = [(random_plan, seed) for seed in range(12)] + [(scattered_plan, seed) for seed in range(24)]
on_each_plan = pytest.mark.parametrize(("make", "seed"), PLANS, ids=lambda value: getattr(value, "__name__", value))


@cache
def solved(make, seed):
    """A scattered plan sheds the members that nothing supports. A random house must stand as it is."""
    return standing(make(seed), may_shed=make is scattered_plan)


def standing(plan, may_shed):
    while True:
        try:
            return plan, genkai.take_down(House(**plan))
        except genkai.InputError as error:
            loose = {one.message.values.get("id") or one.message.values["ids"][0] for one in error.problems}
            kept = [row for row in plan["members"] if row["id"] not in loose]
            if not may_shed or kept == plan["members"]:
                raise
            plan = plan | {"members": kept}


def forces(result):
    return {(one.id, case): value for one in result.members for case, value in enumerate(one.force.cases)}


@on_each_plan
def test_areas_tile_each_region(make, seed):
    for one in solved(make, seed)[1].regions:
        outline = shapely.Polygon(one.region.outline_mm)
        shapes = list({shape.wkb: shape for area in one.areas for shape in area.shapes}.values())
        assert shapely.union_all(shapes).symmetric_difference(outline).area < 1e-9 * outline.area
        assert sum(shape.area for shape in shapes) == pytest.approx(outline.area, rel=1e-9)
        assert sum(area.area_m2 for area in one.areas) == pytest.approx(outline.area / 1e6, rel=1e-9)


@on_each_plan
def test_the_ground_takes_all_that_is_applied(make, seed):
    plan, result = solved(make, seed)
    dead, live, seismic, snow = sum(row["weight_kn"] for row in plan["members"]), 0, 0, 0
    for row in plan["regions"]:
        area = shapely.Polygon(row["outline_mm"]).area / 1e6
        dead += area * (1 + row.get("slope", 0) ** 2) ** 0.5
        live, seismic = live + 1.3 * area * ("specs" in row), seismic + 0.6 * area * ("specs" in row)
        snow += area * 0.8 * math.sqrt(math.cos(1.5 * math.atan(0.4))) * ("slope" in row)
    assert result.at_ground.cases == pytest.approx((dead, live, seismic, snow), rel=1e-9)


@on_each_plan
def test_the_grounds_reactions_have_the_loads_centroid(make, seed):
    """Without a pitch there are no strips. What tips on one support or one line is warned of, and left out here."""
    plan = solved(make, seed)[0]
    plan = plan | {"regions": [row | {"pitch_mm": None} for row in plan["regions"]]}
    while True:
        plan, result = standing(plan, may_shed=make is scattered_plan)
        if not (tipping := {one.subject for one in result.findings if one.code in ("one_support", "one_line")}):
            break
        assert make is scattered_plan
        plan = plan | {key: [row for row in plan[key] if row["id"] not in tipping] for key in ("members", "regions")}
    applied = sum(np.multiply(load.row.centre_mm, load.force.axial_kn) for load in result.loads)
    taken = sum(np.multiply(one.centre_mm, one.axial_kn) for one in result.members if one.is_on_ground)
    assert taken / result.total_kn == pytest.approx(applied / result.total_kn, abs=0.01)


@on_each_plan
def test_each_force_is_the_sum_of_its_traces(make, seed):
    for one in solved(make, seed)[1].members:
        assert total(inflow.force for inflow in one.inflows).cases == pytest.approx(one.force.cases, abs=1e-9)
        assert total(source.force for source in one.sources).cases == pytest.approx(one.force.cases, abs=1e-9)


@on_each_plan
def test_moving_mirroring_turning_and_reordering_change_no_force(make, seed):
    plan, result = solved(make, seed)
    turned = moved(plan, lambda x, y: (y, x))
    turned["regions"] = [
        row | {"direction": {"X": "Y", "Y": "X"}.get(row.get("direction"))} for row in turned["regions"]
    ]
    reversed_ends = [
        row | {"start_mm": row["end_mm"], "end_mm": row["start_mm"]} if "end_mm" in row else row
        for row in plan["members"]
    ]
    shuffled = {
        "members": random.Random(seed).sample(reversed_ends, len(reversed_ends)),
        "regions": [row | {"outline_mm": row["outline_mm"][::-1]} for row in plan["regions"][::-1]],
    }
    for other in (
        moved(plan, lambda x, y: (x + 123456.789, y - 7654.321)),
        moved(plan, lambda x, y: (-x, y)),
        moved(plan, lambda x, y: (x, 1000.1 - y)),
        turned,
        plan | shuffled,
    ):
        assert forces(genkai.take_down(House(**other))) == pytest.approx(forces(result), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_coordinates_a_few_millimetres_off_change_little(seed):
    plan, exact = solved(random_plan, seed)
    draw = random.Random(seed)
    result = genkai.take_down(House(**moved(plan, lambda x, y: (x + draw.uniform(-5, 5), y + draw.uniform(-5, 5)))))
    assert result.at_ground.cases == pytest.approx(result.applied.cases, rel=1e-9)
    assert forces(result) == pytest.approx(forces(exact), rel=0.02, abs=0.25)

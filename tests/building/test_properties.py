"""What holds for any building. The buildings are seeded."""

import pytest

from genkai import House, check, load_house, take_down
from tests.buildings import random_plan, written

SEEDS = range(12)


def figures(content, axes="XY"):
    result = check(House(**content))
    numbers = [
        *result.weights.lumped_kn,
        result.weights.base_kn,
        *sorted(post.axial_kn for post in result.house.derived.posts),
    ]
    for name in axes:
        direction = result.directions[name]
        numbers += [level.margin for level in direction.levels]
        for storey in direction.storeys:
            numbers += [*storey.shear_kn, result.twist(storey.level, name).elastic.ratio]
    return numbers, (result.verdict, sorted(item.code for item in result.findings))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "change", [{"mirror": True}, {"turn": True}, {"mirror": True, "turn": True}, {"shuffle": 1}], ids=str
)
def test_mirroring_turning_or_reordering_changes_nothing_but_names(seed, change):
    plan = random_plan(seed)
    (numbers, words), changed = (
        figures(written(plan)),
        figures(written(plan, **change), "YX" if "turn" in change else "XY"),
    )
    assert changed[0] == pytest.approx(numbers, rel=1e-7, abs=1e-8)
    assert changed[1] == words


@pytest.mark.parametrize("seed", SEEDS)
def test_expand_keeps_the_weights_curves_and_response(cli, toml_file, tmp_path, seed):
    source, target = toml_file(written(random_plan(seed))), tmp_path / ("rows.toml" if seed % 3 else "rows.xlsx")
    assert cli("expand", source, target).status == 0
    rows = load_house(target)
    before, after = check(load_house(source)), check(rows)
    assert not rows.has_building and after.weights.lumped_kn == pytest.approx(before.weights.lumped_kn)
    for name, direction in before.directions.items():
        for curve, same in zip(direction.storeys, after.directions[name].storeys, strict=True):
            assert same.shear_kn == pytest.approx(curve.shear_kn)
        for level, same in zip(direction.levels, after.directions[name].levels, strict=True):
            assert (same.response and same.response.drifts) == (level.response and pytest.approx(level.response.drifts))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_columns_carry_all_the_weight(seed):
    house = House(**written(random_plan(seed)))
    result, forces = check(house), take_down(house)
    assert forces.at_ground.seismic_kn == pytest.approx(result.weights.total_kn)
    assert forces.total_kn == pytest.approx(forces.applied.axial_kn)
    posts = result.house.derived.posts
    for level, carried in enumerate(result.weights.carried_kn, start=1):
        assert sum(post.axial_kn for post in posts if post.storey == level) == pytest.approx(carried)
    assert [post.axial_kn for post in posts] == pytest.approx([forces[post.id].element_kn for post in posts])

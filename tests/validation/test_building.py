"""A worked building, against figures from a separate reading of its rules."""

from pathlib import Path

import pytest

from genkai import check, load_house
from tests.houses import AT

EXPECTED = {  # weight, centre, and the shears at 1/120 and 1/30 in X and in Y
    1: (88.73, (2643, 2397), (53.93, 64.73), (61.10, 63.63)),
    2: (54.61, (2656, 1857), (33.31, 40.46), (39.72, 40.67)),
}


@pytest.mark.parametrize("suffix", [".toml", ".xlsx"])
@pytest.mark.parametrize("level", EXPECTED)
def test_the_worked_building(cli, tmp_path, level, suffix):
    cli("convert", Path(__file__).parent / "building.toml", tmp_path / f"house{suffix}")
    result, (weight, centre, *shears) = check(load_house(tmp_path / f"house{suffix}")), EXPECTED[level]
    assert result.weights.lumped_kn[level - 1] == pytest.approx(weight, rel=0.01)
    assert result.weights.centres_mm[level - 1] == pytest.approx(centre, abs=60)
    for direction, expected in zip("XY", shears, strict=True):
        shear = result.directions[direction].storeys[level - 1].shear_kn
        assert (shear[AT[120]], shear[AT[30]]) == pytest.approx(expected, rel=0.005)

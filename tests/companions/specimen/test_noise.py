"""Noise on the load: either Py stays within 2 %, or a warning gives a range that holds the clean value."""

import pytest

from genkai import evaluate_specimens
from tests.companions.specimen.made_up import SHAPES, cyclic, monotonic, noisy, write

RECORDS = {"coarse": lambda shape: monotonic(shape, 0.07, 201), "dense": lambda shape: monotonic(shape, 0.07, 2001)}
RECORDS["cyclic"] = cyclic


@pytest.fixture
def one(tmp_path):
    def evaluate(load, drift):
        result = evaluate_specimens(write(tmp_path / "a.csv", load, drift))
        return result.specimens[0], {item.code: item for item in result.findings}

    return evaluate


@pytest.mark.parametrize("share", [0.0015, 0.01])
@pytest.mark.parametrize("record", RECORDS)
@pytest.mark.parametrize("shape", SHAPES)
def test_py_holds_or_its_range_does(one, shape, record, share):
    rows = RECORDS[record](SHAPES[shape])
    clean, found = one(*rows)
    assert "noisy_load" not in found
    for seed in range(3):
        specimen, found = one(*noisy(*rows, seed, share))
        low, high = specimen.py_range_kn
        assert low <= clean.py_kn <= high
        assert specimen.pmax_kn == pytest.approx(clean.pmax_kn, rel=0.02)
        if warning := found.get("unsteady_yield"):
            assert (warning.severity, warning.values["low"], warning.values["high"]) == ("warning", low, high)
        else:
            assert specimen.py_kn == pytest.approx(clean.py_kn, rel=0.02)


@pytest.mark.parametrize(
    ("rows", "may_warn"),
    [
        *((RECORDS["dense"](SHAPES[shape]), False) for shape in ("hyperbola", "trilinear")),
        (RECORDS["dense"](SHAPES["plastic"]), True),
        (RECORDS["coarse"](SHAPES["exponential"]), True),
        (cyclic(SHAPES["exponential"], points=200), True),
    ],
)
def test_noise_of_one_per_cent_moves_py_by_two_at_most(one, rows, may_warn):
    clean, before = one(*rows)
    for seed in range(10):
        specimen, found = one(*noisy(*rows, seed, share=0.01))
        for key in ("py_kn", "pmax_kn", "pu_kn"):
            assert getattr(specimen, key) == pytest.approx(getattr(clean, key), rel=0.02)
        assert found.keys() - before.keys() - ({"unsteady_yield"} if may_warn else set()) == {"noisy_load"}


def test_the_warning_names_the_noise(one):
    _, found = one(*noisy(*RECORDS["coarse"](SHAPES["tanh"]), share=0.01))
    assert "noise" in found["unsteady_yield"].text("en") and "ノイズ" in found["unsteady_yield"].text("ja")

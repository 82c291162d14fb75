"""Reference responses, and published readings of the spectrum."""

import json
from pathlib import Path

import numpy as np
import pytest

from genkai import load_tables
from genkai.diagnosis.response import site_spectrum
from genkai.house.conditions import Site
from tests.houses import DRIFTS, diagnose, element

CASES = json.loads((Path(__file__).parent / "response.json").read_text(encoding="utf-8"))["cases"]


def as_house(case):
    curves = {
        f"{level}-{n}": (level, shears)
        for level, storey in enumerate(case["elements_kn"], 1)
        for n, shears in enumerate(storey)
    }
    sizes = zip(case["weights_kn"], case["heights_mm"], strict=True)
    return {
        "site": {key: case[key] for key in ("zone_factor", "soil_class")},
        "criteria": {"safety_drift": "1/20"},
        "analysis": {"p_delta": case["p_delta"]},
        "storeys": [
            {"level": n, "weight_kn": weight, "height_mm": height} for n, (weight, height) in enumerate(sizes, 1)
        ],
        "curves": [{"name": name, "drifts": DRIFTS, "shears_kn": shears} for name, (_, shears) in curves.items()],
        "elements": [element("curve", name, storey=level, curve=name) for name, (level, _) in curves.items()],
    }


@pytest.mark.parametrize("case", CASES, ids=[f"{case['source']}-{n}" for n, case in enumerate(CASES)])
def test_reference_response(case):
    result = diagnose(as_house(case)).to_dict()["directions"]["X"]
    for level in ("damage", "safety"):
        expected = case[level] and {key: pytest.approx(value, rel=0.005) for key, value in case[level].items()}
        assert result[level]["response"] == expected
    if "safety_margin_at_1_20" in case:
        assert result["safety"]["margin"] == pytest.approx(case["safety_margin_at_1_20"], rel=0.005)


def spectrum(soil_class):
    return site_spectrum(Site(zone_factor=1, soil_class=soil_class), load_tables())


def test_gs_on_class_1_soil():
    """限界耐力計算例, denmoku-db.jp, read second-hand."""
    assert spectrum(1).soil_amplification(np.array([0.559, 0.636, 0.916])) == pytest.approx(
        [1.500, 1.358, 1.350], abs=0.0005
    )


def test_acceleration_on_class_2_soil():
    """国総研資料 1084, read second-hand: T = 1.09 s and Fh = 0.62."""
    period, soil = np.array(1.09), spectrum(2)
    assert soil.bedrock_acceleration(period) * soil.soil_amplification(period) * 0.62 == pytest.approx(5.91, rel=0.005)
